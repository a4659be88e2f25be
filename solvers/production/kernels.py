"""The objective of the index fit, and the search for its least value. See `indices`.

`point` is (ln r, ln K). Index tables are [index, year], with a weight of zero for a missing year.
"""

import math

import numpy as np

from solvers.numerics.arrays import Floats
from solvers.numerics.compiled import kernel

PRIOR_VARIANCE = 0.01
TOLERANCE = 1e-11
_MOST_STEPS = 5000
_LEAST_SHARE = 1e-6


@kernel
def project(
    a: float, b: float, catch: Floats, depletion: float, gompertz: bool, path: Floats
) -> bool:
    """Fills `path` with ln B and its derivatives by ln r and ln K. False if the stock runs out."""
    r, capacity = math.exp(a), math.exp(b)
    x, by_r, by_k = depletion, 0.0, 0.0  # In shares of K.
    for year in range(len(catch) + 1):
        if not x > _LEAST_SHARE:
            return False
        z = math.log(x)
        path[0, year], path[1, year], path[2, year] = z + b, by_r / x, by_k / x + 1
        if year < len(catch):
            growth = -r * x * z if gompertz else r * x * (1 - x)
            slope = 1 - r * (z + 1) if gompertz else 1 + r * (1 - 2 * x)
            taken = catch[year] / capacity
            x, by_r, by_k = x + growth - taken, slope * by_r + growth, slope * by_k + taken
    return True


@kernel
def _terms(
    path: Floats, logs: Floats, weights: Floats
) -> tuple[float, float, float, float, float, float]:
    """The objective, its downhill gradient, and the Gauss–Newton Hessian (rr, rk, kk)."""
    total = down_r = down_k = rr = rk = kk = 0.0
    for j in range(len(logs)):
        count = mean = mean_r = mean_k = 0.0  # An index's weights sum to its number of years.
        for t in range(logs.shape[1]):
            w = weights[j, t]
            count += w
            mean += w * (logs[j, t] - path[0, t])
            mean_r += w * path[1, t]
            mean_k += w * path[2, t]
        ee = er = ek = own_rr = own_rk = own_kk = 0.0
        for t in range(logs.shape[1]):
            w, e = weights[j, t], logs[j, t] - path[0, t] - mean / count
            u, v = path[1, t] - mean_r / count, path[2, t] - mean_k / count
            ee, er, ek = ee + w * e * e, er + w * e * u, ek + w * e * v
            own_rr, own_rk, own_kk = own_rr + w * u * u, own_rk + w * u * v, own_kk + w * v * v
        precision = (count + 1) / (ee + PRIOR_VARIANCE)
        total += 0.5 * (count + 1) * math.log(ee + PRIOR_VARIANCE)
        down_r, down_k = down_r + precision * er, down_k + precision * ek
        rr, rk, kk = rr + precision * own_rr, rk + precision * own_rk, kk + precision * own_kk
    return total, down_r, down_k, rr, rk, kk


@kernel
def _step(
    terms: tuple[float, ...], free_r: bool, free_k: bool, damping: float
) -> tuple[float, float]:
    _, down_r, down_k, rr, rk, kk = terms
    rr, kk = rr + damping, kk + damping
    if free_r and free_k:
        size = rr * kk - rk * rk
        return (kk * down_r - rk * down_k) / size, (rr * down_k - rk * down_r) / size
    return (down_r / rr if free_r else 0.0), (down_k / kk if free_k else 0.0)


@kernel
def descend(
    starts: Floats,
    bounds: Floats,
    catch: Floats,
    depletion: float,
    gompertz: bool,
    logs: Floats,
    weights: Floats,
) -> Floats:
    """Levenberg–Marquardt from each start, within `bounds`, which is [parameter, (low, high)].

    Each row of the result is ln r, ln K, the objective, the gain that one more full step promises,
    the number of steps, and the last ln B.
    """
    found = np.full((len(starts), 6), np.inf)
    path = np.empty((3, len(catch) + 1))
    for k in range(len(starts)):
        a, b = starts[k, 0], starts[k, 1]
        if not project(a, b, catch, depletion, gompertz, path):
            continue
        terms, last = _terms(path, logs, weights), path[0, -1]
        damping, promise, steps = 1.0, np.inf, 0
        while steps < _MOST_STEPS and damping < 1e18:
            free_r = a > bounds[0, 0] if terms[1] < 0 else a < bounds[0, 1]
            free_k = b > bounds[1, 0] if terms[2] < 0 else b < bounds[1, 1]
            by_r, by_k = _step(terms, free_r, free_k, 1e-7)
            promise = abs(by_r * terms[1] + by_k * terms[2]) / 2
            if promise < TOLERANCE:
                break
            steps += 1
            by_r, by_k = _step(terms, free_r, free_k, damping)
            new_a = min(max(a + by_r, bounds[0, 0]), bounds[0, 1])
            new_b = min(max(b + by_k, bounds[1, 0]), bounds[1, 1])
            if project(new_a, new_b, catch, depletion, gompertz, path):
                trial = _terms(path, logs, weights)
                if trial[0] < terms[0]:
                    a, b, terms, last = new_a, new_b, trial, path[0, -1]
                    damping = max(damping / 3, 1e-7)
                    continue
            damping *= 4
        for column, figure in enumerate((a, b, terms[0], promise, float(steps), last)):
            found[k, column] = figure
    return found
