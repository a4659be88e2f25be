"""What the charts of several views share."""

from itertools import cycle

import numpy as np

from fishdash.charts import colours
from fishdash.charts.plot import YEAR, Axis, Plot
from fishdash.core.findings import Cell, Quantity
from fishdash.models.your_stock.stock import Stock
from fishdash.text import wording
from solvers.numerics.arrays import QUANTILES, Floats, Integers

RULE = colours.BLUE
_OBSERVED = [colour for colour in colours.SERIES if colour not in (RULE, colours.PAST, colours.RED)]
NEXT_YEAR_RISK = Quantity(
    "Below Blim in a year", style="chance", alone="Chance of ending the quota year below Blim"
)
RISK_AXIS = Axis("Chance below Blim", "%", ".1f", from_zero=True)


def weight_axis(stock: Stock, label: str) -> Axis:
    return Axis(label, stock.values["stock_unit"], from_zero=True)


def interval(plot: Plot, years: Integers, spread: Floats, name: str, colour: str) -> Plot:
    """A median in its 95% interval."""
    low, median, high = spread
    return plot.band(years, low, high, "95% interval", colour, 0.18).line(
        years, median, name, colour
    )


def stock_plot(stock: Stock, highest: float) -> Plot:
    """With Bmsy and Blim. The top is cut, so that one long tail does not flatten all else."""
    top = 1.08 * max(
        min(highest, 2.5 * stock.posterior.stocks[1].max()), 1.1 * stock.known.msy_stock
    )
    plot = Plot(YEAR, Axis("Stock", stock.values["stock_unit"], range=(0, top)))
    own = stock.references.blim is not None
    if stock.btrigger:
        plot.level("y", stock.btrigger, "Your Btrigger, as fishable stock")
    else:
        plot.level("y", stock.known.msy_stock, "Bmsy")
    return plot.level(
        "y", stock.blim, "Your Blim, as fishable stock" if own else "Blim", colours.RED
    )


def add_observations(plot: Plot, stock: Stock) -> None:
    """Each index at the scale of the stock, so that a misread value stands out."""
    history, scales = stock.history, np.median(stock.posterior.catchability, axis=1)
    series = zip(history.names, history.data.abundance, scales, cycle(_OBSERVED), strict=False)
    for name, values, scale, colour in series:
        seen = np.isfinite(values)
        plot.points(history.years[seen], values[seen] / scale, name, colour, size=5)


def from_today(stock: Stock, ends: Floats) -> Floats:
    """A fan of stocks at the ends of years, with today's put first."""
    today = np.quantile(stock.today.share * stock.today.capacity, QUANTILES)
    return np.column_stack([today, ends])


def years_ahead(stock: Stock, count: int) -> Integers:
    return stock.quota_year + np.arange(count)


def risk_cell(risk: float, limit: float) -> Cell:
    return Cell(f"{wording.chance(risk)}{' ⚠' if risk > limit else ''}", alert=risk > limit)
