"""Where and when each result counts: its depth zone or well, and whether it is recent."""

from datetime import date, timedelta

import polars as pl

from tankscreen.pipelines.reference import oregon
from tankscreen.schemas.results import DEPTH_CLASSES

_OF_A_SERIES = [
    *("site_id", "zone", "medium", "analyte", "depth_top_ft", "sample_date"),
    *("carbon_from", "carbon_to", "may_be_higher"),
]


def with_zones(results: pl.DataFrame, sites: pl.DataFrame) -> pl.DataFrame:
    surface_ft = pl.lit(oregon.constants("site_model")["surface_depth_ft"])
    dug_ft = pl.col("site_id").replace_strict(sites["site_id"], sites["excavation_depth_ft"])
    depth_zone = (
        pl.when(pl.col("depth_top_ft").is_null())
        .then(pl.lit("unknown_depth"))
        .when(_reaches_above(surface_ft))
        .then(pl.lit("surface"))
        .when(~_reaches_above(dug_ft))
        .then(pl.lit("below_excavation"))
        .otherwise(pl.lit("subsurface"))
    )
    solid = pl.col("medium").is_in(["soil", "sediment"])
    zoned = results.with_columns(
        zone=pl.when(solid).then(depth_zone).otherwise(pl.coalesce("location_id", "sample_id"))
    )
    # Results with other limits than the rest of their zone are summed up apart from it.
    apart = (
        pl.when(pl.col("limit_set") < 0).then(pl.lit(", with more analytes")).otherwise(pl.lit(""))
    )
    outdated = _outdated(zoned.select(_OF_A_SERIES).with_row_index().filter(medium="groundwater"))[
        "index"
    ]
    return zoned.with_columns(
        depth_class=pl.when(solid)
        .then(pl.col("zone").replace_strict(DEPTH_CLASSES, default=None))
        .otherwise(DEPTH_CLASSES["surface"]),
        zone=pl.when(solid).then(pl.col("zone") + apart).otherwise("zone"),
        recent=pl.repeat(True, zoned.height, eager=True).scatter(outdated, False),
    )


def _reaches_above(depth_ft: pl.Expr) -> pl.Expr:
    """A sample from exactly that depth does, and an interval that starts there does not."""
    top = pl.col("depth_top_ft")
    return (top < depth_ft) | (pl.coalesce("depth_bottom_ft", top) <= depth_ft)


def _outdated(water: pl.DataFrame) -> pl.DataFrame:
    day, series = pl.col("sample_date"), ("site_id", "zone", "analyte", "depth_top_ft")
    carbons = pl.col("carbon_to") - pl.col("carbon_from")
    partial = pl.col("may_be_higher") | (2 * carbons < carbons.max().over(series)).fill_null(False)
    # Neither a part of the analyte nor a mistyped year in the future may make true results old.
    water = water.with_columns(anchor=pl.when(~partial & (day <= date.today())).then(day))
    recent_days = timedelta(days=oregon.constants("statistics")["recent_days"])
    return water.filter(day < pl.col("anchor").max().over(series) - recent_days)
