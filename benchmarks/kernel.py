"""The four-phase kernel beside a per-sample SciPy loop: `make bench`.

Each made-up sample gets its equilibrium, 14 hazard indices and 14 soil RBCs.
"""

import time

import numba
import numpy as np

from tankscreen.kernels.four_phase import Status
from tests import reference_solver
from tests.mixes import solve, varied_samples, varied_sites

SAMPLES = 500_000
SITES = 2_000
SCIPY_SAMPLES = 200
SCIPY_SCAN_POINTS = 25
REPEATS = 3


def timed(work):
    began = time.perf_counter()
    result = work()
    return time.perf_counter() - began, result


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


if __name__ == "__main__":
    main()
