"""Everything that is done for one partition of sites."""

import polars as pl

from tankscreen.pipelines.leaching.sites import leaching_levels
from tankscreen.pipelines.screening import changes
from tankscreen.pipelines.screening.composition import compositions
from tankscreen.pipelines.screening.decisions import decide
from tankscreen.pipelines.screening.limits import (
    rule_tables,
    settled_sites,
    with_limit_sets,
    with_sampled_depths,
)
from tankscreen.pipelines.screening.planning import Partition, has_same_results
from tankscreen.pipelines.screening.repeats import one_result_each
from tankscreen.pipelines.screening.residual_limits import residual_limits
from tankscreen.pipelines.screening.samples import solve_samples
from tankscreen.pipelines.screening.shared_tables import basis_of, generic_limits
from tankscreen.pipelines.screening.statistics import site_ucls
from tankscreen.pipelines.screening.user_limits import with_user_limits
from tankscreen.pipelines.screening.zones import with_zones
from tankscreen.pipelines.store.record import Run
from tankscreen.schemas.database import SHARED_TABLES
from tankscreen.schemas.results import SetAside

Tables = dict[str, pl.DataFrame]
OF_THE_LAB_FILES = ("results", "set_aside", "site_ucls")
SETS_PER_PARTITION = 2**32
# A row of these kinds shows that its site exists. A footnote's first cell does not.
KINDS_OF_A_SITE = ["unreadable", "rejected", "qc"]


def screen_partition(run: Run, partition: Partition) -> None:
    stated = _stated_sites(run, partition)
    reusable = OF_THE_LAB_FILES if has_same_results(run, partition) else ()
    held = {
        name: run.previous.scan(name, [partition.name]).collect().rechunk() for name in reusable
    }
    tables = _screen(run, partition, stated, held)
    for name, rows in tables.items():
        if rows is held.get(name):
            run.carry(name, f"{partition.name}.parquet")
        else:
            tables[name] = run.write(name, rows, partition.name)
    decided = decide(tables | {name: run.read(name) for name in SHARED_TABLES})
    tables |= {name: run.write(name, rows, partition.name) for name, rows in decided.items()}

    now = changes.Screening(
        stated_sites=stated,
        **{name: tables[name] for name in changes.Screening._fields if name in tables},
    )
    for name, rows in changes.compare(
        _before(run, partition), now, _moved(run), run.run_id
    ).items():
        if rows.height:
            run.write(name, rows, f"{run.run_id:06}-{partition.name}")


def _screen(run: Run, partition: Partition, stated: pl.DataFrame, held: Tables) -> Tables:
    """`held` has any of the last run's tables that may still serve."""
    settings, basis = run.read("settings").row(0, named=True), basis_of(run)
    if held:
        results, set_aside = held["results"], held["set_aside"]
    else:
        results, superseded = one_result_each(run.read_sources("results", partition.buckets))
        set_aside = SetAside.completed(
            [run.read_sources("set_aside", partition.buckets), superseded]
        )
    named = (results, set_aside.filter(pl.col("kind").is_in(KINDS_OF_A_SITE)), stated)
    site_ids = pl.concat(each.select("site_id") for each in named).unique().drop_nulls()
    sites = settled_sites(
        with_sampled_depths(site_ids.join(stated, on="site_id", how="left"), results),
        settings["rules"],
        first_set=partition.number * SETS_PER_PARTITION,
        basis=basis,
    )
    results = with_zones(with_limit_sets(results, sites, basis), sites)
    if held and results.equals(held["results"]):
        results, ucls = held["results"], held["site_ucls"]
    else:
        ucls = site_ucls(results, settings["ucl_percent"])
    by_rules = rule_tables(sites, results, basis)
    return {
        "results": results,
        "set_aside": set_aside,
        "sites": sites,
        **with_user_limits(by_rules, results, run.read("user_limits")),
        **solve_samples(compositions(results), sites, basis),
        "residual_limits": residual_limits(sites, results),
        "site_ucls": ucls,
        "leaching_levels": leaching_levels(
            sites.filter(rules="oregon"), by_rules["limits"], generic_limits(basis)
        ),
    }


def _stated_sites(run: Run, partition: Partition) -> pl.DataFrame:
    stated = run.read("stated_sites")
    return stated.filter(partition.holds(stated["site_id"]))


def _before(run: Run, partition: Partition) -> changes.Screening:
    """The run before may have had fewer partitions, so that one of its holds this one."""
    old = run.previous
    count = old.read("partitions").height
    part = [Partition(partition.number * count // partition.count, count).name]

    def own(rows: pl.LazyFrame) -> pl.DataFrame:
        frame = rows.collect()
        return (
            frame if count == partition.count else frame.filter(partition.holds(frame["site_id"]))
        )

    return changes.Screening(
        results=own(old.scan("results", part).select(changes.RESULT_COLUMNS)),
        limits=old.scan("limits", part).collect(),
        sites=own(old.scan("sites", part)),
        stated_sites=_stated_sites(old, partition),
        site_status=own(old.scan("site_status", part)),
    )


def _moved(run: Run) -> changes.Moved:
    def differs(table: str, *columns: str) -> bool:
        old, new = (each.read(table).select(columns or pl.all()) for each in (run.previous, run))
        return not old.equals(new)

    return changes.Moved(
        toxicity=differs("toxicity", "substance", "quantity", "value")
        or differs("settings", "subchronic"),
        rules=any(map(differs, ("user_limits", "compositions", "reporting_limits"))),
    )
