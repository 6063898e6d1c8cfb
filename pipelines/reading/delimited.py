"""A delimited text file as a table of text cells, with the row that each came from."""

import csv
import io
import json
import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from itertools import islice
from pathlib import Path
from typing import NamedTuple

import polars as pl
import pyarrow
import pyarrow.csv

from tankscreen.pipelines.errors import InputError
from tankscreen.pipelines.reading.decoding import to_utf8

DELIMITERS = ",;\t|"
HEADER_SEARCH_ROWS = 50
HEADER_SEARCH_BYTES = 100_000
BLOCK_BYTES = 4 * 2**20  # no row may be longer


@dataclass(frozen=True)
class Sheet:
    """The rows under a header, but for empty ones."""

    path: Path
    delimiter: str
    # `source_row`, `fault` and every known column, trimmed, with null for blank or absent.
    rows: pl.DataFrame
    found: frozenset[str]
    notes: list[str]
    _header: list[str]
    _cells: pl.DataFrame

    def as_json(self, source_rows: pl.Series) -> pl.DataFrame:
        """The `row_text` of these rows: every cell, under the file's own heading."""
        labels: dict[str, str] = {}
        for index, name in enumerate(self._header):
            repeated = not name or name in labels.values()
            labels[str(index)] = f"{name} (column {index + 1})".strip() if repeated else name
        cells = pl.struct(pl.col(index).alias(label) for index, label in labels.items())
        return self._cells.filter(pl.col("source_row").is_in(source_rows.implode())).select(
            "source_row", row_text=pl.coalesce("ragged_text", cells.struct.json_encode())
        )


class _Header(NamedTuple):
    delimiter: str
    names: list[str]
    row: int
    lines: int  # up to and including its own

    @property
    def columns(self) -> list[str]:
        """Cells are held by position, since a file's headings may be blank or repeat."""
        return [str(index) for index in range(len(self.names))]


def read_sheet(
    path: Path,
    content: bytes,
    required: Sequence[str],
    optional: Sequence[str],
    encoding: str | None = None,
) -> Sheet:
    text, notes = to_utf8(path, content, encoding)
    known = [*required, *optional]
    header = _find_header(path, text, required, known)
    positions = _positions(path, header, required, known)
    if header.row > 1:
        notes.append(f"the header is row {header.row}, and the rows above it are not read")
    unused = [name for name in header.names if name and _key(name) not in positions]
    if unused:
        notes.append("columns not used: " + ", ".join(_with_hint(name, known) for name in unused))

    cells = _read_cells(path, text, header)
    _refuse_other_header(path, cells, header, required[0])
    text_cells = pl.col(header.columns)
    rows = (
        cells.with_columns(text_cells.str.strip_chars().replace("", None))
        .filter(pl.any_horizontal(text_cells.is_not_null(), pl.col("fault").is_not_null()))
        .select(
            "source_row",
            "fault",
            *(
                (pl.col(positions[name]) if name in positions else pl.lit(None, pl.String)).alias(
                    name
                )
                for name in known
            ),
        )
    )
    if rows.is_empty():
        raise InputError(f"{path}: there are no rows under the header")
    return Sheet(path, header.delimiter, rows, frozenset(positions), notes, header.names, cells)


def _key(heading: str) -> str:
    return re.sub(r"[^a-z0-9]+", "_", heading.lower()).strip("_")


def _with_hint(heading: str, known: Collection[str]) -> str:
    close = get_close_matches(_key(heading), known, n=1, cutoff=0.8)
    return f"{heading} (did you mean {close[0]}?)" if close else heading


def _find_header(
    path: Path, text: bytes, required: Sequence[str], known: Collection[str]
) -> _Header:
    """The first row with every required name; failing that, the nearest miss."""
    head = text[:HEADER_SEARCH_BYTES].decode(errors="ignore")
    if not head.strip():
        raise InputError(f"{path}: the file is empty")
    candidates = []
    for delimiter in DELIMITERS:
        reader = csv.reader(io.StringIO(head), delimiter=delimiter, skipinitialspace=True)
        for row, names in enumerate(islice(reader, HEADER_SEARCH_ROWS), start=1):
            names = [name.strip() for name in names]
            candidates.append(_Header(delimiter, names, row, reader.line_num))

    def merit(header: _Header) -> tuple[bool, int, int]:
        keys = {*map(_key, header.names)}
        complete = keys >= {*required}
        return complete, -header.row if complete else 0, len(keys & {*known})

    return max(candidates, key=merit)


def _positions(
    path: Path, header: _Header, required: Sequence[str], known: Collection[str]
) -> dict[str, str]:
    keys = [_key(name) for name in header.names]
    if missing := [name for name in required if name not in keys]:
        raise InputError(f"{path}, row {header.row}: the header lacks {', '.join(missing)}")
    if repeated := [name for name in known if keys.count(name) > 1]:
        raise InputError(f"{path}, row {header.row}: two columns are named {repeated[0]}")
    return {key: str(index) for index, key in enumerate(keys) if key in known}


def _read_cells(path: Path, text: bytes, header: _Header) -> pl.DataFrame:
    """Columns "0", "1" and so on, with `source_row`, and `fault` for a row with too many cells."""
    columns = header.columns
    start = 0
    for _ in range(header.lines):
        start = text.find(b"\n", start) + 1 or len(text)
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
                newlines_in_values=True,
                ignore_empty_lines=False,
                invalid_row_handler=keep,
            ),
            pyarrow.csv.ConvertOptions(column_types=dict.fromkeys(columns, pyarrow.string())),
        )
    except pyarrow.ArrowInvalid as error:
        raise InputError(
            f"{path}: a row is longer than {BLOCK_BYTES >> 20} MB; is a quotation mark not closed?"
        ) from error

    numbers = pl.int_range(table.num_rows + len(ragged), eager=True) + header.row + 1
    regular = pl.DataFrame(table).with_columns(
        source_row=numbers.filter(~numbers.is_in(list(ragged)))
    )
    filled = regular.select(pl.any_horizontal(pl.col(columns) != "").any()).item()
    mended = _mend(ragged, header, trailing_delimiters=not filled)
    cells = pl.concat([regular, mended], how="diagonal").sort("source_row")
    if text.find(b'"', start) >= 0:
        _refuse_swallowed_rows(path, cells, header)
    return cells


def _mend(ragged: dict[int, str], header: _Header, trailing_delimiters: bool) -> pl.DataFrame:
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


def _refuse_other_header(path: Path, cells: pl.DataFrame, header: _Header, name: str) -> None:
    """Exports pasted one under another may not have their columns in the same order."""
    columns = header.columns
    heading = rf"(?i)^\s*{name.replace('_', '.?')}\s*$"
    headers = cells.filter(pl.any_horizontal(pl.col(columns).str.contains(heading)))
    for row, fault, *names in headers.select("source_row", "fault", *columns).rows():
        if fault or [*map(_key, names)] != [*map(_key, header.names)]:
            raise InputError(
                f"{path}, row {row}: a second header has other columns; split the file"
            )


def _refuse_swallowed_rows(path: Path, cells: pl.DataFrame, header: _Header) -> None:
    """An unclosed quote hides the rows after it inside one cell."""
    columns, delimiter = header.columns, header.delimiter
    whole_row = rf"\n([^\n{delimiter}]*[{delimiter}]){{{min(max(len(columns) - 2, 1), 5)}}}"
    hiding = cells.filter(pl.any_horizontal(pl.col(*columns).str.contains(whole_row)))
    if hiding.height:
        raise InputError(f"{path}, row {hiding['source_row'][0]}: a quotation mark is not closed")
