"""The `profit` analysis: where the profit comes from, and what each target costs."""

from collections.abc import Iterator

import numpy as np

from fishdash.cache.memo import cached
from fishdash.charts.plot import YEAR, Axis, Plot
from fishdash.core.findings import Column, Exhibit, Findings, Quantity, Sheet, table
from fishdash.core.model import Analysis
from fishdash.models.multispecies.advice import Advice
from fishdash.models.multispecies.case import VALUE, Case, best_plan, money
from fishdash.models.multispecies.values import Values
from fishdash.text import wording
from solvers.multispecies import model, plans
from solvers.numerics.arrays import Floats
from solvers.runtime import progress

_constant_catches = cached(model.constant_catches)


def run(values: Values) -> Findings:
    case = Case(values)
    community, market, goal, plan = case.community, case.market, case.goal, case.outcome.plan
    earned, discounted = plans.profits(market, plan.times, plan.stocks, plan.catches)
    value, yearly, shares = float(discounted.sum()), case.by_year(earned), discounted.sum(axis=0)
    with progress.stage(0.5, 0.85, "Dropping each target in turn"):
        freed = progress.each(
            lambda k: best_plan(community, market, goal, (k,)).plan, range(len(case.names))
        )
    costs = np.array(
        [max(case.value_of(p) - value, 0) if p.convergence.converged else np.nan for p in freed]
    )
    with progress.stage(0.85, 1.0, "Looking for constant catches"):
        constant = _constant_catches(community, goal, plan.catches.mean(axis=0))
        steady = None
        if constant is not None:
            path = model.held(community, constant, plan.times)
            steady = float(plans.profits(market, plan.times, path, constant)[1].sum())
    held = np.full(len(costs), np.nan) if constant is None else constant
    advice = Advice(case)
    return Findings(
        answer=_answer(advice, value, costs, steady),
        summary={
            "value": value,
            "constant_catch_value": steady,
            "steady_value": advice.value if advice.found else None,
        },
        tables={
            "profit": table(
                year=np.arange(1, len(yearly) + 1)[:, None],
                species=case.names,
                profit_million_eur=yearly,
                discounted_profit_million_eur=case.by_year(discounted),
            ),
            "targets": table(
                species=case.names,
                value_million_eur=shares,
                target_cost_million_eur=costs,
                constant_catch_kt_per_year=held,
            ),
        },
        warnings=case.cautions(*freed),
        exhibits=lambda: _exhibits(advice, yearly, shares, costs, held),
        convergence=plan.convergence,
    )


def _answer(advice: Advice, value: float, costs: Floats, steady: float | None) -> str:
    case, k = advice.case, int(np.argmax(np.nan_to_num(costs)))
    dearest = ""
    if costs[k] > 1e-4 * abs(value):
        dearest = f" The target for {case.names[k]} costs most: {money(costs[k])}."
    rival = "No constant catches were found that meet the targets."
    if steady is not None:
        rival = f"Constant catches that end at the targets give up {money(max(value - steady, 0))}."
    plan = f" {advice.beside.given_up()}" if advice.found and not advice.missed.any() else ""
    return f"The optimum is worth {money(value)}.{plan}{dearest} {rival}"


def _exhibits(
    advice: Advice, yearly: Floats, shares: Floats, costs: Floats, held: Floats
) -> Iterator[Exhibit]:
    case, plot = advice.case, Plot(YEAR, Axis("Profit", "EUR m"))
    plot.layout["barmode"] = "relative"
    for k, profit in enumerate(yearly.T):
        plot.columns(np.arange(1, len(profit) + 1), profit, *case.look(k)[:2])
    caption = "Not discounted. A loss on one species can make room for another."
    yield plot.chart("profit", "The optimum's profit by species and year", caption)
    fills = [case.look(k)[1] for k in range(len(costs))]
    amounts = list(map(wording.or_dash(money), costs))
    plot = Plot(Axis("Cost", "EUR m", from_zero=True), Axis(""))
    caption = "The value gained by dropping that target alone, even if the stock is then emptied."
    yield plot.bars(case.names, costs, fills, amounts).chart(
        "target_costs", "What each target costs", caption
    )
    if advice.found:
        yield advice.beside.sheet()
    rate = wording.or_dash(lambda catch: wording.number(round(catch, 3)))
    columns: dict[str, Column] = {
        "Species": case.names,
        "Its share of the value": map(money, shares),
        "Cost of its target": amounts,
        "The optimum's mean catch (kt/year)": map(rate, case.outcome.plan.catches.mean(axis=0)),
        "Constant catch (kt/year)": map(rate, held),
    }
    caption = "The constant catches end at the same targets, where any do."
    yield Sheet.of("species", "The optimum beside constant catches", caption, columns)


ANALYSIS = Analysis(
    name="profit",
    label="Profit",
    description=(
        "The optimum's profit by species and year, what each target costs, and constant catches."
    ),
    run=run,
    quantities={
        "value": VALUE,
        "constant_catch_value": Quantity(
            "Value with constant catches", "million EUR", "money", "none found"
        ),
        "steady_value": Quantity("Value of the steady plan", "million EUR", "money", "no plan"),
    },
    headline=("value", "steady_value", "constant_catch_value"),
)
