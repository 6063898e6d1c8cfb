"""Writes a file whole, so that a failure never leaves half a report."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from tankscreen.pipelines.errors import InputError


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{os.urandom(4).hex()}{path.suffix}")
    try:
        yield draft
        try:
            draft.replace(path)
        except PermissionError as error:
            raise InputError(f"{path}: it cannot be replaced; is it open somewhere?") from error
    finally:
        draft.unlink(missing_ok=True)
