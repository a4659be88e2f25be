"""The charts of the Checks view."""

from collections.abc import Callable, Iterator
from itertools import cycle

import numpy as np

from fishdash.charts import colours
from fishdash.charts.plot import YEAR, Axis, Plot
from fishdash.core.findings import Chart
from fishdash.models.advising.refits import AS_GIVEN, Refit
from fishdash.models.your_stock import trust
from fishdash.models.your_stock.stock import Stock
from fishdash.models.your_stock.views import drawing
from fishdash.text import wording
from solvers.assessment.hindsight import Peel
from solvers.assessment.model import Lognormal
from solvers.numerics.arrays import Floats

_BINS = 40
_SHOWN_YEARS = 15


def exhibits(stock: Stock, peels: list[Peel], refits: list[Refit]) -> Iterator[Chart]:
    yield from _refits(stock, refits)
    if peels:
        yield _retrospective(stock, peels)
        yield _forecasts(stock, peels)
    if stock.history.names:
        yield _residuals(stock)
    p, priors, unit = stock.posterior, stock.priors, stock.values["stock_unit"]
    yield _learnt("growth_rate", "Growth rate", "a year", p.growth_rate, priors.growth_rate)
    yield _learnt("capacity", "Unfished stock", unit, p.capacity, priors.capacity)
    yield _learnt("start", "First stock", "× unfished", p.first_share, priors.start)
    yield _learnt("volatility", "Natural variation", "a year", p.volatility, priors.volatility)


def _refits(stock: Stock, refits: list[Refit]) -> Iterator[Chart]:
    def bars(axis: Axis, figures: list[float], words: Callable[[float], str]) -> Plot:
        texts = ["failed" if np.isnan(figure) else words(figure) for figure in figures]
        fills = [colours.BEST if r.label == AS_GIVEN else colours.SKY for r in refits]
        labels = [refit.label for refit in refits]
        return Plot(axis, Axis("")).bars(labels, np.nan_to_num(figures), fills, texts)

    plot = bars(
        stock.axis("Quota before the cap"), [r.uncapped_quota for r in refits], stock.weight
    )
    yield plot.chart(
        "refits",
        "The quota under other assumptions",
        "Each is a new assessment and a new search. The cap on change would hide how they differ.",
    )
    axis = Axis("Stock today", "× Bmsy", ".2f", from_zero=True)
    plot = bars(axis, [r.relative_stock for r in refits], lambda x: wording.number(x, 2))
    yield plot.level("x", 1, "Bmsy").chart(
        "refit_status", "The stock under other assumptions", "Each bar is a median."
    )


def _retrospective(stock: Stock, peels: list[Peel]) -> Chart:
    years = stock.history.years
    plot = Plot(YEAR, Axis("Stock", "× Bmsy", ".2f", from_zero=True))
    drawing.interval(plot, years, stock.posterior.relative_stocks, "All the data", colours.BEST)
    for peel, colour in zip(peels, colours.SERIES, strict=False):
        path, name = peel.relative_stocks, f"To {years[peel.year - 1]}"
        plot.line(years[: len(path)], path, name, colour, width=1.4)
        plot.points(years[len(path) - 1], path[-1], "", colour, size=8)
    return plot.chart(
        "retrospective",
        "What it would have said in earlier years",
        "Ends that all lie on one side of the dark line show a bias.",
    )


def _forecasts(stock: Stock, peels: list[Peel]) -> Chart:
    history = stock.history
    recent = slice(max(peels[0].year - _SHOWN_YEARS, 0), None)
    means = np.nanmean(history.data.abundance, axis=1)
    plot = Plot(YEAR, Axis("Abundance", "× its mean", ".2f", from_zero=True))
    for place, colour in zip(range(len(means)), cycle(colours.SERIES)):
        made = [(p.year, p.forecast[p.series == place][0]) for p in peels if place in p.series]
        if made:
            years, forecasts = zip(*made, strict=True)
            seen, name = history.data.abundance[place, recent] / means[place], history.names[place]
            plot.line(history.years[recent], seen, name, colour, width=1.4, mode="lines+markers")
            notes = [f"Forecast of {name}"] * len(years)
            at = history.years[list(years)]
            plot.points(at, forecasts / means[place], "", colour, "diamond", 11, notes)
    return plot.chart(
        "forecasts",
        "Forecasts one year ahead",
        "Each diamond was forecast without that year's value, or any later one.",
    )


def _residuals(stock: Stock) -> Chart:
    plot = Plot(YEAR, Axis("Observed against fitted", "%", ".0f")).level("y", 0, "")
    rows = zip(stock.history.names, trust.residuals(stock), cycle(colours.SERIES))
    for name, misses, colour in rows:
        plot.line(
            stock.history.years, 100 * np.expm1(misses), name, colour, width=1, mode="lines+markers"
        )
    return plot.chart(
        "residuals",
        "Residuals",
        "They should scatter around zero. Long runs on one side are a sign of trouble.",
    )


def _learnt(name: str, label: str, unit: str, draws: Floats, prior: Lognormal) -> Chart:
    logs = np.log(draws)
    low = min(prior.centre - 3 * prior.sd, np.quantile(logs, 0.001))
    high = max(prior.centre + 3 * prior.sd, np.quantile(logs, 0.999))
    along = np.linspace(low, high, 200)
    before = np.exp(-(((along - prior.centre) / prior.sd) ** 2) / 2) / (
        prior.sd * np.sqrt(2 * np.pi)
    )
    after, edges = np.histogram(logs, _BINS, density=True)
    plot = Plot(
        Axis(label, unit, log=True), Axis("Density of the log", format=".2f", from_zero=True)
    )
    plot.layout["xaxis"]["dtick"] = "D2"
    plot.line(np.exp(along), before, "Prior", colours.GREY, "dash")
    middles, fill = np.exp((edges[1:] + edges[:-1]) / 2), colours.faded(colours.BLUE, 0.2)
    plot.line(middles, after, "With the data", colours.BLUE, fill="tozeroy", fillcolor=fill)
    spread = wording.percent(round(float(logs.std() / prior.sd), 2))
    return plot.chart(
        f"prior_{name}",
        f"{label}, before and after the data",
        f"The data leave {spread} of the prior's spread. Near 100%, they add little.",
    )
