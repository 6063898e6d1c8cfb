"""Sites and their parameters."""

import pandera.polars as pa
import polars as pl

from tankscreen.schemas.base import Table, column, optional, row_rule
from tankscreen.schemas.heating_oil import RemedyFacts
from tankscreen.schemas.keys import InLimitSet, OfSite
from tankscreen.schemas.leaching import LeachingParameters
from tankscreen.schemas.states import MaineFacts, OhioFacts, OhioParameters

PRODUCTS = (
    "gasoline",
    "diesel",
    "mineral_insulating_oil",
    "no6_oil",
    "used_crankcase_oil",
    "stoddard_solvent",
    "unknown",
)
LAND_USES = ("residential", "urban_residential", "occupational", "park")
ADOPTED_RANGES = ("gasoline", "diesel", "oil")


class SiteParameters(Table):
    """The site parameters of Oregon's Appendix C. Null stands for the default."""

    bulk_density_g_cm3: float = optional("Dry bulk density of the soil.", ge=0.05, le=3)
    porosity: float = optional("Total porosity, as a fraction.", gt=0, lt=1)
    water_filled_porosity: float = optional("Water content of the vadose zone, by volume.", ge=0)
    capillary_water_filled_porosity: float = optional(
        "Water content of the capillary fringe. Its default shrinks in step with a porosity "
        "under the default one.",
        ge=0,
    )
    crack_water_filled_porosity: float = optional(
        "Water content of the soil in foundation cracks. Its default is `water_filled_porosity`.",
        ge=0,
    )
    capillary_fringe_cm: float = optional("Thickness of the capillary fringe.", ge=0)
    foc: float = optional("Organic carbon, as a fraction of the soil's mass.", ge=0, lt=1)
    depth_to_groundwater_cm: float = optional("Depth to the water table.", gt=0)
    daf: float = optional("Dilution-attenuation factor from pore water to groundwater.", ge=1)
    surface_source_thickness_cm: float = optional("Thickness of contaminated surface soil.", gt=0)
    surface_source_fraction: float = optional(
        "Share of open ground with contaminated surface soil.", gt=0, le=1
    )
    clean_cover_cm: float = optional("Clean soil over a subsurface source.", gt=0)
    subsurface_source_thickness_cm: float = optional("Thickness of a subsurface source.", gt=0)
    subsurface_source_fraction: float = optional(
        "Share of open ground over a subsurface source.", gt=0, le=1
    )
    clean_soil_under_building_cm: float = optional("Clean soil between source and slab.", gt=0)
    source_under_building_thickness_cm: float = optional(
        "Thickness of the source under a building.", gt=0
    )
    source_under_building_fraction: float = optional(
        "That source's area over the building's. Nearby soil counts, so this can exceed 1.",
        gt=0,
    )
    pef_kg_m3: float = optional("Particulate emission factor: dust in the air.", gt=0, le=1e-3)
    dispersion_g_m2_s_per_kg_m3: float = optional("Outdoor dispersion term.", gt=0)
    residential_air_exchanges_d: float = optional("Air changes a day in a home.", gt=0)
    occupational_air_exchanges_d: float = optional("Air changes a day in a workplace.", gt=0)
    residential_building_height_cm: float = optional("Mixing height in a home.", gt=0)
    occupational_building_height_cm: float = optional("Mixing height in a workplace.", gt=0)
    foundation_thickness_cm: float = optional("Thickness of the slab.", gt=0)
    foundation_crack_fraction: float = optional("Share of the slab that is cracks.", gt=0, le=1)

    @pa.dataframe_check(error="water_filled_porosity must be under porosity")
    def a_soil_has_air(cls, data: pa.PolarsData) -> pl.LazyFrame:
        return row_rule(data, pl.col("water_filled_porosity") < pl.col("porosity"))

    @pa.dataframe_check(error="capillary_water_filled_porosity must not be above porosity")
    def fringe_water_fits(cls, data: pa.PolarsData) -> pl.LazyFrame:
        return row_rule(data, pl.col("capillary_water_filled_porosity") <= pl.col("porosity"))

    @pa.dataframe_check(error="crack_water_filled_porosity must not be above porosity")
    def crack_water_fits(cls, data: pa.PolarsData) -> pl.LazyFrame:
        return row_rule(data, pl.col("crack_water_filled_porosity") <= pl.col("porosity"))

    @pa.dataframe_check(error="capillary_fringe_cm must not be above depth_to_groundwater_cm")
    def fringe_fits(cls, data: pa.PolarsData) -> pl.LazyFrame:
        return row_rule(data, pl.col("capillary_fringe_cm") <= pl.col("depth_to_groundwater_cm"))


class SiteFacts(OfSite):
    """What a sites file says of a site, beside its parameters."""

    name: str = optional("The site's name.")
    county: str = optional("Its county.")
    latitude: float = optional("Decimal degrees north.", ge=-90, le=90)
    longitude: float = optional("Decimal degrees east.", ge=-180, le=180)
    rules: str = optional("The rule set; by default that of `--rules`.")
    program: str = optional("ust, or hot for a home heating-oil tank.", isin=("ust", "hot"))
    product: str = optional(f"What leaked: {', '.join(PRODUCTS)}; or one of `--compositions`.")
    soil_type: str = optional("One of `data/lab/soil_types.csv`, such as sand, silt, clay or II.")
    particle_diameter_cm: float = optional("A sand's mean grain, for `residual_limits`.", gt=0)
    land_use: str = optional(
        f"The most sensitive use, now or likely, of the site and its neighbours: "
        f"{', '.join(LAND_USES)}.",
        isin=LAND_USES,
    )
    groundwater_used: bool = optional("Whether the groundwater is used, or is likely to be.")
    building_distance_ft: float = optional(
        "From the contamination to the nearest building, present or likely.", ge=0
    )
    excavation_depth_ft: float = optional("The deepest likely excavation.", ge=0)
    soil_volume_yd3: float = optional("The contaminated soil that remains.", ge=0)
    building_area_ft2: float = optional(
        "The building's footprint. With the volume, it sets the mass limit on vapour intrusion.",
        gt=0,
    )
    lead_leachate_ug_l: float = optional("The highest TCLP or SPLP result for lead.", ge=0)
    background_lead_mg_kg: float = optional("Natural background in soil, for `copcs`.", gt=0)
    background_arsenic_mg_kg: float = optional("Likewise.", gt=0)
    background_cadmium_mg_kg: float = optional("Likewise.", gt=0)
    background_chromium_mg_kg: float = optional("Likewise.", gt=0)
    residual_gasoline_lower_mg_kg: float = optional("Adopted residual range, gasoline.", gt=0)
    residual_gasoline_upper_mg_kg: float = optional("The top of that range.", gt=0)
    residual_diesel_lower_mg_kg: float = optional("Adopted residual range, diesel.", gt=0)
    residual_diesel_upper_mg_kg: float = optional("The top of that range.", gt=0)
    residual_oil_lower_mg_kg: float = optional("Adopted residual range, oil.", gt=0)
    residual_oil_upper_mg_kg: float = optional("The top of that range.", gt=0)


class AllParameters(OhioParameters, LeachingParameters, SiteParameters):
    """Every parameter of a site."""


class SiteColumns(AllParameters, MaineFacts, OhioFacts, RemedyFacts, SiteFacts):
    """The columns of a sites file."""


class StatedSites(SiteColumns):
    """A row of a sites file."""

    sites_file: str = optional("The sites file that describes the site.")
    sites_row: int = optional("Its row there.")


class Sites(StatedSites):
    """A site, and the parameters that it was screened with."""

    assumed: str = optional("The parameters that took their default, and the facts not stated.")
    shallowest_water_ft: float = optional("The least depth of any groundwater sample.")
    deepest_tph_ft: float = optional("The greatest depth of any TPH detected in soil.")
    edition: str = column("The edition of its rules' tables.")


class StoredSites(InLimitSet, Sites):
    """A site, and the set of limits that it shares."""
