"""What if we are wrong: the pinned plan's catches, taken from the stocks of the current scenario."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np

from fishdash.cache.memo import cached
from fishdash.charts.plot import Axis, Plot
from fishdash.core.errors import InputError, ParameterError, quoted
from fishdash.core.findings import Cell, Column, Exhibit, Findings, Quantity, Sheet, table
from fishdash.models import loss as losses
from fishdash.models.loss import COLOURS, DASHES, POLICIES, Loss
from fishdash.models.multispecies.case import AHEAD, VALUE, Case, best_plan, money
from fishdash.models.multispecies.values import Values
from fishdash.text import wording
from fishdash.text.messages import Message, caution, note
from solvers.multispecies import mistaken, plans
from solvers.multispecies.collocation import Plan
from solvers.multispecies.mistaken import Course
from solvers.multispecies.plans import Outcome
from solvers.numerics.arrays import Floats
from solvers.numerics.convergence import worst
from solvers.runtime import progress

_take = cached(mistaken.take)
_MET = 1e-3
"""A target or the lowest stock is kept if it is missed by a smaller share than this."""
_EMPTY = 0.01
"""A stock has run out at this share of today's, or of its target if that is less."""
_MOST_NAMED = 3


@dataclass(frozen=True)
class _Comparison:
    courses: list[Course]
    """The pinned plan's, and the best plan's if there is one."""
    asked: Floats
    """The pinned plan's catches, before the current limits."""
    empty: Floats
    same: bool
    replayed: bool
    """Otherwise the best plan is too sensitive to follow blindly, and has the solver's figures."""


def run(believed: Values, true: Values) -> Findings:
    with progress.stage(0.0, 0.01):
        case = Case(true)
    _check_species(believed, case)
    with progress.stage(0.01, 0.4, "Finding the pinned plan"):
        pinned, order = _pinned_plan(believed, case)
        made = pinned.plan
    with progress.stage(0.4, 0.8, "Finding the best plan"):
        outcome = best_plan(case.community, case.market, case.goal)
        best = case.outcome.plan if outcome.met else None
    with progress.stage(0.8, 1.0, "Following both plans"):
        compared = _compare(case, made, order, best)
    courses = compared.courses
    misses = [_misses(case, course) for course in courses]
    loss = Loss(
        float(courses[1].earned[-1]) if best else None,
        float(courses[0].earned[-1]),
        noise=_noise(case, best, courses),
        money=money,
        noun="plan",
        same=compared.same,
        breach=_breach(case, courses[0]),
    )
    figures: dict[str, list[float]] = {
        "targets_missed": [int(np.count_nonzero(miss)) for miss in misses],
        "largest_miss_percent": [100 * np.abs(miss).max() for miss in misses],
        "stocks_run_out": [np.isfinite(course.ran_out).sum() for course in courses],
    }
    convergence = worst(made.convergence, *([best.convergence] if best else []))
    return loss.findings(
        _risk(loss, courses[0]),
        figures=figures,
        tables={
            "what_if": loss.table("value_million_eur", **figures),
            "targets": table(
                plan=np.array(POLICIES)[: len(courses), None],
                species=case.names,
                target_kt=case.goal.targets,
                end_stock_kt=[course.stocks[-1] for course in courses],
                miss_percent=100 * np.array(misses),
                runs_out_after_years=[course.ran_out for course in courses],
            ),
            "pinned_plan": table(
                time_years=courses[0].times[:-1, None],
                species=case.names,
                stock_kt=courses[0].stocks[:-1],
                catch_kt_per_year=courses[0].catches,
            ),
        },
        doubts=_doubts(believed, case, compared, pinned.drift),
        of_the_best=case.cautions() if best else (),
        exhibits=lambda: _exhibits(case, courses, misses),
        convergence=convergence,
    )


def _risk(loss: Loss, followed: Course) -> str:
    if np.isfinite(followed.ran_out).any():
        return "With a stock run out, its value is only a rough guide."
    return "" if loss.breach else "The pinned optimum meets every target."


def _check_species(believed: Values, case: Case) -> None:
    pinned = [row["name"] for row in believed["species"]]
    unmatched = [
        f"only the {which} scenario has {_some([quoted(name) for name in only])}"
        for which, own, other in (("pinned", pinned, case.names), ("current", case.names, pinned))
        if (only := [name for name in own if name not in other])
    ]
    if unmatched:
        raise InputError(
            f"The pinned plan cannot be followed here: {', and '.join(unmatched)}. "
            "Both need the same species, by name."
        )


def _pinned_plan(believed: Values, case: Case) -> tuple[Outcome, list[int]]:
    """With the place in it of each current species. It lasts at least for the current horizon."""
    years = max(believed["years"], case.values["years"])
    opening = "There is no pinned plan to follow"
    try:
        pinned = Case({**believed, "years": years})
    except ParameterError as error:  # Its control belongs to the current scenario.
        raise InputError(f"{opening}. {error.reason}") from error
    outcome = best_plan(pinned.community, pinned.market, pinned.goal)
    if not outcome.met:
        raise InputError(
            f"{opening}: the pinned scenario cannot reach its targets in "
            f"{wording.count(years, 'year')}. Pin a scenario that has a plan."
        )
    return outcome, [pinned.names.index(name) for name in case.names]


def _compare(case: Case, made: Plan, order: list[int], best: Plan | None) -> _Comparison:
    community = case.community
    times, asked = mistaken.until(case.goal.years, made.times, made.catches[:, order])
    catches = np.clip(asked, community.min_catch, community.max_catch)
    # A stock that either plan means to take very low has not run out there.
    empty = np.minimum(
        _EMPTY * np.minimum(community.stock, case.goal.targets), made.stocks.min(axis=0)[order] / 2
    )
    courses, same, replayed = [], False, True
    if best:
        empty = np.minimum(empty, best.stocks.min(axis=0) / 2)
        same = catches.shape == best.catches.shape and np.allclose(
            catches, best.catches, rtol=1e-9, atol=1e-9 * community.stock.min()
        )
        with progress.stage(0.0, 0.5):
            course = _take(community, case.market, best.times, best.catches, empty)
        replayed = course.convergence.converged and not _breach(case, course)
        courses = [course if replayed else _as_solved(case, best)]
    with progress.stage(0.5, 1.0):
        followed = courses[0] if same else _take(community, case.market, times, catches, empty)
    if not followed.convergence.converged:
        raise InputError(
            "The pinned plan cannot be followed here: under its catches a stock grows past all "
            "bounds. Look for a negative coefficient that is too large."
        )
    return _Comparison([followed, *courses], asked, empty, same, replayed)


def _as_solved(case: Case, plan: Plan) -> Course:
    earned = plans.profits(case.market, plan.times, plan.stocks, plan.catches)[1].sum(axis=1)
    never = np.full(len(case.names), np.nan)
    so_far = np.append(0.0, np.cumsum(earned))
    return Course(plan.times, plan.stocks, plan.catches, so_far, never, plan.convergence)


def _noise(case: Case, best: Plan | None, courses: list[Course]) -> float:
    """The error of the plans' steps, and what the slack allowed at the targets is worth."""
    if best is None:
        return 0.0
    apart = np.abs(courses[0].stocks[-1] - courses[1].stocks[-1])
    slack = np.minimum(apart, 2 * _MET * case.goal.targets)
    discount = np.exp(-case.market.discount_rate * case.goal.years)
    worth = discount * np.abs(best.shadow_prices[-1]) @ slack
    return float(1e-4 * np.abs(courses[1].earned).max() + worth + 1e-6)


def _misses(case: Case, course: Course) -> Floats:
    """As a share of each target. Zero where it is met."""
    miss = course.stocks[-1] / case.goal.targets - 1
    wrong_way = -miss if case.goal.at_least else np.abs(miss)
    return np.where(wrong_way > _MET, miss, 0.0)


def _some(items: list[str]) -> str:
    if len(items) > _MOST_NAMED + 1:
        items = [*items[:_MOST_NAMED], f"{len(items) - _MOST_NAMED} more"]
    return wording.listing(items)


def _breach(case: Case, course: Course) -> str:
    misses, gone = _misses(case, course), np.isfinite(course.ran_out)
    floor = case.community.min_stock
    slack = _MET * np.maximum(floor, case.community.stock)
    low = (course.stocks.min(axis=0) < floor - slack) & ~gone
    emptied = [
        f"{case.names[k]} after {wording.count(float(f'{course.ran_out[k]:.2g}'), 'year')}"
        for k in np.argsort(course.ran_out)
        if gone[k]
    ]
    missed = [
        f"{case.names[k]} {wording.percent(abs(misses[k]))} "
        f"{'below' if misses[k] < 0 else 'above'} its target"
        for k in np.argsort(-np.abs(misses))
        if misses[k] and not gone[k]
    ]
    dipped = [case.names[k] for k in np.flatnonzero(low)]
    phrases = {
        "runs out of {}": emptied,
        "leaves {}": missed,
        "takes {} below the lowest stock allowed": dipped,
    }
    return ", and ".join(words.format(_some(items)) for words, items in phrases.items() if items)


def _doubts(believed: Values, case: Case, compared: _Comparison, drift: float) -> Iterator[Message]:
    community, years = case.community, case.values["years"]
    gone = np.flatnonzero(np.isfinite(compared.courses[0].ran_out))
    if gone.size:
        levels = [f"{case.names[k]} at {wording.number(compared.empty[k])} kt" for k in gone]
        yield caution(
            "run_out",
            "A stock counts as run out, and its fishery stops, at a cut-off: {levels}. The last fish "
            "are very dear to catch, so the pinned plan's value depends on that level.",
            losses.TOO_RISKY,
            levels=_some(levels),
        )
    if believed["years"] > years:
        yield note(
            "other_horizon",
            "The pinned plan aims at its targets after {believed} years. It is followed, and "
            "judged, after the current {years}.",
            "Give both the same horizon.",
            believed=believed["years"],
            years=years,
        )
    else:
        yield from losses.other_horizon(believed["years"], years, "plan")
    beyond = np.abs(compared.asked - compared.asked.clip(community.min_catch, community.max_catch))
    if held := [case.names[k] for k in np.flatnonzero(beyond.max(axis=0) > 1e-6 * community.stock)]:
        finding = "The pinned catches of {species} are held within the current least and most."
        yield note("pinned_fleet_limit", finding, "Check those limits.", species=_some(held))
    if drift > _MET and not compared.same:
        yield caution(
            "sensitive_plan",
            "The pinned plan is very sensitive: followed blindly, it may miss a target by about "
            "{drift:percent} even in its own scenario.",
            "Revise it as the stocks are surveyed.",
            drift=min(drift, 1),
        )
    if not compared.replayed:
        yield note(
            "drifting_best",
            "Even the best plan drifts off its targets if it is followed blindly, so its figures "
            "are the solver's own.",
            "Ignore small misses of the pinned plan, which may be the same drift.",
        )


def _exhibits(case: Case, courses: list[Course], misses: list[Floats]) -> Iterator[Exhibit]:
    stocks = Plot(AHEAD, Axis("Stock", "kt", from_zero=True))
    catches = Plot(AHEAD, Axis("Catch rate", "kt/year", from_zero=True))
    for k, target in enumerate(case.goal.targets):
        name, colour, _ = case.look(k)
        looks = (name, colour, "solid", 2.4), ("", colour, "dot", 1.5)
        for course, look in zip(courses, looks, strict=False):
            stocks.line(course.times, course.stocks[:, k], *look)
            catches.line(course.times[:-1], course.catches[:, k], *look)
        stocks.points(case.goal.years, target, "", colour, "diamond", notes=[f"Target of {name}"])
    key = "Solid lines are the pinned plan" + (", and dotted the best." if courses[1:] else ".")
    yield stocks.chart(
        "what_if_stocks", "The stocks under each plan", f"{key} Diamonds are the targets."
    )
    yield catches.chart("what_if_catches", "The catches under each plan", key)
    value = Plot(AHEAD, Axis("Value so far", "EUR m", from_zero=True))
    for course, which, colour, dash in zip(courses, POLICIES, COLOURS, DASHES, strict=False):
        value.line(course.times, course.earned, f"The {which} plan", colour, dash)
    yield value.chart(
        "what_if_value", "How the value builds up", "All profit up to each time, discounted."
    )
    verdicts = [
        Cell(f"runs out after {time:.3g} years", alert=True)
        if np.isfinite(time)
        else Cell(wording.percent(miss, signed=True) if miss else "met", alert=bool(miss))
        for miss, time in zip(misses[0], courses[0].ran_out, strict=True)
    ]
    columns: dict[str, Column] = {
        "Species": case.names,
        "Target (kt)": map(wording.number, case.goal.targets),
        "Ends at (kt)": map(wording.number, courses[0].stocks[-1]),
        "Miss": verdicts,
    }
    caption = "Its catches are taken as planned, and never revised."
    yield Sheet.of("what_if_targets", "What the pinned plan misses", caption, columns)


_figure = partial(Quantity, missing="no plan found")
WHAT_IF = losses.declared(
    run,
    VALUE,
    {
        "targets_missed": _figure("Targets missed"),
        "largest_miss_percent": _figure("Largest miss", "%"),
        "stocks_run_out": _figure("Stocks that run out"),
    },
    headline=("followed_targets_missed", "followed_largest_miss_percent"),
    noun="plan",
)
