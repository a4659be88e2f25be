"""What if we are wrong: the pinned quota rule, applied to the stock of the current scenario."""

from collections.abc import Iterator

import numpy as np

from fishdash.cache.memo import cached
from fishdash.charts import colours
from fishdash.charts.maps import Map
from fishdash.charts.plot import YEAR, Axis, Plot
from fishdash.core.findings import Chart, Findings, Quantity, table
from fishdash.models import loss as losses
from fishdash.models.common import nok
from fishdash.models.loss import POLICIES, Loss
from fishdash.models.seasonal_cod.case import STOCK_AXES, VALUE, Case, solve_policy, stripped
from fishdash.models.seasonal_cod.values import Values
from fishdash.text import wording
from fishdash.text.messages import Message, caution, note
from solvers.numerics.arrays import Floats
from solvers.numerics.convergence import worst
from solvers.runtime import progress
from solvers.seasonal_cod.mistaken import Course, follow_belief
from solvers.seasonal_cod.model import Fishery

_YEARS, _SHOWN_YEARS = 300, 60
_EMPTY = 1.0  # In kt.
_SMALLEST_CATCH = 0.05
_GRID_ERROR, _FLOOR_ERROR = 1e-3, 5e-3
_MAP_POINTS = 16


@cached
def _course(believed: Fishery, true: Fishery, starts: Floats) -> Course:
    return follow_belief(believed, solve_policy(believed), true, starts, _YEARS)


def _courses(pinned: Case, case: Case, starts: Floats) -> list[Course]:
    beliefs = [pinned.fishery, case.fishery]
    return progress.each(lambda belief: _course(belief, case.fishery, starts), beliefs)


def run(believed: Values, true: Values) -> Findings:
    pinned, case = Case(believed), Case(true)
    with progress.stage(0.0, 0.2, "Finding the pinned policy"):
        report = solve_policy(pinned.fishery).convergence
    with progress.stage(0.2, 0.6):
        convergence = worst(report, case.best.convergence)
        cautions = [*case.cautions(), *case.floor_doubts()]
    with progress.stage(0.6, 0.7, "Following both policies"):
        courses = _courses(pinned, case, case.today[:, None])
    earned, best = (float(course.value[0]) for course in courses)
    mature = [course.stocks[:_YEARS, 0, 0] for course in courses]
    error = _FLOOR_ERROR if case.floor else _GRID_ERROR
    loss = Loss(
        best,
        earned,
        noise=error * max(best, 1e-3 * float(case.best.value.max())) + 1e-9,
        money=nok,
        same=np.array_equal(courses[0].quotas, courses[1].quotas),
        breach=_breach(case, mature[0]),
    )
    long_run, lowest = [path[-20:].mean() for path in mature], [path[1:].min() for path in mature]
    first, second = np.transpose([course.catches[0] for course in courses])
    stocks = np.array([course.stocks[:_SHOWN_YEARS] for course in courses])
    return loss.findings(
        f"{_risk(courses, long_run)} {_limits(pinned, case)}",
        figures={
            "long_run_mature": long_run,
            "lowest_mature": lowest,
            "first_catch": first,
            "second_catch": second,
        },
        short_seasons=float(_short(courses[0]).sum()),
        tables={
            "what_if": loss.table(
                "value_million_nok",
                long_run_mature_stock_kt=long_run,
                lowest_mature_stock_kt=lowest,
                first_catch_kt=first,
                second_catch_kt=second,
            ),
            "paths": table(
                policy=np.array(POLICIES)[:, None, None],
                year=np.arange(1, _SHOWN_YEARS + 1)[:, None],
                season=[1, 2],
                mature_stock_kt=stocks[..., 0],
                immature_stock_kt=stocks[..., 1],
                quota_kt=[course.quotas[:_SHOWN_YEARS] for course in courses],
                catch_kt=[course.catches[:_SHOWN_YEARS] for course in courses],
            ),
        },
        doubts=_doubts(pinned, case, courses),
        of_the_best=cautions,
        exhibits=lambda: _charts(pinned, case, courses),
        convergence=convergence,
    )


def _breach(case: Case, mature: Floats) -> str:
    if not case.breaks_floor(mature):
        return ""
    return f"takes the mature stock under the floor of {wording.number(case.floor)} kt"


def _limits(pinned: Case, case: Case) -> str:
    if not (pinned.floor or case.floor):
        return "Neither has a floor or a cap."
    return "Each aims to keep the floor typed in its own scenario, if any, and has no cap."


def _short(course: Course) -> np.ndarray:
    """[year, season]: whether the quota is more than there is to catch."""
    return np.asarray((course.quotas - course.catches)[:_YEARS] > _SMALLEST_CATCH)


def _gone(course: Course) -> int | None:
    """The number of years after which the stock is empty for good, if it ever is."""
    alive = np.flatnonzero(course.stocks[:_YEARS, 0].max(axis=1) >= _EMPTY)
    years = int(alive[-1]) + 1 if alive.size else 0
    return years if years < _YEARS else None


def _risk(courses: list[Course], long_run: list[float]) -> str:
    gone = [_gone(course) for course in courses]
    followed, best = (f"{wording.about(round(stock, 1))} kt" for stock in long_run)
    if gone[0] is not None and gone[1] is not None:
        return "The stock dies out under either."
    if gone[0] is not None:
        return (
            f"The pinned optimum empties the stock within {wording.count(max(gone[0], 1), 'year')}, "
            f"while the best keeps about {best} of mature fish."
        )
    return f"The long-run mature stock is about {losses.against(followed, best)}"


def _doubts(pinned: Case, case: Case, courses: list[Course]) -> Iterator[Message]:
    followed, best = (course.stocks[:_YEARS] for course in courses)
    short = _short(courses[0])
    if short.any():
        yield caution(
            "unfilled_quota",
            "The pinned quota is more than there is to catch in {seasons:count season} of the first "
            "{years} years, first in year {first}. The fleet then takes all that is there.",
            losses.TOO_RISKY,
            seasons=int(short.sum()),
            years=_YEARS,
            first=int(np.argmax(short.any(axis=1))) + 1,
        )
    emptied = [stripped(course.catches, course.stocks) for course in courses]
    if emptied[0].any() and not emptied[1].any():
        yield caution(
            "spawners_emptied",
            "In year {year} the pinned policy takes every mature fish.",
            losses.TOO_RISKY,
            year=int(np.argmax(emptied[0])) + 1,
        )
    if followed.max() > pinned.fishery.ceiling:
        yield losses.above_pinned_ceiling(pinned.fishery.ceiling, "fish")
    if followed[1:].max() >= 0.999 * case.fishery.ceiling > best[1:].max():
        yield losses.pinned_at_ceiling("the stock")
    if pinned.fishery.mature_share != case.fishery.mature_share:
        yield note(
            "other_share",
            "The pinned policy sets only the size of the feeding catch. Its mature share is the "
            "current scenario's, {share:percent}.",
            "Use Compare to see what the share costs.",
            share=case.fishery.mature_share,
        )


def _charts(pinned: Case, case: Case, courses: list[Course]) -> Iterator[Chart]:
    years = np.arange(1.0, _SHOWN_YEARS + 1)
    for kind, name in enumerate(("mature", "immature")):
        plot = Plot(YEAR, Axis(f"{name.title()} fish", "kt", ",.0f", from_zero=True))
        paths = [course.stocks[:_SHOWN_YEARS, 0, kind] for course in courses]
        if case.floor and name == "mature":
            plot.level("y", case.floor, "Floor", colours.RED, under=True)
        yield losses.lines(plot, years, paths).chart(
            f"what_if_{name}", f"The {name} stock under each policy", "At the start of each year."
        )
    catches = [course.catches[:_SHOWN_YEARS].sum(axis=1) for course in courses]
    yield losses.lines(Plot(YEAR, Axis("Catch", "kt", from_zero=True)), years, catches).chart(
        "what_if_catch", "The catch under each policy", "Both seasons together."
    )
    nodes = (np.arange(_MAP_POINTS) + 0.5) / _MAP_POINTS * case.fishery.ceiling
    starts = np.reshape(np.meshgrid(nodes, nodes, indexing="ij"), (2, -1))
    with progress.stage(0.7, 1.0, "Trying other stocks"):
        followed, best = _courses(pinned, case, starts)
    lost = np.maximum(best.value - followed.value, 0.0).reshape(_MAP_POINTS, _MAP_POINTS)
    yield losses.loss_map(Map(*STOCK_AXES, nodes, nodes, cells=True), lost, case.today)


_WEIGHTS = {
    "long_run_mature": "Long-run mature stock",
    "lowest_mature": "Lowest mature stock",
    "first_catch": "This year's spawning catch",
    "second_catch": "This year's feeding catch",
}
WHAT_IF = losses.declared(
    run,
    VALUE,
    {key: Quantity(label, "kt", least=_SMALLEST_CATCH) for key, label in _WEIGHTS.items()},
    headline=("followed_long_run_mature", "long_run_mature"),
    short_seasons=Quantity("Seasons in which the pinned quota cannot be filled"),
)
