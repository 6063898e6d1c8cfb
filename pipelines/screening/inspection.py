"""How files would be read, by the steps that a run takes, with nothing stored."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

import polars as pl

from tankscreen.pipelines.errors import InputError
from tankscreen.pipelines.reading.analytes import known_analyte
from tankscreen.pipelines.reading.decoding import read_bytes
from tankscreen.pipelines.reading.formats import known_formats
from tankscreen.pipelines.reading.lab_files import Part, read_lab_file
from tankscreen.pipelines.reading.options import ReadOptions
from tankscreen.pipelines.screening.repeats import one_result_each


@dataclass(frozen=True)
class Finding:
    file: str
    topic: str
    item: str
    read_as: str | None = None
    rows: int | None = None


def inspect_files(paths: Sequence[Path], options: ReadOptions) -> tuple[list[Finding], list[str]]:
    """What was found in each file taken alone, and an error for each that could not be read."""
    known_formats(options.mapping)
    findings: list[Finding] = []
    errors: list[str] = []
    for path in paths:
        try:
            lab = read_lab_file(path, read_bytes(path), options)
        except InputError as error:
            errors += error.args
            continue
        named = {"source_file": pl.lit(str(path)) + pl.col("source_part")}
        results, superseded = one_result_each(lab.results.with_columns(**named))
        set_aside = pl.concat([lab.set_aside.with_columns(**named), superseded], how="diagonal")
        for part in lab.parts:
            file = f"{path}{part.part}"
            if part.error:
                errors.append(part.error)
            else:
                rows = (frame.filter(source_file=file) for frame in (results, set_aside))
                findings += [Finding(file, *each) for each in _findings(part, *rows)]
    return findings, errors


def _findings(
    part: Part, results: pl.DataFrame, set_aside: pl.DataFrame
) -> Iterator[tuple[str, str, str | None, int | None]]:
    def tally(
        topic: str, rows: pl.DataFrame, item: pl.Expr, read_as: pl.Expr
    ) -> Iterator[tuple[str, str, str | None, int]]:
        counts = rows.group_by(item.alias("item"), read_as.alias("read_as")).len()
        return (
            (topic, text, code, count)
            for text, code, count in counts.sort("len", "item", descending=[True, False]).rows()
        )

    reported = results.filter(~pl.col("derived"))
    yield "format", part.format or "none", None, None
    if part.rows_read:
        yield "rows", "read", None, part.rows_read
        yield "rows", "results", None, reported.height
        yield "rows", "set aside", None, set_aside.height
    yield from (("columns", origin, name, None) for name, origin in part.columns.items())

    nothing, analyte = pl.lit(None, pl.String), pl.col("analyte")
    name = pl.coalesce("reported_analyte", analyte)
    known = pl.col("part_of").is_not_null() | analyte.is_in(
        [each for each in reported["analyte"].unique() if known_analyte(each)]
    )
    unit = pl.col("reported_unit").fill_null("the limit's unit")
    yield from tally("sites", reported, pl.col("site_id"), nothing)
    yield from tally("units", reported, unit, pl.format("{} in {}", "unit", "medium"))
    yield from tally("analytes", reported.filter(known), name, analyte)
    yield from tally("totals added", results.filter("derived"), analyte, nothing)
    hint = pl.format("did you mean {}?", "suggestion")
    unknown = reported.filter(~known)
    for rows in (unknown.drop_nulls("suggestion"), unknown.filter(pl.col("suggestion").is_null())):
        yield from tally("unknown analytes", rows, name, hint)

    reason = pl.col("reason").str.replace("^superseded by .*", "superseded")
    first_row = pl.col("source_row").min().over(reason)
    yield from tally(
        "set aside", set_aside, pl.format("{} (first at row {})", reason, first_row), nothing
    )
    yield from tally("assumed or converted", reported.drop_nulls("note"), pl.col("note"), nothing)
    yield from (("notes", note, None, None) for note in part.notes)
