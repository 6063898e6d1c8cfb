"""The lowest TPH concentration at which a hazard index reaches 1, compiled.

The index is T(N) * h(N), where h is the hazard per mg/kg. It can rise past 1 and fall back, so a
sign test at the maximum (B.3.5) is not safe. But T and h * N only rise with N, while h and T / N
only fall, so between two states a and b the index is at most

    min(T_b * h_a,  T_a * h_b * N_b / N_a).

The search climbs from N = 0, passes each interval that this bound clears, and halves the others.
The index over N only falls, so any crossing lies between N_a / index_a and N_b / index_b.
A coarse ladder of states is solved once for all pathways.
"""

import math
from typing import NamedTuple

from tankscreen.kernels.equilibrium import MAX_STEPS, Mixture, balance_at
from tankscreen.kernels.inputs import Floats
from tankscreen.kernels.vector import Vector, compiled, lesser, load, root, store, total

RUNG_RATIO = 6.0
MAX_RUNGS = 24
MAX_HALVINGS = 64
# An interval this narrow in N is passed; the index in it is under sqrt(1.0001).
PEAK_RATIO = 1.0001
# A sign change this narrow in N is taken to hold one crossing.
BRACKET_RATIO = 1.25
ROOT_TOLERANCE = 1e-9
LAST_STEP = 1e-7  # bounds the error even where a component reaches its cap within the step


class Hazard(NamedTuple):
    """One pathway and receptor: h = fixed + sum(min(cap_i, scale_i / D_i ** power))."""

    fixed: float
    scale: Vector
    cap: Vector
    square_root: bool


class State(NamedTuple):
    """The mixture at one amount of product, seen by one pathway."""

    product_mmol_kg: float
    total_mg_kg: float
    l_mmol: float
    hazard_per_mg_kg: float


class Workspace(NamedTuple):
    """Arrays that one thread reuses from sample to sample."""

    rungs: Floats  # (MAX_RUNGS + 1, 3): N, T and molar volume, highest first
    rung_inverses: Floats  # (MAX_RUNGS + 1, COMPONENTS)
    pending: Floats  # (MAX_HALVINGS, 4): states still to pass, nearest last


@compiled
def hazard_per_mg_kg(hazard: Hazard, inverse_kg_mmol: Vector) -> float:
    """h, given 1 / D_i."""
    moving = root(inverse_kg_mmol) if hazard.square_root else inverse_kg_mmol
    return hazard.fixed + total(lesser(hazard.scale * moving, hazard.cap))


@compiled
def build_ladder(mix: Mixture, top_mg_kg: float, safe_mg_kg: float, work: Workspace) -> int:
    """Solve states from `top_mg_kg` down to `safe_mg_kg`, then N = 0. Gives the last row."""
    product = top_mg_kg * total(mix.mmol_mg)
    l_mmol = 0.0
    for rung in range(MAX_RUNGS + 1):
        _, total_mg_kg, l_mmol, inverse = balance_at(mix, product, l_mmol, ROOT_TOLERANCE)
        work.rungs[rung, 0], work.rungs[rung, 1], work.rungs[rung, 2] = product, total_mg_kg, l_mmol
        store(work.rung_inverses[rung], inverse)
        if product == 0.0:
            break
        last = total_mg_kg < safe_mg_kg or rung == MAX_RUNGS - 1
        product = 0.0 if last else product / RUNG_RATIO
    return rung


@compiled
def lowest_crossing(
    mix: Mixture, hazard: Hazard, first_per_mg_kg: float, last_rung: int, work: Workspace
) -> float:
    """The RBC in mg/kg: infinite if the ladder's top is safe, NaN if the search failed."""
    rung = last_rung
    low = State(0.0, work.rungs[rung, 1], work.rungs[rung, 2], first_per_mg_kg)
    if _index(low) >= 1.0:
        return 1.0 / low.hazard_per_mg_kg  # no product yet, so the index is linear
    while rung > 0:
        rung -= 1
        while rung > 0 and work.rungs[rung - 1, 1] * low.hazard_per_mg_kg < 1.0:
            rung -= 1
        high = _rung_state(hazard, rung, work)
        rbc = _search_between(mix, hazard, low, high, work)
        if rbc != math.inf:
            return rbc
        low = high
    return math.inf


@compiled
def _search_between(
    mix: Mixture, hazard: Hazard, low: State, high: State, work: Workspace
) -> float:
    pending = work.pending
    depth = 0
    while True:
        first, last = low.product_mmol_kg, high.product_mmol_kg
        if _index(high) >= 1.0:
            first, last = first / _index(low), last / _index(high)
            if last <= BRACKET_RATIO * first:
                return _polish(mix, hazard, low, high)
            if high.total_mg_kg <= (1.0 + ROOT_TOLERANCE) * low.total_mg_kg:
                return low.total_mg_kg  # the crossing is where product first appears
        elif _is_clear(low, high):
            if depth == 0:
                return math.inf
            depth -= 1
            low = high
            high = State(pending[depth, 0], pending[depth, 1], pending[depth, 2], pending[depth, 3])
            continue
        if depth == MAX_HALVINGS:
            return math.nan
        pending[depth, 0], pending[depth, 1], pending[depth, 2], pending[depth, 3] = high
        depth += 1
        middle = math.sqrt(first * last)
        if middle == 0.0:
            middle = last / RUNG_RATIO
        high = _state_between(mix, hazard, low, high, middle)


@compiled
def _is_clear(low: State, high: State) -> bool:
    """Whether the index stays under 1 between two states where it is under 1."""
    return (
        high.total_mg_kg * low.hazard_per_mg_kg < 1.0
        or low.total_mg_kg * high.hazard_per_mg_kg * high.product_mmol_kg < low.product_mmol_kg
        or high.product_mmol_kg <= PEAK_RATIO * low.product_mmol_kg
    )


@compiled
def _polish(mix: Mixture, hazard: Hazard, low: State, high: State) -> float:
    """Secant steps, with halving where they leave the bracket or stall, as in Brent's method."""
    older, newer = low, high
    last_step = step_before = math.inf
    for _ in range(MAX_STEPS):
        onward = (1.0 - _index(newer)) / (_index(newer) - _index(older))
        product = newer.product_mmol_kg + onward * (newer.product_mmol_kg - older.product_mmol_kg)
        step = abs(product - newer.product_mmol_kg)
        # A secant step is out by about its own length times the last one's.
        if step <= LAST_STEP * product and step * last_step <= ROOT_TOLERANCE * product**2:
            return newer.total_mg_kg + onward * (newer.total_mg_kg - older.total_mg_kg)
        if step <= ROOT_TOLERANCE * newer.product_mmol_kg:
            return newer.total_mg_kg
        if step > 0.5 * step_before or not low.product_mmol_kg < product < high.product_mmol_kg:
            product = 0.5 * (low.product_mmol_kg + high.product_mmol_kg)
        step_before, last_step = last_step, abs(product - newer.product_mmol_kg)
        older, newer = newer, _state_between(mix, hazard, older, newer, product)
        if _index(newer) < 1.0:
            low = newer
        else:
            high = newer
        if high.total_mg_kg <= (1.0 + ROOT_TOLERANCE) * low.total_mg_kg:
            return low.total_mg_kg
    return math.nan


@compiled
def _state_between(
    mix: Mixture, hazard: Hazard, low: State, high: State, product_mmol_kg: float
) -> State:
    along = (product_mmol_kg - low.product_mmol_kg) / (high.product_mmol_kg - low.product_mmol_kg)
    guess = low.l_mmol + along * (high.l_mmol - low.l_mmol)
    _, total_mg_kg, l_mmol, inverse = balance_at(mix, product_mmol_kg, guess, ROOT_TOLERANCE)
    return State(product_mmol_kg, total_mg_kg, l_mmol, hazard_per_mg_kg(hazard, inverse))


@compiled
def _rung_state(hazard: Hazard, rung: int, work: Workspace) -> State:
    per_mg_kg = hazard_per_mg_kg(hazard, load(work.rung_inverses[rung]))
    return State(work.rungs[rung, 0], work.rungs[rung, 1], work.rungs[rung, 2], per_mg_kg)


@compiled
def _index(state: State) -> float:
    return state.total_mg_kg * state.hazard_per_mg_kg
