"""Splits the sites into partitions, and finds those that have to be screened again."""

import hashlib
import json
from importlib.metadata import version
from typing import NamedTuple

import polars as pl

from tankscreen.pipelines.reference import tables
from tankscreen.pipelines.store.record import BUCKETS, Run, bucket_of, in_buckets
from tankscreen.schemas.database import DECIDED, PARTITION_TABLES
from tankscreen.schemas.runs import Partitions

PARTITION_RESULTS = 700_000
SETTINGS = ("settings", "toxicity", "user_limits", "compositions", "reporting_limits")


class Partition(NamedTuple):
    """One of `count` equal runs of buckets."""

    number: int
    count: int  # type: ignore[assignment]

    @property
    def name(self) -> str:
        return f"{self.number:03}"

    @property
    def buckets(self) -> range:
        size = BUCKETS // self.count
        return range(self.number * size, (self.number + 1) * size)

    def holds(self, site_ids: pl.Series) -> pl.Series:
        return bucket_of(site_ids).is_between(self.buckets[0], self.buckets[-1])


def plan(run: Run, everything: bool) -> list[Partition]:
    """The partitions to screen. The others' tables are carried over from the run before."""
    files, stated = run.read("source_files"), run.read("stated_sites").sort("site_id")
    before = run.previous.read("partitions")
    # Never fewer than before, so that a store at the threshold is not split afresh on each run.
    count = max(before.height, 1)
    while count < BUCKETS and files["rows_read"].sum() > count * PARTITION_RESULTS:
        count *= 2

    method = _digest(
        version("tankscreen"), tables.hashes(), count, run.read("settings")["ucl_percent"][0]
    )
    settings = _digest(*(run.read(name).write_json() for name in SETTINGS))
    partitions, rows = [Partition(number, count) for number in range(count)], []
    stated_buckets = bucket_of(stated["site_id"])
    for each in partitions:
        sources = files.filter(in_buckets(each.buckets)).select("source_id", "source_file")
        sites = stated.filter(stated_buckets.is_in(each.buckets))
        of_results = _digest(method, each.name, sources.write_csv())
        rows.append((each.name, _digest(of_results, settings, sites.write_csv()), of_results))
    now = run.write("partitions", pl.DataFrame(rows, Partitions.dtypes(), orient="row"))

    stale = [
        each
        for each, digest in zip(partitions, now["digest"], strict=True)
        if everything or digest not in before["digest"]
    ]
    for each in {*partitions} - {*stale}:
        for table in (*PARTITION_TABLES, *DECIDED):
            run.carry(table, f"{each.name}.parquet")
    return stale


def has_same_results(run: Run, partition: Partition) -> bool:
    """Whether the run before read the same lab files for it, and in the same way."""
    digest = run.read("partitions")["results_digest"][partition.number]
    return digest in run.previous.read("partitions")["results_digest"]


def _digest(*facts: object) -> str:
    return hashlib.sha256(json.dumps(facts).encode()).hexdigest()
