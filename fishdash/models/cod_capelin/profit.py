"""The `profit` analysis: the optimum beside simpler ways to manage."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from fishdash.charts import colours
from fishdash.charts.plot import Axis
from fishdash.core.findings import Column, Exhibit, Findings, Quantity, Table, ranked, table
from fishdash.core.model import Analysis
from fishdash.models import rivals, steady_plan
from fishdash.models.cod_capelin import solves
from fishdash.models.cod_capelin.case import RECOVERY, VALUE, Appraisal, Case
from fishdash.models.cod_capelin.cautions import cautions
from fishdash.models.cod_capelin.drawing import VALUE_AXIS, horizon
from fishdash.models.cod_capelin.steady_view.plan import MOST_VALUABLE, SteadyPlan, most_valuable
from fishdash.models.cod_capelin.values import Values
from fishdash.models.common import nok
from fishdash.models.rivals import Rivals
from fishdash.text import wording
from solvers.cod_capelin.alternatives import constant_rate_policy
from solvers.cod_capelin.model import Policy
from solvers.cod_capelin.policy import myopic_policy
from solvers.cod_capelin.recovery import Chances
from solvers.numerics.arrays import Floats
from solvers.numerics.convergence import worst
from solvers.runtime import progress, threads

_RULES = {
    "best": ("Optimum", colours.BEST),
    "capelin_closed": ("Capelin always closed", colours.GREEN),
    "constant_rate": ("Constant harvest rates", colours.SKY),
    "single_species": ("Each species on its own", colours.PURPLE),
    "myopic": ("Myopic fishing", colours.RED),
    "steady": (MOST_VALUABLE, steady_plan.COLOUR),
}


def run(values: Values) -> Findings:
    case = Case(values).prepared(until=0.2)
    fishery = case.fishery
    with progress.stage(0.2, 0.4, "Solving the simpler rules"):
        closed = solves.capelin_closed(fishery)
        apart = solves.solve_policy(fishery, held_at=case.today)
    with progress.stage(0.4, 0.7, "Finding the best constant rates"):
        rates = solves.best_constant_rates(fishery, case.today)
    policies = {
        "best": case.best.policy,
        "capelin_closed": closed.policy,
        "constant_rate": constant_rate_policy(fishery, rates.capelin, rates.cod),
        "single_species": apart.policy,
        "myopic": myopic_policy(fishery),
    }

    def followed(policy: Policy) -> tuple[Appraisal, Floats]:
        appraisal = case.appraisal if policy is case.best.policy else case.appraise(policy)
        return appraisal, solves.first_year_catch(fishery, policy, case.today, values["seed"])

    with progress.stage(0.7, 0.9, "Comparing the rules"):
        found = threads.each(followed, list(policies.values()))
    with progress.stage(0.9, 1.0, "Finding the steady plan"):
        plan = most_valuable(case)
    appraisals, quotas = zip(*found, (_appraised(plan), plan.first_quotas), strict=True)
    rows = dict(zip(_RULES, appraisals, strict=True))

    summary: dict[str, float | None] = {}
    for rule, row in rows.items():
        summary[rivals.key(rule, "value")] = row.value
        summary[rivals.key(rule, "recovery_probability")] = row.chances.recovery
    summary |= {"constant_capelin_rate": rates.capelin, "constant_cod_rate": rates.cod}
    comparison = table(
        policy=list(rows),
        value_million_nok=[appraisal.value for appraisal in appraisals],
        value_loss_percent=[appraisal.loss_percent for appraisal in appraisals],
        recovery_probability=[appraisal.chances.recovery for appraisal in appraisals],
        collapse_probability=[appraisal.chances.collapse for appraisal in appraisals],
        capelin_quota_kt=[capelin for capelin, _ in quotas],
        cod_quota_kt=[cod for _, cod in quotas],
    )
    reports = [closed.convergence, apart.convergence, rates.convergence]
    reports += [appraisal.convergence for appraisal in appraisals]
    caption = (
        f"The constant rates take {wording.percent(rates.cod)} of the cod and "
        f"{wording.percent(rates.capelin)} of the capelin a year. On its own, each species is "
        "managed as if the other stayed at today's level. Myopic fishing heeds only today's profit."
    )
    return Findings(
        answer=_answer(rows, fishery.noisy),
        summary=summary,
        tables={"profit": comparison},
        warnings=cautions(case, *reports),
        exhibits=lambda: _exhibits(case, comparison, caption),
        convergence=worst(case.convergence, *reports),
    )


def _appraised(plan: SteadyPlan) -> Appraisal:
    """A steady plan remembers its last quota, so its chances are simulated, not read from a map."""
    case, left = plan.case, plan.course.account.final[0]
    goal, loss = case.goal, 1 - plan.value / case.value if case.value > 1e-6 else None
    chances = Chances(
        float(np.mean(left >= goal.recovery_level)), float(np.mean(left < goal.collapse_level))
    )
    return Appraisal(plan.value, loss, chances, case.best.convergence)


def _answer(rows: dict[str, Appraisal], noisy: bool) -> str:
    best = rows["best"]
    if best.loss is None:
        return rivals.NO_PROFIT
    constant, steady, myopic = (
        wording.percent(rows[rule].loss or 0.0) for rule in ("constant_rate", "steady", "myopic")
    )
    safety = f"with {wording.chance_of(best.chances.recovery, 'capelin recovery')}"
    if not noisy:
        safety = f"and capelin {'recovers' if best.chances.recovery else 'does not recover'}"
    return (
        f"The optimum is worth {nok(best.value)}, {safety}. The most valuable steady plan gives up "
        f"{steady} of that value, and constant harvest rates give up {constant}. Fishing for today's "
        f"profit alone gives up {myopic}."
    )


def _exhibits(case: Case, found: Table, caption: str) -> list[Exhibit]:
    values = dict(zip(_RULES, found["value_million_nok"].tolist(), strict=True))
    policies, recovery = Rivals(_RULES, values, nok), found["recovery_probability"]
    columns: dict[str, Column] = {
        "Capelin recovers": ranked(recovery, wording.chance),
        "Capelin collapses": ranked(found["collapse_probability"], wording.chance, sign=-1),
        "Cod quota (kt)": [f"{quota:,.0f}" for quota in found["cod_quota_kt"]],
        "Capelin quota (kt)": [f"{quota:,.0f}" for quota in found["capelin_quota_kt"]],
    }
    chance_axis = Axis("Chance of recovery", "%", ".1f", (0, 100))
    return [
        policies.chart(VALUE_AXIS, 1000, "All future profit, discounted to today."),
        policies.bars(chance_axis, list(100 * recovery), list(map(wording.chance, recovery))).chart(
            "recovery",
            "How safe each policy is",
            f"The chance that capelin is at its recovery level after {horizon(case)}.",
        ),
        policies.sheet(caption, columns),
    ]


def _rival_figures() -> Iterator[tuple[str, Quantity]]:
    for rule, (label, _) in list(_RULES.items())[1:]:
        yield f"{rule}_value", rivals.value_of(label, "million NOK")
        chance = replace(
            RECOVERY,
            label=f"{label}: chance of recovery",
            alone=f"Chance of recovery under “{label}”",
        )
        yield f"{rule}_recovery_probability", chance


ANALYSIS = Analysis(
    name="profit",
    label="Profit",
    description="What simpler ways to manage the two stocks give up.",
    run=run,
    quantities={
        "value": VALUE,
        "recovery_probability": RECOVERY,
        **dict(_rival_figures()),
        "constant_capelin_rate": Quantity("Constant share of capelin caught a year", style="share"),
        "constant_cod_rate": Quantity("Constant share of cod caught a year", style="share"),
    },
    headline=("value", "steady_value", "constant_rate_value", "myopic_value"),
)
