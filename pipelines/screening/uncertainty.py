"""Oregon's H.3: how a site's RBCs move with the parameters that nobody measured."""

from collections.abc import Mapping

import numpy as np
import polars as pl

from tankscreen.pipelines.errors import InputError, ParameterError
from tankscreen.pipelines.reference import oregon
from tankscreen.pipelines.reference.oregon_rbcs import rbc_table
from tankscreen.pipelines.reference.tables import table
from tankscreen.pipelines.screening.shared_tables import stored_basis
from tankscreen.pipelines.store.layout import Store
from tankscreen.pipelines.store.reader import reading
from tankscreen.schemas.sites import SiteParameters

Ranges = Mapping[str, tuple[float, float]]
CELL = ["medium", "analyte", "pathway", "receptor"]
PERCENTILES = (5, 50, 95)
# Their defaults follow other parameters, and must follow the draws too.
FOLLOWERS = ("capillary_water_filled_porosity", "crack_water_filled_porosity")
_EXPOSURES = """
    SELECT medium, analyte, pathway, receptor, limits.unit, limits.limit_value,
        limit_substance AS substance, max(maximum) AS maximum
    FROM chemical_risk JOIN limits USING (site_id, medium, analyte, rules, pathway, receptor)
    WHERE site_id = ? AND rules = 'oregon' AND note IS DISTINCT FROM 'passed the leach test'
    GROUP BY ALL
"""


def simulate(
    store: Store, site_id: str, draws: int, seed: int, given: Ranges
) -> tuple[pl.DataFrame, Ranges, int]:
    """Each detection's range of RBCs and chance of exceeding; what varied; and the draws used."""
    with reading(store) as reader:
        site, exposures = reader.site(site_id), reader.frame(_EXPOSURES, site_id)
        basis = stored_basis(reader.stored).decisive
    if exposures.is_empty():
        raise InputError(
            f"site {site_id!r} has no detection with an RBC of its own under Oregon's rules"
        )

    assumed = (site["assumed"].item() or "").split(", ")
    usual = table(oregon.EDITION, "uncertain_parameters").rows()
    ranges = {name: (low, high) for name, low, high in usual if name in assumed} | {**given}
    blanked = (pl.lit(None, pl.Float64).alias(name) for name in FOLLOWERS if name in assumed)
    parameters = _draw(site.select(list(SiteParameters.dtypes())), ranges, draws, seed)
    parameters = oregon.with_defaults(
        parameters.with_columns(b for b in blanked if b.meta.output_name() not in ranges)
    )
    parameters = parameters.filter(
        ~pl.int_range(pl.len()).is_in(SiteParameters.faults(parameters)["index"].implode())
    )
    if parameters.height < draws / 2:
        raise InputError("most draws give an impossible soil; narrow the ranges with --vary")

    rbcs = rbc_table(parameters, exposures["substance"].unique().to_list(), basis)
    trials = exposures.join(
        rbcs.select("site", "substance", "pathway", "receptor", "rbc", drawn_limit="limit_value"),
        on=["substance", "pathway", "receptor"],
    ).with_columns(exceeds=(pl.col("maximum") > pl.col("drawn_limit")).fill_null(False))
    rbc = pl.col("rbc").fill_null(np.inf)
    cells = trials.group_by(*CELL, "unit", "maximum", "limit_value").agg(
        *(rbc.quantile(p / 100).replace(np.inf, None).alias(f"rbc_p{p:02}") for p in PERCENTILES),
        chance_exceeding=pl.col("exceeds").mean(),
    )
    overall = (
        trials.group_by("site")
        .agg(pl.col("exceeds").any())
        .select(analyte=pl.lit("any"), chance_exceeding=pl.col("exceeds").mean())
    )
    cells = cells.sort(-pl.col("chance_exceeding"), *CELL)
    return (
        pl.concat([overall, cells], how="diagonal").select(cells.columns),
        ranges,
        parameters.height,
    )


def _draw(site: pl.DataFrame, ranges: Ranges, draws: int, seed: int) -> pl.DataFrame:
    """Independent, and triangular in the logarithm, with the site's own value the likeliest."""
    generator = np.random.default_rng(seed)
    columns = {}
    for name, (low, high) in sorted(ranges.items()):
        if name not in site:
            raise ParameterError(f"there is no site parameter {name!r}")
        left, mode, right = np.log([low, np.clip(site[name].item(), low, high), high])
        columns[name] = (
            np.exp(generator.triangular(left, mode, right, draws))
            if low < high
            else np.full(draws, low)
        )
    return site[[0] * draws].with_columns(**columns)
