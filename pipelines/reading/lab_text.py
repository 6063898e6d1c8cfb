"""A lab table's cells under our field names, whatever its layout was."""

from collections.abc import Callable
from dataclasses import dataclass

import polars as pl

from tankscreen.pipelines.reading.formats import FIELDS, MEANINGS

# Beside the fields: where the row was, what is wrong with its shape, and what a rule made of it.
_OTHERS = {
    "source_row": pl.lit(None, pl.Int64),
    "source_column": pl.lit(None, pl.Int64),
    "fault": pl.lit(None, pl.String),
    "repeats_header": pl.lit(False),
    **{f"why_{meaning}": pl.lit(None, pl.String) for meaning in MEANINGS},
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


def completed(rows: pl.DataFrame) -> pl.DataFrame:
    """With every column that a `LabText` has, and no other."""
    defaults = {str(name): pl.lit(None, pl.String) for name in FIELDS} | _OTHERS
    missing = {name: blank for name, blank in defaults.items() if name not in rows}
    return rows.with_columns(**missing).select(list(defaults))
