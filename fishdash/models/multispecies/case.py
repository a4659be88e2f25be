"""One scenario as the solvers take it, and what to say when its targets are out of reach."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from fishdash.cache.memo import cached
from fishdash.charts import colours
from fishdash.charts.plot import Axis
from fishdash.core.errors import ParameterError, quoted
from fishdash.core.findings import Quantity, unconverged
from fishdash.core.lazy import lazy
from fishdash.core.parameters import named
from fishdash.models.multispecies.values import Values
from fishdash.text import wording
from fishdash.text.messages import Message, caution
from solvers.multispecies import model, plans
from solvers.multispecies.collocation import Plan
from solvers.multispecies.model import Community, Goal, Market
from solvers.multispecies.plans import Outcome
from solvers.multispecies.steady import SteadyPlan
from solvers.numerics.arrays import Floats
from solvers.runtime import progress

best_plan = cached(plans.best_plan)
reach = cached(plans.reach)
_held = cached(model.held)

AHEAD = Axis("Time from today", "years", ".2f")
VALUE = Quantity("Value of the optimum", "million EUR", "money")


def money(millions: float) -> str:
    return wording.millions(millions, "EUR")


def span(ends: Floats) -> str:
    return f"{wording.number(round(ends[0], 3), 4)} to {wording.number(ends[1], 4)} kt"


class Case:
    def __init__(self, values: Values) -> None:
        self.values, rows, terms = values, values["species"], values["interactions"]
        self.names: list[str] = [row["name"] for row in rows]

        def column(key: str) -> Floats:
            return np.array([named(row, key) for row in rows], dtype=np.float64)

        most = column("max_catch")
        powers = [[term["powers"].get(name, 0.0) for name in self.names] for term in terms]
        self.community = Community(
            column("growth_rate"),
            column("growth_power"),
            column("capacity"),
            column("stock"),
            column("min_catch"),
            np.where(np.isnan(most), 10 * column("capacity") + column("min_catch"), most),
            values["min_stock"],
            np.array([self.names.index(term["on"]) for term in terms], dtype=np.int64),
            np.array([term["coefficient"] for term in terms], dtype=np.float64),
            np.reshape(powers, (len(terms), len(rows))),
        )
        prices = values["price_factor"] * column("price")
        costs = values["cost_factor"] * column("cost")
        slopes, cost_powers = column("price_slope"), column("cost_power")
        self.market = Market(prices, slopes, costs, cost_powers, values["discount_rate"])
        at_least = values["target_rule"] == "at-least"
        self.goal = Goal(float(values["years"]), column("target"), at_least)
        self.unfished = self._unfished()

    def _unfished(self) -> Floats:
        times = np.linspace(0, self.goal.years, 101)
        with progress.stage(0.0, 0.02):
            path: Floats = _held(self.community, 0 * self.goal.targets, times)
        if len(path) < len(times) or not np.isfinite(path).all():
            name = "a stock"
            if len(path):
                name = self.names[int(np.argmax(path[-1] / self.community.capacity))]
            raise ParameterError(
                "interactions",
                f"Growth explodes: without fishing, {quoted(name)} passes all bounds within the "
                "horizon. Look for a negative coefficient that is too large.",
            )
        return np.maximum(path, 0)

    def look(self, species: int) -> tuple[str, str, str]:
        """Its name, colour and kind of line."""
        lap, place = divmod(species, len(colours.SERIES))
        return self.names[species], colours.SERIES[place], ("solid", "dash", "dashdot")[lap]

    @lazy
    def outcome(self) -> Outcome:
        with progress.stage(0.02, 0.5, "Finding the optimum"):
            found = best_plan(self.community, self.market, self.goal)
            if not found.met:
                raise self._out_of_reach(found.plan)
        return found

    def value_of(self, plan: Plan | SteadyPlan) -> float:
        return float(plans.profits(self.market, plan.times, plan.stocks, plan.catches)[1].sum())

    def by_year(self, by_step: Floats) -> Floats:
        return np.asarray(by_step.reshape(self.values["years"], -1, len(self.names)).sum(axis=1))

    def closed(self, catches: Floats) -> np.ndarray:
        return np.asarray(catches < np.minimum(0.01, 1e-3 * self.goal.targets))

    def cautions(self, *others: Plan) -> list[Message]:
        reports = (found.convergence for found in (self.outcome.plan, *others))
        return [*unconverged(*reports), *self._doubts()]

    def _doubts(self) -> Iterator[Message]:
        if self.outcome.drift > 1e-3:
            yield caution(
                "sensitive_plan",
                "The optimum is very sensitive: followed blindly, its catches may miss a target by "
                "about {drift:percent}.",
                "Revise it as the stocks are surveyed.",
                drift=min(self.outcome.drift, 1),
            )
        lowest = self.outcome.plan.stocks.min(axis=0)
        dips = lowest < 0.1 * np.minimum(self.community.stock, self.goal.targets)
        if low := wording.listing([self.names[k] for k in np.flatnonzero(dips)]):
            finding = "On the way, the optimum takes {species} close to extinction."
            yield caution("extinction", finding, "Raise the lowest stock.", species=low)

    def _out_of_reach(self, closest: Plan) -> ParameterError:
        ends = plans.reachable_targets(self.community, self.goal)
        if ends is None or not closest.convergence.converged:
            return ParameterError(
                "species",
                "No plan was found that keeps every stock above the lowest stock. Lower the least "
                "catches, or look for growth that is too fast.",
            )
        gaps = np.abs(plans.misses(self.goal, closest.stocks[-1]))
        worst, ranges = int(np.argmax(gaps)), ""
        for species in np.argsort(-gaps)[:3].tolist():
            if not np.isnan(open_to := reach(self.community, self.goal, species)).any():
                worst = species
                ranges = f" While the others meet theirs, it can end at {span(open_to)}."
                break
        if not ranges:
            free = plans.bounds(self.goal, tuple(range(len(self.names))))
            open_to = plans.extremes(self.community, self.goal, worst, free)
            if not np.isnan(open_to).any():
                ranges = f" Whatever becomes of the others, it can end at {span(open_to)}."
        rows: list[dict[str, Any]] = [
            {**row, "target": max(float(f"{end:.6g}"), 1e-3, self.community.min_stock)}
            for row, end in zip(self.values["species"], ends, strict=True)
        ]
        moved = [
            f"{row['name']} {wording.number(row['target'], 4)} kt"
            for row, gap in zip(rows, gaps, strict=True)
            if gap > 1e-3 * gaps.max()
        ]
        horizon = wording.count(self.goal.years, "year")
        return ParameterError(
            "species",
            f"The target of {wording.number(self.goal.targets[worst], 6)} kt for "
            f"{quoted(self.names[worst])} cannot be reached in {horizon}.{ranges} "
            f"The nearest targets that can be are: {wording.listing(moved)}.",
            {"species": rows},
            "Use the nearest targets",
        )
