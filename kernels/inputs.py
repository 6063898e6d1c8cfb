"""What the equations take. Equation numbers in this package are those of Oregon DEQ (2003).

Chemicals run along the last axis and sites along the first, so each equation gives one figure
for every site and chemical by broadcasting.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]
Indices = NDArray[np.int64]


class Chemicals(NamedTuple):
    """One value a chemical, and NaN where there is none."""

    volatile: Flags
    mw_g_mol: Floats
    density_g_cm3: Floats
    solubility_mg_l: Floats
    koc_l_kg: Floats
    kh_atm_m3_mol: Floats
    henry: Floats
    d_air_cm2_s: Floats
    d_water_cm2_s: Floats
    raf_dermal: Floats
    da_w_l_cm2_event: Floats
    sf_oral: Floats
    sf_inhal: Floats
    rfd_oral: Floats
    rfd_inhal: Floats
    rfd_oral_subchronic: Floats
    rfd_inhal_subchronic: Floats
    early_life: Flags


class Sites(NamedTuple):
    """Columns of shape (sites, 1). `schemas.sites.SiteParameters` says what each one means."""

    bulk_density_g_cm3: Floats
    porosity: Floats
    water_filled_porosity: Floats
    capillary_water_filled_porosity: Floats
    crack_water_filled_porosity: Floats
    capillary_fringe_cm: Floats
    foc: Floats
    depth_to_groundwater_cm: Floats
    daf: Floats
    surface_source_thickness_cm: Floats
    surface_source_fraction: Floats
    clean_cover_cm: Floats
    subsurface_source_thickness_cm: Floats
    subsurface_source_fraction: Floats
    clean_soil_under_building_cm: Floats
    source_under_building_thickness_cm: Floats
    source_under_building_fraction: Floats
    pef_kg_m3: Floats
    dispersion_g_m2_s_per_kg_m3: Floats
    residential_air_exchanges_d: Floats
    occupational_air_exchanges_d: Floats
    residential_building_height_cm: Floats
    occupational_building_height_cm: Floats
    foundation_thickness_cm: Floats
    foundation_crack_fraction: Floats

    @property
    def air_l_kg(self) -> Floats:
        """The air space of a kilogram of soil that holds no product."""
        return (self.porosity - self.water_filled_porosity) / self.bulk_density_g_cm3


class Receptor(NamedTuple):
    """One column of Appendix C. The rates are the adult's."""

    building: str | None
    soil_days_yr: float
    days_yr: float
    years: float
    child_years: float
    air_m3_d: float
    soil_mg_d: float
    water_l_d: float
    skin_cm2: float
    adherence_mg_cm2_d: float
    averaging_yr: float  # for hazard; Table H.1 keeps it as it shortens the exposure
    child_averaging_yr: float
    subchronic: bool  # whether subchronic reference doses apply, where there are any


class ExposureConstants(NamedTuple):
    """The exposure factors that every receptor shares."""

    acceptable_risk: float
    acceptable_hazard: float
    lifetime_yr: float
    adult_weight_kg: float
    child_weight_kg: float
    child_air_m3_d: float
    child_soil_mg_d: float
    child_water_l_d: float
    child_skin_cm2: float
    child_adherence_mg_cm2_d: float
    groundwater_events_d: float
    groundwater_skin_cm2: float
    water_to_air_l_m3: float


class TransportConstants(NamedTuple):
    """The transport factors that no site may change."""

    gas_constant_atm_m3_k_mol: float
    temperature_k: float
    tortuosity_exponent: float
    seconds_yr: float
    adult_volatilisation_yr: float
    child_volatilisation_yr: float


class Model(NamedTuple):
    """Some chemicals at some sites."""

    chemicals: Chemicals
    sites: Sites
    exposure: ExposureConstants
    transport: TransportConstants
