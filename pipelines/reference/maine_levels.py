"""Maine's levels for GRO and DRO, from a product's composition (its sections 2.2.2 and 3.2)."""

import polars as pl

from tankscreen.pipelines.reference.basis import Basis
from tankscreen.pipelines.reference.tables import settings, table
from tankscreen.pipelines.rounding import round_figures

EDITION = "maine-2010"
KEY = ["product", "receptor", "tal_data", "ceiling"]
LEACHING = "leaching"
LIGHT, HEAVY = "aromatic_c9_c10", "aromatic_c11_c22"
PAHS = ["naphthalene", "benzo[a]pyrene"]


def compositions(basis: Basis) -> pl.DataFrame:
    """Maine's and the user's. `is_tal` marks a member of the target analyte list."""
    shipped = table(EDITION, "compositions")
    own = pl.DataFrame(list(basis.compositions), schema=shipped.schema, orient="row")
    return pl.concat([shipped, own]).with_columns(
        is_tal=~pl.col("component").str.contains("atic_c")
    )


def with_adjusted_shares(parts: pl.DataFrame) -> pl.DataFrame:
    """Target analytes lie within an aromatic fraction, and `adjusted_percent` leaves them out."""
    component, percent = pl.col("component"), pl.col("weight_percent")
    has = {name: (component == name).any().over("product") for name in (LIGHT, HEAVY)}
    in_heavy = has[HEAVY] & (component.is_in(PAHS) | ~has[LIGHT])
    parts = parts.with_columns(
        holder=pl.when(~pl.col("is_tal"))
        .then(component)
        .when(in_heavy)
        .then(pl.lit(HEAVY))
        .otherwise(pl.lit(LIGHT))
    )
    held = pl.when("is_tal").then(percent).sum().over("product", "holder")
    return parts.with_columns(
        adjusted_percent=pl.when("is_tal").then(percent).otherwise(percent - held)
    )


def guidelines() -> pl.DataFrame:
    """Tables 1 and 7. `alone_mg_kg` screens a single result; `mixed_mg_kg` enters the levels."""
    usual = settings(EDITION, "constants")
    hazard, cancer = pl.col("hazard_mg_kg"), pl.col("cancer_mg_kg")
    return table(EDITION, "guidelines").with_columns(
        alone_mg_kg=pl.min_horizontal(hazard, cancer, "leaching_mg_kg"),
        mixed_mg_kg=pl.min_horizontal(
            hazard * usual["hazard_factor"], cancer * usual["cancer_factor"], "leaching_mg_kg"
        ),
    )


def shares(basis: Basis) -> pl.DataFrame:
    """One row for each `KEY` and component. `share_per_mg_kg` is its part of 1 over the level."""
    choices = pl.DataFrame({"tal_data": ["yes", "no"] * 2, "ceiling": ["no", "no", "yes", "yes"]})
    with_data, leaching = pl.col("tal_data") == "yes", pl.col("receptor") == LEACHING
    ceiling = pl.when(ceiling="yes").then(settings(EDITION, "constants")["ceiling_mg_kg"])
    # Whatever the prose says, the tables use unadjusted shares only for contact with TAL data.
    percent = pl.when(with_data & ~leaching).then("weight_percent").otherwise("adjusted_percent")
    return (
        with_adjusted_shares(compositions(basis))
        .with_columns(has_tal=pl.col("is_tal").any().over("product"))
        .join(guidelines(), on="component", maintain_order="left_right")
        .join(choices, how="cross", maintain_order="left_right")
        .filter(pl.when(with_data).then(~pl.col("is_tal")).otherwise("has_tal"))
        .with_columns(percent=percent, guideline_mg_kg=pl.min_horizontal("mixed_mg_kg", ceiling))
        .with_columns(share_per_mg_kg=pl.col("percent") / 100 / pl.col("guideline_mg_kg"))
    )


def levels(basis: Basis) -> pl.DataFrame:
    """Table 13. Contact adds its components' hazards; leaching is set by the worst alone."""
    share = pl.col("share_per_mg_kg")
    total = pl.when(pl.col("receptor").first() == LEACHING).then(share.max()).otherwise(share.sum())
    published, level = pl.col("published").cast(pl.Float64), pl.col("level_mg_kg")
    return (
        shares(basis)
        .filter(share > 0)
        .group_by(KEY, maintain_order=True)
        .agg(level_mg_kg=1 / total)
        .join(table(EDITION, "printed_levels"), on=KEY, how="left", maintain_order="left")
        .with_columns(
            published=published, limit_value=pl.coalesce(published, round_figures(level, 2))
        )
    )
