"""`tankscreen report` and `tankscreen export`."""

from pathlib import Path
from typing import Annotated

import typer

from tankscreen.api import SITE_PAGES
from tankscreen.cli.options import StoreOption
from tankscreen.cli.output import complain
from tankscreen.cli.progress import showing_progress
from tankscreen.pipelines.store.layout import Store

OnlySites = Annotated[
    list[str] | None, typer.Option("--site", metavar="ID", help="Only this site; may repeat.")
]


def report(
    out: StoreOption,
    sites: OnlySites = None,
    pages: Annotated[
        int, typer.Option(min=0, help="How many of the sites that need attention get a page.")
    ] = SITE_PAGES,
    workbook: Annotated[bool, typer.Option(help="Write the screening table too.")] = True,
) -> None:
    """Write the statewide report and workbook, or one site's, into DIR/report."""
    from tankscreen.pipelines.reports.report import write_report

    with showing_progress() as progress:
        written = write_report(Store(out), sites or [], pages, workbook, progress)
    print(*written, sep="\n")


def export(
    view: Annotated[str, typer.Argument(help="A view, such as exceedances.")],
    file: Annotated[Path, typer.Argument(help="Ends in .csv, .parquet, .xlsx or .geojson.")],
    out: StoreOption,
    sites: OnlySites = None,
    verbatim: Annotated[
        bool, typer.Option("--verbatim", help="CSV for programs, with no guard against formulas.")
    ] = False,
) -> None:
    """Write a view to a file."""
    from tankscreen.pipelines.reports import export

    for warning in export.export(Store(out), view, file, sites or [], verbatim):
        complain("warning", warning)
    print(file)
