"""Finds the sample file that goes with a result file, and joins the two."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from difflib import SequenceMatcher
from pathlib import Path

import polars as pl

from tankscreen.pipelines.errors import InputError
from tankscreen.pipelines.reading.decoding import read_bytes
from tankscreen.pipelines.reading.formats import Companion, Format
from tankscreen.pipelines.reading.grids import Grid
from tankscreen.pipelines.reading.inputs import CLUTTER
from tankscreen.pipelines.reading.mapped import cell_column, headed_sheet, recognise
from tankscreen.pipelines.reading.options import ReadOptions
from tankscreen.pipelines.reading.tables_in import Found, tables_in

NEIGHBOURS_TRIED = 50
LARGEST_NEIGHBOUR_BYTES = 500_000_000


class Companions:
    """Looks in the table's own workbook or archive, then in its folder, nearest name first."""

    def __init__(self, path: Path, tables: Sequence[Found], table: Found, options: ReadOptions):
        self._path, self._tables, self._table, self._options = path, tables, table, options
        self.notes: list[str] = []
        self.files: list[Path] = []  # those outside the user's file, on which its reading depends

    def join(self, each: Format, companion: Companion, cells: pl.DataFrame) -> pl.DataFrame | None:
        best: tuple[int, pl.DataFrame, Grid, Path] | None = None
        for grid, path in self._candidates():
            match = recognise(grid, [each])
            if match and match.companion == companion:
                joined = _joined(cells, headed_sheet(grid, match).rows, companion, grid.name)
                found = int(joined["in_companion"].sum())
                if found and (best is None or found > best[0]):
                    best = found, joined, grid, path
                if found == cells.height:
                    break
        if best is None:
            return None
        _, joined, grid, path = best
        self.notes.append(f"its {companion.name} is {grid.name}")
        self.files += [] if path == self._path else [path]
        return joined.drop("in_companion")

    def _candidates(self) -> Iterator[tuple[Grid, Path]]:
        inside = [table for table in self._tables if table is not self._table]
        for table in sorted(inside, key=lambda table: -_likeness(table.part, self._table.part)):
            if table.grid:
                yield table.grid, self._path
        if self._table.part:
            return
        beside = [path for path in sorted(self._path.parent.glob("*")) if self._may_hold(path)]
        beside.sort(key=lambda path: -_likeness(path.name, self._path.name))
        for path in beside[:NEIGHBOURS_TRIED]:
            found = []
            with suppress(InputError):  # it is reported if it is among the inputs
                found = tables_in(path, read_bytes(path), self._options)
            yield from ((table.grid, path) for table in found if table.grid)

    def _may_hold(self, path: Path) -> bool:
        other = path.name != self._path.name and not path.name.startswith(CLUTTER)
        return other and path.is_file() and path.stat().st_size <= LARGEST_NEIGHBOUR_BYTES


def _likeness(one: str, other: str) -> float:
    return SequenceMatcher(None, one, other).ratio()


def _joined(
    cells: pl.DataFrame, theirs: pl.DataFrame, companion: Companion, name: str
) -> pl.DataFrame:
    keys = [key for key in map(cell_column, companion.join_on) if key in cells and key in theirs]
    if not keys:
        return cells.with_columns(in_companion=False)
    added = [column for column in theirs.columns if column.startswith(":") and column not in cells]
    place = pl.format("{}, row {}", pl.lit(name), "source_row")
    theirs = (
        theirs.unique([*keys, *added], keep="first", maintain_order=True)
        .with_columns(
            their_fault=pl.when(pl.struct(keys).is_duplicated())
            .then(pl.format("{}: the sample is described twice, differently", place))
            .otherwise(pl.format("{}: {}", place, "fault"))
        )
        .unique(keys, keep="first")
        .select(*keys, *added, "their_fault", in_companion=True)
    )
    absent = pl.col("in_companion").is_null() & companion.required & pl.col(keys[0]).is_not_null()
    return (
        cells.join(theirs, on=keys, how="left", nulls_equal=True, maintain_order="left")
        .with_columns(
            fault=pl.coalesce(
                "fault", "their_fault", pl.when(absent).then(pl.lit(f"the sample is not in {name}"))
            ),
            in_companion=pl.col("in_companion").fill_null(False),
        )
        .drop("their_fault")
    )
