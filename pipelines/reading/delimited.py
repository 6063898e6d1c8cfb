"""A delimited text file as a grid."""

import csv
import io
import json
from collections import Counter
from collections.abc import Iterator
from itertools import islice

import polars as pl
import pyarrow
import pyarrow.csv

from tankscreen.pipelines.errors import InputError
from tankscreen.pipelines.reading import caps
from tankscreen.pipelines.reading.decoding import to_utf8
from tankscreen.pipelines.reading.grids import HEADER_SEARCH_ROWS, Grid, Header, Piece
from tankscreen.pipelines.reading.plain_text import end_of_row, is_well_quoted, read_regular

DELIMITERS = ",;\t|"
HEADER_SEARCH_BYTES = 130_000  # under the csv module's limit for one cell
PIECE_BYTES = 20 * 2**20
BLOCK_BYTES = 4 * 2**20  # no row may be longer, even across lines


class TextGrid:
    def __init__(self, name: str, content: bytes, encoding: str | None) -> None:
        self.name = name
        self._text, self.notes = to_utf8(name, content, encoding)
        _refuse_long_lines(name, self._text)
        self._head = self._text[:HEADER_SEARCH_BYTES].decode(errors="ignore")
        if not self._head.strip():
            raise InputError(f"{name}: the file is empty")

    def headers(self) -> Iterator[Header]:
        readers = {mark: _rows(self._head, mark) for mark in DELIMITERS if mark in self._head}
        for row in range(1, HEADER_SEARCH_ROWS + 1):
            for delimiter, reader in (readers or {",": _rows(self._head, ",")}).items():
                if (found := next(reader, None)) is not None:
                    names, lines = found
                    caps.enforce(self.name, len(names), caps.COLUMNS, "columns")
                    yield Header([name.strip() for name in names], row, delimiter, lines)
            if not readers:
                return

    def under(self, header: Header) -> pl.DataFrame:
        try:
            return _read_cells(self.name, self._text, header)
        except InputError:
            # Databases write tabs with no quoting, so a comment may start with a bare quote.
            if header.delimiter != "\t" or b'\t"' in self._text[: self._text.find(b"\n")]:
                raise
        self.notes.append("a quotation mark is not closed, so all are read as ordinary text")
        return _read_cells(self.name, self._text, header, quoted=False)

    def pieces(self, header: Header) -> Iterator[Grid]:
        text, start = self._text, _end_of(self._text, header)
        if len(text) - start <= PIECE_BYTES or not is_well_quoted(text, start, header.delimiter):
            yield self
            return
        row = header.row
        while start < len(text):
            end = end_of_row(text, start, start + PIECE_BYTES)
            cells = _read_cells(self.name, text[start:end], header._replace(row=row, lines=0))
            yield Piece(self.name, cells, self.notes)
            start, row = end, row + cells.height

    def whole(self) -> tuple[pl.DataFrame, str]:
        delimiter = max(DELIMITERS, key=self._regularity)
        cells = self._text.count(delimiter.encode()) + self._text.count(b"\n")
        caps.enforce(self.name, cells, caps.CROSSTAB_CELLS, "cells")
        try:
            widths = [len(row) for row, _ in _rows(self._text.decode(), delimiter)]
        except csv.Error as error:
            raise InputError(f"{self.name}: {error}; is a quotation mark not closed?") from error
        caps.enforce(self.name, max(widths), caps.COLUMNS, "columns")
        caps.enforce(self.name, max(widths) * len(widths), caps.CROSSTAB_CELLS, "cells")
        top = Header([""] * max(widths), 0, delimiter)
        return self.under(top).select(top.columns), delimiter

    def _regularity(self, delimiter: str) -> tuple[int, int]:
        """The right delimiter splits the most rows alike."""
        rows = islice(_rows(self._head, delimiter), HEADER_SEARCH_ROWS)
        widths = Counter(len(row) for row, _ in rows if len(row) > 1)
        return max(((count, width) for width, count in widths.items()), default=(0, 0))


def _rows(text: str, delimiter: str) -> Iterator[tuple[list[str], int]]:
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    return ((row, reader.line_num) for row in reader)


def _refuse_long_lines(name: str, text: bytes) -> None:
    start = 0
    while len(text) - start > caps.LINE_BYTES:
        end = text.rfind(b"\n", start, start + caps.LINE_BYTES + 1)
        if end < 0:
            line = text.count(b"\n", 0, start) + 1
            raise InputError(f"{name}, line {line}: it is longer than {caps.LINE_BYTES:,} bytes")
        start = end + 1


def _end_of(text: bytes, header: Header) -> int:
    start = 0
    for _ in range(header.lines):
        start = text.find(b"\n", start) + 1 or len(text)
    return start


def _read_cells(name: str, text: bytes, header: Header, quoted: bool = True) -> pl.DataFrame:
    """Columns "0", "1" and so on, with `source_row`, and `fault` for a row with too many cells."""
    columns, start = header.columns, _end_of(text, header)
    if (plain := read_regular(text[start:], header)) is not None:
        return plain
    ragged: dict[int, str] = {}

    def keep(row: pyarrow.csv.InvalidRow) -> str:
        ragged[header.row + row.number] = row.text
        return "skip"

    try:
        table = pyarrow.csv.read_csv(
            pyarrow.BufferReader(memoryview(text)[start:] or b"\n"),
            # Only a single thread knows the number of a ragged row.
            pyarrow.csv.ReadOptions(
                column_names=columns, use_threads=False, block_size=BLOCK_BYTES
            ),
            pyarrow.csv.ParseOptions(
                delimiter=header.delimiter,
                quote_char='"' if quoted else False,
                newlines_in_values=True,
                ignore_empty_lines=False,
                invalid_row_handler=keep,
            ),
            pyarrow.csv.ConvertOptions(column_types=dict.fromkeys(columns, pyarrow.string())),
        )
    except pyarrow.ArrowInvalid as error:
        raise InputError(
            f"{name}: a row is longer than {BLOCK_BYTES >> 20} MB; is a quotation mark not closed?"
        ) from error

    numbers = pl.int_range(table.num_rows + len(ragged), eager=True) + header.row + 1
    regular = pl.DataFrame(table).with_columns(
        source_row=numbers.filter(~numbers.is_in(list(ragged)))
    )
    filled = regular.select(pl.any_horizontal(pl.col(columns) != "").any()).item()
    mended = _mend(ragged, header, trailing_delimiters=header.ragged or not filled)
    cells = pl.concat([regular, mended], how="diagonal").sort("source_row")
    if quoted and text.find(b'"', start) >= 0:
        _refuse_swallowed_rows(name, cells, header)
    return cells


def _mend(ragged: dict[int, str], header: Header, trailing_delimiters: bool) -> pl.DataFrame:
    """Pad short rows. A long one is a fault, unless every row ends in spare delimiters."""
    width = len(header.names)
    rows = []
    for number, text in ragged.items():
        cells = _split(text, header.delimiter)
        spare = "".join(cells[width:]).strip()
        fault = None
        if len(cells) > width and "".join(cells).strip() and (spare or not trailing_delimiters):
            fault = f"the row has {len(cells)} cells, and the header {width}"
        rows.append([*(cells + [""] * width)[:width], number, fault, json.dumps(cells)])
    schema = dict.fromkeys(header.columns, pl.String)
    extra = {"source_row": pl.Int64, "fault": pl.String, "ragged_text": pl.String}
    return pl.DataFrame(rows, schema={**schema, **extra}, orient="row")


def _split(text: str, delimiter: str) -> list[str]:
    try:
        return next(csv.reader([text], delimiter=delimiter, skipinitialspace=True), [])
    except csv.Error:  # a cell past the module's size limit
        return [text]


def _refuse_swallowed_rows(name: str, cells: pl.DataFrame, header: Header) -> None:
    """An unclosed quote hides the rows after it inside one cell."""
    columns, delimiter = header.columns, header.delimiter
    whole_row = rf"\n([^\n{delimiter}]*[{delimiter}]){{{min(max(len(columns) - 2, 1), 5)}}}"
    hiding = cells.filter(pl.any_horizontal(pl.col(*columns).str.contains(whole_row)))
    if hiding.height:
        raise InputError(f"{name}, row {hiding['source_row'][0]}: a quotation mark is not closed")
