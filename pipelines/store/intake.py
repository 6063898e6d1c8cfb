"""Takes users' files into a run: new ones are read, changed ones replaced, the rest kept."""

import hashlib
import json
from collections import Counter
from collections.abc import Sequence
from dataclasses import asdict, dataclass, field
from functools import cache
from importlib.metadata import version
from pathlib import Path, PurePath

import polars as pl

from tankscreen.pipelines.errors import InputError
from tankscreen.pipelines.reading.decoding import read_bytes
from tankscreen.pipelines.reading.lab_results import read_lab_file
from tankscreen.pipelines.reading.options import ReadOptions
from tankscreen.pipelines.reading.reporting_limits import (
    ASSUMED,
    assumed_reporting_limits,
    read_reporting_limits,
)
from tankscreen.pipelines.reading.sites import read_sites
from tankscreen.pipelines.reference import tables
from tankscreen.pipelines.store.record import Run, source_part, write_parquet
from tankscreen.schemas.results import ReadFiles


@dataclass(frozen=True)
class Taken:
    """What became of one file."""

    path: Path
    sha256: str | None = None
    notes: list[str] = field(default_factory=list)
    error: str | None = None
    source_id: str | None = None
    rows_read: int | None = None  # None if it was not read this time

    @property
    def unchanged(self) -> bool:
        return self.error is None and self.rows_read is None


def take_lab_file(run: Run, path: Path, options: ReadOptions, held_id: str | None) -> Taken:
    """Read a file into the store, unless it reads as `held_id` already did."""
    try:
        content = read_bytes(path)
        sha256 = hashlib.sha256(content).hexdigest()
        source_id = _source_id(path, sha256, options)
        if source_id == held_id and source_part(run.store, source_id, "results").exists():
            return Taken(path, sha256, source_id=source_id)
        lab = read_lab_file(path, content, source_id, options)
    except InputError as error:
        return Taken(path, error=str(error))
    write_parquet(lab.results, source_part(run.store, source_id, "results"))
    write_parquet(lab.set_aside, source_part(run.store, source_id, "set_aside"))
    rows_read = lab.results.height + lab.set_aside.height
    return Taken(path, sha256, lab.notes, source_id=source_id, rows_read=rows_read)


def list_sources(run: Run, taken: Sequence[Taken]) -> None:
    """Write `source_files`: those held before, with the newly read laid over them."""
    read = pl.DataFrame(
        [
            {
                **asdict(file),
                "path": str(file.path.resolve()),
                "notes": "; ".join(file.notes) or None,
            }
            for file in taken
            if file.rows_read is not None
        ],
        schema=ReadFiles.dtypes(),
    )
    held = run.previous.read("source_files").select(read.columns)
    twins = held.filter(pl.col("sha256").is_in(read["sha256"].implode()))["path"]
    moved = [path for path in twins if not Path(path).exists()]
    kept = held.filter(~pl.col("path").is_in([*read["path"], *moved]))
    files = pl.concat([kept, read]).sort("path")
    run.write(
        "source_files", files.with_columns(source_file=pl.Series(_short_names(files["path"])))
    )


def take_sites(run: Run, path: Path | None, options: ReadOptions) -> list[Taken]:
    """Write `stated_sites`. A file replaces its own earlier rows, and those of sites it names."""
    sites, taken = run.previous.read("stated_sites"), []
    if path is not None:
        content = read_bytes(path)
        stated, notes = read_sites(path, content, options)
        others = sites.filter(pl.col("sites_file") != str(path.resolve()))
        sites = pl.concat([others.join(stated, on="site_id", how="anti"), stated])
        taken.append(Taken(path, hashlib.sha256(content).hexdigest(), notes))
    run.write("stated_sites", sites)
    return taken


def take_reporting_limits(run: Run, path: Path | None, options: ReadOptions) -> list[Taken]:
    """Write `reporting_limits`: this file's, or else the user's last, or else ours."""
    limits, taken = run.previous.read("reporting_limits").filter(pl.col("source") != ASSUMED), []
    if path is not None:
        content = read_bytes(path)
        limits, notes = read_reporting_limits(path, content, options)
        taken.append(Taken(path, hashlib.sha256(content).hexdigest(), notes))
    run.write("reporting_limits", limits if limits.height else assumed_reporting_limits())
    return taken


def _source_id(path: Path, sha256: str, options: ReadOptions) -> str:
    """Changes with anything that could change how the file reads."""
    facts = [str(path.resolve()), sha256, asdict(options), *_reader_revision()]
    return hashlib.sha256(json.dumps(facts).encode()).hexdigest()[:20]


@cache
def _reader_revision() -> tuple[list[str], str]:
    vocabulary = [digest for name, digest in tables.hashes().items() if name.startswith("lab/")]
    return vocabulary, version("tankscreen")


def _short_names(paths: pl.Series) -> list[str]:
    """The shortest ending of each path that no other path shares."""
    parts = [PurePath(path).parts for path in paths]
    endings = [["/".join(each[-n:]) for n in range(1, len(each) + 1)] for each in parts]
    uses = Counter(ending for each in endings for ending in each)
    return [next((ending for ending in each if uses[ending] == 1), each[-1]) for each in endings]
