"""The objective of the index fit, and the search for its least value. See `indices`.

`point` is (ln r, ln K). Index tables are [index, year], with a weight of zero for a missing year.
"""

import math
from typing import NamedTuple

import numpy as np

from solvers.numerics.arrays import Floats
from solvers.runtime.compiled import kernel

PRIOR_VARIANCE = 0.01
TOLERANCE = 1e-11
_MOST_STEPS = 5000
_LEAST_SHARE = 1e-6
LOG_STOCK, BY_RATE, BY_CAPACITY = range(3)
"""The rows of a path: ln B, and its derivatives by ln r and ln K."""
RATE, CAPACITY, OBJECTIVE, PROMISE, STEPS, LAST_STOCK = range(6)
"""The columns that `descend` gives. The rate, the capacity and the last stock are logs, and the
promise is the gain that one more full step would bring."""


class _Terms(NamedTuple):
    """The objective, its downhill gradient, and the Gauss–Newton Hessian."""

    objective: float
    down_r: float
    down_k: float
    rr: float
    rk: float
    kk: float


@kernel
def project(
    a: float, b: float, catch: Floats, depletion: float, gompertz: bool, path: Floats
) -> bool:
    """Fills `path`. False if the stock runs out."""
    r, capacity = math.exp(a), math.exp(b)
    x, by_r, by_k = depletion, 0.0, 0.0  # In shares of K.
    for year in range(len(catch) + 1):
        if not x > _LEAST_SHARE:
            return False
        z = math.log(x)
        path[LOG_STOCK, year] = z + b
        path[BY_RATE, year], path[BY_CAPACITY, year] = by_r / x, by_k / x + 1
        if year < len(catch):
            growth = -r * x * z if gompertz else r * x * (1 - x)
            slope = 1 - r * (z + 1) if gompertz else 1 + r * (1 - 2 * x)
            taken = catch[year] / capacity
            x, by_r, by_k = x + growth - taken, slope * by_r + growth, slope * by_k + taken
    return True


@kernel
def _terms(path: Floats, logs: Floats, weights: Floats) -> _Terms:
    total = down_r = down_k = rr = rk = kk = 0.0
    for j in range(len(logs)):
        count = mean = mean_r = mean_k = 0.0  # An index's weights sum to its number of years.
        for t in range(logs.shape[1]):
            w = weights[j, t]
            count += w
            mean += w * (logs[j, t] - path[LOG_STOCK, t])
            mean_r += w * path[BY_RATE, t]
            mean_k += w * path[BY_CAPACITY, t]
        ee = er = ek = own_rr = own_rk = own_kk = 0.0
        for t in range(logs.shape[1]):
            w, e = weights[j, t], logs[j, t] - path[LOG_STOCK, t] - mean / count
            u, v = path[BY_RATE, t] - mean_r / count, path[BY_CAPACITY, t] - mean_k / count
            ee, er, ek = ee + w * e * e, er + w * e * u, ek + w * e * v
            own_rr, own_rk, own_kk = own_rr + w * u * u, own_rk + w * u * v, own_kk + w * v * v
        precision = (count + 1) / (ee + PRIOR_VARIANCE)
        total += 0.5 * (count + 1) * math.log(ee + PRIOR_VARIANCE)
        down_r, down_k = down_r + precision * er, down_k + precision * ek
        rr, rk, kk = rr + precision * own_rr, rk + precision * own_rk, kk + precision * own_kk
    return _Terms(total, down_r, down_k, rr, rk, kk)


@kernel
def _step(terms: _Terms, free_r: bool, free_k: bool, damping: float) -> tuple[float, float]:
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
    """Levenberg–Marquardt from each start, within `bounds`, which is [parameter, (low, high)]."""
    (least_a, most_a), (least_b, most_b) = bounds
    found = np.full((len(starts), 6), np.inf)
    path = np.empty((3, len(catch) + 1))
    for k in range(len(starts)):
        a, b = starts[k, RATE], starts[k, CAPACITY]
        if not project(a, b, catch, depletion, gompertz, path):
            continue
        terms, last = _terms(path, logs, weights), path[LOG_STOCK, -1]
        damping, promise, steps = 1.0, np.inf, 0
        while steps < _MOST_STEPS and damping < 1e18:
            free_r = a > least_a if terms.down_r < 0 else a < most_a
            free_k = b > least_b if terms.down_k < 0 else b < most_b
            by_r, by_k = _step(terms, free_r, free_k, 1e-7)
            promise = abs(by_r * terms.down_r + by_k * terms.down_k) / 2
            if promise < TOLERANCE:
                break
            steps += 1
            by_r, by_k = _step(terms, free_r, free_k, damping)
            new_a = min(max(a + by_r, least_a), most_a)
            new_b = min(max(b + by_k, least_b), most_b)
            if project(new_a, new_b, catch, depletion, gompertz, path):
                trial = _terms(path, logs, weights)
                if trial.objective < terms.objective:
                    a, b, terms, last = new_a, new_b, trial, path[LOG_STOCK, -1]
                    damping = max(damping / 3, 1e-7)
                    continue
            damping *= 4
        for column, figure in enumerate((a, b, terms.objective, promise, float(steps), last)):
            found[k, column] = figure
    return found
