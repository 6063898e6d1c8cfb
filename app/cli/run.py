"""`tankscreen run` and `tankscreen demo`."""

from pathlib import Path
from typing import Annotated

import typer

from tankscreen.cli.output import complain
from tankscreen.cli.progress import showing_progress
from tankscreen.cli.rbc import Rules, RulesOption
from tankscreen.data import DEMO_FILE
from tankscreen.pipelines.flows.job import Job
from tankscreen.pipelines.flows.launch import launch
from tankscreen.pipelines.reading.options import DateOrder, DecimalMark, ReadOptions

SKIPPED_A_FILE = 3
WARNINGS_SHOWN = 10

Out = Annotated[Path, typer.Option(metavar="DIR", help="The store's folder; made if it is new.")]
Direct = Annotated[bool, typer.Option("--direct", help="Skip Prefect, for a quick answer.")]
Sites = Annotated[
    Path | None, typer.Option(metavar="FILE", help="A CSV of site parameters, one row a site.")
]


def demo(out: Out = Path("tankscreen-demo"), sites: Sites = None, direct: Direct = False) -> None:
    """Screen the bundled soil results from Everett, Washington."""
    _run(Job([DEMO_FILE], out, sites, direct=direct))


def run(
    inputs: Annotated[list[Path], typer.Argument(help="Lab CSV files, or folders of them.")],
    out: Out,
    sites: Sites = None,
    rules: RulesOption = Rules.OREGON,
    site_id: Annotated[
        str | None,
        typer.Option(metavar="ID", help="For files that name no site; else the file's name."),
    ] = None,
    reporting_limits: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="The reporting limits that count as ordinary."),
    ] = None,
    encoding: Annotated[
        str | None, typer.Option(metavar="NAME", help="The files' encoding, such as cp850.")
    ] = None,
    date_order: Annotated[DateOrder | None, typer.Option(help="How to read 01/02/2024.")] = None,
    decimal: Annotated[DecimalMark | None, typer.Option(help="The files' decimal mark.")] = None,
    direct: Direct = False,
) -> None:
    """Screen lab files, adding them to a store."""
    reading = ReadOptions((site_id or "").strip() or None, encoding, date_order, decimal)
    _run(Job(inputs, out, sites, reporting_limits, reading, direct))


def _run(job: Job) -> None:
    with showing_progress() as progress:
        outcome = launch(job, progress)

    from tankscreen.cli.summary import print_summary

    for warning in outcome.warnings[:WARNINGS_SHOWN]:
        complain("warning", warning)
    if len(outcome.warnings) > WARNINGS_SHOWN:
        complain(
            "warning", f"and {len(outcome.warnings) - WARNINGS_SHOWN:,} more; see source_files"
        )
    for error in outcome.skipped:
        complain("skipped", error)
    print_summary(job.out, len(outcome.skipped))
    if outcome.skipped:
        raise typer.Exit(SKIPPED_A_FILE)
