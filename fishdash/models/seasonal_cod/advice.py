"""The steady plan in words and charts, beside the optimum that has no floor."""

from collections.abc import Iterator

import numpy as np

from fishdash.charts import colours
from fishdash.charts.plot import YEAR, Axis, Plot
from fishdash.core.findings import Chart
from fishdash.models import steady
from fishdash.models.seasonal_cod.case import SEASON_COLOURS, SEASONS, stripped
from fishdash.models.seasonal_cod.parameters import USUAL_FLOOR
from fishdash.models.seasonal_cod.plan import EMPTY, SHOWN_YEARS, Plan
from fishdash.text import wording
from fishdash.text.messages import Message, caution, failure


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


def reasons(plan: Plan) -> str:
    free = plan.case.free
    if free.value < 1e-6:
        if (stock := plan.case.today.sum()) < EMPTY:
            return f"There is nothing to catch: today's stock is {_kt(stock)}."
        return f"No catch pays at these prices and costs. {_limits(plan)}"
    gain = steady.priced(plan.value, free.value, "NOK", 1e6)
    if plan.case.floor:
        gain = gain.replace("The optimum", "With no floor, the optimum")
    lowest, own = free.lowest_mature, plan.mature[1:].min()
    if lowest < min(plan.floor, 0.99 * own):
        risk = f"but takes the mature stock down to {_kt(lowest)}"
    else:
        risk = f"and its lowest mature stock is {_kt(lowest)} (the plan's is {_kt(own)})"
    cost = ""
    if plan.case.floor and plan.opens:
        share = plan.case.floor_cost / free.value
        amount = f"{wording.percent(share)} of its value" if share >= 1e-4 else "nothing"
        cost = f" The floor alone costs {amount}."
    return f"{_limits(plan)} {gain}, {risk}.{cost}"


def _limits(plan: Plan) -> str:
    """What the plan does about the floor and the cap. It claims only what its path shows."""
    wild, year = plan.case.unfished_mature, plan.holds_from
    floor = f"your floor of {_kt(plan.floor)}"
    if not plan.typed:
        floor = f"{_kt(plan.floor)} (our default floor, {wording.percent(USUAL_FLOOR)} of unfished)"
    cap = "has no cap on change"
    if plan.cap is not None:
        cap = f"moves the total quota at most {wording.percent(plan.cap)} a year"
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
            f"The plan opens under {floor}, at {_kt(plan.mature[plan.opens - 1])}, as the mature "
            f"stock meets it by year {year}. It {cap}."
        )
    under = "starts under" if plan.mature[0] < plan.floor else "falls, even unfished, under"
    return f"The mature stock {under} {floor}. The plan keeps it above from year {year}, and {cap}."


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


def charts(plan: Plan) -> Iterator[Chart]:
    years, shown, case = np.arange(1, SHOWN_YEARS + 1), slice(SHOWN_YEARS), plan.case
    optima = [(case.free.fished, "Optimum, no floor", "solid")]
    if case.floor:
        optima.append((case.fished, "Optimum within the floor", "dot"))
    plot = Plot(YEAR, Axis("Catch", "kt", from_zero=True))
    plot.layout["barmode"] = "stack"
    for k, name in enumerate(SEASONS):
        plot.columns(years, plan.quotas[shown, k], f"Plan: {name}", SEASON_COLOURS[k])
    for paths, name, dash in optima:
        plot.line(years, paths.catches[shown, :, 0].sum(axis=1), name, colours.BEST, dash, 1.6)
    caption = "Lines are both seasons together. The first open year's quota is free of the cap."
    yield plot.chart("steady_catch", "The steady plan's quotas, year by year", caption)

    plot = Plot(YEAR, Axis("Mature fish", "kt", ",.0f", from_zero=True))
    plot.line(years, plan.mature[shown], "Steady plan", colours.BLUE, width=2.6)
    for paths, name, dash in optima:
        plot.line(years, paths.stocks[shown, 0, 0, 0], name, colours.BEST, dash, 1.6)
    plot.level("y", plan.floor, "Floor", colours.RED, under=True)
    if plan.floor > plan.mature[shown].max():  # A level does not widen the axis by itself.
        top = max(plan.floor, case.free.fished.stocks[shown, 0, 0, 0].max())
        plot.layout["yaxis"]["range"] = [0, 1.05 * float(top)]
    caption = "At the start of each year. The model has no shocks, so the plan allows for none."
    yield plot.chart("steady_stock", "The mature stock and its floor", caption)
