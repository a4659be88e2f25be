"""What if we are wrong: the pinned scenario's rule, applied to the stock of the current one."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from fishdash.charts import colours
from fishdash.charts.plot import YEAR, Plot
from fishdash.core.errors import InputError
from fishdash.core.findings import Chart, Findings, Quantity, table
from fishdash.core.model import WhatIf
from fishdash.models import loss as losses
from fishdash.models.advising import units, verdict
from fishdash.models.advising.advice import Advice
from fishdash.models.advising.stock import AssessedStock
from fishdash.models.loss import POLICIES, Loss
from solvers.numerics.arrays import Floats
from solvers.rules.rule import Rule
from solvers.rules.search import CLOSED
from solvers.rules.sloped import Sloped
from solvers.runtime import progress

_NOUN = "rule"
_NOISE = 1e-6


def _findings(pinned: Advice, current: Advice) -> Findings:
    best, true = current.searched, current.values
    _check_alike(pinned.stock, best.stock)
    with progress.stage(0.0, 0.45):
        quota = pinned.quota
    with progress.stage(0.45, 0.9):
        rule, trial = best.following(pinned)
        same = trial is best.trial and rule == best.rule
    with progress.stage(0.9, 1.0):
        followed, place = (
            (best.search, best.chosen)
            if same
            else (best.search_among([best.rules[CLOSED], rule], trial), 1)
        )
    earned, risks = float(followed.values[place]), [float(followed.risks[place]), best.risk]
    noise = _NOISE * abs(best.value)
    loss = Loss(
        best.value,
        earned,
        noise,
        money=lambda amount: units.about_worth(amount, true),
        noun=_NOUN,
        same=same,
        breach="" if same else _breach(pinned, best, risks[0], earned > best.value + noise),
    )
    quotas, stock = [quota, best.quota], best.stock
    columns = {
        "policy": POLICIES,
        stock.column("quota"): quotas,
        units.column("value", units.value_unit(true)): [loss.followed, best.value],
        "risk": risks,
    }
    below = [followed.means.below[place], best.search.means.below[best.chosen]]

    def charts() -> list[Chart]:
        fans = [best.fans(rule, trial), best.fans(best.rule)]
        return list(_charts(best, [fan.stock for fan in fans], [fan.catch for fan in fans], below))

    return verdict.findings(
        stock,
        loss.sentence(),
        [f"Its risk is {stock.chance(risks[0])}, against {stock.chance(risks[1])} for the best."],
        loss.summary({"quota": quotas, "risk": risks}),
        {"what_if": table(**columns)},
        charts,
        [f.under("For the pinned rule") for f in pinned.stock.verdict.failures],
    )


def _check_alike(pinned: AssessedStock, current: AssessedStock) -> None:
    if pinned.quota_year != current.quota_year:
        raise InputError(
            f"The pinned quota is for {pinned.quota_year} and the current one for "
            f"{current.quota_year}. Pin a scenario of the same stock and year."
        )
    if pinned.values["stock_unit"] != current.values["stock_unit"]:
        raise InputError("The two scenarios give the catch in different units.")


def _breach(pinned: Advice, best: Advice, risk: float, earns_more: bool) -> str:
    if risk > best.values["risk_limit"]:
        return "breaks the risk limit"
    if pinned.rule.max_change > best.rule.max_change:
        return "has a looser cap"
    at_fmsy = Rule(Sloped(max(control.rate for control in best.family.controls)))
    if earns_more and pinned.wanted > best.quota_by(at_fmsy):
        return "fishes harder than the current scenario's Fmsy, which the search never does"
    return "lies outside the rules that the current scenario allows" if earns_more else ""


def _charts(
    best: Advice, stocks: list[Floats], catches: list[Floats], below: list[Floats]
) -> Iterator[Chart]:
    stock, limit = best.stock, best.values["risk_limit"]
    years = stock.years_ahead(best.values["years"] + 1).astype(np.float64)
    caption = "The median, in the band of nine futures in ten."
    plot = stock.stock_plot(float(np.max(stocks)))
    yield losses.fans(plot, years, stocks, _NOUN).chart(
        "what_if_stock", "The stock under each rule", caption
    )
    plot = Plot(YEAR, stock.axis("Catch"))
    yield losses.fans(plot, years[:-1], catches, _NOUN).chart(
        "what_if_catch", "The catch under each rule", caption
    )
    plot = Plot(YEAR, units.RISK_AXIS).level("y", 100 * limit, "Limit", colours.RED)
    yield losses.lines(plot, years[:-1], [100 * chances for chances in below], _NOUN).chart(
        "what_if_risk", "The risk under each rule", "The chance of ending each year below Blim."
    )


def declared(advice_for: Callable[[Any], Advice]) -> WhatIf:
    return losses.declared(
        lambda believed, true: _findings(advice_for(believed), advice_for(true)),
        units.value_figure("Value"),
        {"quota": units.weight_figure("Quota"), "risk": Quantity("Risk", style="chance")},
        headline=("followed_quota", "followed_risk"),
        noun=_NOUN,
    )
