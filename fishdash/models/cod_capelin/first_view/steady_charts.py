"""The steady plan's charts, its rules, and the safer plans beside it."""

from collections.abc import Iterator

import numpy as np

from fishdash.charts.plot import YEAR, Axis, Plot
from fishdash.core.findings import Exhibit, Sheet
from fishdash.models.cod_capelin.drawing import AHEAD, COLOURS, horizon
from fishdash.models.cod_capelin.first_view.steady_plan import (
    HIGH,
    LOW,
    MEDIAN,
    SteadyPlan,
    ever_safer,
)
from fishdash.models.cod_capelin.parameters import SPECIES
from fishdash.models.common import RISK_LIMIT, risk_cell
from fishdash.text import wording
from solvers.cod_capelin.quotas import Rule

_GIVES_WAY = (
    "The cap applies from year 2. It gives way downwards where it would hold a quota more than a "
    "quarter above the rule's, or take a stock below its floor. It gives way upwards for a quota "
    "under a quarter of the full one: a rise is measured from that quarter. "
)


def steady_charts(plan: SteadyPlan) -> Iterator[Exhibit]:
    case, course = plan.case, plan.course
    noisy, futures = case.fishery.noisy, case.first_futures
    catches = Plot(YEAR, Axis("Catch", "kt", ",.0f", from_zero=True))
    stocks = Plot(AHEAD, Axis("Stock", "kt", ",.0f", from_zero=True))
    times = np.append(plan.years - 1, case.goal.years)
    own, best = (found.account.yearly_catch()[:, 0] for found in (course, futures))
    for index, name in reversed(list(enumerate(SPECIES))):
        title, colour = name.title(), COLOURS[name]
        quotas, spread = course.quotas[index], course.stocks[index]
        if noisy:
            catches.band(plan.years, quotas[LOW], quotas[HIGH], "", colour, 0.14)
            stocks.band(times, spread[LOW], spread[HIGH], "", colour, 0.14)
        rival, middle = f"{title}, optimum", futures.quantiles[index, MEDIAN]
        catches.line(plan.years, own[:, index], title, colour)
        catches.line(plan.years, best[:, index], rival, colour, "dot", showlegend=False)
        stocks.line(times, spread[MEDIAN], title, colour)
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
    limit = case.values["capelin_risk_limit"]
    if next(ever_safer(case)).risks[0] > min(RISK_LIMIT, 1.0 if limit is None else limit):
        yield _safer(plan)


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


def _safer(plan: SteadyPlan) -> Sheet:
    case, plans = plan.case, list(ever_safer(plan.case))
    best, shares = case.value, [found.course.within_cap for found in plans]
    if len(plans) == 1:
        caption = "No rule that was tried is safer for capelin and keeps cod's risk within 5%."
    else:
        caption = (
            "Each holds cod lower, to spare capelin. To adopt one, set the limit on capelin's risk "
            "just above its figure. No safer one was found that keeps cod's risk within 5%."
        )
    return Sheet.of(
        "safer_plans",
        "What a safer plan for capelin takes",
        caption,
        {
            "Capelin's risk": [risk_cell(found.risks[0]) for found in plans],
            "Cod's risk": [risk_cell(found.risks[1]) for found in plans],
            "Cod quota in year 1": [_weight(found.first_quotas[1]) for found in plans],
            "Typically, year 2": [_weight(found.second_cod_quota) for found in plans],
            "Years within the cap": ["–" if s is None else wording.portion(s) for s in shares],
            "Cost against the optimum": [wording.millions(best - p.value, "NOK") for p in plans],
        },
        marked=[found.choice.rules for found in plans].index(plan.choice.rules),
    )


def _weight(quota: float | None) -> str:
    return "–" if quota is None else f"{wording.about(quota)} kt"
