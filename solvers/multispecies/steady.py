"""The most profitable steady plan: a quota for each year, a cap on its change, and floors.

It has the optimum's equations, targets and time steps, and starts from the optimum. The cap and the
catch limits always hold. If the rest cannot, the floors come before the targets.

A stock that starts under its floor has its least catch until a year opens with it above the floor.
Its next quota is then free of the cap, as the first year's are.
"""

from dataclasses import dataclass

import numpy as np

from solvers.multispecies.collocation import Plan
from solvers.multispecies.interior import Limits, search
from solvers.multispecies.model import Community, Goal, Market
from solvers.multispecies.plans import ACCURACY, MOST_STEPS, bounds
from solvers.multispecies.sweeps import Earnings, Growth, replay
from solvers.numerics.arrays import Floats, Integers
from solvers.numerics.convergence import Convergence

_TARGET_FINE, _FLOOR_FINE, _QUOTA_FINE = 1e3, 1e4, 1e10
"""For a breach as large as the stock, in units of the money at stake."""


@dataclass(frozen=True)
class Safeguards:
    floors: Floats
    cap: float | None


@dataclass(frozen=True)
class SteadyPlan:
    times: Floats
    stocks: Floats
    """[time, species]"""
    quotas: Floats
    """[year, species]"""
    rebuilding: Integers
    """[species]: the years for which it is held at its least catch."""
    drift: float
    """How far the stocks stray from these when the quotas are integrated finely, as a share."""
    convergence: Convergence

    @property
    def catches(self) -> Floats:
        """[step, species]"""
        return self.quotas.repeat((len(self.times) - 1) // len(self.quotas), axis=0)


def steady_plan(
    community: Community, market: Market, goal: Goal, safeguards: Safeguards, best: Plan
) -> SteadyPlan:
    """The steps are halved until the plan is accurate."""
    problem = _Problem(community, market, goal, safeguards, best)
    quotas = best.catches.reshape(problem.years, -1, len(community.stock)).mean(axis=1)
    plan = problem.solved(best.stocks, quotas)
    while (
        plan.convergence.converged
        and plan.drift > ACCURACY
        and 2 * (len(plan.times) - 1) <= MOST_STEPS
    ):
        doubled = plan.stocks.repeat(2, axis=0)
        finer = problem.solved((doubled[1:] + doubled[:-1]) / 2, plan.quotas)
        if not finer.convergence.converged:
            break
        plan = finer
    return plan


class _Problem:
    def __init__(
        self, community: Community, market: Market, goal: Goal, safeguards: Safeguards, best: Plan
    ) -> None:
        self.community, self.market, self.goal = community, market, goal
        self.floors, self.cap, self.years = safeguards.floors, safeguards.cap, round(goal.years)
        self.size = np.maximum(community.stock, best.stocks[-1])
        self.growth = Growth.of(community, self.size)
        self.opening = self._opening(best)
        closed = np.arange(self.years)[:, None] < self.opening
        self.most = np.where(closed, community.min_catch, community.max_catch)

    def solved(self, stocks: Floats, quotas: Floats) -> SteadyPlan:
        market, size, steps = self.market, self.size, len(stocks) - 1
        times = np.linspace(0, self.years, steps + 1)
        weights = times[1] * np.exp(-market.discount_rate * (times[:-1] + times[1] / 2))
        usual = np.maximum(quotas.mean(axis=0), 0.01 * size)
        spent = market.price_slope * usual**2 + market.cost * usual**market.cost_power / size
        at_stake = max(float((market.price * usual + spent).sum()), 1e-12) * weights.sum()
        earnings = Earnings.of(market, size, weights / at_stake)
        start = np.vstack([stocks, np.maximum(quotas, 0.01 * size)]) / size
        point, convergence = search(self.growth, earnings, self._limits(steps), start)
        stocks, quotas = point[: steps + 1] * size, self._tidied(point[steps + 1 :] * size)
        replayed = self._replayed(quotas.repeat(steps // self.years, axis=0))
        strays = np.abs(replayed - stocks) / np.maximum(stocks, 1e-3 * self.community.stock)
        drift = float(np.nan_to_num(strays.max(), nan=1.0, posinf=1.0))
        rebuilding = np.minimum(self.opening, self.years)
        return SteadyPlan(times, stocks, quotas, rebuilding, drift, convergence)

    def _replayed(self, catches: Floats) -> Floats:
        stocks = np.empty((len(catches) + 1, len(self.size)))
        stocks[0] = self.community.stock / self.size
        replay(self.growth, catches / self.size, self.years / len(catches), stocks)
        return np.asarray(stocks * self.size)

    def _opening(self, best: Plan) -> Integers:
        """The years until each stock is above its floor: more than the horizon, if it never is.

        Those above theirs today are fished as in the optimum or, if that is no help, not at all.
        """
        under, least = self.community.stock < self.floors, self.community.min_catch
        opening = np.where(under, self.years + 1, 0)
        for others in (best.catches, 0 * best.catches + least):
            if (late := opening > self.years).any():
                path = self._replayed(np.where(under, least, others))
                above = path[:: len(others) // self.years] >= self.floors
                opening = np.where(late & above.any(axis=0), above.argmax(axis=0), opening)
        return opening

    def _limits(self, steps: int) -> Limits:
        size, years = self.size, self.years
        entries = np.arange((steps + 1 + years) * len(size)).reshape(-1, len(size))
        stocks, ends, quotas = entries[1 : steps + 1], entries[steps], entries[steps + 1 :]
        open_by = np.arange(1, steps + 1)[:, None] >= self.opening * (steps // years)
        floors = np.where(open_by, self.floors, self.community.min_stock)
        low, high = bounds(self.goal)
        high[high < self.floors] = np.inf
        blocks = [
            _block(stocks, 1, floors / size, _FLOOR_FINE),
            _block(ends, 1, low / size, _TARGET_FINE),
            _block(ends, -1, -high / size, _TARGET_FINE),
            _block(quotas, 1, self.community.min_catch / size, _QUOTA_FINE),
            _block(quotas, -1, -self.most / size, _QUOTA_FINE),
        ]
        if self.cap is not None:
            least = np.where(np.arange(1, years)[:, None] > self.opening, 0, -np.inf)
            blocks.append(_block(quotas[1:], -1, least, _QUOTA_FINE, 1 + self.cap))
            if self.cap < 1:
                blocks.append(_block(quotas[1:], 1, least, _QUOTA_FINE, self.cap - 1))
        rows = np.hstack(blocks)
        entry, weight, least, fine, last_weight = rows[:, np.isfinite(rows[2])].copy()
        places = entry.astype(np.int64)
        return Limits(places, weight, places - len(size), last_weight, least, fine)

    def _tidied(self, quotas: Floats) -> Floats:
        """Within the cap and the catch limits exactly, where the search leaves a trace outside."""
        least = self.community.min_catch
        quotas = np.clip(quotas, least, self.most)
        quotas = np.where(quotas.max(axis=0) < least + 1e-6 * self.size, least, quotas)
        if self.cap is not None:
            for year in range(1, self.years):
                last = quotas[year - 1]
                kept = np.minimum(
                    np.maximum(quotas[year], (1 - self.cap) * last), (1 + self.cap) * last
                )
                quotas[year] = np.where(year > self.opening, kept, quotas[year])
        return quotas


def _block(
    entries: Integers, weight: float, least: Floats, fine: float, last_weight: float = 0.0
) -> Floats:
    """A column for each limit: weight · entry + last_weight · the entry a row before ≥ least."""
    block = np.empty((5, *entries.shape))
    block[0], block[1], block[2], block[3], block[4] = entries, weight, least, fine, last_weight
    return block.reshape(5, -1)
