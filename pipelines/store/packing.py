"""How the database holds a table: in the schema `packed`, behind a view in `stored`.

Each row has the number of the Parquet file that it came from, so that a run can replace one file's
rows. Text is slow to load, so a large table's repeating columns are held once, in side tables.
"""

import re
from collections.abc import Mapping, Sequence
from pathlib import Path

import duckdb
import polars as pl
import pyarrow

from tankscreen.schemas.database import TABLES

Connection = duckdb.DuckDBPyConnection
# Each such table's side tables, and their columns.
SIDES = {
    "results": {
        "sample": (
            "site_id sample_id sample_date location_id depth_top_ft depth_bottom_ft medium zone "
            "depth_class limit_set source_file sample_key"
        ),
        "kind": (
            "analyte unit detected censored qualifier cas carbon_from carbon_to suggestion "
            "lab_method sample_type note over_range may_be_higher derived reported_analyte "
            "reported_unit source_column part_of recent"
        ),
    },
    "site_ucls": {
        "place": "site_id medium zone depth_class limit_set",
        "kind": "analyte unit method fit",
    },
    "limits": {
        "kind": (
            "medium analyte pathway receptor rules edition limit_basis limit_substance surrogate "
            "unit note deepest_class averaged sum_test"
        ),
    },
    "sample_tph_rbcs": {"kind": "pathway receptor unit note edition"},
}
SQL_TYPES: dict[object, str] = {
    pl.String: "VARCHAR",
    pl.Int64: "BIGINT",
    pl.Float64: "DOUBLE",
    pl.Boolean: "BOOLEAN",
    pl.Date: "DATE",
    pl.Datetime: "TIMESTAMP",
}
IDS_PER_PART = 2**24
BATCH_ROWS = 500_000
ROW_GROUP = 122_880


def create_table(connection: Connection, name: str) -> None:
    """Or empty it."""
    model, sides = TABLES[name], SIDES.get(name, {})
    meanings = {
        **model.meanings(),
        **{f"{side}_number": f"Joins {name} to {name}_{side}." for side in sides},
        "part": "The number of the Parquet file that the row came from.",
    }
    types = {
        **model.dtypes(),
        **{column: pl.Int64() for column in meanings.keys() - model.dtypes()},
    }
    statements = ["CREATE SCHEMA IF NOT EXISTS packed", "CREATE SCHEMA IF NOT EXISTS stored"]
    for table, columns in _columns(name).items():
        typed = ", ".join(
            f'"{column}" {SQL_TYPES[types[column].base_type()]}' for column in columns
        )
        statements += [f"CREATE OR REPLACE TABLE packed.{table} ({typed})"]
        own = {column: meanings[column] for column in columns}
        statements += comments("TABLE", f"packed.{table}", f"Holds stored.{name}.", own)
    listed = ", ".join(f'"{column}"' for column in model.dtypes())
    joins = "".join(f" JOIN packed.{name}_{side} USING ({side}_number)" for side in sides)
    statements += [
        f"CREATE OR REPLACE VIEW stored.{name} AS SELECT {listed} FROM packed.{name}{joins}"
    ]
    statements += comments("VIEW", f"stored.{name}", str(model.__doc__), model.meanings())
    connection.execute(";".join(statements))


def comments(kind: str, name: str, meaning: str, columns: Mapping[str, str]) -> list[str]:
    texts = {f"{kind} {name}": meaning} | {f'COLUMN {name}."{c}"': t for c, t in columns.items()}
    return [f"COMMENT ON {what} IS $text${text}$text$" for what, text in texts.items()]


def _columns(name: str) -> dict[str, list[str]]:
    sides = {side: names.split() for side, names in SIDES.get(name, {}).items()}
    own = [c for c in TABLES[name].dtypes() if not any(c in names for names in sides.values())]
    return {
        name: [*own, *(f"{side}_number" for side in sides), "part"],
        **{f"{name}_{side}": [*names, f"{side}_number", "part"] for side, names in sides.items()},
    }


def add_parts(connection: Connection, name: str, files: Sequence[Path]) -> None:
    waiting: list[dict[str, pl.DataFrame]] = []
    for file in files:
        rows = pl.read_parquet(file, glob=False, hive_partitioning=False)
        waiting.append(_split(name, rows, _part(file)))
        if file == files[-1] or sum(each[name].height for each in waiting) >= BATCH_ROWS:
            for table in waiting[0]:
                if (rows := pl.concat(each[table] for each in waiting)).height:
                    _insert(connection, table, rows)
            waiting.clear()


def remove_parts(connection: Connection, name: str, files: Sequence[Path]) -> None:
    parts = ", ".join(str(_part(file)) for file in files)
    for table in (name, *(f"{name}_{side}" for side in SIDES.get(name, ()))) if files else ():
        connection.execute(f"DELETE FROM packed.{table} WHERE part IN ({parts})")


def _part(file: Path) -> int:
    """A file is named for its partition, after its run if it is history; or is the only one."""
    return int(re.sub(r"\D", "", file.stem) or -1)


def _split(name: str, rows: pl.DataFrame, part: int) -> dict[str, pl.DataFrame]:
    tables = {}
    for side, names in SIDES.get(name, {}).items():
        repeating = rows.select(names.split())
        filled = (column for column in repeating if column.null_count() < rows.height)
        hashes = pl.DataFrame([*filled] or repeating).hash_rows()
        first = hashes.is_first_distinct()
        distinct, key = hashes.filter(first), f"{side}_number"
        numbers = pl.int_range(len(distinct), eager=True).alias(key) + part * IDS_PER_PART
        tables[f"{name}_{side}"] = repeating.filter(first).with_columns(numbers)
        own = hashes.replace_strict(distinct, numbers, return_dtype=pl.Int64)
        rows = rows.drop(repeating.columns).with_columns(own.cast(pl.Int64).alias(key))
    tables[name] = rows
    return {table: rows.with_columns(part=pl.lit(part, pl.Int64)) for table, rows in tables.items()}


def _insert(connection: Connection, name: str, rows: pl.DataFrame) -> None:
    # DuckDB loads one batch on each core, and a batch should fill a row group.
    table = rows.rechunk().to_arrow(compat_level=pl.CompatLevel.newest())
    connection.register(
        "given", pyarrow.Table.from_batches(table.to_batches(ROW_GROUP), table.schema)
    )
    connection.execute(f"INSERT INTO packed.{name} BY NAME FROM given")
    connection.unregister("given")
    if rows.height > ROW_GROUP:  # a transaction keeps hold of all that it has read
        connection.execute("COMMIT; BEGIN")
