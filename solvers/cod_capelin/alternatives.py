"""Simpler ways to manage the two stocks, to set beside the best policy."""

from dataclasses import dataclass, replace
from itertools import product

import numpy as np
from scipy.optimize import minimize

from solvers.cod_capelin.model import Fishery, Policy, State, evaluate, policy_of
from solvers.cod_capelin.policy import Solution, solve_policy
from solvers.numerics.arrays import Floats
from solvers.numerics.convergence import Convergence
from solvers.runtime import progress

_TRIAL_RATES = (0.0, 0.01, 0.03, 0.07, 0.12, 0.2, 0.3, 0.5, 1.0, 2.0)
_HIGHEST_RATE = 10.0
_SCAN_POINTS = 41
_SEARCH_POINTS = 101


@dataclass(frozen=True)
class ConstantRates:
    """The share of each stock that is caught a year."""

    capelin: float
    cod: float
    convergence: Convergence


def capelin_closed(fishery: Fishery) -> Solution:
    """The best policy when capelin may not be fished."""
    return solve_policy(replace(fishery, capelin=replace(fishery.capelin, max_catch=0.0)))


def constant_rate_policy(fishery: Fishery, capelin_rate: float, cod_rate: float) -> Policy:
    capelin, cod = fishery.grid.mesh()
    return policy_of(fishery, capelin_rate * capelin, cod_rate * cod)


def best_constant_rates(fishery: Fishery, today: State) -> ConstantRates:
    """Scan a coarse grid, since sparing capelin and mining it can both be local optima; then refine.

    The search is over the square roots of the rates, which keeps zero in reach. The residual is the
    relative spread of value over the last simplex.
    """
    calls = 0

    def loss(roots: Floats, points: int) -> float:
        nonlocal calls
        calls += 1
        progress.report(calls / (calls + 60))
        trial = replace(fishery, grid_points=min(fishery.grid_points, points))
        policy = constant_rate_policy(trial, *np.minimum(roots**2, _HIGHEST_RATE))
        return -trial.grid.at(evaluate(trial, policy), today)

    trials = np.sqrt(list(product(_TRIAL_RATES, repeat=2)))
    scanned = [loss(roots, _SCAN_POINTS) for roots in trials]
    start, size = trials[int(np.argmin(scanned))], max(-min(scanned), 1.0)
    simplex = start + np.array([[0.0, 0.0], [0.04, 0.0], [0.0, 0.04]])
    search = minimize(
        loss,
        start,
        args=(_SEARCH_POINTS,),
        method="Nelder-Mead",
        options={"initial_simplex": simplex, "xatol": 1e-3, "fatol": 1e-6 * size, "maxiter": 150},
    )
    rates = np.where(np.abs(search.x) < 2e-3, 0.0, np.minimum(search.x**2, _HIGHEST_RATE))
    spread = float(np.ptp(search.final_simplex[1])) / size
    report = Convergence(spread, int(search.nit), bool(search.success))
    return ConstantRates(float(rates[0]), float(rates[1]), report)
