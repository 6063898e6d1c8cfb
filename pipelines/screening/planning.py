"""Settles each site's parameters, and splits the sites into partitions."""

from typing import NamedTuple

import polars as pl

from tankscreen.pipelines.reference import oregon
from tankscreen.pipelines.reference.tables import table
from tankscreen.pipelines.store.record import Run
from tankscreen.schemas.mobility import InflectionRule, LiteratureRanges
from tankscreen.schemas.sites import SiteParameters

PARTITION_RESULTS = 1_000_000
MEMO = "everett-2020"


class Partition(NamedTuple):
    """The sites from `first_site` to `last_site`, in sorted order."""

    name: str
    first_site: str
    last_site: str


def plan(run: Run, partition_results: int = PARTITION_RESULTS) -> list[Partition]:
    """Write `sites`, the rows set aside in reading and the mobility settings."""
    counts = run.scan_sources("results").group_by("site_id").len().sort("site_id").collect()
    run.write("sites", _settled(counts.select("site_id"), run.read("stated_sites")))
    run.write("set_aside", run.scan_sources("set_aside").collect(), part="in-reading")
    run.write("literature_ranges", table(MEMO, "residual_ranges").cast(LiteratureRanges.dtypes()))
    run.write("inflection_rule", table(MEMO, "inflection_rule").cast(InflectionRule.dtypes()))

    results_before = pl.col("len").cast(pl.Int64).cum_sum() - pl.col("len")
    spans = counts.group_by(number=results_before // partition_results, maintain_order=True).agg(
        first=pl.col("site_id").first(), last=pl.col("site_id").last()
    )
    # With no results, an empty partition still writes each table.
    return [Partition(f"{n:05}", first, last) for n, first, last in spans.rows() or [(0, "", "")]]


def _settled(site_ids: pl.DataFrame, stated: pl.DataFrame) -> pl.DataFrame:
    parameters = list(SiteParameters.dtypes())
    blank = (pl.when(pl.col(name).is_null()).then(pl.lit(name)) for name in parameters)
    return (
        site_ids.join(stated, on="site_id", how="left", maintain_order="left")
        .with_columns(
            pl.col("rules").fill_null(oregon.RULES),
            assumed=pl.concat_str(blank, separator=", ", ignore_nulls=True).replace("", None),
        )
        .pipe(oregon.with_defaults)
        .with_columns(
            limit_set=pl.struct("rules", pl.col("product").fill_null(""), *parameters)
            .rank("dense")
            .cast(pl.Int64)
        )
    )
