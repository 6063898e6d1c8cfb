"""The main job as a Prefect flow, with each step a task."""

from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import Any

from prefect import flow, get_client, task
from prefect.cache_policies import NO_CACHE
from prefect.context import SettingsContext, get_settings_context
from prefect.events.worker import EventsWorker
from prefect.futures import wait
from prefect.logging.handlers import APILogWorker
from prefect.settings import PREFECT_API_REQUEST_TIMEOUT, Settings, temporary_settings
from prefect.task_runners import TaskRunner, ThreadPoolTaskRunner

from tankscreen.pipelines.errors import InputError
from tankscreen.pipelines.flows.cluster import cluster_runner
from tankscreen.pipelines.flows.job import Job, Outcome, Progress
from tankscreen.pipelines.flows.screen import AT_ONCE, screen

STARTUP_SECONDS = 180


def screen_with_prefect(job: Job, lab_files: list[Path], progress: Progress) -> Outcome:
    shared = [next(filter(Path.exists, (job.out, *job.out.parents))), *job.inputs]
    runner = cluster_runner(job.cluster, shared) if job.cluster else local_runner()

    @flow(
        name="tankscreen-run", validate_parameters=False, persist_result=False, task_runner=runner
    )
    def run(job: Job) -> Outcome:
        return screen(job, lab_files, progress, as_tasks)

    # Prefect read its settings on import, and a notebook's next run has another server.
    with SettingsContext(profile=get_settings_context().profile, settings=Settings()):
        wait_for_server()
        try:
            return run(job)
        finally:
            # Task records travel in the background, and must arrive before the server stops.
            EventsWorker.drain_all()
            APILogWorker.drain_all()


def as_tasks(step: Callable[..., Any], calls: Sequence[tuple[Any, ...]]) -> Iterator[Any]:
    """A lone call runs here, and several on the flow's task runner."""
    # Steps pass files, so a cached return value would skip the writing.
    wrapped = task(cache_policy=NO_CACHE, persist_result=False)(step)
    if len(calls) == 1:
        yield wrapped(*calls[0])
        return
    futures = [wrapped.submit(*arguments) for arguments in calls]
    try:
        yield from (future.result() for future in futures)
    finally:
        wait(futures)  # none may still be writing when a failed run is swept away


def local_runner() -> TaskRunner[Any]:
    return ThreadPoolTaskRunner(max_workers=AT_ONCE)


def wait_for_server() -> None:
    with (
        temporary_settings({PREFECT_API_REQUEST_TIMEOUT: STARTUP_SECONDS}),
        get_client(sync_client=True) as client,
    ):
        if error := client.api_healthcheck():
            raise InputError(
                f"no Prefect server answers at {client.api_url} ({error}); "
                "--direct runs without one"
            ) from error
