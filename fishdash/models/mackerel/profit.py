"""The `profit` analysis: constant f, the price of stability, and other assumptions."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import product

import numpy as np

from fishdash.charts import colours
from fishdash.charts.plot import Axis, Plot
from fishdash.core.findings import Column, Exhibit, Findings, Quantity, Sheet, Table, ranked, table
from fishdash.core.model import Analysis
from fishdash.models.mackerel.advice import comparison
from fishdash.models.mackerel.case import CLOSED_BELOW, VALUE, Case, money_figure
from fishdash.models.mackerel.parameters import MORTALITY, PRICING, SELECTIVITY
from fishdash.models.mackerel.values import Values
from fishdash.text import wording
from fishdash.text.messages import Message, note
from solvers.mackerel.kernels import CATCH, SSB
from solvers.mackerel.plan import Plan, follow, improved
from solvers.numerics.arrays import Floats
from solvers.runtime import progress, threads

_CHANGES = (0.0, 0.02, 0.05, 0.1, 0.25, 0.5)


def run(values: Values) -> Findings:
    case = Case(values)
    with progress.stage(0.0, 0.1, "Finding the optimum"):
        best, constant = case.best, case.constant
    with progress.stage(0.1, 0.6, "Pricing stability"):
        ladder, gradual = _ladder(case), case.gradual
    fishing = "recent" if values["selectivity"] == "knife-edge" else values["selectivity"]
    settings = list(product(PRICING, (fishing, "knife-edge"), MORTALITY))
    cases = [case.changed(pricing=p, selectivity=s, mortality=m) for p, s, m in settings]
    with progress.stage(0.6, 1.0, "Trying other assumptions"):
        plans = threads.each(lambda other: other.plan, cases)

    reach = max(4 * (constant.f[0] if constant else 0), 1.5 * values["last_f"], 0.2)
    levels = np.linspace(0, min(reach, 10), 81)
    held = [follow(case.world, f) for f in levels]
    pricing, selectivity, mortality = zip(*settings, strict=True)
    tables = {
        "constant_f": table(
            f_per_year=levels,
            value_million=[plan.value for plan in held],
            mean_catch_kt=[plan.totals[CATCH].mean() for plan in held],
            final_ssb_kt=[plan.final_ssb for plan in held],
            lowest_ssb_kt=[plan.totals[SSB].min() for plan in held],
        ),
        "stability": table(
            max_change=list(ladder), value_million=[plan.value for plan in ladder.values()]
        ),
        "combinations": table(
            pricing=pricing,
            selectivity=selectivity,
            mortality=mortality,
            value_million=[plan.value if plan else None for plan in plans],
            closed_years=[np.sum(plan.f < CLOSED_BELOW) if plan else None for plan in plans],
            best_constant_f_per_year=[c.constant.f[0] if c.constant else None for c in cases],
            constant_f_value_million=[c.constant.value if c.constant else None for c in cases],
        ),
    }
    own = settings.index((values["pricing"], values["selectivity"], values["mortality"]))
    lead = _lead(case, ladder[None].value)
    return Findings(
        answer=f"{lead} {_other_plans(case, ladder[None].value)}".strip(),
        lead=lead,
        summary={
            "value": best.value,
            "best_constant_f": constant.f[0] if constant else None,
            "constant_f_value": constant.value if constant else None,
            "constant_f_mean_catch": constant.totals[CATCH].mean() if constant else None,
            "steady_value": case.steady.plan.value,
        },
        tables=case.in_currency(tables),
        warnings=[*case.cautions(gradual, *plans, *ladder.values()), *_doubts(case)],
        exhibits=lambda: _exhibits(case, tables, own),
        convergence=best.convergence,
    )


def _ladder(case: Case) -> dict[float | None, Plan]:
    """From the tightest limit to none. A looser one also climbs from the tighter plan before it."""
    changes = (*_CHANGES, None)
    cases = {change: case.changed(max_change=change, cap_optimum=False) for change in changes}
    threads.each(lambda other: other.plan, list(cases.values()))
    ladder: dict[float | None, Plan] = {}
    last = None
    for change, other in cases.items():
        if plan := other.plan:
            if last and last.value > plan.value:
                plan = improved(other.world, other.limits, [last.f])
            ladder[change] = last = plan
    return ladder


def _lead(case: Case, free: float) -> str:
    if free <= 0:
        return "Within the SSB floor, no fishing pays at this price and cost."
    floor = " but the floor in every year" if case.limits.every_year else " on change"
    return f"With no limit{floor}, the optimum is worth {case.money(free)}."


def _other_plans(case: Case, free: float) -> str:
    if free <= 0:
        return ""
    steady = f"The steady plan is worth {case.money(case.steady.plan.value)}."
    if not case.constant:
        return f"{steady} No constant fishing mortality f keeps the floor."
    return (
        f"{steady} Going straight to the best constant fishing mortality, an f of "
        f"{wording.number(case.constant.f[0], 2)}, is worth {case.money(case.constant.value)}."
    )


def _doubts(case: Case) -> Iterator[Message]:
    if case.limits.catch_change is not None:
        yield note(
            "cap_left_out",
            "Constant f and the limits on change in f do not keep to the cap on the catch.",
            "The optimum's value, and the table of assumptions, do.",
        )


def _exhibits(case: Case, tables: dict[str, Table], own: int) -> Iterator[Exhibit]:
    curve, constant = tables["constant_f"], case.constant
    every_year = case.limits.every_year
    allowed = curve["lowest_ssb_kt" if every_year else "final_ssb_kt"] >= case.limits.ssb_floor
    worth_axis, size = case.money_axis("Value")
    top = (abs(case.best.value) or 1.0) / size
    lowest = max(curve["value_million"].min() / size, -2 * top)

    def by_f(axis: Axis, heights: Floats) -> Plot:
        plot = Plot(Axis("Constant f", "per year", ".3f"), axis)
        plot.line(curve["f_per_year"], heights, "", colours.SKY, "dot")
        return plot.line(curve["f_per_year"], np.where(allowed, heights, np.nan), "", colours.SKY)

    span = min(lowest, -0.1 * top), 1.25 * top
    value = by_f(replace(worth_axis, range=span), curve["value_million"] / size)
    catch = by_f(Axis("Mean catch", "kt", from_zero=True), curve["mean_catch_kt"])
    if constant:
        value.points(constant.f[0], constant.value / size, "Best constant f", colours.BEST)
        catch.points(constant.f[0], constant.totals[CATCH].mean(), "Best constant f", colours.BEST)
    value.level("y", case.best.value / size, "Optimum")
    value.level("y", case.steady.plan.value / size, "Steady plan", colours.BLUE, under=True)
    for plot in (value, catch):
        plot.level("x", case.values["last_f"], "Last real f")
    when = "some year's" if every_year else "the last year's"
    caption = f"Where the line is dotted, {when} SSB is below the floor."
    yield value.chart("value", "Value against constant f", caption)
    caption = "The largest catch lies at a higher f than the largest profit."
    yield catch.chart("yield", "Yield against constant f", caption)
    yield comparison(case).sheet()

    changes, worth = (column[::-1] for column in tables["stability"].values())
    labels = [
        "No limit" if np.isnan(c) else f"{wording.percent(c)} a year" if c else "No change"
        for c in changes
    ]
    start = "The first year is free, unlike in the phased-in optimum."
    if case.values["phase_in"]:
        start = "Each plan starts from the last real f."
    plot = Plot(worth_axis, Axis(""))
    plot.bars(labels, worth / size, [colours.GREEN] * len(labels), [case.money(v) for v in worth])
    caption = f"The best value as the limit on change in f tightens. {start}"
    yield plot.chart("stability", "The price of stability", caption, wide=True)

    mixes = tables["combinations"]
    money, number = wording.or_dash(case.money), wording.or_dash(wording.number)
    columns: dict[str, Column] = {
        "Price": [PRICING[key] for key in mixes["pricing"]],
        "Selectivity": [SELECTIVITY[key] for key in mixes["selectivity"]],
        "Mortality": [MORTALITY[key] for key in mixes["mortality"]],
        "Optimum": ranked(mixes["value_million"], money),
        "Years closed": map(number, mixes["closed_years"]),
        "Best constant f": map(number, mixes["best_constant_f_per_year"]),
        "Its value": ranked(mixes["constant_f_value_million"], money),
    }
    caption = "The marked row is your scenario. A dash means that the floor cannot be met."
    yield Sheet.of("combinations", "How much the assumptions matter", caption, columns, own)


ANALYSIS = Analysis(
    name="profit",
    label="Profit",
    description="What constant f and limits on change give up, and how much the assumptions matter.",
    run=run,
    quantities={
        "value": VALUE,
        "best_constant_f": Quantity("Best constant f", "per year"),
        "constant_f_value": money_figure("Value of the best constant f"),
        "constant_f_mean_catch": Quantity("Mean catch under the best constant f", "kt"),
        "steady_value": money_figure("Value of the steady plan"),
    },
    headline=("value", "steady_value", "constant_f_value", "best_constant_f"),
)
