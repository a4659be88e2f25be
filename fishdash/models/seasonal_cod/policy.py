"""The `policy` analysis: how much to catch in each season."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import chain

import numpy as np

from fishdash.charts import colours
from fishdash.charts.plot import YEAR, Axis, Plot
from fishdash.core.findings import Chart, Exhibit, Findings, Quantity
from fishdash.core.model import Analysis
from fishdash.models import steady
from fishdash.models.seasonal_cod import advice
from fishdash.models.seasonal_cod.case import SEASON_COLOURS, SEASONS, VALUE, Case
from fishdash.models.seasonal_cod.plan import SHOWN_YEARS, Plan
from fishdash.models.seasonal_cod.policy_tables import maps, states_of, tables
from fishdash.models.seasonal_cod.values import Values
from fishdash.models.steady_plan import answer
from fishdash.text import wording
from solvers.numerics.arrays import Floats
from solvers.seasonal_cod import policy

_CATCH = Axis("Catch", "kt", from_zero=True)
_SMALLEST_QUOTA = 0.05


def _following(case: Case, first: Floats) -> Floats:
    """The second catch of a year that starts at each state, with these first catches."""
    spawning, feeding = case.fishery.seasons
    opened = spawning.opening(*states_of(case.nodes))
    left = spawning.leaves(opened, first.ravel(), case.fishery.ceiling)
    return case.rule(1, feeding.opening(*left)).reshape(first.shape)


def run(values: Values) -> Findings:
    case = Case(values)
    plan, free = Plan(case), case.free
    value, cycle, wild = case.value, case.cycle, policy.settled(case.unfished)
    first, second = case.fished.catches[0, :, 0]
    lead = advice.lead(plan)
    return Findings(
        answer=answer(lead, *advice.reasons(plan)),
        lead=lead,
        summary={
            "value": value,
            "first_catch": first,
            "second_catch": second,
            "cycle_mature": cycle.stocks[0, 0] if cycle else None,
            "cycle_immature": cycle.stocks[0, 1] if cycle else None,
            "cycle_first_catch": cycle.catches[0] if cycle else None,
            "cycle_second_catch": cycle.catches[1] if cycle else None,
            "unfished_mature": wild.stocks[0, 0] if wild else None,
            "unfished_immature": wild.stocks[0, 1] if wild else None,
            "lowest_mature": case.lowest_mature,
            "unconstrained_value": free.value,
            "unconstrained_lowest_mature": free.lowest_mature,
            "floor_cost": case.floor_cost,
            "floor_cost_share": case.floor_cost / free.value if free.value > 1e-6 else None,
            **plan.summary(),
        },
        tables=tables(plan),
        warnings=[*advice.doubts(plan), *case.cautions(plan.convergence)],
        exhibits=lambda: _exhibits(case, plan),
        convergence=case.best.convergence,
    )


def _exhibits(case: Case, plan: Plan) -> Iterator[Exhibit]:
    catches, worth = maps(case.fishery, case.nodes)
    within = " The optimum here keeps to your floor." if case.floor else ""

    def captioned(*groups: Iterator[Chart]) -> Iterator[Chart]:
        return (replace(chart, caption=chart.caption + within) for chart in chain(*groups))

    yield from captioned(_catch_maps(plan, catches))
    yield from advice.exhibits(plan)
    yield from captioned(_shares(case, catches), _path_charts(case), _value_charts(case, worth))


def _catch_maps(plan: Plan, catches: Floats) -> Iterator[Chart]:
    case = plan.case
    for k, (name, catch) in enumerate(zip(SEASONS, catches, strict=True)):
        best = case.fished.stocks[:SHOWN_YEARS, k, :, 0].T
        chart = case.stock_map().catch(catch, _CATCH).path(best[0], best[1], "Optimum's path")
        planned = plan.stocks[:SHOWN_YEARS, k].T
        chart.path(planned[0], planned[1], "Steady plan's path", colours.RED).today(*best[:, 0])
        first = case.fished.catches[0, k, 0]
        amount = f"{wording.about(first)} kt" if first >= _SMALLEST_QUOTA else "nothing"
        where = "after this year's spawning season" if k else "today"
        caption = f"The dot is the stock {where}. There the optimum catches {amount}."
        caption += "" if k else " Click to move it."
        yield chart.chart(f"{name}_catch", f"The optimum's catch in the {name} season", caption)


def _shares(case: Case, catches: Floats) -> Iterator[Chart]:
    total = catches[0] + _following(case, catches[0])
    share = np.divide(100 * catches[0], total, out=np.full(total.shape, np.nan), where=total > 0)
    chart = case.stock_map().area(total <= 0, "Closed all year", colours.CLOSED)
    chart.heat(share, Axis("Caught at spawning", "%", ".0f", (0, 100)), colours.GOOD).today(
        *case.today
    )
    title = "The spawning season's share of the optimum's catch"
    yield chart.chart("share", title, "From the stocks at the start of the year.")
    plot = Plot(Axis("Mature and immature fish, each", "kt", ",.0f"), _CATCH)
    for name, catch, colour in zip(SEASONS, catches, SEASON_COLOURS, strict=True):
        plot.line(case.nodes, np.diagonal(catch), f"{name.title()} season", colour)
    caption = "A dip is where a larger stock makes it better to wait for the feeding season."
    yield plot.chart("diagonal", "The optimum's catch when the two stocks are equal", caption)


def _path_charts(case: Case) -> Iterator[Chart]:
    places = (np.arange(16) + 0.5) / 16 * case.fishery.ceiling
    starts = np.reshape(np.meshgrid(places, places), (2, -1))
    moves = policy.follow(case.fishery, case.rule, starts, 2).stocks[1, 0] - starts
    chart = case.stock_map().clickable().arrows(starts[0], starts[1], moves[0], moves[1])
    for paths, cycle, name, colour in (
        (case.unfished, policy.settled(case.unfished), "No fishing", colours.SKY),
        (case.fished, case.cycle, "Optimum", colours.BEST),
    ):
        mature, immature = paths.stocks[:, 0, :, 0].T
        chart.line(mature, immature, name, colour)
        if cycle:
            notes = [f"Start of the {season} season" for season in SEASONS]
            chart.points(cycle.stocks[:, 0], cycle.stocks[:, 1], "", colour, "star", 13, notes)
    yield chart.today(*case.today).chart(
        "vector_field",
        "Where the stocks head, year on year",
        "Arrows follow the optimum. Stars mark the two seasons of each long-run cycle.",
    )

    ahead = Axis("Time from today", "years", ".1f")
    times = (np.arange(SHOWN_YEARS)[:, None] + [0, case.fishery.first_season_length]).ravel()
    plot = Plot(ahead, Axis("Stock", "kt", ",.0f", from_zero=True))
    fished, unfished = case.fished.stocks[:SHOWN_YEARS], case.unfished.stocks[:SHOWN_YEARS]
    for kind, (name, colour) in enumerate((("Mature", colours.BLUE), ("Immature", colours.ORANGE))):
        plot.line(times, fished[:, :, kind].ravel(), name, colour, width=1.6)
        plot.line(times[::2], unfished[:, 0, kind, 0], "", colour, "dot", 1.2)
    caption = "Dotted lines are each year's start with no fishing."
    yield plot.chart("stocks", "The stocks under the optimum, season by season", caption)
    plot, years = Plot(YEAR, _CATCH), np.arange(1, SHOWN_YEARS + 1)
    plot.layout["barmode"] = "stack"
    for k, name in enumerate(SEASONS):
        catches = case.fished.catches[:SHOWN_YEARS, k, 0]
        plot.columns(years, catches, f"{name.title()} season", SEASON_COLOURS[k])
    caption = "From today's stock."
    yield plot.chart("catches", "The optimum's catch, year by year", caption, wide=True)


def _value_charts(case: Case, worth: Floats) -> Iterator[Chart]:
    axis = Axis("Value", "NOK bn", range=(0, max(float(worth.max()), 1.0) / 1000))
    for name, value, state in zip(SEASONS, worth, case.fished.stocks[0, ..., 0], strict=True):
        chart = case.stock_map().heat(value / 1000, axis, colours.VALUE).today(*state)
        caption = "All future profit under the optimum, discounted."
        if case.floor:
            caption += " The grid blurs it by a few percent where the floor binds."
        yield chart.chart(f"{name}_value", f"Value at the start of the {name} season", caption)


def _long_run(label: str) -> Quantity:
    return Quantity(label, "kt", missing="does not settle", least=_SMALLEST_QUOTA)


def _lowest(label: str) -> Quantity:
    return Quantity(label, "kt", least=_SMALLEST_QUOTA)


ANALYSIS = Analysis(
    name="policy",
    label="Policy",
    description="A steady plan for each season's quota, beside the most profitable policy.",
    run=run,
    quantities={
        "value": replace(
            VALUE, label="Value of the optimum within your floor", alone="Value of the optimum"
        ),
        "first_catch": Quantity("Optimum's spawning catch in year 1", "kt"),
        "second_catch": Quantity("Optimum's feeding catch in year 1", "kt"),
        "cycle_mature": _long_run("Optimum's long-run mature stock"),
        "cycle_immature": _long_run("Optimum's long-run immature stock"),
        "cycle_first_catch": _long_run("Optimum's long-run spawning catch"),
        "cycle_second_catch": _long_run("Optimum's long-run feeding catch"),
        "unfished_mature": _long_run("Unfished mature stock"),
        "unfished_immature": _long_run("Unfished immature stock"),
        "lowest_mature": _lowest("Optimum's lowest mature stock within your floor"),
        "unconstrained_value": replace(
            VALUE, label="Value of the optimum", alone="Value of the optimum with no floor"
        ),
        "unconstrained_lowest_mature": _lowest("Optimum's lowest mature stock with no floor"),
        "floor_cost": replace(VALUE, label="Cost of your floor"),
        "floor_cost_share": Quantity(
            "Share of the value that your floor costs", style="share", missing="not defined"
        ),
        "steady_quota": Quantity("Quota in year 1", "kt", alone="Steady plan's quota in year 1"),
        "steady_first_quota": Quantity("Steady plan's spawning quota in year 1", "kt"),
        "steady_second_quota": Quantity("Steady plan's feeding quota in year 1", "kt"),
        "steady_value": replace(VALUE, label="Value of the steady plan"),
        "steady_uncapped_value": replace(
            VALUE, label="Best value with the plan's floor and no cap"
        ),
        "steady_floor": Quantity("Steady plan's floor", "kt"),
        "steady_floor_from_year": Quantity(
            "Year from which the plan's floor holds", style="year", missing="never"
        ),
        "steady_lowest_mature": replace(
            _lowest("Lowest mature stock"), alone="Steady plan's lowest mature stock"
        ),
    },
    headline=("steady_quota", "steady_value", "unconstrained_value", "steady_lowest_mature"),
    plan=steady.TABLE,
)
