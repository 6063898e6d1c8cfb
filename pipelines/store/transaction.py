"""Makes a run count whole or not at all.

A run only adds files. Replacing the manifest commits it, and whatever the manifest does not lead
to is swept away, whether this run failed or an earlier one was killed.
"""

import getpass
import json
import os
import shutil
import socket
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import UTC, datetime
from pathlib import Path

from filelock import FileLock, Timeout

from tankscreen.pipelines.errors import InputError, StoreBusyError
from tankscreen.pipelines.store.layout import FORMAT_VERSION, Store
from tankscreen.pipelines.store.record import Run

LOCK_NAME, HOLDER_NAME = ".tankscreen.lock", ".tankscreen.holder"


@contextmanager
def new_run(store: Store) -> Iterator[Run]:
    """Hold the store's lock, and give the run to write. Nothing stays unless it is committed."""
    with _locked(store):
        _claim(store)
        _sweep(store)
        swap_in_database(store)
        try:
            yield Run(store, store.current_run_id() + 1)
        finally:
            _sweep(store)
            if store.current_run_id() == 0:
                shutil.rmtree(store.sources, ignore_errors=True)
                store.manifest.unlink()
                shutil.rmtree(store.parquet)


@contextmanager
def trial_run(store: Store) -> Iterator[Run]:
    """The next run as it would be, written outside the store."""
    with tempfile.TemporaryDirectory(prefix="tankscreen-", ignore_cleanup_errors=True) as folder:
        yield Run(store, store.current_run_id() + 1, Path(folder))


def commit(run: Run) -> list[str]:
    """Make `run` the record, then swap in the database built from it. Gives any warning."""
    # The manifest must not reach the disk before what it leads to.
    packs = run.read("source_files").join(run.previous.read("source_files"), on="pack", how="anti")
    for folder in (run.folder, *(run.store.sources / pack for pack in packs["pack"].unique())):
        for path in filter(Path.is_file, folder.rglob("*")):
            if path.suffix == ".draft":
                path.unlink()
            elif path.stat().st_nlink == 1:
                _flush(path)
    _write_manifest(run.store, run.run_id)
    return swap_in_database(run.store)


def swap_in_database(store: Store) -> list[str]:
    waiting = store.waiting_database(store.current_run_id())
    if waiting.exists():
        try:
            # A log left by a user's client belongs to the old file, and would spoil the new one.
            store.database.with_suffix(".duckdb.wal").unlink(missing_ok=True)
            waiting.replace(store.database)
        except PermissionError:  # Windows, while another program has it open
            return [
                f"{store.database} is open in another program, so it still shows an earlier run. "
                f"Until the next run, tankscreen's own commands read {waiting}"
            ]
    return []


@contextmanager
def _locked(store: Store) -> Iterator[None]:
    if store.folder.is_file():
        raise InputError(f"{store.folder}: this is a file, and a store is a folder")
    existed, holder = store.folder.exists(), store.folder / HOLDER_NAME
    store.folder.mkdir(parents=True, exist_ok=True)
    lock = FileLock(store.folder / LOCK_NAME, blocking=False)
    try:
        lock.acquire()
    except Timeout as error:
        who = "it has only just started"
        with suppress(OSError):
            who = holder.read_text(encoding="utf-8", errors="replace") or who
        raise StoreBusyError(
            f"{store.folder}: another run holds this store's lock: {who}"
        ) from error
    try:
        holder.write_text(_who_we_are(), encoding="utf-8")
        yield
    finally:
        with suppress(OSError):
            holder.unlink(missing_ok=True)
        lock.release()
        if not store.manifest.exists():
            with suppress(OSError):
                (store.folder / LOCK_NAME).unlink(missing_ok=True)
                if not existed:
                    store.folder.rmdir()


def _who_we_are() -> str:
    user = "an unknown user"
    with suppress(KeyError, OSError):  # a container's user may have no name
        user = getpass.getuser()
    since = f"{datetime.now(UTC):%Y-%m-%d %H:%M:%S} UTC"
    return f"process {os.getpid()} of {user} on {socket.gethostname()}, since {since}"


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
    _flush(_draft(store))
    _draft(store).replace(store.manifest)


def _flush(path: Path) -> None:
    with path.open("r+b") as file:
        os.fsync(file.fileno())


def _sweep(store: Store) -> None:
    current = Run(store, store.current_run_id())
    held = current.read("source_files")["pack"].unique()
    keep = {current.folder, *(store.sources / pack for pack in held)}
    ours = {*store.parquet.glob("run-" + "[0-9]" * 6), *store.sources.glob("[0-9a-f]" * 20)}
    for folder in ours - keep:
        # Windows refuses while a reader has a file open; the next run tries again.
        shutil.rmtree(folder, ignore_errors=True)
