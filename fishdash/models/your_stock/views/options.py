"""Options: what another quota would do, if the advised rule takes over the year after."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from fishdash.core.findings import Column, Exhibit, Findings, Sheet, table
from fishdash.core.model import Analysis
from fishdash.models.advising import options as shared
from fishdash.models.advising import units, verdict
from fishdash.models.advising.options import KobeMatrix, Sequels, sequels
from fishdash.models.advising.stock import doubt
from fishdash.models.your_stock.advice import Advice
from fishdash.models.your_stock.stock import Stock
from fishdash.models.your_stock.values import Values
from fishdash.text.messages import Message
from solvers.numerics.arrays import Floats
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
    "last-quota": "The last quota",
}
_STEP = 0.15


@dataclass(frozen=True)
class _Options:
    """An entry for each basis, with the advice first."""

    bases: list[str]
    quota: Floats
    later: Sequels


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
        stock.column("next_stock"): options.later.next_stock,
        "stock_change_percent": 100 * (options.later.next_stock / stock.known.stock - 1),
        "next_year_risk": options.later.next_year_risk,
        "risk": options.later.risk,
        units.column("value_given_up", units.value_unit(values)): options.later.given_up,
        **shared.added_columns(advice, options.quota, options.later),
    }
    own = options.bases.index("own") if "own" in options.bases else None
    other = options.bases.index("last-catch") if own is None else own
    summary = {
        "quota": advice.quota,
        "next_stock": float(options.later.next_stock[0]),
        "own_next_stock": None if own is None else float(options.later.next_stock[own]),
        **shared.summary(options.later, own),
    }
    kobe = KobeMatrix(advice, stock.last_catch)
    return verdict.findings(
        stock,
        f"The advice for {stock.quota_year} is {stock.weight(advice.quota)}. "
        + shared.at_what_risk(advice, options.later, 0),
        [
            f"{_BASES[options.bases[other]]} is {stock.weight(options.quota[other])}.",
            shared.at_what_risk(advice, options.later, other),
        ],
        summary,
        {"options": table(**columns), "kobe_matrix": kobe.table()},
        lambda: _exhibits(advice, options, kobe),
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
        "last-quota": shared.known_last_quota(advice.stock),
    }
    quotas = {basis: float(quota) for basis, quota in every.items() if quota is not None}
    amounts = np.array(list(quotas.values()))
    return _Options(list(quotas), amounts, sequels(advice, amounts))


def _uncatchable(stock: Stock) -> Iterator[Message]:
    if (stock.values["own_quota"] or 0.0) > MOST_TAKEN * stock.known.stock:
        yield doubt(
            "uncatchable_quota",
            "your own quota is more than can be caught",
            "The stock is about {stock}, and its row counts a catch of at most 90% of that.",
            "Check its unit.",
            stock=stock.known.stock,
        )


def _exhibits(advice: Advice, options: _Options, kobe: KobeMatrix) -> Iterator[Exhibit]:
    stock, later = advice.stock, options.later
    names = [_BASES[basis] for basis in options.bases]
    columns: dict[str, Column] = {
        "Basis": names,
        f"Quota (TAC) for {stock.quota_year}": map(stock.weight, options.quota),
        "Against the last catch": shared.changes(options.quota, stock.last_catch),
        **shared.first_columns(advice, options.quota, later),
        f"Stock in {stock.quota_year + 1}": map(stock.weight, later.next_stock),
        "Change in stock": shared.changes(later.next_stock, stock.known.stock),
        **shared.last_columns(advice, later),
    }
    charts = list(shared.charts(advice, names, options.quota, later))
    yield from charts[:2]
    yield Sheet.of("options", "Catch options", shared.CAPTION, columns, marked=0)
    yield from kobe.sheets()
    yield from charts[2:]


ANALYSIS = Analysis(
    name="options",
    label="Options",
    description="What would another quota do?",
    run=run,
    quantities=shared.quantities("stock"),
    headline=shared.HEADLINE,
)
