"""Takes users' files into a run: new ones are read, changed ones replaced, the rest kept."""

import hashlib
import json
from collections import Counter
from collections.abc import Sequence
from dataclasses import asdict, dataclass, field, replace
from functools import cache
from importlib.metadata import version
from pathlib import Path, PurePath

import polars as pl

from tankscreen.pipelines.errors import InputError
from tankscreen.pipelines.reading.compositions import read_compositions
from tankscreen.pipelines.reading.decoding import read_bytes
from tankscreen.pipelines.reading.lab_files import Part, read_lab_file
from tankscreen.pipelines.reading.options import ReadOptions
from tankscreen.pipelines.reading.reporting_limits import (
    ASSUMED,
    assumed_reporting_limits,
    read_reporting_limits,
)
from tankscreen.pipelines.reading.sites import read_sites
from tankscreen.pipelines.reference import tables
from tankscreen.pipelines.store.choices import FIRST_CHOICES, Choices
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
    parts: list[Part] = field(default_factory=list)  # none if it was not read this time

    @property
    def unchanged(self) -> bool:
        return self.error is None and not self.parts


def take_lab_file(run: Run, path: Path, options: ReadOptions, held_id: str | None) -> Taken:
    """Read a file into the store, unless it reads as `held_id` already did."""

    def is_held(source_id: str) -> bool:
        return source_id == held_id and source_part(run.store, source_id, "results").exists()

    try:
        content = read_bytes(path)
        sha256 = hashlib.sha256(content).hexdigest()
        if is_held(_source_id(path, sha256, options)):
            return Taken(path, sha256, source_id=held_id)
        lab = read_lab_file(path, content, options)
        source_id = _source_id(path, sha256, options, lab.companions)
    except InputError as error:
        return Taken(path, error="; ".join(error.args))
    if is_held(source_id):
        return Taken(path, sha256, source_id=held_id)
    for name, rows in (("results", lab.results), ("set_aside", lab.set_aside)):
        write_parquet(
            rows.with_columns(source_id=pl.lit(source_id)), source_part(run.store, source_id, name)
        )
    return Taken(path, sha256, source_id=source_id, parts=lab.parts)


def list_sources(run: Run, taken: Sequence[Taken]) -> list[str]:
    """Write `source_files`: those held before, with the newly read laid over them.

    Gives an error for each file, member or sheet among `taken` that could not be read.
    """
    read = pl.DataFrame(
        [
            {
                **vars(part),
                "source_part": part.part,
                "source_id": file.source_id,
                "sha256": file.sha256,
                "path": str(file.path.resolve()),
                "notes": "; ".join(part.notes) or None,
            }
            for file in taken
            for part in file.parts
        ],
        schema=ReadFiles.dtypes(),
    )
    held = run.previous.read("source_files").select(read.columns)
    twins = held.filter(pl.col("sha256").is_in(read["sha256"].implode()))["path"]
    moved = [path for path in twins if not Path(path).exists()]
    kept = held.filter(~pl.col("path").is_in([*read["path"], *moved]))
    files = pl.concat([kept, read]).sort("path", "source_part")

    given = files.filter(pl.col("source_id").is_in([f.source_id for f in taken if f.source_id]))
    errors = [*(file.error for file in taken if file.error), *given["error"].drop_nulls()]
    if not given["rows_read"].sum():
        raise InputError(*errors or [f"{file.path}: it holds no results" for file in taken])
    paths = files["path"].unique()
    short = pl.col("path").replace_strict(paths, _short_names(paths))
    run.write("source_files", files.with_columns(source_file=short + pl.col("source_part")))
    return errors


def take_sites(run: Run, path: Path | None, options: ReadOptions) -> list[Taken]:
    """Write `stated_sites`. A file replaces its own earlier rows, and those of sites it names."""
    sites, taken = run.previous.read("stated_sites"), []
    if path is not None:
        content = read_bytes(path)
        stated, notes = read_sites(
            path, content, options, run.read("compositions")["product"].unique().sort().to_list()
        )
        others = sites.filter(pl.col("sites_file") != str(path.resolve()))
        sites = pl.concat([others.join(stated, on="site_id", how="anti"), stated])
        taken.append(Taken(path, hashlib.sha256(content).hexdigest(), notes))
    run.write("stated_sites", sites)
    return taken


def take_settings(run: Run, choices: Choices) -> None:
    """Write `settings`: each as chosen now, or else as it was."""
    before = run.previous.read("settings").to_dicts() or [asdict(FIRST_CHOICES)]
    chosen = {name: value for name, value in asdict(choices).items() if value is not None}
    run.write("settings", pl.DataFrame([before[0] | chosen]))


def take_compositions(run: Run, path: Path | None, options: ReadOptions) -> list[Taken]:
    """Write `compositions`. A file replaces the products that it names."""
    products, taken = run.previous.read("compositions"), []
    if path is not None:
        content = read_bytes(path)
        own, notes = read_compositions(path, content, options)
        products = pl.concat([products.join(own, on="product", how="anti"), own])
        taken.append(Taken(path, hashlib.sha256(content).hexdigest(), notes))
    run.write("compositions", products)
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


def _source_id(
    path: Path, sha256: str, options: ReadOptions, companions: Sequence[Path] = ()
) -> str:
    """Changes with anything that could change how the file reads."""
    others = [read_bytes(other) for other in (options.mapping, *companions) if other]
    facts = [
        str(path.resolve()),
        sha256,
        asdict(replace(options, mapping=None)),
        _reader_revision(),
    ]
    return hashlib.sha256(b"".join([json.dumps(facts).encode(), *others])).hexdigest()[:20]


@cache
def _reader_revision() -> tuple[list[str], str]:
    hashes = tables.hashes().items()
    vocabulary = [digest for name, digest in hashes if name.startswith(("lab/", "formats/"))]
    return vocabulary, version("tankscreen")


def _short_names(paths: pl.Series) -> list[str]:
    """The shortest ending of each path that no other path shares."""
    parts = [PurePath(path).parts for path in paths]
    endings = [["/".join(each[-n:]) for n in range(1, len(each) + 1)] for each in parts]
    uses = Counter(ending for each in endings for ending in each)
    return [next((ending for ending in each if uses[ending] == 1), each[-1]) for each in endings]
