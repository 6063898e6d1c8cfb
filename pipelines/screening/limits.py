"""Settles each site's parameters, and asks each rule set for its tables."""

import polars as pl

from tankscreen.pipelines.reference import oregon
from tankscreen.pipelines.reference.basis import STANDARD, Basis
from tankscreen.pipelines.rules import rule_set
from tankscreen.schemas.rules import RULE_TABLES
from tankscreen.schemas.sites import SiteParameters, StoredSites

FACTS_WITH_DEFAULTS = (
    *("program", "product", "land_use", "groundwater_used"),
    *("building_distance_ft", "excavation_depth_ft", "soil_type"),
)
BATCH_SETS = 2_000


def with_sampled_depths(sites: pl.DataFrame, results: pl.DataFrame) -> pl.DataFrame:
    """What the results show, so that a stated depth that they belie earns no credit."""
    is_tph = (
        pl.col("analyte").str.contains("^tph_|atic_c")
        & pl.col("detected")
        & (pl.col("medium") == "soil")
    )
    depths = (
        results.select("site_id", "medium", "depth_top_ft", "depth_bottom_ft", is_tph=is_tph)
        .drop_nulls("depth_top_ft")
        .group_by("site_id")
        .agg(
            shallowest_water_ft=pl.col("depth_top_ft").filter(medium="groundwater").min(),
            deepest_tph_ft=pl.coalesce("depth_bottom_ft", "depth_top_ft").filter("is_tph").max(),
        )
    )
    return sites.join(depths, on="site_id", how="left", maintain_order="left")


def settled_sites(
    stated: pl.DataFrame, rules: str, first_set: int = 0, basis: Basis = STANDARD
) -> pl.DataFrame:
    """`stated` has a row for each site. Limit sets are numbered on from `first_set`."""
    names = (*FACTS_WITH_DEFAULTS, *SiteParameters.dtypes())
    blank = (pl.when(pl.col(name).is_null()).then(pl.lit(name)) for name in names)
    stated = StoredSites.completed([stated]).with_columns(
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
            sites.with_columns(
                limit_set=first_set + kind, edition=pl.lit(basis.edition(chosen.EDITION))
            )
        )
        first_set += sites.height
    return StoredSites.completed(settled).sort("site_id")


def with_limit_sets(results: pl.DataFrame, sites: pl.DataFrame, basis: Basis) -> pl.DataFrame:
    """A result takes its site's limit set, or as a variant the negative of it."""
    sets = (
        results["site_id"]
        .replace_strict(sites["site_id"], sites["limit_set"], return_dtype=pl.Int64)
        .cast(pl.Int64)
        .alias("limit_set")
    )
    results = results.with_columns(sets.clone())
    for (name,), some in sites.group_by("rules"):
        chosen = rule_set(name)
        variant = chosen.variant(basis)
        if variant.meta.is_literal():
            continue
        facts = some.select("site_id", *chosen.limit_facts())
        rows = results.select("site_id", "sample_key", "analyte", "limit_set").with_row_index()
        varied = rows.join(facts, on="site_id").filter(variant)
        sets.scatter(varied["index"], -varied["limit_set"])
    return results.with_columns(sets)


def rule_tables(
    sites: pl.DataFrame, results: pl.DataFrame, basis: Basis
) -> dict[str, pl.DataFrame]:
    measured = results.select("limit_set", "medium", "analyte").unique()
    batch = (pl.col("limit_set").rank("dense") // BATCH_SETS).alias("batch")
    found = []
    for (name, _), some in sites.group_by("rules", batch):
        chosen = rule_set(name)
        usual = some.unique("limit_set").select("limit_set", *chosen.limit_facts(), variant=False)
        variants = usual.with_columns(-pl.col("limit_set"), variant=True)
        sets = pl.concat([usual, variants.join(measured, on="limit_set", how="semi")])
        tables = chosen.tables(some, sets, measured.join(sets, on="limit_set", how="semi"), basis)
        found += [(table, rows.with_columns(rules=pl.lit(name))) for table, rows in tables.items()]
    return {
        name: model.completed(rows for table, rows in found if table == name)
        for name, model in RULE_TABLES.items()
    }
