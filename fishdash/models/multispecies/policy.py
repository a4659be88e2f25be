"""The `policy` analysis: a steady way to the targets, and the most profitable one."""

from collections.abc import Iterator
from functools import partial
from itertools import chain

import numpy as np

from fishdash.charts import colours
from fishdash.charts.plot import Axis, Plot, plain
from fishdash.core.figure import AXES, Look
from fishdash.core.findings import Chart, Exhibit, Findings, Quantity, Sheet, table
from fishdash.core.model import Analysis
from fishdash.models import steady
from fishdash.models.multispecies.advice import Advice
from fishdash.models.multispecies.case import AHEAD, VALUE, Case
from fishdash.models.multispecies.values import Values
from fishdash.models.steady_plan import answer
from fishdash.text import wording
from solvers.numerics.arrays import Floats

_ARROW = {"axref": "x", "ayref": "y", "arrowhead": 2, "arrowsize": 0.8, "text": ""}


def run(values: Values) -> Findings:
    case = Case(values)
    plan = case.outcome.plan
    quotas, value = case.by_year(plan.catches * plan.times[1]), case.value_of(plan)
    # Each multiplier belongs to the middle of its step.
    middles = plan.shadow_prices
    prices = np.vstack([1.5 * middles[0] - 0.5 * middles[1], (middles[1:] + middles[:-1]) / 2])
    closed = case.closed(plan.catches)
    unfished = [
        np.interp(plan.times[:-1], np.linspace(0, case.goal.years, 101), x) for x in case.unfished.T
    ]
    tables = {
        "policy": table(
            time_years=plan.times[:-1, None],
            species=case.names,
            stock_kt=plan.stocks[:-1],
            catch_kt_per_year=plan.catches,
            shadow_price_eur_per_kg=prices,
            unfished_stock_kt=np.transpose(unfished),
        ),
        "quotas": table(
            year=np.arange(1, len(quotas) + 1)[:, None],
            species=case.names,
            quota_kt=quotas,
            end_stock_kt=plan.stocks[:: len(plan.catches) // len(quotas)][1:],
        ),
    }
    advice = Advice(case)
    return Findings(
        answer=answer(advice.lead, *advice.reasons()),
        summary={
            "value": value,
            "first_catch": quotas[0].sum(),
            "total_catch": quotas.sum(),
            **advice.summary(),
        },
        tables={**tables, steady.TABLE: advice.table()},
        warnings=[*advice.cautions(), *case.cautions()],
        exhibits=lambda: chain(advice.exhibits(), _exhibits(case, quotas, prices, closed)),
        convergence=plan.convergence,
        lead=advice.lead,
    )


def _closures(times: Floats, closed: np.ndarray) -> str:
    edges = times[np.flatnonzero(np.diff(closed, prepend=False, append=False))].reshape(-1, 2)
    return ", ".join(f"{start:.3g}–{end:.3g}" for start, end in edges) or "never"


def _exhibits(case: Case, quotas: Floats, prices: Floats, closed: np.ndarray) -> Iterator[Exhibit]:
    plan, years = case.outcome.plan, case.goal.years
    stocks = Plot(AHEAD, Axis("Stock", "kt", from_zero=True))
    catches = Plot(AHEAD, Axis("Catch rate", "kt/year", from_zero=True))
    shadows = Plot(AHEAD, Axis("Worth in the sea", "EUR/kg", ",.3~r"))
    for k in range(len(case.names)):
        look = name, colour, _ = case.look(k)
        stocks.line(plan.times, plan.stocks[:, k], *look)
        stocks.line(np.linspace(0, years, 101), case.unfished[:, k], "", colour, "dot", 1.2)
        stocks.points(
            years, case.goal.targets[k], "", colour, "diamond", notes=[f"Target of {name}"]
        )
        catches.line(plan.times[:-1], plan.catches[:, k], *look)
        shadows.line(plan.times[:-1], prices[:, k], *look)
    yield catches.chart(
        "catches",
        "The optimum's catches",
        "The rate at each moment. At zero, that fishery is closed.",
    )
    caption = "Diamonds are the targets. Dotted lines have no fishing."
    yield stocks.chart("stocks", "The stocks under the optimum", caption)
    columns = {"Species": case.names}
    for year, row in enumerate(quotas, 1):
        columns[f"Year {year}"] = [wording.number(round(quota, 2)) for quota in row]
    columns["Closed (years from today)"] = [_closures(plan.times, column) for column in closed.T]
    yield Sheet.of(
        "quotas", "The optimum's yearly catches, in kt", "They have no cap or floor.", columns
    )
    caption = "What one more kilogram adds to the optimum. Below zero, it does more harm than good."
    yield shadows.chart("shadow_prices", "What each species is worth in the sea", caption)
    yield _web(case)


def _web(case: Case) -> Chart:
    community, count = case.community, len(case.names)
    places = np.exp(1j * (np.pi / 2 + 2 * np.pi * (np.arange(count) + 0.5) / count))
    plot = Plot(Axis("", range=(-1.6, 1.6)), Axis("", range=(-1.35, 1.45)))
    for axis in AXES:
        plot.layout[axis]["visible"] = False
    effects = community.coefficient * np.prod(community.stock**community.powers, axis=1)
    net = np.zeros((count, count))
    np.add.at(net, community.on, effects[:, None] * (community.powers != 0))
    np.fill_diagonal(net, 0)
    for on, by in np.argwhere(net):
        way = (places[on] - places[by]) / abs(places[on] - places[by])
        tail, head = places[by] + way * (0.12 + 0.05j), places[on] - way * (0.12 - 0.05j)
        ends = {"x": head.real, "y": head.imag, "ax": tail.real, "ay": tail.imag}
        look = {
            "arrowcolor": colours.RED if net[on, by] > 0 else colours.BLUE,
            "arrowwidth": 1 + 3 * abs(net[on, by]) / np.abs(net).max(),
        }
        plot.layout["annotations"].append({**ends, **look, **_ARROW})
    for name, colour in (("Harms", colours.RED), ("Feeds", colours.BLUE)):
        plot.line([np.nan], [np.nan], name, colour)
    for k, place in enumerate(places):
        side = "top center" if place.imag > -0.1 else "bottom center"
        label: Look = {
            "mode": "markers+text",
            "text": [plain(case.names[k])],
            "textposition": side,
            "hoverinfo": "skip",
        }
        plot.points(place.real, place.imag, "", case.look(k)[1], size=18, **label)
    caption = "Thicker arrows move more weight a year, at today's stocks."
    return plot.chart("interactions", "Who harms or feeds whom", caption)


_AGAINST_FLOOR = partial(Quantity, unit="%", most=(1000, "over 1,000%"), missing="no plan")
ANALYSIS = Analysis(
    name="policy",
    label="Plan",
    description="Steady quotas that bring every stock to its target, beside the optimum.",
    run=run,
    quantities={
        "value": VALUE,
        "first_catch": Quantity("Optimum's catch in year 1", "kt", least=0.01),
        "total_catch": Quantity("Optimum's catch over the horizon", "kt", least=0.01),
        "steady_first_catch": Quantity(
            "Total quota in year 1", "kt", missing="no plan", least=0.01
        ),
        "steady_value": Quantity("Value of the steady plan", "million EUR", "money", "no plan"),
        "steady_lowest_percent": _AGAINST_FLOOR("Lowest stock against its floor"),
        "lowest_percent": _AGAINST_FLOOR("Optimum's lowest stock against its floor"),
        "steady_closures": Quantity("Fisheries that the steady plan closes", missing="no plan"),
        "closures": Quantity("Fisheries that the optimum closes"),
    },
    headline=("steady_first_catch", "steady_value", "value", "steady_lowest_percent"),
    plan=steady.TABLE,
)
