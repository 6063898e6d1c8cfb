"""Opens DuckDB with nothing that could reach the network."""

from pathlib import Path

import duckdb

from tankscreen.pipelines.errors import InputError
from tankscreen.pipelines.store.layout import Store

OFFLINE: dict[str, str | bool | int | float | list[str]] = {
    "autoinstall_known_extensions": False,
    "autoload_known_extensions": False,
}
WRITING_MEMORY = "500MB"  # beyond which DuckDB uses the disk


def create_database(path: Path) -> duckdb.DuckDBPyConnection:
    """A new file that DuckDB 1.x clients can read too."""
    return _connect(
        path, read_only=False, storage_compatibility_version="v1.0.0", memory_limit=WRITING_MEMORY
    )


def scratch_database() -> duckdb.DuckDBPyConnection:
    return _connect(":memory:", read_only=False)


def open_database(store: Store) -> duckdb.DuckDBPyConnection:
    """Read-only, and shut off from other files, which COPY could otherwise overwrite."""
    path = store.database
    if store.is_made():
        if (waiting := store.waiting_database(store.current_run_id())).exists():
            path = waiting
        elif not path.exists():
            from tankscreen.pipelines.store.publish import rebuild_database  # it imports us

            rebuild_database(store)
    if not path.is_file():
        raise InputError(f"{path}: no such file; `tankscreen run` makes it")
    try:
        return _connect(path, read_only=True, enable_external_access=False)
    except duckdb.Error as error:
        hint = (
            "; delete it, and it is rebuilt" if store.is_made() and "lock" not in str(error) else ""
        )
        raise InputError(f"{path}: {str(error).splitlines()[0]}{hint}") from error


def _connect(
    path: Path | str, read_only: bool, **settings: str | bool
) -> duckdb.DuckDBPyConnection:
    connection = duckdb.connect(path, read_only=read_only, config={**OFFLINE, **settings})
    connection.execute("SET enable_progress_bar = false")
    return connection
