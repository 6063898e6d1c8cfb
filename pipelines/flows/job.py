"""What a run is asked to do, and how it reports. Light to import."""

from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

from tankscreen.pipelines.reading.options import ReadOptions
from tankscreen.pipelines.store.choices import Choices

# Told what is under way, how many of its parts are done, and how many there are.
Progress = Callable[[str, int, int], None]
STARTING = "Starting"


@dataclass(frozen=True)
class Job:
    inputs: list[Path]
    out: Path
    sites: Path | None = None
    reporting_limits: Path | None = None
    reading: ReadOptions = field(default_factory=ReadOptions)
    direct: bool = False
    choices: Choices = field(default_factory=Choices)
    compositions: Path | None = None

    @property
    def settings_files(self) -> list[Path]:
        return [
            path
            for path in (self.sites, self.reporting_limits, self.compositions, self.reading.mapping)
            if path
        ]


@dataclass(frozen=True)
class Outcome:
    """What the database does not already say about a run."""

    warnings: list[str]
    skipped: list[str]  # an error for each file that could not be read
