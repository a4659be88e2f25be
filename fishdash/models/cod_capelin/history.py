"""The `history` analysis: real catches against the policy's catch at each year's stocks."""

from collections.abc import Iterator
from functools import cache
from pathlib import Path

import numpy as np

from fishdash.charts import colours
from fishdash.charts.plot import YEAR, Axis, Plot
from fishdash.core.findings import Chart, Findings, Quantity, Table, table, unconverged
from fishdash.core.model import Analysis
from fishdash.core.parameters import named
from fishdash.models.cod_capelin.case import Case
from fishdash.models.cod_capelin.cautions import mining
from fishdash.models.cod_capelin.drawing import COLOURS, catch_map
from fishdash.models.cod_capelin.parameters import SPECIES
from fishdash.models.cod_capelin.values import HistoryRow, Values
from fishdash.text import wording
from fishdash.text.messages import Message, note

_CREDIT = (
    "Catches: ICES, 2019. Cod biomass: ICES, 2011, by way of the RAM Legacy database. "
    "Capelin biomass: ICES, 2015. ICES has revised these series since."
)


def run(values: Values) -> Findings:
    case = Case(values)
    record = _record(values["history"])
    stocks = record["capelin_biomass_kt"], record["cod_biomass_kt"]
    known = np.isfinite(stocks[0] + stocks[1])
    inside = (stocks[0] <= case.grid.x_ceiling) & (stocks[1] <= case.grid.y_ceiling)
    compared = inside & np.isfinite(record["capelin_catch_kt"] + record["cod_catch_kt"])
    columns: Table = {}
    summary: dict[str, float | None] = {"years_compared": int(compared.sum())}
    for name, stock in zip(SPECIES, stocks, strict=True):
        real, advised = record[f"{name}_catch_kt"], np.full(len(stock), np.nan)
        surface = getattr(case.best.policy, f"{name}_catch")
        advised[inside] = case.grid.interpolate(surface, stocks[0][inside], stocks[1][inside])
        columns |= {
            f"{name}_stock_kt": stock,
            f"real_{name}_catch_kt": real,
            f"policy_{name}_catch_kt_per_year": advised,
        }
        summary[f"{name}_years_above_policy"] = int(np.sum(compared & (real > advised)))
        for source, catch in (("real", real), ("policy", advised)):
            mean = catch[compared].mean() if compared.any() else None
            summary[f"mean_{source}_{name}_catch"] = mean
    history = table(year=record["year"].astype(int), **columns)
    gaps = _gaps(values["history"], record["year"][known], int(np.sum(known & ~inside)))
    return Findings(
        answer=_answer(history["year"][compared], summary),
        summary=summary,
        tables={"history": history},
        warnings=[*unconverged(case.best.convergence), *mining(case), *gaps],
        exhibits=lambda: _charts(case, history),
        convergence=case.best.convergence,
    )


def _gaps(own: list[HistoryRow], known_years: np.ndarray, left_out: int) -> Iterator[Message]:
    if left_out:
        finding = "Left out: {years:count year} in which a stock was above the model's ceiling."
        yield note("years_left_out", finding, "Raise it, under Numerics.", years=left_out)
    if lacking := [row["year"] for row in own if row["year"] not in known_years]:
        yield note(
            "missing_stock",
            "The policy needs both stocks, and one is missing in {years:count year} of your "
            "own series, the first being {first}.",
            "Add it to the table.",
            years=len(lacking),
            first=min(lacking),
        )


def past_recovery(values: Values) -> str:
    """A sentence, if the series show capelin recovering from below both today's stock and collapse."""
    record = _record(values["history"])
    years, stock = record["year"], record["capelin_biomass_kt"]
    level = min(values["collapse_level"], values["capelin_stock"])
    for low in sorted(np.flatnonzero(stock < level), key=lambda k: stock[k]):
        for high in low + np.flatnonzero(stock[low:] >= values["recovery_level"]):
            return (
                f"Yet it rose from {wording.number(stock[low])} kt in {years[low]:.0f} to "
                f"{wording.number(stock[high])} kt in {years[high]:.0f}."
            )
    return ""


@cache
def _built_in() -> np.ndarray:
    return np.genfromtxt(Path(__file__).with_name("history.csv"), delimiter=",", names=True)


def _record(own: list[HistoryRow]) -> Table:
    """The built-in series, overlaid with the user's."""
    known = _built_in()
    own_years = [row["year"] for row in own]
    years = np.union1d(known["year"], own_years)
    record = {"year": years}
    for name in (f"{species}_{figure}" for species in SPECIES for figure in ("biomass", "catch")):
        column = record[f"{name}_kt"] = np.full(len(years), np.nan)
        column[np.searchsorted(years, known["year"])] = known[f"{name}_kt"]
        for position, row in zip(np.searchsorted(years, own_years), own, strict=True):
            if named(row, name) is not None:
                column[position] = named(row, name)
    return record


def _answer(years: np.ndarray, summary: dict[str, float | None]) -> str:
    if not years.size:
        return "No year can be compared: in each, a stock was above the model's ceiling."
    return (
        f"From {years[0]} to {years[-1]}, the real cod catch was above this policy's in "
        f"{summary['cod_years_above_policy']} of {wording.count(years.size, 'year')}, and the "
        f"capelin catch in {summary['capelin_years_above_policy']}. Had the policy been followed, "
        "the stocks would have differed too."
    )


def _charts(case: Case, history: Table) -> Iterator[Chart]:
    years = history["year"]
    for species in ("cod", "capelin"):
        plot = Plot(YEAR, Axis(f"{species.title()} catch", "kt/year", ",.0f", from_zero=True))
        plot.columns(years, history[f"real_{species}_catch_kt"], "Real catch", COLOURS[species])
        advised = history[f"policy_{species}_catch_kt_per_year"]
        yield plot.line(years, advised, "Policy at that year's stocks", colours.BEST).chart(
            f"{species}_history",
            f"Real {species} catch against the policy",
            "A bar above the line took more than the policy would. The line needs both stocks.",
        )
    plot = Plot(YEAR, Axis("Stock", "kt", ",.0f", from_zero=True))
    for species in SPECIES:
        plot.line(years, history[f"{species}_stock_kt"], species.title(), COLOURS[species])
    own = "Your own series, and where it has no figure: " if case.values["history"] else ""
    yield plot.chart("stocks", "The stocks as assessed", own + _CREDIT)

    track = history["capelin_stock_kt"], history["cod_stock_kt"]
    chart = catch_map(case, case.best.policy, "capelin")
    chart.line(*track, "", colours.INK, width=1, hoverinfo="skip")
    chart.points(*track, "Real stocks", colours.RED, size=7, notes=[str(year) for year in years])
    caption = "Each point is a year. In the grey area the policy closes capelin."
    yield chart.chart("track", "The real stocks on the capelin policy", caption)


def _figures(name: str) -> dict[str, Quantity]:
    return {
        f"{name}_years_above_policy": Quantity(f"Years of {name} catch above the policy"),
        f"mean_real_{name}_catch": Quantity(f"Mean real {name} catch", "kt/year"),
        f"mean_policy_{name}_catch": Quantity(f"Mean policy {name} catch", "kt/year"),
    }


ANALYSIS = Analysis(
    name="history",
    label="History",
    description="Real catches since 1972 against the policy's catch at each year's stocks.",
    run=run,
    quantities={
        "years_compared": Quantity("Years compared"),
        **_figures("capelin"),
        **_figures("cod"),
    },
    headline=(
        "mean_real_cod_catch",
        "mean_policy_cod_catch",
        "mean_real_capelin_catch",
        "mean_policy_capelin_catch",
    ),
)
