"""Each harvest rule in the form that the simulation follows."""

import numpy as np

from solvers.numerics.arrays import Floats
from solvers.stochastic_logistic import calm
from solvers.stochastic_logistic.model import LIMIT_SHARE, TRIGGER_SHARE, Fishery, Growth
from solvers.stochastic_logistic.policy import Solution
from solvers.stochastic_logistic.simulation import EffortRule, decision_times
from solvers.stochastic_logistic.stepping import CATCH_TABLE, MORTALITY_TABLE, SLOPED, TABLE_STOCKS

_MOST_ROWS = 200


def constant_mortality(mortality: float) -> EffortRule:
    return EffortRule(SLOPED, mortality)


def constant_catch(catch: float) -> EffortRule:
    return EffortRule(CATCH_TABLE, table=np.full((1, len(TABLE_STOCKS)), catch))


def sloped(
    growth: Growth,
    target: float = 1.0,
    trigger: float = TRIGGER_SHARE,
    limit: float = LIMIT_SHARE,
    max_change: float | None = None,
) -> EffortRule:
    """In multiples of F_MSY and B_MSY. The defaults are the ICES rule."""
    stock = growth.msy_stock
    return EffortRule(
        SLOPED, target * growth.msy_mortality, trigger * stock, limit * stock, max_change
    )


def best(solution: Solution, interval: float, years: float) -> EffortRule:
    times = row_times(years, interval)
    table = solution.read(solution.mortality, times, TABLE_STOCKS)
    return EffortRule(MORTALITY_TABLE, table=table, row_times=times)


def fastest(fishery: Fishery, interval: float) -> EffortRule:
    level = calm.golden_rule(fishery.growth, fishery.economy, fishery.discount_rate)
    limits = fishery.floor, fishery.cap
    row = calm.fastest_approach(fishery.growth, level, interval, *limits, TABLE_STOCKS)
    return EffortRule(MORTALITY_TABLE, table=row[None])


def smooth(growth: Growth, smoothing: float, interval: float, years: float) -> EffortRule:
    times = row_times(years, interval)
    table = calm.smooth_approach(growth, smoothing, (years - times)[::-1].copy(), TABLE_STOCKS)
    return EffortRule(CATCH_TABLE, table=table[::-1], row_times=times)


def row_times(years: float, interval: float) -> Floats:
    """Every decision or, if they are many, a choice that is densest near the horizon."""
    times = decision_times(years, interval)
    if len(times) <= _MOST_ROWS:
        return times
    kept = np.round((len(times) - 1) * (1 - np.linspace(1, 0, _MOST_ROWS) ** 2))
    return np.asarray(times[np.unique(kept).astype(int)])
