"""Invented stocks that stretch an advice sheet in every direction."""

from dataclasses import replace
from functools import cache

import numpy as np

from fishdash.api import advice_scenario, build_scenario
from fishdash.data.given import read_given
from tests.fishdash.models.your_stock.histories import history
from tests.support import values_of

NAME = '=1+1 </script><script>alert("x")</script> & <b>'
_LONG_NAME = (NAME + " Widemouth wrasse" * 5)[:120].strip()
_QUICK = {"futures": 300}
_WORDY = {
    "origin": "Read from a file. " * 220 + "End.",
    "data_warning": "W" * 80 + " a doubt" * 480,
}
_LEVELS = {"fmsy": 0.3, "blim": 25_000, "btrigger": 60_000}


def _read(columns, **settings):
    return advice_scenario(read_given(columns, None, None, None, None), _QUICK | settings)


def _sample(model="your-stock", **settings):
    return build_scenario(model, None, None, _QUICK | settings)


def _by_age(last_years=20, **settings):
    tables = [
        {**row, "first_year": 2027 - last_years, "values": (10 * row["values"])[-last_years:]}
        for row in values_of("your-stock-at-age")["tables"]
    ]
    return _sample("your-stock-at-age", tables=tables, **settings)


def _crowded():
    """30 indices with the longest names. Most are too short to use, which keeps the fit quick."""
    stock, random = history("biomass"), np.random.default_rng(1)
    series = [["=Catch", "catch", 2000, stock["catch"].tolist()]]
    for number in range(30):
        index = (stock["biomass"] * random.lognormal(0, 0.1, 24))[: 24 if number < 3 else 1]
        series.append([f"{number} {_LONG_NAME}"[:60].strip(), "index", 2000, index.tolist()])
    unit = "<i>thousand metric tonnes</i>"
    settings = {"own_quota": 1e6, "last_quota": 1e5, "price": 1e6, "currency": "=1+1"}
    return replace(_sample(series=series, stock_unit=unit, **settings, **_WORDY), name=_LONG_NAME)


def _drifting():
    """An index that falls in its last years, by more than the catch explains."""
    stock = history("cpue")
    stock["cpue"] = np.array(stock["cpue"]) * np.r_[np.ones(18), 0.8 ** np.arange(1, 7)]
    return _read(stock)


def _troubled_by_age():
    """Several failures and cautions, with every row of the options."""
    reported = [{"year": year, "ssb": 1e3, "catch": 1e2, "f": 2.0} for year in range(2019, 2026)]
    settings = {"own_f": 0.1, "interim_f": 0.5, "f_before": 0.3, "price": 1e6, "currency": "NOK"}
    return replace(_by_age(9, reported=reported, **settings, **_WORDY), name=_LONG_NAME)


_MAKERS = {
    "sample": _sample,
    "catch alone": lambda: _read(history(), belief="middling", resilience="medium"),
    "200 years": lambda: _by_age(200, years=200, target=1.0, trigger=1.0, **_LEVELS),
    "closure": lambda: _sample(cost_share=5.0),
    "rebuilding": lambda: _sample(blim=30_000, references_measure="biomass"),
    "own levels": lambda: _read(history("ssb", "f"), blim=1e5, btrigger=2e5, fmsy=0.15),
    "interim": lambda: _sample(interim_catch=3000, target=0.8, trigger=1.5, max_change=0.1),
    "reopening": lambda: _sample(last_quota=100),
    "deep cut": lambda: _sample(last_quota=30_000),
    "no cap": lambda: _sample(max_change=None),
    "crowded": _crowded,
    "drifting": _drifting,
    "by age": lambda: _by_age(f_before=0.4, m_before=0.4, **_LEVELS),
    "out of reach": lambda: _by_age(fmsy=0.3, blim=90_000, btrigger=120_000),
    "no history": lambda: _by_age(1, **_LEVELS),
    "only Fmsy": lambda: _by_age(1, fmsy=0.3),
    "troubled by age": _troubled_by_age,
}
CASES = list(_MAKERS)


@cache
def case(name):
    return _MAKERS[name]()
