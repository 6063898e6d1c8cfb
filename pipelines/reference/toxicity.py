"""Editions of toxicity values, each laid over another down to Oregon's of 2003."""

from functools import cache

import polars as pl

from tankscreen import data
from tankscreen.pipelines.reference.basis import BASE_TOXICITY, Toxicity
from tankscreen.pipelines.reference.tables import settings, table

QUANTITIES = ("sf_oral", "sf_inhal", "rfd_oral", "rfd_inhal")
KEY = ["substance", "quantity"]
LONG = {"substance": pl.String, "quantity": pl.String, "value": pl.Float64, "source": pl.String}
STARTLING_FACTOR = 1_000
# G-1 and G-2: an adult of 70 kg breathes 20 m3 a day.
_ADULT = table(BASE_TOXICITY, "receptors").filter(exposure="rme", receptor="residential")
M3_PER_KG_D = (
    _ADULT["air_m3_d"].item() / settings(BASE_TOXICITY, "constants")["exposure"]["adult_weight_kg"]
)
CONVERSIONS = {
    "iur": ("sf_inhal", 1e3 / M3_PER_KG_D, "G-2"),
    "rfc": ("rfd_inhal", M3_PER_KG_D, "G-1"),
}


def shipped_names() -> list[str]:
    others = sorted(path.parent.name for path in data.FOLDER.glob("*/toxicity.csv"))
    return [BASE_TOXICITY, *(name for name in others if name != BASE_TOXICITY)]


@cache
def shipped(name: str) -> pl.DataFrame:
    """One row for each substance and quantity that has a value, with its source."""
    rows, about = table(name, "toxicity"), settings(name, "provenance")
    if name == BASE_TOXICITY:
        return as_long(rows.with_columns(source="Oregon DEQ 2003, " + pl.col("source")))
    rows = on_oregons_fractions(rows.with_columns(source=pl.lit(about["source"])))
    return laid_over(shipped(about["toxicity_base"]), as_long(rows))


def values_of(toxicity: Toxicity) -> pl.DataFrame:
    return (
        pl.DataFrame(list(toxicity.values), LONG, orient="row")
        if toxicity.values
        else shipped(BASE_TOXICITY)
    )


def on_oregons_fractions(rows: pl.DataFrame) -> pl.DataFrame:
    """A row whose `substance` is one of EPA's fractions, once for each of Oregon's."""
    mapping = table("epa", "fractions")
    assumed = pl.format("{}; {}, by our assumption", "source", "substance")
    return (
        rows.join(
            mapping,
            left_on="substance",
            right_on="epa_name",
            how="left",
            maintain_order="left_right",
        )
        .with_columns(
            substance=pl.coalesce("fraction", "substance"),
            source=pl.when(pl.col("fraction").is_null()).then("source").otherwise(assumed),
        )
        .drop("fraction")
    )


def as_long(rows: pl.DataFrame) -> pl.DataFrame:
    """From a column for each quantity, or for a unit risk or reference concentration."""
    plain = {name: (name, 1.0, None) for name in QUANTITIES}
    parts = (
        rows.select(
            "substance",
            quantity=pl.lit(quantity),
            value=pl.col(name).cast(pl.Float64) * factor,
            source=pl.col("source")
            + (f"; from the {name.upper()} by {equation}" if equation else ""),
        )
        for name, (quantity, factor, equation) in {**plain, **CONVERSIONS}.items()
        if name in rows
    )
    return (
        pl.concat(parts)
        .drop_nulls("value")
        .unique(KEY, keep="first", maintain_order=True)
        .sort(KEY)
    )


def laid_over(base: pl.DataFrame, rows: pl.DataFrame) -> pl.DataFrame:
    return pl.concat([base.join(rows, on=KEY, how="anti"), rows]).sort(KEY)


def differences(old: pl.DataFrame, new: pl.DataFrame) -> pl.DataFrame:
    return (
        old.select(*KEY, old="value")
        .join(new.rename({"value": "new"}), on=KEY, how="full", coalesce=True)
        .filter(~pl.col("old").is_close(pl.col("new")).fill_null(False))
        .select(*KEY, "old", "new", (pl.col("new") / pl.col("old")).alias("ratio"), "source")
        .sort(KEY)
    )


def startling_moves(old: pl.DataFrame, new: pl.DataFrame) -> list[str]:
    """A slip between milligrams and micrograms looks like this."""
    ratio = pl.col("ratio")
    moves = differences(old, new).filter(
        pl.max_horizontal(ratio, 1 / ratio) >= 0.99 * STARTLING_FACTOR
    )
    return [
        f"{quantity} of {substance} moves a thousandfold or more, "
        f"from {before:g} to {after:g}; check its unit"
        for substance, quantity, before, after, *_ in moves.rows()
    ]
