"""The `policy` analysis: a steady plan, beside the optimum."""

from functools import partial
from itertools import chain

from fishdash.core import deferred
from fishdash.core.findings import Findings, Quantity
from fishdash.core.model import Analysis
from fishdash.models import steady
from fishdash.models.cod_capelin import solves
from fishdash.models.cod_capelin.case import Case
from fishdash.models.cod_capelin.cautions import on_the_method, on_the_solve
from fishdash.models.cod_capelin.first_view.policy_charts import policy_charts
from fishdash.models.cod_capelin.first_view.policy_tables import policy_tables
from fishdash.models.cod_capelin.first_view.steady_charts import steady_charts
from fishdash.models.cod_capelin.first_view.steady_plan import SteadyPlan, steady_plan
from fishdash.models.cod_capelin.first_view.steady_words import instruction, terms, warnings
from fishdash.models.cod_capelin.parameters import SPECIES
from fishdash.models.cod_capelin.values import Values
from fishdash.text import wording
from solvers.cod_capelin.harvest import myopic_catch
from solvers.runtime import progress

_SMALLEST_QUOTA = 1.0  # In kt. Anything less reads as a closure.
_UNSETTLED = "does not settle"


def run(values: Values) -> Findings:
    case, whole = Case(values), not deferred.allowed()
    if whole:
        case.prepared(until=0.7)
    with progress.stage(0.7 if whole else 0.0, 0.7, "Finding the best policy"):
        solved = case.best.convergence
    with progress.stage(0.7, 0.95, "Finding the steady plan"):
        plan = steady_plan(case)
    lead = instruction(plan)
    return Findings(
        answer=f"{lead} {terms(plan)}",
        lead=lead,
        summary=_summary(plan) | (_slower_figures(case) if whole else {}),
        tables=policy_tables(plan),
        warnings=warnings(plan, on_the_method(case) if whole else on_the_solve(case)),
        exhibits=lambda: chain(steady_charts(plan), policy_charts(case)),
        convergence=case.convergence if whole else solved,
    )


def _summary(plan: SteadyPlan) -> dict[str, float | None]:
    case, end = plan.case, plan.case.long_run
    summary: dict[str, float | None] = {"value": case.value, "steady_value": plan.value}
    for index, name in enumerate(SPECIES):
        catch, species = getattr(case.best.policy, f"{name}_catch"), getattr(case.fishery, name)
        summary[f"{name}_catch"] = case.now(catch)
        summary[f"myopic_{name}_catch"] = myopic_catch(species, case.today[index])
        summary[f"long_run_{name}_stock"] = end and end[index]
        summary[f"long_run_{name}_catch"] = end and case.grid.at(catch, end)
        summary[f"steady_{name}_quota"] = plan.first_quotas[index]
        counted = case.floors[index] > 0
        summary[f"steady_{name}_risk"] = plan.risks[index] if counted else None
        summary[f"{name}_risk"] = plan.optimum_risks[index] if counted else None
    summary["steady_within_cap"] = plan.course.within_cap
    return summary


def _slower_figures(case: Case) -> dict[str, float | None]:
    """A page shows none of them."""
    policy, chances = case.best.policy, case.appraisal.chances
    capelin, cod = solves.first_year_catch(case.fishery, policy, case.today, case.values["seed"])
    return {
        "capelin_quota": capelin,
        "cod_quota": cod,
        "collapse_probability": chances.collapse,
        "recovery_probability": chances.recovery,
    }


def _each_species(name: str, label: str, unit: str, missing: str = "none") -> dict[str, Quantity]:
    figure = partial(Quantity, unit=unit, missing=missing, least=_SMALLEST_QUOTA)
    return {name.format(s): figure(wording.capitalised(label.format(s))) for s in SPECIES}


def _risks(name: str, label: str) -> dict[str, Quantity]:
    figure = partial(Quantity, style="chance", missing="not counted")
    return {name.format(s): figure(label.format(s)) for s in SPECIES}


ANALYSIS = Analysis(
    name="policy",
    label="Policy",
    description="A steady plan for both species, beside the most profitable catch: the optimum.",
    run=run,
    quantities={
        "value": Quantity("Optimum's value", "million NOK", "money"),
        **_each_species("{}_quota", "Optimum's {} catch in year 1", "kt"),
        **_each_species("{}_catch", "Optimum's {} catch rate now", "kt/year"),
        **_each_species("myopic_{}_catch", "Myopic {} catch rate", "kt/year"),
        "collapse_probability": Quantity("Optimum's chance of capelin collapse", style="chance"),
        "recovery_probability": Quantity("Optimum's chance of capelin recovery", style="chance"),
        **_each_species("long_run_{}_stock", "Optimum's long-run {} stock", "kt", _UNSETTLED),
        **_each_species("long_run_{}_catch", "Optimum's long-run {} catch", "kt/year", _UNSETTLED),
        **_risks("{}_risk", "Optimum's risk to {}"),
        **_each_species("steady_{}_quota", "{} quota, year 1", "kt"),
        "steady_value": Quantity(
            "{recovery_years:g}-year plan, then optimum",
            "million NOK",
            "money",
            alone="Value of the plan for {recovery_years:g} years, then the optimum",
        ),
        "steady_within_cap": Quantity("Years in which the plan's cap holds", style="share"),
        **_risks("steady_{}_risk", "Plan's risk to {}"),
    },
    headline=("steady_cod_quota", "steady_value", "value", "steady_capelin_risk"),
    plan=steady.TABLE,
)
