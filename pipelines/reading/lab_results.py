"""One lab file as checked results, and rows set aside with their reasons."""

from dataclasses import dataclass
from pathlib import Path

import polars as pl

from tankscreen.pipelines.reading import measurements, vocabulary
from tankscreen.pipelines.reading.dates import parse_dates
from tankscreen.pipelines.reading.delimited import Sheet, read_sheet
from tankscreen.pipelines.reading.faults import fault_column
from tankscreen.pipelines.reading.numbers import NumberStyle, number_styles
from tankscreen.pipelines.reading.options import ReadOptions
from tankscreen.pipelines.reading.vocabulary import codes, is_code, per_distinct
from tankscreen.pipelines.rounding import tidy
from tankscreen.schemas.results import ReadResults, ReadSetAside

REQUIRED = ("sample_id", "sample_date", "medium", "analyte", "result", "unit")
NUMBERS = ("depth_top_ft", "depth_bottom_ft", "reporting_limit", "percent_moisture")
OPTIONAL = (
    "site_id",
    "location_id",
    "qualifier",
    "cas",
    "method",
    "sample_type",
    "basis",
    *NUMBERS,
)
AS_REPORTED = ("sample_date", "medium", "analyte", "result", "unit", *NUMBERS)


@dataclass(frozen=True)
class LabFile:
    results: pl.DataFrame
    set_aside: pl.DataFrame
    notes: list[str]


def read_lab_file(path: Path, content: bytes, source_id: str, options: ReadOptions) -> LabFile:
    sheet = read_sheet(path, content, REQUIRED, OPTIONAL, options.encoding)
    rows, notes = _interpret(sheet, options)
    rows = rows.with_columns(source_id=pl.lit(source_id))

    readable = rows.filter(pl.col("reason").is_null())
    readable = readable.with_columns(reason=fault_column(ReadResults, readable))
    unusable = pl.concat(frame.filter(pl.col("reason").is_not_null()) for frame in (rows, readable))
    set_aside = unusable.join(sheet.as_json(unusable["source_row"]), on="source_row")
    return LabFile(
        readable.filter(pl.col("reason").is_null()).select(list(ReadResults.dtypes())),
        ReadSetAside.checked(set_aside.sort("source_row")),
        [*sheet.notes, *notes],
    )


def _interpret(sheet: Sheet, options: ReadOptions) -> tuple[pl.DataFrame, list[str]]:
    rows = sheet.rows.with_columns(
        pl.when(~pl.col(name).str.to_uppercase().is_in(codes("no_value"))).then(name)
        for name in NUMBERS
    ).with_columns(pl.col("percent_moisture").str.strip_chars_end(" %"))
    styles, notes = number_styles(rows.select("result", *NUMBERS), sheet.delimiter, options.decimal)
    dates, date_notes = parse_dates(rows["sample_date"], options.date_order)
    if "site_id" not in sheet.found:
        rows = rows.with_columns(site_id=pl.lit(options.site_id or sheet.path.stem))
        if not options.site_id:
            notes.append(f"no site_id column, so the site is {sheet.path.stem} (see --site-id)")

    rows = rows.rename({name: f"reported_{name}" for name in AS_REPORTED}).with_columns(
        pl.col("site_id").fill_null(pl.lit(options.site_id, pl.String)),
        sample_date=dates,
        lab_method="method",
        derived=False,
    )
    rows = per_distinct(rows, ["reported_analyte", "cas"], _analytes)
    rows = per_distinct(rows, ["reported_medium", "reported_unit", "basis"], _media_and_units)
    rows = per_distinct(rows, ["sample_type"], _sample_types)
    rows = per_distinct(
        rows,
        ["reported_result", "qualifier"],
        lambda cells: measurements.interpret(cells, styles["result"]),
    )
    rows = rows.with_columns(
        styles[name].parse(pl.col(f"reported_{name}")).alias(name) for name in NUMBERS
    )
    return _with_values(_with_reasons(rows, styles)), [*notes, *date_notes]


def _analytes(names: pl.DataFrame) -> pl.DataFrame:
    name, cas = pl.col("reported_analyte"), pl.col("cas")
    by_name, by_cas = vocabulary.analyte_code(name), vocabulary.analyte_code(cas)
    analyte = pl.coalesce(
        by_cas, by_name, name.str.to_lowercase().str.replace_all(r"\s+", " "), cas
    )
    conflict = pl.format("analyte '{}' has the CAS number of {}, {}", name, by_cas, cas)
    return names.with_columns(
        analyte=analyte, analyte_fault=pl.when(by_name != by_cas).then(conflict)
    )


def _media_and_units(texts: pl.DataFrame) -> pl.DataFrame:
    medium, unit, basis = pl.col("reported_medium"), pl.col("reported_unit"), pl.col("basis")
    some_water = is_code(medium, "unspecified_water")
    known_basis = pl.any_horizontal(
        basis.is_null(), *(is_code(basis, name) for name in ("dry_bases", "wet_bases", "no_basis"))
    )
    by_weight = pl.col("medium").is_in(["soil", "sediment"])
    texts = texts.with_columns(
        medium=pl.when(some_water)
        .then(pl.lit("groundwater"))
        .otherwise(vocabulary.medium_code(medium)),
        medium_assumed=some_water,
    )
    return vocabulary.with_units(texts).with_columns(
        wet=by_weight & (is_code(basis, "wet_bases") | is_code(pl.col("unit_basis"), "wet_bases")),
        unit_fault=pl.when(pl.col("medium").is_null())
        .then(pl.format("medium '{}' is not known", medium))
        .when(pl.col("unit").is_null())
        .then(pl.format("unit '{}' is not a known unit for {}", unit, "medium"))
        .when(by_weight & ~known_basis)
        .then(pl.format("basis '{}' is neither dry nor wet", basis)),
    )


def _sample_types(types: pl.DataFrame) -> pl.DataFrame:
    return types.with_columns(is_qc=is_code(pl.col("sample_type"), "qc_sample_types"))


def _with_reasons(rows: pl.DataFrame, styles: dict[str, NumberStyle]) -> pl.DataFrame:
    """`reason` is the first thing that makes a row unusable."""

    def blank(name: str, column: str) -> pl.Expr:
        return pl.when(pl.col(column).is_null()).then(pl.lit(f"{name} is blank"))

    def unparsed(name: str, complaint: pl.Expr) -> pl.Expr:
        return pl.when(pl.col(name).is_null()).then(complaint)  # null for a blank cell

    reported = {name: pl.col(f"reported_{name}") for name in AS_REPORTED}
    moisture = pl.col("percent_moisture")
    sound = pl.col("fault").is_null()
    return rows.with_columns(
        kind=pl.when(sound & pl.col("is_qc"))
        .then(pl.lit("qc"))
        .when(sound & pl.col("rejected"))
        .then(pl.lit("rejected"))
        .otherwise(pl.lit("unreadable")),
        reason=pl.coalesce(
            "fault",
            pl.when("is_qc").then(pl.format("sample_type '{}' is quality control", "sample_type")),
            pl.when("rejected").then(pl.lit("the result is qualified as rejected")),
            *(blank(name, name) for name in ("site_id", "sample_id", "analyte")),
            *(blank(name, f"reported_{name}") for name in ("medium", "unit")),
            "analyte_fault",
            "result_fault",
            "unit_fault",
            unparsed(
                "sample_date", pl.format("sample_date '{}' is not a date", reported["sample_date"])
            ),
            *(unparsed(n, styles[n].complaint(n, reported[n], reported[n])) for n in NUMBERS),
            pl.when(pl.col("wet") & ~moisture.is_between(0, 100, closed="left")).then(
                pl.lit("percent_moisture must be from 0 to under 100")
            ),
        ),
    )


def _with_values(rows: pl.DataFrame) -> pl.DataFrame:
    """Convert to the medium's unit and to dry weight, and say what that assumed."""
    amount, limit = (pl.col(name).replace(0.0, None) for name in ("amount", "reporting_limit"))
    wet, moisture = pl.col("wet"), pl.col("percent_moisture")
    factor = pl.col("factor") / pl.when(wet).then(1 - moisture.fill_null(0) / 100).otherwise(1)
    zero = (pl.col("amount") == 0) & ~pl.col("non_detect")
    detected = ~pl.col("non_detect") & ~zero
    value = (
        pl.when(detected | pl.col("is_bound"))
        .then(pl.coalesce(amount, limit))
        # Beside a U, some databases hold half the limit.
        .otherwise(pl.max_horizontal(amount, limit))
    )
    doubts = {
        "over the lab's range, so the true value may be higher": pl.col("over_range"),
        "wet weight with no moisture, so the dry value is higher": wet & moisture.is_null(),
        "moisture under 1% may be a fraction": wet & moisture.is_between(0, 1, closed="none"),
        "detected at under a tenth of its reporting limit": detected & (amount < limit / 10),
    }
    notes = {
        **doubts,
        "zero read as a non-detect": zero,
        "converted from wet to dry weight": wet & moisture.is_not_null(),
        "water assumed to be groundwater": pl.col("medium_assumed"),
    }
    noted = (pl.when(applies).then(pl.lit(note)) for note, applies in notes.items())
    return rows.with_columns(
        value=value * factor,
        reporting_limit=limit * factor,
        detected=detected,
        may_be_higher=pl.any_horizontal(doubts.values()).fill_null(False),
        note=pl.concat_str(noted, separator="; ", ignore_nulls=True).replace("", None),
    ).with_columns(tidy(pl.col(name)).alias(name) for name in ("value", "reporting_limit"))
