"""Opens DuckDB with nothing that could reach the network."""

from pathlib import Path

import duckdb

from tankscreen.pipelines.errors import InputError
from tankscreen.pipelines.store.layout import Store

OFFLINE: dict[str, str | bool | int | float | list[str]] = {
    "autoinstall_known_extensions": False,
    "autoload_known_extensions": False,
}


def create_database(path: Path) -> duckdb.DuckDBPyConnection:
    """A new file that DuckDB 1.x clients can read too."""
    return _connect(path, read_only=False, storage_compatibility_version="v1.0.0")


def scratch_database() -> duckdb.DuckDBPyConnection:
    return _connect(":memory:", read_only=False)


def open_database(store: Store) -> duckdb.DuckDBPyConnection:
    """Read-only, and shut off from other files, which COPY could otherwise overwrite."""
    if not store.database.is_file():
        raise InputError(f"{store.database}: no such file; `tankscreen run` makes it")
    try:
        return _connect(store.database, read_only=True, enable_external_access=False)
    except duckdb.Error as error:
        raise InputError(f"{store.database}: {str(error).splitlines()[0]}") from error


def _connect(
    path: Path | str, read_only: bool, **settings: str | bool
) -> duckdb.DuckDBPyConnection:
    connection = duckdb.connect(path, read_only=read_only, config={**OFFLINE, **settings})
    connection.execute("SET enable_progress_bar = false")
    return connection
