"""The commands that write a store: `demo`, `run`, `rescreen`, `withdraw` and `serve`."""

import sys
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Annotated, Literal

import typer

from tankscreen.cli import options, reading
from tankscreen.cli.output import SKIPPED_A_FILE, Format, FormatOption, complain, print_frame
from tankscreen.cli.progress import showing_progress
from tankscreen.data import COUNTY_FOLDER, DEMO_FILE
from tankscreen.pipelines.flows.job import Job, Outcome
from tankscreen.pipelines.flows.launch import launch
from tankscreen.pipelines.reading.options import ReadOptions
from tankscreen.pipelines.store.choices import Choices
from tankscreen.pipelines.store.layout import Store

WARNINGS_SHOWN = 10

Out = Annotated[Path, typer.Option(metavar="DIR", help="The store's folder; made if it is new.")]


def demo(
    example: Annotated[
        Literal["everett", "county"],
        typer.Option(help="Real soil results from Everett, Washington, or a made-up county."),
    ] = "everett",
    out: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="By default tankscreen-demo, or tankscreen-county."),
    ] = None,
    sites: options.Sites = None,
    direct: options.Direct = False,
) -> None:
    """Screen a bundled example."""
    if example == "everett":
        return _run(Job([DEMO_FILE], out or Path("tankscreen-demo"), sites, direct=direct))

    print("The county is made up: no site or result in it is real.", file=sys.stderr)
    years = sorted(COUNTY_FOLDER.glob("made-up-20*.csv"))
    sites = sites or COUNTY_FOLDER / "made-up-sites.csv"
    job = Job(years, out or Path("tankscreen-county"), sites, direct=direct)
    if not Store(job.out).is_made():  # a year alone first, so that there are changes to show
        launch(replace(job, inputs=years[:1], direct=True), lambda *_: None)
    return _run(job)


def run(
    inputs: Annotated[list[Path], typer.Argument(help="Lab files, archives or folders.")],
    out: Out,
    direct: options.Direct = False,
    cluster: options.Cluster = None,
    sites: options.Sites = None,
    rules: options.Rules = None,
    toxicity: options.Toxicity = None,
    limits: options.Limits = None,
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
    files = (sites, reporting_limits, compositions, limits)
    _run(Job(inputs, out, *files, toxicity or [], choices, how, direct=direct, cluster=cluster))


def rescreen(
    out: options.StoreOption,
    dry_run: Annotated[
        bool, typer.Option("--dry-run", help="Print what would change, and leave the store alone.")
    ] = False,
    style: FormatOption = Format.TABLE,
    direct: options.Direct = False,
    cluster: options.Cluster = None,
    sites: options.Sites = None,
    rules: options.Rules = None,
    toxicity: options.Toxicity = None,
    limits: options.Limits = None,
    reporting_limits: options.ReportingLimits = None,
    compositions: options.Compositions = None,
    exposure: options.ExposureOption = None,
    subchronic: options.Subchronic = None,
    ucl: options.Ucl = None,
    encoding: reading.Encoding = None,
    decimal: reading.Decimal = None,
) -> None:
    """Screen a store's results again, without the lab files."""
    how = ReadOptions(encoding=encoding, decimal=decimal)
    choices = Choices(rules, exposure, subchronic, int(ucl) if ucl else None)
    files = (sites, reporting_limits, compositions, limits)
    job = Job([], out, *files, toxicity or [], choices, how, direct=direct, cluster=cluster)
    if not dry_run:
        return _run(job)

    found = _launch(replace(job, direct=True, cluster=None, dry_run=True)).would_change
    statuses, changes = found["status_history"], found["change_history"]
    if style is Format.TABLE:
        print_frame(statuses.drop("reason"), style)
        print()
    print_frame(changes, style)
    counts = f"{statuses.height:,} site(s) and {changes.height:,} comparison(s)"
    return print(f"A dry run: {counts} would change. The store is as it was.", file=sys.stderr)


def withdraw(
    files: Annotated[
        list[str], typer.Argument(help="Each by its path, or its name in source_files.")
    ],
    out: options.StoreOption,
    direct: options.Direct = False,
) -> None:
    """Take lab files' rows out of a store."""
    _run(Job([], out, withdraw=files, direct=direct))


def serve(config: Annotated[Path, typer.Argument(help="A TOML file; see the manual.")]) -> None:
    """Screen an inbox on a schedule, and rescreen when a table of limits or toxicity changes."""
    from tankscreen.pipelines.flows import service

    with suppress(KeyboardInterrupt):
        service.serve(config, lambda line: print(line, file=sys.stderr, flush=True))


def _run(job: Job) -> None:
    outcome = _launch(job)

    from tankscreen.cli.summary import print_summary

    print_summary(job.out, len(outcome.skipped))
    if outcome.skipped:
        raise typer.Exit(SKIPPED_A_FILE)


def _launch(job: Job) -> Outcome:
    with showing_progress() as progress:
        outcome = launch(job, progress)
    for warning in outcome.warnings[:WARNINGS_SHOWN]:
        complain("warning", warning)
    if (more := len(outcome.warnings) - WARNINGS_SHOWN) > 0:
        complain("warning", f"and {more:,} more; see source_files")
    for error in outcome.skipped:
        complain("skipped", error)
    return outcome
