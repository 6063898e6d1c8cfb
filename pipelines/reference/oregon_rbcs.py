"""Appendix A computed for any site parameters, with the figure that governs each cell."""

from collections.abc import Collection, Iterator
from functools import cache
from typing import Any, NamedTuple

import numpy as np
import polars as pl
from numpy.typing import NDArray

from tankscreen.kernels import four_phase, pathways
from tankscreen.kernels.inputs import Flags, Floats
from tankscreen.pipelines.errors import InputError
from tankscreen.pipelines.reference import oregon
from tankscreen.pipelines.reference.basis import STANDARD, Basis
from tankscreen.pipelines.reference.tables import table
from tankscreen.pipelines.rounding import round_figures

CELL = ["substance", "pathway", "receptor"]
SHOWN = [*CELL, "rbc", "unit", "note", "published", "limit_value", "basis", "edition"]
SATURATION_NOTES = {"soil": ">Csat", "groundwater": ">S", "air": ">Pv"}
SAME_FIGURE = 1e-7  # above the kernel's own tolerance


class _Figures(NamedTuple):
    """One cell's arrays, in the order of site and then substance."""

    cell: oregon.Cell
    names: list[str]
    cancer: Floats
    hazard: Floats
    note: NDArray[np.integer[Any]]  # 1 for >MAX, and 2 for saturation
    unlisted: Flags
    saturation: Floats


def rbc_table(
    parameters: pl.DataFrame, substances: Collection[str] | None = None, basis: Basis = STANDARD
) -> pl.DataFrame:
    """One row for each row of `parameters` (numbered in `site`), substance, pathway and receptor.

    A printed figure governs where the cell comes out as it does with the guidance's own inputs;
    elsewhere ours does, rounded as the print is. Beside `SHOWN` are the figures that Appendix H
    needs even where none is listed: `cancer_rbc`, `hazard_rbc` and `saturation`.
    """
    cells = _printed()
    if substances is not None:
        cells = pl.concat([cells, _unprinted()], how="diagonal")
        cells = cells.filter(pl.col("substance").is_in(list(substances)))
    computed = _computed(parameters, cells["substance"].unique().to_list(), basis)
    sites = pl.DataFrame({"site": np.arange(parameters.height)})

    fixed = pl.col("computed").is_null()  # lead, which has no equation
    as_printed = fixed | pl.col("computed").is_close(pl.col("at_default"), rel_tol=SAME_FIGURE)
    published, limit = pl.when(as_printed).then("printed"), pl.col("limit_value")
    figures = oregon.constants("limits")["significant_figures"]
    by_cancer = pl.col("cancer") <= pl.col("hazard")
    governing = pl.coalesce(limit, "computed")
    return (
        sites.join(cells, how="cross", maintain_order="left_right")
        .join(computed, on=["site", *CELL], how="left", maintain_order="left")
        .with_columns(
            rbc=pl.when(fixed).then("printed").otherwise("rbc"),
            note=pl.when(fixed).then("printed_note").otherwise("note"),
            published=published,
            limit_value=pl.coalesce(published, round_figures(pl.col("rbc"), figures)),
        )
        .with_columns(
            basis=pl.when(pl.col("published").is_not_null())
            .then(pl.lit("printed"))
            .when(limit.is_not_null())
            .then(pl.lit("computed")),
            edition=pl.lit(basis.edition(oregon.EDITION)),
            # As in Table H.2, a chemical whose RBC is for cancer has no hazard quotient.
            cancer_rbc=_finite(pl.when(by_cancer).then(governing).otherwise("cancer")),
            hazard_rbc=_finite(pl.when(~by_cancer).then(governing)),
        )
        .select("site", *SHOWN, "cancer_rbc", "hazard_rbc", "saturation")
    )


def _finite(value: pl.Expr) -> pl.Expr:
    return pl.when(value.is_finite()).then(value)


def _columns(cells: Collection[oregon.Cell]) -> pl.DataFrame:
    return pl.DataFrame([{"pathway": cell.pathway, "receptor": cell.receptor} for cell in cells])


@cache
def _printed() -> pl.DataFrame:
    """The printed cells in the order of `oregon.cells`, beside ours for the same inputs."""
    printed = table(oregon.EDITION, "printed_rbcs")
    substances = printed["substance"].unique(maintain_order=True)
    ours = _computed(oregon.default_site(), substances.to_list(), STANDARD)
    return (
        substances.to_frame()
        .join(_columns(oregon.cells()), how="cross", maintain_order="left_right")
        .join(printed, on=CELL, maintain_order="left")
        .rename({"rbc": "printed", "note": "printed_note"})
        .join(ours.select(*CELL, at_default="computed"), on=CELL, how="left", maintain_order="left")
    )


def _unprinted() -> pl.DataFrame:
    """In water and air, B-69 makes a product's hazard the sum of its fractions' own."""
    cells = _columns(oregon.fluid_cells()).with_columns(
        unit=pl.Series([cell.unit for cell in oregon.fluid_cells()])
    )
    fractions = table(oregon.EDITION, "chemicals").filter(kind="fraction").select("substance")
    return fractions.join(cells, how="cross", maintain_order="left_right")


def _computed(parameters: pl.DataFrame, substances: list[str], basis: Basis) -> pl.DataFrame:
    """`computed` is every figure; `rbc` only those that Appendix A would list."""
    chemicals = [
        name for name in table(oregon.EDITION, "chemicals")["substance"] if name in substances
    ]
    products = [name for name in oregon.products() if name in substances]
    cells = [*_constituents(parameters, chemicals, basis)]
    cells += _products(parameters, products, basis) if products else []
    return _as_frame(cells).select(
        "site",
        *CELL,
        "cancer",
        "hazard",
        "computed",
        "note",
        "saturation",
        rbc=_finite(pl.when(~pl.col("unlisted")).then("computed")),
    )


def _constituents(parameters: pl.DataFrame, names: list[str], basis: Basis) -> Iterator[_Figures]:
    model = oregon.model(names, parameters, basis)
    max_mg_kg = oregon.constants("limits")["max_constituent_mg_kg"]
    for cell in oregon.cells(basis):
        cancer, hazard = pathways.constituent_rbcs(model, cell.pathway, cell.who)
        ceiling = pathways.saturation(model, cell.pathway)
        rbc = np.minimum(cancer, hazard)
        over_max, saturated = (rbc > max_mg_kg) & (cell.pathway == "ss"), rbc > ceiling
        yield _Figures(
            cell,
            names,
            cancer=cancer,
            hazard=hazard,
            note=np.select([over_max, saturated], [1, 2]),
            unlisted=over_max | (saturated & (not cell.direct)),
            saturation=ceiling if not cell.direct else np.full_like(rbc, np.nan),
        )


def _products(parameters: pl.DataFrame, names: list[str], basis: Basis) -> Iterator[_Figures]:
    model = oregon.model(oregon.components(), parameters, basis)
    weights = np.tile(oregon.product_weights(names), (parameters.height, 1))
    site = np.repeat(np.arange(parameters.height), len(names))
    # A wet soil lowers B-166's maximum to where real results lie. Its limits must not vanish.
    default_air_l_kg = oregon.model([], oregon.default_site()).sites.air_l_kg.item()
    solution = four_phase.solve(
        model, oregon.soil_routes(basis), weights, site, min_searched_l_kg=default_air_l_kg
    )
    if (solution.status > four_phase.Status.OVER_SATURATED).any():
        raise InputError("the site parameters are too extreme for TPH RBCs to be computed")

    no_cap, no_cancer = np.full(len(site), np.nan), np.full(len(site), np.inf)
    for cell, rbc in zip(oregon.soil_cells(basis), solution.rbc_mg_kg.T, strict=True):
        note = 1 * (rbc > solution.max_tph_mg_kg)
        yield _Figures(cell, names, no_cancer, rbc, note, np.isinf(rbc), no_cap)
    for cell in oregon.fluid_cells(basis):
        rbc, saturated = pathways.product_rbc(model, cell.pathway, cell.who, weights, site)
        unlisted = (rbc > saturated) & (not cell.direct)
        ceiling = np.where(unlisted, saturated, no_cap)
        yield _Figures(cell, names, no_cancer, rbc, 2 * unlisted, unlisted, ceiling)


def _as_frame(cells: list[_Figures]) -> pl.DataFrame:
    def joined(field: str) -> NDArray[Any]:
        return np.concatenate([getattr(each, field).ravel() for each in cells])

    labels = pl.DataFrame(
        [
            (name, each.cell.pathway, each.cell.receptor, SATURATION_NOTES[each.cell.medium])
            for each in cells
            for name in each.names
        ],
        dict.fromkeys([*CELL, "saturated"], pl.String),
        orient="row",
    )
    starts = np.cumsum([0, *(len(each.names) for each in cells)])
    places = [np.divmod(np.arange(each.hazard.size), len(each.names) or 1) for each in cells]
    rows = np.concatenate([start + at for start, (_, at) in zip(starts, places, strict=False)])
    note = pl.Series(joined("note"))
    return labels[rows].with_columns(
        site=np.concatenate([sites for sites, _ in places]),
        cancer=joined("cancer"),
        hazard=joined("hazard"),
        computed=np.minimum(joined("cancer"), joined("hazard")),
        note=pl.when(note == 1).then(pl.lit(">MAX")).when(note == 2).then("saturated"),
        unlisted=joined("unlisted"),
        saturation=pl.Series(joined("saturation"), nan_to_null=True),
    )
