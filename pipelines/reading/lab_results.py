"""A lab table's text as checked results, and rows set aside with their reasons."""

import polars as pl

from tankscreen.pipelines.reading import amounts, analytes, measurements, units, vocabulary
from tankscreen.pipelines.reading.conventions import (
    DEPTH_FIELDS,
    NUMBERS,
    Conventions,
    without_placeholders,
)
from tankscreen.pipelines.reading.dates import parse_dates
from tankscreen.pipelines.reading.depths import depths_in_names, split_depths
from tankscreen.pipelines.reading.faults import fault_column
from tankscreen.pipelines.reading.numbers import NumberStyle
from tankscreen.pipelines.reading.reasons import with_reasons
from tankscreen.pipelines.reading.vocabulary import codes, is_code, per_distinct
from tankscreen.schemas.results import ReadResults, ReadSetAside

AS_REPORTED = ("sample_date", "medium", "analyte", "result", "unit", *NUMBERS)
RESULT_MARKS = ("non_detect", "detected", "over_range", "not_tested")


def interpret(
    rows: pl.DataFrame, conventions: Conventions, fill_sites: bool
) -> tuple[pl.DataFrame, pl.DataFrame]:
    """From `LabText` rows with a `table_number` and `default_site`: the usable, and the rest."""
    rows = without_placeholders(rows)
    if fill_sites:
        rows = rows.with_columns(pl.coalesce("site_id", "default_site"))
    rows = _parsed(rows, conventions)
    if rows["source_row"].min() == 0:
        rows = rows.filter(pl.col("source_row") > 0)
    if rows["site_id"].has_nulls():  # so that a row set aside for this still puts a site in doubt
        site, sample = pl.col("site_id"), pl.col("sample_id")
        same_sample = pl.when(sample.is_not_null()).then(site.max().over("table_number", sample))
        neighbours = (
            each.over("table_number") for each in (site.forward_fill(), site.backward_fill())
        )
        rows = rows.with_columns(pl.coalesce(site, same_sample, *neighbours))

    kept = {*ReadResults.dtypes(), *ReadSetAside.dtypes(), "reported_sample_date", "piece"}
    rows = rows.select(name for name in rows.columns if name in kept).rechunk()
    readable = rows.filter(pl.col("reason").is_null())
    readable = readable.with_columns(
        reason=fault_column(ReadResults, readable), kind=pl.lit("unreadable")
    )
    unusable = pl.concat(frame.filter(pl.col("reason").is_not_null()) for frame in (rows, readable))
    return readable.filter(pl.col("reason").is_null()), unusable


def _parsed(rows: pl.DataFrame, conventions: Conventions) -> pl.DataFrame:
    styles = dict(conventions.styles)
    rows = per_distinct(rows, DEPTH_FIELDS, split_depths).with_columns(
        depth_top_ft="top_text", depth_bottom_ft="bottom_text"
    )
    rows = rows.rename({name: f"reported_{name}" for name in AS_REPORTED}).with_columns(
        *(pl.col(f"why_{mark}").is_not_null().alias(f"marked_{mark}") for mark in RESULT_MARKS),
        lab_method="method",
        reportable=pl.col("why_not_reportable").is_null(),
    )
    rows = per_distinct(
        rows,
        ["reported_sample_date"],
        lambda days: days.with_columns(
            sample_date=parse_dates(days.to_series(), conventions.date_order)
        ),
    )
    rows = per_distinct(rows, ["reported_analyte", "cas"], analytes.with_identities)
    rows = per_distinct(rows, ["reported_medium", "reported_unit", "limit_unit", "basis"], _units)
    rows = per_distinct(rows, ["sample_type"], _sample_types)
    rows = per_distinct(rows, ["sample_id"], _sample_names)
    rows = per_distinct(
        rows,
        ["reported_result", "qualifier", *(f"marked_{mark}" for mark in RESULT_MARKS)],
        lambda cells: measurements.interpret(cells, styles["result"]),
    )
    for name in NUMBERS:
        rows = _with_number(rows, name, styles[name])
    return with_reasons(amounts.with_values(rows), NUMBERS)


def _with_number(rows: pl.DataFrame, name: str, style: NumberStyle) -> pl.DataFrame:
    text = pl.col(f"reported_{name}")
    fault = pl.when(pl.col(name).is_null()).then(style.complaint(name, text, text))
    return per_distinct(
        rows,
        [f"reported_{name}"],
        lambda cells: cells.with_columns(style.parse(text).alias(name)).with_columns(
            fault.alias(f"{name}_fault")
        ),
    )


def _units(texts: pl.DataFrame) -> pl.DataFrame:
    medium, basis = pl.col("reported_medium"), pl.col("basis")
    assumed = vocabulary.assumed_medium_code(medium)
    texts = texts.with_columns(
        medium=pl.coalesce(vocabulary.medium_code(medium), assumed),
        medium_assumed=assumed.is_not_null(),
        other_medium=is_code(medium, "other_media"),
        limit_text=pl.coalesce("limit_unit", "reported_unit"),
    )
    bases = [units.split_unit(text or "")[1] for text in texts["reported_unit"]]
    wet = is_code(basis, "wet_bases") | is_code(
        pl.lit(pl.Series(bases, dtype=pl.String)), "wet_bases"
    )
    known_basis = (is_code(basis, name) for name in ("dry_bases", "wet_bases", "no_basis"))
    by_weight = pl.col("medium").is_in(["soil", "sediment"])
    texts = units.with_conversions(texts, "reported_unit")
    return units.with_conversions(texts, "limit_text", prefix="rl_").with_columns(
        wet=by_weight & wet,
        basis_unknown=by_weight & ~pl.any_horizontal(basis.is_null(), *known_basis),
    )


def _sample_types(types: pl.DataFrame) -> pl.DataFrame:
    kind = pl.col("sample_type")
    return types.with_columns(
        typed_as_qc=is_code(kind, "qc_sample_types") | kind.str.contains(codes("qc_sample_pattern"))
    )


def _sample_names(names: pl.DataFrame) -> pl.DataFrame:
    return depths_in_names(names).with_columns(
        named_as_qc=pl.col("sample_id").str.contains(codes("qc_sample_pattern"))
    )
