"""The steady plan beside the optimum: its figures and its table."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from fishdash.core.findings import Table, table
from fishdash.models.cod_capelin import solves
from fishdash.models.cod_capelin.case import Case
from fishdash.models.cod_capelin.parameters import SPECIES
from fishdash.models.common import RISK_LIMIT
from solvers.cod_capelin.quotas import Course, Setting, without_money
from solvers.cod_capelin.safer import safer_rules
from solvers.cod_capelin.search import Choice, choose
from solvers.numerics.arrays import Floats
from solvers.runtime import progress

LOW, MEDIAN, HIGH = 0, 2, 4
"""Places in `QUANTILES`."""
_CLEARLY = 0.01


@dataclass(frozen=True)
class SteadyPlan:
    """Its arrays have capelin first, then cod."""

    case: Case
    choice: Choice
    course: Course
    value: float

    @property
    def first_quotas(self) -> Floats:
        return self.course.quotas[:, MEDIAN, 0]

    @property
    def second_cod_quota(self) -> float | None:
        """The median, if there is a second year."""
        quotas = self.course.quotas[1, MEDIAN]
        return float(quotas[1]) if len(quotas) > 1 else None

    @property
    def risks(self) -> Floats:
        return np.asarray(self.course.account.risks[0])

    @property
    def optimum_risks(self) -> Floats:
        return np.asarray(self.case.booked.account.risks[0])

    @property
    def unfished(self) -> list[str]:
        """The species of which it catches nothing, or under 1 kt a year on average."""
        caught = self.course.account.yearly_catch()[:, 0].mean(axis=0) >= 1
        return [name for name, some in zip(SPECIES, caught, strict=True) if not some]

    @property
    def pays(self) -> bool:
        return bool(self.case.best.value.max() > 0)

    @property
    def years(self) -> Floats:
        return np.arange(1, self.course.quotas.shape[2] + 1)


def steady_plan(case: Case) -> SteadyPlan:
    """The first of `ever_safer` that meets the limit on capelin's risk, or else the last."""
    limit = case.values["capelin_risk_limit"]
    for plan in ever_safer(case):
        if limit is None or plan.risks[0] <= limit:
            break
    return plan


def ever_safer(case: Case) -> Iterator[SteadyPlan]:
    """The usual plan, then those that are safer for capelin and still safe for cod."""
    fishery, value, values = case.fishery, case.best.value, case.values
    terms = case.floors, values["quota_cap"], case.goal.years, values["seed"]
    setting = Setting(without_money(fishery), case.today, *terms)
    with progress.stage(0.0, 0.6):
        choice = choose(setting, fishery, value)
    with progress.stage(0.6, 1.0):
        last = _followed(case, setting, choice)
    yield last
    for rules in safer_rules(setting, fishery, value, choice.rules):
        plan = _followed(case, setting, replace(choice, rules=rules, bolder=(None, None)))
        if plan.risks[0] < last.risks[0] - _CLEARLY and plan.risks[1] <= RISK_LIMIT:
            yield plan
            last = plan


def _followed(case: Case, setting: Setting, choice: Choice) -> SteadyPlan:
    """Its value is the optimum's, times the share of it that the plan earns on the same futures.

    On those, both count their profit to the horizon, and the stocks left at the optimum's value.
    """
    fishery, value, course = case.fishery, case.best.value, solves.follow(setting, choice.rules)
    own, best = (float(found.account.worth(fishery, value)[0]) for found in (course, case.booked))
    share = own / best if own < best and best > 0 else 1.0
    return SteadyPlan(case, choice, course, share * case.value)


def steady_table(plan: SteadyPlan) -> Table:
    course, optimum = plan.course, plan.case.booked.account
    columns: Table = {}
    for index, name in enumerate(SPECIES):
        quotas, stocks = course.quotas[index], course.stocks[index]
        columns |= {
            f"{name}_quota_p50_kt": quotas[MEDIAN],
            f"{name}_quota_p05_kt": quotas[LOW],
            f"{name}_quota_p95_kt": quotas[HIGH],
            f"{name}_mean_catch_kt": course.account.yearly_catch()[:, 0, index],
            f"{name}_opening_stock_p50_kt": stocks[MEDIAN, :-1],
            f"{name}_opening_stock_p05_kt": stocks[LOW, :-1],
            f"{name}_risk_so_far": course.account.fallen[:, 0, index],
            f"optimum_{name}_mean_catch_kt": optimum.yearly_catch()[:, 0, index],
            f"optimum_{name}_risk_so_far": optimum.fallen[:, 0, index],
        }
    return table(year=plan.years, **columns)
