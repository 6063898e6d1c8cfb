"""Asks a store's database for frames."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from difflib import get_close_matches
from typing import Any

import duckdb
import polars as pl

from tankscreen.pipelines.errors import InputError
from tankscreen.pipelines.store.connection import open_database
from tankscreen.pipelines.store.layout import Store
from tankscreen.schemas.database import VIEWS

BATCH_ROWS = 200_000


class Reader:
    """One connection, and so one run's tables however long it is used."""

    def __init__(self, connection: duckdb.DuckDBPyConnection) -> None:
        self._connection = connection

    def frame(self, sql: str, *parameters: Any) -> pl.DataFrame:
        answer = self._connection.sql(sql, params=parameters)
        return pl.DataFrame() if answer is None else pl.DataFrame(answer.pl())

    def batches(self, sql: str, *parameters: Any) -> Iterator[pl.DataFrame]:
        """At least one, so that an empty answer still has its columns."""
        with self._connection.cursor() as cursor:
            stream = cursor.sql(sql, params=parameters).to_arrow_reader(BATCH_ROWS)
            yield pl.DataFrame(stream.schema.empty_table())
            yield from map(pl.DataFrame, stream)

    def stored(self, table: str) -> pl.DataFrame:
        return self.frame(f"FROM stored.{table}")

    def of_sites(self, view: str, site_ids: Sequence[str]) -> pl.DataFrame:
        return self.frame(f"FROM {view} {where_sites(site_ids)}", *site_ids)

    def site(self, site_id: str) -> pl.DataFrame:
        """Its row of `sites`."""
        found = self.of_sites("sites", [site_id])
        if found.is_empty():
            known = self.frame("SELECT site_id FROM sites")["site_id"].to_list()
            raise InputError(f"there is no site {site_id!r}{did_you_mean(site_id, known)}")
        return found


@contextmanager
def reading(store: Store) -> Iterator[Reader]:
    with open_database(store) as connection:
        yield Reader(connection)


def where_sites(site_ids: Sequence[str]) -> str:
    """With a parameter for each. Given no site, it leaves every row."""
    return f"WHERE site_id IN ({', '.join('?' * len(site_ids))})" if site_ids else ""


def known_view(name: str) -> str:
    if name not in VIEWS:
        raise InputError(f"there is no view {name!r}{did_you_mean(name, list(VIEWS))}")
    return name


def did_you_mean(text: str, known: Sequence[str]) -> str:
    lowered = {name.lower(): name for name in known}
    close = get_close_matches(text.lower(), lowered, n=1)
    return f"; did you mean {lowered[close[0]]!r}?" if close else ""
