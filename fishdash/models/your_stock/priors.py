"""From the assumptions, and the answers to three plain questions, to the assessment's priors."""

from dataclasses import replace

import numpy as np

from fishdash.core.errors import ParameterError
from fishdash.core.parameters import named
from fishdash.models.your_stock.history import History
from fishdash.models.your_stock.values import Values
from fishdash.text import wording
from solvers.assessment.model import (
    CENTRAL_95,
    HARVEST_CHANGE,
    NO_BELIEF,
    Data,
    Lognormal,
    Priors,
    usual_capacity,
)

Range = tuple[float, float]

RESILIENCE = {
    "unknown": (0.075, 1.2),
    "very-low": (0.015, 0.1),
    "low": (0.05, 0.5),
    "medium": (0.2, 0.8),
    "high": (0.6, 1.5),
}
"""Of r. The classes are FishBase's, with the ranges of Froese et al. (2017)."""
START = {
    "unfished": (0.7, 1.15),
    "fished": (0.2, 1.1),
    "depleted": (0.1, 0.4),
    "unknown": (0.07, 1.1),
}
BELIEF = {"good": (0.5, 0.9), "middling": (0.25, 0.6), "poor": (0.05, 0.3)}
CREEP = {"survey": (0.0, 0.003), "fishery": (0.015, 0.01), "unknown": (0.0075, 0.01)}
"""The mean and the sd of the yearly creep of each kind of index (Palomares and Pauly 2019)."""

_HIGHEST_GROWTH_RATE = 2.0  # Beyond it the yearly step oscillates, which makes false modes.
_LEAST_CREEP_SD = 1e-5
_OPENING_YEARS = 3
_NARROWEST = 1.001


def priors_of(values: Values, data: Data) -> Priors:
    growth_rate = _prior("resilience", RESILIENCE[values["resilience"]], values)
    capacity = _prior("capacity", usual_capacity(data.catch, growth_rate).range, values)
    start = _prior("start", START[start_of(values, data)], values)
    if has_belief(values):
        belief = _prior("belief", BELIEF.get(values["belief"]), values)
    elif len(data.abundance):
        belief = NO_BELIEF
    else:
        raise ParameterError(
            "belief",
            "Catches alone do not tell how the stock is doing. Say what you believe: good, "
            "middling or poor. Better still, add an index of abundance, such as CPUE or a survey.",
        )
    priors = Priors(growth_rate, capacity, start, belief)
    if values["assumptions"] == "basic":
        return priors
    harvest_change = HARVEST_CHANGE if _has_only_indices(data) else None
    return priors._replace(harvest_change=harvest_change, highest_growth_rate=_HIGHEST_GROWTH_RATE)


def data_of(values: Values, history: History) -> Data:
    """The data as the assumptions take them. The basic ones know neither creep nor time of year."""
    data = history.data
    if values["assumptions"] == "basic":
        return replace(data, timing=np.zeros_like(data.timing))
    creeps = CREEP | {"fishery": _fishery_creep(values), "": (0.0, 0.0)}
    return replace(data, creep=np.reshape([creeps[k] for k in kinds_of(values, history)], (-1, 2)))


def kinds_of(values: Values, history: History) -> list[str]:
    """The kind of each series of abundance. A biomass has none."""
    every = values["index_kind"]
    return [kind and (kind if every == "auto" else every) for kind in history.kinds]


def _fishery_creep(values: Values) -> tuple[float, float]:
    mean, sd = CREEP["fishery"]
    low, high = values["creep_low"], values["creep_high"]
    if low is None and high is None:
        return mean, sd
    blamed = "creep_high" if low is None else "creep_low"
    low = mean - CENTRAL_95 * sd if low is None else low
    high = mean + CENTRAL_95 * sd if high is None else high
    if high < low:
        raise ParameterError(
            blamed,
            f"The range from {wording.percent(low)} to {wording.percent(high)} is upside down. "
            "creep_low may not be above creep_high.",
        )
    spread = max((high - low) / (2 * CENTRAL_95), _LEAST_CREEP_SD)
    return (low + high) / 2, spread if low or high else 0.0


def _has_only_indices(data: Data) -> bool:
    return len(data.abundance) > 0 and not data.absolute.any()


def has_belief(values: Values) -> bool:
    return values["belief"] != "none" or is_typed("belief", values)


def is_typed(name: str, values: Values) -> bool:
    return named(values, f"{name}_low") is not None or named(values, f"{name}_high") is not None


def start_of(values: Values, data: Data) -> str:
    """`auto` is unfished if the first catches were small, and the stock was then not far down."""
    if values["start"] != "auto":
        return str(values["start"])
    is_open = values["assumptions"] == "robust" and _has_only_indices(data)
    otherwise = "unknown" if is_open else "fished"
    if data.catch[:_OPENING_YEARS].mean() >= data.catch.max() / 4:
        return otherwise
    for series in data.abundance:
        opening = series[:_OPENING_YEARS]
        if np.isfinite(opening).any() and np.nanmean(opening) < np.nanmax(series) / 2:
            return otherwise
    return "unfished"


def _prior(name: str, usual: Range | None, values: Values) -> Lognormal:
    """A typed end replaces that of the usual range."""
    low, high = named(values, f"{name}_low"), named(values, f"{name}_high")
    blamed = f"{name}_{'high' if low is None else 'low'}"
    if usual is None and None in (low, high):
        raise ParameterError(blamed, "Give both ends of this range, or neither.")
    if usual:
        low, high = low or usual[0], high or usual[1]
    if high < _NARROWEST * low:
        fault = "is upside down" if high < low else "has no width"
        raise ParameterError(
            blamed,
            f"The range from {wording.number(low)} to {wording.number(high)} {fault}. "
            f"{name}_low must be under {name}_high.",
        )
    return Lognormal.between(low, high)
