"""A plan whose yearly total moves by at most a cap, and which keeps the floor.

Each year it wants what the best policy under the floor would catch from the plan's own stocks. The
total is held within the cap, in the same split between the seasons. It is then cut to what is safe:
the floor must hold for good if the quotas fell by the whole cap in every later year. Last year's
quotas less the cap are safe by that test, so the floor and the cap never conflict.

Nothing bounds the first open year's total, and all later ones hang on it. So where the plan falls
well short of that policy, other years, totals and splits to open with are tried.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from solvers.numerics.arrays import Floats
from solvers.numerics.convergence import Convergence
from solvers.runtime import progress
from solvers.runtime.compiled import inlined, kernel
from solvers.seasonal_cod.bellman import Solution
from solvers.seasonal_cod.biology import Setting
from solvers.seasonal_cod.floor import YEARS, Pair, nearest_safe
from solvers.seasonal_cod.model import IMMATURE, MATURE, ROWS, UNIT_COST, Terms, open_season
from solvers.seasonal_cod.policy import BestRule, Paths, choose, left_by, lifetime_value, unfished
from solvers.seasonal_cod.search import profit

_GOOD_ENOUGH = 0.003
_TRIAL_YEARS = 80
_WAITS = (0, 1, 2, 3, 5, 8, 12, 18, 27)
_FAIR_START = 0.5
"""Of the usual total. Once the best policy wants this much, the plan stays closed no longer."""


@dataclass(frozen=True)
class _Opening:
    year: int = 0
    """Counted from 0. The fishery is closed before it."""
    total: float = 0.0
    """Zero leaves the year to the best policy."""
    spawning_share: float = 1.0


@dataclass(frozen=True)
class Steady:
    paths: Paths
    value: float
    uncapped_value: float
    """What the best policy under the same floor earns, reckoned in the same way."""
    convergence: Convergence


def steady_plan(rule: BestRule, solution: Solution, today: Floats, cap: float) -> Steady:
    """`rule` and `solution` are those of the fishery with the plan's floor."""

    def worth(paths: Paths) -> float:
        return lifetime_value(rule.fishery, solution, paths)

    uncapped = rule.path(today, YEARS)
    most, plan = worth(uncapped), _plan(rule, today, cap, _Opening(), YEARS)
    value = worth(plan)
    if value < (1 - _GOOD_ENOUGH) * most and uncapped.catches.any():
        plan = max(plan, _reopened(rule, today, cap, uncapped.catches[..., 0], worth), key=worth)
        value = worth(plan)
    if plan.value[0] <= 0:
        return Steady(unfished(rule.fishery, today, YEARS), 0.0, most, solution.convergence)
    return Steady(plan, value, most, solution.convergence)


def _reopened(
    rule: BestRule, today: Floats, cap: float, uncapped: Floats, worth: Callable[[Paths], float]
) -> Paths:
    first = int(np.argmax(uncapped.any(axis=1)))
    weights = (1 + rule.fishery.discount_rate) ** -np.arange(YEARS - first)
    usual = np.average(uncapped[first:], axis=0, weights=weights)
    best, height = _Opening(first, float(usual.sum()), float(usual[0] / usual.sum())), -np.inf

    def attempt(opening: _Opening) -> None:
        nonlocal best, height
        progress.report(0.5)
        paths = _plan(rule, today, cap, opening, first + _TRIAL_YEARS)
        if (found := worth(paths)) > height:
            best, height = opening, found

    for year in (first + wait for wait in _WAITS if first + wait < YEARS):
        wanted = float(uncapped[year].sum())
        for total in (float(usual.sum()), wanted or best.total):
            attempt(replace(best, year=year, total=total))
        if wanted >= _FAIR_START * usual.sum():
            break
    for share in (0.0, 0.25, 0.5, 0.75, 1.0):
        attempt(replace(best, spawning_share=share))
    for factor in (2.0, 1.4, 1.2, 1.1, 1.05):
        for total in (best.total * factor, best.total / factor):
            attempt(replace(best, total=total))
    return _plan(rule, today, cap, best, YEARS)


def _plan(rule: BestRule, today: Floats, cap: float, opening: _Opening, years: int) -> Paths:
    first, second = (season.terms for season in rule.seasons)
    stocks, catches = np.empty((years, 2, 2, 1)), np.empty((years, 2, 1))
    stocks[0, 0, :, 0] = today
    setting = rule.fishery.setting
    guide = setting, setting._replace(mature_floor=0.0), (first, second), rule.nodes, rule.later
    split = opening.spawning_share, 1 - opening.spawning_share
    value = _follow(*guide, float(cap), opening.year, opening.total, split, stocks, catches)
    return Paths(stocks, catches, np.array([value]))


@inlined
def _scaled(split: Pair, total: float) -> Pair:
    whole = split[0] + split[1]
    return total * split[0] / whole, total * split[1] / whole


@kernel
def _follow(
    setting: Setting,
    unfloored: Setting,
    terms: tuple[Terms, Terms],
    nodes: Floats,
    later: tuple[Floats, Floats],
    cap: float,
    opening_year: int,
    opening_total: float,
    opening_split: Pair,
    stocks: Floats,
    catches: Floats,
) -> float:
    """Fills in the stocks from their first entry, and the catches. Gives the discounted profit."""
    state, wish, value, discount = np.zeros((ROWS, 1)), np.zeros(2), 0.0, 1.0
    now = stocks[0, 0, MATURE, 0], stocks[0, 0, IMMATURE, 0]
    quotas, split, fade = (0.0, 0.0), opening_split, max(1 - cap, 0.0)
    for year in range(len(stocks)):
        if year >= opening_year:
            ahead = now
            for k in range(2):
                wish[k] = choose(setting, terms[k], k, nodes, later[k], ahead, state)
                ahead = left_by(terms[k], state, wish[k], nodes[-1])
            total, last = wish[0] + wish[1], quotas[0] + quotas[1]
            if total > 0:
                split = wish[0], wish[1]
            if last > 0:
                total = min(max(total, fade * last), (1 + cap) * last)
            elif opening_total > 0:
                total, split = opening_total, opening_split
            least = fade * quotas[0], fade * quotas[1]
            quotas = nearest_safe(setting, 0, now, least, _scaled(split, total), fade)
        for k in range(2):
            stocks[year, k, MATURE, 0], stocks[year, k, IMMATURE, 0] = now
            state[MATURE, 0], state[IMMATURE, 0] = now
            open_season(unfloored, k, state)
            catches[year, k, 0] = quotas[k]
            discount *= terms[k].discount
            value += discount * profit(terms[k], quotas[k], state[UNIT_COST, 0])
            now = left_by(terms[k], state, quotas[k], nodes[-1])
    return value
