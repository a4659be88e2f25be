"""The numbers that apply where a box is empty, at which its slider rests."""

import math
from contextlib import suppress

import numpy as np

from fishdash.cache.memo import Tally, counting
from fishdash.core.errors import InputError
from fishdash.core.model import Model
from fishdash.core.parameters import Applying, Number, Values

_DIGITS = 3


class _UnsolvedError(Exception):
    """A number needs a result that is not in the cache."""


def of(model: Model, values: Values) -> list[Number]:
    """The parameters whose box is empty."""
    return [p for p in model.parameters if isinstance(p, Number) and values[p.name] is None]


def filled(model: Model, values: Values) -> Values:
    """A blank stays if no number applies, or if finding the number would take a solve."""
    empty = of(model, values)
    found = {p.name: p.if_blank for p in empty if isinstance(p.if_blank, float | int)}
    for applying in {p.if_blank for p in empty if callable(p.if_blank)}:
        found |= _without_solving(applying, values)
    known = (p for p in empty if math.isfinite(found.get(p.name, math.nan)))
    return {**values, **{p.name: _rounded(p, found[p.name]) for p in known}}


def _without_solving(applying: Applying, values: Values) -> dict[str, float]:
    """The numbers up to the first that needs a solve, or meets a fault that the answer reports."""

    def refuse() -> None:
        raise _UnsolvedError

    found: dict[str, float] = {}
    with suppress(_UnsolvedError, InputError), counting(Tally(refuse)), np.errstate(all="ignore"):
        found.update(applying(values))
    return found


def _rounded(parameter: Number, number: float) -> float:
    """The number may become an end of the slider, from which the steps are counted."""
    near = round(number) if parameter.whole else float(f"{number:.{_DIGITS}g}")
    return min(max(near, parameter.low), parameter.high)
