"""Splits a sheet into cross-tabs, each turned so that its analytes run down a column."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
import polars as pl
from numpy.typing import NDArray

from tankscreen.pipelines.reading import measurements, units
from tankscreen.pipelines.reading.analytes import identify
from tankscreen.pipelines.reading.formats import own_format
from tankscreen.pipelines.reading.sheets import Headings

_FOOTNOTE_MARKS = re.compile(r"(?:\s*(?:\([0-9a-z]\)|\[[0-9a-z]\]|[*†‡¹²³⁴⁵⁶⁷⁸⁹]))+$")
_LAST_REMARK = re.compile(r"(.+?)\s*(?:[(\[]([^()\[\]]+)[)\]]|[,\s]\s*(\S+/\S+|pp[mb]v?|%))")
BTEX = {"B": "benzene", "T": "toluene", "E": "ethylbenzene", "X": "xylenes"}


class Label(NamedTuple):
    name: str
    unit: str | None
    known: bool


@lru_cache(maxsize=2**14)
def read_label(text: str) -> Label:
    """Such as "Benzene (mg/kg)" or "TPH-Dx*"."""
    name, unit = _FOOTNOTE_MARKS.sub("", text), None
    if match := _LAST_REMARK.fullmatch(name):
        remark = match[2] or match[3]
        if units.is_unit(remark):
            name, unit = _FOOTNOTE_MARKS.sub("", match[1]), remark
    return Label(name or text, unit, identify(name).known)


@lru_cache(maxsize=2**14)
def field_named(text: str) -> str | None:
    """The field that a heading such as "Sample Date:" stands for."""
    headings = Headings([text.removesuffix(":")])
    columns = reversed(own_format().columns.items())  # so that a well is a location
    return next((field for field, names in columns if headings.matches(names)), None)


@dataclass(frozen=True)
class Block:
    """Arrays of one shape."""

    text: NDArray[Any]  # "" for a blank
    measured: NDArray[np.bool_]  # reads as a result
    known: NDArray[np.bool_]  # names an analyte of ours
    source_row: NDArray[np.int64]
    source_column: NDArray[np.int64]

    def each(self, change: Callable[[NDArray[Any]], NDArray[Any]]) -> "Block":
        return Block(*map(change, vars(self).values()))

    def rows(self, start: int, end: int) -> "Block":
        return self.each(lambda cells: cells[start:end])

    def turned(self) -> "Block":
        return self.each(np.transpose)

    @property
    def analyte_column(self) -> int:
        """The one that names the most analytes; a group's heading comes before them."""
        counts = self.known.sum(axis=0)
        return len(counts) - 1 - int(counts[::-1].argmax())


def blocks_in(cells: pl.DataFrame) -> Iterator[tuple[Block, bool]]:
    """Each block, and whether it was turned."""
    sheet = _as_block(cells)
    if not sheet.known.any():
        return
    column = int(sheet.known.sum(axis=0).argmax())
    rows, columns = np.nonzero(sheet.known)
    last_measured = np.where(sheet.measured, sheet.source_row, 0).max(axis=0)
    heading_columns = (last_measured[columns] > sheet.source_row[rows, columns]).sum()
    heading_rows = sheet.measured[rows].any(axis=1).sum()
    across = heading_columns > heading_rows or not heading_rows
    if not across:
        sheet, column = _with_names_first(sheet, column)

    fields = [
        {field_named(text) for text in row if text}
        for row in np.where(sheet.measured, "", sheet.text)
    ]
    has_values = sheet.measured.sum(axis=1) > 0
    if across:
        names_samples = np.array([bool(each & {"sample_id", "location_id"}) for each in fields])
        heads, holds_results = ~has_values & (names_samples | sheet.known.any(axis=1)), has_values
    else:
        heads = np.array([bool(each & {"sample_id", "location_id", "analyte"}) for each in fields])
        several = (sheet.text[:, column + 1 :] != "").sum(axis=1) > 1
        heads |= (sheet.text[:, column] == "") & ~has_values & several
        describes = np.array([bool(each - {None, "qualifier"}) for each in fields])
        holds_results = has_values & ~heads & ~describes
    for start, end in pairwise([*_starts(heads, holds_results), len(sheet.text)]):
        block = sheet.rows(start, end)
        yield (block.turned() if across else block), bool(across)


def _with_names_first(sheet: Block, column: int) -> tuple[Block, int]:
    """Results may stand to the left of their analytes' names."""
    left = np.flatnonzero(sheet.measured[sheet.known[:, column], :column].any(axis=0))
    if not left.size:
        return sheet, column
    order = [each for each in range(sheet.text.shape[1]) if each != column]
    order.insert(left[0], column)
    return sheet.each(lambda cells: cells[:, order]), int(left[0])


def _starts(heads: NDArray[np.bool_], holds_results: NDArray[np.bool_]) -> list[int]:
    """A heading after some results starts another table, which takes the rows in between."""
    starts, last_result, headed = [0], None, False
    for row in np.flatnonzero(heads | holds_results):
        if heads[row] and last_result is not None and holds_results[row:].any():
            starts.append(last_result + 1)
        headed |= bool(heads[row])
        last_result = int(row) if headed and holds_results[row] else None
    return starts


def _with_btex_spelled_out(texts: pl.Series) -> pl.Series:
    """Old reports head four columns B, T, E and X. Elsewhere B and E are qualifiers."""
    once = all((texts == letter).sum() == 1 for letter in BTEX)
    return texts.replace(BTEX) if once else texts


def _as_block(cells: pl.DataFrame) -> Block:
    text = cells.select(pl.all().fill_null("").str.replace_all(r"\s+", " ").str.strip_chars())
    flat = _with_btex_spelled_out(pl.concat(text.get_columns()))
    distinct = flat.unique()
    amount = distinct.str.contains(measurements.grammar()) & distinct.str.contains(
        r"[0-9]|(?i)^n.?d|^b.l"
    )
    names = [each for each in distinct.filter(~amount) if read_label(each).known]

    def shaped(values: pl.Series) -> NDArray[Any]:
        return values.to_numpy().reshape(text.width, text.height).T

    measured = flat.is_in(distinct.filter(amount).implode())
    rows, columns = np.indices(text.shape) + 1
    return Block(shaped(flat), shaped(measured), shaped(flat.is_in(names)), rows, columns)
