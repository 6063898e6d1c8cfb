"""`tankscreen query`."""

from itertools import chain
from typing import Annotated

import typer

from tankscreen.cli.options import StoreOption
from tankscreen.cli.output import (
    TABLE_ROWS,
    Format,
    FormatOption,
    complain_of_cut_table,
    print_rows,
)
from tankscreen.pipelines.errors import InputError

BATCH_ROWS = 10_000


def query(
    sql: Annotated[str, typer.Argument(help="A DuckDB query. SHOW TABLES lists the views.")],
    out: StoreOption,
    style: FormatOption = Format.TABLE,
) -> None:
    """Run read-only SQL on a store."""
    import duckdb

    from tankscreen.pipelines.store.connection import open_database
    from tankscreen.pipelines.store.layout import Store

    if not sql.strip():
        raise typer.BadParameter("the query is empty")
    with open_database(Store(out)) as connection:
        try:
            connection.execute(sql)
            columns = [column[0] for column in connection.description or []]
            if style is Format.TABLE:
                print_rows(columns, connection.fetchmany(TABLE_ROWS))
                if connection.fetchone():
                    complain_of_cut_table()
            else:
                batches = iter(lambda: connection.fetchmany(BATCH_ROWS), [])
                print_rows(columns, chain.from_iterable(batches), style)
        except duckdb.Error as error:
            raise InputError(" ".join(str(error).split("\n\nLINE")[0].split())) from error
