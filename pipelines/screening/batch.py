"""Solves a frame of soil samples, as a run would solve a lab's results."""

from typing import NamedTuple

import polars as pl

from tankscreen.pipelines.errors import InputError
from tankscreen.pipelines.reading.analytes import known_analyte
from tankscreen.pipelines.reading.faults import fault_column
from tankscreen.pipelines.reference import oregon
from tankscreen.pipelines.reference.basis import Basis
from tankscreen.pipelines.reference.tables import table
from tankscreen.pipelines.screening.composition import compositions
from tankscreen.pipelines.screening.samples import solve_samples
from tankscreen.schemas.results import WHOLE_SAMPLE_MG_KG, StoredResults
from tankscreen.schemas.samples import Equilibria, Phases, TphRbcs
from tankscreen.schemas.sites import SiteParameters

NOT_SHOWN = ("site_id", "sample_id", "sample_date", "location_id", "depth_class", "sample_key")


class Solved(NamedTuple):
    """As the views `sample_equilibrium`, `sample_phases` and `sample_tph_rbcs`."""

    equilibrium: pl.DataFrame
    phases: pl.DataFrame
    rbcs: pl.DataFrame


def solve_frame(samples: pl.DataFrame, basis: Basis) -> Solved:
    """A null is an analyte that was not tested, and a zero one that was not detected."""
    parameters = [name for name in samples.columns if name in SiteParameters.dtypes()]
    analytes = _analytes([n for n in samples.columns if n not in ("sample_id", *parameters)])
    numbers = samples.drop("sample_id", strict=False)
    if text := [name for name, kind in numbers.schema.items() if kind in (pl.String, pl.Boolean)]:
        raise InputError(f"the column {text[0]!r} must hold numbers")
    key = pl.int_range(pl.len(), dtype=pl.Int64)
    rows = numbers.cast(pl.Float64).with_columns(sample_key=key, site_id=key.cast(pl.String))
    sites = oregon.with_defaults(rows.select("site_id", *parameters))
    bad_amounts = (
        pl.when(~pl.col(name).is_between(0, WHOLE_SAMPLE_MG_KG)).then(
            pl.lit(f"{name} must be from 0 to 1,000,000")
        )
        for name in analytes
    )
    faults = rows.select(pl.coalesce(*bad_amounts, fault_column(SiteParameters, sites))).to_series()
    if len(bad := faults.is_not_null().arg_true()):
        raise InputError(f"row {bad[0]}, counting from 0: {faults[bad[0]]}")

    results = (
        rows.rename(analytes)
        .unpivot([*analytes.values()], index=["site_id", "sample_key"], variable_name="analyte")
        .drop_nulls("value")
        .with_columns(
            medium=pl.lit("soil"), detected=pl.col("value") > 0, censored=pl.col("value") == 0
        )
        .sort("sample_key")
    )
    tables = solve_samples(compositions(StoredResults.completed([results])), sites, basis)
    ids = samples.select(sample_id="sample_id" if "sample_id" in samples else key, sample_key=key)

    def named(name: str, columns: pl.Schema, every: bool = False) -> pl.DataFrame:
        shown = (c for c in columns if c not in NOT_SHOWN and not c.startswith("depth_"))
        found = tables[name].select("sample_key", *shown)
        joined = ids.join(
            found, "sample_key", "left" if every else "inner", maintain_order="left_right"
        )
        return joined.drop("sample_key")

    equilibrium = named("sample_equilibrium", Equilibria.dtypes(), every=True)
    return Solved(
        equilibrium.with_columns(pl.col("status").fill_null("no_tph")),
        named("sample_phases", Phases.dtypes()),
        named("sample_tph_rbcs", TphRbcs.dtypes()),
    )


def _analytes(columns: list[str]) -> dict[str, str]:
    usable = [*oregon.components(), *table(oregon.EDITION, "tph_ranges")["analyte"]]
    codes = {name: name if name in usable else known_analyte(name) or name for name in columns}
    for name, code in codes.items():
        if code not in usable:
            raise InputError(
                f"the column {name!r} is no site parameter, nor one of: {'; '.join(usable)}"
            )
        if [*codes.values()].count(code) > 1:
            raise InputError(f"two columns are both {code}")
    if not codes:
        raise InputError("the frame has no column of TPH or its components")
    return codes
