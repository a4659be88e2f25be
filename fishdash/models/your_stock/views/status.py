"""Status: how the stock is."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from fishdash.charts import colours
from fishdash.charts.kobe import kobe_plot
from fishdash.charts.plot import YEAR, Axis, Plot
from fishdash.core.figure import Look, Marker
from fishdash.core.findings import Cell, Chart, Findings, Quantity, Sheet, Table, table
from fishdash.core.model import Analysis
from fishdash.models.advising import verdict
from fishdash.models.advising.units import weight_figure
from fishdash.models.your_stock.stock import Stock
from fishdash.models.your_stock.values import Values
from fishdash.models.your_stock.views import drawing, sentences
from fishdash.text import wording
from solvers.assessment.posterior import HIGH, INTERVAL, MEDIAN
from solvers.numerics.arrays import Floats
from solvers.your_stock.today import MOST_TAKEN

_ESTIMATES = {
    "growth_rate": Quantity("Growth rate", "a year"),
    "capacity": weight_figure("Unfished stock"),
    "msy": weight_figure("MSY"),
    "volatility": Quantity("Natural variation", "a year"),
    "stock": weight_figure("Stock today"),
    "relative_stock": Quantity("Stock against Bmsy", "× Bmsy"),
    "relative_fishing": Quantity("Fishing against Fmsy", "× Fmsy"),
}
_ENDS = ("_low", "", "_high")
_CLOUD = 600


def run(values: Values) -> Findings:
    stock = Stock(values)
    draws = _draws(stock)
    summary: dict[str, float | None] = {}
    for key, drawn in draws.items():
        quantiles = np.quantile(drawn, INTERVAL).tolist()
        summary |= {key + end: figure for end, figure in zip(_ENDS, quantiles, strict=True)}
    overfishing = float(np.mean(draws["relative_fishing"] > 1))
    summary |= {
        "overfished_probability": float(np.mean(draws["relative_stock"] < 1)),
        "overfishing_probability": overfishing,
        "below_limit_probability": stock.assessed.below_limit,
        **_against_references(stock),
        "effective_draws": stock.posterior.effective_draws,
        "r_hat": min(stock.posterior.r_hat, 99.0),
    }
    low, msy, high = (float(f"{summary[f'msy{end}']:.3g}") for end in _ENDS)
    year = stock.history.years[-1]
    pressure = f"{wording.number(float(np.median(draws['relative_fishing'])), 2)} times Fmsy"
    pressure += f", with {wording.chance_of(overfishing, 'overfishing')}"
    if (own := summary["fishing_to_fmsy"]) is not None:
        theirs = f"{wording.number(own, 2)} times your Fmsy"
        pressure = f"{theirs}. Against FishDash's own estimate it was {pressure}"
    rest = [
        f"Fishing in {year - 1} was {pressure}.",
        f"The most that the stock can give year after year (MSY) is about {stock.weight(msy)}, and "
        f"probably between {wording.number(low)} and {stock.weight(high)}.",
        stock.assumptions(),
    ]
    columns = {
        stock.column(key) if _ESTIMATES[key].unit == "{stock_unit}" else key: drawn
        for key, drawn in draws.items()
    }
    return verdict.findings(
        stock,
        f"{sentences.condition(stock, stock.assessed)} at the start of {year}.",
        rest,
        summary,
        {"draws": table(**columns), "history": _history(stock)},
        lambda: [_kobe(stock, draws), _sheet(stock, summary), *_paths(stock), *_fits(stock)],
    )


def _draws(stock: Stock) -> dict[str, Floats]:
    p = stock.posterior
    return {
        "growth_rate": p.growth_rate,
        "capacity": p.capacity,
        "msy": p.growth_rate * p.capacity / 4,
        "volatility": p.volatility,
        "stock": p.share * p.capacity,
        "relative_stock": 2 * p.share,
        "relative_fishing": p.fishing / (p.growth_rate / 2),
    }


def _against_references(stock: Stock) -> dict[str, float | None]:
    references, p = stock.references, stock.posterior
    levels = {"stock_to_blim": references.blim, "stock_to_btrigger": references.btrigger}
    f = float(-np.log1p(-min(np.median(p.fishing), MOST_TAKEN)))
    return {
        key: None if level is None else float(np.median(p.share * p.capacity / level))
        for key, level in levels.items()
    } | {"fishing_to_fmsy": None if references.fmsy is None else f / references.fmsy}


def _history(stock: Stock) -> Table:
    p = stock.posterior
    columns = {
        "year": stock.history.years,
        stock.column("catch"): np.append(stock.history.data.catch, np.nan),
    }
    for place, end in enumerate(_ENDS):
        columns[stock.column(f"stock{end}")] = p.stocks[place]
        columns[f"relative_stock{end}"] = p.relative_stocks[place]
        columns[f"relative_fishing{end}"] = np.append(p.relative_fishing[place], np.nan)
    return table(**columns)


def _kobe(stock: Stock, draws: dict[str, Floats]) -> Chart:
    years, p = stock.history.years, stock.posterior
    stocks, pressures = p.relative_stocks[MEDIAN], p.relative_fishing[MEDIAN]
    plot = kobe_plot(
        max(stocks.max(), p.relative_stocks[HIGH, -1]),
        max(pressures.max(), min(p.relative_fishing[HIGH, -1], 2.5 * pressures[-1])),
    )
    some = slice(None, None, -(-len(p.share) // _CLOUD))
    dots: Marker = {"color": colours.faded(colours.BLUE, 0.3), "size": 4}
    cloud = draws["relative_stock"][some], draws["relative_fishing"][some]
    plot.add("scatter", *cloud, "Where it may be", mode="markers", marker=dots, hoverinfo="skip")
    look: Look = {"mode": "lines+markers", "line": {"color": colours.PAST, "width": 1.6}}
    plot.points(
        stocks[:-1],
        pressures,
        "Each year",
        colours.PAST,
        size=6,
        notes=list(map(str, years[:-1])),
        **look,
    )
    plot.points(stocks[0], pressures[0], str(years[0]), colours.WHITE, "square")
    plot.points(stocks[-1], pressures[-1], "Today", colours.BEST, size=13)
    caption = (
        f"Green is healthy. Today is the stock of {years[-1]} with the fishing of {years[-2]}."
    )
    if stock.btrigger or stock.references.fmsy is not None:
        caption += " Bmsy and Fmsy here are FishDash's own estimates, not your reference points."
    return plot.chart("kobe", "Kobe plot", caption)


def _sheet(stock: Stock, summary: dict[str, float | None]) -> Sheet:
    rows = [
        [Cell(quantity.label)]
        + [Cell(quantity.shown(summary[key + end], stock.values)) for end in ("", "_low", "_high")]
        for key, quantity in _ESTIMATES.items()
    ]
    for key in ("stock_to_blim", "stock_to_btrigger", "fishing_to_fmsy"):
        if summary[key] is not None:
            quantity = ANALYSIS.quantities[key]
            shown = quantity.shown(summary[key], stock.values)
            rows.append([Cell(quantity.label), Cell(shown), Cell("–"), Cell("–")])
    caption = (
        "Low and high bound the 95% interval. About this model says how often such intervals hold."
    )
    return Sheet(
        "estimates", "The estimates", caption, ["", "Median", "Low", "High"], rows, wide=False
    )


def _paths(stock: Stock) -> Iterator[Chart]:
    years, p = stock.history.years, stock.posterior
    plot = stock.stock_plot(p.stocks.max())
    yield drawing.interval(plot, years, p.stocks, "Median", colours.BLUE).chart(
        "stock", "The stock through time", "At the start of each year."
    )
    plot = Plot(YEAR, Axis("F", "× Fmsy", ".2f", from_zero=True)).level("y", 1, "Fmsy")
    if stock.references.fmsy is not None:
        plot.level(
            "y", stock.references.most_share / stock.known.msy_rate, "Your Fmsy", colours.RED
        )
    yield drawing.interval(plot, years[:-1], p.relative_fishing, "Median", colours.RED).chart(
        "fishing", "Fishing through time", "Above 1, the stock is fished harder than gives the MSY."
    )


def _fits(stock: Stock) -> Iterator[Chart]:
    history = stock.history
    for place, (name, values) in enumerate(zip(history.names, history.data.abundance, strict=True)):
        seen = np.flatnonzero(np.isfinite(values))
        span = slice(max(seen[0] - 1, 0), seen[-1] + 2)
        plot = Plot(YEAR, Axis(name, from_zero=True))
        fitted = stock.posterior.fitted[place][:, span]
        drawing.interval(plot, history.years[span], fitted, "Fit", colours.BLUE)
        plot.points(history.years[seen], values[seen], "Observed", colours.INK, size=7)
        error = wording.percent(stock.posterior.errors[place])
        caption = f"The band is for the stock. Observations scatter around it by about {error}"
        stated = ", besides their stated errors." if history.data.errors[place].any() else "."
        yield plot.chart(f"fit_{place + 1}", f"The fit to {name}", caption + stated)


ANALYSIS = Analysis(
    name="status",
    label="Status",
    description="How is the stock?",
    run=run,
    quantities={
        **{
            key + end: replace(quantity, label=quantity.label + end.replace("_", ", "))
            for key, quantity in _ESTIMATES.items()
            for end in ("", "_low", "_high")
        },
        "overfished_probability": Quantity("Chance below Bmsy", style="chance"),
        "overfishing_probability": Quantity("Chance of overfishing", style="chance"),
        "below_limit_probability": Quantity("Chance below Blim", style="chance"),
        "stock_to_blim": Quantity("Stock against your Blim", "× Blim", missing="not given"),
        "stock_to_btrigger": Quantity(
            "Stock against your Btrigger", "× Btrigger", missing="not given"
        ),
        "fishing_to_fmsy": Quantity("Fishing against your Fmsy", "× Fmsy", missing="not given"),
        "effective_draws": Quantity("Effective draws"),
        "r_hat": Quantity("R̂ of the sampler"),
    },
    headline=("stock", "relative_stock", "relative_fishing", "msy", "below_limit_probability"),
)
