"""The rows under a header, with their columns found by heading."""

import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from difflib import get_close_matches
from pathlib import Path

import polars as pl

from tankscreen.pipelines.errors import InputError
from tankscreen.pipelines.reading.grids import Grid, Header, Piece, name_key
from tankscreen.pipelines.reading.options import ReadOptions
from tankscreen.pipelines.reading.tables_in import tables_in

_BRACKETED = re.compile(r"(.+?)\s*[(\[]([^()\[\]]*)[)\]]", re.DOTALL)


@dataclass(frozen=True)
class Sheet:
    name: str
    header: Header
    notes: list[str]
    # `source_row`, `fault` and the wanted columns, trimmed, with null for blank. No empty rows.
    rows: pl.DataFrame
    _cells: pl.DataFrame

    def with_rows(self, rows: pl.DataFrame) -> "Sheet":
        return replace(self, rows=rows)

    def as_json(self, source_rows: pl.Series) -> pl.DataFrame:
        """The `row_text` of these rows: every cell, under the file's own heading."""
        labels: dict[str, str] = {}
        for index, name in enumerate(self.header.names):
            repeated = not name or name in labels.values()
            labels[str(index)] = f"{name} (column {index + 1})".strip() if repeated else name
        cells = pl.struct(pl.col(index).alias(label) for index, label in labels.items())
        return self._cells.filter(pl.col("source_row").is_in(source_rows.implode())).select(
            "source_row", row_text=pl.coalesce("ragged_text", cells.struct.json_encode())
        )


class Headings:
    """Finds columns in a header. Case, punctuation and a remark in brackets do not matter."""

    def __init__(self, names: Sequence[str]) -> None:
        self.names = names
        self._whole: dict[str, list[int]] = {}
        self._bare: dict[str, list[int]] = {}
        for index, name in enumerate(names):
            self._whole.setdefault(name_key(name), []).append(index)
            if match := _BRACKETED.fullmatch(name):
                self._bare.setdefault(name_key(match[1]), []).append(index)

    def matches(self, spellings: Iterable[str]) -> list[int]:
        """The columns with the first spelling that any has."""
        for key in map(name_key, spellings):
            if indexes := self._whole.get(key) or self._bare.get(key):
                return indexes
        return []

    def remark(self, index: int) -> str | None:
        match = _BRACKETED.fullmatch(self.names[index])
        return match[2].strip() if match else None


def positions(grid: Grid, header: Header, wanted: Mapping[str, Sequence[str]]) -> dict[str, int]:
    """Where each column is, of those that the header has under one of their spellings."""
    headings = Headings(header.names)
    found = {name: headings.matches(spellings) for name, spellings in wanted.items()}
    if repeated := [name for name, indexes in found.items() if len(indexes) > 1]:
        raise InputError(f"{grid.name}, row {header.row}: two columns are named {repeated[0]}")
    return {name: indexes[0] for name, indexes in found.items() if indexes}


def read_under(grid: Grid, header: Header, wanted: Mapping[str, int], key: int) -> Sheet:
    """`key` is a column whose heading would show a second header further down."""
    cells = grid.under(header)
    text = pl.col(header.columns)
    stripped = cells.with_columns(text.str.strip_chars())
    trimmed = stripped.with_columns(pl.when(text != "").then(text).name.keep())
    repeated = _repeated_headers(grid, trimmed, header, key)
    rows = trimmed.filter(pl.any_horizontal(text.is_not_null(), pl.col("fault").is_not_null()))
    rows = rows.select(
        "source_row",
        "fault",
        *(pl.col(str(index)).alias(name) for name, index in wanted.items()),
        repeats_header=pl.col("source_row").is_in(repeated),
    )
    if rows.is_empty() and not isinstance(grid, Piece):
        raise InputError(f"{grid.name}: there are no rows under the header")
    notes = [*grid.notes]
    if header.row > 1:
        notes.append(f"the header is row {header.row}, and the rows above it are not read")
    return Sheet(grid.name, header, notes, rows, cells)


def unused_note(header: Header, used: Collection[int], known: Collection[str]) -> list[str]:
    def with_hint(heading: str) -> str:
        close = get_close_matches(re.sub(r"\W+", "_", heading.lower()), known, n=1, cutoff=0.8)
        return f"{heading} (did you mean {close[0]}?)" if close else heading

    unused = [name for index, name in enumerate(header.names) if name and index not in used]
    return [f"columns not used: {', '.join(map(with_hint, unused))}"] if unused else []


def read_sheet(
    path: Path,
    content: bytes,
    required: Sequence[str],
    optional: Sequence[str],
    options: ReadOptions,
    synonyms: Mapping[str, Sequence[str]] | None = None,
) -> Sheet:
    """The one table with the `required` columns, in a file of settings. Absent columns are null."""
    wanted = {name: [name, *(synonyms or {}).get(name, [])] for name in (*required, *optional)}
    tables = tables_in(path, content, options)
    grids = [table.grid for table in tables if table.grid]
    if not grids:
        raise InputError(*(str(table.error) for table in tables))

    def merit(header: Header) -> tuple[bool, int, int]:
        headings = Headings(header.names)
        present = {name for name, spellings in wanted.items() if headings.matches(spellings)}
        complete = present >= {*required}
        return complete, len(present), -header.row

    best = [(max(grid.headers(), key=merit), grid) for grid in grids]
    header, grid = max(best, key=lambda pair: merit(pair[0]))
    found = positions(grid, header, wanted)
    if missing := [name for name in required if name not in found]:
        raise InputError(f"{grid.name}, row {header.row}: the header lacks {', '.join(missing)}")
    if rivals := [g.name for h, g in best if g is not grid and merit(h)[:2] == merit(header)[:2]]:
        raise InputError(f"{grid.name} and {rivals[0]} could each be meant; save one on its own")

    sheet = read_under(grid, header, found, found[required[0]])
    sheet.notes.extend(unused_note(header, found.values(), wanted))
    if len(tables) > 1:
        sheet.notes.append(f"only {grid.name} is read")
    rows = sheet.rows.filter(~pl.col("repeats_header")).with_columns(
        pl.lit(None, pl.String).alias(name) for name in wanted if name not in found
    )
    return sheet.with_rows(rows)


def _repeated_headers(grid: Grid, cells: pl.DataFrame, header: Header, key: int) -> list[int]:
    """Exports pasted one under another may not have their columns in the same order."""
    columns = header.columns
    heading = r"(?i)^\W*" + r"[\W_]?".join(name_key(header.names[key])) + r"\W*$"
    # All columns as one, so that the pattern is compiled once.
    found = pl.concat([cells[column] for column in columns]).str.contains(heading).arg_true()
    if found.is_empty():
        return []
    suspects = cells[(found % cells.height).unique().sort()]
    keys = [name_key(name) for name in header.names]
    rows = []
    for row, fault, *names in suspects.select("source_row", "fault", *columns).iter_rows():
        theirs = [name_key(name or "") for name in names]
        if theirs == keys and not fault:
            rows.append(row)
        elif len({*theirs} & {*keys} - {""}) > len(keys) / 2:
            raise InputError(
                f"{grid.name}, row {row}: a second header has other columns; split the file"
            )
    return rows
