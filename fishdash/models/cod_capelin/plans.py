"""The `plans` analysis: what a safer policy gains and costs."""

from collections.abc import Callable, Iterator

import numpy as np

from fishdash.charts import colours
from fishdash.charts.plot import Axis, Plot
from fishdash.core.findings import Chart, Findings, Quantity, table
from fishdash.core.model import Analysis
from fishdash.models.cod_capelin import solves
from fishdash.models.cod_capelin.case import COLLAPSE, RECOVERY, Case
from fishdash.models.cod_capelin.cautions import cautions
from fishdash.models.cod_capelin.drawing import catch_map, heat_map, horizon, stock_fan, stock_map
from fishdash.models.cod_capelin.frontier import Plan, chosen_plan, cod_risk, frontier
from fishdash.models.cod_capelin.parameters import SPECIES
from fishdash.models.cod_capelin.values import Values
from fishdash.text import wording
from fishdash.text.messages import Message, caution, note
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
            cod_risk=[rung.cod_risk for rung in ladder],
        ),
    }
    reports = [mapped.convergence]
    for rung in (plan, *ladder):
        reports += [rung.convergence, rung.appraisal.convergence]

    def exhibits() -> Iterator[Chart]:
        yield from _frontiers(base, ladder, plan)
        yield _futures(case, plan, "cod")
        yield from _maps(case, plan, gained, lost)
        yield _futures(case, plan, "capelin")

    lead = _effect(case, plan)
    return Findings(
        answer=f"{lead} {_catches(quotas)} {_cod(case, plan)}",
        lead=lead,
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
            "cod_risk": plan.cod_risk,
            "optimum_cod_risk": cod_risk(case.futures),
        },
        tables=tables,
        warnings=[*_below_floor(case, plan), *cautions(case, *reports), *_off_budget(case, plan)],
        exhibits=exhibits,
        convergence=worst(case.convergence, *reports),
    )


def _effect(case: Case, plan: Plan) -> str:
    old, new = case.appraisal.chances.recovery, plan.appraisal.chances.recovery
    before, after = wording.chance(old), wording.chance(new)
    effect = f"{'raises' if new > old else 'lowers'} capelin's chance of recovery from {before} to"
    if before == after:
        effect = "leaves capelin's chance of recovery at"
    cost = "at no cost"
    if (loss := plan.appraisal.loss) and loss > _NO_LOSS:
        amount = wording.millions(case.appraisal.value - plan.appraisal.value, "NOK")
        cost = f"for {wording.percent(loss)} of the value ({amount})"
    return f"This recovery plan {effect} {after}, {cost}."


def _catches(quotas: Floats) -> str:
    capelin, cod = (
        f"about {wording.about(quota)} kt of {name}" if quota >= 1 else f"no {name}"
        for name, quota in zip(("capelin", "cod"), quotas, strict=True)
    )
    return f"It takes {cod} and {capelin} in year 1."


def _cod(case: Case, plan: Plan) -> str:
    floor, without = f"its floor of {wording.number(case.floors[1])} kt", cod_risk(case.futures)
    low = case.today[1] < case.floors[1]
    if not case.fishery.noisy:
        fate = ("does not stay above" if low else "falls below") if plan.cod_risk else "keeps above"
        fate = "rebuilds to above" if low and not plan.cod_risk else fate
        return f"Cod {fate} {floor} in the next {horizon(case)}."
    risk = wording.chance_of(plan.cod_risk, "staying or falling back" if low else "falling")
    return (
        f"Cod has {risk} below {floor} within {horizon(case)}, against "
        f"{wording.chance(without)} under the optimum."
    )


def _below_floor(case: Case, plan: Plan) -> Iterator[Message]:
    catches = plan.policy.capelin_catch, plan.policy.cod_catch
    for name, stock, floor, catch in zip(SPECIES, case.today, case.floors, catches, strict=True):
        if stock < floor and case.now(catch) > 0:
            finding = "This plan catches {species} that is already below its floor."
            yield caution("below_floor", finding, "Choose Close below the floors.", species=name)


def _off_budget(case: Case, plan: Plan) -> Iterator[Message]:
    loss, budget = plan.appraisal.loss, case.values["loss_budget"]
    if plan.area is not None or loss is None:
        return
    if loss < 0.95 * budget:
        yield note(
            "unspent_budget",
            "The plan spends {loss:percent} of the value, less than its budget of {budget:percent}: "
            "from today's stock, no reward costs exactly that much.",
            "Try a larger budget.",
            loss=loss,
            budget=budget,
        )
    elif loss > budget + _NO_LOSS:
        yield note(
            "over_budget",
            "Closing below the floors alone costs {loss:percent} of the value, more than the "
            "budget of {budget:percent}.",
            "Try a larger budget.",
            loss=loss,
            budget=budget,
        )


def _frontiers(base: Case, ladder: list[Plan], plan: Plan) -> Iterator[Chart]:
    def against_loss(label: str, start: float, chance: Callable[[Plan], float]) -> Plot:
        plot = Plot(Axis("Value given up", "%", ".2f", from_zero=True), Axis(label, "%", ".1f"))

        def place(plans: list[Plan]) -> tuple[list[float], list[float]]:
            return [p.appraisal.loss_percent or 0.0 for p in plans], [
                100 * chance(p) for p in plans
            ]

        for kind, (colour, symbol) in _LOOKS.items():
            rungs = [rung for rung in ladder if rung.kind == kind]
            losses, chances = place(rungs)
            plot.line(
                [0, *losses], [100 * start, *chances], "", colour, width=1.6, hoverinfo="skip"
            )
            plot.points(losses, chances, kind.title(), colour, symbol, 8, [r.note for r in rungs])
        plot.points(0.0, 100 * start, "Optimum", colours.BEST)
        return plot.points(*place([plan]), "Your plan", colours.WHITE, "star", 17, [plan.note])

    start = base.appraisal.chances.recovery
    plot = against_loss(
        "Chance that capelin recovers", start, lambda p: p.appraisal.chances.recovery
    )
    caption = "Each point is a plan, from today's stock. Higher and further left is better."
    yield plot.chart("frontier", "What safety for capelin costs", caption)
    plot = against_loss(
        "Chance that cod falls below its floor", cod_risk(base.futures), lambda p: p.cod_risk
    )
    caption = f"The same plans, over {horizon(base)}. Lower is better."
    yield plot.chart("cod_risk", "What each plan risks for cod", caption)


def _futures(case: Case, plan: Plan, species: str) -> Chart:
    without = case.futures.quantiles[SPECIES.index(species), 2]
    fan = stock_fan(case, plan.futures, species)
    fan.line(case.futures.years, without, "Optimum", colours.BEST, "dot")
    caption = "The dotted line is the middle future under the optimum."
    return fan.chart(f"{species}_futures", f"Where {species} may go under the plan", caption)


def _maps(case: Case, plan: Plan, gained: Floats, lost: Floats) -> Iterator[Chart]:
    if plan.area is None:
        extra = plan.policy.cod_catch - case.best.policy.cod_catch
        reach = float(np.quantile(np.abs(extra), 0.99))
        axis = Axis("Extra cod catch", "kt/year", range=(-reach, reach))
        where = stock_map(case).heat(extra, axis, colours.DIFFERENCE)
        caption = "In blue it takes more cod than the optimum does, to spare capelin."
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
        yield plot.chart(f"{species}_catch", title, "Find the two stocks and read the catch rate.")


ANALYSIS = Analysis(
    name="plans",
    label="Recovery plans",
    description="What a policy that is safer for capelin gains and costs, and what it does to cod.",
    run=run,
    quantities={
        "recovery_gain_points": Quantity("Recovery gained", "points"),
        "value_loss_percent": Quantity("Value given up", "%"),
        "elasticity": Quantity("Points gained per 1% given up"),
        "recovery_probability": RECOVERY,
        "collapse_probability": COLLAPSE,
        "plan_value": Quantity("Value under the plan", "million NOK", "money"),
        "capelin_quota": Quantity("Capelin catch, year 1", "kt", least=1),
        "cod_quota": Quantity("Cod catch, year 1", "kt", least=1),
        "reward": Quantity("Reward for recovered capelin", "million NOK/year", "money"),
        "cod_risk": Quantity("Plan's risk to cod", style="chance"),
        "optimum_cod_risk": Quantity("Optimum's risk to cod", style="chance"),
    },
    headline=("recovery_gain_points", "value_loss_percent", "cod_quota", "cod_risk"),
)
