"""US EPA's Regional Screening Level summary table, as EPA publishes it."""

import re
from pathlib import Path

import polars as pl

from tankscreen.pipelines.errors import InputError
from tankscreen.pipelines.reading.analytes import identify
from tankscreen.pipelines.reading.grids import Grid, Header, name_key
from tankscreen.pipelines.reading.options import ReadOptions
from tankscreen.pipelines.reading.sheets import Sheet, read_under
from tankscreen.pipelines.reading.strict import with_numbers
from tankscreen.pipelines.reading.tables_in import tables_in
from tankscreen.pipelines.reference.tables import table

NAMES = ["analyte", "cas"]
SIGNATURE = {*NAMES, "sf_oral", "iur", "rfd_oral", "rfc", "resident_soil", "tap_water"}
FOOTNOTE_MARK = r"\s*\([A-Z]\)$"


def read_epa_table(
    path: Path, content: bytes, options: ReadOptions
) -> tuple[Sheet, pl.DataFrame] | None:
    """None for another kind of file. `substance` is our code, or else EPA's name.

    Where a CAS number has several rows, the first is the general case.
    """
    grids = (found.grid for found in tables_in(path, content, options) if found.grid)
    summaries = [(grid, *found) for grid in grids if (found := _find_header(grid))]
    if not summaries:
        return None
    if len(summaries) > 1:
        raise InputError(f"{path}: it has {len(summaries)} summary tables; save one on its own")
    grid, header, columns = summaries[0]
    whole = read_under(grid, header, columns, columns["analyte"])
    # Group headings and footnotes have no number of their own.
    listed = whole.rows.filter(
        pl.col("cas").str.contains(r"^(?:E?[0-9][-0-9/: ]*|NA)$"), ~pl.col("repeats_header")
    )
    numbers = [name for name in columns if name not in NAMES]
    unmarked = pl.col(numbers).str.replace(FOOTNOTE_MARK, "")
    sheet = whole.with_rows(listed.with_columns(pl.col("analyte").str.strip_chars("~ "), unmarked))
    rows = with_numbers(sheet, numbers, options.decimal)

    named = [identify(None, cas) for cas in rows["cas"]]
    rows = rows.with_columns(
        cas=pl.Series([each.cas_number for each in named], dtype=pl.String),
        code=pl.Series([each.analyte if each.known else None for each in named], dtype=pl.String),
    ).with_columns(substance=pl.coalesce("code", "analyte"))
    further = rows.filter(~pl.col("substance").is_first_distinct())
    sheet.notes.extend(
        f"row {row} is a special case of {name}, and is not used"
        for row, name in further.select("source_row", "substance").rows()
    )
    return sheet, rows.unique("substance", keep="first", maintain_order=True)


def _find_header(grid: Grid) -> tuple[Header, dict[str, int]] | None:
    patterns = table("epa", "columns").select("name", "heading").rows()
    for header in grid.headers():
        keys = [name_key(name).replace("\N{MICRO SIGN}", "u") for name in header.names]
        columns = {
            name: matches[0]
            for name, pattern in patterns
            if (matches := [index for index, key in enumerate(keys) if re.search(pattern, key)])
        }
        if {*columns} >= SIGNATURE:
            return header, columns
    return None
