"""What text files, worksheets and Parquet files have in common: rows of text cells."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple, Protocol

import polars as pl

HEADER_SEARCH_ROWS = 50
PIECE_ROWS = 300_000


@lru_cache(maxsize=2**16)
def name_key(name: str) -> str:
    """A name without letter case, spaces or punctuation."""
    return re.sub(r"[\W_]+", "", name.lower())


class Header(NamedTuple):
    """A row that may name the columns."""

    names: list[str]
    row: int
    delimiter: str = ""
    lines: int = 0  # of text, up to and including its own
    ragged: bool = False  # whether any row may end in empty cells past the last heading

    @property
    def columns(self) -> list[str]:
        """Cells are held by position, since a file's headings may be blank or repeat."""
        return [str(index) for index in range(len(self.names))]


class Grid(Protocol):
    @property
    def name(self) -> str:
        """For messages."""

    @property
    def notes(self) -> list[str]: ...

    def headers(self) -> Iterator[Header]:
        """The top rows, in order, in each way that they could be split."""

    def under(self, header: Header) -> pl.DataFrame:
        """`header.columns`, `source_row`, and `fault` and `ragged_text` for a misshapen row."""

    def pieces(self, header: Header) -> Iterator["Grid"]:
        """Itself, or if it is large, grids that share out its rows under this header."""

    def whole(self) -> tuple[pl.DataFrame, str]:
        """Every cell from the top left corner on, and the delimiter if there is one."""


@dataclass(frozen=True)
class CellGrid:
    """Cells that came already split, in columns "0", "1" and so on."""

    name: str
    cells: pl.DataFrame
    notes: list[str] = field(default_factory=list)

    def headers(self) -> Iterator[Header]:
        for row, names in enumerate(self.cells.head(HEADER_SEARCH_ROWS).iter_rows(), start=1):
            yield Header([(name or "").strip() for name in names], row)

    def under(self, header: Header) -> pl.DataFrame:
        return self.cells.slice(header.row).with_columns(
            source_row=pl.int_range(pl.len()) + header.row + 1,
            fault=pl.lit(None, pl.String),
            ragged_text=pl.lit(None, pl.String),
        )

    def pieces(self, header: Header) -> Iterator[Grid]:
        rows = self.under(header)
        if rows.height <= PIECE_ROWS:
            return iter([self])
        return (Piece(self.name, some, self.notes) for some in rows.iter_slices(PIECE_ROWS))

    def whole(self) -> tuple[pl.DataFrame, str]:
        return self.cells, ""


class Piece(CellGrid):
    """Some of the rows under a header, as `under` gave them."""

    def under(self, header: Header) -> pl.DataFrame:
        return self.cells
