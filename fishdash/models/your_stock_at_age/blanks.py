"""The numbers that apply where a parameter is left blank."""

from collections.abc import Iterator

import numpy as np

from fishdash.models.advising.blanks import searched
from fishdash.models.your_stock_at_age.values import Values


def applying(values: Values) -> Iterator[tuple[str, float]]:
    # The advice needs the presets, and they need the parameters that name this function.
    from fishdash.models.your_stock_at_age.advice import advice_for

    advice = advice_for(values)
    stock = advice.stock
    history = stock.history
    yield "last_quota", stock.last_quota[0]
    yield "rule_year", stock.quota_year
    yield "start_year", int(history.years[-1])
    yield "recruits", history.forecast.usual_recruits
    yield "recruit_years", len(history.pairs[0])
    # The files may give these by age, where the box has one share for all ages.
    yield "f_before", float(history.biology.f_before[history.now].mean())
    yield "m_before", float(history.biology.m_before[history.now].mean())
    # These rest on the fit of the recruits, unless the user gave Blim.
    yield "blim", stock.blim
    yield "btrigger", stock.btrigger
    if stock.has_history:
        yield "recruitment_sd", float(np.median(stock.recruitment.spread))
        yield "fmsy", stock.fmsy
        yield from searched(advice)
