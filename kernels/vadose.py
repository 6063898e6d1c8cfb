"""Leaching through the unsaturated zone, month by month: our own model after SESOIL.

Three well-mixed layers hold a clean cover, the source, and clean soil down to the water table. Mass
is a share of the source's, which is added over the first month.
"""

import math
from typing import NamedTuple

import numpy as np

from tankscreen.kernels.caching import cached
from tankscreen.kernels.inputs import Floats

MONTH_H = 730.0
STEPS = 30
LAYERS = 3
SOURCE = 1


class Column(NamedTuple):
    thickness_cm: Floats  # of each layer; the first and last may be zero
    porosity: float
    sorption: float  # bulk density times K_d
    d_air_cm2_s: float  # with any factor that damps it
    decay_per_d: float


class Months(NamedTuple):
    """One value for each month of a year that repeats."""

    infiltration_cm: Floats
    recharge_cm: Floats
    moisture: Floats
    henry: Floats


class History(NamedTuple):
    """One row a month, as it ends."""

    pore_water_per_cm: Floats  # (months, layers): times the load per area, a concentration
    front_cm: Floats
    released: Floats  # to the aquifer, in that month
    volatilised: Floats
    decayed: Floats
    remaining: Floats


def leach(column: Column, year: Months, months: int) -> History:
    out = History(np.zeros((months, LAYERS)), *np.zeros((5, months)))
    _leach(column, year, out)
    return out


@cached
def _leach(column: Column, year: Months, out: History) -> None:
    thickness = column.thickness_cm
    bases = np.cumsum(thickness)
    mass, water, flux, moved = (
        np.zeros(LAYERS),
        np.zeros(LAYERS),
        np.zeros(LAYERS),
        np.zeros(LAYERS),
    )
    front = bases[SOURCE] - thickness[SOURCE] / 2
    last = LAYERS - 1 if thickness[-1] > 0 else SOURCE
    first = 0 if thickness[0] > 0 else SOURCE
    decay_share = -math.expm1(-column.decay_per_d * MONTH_H / 24 / STEPS)

    for month in range(len(out.front_cm)):
        now = month % len(year.moisture)
        air = max(column.porosity - year.moisture[now], 0.0)
        capacity = year.moisture[now] + column.sorption + air * year.henry[now]
        # Millington and Quirk's, as a distance times a speed for one step.
        diffusion = (
            column.d_air_cm2_s * air ** (10 / 3) / column.porosity**2 * MONTH_H * 3600 / STEPS
        )
        surface = year.infiltration_cm[now] / STEPS
        slope = (year.recharge_cm[now] / STEPS - surface) / bases[-1]

        half_load = 0.5 / STEPS if month == 0 else 0.0  # a steady load is half there at mid-step
        for _ in range(STEPS):
            mass[SOURCE] += half_load
            layer = SOURCE if front < bases[SOURCE] else last
            front += max(surface + slope * (bases[layer] - thickness[layer] / 2), 0.0) / capacity
            for i in range(first, last + 1):
                water[i] = mass[i] / (capacity * thickness[i])
                flux[i] = max(surface + slope * bases[i], 0.0) if front >= bases[i] else 0.0
            moved[:] = 0.0
            for i in range(first, last + 1):
                above = water[i - 1] if i > first else 0.0
                distance = (thickness[i - 1] + thickness[i]) / 2 if i > first else thickness[i]
                up = diffusion * year.henry[now] * max(water[i] - above, 0.0) / distance
                down = flux[i] * water[i]
                if up + down > 0:
                    # As a decay, so that no layer gives more than it holds, however thin it is.
                    share = -math.expm1(-(up + down) / mass[i]) * mass[i] / (up + down)
                    up, down = up * share, down * share
                moved[i] -= up + down
                if i > first:
                    moved[i - 1] += up
                else:
                    out.volatilised[month] += up
                if i < last:
                    moved[i + 1] += down
                else:
                    out.released[month] += down
            moved[SOURCE] += half_load
            for i in range(first, last + 1):
                held = max(mass[i] + moved[i], 0.0)
                out.decayed[month] += held * decay_share
                mass[i] = held * (1 - decay_share)

        for i in range(first, last + 1):
            out.pore_water_per_cm[month, i] = mass[i] / (capacity * thickness[i])
        out.front_cm[month], out.remaining[month] = min(front, bases[-1]), mass.sum()
