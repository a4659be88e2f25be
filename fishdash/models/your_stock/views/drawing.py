"""What the charts of several views share."""

from itertools import cycle

import numpy as np

from fishdash.charts import colours
from fishdash.charts.plot import Plot
from fishdash.models.advising.policy import RULE
from fishdash.models.your_stock.stock import Stock
from solvers.numerics.arrays import Floats, Integers

_OBSERVED = [colour for colour in colours.SERIES if colour not in (RULE, colours.PAST, colours.RED)]


def interval(plot: Plot, years: Integers, spread: Floats, name: str, colour: str) -> Plot:
    """A median in its 95% interval."""
    low, median, high = spread
    return plot.band(years, low, high, "95% interval", colour, 0.18).line(
        years, median, name, colour
    )


def add_observations(plot: Plot, stock: Stock) -> None:
    """Each index at the scale of the stock, without its creep, so that a misread value stands out."""
    history, p = stock.history, stock.posterior
    creep = np.median(p.creep, axis=1, keepdims=True) * (history.years - history.years[-1])
    stocks = (
        history.data.abundance / np.median(p.catchability, axis=1, keepdims=True) / np.exp(creep)
    )
    series = zip(history.names, stocks, stock.data.timing, cycle(_OBSERVED), strict=False)
    for name, values, timing, colour in series:
        seen = np.isfinite(values)
        plot.points(
            history.years[seen] + timing, values[seen], name, colour, size=6, showlegend=False
        )
