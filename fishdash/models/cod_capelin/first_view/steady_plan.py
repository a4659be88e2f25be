"""The steady plan beside the optimum: its figures, its table and its charts."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from fishdash.charts.plot import YEAR, Axis, Plot
from fishdash.core.findings import Exhibit, Sheet, Table, table
from fishdash.models.cod_capelin import solves
from fishdash.models.cod_capelin.case import Case
from fishdash.models.cod_capelin.drawing import AHEAD, COLOURS, horizon
from fishdash.models.cod_capelin.parameters import SPECIES
from fishdash.models.common import risk_cell
from fishdash.text import wording
from solvers.cod_capelin.quotas import Course, Rule, Setting, without_money
from solvers.cod_capelin.search import Choice, choose
from solvers.numerics.arrays import Floats
from solvers.runtime import progress

_LOW, _MEDIAN, _HIGH = 0, 2, 4
"""Places in `QUANTILES`."""
_GIVES_WAY = (
    "The cap applies from year 2. It gives way downwards where it would hold a quota more than a "
    "quarter above the rule's, or take a stock below its floor. It gives way upwards for a quota "
    "under a quarter of the full one: a rise is measured from that quarter. "
)


@dataclass(frozen=True)
class SteadyPlan:
    """Its arrays have capelin first, then cod."""

    case: Case
    choice: Choice
    course: Course
    value: float

    @property
    def first_quotas(self) -> Floats:
        return self.course.quotas[:, _MEDIAN, 0]

    @property
    def risks(self) -> Floats:
        return np.asarray(self.course.account.risks[0])

    @property
    def optimum_risks(self) -> Floats:
        return np.asarray(self.case.futures.account.risks[0])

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
    """Its value is the optimum's, times the share of it that the plan earns on the same futures.

    On those, both count their profit to the horizon, and the stocks left at the optimum's value.
    """
    fishery, value, values = case.fishery, case.best.value, case.values
    terms = case.floors, values["quota_cap"], case.goal.years, values["seed"]
    setting = Setting(without_money(fishery), case.today, *terms)
    with progress.stage(0.0, 0.6):
        choice = choose(setting, fishery, value)
    with progress.stage(0.6, 1.0):
        course = solves.follow(setting, choice.rules)
    own, best = (float(found.account.worth(fishery, value)[0]) for found in (course, case.futures))
    share = own / best if own < best and best > 0 else 1.0
    return SteadyPlan(case, choice, course, share * case.appraisal.value)


def steady_table(plan: SteadyPlan) -> Table:
    course, optimum = plan.course, plan.case.futures.account
    columns: Table = {}
    for index, name in enumerate(SPECIES):
        quotas, stocks = course.quotas[index], course.stocks[index]
        columns |= {
            f"{name}_quota_p50_kt": quotas[_MEDIAN],
            f"{name}_quota_p05_kt": quotas[_LOW],
            f"{name}_quota_p95_kt": quotas[_HIGH],
            f"{name}_mean_catch_kt": course.account.yearly_catch()[:, 0, index],
            f"{name}_opening_stock_p50_kt": stocks[_MEDIAN, :-1],
            f"{name}_opening_stock_p05_kt": stocks[_LOW, :-1],
            f"{name}_risk_so_far": course.account.fallen[:, 0, index],
            f"optimum_{name}_mean_catch_kt": optimum.yearly_catch()[:, 0, index],
            f"optimum_{name}_risk_so_far": optimum.fallen[:, 0, index],
        }
    return table(year=plan.years, **columns)


def steady_charts(plan: SteadyPlan) -> Iterator[Exhibit]:
    case, course = plan.case, plan.course
    noisy, futures = case.fishery.noisy, case.futures
    catches = Plot(YEAR, Axis("Catch", "kt", ",.0f", from_zero=True))
    stocks = Plot(AHEAD, Axis("Stock", "kt", ",.0f", from_zero=True))
    times = np.append(plan.years - 1, case.goal.years)
    own, best = (found.account.yearly_catch()[:, 0] for found in (course, futures))
    for index, name in reversed(list(enumerate(SPECIES))):
        title, colour = name.title(), COLOURS[name]
        quotas, spread = course.quotas[index], course.stocks[index]
        if noisy:
            catches.band(plan.years, quotas[_LOW], quotas[_HIGH], "", colour, 0.14)
            stocks.band(times, spread[_LOW], spread[_HIGH], "", colour, 0.14)
        rival, middle = f"{title}, optimum", futures.quantiles[index, _MEDIAN]
        catches.line(plan.years, own[:, index], title, colour)
        catches.line(plan.years, best[:, index], rival, colour, "dot", showlegend=False)
        stocks.line(times, spread[_MEDIAN], title, colour)
        stocks.line(futures.years, middle, rival, colour, "dot", showlegend=False)
        stocks.level("y", case.floors[index], f"{title} floor", colour)

    def caption(lines: str, bands: str) -> str:
        key = (
            f" Lines are {lines}. Bands hold the plan's {bands} in 9 futures of 10."
            if noisy
            else ""
        )
        return f"The optimum is dotted, and the steady plan solid.{key}"

    loose = " Quite different first quotas can earn nearly the same."
    yield catches.chart(
        "steady_catch", "The catch, year by year", caption("means", "quota") + loose
    )
    yield stocks.chart("steady_stock", "The stocks and their floors", caption("medians", "stock"))
    yield _rules(plan)


def _rules(plan: SteadyPlan) -> Sheet:
    case = plan.case
    feet, fulls = zip(*map(_in_words, plan.choice.rules), strict=True)
    return Sheet.of(
        "steady_rules",
        "The steady plan's harvest rules",
        "From closed to full, the quota rises in step with the stock. "
        f"{'' if case.values['quota_cap'] is None else _GIVES_WAY}Risk is the chance of falling "
        f"below the floor, or of staying there, within {horizon(case)}.",
        {
            "Species": [name.title() for name in SPECIES],
            "Floor": [f"{wording.number(floor)} kt" for floor in case.floors],
            "Closed": feet,
            "Full quota": fulls,
            "Quota in year 1": [f"{wording.number(float(q))} kt" for q in plan.first_quotas],
            "Plan's risk": map(risk_cell, plan.risks),
            "Optimum's risk": map(risk_cell, plan.optimum_risks),
        },
    )


def _in_words(rule: Rule) -> tuple[str, str]:
    if rule.full == 0:
        return "always", "none"
    full, foot, trigger = map(wording.number, rule)
    return f"below {foot} kt", f"{full} kt, from a stock of {trigger} kt"
