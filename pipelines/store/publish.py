"""Builds the DuckDB file from a run's Parquet, starting from the last one where it can."""

import filecmp
import hashlib
import json
import shutil
from functools import cache
from importlib.metadata import version
from pathlib import Path

import duckdb

from tankscreen import sql
from tankscreen.pipelines.store.connection import create_database
from tankscreen.pipelines.store.layout import Store
from tankscreen.pipelines.store.packing import add_parts, comments, create_table, remove_parts
from tankscreen.pipelines.store.record import Run
from tankscreen.pipelines.store.transaction import new_run, swap_in_database
from tankscreen.schemas.database import STORED_VIEWS, TABLES, VIEWS

DRAFT, STAMP = "screening.draft", "database.json"
_EMPTY_DATABASE = bytearray()


def start_database(run: Run) -> bool:
    """The last database if it can be brought up to date, and then True; or else an empty one."""
    path = run.folder / DRAFT
    for stale in (path, path.with_suffix(".draft.wal")):
        stale.unlink(missing_ok=True)
    if _copy_last_database(run, path):
        return True
    _write_empty_database(path)
    return False


def build_database(run: Run, updating: bool) -> None:
    """Fill what `start_database` began. It has its own copy of every table, and so works alone."""
    path = run.folder / DRAFT
    with create_database(path) as connection:
        connection.execute("BEGIN")
        for name in TABLES:
            _load(connection, run, name, updating)
        connection.execute("COMMIT")
        connection.execute("CHECKPOINT")  # closing would do it too, but hide a full disk
    (run.folder / STAMP).write_text(_stamp(path))
    path.replace(run.store.waiting_database(run.run_id))


def rebuild_database(store: Store) -> None:
    with new_run(store) as run:
        build_database(run.previous, start_database(run.previous))
        swap_in_database(store)


def _write_empty_database(path: Path) -> None:
    """Its views and comments take half a second, which a process need spend only once."""
    if _EMPTY_DATABASE:
        path.write_bytes(_EMPTY_DATABASE)
        return
    with create_database(path) as connection:
        connection.execute("BEGIN")
        for name in TABLES:
            create_table(connection, name)
        connection.execute(";\n".join([*_view_statements(), "COMMIT", "CHECKPOINT"]))
    _EMPTY_DATABASE[:] = path.read_bytes()


def _copy_last_database(run: Run, path: Path) -> bool:
    """Only if this version wrote it, and nobody has written to it since."""
    try:
        if (run.previous.folder / STAMP).read_text() == _stamp(run.store.database):
            shutil.copyfile(run.store.database, path)
            return True
    except OSError:
        path.unlink(missing_ok=True)
    return False


def _stamp(database: Path) -> str:
    found = database.stat()
    layout = [version("tankscreen"), *_view_statements(), *(m.meanings() for m in TABLES.values())]
    digest = hashlib.sha256(json.dumps(layout).encode()).hexdigest()
    return json.dumps({"bytes": found.st_size, "written_ns": found.st_mtime_ns, "layout": digest})


def _load(connection: duckdb.DuckDBPyConnection, run: Run, name: str, updating: bool) -> None:
    files, before = run.files(name), run.previous.files(name) if updating else []
    same = {
        old.name
        for old in before
        if (new := run.folder / name / old.name) in files
        and (old.samefile(new) or filecmp.cmp(old, new, shallow=False))
    }
    if same:
        remove_parts(connection, name, [old for old in before if old.name not in same])
    elif updating:
        create_table(connection, name)
    add_parts(connection, name, [file for file in files if file.name not in same])


@cache
def _view_statements() -> list[str]:
    # Older clients know `if` only while parsing, and so not in a stored view.
    statements = [
        'CREATE MACRO "if"(holds, yes, otherwise) AS CASE WHEN holds THEN yes ELSE otherwise END'
    ]
    for name, model in VIEWS.items():
        query = f"FROM stored.{name}" if name in STORED_VIEWS else sql.view(name)
        statements += [f"CREATE VIEW {name} AS\n{query}"]
        statements += comments("VIEW", name, str(model.__doc__), model.meanings())
    return statements
