"""The `policy` analysis: the best effort at every stock and time."""

from collections.abc import Iterator

import numpy as np

from fishdash.charts import colours
from fishdash.charts.maps import Map
from fishdash.charts.plot import Axis, Plot
from fishdash.core.findings import Chart, Findings, Quantity, unconverged
from fishdash.core.model import Analysis
from fishdash.models.common import RISK_LIMIT
from fishdash.models.stochastic_logistic.case import VALUE, Case
from fishdash.models.stochastic_logistic.fan_charts import fan_charts, fan_table
from fishdash.models.stochastic_logistic.looks import RULES
from fishdash.models.stochastic_logistic.outlook import Outlook, outlook_of
from fishdash.models.stochastic_logistic.values import Values
from fishdash.text import wording
from fishdash.text.messages import Message, caution, note
from solvers.numerics.arrays import Floats
from solvers.stochastic_logistic.model import TRIGGER_SHARE
from solvers.stochastic_logistic.stepping import CATCH, STOCK


def run(values: Values) -> Findings:
    case = Case(values)
    fishery, capacity = case.fishery, case.capacity
    found = outlook_of(case)
    quota, mortality, edge = found.quota, found.mortality, found.closed_below
    fans, fish_down, risk = found.fans, found.fish_down, found.risk

    times, stocks, policy = np.arange(fishery.years), found.tabled.stocks, found.tabled.mortality
    columns = {
        "{period}": times[:, None],
        "stock_{stock_unit}": capacity * stocks,
        "effort_{effort_unit}": policy / case.catchability,
        "fishing_mortality_per_{period}": policy,
        "catch_{stock_unit}_per_{period}": policy * stocks * capacity,
        "value_{currency}": found.tabled.value,
    }
    return Findings(
        answer=_answer(case, quota, mortality, edge, risk, fish_down),
        summary={
            "value": found.value,
            "quota": quota * capacity,
            "catch": mortality * case.stock * capacity,
            "effort": mortality / case.catchability,
            "fishing_mortality": mortality,
            "closed_below": None if edge is None else edge * capacity,
            "risk": risk,
            "msy": case.growth.msy * capacity,
            "msy_stock": case.growth.msy_stock * capacity,
            "msy_fishing_mortality": case.growth.msy_mortality,
            "golden_rule_stock": capacity * found.golden_rule,
        },
        tables={"policy": case.table(columns), "futures": fan_table(case, fans)},
        warnings=[
            *unconverged(found.convergence),
            *case.doubts(found.value),
            *_warnings(case, fans, fish_down),
        ],
        exhibits=lambda: _charts(case, found),
        convergence=found.convergence,
    )


def _answer(
    case: Case, quota: float, mortality: float, edge: float | None, risk: float, fish_down: float
) -> str:
    if case.fishery.cap == 0:
        return "The fleet may use no effort, so nothing is caught."
    if edge is None and quota == 0:
        return "Keep the fishery closed: at this price and cost, fishing never pays."
    advice = f"Catch about {case.weight(quota)} this {case.period}"
    if mortality == 0 and edge is not None:
        # Any quota that the figures show is in the sentence too, however small.
        advice = (
            f"Expect a quota of about {case.weight(quota)} this {case.period}, but start fishing "
            f"only once the stock reaches {case.weight(edge)}"
        )
        if quota == 0:
            advice = (
                f"Keep the fishery closed this {case.period}, and until the stock reaches "
                f"{case.weight(edge)}"
            )
    elif edge:
        advice += f", and stop fishing whenever the stock is below {case.weight(edge)}"
    if case.stock < case.limit:
        return f"{advice}. The stock is already below Blim, which is {case.weight(case.limit)}."
    if fish_down > case.fishery.years / 2:
        return f"{advice}. The horizon is so short that this is part of the final fish-down."
    until = "Until the final fish-down, the" if fish_down else "The"
    odds = "under 1%" if risk < 0.005 else f"at most {wording.chance(risk)}"
    ending = ": see the rules for safer ones." if risk > RISK_LIMIT else "."
    return f"{advice}. {until} chance of being below Blim in any {case.period} is {odds}{ending}"


def _warnings(case: Case, fans: Floats, fish_down: float) -> Iterator[Message]:
    years, median = case.fishery.years, fans[STOCK, 2]
    if fish_down > years / 2:
        yield caution(
            "short_horizon",
            "The horizon is so short that it shapes today's advice: nothing is owed after it, so "
            "the policy fishes the stock down.",
            "Lengthen it.",
        )
    elif fish_down:
        length = float(f"{fish_down:.1g}")
        last = "{period}" if length == 1 else "{length:count {period}}"
        yield note(
            "fish_down",
            f"In the last {last} the policy fishes the stock down, because nothing after the "
            "horizon counts.",
            "Do not follow that part.",
            length=length,
            period=case.period,
        )
    if median.min() < 0.01 < case.stock and fans[CATCH].any():
        finding = "In the typical future this policy takes the stock to under 1% of its capacity."
        yield caution("extinction", finding, "See Rules for safer ones.")


def _charts(case: Case, found: Outlook) -> Iterator[Chart]:
    times, stocks, capacity = found.mapped.times, found.mapped.stocks, case.capacity

    def surface() -> Map:
        return Map(case.time_axis(), case.stock_axis(), times, capacity * stocks, {"y": "stock"})

    policy = found.mapped.mortality
    now = case.values["stock"]
    chart = surface().catch(policy / case.catchability, case.effort_axis()).today(0, now)
    caption = "Find the time and the stock, and read the best effort."
    if found.fish_down:
        caption += " The drop at the right is the final fish-down."
    yield chart.chart("effort", "How hard to fish", caption)

    trigger = TRIGGER_SHARE * case.growth.msy_stock
    ices = case.growth.msy_mortality * np.minimum(stocks / trigger, 1) * (stocks >= case.limit)
    plot = Plot(case.stock_axis(), Axis("Catch rate", f"{case.unit}/{case.period}", from_zero=True))
    growth = np.maximum(case.growth.per_head(np.log(stocks)), 0)
    for rate, name, colour, dash in (
        (growth, "Growth", colours.GREY, "dot"),
        (ices, *RULES["ices"][:2], "dash"),
        (policy[0], "Best policy", colours.BEST, "solid"),
    ):
        plot.line(capacity * stocks, capacity * stocks * rate, name, colour, dash)
    plot.points(now, now * found.mortality, "Today", colours.WHITE)
    caption = "Where the catch rate is above the growth, the stock tends to fall."
    yield plot.chart("catch_rule", "Today's rule: catch rate by stock", caption)
    yield from fan_charts(case, found.fans, colours.BEST)

    worth = found.mapped.value
    axis, scale = case.money_axis("Value", np.abs(worth).max())
    chart = surface().heat(worth / scale, axis, colours.VALUE).today(0, now)
    caption = "All profit from that time to the horizon, discounted to that time."
    yield chart.chart("value", "What the fishery is worth", caption)
    title = "The same value in three dimensions"
    yield surface().relief(worth / scale, axis, "value_surface", title, "Drag to turn it.")


_RATE = "{stock_unit}/{time_unit}"
ANALYSIS = Analysis(
    name="policy",
    label="Policy",
    description="The most profitable effort at every stock and time, and where it leads.",
    run=run,
    quantities={
        "value": VALUE,
        "quota": Quantity("Quota this {time_unit}", "{stock_unit}"),
        "catch": Quantity("Catch rate now", _RATE),
        "effort": Quantity("Effort now", "{effort_unit}"),
        "fishing_mortality": Quantity("F now", "per {time_unit}"),
        "closed_below": Quantity(
            "Closed below",
            "{stock_unit}",
            missing="any stock",
            alone="Stock below which fishing stops",
        ),
        "risk": Quantity(
            "Highest chance of being below Blim, before the fish-down", style="chance"
        ),
        "msy": Quantity("MSY", _RATE),
        "msy_stock": Quantity("Bmsy", "{stock_unit}"),
        "msy_fishing_mortality": Quantity("Fmsy", "per {time_unit}"),
        "golden_rule_stock": Quantity("Best steady stock without noise", "{stock_unit}"),
    },
    headline=("value", "quota", "catch", "effort", "closed_below"),
)
