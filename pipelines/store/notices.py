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
    sites, stated = _with_results(run), run.read("stated_sites")
    lines = []
    if gone := _missing(_with_results(run.previous), sites):
        lines.append(f"there are no longer results for these sites: {gone}")
    if sites_file and (unused := _missing(stated, sites)):
        lines.append(f"{sites_file}: there are no results for these sites: {unused}")
    if not sites_file:
        lines += [
            f"{path}: its site parameters apply as last read; --sites reads it again"
            for path in stated["sites_file"].unique().sort()
        ]
    lines += [f"{file.path}: {note}" for file in other_files for note in file.notes]

    held = run.previous.read("source_files").group_by("path").agg(pl.col("rows_read").sum())
    rows_held = dict(held.rows())
    for file in lab_files:
        lines += [f"{file.path}{part.part}: {note}" for part in file.parts for note in part.notes]
        if file.parts and (rows := rows_held.get(str(file.path.resolve()))):
            lines.append(f"{file.path}: read again, in place of the {rows:,} row(s) it gave before")
    return lines


def _with_results(run: Run) -> pl.DataFrame:
    return run.scan("site_ucls").select(pl.col("site_id").unique()).collect()


def _missing(wanted: pl.DataFrame, present: pl.DataFrame) -> str:
    ids = wanted.join(present, on="site_id", how="anti")["site_id"].sort()
    # Spreadsheets drop leading zeros.
    near = {site.lower().lstrip("0"): site for site in present["site_id"]}
    named = [
        f"{site} (did you mean {near[key]}?)" if (key := site.lower().lstrip("0")) in near else site
        for site in ids[:NAMED]
    ]
    return ", ".join(named) + (f" and {len(ids) - NAMED:,} more" if len(ids) > NAMED else "")
