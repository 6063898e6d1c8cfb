"""The Shapiro-Wilk test by Royston's (1992) approximations, for many data sets of one size."""

import numpy as np
from numpy.polynomial.polynomial import polyval
from scipy import special

from tankscreen.kernels.inputs import Floats

_LAST_WEIGHTS = (
    (0, 0.221157, -0.147981, -2.071190, 4.434685, -2.706056),
    (0, 0.042981, -0.293762, -1.752461, 5.682633, -3.582633),
)


def shapiro_wilk(ascending: Floats) -> Floats:
    """The p-value of each row of a (groups, n) array, for n of 6 or more. A constant row has 1."""
    n = ascending.shape[1]
    centred = ascending - ascending.mean(axis=1, keepdims=True)
    with np.errstate(divide="ignore", invalid="ignore"):
        w = (centred * _weights(n)).sum(axis=1) ** 2 / (centred**2).sum(axis=1)
        score = np.log(np.maximum(1 - w, 1e-300))
        if n < 12:
            score = -np.log(0.459 * n - 2.273 - score)
            mean = polyval(n, (0.5440, -0.39978, 0.025054, -6.714e-4))
            log_sd = polyval(n, (1.3822, -0.77857, 0.062767, -2.0322e-3))
        else:
            mean = polyval(np.log(n), (-1.5861, -0.31082, -0.083751, 3.8915e-3))
            log_sd = polyval(np.log(n), (-0.4803, -0.082676, 3.0302e-3))
    constant = ascending[:, 0] == ascending[:, -1]
    return np.where(constant, 1.0, special.ndtr((mean - score) / np.exp(log_sd)))


def _weights(n: int) -> Floats:
    scores: Floats = special.ndtri((np.arange(1, n + 1) - 0.375) / (n + 0.25))
    squares = (scores**2).sum()
    outer = scores[:-3:-1]
    last = outer / np.sqrt(squares) + [polyval(n**-0.5, terms) for terms in _LAST_WEIGHTS]
    weights: Floats = scores * np.sqrt((1 - 2 * (last**2).sum()) / (squares - 2 * (outer**2).sum()))
    weights[:-3:-1], weights[:2] = last, -last
    return weights
