"""Adds up xylenes, Aroclors or the parts of a TPH range, where the lab gave no usable total."""

import polars as pl

from tankscreen.pipelines.reference.tables import table
from tankscreen.pipelines.rounding import tidy

PAIR, PAIRED, ORTHO = "m,p-xylenes", ["m-xylene", "p-xylene"], "o-xylene"
_GROUP = ["sample_key", "analyte"]
_NOT_INHERITED = [
    *("reported_analyte", "reported_result", "reported_unit", "qualifier", "cas"),
    *("reporting_limit", "part_of"),
]


def with_totals(results: pl.DataFrame) -> tuple[pl.DataFrame, pl.DataFrame]:
    """The results with `derived` totals, and the lab's totals that those replace."""
    wholes = table("lab", "analytes").drop_nulls("part_of")
    whole = pl.col("analyte").replace_strict(wholes["analyte"], wholes["part_of"], default=None)
    results = results.with_columns(pl.coalesce("part_of", whole))
    if results["part_of"].is_null().all():
        return results, results.clear()
    sums = _sums(results.drop_nulls("part_of"))

    labs = results.select(*_GROUP, lab_value="value", lab_censored="censored")
    lab_value, lab_censored = pl.col("lab_value"), pl.col("lab_censored")
    usable = (
        pl.when("censored")
        .then(~lab_censored | (lab_value.is_not_null() & ~pl.col("detected")))
        .otherwise(~lab_censored & (lab_value >= pl.col("least_total")))
    )
    added = sums.join(labs, on=_GROUP, how="left").filter(~usable.fill_null(False))
    replaced = results.join(added, on=_GROUP, how="semi").with_columns(
        kind=pl.lit("superseded"), reason=pl.lit("superseded by the sum of its parts")
    )
    kept = results.join(added, on=_GROUP, how="anti")
    return pl.concat([kept, added.select(kept.columns)]), replaced


def _sums(parts: pl.DataFrame) -> pl.DataFrame:
    """Each takes its file and row from its largest part."""
    analyte, value, censored = pl.col("analyte"), pl.col("value"), pl.col("censored")
    group = ["sample_key", "part_of"]
    # Where both are given, the m,p pair and its two isomers are the same material.
    singly = pl.when(~censored & analyte.is_in(PAIRED)).then(value).sum().over(group)
    paired = (
        pl.when(analyte == PAIR).then(pl.when(censored).then(0).otherwise(value)).max().over(group)
    )
    twice = pl.when(singly > paired).then(analyte == PAIR).otherwise(analyte.is_in(PAIRED))
    parts = parts.filter(~(twice & paired.is_not_null())).sort(
        censored, -value, analyte, nulls_last=True
    )

    is_range = pl.col("carbon_from").is_not_null().any()
    has_pair = (analyte == PAIR).any() | (analyte.is_in(PAIRED).sum() == len(PAIRED))
    complete = (pl.col("part_of").first() != "xylenes") | (has_pair & (analyte == ORTHO).any())
    measured = pl.when(~censored).then(value)
    bound = pl.when(value.is_not_null().all()).then(value.sum())
    own = {
        "value": pl.when(censored.all()).then(bound).otherwise(measured.sum()),
        "detected": pl.col("detected").any(),
        "censored": censored.all(),
        "over_range": pl.col("over_range").any(),
        "may_be_higher": pl.col("may_be_higher").any() | ~complete,
        "carbon_from": pl.col("carbon_from").min(),
        "carbon_to": pl.col("carbon_to").max(),
        "note": pl.format(
            "the sum of {}{}{}",
            analyte.sort().str.join(" + "),
            pl.when(censored.any() & ~censored.all())
            .then(pl.lit(", non-detects as zero"))
            .otherwise(pl.lit("")),
            pl.when(complete).then(pl.lit("")).otherwise(pl.lit("; an isomer is missing")),
        ),
        # A total of xylenes may differ from its isomers' sum, but cannot be less than one of them.
        "least_total": pl.when(is_range).then(measured.sum()).otherwise(measured.max()),
    }
    return (
        parts.group_by(group)
        .agg(pl.exclude(*own).first(), **own)
        .with_columns(analyte="part_of", derived=True, value=tidy(value))
        .with_columns(pl.lit(None, parts.schema[name]).alias(name) for name in _NOT_INHERITED)
    )
