"""What if we are wrong: the pinned path of f, followed in the current scenario."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from fishdash.cache.memo import cached
from fishdash.charts import colours
from fishdash.charts.plot import YEAR, Axis, Plot
from fishdash.core.errors import InputError
from fishdash.core.findings import Chart, Findings, Quantity, table
from fishdash.models import loss as losses
from fishdash.models.loss import POLICIES, Loss
from fishdash.models.mackerel.case import VALUE, Case
from fishdash.models.mackerel.values import Values
from fishdash.text import wording
from fishdash.text.messages import Message, caution, note
from solvers.mackerel import mistaken
from solvers.mackerel.kernels import CATCH, PROFIT, SSB, F
from solvers.mackerel.plan import Plan, eased, follow
from solvers.numerics.convergence import worst
from solvers.runtime import progress

_chances_short = cached(mistaken.chances_short)
_SEARCH_ERROR = 1e-4
_MOST_FUTURES = 2000
_EMPTY = 0.01  # As a share of today's SSB.


def run(believed: Values, true: Values) -> Findings:
    pinned, case = Case({**believed, "years": true["years"]}), Case(true)
    _check_ages(pinned, case)
    with progress.stage(0.0, 0.45, "Finding the pinned optimum"):
        made = _pinned_plan(pinned)
    with progress.stage(0.45, 0.9, "Finding the current optimum"):
        found = [made, case.plan] if case.plan else [made]
    plans = [follow(case.world, plan.f) for plan in found]
    followed, best = plans[0], plans[1] if case.plan else None
    with progress.stage(0.9, 1.0, "Simulating futures"):
        chances = _chances(case, plans)
    loss = Loss(
        best.value if best else None,
        followed.value,
        noise=_SEARCH_ERROR * abs(followed.value) + 1e-9,
        money=case.money,
        noun="plan",
        same=best is not None and np.array_equal(followed.f, best.f),
        breach=_breach(case, followed),
    )
    floor, names = case.limits.ssb_floor, POLICIES[: len(plans)]
    figures = {
        "final_ssb": [plan.final_ssb for plan in plans],
        "ssb_shortfall": [mistaken.shortfall(plan.final_ssb, floor) for plan in plans],
        "lowest_ssb": [plan.totals[SSB].min() for plan in plans],
        "first_catch": [plan.totals[CATCH, 0] for plan in plans],
    }
    counts: dict[str, list[float]] = {
        "years_below_floor": [_years_below(case, plan) for plan in plans],
        "shortfall_probability": chances,
    }
    in_kt = {f"{key}_kt": pair for key, pair in figures.items()}
    totals = np.array([plan.totals for plan in plans])
    tables = {
        "what_if": loss.table("value_million", **in_kt, **counts),
        "paths": table(
            plan=np.array(names)[:, None],
            year=case.years,
            f_per_year=totals[:, F],
            catch_kt=totals[:, CATCH],
            ssb_kt=totals[:, SSB],
            profit_million=totals[:, PROFIT],
        ),
    }
    return loss.findings(
        " ".join(_risk(case, plans, chances)),
        figures={**figures, **counts},
        tables=case.in_currency(tables),
        doubts=_doubts(believed, case, made, plans),
        of_the_best=case.cautions() if best else (),
        exhibits=lambda: _charts(case, plans),
        convergence=worst(*(plan.convergence for plan in found)),
    )


def _check_ages(pinned: Case, case: Case) -> None:
    if not np.array_equal(pinned.ages, case.ages):
        raise InputError(
            f"The pinned optimum cannot be followed here: its stock has ages {pinned.ages[0]}–"
            f"{pinned.ages[-1]}, but the current scenario's has {case.ages[0]}–{case.ages[-1]}. "
            "Pin a scenario of the same stock."
        )


def _pinned_plan(pinned: Case) -> Plan:
    if pinned.plan is None:
        raise InputError(
            "There is no pinned optimum to follow: the pinned scenario cannot meet its SSB floor of "
            f"{wording.number(pinned.limits.ssb_floor)} kt in "
            f"{wording.count(len(pinned.years), 'year')}. Pin a scenario that has a plan."
        )
    return pinned.plan


def _chances(case: Case, plans: list[Plan]) -> list[float]:
    """Of ending below the floor. Without random inputs they are 0 or 1."""
    count = min(case.values["realisations"], _MOST_FUTURES) if case.fishery.random else 1
    paths = np.array([plan.f for plan in plans])
    found = _chances_short(case.fishery, paths, case.limits.ssb_floor, count, case.values["seed"])
    return [float(chance) for chance in found]


def _years_below(case: Case, plan: Plan) -> int:
    return int(np.sum(plan.totals[SSB] < case.limits.ssb_floor * (1 - mistaken.SLACK)))


def _breach(case: Case, plan: Plan) -> str:
    limits, breaches = case.limits, []
    if short := mistaken.shortfall(plan.final_ssb, limits.ssb_floor):
        breaches.append(
            f"ends {wording.number(short)} kt below the SSB floor of "
            f"{wording.number(limits.ssb_floor)} kt"
        )
    if years := mistaken.sharp_changes(plan.f, limits):
        breaches.append(
            f"changes f by more than the {wording.percent(limits.max_change or 0.0)} allowed in "
            f"{wording.count(years, 'year')}"
        )
    if years := mistaken.sharp_catches(case.world, plan, limits):
        breaches.append(
            f"changes the catch by more than the {wording.percent(limits.catch_change or 0.0)} "
            f"allowed in {wording.count(years, 'year')}"
        )
    if limits.rebuilds and case.plan:
        rebuilding = eased(case.world, limits)[1]
        if np.any(plan.f[:rebuilding] > case.plan.f[:rebuilding] + mistaken.SLACK):
            breaches.append("fishes while the stock should be rebuilding")
        dips = plan.totals[SSB, rebuilding:-1] < limits.ssb_floor * (1 - mistaken.SLACK)
        if limits.every_year and dips.any():
            breaches.append(f"breaks the floor in {wording.count(dips.sum(), 'earlier year')}")
    return wording.listing(breaches)


def _risk(case: Case, plans: list[Plan], chances: list[float]) -> Iterator[str]:
    if not mistaken.shortfall(plans[0].final_ssb, case.limits.ssb_floor):
        when = " in the mean future" if case.fishery.random else ""
        yield (
            f"The pinned optimum meets the SSB floor in the last year{when}, "
            f"at {wording.number(plans[0].final_ssb)} kt."
        )
    if case.fishery.random:
        best = f", against {wording.chance(chances[1])} for the best" if len(plans) > 1 else ""
        chance = wording.chance(chances[0])
        yield f"Its chance of ending below the floor is {chance}{best}.{case.floor_note}"
    below = [_years_below(case, plan) for plan in plans]
    if len(plans) > 1 and below[0] > below[1]:
        yield (
            f"Its SSB is below the floor in {below[0]} of the {len(case.years)} years, against "
            f"{below[1] or 'none'} for the best."
        )


def _doubts(believed: Values, case: Case, made: Plan, plans: list[Plan]) -> Iterator[Message]:
    if case.plan is None:
        yield caution(
            "floor_out_of_reach",
            "No plan meets the current floor of {floor} kt: the highest SSB within reach in the "
            "last year is {highest} kt.",
            "Lower the floor.",
            floor=case.limits.ssb_floor,
            highest=case.highest_ssb,
        )
    ssb = plans[0].totals[SSB]
    if (emptied := ssb < _EMPTY * ssb[0]).any():
        yield caution(
            "pinned_extinction",
            "Under the pinned optimum the spawning stock all but runs out: it is under 1% of "
            "today's in {year}.",
            losses.TOO_RISKY,
            year=int(case.years[np.argmax(emptied)]),
        )
    finding = "Both plans here are optima, not the steady plan."
    yield note("optima_compared", finding, "Use Compare to see how the steady plan changes.")
    yield from losses.other_horizon(believed["years"], len(case.years), "plan")
    if believed["first_year"] != case.years[0]:
        yield note(
            "other_first_year",
            "The pinned optimum starts in {believed}, and is moved to {year}.",
            "Give both the same first year.",
            believed=believed["first_year"],
            year=int(case.years[0]),
        )
    planned, caught = made.totals[CATCH], plans[0].totals[CATCH]
    if np.abs(caught - planned).max() > 0.01 * planned.max():
        yield note(
            "fixed_f",
            "The pinned optimum fixes f, not the catch, so it lands {caught} kt a year on average "
            "where it expected {planned} kt.",
            "Do not read this as a test of its tonnages.",
            caught=caught.mean(),
            planned=planned.mean(),
        )
    if case.fishery.random:
        finding = "Values and paths are for mean recruits and a steady environment."
        yield note("mean_future", finding, "See Uncertainty.")


def _charts(case: Case, plans: list[Plan]) -> Iterator[Chart]:
    for name, figure, label, unit, title, caption in (
        ("ssb", SSB, "SSB", "kt", "Spawning stock", "At the start of each year."),
        ("catch", CATCH, "Catch", "kt", "Catch", "What each plan's f lands from the true stock."),
        ("f", F, "f", "per year", "Fishing mortality", "The pinned optimum is never revised."),
    ):
        paths = [plan.totals[figure] for plan in plans]
        plot = losses.lines(case.by_year(label, unit), case.years, paths, "plan")
        if figure == SSB:
            floor = "Floor" if case.limits.every_year else "Floor, for the last year"
            plot.level("y", case.limits.ssb_floor, floor, colours.RED)
        yield plot.chart(f"what_if_{name}", f"{title} under each plan", caption)
    earned = 1e6 * np.cumsum([plan.totals[PROFIT] * case.world.discount for plan in plans], axis=1)
    scale, suffix = wording.money_scale(float(np.abs(earned).max()))
    plot = Plot(YEAR, Axis("Value so far", f"{case.values['currency']}{suffix}", from_zero=True))
    yield losses.lines(plot, case.years, earned / scale, "plan").chart(
        "what_if_value", "How the value builds up", "All profit up to each year, discounted."
    )


_figure = partial(Quantity, missing="no plan found", least=0.01)
WHAT_IF = losses.declared(
    run,
    VALUE,
    {
        "final_ssb": _figure("Last SSB", "kt"),
        "ssb_shortfall": _figure("Short of the SSB floor", "kt"),
        "lowest_ssb": _figure("Lowest SSB", "kt"),
        "first_catch": _figure("First catch", "kt"),
        "years_below_floor": _figure("Years below the floor"),
        "shortfall_probability": _figure("Chance of ending below the floor", style="chance"),
    },
    headline=("followed_ssb_shortfall", "followed_final_ssb"),
    noun="plan",
)
