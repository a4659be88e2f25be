"""What if we are wrong: the pinned quota rule, applied to the stock of the current scenario."""

from collections.abc import Iterator

import numpy as np

from fishdash import wording
from fishdash.cache.memo import cached
from fishdash.charts import colours
from fishdash.charts.maps import Map
from fishdash.charts.plot import YEAR, Axis, Plot
from fishdash.findings import Chart, Findings, Quantity, table, unconverged
from fishdash.model import WhatIf
from fishdash.models import loss as losses
from fishdash.models.loss import POLICIES, Loss, both, under_both
from fishdash.models.seasonal_cod.case import Case, solve_policy
from fishdash.parameters import Values
from solvers.numerics import progress
from solvers.numerics.arrays import Floats
from solvers.numerics.convergence import worst
from solvers.seasonal_cod.mistaken import Course, follow_belief
from solvers.seasonal_cod.model import Fishery

_YEARS, _SHOWN_YEARS = 300, 60
_EMPTY = 1.0  # In kt.
_SMALLEST_CATCH = 0.05
_GRID_ERROR = 1e-3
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
        convergence, cautions = worst(report, case.best.convergence), case.cautions()
    with progress.stage(0.6, 0.7, "Following both policies"):
        courses = _courses(pinned, case, case.today[:, None])
    earned, best = (float(course.value[0]) for course in courses)
    loss = Loss(
        best,
        earned,
        noise=_GRID_ERROR * max(best, 1e-3 * float(case.best.value.max())) + 1e-9,
        money=lambda millions: wording.millions(millions, "NOK"),
        same=np.array_equal(courses[0].quotas, courses[1].quotas),
    )
    mature = [course.stocks[:_YEARS, 0, 0] for course in courses]
    long_run, lowest = [path[-20:].mean() for path in mature], [path[1:].min() for path in mature]
    first, second = np.transpose([course.catches[0] for course in courses])
    stocks = np.array([course.stocks[:_SHOWN_YEARS] for course in courses])
    return Findings(
        answer=f"{loss.sentence()} {_risk(courses, long_run)}",
        summary={
            **loss.summary(),
            **both("long_run_mature", long_run),
            **both("lowest_mature", lowest),
            **both("first_catch", first),
            **both("second_catch", second),
            "short_seasons": float(_short(courses[0]).sum()),
        },
        tables={
            "what_if": table(
                policy=POLICIES,
                value_million_nok=[loss.followed, best],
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
        warnings=[
            *unconverged(convergence),
            *loss.warnings(),
            *_doubts(pinned, case, courses),
            *losses.of_the_best(cautions),
        ],
        exhibits=lambda: list(_charts(pinned, case, courses)),
        convergence=convergence,
    )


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
            f"The pinned policy empties the stock within {wording.count(max(gone[0], 1), 'year')}, "
            f"while the best keeps about {best} of mature fish."
        )
    if followed == best:
        return f"The long-run mature stock is about {best} under either."
    return (
        f"The long-run mature stock is about {followed} with the pinned policy, "
        f"against {best} with the best."
    )


def _doubts(pinned: Case, case: Case, courses: list[Course]) -> Iterator[str]:
    followed, best = (course.stocks[:_YEARS] for course in courses)
    short = _short(courses[0])
    if short.any():
        yield (
            "The pinned quota is more than there is to catch in "
            f"{wording.count(int(short.sum()), 'season')} of the first {_YEARS} years, first in "
            f"year {np.argmax(short.any(axis=1)) + 1}. The fleet then takes all that is there."
        )
    stripped = [
        (course.catches[:, 0] >= 0.999 * course.stocks[:, 0, 0]) & (course.stocks[:, 0, 0] > _EMPTY)
        for course in courses
    ]
    if stripped[0].any() and not stripped[1].any():
        yield f"In year {np.argmax(stripped[0]) + 1} the pinned policy takes every mature fish."
    if followed.max() > pinned.fishery.ceiling:
        yield (
            f"The pinned policy was made for at most {wording.number(pinned.fishery.ceiling)} kt. "
            "Above that it catches what it would at that ceiling, which adds to the loss."
        )
    if followed[1:].max() >= 0.999 * case.fishery.ceiling > best[1:].max():
        yield (
            "Under the pinned policy the stock presses against the ceiling, so the loss depends "
            "on it (see Numerics)."
        )
    if pinned.fishery.mature_share != case.fishery.mature_share:
        yield (
            "The pinned policy sets only the size of the feeding catch. Its mature share is the "
            f"current scenario's, {wording.percent(case.fishery.mature_share)}."
        )


def _charts(pinned: Case, case: Case, courses: list[Course]) -> Iterator[Chart]:
    years = np.arange(1.0, _SHOWN_YEARS + 1)
    for kind, name in enumerate(("mature", "immature")):
        plot = Plot(YEAR, Axis(f"{name.title()} fish", "kt", ",.0f", from_zero=True))
        paths = [course.stocks[:_SHOWN_YEARS, 0, kind] for course in courses]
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
    scale, suffix = wording.money_scale(1e6 * max(float(lost.max()), 1.0))
    axes = Axis("Mature fish", "kt", ",.0f"), Axis("Immature fish", "kt", ",.0f")
    yield (
        Map(*axes, nodes, nodes, cells=True)
        .heat(lost * 1e6 / scale, Axis("Value lost", f"NOK{suffix}", from_zero=True), colours.BAD)
        .today(*case.today)
        .chart("what_if_loss", "Where being wrong costs most", "From each pair of starting stocks.")
    )


def _weight(key: str, label: str) -> dict[str, Quantity]:
    return under_both(key, Quantity(label, "kt", least=_SMALLEST_CATCH))


WHAT_IF = WhatIf(
    run=run,
    quantities={
        **losses.quantities("million NOK"),
        **_weight("long_run_mature", "Long-run mature stock"),
        **_weight("lowest_mature", "Lowest mature stock"),
        **_weight("first_catch", "This year's spawning catch"),
        **_weight("second_catch", "This year's feeding catch"),
        "short_seasons": Quantity("Seasons in which the pinned quota cannot be filled"),
    },
    headline=(
        "value_lost",
        "value_lost_percent",
        "value",
        "followed_long_run_mature",
        "long_run_mature",
    ),
)
