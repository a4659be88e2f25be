"""One scenario as the solvers take it, with what both views draw on."""

from collections.abc import Iterator
from dataclasses import fields
from functools import lru_cache

import numpy as np

from fishdash.cache.memo import cached
from fishdash.charts import colours
from fishdash.charts.maps import Map
from fishdash.charts.plot import Axis
from fishdash.core.findings import Quantity, unconverged
from fishdash.core.lazy import lazy
from fishdash.core.parameters import changed, named
from fishdash.models.seasonal_cod.values import Values
from fishdash.text.messages import Message, caution, failure
from solvers.numerics.arrays import Floats
from solvers.numerics.convergence import Convergence
from solvers.runtime import progress
from solvers.seasonal_cod import policy
from solvers.seasonal_cod.bellman import Solution
from solvers.seasonal_cod.biology import Biology
from solvers.seasonal_cod.floor import YEARS
from solvers.seasonal_cod.model import Fishery
from solvers.seasonal_cod.policy import BestRule, Cycle, Paths

solve_policy = cached(policy.solve_policy)

VALUE = Quantity("Value of the optimum", "million NOK", "money")
SEASONS = ("spawning", "feeding")
SEASON_COLOURS = (colours.PURPLE, colours.GREEN)
STOCK_AXES = Axis("Mature fish", "kt", ",.0f"), Axis("Immature fish", "kt", ",.0f")


def fishery_of(values: Values) -> Fishery:
    given = {f.name: named(values, f.name) for f in fields(Fishery) if f.name in values}
    given["mature_floor"] = values["mature_floor"] or 0.0
    biology = Biology(*(float(named(values, name)) for name in Biology._fields))
    return Fishery(biology, **given)


@lru_cache(maxsize=4)
def rule_for(fishery: Fishery) -> BestRule:
    """A view needs it several times. At 2.6 MB it is quicker to make than to store on disk."""
    return policy.best_rule(fishery, solve_policy(fishery))


@cached
def _course(fishery: Fishery, today: Floats) -> tuple[Paths, Cycle | None]:
    """The best policy's path from today, and the cycle that it settles into."""
    path = rule_for(fishery).path(today, YEARS)
    rough = policy.settled(path)
    return path, rough and policy.exact_cycle(fishery, rough)


@cached
def _bolder_value(fishery: Fishery, today: Floats) -> float:
    return policy.bolder_value(rule_for(fishery), solve_policy(fishery), today, YEARS)


def stripped(catches: Floats, stocks: Floats) -> np.ndarray:
    """By year, whether the spawning catch takes every mature fish, if there is a kt or more."""
    return (catches[:, 0] >= 0.999 * stocks[:, 0, 0]) & (stocks[:, 0, 0] > 1)


class Case:
    def __init__(self, values: Values) -> None:
        self.values, self.fishery = values, fishery_of(values)
        self.floor = self.fishery.mature_floor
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
    def _unfloored(self) -> "Case":
        return Case(changed(self.values, mature_floor=None))

    @property
    def free(self) -> "Case":
        """The same scenario with no floor."""
        return self._unfloored if self.floor else self

    @lazy
    def value(self) -> float:
        """The grid blurs the kink that a floor puts in the value, so then the path is summed."""
        return self.within_floor(self.floor, self.earned) if self.floor else self.now(self.best)

    @lazy
    def earned(self) -> float:
        return policy.lifetime_value(self.fishery, self.best, self.fished)

    def within_floor(self, floor: float, earned: float) -> float:
        """The best value under a floor, from what its policy earns. One that never binds is free."""
        free = self.free
        return free.value if free.lowest_mature >= floor else min(max(earned, 0.0), free.value)

    @property
    def floor_cost(self) -> float:
        return self.free.value - self.value

    @property
    def lowest_mature(self) -> float:
        """From the start of the second year."""
        return float(self.fished.stocks[1:, 0, 0, 0].min())

    @property
    def unfished_mature(self) -> float:
        """In the long run."""
        return float(self.unfished.stocks[-20:, 0, 0, 0].mean())

    def breaks_floor(self, mature: Floats) -> bool:
        """Whether a path is ever under the floor, and lower than with no fishing."""
        least = np.minimum(self.unfished.stocks[:, 0, 0, 0], self.floor)
        return bool(np.any(mature[:YEARS] < (1 - 1e-9) * least))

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
        return policy.unfished(self.fishery, self.today, YEARS)

    def now(self, solution: Solution) -> float:
        return float(policy.surface(solution, 0, self.today[:1], self.today[1:])[0, 0])

    def stock_map(self) -> Map:
        return Map(
            *STOCK_AXES, self.nodes, self.nodes, {"x": "mature_stock", "y": "immature_stock"}
        )

    def cautions(self, *others: Convergence) -> list[Message]:
        reports = self.best.convergence, self.free.best.convergence, *others
        return [*unconverged(*reports), *self._doubts(), *self._grid_doubts()]

    def floor_doubts(self) -> Iterator[Message]:
        """For the views that do not lead with the steady plan, which says this itself."""
        under = np.flatnonzero(self.unfished.stocks[:, 0, 0, 0] < self.floor)
        if under.size and under[-1] == YEARS - 1:
            yield caution(
                "floor_out_of_reach",
                "No policy can keep the floor: even unfished, the mature stock ends at {stock} kt. "
                "So the fishery stays closed.",
                "Lower the floor.",
                stock=round(self.unfished_mature, 2),
            )
        elif under.size:
            yield caution(
                "under_floor",
                "Even unfished, the mature stock is under the floor as late as year {year}.",
                "No catch is allowed that would delay its recovery.",
                year=int(under[-1]) + 1,
            )

    def _doubts(self) -> Iterator[Message]:
        fished, wild = self.fished.stocks[..., 0], self.unfished.stocks[..., 0]
        mature, untouched = fished[-20:, 0, 0].mean(), self.unfished_mature
        if self.breaks_floor(fished[:, 0, 0]):
            yield failure(
                "floor_broken",
                "With this biology the stock swings, and the optimum lets it fall under the floor.",
                "Do not follow it. Try a higher floor.",
            )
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
                "extinction", "The optimum fishes the stock to extinction.", "Do not follow it."
            )
        elif untouched >= 1 and mature < 0.4 * untouched:
            yield caution(
                "low_stock",
                "In the long run the optimum holds the mature stock at {stock} kt, only "
                "{share:percent} of its unfished level.",
                "A higher floor keeps more."
                if self.floor
                else "Type a floor to limit the optimum too.",
                stock=round(mature, 2),
                share=mature / untouched,
            )
        if (emptied := np.flatnonzero(stripped(self.fished.catches[..., 0], fished))).size:
            yield caution(
                "spawners_emptied",
                "In year {year} the optimum takes every mature fish, because the model lets them "
                "spawn first.",
                "No real fishery should.",
                year=int(emptied[0]) + 1,
            )
        top = 0.999 * self.fishery.ceiling
        if max(fished[1:].max(), wild[-1].max()) >= top:
            when = "The" if fished[1:].max() >= top else "Without fishing, the"
            finding = "{when} stock presses against the ceiling, so results depend on it."
            yield caution("at_ceiling", finding, "Try another, under Numerics.", when=when)

    def _grid_doubts(self) -> Iterator[Message]:
        step, free = "Raise the grid points or lower the ceiling, under Numerics.", self.free
        least = max(1e-3 * free.best.value.max(), 1e-6)
        if abs(free.earned - free.value) > 0.01 * max(free.value, least):
            yield caution(
                "coarse_grid",
                "The grid is coarse here: following the optimum{which} earns "
                "{earned:millions NOK}, not the value shown.",
                step,
                which=" with no floor" if self.floor else "",
                earned=free.earned,
            )
        elif self.floor:
            gain = _bolder_value(self.fishery, self.today) - self.value
            if gain > 0.005 * max(self.value, least):
                yield caution(
                    "coarse_at_floor",
                    "The grid is coarse near the floor: the optimum within it could earn about "
                    "{gain:millions NOK} more.",
                    step,
                    gain=gain,
                )
