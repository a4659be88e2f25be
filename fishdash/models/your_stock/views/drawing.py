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
    """Each index at the scale of the stock, so that a misread value stands out."""
    history, scales = stock.history, np.median(stock.posterior.catchability, axis=1)
    series = zip(history.names, history.data.abundance, scales, cycle(_OBSERVED), strict=False)
    for name, values, scale, colour in series:
        seen = np.isfinite(values)
        plot.points(
            history.years[seen], values[seen] / scale, name, colour, size=6, showlegend=False
        )
