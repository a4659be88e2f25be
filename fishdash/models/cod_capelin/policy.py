"""The `policy` analysis: a steady plan, beside the optimum."""

from functools import partial
from itertools import chain

from fishdash.core.findings import Findings, Quantity
from fishdash.core.model import Analysis
from fishdash.models import steady
from fishdash.models.cod_capelin import solves
from fishdash.models.cod_capelin.case import Case
from fishdash.models.cod_capelin.cautions import cautions, dies_out
from fishdash.models.cod_capelin.drawing import horizon
from fishdash.models.cod_capelin.history import past_recovery
from fishdash.models.cod_capelin.parameters import SPECIES
from fishdash.models.cod_capelin.policy_charts import policy_charts
from fishdash.models.cod_capelin.policy_tables import policy_tables
from fishdash.models.cod_capelin.steady_plan import SteadyPlan, steady_charts, steady_plan
from fishdash.models.cod_capelin.values import Values
from fishdash.models.common import RISK_LIMIT
from fishdash.text import wording
from fishdash.text.messages import Message, caution
from solvers.cod_capelin.harvest import myopic_catch
from solvers.numerics.arrays import Floats
from solvers.runtime import progress

_SMALLEST_QUOTA = 1.0  # In kt. Anything less reads as a closure.
_UNSETTLED = "does not settle"


def run(values: Values) -> Findings:
    case = Case(values).prepared(until=0.7)
    with progress.stage(0.7, 0.95, "Finding the steady plan"):
        plan = steady_plan(case)
    fishery, policy = case.fishery, case.best.policy
    quotas = solves.first_year_catch(fishery, policy, case.today, values["seed"])
    end = case.long_run
    summary: dict[str, float | None] = {"value": case.appraisal.value, "steady_value": plan.value}
    for index, name in enumerate(SPECIES):
        catch = getattr(policy, f"{name}_catch")
        summary[f"{name}_catch"] = case.now(catch)
        summary[f"{name}_quota"] = quotas[index]
        summary[f"myopic_{name}_catch"] = myopic_catch(getattr(fishery, name), case.today[index])
        summary[f"long_run_{name}_stock"] = end and end[index]
        summary[f"long_run_{name}_catch"] = end and case.grid.at(catch, end)
        summary[f"steady_{name}_quota"] = plan.first_quotas[index]
        summary[f"steady_{name}_risk"] = plan.risks[index]
        summary[f"{name}_risk"] = plan.optimum_risks[index]
    summary["collapse_probability"] = case.appraisal.chances.collapse
    summary["recovery_probability"] = case.appraisal.chances.recovery

    lead = _instruction(plan)
    return Findings(
        answer=f"{lead} {_terms(plan)}",
        lead=lead,
        summary=summary,
        tables=policy_tables(plan),
        warnings=cautions(case, capelin=_collapse(case)),
        exhibits=lambda: chain(steady_charts(plan), policy_charts(case)),
        convergence=case.convergence,
    )


def _instruction(plan: SteadyPlan) -> str:
    quotas = dict(zip(SPECIES, plan.first_quotas.tolist(), strict=True))
    closed = [name for name, quota in quotas.items() if quota == 0]
    fished = [
        f"about {wording.about(quota)} kt of {name}" for name, quota in quotas.items() if quota
    ]
    order = "close both fisheries"
    if fished:
        order = f"{f'close {closed[0]} and ' if closed else ''}catch {wording.listing(fished)}"
    return f"In year 1, {order}{_trouble(plan)}."


def _trouble(plan: SteadyPlan) -> str:
    case = plan.case
    if low := [name for k, name in enumerate(SPECIES) if case.today[k] < case.floors[k]]:
        which = "both are below their floors" if len(low) == 2 else f"{low[0]} is below its floor"
        return f": {which}"
    unsafe = [
        name
        for k, name in enumerate(SPECIES)
        if min(plan.risks[k], plan.choice.closed_risks[k]) > RISK_LIMIT
    ]
    if unsafe:
        which = "either above its floor" if len(unsafe) == 2 else f"{unsafe[0]} above its floor"
        verb = "may not" if case.fishery.noisy else "does not"
        return f", but even closure {verb} keep {which}"
    return ": no catch pays" if case.best.value.max() <= 0 else ""


def _terms(plan: SteadyPlan) -> str:
    case, cap = plan.case, plan.case.values["quota_cap"]
    capelin, cod = map(wording.number, case.floors)
    moves = "have no cap and"
    if cap is not None:
        moves = f"move up to {wording.percent(cap)} a year (more if a stock swings) and"
    rule = f"Later quotas {moves} stop below {capelin} kt of capelin or {cod} kt of cod."
    price = steady.priced(plan.value, case.appraisal.value, "NOK", 1e6)
    if not case.fishery.noisy:
        own, best = _fates(plan.risks), _fates(plan.optimum_risks)
        other = "with the same outcome" if own == best else f"and there {best}"
        return f"{rule} Over {horizon(case)}, {own}. {price}, {other}."
    chances = [wording.chance(risk) for risk in (*plan.risks, *plan.optimum_risks)]
    low = any(stock < floor for stock, floor in zip(case.today, case.floors, strict=True))
    return (
        f"{rule} Risk of {'staying or ' if low else ''}falling below in {horizon(case)}: capelin "
        f"{chances[0]}, cod {chances[1]}. {price}, at risks of {chances[2]} and {chances[3]}."
    )


def _fates(risks: Floats) -> str:
    fallen = [name for name, risk in zip(SPECIES, risks, strict=True) if risk]
    if len(fallen) == 1:
        return f"{fallen[0]} falls or stays below its floor"
    return "both fall or stay below their floors" if fallen else "neither falls below its floor"


def _collapse(case: Case) -> Message | None:
    """The optimum's chance of capelin collapse, if it is high, with what History says to that."""
    chance, dies = case.appraisal.chances.collapse, dies_out(case, 0)
    if chance <= RISK_LIMIT:
        return None
    fate = f"has {wording.chance_of(chance, 'collapse')} in"
    finding = (
        f"Under the optimum, capelin {fate if case.fishery.noisy else 'collapses within'} "
        f"{horizon(case)}{', and dies out if no shock comes' if dies else ''}. "
        f"{past_recovery(case.values)}"
    )
    code = "extinction" if dies else "collapse_risk"
    return caution(code, finding.strip(), "See Recovery plans.", species="capelin", chance=chance)


def _each_species(name: str, label: str, unit: str, missing: str = "none") -> dict[str, Quantity]:
    figure = partial(Quantity, unit=unit, missing=missing, least=_SMALLEST_QUOTA)
    return {name.format(s): figure(wording.capitalised(label.format(s))) for s in SPECIES}


def _risks(name: str, label: str) -> dict[str, Quantity]:
    return {name.format(s): Quantity(label.format(s), style="chance") for s in SPECIES}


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
        "steady_value": Quantity("Plan's value", "million NOK", "money"),
        **_risks("steady_{}_risk", "Plan's risk to {}"),
    },
    headline=("steady_cod_quota", "steady_value", "value", "steady_capelin_risk"),
    plan=steady.TABLE,
)
