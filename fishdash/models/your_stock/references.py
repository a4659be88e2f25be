"""The user's own reference points, which lead where they are given."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from fishdash.core.errors import ParameterError, unknown
from fishdash.core.model import Conflict
from fishdash.core.parameters import named
from fishdash.models.advising.parameters import LEVELS, crossed_levels, implausible
from fishdash.models.your_stock.history import History
from fishdash.models.your_stock.series import rows_of
from fishdash.models.your_stock.values import Values
from solvers.assessment.posterior import Posterior
from solvers.numerics.arrays import Floats


@dataclass(frozen=True)
class References:
    """`blim` and `btrigger` are as fishable stock, for each draw. None if not given or not usable."""

    blim: Floats | None
    btrigger: Floats | None
    fmsy: float | None
    official_share: float | None
    """Of the stock, by the official rule."""
    unplaced: bool
    """A stock level was given, but not what it measures."""

    @property
    def most_share(self) -> float:
        return math.inf if self.fmsy is None else -math.expm1(-self.fmsy)


def references_of(
    values: Values, history: History, posterior: Posterior, stock: float
) -> References:
    given = {name: named(values, name) for name in LEVELS if named(values, name) is not None}
    fmsy, place = values["fmsy"], _measured(values, history) if given else None
    if place is not None:
        conversion, latest = posterior.conversion[place], history.latest(place)[1]
        highest, measure = np.nanmax(history.data.abundance[place]), history.names[place]
    elif given and values["references_measure"] == "biomass":
        conversion, latest = np.ones(len(posterior.share)), stock
        highest, measure = np.median(posterior.stocks, axis=0).max(), "the fishable stock"
    else:
        return References(None, None, fmsy, None, unplaced=bool(given))
    for name, level in given.items():
        if reason := implausible(name, level, float(highest), measure):
            raise ParameterError(name, reason)
    blim, btrigger = (given[name] * conversion if name in given else None for name in LEVELS)
    official = None
    if fmsy is not None and "btrigger" in given:
        eased = 0.0 if latest < given.get("blim", 0.0) else min(1.0, latest / given["btrigger"])
        official = -math.expm1(-fmsy * eased)
    return References(blim, btrigger, fmsy, official, unplaced=False)


def conflicts(values: Values) -> Iterator[Conflict]:
    for row in rows_of(values["series"], "ssb"):
        highest = max(filter(None, row["values"]), default=0.0)
        for name in (name for name in LEVELS if named(values, name) is not None and highest):
            if reason := implausible(name, named(values, name), highest, "the SSB"):
                yield Conflict((name, "series"), reason)
    yield from crossed_levels(values)


def _measured(values: Values, history: History) -> int | None:
    """The series in whose unit the stock levels are."""
    if "ssb" in history.roles or values["references_measure"] != "index":
        return history.place_of("ssb")
    indices = [n for n, role in zip(history.names, history.roles, strict=True) if role == "index"]
    name = values["reference_index"] or (indices[0] if len(indices) == 1 else "")
    if not indices:
        raise ParameterError("references_measure", "The data hold no index.")
    if name not in indices:
        reason = unknown("index", name, indices) if name else f"Name one: {', '.join(indices)}."
        raise ParameterError("reference_index", str(reason))
    return history.names.index(name)
