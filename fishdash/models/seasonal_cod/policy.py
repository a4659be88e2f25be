"""The `policy` analysis: how much to catch in each season."""

from collections.abc import Iterator
from itertools import chain

import numpy as np

from fishdash.cache.memo import cached
from fishdash.charts import colours
from fishdash.charts.plot import YEAR, Axis, Plot
from fishdash.core.findings import Chart, Findings, Quantity, table
from fishdash.core.model import Analysis
from fishdash.models.seasonal_cod.case import SEASONS, VALUE, Case, rule_for, solve_policy
from fishdash.models.seasonal_cod.values import Values
from fishdash.text import wording
from solvers.numerics.arrays import Floats
from solvers.seasonal_cod import policy
from solvers.seasonal_cod.model import Fishery

_COLOURS = (colours.PURPLE, colours.GREEN)
_CATCH = Axis("Catch", "kt", from_zero=True)
_SMALLEST_QUOTA = 0.05
_SHOWN_YEARS = 60


def _states(nodes: Floats) -> Floats:
    return np.reshape(np.meshgrid(nodes, nodes, indexing="ij"), (2, -1))


@cached
def _maps(fishery: Fishery, nodes: Floats) -> tuple[Floats, Floats]:
    """Each season's catch and value, by state."""
    solution, states = solve_policy(fishery), _states(nodes)
    rule = rule_for(fishery)
    catches = [rule(k, season.opening(*states)) for k, season in enumerate(fishery.seasons)]
    values = np.array([policy.surface(solution, k, nodes, nodes) for k in range(2)])
    return np.reshape(catches, values.shape), values


def _following(case: Case, first: Floats) -> Floats:
    """The second catch of a year that starts at each state, with these first catches."""
    spawning, feeding = case.fishery.seasons
    opened = spawning.opening(*_states(case.nodes))
    left = spawning.leaves(opened, first.ravel(), case.fishery.ceiling)
    return case.rule(1, feeding.opening(*left)).reshape(first.shape)


def run(values: Values) -> Findings:
    case = Case(values)
    value, cycle, wild = case.value, case.cycle, policy.settled(case.unfished)
    catches, worth = _maps(case.fishery, case.nodes)
    first, second = case.fished.catches[0, :, 0]
    stocks, years = case.fished.stocks[:_SHOWN_YEARS, ..., 0], np.arange(1, _SHOWN_YEARS + 1)
    tables = {
        "policy": table(
            mature_stock_kt=case.nodes[:, None],
            immature_stock_kt=case.nodes,
            first_catch_kt=catches[0],
            second_catch_kt=catches[1],
            first_value_million_nok=worth[0],
            second_value_million_nok=worth[1],
        ),
        "path": table(
            year=years[:, None],
            season=[1, 2],
            mature_stock_kt=stocks[..., 0],
            immature_stock_kt=stocks[..., 1],
            catch_kt=case.fished.catches[:_SHOWN_YEARS, :, 0],
        ),
    }
    return Findings(
        answer=_answer(case, first, second),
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
        },
        tables=tables,
        warnings=case.cautions(),
        exhibits=lambda: chain(
            _catch_charts(case, catches), _path_charts(case), _value_charts(case, worth)
        ),
        convergence=case.best.convergence,
    )


def _answer(case: Case, first: float, second: float) -> str:
    if case.value < 1e-6:
        return (
            "Keep both seasons closed: from this stock, at these prices and costs, no catch pays."
        )
    quotas = [
        (f"about {wording.about(catch)} kt" if catch >= _SMALLEST_QUOTA else "nothing")
        + f" in the {name} season"
        for name, catch in zip(SEASONS, (first, second), strict=True)
    ]
    most = case.cycle.catches if case.cycle else case.fished.catches[-40:, :, 0].max(axis=0)
    closed = [name for name, catch in zip(SEASONS, most, strict=True) if catch < _SMALLEST_QUOTA]
    fates = "both seasons stay open", f"the {''.join(closed)} season closes", "both seasons close"
    pulses = "" if case.cycle else ", and the years do not settle into one cycle"
    return (
        f"This year, catch {wording.listing(quotas)}. In the long run {fates[len(closed)]}{pulses}."
    )


def _catch_charts(case: Case, catches: Floats) -> Iterator[Chart]:
    states = case.fished.stocks[0, ..., 0]
    for name, catch, state in zip(SEASONS, catches, states, strict=True):
        chart = case.stock_map().catch(catch, _CATCH).today(*state)
        caption = "From the stocks at the season's start. Click to set today's."
        if name == "feeding":
            del chart.layout["meta"]
            caption = (
                "From the stocks at this season's start. The dot is what the first season leaves."
            )
        yield chart.chart(f"{name}_catch", f"How much to catch in the {name} season", caption)

    total = catches[0] + _following(case, catches[0])
    share = np.divide(100 * catches[0], total, out=np.full(total.shape, np.nan), where=total > 0)
    chart = case.stock_map().area(total <= 0, "Closed all year", colours.CLOSED)
    chart.heat(share, Axis("Caught at spawning", "%", ".0f", (0, 100)), colours.GOOD).today(
        *case.today
    )
    title = "The spawning season's share of the year's catch"
    yield chart.chart("share", title, "From the stocks at the start of the year.")
    plot = Plot(Axis("Mature and immature fish, each", "kt", ",.0f"), _CATCH)
    for name, catch, colour in zip(SEASONS, catches, _COLOURS, strict=True):
        plot.line(case.nodes, np.diagonal(catch), f"{name.title()} season", colour)
    caption = "A dip is where a larger stock makes it better to wait for the feeding season."
    yield plot.chart("diagonal", "The catch when mature and immature stocks are equal", caption)


def _path_charts(case: Case) -> Iterator[Chart]:
    places = (np.arange(16) + 0.5) / 16 * case.fishery.ceiling
    starts = np.reshape(np.meshgrid(places, places), (2, -1))
    moves = policy.follow(case.fishery, case.rule, starts, 2).stocks[1, 0] - starts
    chart = case.stock_map().clickable().arrows(starts[0], starts[1], moves[0], moves[1])
    for paths, cycle, name, colour in (
        (case.unfished, policy.settled(case.unfished), "No fishing", colours.SKY),
        (case.fished, case.cycle, "Best policy", colours.BEST),
    ):
        mature, immature = paths.stocks[:, 0, :, 0].T
        chart.line(mature, immature, name, colour)
        if cycle:
            notes = [f"Start of the {season} season" for season in SEASONS]
            chart.points(cycle.stocks[:, 0], cycle.stocks[:, 1], "", colour, "star", 13, notes)
    yield chart.today(*case.today).chart(
        "vector_field",
        "Where the stocks head, year on year",
        "Arrows follow the best policy. Stars mark the two seasons of each long-run cycle.",
    )

    ahead = Axis("Time from today", "years", ".1f")
    times = (np.arange(_SHOWN_YEARS)[:, None] + [0, case.fishery.first_season_length]).ravel()
    plot = Plot(ahead, Axis("Stock", "kt", ",.0f", from_zero=True))
    fished, unfished = case.fished.stocks[:_SHOWN_YEARS], case.unfished.stocks[:_SHOWN_YEARS]
    for kind, (name, colour) in enumerate((("Mature", colours.BLUE), ("Immature", colours.ORANGE))):
        plot.line(times, fished[:, :, kind].ravel(), name, colour, width=1.6)
        plot.line(times[::2], unfished[:, 0, kind, 0], "", colour, "dot", 1.2)
    caption = "Dotted lines are each year's start with no fishing."
    yield plot.chart("stocks", "The stocks, season by season", caption)
    plot, years = Plot(YEAR, _CATCH), np.arange(1, _SHOWN_YEARS + 1)
    plot.layout["barmode"] = "stack"
    for k, name in enumerate(SEASONS):
        catches = case.fished.catches[:_SHOWN_YEARS, k, 0]
        plot.columns(years, catches, f"{name.title()} season", _COLOURS[k])
    caption = "Under the best policy, from today's stock."
    yield plot.chart("catches", "The catch, year by year", caption, wide=True)


def _value_charts(case: Case, worth: Floats) -> Iterator[Chart]:
    axis = Axis("Value", "NOK bn", range=(0, max(float(worth.max()), 1.0) / 1000))
    for name, value, state in zip(SEASONS, worth, case.fished.stocks[0, ..., 0], strict=True):
        chart = case.stock_map().heat(value / 1000, axis, colours.VALUE).today(*state)
        caption = "All future profit under the best policy, discounted."
        yield chart.chart(f"{name}_value", f"Value at the start of the {name} season", caption)


def _long_run(label: str) -> Quantity:
    return Quantity(label, "kt", missing="does not settle", least=_SMALLEST_QUOTA)


ANALYSIS = Analysis(
    name="policy",
    label="Policy",
    description="The most profitable catch in each season, and the yearly cycle that it leads to.",
    run=run,
    quantities={
        "value": VALUE,
        "first_catch": Quantity("Spawning-season quota", "kt"),
        "second_catch": Quantity("Feeding-season quota", "kt"),
        "cycle_mature": _long_run("Long-run mature stock"),
        "cycle_immature": _long_run("Long-run immature stock"),
        "cycle_first_catch": _long_run("Long-run spawning catch"),
        "cycle_second_catch": _long_run("Long-run feeding catch"),
        "unfished_mature": _long_run("Unfished mature stock"),
        "unfished_immature": _long_run("Unfished immature stock"),
    },
    headline=("value", "first_catch", "second_catch", "cycle_first_catch", "cycle_mature"),
)
