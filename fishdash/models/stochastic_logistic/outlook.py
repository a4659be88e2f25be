"""All that the `policy` view takes from the solvers, as one small entry in the cache.

The solution itself is megabytes, and takes about as long to store as to find, so it is not kept.
"""

import math
from dataclasses import dataclass, replace

import numpy as np

from fishdash.cache.memo import cached
from fishdash.models.stochastic_logistic.case import FIRST_YEAR_PATHS, Case
from solvers.numerics.arrays import Floats
from solvers.numerics.convergence import Convergence
from solvers.runtime import progress
from solvers.stochastic_logistic import rules, scores
from solvers.stochastic_logistic.calm import golden_rule
from solvers.stochastic_logistic.model import Fishery
from solvers.stochastic_logistic.policy import (
    Solution,
    closed_below,
    opening_mortality,
    solve_policy,
)
from solvers.stochastic_logistic.simulation import Trial

FAN_PATHS = 2000
_opening_mortality = cached(opening_mortality)


@dataclass(frozen=True)
class Surfaces:
    """The best policy as [time, stock]."""

    times: Floats
    stocks: Floats
    mortality: Floats
    value: Floats


@dataclass(frozen=True)
class Outlook:
    """Stocks and catches are shares of the capacity."""

    value: float
    mortality: float
    quota: float
    closed_below: float | None
    golden_rule: float
    fish_down: float
    fans: Floats
    below: Floats
    """Each year's chance of ending below B_lim."""
    profits: Floats
    """Each year's mean."""
    tabled: Surfaces
    mapped: Surfaces
    convergence: Convergence

    @property
    def risk(self) -> float:
        """The highest yearly chance before the final fish-down, which is an artefact."""
        return float(self.below[: max(int(len(self.below) - self.fish_down), 1)].max())


@cached
def outlook(fishery: Fishery, trial: Trial) -> Outlook:
    best, years, stock = solve_policy(fishery), fishery.years, trial.stock

    def surfaces(times: Floats, stocks: Floats) -> Surfaces:
        mortality, value = (best.read(z, times, stocks) for z in (best.mortality, best.value))
        return Surfaces(times, stocks, mortality, value)

    with progress.stage(0.2, 1.0, "Simulating futures"):
        rule = rules.best(best, trial.interval, years)
        fans, below, profits = scores.fans_and_profits(fishery, rule, trial)
        first_year = replace(trial, years=1, paths=FIRST_YEAR_PATHS)
        quota = scores.first_catch(fishery, rules.best(best, trial.interval, 1), first_year)
    highest = max(1.25, 1.1 * stock)
    return Outlook(
        value=best.today(best.value, stock),
        mortality=best.today(best.mortality, stock),
        quota=quota,
        closed_below=closed_below(fishery, best, highest=3.0),
        golden_rule=golden_rule(fishery.growth, fishery.economy, fishery.discount_rate),
        fish_down=fish_down_length(fishery, best),
        fans=fans,
        below=below,
        profits=profits,
        tabled=surfaces(np.arange(float(years)), np.linspace(0.01, 1.5, 150)),
        mapped=surfaces(np.linspace(0, years, 151), np.linspace(0, highest, 151)[1:]),
        convergence=best.convergence,
    )


def outlook_of(case: Case) -> Outlook:
    return outlook(case.fishery, case.trial(case.fishery.years, case.instant, FAN_PATHS))


def fish_down_length(fishery: Fishery, best: Solution) -> float:
    """For how long before the horizon the policy fishes harder than it would with no end in sight."""
    stocks = np.linspace(0.02, 1, 50)
    far = max(2 * fishery.years, math.ceil(40 / fishery.growth.rate))
    endless = _opening_mortality(replace(fishery, years=far), stocks)
    extra = best.read(best.mortality, best.times, stocks) - endless
    harder = np.flatnonzero(extra.mean(axis=1) > 0.02 * fishery.cap)
    return float(fishery.years - best.times[harder[0]]) if harder.size else 0.0
