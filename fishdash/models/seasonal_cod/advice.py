"""The steady plan in words and charts, beside the optimum that has no floor."""

from collections.abc import Iterator

import numpy as np

from fishdash.charts.plot import YEAR
from fishdash.core.findings import Exhibit
from fishdash.models.common import nok
from fishdash.models.seasonal_cod.case import SEASON_COLOURS, SEASONS, stripped
from fishdash.models.seasonal_cod.parameters import USUAL_FLOOR
from fishdash.models.seasonal_cod.plan import EMPTY, SHOWN_YEARS, Plan
from fishdash.models.steady_plan import COLOUR, Comparison, Course, Paths, Series
from fishdash.text import wording
from fishdash.text.messages import Message, caution, failure
from solvers.numerics.arrays import Floats


def _kt(weight: float) -> str:
    return f"{wording.number(round(weight, 2))} kt"


def lead(plan: Plan) -> str:
    if plan.opens is None:
        return "Keep both seasons closed in year 1."
    if plan.opens > 1:
        return f"Keep both seasons closed in year 1, and open in year {plan.opens}."
    first, second = (
        f"about {wording.about(quota)} kt" if quota >= 0.005 else "nothing"
        for quota in plan.quotas[0]
    )
    return f"In year 1, allow {first} in the spawning season and {second} in the feeding season."


def comparison(plan: Plan) -> Comparison:
    years, free = np.arange(1, SHOWN_YEARS + 1), plan.case.free

    def course(value: float, catches: Floats, mature: Floats) -> Course:
        stocks = Paths(years, mature[None, :SHOWN_YEARS])
        return Course(value, catches[0], Paths(years, catches[:SHOWN_YEARS].T), stocks)

    whose = f"Our default floor is {wording.percent(USUAL_FLOOR)} of the unfished stock."
    if plan.case.floor:
        share = plan.case.floor_cost / max(free.value, 1e-6)
        cost = f"{wording.percent(share)} of the optimum's value" if share >= 1e-4 else "nothing"
        whose = f"This optimum ignores your floor, which alone costs {cost}."
    return Comparison(
        course(plan.value, plan.quotas, plan.mature),
        course(free.value, free.fished.catches[..., 0], free.fished.stocks[:, 0, 0, 0]),
        [
            Series(name.title(), colour)
            for name, colour in zip(SEASONS, SEASON_COLOURS, strict=True)
        ],
        [Series("Mature fish", COLOUR)],
        np.array([plan.floor]),
        plan.cap,
        nok,
        "The stock is the mature one, as each year starts. The model has no shocks, so neither policy "
        f"allows for any. {whose if plan.floor else ''}".strip(),
    )


def reasons(plan: Plan) -> Iterator[str]:
    """The sentences that follow the lead."""
    free = plan.case.free
    if free.value < 1e-6 and (stock := plan.case.today.sum()) < EMPTY:
        yield f"There is nothing to catch: today's stock is {_kt(stock)}."
        return
    yield _limits(plan)
    if free.value < 1e-6:
        yield "No catch pays at these prices and costs."
        return
    yield comparison(plan).price("With no floor, the optimum" if plan.case.floor else "The optimum")
    if free.lowest_mature < min(plan.floor, 0.99 * plan.mature[1:].min()):
        yield "It takes the mature stock below the floor."


def _limits(plan: Plan) -> str:
    """What the plan does about the floor and the cap. It claims only what its path shows."""
    wild, year = plan.case.unfished_mature, plan.holds_from
    floor = f"{'your' if plan.typed else 'a'} floor of {_kt(plan.floor)}"
    cap = "has no cap on change"
    if plan.cap is not None:
        cap = f"moves the total quota by at most {wording.percent(plan.cap)} a year"
    if plan.cap == 0:
        cap = "holds the total quota fixed"
    if plan.breaks_floor:
        return f"This steady plan fails to keep the mature stock above {floor}."
    if plan.opens is None and wild < EMPTY:
        return "No plan can keep a floor: the mature stock dies out even unfished."
    if year is None:
        return f"No plan can keep {floor}: even unfished, the mature stock ends at {_kt(wild)}."
    if plan.opens is None:
        since = "stays" if year == 1 else f"is from year {year}"
        return f"Unfished, the mature stock {since} above {floor}."
    if not plan.floor:
        return f"This steady plan {cap}, and has no floor."
    if year == 1:
        return f"This steady plan keeps the mature stock above {floor}, and {cap}."
    if year > plan.opens:
        return (
            f"Fishing starts with the mature stock under {floor}, which it reaches by year {year}."
        )
    under = "starts under" if plan.mature[0] < plan.floor else "falls, even unfished, under"
    return f"The mature stock {under} {floor}. The plan keeps it above that from year {year}."


def doubts(plan: Plan) -> Iterator[Message]:
    if plan.breaks_floor:
        yield failure(
            "steady_floor_broken",
            "With this biology the stock swings, and the steady plan lets it fall under the floor.",
            "Do not follow it. Try a higher floor.",
        )
    if (emptied := np.flatnonzero(stripped(plan.quotas, plan.stocks))).size:
        yield caution(
            "steady_spawners_emptied",
            "In year {year} the steady plan takes every mature fish, as the floor counts only at "
            "each year's start.",
            "Raise the floor.",
            year=int(emptied[0]) + 1,
        )


def exhibits(plan: Plan) -> Iterator[Exhibit]:
    beside = comparison(plan)
    yield beside.sheet()
    yield beside.chart(beside.catch_plot(YEAR), "steady_catch", "Each season's catch, year by year")
    plot = beside.stock_plot(YEAR, "Mature fish")
    yield beside.chart(plot, "steady_stock", "The mature stock and its floor")
