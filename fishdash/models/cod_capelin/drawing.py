"""What the cod–capelin views share, in charts and in words."""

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
from solvers.numerics.arrays import QUANTILES, Floats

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
    plot = stock_map(case).catch(getattr(policy, f"{species}_catch"), rate)
    if policy is case.best.policy:
        capelin, cod = case.first_futures.quantiles[:, QUANTILES.index(0.5)]
        plot.path(capelin, cod, f"Typical path, {horizon(case)}" if case.fishery.noisy else "Path")
    return plot.today(*case.today)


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


def action(quotas: Floats) -> str:
    """As in "close capelin and catch about 650 kt of cod". A quota under 1 kt reads as a closure."""
    pairs = list(zip(SPECIES, quotas.tolist(), strict=True))
    closed = [f"close {name}" for name, quota in pairs if quota < 1]
    fished = [f"about {wording.about(quota)} kt of {name}" for name, quota in pairs if quota >= 1]
    if not fished:
        return "close both fisheries"
    return " and ".join([*closed, f"catch {wording.listing(fished)}"])


def instruction(quotas: Floats) -> str:
    return f"In year 1, {action(quotas)}."


def risks_in_words(case: Case, risks: Floats) -> str:
    """A sentence on each species that has a floor."""
    counted = [k for k in range(2) if case.floors[k]]
    if not counted:
        return "No floor is set, so no risk is counted."
    low = any(case.today[k] < case.floors[k] for k in counted)
    if not case.fishery.noisy:
        fallen = [SPECIES[k] for k in counted if risks[k]]
        if not fallen:
            verb = "ends" if low else "falls"
            return f"With no shocks, no stock {verb} below its floor."
        fate = (
            "falls or stays below its floor"
            if len(fallen) == 1
            else "fall or stay below their floors"
        )
        return f"Even with no shocks, {wording.listing(fallen)} {fate}."
    chances = wording.listing([f"{wording.chance(risks[k])} for {SPECIES[k]}" for k in counted])
    event = "falling or staying" if low else "falling"
    return f"The chance of {event} below the floor within {horizon(case)} is {chances}."
