"""Splits the sites into partitions."""

from typing import NamedTuple

import polars as pl

from tankscreen.pipelines.store.record import Run

PARTITION_RESULTS = 500_000
# A row of these kinds shows that its site exists. A footnote's first cell does not.
KINDS_OF_A_SITE = ["unreadable", "rejected", "qc"]


class Partition(NamedTuple):
    """The sites from `first_site` to `last_site`, in sorted order."""

    number: int
    first_site: str
    last_site: str

    @property
    def name(self) -> str:
        return f"{self.number:05}"


def plan(run: Run, partition_results: int = PARTITION_RESULTS) -> list[Partition]:
    rows = (run.scan_sources("results"), run.scan_sources("set_aside"), run.scan("stated_sites"))
    sites = pl.concat(each.select(pl.col("site_id").fill_null("")) for each in rows)
    counts = sites.group_by("site_id").len().sort("site_id").collect()
    results_before = pl.col("len").cast(pl.Int64).cum_sum() - pl.col("len")
    spans = counts.group_by(number=results_before // partition_results, maintain_order=True).agg(
        first=pl.col("site_id").first(), last=pl.col("site_id").last()
    )
    return [Partition(*span) for span in spans.rows()]
