"""Whether residuals look like chance."""

import math

import numpy as np

from solvers.numerics.arrays import Floats


def runs_chance(residuals: Floats) -> float:
    """The exact chance of so few runs of one sign, were the order random (Wald–Wolfowitz)."""
    signs = residuals[np.isfinite(residuals) & (np.abs(residuals) > 1e-6)] > 0
    above, below = int(signs.sum()), int((~signs).sum())
    if not above or not below:
        return 1.0
    orders = 0
    for runs in range(2, np.count_nonzero(np.diff(signs)) + 2):
        fewer, more = runs // 2, (runs + 1) // 2
        orders += math.comb(above - 1, fewer - 1) * math.comb(below - 1, more - 1)
        orders += math.comb(above - 1, more - 1) * math.comb(below - 1, fewer - 1)
    return orders / math.comb(above + below, above)
