"""The steady plans that are tried, the choice among them, and their figures."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from fishdash.core.findings import Quantity, Table, table
from fishdash.models import steady_plan as shared
from fishdash.models.cod_capelin import solves
from fishdash.models.cod_capelin.case import Case
from fishdash.models.cod_capelin.drawing import COLOURS, horizon
from fishdash.models.cod_capelin.parameters import SPECIES
from fishdash.models.common import RISK_LIMIT, nok
from solvers.cod_capelin.quotas import Course, Setting, without_money
from solvers.cod_capelin.safer import safer_rules
from solvers.cod_capelin.search import Choice, choose
from solvers.numerics.arrays import Floats
from solvers.runtime import progress

LOW, MEDIAN, HIGH = 0, 2, 4
"""Places in `QUANTILES`."""
_CLEARLY = 0.01
MOST_VALUABLE = "Most valuable steady plan"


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
    def safe(self) -> bool:
        return bool(np.all(self.risks <= RISK_LIMIT))

    @property
    def years(self) -> Floats:
        return np.arange(1, self.course.quotas.shape[2] + 1)


def best_within(plans: list[SteadyPlan], limit: float | None) -> SteadyPlan:
    """The most valuable plan that keeps capelin's risk to the limit, or else the safest."""
    kept = [plan for plan in plans if limit is None or plan.risks[0] <= limit]
    return max(kept, key=lambda plan: plan.value) if kept else plans[-1]


def most_valuable(case: Case) -> SteadyPlan:
    """Within any limit that the user has set on capelin's risk."""
    return best_within(tried(case), case.values["capelin_risk_limit"])


def tried(case: Case) -> list[SteadyPlan]:
    """From the riskiest for capelin to the safest. One that a safer plan beats in value is left out."""
    plans = list(_ever_safer(case))
    return [
        p for k, p in enumerate(plans) if all(p.value > safer.value for safer in plans[k + 1 :])
    ]


def _ever_safer(case: Case) -> Iterator[SteadyPlan]:
    """The usual plan, then those that are safer for capelin and still safe for cod."""
    fishery, value, values = case.fishery, case.best.value, case.values
    terms = case.floors, values["quota_cap"], case.goal.years, values["seed"]
    setting = Setting(without_money(fishery), case.today, *terms)
    with progress.stage(0.0, 0.6):
        choice = choose(setting, fishery, value)
    with progress.stage(0.6, 1.0):
        last = _followed(case, setting, choice)
    yield last
    limit = values["capelin_risk_limit"]
    if last.risks[0] <= min(RISK_LIMIT, 1.0 if limit is None else limit):
        return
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


def comparison(plan: SteadyPlan, label: str = shared.LABEL) -> shared.Comparison:
    """Cod comes first, as it is the larger fishery."""
    case, course, futures = plan.case, plan.course, plan.case.first_futures
    times = np.append(plan.years - 1, case.goal.years)
    own, best = (found.account.yearly_catch()[:, 0].T[::-1] for found in (course, futures))
    quotas, stocks = (
        np.swapaxes(x[::-1, [LOW, HIGH]], 0, 1) for x in (course.quotas, course.stocks)
    )
    first = solves.first_year_catch(case.fishery, case.best.policy, case.today, case.values["seed"])
    species = [shared.Series(name.title(), COLOURS[name]) for name in SPECIES[::-1]]
    noisy = case.fishery.noisy
    return shared.Comparison(
        plan=shared.Course(
            plan.value,
            plan.first_quotas[::-1],
            shared.Paths(plan.years, own, quotas),
            shared.Paths(times, course.stocks[::-1, MEDIAN], stocks),
            plan.risks[::-1] if noisy else None,
            course.within_cap,
        ),
        optimum=shared.Course(
            case.value,
            first[::-1],
            shared.Paths(plan.years, best),
            shared.Paths(futures.years, futures.quantiles[::-1, MEDIAN]),
            plan.optimum_risks[::-1] if noisy else None,
        ),
        catches=species,
        stocks=species,
        floors=np.array(case.floors[::-1]),
        cap=case.values["quota_cap"],
        money=nok,
        caveat=(
            f"Risk is the chance of falling below the floor within {horizon(case)}, or of staying "
            "there. The lowest stock is that of the typical future. The plan's value counts "
            f"{horizon(case)} of the plan, and then the optimum."
        ),
        label=label,
    )


def summary(plan: SteadyPlan) -> dict[str, float | None]:
    """In the order of `QUANTITIES`."""
    pairs = list(zip(SPECIES, plan.first_quotas, plan.risks, plan.case.floors, strict=True))
    return {
        **{f"steady_{name}_quota": quota for name, quota, _, _ in pairs},
        "steady_value": plan.value,
        "steady_within_cap": plan.course.within_cap,
        **{f"steady_{name}_risk": risk if floor else None for name, _, risk, floor in pairs},
    }


QUANTITIES = {
    **{
        f"steady_{name}_quota": Quantity(f"Steady plan's first {name} quota", "kt", least=1.0)
        for name in SPECIES
    },
    "steady_value": Quantity("Value of the steady plan", "million NOK", "money"),
    "steady_within_cap": Quantity("Years in which the steady plan's cap holds", style="share"),
    **{
        f"steady_{name}_risk": Quantity(
            f"Steady plan's risk to {name}", style="chance", missing="not counted"
        )
        for name in SPECIES
    },
}
