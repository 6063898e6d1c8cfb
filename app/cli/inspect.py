"""`tankscreen inspect`."""

from dataclasses import astuple
from itertools import groupby
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from tankscreen.cli import reading
from tankscreen.cli.output import (
    SKIPPED_A_FILE,
    Format,
    FormatOption,
    complain,
    print_rows,
    printable,
)
from tankscreen.pipelines.errors import InputError
from tankscreen.pipelines.reading.inputs import find_lab_files
from tankscreen.pipelines.reading.options import ReadOptions

if TYPE_CHECKING:
    from tankscreen.pipelines.screening.inspection import Finding

LINES_SHOWN = 25


def inspect(
    inputs: Annotated[list[Path], typer.Argument(help="Lab files, archives or folders.")],
    style: FormatOption = Format.TABLE,
    site_id: reading.SiteId = None,
    encoding: reading.Encoding = None,
    date_order: reading.Order = None,
    decimal: reading.Decimal = None,
    mapping: reading.Mapping = None,
    medium: reading.Medium = None,
    unit: reading.Unit = None,
) -> None:
    """Show how lab files would be read. Nothing is stored."""
    paths = find_lab_files(inputs, [mapping] if mapping else [])

    from tankscreen.pipelines.screening.inspection import inspect_files

    options = ReadOptions(site_id, encoding, date_order, decimal, mapping, medium, unit)
    findings, errors = inspect_files(paths, options)
    if not findings:
        raise InputError(*errors)
    if style is Format.TABLE:
        _print_for_people(findings)
    else:
        print_rows(list(vars(findings[0])), map(astuple, findings), style)
    for error in errors:
        complain("skipped", error)
    if errors:
        raise typer.Exit(SKIPPED_A_FILE)


def _print_for_people(findings: "list[Finding]") -> None:
    for file, of_file in groupby(findings, lambda each: each.file):
        print(printable(file))
        for topic, group in groupby(of_file, lambda each: each.topic):
            lines = list(group)
            print(f"  {topic}")
            for each in lines[:LINES_SHOWN]:
                count = "" if each.rows is None else f"{each.rows:,}"
                reading_as = f" -> {each.read_as}" if each.read_as else ""
                print(f"  {count:>9}  {printable(each.item + reading_as)}")
            if len(lines) > LINES_SHOWN:
                print(f"  {'':>9}  and {len(lines) - LINES_SHOWN:,} more; --format csv has all")
        print()
