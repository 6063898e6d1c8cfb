"""Residual concentrations of product in soil. Equation numbers are those of API Bulletin 9."""

from collections.abc import Sequence

from tankscreen.kernels.inputs import Floats


def residual_mg_kg(volume_fraction: Floats, napl_g_cm3: Floats, soil_g_cm3: Floats) -> Floats:
    """Equation 3. The volume fraction is the residual saturation times the porosity."""
    return 1e6 * volume_fraction * napl_g_cm3 / soil_g_cm3


def hoag_marley_mg_kg(diameter_cm: Floats, terms: Sequence[float], grain_g_cm3: float) -> Floats:
    """Equation 4: gasoline held on a sand's grains, whose area is 6 / (density * diameter)."""
    slope, intercept = terms
    return 1e6 * (slope * diameter_cm + intercept) * 6 / (grain_g_cm3 * diameter_cm)


def zytner_mg_kg(ratio: Floats, slope: float, intercept: float) -> Floats:
    """Equation 5, where `ratio` is the porosity times the product's density over the soil's."""
    return 1e6 * (slope * ratio + intercept)
