"""Builds the DuckDB file from a run's Parquet."""

import glob

import duckdb

from tankscreen import sql
from tankscreen.pipelines.store.connection import create_database
from tankscreen.pipelines.store.layout import Store
from tankscreen.pipelines.store.record import Run
from tankscreen.pipelines.store.transaction import new_run, swap_in_database
from tankscreen.schemas.base import Table
from tankscreen.schemas.database import STORED_VIEWS, TABLES, VIEWS


def build_database(run: Run) -> None:
    """A file with its own copy of every table, so that it works alone."""
    path = run.folder / "screening.draft"
    for stale in (path, run.folder / "screening.draft.wal"):
        stale.unlink(missing_ok=True)
    with create_database(path) as connection:
        connection.execute("BEGIN; CREATE SCHEMA stored")
        for name, model in TABLES.items():
            connection.execute(
                f"CREATE TABLE stored.{name} AS FROM read_parquet(?, hive_partitioning = false)",
                [[glob.escape(str(file)) for file in run.files(name)]],
            )
            _comment(connection, "TABLE", f"stored.{name}", model)
        for name, model in VIEWS.items():
            query = f"FROM stored.{name}" if name in STORED_VIEWS else sql.view(name)
            connection.execute(f"CREATE VIEW {name} AS\n{query}")
            _comment(connection, "VIEW", name, model)
        connection.execute("COMMIT")
        connection.execute("CHECKPOINT")  # closing would do it too, but hide a full disk
    path.replace(run.store.waiting_database(run.run_id))


def rebuild_database(store: Store) -> None:
    with new_run(store) as run:
        build_database(run.previous)
        swap_in_database(store)


def _comment(
    connection: duckdb.DuckDBPyConnection, kind: str, name: str, model: type[Table]
) -> None:
    comments = {f"{kind} {name}": str(model.__doc__)}
    comments |= {f'COLUMN {name}."{column}"': text for column, text in model.meanings().items()}
    statements = (f"COMMENT ON {target} IS $text${text}$text$" for target, text in comments.items())
    connection.execute(";".join(statements))
