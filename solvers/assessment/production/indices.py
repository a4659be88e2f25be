"""Fit to catches and abundance indices, with all the error in the indices.

    ln I(j, t) = ln q(j) + ln B(t) + e(j, t),        B(first year) = depletion × K

Each index has its own q and its own variance, and both have closed forms. What is left to minimise
over r and K is Σ_j (n_j + 1)/2 × ln(Σ_t w e² + 0.01). The added terms act as one more year with an
error of 10%, so that a short index cannot win all the weight by being fitted exactly. With one index
this is plain least squares. Stated errors s give relative weights w ∝ 1/(s² + 0.01) within an index.

The search stops when a full Gauss–Newton step promises a gain under 1e-11 in log-likelihood. The
bootstrap resamples each index's residuals, widened for the parameters that were fitted.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from solvers.assessment.production import kernels
from solvers.assessment.production.kernels import (
    CAPACITY,
    LAST_STOCK,
    OBJECTIVE,
    PROMISE,
    RATE,
    STEPS,
)
from solvers.assessment.production.model import Fit
from solvers.numerics.arrays import Floats
from solvers.numerics.convergence import Convergence
from solvers.runtime import pieces, progress

SLOWEST, FASTEST = 0.005, 2.0
"""Bounds on r. Past 2, the unfished stock would cycle."""
_MOST_CAPACITY = 1000.0  # As a multiple of all the catches together.
_START_RATES = (0.01, 0.03, 0.08, 0.2, 0.4, 0.8, 1.4)
_START_MARGINS = (1.01, 1.15, 2.0, 8.0)
_SETTLED = 1e-6
_BLOCK = 125
_POINT = [RATE, CAPACITY]


@dataclass(frozen=True)
class History:
    catch: Floats
    indices: Floats
    """[index, year], for each year of catch and the one after. NaN where there is none."""
    errors: Floats
    """The standard errors of their logarithms, or NaN."""
    depletion: float
    gompertz: bool

    @property
    def weights(self) -> Floats:
        seen = np.isfinite(self.indices)
        weights = np.zeros(seen.shape)
        for row, errors, used in zip(weights, self.errors, seen, strict=True):
            stated = errors[used & np.isfinite(errors)]
            typical = np.median(stated) if stated.size else 0.0
            row[used] = 1 / (np.nan_to_num(errors[used], nan=typical) ** 2 + kernels.PRIOR_VARIANCE)
            row /= row[used].mean()
        return weights

    @property
    def bounds(self) -> Floats:
        capacities = self.catch.max() / 4, _MOST_CAPACITY * self.catch.sum() / self.depletion
        return np.log([(SLOWEST, FASTEST), capacities])

    def log_biomass(self, point: Floats) -> Floats | None:
        path = np.empty((3, len(self.catch) + 1))
        lasts = kernels.project(
            point[RATE], point[CAPACITY], self.catch, self.depletion, self.gompertz, path
        )
        return path[kernels.LOG_STOCK] if lasts else None

    def residuals(self, point: Floats) -> Floats:
        gaps, weights = np.log(self.indices) - self.log_biomass(point), self.weights
        return np.asarray(gaps - (np.nansum(weights * gaps, axis=1) / weights.sum(axis=1))[:, None])


def fit_indices(history: History, replicates: int, seed: int) -> Fit:
    given = history.catch, history.depletion, history.gompertz
    logs = np.nan_to_num(np.log(history.indices))
    found = kernels.descend(starts(history), history.bounds, *given, logs, history.weights)
    found = found[np.argsort(found[:, OBJECTIVE], kind="stable")]
    best, residuals = found[0], history.residuals(found[0, _POINT])
    blocks = [(k, min(_BLOCK, replicates - k)) for k in range(0, replicates, _BLOCK)]
    with progress.stage(0.1, 1.0, "Resampling"):
        drawn = np.concatenate(pieces.each(resample, (history, rivals(found), seed), blocks))
    failed = _at_bound(history, drawn) | (drawn[:, PROMISE] > 1e3 * _SETTLED)
    return Fit(
        gompertz=history.gompertz,
        growth_rate=math.exp(best[RATE]),
        capacity=math.exp(best[CAPACITY]),
        biomass=np.exp(np.asarray(history.log_biomass(best[_POINT]))),
        residuals=residuals,
        noise=np.sqrt(np.nanmean(residuals**2, axis=1)),
        at_bound=bool(_at_bound(history, found)[0]),
        replicates=np.exp(drawn[:, [RATE, CAPACITY, LAST_STOCK]]),
        unbounded=float(failed.mean()),
        convergence=Convergence(
            float(best[PROMISE]), int(best[STEPS]), bool(best[PROMISE] < _SETTLED)
        ),
    )


def starts(history: History) -> Floats:
    """For each of several r, capacities a little and far above the least that bears the catches."""
    points = []
    floor, ceiling = history.bounds[CAPACITY]
    for rate in np.log(_START_RATES):
        low, high = floor, ceiling
        for _ in range(20):
            middle = (low + high) / 2
            lasts = history.log_biomass(np.array([rate, middle])) is not None
            low, high = (low, middle) if lasts else (middle, high)
        points += [(rate, min(high + math.log(margin), ceiling)) for margin in _START_MARGINS]
    return np.array(points)


def rivals(found: Floats) -> Floats:
    """The best of the sorted optima, and up to two others that resampled data might prefer."""
    kept = [found[0, _POINT]]
    for row in found[found[:, OBJECTIVE] < found[0, OBJECTIVE] + 10]:
        if all(np.abs(row[_POINT] - other).max() > 0.1 for other in kept):
            kept.append(row[_POINT])
    return np.array(kept[:3])


def resampled_logs(history: History, point: Floats, seed: int, block: tuple[int, int]) -> Floats:
    """[replicate, index, year]. `block` is the number of the first replicate, and how many."""
    random = np.random.default_rng([seed, block[0]])
    residuals, weights = history.residuals(point), history.weights
    logs = np.tile(np.log(history.indices) - residuals, (block[1], 1, 1))
    for j, used in enumerate(weights > 0):
        count, scale = used.sum(), np.sqrt(weights[j, used])
        fitted = 1 + 2 * count / np.count_nonzero(weights)  # Its q, and its share of r and K.
        pool = residuals[j, used] * scale * math.sqrt(count / (count - fitted))
        logs[:, j, used] += random.choice(pool - pool.mean(), (block[1], count)) / scale
    return logs


def resample(history: History, points: Floats, seed: int, block: tuple[int, int]) -> Floats:
    """One row, as `kernels.descend` gives it, for each replicate of the block."""
    rows, weights, bounds = [], history.weights, history.bounds
    given = history.catch, history.depletion, history.gompertz
    for logs in np.nan_to_num(resampled_logs(history, points[0], seed, block)):
        found = kernels.descend(points, bounds, *given, logs, weights)
        rows.append(found[found[:, OBJECTIVE].argmin()])
        progress.report(len(rows) / block[1])
    return np.array(rows)


def _at_bound(history: History, rows: Floats) -> NDArray[np.bool_]:
    """A K within a factor of ten of its ceiling is as good as infinite."""
    (slowest, fastest), (least, most) = history.bounds
    rate, capacity = rows[:, RATE], rows[:, CAPACITY]
    inside = (slowest < rate) & (rate < fastest) & (least < capacity)
    return np.asarray(~(inside & (capacity < most - math.log(10))))
