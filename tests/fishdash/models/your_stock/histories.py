"""Invented data whose truth is known: r 0.4, K 1000, and so an MSY of 100."""

import numpy as np

from tests.support import ROOT

SAMPLE = ROOT / "assets" / "samples" / "invented-catch-and-index.csv"


def history(*columns, years=24, last_rate=0.12):
    random, stock, rows = np.random.default_rng(4), 950.0, []
    for rate in np.interp(np.arange(years), [0, years / 2, years - 1], [0.03, 0.3, last_rate]):
        rows.append((stock, rate * stock, rate))
        stock += 0.4 * stock * (1 - stock / 1000) - rate * stock
    stocks, catch, rates = np.transpose(rows)
    seen = {
        "cpue": 0.002 * stocks,
        "survey": 3 * stocks,
        "biomass": stocks,
        "ssb": 600 * stocks,
        "f": -np.log1p(-rates),
    }
    noisy = {name: seen[name] * random.lognormal(0, 0.08, years) for name in columns}
    return {"year": 2000 + np.arange(years), "catch": catch, **noisy}
