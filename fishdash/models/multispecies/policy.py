"""The `policy` analysis: the most profitable way to the targets."""

from collections.abc import Iterator

import numpy as np

from fishdash.charts import colours
from fishdash.charts.plot import Axis, Plot, plain
from fishdash.core.figure import AXES, Look
from fishdash.core.findings import Chart, Exhibit, Findings, Quantity, Sheet, table
from fishdash.core.model import Analysis
from fishdash.models.multispecies.case import AHEAD, VALUE, Case, money
from fishdash.models.multispecies.values import Values
from fishdash.text import wording
from solvers.numerics.arrays import Floats

_MOST_NAMED = 4
_ARROW = {"axref": "x", "ayref": "y", "arrowhead": 2, "arrowsize": 0.8, "text": ""}


def run(values: Values) -> Findings:
    case = Case(values)
    plan = case.outcome.plan
    quotas, value = case.by_year(plan.catches * plan.times[1]), case.value_of(plan)
    # Each multiplier belongs to the middle of its step.
    middles = plan.shadow_prices
    prices = np.vstack([1.5 * middles[0] - 0.5 * middles[1], (middles[1:] + middles[:-1]) / 2])
    closed = plan.catches < np.minimum(0.01, 1e-3 * case.goal.targets)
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
    firsts = [
        f"{wording.about(quota)} kt of {name}" if quota >= 0.01 else f"no {name}"
        for name, quota in zip(case.names, quotas[0], strict=True)
    ]
    advice = wording.listing(firsts)
    if len(firsts) > _MOST_NAMED:
        advice = f"{wording.about(quotas[0].sum())} kt in all"
    result = f"is worth {money(value)}" if value >= 0 else f"loses {money(-value)}"
    return Findings(
        answer=(
            f"Catch {advice} this year. The best plan that meets every target in "
            f"{wording.count(case.goal.years, 'year')} {result}.{_closing(case, closed)}"
        ),
        summary={"value": value, "first_catch": quotas[0].sum(), "total_catch": quotas.sum()},
        tables=tables,
        warnings=case.cautions(),
        exhibits=lambda: _exhibits(case, quotas, prices, closed),
        convergence=plan.convergence,
    )


def _closing(case: Case, closed: np.ndarray) -> str:
    """Which fisheries the plan closes, and from when those stay closed that end so."""
    times, count = case.outcome.plan.times, len(case.names)
    starts = sorted(
        (times[np.flatnonzero(~column).max(initial=-1) + 1], name)
        for name, column in zip(case.names, closed.T, strict=True)
        if column[-1]
    )
    text = ""
    if starts:
        whens = [f"{name} {f'after {t:.3g} years' if t else 'from today'}" for t, name in starts]
        if len(starts) > _MOST_NAMED:
            whens = [f"first {whens[0]}"]
        which = "every fishery" if len(starts) == count else f"{len(starts)} of {count} fisheries"
        text = f" It ends with {which} closed: {wording.listing(whens)}."
    pausing = [n for n, c in zip(case.names, closed.T, strict=True) if c.any() and not c[-1]]
    if pausing:
        few = len(pausing) <= _MOST_NAMED
        which = wording.listing(pausing) if few else f"{len(pausing)} fisheries"
        text += f" It closes {which} for a time."
    return text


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
        "catches", "How much to catch", "The rate at each moment. At zero, that fishery is closed."
    )
    caption = "Diamonds are the targets. Dotted lines have no fishing."
    yield stocks.chart("stocks", "How the stocks reach their targets", caption)
    columns = {"Species": case.names}
    for year, row in enumerate(quotas, 1):
        columns[f"Year {year}"] = [wording.number(round(quota, 2)) for quota in row]
    columns["Closed (years from today)"] = [_closures(plan.times, column) for column in closed.T]
    yield Sheet.of(
        "quotas", "Yearly quotas, in kt", "Each is the plan's whole catch in that year.", columns
    )
    caption = "What one more kilogram adds. Below zero, it harms the others more than it earns."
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


ANALYSIS = Analysis(
    name="policy",
    label="Plan",
    description="The most profitable catches that bring every stock to its target.",
    run=run,
    quantities={
        "value": VALUE,
        "first_catch": Quantity("Total quota this year", "kt", least=0.01),
        "total_catch": Quantity("Catch over the horizon", "kt", least=0.01),
    },
    headline=("value", "first_catch", "total_catch"),
)
