"""Equilibrium and soil TPH RBCs for a batch of samples, in parallel."""

import math
import threading
import zlib
from collections.abc import Callable, Sequence
from enum import IntEnum
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numba
import numpy as np

from tankscreen.kernels import transport
from tankscreen.kernels.caching import cached
from tankscreen.kernels.equilibrium import Mixture, balance_at, equilibrate
from tankscreen.kernels.inputs import Flags, Floats, Indices, Model, Receptor
from tankscreen.kernels.pathways import soil_route
from tankscreen.kernels.rbc_search import (
    MAX_HALVINGS,
    MAX_RUNGS,
    Hazard,
    Workspace,
    build_ladder,
    hazard_per_mg_kg,
    lowest_crossing,
)
from tankscreen.kernels.vector import COMPONENTS, Vector, compiled, lesser, load, store, total

BLOCK_SAMPLES = 256

# Without OpenMP, numba aborts the process when two threads enter a parallel kernel.
_ONE_CALLER = threading.Lock()


class Status(IntEnum):
    """How a sample's solve ended. Only the first two come with RBCs."""

    SOLVED = 0
    OVER_SATURATED = 1  # above B-166's maximum
    NO_TPH = 2
    INVALID_INPUT = 3  # a negative or non-finite concentration, or a site that gives no figures
    NOT_CONVERGED = 4


class Solution(NamedTuple):
    """One row a sample, and NaN where its status gives no figure."""

    status: Indices
    saturation_mg_kg: Floats  # the total at which product appears
    max_tph_mg_kg: Floats  # B-166
    product_mmol_kg: Floats
    product_l_kg: Floats
    mole_fraction: Floats  # (samples, components): B-50, summing to under 1 without product
    rbc_mg_kg: Floats  # (samples, cells), infinite at >MAX
    hazard_index: Floats  # (samples, cells)


class Phases(NamedTuple):
    """(samples, components)."""

    pore_water_mg_l: Floats
    soil_gas_ug_m3: Floats
    sorbed_mg_kg: Floats
    napl_mg_kg: Floats


class _Coefficients(NamedTuple):
    """All that does not depend on the sample. `Mixture` and `Hazard` define the terms."""

    mmol_mg: Floats
    vapour_mmol_l: Floats
    liquid_l_mmol: Floats
    capacity_mmol_kg: Floats  # (sites, components)
    air_l_kg: Floats  # (sites,)
    searched_l_kg: Floats  # (sites,)
    usable: Flags  # (sites,)
    hazard: Floats  # (sites, cells, 3, components): fixed, scale and cap
    power: Floats  # (cells,)
    repeats: Flags  # (cells,): the same as the cell before, as urban residents often are


def solve(
    model: Model,
    cells: Sequence[tuple[str, Receptor]],
    soil_mg_kg: Floats,
    site: Indices,
    min_searched_l_kg: float = 0.0,
) -> Solution:
    """Solve each row of `soil_mg_kg` (samples, 20) with the parameters of its `site`.

    `cells` are the soil pathways and receptors wanted. RBCs are sought up to B-166's maximum, or
    until product fills `min_searched_l_kg` if that is more than the site's air space.
    """
    soil_mg_kg = np.require(soil_mg_kg, np.float64, ["C", "W"])
    site = np.require(site, np.int64, ["C", "W"])
    samples = len(site)
    if soil_mg_kg.shape != (samples, COMPONENTS) or len(model.chemicals.volatile) != COMPONENTS:
        raise ValueError(f"expected {COMPONENTS} components and one site for each sample")
    if samples and not 0 <= site.min() <= site.max() < len(model.sites.foc):
        raise ValueError("a sample's site is not among the model's sites")

    out = Solution(
        status=np.empty(samples, np.int64),
        saturation_mg_kg=np.empty(samples),
        max_tph_mg_kg=np.empty(samples),
        product_mmol_kg=np.empty(samples),
        product_l_kg=np.empty(samples),
        mole_fraction=np.empty((samples, COMPONENTS)),
        rbc_mg_kg=np.empty((samples, len(cells))),
        hazard_index=np.empty((samples, len(cells))),
    )
    coefficients = _coefficients(model, cells, min_searched_l_kg)
    with _ONE_CALLER:
        _kernel()(coefficients, soil_mg_kg, site, out)
    return out


def phases(model: Model, solution: Solution, site: Indices) -> Phases:
    """Where each component is (B-42, B-39, B-44, B-46)."""
    chemicals = model.chemicals
    water_mg_l = solution.mole_fraction * chemicals.solubility_mg_l
    return Phases(
        pore_water_mg_l=water_mg_l,
        soil_gas_ug_m3=water_mg_l * transport.henry(model) * 1e6,
        sorbed_mg_kg=water_mg_l * chemicals.koc_l_kg * model.sites.foc[site],
        napl_mg_kg=solution.mole_fraction * chemicals.mw_g_mol * solution.product_mmol_kg[:, None],
    )


def _coefficients(
    model: Model, cells: Sequence[tuple[str, Receptor]], min_searched_l_kg: float
) -> _Coefficients:
    chemicals = model.chemicals
    dissolved_mmol_l = chemicals.solubility_mg_l / chemicals.mw_g_mol  # 1 / R_sw is this over D
    air_l_kg = model.sites.air_l_kg[:, 0].copy()
    hazard = np.empty((len(air_l_kg), len(cells), 3, COMPONENTS))
    power = np.empty(len(cells))
    for cell, (pathway, who) in enumerate(cells):
        contact, at_receptor, transfer = soil_route(model, pathway, who, cancer=False)
        hazard[:, cell, 0] = contact + at_receptor * transfer.fixed
        hazard[:, cell, 1] = at_receptor * transfer.scale * dissolved_mmol_l**transfer.power
        # An infinite cap times an absent component would be NaN.
        hazard[:, cell, 2] = at_receptor * np.minimum(transfer.cap, 1e100)
        power[cell] = transfer.power
    same = (hazard[:, 1:] == hazard[:, :-1]).all(axis=(0, 2, 3)) & (power[1:] == power[:-1])
    capacity = dissolved_mmol_l * transport.soil_to_water_l_kg(model)
    return _Coefficients(
        mmol_mg=1 / chemicals.mw_g_mol,
        vapour_mmol_l=dissolved_mmol_l * transport.henry(model),
        liquid_l_mmol=1e-6 * chemicals.mw_g_mol / chemicals.density_g_cm3,
        capacity_mmol_kg=capacity,
        air_l_kg=air_l_kg,
        searched_l_kg=np.maximum(air_l_kg, min_searched_l_kg),
        usable=np.asarray(np.isfinite(hazard).all(axis=(1, 2, 3)) & (capacity > 0).all(axis=1)),
        hazard=hazard,
        power=power,
        repeats=np.append(False, same),
    )


@compiled
def _hazard(known: _Coefficients, site: int, cell: int, weights: Vector) -> Hazard:
    terms = known.hazard[site, cell]
    fixed = total(weights * load(terms[0]))
    square_root = known.power[cell] == 0.5
    return Hazard(fixed, weights * load(terms[1]), weights * load(terms[2]), square_root)


@compiled
def _solve_sample(
    known: _Coefficients, soil_mg_kg: Vector, site: int, work: Workspace, out: Solution, row: int
) -> Status:
    total_mg_kg = total(soil_mg_kg)
    negative_mg_kg = total(lesser(soil_mg_kg, 0.0))
    if negative_mg_kg < 0.0 or not math.isfinite(total_mg_kg) or not known.usable[site]:
        return Status.INVALID_INPUT
    if total_mg_kg == 0.0:
        return Status.NO_TPH

    weights = soil_mg_kg / total_mg_kg
    mix = Mixture(
        weights * load(known.mmol_mg),
        load(known.capacity_mmol_kg[site]),
        load(known.vapour_mmol_l),
        load(known.liquid_l_mmol),
        known.air_l_kg[site],
    )
    no_product = balance_at(mix, 0.0, 0.0)
    sample, converged = equilibrate(mix, no_product, total_mg_kg)
    if not converged:
        return Status.NOT_CONVERGED
    out.saturation_mg_kg[row] = no_product.total_mg_kg
    out.product_mmol_kg[row] = sample.product_mmol_kg
    out.product_l_kg[row] = sample.product_mmol_kg * sample.l_mmol
    store(out.mole_fraction[row], total_mg_kg * mix.mmol_mg * sample.inverse_kg_mmol)

    steepest = at_first = at_sample = 0.0
    for cell in range(len(known.power)):
        if not known.repeats[cell]:
            hazard = _hazard(known, site, cell, weights)
            at_first = at_sample = hazard_per_mg_kg(hazard, no_product.inverse_kg_mmol)
            if sample.product_mmol_kg > 0.0:
                at_sample = hazard_per_mg_kg(hazard, sample.inverse_kg_mmol)
            steepest = max(steepest, at_first)
        out.hazard_index[row, cell] = total_mg_kg * at_sample
        out.rbc_mg_kg[row, cell] = 1.0 / at_first  # the RBC, if it comes before any product

    l_mg = total(mix.mmol_mg * mix.liquid_l_mmol)  # B-33, for the whole mixture
    top_mg_kg = known.searched_l_kg[site] / l_mg
    safe_mg_kg = max(1.0 / steepest, 2.0 * no_product.total_mg_kg)
    last_rung = build_ladder(mix, top_mg_kg, safe_mg_kg, work) if len(known.power) else 0
    rbc = math.nan
    for cell in range(len(known.power)):
        if not known.repeats[cell]:
            rbc = out.rbc_mg_kg[row, cell]
            if rbc > no_product.total_mg_kg:
                hazard = _hazard(known, site, cell, weights)
                rbc = lowest_crossing(mix, hazard, 1.0 / rbc, last_rung, work)
        if math.isnan(rbc):
            return Status.NOT_CONVERGED
        out.rbc_mg_kg[row, cell] = rbc if rbc <= top_mg_kg else math.inf

    out.max_tph_mg_kg[row] = mix.air_l_kg / l_mg
    return Status.OVER_SATURATED if total_mg_kg > out.max_tph_mg_kg[row] else Status.SOLVED


@compiled
def _blank(out: Solution, row: int) -> None:
    """Leave no figure of a failed solve; a clean sample holds nothing and poses no hazard."""
    amount = 0.0 if out.status[row] == Status.NO_TPH.value else math.nan
    out.saturation_mg_kg[row] = out.max_tph_mg_kg[row] = math.nan
    out.product_mmol_kg[row] = out.product_l_kg[row] = amount
    for i in range(COMPONENTS):
        out.mole_fraction[row, i] = amount
    for cell in range(out.rbc_mg_kg.shape[1]):
        out.rbc_mg_kg[row, cell], out.hazard_index[row, cell] = math.nan, amount


@numba.njit()
def _solve_block(
    known: _Coefficients, soil_mg_kg: Floats, site: Indices, out: Solution, start: int
) -> None:
    work = Workspace(
        rungs=np.empty((MAX_RUNGS + 1, 3)),
        rung_inverses=np.empty((MAX_RUNGS + 1, COMPONENTS)),
        pending=np.empty((MAX_HALVINGS, 4)),
    )
    for row in range(start, min(start + BLOCK_SAMPLES, len(site))):
        status = _solve_sample(known, load(soil_mg_kg[row]), site[row], work, out, row)
        out.status[row] = status.value
        if status.value > Status.OVER_SATURATED.value:
            _blank(out, row)


@cache
def _kernel() -> Callable[[_Coefficients, Floats, Indices, Solution], None]:
    # numba's cache misses a change in the other files, but it does key on a closure's values.
    revision = zlib.crc32(
        b"".join(map(Path.read_bytes, sorted(Path(__file__).parent.glob("*.py"))))
    )

    def solve_blocks(
        known: _Coefficients, soil_mg_kg: Floats, site: Indices, out: Solution
    ) -> None:
        _ = revision
        for block in numba.prange((len(site) + BLOCK_SAMPLES - 1) // BLOCK_SAMPLES):
            _solve_block(known, soil_mg_kg, site, out, block * BLOCK_SAMPLES)

    return cached(solve_blocks, parallel=True)
