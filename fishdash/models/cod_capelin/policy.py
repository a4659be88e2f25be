"""The `policy` analysis: how much to catch, and what that is worth."""

from functools import partial

from fishdash.core.findings import Findings, Quantity
from fishdash.core.model import Analysis
from fishdash.models.cod_capelin import solves
from fishdash.models.cod_capelin.case import COLLAPSE, RECOVERY, VALUE, Case
from fishdash.models.cod_capelin.cautions import cautions, mined_below
from fishdash.models.cod_capelin.drawing import horizon
from fishdash.models.cod_capelin.history import past_recovery
from fishdash.models.cod_capelin.parameters import SPECIES
from fishdash.models.cod_capelin.policy_charts import policy_charts
from fishdash.models.cod_capelin.policy_tables import PolicyTables
from fishdash.models.cod_capelin.values import Values
from fishdash.models.common import RISK_LIMIT
from fishdash.text import wording
from solvers.cod_capelin.harvest import myopic_catch

_SMALLEST_QUOTA = 1.0  # In kt. Anything less reads as a closure.


def run(values: Values) -> Findings:
    case = Case(values).prepared(until=0.9)
    fishery, policy = case.fishery, case.best.policy
    quotas = solves.first_year_catch(fishery, policy, case.today, values["seed"])
    end = case.long_run
    summary: dict[str, float | None] = {"value": case.appraisal.value}
    for index, name in enumerate(SPECIES):
        catch = getattr(policy, f"{name}_catch")
        summary[f"{name}_catch"] = case.now(catch)
        summary[f"{name}_quota"] = quotas[index]
        summary[f"myopic_{name}_catch"] = myopic_catch(getattr(fishery, name), case.today[index])
        summary[f"long_run_{name}_stock"] = end and end[index]
        summary[f"long_run_{name}_catch"] = end and case.grid.at(catch, end)
    summary["collapse_probability"] = case.appraisal.chances.collapse
    summary["recovery_probability"] = case.appraisal.chances.recovery

    return Findings(
        answer=f"{_advice(case, quotas[0], quotas[1])} {_risk(case, quotas[0])}",
        summary=summary,
        tables=PolicyTables(case),
        warnings=cautions(case),
        exhibits=lambda: policy_charts(case),
        convergence=case.convergence,
    )


def _advice(case: Case, capelin: float, cod: float) -> str:
    closed, fished = [], []
    for name, quota in zip(SPECIES, (capelin, cod), strict=True):
        if quota < _SMALLEST_QUOTA:
            closed.append(name)
        else:
            waits = case.now(getattr(case.best.policy, f"{name}_catch")) == 0
            later = " (none until the stock has changed)" if waits else ""
            fished.append(f"{wording.about(quota)} kt of {name}{later}")
    if not fished:
        reason = "no catch pays" if case.best.value.max() <= 0 else "no catch is worth taking yet"
        return f"Close both fisheries this year: {reason}."
    closing = f"Close {closed[0]} and catch" if closed else "Catch"
    return f"{closing} about {wording.listing(fished)} this year."


def _risk(case: Case, capelin_quota: float) -> str:
    collapse = case.appraisal.chances.collapse
    if case.today[0] < case.goal.collapse_level and collapse > 0.5:
        return "Capelin is already below its collapse level."
    fished = capelin_quota >= _SMALLEST_QUOTA
    if collapse > 0.5 and fished and case.today[0] < (mined_below(case, 0) or 0):
        doomed = "the model holds it to be doomed"
        return f"That fishes capelin out, because {doomed}: see the recovery plans."
    worrying = collapse > RISK_LIMIT
    opening = "Even so, capelin" if worrying and not fished else "Capelin"
    ending = ": see the recovery plans." if worrying else "."
    if not case.fishery.noisy:
        fate = "collapses within" if collapse else "is clear of collapse after"
        return f"{opening} {fate} {horizon(case)}{ending}"
    risk = wording.chance_of(collapse, "collapse")
    past = past_recovery(case.values) if worrying else ""
    return f"{opening} has {risk} in {horizon(case)}{ending} {past}".strip()


def _each_species(name: str, label: str, unit: str, missing: str = "none") -> dict[str, Quantity]:
    figure = partial(Quantity, unit=unit, missing=missing, least=_SMALLEST_QUOTA)
    return {name.format(s): figure(wording.capitalised(label.format(s))) for s in SPECIES}


ANALYSIS = Analysis(
    name="policy",
    label="Policy",
    description="The most profitable catch at every pair of stocks, and where it leads.",
    run=run,
    quantities={
        "value": VALUE,
        **_each_species("{}_quota", "{} quota this year", "kt"),
        **_each_species("{}_catch", "{} catch rate now", "kt/year"),
        **_each_species("myopic_{}_catch", "Myopic {} catch rate", "kt/year"),
        "collapse_probability": COLLAPSE,
        "recovery_probability": RECOVERY,
        **_each_species("long_run_{}_stock", "Long-run {} stock", "kt", "does not settle"),
        **_each_species("long_run_{}_catch", "Long-run {} catch", "kt/year", "does not settle"),
    },
    headline=("value", "cod_quota", "cod_catch", "capelin_quota", "recovery_probability"),
)
