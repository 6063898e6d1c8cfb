"""Joins the unsaturated zone to the aquifer, for one chemical at one site."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
import polars as pl

from tankscreen.kernels import aquifer, vadose
from tankscreen.kernels.inputs import Floats
from tankscreen.kernels.vadose import MONTH_H
from tankscreen.pipelines.leaching.climate import MONTHS, STUDY
from tankscreen.pipelines.reference import oregon
from tankscreen.pipelines.reference.tables import settings, table

HORIZONS_YR = (10, 100, 1_000)
ZERO_CELSIUS_K = 273.15
Site = Mapping[str, float]


class Chemical(NamedTuple):
    koc_l_kg: float
    kh_atm_m3_mol: float
    d_air_cm2_s: float
    solubility_mg_l: float


class Leached(NamedTuple):
    """Monthly series for a source of 1 mg/kg. All are in step with the source."""

    column: vadose.History
    pore_water_mg_l: Floats
    release_kg_h: Floats
    well_mg_l: Floats
    saturation_mg_kg: float

    @property
    def peak_month(self) -> int:
        return int(self.well_mg_l.argmax()) + 1

    @property
    def has_peaked(self) -> bool:
        """The well is past its worst, and too little is left above to bring that back."""
        spent = self.column.remaining[-1] < 0.01
        return bool(spent and self.well_mg_l[-MONTHS:].max() < 0.5 * self.well_mg_l.max())

    def soil_level_mg_kg(self, target_ug_l: float) -> tuple[float | None, str | None]:
        """The source that brings the well's peak to the target, and any caution about it."""
        peak_ug_l = 1e3 * self.well_mg_l.max()
        years = f"{len(self.well_mg_l) // MONTHS:,} years"
        if peak_ug_l * self.saturation_mg_kg < target_ug_l:
            within = "" if self.has_peaked else f" within {years}"
            return None, f"soil without free product cannot bring the well to the target{within}"
        rising = self.peak_month > len(self.well_mg_l) - MONTHS
        return (
            target_ug_l / peak_ug_l,
            f"the well is still rising after {years}" if rising else None,
        )


def chemicals() -> dict[str, Chemical]:
    rows = table(oregon.EDITION, "chemicals").select("substance", *Chemical._fields).rows()
    return {name: Chemical(*properties) for name, *properties in rows}


def default_parameters() -> dict[str, float]:
    return {**settings(STUDY, "leaching")["defaults"]}


def layers_cm(site: Site) -> Floats:
    """The water table cuts off a source that would reach below it, and then its cover."""
    depth = site["depth_to_groundwater_cm"]
    source = min(site["subsurface_source_thickness_cm"], depth)
    cover = min(site["clean_cover_cm"], depth - source)
    return np.array([cover, source, depth - cover - source])


def to_the_peak(
    chemical: Chemical, site: Site, climate: pl.DataFrame, least_years: int = 0
) -> Leached:
    """Long enough for the peak to pass, or else for the longest horizon."""
    for years in HORIZONS_YR:
        leached = _simulate(chemical, site, climate, max(years, least_years) * MONTHS)
        if leached.has_peaked:
            break
    return leached


def _simulate(chemical: Chemical, site: Site, climate: pl.DataFrame, months: int) -> Leached:
    density, thickness = site["bulk_density_g_cm3"], layers_cm(site)
    sorption = density * site["foc"] * chemical.koc_l_kg
    temperature_k, pattern = climate["temperature_c"] + ZERO_CELSIUS_K, climate["moisture_percent"]
    moisture = pattern / pattern.to_numpy().mean() * site["water_filled_porosity"]
    gas_constant = oregon.constants("transport")["gas_constant_atm_m3_k_mol"]
    year = vadose.Months(
        *(
            each.to_numpy(writable=True)
            for each in (
                climate["infiltration_cm"],
                climate["recharge_cm"],
                moisture.clip(upper_bound=site["porosity"]),
                chemical.kh_atm_m3_mol / (gas_constant * temperature_k),
            )
        )
    )
    diffusion = site["volatilisation_factor"] * chemical.d_air_cm2_s
    column = vadose.Column(thickness, site["porosity"], sorption, diffusion, site["decay_per_d"])
    history = vadose.leach(column, year, months)

    load_ug_cm2 = density * thickness[vadose.SOURCE]
    load_kg = 1e-5 * load_ug_cm2 * site["source_length_m"] * site["source_width_m"]
    release_kg_h = history.released * load_kg / MONTH_H
    holds = year.moisture + sorption + (site["porosity"] - year.moisture) * year.henry
    return Leached(
        history,
        history.pore_water_per_cm * load_ug_cm2,
        release_kg_h,
        aquifer.well_mg_l(aquifer_at(site, sorption), release_kg_h),
        saturation_mg_kg=chemical.solubility_mg_l * holds.mean() / density,
    )


def aquifer_at(site: Site, sorption: float) -> aquifer.Aquifer:
    capacity = site["aquifer_porosity"] + sorption
    darcy_m_h = site["hydraulic_conductivity_m_d"] * site["hydraulic_gradient"] / 24
    own = {
        "velocity_m_h": darcy_m_h / capacity,
        "capacity": capacity,
        "decay_per_h": site["decay_per_d"] / 24,
    }
    return aquifer.Aquifer(*({**site, **own}[name] for name in aquifer.Aquifer._fields))
