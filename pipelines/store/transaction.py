"""Makes a run count whole or not at all.

A run only adds files. Replacing the manifest commits it, and whatever the manifest does not lead
to is swept away, whether this run failed or an earlier one was killed.
"""

import json
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from filelock import FileLock, Timeout

from tankscreen.pipelines.errors import InputError
from tankscreen.pipelines.store.layout import FORMAT_VERSION, Store
from tankscreen.pipelines.store.record import Run

LOCK_NAME = ".tankscreen.lock"


@contextmanager
def new_run(store: Store) -> Iterator[Run]:
    """Hold the store's lock, and give the run to write. Nothing stays unless it is committed."""
    if store.folder.is_file():
        raise InputError(f"{store.folder}: this is a file, and a store is a folder")
    existed = store.folder.exists()
    store.folder.mkdir(parents=True, exist_ok=True)
    lock = FileLock(store.folder / LOCK_NAME, blocking=False)
    try:
        lock.acquire()
    except Timeout as error:
        raise InputError(f"{store.folder}: another run is writing this store") from error
    try:
        _claim(store)
        _sweep(store)
        try:
            yield Run(store, store.current_run_id() + 1)
        finally:
            _sweep(store)
            if store.current_run_id() == 0:
                shutil.rmtree(store.parquet)
    finally:
        lock.release()
        if not store.manifest.exists():
            with suppress(OSError):
                (store.folder / LOCK_NAME).unlink(missing_ok=True)
                if not existed:
                    store.folder.rmdir()


def commit(run: Run, database: Path) -> None:
    """Make `run` the record, then swap in the database built from it."""
    store = run.store
    _write_manifest(store, run.run_id)
    try:
        # A log left by a user's client belongs to the old file, and would spoil the new one.
        store.database.with_suffix(".duckdb.wal").unlink(missing_ok=True)
        database.replace(store.database)
    except PermissionError as error:
        database.unlink()
        raise InputError(
            f"{store.database}: it is open in another program, and still shows the earlier run. "
            "The new results are stored; close it and run again"
        ) from error


def _claim(store: Store) -> None:
    if store.manifest.exists():
        return
    ours = {_draft(store)}
    occupied = store.parquet.exists() and {*store.parquet.iterdir()} - ours
    if occupied or store.database.exists():
        raise InputError(
            f"{store.folder}: it has a parquet folder or screening.duckdb but no "
            "parquet/store.json, so it is not a whole store; choose another --out"
        )
    store.parquet.mkdir(exist_ok=True)
    _write_manifest(store, 0)


def _draft(store: Store) -> Path:
    return store.manifest.with_suffix(".draft")


def _write_manifest(store: Store, run_id: int) -> None:
    _draft(store).write_text(json.dumps({"format_version": FORMAT_VERSION, "run_id": run_id}))
    _draft(store).replace(store.manifest)


def _sweep(store: Store) -> None:
    current = Run(store, store.current_run_id())
    held = current.read("source_files")["source_id"]
    keep = {current.folder, *(store.sources / source_id for source_id in held)}
    for folder in {*store.parquet.glob("run-" + "[0-9]" * 6), *store.sources.glob("*")} - keep:
        # Windows refuses while a reader has a file open; the next run tries again.
        shutil.rmtree(folder, ignore_errors=True)
