"""The best rule for one fishery, followed in another."""

from dataclasses import dataclass, replace

import numpy as np

from solvers.numerics.arrays import Floats
from solvers.runtime import progress
from solvers.seasonal_cod.bellman import Solution
from solvers.seasonal_cod.model import MOST_CATCH, UNIT_COST, Fishery
from solvers.seasonal_cod.policy import best_rule, for_ever


@dataclass(frozen=True)
class Course:
    """Where a rule leads from the first start, and what it earns from each."""

    stocks: Floats
    """[year, season, mature or immature], at the start of the season."""
    quotas: Floats
    """[year, season]: what the rule asks for."""
    catches: Floats
    """[year, season]: as much of that as is there."""
    value: Floats
    """[start]"""


def follow_belief(
    believed: Fishery, solution: Solution, true: Fishery, starts: Floats, least_years: int
) -> Course:
    """The manager sees the true stocks as each season starts, and sets the believed best quota.

    Only the believed floor limits it. A stock above the believed ceiling is taken to be at it.
    `starts` is [mature or immature, start].
    """
    rule, years = best_rule(believed, solution), max(for_ever(true), least_years)
    pairs = list(zip(believed.seasons, replace(true, mature_floor=0.0).seasons, strict=True))
    stocks, (quotas, catches) = np.empty((years, 2, 2)), np.empty((2, years, 2))
    state, value, discount = np.array(starts, dtype=np.float64), np.zeros(starts.shape[1]), 1.0
    for year in range(years):
        progress.report(year / years)
        for k, (expected, season) in enumerate(pairs):
            quota = rule(k, expected.opening(*np.minimum(state, believed.ceiling)))
            opened = season.opening(*state)
            catch = np.minimum(quota, opened[MOST_CATCH])
            stocks[year, k], quotas[year, k], catches[year, k] = state[:, 0], quota[0], catch[0]
            discount *= season.discount
            value += discount * season.profit(catch, opened[UNIT_COST])
            state = season.leaves(opened, catch, true.ceiling)
    return Course(stocks, quotas, catches, value)
