"""Quick ways through delimited text that keeps strictly to the rules of quoting."""

import codecs

import numpy as np
import polars as pl
from numpy.typing import NDArray

from tankscreen.pipelines.reading.grids import Header

QUOTE, LINE_END = b'"\n'
SCAN_BYTES = 2**24


def is_well_quoted(text: bytes, start: int, delimiter: str) -> bool:
    """With no stray quote, such as an inch mark, a line ends a row where the quotes are even."""
    data, seen = np.frombuffer(text, np.uint8), 0
    is_edge = np.zeros(256, bool)
    is_edge[[ord(delimiter), QUOTE, LINE_END]] = True
    for first in range(start, len(text), SCAN_BYTES):
        quotes = first + np.flatnonzero(data[first : first + SCAN_BYTES] == QUOTE)
        before, after = quotes[seen % 2 :: 2] - 1, quotes[1 - seen % 2 :: 2] + 1
        if not is_edge[data[np.r_[before[before >= start], after[after < len(text)]]]].all():
            return False
        seen += len(quotes)
    return seen % 2 == 0


def end_of_row(text: bytes, start: int, at_least: int) -> int:
    """In well-quoted text, where a row starts at `start`."""
    end = text.find(b"\n", at_least) + 1 or len(text)
    quotes = text.count(b'"', start, end)
    while quotes % 2 and end < len(text):
        start, end = end, text.find(b"\n", end) + 1 or len(text)
        quotes += text.count(b'"', start, end)
    return end


def read_regular(text: bytes, header: Header) -> pl.DataFrame | None:
    """As `Grid.under`, by polars, if each line is one row with every cell. Else None."""
    width = len(header.names)
    if (
        width < 2
        or text.startswith(codecs.BOM_UTF8)
        or not is_well_quoted(text, 0, header.delimiter)
    ):
        return None
    data = np.frombuffer(text, np.uint8)
    quotes, ends, marks = (
        np.flatnonzero(data == each) for each in (QUOTE, LINE_END, ord(header.delimiter))
    )
    if not text.endswith(b"\n"):
        ends = np.append(ends, len(text))
    quoted_marks = np.r_[0, np.cumsum(_within(marks, quotes))][np.searchsorted(quotes, ends) // 2]
    per_row = np.diff(np.searchsorted(marks, ends) - quoted_marks, prepend=0)
    if _within(ends, quotes).any() or (per_row != width - 1).any():
        return None
    cells = pl.read_csv(
        text,
        has_header=False,
        separator=header.delimiter,
        schema=dict.fromkeys(header.columns, pl.String),
        empty_string_is_null=False,
    )
    blank = pl.Series(dtype=pl.String).extend_constant(None, cells.height)
    rows = pl.Series("source_row", np.arange(cells.height) + header.row + 1)
    return cells.rechunk().hstack([rows, blank.alias("fault"), blank.alias("ragged_text")])


def _within(positions: NDArray[np.intp], quotes: NDArray[np.intp]) -> NDArray[np.intp]:
    """How many of the positions lie inside each pair of quotes."""
    return np.searchsorted(positions, quotes[1::2]) - np.searchsorted(positions, quotes[::2])
