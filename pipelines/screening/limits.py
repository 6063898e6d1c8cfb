"""Settles each site's parameters, and asks each rule set for its tables."""

import polars as pl

from tankscreen.pipelines.reference import oregon
from tankscreen.pipelines.reference.basis import Basis
from tankscreen.pipelines.rules import rule_set
from tankscreen.schemas.rules import RULE_TABLES
from tankscreen.schemas.sites import SiteParameters, StoredSites

FACTS_WITH_DEFAULTS = (
    "program",
    "product",
    "land_use",
    "groundwater_used",
    "building_distance_ft",
    "excavation_depth_ft",
)
BATCH_SETS = 2_000


def settled_sites(stated: pl.DataFrame, rules: str, first_set: int) -> pl.DataFrame:
    """`stated` has a row for each site. Limit sets are numbered on from `first_set`."""
    names = (*FACTS_WITH_DEFAULTS, *SiteParameters.dtypes())
    blank = (pl.when(pl.col(name).is_null()).then(pl.lit(name)) for name in names)
    stated = stated.with_columns(
        pl.col("rules").fill_null(rules),
        pl.col("program").fill_null("ust"),
        assumed=pl.concat_str(blank, separator=", ", ignore_nulls=True).replace("", None),
    )
    settled = []
    for (name,), sites in sorted(stated.partition_by("rules", as_dict=True).items()):
        chosen = rule_set(name)
        # The four-phase model is Oregon's, so its defaults fill whatever the rules leave open.
        sites = oregon.with_defaults(chosen.with_defaults(sites))
        kind = pl.struct(pl.col("rules"), *chosen.limit_facts()).rank("dense").cast(pl.Int64)
        settled.append(
            sites.with_columns(limit_set=first_set + kind, edition=pl.lit(chosen.EDITION))
        )
        first_set += sites.height
    return StoredSites.completed(settled).sort("site_id")


def rule_tables(
    sites: pl.DataFrame, results: pl.DataFrame, basis: Basis
) -> dict[str, pl.DataFrame]:
    measured = (
        results.select("site_id", "medium", "analyte")
        .unique()
        .join(sites.select("site_id", "limit_set"), on="site_id")
        .select("limit_set", "medium", "analyte")
        .unique()
    )
    batch = (pl.col("limit_set").rank("dense") // BATCH_SETS).alias("batch")
    found = []
    for (name, _), some in sites.group_by("rules", batch):
        chosen = rule_set(name)
        sets = some.unique("limit_set").select("limit_set", *chosen.limit_facts())
        tables = chosen.tables(some, sets, measured.join(sets, on="limit_set", how="semi"), basis)
        found += [(table, rows.with_columns(rules=pl.lit(name))) for table, rows in tables.items()]
    return {
        name: model.completed(rows for table, rows in found if table == name)
        for name, model in RULE_TABLES.items()
    }
