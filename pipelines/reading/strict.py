"""For files that set limits, where one bad row refuses the whole file."""

from collections.abc import Iterable, Sequence

import polars as pl

from tankscreen.pipelines.errors import InputError
from tankscreen.pipelines.reading.numbers import number_styles
from tankscreen.pipelines.reading.options import DecimalMark
from tankscreen.pipelines.reading.sheets import Sheet
from tankscreen.pipelines.reading.vocabulary import codes, lookup


def refuse(sheet: Sheet, rows: pl.DataFrame, *reasons: pl.Expr | pl.Series) -> None:
    """Raise for the first row that has a reason."""
    bad = rows.with_columns(reason=pl.coalesce(reasons)).drop_nulls("reason")
    if bad.height:
        raise InputError(f"{sheet.name}, row {bad['source_row'][0]}: {bad['reason'][0]}")


def with_numbers(sheet: Sheet, names: Sequence[str], decimal: DecimalMark | None) -> pl.DataFrame:
    """The sheet's rows with these columns parsed."""
    spellings = {name: sheet.rows[name].drop_nulls().unique() for name in names}
    styles, notes = number_styles(spellings, sheet.header.delimiter, decimal)
    sheet.notes.extend(notes)
    cells = {name: pl.col(name) for name in names if not sheet.rows[name].is_null().all()}
    complaints = (
        pl.when(styles[name].parse(cell).is_null()).then(styles[name].complaint(name, cell, cell))
        for name, cell in cells.items()
    )
    refuse(sheet, sheet.rows, pl.col("fault"), *complaints)
    return sheet.rows.with_columns(styles[name].parse(pl.col(name)).alias(name) for name in names)


def with_answers(sheet: Sheet, rows: pl.DataFrame, names: Sequence[str]) -> pl.DataFrame:
    """The rows with these columns of yes and no parsed."""
    answers = {name: lookup(pl.col(name), codes("answers")) for name in names}
    complaints = (
        pl.when(answer.is_null()).then(pl.format(f"{name} '{{}}' is neither yes nor no", name))
        for name, answer in answers.items()
    )
    refuse(sheet, rows, *complaints)
    return rows.with_columns(
        pl.when(answer != "unknown").then(answer == "true").alias(name)
        for name, answer in answers.items()
    )


def not_above_zero(names: Iterable[str]) -> list[pl.Expr]:
    return [pl.when(pl.col(name) <= 0).then(pl.lit(f"{name} must be above 0")) for name in names]
