"""What the cod–capelin charts share."""

from dataclasses import replace

from fishdash.charts import colours
from fishdash.charts.maps import Map
from fishdash.charts.plot import Axis, Plot
from fishdash.core.findings import Chart
from fishdash.models.cod_capelin.case import Case
from fishdash.models.cod_capelin.parameters import SPECIES
from fishdash.text import wording
from solvers.cod_capelin.model import Policy
from solvers.cod_capelin.paths import Futures
from solvers.numerics.arrays import Floats

COLOURS = {"capelin": colours.ORANGE, "cod": colours.BLUE}
CAPELIN = Axis("Capelin stock", "kt", ",.0f")
COD = Axis("Cod stock", "kt", ",.0f")
VALUE_AXIS = Axis("Value", "NOK bn")
AHEAD = Axis("Time from today", "years", ".3~r")


def stock_map(case: Case, most_cod: float | None = None) -> Map:
    cod = replace(COD, range=(0, most_cod)) if most_cod else COD
    return Map(CAPELIN, cod, case.grid.x, case.grid.y, {"x": "capelin_stock", "y": "cod_stock"})


def heat_map(case: Case, surface: Floats, axis: Axis, scale: colours.Scale) -> Map:
    return stock_map(case).heat(surface, axis, scale).today(*case.today)


def catch_map(case: Case, policy: Policy, species: str) -> Map:
    rate = Axis("Catch rate", "kt/year", from_zero=True)
    return stock_map(case).catch(getattr(policy, f"{species}_catch"), rate).today(*case.today)


def stock_plot(case: Case, species: str) -> Plot:
    plot = Plot(AHEAD, Axis(f"{species.title()} stock", "kt", ",.0f", from_zero=True))
    if species == "capelin":
        plot.level("y", case.goal.recovery_level, "Recovery level")
        plot.level("y", case.goal.collapse_level, "Collapse level", colours.RED)
    else:
        plot.level("y", case.floors[1], "Floor", colours.RED)
    return plot


def stock_fan(case: Case, futures: Futures, species: str) -> Plot:
    spread = futures.quantiles[SPECIES.index(species)]
    name = "Median" if case.fishery.noisy else "Path"
    return stock_plot(case, species).fan(futures.years, spread, COLOURS[species], name)


def futures_chart(case: Case, species: str) -> Chart:
    plot = stock_fan(case, case.futures, species)
    caption = "With no shocks in this scenario, there is a single future."
    if case.fishery.noisy:
        for path in case.futures.samples[SPECIES.index(species)]:
            plot.line(case.futures.years, path, "", colours.GREY, width=0.8, hoverinfo="skip")
        caption = "The bands hold the likely futures. Thin lines are four single ones."
    return plot.chart(f"{species}_futures", f"Where {species} may go under the optimum", caption)


def horizon(case: Case) -> str:
    return wording.count(case.goal.years, "year")
