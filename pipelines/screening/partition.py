"""Everything that is done for one partition of sites."""

import polars as pl

from tankscreen.pipelines.leaching.sites import leaching_levels
from tankscreen.pipelines.screening.composition import compositions
from tankscreen.pipelines.screening.decisions import decide
from tankscreen.pipelines.screening.limits import (
    rule_tables,
    settled_sites,
    with_limit_sets,
    with_sampled_depths,
)
from tankscreen.pipelines.screening.planning import KINDS_OF_A_SITE, Partition
from tankscreen.pipelines.screening.repeats import one_result_each
from tankscreen.pipelines.screening.residual_limits import residual_limits
from tankscreen.pipelines.screening.samples import solve_samples
from tankscreen.pipelines.screening.shared_tables import basis_of, generic_limits
from tankscreen.pipelines.screening.statistics import site_ucls
from tankscreen.pipelines.screening.zones import with_zones
from tankscreen.pipelines.store.record import Run
from tankscreen.schemas.database import SHARED_TABLES
from tankscreen.schemas.results import SetAside

SETS_PER_PARTITION = 2**32


def screen_partition(run: Run, partition: Partition) -> None:
    site = pl.col("site_id").fill_null("")
    inside = site.is_between(pl.lit(partition.first_site), pl.lit(partition.last_site))
    settings = run.read("settings").row(0, named=True)
    basis = basis_of(run)

    results, superseded = one_result_each(run.scan_sources("results").filter(inside).collect())
    set_aside = SetAside.completed(
        [run.scan_sources("set_aside").filter(inside).collect(), superseded]
    )
    stated = run.scan("stated_sites").filter(inside).collect()
    named = (results, set_aside.filter(pl.col("kind").is_in(KINDS_OF_A_SITE)), stated)
    site_ids = (
        pl.concat(each.select("site_id") for each in named).unique().drop_nulls().sort("site_id")
    )
    sites = settled_sites(
        with_sampled_depths(site_ids.join(stated, on="site_id", how="left"), results),
        settings["rules"],
        first_set=partition.number * SETS_PER_PARTITION,
    )
    results = with_zones(with_limit_sets(results, sites, basis), sites)
    tables = {
        "results": results,
        "set_aside": set_aside,
        "sites": sites,
        **rule_tables(sites, results, basis),
        **solve_samples(compositions(results), sites, basis),
        "residual_limits": residual_limits(sites, results),
        "site_ucls": site_ucls(results, settings["ucl_percent"]),
    }
    tables["leaching_levels"] = leaching_levels(
        sites.filter(rules="oregon"), tables["limits"], generic_limits(basis)
    )
    tables = {name: run.write(name, rows, partition.name) for name, rows in tables.items()}
    for name, rows in decide(tables | {name: run.read(name) for name in SHARED_TABLES}).items():
        run.write(name, rows, partition.name)
