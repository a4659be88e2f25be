"""The `plans` analysis: what a safer policy gains and costs."""

from collections.abc import Iterator

import numpy as np

from fishdash.charts import colours
from fishdash.charts.plot import Axis, Plot
from fishdash.core.findings import Chart, Findings, Quantity, table
from fishdash.core.model import Analysis
from fishdash.models.cod_capelin import solves
from fishdash.models.cod_capelin.case import COLLAPSE, RECOVERY, Appraisal, Case
from fishdash.models.cod_capelin.cautions import cautions
from fishdash.models.cod_capelin.drawing import catch_map, heat_map, stock_fan, stock_map
from fishdash.models.cod_capelin.frontier import Plan, chosen_plan, frontier
from fishdash.models.cod_capelin.values import Values
from fishdash.text import wording
from fishdash.text.messages import Message, note
from solvers.numerics.arrays import Floats
from solvers.numerics.convergence import worst
from solvers.runtime import progress

_LOOKS = {
    "priced": (colours.GREEN, "circle"),
    "simple": (colours.PURPLE, "square"),
    "refined": (colours.SKY, "diamond"),
    "target": (colours.RED, "triangle-up"),
}
_NO_LOSS = 1e-5  # Ten times the solver's tolerance.


def run(values: Values) -> Findings:
    case = Case(values).prepared(until=0.1)
    with progress.stage(0.1, 0.35, "Working out the plan"):
        plan = chosen_plan(case)
        mapped = case.map_of(plan.policy)
        quotas = solves.first_year_catch(case.fishery, plan.policy, case.today, values["seed"])
    with progress.stage(0.35, 1.0, "Comparing it with other plans"):
        base, ladder = frontier(case)

    chances, loss = plan.appraisal.chances, plan.appraisal.loss
    gain = 100 * (chances.recovery - case.appraisal.chances.recovery)
    gained = 100 * (mapped.recovery - case.best_map.recovery)
    lost = np.maximum(case.best.value - plan.value, 0)
    tables = {
        "plan": case.by_state(
            capelin_catch_kt_per_year=plan.policy.capelin_catch,
            cod_catch_kt_per_year=plan.policy.cod_catch,
            value_million_nok=plan.value,
            value_lost_million_nok=lost,
            recovery_probability=mapped.recovery,
            recovery_gain_points=gained,
        ),
        "frontier": table(
            plan=[rung.kind for rung in ladder],
            cod_multiplier=[None if rung.area is None else rung.setting for rung in ladder],
            reward_million_nok_per_year=[r.setting if r.area is None else None for r in ladder],
            recovery_probability=[rung.appraisal.chances.recovery for rung in ladder],
            value_loss_percent=[rung.appraisal.loss_percent for rung in ladder],
        ),
    }
    reports = [mapped.convergence]
    for rung in (plan, *ladder):
        reports += [rung.convergence, rung.appraisal.convergence]
    return Findings(
        answer=_answer(case, plan, quotas),
        summary={
            "recovery_gain_points": gain,
            "value_loss_percent": plan.appraisal.loss_percent,
            "elasticity": gain / (100 * loss) if loss and loss > _NO_LOSS else None,
            "recovery_probability": chances.recovery,
            "collapse_probability": chances.collapse,
            "plan_value": plan.appraisal.value,
            "capelin_quota": quotas[0],
            "cod_quota": quotas[1],
            "reward": plan.setting if plan.area is None else None,
        },
        tables=tables,
        warnings=[*cautions(case, *reports), *_unspent(case, plan)],
        exhibits=lambda: [_frontier_chart(base, ladder, plan), *_maps(case, plan, gained, lost)],
        convergence=worst(case.convergence, *reports),
    )


def _answer(case: Case, plan: Plan, quotas: Floats) -> str:
    old, new = case.appraisal.chances.recovery, plan.appraisal.chances.recovery
    before, after = wording.chance(old, 1), wording.chance(new, 1)
    effect = f"{'raises' if new > old else 'lowers'} capelin's chance of recovery from {before} to"
    if before == after:
        effect = "leaves capelin's chance of recovery at"
    cost = "at no cost"
    if (loss := plan.appraisal.loss) and loss > _NO_LOSS:
        amount = wording.millions(case.appraisal.value - plan.appraisal.value, "NOK")
        cost = f"for {wording.percent(loss)} of the value ({amount})"
    capelin, cod = (
        f"about {wording.about(quota)} kt of {name}" if quota >= 1 else f"no {name}"
        for name, quota in zip(("capelin", "cod"), quotas, strict=True)
    )
    return f"The {plan.kind} plan {effect} {after}, {cost}. It takes {cod} and {capelin} this year."


def _unspent(case: Case, plan: Plan) -> Iterator[Message]:
    loss, budget = plan.appraisal.loss, case.values["loss_budget"]
    if plan.area is None and loss is not None and loss < 0.95 * budget:
        yield note(
            "unspent_budget",
            "The plan spends {loss:percent} of the value, less than its budget of {budget:percent}: "
            "from today's stock, no reward costs exactly that much.",
            "Try a larger budget.",
            loss=loss,
            budget=budget,
        )


def _frontier_chart(base: Appraisal, ladder: list[Plan], plan: Plan) -> Chart:
    given_up = Axis("Value given up", "%", ".2f", from_zero=True)
    plot = Plot(given_up, Axis("Chance of recovery", "%", ".1f"))

    def place(appraisals: list[Appraisal]) -> tuple[list[float], list[float]]:
        losses = [appraisal.loss_percent or 0.0 for appraisal in appraisals]
        return losses, [100 * appraisal.chances.recovery for appraisal in appraisals]

    for kind, (colour, symbol) in _LOOKS.items():
        rungs = [rung for rung in ladder if rung.kind == kind]
        appraisals, notes = [rung.appraisal for rung in rungs], [rung.note for rung in rungs]
        plot.line(*place([base, *appraisals]), "", colour, width=1.6, hoverinfo="skip")
        plot.points(*place(appraisals), kind.title(), colour, symbol, 8, notes)
    plot.points(*place([base]), "Most profitable", colours.BEST)
    plot.points(*place([plan.appraisal]), "Your plan", colours.WHITE, "star", 17, [plan.note])
    caption = "Each point is a plan, from today's stock. Higher and further left is better."
    return plot.chart("frontier", "What safety costs", caption)


def _maps(case: Case, plan: Plan, gained: Floats, lost: Floats) -> Iterator[Chart]:
    if plan.area is None:
        extra = plan.policy.cod_catch - case.best.policy.cod_catch
        reach = float(np.quantile(np.abs(extra), 0.99))
        axis = Axis("Extra cod catch", "kt/year", range=(-reach, reach))
        where = stock_map(case).heat(extra, axis, colours.DIFFERENCE)
        caption = (
            "In blue it takes more cod than the most profitable policy does, to spare capelin."
        )
    else:
        colour = colours.faded(_LOOKS[plan.kind][0], 0.6)
        where = stock_map(case).clickable().area(plan.area >= 0.5, "Plan applies", colour)
        caption = f"In the area, capelin is closed and the cod catch is × {plan.setting:g}."
        if plan.area.max() < 0.5:
            where.remark("With these settings the plan applies nowhere.")
    yield where.today(*case.today).chart("area", "Where the plan acts", caption)

    plot = heat_map(case, gained, Axis("Rise in the chance", "% points", ".1f"), colours.DIFFERENCE)
    caption = "The rise in capelin's chance of recovery, from each pair of stocks."
    yield plot.chart("recovery_gained", "Recovery gained", caption)
    plot = heat_map(case, lost, Axis("Value lost", "NOK m", from_zero=True), colours.BAD)
    yield plot.chart(
        "value_lost", "Value lost", "What the plan gives up, from each pair of stocks."
    )
    for species in ("cod", "capelin"):
        plot = catch_map(case, plan.policy, species)
        title = f"How much {species} to catch under the plan"
        yield plot.chart(f"{species}_catch", title, "Download CSV gives this policy.")
    fan, without = stock_fan(case, case.futures_of(plan.policy), "capelin"), case.futures
    fan.line(without.years, without.quantiles[0, 2], "Median without it", colours.BEST, "dot")
    caption = "The dotted line is the middle future under the most profitable policy."
    yield fan.chart("capelin_futures", "Where capelin may go under the plan", caption, wide=True)


ANALYSIS = Analysis(
    name="plans",
    label="Recovery plans",
    description="What a policy that is safer for capelin gains and costs.",
    run=run,
    quantities={
        "recovery_gain_points": Quantity("Recovery gained", "points"),
        "value_loss_percent": Quantity("Value given up", "%"),
        "elasticity": Quantity("Points gained per 1% given up"),
        "recovery_probability": RECOVERY,
        "collapse_probability": COLLAPSE,
        "plan_value": Quantity("Value under the plan", "million NOK", "money"),
        "capelin_quota": Quantity("Capelin quota this year", "kt", least=1),
        "cod_quota": Quantity("Cod quota this year", "kt", least=1),
        "reward": Quantity("Reward for recovered capelin", "million NOK/year", "money"),
    },
    headline=(
        "recovery_gain_points",
        "value_loss_percent",
        "elasticity",
        "plan_value",
        "cod_quota",
    ),
)
