"""The two flows of `tankscreen serve`. Prefect runs each in a process of its own."""

import re
import sys
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from prefect import flow, task
from prefect.artifacts import create_markdown_artifact
from prefect.cache_policies import NO_CACHE
from prefect.client.schemas import State
from prefect.states import Completed

from tankscreen.pipelines.errors import StoreBusyError
from tankscreen.pipelines.flows.job import Job, Outcome
from tankscreen.pipelines.flows.prefect_flow import as_tasks, local_runner
from tankscreen.pipelines.flows.screen import screen
from tankscreen.pipelines.flows.service_config import ServiceConfig, read_config
from tankscreen.pipelines.flows.settling import settled
from tankscreen.pipelines.reading.inputs import files_under
from tankscreen.pipelines.store.layout import Store

ARTIFACT_LINES = 50


@flow(name="tankscreen-inbox", task_runner=local_runner())
def screen_inbox(config_file: str) -> State[Any]:
    """Screen the inbox's new and changed files."""
    config = read_config(Path(config_file))
    ours = [Path(config_file), config.out, config.prefect_home, *config.job([]).settings_files]
    ready, waiting = settled(files_under(config.inbox, ours), config.settle_seconds)
    return (
        _screen(config, ready, waiting)
        if ready
        else _finish("Unchanged", "The inbox has no file that is ready.", waiting)
    )


@flow(name="tankscreen-check", task_runner=local_runner())
def check_tables(config_file: str) -> State[Any]:
    """Screen the store again if a table that sets its limits has changed."""
    config = read_config(Path(config_file))
    if not Store(config.out).is_made():
        return _finish("Unchanged", "There is no store yet.", [])
    return _screen(config, [], [])


def _screen(config: ServiceConfig, lab_files: list[Path], waiting: list[Path]) -> State[Any]:
    job = config.job(lab_files)
    if unsettled := settled(
        [path for path in job.settings_files if path.is_file()], config.settle_seconds
    )[1]:
        return _finish("Waiting", "A table is still being written.", unsettled)
    attempt = task(
        name="screen",
        cache_policy=NO_CACHE,
        persist_result=False,
        retries=config.retries,
        retry_delay_seconds=config.retry_seconds,
        retry_condition_fn=_may_pass,
    )(_attempt)
    try:
        outcome = attempt(job)
    except Exception as error:
        _report("Failed", [str(error)])
        raise

    skipped = [f"Skipped {error}" for error in outcome.skipped]
    if not outcome.committed:
        return _finish(
            "Skips" if skipped else "Unchanged", "Nothing has changed.", waiting, *skipped
        )

    from tankscreen.pipelines.store.summary import in_words, summarise

    lines = in_words(summarise(Store(config.out)), len(skipped))
    return _finish(
        "Skips" if skipped else "Completed",
        lines[0],
        waiting,
        *lines[1:],
        *skipped,
        *outcome.warnings,
    )


def _attempt(job: Job) -> Outcome:
    return screen(job, job.inputs, lambda *_: None, as_tasks)


def _may_pass(_task: object, _run: object, state: State[Any]) -> bool:
    """A lock or a full disk may be gone in a minute. A bad file will not be."""
    return isinstance(state.data, StoreBusyError | OSError | MemoryError)


def _finish(name: str, first: str, waiting: list[Path], *more: str) -> State[Any]:
    _report(name, [first, *(f"Left for the next run: {path}" for path in waiting), *more])
    return Completed(name=name, message=first)


def _report(name: str, lines: list[str]) -> None:
    # A file or site may have markup in its name.
    plain = [
        re.sub(r"([^\w\s.,;:/'])", r"\\\1", " ".join(line.split()))
        for line in lines[:ARTIFACT_LINES]
    ]
    create_markdown_artifact(
        "\n".join([f"# {name}", "", *(f"- {line}" for line in plain)]), key="tankscreen-summary"
    )
    if name != "Unchanged":
        print(
            f"{datetime.now(UTC):%Y-%m-%d %H:%M:%S} UTC {name}:",
            *lines[:ARTIFACT_LINES],
            sep="\n  ",
            file=sys.stderr,
        )
