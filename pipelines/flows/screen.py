"""The main job's steps, in order. Prefect and `--direct` differ only in how a step is called."""

from collections.abc import Callable
from dataclasses import asdict
from datetime import UTC, datetime
from pathlib import Path
from typing import Any, TypeVar

from tankscreen.pipelines.flows.job import Job, Outcome, Progress
from tankscreen.pipelines.reading.formats import known_formats
from tankscreen.pipelines.screening.partition import screen_partition
from tankscreen.pipelines.screening.planning import plan
from tankscreen.pipelines.screening.shared_tables import write_shared_tables
from tankscreen.pipelines.store import intake
from tankscreen.pipelines.store.audit import record_run
from tankscreen.pipelines.store.layout import Store
from tankscreen.pipelines.store.notices import notices
from tankscreen.pipelines.store.publish import build_database
from tankscreen.pipelines.store.transaction import commit, new_run

Result = TypeVar("Result")
Wrap = Callable[[Callable[..., Any]], Callable[..., Any]]


def screen(
    job: Job, lab_files: list[Path], progress: Progress, wrap: Wrap = lambda step: step
) -> Outcome:
    def each(label: str, step: Callable[..., Result], *calls: tuple[Any, ...]) -> list[Result]:
        wrapped = wrap(step)
        results: list[Result] = []
        for arguments in calls:
            progress(label, len(results), len(calls))
            results.append(wrapped(*arguments))
        return results

    def once(label: str, step: Callable[..., Result], *arguments: Any) -> Result:
        return each(label, step, arguments)[0]

    known_formats(job.reading.mapping)  # a bad mapping is one error, not one for each file
    started_at = datetime.now(UTC).replace(tzinfo=None)
    with new_run(Store(job.out.resolve())) as run:
        settings = once(
            "Reading files", intake.take_compositions, run, job.compositions, job.reading
        )
        settings += once("Reading files", intake.take_sites, run, job.sites, job.reading)
        settings += once(
            "Reading files", intake.take_reporting_limits, run, job.reporting_limits, job.reading
        )
        once("Reading files", intake.take_settings, run, job.choices)
        held = dict(run.previous.read("source_files").select("path", "source_id").rows())
        reads = ((run, path, job.reading, held.get(str(path.resolve()))) for path in lab_files)
        taken = each("Reading files", intake.take_lab_file, *reads)
        errors = once("Reading files", intake.list_sources, run, taken)

        once("Screening sites", write_shared_tables, run)
        partitions = once("Screening sites", plan, run)
        each("Screening sites", screen_partition, *((run, part) for part in partitions))
        once("Publishing", record_run, run, started_at, asdict(job), taken, settings)
        commit(run, once("Publishing", build_database, run))

        return Outcome(notices(run, taken, settings, job.sites), errors)
