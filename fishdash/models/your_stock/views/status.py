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
from fishdash.models.your_stock.priors import kinds_of
from fishdash.models.your_stock.series import KINDS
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
WEAK_SCALE = "An index tells the trend far better than the size, so weights may be off severalfold."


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
        "creep": _creep(stock),
        "harvest_change": stock.posterior.harvest_change,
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
        WEAK_SCALE if stock.history.names and not stock.data.absolute.any() else "",
        stock.assumptions(),
    ]
    columns = {
        stock.column(key) if _ESTIMATES[key].unit == "{stock_unit}" else key: drawn
        for key, drawn in draws.items()
    }
    found = verdict.findings(
        stock,
        f"{sentences.condition(stock, stock.assessed)} at the start of {year}.",
        rest,
        summary,
        {"draws": table(**columns), "history": _history(stock), "indices": _indices(stock)},
        lambda: [_kobe(stock, draws), _sheet(stock, summary), *_paths(stock), *_fits(stock)],
    )
    leading = {"relative_stock": "stock_to_btrigger", "relative_fishing": "fishing_to_fmsy"}
    given = {key: theirs for key, theirs in leading.items() if summary[theirs] is not None}
    return replace(found, headline=tuple(given.get(key, key) for key in ANALYSIS.headline))


def _creep(stock: Stock) -> float | None:
    """That of the followed index, if it may creep."""
    if stock.followed is None or not stock.data.creep[stock.followed].any():
        return None
    return float(np.median(stock.posterior.creep[stock.followed]))


def _indices(stock: Stock) -> Table:
    creep = np.quantile(stock.posterior.creep, INTERVAL, axis=1)
    return table(
        series=np.array(stock.history.names, str),
        kind=np.array(kinds_of(stock.values, stock.history), str),
        timing=stock.data.timing,
        **{f"creep{end}": figures for end, figures in zip(_ENDS, creep, strict=True)},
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


def _f(shares: Floats) -> Floats:
    """The fishing mortality that takes these shares of a stock."""
    return np.asarray(-np.log1p(-np.minimum(shares, MOST_TAKEN)))


def _against_references(stock: Stock) -> dict[str, float | None]:
    references, p = stock.references, stock.posterior
    levels = {"stock_to_blim": references.blim, "stock_to_btrigger": references.btrigger}
    f = float(np.median(_f(p.fishing)))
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
    sizes, rates = draws["stock"] / stock.healthy_stocks, draws["relative_fishing"]
    if stock.btrigger:
        stocks = p.stocks[MEDIAN] / p.stocks[MEDIAN, -1] * np.median(sizes)
    if (fmsy := stock.references.fmsy) is not None:
        pressures, rates = _f(stock.data.catch / p.stocks[MEDIAN, :-1]) / fmsy, _f(p.fishing) / fmsy
    plot = kobe_plot(
        max(stocks.max(), np.quantile(sizes, INTERVAL[HIGH])),
        max(pressures.max(), min(np.quantile(rates, INTERVAL[HIGH]), 2.5 * pressures[-1])),
        level="Btrigger" if stock.btrigger else "Bmsy",
    )
    some = slice(None, None, -(-len(p.share) // _CLOUD))
    dots: Marker = {"color": colours.faded(colours.BLUE, 0.3), "size": 4}
    cloud = sizes[some], rates[some]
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
    if stock.btrigger or fmsy is not None:
        caption += " It goes by your own reference points where you gave them."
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
        caption += stated + _about_index(stock, place)
        yield plot.chart(f"fit_{place + 1}", f"The fit to {name}", caption)


def _about_index(stock: Stock, place: int) -> str:
    kind, timing = kinds_of(stock.values, stock.history)[place], stock.data.timing[place]
    text = f" It is measured {wording.percent(timing)} of the way into the year." if timing else ""
    if not stock.data.creep[place].any():
        return text
    creep = wording.percent(float(np.median(stock.posterior.creep[place])), signed=True)
    return f"{text} Its kind is “{KINDS[kind]}”, and the fit has it creep by {creep} a year."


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
        "creep": Quantity("Yearly creep of the followed index", style="share"),
        "harvest_change": Quantity("Yearly change in the harvest rate (ω)", missing="not used"),
    },
    headline=("stock", "relative_stock", "relative_fishing", "msy", "below_limit_probability"),
)
