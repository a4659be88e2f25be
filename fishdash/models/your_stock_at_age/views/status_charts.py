"""The charts of Status: the stock through time, and the grounds for its reference points."""

from collections.abc import Iterator

import numpy as np

from fishdash.charts import colours
from fishdash.charts.kobe import kobe_plot
from fishdash.charts.maps import Map
from fishdash.charts.plot import YEAR, Axis, Plot
from fishdash.core.findings import Chart
from fishdash.models.your_stock_at_age.stock import Stock
from fishdash.models.your_stock_at_age.views.policy import AGE
from fishdash.text import wording

CURVE_NAMES = ("Hockey stick", "Ricker", "Beverton–Holt")
RECRUITS = Axis("Recruits", "thousands", from_zero=True)


def through_time(stock: Stock) -> Iterator[Chart]:
    history = stock.history
    if len(history.years) > 1:
        plot = stock.stock_plot(stock.ssb).line(*stock.past_ssb, "Assessed", colours.BLUE)
        plot.points(stock.quota_year, stock.ssb, str(stock.quota_year), colours.BEST)
        yield plot.chart("stock", "The SSB through time", "At spawning time.")
    if np.isfinite(history.f[:-1]).any():
        plot = Plot(YEAR, _f_axis(stock)).line(history.years[:-1], history.f[:-1], "", colours.RED)
        if stock.fmsy:
            plot.level("y", stock.fmsy, stock.label("fmsy"))
        yield plot.chart(
            "fishing", "Fishing through time", "Above Fmsy, it lowers the long-run catch."
        )
        if stock.fmsy and stock.btrigger:
            yield _kobe(stock)


def by_age(stock: Stock) -> Iterator[Chart]:
    history = stock.history
    plot = Plot(AGE, Axis("Numbers", "thousands", from_zero=True))
    plot.columns(history.ages, stock.forecast.numbers, "", colours.BLUE)
    yield plot.chart("numbers", f"The numbers at age in {stock.quota_year}", "On 1 January.")
    if len(history.years) > 1:
        usual = np.exp(
            np.nanmean(np.log(np.where(history.numbers > 0, history.numbers, np.nan)), axis=0)
        )
        strength = np.log2(np.maximum(history.numbers, 1e-9) / usual).clip(-3, 3)
        grid = Map(YEAR, AGE, history.years.astype(float), history.ages.astype(float), cells=True)
        grid.heat(strength, Axis("Doublings over the usual", format=".1f"), colours.VALUE)
        yield grid.chart(
            "cohorts", "Strong and weak year classes", "A year class climbs a diagonal."
        )


def grounds(stock: Stock) -> Iterator[Chart]:
    if not stock.has_history:
        return
    yield pairs(stock)
    yields = stock.yields
    shown = yields.f <= max(3 * stock.fmsy, 1.3 * yields.f_peak, 0.3)
    plots = Plot(_f_axis(stock), stock.axis("Catch")), Plot(_f_axis(stock), stock.axis("SSB"))
    for plot, (low, median, high) in zip(
        plots, (yields.catch[:, shown], yields.ssb[:, shown]), strict=True
    ):
        plot.band(yields.f[shown], low, high, "9 futures in 10", colours.BLUE, 0.16)
        plot.line(yields.f[shown], median, "Median", colours.BLUE).level(
            "x", stock.fmsy, stock.label("fmsy")
        )
    safe = (
        "never passes 5%"
        if np.isinf(yields.f_safe)
        else f"is 5% at {wording.number(yields.f_safe, 2)}"
    )
    peak = wording.number(yields.f_peak, 2)
    caption = f"It peaks at an F of {peak}. The risk of being below Blim {safe}."
    yield plots[0].chart("yield", "The long-run catch at each F", caption)
    yield stock.with_levels(plots[1], "y").chart(
        "long_run_ssb", "The long-run SSB at each F", "With F held constant."
    )


def pairs(stock: Stock) -> Chart:
    (ssb, recruits, years), fits = stock.history.pairs, stock.recruitment
    plot, along = Plot(stock.axis("SSB"), RECRUITS), np.linspace(0, ssb.max(), 120)
    fills = colours.BLUE, colours.GREEN, colours.PURPLE
    for name, curve, weight, colour in zip(
        CURVE_NAMES, fits.best.at(along), fits.weights, fills, strict=True
    ):
        plot.line(along, curve, f"{name} ({weight:.0%})", colour)
    plot.points(
        ssb, recruits, "", colours.PAST, size=8, notes=[f"Born in {year}" for year in years]
    )
    return plot.level("x", stock.blim, stock.label("blim"), colours.RED).chart(
        "pairs",
        "Recruits against the SSB that spawned them",
        "Each curve has its share of the futures.",
    )


def _f_axis(stock: Stock) -> Axis:
    return Axis(f"Mean F, ages {stock.values['f_ages']}", format=".3f", from_zero=True)


def _kobe(stock: Stock) -> Chart:
    history = stock.history
    known = np.isfinite(history.ssb + history.f)
    stocks, pressures = history.ssb[known] / stock.btrigger, history.f[known] / stock.fmsy
    today = stock.ssb / stock.btrigger, stock.last_f / stock.fmsy
    plot = kobe_plot(
        stocks.max(initial=today[0]), pressures.max(initial=today[1]), "SSB", "Btrigger"
    )
    plot.line(stocks, pressures, "", colours.PAST, width=1.4, hoverinfo="skip")
    plot.points(
        stocks,
        pressures,
        "Each year",
        colours.PAST,
        size=6,
        notes=list(map(str, history.years[known])),
    )
    plot.points(*today, "Today", colours.BEST, size=13)
    return plot.chart(
        "kobe",
        "Kobe plot",
        f"Green is healthy. Today is the SSB of {stock.quota_year} with the last F.",
    )
