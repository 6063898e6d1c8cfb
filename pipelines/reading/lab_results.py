"""A lab table's text as checked results, and rows set aside with their reasons."""

from dataclasses import dataclass

import polars as pl

from tankscreen.pipelines.reading import amounts, analytes, measurements, units, vocabulary
from tankscreen.pipelines.reading.dates import parse_dates
from tankscreen.pipelines.reading.depths import DEPTHS, depths_in_names, split_depths
from tankscreen.pipelines.reading.faults import fault_column
from tankscreen.pipelines.reading.formats import FIELDS
from tankscreen.pipelines.reading.lab_text import LabText
from tankscreen.pipelines.reading.numbers import NumberStyle, number_styles
from tankscreen.pipelines.reading.options import ReadOptions
from tankscreen.pipelines.reading.reasons import with_reasons
from tankscreen.pipelines.reading.vocabulary import codes, is_code, per_distinct
from tankscreen.schemas.results import ReadResults, ReadSetAside

NUMBERS = (*DEPTHS, "reporting_limit", "percent_moisture", "percent_solids")
AS_REPORTED = ("sample_date", "medium", "analyte", "result", "unit", *NUMBERS)
RESULT_MARKS = ("non_detect", "detected", "over_range", "not_tested")
NAMES_SHOWN = 5


@dataclass(frozen=True)
class LabTable:
    results: pl.DataFrame
    set_aside: pl.DataFrame
    notes: list[str]


def read_results(text: LabText, part: str, default_site: str, options: ReadOptions) -> LabTable:
    rows, site_notes = _with_sites(_without_placeholders(text.rows), default_site, options)
    rows, notes = _interpret(rows, text.delimiter, options)
    rows = rows.with_columns(source_part=pl.lit(part))
    if rows["site_id"].has_nulls():  # so that a row set aside for this still puts a site in doubt
        site = pl.col("site_id")
        same_sample = pl.when(pl.col("sample_id").is_not_null()).then(site.max().over("sample_id"))
        rows = rows.with_columns(
            pl.coalesce(site, same_sample, site.forward_fill(), site.backward_fill())
        )

    readable = rows.filter(pl.col("reason").is_null())
    readable = readable.with_columns(
        reason=fault_column(ReadResults, readable), kind=pl.lit("unreadable")
    )
    unusable = pl.concat(frame.filter(pl.col("reason").is_not_null()) for frame in (rows, readable))
    results = readable.filter(pl.col("reason").is_null()).select(list(ReadResults.dtypes()))
    set_aside = unusable.with_columns(row_text=text.row_text(unusable))
    return LabTable(
        results,
        ReadSetAside.checked(set_aside.sort("source_row", "source_column")),
        [*text.notes, *site_notes, *notes, *_near_matches(results)],
    )


def _without_placeholders(rows: pl.DataFrame) -> pl.DataFrame:
    return rows.with_columns(
        pl.when(~pl.col(name).str.to_uppercase().is_in(codes("no_value"))).then(name)
        for name in (
            *NUMBERS,
            "depth",
            "depth_unit",
            "limit_unit",
            "sample_date",
            "cas",
            "location_id",
        )
    ).with_columns(
        pl.col("percent_moisture", "percent_solids").str.strip_chars_end(" %"),
        pl.col("reporting_limit").str.strip_chars_start("< "),
        cells_filled=pl.sum_horizontal(pl.col(FIELDS).is_not_null()),
    )


def _with_sites(
    rows: pl.DataFrame, default_site: str, options: ReadOptions
) -> tuple[pl.DataFrame, list[str]]:
    if options.site_id or not rows["site_id"].is_null().all():
        return rows.with_columns(
            pl.col("site_id").fill_null(pl.lit(options.site_id, pl.String))
        ), []
    note = f"it names no site, so the site is {default_site} (see --site-id)"
    return rows.with_columns(site_id=pl.lit(default_site)), [note]


def _interpret(
    rows: pl.DataFrame, delimiter: str, options: ReadOptions
) -> tuple[pl.DataFrame, list[str]]:
    rows = per_distinct(rows, [*DEPTHS, "depth", "depth_unit"], split_depths).with_columns(
        depth_top_ft="top_text", depth_bottom_ft="bottom_text"
    )
    styles, notes = number_styles(rows.select("result", *NUMBERS), delimiter, options.decimal)
    dates, date_notes = parse_dates(rows["sample_date"], options.date_order)

    rows = rows.rename({name: f"reported_{name}" for name in AS_REPORTED}).with_columns(
        *(pl.col(f"why_{mark}").is_not_null().alias(f"marked_{mark}") for mark in RESULT_MARKS),
        sample_date=dates,
        lab_method="method",
        reportable=pl.col("why_not_reportable").is_null(),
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
    return with_reasons(amounts.with_values(rows), NUMBERS), [*notes, *date_notes]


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


def _near_matches(results: pl.DataFrame) -> list[str]:
    near = results.drop_nulls("suggestion").select("analyte", "suggestion").unique().sort("analyte")
    hints = [f"'{name}' (did you mean {code}?)" for name, code in near.head(NAMES_SHOWN).rows()]
    more = f" and {near.height - NAMES_SHOWN} more" if near.height > NAMES_SHOWN else ""
    return [f"analytes not screened: {', '.join(hints)}{more}"] if hints else []
