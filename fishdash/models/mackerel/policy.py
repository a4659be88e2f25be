"""The `policy` analysis: a steady plan that a manager could adopt, priced against the optimum."""

from collections.abc import Callable, Iterator
from typing import cast

import numpy as np

from fishdash.core import deferred
from fishdash.core.findings import Findings, Quantity, Table, table
from fishdash.core.model import Analysis
from fishdash.models import steady
from fishdash.models.mackerel import advice
from fishdash.models.mackerel.case import CLOSED_BELOW, VALUE, Case, money_figure
from fishdash.models.mackerel.policy_charts import exhibits
from fishdash.models.mackerel.values import Values
from fishdash.models.steady_plan import answer
from fishdash.text.messages import Message, note
from solvers.mackerel.kernels import BIOMASS, CATCH, PROFIT, RECRUITS, SSB
from solvers.mackerel.plan import Plan
from solvers.runtime import progress

_LEAST_CATCH = 0.01


def run(values: Values) -> Findings:
    case, whole = Case(values), not deferred.allowed()
    with progress.stage(0.0, 0.4, "Finding the optimum"):
        best = case.best
    summary, tables, gradual = _summary(case), deferred.Deferred(_tables(case)), None
    if whole:
        with progress.stage(0.4, 0.7, "Finding the other plans"):
            gradual = case.gradual
        summary |= {
            "gradual_value": gradual.value if gradual else None,
            "gradual_first_catch": gradual.totals[CATCH, 0] if gradual else None,
            "constant_f_value": case.constant.value if case.constant else None,
        }
    lead = advice.lead(case)
    return Findings(
        answer=answer(lead, *advice.reasons(case)),
        lead=lead,
        summary=summary,
        tables=dict(tables) if whole else tables,
        warnings=[*case.cautions(gradual), *advice.doubts(case), *_doubts(case)],
        exhibits=lambda: exhibits(case),
        convergence=best.convergence,
    )


def _summary(case: Case) -> dict[str, float | None]:
    best, ours, years = case.best, case.steady.plan, len(case.years)
    middle = best.totals[:, max(round(0.18 * years), 1) - 1 : round(0.9 * years)].mean(axis=1)
    return {
        "steady_first_catch": ours.totals[CATCH, 0],
        "steady_value": ours.value,
        "steady_lowest_ssb": ours.totals[SSB].min(),
        "steady_target_f": case.steady.rule.target,
        "value": best.value,
        "first_f": best.f[0],
        "first_mean_f": best.f[0] * case.mean_selectivity[0],
        "first_catch": best.totals[CATCH, 0],
        "closed_years": int(np.sum(best.f < CLOSED_BELOW)),
        "final_ssb": best.final_ssb,
        "lowest_ssb": best.totals[SSB].min(),
        "mean_catch": middle[CATCH],
        "mean_biomass": middle[BIOMASS],
        "mean_recruits": middle[RECRUITS],
    }


def _tables(case: Case) -> dict[str, Callable[[], Table]]:
    makers = {
        "policy": lambda: _by_year(case, case.best),
        steady.TABLE: lambda: _by_year(case, case.steady.plan),
    }
    if case.phased.solvable:
        makers["gradual_plan"] = lambda: _by_year(case, case.phased.best)
    if case.has_constant:
        makers["constant_plan"] = lambda: _by_year(case, cast(Plan, case.constant))
    makers["at_age"] = lambda: table(
        year=case.years[:, None],
        age=case.ages,
        numbers_millions=case.best.numbers,
        catch_kt=case.best.catches,
    )
    return makers


def _by_year(case: Case, plan: Plan) -> Table:
    columns = table(
        year=case.years,
        f_per_year=plan.f,
        mean_f_per_year=plan.f * case.mean_selectivity,
        catch_kt=plan.totals[CATCH],
        ssb_kt=plan.totals[SSB],
        biomass_kt=plan.totals[BIOMASS],
        recruits_millions=plan.totals[RECRUITS],
        profit_million=plan.totals[PROFIT],
    )
    return case.with_currency(columns)


def _doubts(case: Case) -> Iterator[Message]:
    if not case.phased.solvable:
        yield note(
            "no_gradual_plan",
            "There is no phased-in optimum: changing f by {change:percent} a year cannot meet the "
            "floor.",
            "Lower the floor, or allow more years.",
            change=case.gradual_change,
        )


ANALYSIS = Analysis(
    name="policy",
    label="Plan",
    description="A steady plan that keeps the stock above a floor, priced against the optimum.",
    run=run,
    quantities={
        "steady_first_catch": Quantity("First quota", "kt", alone="Steady plan's first quota"),
        "steady_value": money_figure("Value of the steady plan"),
        "steady_lowest_ssb": Quantity(
            "Lowest spawning stock", "kt", alone="Steady plan's lowest SSB"
        ),
        "steady_target_f": Quantity("Steady plan's target f", "per year"),
        "value": VALUE,
        "first_f": Quantity("Optimum's first f", "per year"),
        "first_mean_f": Quantity("Optimum's first mean F", "per year"),
        "first_catch": Quantity("Optimum's first catch", "kt", least=_LEAST_CATCH),
        "closed_years": Quantity("Optimum's closed years"),
        "final_ssb": Quantity("Optimum's SSB in the last year", "kt"),
        "lowest_ssb": Quantity("Optimum's lowest SSB", "kt"),
        "mean_catch": Quantity("Optimum's mean catch, middle years", "kt"),
        "mean_biomass": Quantity("Optimum's mean biomass, middle years", "kt"),
        "mean_recruits": Quantity("Optimum's mean recruits, middle years", "millions"),
        "gradual_value": money_figure("Value of the phased-in optimum"),
        "gradual_first_catch": Quantity(
            "Phased-in optimum's first catch", "kt", least=_LEAST_CATCH
        ),
        "constant_f_value": money_figure("Value of constant f"),
    },
    headline=("steady_first_catch", "steady_value", "value", "steady_lowest_ssb"),
    plan=steady.TABLE,
)
