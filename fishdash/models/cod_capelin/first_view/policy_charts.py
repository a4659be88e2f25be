"""The charts of the optimum."""

from collections.abc import Iterator

import numpy as np

from fishdash.charts import colours
from fishdash.charts.plot import Axis
from fishdash.core.findings import Chart
from fishdash.models.cod_capelin import solves
from fishdash.models.cod_capelin.case import Case
from fishdash.models.cod_capelin.drawing import (
    COLOURS,
    VALUE_AXIS,
    catch_map,
    futures_chart,
    heat_map,
    stock_map,
)
from fishdash.models.cod_capelin.parameters import SPECIES
from fishdash.text import wording
from solvers.cod_capelin.policy import shadow_prices, super_harvest
from solvers.cod_capelin.steady_states import drift

_ARROWS = 16
_MARKS = {
    "stable": ("Stable", colours.GREEN, "star", 15),
    "saddle": ("Tipping point", colours.RED, "x", 10),
    "unstable": ("Unstable", colours.PURPLE, "diamond", 9),
}


def catch_maps(case: Case) -> Iterator[Chart]:
    rate = wording.about(case.now(case.best.policy.cod_catch))
    yield catch_map(case, case.best.policy, "cod").chart(
        "cod_catch",
        "How much cod to catch",
        f"At the dot the rate is {rate} kt a year, and it follows the stocks through the year. Click "
        "to set today's stocks.",
    )
    yield catch_map(case, case.best.policy, "capelin").chart(
        "capelin_catch",
        "How much capelin to catch",
        "Grey is closed: there capelin is worth more in the sea, as stock and as food for cod.",
    )


def further_charts(case: Case) -> Iterator[Chart]:
    billions = case.best.value / 1000
    yield futures_chart(case, "cod")
    yield futures_chart(case, "capelin")
    yield _motion(case)
    yield _super_harvest(case)
    yield heat_map(case, billions, VALUE_AXIS, colours.VALUE).chart(
        "value",
        "What the fisheries are worth",
        "All future profit under the optimum, discounted to today, from each pair of stocks.",
    )
    yield stock_map(case).relief(
        billions,
        VALUE_AXIS,
        "value_surface",
        "The same value in three dimensions",
        "Drag to turn it. Where it is steep, a little more fish is worth a great deal.",
    )
    yield from (_shadow_price(case, species) for species in ("cod", "capelin"))


def _motion(case: Case) -> Chart:
    fishery, policy, grid, states = case.fishery, case.best.policy, case.grid, case.steady_states
    capelin, cod = solves.calm_path(fishery, policy, case.today, 60.0, 480)
    # The cod ceiling can lie far above anything that happens: then the lower half is enough.
    highest = max([cod.max(), *(state.cod for state in states)])
    top = grid.y_ceiling / (2 if highest < 0.4 * grid.y_ceiling else 1)
    shares = (np.arange(_ARROWS) + 0.5) / _ARROWS
    x, y = np.meshgrid(shares * grid.x_ceiling, shares * top)
    dx, dy = drift(fishery, policy, x, y)
    chart = stock_map(case, top).clickable().arrows(x, y, dx, dy)
    growth = drift(fishery, policy, *grid.mesh())
    growth[0, 0], growth[1, :, 0] = growth[0, 1], growth[1, :, 1]  # An empty stock is no such line.
    for species, surface in zip(SPECIES, growth, strict=True):
        chart.edge(surface, species.title(), COLOURS[species])
    chart.line(capelin, cod, "Path", colours.BEST, width=2.6)
    for kind, (name, colour, symbol, size) in _MARKS.items():
        if found := [(state.capelin, state.cod) for state in states if state.kind == kind]:
            along, up = np.transpose(found)
            chart.points(along, up, name, colour, symbol, size)
    return chart.today(*case.today).chart(
        "vector_field",
        "Where the stocks head if no shock comes",
        "Arrows and the path from today follow the optimum. On its own line a stock is steady.",
    )


def _super_harvest(case: Case) -> Chart:
    excess = super_harvest(case.fishery, case.best.policy)
    # Closures dwarf the excess, so the scale is set by the excess and the rest saturates.
    reach = float(max(excess.max(), 0.05 * np.abs(excess).max()))
    axis = Axis("Extra cod catch", "kt/year", range=(-reach, reach))
    chart = stock_map(case).heat(excess, axis, colours.DIFFERENCE)
    chart.edge(excess - 1e-3 * reach, "More cod is caught", colours.INK, "dot")
    caption = (
        "In blue it pays to catch more cod than is best for this year alone, to spare capelin."
    )
    if excess.max() <= 0:
        caption = "It never pays here to catch more cod than is best for this year alone."
    return chart.today(*case.today).chart(
        "super_harvest", "Where the optimum catches extra cod to spare capelin", caption
    )


def _shadow_price(case: Case, species: str) -> Chart:
    price = shadow_prices(case.fishery, case.best.value)[SPECIES.index(species)]
    # The step in value beside an empty stock would take up the whole scale.
    reach = float(np.quantile(np.abs(price[2:, 2:]), 0.98))
    axis = Axis("Worth in the sea", "NOK/kg", ",.3~r", (-reach, reach))
    captions = {
        "cod": "What one more kilogram adds to the value. In red it eats more than it is worth.",
        "capelin": "What one more kilogram adds to the value. Catching it must earn more.",
    }
    chart = heat_map(case, price, axis, colours.DIFFERENCE)
    title = f"What {species} is worth in the sea"
    return chart.chart(f"{species}_shadow_price", title, captions[species])
