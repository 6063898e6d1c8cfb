"""The `residual_limits` table: what the literature says of each site's soil and product."""

import numpy as np
import polars as pl

from tankscreen.kernels import residual
from tankscreen.kernels.inputs import Floats
from tankscreen.pipelines.reference.tables import settings, table

BULLETIN, MEMO = "api-2000", "everett-2020"
GASOLINE, TOTAL = "tph_gasoline", "tph_total"
TOLERANCES = (95, 90, 50)


def residual_limits(sites: pl.DataFrame, results: pl.DataFrame) -> pl.DataFrame:
    napls = table(BULLETIN, "napls")
    detected = results.filter(
        ~pl.col("censored"), pl.col("analyte").is_in([*napls["napl"], TOTAL]), medium="soil"
    )
    rows = (
        detected.select("site_id", "analyte")
        .unique()
        .join(sites, on="site_id")
        .with_columns(napl=_napl(napls))
        .join(napls.drop("name"), on="napl")
        .join(table("lab", "soil_types"), on="soil_type", how="left")
    )
    rows = rows.with_columns(**_by_soil(rows), **_tolerance_limits(rows), **_correlations(rows))

    memo = table(MEMO, "residual_ranges")

    def usual(name: str, bound: str) -> pl.Expr:
        return pl.col(name).replace_strict(
            memo["analyte"], memo[bound], default=None, return_dtype=pl.Float64
        )

    # Neither soil nor product may loosen the range's own upper bound.
    upper = pl.min_horizontal(
        "soil_mg_kg", usual("napl", "upper_mg_kg"), usual("analyte", "upper_mg_kg")
    )
    lower = pl.coalesce("coarser_soil_mg_kg", usual("napl", "lower_mg_kg"))
    return rows.with_columns(
        pl.col(pl.Float64).fill_nan(None),
    ).with_columns(
        lower_mg_kg=pl.min_horizontal(lower, upper),
        upper_mg_kg=upper,
        screening_mg_kg=pl.col("screening_mg_kg").cast(pl.Float64),
        napl=pl.col("napl").replace(napls["napl"], napls["name"]),
    )


def _napl(napls: pl.DataFrame) -> pl.Expr:
    """The kind of product that a range stands for. Undifferentiated TPH may be gasoline."""
    kinds = {
        each: napl
        for napl, products in napls.select("napl", "products").rows()
        for each in products.split("|")
    }
    stated, analyte = pl.col("product").replace_strict(kinds, default=None), pl.col("analyte")
    return (
        pl.when(analyte == TOTAL)
        .then(stated.fill_null(GASOLINE))
        .when(analyte != GASOLINE, stated != GASOLINE)
        .then(stated)
        .otherwise(analyte)
    )


def _by_soil(rows: pl.DataFrame) -> dict[str, Floats]:
    """Table 2 for the finest soil that the type may be, and for the next coarser than any."""
    soils, napls = table(BULLETIN, "soils"), table(BULLETIN, "napls")
    figures = residual.residual_mg_kg(
        soils.select(napls["napl"].to_list()).to_numpy(),
        napls["density_g_cm3"].to_numpy(),
        soils.select("bulk_density_g_cm3").to_numpy(),
    )
    figures = np.vstack([np.full(len(napls), np.nan), np.round(figures)])  # row 0 is no soil
    column = rows["napl"].replace_strict(napls["napl"], range(len(napls)), return_dtype=pl.Int64)
    coarser = (rows["coarsest_api_soil"] - 1).clip(lower_bound=1)
    return {
        "soil_mg_kg": figures[rows["finest_api_soil"].fill_null(0), column],
        "coarser_soil_mg_kg": figures[coarser.fill_null(0), column],
    }


def _tolerance_limits(rows: pl.DataFrame) -> dict[str, Floats]:
    """Table 3's lowest saturation among the soils that the type may be; with no type, among all."""
    soils = table(BULLETIN, "soils")
    numbers = soils["soil"].to_numpy()
    first, last = (rows[f"{end}_api_soil"].to_numpy()[:, None] for end in ("coarsest", "finest"))
    possible = ~((numbers < first) | (numbers > last))
    porosity, napl, soil = (
        rows.select("porosity", "density_g_cm3", "bulk_density_g_cm3").to_numpy().T
    )
    limits = {}
    for percent in TOLERANCES:
        saturation = np.fmin.reduce(
            np.where(possible, soils[f"saturation_{percent}"], np.nan), axis=1
        )
        limits[f"tolerance_{percent}_mg_kg"] = residual.residual_mg_kg(
            saturation * porosity, napl, soil
        )
    return limits


def _correlations(rows: pl.DataFrame) -> dict[str, pl.Expr]:
    """Each only inside the range of the data behind it."""
    sand, soil = (settings(BULLETIN, "correlations")[name] for name in ("hoag_marley", "zytner"))
    diameter = rows["particle_diameter_cm"]
    gasoline_in_sand = (rows["napl"] == GASOLINE) & diameter.is_between(
        sand["least_diameter_cm"], sand["most_diameter_cm"], closed="none"
    )
    by_grains = {
        f"hoag_marley_{state}_mg_kg": pl.when(gasoline_in_sand).then(
            pl.Series(
                residual.hoag_marley_mg_kg(
                    diameter.to_numpy(), sand[state], sand["grain_density_g_cm3"]
                )
            )
        )
        for state in ("dry", "field_capacity")
    }
    ratio = rows["porosity"] * rows["density_g_cm3"] / rows["bulk_density_g_cm3"]
    dry = rows["water_filled_porosity"] / rows["bulk_density_g_cm3"] < soil["max_moisture"]
    fits = (
        dry
        & ratio.is_between(soil["least_ratio"], soil["most_ratio"], closed="none")
        & (rows["ohio_texture"] != "sand").fill_null(True)
    )
    zytner = pl.Series(residual.zytner_mg_kg(ratio.to_numpy(), soil["slope"], soil["intercept"]))
    return {**by_grains, "zytner_mg_kg": pl.when(fits).then(zytner)}
