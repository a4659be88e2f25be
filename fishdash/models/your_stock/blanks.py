"""The numbers that apply where a parameter is left blank."""

from collections.abc import Iterator

import numpy as np

from fishdash.models.advising.blanks import searched
from fishdash.models.your_stock.priors import has_belief
from fishdash.models.your_stock.values import Values

ANY_STOCK = 0.05, 1.2
"""The ends of the sliders of a share of the unfished stock, which stand for no belief."""


def applying(values: Values) -> Iterator[tuple[str, float]]:
    # The advice needs the presets, and they need the parameters that name this function.
    from fishdash.models.your_stock.advice import advice_for

    advice = advice_for(values)
    stock = advice.stock
    yield "last_quota", stock.last_quota[0]
    yield "rule_year", stock.quota_year
    priors = stock.priors
    ranges = {
        "resilience": priors.growth_rate.range,
        "start": priors.start.range,
        "capacity": priors.capacity.range,
        "belief": priors.belief.range if has_belief(values) else ANY_STOCK,
    }
    for name, ends in ranges.items():
        yield from zip((f"{name}_low", f"{name}_high"), ends, strict=True)
    # These rest on the assessment. Blim is typed as SSB where the data hold one.
    known, ssb = stock.yardsticks, stock.history.place_of("ssb")
    yield "fmsy", float(-np.log1p(-known.fmsy))
    if ssb is not None:
        yield "blim", known.blim / float(np.median(stock.posterior.conversion[ssb]))
    elif values["references_measure"] != "index":
        yield "blim", known.blim
    yield from searched(advice)
