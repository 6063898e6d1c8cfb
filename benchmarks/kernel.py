"""The four-phase kernel beside a per-sample SciPy loop, and beside the `chemicals` package.

Each made-up sample gets its equilibrium, 14 hazard indices and 14 soil RBCs.
"""

import os
import time
from functools import partial

import numba
import numpy as np

from tankscreen.kernels import four_phase, transport
from tankscreen.kernels.four_phase import Status
from tankscreen.pipelines.reference import oregon
from tests import reference_solver
from tests.mixes import solve, varied_samples, varied_sites

SAMPLES = 500_000
SITES = 2_000
SCIPY_SAMPLES = 200
SCIPY_SCAN_POINTS = 25
REPEATS = 5
FLASH_SAMPLES = 5_000
FLASHES = (
    "Rachford_Rice_solution",
    "Rachford_Rice_solution_LN2",
    "Rachford_Rice_solution_Leibovici_Neoschil",
    "Li_Johns_Ahmadi_solution",
)


def timed(work):
    began = time.perf_counter()
    result = work()
    return time.perf_counter() - began, result


def flashed(solver, case):
    try:
        return solver(*case)[0]
    except Exception:  # each solver fails in its own way, on some mixes
        return np.nan


def equilibrium_alone(samples, sites, site):
    """A Rachford-Rice flash between the product and all else, with the soil as an inert part.

    It leaves out the air that product displaces, so it solves a slightly easier problem.
    """
    os.environ["NUMBA_FUNCTION_CACHE_SIZE"] = "0"  # its cache needs IPython
    import chemicals.numba

    model = oregon.model(oregon.components(), sites)
    product = four_phase.solve(model, [], samples, site).product_mmol_kg
    samples, site, product = (each[product > 0] for each in (samples, site, product))
    numba.set_num_threads(1)
    seconds = [timed(lambda: four_phase.solve(model, [], samples, site))[0] for _ in range(REPEATS)]
    ours = len(site) / np.median(seconds)

    chosen, mw = slice(FLASH_SAMPLES), model.chemicals.mw_g_mol
    capacity = model.chemicals.solubility_mg_l / mw * transport.soil_to_water_l_kg(model)
    moles = samples[chosen] / mw
    inert = 1e3 * moles.sum(axis=1, keepdims=True)
    feed = np.hstack([moles, inert])
    ratios = np.hstack([inert / capacity[site[chosen]], np.full_like(inert, 1e-30)])
    flashes = list(zip(feed / feed.sum(axis=1, keepdims=True), ratios, strict=True))
    rates = {}
    for module, kind in ((chemicals, np.ndarray.tolist), (chemicals.numba, np.ascontiguousarray)):
        cases = [(kind(z), kind(k)) for z, k in flashes]
        for name in FLASHES:
            flash = partial(flashed, getattr(module, name))
            if not np.isfinite([*map(flash, cases[:3])]).any():  # this also compiles it
                continue
            seconds, shares = timed(partial(list, map(flash, cases)))
            agree = np.mean(abs(shares * feed.sum(axis=1) / product[chosen] - 1) < 0.01)
            label, rate = f"{module.__name__}.{name}", len(cases) / seconds
            print(f"{label}: {rate:,.0f} samples/s, and {agree:.0%} within 1% of ours")
            if agree > 0.5:
                rates[label] = rate
    fastest = max(rates, key=rates.get)
    print(f"equilibrium alone, on mixes with product, 1 thread: {ours:,.0f} samples/s")
    print(f"{fastest}: {rates[fastest]:,.0f} samples/s; ours is {ours / rates[fastest]:.1f} times")


def main():
    rng = np.random.default_rng(2003)
    samples, sites = varied_samples(rng, SAMPLES), varied_sites(rng, SITES)
    site = np.sort(rng.integers(SITES, size=SAMPLES))
    solution = solve(samples, sites, site)  # compiles
    failed = np.count_nonzero(solution.status > Status.OVER_SATURATED)
    print(f"{SAMPLES:,} samples at {SITES:,} sites; {failed} not solved")

    rates = {}
    for threads in sorted({1, numba.get_num_threads()}):
        numba.set_num_threads(threads)
        seconds = [timed(lambda: solve(samples, sites, site))[0] for _ in range(REPEATS)]
        rates[threads] = SAMPLES / np.median(seconds)
        print(f"kernel, {threads} thread(s): {rates[threads]:,.0f} samples/s (median of {REPEATS})")

    chosen = rng.choice(SAMPLES, SCIPY_SAMPLES, replace=False)
    cases = [(samples[row], sites.row(int(site[row]), named=True)) for row in chosen]
    seconds, plain = timed(lambda: [reference_solver.rbcs(*c, SCIPY_SCAN_POINTS) for c in cases])
    agree = np.isclose(plain, solution.rbc_mg_kg[chosen], rtol=1e-6, atol=0)
    print(f"SciPy loop: {SCIPY_SAMPLES / seconds:,.1f} samples/s")
    print(f"one thread over SciPy: {rates[1] * seconds / SCIPY_SAMPLES:,.0f} times")
    print(f"RBCs that agree to 1e-6: {agree.sum():,} of {agree.size:,}")
    equilibrium_alone(samples, sites, site)


if __name__ == "__main__":
    main()
