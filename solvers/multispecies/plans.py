"""The best plan that meets the targets, and which targets can be met at all."""

import math
from dataclasses import dataclass, replace

import numpy as np

from solvers.multispecies.collocation import Aim, Plan, optimise
from solvers.multispecies.model import Community, Goal, Market
from solvers.numerics.arrays import Floats
from solvers.runtime import progress

ACCURACY = 3e-4
MOST_STEPS = 1600


@dataclass(frozen=True)
class Outcome:
    plan: Plan
    met: bool
    """Otherwise the plan is the one that ends nearest to the targets."""
    drift: float
    """How far the plan's catches end from its own final stocks when integrated finely, as a share."""


def steps_for(years: float) -> int:
    """About a hundred, and a whole number in each year."""
    return math.ceil(years) * math.ceil(100 / math.ceil(years))


def bounds(goal: Goal, free: tuple[int, ...] = ()) -> tuple[Floats, Floats]:
    low = goal.targets.copy()
    high = np.full(len(low), np.inf) if goal.at_least else low.copy()
    low[list(free)], high[list(free)] = 0.0, np.inf
    return low, high


def nearest(community: Community, goal: Goal, steps: int) -> Plan:
    return optimise(
        community, goal, Aim(*bounds(goal, tuple(range(len(goal.targets)))), near=True), steps
    )


def best_plan(
    community: Community, market: Market, goal: Goal, free: tuple[int, ...] = ()
) -> Outcome:
    """`free` species have no target. The steps are halved until the plan is accurate."""
    aim, steps = Aim(*bounds(goal, free), market), steps_for(goal.years)
    with progress.stage(0.0, 0.7):
        plan = optimise(community, goal, aim, steps)
    with progress.stage(0.7, 1.0):
        if not plan.convergence.converged and not free:
            closest = nearest(community, goal, steps)
            if (
                not closest.convergence.converged
                or np.abs(misses(goal, closest.stocks[-1])).max() > 1e-6
            ):
                return Outcome(closest, False, 0.0)
            plan = optimise(community, goal, aim, steps, closest)
        drift = _drift(community, plan)
        while (
            plan.convergence.converged and drift > ACCURACY and not free and 2 * steps <= MOST_STEPS
        ):
            steps *= 2
            finer = optimise(community, goal, aim, steps, plan)
            if not finer.convergence.converged:
                break
            plan, drift = finer, _drift(community, finer)
    return Outcome(plan, True, drift)


def misses(goal: Goal, ends: Floats) -> Floats:
    miss = ends / goal.targets - 1
    return np.asarray(np.minimum(miss, 0) if goal.at_least else miss)


def reachable_targets(community: Community, goal: Goal) -> Floats | None:
    """The nearest targets that leave a little slack in the catches, so that a plan for them exists."""
    slack = 0.002 * np.minimum(community.max_catch - community.min_catch, community.stock)
    inner = replace(
        community, min_catch=community.min_catch + slack, max_catch=community.max_catch - slack
    )
    plan = nearest(inner, goal, steps_for(goal.years))
    ends = np.minimum(plan.stocks[-1], goal.targets) if goal.at_least else plan.stocks[-1]
    return np.asarray(ends) if plan.convergence.converged else None


def extremes(
    community: Community, goal: Goal, species: int, limits: tuple[Floats, Floats]
) -> Floats:
    """The lowest and highest final stock of one species. NaN if the limits cannot be met."""
    ends, pull = np.full(2, np.nan), 1.0 * (np.arange(len(goal.targets)) == species)
    for side, sign in ((1, 1), (0, -1)):
        with progress.stage(0.5 - side / 2, 1 - side / 2):
            plan = optimise(community, goal, Aim(*limits, pull=sign * pull), 100)
        if not plan.convergence.converged:
            break
        ends[side] = plan.stocks[-1, species]
    return ends


def reach(community: Community, goal: Goal, species: int) -> Floats:
    """While the others meet their targets."""
    return extremes(community, goal, species, bounds(goal, (species,)))


def joint_reach(community: Community, goal: Goal, first: int, second: int) -> Floats:
    """Rows of the first species' final stock, with the lowest and highest of the second's."""
    low, high = bounds(goal, (first, second))
    with progress.stage(0.0, 0.1):
        ends = extremes(community, goal, first, (low, high))
    if np.isnan(ends).any():
        return np.empty((0, 3))

    def column(share: float) -> Floats:
        low[first] = high[first] = ends[0] + share * (ends[1] - ends[0])
        return np.append(low[first], extremes(community, goal, second, (low, high)))

    with progress.stage(0.1, 1.0):
        rows = np.array(
            progress.each(column, list(0.5 - 0.497 * np.cos(np.linspace(0, np.pi, 11))))
        )
    return np.asarray(rows[~np.isnan(rows).any(axis=1)])


def profits(
    market: Market, times: Floats, stocks: Floats, catches: Floats
) -> tuple[Floats, Floats]:
    """Each step's profit [step, species], and the same discounted."""
    earned = market.profit((stocks[1:] + stocks[:-1]) / 2, catches) * np.diff(times)[:, None]
    return earned, earned * np.exp(-market.discount_rate * (times[1:] + times[:-1]) / 2)[:, None]


def _drift(community: Community, plan: Plan) -> float:
    """Each step's error by a Runge–Kutta step, carried to the end to first order.

    All steps are taken at once, from the plan's own stocks, which is far quicker than in turn.
    """
    x, h, step = plan.stocks[:-1], plan.catches, plan.times[1]
    acts_on = community.on[:, None] == np.arange(x.shape[1])

    def parts(stocks: Floats) -> tuple[Floats, Floats]:
        effects = community.coefficient * np.exp(np.log(stocks) @ community.powers.T)
        return community.growth_rate * stocks**community.growth_power, effects

    def motion(stocks: Floats) -> Floats:
        stocks = np.maximum(stocks, 1e-12)
        free, effects = parts(stocks)
        return np.asarray(free * (1 - stocks / community.capacity) - effects @ acts_on - h)

    a = motion(x)
    b = motion(x + step / 2 * a)
    c = motion(x + step / 2 * b)
    errors = x + step * (a + 2 * b + 2 * c + motion(x + step * c)) / 6 - plan.stocks[1:]
    middle, unit = (x + plan.stocks[1:]) / 2, np.eye(x.shape[1])
    free, effects = parts(middle)
    own = free * (
        community.growth_power / middle - (community.growth_power + 1) / community.capacity
    )
    crossed = (acts_on.T * effects[:, None, :]) @ community.powers / middle[:, None, :]
    half = step / 2 * (own[:, :, None] * unit - crossed)
    gap = np.zeros(x.shape[1])
    for carry, error in zip(np.linalg.solve(unit - half, unit + half), errors, strict=True):
        gap = carry @ gap + error
    sizes = np.maximum(plan.stocks[-1], 1e-3 * community.stock)
    return float(np.nan_to_num(np.abs(gap / sizes).max(), nan=1.0, posinf=1.0))
