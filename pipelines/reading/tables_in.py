"""The tables in a user's file, whose kind is known by its content and not by its name."""

from pathlib import Path, PurePosixPath
from typing import NamedTuple

from tankscreen.pipelines.errors import InputError
from tankscreen.pipelines.reading import typed_cells
from tankscreen.pipelines.reading.delimited import TextGrid
from tankscreen.pipelines.reading.grids import Grid
from tankscreen.pipelines.reading.options import ReadOptions
from tankscreen.pipelines.reading.unpacking import ZIP_MAGIC, Member, unpack


class Found(NamedTuple):
    """A table, or why a member of an archive gave none."""

    file: PurePosixPath  # the file or member that holds it, from the user's file's name on
    part: str  # what follows that name in `source_file`: "/member.csv", "#Sheet" or nothing
    grid: Grid | None
    sheet: str | None = None
    error: str | None = None


def tables_in(path: Path, content: bytes, options: ReadOptions) -> list[Found]:
    found = []
    for member in unpack(str(path), content):
        file = PurePosixPath(path.name + member.part)
        try:
            grids = _grids(f"{path}{member.part}", member, options)
        except InputError as error:
            found.append(Found(file, member.part, None, error=str(error)))
            continue
        for sheet, grid in grids.items():
            found.append(Found(file, grid.name.removeprefix(str(path)), grid, sheet or None))
    return found


def _grids(name: str, member: Member, options: ReadOptions) -> dict[str, Grid]:
    content = member.content
    if member.error:
        raise InputError(member.error)
    if content.startswith((*ZIP_MAGIC, typed_cells.XLS_MAGIC)):
        return {**typed_cells.workbook_grids(name, content, options.decimal)}
    if content.startswith(typed_cells.PARQUET_MAGIC):
        return {"": typed_cells.parquet_grid(name, content, options.decimal)}
    return {"": TextGrid(name, content, options.encoding)}
