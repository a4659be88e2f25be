"""A steady plan beside the optimum, as all five research tabs present it.

Each tab has a solver of its own, and turns its result into a `Comparison`. That gives the table,
the two charts and the sentences on value.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from fishdash.charts import colours
from fishdash.charts.plot import Axis, Plot
from fishdash.core.findings import Cell, Chart, Column, Sheet
from fishdash.models.common import RISK_LIMIT
from fishdash.text import wording
from solvers.numerics.arrays import Floats

LABEL, COLOUR = "Steady plan", colours.BLUE
_ALIKE = 0.005
_MOST_NAMED, _MOST_COLOURED = 2, 5
"""With more series than these, the table gives totals, and the optimum's lines are grey."""
_SLACK = 1e-5


class Series(NamedTuple):
    """A species or a season, as the charts draw it."""

    name: str
    colour: str
    dash: str = "solid"


@dataclass(frozen=True)
class Paths:
    times: np.ndarray
    typical: Floats
    """[series, time]: the only future, or the middle of many."""
    band: Floats | None = None
    """[low or high, series, time]: what holds nine futures in ten, where there are shocks."""


@dataclass(frozen=True)
class Course:
    """Where one policy leads."""

    value: float
    first_quotas: Floats
    catches: Paths
    stocks: Paths
    risks: Floats | None = None
    """Each stock's chance of being below its floor. None where the model has no shocks."""
    within_cap: float | None = None
    """The share of years in which the quota keeps to the cap, where the cap can yield."""


@dataclass(frozen=True)
class Comparison:
    plan: Course
    optimum: Course
    catches: Sequence[Series]
    stocks: Sequence[Series]
    floors: Floats
    """One for each stock. A floor of 0 is none."""
    cap: float | None
    money: Callable[[float], str]
    caveat: str
    """What the table's risk means, and whatever else its reader must know."""
    unit: str = "kt"
    period: str = "year"
    floor_name: str = "floor"
    label: str = LABEL

    @property
    def optimum_leads(self) -> bool:
        return self.optimum.value - self.plan.value > _ALIKE * abs(self.optimum.value)

    def price(self, optimum: str = "The optimum") -> str:
        """A sentence on what the optimum earns beside the plan."""
        ours, best = self.plan.value, self.optimum.value
        verb, more, less = (
            ("lose", "less", "more") if max(ours, best) < 0 else ("earn", "more", "less")
        )
        gap = abs(best - ours)
        if gap <= _ALIKE * abs(best):
            return f"{optimum} would {verb} about the same."
        size = wording.percent(gap / ours) if gap < ours else self.money(gap)
        return f"{optimum} would {verb} {size} {more if best > ours else less}."

    def loss(self) -> str:
        """A sentence, if the plan loses money."""
        return f"The plan loses {self.money(-self.plan.value)}." if self.plan.value < -1e-4 else ""

    def given_up(self) -> str:
        """A sentence on the share of the optimum's value that the plan gives up."""
        ours, best = self.plan.value, self.optimum.value
        if not 0 <= ours <= best or not best:
            return f"The {self.label.lower()} is worth {self.money(ours)}."
        return f"The {self.label.lower()} gives up {wording.percent(1 - ours / best)} of that."

    def sheet(self) -> Sheet:
        both = self.plan, self.optimum
        columns: dict[str, Column] = {
            "Policy": [self.label, "Optimum"],
            "First quota": map(self._quotas, both),
            "Value": [self.money(course.value) for course in both],
            "Risk": map(self._risk, both),
            "Lowest stock": map(self._lowest, both),
            f"{self.period.capitalize()}ly change": map(self._change, both),
        }
        title = "The steady plan beside the optimum"
        return Sheet.of("steady_comparison", title, self.caveat, columns, marked=0)

    def _weight(self, amount: float) -> str:
        return f"{wording.number(round(amount, 2))} {self.unit}"

    def _quotas(self, course: Course) -> str:
        if len(self.catches) > _MOST_NAMED:
            return f"{self._weight(course.first_quotas.sum())} in all"
        return _each(self.catches, map(self._weight, course.first_quotas))

    def _lowest(self, course: Course) -> str:
        lowest = _after_today(course).min(axis=1)
        if len(self.stocks) <= _MOST_NAMED:
            return _each(self.stocks, map(self._weight, lowest))
        nearest = int(np.argmin(lowest / np.maximum(self.floors, _SLACK)))
        return f"{self.stocks[nearest].name} {self._weight(lowest[nearest])}"

    def _risk(self, course: Course) -> Cell:
        if not self.floors.any():
            return Cell(f"No {self.floor_name} is set")
        if course.risks is not None:
            pairs = zip(course.risks, self.floors, strict=True)
            texts = (wording.chance(risk) if floor else "not counted" for risk, floor in pairs)
            over = course.risks[self.floors > 0].max() > RISK_LIMIT
            return Cell(_each(self.stocks, texts), alert=bool(over))
        which = "a" if len(self.stocks) > 1 else "the"
        if np.any(_after_today(course).min(axis=1) < (1 - _SLACK) * self.floors):
            return Cell(f"Is below {which} {self.floor_name} at times", alert=True)
        return Cell(f"Stays above {'every' if len(self.stocks) > 1 else 'the'} {self.floor_name}")

    def _change(self, course: Course) -> str:
        if course.within_cap is not None and self.cap is not None:
            often = wording.portion(course.within_cap)
            return f"Within {wording.percent(self.cap)} in {often} of {self.period}s"
        if course.risks is not None:  # The typical path is far smoother than any one future.
            return "Not limited"
        catches = course.catches.typical
        if len(catches) != len(self.stocks):  # They are seasons, and the cap is on their sum.
            catches = catches.sum(axis=0, keepdims=True)
        is_open = catches > _SLACK * catches.max(initial=0)
        if np.any(is_open[:, :-1] & ~is_open[:, 1:]):
            return "Closes at times"
        changes = np.abs(np.diff(catches)) / np.where(is_open, catches, np.inf)[:, :-1]
        return f"At most {wording.percent(round(changes.max(initial=0), 2))}"

    def catch_plot(self, time: Axis, pulses: bool = False) -> Plot:
        """With `pulses`, the optimum's catches are columns."""
        plot = Plot(time, Axis("Catch", self.unit, from_zero=True))
        if pulses:
            best = self.optimum.catches
            plot.columns(best.times, best.typical[0], "Optimum", colours.BEST)
        self._draw(plot, self.catches, self.plan.catches, None if pulses else self.optimum.catches)
        return plot

    def stock_plot(self, time: Axis, label: str = "Stock") -> Plot:
        plot = Plot(time, Axis(label, self.unit, from_zero=True))
        self._draw(plot, self.stocks, self.plan.stocks, self.optimum.stocks)
        highest = max(course.stocks.typical.max() for course in (self.plan, self.optimum))
        if self.floors.max() > highest:  # A level does not widen the axis by itself.
            plot.layout["yaxis"]["range"] = [0, 1.05 * float(self.floors.max())]
        if len(self.stocks) == 1:
            return plot.level(
                "y", self.floors[0], wording.capitalised(self.floor_name), colours.RED, under=True
            )
        for k, name in self._floor_labels(max(highest, self.floors.max())):
            plot.level("y", self.floors[k], name, self.stocks[k].colour)
        return plot

    def _floor_labels(self, top: float) -> Iterator[tuple[int, str]]:
        """Floors that lie too close for a label each share that of the highest."""
        groups: list[list[int]] = []
        for k in np.argsort(-self.floors, kind="stable").tolist():
            if groups and self.floors[groups[-1][0]] - self.floors[k] < 0.07 * top:
                groups[-1].append(k)
            else:
                groups.append([k])
        for group in groups if len(self.stocks) <= _MOST_COLOURED else ():
            names = wording.listing([self.stocks[k].name for k in group])
            yield group[0], f"Floors of {names}" if group[1:] else f"Floor of {names}"
            yield from ((k, "") for k in group[1:])

    def _draw(self, plot: Plot, series: Sequence[Series], plan: Paths, best: Paths | None) -> None:
        if best and len(series) > _MOST_COLOURED:  # One trace is much quicker to draw than many.
            gaps = np.full((len(series), 1), np.nan)
            times = np.tile(np.append(best.times, np.nan), len(series))
            apart = np.hstack([best.typical, gaps]).ravel()
            plot.line(times, apart, "", colours.GREY, width=0.6, hoverinfo="skip")
            best = None
        for k, (name, colour, dash) in enumerate(series):
            lone = len(series) == 1
            if plan.band is not None and np.any(plan.band[1, k] > plan.band[0, k]):
                plot.band(plan.times, plan.band[0, k], plan.band[1, k], "", colour, 0.15)
            mode = "lines+markers" if len(plan.times) < 2 else "lines"
            plot.line(
                plan.times,
                plan.typical[k],
                self.label if lone else name,
                colour,
                dash,
                2.6,
                mode=mode,
            )
            if best:
                rival = ("Optimum", colours.BEST) if lone else (f"{name}, optimum", colour)
                plot.line(
                    best.times, best.typical[k], *rival, "dash", 1.3, showlegend=lone, mode=mode
                )

    def chart(self, plot: Plot, name: str, title: str) -> Chart:
        """Either plot, with a line on how to read it."""
        caption = "The bold line is the steady plan."
        if len(self.catches) > 1:
            caption = "Bold lines are the steady plan, and thin ones the optimum."
        if self.plan.risks is not None:
            caption += " Each line is a typical future, and a band holds nine futures in ten."
        return plot.chart(name, title, caption)


def _after_today(course: Course) -> Floats:
    """No policy can be blamed for the stock that it starts with."""
    stocks = course.stocks.typical
    return stocks[:, 1:] if stocks.shape[1] > 1 else stocks


def _each(series: Sequence[Series], texts: Iterator[str]) -> str:
    if len(series) == 1:
        return next(texts)
    return ", ".join(f"{one.name} {text}" for one, text in zip(series, texts, strict=True))


def answer(*sentences: str) -> str:
    return " ".join(filter(None, sentences))
