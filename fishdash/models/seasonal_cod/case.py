"""One scenario as the solvers take it, with what both views draw on."""

from collections.abc import Iterator
from dataclasses import fields
from functools import lru_cache

import numpy as np

from fishdash.cache.memo import cached
from fishdash.charts.maps import Map
from fishdash.charts.plot import Axis
from fishdash.core.findings import Quantity, unconverged
from fishdash.core.lazy import lazy
from fishdash.core.parameters import named
from fishdash.models.seasonal_cod.values import Values
from fishdash.text.messages import Message, caution
from solvers.numerics.arrays import Floats
from solvers.runtime import progress
from solvers.seasonal_cod import policy
from solvers.seasonal_cod.bellman import Solution
from solvers.seasonal_cod.model import Fishery
from solvers.seasonal_cod.policy import BestRule, Cycle, Paths

solve_policy = cached(policy.solve_policy)

VALUE = Quantity("Value of the fishery", "million NOK", "money")
SEASONS = ("spawning", "feeding")
STOCK_AXES = Axis("Mature fish", "kt", ",.0f"), Axis("Immature fish", "kt", ",.0f")
_YEARS = 300


def fishery_of(values: Values) -> Fishery:
    return Fishery(**{f.name: named(values, f.name) for f in fields(Fishery) if f.name in values})


@lru_cache(maxsize=4)
def rule_for(fishery: Fishery) -> BestRule:
    """A view needs it several times. At 2.6 MB it is quicker to make than to store on disk."""
    return policy.best_rule(fishery, solve_policy(fishery))


@cached
def _course(fishery: Fishery, today: Floats) -> tuple[Paths, Cycle | None]:
    """The best policy's path from today, and the cycle that it settles into."""
    path = rule_for(fishery).path(today, _YEARS)
    rough = policy.settled(path)
    return path, rough and policy.exact_cycle(fishery, rough)


def stripped(catches: Floats, stocks: Floats) -> np.ndarray:
    """By year, whether the spawning catch takes every mature fish, if there is a kt or more."""
    return (catches[:, 0] >= 0.999 * stocks[:, 0, 0]) & (stocks[:, 0, 0] > 1)


class Case:
    def __init__(self, values: Values) -> None:
        self.fishery = fishery_of(values)
        self.today = np.array([values["mature_stock"], values["immature_stock"]])
        self.nodes = np.linspace(0.0, self.fishery.ceiling, 101)

    @lazy
    def best(self) -> Solution:
        with progress.stage(0.0, 0.3, "Finding the best policy"):
            return solve_policy(self.fishery)

    @lazy
    def rule(self) -> BestRule:
        return rule_for(self.fishery)

    @lazy
    def value(self) -> float:
        return self.now(self.best)

    @lazy
    def _followed(self) -> tuple[Paths, Cycle | None]:
        with progress.stage(0.3, 0.45, "Following it"):
            return _course(self.fishery, self.today)

    @property
    def fished(self) -> Paths:
        return self._followed[0]

    @property
    def cycle(self) -> Cycle | None:
        return self._followed[1]

    @lazy
    def unfished(self) -> Paths:
        return policy.unfished(self.fishery, self.today, _YEARS)

    def now(self, solution: Solution) -> float:
        return float(policy.surface(solution, 0, self.today[:1], self.today[1:])[0, 0])

    def stock_map(self) -> Map:
        return Map(
            *STOCK_AXES, self.nodes, self.nodes, {"x": "mature_stock", "y": "immature_stock"}
        )

    def cautions(self, *others: Solution) -> list[Message]:
        return [*unconverged(*(s.convergence for s in (self.best, *others))), *self._doubts()]

    def _doubts(self) -> Iterator[Message]:
        fished, wild = self.fished.stocks[..., 0], self.unfished.stocks[..., 0]
        mature, untouched = fished[-20:, 0, 0].mean(), wild[-20:, 0, 0].mean()
        if self.cycle:
            mature = self.cycle.stocks[0, 0]
        if wild[-1].max() < 1:
            yield caution(
                "collapse_unfished",
                "With this biology and these stocks, the stock collapses even without fishing.",
                "Check the biology.",
            )
        elif fished[-1].max() < 1:
            yield caution(
                "extinction", "This policy fishes the stock to extinction.", "Do not follow it."
            )
        elif untouched >= 1 and mature < 0.4 * untouched:
            yield caution(
                "low_stock",
                "In the long run this policy holds the mature stock at {stock} kt, only "
                "{share:percent} of its unfished level.",
                "A lower discount rate keeps more.",
                stock=round(mature, 2),
                share=mature / untouched,
            )
        if (emptied := np.flatnonzero(stripped(self.fished.catches[..., 0], fished))).size:
            yield caution(
                "spawners_emptied",
                "In year {year} the policy takes every mature fish, because the model lets them "
                "spawn first.",
                "No real fishery should.",
                year=int(emptied[0]) + 1,
            )
        top = 0.999 * self.fishery.ceiling
        if max(fished[1:].max(), wild[-1].max()) >= top:
            when = "The" if fished[1:].max() >= top else "Without fishing, the"
            finding = "{when} stock presses against the ceiling, so results depend on it."
            yield caution("at_ceiling", finding, "Try another, under Numerics.", when=when)
        tail = float(policy.surface(self.best, 0, fished[-1, 0, :1], fished[-1, 0, 1:])[0, 0])
        earned = self.fished.value[0] + tail * (1 + self.fishery.discount_rate) ** -_YEARS
        if abs(earned - self.value) > 0.01 * max(self.value, 1e-3 * self.best.value.max(), 1e-6):
            yield caution(
                "coarse_grid",
                "The grid is coarse here: following the policy earns {earned:millions NOK}, not "
                "the value shown.",
                "Raise the grid points or lower the ceiling, under Numerics.",
                earned=earned,
            )
