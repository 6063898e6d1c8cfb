"""Shows on standard error which stage a run has reached."""

import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager

from tankscreen.pipelines.flows.job import STARTING, Progress

LOG_EVERY_SECONDS = 30


@contextmanager
def showing_progress() -> Iterator[Progress]:
    """A live line on a terminal; in a log, a line for each stage as it ends."""
    from rich import progress as rich
    from rich.console import Console

    console = Console(stderr=True)
    if not console.is_interactive:
        log = _StageLog()
        yield log.show
        log.end_stage()
        return

    columns = (rich.SpinnerColumn("line"), rich.TextColumn("{task.description}"))
    with rich.Progress(*columns, rich.TimeElapsedColumn(), console=console, transient=True) as live:
        line = live.add_task("", total=None)
        yield lambda stage, done, parts: live.update(line, description=_label(stage, done, parts))


class _StageLog:
    def __init__(self) -> None:
        self._stage = STARTING
        self._began = self._logged = time.monotonic()

    def show(self, stage: str, done: int, parts: int) -> None:
        if stage != self._stage:
            self.end_stage()
            self._stage = stage
            self._began = self._logged = time.monotonic()
        elif time.monotonic() - self._logged > LOG_EVERY_SECONDS:
            self._log(_label(stage, done, parts))

    def end_stage(self) -> None:
        if self._stage != STARTING:
            self._log(f"{self._stage}: done in {time.monotonic() - self._began:.1f} s")

    def _log(self, line: str) -> None:
        print(line, file=sys.stderr, flush=True)
        self._logged = time.monotonic()


def _label(stage: str, done: int, parts: int) -> str:
    return f"{stage} ({done:,} of {parts:,} done)" if parts > 1 else stage
