"""How much of the acceptable risk one unit of concentration takes up, where it meets a person.

These shares are the reciprocals of the RBCs for direct exposure. Shares add, which is how routes
(B-100), life stages (J-6) and the components of a product (B-69) all combine.
"""

from typing import NamedTuple

import numpy as np

from tankscreen.kernels.inputs import Chemicals, ExposureConstants, Floats, Receptor

DAYS_YR = 365.0


class Rates(NamedTuple):
    """Daily contact per kilogram of body weight, averaged over the days of exposure."""

    air_m3: float
    soil_mg: float
    soil_on_skin_mg: float
    water_l: float
    wet_skin_cm2: float


class Shares(NamedTuple):
    """Per chemical, the share of the acceptable risk or hazard in one unit of concentration."""

    soil_per_mg_kg: Floats
    air_over_soil_per_mg_m3: Floats
    air_per_mg_m3: Floats
    tap_water_per_mg_l: Floats
    excavation_water_per_mg_l: Floats


def hazard_shares(chemicals: Chemicals, who: Receptor, shared: ExposureConstants) -> Shares:
    """Non-cancer: residents meet soil as children, and air and water as adults (Table B.4)."""
    adult = on_soil = Rates(*np.array(_adult_rates(who, shared)) * (who.years / who.averaging_yr))
    if who.child_years:
        share = who.child_years / who.child_averaging_yr
        on_soil = Rates(*np.array(_child_rates(shared)) * share)

    def per_dose(chronic: Floats, subchronic: Floats) -> Floats:
        dose = np.where(who.subchronic & ~np.isnan(subchronic), subchronic, chronic)
        return np.nan_to_num(1 / dose) / shared.acceptable_hazard

    oral = per_dose(chemicals.rfd_oral, chemicals.rfd_oral_subchronic)
    inhaled = per_dose(chemicals.rfd_inhal, chemicals.rfd_inhal_subchronic)
    return _shares(chemicals, who, shared, on_soil, adult, oral, inhaled)


def cancer_shares(chemicals: Chemicals, who: Receptor, shared: ExposureConstants) -> Shares:
    """Cancer: the dose over a lifetime, plus a resident's early-life term (J.2.2)."""
    oral = np.nan_to_num(chemicals.sf_oral) / shared.acceptable_risk
    inhaled = np.nan_to_num(chemicals.sf_inhal) / shared.acceptable_risk

    def over(years: float) -> Floats:
        rates = _lifetime_rates(who, shared, years)
        return np.array(_shares(chemicals, who, shared, rates, rates, oral, inhaled))

    early_life = chemicals.early_life & (who.child_years > 0)
    return Shares(*(over(who.years) + early_life * over(shared.lifetime_yr)))


def _adult_rates(who: Receptor, shared: ExposureConstants) -> Rates:
    daily = (
        who.air_m3_d,
        who.soil_mg_d,
        who.skin_cm2 * who.adherence_mg_cm2_d,
        who.water_l_d,
        shared.groundwater_skin_cm2 * shared.groundwater_events_d,
    )
    return Rates(*(rate / shared.adult_weight_kg for rate in daily))


def _child_rates(shared: ExposureConstants) -> Rates:
    daily = (
        shared.child_air_m3_d,
        shared.child_soil_mg_d,
        shared.child_skin_cm2 * shared.child_adherence_mg_cm2_d,
        shared.child_water_l_d,
        0.0,
    )
    return Rates(*(rate / shared.child_weight_kg for rate in daily))


def _lifetime_rates(who: Receptor, shared: ExposureConstants, years: float) -> Rates:
    """The age-adjusted factors of B-72 to B-79, divided by the averaging time."""
    child = who.child_years * np.array(_child_rates(shared))
    adult = (years - who.child_years) * np.array(_adult_rates(who, shared))
    return Rates(*(child + adult) / shared.lifetime_yr)


def _shares(
    chemicals: Chemicals,
    who: Receptor,
    shared: ExposureConstants,
    on_soil: Rates,
    elsewhere: Rates,
    oral: Floats,
    inhaled: Floats,
) -> Shares:
    soil_time = who.soil_days_yr / DAYS_YR
    time = who.days_yr / DAYS_YR
    soil_kg = (on_soil.soil_mg + on_soil.soil_on_skin_mg * chemicals.raf_dermal) * 1e-6
    air = time * elsewhere.air_m3 * inhaled  # B-80 to B-85
    vapour = air * shared.water_to_air_l_m3 * chemicals.volatile
    absorbed_l = elsewhere.wet_skin_cm2 * chemicals.da_w_l_cm2_event
    return Shares(
        soil_per_mg_kg=soil_time * soil_kg * oral,  # B-100 to B-114, first two terms
        air_over_soil_per_mg_m3=soil_time * on_soil.air_m3 * inhaled,  # and the third
        air_per_mg_m3=air,
        tap_water_per_mg_l=time * elsewhere.water_l * oral + vapour,  # B-143 to B-148
        excavation_water_per_mg_l=time * absorbed_l * oral + vapour,  # B-161, B-162
    )
