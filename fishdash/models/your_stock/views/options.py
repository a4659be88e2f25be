"""Options: what another quota would do, if the advised rule takes over the year after."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from fishdash.cache.memo import cached
from fishdash.charts import colours
from fishdash.charts.plot import Axis, Plot
from fishdash.core.findings import Cell, Chart, Findings, Quantity, Sheet, shaded, table
from fishdash.core.model import Analysis
from fishdash.models.your_stock import units
from fishdash.models.your_stock.advice import Advice
from fishdash.models.your_stock.stock import Stock
from fishdash.models.your_stock.trust import doubt
from fishdash.models.your_stock.values import Values
from fishdash.models.your_stock.views import drawing, verdict
from fishdash.text import wording
from fishdash.text.messages import Message
from solvers.numerics.arrays import QUANTILES, Floats
from solvers.rules.rule import Rule
from solvers.rules.search import CLOSED
from solvers.your_stock.futures import Trial, follow
from solvers.your_stock.today import MOST_TAKEN

_BASES = {
    "advice": "The advice",
    "own": "Your own quota",
    "ices": "ICES's method",
    "official": "The official rule",
    "last-catch": "The last catch",
    "last-catch-plus-15": "The last catch +15%",
    "last-catch-minus-15": "The last catch −15%",
    "no-fishing": "No fishing",
}
_STEP = 0.15


@dataclass(frozen=True)
class _Options:
    """An entry for each basis, with the advice first."""

    bases: list[str]
    quota: Floats
    next_stock: Floats
    next_year_risk: Floats
    risk: Floats
    given_up: Floats
    """Negative where an option is worth more than the advice."""


@cached
def _next_stocks(trial: Trial, rules: list[Rule]) -> Floats:
    fans = [follow(replace(trial, years=1), rule) for rule in rules]
    return np.array([fan.stock[QUANTILES.index(0.5), 0] for fan in fans])


def run(values: Values) -> Findings:
    stock = Stock(values)
    advice = Advice(stock)
    options = _options(advice)
    last = stock.last_catch or np.nan
    columns = {
        "basis": options.bases,
        stock.column("quota"): options.quota,
        "catch_change_percent": 100 * (options.quota / last - 1),
        "share_of_stock": options.quota / stock.known.stock,
        stock.column("next_stock"): options.next_stock,
        "stock_change_percent": 100 * (options.next_stock / stock.known.stock - 1),
        "next_year_risk": options.next_year_risk,
        "risk": options.risk,
        units.column("value_given_up", units.value_unit(values)): options.given_up,
    }
    own = options.bases.index("own") if "own" in options.bases else None
    other = options.bases.index("last-catch") if own is None else own
    summary = {
        "quota": advice.quota,
        "next_stock": float(options.next_stock[0]),
        "next_year_risk": float(options.next_year_risk[0]),
        "risk": advice.risk,
        "own_next_stock": None if own is None else float(options.next_stock[own]),
        "own_risk": None if own is None else float(options.risk[own]),
        "own_value_given_up": None if own is None else float(options.given_up[own]),
    }
    lead = f"The advice for {stock.quota_year} is {_outcome(advice, options, 0)}."
    rest = [
        f"{_BASES[options.bases[other]]} is {_outcome(advice, options, other)}, "
        f"and {_cost(advice, options.given_up[other])}.",
        "Each option is for one year, and the advised rule then takes over.",
    ]
    return verdict.findings(
        stock,
        lead,
        rest,
        summary,
        {"options": table(**columns)},
        lambda: [_sheet(advice, options), *_charts(advice, options)],
        list(_uncatchable(stock)),
    )


def _options(advice: Advice) -> _Options:
    last = advice.stock.last_catch
    every = {
        "advice": advice.quota,
        "own": advice.values["own_quota"],
        "ices": advice.stock.today.ices_quota,
        "official": advice.official_quota,
        "last-catch": last,
        "last-catch-plus-15": (1 + _STEP) * last,
        "last-catch-minus-15": (1 - _STEP) * last,
        "no-fishing": 0.0,
    }
    quotas = {basis: float(quota) for basis, quota in every.items() if quota is not None}
    rules = [advice.rule.starting_with(quota) for quota in quotas.values()]
    search = advice.search_among([advice.rules[CLOSED], *rules])
    values = search.values[1:]
    return _Options(
        bases=list(quotas),
        quota=np.array(list(quotas.values())),
        next_stock=_next_stocks(advice.trial, rules),
        next_year_risk=search.means.below[1:, 0],
        risk=search.risks[1:],
        given_up=values[0] - values,
    )


def _outcome(advice: Advice, options: _Options, place: int) -> str:
    """While a stock rebuilds, the risk leaves out the very years that an option affects most."""
    stock, risk = advice.stock, options.risk[place]
    left = stock.weight(float(f"{options.next_stock[place]:.3g}"))
    text = f"{stock.weight(options.quota[place])}: it leaves a stock of about {left}"
    if advice.search.rebuild_years != 0:
        return (
            f"{text}, with {wording.chance_of(options.next_year_risk[place], 'being below Blim')}"
        )
    over = " (over your limit)" if risk > advice.values["risk_limit"] else ""
    return f"{text}, at a risk of {wording.chance(risk)}{over}"


def _risk_heading(advice: Advice) -> str:
    rebuild = advice.search.rebuild_years
    return f"Risk from the end of {advice.stock.quota_year + rebuild - 1}" if rebuild else "Risk"


def _uncatchable(stock: Stock) -> Iterator[Message]:
    if (stock.values["own_quota"] or 0.0) > MOST_TAKEN * stock.known.stock:
        yield doubt(
            "uncatchable_quota",
            "your own quota is more than can be caught",
            "The stock is about {stock}, and its row counts a catch of at most 90% of that.",
            "Check its unit.",
            stock=stock.known.stock,
        )


def _cost(advice: Advice, given_up: float) -> str:
    if abs(given_up) <= 1e-3 * abs(advice.value):
        return "is worth about the same"
    amount = units.worth(float(f"{abs(given_up):.3g}"), advice.values)
    share = f" ({wording.percent(abs(given_up) / advice.value)})" if advice.value > 0 else ""
    return f"is worth {amount}{share} {'less' if given_up > 0 else 'more'}"


def _sheet(advice: Advice, options: _Options) -> Sheet:
    stock, limit = advice.stock, advice.values["risk_limit"]

    def changes(figures: Floats, base: float) -> list[Cell]:
        return [Cell(wording.percent(x / base - 1, signed=True) if base else "–") for x in figures]

    def amounts(figures: Floats) -> list[Cell]:
        return [Cell(stock.weight(figure)) for figure in figures]

    worths = [units.worth(float(f"{x:.3g}"), advice.values) for x in options.given_up]
    columns = {
        "Basis": [Cell(_BASES[basis]) for basis in options.bases],
        f"Quota (TAC) for {stock.quota_year}": amounts(options.quota),
        "Against the last catch": changes(options.quota, stock.last_catch),
        f"Stock in {stock.quota_year + 1}": amounts(options.next_stock),
        "Change in stock": changes(options.next_stock, stock.known.stock),
        "Chance it is then below Blim": [
            drawing.risk_cell(x, limit) for x in options.next_year_risk
        ],
        _risk_heading(advice): [drawing.risk_cell(risk, limit) for risk in options.risk],
        "Value given up": shaded(worths, list(-options.given_up)),
    }
    caption = (
        "Risk is the highest chance of being below Blim in any year, after any time to rebuild. A "
        "negative value given up is a gain, at the price of a higher risk or a larger step."
    )
    return Sheet.of("options", "Catch options", caption, columns, marked=0)


def _charts(advice: Advice, options: _Options) -> Iterator[Chart]:
    stock, limit = advice.stock, advice.values["risk_limit"]
    quota = drawing.weight_axis(stock, "Quota")
    names = [_BASES[basis] for basis in options.bases]
    lost = Axis("Value given up", units.value_unit(advice.values))
    plots = Plot(quota, drawing.RISK_AXIS), Plot(quota, lost)
    worst = np.maximum(options.risk, options.next_year_risk)
    for plot, figures in zip(plots, (100 * worst, options.given_up), strict=True):
        fills = (colours.BEST, *colours.SERIES)
        for name, x, y, colour in zip(names, options.quota, figures, fills, strict=False):
            plot.legend_beside().points(x, y, name, colour, size=12)
    plots[0].level("y", 100 * limit, f"{wording.percent(limit)} limit", colours.RED)
    yield plots[0].chart(
        "option_risk",
        "The risk of each option",
        "Next year's chance of being below Blim, or the later risk if that is higher.",
    )
    yield plots[1].chart("option_cost", "What each option gives up", "Against the advice.")


ANALYSIS = Analysis(
    name="options",
    label="Options",
    description="What would another quota do?",
    run=run,
    quantities={
        "quota": units.weight_figure("Quota (TAC)"),
        "next_stock": units.weight_figure("Next year's stock"),
        "next_year_risk": drawing.NEXT_YEAR_RISK,
        "risk": Quantity("Risk", style="chance"),
        "own_next_stock": units.weight_figure("Next year's stock with your quota"),
        "own_risk": Quantity("Risk with your quota", style="chance"),
        "own_value_given_up": units.value_figure("Value given up with your quota"),
    },
    headline=("quota", "next_stock", "next_year_risk", "risk"),
)
