"""Tells a file that is complete from one that is still being copied."""

import time
from collections.abc import Sequence
from pathlib import Path

UNFINISHED = (".part", ".partial", ".filepart", ".crdownload", ".tmp")


def settled(paths: Sequence[Path], seconds: float) -> tuple[list[Path], list[Path]]:
    """Those that stay as they are for this long, and the rest. It waits only if one is that new."""
    paths = [path for path in paths if path.suffix.lower() not in UNFINISHED]
    before = {path: _state(path) for path in paths}
    if any(state and time.time() - max(state[1:]) < seconds for state in before.values()):
        time.sleep(seconds)
    still = {path for path in paths if before[path] is not None and _state(path) == before[path]}
    return [path for path in paths if path in still], [path for path in paths if path not in still]


def _state(path: Path) -> tuple[float, ...] | None:
    try:
        with path.open("rb"):  # Windows refuses while it is copying
            found = path.stat()
    except OSError:
        return None
    return found.st_size, found.st_mtime, found.st_ctime  # a copy may keep the original's mtime
