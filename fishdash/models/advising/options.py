"""What the Options view has in both models.

One year of any catch, followed by the advised rule, changes the long-run risk very little. So the
view leads with what does separate the options: overfishing, and keeping that catch for five years.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, fields, replace

import numpy as np

from fishdash.cache.memo import cached
from fishdash.charts import colours
from fishdash.charts.plot import Axis, Plot
from fishdash.core.findings import Cell, Chart, Column, Quantity, Sheet, Table, shaded, table
from fishdash.models.advising import units
from fishdash.models.advising.advice import Advice, try_rules
from fishdash.models.advising.stock import AssessedStock
from fishdash.text import wording
from solvers.numerics.arrays import Floats, Integers
from solvers.rules import projections
from solvers.rules.search import CLOSED

KEPT_YEARS, _KOBE_YEARS = 5, 10
_KOBE_SHARES = np.append(0.0, np.arange(6, 15) / 10)
OVERFISHING, KEPT = "Chance of overfishing", "Below Blim if kept five years"

_keep_catches = cached(projections.keep_catches)


@dataclass(frozen=True)
class Sequels:
    """An entry for each option, with the advice first."""

    overfishing: Floats
    kept_below: Floats
    """The chance of being below Blim after that catch has been kept for `KEPT_YEARS`."""
    next_stock: Floats
    next_year_risk: Floats
    risk: Floats
    given_up: Floats
    """Negative where an option is worth more than the advice."""

    @classmethod
    def unknown(cls, count: int) -> "Sequels":
        return cls(*np.full((len(fields(cls)), count), np.nan))

    def fill(self, places: Integers, known: "Sequels") -> None:
        for field in fields(self):
            getattr(self, field.name)[places] = getattr(known, field.name)


def sequels(advice: Advice, quotas: Floats) -> Sequels:
    rules = [advice.rule.starting_with(quota) for quota in quotas.tolist()]
    search = advice.search_among([advice.rules[CLOSED], *rules])
    kept, values = _keep_catches(advice.trial, quotas.tolist(), KEPT_YEARS), search.values[1:]
    closed = [advice.rules[CLOSED].starting_with(quota) for quota in quotas.tolist()]
    one_year = try_rules(
        replace(advice.trial, years=1), closed
    )  # By age, its f goes on to spawning.
    return Sequels(
        overfishing=kept.overfishing[:, 0],
        kept_below=kept.below[:, -1],
        next_stock=kept.median_stock[:, 0],
        next_year_risk=one_year.below[:, 0],
        risk=search.risks[1:],
        given_up=values[0] - values,
    )


def known_last_quota(stock: AssessedStock) -> float | None:
    """The quota that the cap starts from, unless the last catch stands in for it."""
    quota, name = stock.last_quota
    return None if name == "last catch" else quota


def added_columns(advice: Advice, quotas: Floats, later: Sequels) -> dict[str, Floats]:
    """The last of the table `options`."""
    return {
        "quota_change_percent": 100 * (quotas / (advice.stock.last_quota[0] or np.nan) - 1),
        "overfishing_probability": later.overfishing,
        "kept_below_limit_probability": later.kept_below,
    }


def summary(later: Sequels, own: int | None) -> dict[str, float | None]:
    """The figures of the advice, and of the user's own option if there is one."""
    figures = {
        "next_year_risk": later.next_year_risk[0],
        "risk": later.risk[0],
        "own_risk": np.nan if own is None else later.risk[own],
        "own_value_given_up": np.nan if own is None else later.given_up[own],
        "overfishing_probability": later.overfishing[0],
        "kept_below_limit_probability": later.kept_below[0],
    }
    return {key: None if np.isnan(figure) else float(figure) for key, figure in figures.items()}


def quantities(stock: str, no_quota: str = "none", no_trial: str = "none") -> dict[str, Quantity]:
    """`stock` is what a quota leaves. The other two stand for figures that cannot be had."""
    return {
        "quota": units.weight_figure("Quota (TAC)", no_quota),
        "next_stock": units.weight_figure(f"Next year's {stock}", no_quota),
        "next_year_risk": units.next_year_risk(no_trial),
        "risk": Quantity("Risk", style="chance", missing=no_trial),
        "own_next_stock": units.weight_figure(f"Next year's {stock} with your quota"),
        "own_risk": Quantity("Risk with your quota", style="chance"),
        "own_value_given_up": units.value_figure("Value given up with your quota"),
        "overfishing_probability": Quantity(OVERFISHING, style="chance", missing=no_trial),
        "kept_below_limit_probability": Quantity(KEPT, style="chance", missing=no_trial),
    }


HEADLINE = ("quota", "overfishing_probability", "kept_below_limit_probability", "next_stock")


def at_what_risk(advice: Advice, later: Sequels, place: int) -> str:
    kept = wording.chance_of(
        later.kept_below[place], "being below Blim", advice.values["risk_limit"]
    )
    return (
        f"That has {wording.chance_of(later.overfishing[place], 'overfishing')}. "
        f"Kept for five years, it leaves {kept}."
    )


def changes(figures: Floats, base: Floats | float) -> list[str]:
    ratios = figures / np.where(base, base, np.nan)
    return ["–" if np.isnan(x) else wording.percent(x - 1, signed=True) for x in ratios]


def first_columns(advice: Advice, quotas: Floats, later: Sequels) -> dict[str, Column]:
    """Those that follow the catch in the table on the page."""
    found: dict[str, Column] = {}
    if (last := advice.values["last_quota"]) is not None:
        found["Against the last quota"] = changes(quotas, last)
    if advice.tried:
        found[OVERFISHING] = map(wording.or_dash(wording.chance), later.overfishing)
        found[KEPT] = [units.risk_cell(x, advice.values["risk_limit"]) for x in later.kept_below]
    return found


def last_columns(advice: Advice, later: Sequels) -> dict[str, list[Cell]]:
    limit = advice.values["risk_limit"]
    worths = ["–" if np.isnan(x) else units.about_worth(x, advice.values) for x in later.given_up]
    return {
        "Chance it is then below Blim": [units.risk_cell(x, limit) for x in later.next_year_risk],
        risk_label(advice): [units.risk_cell(x, limit) for x in later.risk],
        "Value given up": shaded(worths, list(-later.given_up)),
    }


def risk_label(advice: Advice) -> str:
    rebuild = advice.search.rebuild_years
    return f"Risk from the end of {advice.stock.quota_year + rebuild - 1}" if rebuild else "Risk"


CAPTION = (
    "The last two columns are for one year of that catch, after which the advised rule repairs any "
    "harm. So they make a high catch look cheaper than it is if it is kept."
)


def charts(advice: Advice, names: Sequence[str], quotas: Floats, later: Sequels) -> Iterator[Chart]:
    limit = advice.values["risk_limit"]

    def plotted(axis: Axis, figures: Floats, with_limit: bool = False) -> Plot:
        plot, fills = Plot(advice.stock.axis("Quota"), axis), (colours.BEST, *colours.SERIES)
        for name, x, y, colour in zip(names, quotas, figures, fills * 2, strict=False):
            if not np.isnan(x):
                plot.legend_beside().points(x, y, name, colour, size=12)
        if with_limit:
            plot.level("y", 100 * limit, f"{wording.percent(limit)} limit", colours.RED)
        return plot

    yield plotted(Axis(OVERFISHING, "%", ".0f", (-4, 104)), 100 * later.overfishing).chart(
        "option_overfishing",
        f"The chance of overfishing in {advice.stock.quota_year}",
        f"Overfishing is fishing harder than {_levels(advice)[1]}.",
    )
    yield plotted(units.RISK_AXIS, 100 * later.kept_below, True).chart(
        "option_kept",
        "The risk of keeping each catch for five years",
        "The chance of ending the fifth year below Blim.",
    )
    yield plotted(units.RISK_AXIS, 100 * np.maximum(later.risk, later.next_year_risk), True).chart(
        "option_risk",
        "The risk of one year of each catch",
        "The highest chance of being below Blim, if the advised rule takes over the year after.",
    )
    yield plotted(Axis("Value given up", units.value_unit(advice.values)), later.given_up).chart(
        "option_cost",
        "What one year of each catch gives up",
        "Against the advice. A gain here is borrowed from later years, at a higher risk.",
    )


def _levels(advice: Advice) -> tuple[str, str]:
    """The names of the stock and the fishing that are green."""
    own_fmsy = advice.values["fmsy"] is not None
    own_trigger = advice.stock.standing.target_name == "your Btrigger"
    return "your Btrigger" if own_trigger else "Bmsy", "your Fmsy" if own_fmsy else "Fmsy"


class KobeMatrix:
    """Constant catches around the last, against the next ten years."""

    def __init__(self, advice: Advice, last_catch: float) -> None:
        """Where nothing was caught, the catches lie around the advice, or else half the MSY."""
        bases = {
            "the last catch": last_catch,
            "the advice": advice.quota,
            "half the MSY": advice.stock.yardsticks.msy / 2,
        }
        self._base = next((name for name, catch in bases.items() if catch > 0), "the advice")
        self._advice, self._catches = advice, _KOBE_SHARES * bases[self._base]
        self._years = advice.stock.years_ahead(_KOBE_YEARS)
        self._kept = _keep_catches(advice.trial, self._catches.tolist(), _KOBE_YEARS)

    def table(self) -> Table:
        return table(
            **{self._advice.stock.column("catch"): self._catches[:, None]},
            year=self._years,
            green_probability=self._kept.green,
            below_limit_probability=self._kept.below,
        )

    def sheets(self) -> Iterator[Sheet]:
        stock, limit = self._advice.stock, self._advice.values["risk_limit"]
        names = [
            f"{stock.weight(catch)} ({wording.percent(share)})"
            for catch, share in zip(self._catches, _KOBE_SHARES, strict=True)
        ]

        def sheet(name: str, title: str, caption: str, cells: list[list[Cell]]) -> Sheet:
            rows = [[Cell(name), *row] for name, row in zip(names, cells, strict=True)]
            headings = [f"Constant catch (of {self._base})", *map(str, self._years)]
            return Sheet(name, title, caption, headings, rows)

        healthy, fmsy = _levels(self._advice)
        yield sheet(
            "kobe_matrix",
            "Kobe matrix: the chance of a green year",
            f"In a green year, fishing is at most {fmsy} and the stock ends at {healthy} or more.",
            [[Cell(wording.chance(x), x) for x in row] for row in self._kept.green.tolist()],
        )
        yield sheet(
            "kobe_limit",
            "Kobe matrix: the chance of being below Blim",
            "At the end of each year, if that catch is taken every year.",
            [[units.risk_cell(x, limit) for x in row] for row in self._kept.below.tolist()],
        )
