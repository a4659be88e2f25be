"""The `steady` analysis. It leads with no plan that is worse for capelin than the optimum."""

from fishdash.core.findings import Findings, table
from fishdash.core.model import Analysis
from fishdash.models import steady
from fishdash.models.cod_capelin.case import VALUE, Case
from fishdash.models.cod_capelin.cautions import on_the_solve
from fishdash.models.cod_capelin.steady_view import charts, words
from fishdash.models.cod_capelin.steady_view.plan import (
    QUANTITIES,
    best_within,
    steady_table,
    summary,
    tried,
)
from fishdash.models.cod_capelin.values import Values
from fishdash.models.common import RISK_LIMIT
from fishdash.models.steady_plan import answer
from solvers.runtime import progress


def run(values: Values) -> Findings:
    case, limit = Case(values), values["capelin_risk_limit"]
    with progress.stage(0.0, 0.3, "Finding the optimum"):
        of_the_optimum = float(case.booked.account.risks[0, 0])
    with progress.stage(0.3, 1.0, "Finding the steady plans"):
        plans = tried(case)
    plan = best_within(plans, max(of_the_optimum, RISK_LIMIT) if limit is None else limit)
    lead, *rest = words.sentences(plan, plans)
    every = table(
        capelin_risk=[found.risks[0] for found in plans],
        cod_risk=[found.risks[1] for found in plans],
        cod_quota_kt=[found.first_quotas[1] for found in plans],
        capelin_quota_kt=[found.first_quotas[0] for found in plans],
        share_of_years_within_cap=[found.course.within_cap for found in plans],
        value_million_nok=[found.value for found in plans],
    )
    return Findings(
        answer=answer(lead, *rest),
        lead=lead,
        summary={**summary(plan), "value": case.value},
        tables={steady.TABLE: steady_table(plan), "plans": every},
        warnings=[*on_the_solve(case), *words.warnings(plan)],
        exhibits=lambda: charts.exhibits(plan, plans),
        convergence=case.best.convergence,
    )


ANALYSIS = Analysis(
    name="steady",
    label="Steady plans",
    description="Quotas that change slowly: what each plan risks, and what it gives up.",
    run=run,
    quantities={**QUANTITIES, "value": VALUE},
    headline=("steady_cod_quota", "steady_value", "steady_capelin_risk", "steady_cod_risk"),
)
