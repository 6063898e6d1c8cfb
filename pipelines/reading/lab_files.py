"""One lab file, with every table in it read by the format that fits."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path, PurePosixPath

import polars as pl

from tankscreen.pipelines.errors import InputError
from tankscreen.pipelines.reading import mapped
from tankscreen.pipelines.reading.batching import Batcher
from tankscreen.pipelines.reading.companions import Companions
from tankscreen.pipelines.reading.crosstab_blocks import read_label
from tankscreen.pipelines.reading.crosstabs import read_crosstab
from tankscreen.pipelines.reading.formats import Format, known_formats
from tankscreen.pipelines.reading.grids import Grid
from tankscreen.pipelines.reading.lab_text import LabText
from tankscreen.pipelines.reading.options import ReadOptions
from tankscreen.pipelines.reading.sheets import Headings
from tankscreen.pipelines.reading.tables_in import Found, tables_in
from tankscreen.schemas.results import ReadResults, ReadSetAside

UNKNOWN = "its layout is none that we know"


@dataclass(frozen=True)
class Part:
    """What became of one table: a file, a member of an archive, or a sheet."""

    part: str
    format: str | None = None
    rows_read: int = 0
    columns: dict[str, str] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    error: str | None = None
    table_number: int | None = None  # which of its batcher's rows are its own


@dataclass
class LabFile:
    parts: list[Part]
    results: pl.DataFrame
    set_aside: pl.DataFrame

    @property
    def notes(self) -> list[str]:
        return [note for part in self.parts for note in part.notes]


def read_lab_file(path: Path, content: bytes, options: ReadOptions) -> LabFile:
    """One file, whole and in memory."""
    batches = [(ReadResults.completed([]), ReadSetAside.completed([]))]
    batcher = Batcher(lambda *frames: batches.append(frames), options)
    parts, _ = take_tables(path, content, options, batcher)
    batcher.finish()
    names = pl.DataFrame(
        [(part.table_number, part.part) for part in parts],
        {"table_number": pl.Int64, "source_part": pl.String},
        orient="row",
    )
    results, set_aside = (
        pl.concat(frames).join(names, on="table_number", maintain_order="left").drop("table_number")
        for frames in zip(*batches, strict=True)
    )
    return LabFile(parts, results, set_aside)


def take_tables(
    path: Path, content: bytes, options: ReadOptions, batcher: Batcher
) -> tuple[list[Part], list[Path]]:
    """Gives the parts, and the other files that they needed. Raises if none could be read."""
    tables, parts = tables_in(path, content, options), []
    others: list[Path] = []
    for table in tables:
        companions = Companions(path, tables, table, options)
        try:
            parts.append(_take_table(path, table, companions, options, batcher))
            others += dict.fromkeys(companions.files)
        except InputError as error:
            parts.append(Part(table.part, error=str(error)))
    if not any(part.format for part in parts):
        raise InputError(*[p.error for p in parts if p.error] or [f"{path}: {UNKNOWN}"])
    return parts, others


def _take_table(
    path: Path, table: Found, companions: Companions, options: ReadOptions, batcher: Batcher
) -> Part:
    grid, formats = table.grid, known_formats(options.mapping)
    if grid is None:
        raise InputError(str(table.error))
    match = mapped.recognise(grid, formats)
    if match and match.companion:
        return Part(table.part, f"{match.format.name} {match.companion.name}")

    site = _default_site(path, table, match.format if match else None)
    if match:
        header = match.header._replace(ragged=match.format.ragged)
        read = partial(mapped.read_mapped, match=match, options=options, join=companions.join)
        taken = batcher.take(lambda: map(read, grid.pieces(header)), site)
    elif text := _as_crosstab(grid, table, formats, options):
        taken = batcher.take(lambda: iter([text]), site)
    else:
        return Part(table.part, notes=["it has no table of results, and is not read"])

    taken.notes[:0] = dict.fromkeys(companions.notes)
    if options.mapping and taken.format != formats[0].name:
        taken.notes.append(f"it does not fit {options.mapping}, and is read as {taken.format}")
    return Part(
        table.part, taken.format, taken.rows, taken.columns, taken.notes, None, taken.table_number
    )


def _as_crosstab(
    grid: Grid, table: Found, formats: Sequence[Format], options: ReadOptions
) -> LabText | None:
    """None for a sheet that shows no sign of results, such as a workbook's cover."""
    miss, lacking = mapped.nearest_miss(grid, formats)
    headings = Headings(miss.header.names)
    columns = miss.format.columns
    one_result_a_row = all(headings.matches(columns[name]) for name in ("sample_id", "analyte"))
    one_result_a_row &= not any(read_label(name).known for name in miss.header.names)
    one_result_a_row &= len(lacking) <= 1 or bool(headings.matches(columns["result"]))
    if not one_result_a_row and (text := read_crosstab(grid, table.sheet, options)):
        return text
    if len(lacking) <= len(miss.format.signature) / 2:
        raise InputError(
            f"{grid.name}, row {miss.header.row}: the header lacks {', '.join(lacking)}"
        )
    if table.sheet and not _names_an_analyte(grid):
        return None
    miss, lacking = mapped.nearest_miss(grid, formats[:1] if options.mapping else formats[-1:])
    raise InputError(
        f"{grid.name}, row {miss.header.row}: the header lacks {', '.join(lacking)}, and "
        f"{UNKNOWN}; --mapping can describe it"
    )


def _names_an_analyte(grid: Grid) -> bool:
    texts = pl.concat(grid.whole()[0].get_columns()).drop_nulls().unique()
    return any(read_label(text).known for text in texts.filter(texts.str.contains(r"\pL")))


def _default_site(path: Path, table: Found, format_: Format | None) -> str:
    """The file's name, unless its format gives every deliverable the same one."""
    file = table.file
    generic = format_ and format_.generic_file_names
    if generic and re.search(generic, _stem(file.name), re.IGNORECASE):
        folder = file.parent.name
        return _stem(folder) if folder else path.resolve().parent.name or _stem(file.name)
    return _stem(file.name)


def _stem(name: str) -> str:
    return PurePosixPath(re.sub(r"(?i)\.gz$", "", name)).stem
