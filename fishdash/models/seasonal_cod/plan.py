"""The steady plan of one scenario: its floor, its quotas, and what it gives up."""

from dataclasses import replace

import numpy as np

from fishdash.cache.memo import cached
from fishdash.core.findings import Table, table
from fishdash.models.seasonal_cod.case import Case, rule_for, solve_policy
from fishdash.models.seasonal_cod.parameters import USUAL_FLOOR
from solvers.numerics.arrays import Floats
from solvers.rules.rule import NO_CAP
from solvers.runtime import progress, threads
from solvers.seasonal_cod import policy
from solvers.seasonal_cod.model import UNIT_COST, Fishery
from solvers.seasonal_cod.steady import Steady, steady_plan

SHOWN_YEARS = 60
EMPTY = 1.0
"""In kt. A smaller stock has died out."""


@cached
def _planned(fishery: Fishery, today: Floats, cap: float, shared: bool) -> Steady:
    """Unless the optimum has the same floor, the solve serves only this, and is not stored."""
    solution = solve_policy(fishery) if shared else policy.solve_policy(fishery)
    rule = rule_for(fishery) if shared else policy.best_rule(fishery, solution)
    return steady_plan(rule, solution, today, cap)


class Plan:
    def __init__(self, case: Case) -> None:
        typed, self.cap = case.values["mature_floor"], case.values["quota_cap"]
        self.case, self.typed = case, typed is not None
        self.floor = max(USUAL_FLOOR * case.unfished_mature, EMPTY) if typed is None else typed
        self.fishery = replace(case.fishery, mature_floor=self.floor)
        cap = NO_CAP if self.cap is None else self.cap
        with progress.stage(0.0, 0.9, "Finding the steady plan and the optimum"):
            found, _ = threads.both(
                lambda: _planned(self.fishery, case.today, cap, self.typed),
                lambda: case.free.fished,
            )
        self.convergence = found.convergence
        self.stocks, self.quotas = found.paths.stocks[..., 0], found.paths.catches[..., 0]
        self.mature, self.totals = self.stocks[:, 0, 0], self.quotas.sum(axis=1)
        # Each is open to the wider optimum too, so any excess is the grid's error.
        self.uncapped_value = case.within_floor(self.floor, found.uncapped_value)
        self.value = min(found.value, self.uncapped_value)

    @property
    def opens(self) -> int | None:
        """The first year with a quota, counted from 1."""
        return int(np.argmax(self.totals > 0)) + 1 if self.totals.any() else None

    @property
    def holds_from(self) -> int | None:
        """The year from which the floor always holds, counted from 1."""
        under = np.flatnonzero(self.mature < self.floor)
        year = int(under[-1]) + 2 if under.size else 1
        return year if year <= len(self.mature) else None

    @property
    def breaks_floor(self) -> bool:
        """Whether the stock is ever under the floor after a year of fishing."""
        return self.opens is not None and bool(np.any(self.mature[self.opens :] < self.floor))

    def summary(self) -> dict[str, float | None]:
        return {
            "steady_quota": self.totals[0],
            "steady_first_quota": self.quotas[0, 0],
            "steady_second_quota": self.quotas[0, 1],
            "steady_value": self.value,
            "steady_uncapped_value": self.uncapped_value,
            "steady_floor": self.floor,
            "steady_floor_from_year": self.holds_from,
            "steady_lowest_mature": self.mature[1:].min(),
        }

    def table(self) -> Table:
        shown, free = slice(SHOWN_YEARS), self.case.free.fished
        stocks, quotas = self.stocks[shown], self.quotas[shown]
        profits = [
            season.profit(quotas[:, k], season.opening(*stocks[:, k].T)[UNIT_COST])
            for k, season in enumerate(self.fishery.seasons)
        ]
        return table(
            year=np.arange(1, SHOWN_YEARS + 1),
            spawning_quota_kt=quotas[:, 0],
            feeding_quota_kt=quotas[:, 1],
            total_quota_kt=self.totals[shown],
            mature_stock_kt=stocks[:, 0, 0],
            immature_stock_kt=stocks[:, 0, 1],
            mature_floor_kt=self.floor,
            profit_million_nok=profits[0] + profits[1] + 0.0,
            unconstrained_catch_kt=free.catches[shown, :, 0].sum(axis=1),
            unconstrained_mature_stock_kt=free.stocks[shown, 0, 0, 0],
        )
