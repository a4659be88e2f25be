"""Options: what another quota would do, if the advised rule takes over the year after."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from fishdash.cache.memo import cached
from fishdash.core.findings import Column, Findings, Quantity, Sheet, table
from fishdash.core.model import Analysis
from fishdash.models.advising import options as shared
from fishdash.models.advising import units, verdict
from fishdash.models.advising.managed import doubt
from fishdash.models.advising.options import Sequels, sequels
from fishdash.models.your_stock.advice import Advice
from fishdash.models.your_stock.stock import Stock
from fishdash.models.your_stock.values import Values
from fishdash.text.messages import Message
from solvers.numerics.arrays import QUANTILES, Floats
from solvers.rules.rule import Rule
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
    later: Sequels


@cached
def _next_stocks(trial: Trial, rules: list[Rule]) -> Floats:
    fans = [follow(replace(trial, years=1), rule) for rule in rules]
    return np.array([fan.stock[QUANTILES.index(0.5), 1] for fan in fans])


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
        "next_year_risk": options.later.next_year_risk,
        "risk": options.later.risk,
        units.column("value_given_up", units.value_unit(values)): options.later.given_up,
    }
    own = options.bases.index("own") if "own" in options.bases else None
    other = options.bases.index("last-catch") if own is None else own
    summary = {
        "quota": advice.quota,
        "next_stock": float(options.next_stock[0]),
        "next_year_risk": float(options.later.next_year_risk[0]),
        "risk": advice.risk,
        "own_next_stock": None if own is None else float(options.next_stock[own]),
        "own_risk": None if own is None else float(options.later.risk[own]),
        "own_value_given_up": None if own is None else float(options.later.given_up[own]),
    }
    names = [_BASES[basis] for basis in options.bases]
    lead = f"The advice for {stock.quota_year} is {_outcome(advice, options, 0)}."
    rest = [
        f"{_BASES[options.bases[other]]} is {_outcome(advice, options, other)}, "
        f"and {shared.cost(advice, options.later.given_up[other])}.",
        "Each option is for one year, and the advised rule then takes over.",
    ]
    return verdict.findings(
        stock,
        lead,
        rest,
        summary,
        {"options": table(**columns)},
        lambda: [
            *shared.charts(advice, names, options.quota, options.later),
            _sheet(advice, options),
        ],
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
    amounts = np.array(list(quotas.values()))
    return _Options(
        list(quotas), amounts, _next_stocks(advice.trial, rules), sequels(advice, amounts)
    )


def _outcome(advice: Advice, options: _Options, place: int) -> str:
    quota, left = (
        advice.stock.weight(options.quota[place]),
        advice.stock.about(options.next_stock[place]),
    )
    risk = shared.at_what_risk(advice, options.later, place)
    return f"{quota}: it leaves a stock of about {left}, {risk}"


def _uncatchable(stock: Stock) -> Iterator[Message]:
    if (stock.values["own_quota"] or 0.0) > MOST_TAKEN * stock.known.stock:
        yield doubt(
            "uncatchable_quota",
            "your own quota is more than can be caught",
            "The stock is about {stock}, and its row counts a catch of at most 90% of that.",
            "Check its unit.",
            stock=stock.known.stock,
        )


def _sheet(advice: Advice, options: _Options) -> Sheet:
    stock = advice.stock
    columns: dict[str, Column] = {
        "Basis": [_BASES[basis] for basis in options.bases],
        f"Quota (TAC) for {stock.quota_year}": map(stock.weight, options.quota),
        "Against the last catch": shared.changes(options.quota, stock.last_catch),
        f"Stock in {stock.quota_year + 1}": map(stock.weight, options.next_stock),
        "Change in stock": shared.changes(options.next_stock, stock.known.stock),
        **shared.columns(advice, options.later),
    }
    return Sheet.of("options", "Catch options", shared.CAPTION, columns, marked=0)


ANALYSIS = Analysis(
    name="options",
    label="Options",
    description="What would another quota do?",
    run=run,
    quantities={
        "quota": units.weight_figure("Quota (TAC)"),
        "next_stock": units.weight_figure("Next year's stock"),
        "next_year_risk": units.NEXT_YEAR_RISK,
        "risk": Quantity("Risk", style="chance"),
        "own_next_stock": units.weight_figure("Next year's stock with your quota"),
        "own_risk": Quantity("Risk with your quota", style="chance"),
        "own_value_given_up": units.value_figure("Value given up with your quota"),
    },
    headline=("quota", "next_stock", "next_year_risk", "risk"),
)
