"""What the Options view has in both models: each option for a year, and then the advised rule."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from fishdash.charts import colours
from fishdash.charts.plot import Axis, Plot
from fishdash.core.findings import Cell, Chart, shaded
from fishdash.models.advising import units
from fishdash.models.advising.advice import Advice
from fishdash.text import wording
from solvers.numerics.arrays import Floats
from solvers.rules.search import CLOSED


@dataclass(frozen=True)
class Sequels:
    """An entry for each option, with the advice first."""

    next_year_risk: Floats
    risk: Floats
    given_up: Floats
    """Negative where an option is worth more than the advice."""


def sequels(advice: Advice, quotas: Floats) -> Sequels:
    rules = [advice.rule.starting_with(quota) for quota in quotas.tolist()]
    search = advice.search_among([advice.rules[CLOSED], *rules])
    values = search.values[1:]
    return Sequels(search.means.below[1:, 0], search.risks[1:], values[0] - values)


def at_what_risk(advice: Advice, later: Sequels, place: int) -> str:
    """While a stock rebuilds, the risk leaves out the very years that an option affects most."""
    if advice.search.rebuild_years != 0:
        return f"with {wording.chance_of(later.next_year_risk[place], 'being below Blim')}"
    over = " (over your limit)" if later.risk[place] > advice.values["risk_limit"] else ""
    return f"at a risk of {wording.chance(later.risk[place])}{over}"


def cost(advice: Advice, given_up: float) -> str:
    if abs(given_up) <= 1e-3 * abs(advice.value):
        return "is worth about the same"
    share = f" ({wording.percent(abs(given_up) / advice.value)})" if advice.value > 0 else ""
    amount = units.about_worth(abs(given_up), advice.values)
    return f"is worth {amount}{share} {'less' if given_up > 0 else 'more'}"


def changes(figures: Floats, base: Floats | float) -> list[str]:
    ratios = figures / np.where(base, base, np.nan)
    return ["–" if np.isnan(x) else wording.percent(x - 1, signed=True) for x in ratios]


def columns(advice: Advice, later: Sequels) -> dict[str, list[Cell]]:
    """The last of the table."""
    rebuild, limit = advice.search.rebuild_years, advice.values["risk_limit"]
    risk = f"Risk from the end of {advice.stock.quota_year + rebuild - 1}" if rebuild else "Risk"
    worths = ["–" if np.isnan(x) else units.about_worth(x, advice.values) for x in later.given_up]
    return {
        "Chance it is then below Blim": [units.risk_cell(x, limit) for x in later.next_year_risk],
        risk: [units.risk_cell(x, limit) for x in later.risk],
        "Value given up": shaded(worths, list(-later.given_up)),
    }


CAPTION = (
    "Risk is the highest chance of being below Blim in any year, after any time to rebuild. A "
    "negative value given up is a gain, at the price of a higher risk or a larger step."
)


def charts(advice: Advice, names: Sequence[str], quotas: Floats, later: Sequels) -> Iterator[Chart]:
    quota, limit = advice.stock.axis("Quota"), advice.values["risk_limit"]
    lost = Axis("Value given up", units.value_unit(advice.values))
    plots = Plot(quota, units.RISK_AXIS), Plot(quota, lost)
    worst = np.maximum(later.risk, later.next_year_risk)
    for plot, figures in zip(plots, (100 * worst, later.given_up), strict=True):
        fills = (colours.BEST, *colours.SERIES)
        for name, x, y, colour in zip(names, quotas, figures, fills, strict=False):
            if not np.isnan(x):
                plot.legend_beside().points(x, y, name, colour, size=12)
    plots[0].level("y", 100 * limit, f"{wording.percent(limit)} limit", colours.RED)
    yield plots[0].chart(
        "option_risk",
        "The risk of each option",
        "Next year's chance of being below Blim, or the later risk if that is higher.",
    )
    yield plots[1].chart("option_cost", "What each option gives up", "Against the advice.")
