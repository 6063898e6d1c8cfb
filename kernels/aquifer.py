"""A plume in a uniform aquifer with no floor or sides: our own model after AT123D.

The source is a rectangle on the water table. The well is there too, on the centre line.
"""

import math
from typing import NamedTuple

import numpy as np

from tankscreen.kernels.caching import cached
from tankscreen.kernels.inputs import Floats
from tankscreen.kernels.vadose import MONTH_H

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(8)
_MAX_PANELS = 2_000


class Aquifer(NamedTuple):
    source_length_m: float
    source_width_m: float
    well_distance_m: float  # from the source's downstream edge
    velocity_m_h: float  # the chemical's, after retardation
    capacity: float  # porosity times the retardation factor
    longitudinal_dispersivity_m: float
    lateral_dispersivity_m: float
    vertical_dispersivity_m: float
    decay_per_h: float


@cached
def pulse_mg_l(aquifer: Aquifer, hours: float) -> float:
    """At the well, this long after one kilogram was released at once."""
    travel = aquifer.velocity_m_h * hours
    along = math.sqrt(4 * aquifer.longitudinal_dispersivity_m * travel)
    near, far = (
        aquifer.well_distance_m - travel,
        aquifer.well_distance_m + aquifer.source_length_m - travel,
    )
    x = (math.erfc(near / along) - math.erfc(far / along)) / (2 * aquifer.source_length_m)
    across = math.sqrt(4 * aquifer.lateral_dispersivity_m * travel)
    y = math.erf(aquifer.source_width_m / 2 / across) / aquifer.source_width_m
    z = 1 / math.sqrt(math.pi * aquifer.vertical_dispersivity_m * travel)  # the surface reflects
    return 1e3 * x * y * z * math.exp(-aquifer.decay_per_h * hours) / aquifer.capacity


def well_mg_l(aquifer: Aquifer, release_kg_h: Floats) -> Floats:
    """At the end of each month, for a release that is steady within each."""
    response = _monthly_response(aquifer, len(release_kg_h), _NODES, _WEIGHTS)
    return np.convolve(release_kg_h, response)[: len(release_kg_h)]


@cached
def _monthly_response(aquifer: Aquifer, months: int, nodes: Floats, weights: Floats) -> Floats:
    """The pulse summed over each month of age, in the root of time, where it has no pole."""
    out = np.zeros(months)
    # In that variable a passing pulse has this width, whenever it passes.
    width = math.sqrt(aquifer.longitudinal_dispersivity_m / aquifer.velocity_m_h) / 2
    for month in range(months):
        start, end = math.sqrt(month * MONTH_H), math.sqrt((month + 1) * MONTH_H)
        panels = min(int((end - start) / width) + (16 if month == 0 else 1), _MAX_PANELS)
        half = (end - start) / panels / 2
        for panel in range(panels):
            for i in range(len(nodes)):
                root = start + half * (2 * panel + 1 + nodes[i])
                out[month] += half * weights[i] * 2 * root * pulse_mg_l(aquifer, root * root)
    return out
