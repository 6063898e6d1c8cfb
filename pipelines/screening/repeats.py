"""Leaves one result for each sample and analyte."""

import polars as pl

SAMPLE = (
    "site_id",
    "sample_id",
    "sample_date",
    "location_id",
    "depth_top_ft",
    "depth_bottom_ft",
    "medium",
)


def resolve_repeats(results: pl.DataFrame) -> tuple[pl.DataFrame, pl.DataFrame]:
    """The results kept, and those superseded: the highest detection wins, then the lowest limit."""
    preference = pl.when("detected").then(-pl.col("value")).otherwise("value")
    ranked = results.sort(
        *SAMPLE, "analyte", preference, "source_file", "source_row", nulls_last=True
    ).with_columns(sample_key=pl.struct(SAMPLE).hash().reinterpret(signed=True))
    ranked = ranked.with_columns(first=pl.struct("sample_key", "analyte").is_first_distinct())

    kept = ranked.filter("first")
    superseded = (
        ranked.filter(~pl.col("first"))
        .join(
            kept.select("sample_key", "analyte", by_file="source_file", by_row="source_row"),
            on=["sample_key", "analyte"],
            maintain_order="left",
        )
        .with_columns(
            kind=pl.lit("superseded"),
            reason=pl.format("superseded by {}, row {}", "by_file", "by_row"),
            row_text=pl.lit(None, pl.String),
        )
    )
    return kept, superseded
