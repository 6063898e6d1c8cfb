"""Splits the sites into partitions, and finds those that have to be screened again."""

import hashlib
import json
from importlib.metadata import version
from typing import NamedTuple

import polars as pl

from tankscreen.pipelines.reference import tables
from tankscreen.pipelines.store.record import BUCKETS, Run, bucket_of, in_buckets
from tankscreen.schemas.database import DECIDED, PARTITION_TABLES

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
    before = dict(run.previous.read("partitions").rows())
    # Never fewer than before, so that a store at the threshold is not split afresh on each run.
    count = max(len(before), 1)
    while count < BUCKETS and files["rows_read"].sum() > count * PARTITION_RESULTS:
        count *= 2

    shared = [
        version("tankscreen"),
        tables.hashes(),
        count,
        *(run.read(name).write_json() for name in SETTINGS),
    ]
    shared_digest = hashlib.sha256(json.dumps(shared).encode()).hexdigest()
    partitions, digests = [Partition(number, count) for number in range(count)], {}
    stated_buckets = bucket_of(stated["site_id"])
    for each in partitions:
        sources = files.filter(in_buckets(each.buckets)).select("source_id", "source_file")
        sites = stated.filter(stated_buckets.is_in(each.buckets))
        facts = shared_digest + sources.write_csv() + sites.write_csv()
        digests[each.name] = hashlib.sha256(facts.encode()).hexdigest()
    run.write("partitions", pl.DataFrame({"name": digests.keys(), "digest": digests.values()}))

    stale = [
        each for each in partitions if everything or before.get(each.name) != digests[each.name]
    ]
    for each in {*partitions} - {*stale}:
        for table in (*PARTITION_TABLES, *DECIDED):
            run.carry(table, f"{each.name}.parquet")
    return stale
