"""Says in words why pandera refused a user's row."""

import re

import polars as pl

from tankscreen.schemas.base import Table

_PHRASES = {
    r"greater_than_or_equal_to\((.*)\)": r"must be at least \1",
    r"greater_than\((.*)\)": r"must be above \1",
    r"less_than_or_equal_to\((.*)\)": r"must be at most \1",
    r"less_than\((.*)\)": r"must be under \1",
    r"isin\([(\[](.*?),?[)\]]\)": r"must be one of \1",
    r"not_nullable": "is blank",
}


def fault_column(model: type[Table], rows: pl.DataFrame) -> pl.Series:
    """For each row, why it does not fit the model, or null."""
    reasons = pl.repeat(None, rows.height, dtype=pl.String, eager=True)
    for (column, check), cases in model.faults(rows).group_by("column", "check"):
        reasons.scatter(cases["index"], _in_words(column, check, rows[cases["index"]]))
    return reasons


def _in_words(column: str | None, check: str, rows: pl.DataFrame) -> pl.Series:
    reason = pl.lit(check)
    for pattern, phrase in _PHRASES.items():
        if column and (match := re.fullmatch(pattern, check)):
            rule = pl.lit(f"{column} {match.expand(phrase)}")
            value = pl.col(column).cast(pl.String).str.strip_suffix(".0")
            reason = pl.concat_str(rule, value, separator=", not ", ignore_nulls=True)
    return rows.with_columns(reason=reason)["reason"]
