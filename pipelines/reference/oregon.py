"""Oregon's 2003 tables, in the form that the kernels take."""

from collections.abc import Sequence
from functools import cache, lru_cache
from typing import Any, NamedTuple

import polars as pl

from tankscreen.kernels.inputs import (
    Chemicals,
    ExposureConstants,
    Floats,
    Model,
    Receptor,
    Sites,
    TransportConstants,
)
from tankscreen.pipelines.reference.basis import STANDARD, Basis, Toxicity
from tankscreen.pipelines.reference.tables import settings, table
from tankscreen.pipelines.reference.toxicity import QUANTITIES, values_of

RULES = "oregon"
EDITION = "oregon-2003"


class Cell(NamedTuple):
    """One column of Appendix A."""

    pathway: str
    receptor: str
    medium: str
    unit: str
    direct: bool
    who: Receptor


def constants(section: str) -> dict[str, Any]:
    found: dict[str, Any] = settings(EDITION, "constants")[section]
    return found


@cache
def cells(basis: Basis = STANDARD) -> tuple[Cell, ...]:
    rows = table(EDITION, "receptors").filter(exposure=basis.exposure).drop("exposure")
    rows = rows.with_columns(pl.col("subchronic") & basis.subchronic)
    receptors = {row.pop("receptor"): Receptor(**row) for row in rows.to_dicts()}
    return tuple(
        Cell(row["pathway"], name, row["medium"], row["unit"], row["direct"], receptors[name])
        for row in table(EDITION, "pathways").to_dicts()
        for name in row["receptors"].split()
    )


def soil_cells(basis: Basis = STANDARD) -> list[Cell]:
    return [cell for cell in cells(basis) if cell.medium == "soil"]


def fluid_cells(basis: Basis = STANDARD) -> list[Cell]:
    return [cell for cell in cells(basis) if cell.medium != "soil"]


def soil_routes(basis: Basis = STANDARD) -> list[tuple[str, Receptor]]:
    """`soil_cells`, as the four-phase kernel takes them."""
    return [(cell.pathway, cell.who) for cell in soil_cells(basis)]


def fractions() -> list[str]:
    return table(EDITION, "components").drop_nulls("diesel_multiplier")["component"].to_list()


def constituents() -> list[str]:
    return table(EDITION, "chemicals").filter(kind="constituent")["substance"].to_list()


def components() -> list[str]:
    """The 20 components of a TPH mixture, in the kernel's order."""
    return table(EDITION, "products")["substance"].to_list()


def products() -> list[str]:
    return table(EDITION, "products").columns[1:]


def product_weights(names: Sequence[str]) -> Floats:
    """Table F.1 as (products, components), each row scaled to sum to 1."""
    printed = table(EDITION, "products").select(names).to_numpy().T
    weights: Floats = printed / printed.sum(axis=1, keepdims=True)
    return weights


def default_parameters() -> dict[str, float]:
    return dict(table(EDITION, "site_defaults").select("parameter", "default").iter_rows())


def with_defaults(stated: pl.DataFrame) -> pl.DataFrame:
    """Fill each site parameter that is missing or null."""
    defaults = default_parameters()
    missing = [pl.lit(None, pl.Float64).alias(name) for name in defaults if name not in stated]
    porosity_share = (pl.col("porosity") / defaults["porosity"]).clip(upper_bound=1)
    following = {
        # Appendix C, note 11.
        "crack_water_filled_porosity": pl.col("water_filled_porosity"),
        # The default would not fit in a tighter soil, so it keeps its share of the pores.
        "capillary_water_filled_porosity": porosity_share
        * defaults["capillary_water_filled_porosity"],
    }
    fixed = {name: value for name, value in defaults.items() if name not in following}
    return (
        stated.with_columns(missing)
        .with_columns(pl.col(name).fill_null(value) for name, value in fixed.items())
        .with_columns(pl.col(name).fill_null(value) for name, value in following.items())
    )


def default_site() -> pl.DataFrame:
    return pl.DataFrame([default_parameters()])


def model(substances: Sequence[str], parameters: pl.DataFrame, basis: Basis = STANDARD) -> Model:
    """These chemicals, at one site for each row of complete `parameters`."""
    rows = (
        pl.DataFrame({"substance": substances}, schema={"substance": pl.String})
        .join(table(EDITION, "chemicals").drop("source"), on="substance", maintain_order="left")
        .join(_toxicity(basis.toxicity), on="substance", maintain_order="left")
    )
    exposure = constants("exposure") | (
        constants("cte_exposure") if basis.exposure == "cte" else {}
    )
    return Model(
        Chemicals(*(rows[name].to_numpy() for name in Chemicals._fields)),
        Sites(*(parameters[name].to_numpy()[:, None] for name in Sites._fields)),
        ExposureConstants(**exposure),
        TransportConstants(**constants("transport")),
    )


@lru_cache(maxsize=8)
def _toxicity(edition: Toxicity) -> pl.DataFrame:
    values = values_of(edition).pivot("quantity", index="substance", values="value")
    return table(EDITION, "toxicity").drop(QUANTITIES).join(values, on="substance")
