"""The `leaching_levels` table, for the sites that place a well."""

from functools import lru_cache

import polars as pl

from tankscreen.pipelines.leaching import climate, model
from tankscreen.pipelines.leaching.case import SOIL_PARAMETERS
from tankscreen.schemas.leaching import LeachingLevels, LeachingParameters


def leaching_levels(
    sites: pl.DataFrame, limits: pl.DataFrame, targets: pl.DataFrame
) -> pl.DataFrame:
    """For each chemical in such a site's soil. `targets` has each one's limit in tap water."""
    names = [*SOIL_PARAMETERS, *LeachingParameters.dtypes()]
    leaching = limits.filter(pl.col("analyte").is_in(list(model.chemicals())), pathway="sw")
    cases = (
        sites.drop_nulls("well_distance_m")
        .with_columns(
            pl.col(name).fill_null(value) for name, value in model.default_parameters().items()
        )
        .join(
            leaching.select("limit_set", "analyte", "receptor", generic_mg_kg="limit_value"),
            on="limit_set",
        )
        .join(
            targets.filter(pathway="tw").select("analyte", "receptor", target_ug_l="limit_value"),
            on=["analyte", "receptor"],
        )
        .sort("site_id", "analyte", "receptor")
    )
    found = []
    for analyte, target_ug_l, *values in cases.select("analyte", "target_ug_l", *names).rows():
        leached = _leached(analyte, tuple(zip(names, values, strict=True)))
        level, note = leached.soil_level_mg_kg(target_ug_l)
        found.append((level, leached.peak_month if level else None, note))
    schema = {
        name: LeachingLevels.dtypes()[name] for name in ("modelled_mg_kg", "peak_month", "note")
    }
    return cases.hstack(pl.DataFrame(found, schema=schema, orient="row"))


@lru_cache(maxsize=256)
def _leached(analyte: str, site: tuple[tuple[str, float], ...]) -> model.Leached:
    return model.to_the_peak(model.chemicals()[analyte], dict(site), climate.portland())
