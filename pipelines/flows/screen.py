"""The main job's steps, in order. Prefect and `--direct` differ only in how a step is called."""

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import asdict
from datetime import UTC, datetime
from itertools import chain
from pathlib import Path
from typing import Any, TypeVar

import duckdb
import polars as pl

from tankscreen.pipelines.errors import StoreBusyError
from tankscreen.pipelines.flows.job import Job, Outcome, Progress
from tankscreen.pipelines.reading.formats import known_formats
from tankscreen.pipelines.screening.partition import screen_partition
from tankscreen.pipelines.screening.planning import plan
from tankscreen.pipelines.screening.shared_tables import write_shared_tables
from tankscreen.pipelines.store import intake
from tankscreen.pipelines.store.audit import carry_history, latest_changes, record_run
from tankscreen.pipelines.store.layout import Store
from tankscreen.pipelines.store.notices import notices
from tankscreen.pipelines.store.publish import build_database, start_database
from tankscreen.pipelines.store.settings_intake import take_settings
from tankscreen.pipelines.store.transaction import commit, new_run, trial_run

# Each step uses every core, but not all the time. A second fills the gaps, and doubles the memory.
AT_ONCE = 2
DISK_SIGNS = ("os error", "Errno", "WinError", "IO Error", "Could not write")

Result = TypeVar("Result")
# Calls a step once for each tuple of arguments, and gives the results in that order.
Caller = Callable[[Callable[..., Any], Sequence[tuple[Any, ...]]], Iterator[Any]]


def in_threads(step: Callable[..., Any], calls: Sequence[tuple[Any, ...]]) -> Iterator[Any]:
    if len(calls) < 2:
        yield from (step(*arguments) for arguments in calls)
        return
    with ThreadPoolExecutor(AT_ONCE) as pool:
        yield from pool.map(lambda arguments: step(*arguments), calls)


def screen(
    job: Job, lab_files: list[Path], progress: Progress, call: Caller = in_threads
) -> Outcome:
    def each(label: str, step: Callable[..., Result], *calls: tuple[Any, ...]) -> list[Result]:
        results: list[Result] = []
        progress(label, 0, len(calls))
        for result in call(step, calls):
            results.append(result)
            progress(label, len(results), len(calls))
        return results

    def once(label: str, step: Callable[..., Result], *arguments: Any) -> Result:
        return each(label, step, arguments)[0]

    known_formats(job.reading.mapping)  # a bad mapping is one error, not one for each file
    started_at = datetime.now(UTC).replace(tzinfo=None)
    store = Store(job.out.resolve())
    with (
        _saying_so_if_the_disk_fails(store),
        (trial_run if job.dry_run else new_run)(store) as run,
        ThreadPoolExecutor(1) as meanwhile,
    ):
        settings = once("Reading files", take_settings, run, job)
        reads = ((run, batch, job.reading) for batch in intake.in_batches(run, lab_files))
        taken = [*chain(*each("Reading files", intake.take_lab_files, *reads))]
        errors = once("Reading files", intake.list_sources, run, taken, job.withdraw)

        again = not (lab_files or job.withdraw or job.only_if_changed)
        partitions = once("Screening sites", plan, run, again)
        if job.only_if_changed and not partitions and not any(file.parts for file in taken):
            return Outcome([], errors, committed=False)
        started = None if job.dry_run else meanwhile.submit(start_database, run)
        once("Screening sites", write_shared_tables, run)
        once("Screening sites", carry_history, run)
        each("Screening sites", screen_partition, *((run, part) for part in partitions))
        warnings = notices(run, taken, settings, job.sites)
        if started is None:
            return Outcome(warnings, errors, committed=False, would_change=latest_changes(run))

        once("Publishing", record_run, run, started_at, asdict(job), taken, settings)
        once("Publishing", build_database, run, started.result())
        return Outcome([*commit(run), *warnings], errors)


@contextmanager
def _saying_so_if_the_disk_fails(store: Store) -> Iterator[None]:
    try:
        yield
    except (OSError, duckdb.Error, pl.exceptions.PolarsError) as error:
        cause = str(error).strip().partition("\n")[0]
        if not isinstance(error, OSError) and not any(sign in cause for sign in DISK_SIGNS):
            raise
        raise StoreBusyError(
            f"{store.folder}: the run failed, and the store is as it was: {cause}"
        ) from error
