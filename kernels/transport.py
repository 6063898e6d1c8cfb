"""How a chemical gets from soil or groundwater to the air or water that a person meets."""

from typing import NamedTuple

import numpy as np

from tankscreen.kernels.exposure import DAYS_YR
from tankscreen.kernels.inputs import Floats, Model, Sites

SECONDS_D = 86_400.0


class Transfer(NamedTuple):
    """A soil transport factor: `fixed + min(cap, scale / R ** power)`.

    R is the ratio of soil to pore-water concentration: K_sw without product, R_sw with it.
    Leaving R out lets constituents and TPH share one statement of each model.
    """

    fixed: Floats
    scale: Floats
    cap: Floats
    power: float

    def at(self, soil_to_water_l_kg: Floats) -> Floats:
        uncapped = self.scale / soil_to_water_l_kg**self.power
        factor: Floats = self.fixed + np.minimum(self.cap, uncapped)
        return factor


def henry(model: Model) -> Floats:
    """Henry's constant without units: by B-10, unless the table gives it in that form."""
    chemicals, constants = model.chemicals, model.transport
    molar_volume = constants.gas_constant_atm_m3_k_mol * constants.temperature_k
    derived = chemicals.kh_atm_m3_mol / molar_volume
    return np.where(np.isnan(chemicals.henry), derived, chemicals.henry)


def soil_to_water_l_kg(model: Model) -> Floats:
    """K_sw (B-17)."""
    sites = model.sites
    water_l_kg = sites.water_filled_porosity / sites.bulk_density_g_cm3
    return water_l_kg + sites.foc * model.chemicals.koc_l_kg + sites.air_l_kg * henry(model)


def diffusion_cm2_s(model: Model, water_filled_porosity: Floats) -> Floats:
    """Effective diffusion through a layer (B-58, B-61). Product does not slow it."""
    exponent = model.transport.tortuosity_exponent
    porosity = model.sites.porosity
    in_air = model.chemicals.d_air_cm2_s * (porosity - water_filled_porosity) ** exponent
    in_water = model.chemicals.d_water_cm2_s * water_filled_porosity**exponent / henry(model)
    return (in_air + in_water) / porosity**2


def surface_soil_to_air_kg_m3(model: Model, child: bool) -> Transfer:
    """Vapour (B-93, capped by B-96) for a volatile chemical, and dust for any other."""
    sites, constants, volatile = model.sites, model.transport, model.chemicals.volatile
    years = constants.child_volatilisation_yr if child else constants.adult_volatilisation_yr
    seconds = years * constants.seconds_yr
    apparent = _vadose_cm2_s(model) * henry(model) / sites.bulk_density_g_cm3  # B-90
    flux = 2 * sites.bulk_density_g_cm3 * np.sqrt(apparent / (np.pi * seconds))
    source_cm = sites.surface_source_fraction * sites.surface_source_thickness_cm
    return Transfer(
        fixed=sites.pef_kg_m3 * ~volatile,
        scale=volatile * flux * 1e4 / sites.dispersion_g_m2_s_per_kg_m3,
        cap=_all_mass_outdoors_kg_m3(sites, source_cm, seconds),
        power=0.5,
    )


def soil_to_outdoor_air_kg_m3(model: Model) -> Transfer:
    """B-120 and B-121, capped by B-123."""
    sites = model.sites
    seconds = model.transport.adult_volatilisation_yr * model.transport.seconds_yr
    flux = _vadose_cm2_s(model) * henry(model) / sites.clean_cover_cm
    source_cm = sites.subsurface_source_fraction * sites.subsurface_source_thickness_cm
    return Transfer(
        fixed=np.zeros(1),
        scale=flux * 1e4 / sites.dispersion_g_m2_s_per_kg_m3,
        cap=_all_mass_outdoors_kg_m3(sites, source_cm, seconds),
        power=1.0,
    )


def soil_to_indoor_air_kg_m3(model: Model, building: str | None) -> Transfer:
    """B-131 to B-133, capped by B-135."""
    sites = model.sites
    ventilation_cm_d = _ventilation_cm_d(sites, building)
    resistance_s_cm = sites.clean_soil_under_building_cm / _vadose_cm2_s(model)
    source_cm = sites.source_under_building_fraction * sites.source_under_building_thickness_cm
    days = model.transport.adult_volatilisation_yr * DAYS_YR
    return Transfer(
        fixed=np.zeros(1),
        scale=1e3 * henry(model) * _attenuation(model, resistance_s_cm, ventilation_cm_d),
        cap=1e3 * source_cm * sites.bulk_density_g_cm3 / (ventilation_cm_d * days),
        power=1.0,
    )


def soil_to_groundwater_kg_l(model: Model) -> Transfer:
    """B-139 and B-140, which have no mass limit."""
    return Transfer(np.zeros(1), 1 / model.sites.daf, np.full(1, np.inf), power=1.0)


def groundwater_to_outdoor_air_l_m3(model: Model) -> Floats:
    """B-153."""
    flux = henry(model) / _water_table_resistance_s_cm(model)
    return flux * 1e4 / model.sites.dispersion_g_m2_s_per_kg_m3


def groundwater_to_indoor_air_l_m3(model: Model, building: str | None) -> Floats:
    """B-159."""
    ventilation_cm_d = _ventilation_cm_d(model.sites, building)
    resistance_s_cm = _water_table_resistance_s_cm(model)
    return 1e3 * henry(model) * _attenuation(model, resistance_s_cm, ventilation_cm_d)


def _vadose_cm2_s(model: Model) -> Floats:
    return diffusion_cm2_s(model, model.sites.water_filled_porosity)


def _water_table_resistance_s_cm(model: Model) -> Floats:
    """L_w / D_Teff: the vadose zone and the capillary fringe in series (B-62)."""
    sites = model.sites
    fringe_cm2_s = diffusion_cm2_s(model, sites.capillary_water_filled_porosity)
    vadose_cm = sites.depth_to_groundwater_cm - sites.capillary_fringe_cm
    return vadose_cm / _vadose_cm2_s(model) + sites.capillary_fringe_cm / fringe_cm2_s


def _attenuation(model: Model, soil_resistance_s_cm: Floats, ventilation_cm_d: Floats) -> Floats:
    """Johnson and Ettinger's alpha (B-129), written as soil, cracks and ventilation in series."""
    sites = model.sites
    crack_cm2_s = diffusion_cm2_s(model, sites.crack_water_filled_porosity)
    cracks_s_cm = sites.foundation_thickness_cm / (sites.foundation_crack_fraction * crack_cm2_s)
    rooms_s_cm = SECONDS_D / ventilation_cm_d
    return rooms_s_cm / (soil_resistance_s_cm + cracks_s_cm + rooms_s_cm)


def _ventilation_cm_d(sites: Sites, building: str | None) -> Floats:
    if building == "residential":
        return sites.residential_building_height_cm * sites.residential_air_exchanges_d
    if building == "occupational":
        return sites.occupational_building_height_cm * sites.occupational_air_exchanges_d
    raise ValueError(f"no indoor-air model for the building {building!r}")


def _all_mass_outdoors_kg_m3(sites: Sites, source_cm: Floats, seconds: float) -> Floats:
    """The factor if the whole source evaporated in the averaging time (B-96, B-123)."""
    flux = source_cm * sites.bulk_density_g_cm3 / seconds
    return flux * 1e4 / sites.dispersion_g_m2_s_per_kg_m3
