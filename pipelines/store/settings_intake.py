"""Takes in the files and options that set limits. Each stays in force until a run changes it."""

import hashlib
from collections.abc import Callable
from dataclasses import asdict
from functools import partial
from pathlib import Path

import polars as pl

from tankscreen.pipelines.errors import InputError
from tankscreen.pipelines.flows.job import NO_LIMITS, Job
from tankscreen.pipelines.reading.compositions import read_compositions
from tankscreen.pipelines.reading.decoding import read_bytes
from tankscreen.pipelines.reading.limit_files import read_limits
from tankscreen.pipelines.reading.options import ReadOptions
from tankscreen.pipelines.reading.reporting_limits import (
    ASSUMED,
    assumed_reporting_limits,
    read_reporting_limits,
)
from tankscreen.pipelines.reading.sites import read_sites
from tankscreen.pipelines.reading.toxicity_files import resolve
from tankscreen.pipelines.reference import toxicity
from tankscreen.pipelines.reference.basis import BASE_TOXICITY, Toxicity
from tankscreen.pipelines.store.choices import FIRST_CHOICES
from tankscreen.pipelines.store.intake import Taken
from tankscreen.pipelines.store.record import Run

Reader = Callable[[Path, bytes, ReadOptions], tuple[pl.DataFrame, list[str]]]
GIVEN = "given"  # a folder with a copy of each such file, so that any run can be repeated


def take_settings(run: Run, job: Job) -> list[Taken]:
    run.carry(GIVEN)
    taken: list[Taken] = []

    def read(table: str, path: Path | None, reader: Reader) -> tuple[pl.DataFrame, pl.DataFrame]:
        """The rows held, and the file's."""
        held = run.previous.read(table)
        if path is None:
            return held, held.clear()
        content = read_bytes(path)
        rows, notes = reader(path, content, job.reading)
        taken.append(_kept(run, path, content, notes))
        return held, rows

    held, given = read("compositions", job.compositions, read_compositions)
    products = run.write(
        "compositions", pl.concat([held.join(given, on="product", how="anti"), given])
    )

    # A file replaces its own earlier rows, and those of any site that it names.
    own_products = products["product"].unique().sort().to_list()
    held, given = read("stated_sites", job.sites, partial(read_sites, own_products=own_products))
    others = held.join(given, on="sites_file", how="anti").join(given, on="site_id", how="anti")
    sites = run.write("stated_sites", pl.concat([others, given]))

    held, given = read("reporting_limits", job.reporting_limits, read_reporting_limits)
    ordinary = given if given.height else held.filter(pl.col("source") != ASSUMED)
    run.write("reporting_limits", ordinary if ordinary.height else assumed_reporting_limits())

    held, given = read("user_limits", None if job.limits == NO_LIMITS else job.limits, read_limits)
    limits = run.write("user_limits", given if job.limits else held)

    before = run.previous.read("settings").to_dicts() or [
        {**asdict(FIRST_CHOICES), "toxicity": BASE_TOXICITY}
    ]
    chosen = before[0] | {
        name: value for name, value in asdict(job.choices).items() if value is not None
    }
    chosen["toxicity"] = _take_toxicity(run, job, chosen["toxicity"], taken)
    run.write(
        "settings",
        pl.DataFrame(
            [{**chosen, "limits": limits["file"].first()}], schema_overrides={"limits": pl.String}
        ),
    )
    if limits.is_empty() and "none" in (chosen["rules"], *sites["rules"]):
        raise InputError("the rules 'none' need --limits, or nothing would be screened")
    return taken


def _take_toxicity(run: Run, job: Job, held_name: str, taken: list[Taken]) -> str:
    held = toxicity.values_of(Toxicity(held_name, tuple(run.previous.read("toxicity").rows())))
    if not job.toxicity:
        run.write("toxicity", held)
        return held_name
    edition, files = resolve(job.toxicity, job.reading)
    values = run.write("toxicity", toxicity.values_of(edition))
    taken += [_kept(run, path, *found) for path, found in files.items()]
    taken.append(Taken(Path(edition.name), notes=toxicity.startling_moves(held, values)))
    return edition.name


def _kept(run: Run, path: Path, content: bytes, notes: list[str]) -> Taken:
    sha256 = hashlib.sha256(content).hexdigest()
    copy = run.folder / GIVEN / sha256
    if not copy.exists():
        copy.parent.mkdir(parents=True, exist_ok=True)
        copy.write_bytes(content)
    return Taken(path, sha256, notes)
