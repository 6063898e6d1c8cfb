"""Seeded, made-up soil samples and sites, for the kernel's tests and its benchmark."""

import numpy as np
import polars as pl

from tankscreen.kernels import four_phase
from tankscreen.pipelines.reference import oregon


def varied_samples(rng, count):
    """From even blends to nearly pure components, at 1 to 300,000 mg/kg."""
    evenness = rng.choice([0.05, 0.3, 1.0], (count, 1))
    weights = rng.gamma(evenness, size=(count, 20))
    return weights / weights.sum(axis=1, keepdims=True) * 10 ** rng.uniform(0, 5.5, (count, 1))


def varied_sites(rng, count):
    """Every parameter of the soil pathways, within a factor of two or more of its default."""
    drawn = {
        name: default * 2 ** rng.uniform(-1, 1, count)
        for name, default in oregon.default_parameters().items()
    }
    porosity = rng.uniform(0.25, 0.55, count)
    wet = {
        name: porosity * rng.uniform(0.1, 0.9, count) for name in drawn if "water_filled" in name
    }
    soil = {
        "porosity": porosity,
        "bulk_density_g_cm3": 2.65 * (1 - porosity),
        "foc": 10 ** rng.uniform(-3.5, -1.3, count),
        "daf": 10 ** rng.uniform(0, 2.3, count),
    }
    return pl.DataFrame(drawn | wet | soil)


def solve(soil_mg_kg, sites, site=None):
    soil_mg_kg = np.atleast_2d(soil_mg_kg)
    site = np.arange(len(soil_mg_kg)) % sites.height if site is None else site
    model = oregon.model(oregon.components(), sites)
    return four_phase.solve(model, oregon.soil_routes(), soil_mg_kg, site)
