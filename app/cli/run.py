"""`tankscreen run` and `tankscreen demo`."""

from pathlib import Path
from typing import Annotated

import typer

from tankscreen.cli import reading
from tankscreen.cli.output import SKIPPED_A_FILE, complain
from tankscreen.cli.progress import showing_progress
from tankscreen.cli.rbc import Rules, RulesOption
from tankscreen.data import DEMO_FILE
from tankscreen.pipelines.flows.job import Job
from tankscreen.pipelines.flows.launch import launch
from tankscreen.pipelines.reading.options import ReadOptions

WARNINGS_SHOWN = 10

Out = Annotated[Path, typer.Option(metavar="DIR", help="The store's folder; made if it is new.")]
Direct = Annotated[bool, typer.Option("--direct", help="Skip Prefect, for a quick answer.")]
Sites = Annotated[
    Path | None, typer.Option(metavar="FILE", help="A table of site parameters, one row a site.")
]


def demo(out: Out = Path("tankscreen-demo"), sites: Sites = None, direct: Direct = False) -> None:
    """Screen the bundled soil results from Everett, Washington."""
    _run(Job([DEMO_FILE], out, sites, direct=direct))


def run(
    inputs: Annotated[list[Path], typer.Argument(help="Lab files, archives or folders.")],
    out: Out,
    sites: Sites = None,
    rules: RulesOption = Rules.OREGON,
    reporting_limits: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="The reporting limits that count as ordinary."),
    ] = None,
    direct: Direct = False,
    site_id: reading.SiteId = None,
    encoding: reading.Encoding = None,
    date_order: reading.Order = None,
    decimal: reading.Decimal = None,
    mapping: reading.Mapping = None,
    medium: reading.Medium = None,
    unit: reading.Unit = None,
) -> None:
    """Screen lab files, adding them to a store."""
    options = ReadOptions(site_id, encoding, date_order, decimal, mapping, medium, unit)
    _run(Job(inputs, out, sites, reporting_limits, options, direct))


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
