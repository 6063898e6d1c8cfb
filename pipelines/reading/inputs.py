"""Finds the lab files among the paths that a user gave."""

import os
from collections.abc import Collection, Iterator, Sequence
from pathlib import Path

from tankscreen.pipelines.errors import InputError

# Hidden files, Office's lock files and Windows' folder settings are nobody's data.
CLUTTER = (".", "~$", "Thumbs.db", "desktop.ini")


def find_lab_files(inputs: Sequence[Path], leave_out: Collection[Path]) -> list[Path]:
    """Each named file and every file under each named folder, once."""
    found: dict[Path, Path] = {}
    for path in inputs:
        if not path.exists():
            raise InputError(f"{path}: no such file or folder")
        files = files_under(path, leave_out) if path.is_dir() else [path]
        if not files:
            raise InputError(f"{path}: the folder holds no lab files")
        found.update((file.resolve(), file) for file in files)
    return [found[resolved] for resolved in sorted(found)]


def files_under(folder: Path, leave_out: Collection[Path]) -> list[Path]:
    return sorted(_walk(folder, {path.resolve() for path in leave_out}, set()))


def _walk(folder: Path, excluded: set[Path], seen: set[Path]) -> Iterator[Path]:
    seen.add(folder.resolve())  # a link may lead back up
    for path in folder.iterdir():
        resolved = Path(os.path.realpath(path))
        if path.name.startswith(CLUTTER) or resolved in excluded or resolved in seen:
            continue
        if path.is_dir():
            yield from _walk(path, excluded, seen)
        else:
            yield path
