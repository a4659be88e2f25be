"""One scenario as the solvers take it, and the way back to its own units."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import partial

import numpy as np

from fishdash.charts import colours
from fishdash.charts.plot import Axis, Plot
from fishdash.core.findings import Quantity, Table, table, unconverged
from fishdash.core.lazy import lazy
from fishdash.core.parameters import named
from fishdash.models import common
from fishdash.models.stochastic_logistic import solves
from fishdash.models.stochastic_logistic.values import Values
from fishdash.text import wording
from fishdash.text.messages import Message, caution
from fishdash.text.wording import slug
from solvers.stochastic_logistic import rules
from solvers.stochastic_logistic.model import LIMIT_SHARE, Economy, Fishery, Growth
from solvers.stochastic_logistic.policy import Solution
from solvers.stochastic_logistic.simulation import EffortRule, Trial
from solvers.stochastic_logistic.stationary import Sustainable, extinction_edge

money_figure = partial(Quantity, unit="{currency}", style="money")
VALUE = money_figure("Value of the optimum")
FIRST_YEAR_PATHS = 10000


def fishery_of(values: Values) -> Fishery:
    capacity, q, r = values["capacity"], values["catchability"], values["growth_rate"]
    allee_level = values["allee_level"] if values["growth"] == "allee" else -1.0
    economy = Economy(
        values["price"] * capacity,
        values["price_slope"] * capacity**2,
        values["effort_cost"] / q,
        values["effort_cost_quadratic"] / q**2,
    )
    return Fishery(
        Growth(values["growth"], r, allee_level),
        values["volatility"],
        economy,
        values["effort_floor"] * r,
        values["effort_cap"] * r,
        values["discount_rate"],
        values["years"],
        values["grid_points"],
    )


class Case:
    def __init__(self, values: Values) -> None:
        self.values, self.fishery = values, fishery_of(values)
        self.growth = self.fishery.growth
        self.capacity: float = values["capacity"]
        self.catchability: float = values["catchability"]
        self.stock: float = values["stock"] / self.capacity
        self.unit: str = values["stock_unit"]
        self.period: str = values["time_unit"]
        usual = LIMIT_SHARE * self.growth.msy_stock
        self.limit: float = usual if values["blim"] is None else values["blim"] / self.capacity
        # Short enough that holding each decision loses next to nothing.
        self.instant = 1 / max(round(25 * max(self.growth.rate, self.fishery.cap)), 20)

    @lazy
    def best(self) -> Solution:
        return solves.solve_policy(self.fishery)

    @lazy
    def value(self) -> float:
        return self.best.today(self.best.value, self.stock)

    @lazy
    def edge(self) -> float:
        """The constant fishing mortality from which the stock dies out in the end."""
        return extinction_edge(self.growth, self.fishery.volatility)

    @lazy
    def sustainable(self) -> Sustainable | None:
        return solves.sustainable(self.growth, self.fishery.volatility, self.fishery.economy)

    @lazy
    def first_year(self) -> int | None:
        """The calendar year after the last catch, if the scenario has a history in years."""
        years, catches = common.by_year(self.values["history"], "catch")
        if self.period != "year" or not years.size:
            return None
        fished = years[np.isfinite(catches)]
        return int(fished[-1] + 1 if fished.size else years[-1])

    def period_name(self, number: int) -> str:
        """As in "year 1" or "2026"."""
        first = self.first_year
        return f"{self.period} {number}" if first is None else str(first + number - 1)

    def continuous(self, years: int, paths: int) -> tuple[EffortRule, Trial]:
        """The best policy with the stock known at every moment, and a trial to follow it in."""
        return rules.best(self.best, self.instant, years), self.trial(years, self.instant, paths)

    def trial(self, years: int, interval: float, paths: int, *survey: float) -> Trial:
        trial = Trial(self.stock, years, interval, paths, self.values["seed"], *survey)
        return replace(trial, limit=self.limit)

    def table(self, columns: Mapping[str, object]) -> Table:
        """Fills in {stock_unit}, {currency}, {effort_unit} and {period} in the columns' names."""
        names = "stock_unit", "currency", "effort_unit"
        units = {name: slug(named(self.values, name)) or "units" for name in names}
        return table(
            **{key.format(period=self.period, **units): data for key, data in columns.items()}
        )

    def money(self, amount: float) -> str:
        return wording.money(amount, self.values["currency"])

    def weight(self, share: float) -> str:
        return f"{wording.about(share * self.capacity)} {self.unit}"

    def duration(self, length: float) -> str:
        return wording.count(float(f"{length:.3g}"), self.period)

    def time_axis(self) -> Axis:
        return Axis("Time from today", f"{self.period}s", ".3~r")

    def stock_axis(self, from_zero: bool = False) -> Axis:
        return Axis("Stock", self.unit, from_zero=from_zero)

    def effort_axis(self) -> Axis:
        return Axis("Effort", self.values["effort_unit"], from_zero=True)

    def money_axis(self, label: str, size: float, per_period: bool = False) -> tuple[Axis, float]:
        """An axis for amounts of about this size, and what to divide them by."""
        scale, suffix = wording.money_scale(size)
        unit = f"{self.values['currency']}{suffix}{f' a {self.period}' if per_period else ''}"
        return Axis(label, unit, from_zero=True), scale

    def reference_levels(self, plot: Plot, axis: str) -> Plot:
        plot.level(axis, self.growth.msy_stock * self.capacity, "Bmsy")
        return plot.level(axis, self.limit * self.capacity, "Blim", colours.RED)

    def cautions(self) -> list[Message]:
        """Those that hold for the best policy."""
        return [*unconverged(self.best.convergence), *self.doubts(self.value)]

    def doubts(self, value: float) -> Iterator[Message]:
        """The cautions that the scenario and the best policy's value call for."""
        if self.edge <= 0:
            yield caution(
                "collapse_unfished",
                "The noise is so high that the stock dies out in the end, even with no fishing.",
                "Check the volatility.",
            )
        elif self.fishery.floor >= self.edge:
            finding = "Even the least effort allowed drives the stock to extinction in the end."
            yield caution("extinction", finding, "Lower the least effort.")
        if value < 0:
            finding = "The least effort allowed forces the fleet to fish at a loss."
            yield caution("forced_loss", finding, "Lower the least effort.")

    def edge_warning(self) -> list[Message]:
        if self.sustainable is None or self.sustainable.mortality < 0.95 * self.edge:
            return []
        finding = (
            "The sustainable effort lies at the very edge of extinction: {margin:percent} more "
            "would doom the stock."
        )
        margin = self.edge / self.sustainable.mortality - 1
        return [caution("edge_of_extinction", finding, "Do not take it as safe.", margin=margin)]
