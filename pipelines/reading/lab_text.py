"""A lab table's cells under our field names, whatever its layout was."""

from collections.abc import Callable
from dataclasses import dataclass

import polars as pl

from tankscreen.pipelines.reading.formats import FIELDS, MEANINGS

# Beside the fields: where the row was, what is wrong with its shape, and what a rule made of it.
_COLUMNS: dict[str, type[pl.DataType]] = {
    **dict.fromkeys(FIELDS, pl.String),
    "source_row": pl.Int64,
    "source_column": pl.Int64,
    "fault": pl.String,
    "repeats_header": pl.Boolean,
    **{f"why_{meaning}": pl.String for meaning in MEANINGS},
}


@dataclass(frozen=True)
class LabText:
    format: str
    rows: pl.DataFrame
    columns: dict[str, str]  # where each field comes from, in words
    delimiter: str
    notes: list[str]
    # The JSON of some rows' cells as the file has them, given `source_row` and `source_column`.
    row_text: Callable[[pl.DataFrame], pl.Series]
    is_piece: bool = False  # of a table too large to interpret at once


def completed(rows: pl.DataFrame) -> pl.DataFrame:
    """With every column that a `LabText` has, and no other."""
    given = {column.name: column for column in rows.get_columns()}
    blanks = {
        kind: pl.repeat(False if kind is pl.Boolean else None, rows.height, dtype=kind, eager=True)
        for kind in {kind for name, kind in _COLUMNS.items() if name not in given}
    }
    return pl.DataFrame(
        [
            given[name] if name in given else blanks[kind].alias(name)
            for name, kind in _COLUMNS.items()
        ]
    )
