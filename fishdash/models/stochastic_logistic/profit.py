"""The `profit` analysis: the optimum beside constant and stepwise effort."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from fishdash.charts import colours
from fishdash.charts.plot import Axis, Plot
from fishdash.core.findings import Chart, Column, Exhibit, Findings, Quantity, ranked
from fishdash.core.model import Analysis
from fishdash.models.rivals import Rivals
from fishdash.models.stochastic_logistic import solves
from fishdash.models.stochastic_logistic.case import VALUE, Case, money_figure
from fishdash.models.stochastic_logistic.looks import RULES, STEADY
from fishdash.models.stochastic_logistic.plan import VALUE as STEADY_VALUE
from fishdash.models.stochastic_logistic.plan import plan_of
from fishdash.models.stochastic_logistic.values import Values
from fishdash.text import wording
from fishdash.text.messages import Message, note
from solvers.numerics.arrays import Floats
from solvers.runtime import progress
from solvers.stochastic_logistic import rules
from solvers.stochastic_logistic.policy import constant_value
from solvers.stochastic_logistic.scores import Scores
from solvers.stochastic_logistic.stationary import stationary
from solvers.stochastic_logistic.stepping import PROFIT

_PATHS = 4000


@dataclass(frozen=True)
class _Row:
    name: str
    label: str
    colour: str
    value: float
    value_sd: float
    profit: float
    profit_sd: float
    closed: float
    yearly: Floats


def _row(name: str, label: str, colour: str, value: float, scores: Scores, k: int) -> _Row:
    profits = scores.profits[k]
    spread = float(scores.values[k].std()), float(profits.mean()), float(profits.std())
    return _Row(name, label, colour, value, *spread, scores.closed[k], scores.means[k, PROFIT])


def run(values: Values) -> Findings:
    case = Case(values)
    fishery, steady, hold = case.fishery, case.sustainable, values["hold_years"]
    mortality = min(max(steady.mortality if steady else 0.0, fishery.floor), fishery.cap)
    constant = constant_value(fishery, mortality, case.stock)
    rule, trial = case.continuous(fishery.years, _PATHS)
    with progress.stage(0.1, 0.7, "Following the optimum"):
        followed = solves.score(fishery, [rule], trial)
    with progress.stage(0.7, 1.0, "Following the simpler ones"):
        pair = [rules.best(case.best, hold, fishery.years), rules.constant_mortality(mortality)]
        held = solves.score(fishery, pair, replace(trial, interval=hold))
    # Constant effort has a known value and met the same shocks, so its error corrects the other's.
    stepwise = min(held.value[0] + constant - held.value[1], case.value)
    rows = [
        _row("best", "Optimum", colours.BEST, case.value, followed, 0),
        _row("stepwise", "Stepwise effort", colours.RED, stepwise, held, 0),
    ]
    if steady:
        rows.append(_row("constant", *RULES["sustainable"][:2], min(constant, case.value), held, 1))
    plan = plan_of(case, case.value)
    unknown = np.nan  # The search for the plan keeps the means of its futures, and no more.
    spread = unknown, float(plan.profits.sum()), unknown, unknown
    rows.append(_Row("steady", *STEADY[:2], plan.value, *spread, plan.profits))

    columns = {
        "policy": [row.name for row in rows],
        "value_{currency}": [row.value for row in rows],
        "value_sd_{currency}": [row.value_sd for row in rows],
        "undiscounted_profit_{currency}": [row.profit for row in rows],
        "undiscounted_profit_sd_{currency}": [row.profit_sd for row in rows],
        "share_of_time_closed": [row.closed for row in rows],
    }
    stocks, density = _density(case)
    long_run = {"stock_{stock_unit}": stocks, "density_per_{stock_unit}": density}
    return Findings(
        answer=_answer(case, rows),
        summary={
            "value": case.value,
            "stepwise_value": stepwise,
            "constant_effort_value": rows[2].value if steady else None,
            "sustainable_effort": steady.mortality / case.catchability if steady else None,
            "sustainable_profit": steady.profit if steady else None,
            "sustainable_stock": steady.stock * case.capacity if steady else None,
            "steady_value": plan.value,
        },
        tables={"profit": case.table(columns), "stationary": case.table(long_run)},
        warnings=[*case.cautions(), *case.edge_warning(), *_held_to_limits(case, mortality)],
        exhibits=lambda: _exhibits(case, rows, stocks, density),
        convergence=case.best.convergence,
    )


def _held_to_limits(case: Case, mortality: float) -> Iterator[Message]:
    if case.sustainable and mortality != case.sustainable.mortality:
        yield note(
            "fleet_limit",
            "The sustainable effort lies outside the fleet's limits. It is valued at the nearest, "
            "{effort} {unit}.",
            "Check those limits.",
            effort=mortality / case.catchability,
            unit=case.values["effort_unit"],
        )


def _density(case: Case) -> tuple[Floats, Floats]:
    """Empty where the stock has no spread: with no noise, or no stationary distribution."""
    if case.sustainable is None or len(case.sustainable.distribution.nodes) == 1:
        return np.empty(0), np.empty(0)
    spread = case.sustainable.distribution
    stocks = case.capacity * np.exp(spread.nodes)
    reached = np.cumsum(spread.weights) - spread.weights / 2
    edges = np.linspace(0, 1.1 * max(np.interp(0.995, reached, stocks), 0.05 * case.capacity), 161)
    masses = np.diff(np.interp(edges, stocks, reached, left=0))
    return (edges[1:] + edges[:-1]) / 2, masses / edges[1]


def _rivals(case: Case, rows: list[_Row]) -> Rivals:
    looks = {row.name: (row.label, row.colour) for row in rows}
    return Rivals(looks, {row.name: row.value for row in rows}, case.money)


def _answer(case: Case, rows: list[_Row]) -> str:
    best, steady, given_up = rows[0], case.sustainable, _rivals(case, rows).given_up
    if case.value <= 1e-9 * case.fishery.economy.price:
        return "At this price and cost fishing does not pay, so no policy earns anything."
    opening = (
        f"The optimum is worth {case.money(case.value)}, and closes the fishery "
        f"{wording.portion(best.closed)} of the time. The steady plan gives up {given_up('steady')} "
        "of that value."
    )
    hold = case.duration(case.values["hold_years"]).removeprefix("1 ")
    stepwise = f"revising the optimum's effort every {hold}"
    if steady is None:
        return (
            f"No effort is sustainable: with this much noise the stock has no stationary "
            f"distribution. {opening}"
        )
    return (
        f"{opening} A constant effort gives up {given_up('constant')}, and "
        f"{stepwise} gives up {given_up('stepwise')}."
    )


def _exhibits(case: Case, rows: list[_Row], stocks: Floats, density: Floats) -> Iterator[Exhibit]:
    policies = _rivals(case, rows)
    axis, scale = case.money_axis("Value", max(abs(row.value) for row in rows))
    yield policies.chart(axis, scale, "All expected profit to the horizon, discounted to today.")

    axis, scale = case.money_axis("Mean profit", np.abs(rows[0].yearly).max(), per_period=True)
    plot, ends = Plot(case.time_axis(), axis), np.arange(case.fishery.years + 1)
    for row in rows:
        profits = np.append(row.yearly, row.yearly[-1]) / scale
        plot.line(ends, profits, row.label, row.colour, shape="hv")
    yield plot.chart(
        "profit", "Profit over time", f"The mean of {_PATHS:,} futures, not discounted."
    )

    spread = wording.or_dash(lambda sd: f"± {case.money(sd)}")
    columns: dict[str, Column] = {
        "Spread of the value": [spread(row.value_sd) for row in rows],
        "Undiscounted": ranked([row.profit for row in rows], case.money),
        "Spread of that": [spread(row.profit_sd) for row in rows],
        "Time closed": ranked(
            [row.closed for row in rows], wording.or_dash(wording.portion), sign=-1
        ),
    }
    caption = "A spread is one standard deviation between futures."
    yield policies.sheet(caption, columns)

    axis, colour = (
        Axis("Share of the time", "% per 1% of capacity", from_zero=True),
        RULES["sustainable"][1],
    )
    plot = Plot(case.stock_axis(from_zero=True), axis).filled(
        stocks, density * case.capacity, colour
    )
    if case.sustainable is None:
        plot.remark("The stock dies out at any effort, so it has no long-run spread.")
    elif not stocks.size:
        settled = case.sustainable.stock * case.capacity
        plot.points(settled, 100, "With no noise, it settles here", colour)
    caption = "How often it is at each size, under the sustainable effort."
    yield case.reference_levels(plot, "x").chart("stationary", "The stock in the long run", caption)
    yield _profit_by_effort(case)


def _profit_by_effort(case: Case) -> Chart:
    growth, volatility, steady = case.growth, case.fishery.volatility, case.sustainable
    efforts = np.linspace(0, 0.9999 * min(case.edge, 2.5 * growth.rate), 80 if steady else 0)
    spreads = [stationary(growth, volatility, f) for f in efforts]
    profit = case.fishery.economy.profit
    means = np.array(
        [s.mean(profit(np.exp(s.nodes), f)) for s, f in zip(spreads, efforts, strict=True)]
    )
    axis, scale = case.money_axis("Mean profit", np.abs(means).max(initial=0), per_period=True)
    plot = Plot(Axis("Constant effort", case.values["effort_unit"]), axis)
    plot.line(efforts / case.catchability, means / scale, "", RULES["sustainable"][1])
    caption = "The sustainable effort is at the top of the curve."
    if steady is None:
        plot.remark("No effort is sustainable.")
    else:
        effort = steady.mortality / case.catchability
        plot.points(effort, steady.profit / scale, "Sustainable", colours.BEST)
        if np.isfinite(case.edge):
            caption += (
                f" From {wording.about(case.edge / case.catchability)} up, the stock dies out."
            )
    return plot.chart("by_effort", "Long-run profit by effort", caption)


ANALYSIS = Analysis(
    name="profit",
    label="Profit",
    description="What a constant or a stepwise effort gives up.",
    run=run,
    quantities={
        "value": VALUE,
        "stepwise_value": money_figure("Value of a stepwise effort"),
        "constant_effort_value": money_figure("Value of a constant effort"),
        "sustainable_effort": Quantity("Sustainable effort", "{effort_unit}"),
        "sustainable_profit": Quantity(
            "Its long-run profit",
            "{currency}/{time_unit}",
            "money",
            alone="Long-run profit of the sustainable effort",
        ),
        "sustainable_stock": Quantity(
            "Its mean stock", "{stock_unit}", alone="Mean stock under the sustainable effort"
        ),
        "steady_value": STEADY_VALUE,
    },
    headline=("value", "steady_value", "constant_effort_value", "stepwise_value"),
)
