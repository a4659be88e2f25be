"""The steady plan beside the optimum: year by year, as a rule, and in money."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from fishdash.charts import colours
from fishdash.charts.plot import YEAR, Axis, Plot
from fishdash.core.findings import Chart, Column, Sheet, Table
from fishdash.models import common
from fishdash.models.stochastic_logistic.case import Case
from fishdash.models.stochastic_logistic.looks import STEADY
from fishdash.models.stochastic_logistic.outlook import Outlook
from fishdash.models.stochastic_logistic.plan import Plan
from fishdash.text import wording
from solvers.numerics.arrays import Floats
from solvers.rules.rule import MOST_EXCESS
from solvers.stochastic_logistic import quotas, steady
from solvers.stochastic_logistic.stepping import CATCH, STOCK

_LABEL, _COLOUR, _ = STEADY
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


def _beside(
    plot: Plot, times: Floats, planned: Floats, best: Floats, shape: str = "linear"
) -> Plot:
    if np.any(planned[_HIGH] > planned[_LOW]):
        plot.band(times, planned[_LOW], planned[_HIGH], "9 futures in 10", _COLOUR, 0.18)
    plot.line(times, planned[_MEDIAN], _LABEL, _COLOUR, shape=shape)
    return plot.line(times, best[_MEDIAN], "Optimum", colours.BEST, "dash", 1.6, shape)


def catch_chart(case: Case, plan: Plan, best: Outlook) -> Chart:
    axis, ends = _timeline(case)
    times = ends[1:] if case.first_year is None else ends[:-1]
    fans = plan.course.fans[quotas.CATCH], best.fans[CATCH]
    if len(times) == 1:  # One period has no line to draw, so it is stretched over its length.
        times, fans = ends, (fans[0][:, [0, 0]], fans[1][:, [0, 0]])
    plot = Plot(axis, Axis("Catch", f"{case.unit}/{case.period}", from_zero=True))
    _beside(plot, times, case.capacity * fans[0], case.capacity * fans[1])
    if case.first_year is not None:
        plot.columns(*common.by_year(case.values["history"], "catch"), "Past catch", colours.PAST)
    caption = "Lines are medians. Each later quota comes from that time's survey, by the rule."
    return plot.chart("steady_catch", "Catch: steady plan and optimum", caption)


def stock_chart(case: Case, plan: Plan, best: Outlook) -> Chart:
    axis, ends = _timeline(case)
    planned, optimal = (
        case.capacity * np.insert(fan, 0, case.stock, axis=1)
        for fan in (plan.course.fans[quotas.STOCK], best.fans[STOCK])
    )
    plot = _beside(Plot(axis, case.stock_axis(from_zero=True)), ends, planned, optimal)
    if case.first_year is not None:
        plot.line(*common.by_year(case.values["history"], "stock"), "Past stock", colours.PAST)
    plot.level("y", case.limit * case.capacity, "Blim", colours.RED)
    caption = "Lines are medians, and the band is the steady plan's."
    return plot.chart("steady_stock", "Stock: steady plan and optimum", caption)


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
            f"{case.weight(rule.control.trigger)}, which regrows as it is fished. Below that, "
            "the share falls to nothing at Blim."
        )
        if case.values["quota_cap"] is not None:
            caption += (
                f" The cap gives way where it would leave the quota over {MOST_EXCESS - 1:.0%} above "
                f"this line. A rise is measured from at least {case.weight(rule.reopening)}."
            )
    return plot.chart("steady_rule", "The steady plan's harvest rule", caption)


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


def plan_charts(case: Case, plan: Plan, best: Outlook) -> Iterator[Chart]:
    yield catch_chart(case, plan, best)
    yield stock_chart(case, plan, best)
    yield rule_chart(case, plan)
