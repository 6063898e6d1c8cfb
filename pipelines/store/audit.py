"""Adds a run to the audit trail."""

import json
from collections.abc import Mapping, Sequence
from datetime import datetime
from importlib.metadata import version

import polars as pl

from tankscreen.pipelines.reference import tables
from tankscreen.pipelines.store.intake import Taken
from tankscreen.pipelines.store.layout import FORMAT_VERSION
from tankscreen.pipelines.store.record import MODELS, Run
from tankscreen.schemas.database import HISTORY_TABLES
from tankscreen.schemas.runs import Runs


def record_run(
    run: Run,
    started_at: datetime,
    options: Mapping[str, object],
    lab_files: Sequence[Taken],
    other_files: Sequence[Taken],
) -> None:
    files = {str(file.path.resolve()): file for file in (*lab_files, *other_files)}
    solved = run.scan("sample_equilibrium").drop_nulls("napl_mg_kg")
    row = {
        "run_id": run.run_id,
        "started_at": started_at,
        "version": version("tankscreen"),
        "format_version": FORMAT_VERSION,
        "edition": ", ".join(run.read("sites")["edition"].unique().sort()),
        "settings": json.dumps(run.read("settings").row(0, named=True)),
        "options": json.dumps(options, default=str),
        "input_hashes": json.dumps({name: f.sha256 for name, f in files.items() if f.sha256}),
        "reference_hashes": json.dumps(tables.hashes()),
        "skipped_files": json.dumps({name: f.error for name, f in files.items() if f.error}),
        "files_read": sum(bool(file.parts) for file in lab_files),
        "files_unchanged": sum(file.unchanged for file in lab_files),
        **{name: _count(run.scan(name)) for name in ("sites", "results", "set_aside")},
        "solved_samples": _count(solved),
    }
    run.write("runs", pl.concat([run.previous.read("runs"), pl.DataFrame([row], Runs.dtypes())]))


def carry_history(run: Run) -> None:
    for name in HISTORY_TABLES:
        run.write(name, MODELS[name].completed([]), part="none")  # so that each has a file
        run.carry(name, "[0-9]*")


def latest_changes(run: Run) -> dict[str, pl.DataFrame]:
    return {
        name: run.read(name).filter(run_id=run.run_id).drop("run_id").sort(pl.all())
        for name in HISTORY_TABLES
    }


def _count(rows: pl.LazyFrame) -> int:
    return int(rows.select(pl.len()).collect().item())
