"""Converts parsed results to their medium's unit and to dry weight, and says what that assumed."""

import polars as pl

from tankscreen.pipelines.reading.depths import DEPTHS
from tankscreen.pipelines.reading.vocabulary import codes
from tankscreen.pipelines.rounding import tidy

_SAMPLE = ["table_number", "site_id", "sample_id", "sample_date", "location_id", *DEPTHS]


def with_values(rows: pl.DataFrame) -> pl.DataFrame:
    rows = _with_moisture(_in_feet(rows))
    wet, moisture = pl.col("wet"), pl.col("percent_moisture")
    dry_share = pl.when(wet).then(1 - moisture.fill_null(0) / 100).otherwise(1)
    rows = rows.with_columns(
        is_zero=(pl.col("amount") == 0).fill_null(False),
        has_limit=(pl.col("reporting_limit") != 0).fill_null(False),
        result=tidy(pl.col("amount").replace(0.0, None) * _factor("") / dry_share),
        reporting_limit=tidy(
            pl.col("reporting_limit").replace(0.0, None) * _factor("rl_") / dry_share
        ),
        unit=pl.coalesce("unit", pl.when(pl.col("amount").is_null()).then("rl_unit")),
    )

    result, limit = pl.col("result"), pl.col("reporting_limit")
    zero = pl.col("is_zero") & ~pl.col("non_detect") & ~pl.col("marked_detected")
    detected = ~pl.col("non_detect") & ~zero
    hidden = detected & ~pl.col("over_range") & (pl.col("is_bound") | result.is_null())
    doubts = {
        "over the lab's range, so the true value may be higher": pl.col("over_range"),
        "wet weight with no moisture, so the dry value is higher": wet & moisture.is_null(),
        "moisture under 1% may be a fraction": wet & moisture.is_between(0, 1, closed="none"),
        "detected at under a tenth of its reporting limit": (
            detected & ~pl.col("estimated") & (result < limit / 10)
        ),
    }
    notes = {
        **doubts,
        "detected, but reported only as below this value": hidden,
        "zero read as a non-detect": zero,
        "converted from wet to dry weight": wet & moisture.is_not_null(),
        "converted from parts by volume at 25 °C": pl.col("by_volume"),
        "the reporting limit's unit does not fit, so it is not used": (
            pl.col("has_limit") & limit.is_null()
        ),
        "the depth is not a number, so it is taken as unknown": pl.any_horizontal(
            pl.col(f"{name}_fault").is_not_null() for name in DEPTHS
        ),
        "depth read from the sample's name": pl.col("depth_from_name"),
        "CAS number repaired": pl.col("cas") != pl.col("cas_number"),
    }
    assumed = pl.when("medium_assumed").then(
        pl.format("'{}' assumed to be {}", "reported_medium", "medium")
    )
    noted = (pl.when(applies).then(pl.lit(note)) for note, applies in notes.items())
    return rows.with_columns(
        value=pl.when(detected | pl.col("is_bound"))
        .then(pl.coalesce(result, limit))
        # Beside a U, some databases hold half the limit.
        .otherwise(pl.max_horizontal(result, limit)),
        detected=detected,
        censored=~detected | hidden,
        may_be_higher=pl.any_horizontal(doubts.values()).fill_null(False),
        note=pl.concat_str(*noted, assumed, separator="; ", ignore_nulls=True).replace("", None),
        cas=pl.coalesce("cas_number", "cas"),
        derived=False,
    )


def _factor(prefix: str) -> pl.Expr:
    gas_density = pl.col("mw_g_mol") / codes("molar_volume_l_mol")
    return pl.col(f"{prefix}factor") * pl.when(f"{prefix}by_volume").then(gas_density).otherwise(1)


def _in_feet(rows: pl.DataFrame) -> pl.DataFrame:
    from_name = pl.all_horizontal(pl.col(f"reported_{name}").is_null() for name in DEPTHS)
    from_name &= pl.col("named_top_ft").is_not_null()
    in_feet = tidy if (rows["feet_per_unit"] != 1).any() else lambda depth: depth
    return rows.with_columns(
        *(
            pl.when(from_name)
            .then(name.replace("depth", "named"))
            .otherwise(in_feet(pl.col(name) * pl.col("feet_per_unit")))
            .alias(name)
            for name in DEPTHS
        ),
        depth_from_name=from_name,
    )


def _with_moisture(rows: pl.DataFrame) -> pl.DataFrame:
    """From the row's own columns, or else from the sample's result for moisture or solids."""
    rows = rows.with_columns(pl.coalesce("percent_moisture", 100 - pl.col("percent_solids")))
    if not rows["wet"].any():
        return rows
    amount = pl.when(~pl.col("non_detect")).then("amount")
    measured = (
        pl.when(analyte="percent_moisture")
        .then(amount)
        .when(analyte="percent_solids")
        .then(100 - amount)
    )
    return rows.with_columns(pl.coalesce("percent_moisture", measured.max().over(_SAMPLE)))
