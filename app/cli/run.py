"""`tankscreen run` and `tankscreen demo`."""

from pathlib import Path
from typing import Annotated

import typer

from tankscreen.cli import options, reading
from tankscreen.cli.output import SKIPPED_A_FILE, complain
from tankscreen.cli.progress import showing_progress
from tankscreen.data import DEMO_FILE
from tankscreen.pipelines.flows.job import Job
from tankscreen.pipelines.flows.launch import launch
from tankscreen.pipelines.reading.options import ReadOptions
from tankscreen.pipelines.store.choices import Choices

WARNINGS_SHOWN = 10

Out = Annotated[Path, typer.Option(metavar="DIR", help="The store's folder; made if it is new.")]


def demo(
    out: Out = Path("tankscreen-demo"), sites: options.Sites = None, direct: options.Direct = False
) -> None:
    """Screen the bundled soil results from Everett, Washington."""
    _run(Job([DEMO_FILE], out, sites, direct=direct))


def run(
    inputs: Annotated[list[Path], typer.Argument(help="Lab files, archives or folders.")],
    out: Out,
    direct: options.Direct = False,
    sites: options.Sites = None,
    rules: options.Rules = None,
    reporting_limits: options.ReportingLimits = None,
    compositions: options.Compositions = None,
    exposure: options.ExposureOption = None,
    subchronic: options.Subchronic = None,
    ucl: options.Ucl = None,
    site_id: reading.SiteId = None,
    encoding: reading.Encoding = None,
    date_order: reading.Order = None,
    decimal: reading.Decimal = None,
    mapping: reading.Mapping = None,
    medium: reading.Medium = None,
    unit: reading.Unit = None,
) -> None:
    """Screen lab files, adding them to a store."""
    how = ReadOptions(site_id, encoding, date_order, decimal, mapping, medium, unit)
    choices = Choices(rules, exposure, subchronic, int(ucl) if ucl else None)
    _run(Job(inputs, out, sites, reporting_limits, how, direct, choices, compositions))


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
