"""Shows on standard error which stage a run has reached."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager

from tankscreen.pipelines.flows.job import Progress


@contextmanager
def showing_progress() -> Iterator[Progress]:
    """A live line on a terminal; in a log, one line for each stage."""
    from rich import progress as rich
    from rich.console import Console

    console = Console(stderr=True)
    if not console.is_interactive:
        yield _log_stages()
        return

    columns = (rich.SpinnerColumn("line"), rich.TextColumn("{task.description}"))
    with rich.Progress(*columns, rich.TimeElapsedColumn(), console=console, transient=True) as live:
        line = live.add_task("", total=None)

        def show(stage: str, done: int, parts: int) -> None:
            count = f" ({done:,} of {parts:,} done)" if parts > 1 else ""
            live.update(line, description=stage + count)

        yield show


def _log_stages() -> Progress:
    seen: set[str] = set()

    def log(stage: str, done: int, parts: int) -> None:
        if stage not in seen:
            seen.add(stage)
            print(f"{stage}...", file=sys.stderr, flush=True)

    return log
