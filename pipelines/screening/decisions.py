"""Works out the stored views for one partition, by the same SQL that the database holds."""

import re
from collections.abc import Mapping
from functools import cache

import polars as pl

from tankscreen import sql
from tankscreen.pipelines.store.connection import scratch_database
from tankscreen.schemas.database import DECIDED, VIEWS

WITHOUT_COPYING = pl.CompatLevel.newest()
USED_OFTEN = ("chemical_risk", "mixture_exceedances", "site_tph_rbcs")


def decide(tables: Mapping[str, pl.DataFrame]) -> dict[str, pl.DataFrame]:
    views = _needed_views()
    text = " ".join(map(sql.view, views))
    with scratch_database() as connection:
        connection.execute("CREATE SCHEMA stored")
        for name, rows in tables.items():
            if re.search(rf"\bstored\.{name}\b", text):
                connection.register(f"given_{name}", rows.to_arrow(compat_level=WITHOUT_COPYING))
                connection.execute(f"CREATE VIEW stored.{name} AS FROM given_{name}")
        for name in views:
            kind = "TABLE" if name in (*DECIDED, *USED_OFTEN) else "VIEW"
            connection.execute(f"CREATE {kind} {name} AS\n{sql.view(name)}")
        return {name: connection.sql(f"FROM {name} ORDER BY ALL").pl() for name in DECIDED}


@cache
def _needed_views() -> list[str]:
    """`DECIDED`, after each view that one of them reads."""
    needed = {*DECIDED}
    names = list(dict.fromkeys([*VIEWS, *DECIDED]))
    for name in reversed(names):
        if name in needed:
            needed |= {*re.findall(r"(?:FROM|JOIN)\s+(\w+)", sql.view(name))}
    return [name for name in names if name in needed]
