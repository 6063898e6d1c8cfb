"""Prints tables and messages. Users' text is never read as markup or terminal codes."""

import csv
import json
import math
import re
import sys
from collections.abc import Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from enum import StrEnum
from typing import TYPE_CHECKING, Annotated, Any

import typer
from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

if TYPE_CHECKING:
    import polars as pl

Row = Sequence[Any]
TABLE_FIGURES = 6
TABLE_ROWS = 1_000
SKIPPED_A_FILE = 3  # an exit code


class Format(StrEnum):
    TABLE = "table"
    CSV = "csv"
    JSON = "json"


FormatOption = Annotated[
    Format, typer.Option("--format", help="A table rounds to six figures; csv and json do not.")
]


def complain(level: str, message: str) -> None:
    print(f"{level}: {printable(message)}", file=sys.stderr)


def printable(text: str) -> str:
    return re.sub(r"[\x00-\x1f\x7f-\x9f]", lambda match: repr(match[0])[1:-1], text)


def print_rows(columns: Sequence[str], rows: Iterable[Row], style: Format = Format.TABLE) -> None:
    if style is Format.CSV:
        writer = csv.writer(sys.stdout, lineterminator="\n")
        writer.writerow(columns)
        writer.writerows([_spelled(cell) for cell in row] for row in rows)
    elif style is Format.JSON:
        _print_json(columns, rows)
    else:
        _print_table(columns, list(rows))


def print_frame(frame: "pl.DataFrame", style: Format = Format.TABLE) -> None:
    shown = frame.head(TABLE_ROWS) if style is Format.TABLE else frame
    print_rows(frame.columns, shown.iter_rows(), style)
    if shown.height < frame.height:
        complain_of_cut_table()


def complain_of_cut_table() -> None:
    complain("warning", f"only {TABLE_ROWS:,} rows are shown; --format csv has all")


def print_record(record: Mapping[str, Any]) -> None:
    print_rows(["item", "value"], [(name, _for_people(cell)) for name, cell in record.items()])


def as_records(columns: Sequence[str], rows: Iterable[Row]) -> Iterator[dict[str, Any]]:
    # A join can give two columns one name, and an object would lose one of them.
    keys = [
        f"{name}_{earlier}" if (earlier := columns[:index].count(name)) else name
        for index, name in enumerate(columns)
    ]
    return (dict(zip(keys, map(_as_json, row), strict=True)) for row in rows)


def _print_json(columns: Sequence[str], rows: Iterable[Row]) -> None:
    print("[", end="")
    for number, record in enumerate(as_records(columns, rows)):
        print(",\n " if number else "", json.dumps(record, default=str), sep="", end="")
    print("]")


def _as_json(cell: Any) -> Any:
    if isinstance(cell, Decimal):
        return float(cell)
    return str(cell) if isinstance(cell, float) and not math.isfinite(cell) else cell


def _print_table(columns: Sequence[str], rows: list[Row]) -> None:
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for index, name in enumerate(columns):
        numeric = any(type(row[index]) in (int, float, Decimal) for row in rows)
        table.add_column(Text(printable(name)), justify="right" if numeric else "left")
    for row in rows:
        table.add_row(*(Text(printable(_for_people(cell))) for cell in row))
    # As wide as it needs: a cropped or folded number would be misread.
    Console(width=100_000).print(table)


def _for_people(cell: Any) -> str:
    if isinstance(cell, float) and 1e-4 <= abs(cell) < 1e12:
        return f"{float(f'{cell:.{TABLE_FIGURES}g}'):.15g}"
    if isinstance(cell, float):
        return f"{cell:.{TABLE_FIGURES}g}"
    return "" if cell is None else str(_spelled(cell))


def _spelled(cell: Any) -> Any:
    return str(cell).lower() if isinstance(cell, bool) else cell
