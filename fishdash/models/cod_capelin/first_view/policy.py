"""The `policy` analysis: the optimum's quotas, with their value and their risk."""

from collections.abc import Iterator
from functools import partial

from fishdash.core import deferred
from fishdash.core.findings import Exhibit, Findings, Quantity
from fishdash.core.model import Analysis
from fishdash.models.cod_capelin import solves
from fishdash.models.cod_capelin.case import VALUE, Case
from fishdash.models.cod_capelin.cautions import (
    dies_out,
    on_the_method,
    on_the_optimum,
    on_the_solve,
)
from fishdash.models.cod_capelin.drawing import horizon, instruction, risks_in_words
from fishdash.models.cod_capelin.first_view.policy_charts import catch_maps, further_charts
from fishdash.models.cod_capelin.first_view.policy_tables import policy_tables
from fishdash.models.cod_capelin.history import past_recovery
from fishdash.models.cod_capelin.parameters import SPECIES
from fishdash.models.cod_capelin.steady_view import charts as steady_charts
from fishdash.models.cod_capelin.steady_view import plan as plans
from fishdash.models.cod_capelin.steady_view import words as steady_words
from fishdash.models.cod_capelin.values import Values
from fishdash.models.common import RISK_LIMIT, nok
from fishdash.models.steady_plan import answer
from fishdash.text import wording
from fishdash.text.messages import Message, caution
from solvers.cod_capelin.harvest import myopic_catch
from solvers.numerics.arrays import Floats
from solvers.runtime import progress, threads

_SMALLEST_QUOTA = 1.0  # In kt. Anything less reads as a closure.
_UNSETTLED = "does not settle"


def run(values: Values) -> Findings:
    """A page waits neither for the recovery map nor for the steady plan, whose figures come last."""
    case, whole = Case(values), not deferred.allowed()
    if whole:
        case.prepared(until=0.7)
    with progress.stage(0.7 if whole else 0.0, 0.7, "Finding the optimum"):
        solved, policy = case.best.convergence, case.best.policy
        quotas, futures = threads.both(
            lambda: solves.first_year_catch(case.fishery, policy, case.today, values["seed"]),
            lambda: case.booked,
        )
    lead, risks = instruction(quotas), futures.account.risks[0]
    summary = _summary(case, quotas, risks)
    warnings = on_the_method(case) if whole else on_the_solve(case)
    warnings += on_the_optimum(case, futures, _collapse(case))
    if whole:
        with progress.stage(0.7, 0.95, "Finding the steady plan"):
            plan, chances = plans.most_valuable(case), case.appraisal.chances
        summary |= {
            "collapse_probability": chances.collapse,
            "recovery_probability": chances.recovery,
            **plans.summary(plan),
        }
        warnings += steady_words.warnings(plan)
    return Findings(
        answer=answer(lead, *_reasons(case, risks)),
        lead=lead,
        summary=summary,
        tables=policy_tables(case),
        warnings=warnings,
        exhibits=lambda: _exhibits(case),
        convergence=case.convergence if whole else solved,
    )


def _reasons(case: Case, risks: Floats) -> Iterator[str]:
    if not case.pays:
        yield "No catch pays at these prices and costs."
    else:
        yield f"That follows the most profitable policy, the optimum, which is worth {nok(case.value)}."
    yield risks_in_words(case, risks)
    if case.pays and any(
        risk > RISK_LIMIT for risk, f in zip(risks, case.floors, strict=True) if f
    ):
        yield "That is not safe: see what Recovery plans and Steady plans can do."


def _exhibits(case: Case) -> Iterator[Exhibit]:
    yield from catch_maps(case)
    with progress.stage(0.7, 0.95, "Finding the steady plan"):
        beside = plans.comparison(plans.most_valuable(case), plans.MOST_VALUABLE)
    yield beside.sheet()
    yield from further_charts(case)
    yield from steady_charts.paths(beside)


def _summary(case: Case, quotas: Floats, risks: Floats) -> dict[str, float | None]:
    end = case.long_run
    summary: dict[str, float | None] = {"value": case.value}
    for index, name in enumerate(SPECIES):
        catch, species = getattr(case.best.policy, f"{name}_catch"), getattr(case.fishery, name)
        summary[f"{name}_quota"] = quotas[index]
        summary[f"{name}_catch"] = case.now(catch)
        summary[f"myopic_{name}_catch"] = myopic_catch(species, case.today[index])
        summary[f"long_run_{name}_stock"] = end and end[index]
        summary[f"long_run_{name}_catch"] = end and case.grid.at(catch, end)
        summary[f"{name}_risk"] = risks[index] if case.floors[index] else None
    return summary


def _collapse(case: Case) -> Message | None:
    """The optimum's chance of capelin collapse, if it is high, with what History says to that."""
    left = case.booked.account.final[0]
    chance, dies = float((left < case.goal.collapse_level).mean()), dies_out(case, 0)
    if case.today[0] == 0:
        finding = "There is no capelin, and an empty stock cannot recover under any plan."
        return caution("collapse_risk", finding, "Check the stock.", species="capelin", chance=1.0)
    if chance <= RISK_LIMIT:
        return None
    past = past_recovery(case.values)
    often = f" in {wording.chance(chance)} of futures" if case.fishery.noisy else ""
    fate = ""
    if dies:
        fate = (
            ", and it dies out unless good years come" if case.fishery.noisy else ", and dies out"
        )
    finding = f"Under the optimum, capelin collapses within {horizon(case)}{often}{fate}. {past}"
    code = "extinction" if dies else "collapse_risk"
    step = "See History." if past else "See Recovery plans."
    return caution(code, finding.strip(), step, species="capelin", chance=chance)


def _each_species(name: str, label: str, unit: str, missing: str = "none") -> dict[str, Quantity]:
    figure = partial(Quantity, unit=unit, missing=missing, least=_SMALLEST_QUOTA)
    return {name.format(s): figure(wording.capitalised(label.format(s))) for s in SPECIES}


ANALYSIS = Analysis(
    name="policy",
    label="Policy",
    description="The most profitable catch of each species, with its value and its risk.",
    run=run,
    quantities={
        "value": VALUE,
        **_each_species("{}_quota", "{} quota in year 1", "kt"),
        **_each_species("{}_catch", "Optimum's {} catch rate now", "kt/year"),
        **_each_species("myopic_{}_catch", "Myopic {} catch rate", "kt/year"),
        "collapse_probability": Quantity("Optimum's chance of capelin collapse", style="chance"),
        "recovery_probability": Quantity("Optimum's chance of capelin recovery", style="chance"),
        **_each_species("long_run_{}_stock", "Optimum's long-run {} stock", "kt", _UNSETTLED),
        **_each_species("long_run_{}_catch", "Optimum's long-run {} catch", "kt/year", _UNSETTLED),
        **{
            f"{name}_risk": Quantity(
                f"Risk to {name}",
                style="chance",
                missing="not counted",
                alone=f"Optimum's risk to {name}",
            )
            for name in SPECIES
        },
        **plans.QUANTITIES,
    },
    headline=("cod_quota", "value", "capelin_risk", "cod_risk"),
)
