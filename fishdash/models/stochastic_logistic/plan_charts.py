"""The steady plan beside the optimum: year by year, as a rule, and in money."""

from dataclasses import dataclass, replace

import numpy as np

from fishdash.charts import colours
from fishdash.charts.plot import YEAR, Axis, Plot
from fishdash.core.findings import Chart, Column, Sheet, Table
from fishdash.models import common
from fishdash.models.steady_plan import Comparison, Course, Paths, Series
from fishdash.models.stochastic_logistic.case import Case
from fishdash.models.stochastic_logistic.looks import STEADY
from fishdash.models.stochastic_logistic.outlook import Outlook
from fishdash.models.stochastic_logistic.plan import Plan
from fishdash.text import wording
from solvers.numerics.arrays import Floats
from solvers.rules.rule import MOST_EXCESS
from solvers.stochastic_logistic import quotas, steady
from solvers.stochastic_logistic.stepping import CATCH, STOCK

_COLOUR = STEADY[1]
_LOW, _MEDIAN, _HIGH = 0, 2, 4


@dataclass(frozen=True)
class Gain:
    """What the optimum earns beyond the steady plan, in three parts."""

    knowing: float
    """What the plan's own rule would gain from exact surveys."""
    fishing_down: float
    """The optimum's lead over that, in the periods of its final fish-down."""
    adjusting: float


def gain_of(case: Case, plan: Plan, best: Outlook) -> Gain:
    discounts = steady.discounts(case.fishery.discount_rate, case.fishery.years)
    informed = steady.profits(plan.course.informed, case.fishery.economy)
    knowing = float(np.sum(discounts * (informed - plan.profits)))
    last = slice(max(int(case.fishery.years - best.fish_down), 0), None)
    fishing_down = float(np.sum((discounts * (best.profits - informed))[last]))
    return Gain(knowing, fishing_down, best.value - plan.value - knowing - fishing_down)


def plan_table(case: Case, plan: Plan, best: Outlook) -> Table:
    fans, first = case.capacity * plan.course.fans, case.first_year or 1
    columns: dict[str, object] = {"{period}": first + np.arange(case.fishery.years)}
    for name, figure in (
        ("quota", quotas.QUOTA),
        ("catch", quotas.CATCH),
        ("end_stock", quotas.STOCK),
    ):
        for level, place in (("p05", _LOW), ("p50", _MEDIAN), ("p95", _HIGH)):
            columns[f"{name}_{level}_{{stock_unit}}"] = fans[figure, place]
    columns |= {
        "below_blim_probability": plan.course.below,
        "mean_profit_{currency}": plan.profits,
        "optimum_catch_p50_{stock_unit}": case.capacity * best.fans[CATCH, _MEDIAN],
        "optimum_end_stock_p50_{stock_unit}": case.capacity * best.fans[STOCK, _MEDIAN],
        "optimum_below_blim_probability": best.below,
    }
    return case.table(columns)


def _timeline(case: Case) -> tuple[Axis, Floats]:
    """Today, and the end of each period."""
    ends = np.arange(case.fishery.years + 1.0)
    return (case.time_axis(), ends) if case.first_year is None else (YEAR, case.first_year + ends)


def comparison(case: Case, plan: Plan, best: Outlook) -> Comparison:
    ends = _timeline(case)[1]
    times = ends[1:] if case.first_year is None else ends[:-1]

    def paths(times: Floats, fan: Floats) -> Paths:
        return Paths(
            times, case.capacity * fan[[_MEDIAN]], case.capacity * fan[[_LOW, _HIGH], None]
        )

    def course(value: float, quota: float, catches: Floats, stocks: Floats, risk: float) -> Course:
        first, later = np.array([case.capacity * quota]), np.insert(stocks, 0, case.stock, axis=1)
        return Course(value, first, paths(times, catches), paths(ends, later), np.array([risk]))

    fans, stock = plan.course.fans, [Series("Stock", _COLOUR)]
    planned = course(plan.value, plan.quota, fans[quotas.CATCH], fans[quotas.STOCK], plan.risk)
    yields = ""
    if case.values["quota_cap"] is not None:
        yields = (
            f" The cap gives way where it would leave the quota over {MOST_EXCESS - 1:.0%} above the "
            f"rule's, and a rise is measured from at least {case.weight(plan.rule.reopening)}."
        )
    return Comparison(
        replace(planned, within_cap=plan.course.within_cap),
        course(best.value, best.quota, best.fans[CATCH], best.fans[STOCK], float(best.below.max())),
        stock,
        stock,
        np.array([case.limit * case.capacity]),
        case.values["quota_cap"],
        case.money,
        f"Risk is the highest chance of ending a {case.period} below Blim, and the lowest stock is "
        f"that of the typical future. The optimum fishes the stock down at the end.{yields}",
        case.unit,
        case.period,
        "Blim",
    )


def catch_chart(case: Case, beside: Comparison) -> Chart:
    plot = beside.catch_plot(_timeline(case)[0])
    if case.first_year is not None:
        plot.columns(*common.by_year(case.values["history"], "catch"), "Past catch", colours.PAST)
    return beside.chart(plot, "steady_catch", f"The catch, {case.period} by {case.period}")


def stock_chart(case: Case, beside: Comparison) -> Chart:
    plot = beside.stock_plot(_timeline(case)[0])
    if case.first_year is not None:
        plot.line(*common.by_year(case.values["history"], "stock"), "Past stock", colours.PAST)
    return beside.chart(plot, "steady_stock", "The stock and Blim")


def rule_chart(case: Case, plan: Plan) -> Chart:
    rule, capacity = plan.rule, case.capacity
    stocks = np.linspace(0, max(1.25, 1.1 * case.stock, 1.1 * rule.control.trigger), 126)
    stocks = np.union1d(stocks, [rule.control.limit, rule.control.trigger])
    wanted = np.maximum(rule.wanted(stocks), case.fishery.floor * stocks)
    plot = Plot(Axis("Surveyed stock", case.unit), Axis("Quota", case.unit, from_zero=True))
    plot.line(capacity * stocks, capacity * wanted, "Before the cap", _COLOUR)
    plot.points(capacity * case.stock, capacity * plan.quota, "First quota", colours.WHITE)
    plot.level("x", capacity * rule.control.limit, "Blim", colours.RED)
    caption = "The plan fishes no more than it must, at any stock."
    if rule.control.rate:
        caption = (
            f"The quota is {wording.number(100 * rule.control.rate)}% of a stock above "
            f"{case.weight(rule.control.trigger)}. Below that, the share falls to nothing at Blim."
        )
    return plot.chart("steady_rule", "The steady plan's quota at each stock", caption)


def gain_sheet(case: Case, gain: Gain) -> Sheet:
    parts = {
        "Knowing the stock exactly, with no survey error": gain.knowing,
        "Changing the catch at any moment, with no cap or Blim": gain.adjusting,
        "Fishing the stock down before the horizon": gain.fishing_down,
    }
    parts["In all"] = sum(parts.values())
    columns: dict[str, Column] = {"By": list(parts), "It gains": map(case.money, parts.values())}
    caption = "Over the steady plan, discounted to today. The split is approximate."
    return Sheet.of("optimum_gain", "Where the optimum's gain comes from", caption, columns)
