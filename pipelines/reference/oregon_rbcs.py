"""Appendix A computed for any site parameters, with the figure that governs each cell."""

from collections.abc import Collection, Iterator
from functools import cache

import numpy as np
import polars as pl

from tankscreen.kernels import four_phase, pathways
from tankscreen.kernels.inputs import Floats
from tankscreen.pipelines.errors import InputError
from tankscreen.pipelines.reference import oregon
from tankscreen.pipelines.reference.tables import settings, table
from tankscreen.pipelines.rounding import round_figures

CELL = ["substance", "pathway", "receptor"]
SATURATION_NOTES = {"soil": ">Csat", "groundwater": ">S", "air": ">Pv"}
SAME_FIGURE = 1e-7  # above the kernel's own tolerance


def rbc_table(parameters: pl.DataFrame, substances: Collection[str] | None = None) -> pl.DataFrame:
    """One row for each row of `parameters` (numbered in `site`), substance, pathway and receptor.

    A printed figure governs where the cell comes out as it does with the default parameters;
    elsewhere ours does, rounded as the print is.
    """
    printed = _printed().with_row_index("order")
    if substances is not None:
        printed = printed.filter(pl.col("substance").is_in(list(substances)))
    computed = _computed(parameters, printed["substance"].unique().to_list())
    sites = pl.DataFrame({"site": np.arange(parameters.height)})

    fixed = pl.col("computed_at_default").is_null()  # lead, which has no equation
    as_printed = fixed | pl.col("computed").is_close(
        pl.col("computed_at_default"), rel_tol=SAME_FIGURE
    )
    published = pl.when(as_printed).then("printed")
    figures = settings(oregon.EDITION, "constants")["limits"]["significant_figures"]
    return (
        sites.join(printed, how="cross")
        .join(computed, on=["site", *CELL], how="left")
        .with_columns(
            rbc=pl.when(fixed).then("printed").otherwise("rbc"),
            note=pl.when(fixed).then("printed_note").otherwise("note"),
            published=published,
            limit_value=pl.coalesce(published, round_figures(pl.col("rbc"), figures)),
        )
        .sort("site", "order")
        .select(
            "site",
            *CELL,
            "rbc",
            "unit",
            "note",
            "published",
            "limit_value",
            basis=pl.when(pl.col("published").is_not_null())
            .then(pl.lit("printed"))
            .when(pl.col("limit_value").is_not_null())
            .then(pl.lit("computed")),
            edition=pl.lit(oregon.EDITION),
        )
    )


@cache
def _printed() -> pl.DataFrame:
    """The printed cells in the order of `oregon.cells`, beside ours for the same inputs."""
    printed = table(oregon.EDITION, "printed_rbcs")
    substances = printed["substance"].unique(maintain_order=True)
    columns = pl.DataFrame([{"pathway": c.pathway, "receptor": c.receptor} for c in oregon.cells()])
    ours = _computed(oregon.default_site(), substances.to_list())
    return (
        substances.to_frame()
        .join(columns, how="cross", maintain_order="left_right")
        .join(printed, on=CELL, maintain_order="left")
        .rename({"rbc": "printed", "note": "printed_note"})
        .join(
            ours.select(*CELL, computed_at_default="computed"),
            on=CELL,
            how="left",
            maintain_order="left",
        )
    )


def _computed(parameters: pl.DataFrame, substances: list[str]) -> pl.DataFrame:
    """`computed` is every figure; `rbc` only those that Appendix A would list."""
    constituents = [name for name in oregon.constituents() if name in substances]
    return pl.concat([*_constituents(parameters, constituents), *_products(parameters)])


def _constituents(parameters: pl.DataFrame, names: list[str]) -> Iterator[pl.DataFrame]:
    model = oregon.model(names, parameters)
    max_mg_kg = settings(oregon.EDITION, "constants")["limits"]["max_constituent_mg_kg"]
    for cell in oregon.cells():
        rbc = pathways.constituent_rbc(model, cell.pathway, cell.who)
        frame = _cell_frame(cell, names, rbc, pathways.saturation(model, cell.pathway))
        over_max = (pl.col("computed") > max_mg_kg) & (cell.pathway == "ss")
        saturated = pl.col("computed") > pl.col("ceiling")
        note = pl.lit(SATURATION_NOTES[cell.medium])
        yield _noted(
            frame,
            note=pl.when(over_max).then(pl.lit(">MAX")).when(saturated).then(note),
            unlisted=over_max | (saturated & (not cell.direct)),
        )


def _products(parameters: pl.DataFrame) -> Iterator[pl.DataFrame]:
    names = oregon.products()
    weights = oregon.product_weights(names)
    model = oregon.model(oregon.components(), parameters)
    sites = parameters.height
    # A wet soil lowers B-166's maximum to where real results lie. Its limits must not vanish.
    default_air_l_kg = oregon.model([], oregon.default_site()).sites.air_l_kg.item()
    solution = four_phase.solve(
        model,
        oregon.soil_routes(),
        np.tile(weights, (sites, 1)),
        np.repeat(np.arange(sites), len(names)),
        min_searched_l_kg=default_air_l_kg,
    )
    if (solution.status > four_phase.Status.OVER_SATURATED).any():
        raise InputError("the site parameters are too extreme for TPH RBCs to be computed")

    over = pl.col("computed") > pl.col("ceiling")
    for cell, rbc in zip(oregon.soil_cells(), solution.rbc_mg_kg.T, strict=True):
        frame = _cell_frame(cell, names, rbc.reshape(sites, -1), solution.max_tph_mg_kg)
        yield _noted(frame, pl.when(over).then(pl.lit(">MAX")), pl.col("computed").is_infinite())
    for cell in oregon.cells():
        if cell.medium != "soil":
            rbc, saturated = pathways.product_rbc(model, cell.pathway, cell.who, weights)
            unlisted = over & (not cell.direct)
            frame = _cell_frame(cell, names, rbc, saturated)
            yield _noted(frame, pl.when(unlisted).then(pl.lit(">S")), unlisted)


def _cell_frame(cell: oregon.Cell, names: list[str], rbc: Floats, ceiling: Floats) -> pl.DataFrame:
    sites, substances = (axis.ravel() for axis in np.indices(rbc.shape))
    return pl.DataFrame(
        {
            "site": sites,
            "substance": pl.Series(names, dtype=pl.String).gather(substances),
            "computed": rbc.ravel(),
            "ceiling": ceiling.ravel(),
        }
    ).with_columns(pathway=pl.lit(cell.pathway), receptor=pl.lit(cell.receptor))


def _noted(frame: pl.DataFrame, note: pl.Expr, unlisted: pl.Expr) -> pl.DataFrame:
    return frame.select(
        "site", *CELL, "computed", rbc=pl.when(~unlisted).then("computed"), note=note
    )
