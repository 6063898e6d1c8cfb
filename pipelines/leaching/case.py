"""One run of the leaching model, as `tankscreen leach` asks for it."""

from collections.abc import Mapping
from dataclasses import dataclass
from difflib import get_close_matches
from pathlib import Path

import numpy as np
import polars as pl

from tankscreen.kernels.vadose import SOURCE
from tankscreen.pipelines.errors import InputError
from tankscreen.pipelines.leaching import climate, model
from tankscreen.pipelines.reading.analytes import known_analyte
from tankscreen.pipelines.reading.options import ReadOptions
from tankscreen.pipelines.reading.sites import checked_parameters
from tankscreen.pipelines.reference import oregon
from tankscreen.pipelines.reference.oregon_rbcs import rbc_table
from tankscreen.pipelines.reference.tables import settings
from tankscreen.schemas.leaching import LeachingParameters

SOIL_PARAMETERS = (
    *("bulk_density_g_cm3", "porosity", "water_filled_porosity", "foc"),
    *("clean_cover_cm", "subsurface_source_thickness_cm", "depth_to_groundwater_cm"),
)
LEAST_YEARS = 5


@dataclass(frozen=True)
class Case:
    """None takes the study's figure if `study` is true, and otherwise a default."""

    study: bool
    parameters: Mapping[str, float]
    substance: str | None = None
    soil_mg_kg: float | None = None
    target_ug_l: float | None = None
    years: int | None = None
    climate: Path | None = None


@dataclass(frozen=True)
class Answer:
    series: pl.DataFrame
    summary: pl.DataFrame  # one row
    parameters: dict[str, float]
    notes: list[str]


def solve(case: Case) -> Answer:
    study = settings(climate.STUDY, "leaching")["scenario"]
    name, chemical = _chemical(case.substance or study["substance"])
    as_studied = case.study and name == study["substance"]
    if as_studied:
        chemical = chemical._replace(koc_l_kg=study["koc_l_kg"])
    site = _site({**(study["parameters"] if case.study else {}), **case.parameters})
    year, notes = (
        climate.read_climate(case.climate, ReadOptions())
        if case.climate
        else (climate.portland(), [])
    )
    layers = model.layers_cm(site)
    if layers[SOURCE - 1] < site["clean_cover_cm"]:
        notes.append(
            f"the water table leaves {layers[0]:g} cm of cover and {layers[SOURCE]:g} of source"
        )

    studied_mg_kg = study["load_ug_cm2"] / (site["bulk_density_g_cm3"] * layers[SOURCE])
    soil_mg_kg = case.soil_mg_kg or (studied_mg_kg if case.study else 1.0)
    target_ug_l = case.target_ug_l or (study["target_ug_l"] if as_studied else _tap_water(name))
    leached = model.to_the_peak(chemical, site, year, case.years or 0)
    if soil_mg_kg > leached.saturation_mg_kg:
        notes.append(
            f"above {leached.saturation_mg_kg:.3g} mg/kg there is product, which is not modelled"
        )

    years = case.years or max(LEAST_YEARS, -(-2 * leached.peak_month // climate.MONTHS))
    series = pl.DataFrame(
        {
            "month": np.arange(len(leached.well_mg_l)) + 1,
            "release_kg_h": soil_mg_kg * leached.release_kg_h,
            "well_mg_l": soil_mg_kg * leached.well_mg_l,
            "front_depth_cm": leached.column.front_cm,
            **{
                f"{layer}_pore_water_mg_l": soil_mg_kg * values
                for layer, values in zip(
                    ("upper", "middle", "lower"), leached.pore_water_mg_l.T, strict=True
                )
            },
        }
    )
    level_mg_kg, caution = leached.soil_level_mg_kg(target_ug_l)
    summary = {
        "substance": name,
        "soil_mg_kg": soil_mg_kg,
        "peak_mg_l": soil_mg_kg * leached.well_mg_l.max(),
        "peak_month": leached.peak_month if leached.well_mg_l.any() else None,
        "target_mg_l": target_ug_l / 1e3,
        "soil_level_mg_kg": level_mg_kg,
        "note": caution,
    }
    return Answer(series.head(years * climate.MONTHS), pl.DataFrame([summary]), site, notes)


def _chemical(text: str) -> tuple[str, model.Chemical]:
    name, chemicals = known_analyte(text) or text, model.chemicals()
    if name not in chemicals:
        close = get_close_matches(text.lower(), chemicals, n=1)
        hint = f"did you mean {close[0]}?" if close else f"there are {'; '.join(chemicals)}"
        raise InputError(f"our tables have no properties for {text!r}; {hint}")
    return name, chemicals[name]


def _site(given: Mapping[str, float]) -> dict[str, float]:
    names = (*SOIL_PARAMETERS, *LeachingParameters.dtypes())
    site = checked_parameters({**model.default_parameters(), **given}, names).row(0, named=True)
    return {name: site[name] for name in names}


def _tap_water(name: str) -> float:
    limits = rbc_table(oregon.default_site(), [name]).filter(pathway="tw", receptor="residential")
    return float(limits["limit_value"].item())
