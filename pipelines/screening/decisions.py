"""Works out the stored views for one partition, by the same SQL that the database holds."""

from collections.abc import Mapping

import polars as pl

from tankscreen import sql
from tankscreen.pipelines.store.connection import scratch_database
from tankscreen.schemas.database import STORED_VIEWS, VIEWS

USED_OFTEN = ("chemical_risk", "mixture_exceedances")


def decide(tables: Mapping[str, pl.DataFrame]) -> dict[str, pl.DataFrame]:
    views = list(VIEWS)[: list(VIEWS).index(STORED_VIEWS[-1]) + 1]
    with scratch_database() as connection:
        connection.execute("CREATE SCHEMA stored")
        for name, rows in tables.items():
            connection.register(f"given_{name}", rows.to_arrow())
            connection.execute(f"CREATE VIEW stored.{name} AS FROM given_{name}")
        for name in views:
            kind = "TABLE" if name in (*STORED_VIEWS, *USED_OFTEN) else "VIEW"
            connection.execute(f"CREATE {kind} {name} AS\n{sql.view(name)}")
        return {name: connection.sql(f"FROM {name} ORDER BY ALL").pl() for name in STORED_VIEWS}
