"""The stock in a manager's words."""

import numpy as np

from fishdash.models.advising import sentences
from fishdash.models.your_stock.stock import Stock
from fishdash.text import wording
from solvers.your_stock.today import Stocks


def condition(stock: Stock, stocks: Stocks) -> str:
    """As in "The stock is probably healthy (1.3 times Bmsy)". The user's own levels lead."""
    references, relative = stock.references, 2 * stocks.share
    figures = [f"{wording.number(float(np.median(relative)), 2)} times Bmsy"]
    ratios, level, good, poor = relative, "Bmsy", "healthy", "overfished"
    if references.btrigger is not None:
        ratios, level = stocks.share * stocks.capacity / references.btrigger, "your Btrigger"
        good, poor = f"above {level}", f"below {level}"
        own = f"{wording.number(float(np.median(relative)), 2)} times FishDash's own Bmsy"
        figures = [f"{wording.number(float(np.median(ratios)), 2)} times Btrigger", own]
    if references.blim is not None:
        to_limit = float(np.median(stocks.share / stocks.limit))
        figures.insert(1, f"{wording.number(to_limit, 2)} times Blim")
    state = sentences.state(stock, ratios, stocks.below_limit, level, good, poor)
    return f"The stock is {state} ({wording.listing(figures)})"
