"""What a run is asked to do, and how it reports. Light to import."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING

from tankscreen.pipelines.reading.options import ReadOptions
from tankscreen.pipelines.store.choices import Choices

if TYPE_CHECKING:
    import polars as pl

# Told what is under way, how many of its parts are done, and how many there are.
Progress = Callable[[str, int, int], None]
STARTING = "Starting"
NO_LIMITS = Path("none")


@dataclass(frozen=True)
class Job:
    """With no `inputs`, it screens the stored results again."""

    inputs: list[Path]
    out: Path
    sites: Path | None = None
    reporting_limits: Path | None = None
    compositions: Path | None = None
    limits: Path | None = None
    toxicity: Sequence[str] = ()
    choices: Choices = field(default_factory=Choices)
    reading: ReadOptions = field(default_factory=ReadOptions)
    withdraw: Sequence[str] = ()
    direct: bool = False
    cluster: str | None = None  # a Dask scheduler's address
    dry_run: bool = False
    only_if_changed: bool = False

    @property
    def settings_files(self) -> list[Path]:
        named = (
            self.sites,
            self.reporting_limits,
            self.compositions,
            self.limits,
            self.reading.mapping,
        )
        return [*filter(None, named), *map(Path, self.toxicity)]


@dataclass(frozen=True)
class Outcome:
    """What the database does not already say about a run."""

    warnings: list[str]
    skipped: list[str]  # an error for each file that could not be read
    committed: bool = True
    would_change: "dict[str, pl.DataFrame]" = field(default_factory=dict)  # after a dry run
