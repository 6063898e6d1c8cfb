"""Upper confidence limits (UCLs) of a mean.

Each function takes (groups, n) arrays, one row a data set, so that groups of one size are done
together. `alpha` is 1 less the confidence.
"""

from typing import NamedTuple

import numpy as np
from scipy import special

from tankscreen.kernels.inputs import Flags, Floats

# Grice and Bain (1980): the level that makes the gamma limit exact, at these sizes.
_SIZES = (5, 10, 20, 40)
_ADJUSTED_ALPHAS = {0.05: (0.0086, 0.0267, 0.0380, 0.0440), 0.10: (0.0432, 0.0724, 0.0866, 0.0934)}
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(20)
_WINDOW_SDS = 8.0
_MAX_STEPS = 60


class Mean(NamedTuple):
    mean: Floats
    standard_error: Floats


def kaplan_meier(values: Floats, detected: Flags) -> Mean:
    """The mean with non-detects at their limits; with none, the ordinary mean and error.

    Rows ascend, with a non-detect before an equal detection. The lowest value counts as a
    detection, which is the "restricted" mean that ProUCL gives.
    """
    detected = detected | (values == values[:, :1])
    rank = np.arange(1.0, values.shape[1] + 1)
    kept = 1 - detected / rank
    below = np.cumprod(kept[:, :0:-1], axis=1)[:, ::-1]  # the share at or under each but the last
    areas = np.cumsum(below * np.diff(values, axis=1), axis=1)
    variance = (areas**2 * detected[:, 1:] / (rank[1:] * rank[:-1])).sum(axis=1)
    detections = detected.sum(axis=1)
    with np.errstate(divide="ignore", invalid="ignore"):
        error = np.sqrt(variance * detections / (detections - 1))
    return Mean(values[:, -1] - areas[:, -1], error)


def student_t(estimate: Mean, n: int, alpha: float) -> Floats:
    limit: Floats = estimate.mean + special.stdtrit(n - 1, 1 - alpha) * estimate.standard_error
    return limit


def gamma(values: Floats, alpha: float) -> Floats:
    """The adjusted chi-square limit, with the bias-corrected maximum-likelihood shape."""
    n, mean = values.shape[1], values.mean(axis=1)
    spread = np.maximum(np.log(mean) - np.log(values).mean(axis=1), 1e-10)
    shape = (3 - spread + np.sqrt((spread - 3) ** 2 + 24 * spread)) / (12 * spread)
    for _ in range(3):  # Newton's method, from a start that is within 1.5%
        miss = np.log(shape) - special.digamma(shape) - spread
        shape -= miss / (1 / shape - special.zeta(2, shape))
    total_shape = (n - 3) * shape + 2 / 3
    level = np.interp(n, _SIZES, _ADJUSTED_ALPHAS[round(alpha, 2)])
    level += (alpha - level) * max(0, 1 - _SIZES[-1] / n)  # past the table, linear in 1 / n
    limit: Floats = mean * total_shape / special.gammaincinv(total_shape, level)
    return limit


def land_h(n: Floats, log_mean: Floats, log_sd: Floats, alpha: float) -> Floats:
    """Land's (1971) exact limit for a lognormal mean, solved for and not read from his tables."""
    target = special.ndtri(alpha)

    def miss(log_shift: Floats, rows: Flags) -> Floats:
        chance = _land_chance(np.exp(log_shift), n[rows], log_sd[rows])
        found: Floats = special.ndtri(np.clip(chance, 1e-300, 1 - 1e-16)) - target
        return found

    log_sd = np.maximum(log_sd, 1e-9)
    cox_error = np.sqrt(log_sd**2 / n + log_sd**4 / (2 * (n - 1)))
    before = np.log(log_sd**2 / 2 - target * cox_error)
    now, open_ = before + 0.02, np.ones(len(n), bool)
    missed = miss(before, open_)
    for _ in range(_MAX_STEPS):  # the secant method, on scales that make it nearly a line
        missing = miss(now[open_], open_)
        step = missing * (now - before)[open_] / (missed[open_] - missing)
        before[open_], missed[open_] = now[open_], missing
        now[open_] += np.clip(step, -0.5, 0.5)
        open_[open_] = np.abs(step) > 1e-6
        if not open_.any():
            break
    with np.errstate(over="ignore"):
        return np.where(open_, np.nan, np.exp(log_mean + np.exp(now)))


def _land_chance(shift: Floats, n: Floats, log_sd: Floats) -> Floats:
    """If the log of the mean were `shift` above the mean log, the chance of data as low as ours.

    Given the logs' distance R from that value, their angle a to it has the density
    cos(a)^(n-2) exp(-sqrt(n) R sin(a) / 2), whatever their variance.
    """
    radius = np.sqrt((n - 1) * log_sd**2 + n * shift**2)
    pull, power = np.sqrt(n) * radius / 2, n - 2
    mode_sine = -2 * pull / (power + np.sqrt(power**2 + 4 * pull**2))
    mode = np.arcsin(mode_sine)
    reach = _WINDOW_SDS / np.sqrt(power / (1 - mode_sine**2) - pull * mode_sine)
    low, high = np.maximum(mode - reach, -np.pi / 2), np.minimum(mode + reach, np.pi / 2)
    seen = np.clip(np.arcsin(-np.sqrt(n) * shift / radius), low, high)

    def mass(start: Floats, end: Floats) -> Floats:
        sine = np.sin((start + end) / 2 + np.outer(_NODES, (end - start) / 2))
        with np.errstate(divide="ignore"):
            log_cosines = np.log((1 - sine**2) / (1 - mode_sine**2)) / 2
        area: Floats = (end - start) * (
            _WEIGHTS @ np.exp(power * log_cosines - pull * (sine - mode_sine))
        )
        return area

    lower = mass(low, seen)
    return lower / (lower + mass(seen, high))
