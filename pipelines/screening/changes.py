"""What a run changed, for the sites of one partition."""

from typing import NamedTuple

import polars as pl

from tankscreen.pipelines.screening.repeats import SAMPLE
from tankscreen.pipelines.screening.user_limits import USER
from tankscreen.schemas.changes import ChangeHistory, StatusHistory
from tankscreen.schemas.sites import SiteColumns

RESULT = [*SAMPLE, "analyte"]
LIMIT = ["limit_set", "medium", "analyte"]
CELL = ["pathway", "receptor", "is_users"]
READING = ["value", "censored", "recent"]
RESULT_COLUMNS = [*RESULT, *READING, "unit", "depth_class", "limit_set"]
_KEY = pl.struct(RESULT).hash()
CAUSES = ("data", "toxicity", "site_parameters", "rules")


class Screening(NamedTuple):
    """One run's tables, for some sites."""

    results: pl.DataFrame
    limits: pl.DataFrame
    sites: pl.DataFrame
    stated_sites: pl.DataFrame
    site_status: pl.DataFrame


class Moved(NamedTuple):
    """What differs between the two runs, for all sites."""

    toxicity: bool
    rules: bool  # a user's limits, products or other options


def compare(old: Screening, new: Screening, moved: Moved, run_id: int) -> dict[str, pl.DataFrame]:
    """Rows of `change_history` and `status_history`."""
    if run_id == 1:  # every exceedance is new, and `exceedances` already lists them
        new = new._replace(results=new.results.clear(), limits=new.limits.clear())
    digests = pl.concat([_digests(old), _digests(new)])
    sites = _site_causes(old, new, digests.filter(digests.is_unique()), moved)
    changes = _changes(old, new, sites)

    counts = changes.group_by("site_id").agg(
        new_exceedances=(pl.col("change") == "new_exceedance").sum().cast(pl.Int64),
        cleared=(pl.col("change") == "cleared").sum().cast(pl.Int64),
        **{f"by_{cause}": pl.col("cause").str.contains(cause).any() for cause in CAUSES},
    )
    statuses = (
        old.site_status.select("site_id", old_status="status")
        .join(
            new.site_status.select("site_id", "reason", new_status="status"),
            on="site_id",
            how="full",
            coalesce=True,
        )
        .join(counts, on="site_id", how="left")
        .filter(
            pl.col("old_status").ne_missing(pl.col("new_status")) | pl.col("cleared").is_not_null()
        )
        .join(sites, on="site_id", how="left")
        .with_columns(
            pl.col("new_exceedances", "cleared").fill_null(0),
            pl.col("reason").fill_null("its results were withdrawn or replaced"),
            cause=_listed({cause: pl.coalesce(f"by_{cause}", cause) for cause in CAUSES}).fill_null(
                "data"
            ),
        )
    )
    tables = {
        "change_history": (ChangeHistory, changes),
        "status_history": (StatusHistory, statuses),
    }
    return {
        name: model.completed([rows.with_columns(run_id=pl.lit(run_id, pl.Int64))]).sort(pl.all())
        for name, (model, rows) in tables.items()
    }


def _digests(run: Screening) -> pl.DataFrame:
    rows = run.results.select("site_id", digest=pl.struct(*RESULT, *READING).hash())
    return rows.group_by("site_id").sum()


def _above_a_limit(run: Screening) -> pl.DataFrame:
    """Only these results can have changed their outcome, and they are few."""
    lowest = run.limits.group_by(LIMIT).agg(pl.col("limit_value").min())
    measured = run.results.select(*LIMIT, "value", key=_KEY).filter(~run.results["censored"])
    return measured.join(lowest, on=LIMIT).filter(pl.col("value") > pl.col("limit_value"))


def _site_causes(old: Screening, new: Screening, data: pl.DataFrame, moved: Moved) -> pl.DataFrame:
    """For each site, which of `CAUSES` may have acted."""

    def facts(run: Screening) -> pl.DataFrame:
        stated = run.stated_sites.select(
            "site_id",
            stated=pl.struct(name for name in SiteColumns.dtypes() if name != "rules").hash(),
        )
        return run.sites.select("site_id", rule_set="rules").join(stated, on="site_id", how="left")

    def differs(name: str) -> pl.Expr:
        return pl.col(name).ne_missing(pl.col(f"{name}_new"))

    in_both = pl.col("rule_set").is_not_null() & pl.col("rule_set_new").is_not_null()
    return (
        facts(old)
        .join(facts(new), on="site_id", how="full", coalesce=True, suffix="_new")
        .select(
            "site_id",
            data=pl.col("site_id").is_in(data["site_id"].implode()),
            toxicity=in_both & moved.toxicity & (pl.col("rule_set_new") == "oregon"),
            site_parameters=in_both & differs("stated"),
            rules=in_both & (differs("rule_set") | moved.rules),
            other_rule_set=in_both & differs("rule_set"),
        )
    )


def _changes(old: Screening, new: Screening, sites: pl.DataFrame) -> pl.DataFrame:
    keys = pl.concat([_above_a_limit(old)["key"], _above_a_limit(new)["key"]])
    results = [run.results.filter(_KEY.is_in(keys.implode())) for run in (old, new)]
    before, after = (
        _comparisons(rows, run.limits) for rows, run in zip(results, (old, new), strict=True)
    )
    readings = (
        results[0]
        .select(*RESULT, *READING)
        .join(
            results[1].select(*RESULT, *READING),
            on=RESULT,
            how="full",
            coalesce=True,
            nulls_equal=True,
            suffix="_new",
        )
        .select(
            *RESULT,
            old_value="value",
            new_value="value_new",
            new_result=pl.any_horizontal(
                pl.col(name).ne_missing(pl.col(f"{name}_new")) for name in READING
            ),
        )
    )
    was, now = pl.col("exceeds").fill_null(False), pl.col("exceeds_new").fill_null(False)
    generic_moved = (pl.col("generic_value") != pl.col("generic_value_new")).fill_null(
        ~pl.col("site_parameters")
    )
    limit_causes = {
        "toxicity": pl.col("toxicity")
        & ~pl.col("is_users")
        & ~pl.col("other_rule_set")
        & (generic_moved | ~pl.col("site_parameters")),
        "site_parameters": pl.col("site_parameters"),
        "rules": pl.col("other_rule_set") | (pl.col("rules") & pl.col("is_users")),
    }
    # With nothing else to explain it, a sample's other results or an upgrade chose other limits.
    otherwise = (
        pl.when(pl.col("data") & ~pl.col("rules")).then(pl.lit("data")).otherwise(pl.lit("rules"))
    )
    same_limit = pl.col("limit_value").eq_missing(pl.col("limit_value_new"))
    one_side = pl.col("old_value").is_null() | pl.col("new_value").is_null()
    return (
        before.join(
            after,
            on=[*RESULT, *CELL, "unit"],
            how="full",
            coalesce=True,
            nulls_equal=True,
            suffix="_new",
        )
        .filter(was != now)
        .join(readings, on=RESULT, nulls_equal=True)
        .join(sites, on="site_id")
        .with_columns(
            change=pl.when(now).then(pl.lit("new_exceedance")).otherwise(pl.lit("cleared")),
            old_limit="limit_value",
            new_limit="limit_value_new",
            cause=pl.when(pl.col("new_result") & (same_limit | one_side))
            .then(pl.lit("data"))
            .otherwise(
                pl.coalesce(_listed({"data": pl.col("new_result"), **limit_causes}), otherwise)
            ),
        )
    )


def _comparisons(results: pl.DataFrame, limits: pl.DataFrame) -> pl.DataFrame:
    """As the views `comparisons` and `exceedances` have them."""
    cells = limits.select(
        *LIMIT,
        "pathway",
        "receptor",
        "limit_value",
        "generic_value",
        "deepest_class",
        is_users=pl.col("rules") == USER,
    )
    return (
        results.join(cells, on=LIMIT)
        .filter((pl.col("depth_class") <= pl.col("deepest_class")).fill_null(True))
        .select(
            *RESULT,
            *CELL,
            "unit",
            "limit_value",
            "generic_value",
            exceeds=pl.col("recent")
            & ~pl.col("censored")
            & (pl.col("value") > pl.col("limit_value")),
        )
    )


def _listed(causes: dict[str, pl.Expr]) -> pl.Expr:
    names = (pl.when(holds).then(pl.lit(name)) for name, holds in causes.items())
    return pl.concat_str(names, separator=", ", ignore_nulls=True).replace("", None)
