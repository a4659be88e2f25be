"""The `policy` analysis: the steady plan, beside the optimum's effort at every stock and time."""

from collections.abc import Iterator

import numpy as np

from fishdash.charts import colours
from fishdash.charts.maps import Map
from fishdash.charts.plot import Axis, Plot
from fishdash.core.findings import Chart, Exhibit, Findings, Quantity, unconverged
from fishdash.core.model import Analysis
from fishdash.models import steady
from fishdash.models.common import RISK_LIMIT
from fishdash.models.steady_plan import Comparison, answer
from fishdash.models.stochastic_logistic import plan as plans
from fishdash.models.stochastic_logistic.case import VALUE, Case
from fishdash.models.stochastic_logistic.fan_charts import fan_charts, fan_table
from fishdash.models.stochastic_logistic.looks import RULES
from fishdash.models.stochastic_logistic.outlook import Outlook, outlook_of
from fishdash.models.stochastic_logistic.plan import Plan, plan_of
from fishdash.models.stochastic_logistic.plan_charts import (
    Gain,
    catch_chart,
    comparison,
    gain_of,
    gain_sheet,
    plan_table,
    rule_chart,
    stock_chart,
)
from fishdash.models.stochastic_logistic.values import Values
from fishdash.text import wording
from fishdash.text.messages import Message, caution, note
from solvers.stochastic_logistic.model import TRIGGER_SHARE
from solvers.stochastic_logistic.stepping import CATCH, STOCK


def run(values: Values) -> Findings:
    case = Case(values)
    fishery, capacity = case.fishery, case.capacity
    found = outlook_of(case)
    quota, mortality, edge = found.quota, found.mortality, found.closed_below
    plan = plan_of(case, found.value)
    lead, gain = plans.instruction(case, plan), gain_of(case, plan, found)
    beside = comparison(case, plan, found)

    times, stocks, policy = np.arange(fishery.years), found.tabled.stocks, found.tabled.mortality
    columns = {
        "{period}": times[:, None],
        "stock_{stock_unit}": capacity * stocks,
        "effort_{effort_unit}": policy / case.catchability,
        "fishing_mortality_per_{period}": policy,
        "catch_{stock_unit}_per_{period}": policy * stocks * capacity,
        "value_{currency}": found.tabled.value,
    }

    def exhibits() -> Iterator[Exhibit]:
        yield _effort_map(case, found, beside)
        yield rule_chart(case, plan)
        yield from (beside.sheet(), catch_chart(case, beside), stock_chart(case, beside))
        yield from _charts(case, found)
        yield gain_sheet(case, gain)

    return Findings(
        answer=answer(lead, *_reasons(case, plan, found, beside, gain)),
        lead=lead,
        summary={
            "value": found.value,
            "quota": quota * capacity,
            "catch": mortality * case.stock * capacity,
            "effort": mortality / case.catchability,
            "fishing_mortality": mortality,
            "closed_below": None if edge is None else edge * capacity,
            "risk": found.risk,
            "msy": case.growth.msy * capacity,
            "msy_stock": case.growth.msy_stock * capacity,
            "msy_fishing_mortality": case.growth.msy_mortality,
            "golden_rule_stock": capacity * found.golden_rule,
            "steady_quota": capacity * plan.quota,
            "steady_value": plan.value,
            "steady_risk": plan.risk,
            "steady_rate": plan.rule.control.rate,
            "steady_trigger": capacity * plan.rule.control.trigger
            if plan.rule.control.rate
            else None,
            "steady_within_cap": None if values["quota_cap"] is None else plan.course.within_cap,
        },
        tables={
            "policy": case.table(columns),
            steady.TABLE: plan_table(case, plan, found),
            "futures": fan_table(case, found.fans),
        },
        warnings=[
            *unconverged(found.convergence),
            *case.doubts(found.value),
            *_warnings(case, found),
        ],
        exhibits=exhibits,
        convergence=found.convergence,
    )


def _reasons(case: Case, plan: Plan, best: Outlook, beside: Comparison, gain: Gain) -> list[str]:
    """The sentences that follow the lead."""
    if case.fishery.cap == 0:
        return ["The fleet may use no effort, so nothing is caught."]
    if best.closed_below is None and best.quota == 0 and plan.rule.control.rate == 0:
        return ["At this price and cost, fishing never pays.", plans.safety(case, plan)]
    source = _source(gain, best.risk) if beside.optimum_leads else ""
    return [
        plans.safety(case, plan),
        plans.why_closed(case, plan),
        beside.loss(),
        beside.price(),
        source,
    ]


def _source(gain: Gain, risk: float) -> str:
    if gain.fishing_down > max(gain.adjusting, gain.knowing):
        return "It gains chiefly by fishing the stock down at the end."
    if risk > RISK_LIMIT:
        return f"Its own chance of being below Blim reaches {wording.chance(risk)}."
    if gain.knowing > gain.adjusting:
        return "It gains chiefly by knowing the stock exactly."
    return "It gains chiefly by changing its catch at any moment."


def _warnings(case: Case, best: Outlook) -> Iterator[Message]:
    if best.fish_down > case.fishery.years / 2:
        yield caution(
            "short_horizon",
            "The horizon is so short that the optimum's final fish-down starts almost at once.",
            "Lengthen it.",
        )
    elif best.fish_down:
        length = float(f"{best.fish_down:.1g}")
        last = "{period}" if length == 1 else "{length:count {period}}"
        risk = float(best.below[int(case.fishery.years - best.fish_down) :].max())
        danger = "" if risk <= 0.005 else ", at a risk of {risk:chance}"
        yield note(
            "fish_down",
            f"In the last {last} the optimum fishes the stock down{danger}.",
            "Nothing later counts, so do not follow that part.",
            length=length,
            period=case.period,
            risk=risk,
        )
    if best.fans[STOCK, 2].min() < 0.01 < case.stock and best.fans[CATCH].any():
        finding = "In the typical future the optimum takes the stock to under 1% of its capacity."
        yield caution("extinction", finding, "Do not follow it.")
    if case.fishery.floor > 0:
        finding = (
            "The fleet keeps up its least effort under the steady plan, even beyond the quota."
        )
        yield note("least_effort_kept", finding, "Set it to zero to allow a closure.")


def _surface(case: Case, found: Outlook) -> Map:
    stocks = case.capacity * found.mapped.stocks
    return Map(case.time_axis(), case.stock_axis(), found.mapped.times, stocks, {"y": "stock"})


def _effort_map(case: Case, found: Outlook, beside: Comparison) -> Chart:
    chart = _surface(case, found).catch(
        found.mapped.mortality / case.catchability, case.effort_axis()
    )
    ends = np.arange(case.fishery.years + 1)
    chart.path(ends, beside.optimum.stocks.typical[0], "Optimum's path")
    chart.path(ends, beside.plan.stocks.typical[0], "Steady plan's path", colours.RED)
    caption = "The lines are typical futures. Click to set today's stock."
    if found.closed_below:
        caption = (
            f"Today the optimum fishes only above {case.weight(found.closed_below)}. {caption}"
        )
    return chart.today(0, case.values["stock"]).chart(
        "effort", "How hard the optimum fishes", caption
    )


def _charts(case: Case, found: Outlook) -> Iterator[Chart]:
    stocks, policy = found.mapped.stocks, found.mapped.mortality
    capacity, now = case.capacity, case.values["stock"]
    trigger = TRIGGER_SHARE * case.growth.msy_stock
    ices = case.growth.msy_mortality * np.minimum(stocks / trigger, 1) * (stocks >= case.limit)
    plot = Plot(case.stock_axis(), Axis("Catch rate", f"{case.unit}/{case.period}", from_zero=True))
    growth = np.maximum(case.growth.per_head(np.log(stocks)), 0)
    for rate, name, colour, dash in (
        (growth, "Growth", colours.GREY, "dot"),
        (ices, *RULES["ices"][:2], "dash"),
        (policy[0], "Optimum", colours.BEST, "solid"),
    ):
        plot.line(capacity * stocks, capacity * stocks * rate, name, colour, dash)
    plot.points(now, now * found.mortality, "Today", colours.WHITE)
    caption = "Where the catch rate is above the growth, the stock tends to fall."
    yield plot.chart("catch_rule", "The optimum's catch rate today, by stock", caption)
    yield from fan_charts(case, found.fans, colours.BEST, " under the optimum")

    worth = found.mapped.value
    axis, scale = case.money_axis("Value", np.abs(worth).max())
    chart = _surface(case, found).heat(worth / scale, axis, colours.VALUE).today(0, now)
    caption = "All profit from that time to the horizon, discounted to that time."
    yield chart.chart("value", "What the fishery is worth under the optimum", caption)
    title = "The same value in three dimensions"
    yield _surface(case, found).relief(
        worth / scale, axis, "value_surface", title, "Drag to turn it."
    )


_RATE = "{stock_unit}/{time_unit}"
ANALYSIS = Analysis(
    name="policy",
    label="Policy",
    description="A steady plan of quotas, beside the most profitable way to fish.",
    run=run,
    quantities={
        "value": VALUE,
        "quota": Quantity("Optimum's catch this {time_unit}", "{stock_unit}"),
        "catch": Quantity("Optimum's catch rate now", _RATE),
        "effort": Quantity("Optimum's effort now", "{effort_unit}"),
        "fishing_mortality": Quantity("Optimum's F now", "per {time_unit}"),
        "closed_below": Quantity(
            "Optimum closes below",
            "{stock_unit}",
            missing="any stock",
            alone="Stock below which the optimum stops fishing",
        ),
        "risk": Quantity(
            "Optimum's highest chance of being below Blim, before the fish-down", style="chance"
        ),
        "msy": Quantity("MSY", _RATE),
        "msy_stock": Quantity("Bmsy", "{stock_unit}"),
        "msy_fishing_mortality": Quantity("Fmsy", "per {time_unit}"),
        "golden_rule_stock": Quantity(
            "Most profitable lasting stock without noise", "{stock_unit}"
        ),
        "steady_quota": plans.QUOTA,
        "steady_value": plans.VALUE,
        "steady_risk": plans.RISK,
        "steady_rate": Quantity(
            "Share of the stock that the steady plan takes a {time_unit}", style="share"
        ),
        "steady_trigger": Quantity("Stock from which that share applies", "{stock_unit}"),
        "steady_within_cap": Quantity(
            "Share of {time_unit}s in which the cap holds", style="share", missing="no cap"
        ),
    },
    headline=("steady_quota", "steady_value", "value", "steady_risk"),
    plan=steady.TABLE,
)
