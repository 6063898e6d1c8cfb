"""Leaves one result for each sample and analyte."""

import polars as pl

from tankscreen.pipelines.screening.totals import with_totals

_NAME = ("site_id", "sample_id", "sample_date", "medium")
_PLACE = ("location_id", "depth_top_ft", "depth_bottom_ft")
SAMPLE = (*_NAME, *_PLACE)
# An over-range result is too low, if anything. A rerun far below it has lost something.
DOUBTFUL_RERUN_SHARE = 0.5


def one_result_each(results: pl.DataFrame) -> tuple[pl.DataFrame, pl.DataFrame]:
    """The results kept, with totals added, and the rows set aside instead."""
    keyed = _with_sample_keys(results)
    kept, superseded = _best(_with_parts_of_ranges(keyed))
    withheld = kept.filter(~pl.col("reportable")).with_columns(
        kind=pl.lit("rejected"),
        reason=pl.lit("the lab marks it not reportable, and gives no other"),
    )
    kept, replaced = with_totals(kept.filter("reportable"))
    set_aside = pl.concat([superseded, withheld, replaced], how="diagonal")
    return _in_order(kept), set_aside.with_columns(row_text=pl.lit(None, pl.String))


def _with_sample_keys(results: pl.DataFrame) -> pl.DataFrame:
    key = pl.struct(SAMPLE).hash().reinterpret(signed=True).alias("sample_key")
    keyed = results.with_columns(key)
    names = keyed.select("sample_key", *_NAME).filter(pl.col("sample_key").is_first_distinct())
    if names.select(_NAME).is_duplicated().any():
        return _with_shared_places(results).with_columns(key)
    return keyed


def _in_order(results: pl.DataFrame) -> pl.DataFrame:
    """By sample and analyte. Ranking each first is quicker than sorting every row on its text."""

    def rank(key: str, *by: str) -> pl.Series:
        distinct = results.select(*{key, *by}).filter(pl.col(key).is_first_distinct()).sort(by)
        ranks = pl.int_range(distinct.height, eager=True)
        return results[key].replace_strict(distinct[key], ranks).cast(pl.Int64)

    order = (rank("sample_key", *SAMPLE) * 2**24 + rank("analyte", "analyte")).arg_sort()
    return results[order].rechunk()


def _with_shared_places(results: pl.DataFrame) -> pl.DataFrame:
    """One export may give a sample's well or depth, and another leave it out."""

    def shared(name: str, *within: str) -> pl.Expr:
        only = pl.when(pl.col(name).drop_nulls().n_unique() == 1).then(pl.col(name).max())
        return pl.coalesce(name, only.over(*_NAME, *within))

    return (
        results.with_columns(shared("location_id"))
        .with_columns(shared("depth_top_ft", "location_id"))
        .with_columns(shared("depth_bottom_ft", "location_id", "depth_top_ft"))
    )


def _with_parts_of_ranges(results: pl.DataFrame) -> pl.DataFrame:
    """C10-C14 and C15-C28 are both diesel, yet neither repeats the other: they add up."""
    span = ["sample_key", "analyte", "carbon_from", "carbon_to"]
    spans = results.select(span).drop_nulls("carbon_from").unique()
    group = ("sample_key", "analyte")
    start, end = pl.col("carbon_from"), pl.col("carbon_to")
    apart = (start >= end.min().over(group)) | (end <= start.max().over(group))
    parts = spans.filter(apart).with_columns(part_of="analyte")
    if parts.is_empty():
        return results.with_columns(part_of=pl.lit(None, pl.String))
    return results.join(parts, on=span, how="left", maintain_order="left").with_columns(
        analyte=pl.when(pl.col("part_of").is_not_null())
        .then(pl.format("hydrocarbons_c{}_c{}", start, end))
        .otherwise("analyte")
    )


def _best(results: pl.DataFrame) -> tuple[pl.DataFrame, pl.DataFrame]:
    """The lab's reportable flag, then not over-range, the highest detection and the lowest limit.

    A non-detect never displaces a detection, even one that is over the range.
    """
    group = ["sample_key", "analyte"]
    repeated = results.select(pl.struct(group).hash().is_duplicated()).to_series()
    value, censored = pl.col("value"), pl.col("censored")
    ranked = results.filter(repeated).sort(
        ~pl.col("reportable"),
        censored,
        ~pl.col("detected"),
        "over_range",
        pl.when(censored).then(value).otherwise(-value),
        "source_file",
        "source_row",
        "source_column",
        nulls_last=True,
    )
    first = pl.struct(group).is_first_distinct()
    doubtful = value < DOUBTFUL_RERUN_SHARE * pl.when("over_range").then(value).max().over(group)
    doubt = pl.when(doubtful).then(pl.lit("far below an over-range result that it supersedes"))
    winners = ranked.with_columns(
        may_be_higher=pl.col("may_be_higher") | doubtful.fill_null(False),
        note=pl.concat_str("note", doubt, separator="; ", ignore_nulls=True).replace("", None),
    ).filter(first)
    winner = (pl.col(name).first().over(group) for name in ("source_file", "source_row"))
    superseded = ranked.with_columns(
        kind=pl.lit("superseded"), reason=pl.format("superseded by {}, row {}", *winner)
    ).filter(~first)
    return pl.concat([results.filter(~repeated), winners]), superseded
