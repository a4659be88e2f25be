"""The index fit with its bootstrap, against the same in plain Python with scipy.optimize."""

import math
from collections.abc import Iterator

import numpy as np
from scipy.optimize import least_squares

from benchmarks.tools.measure import Outcome, faster, on_threads, seconds
from solvers.assessment.production.indices import History, fit_indices, resampled_logs, starts
from solvers.numerics.arrays import Floats

_REPLICATES = 500


def simulated(seed: int = 1) -> History:
    """Thirty years in which a stock with r = 0.4 and K = 1000 is fished down and rebuilt."""
    stocks, catches = [1000.0], []
    for share in np.interp(range(30), (0, 15, 20, 29), (0.03, 0.38, 0.1, 0.15)):
        catches.append(share * stocks[-1])
        stocks.append(stocks[-1] * (1 + 0.4 * (1 - stocks[-1] / 1000)) - catches[-1])
    index = 0.01 * np.array([stocks]) * np.random.default_rng(seed).lognormal(0, 0.15, 31)
    return History(np.array(catches), index, np.nan * index, 1.0, False)


def plain_fit(history: History, logs: Floats, points: Floats) -> Floats:
    """(ln r, ln K) for one index."""
    catches = history.catch.tolist()

    def residuals(point: Floats) -> Floats:
        rate, capacity = math.exp(min(point[0], 5)), math.exp(min(point[1], 50))
        stocks = [history.depletion * capacity]
        for catch in catches:
            stock = stocks[-1]
            slack = math.log(capacity / stock) if history.gompertz else 1 - stock / capacity
            stocks.append(max(stock + rate * stock * slack - catch, 1e-6 * capacity))
        gaps = logs - np.log(stocks)
        return np.asarray(gaps - gaps.mean())

    fits = [least_squares(residuals, point, method="lm") for point in points]
    return np.asarray(min(fits, key=lambda fit: fit.cost).x)


def _plain_bootstrap(history: History) -> Floats:
    best = plain_fit(history, np.log(history.indices[0]), starts(history))
    draws = resampled_logs(history, best, 1, (0, _REPLICATES))
    return np.exp([plain_fit(history, logs[0], best[None]) for logs in draws])


def run() -> Iterator[Outcome]:
    history = simulated()
    job = on_threads(1, lambda: fit_indices(history, _REPLICATES, 1))
    medians = (
        np.median(job().replicates[:, :2], axis=0),
        np.median(_plain_bootstrap(history), axis=0),
    )
    assert np.allclose(*medians, rtol=0.02)
    ours, theirs = seconds(job, lambda: _plain_bootstrap(history))
    yield faster("Fit with 500 replicates on one thread, against scipy.optimize", ours, theirs, 10)
