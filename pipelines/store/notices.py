"""What a user should be told of a run, beyond its results."""

from collections.abc import Sequence
from pathlib import Path

import polars as pl

from tankscreen.pipelines.store.intake import Taken
from tankscreen.pipelines.store.record import Run

NAMED = 3


def notices(
    run: Run, lab_files: Sequence[Taken], other_files: Sequence[Taken], sites_file: Path | None
) -> list[str]:
    """Those about the whole store come first, since a long list is cut."""
    sites, stated = run.read("sites"), run.read("stated_sites")
    lines = []
    if gone := _missing(run.previous.read("sites"), sites):
        lines.append(f"changed files no longer give results for these sites: {gone}")
    if sites_file and (unused := _missing(stated, sites)):
        lines.append(f"{sites_file}: there are no results for these sites: {unused}")
    if not sites_file:
        lines += [
            f"{path}: its site parameters apply as last read; --sites reads it again"
            for path in stated["sites_file"].unique().sort()
        ]
    lines += [f"{file.path}: {note}" for file in (*other_files, *lab_files) for note in file.notes]

    rows_held = dict(run.previous.read("source_files").select("path", "rows_read").rows())
    for file in lab_files:
        if file.rows_read is not None and (rows := rows_held.get(str(file.path.resolve()))):
            lines.append(f"{file.path}: read again, in place of the {rows:,} row(s) it gave before")
    return lines


def _missing(wanted: pl.DataFrame, present: pl.DataFrame) -> str:
    ids = wanted.join(present, on="site_id", how="anti")["site_id"].sort()
    return ", ".join(ids[:NAMED]) + (f" and {len(ids) - NAMED:,} more" if len(ids) > NAMED else "")
