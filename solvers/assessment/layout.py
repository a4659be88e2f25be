"""The data and the priors of an assessment, laid out for the density's kernels.

The sampler moves θ = (ln r, ln K, ln σ, each ln τ, ln ω if the catch follows the stock, anchors).
The linear coefficients, which are each index's ln qK and creep, are drawn with the states.
"""

import math
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy.ndimage import gaussian_filter1d

from solvers.assessment.model import Data, Lognormal, Priors
from solvers.numerics.arrays import Floats, Integers

GROWTH_RATE, CAPACITY, VOLATILITY, FIRST_ERROR = range(4)
"""The places in θ."""
ABSENT = -1
"""In place of the index of a coefficient or a parameter that the model does not have."""

_INDEX_ANCHOR, _BLIND_ANCHOR = 0.1, 0.12  # The sd of an anchor among index values, and in a gap.
_ANCHOR_YEARS = 10  # Between anchors in a gap.

OBSERVATION = np.dtype(
    [
        *((name, np.int64) for name in ("year", "series", "scale", "creep")),
        *((name, np.float64) for name in ("log", "variance", "timing")),
    ]
)
"""`scale` and `creep` are places among the coefficients. `variance` is the stated one."""


class Layout(NamedTuple):
    catch: Floats
    """It ends with a zero, so that it has an entry for each state."""
    catch_change: Floats
    """ln C(t) − ln C(t − 1) where that change informs the stock, and NaN elsewhere."""
    observations: np.ndarray
    """Records of the type `OBSERVATION`."""
    series: int
    coefficient_mean: Floats
    coefficient_precision: Floats
    """With the mean, the prior of each coefficient. A precision of 0 is a flat prior."""
    parameter_mean: Floats
    parameter_sd: Floats
    """With the mean, the normal prior of each entry of θ but the anchors."""
    harvest_change: int
    """The place of ln ω in θ."""
    highest_log_rate: float
    start: Lognormal
    belief: Lognormal
    informed: int
    """How many states have something known of them, or of a later one."""
    anchor_years: Integers
    anchor_precision: Floats
    shape: Floats
    """A rough path that follows the data, up to a factor."""


def coefficient_places(data: Data) -> tuple[Integers, Integers]:
    """The places of each series' ln qK and of its creep among the coefficients."""
    present = np.column_stack([~data.absolute, data.creep[:, 1] > 0])
    places = np.where(present, np.cumsum(present).reshape(-1, 2) - 1, ABSENT)
    return places[:, 0], places[:, 1]


def layout_of(data: Data, priors: Priors) -> Layout:
    states, observations = len(data.catch) + 1, _observations(data)
    seen_years = np.unique(observations["year"]).tolist()
    catch_change = np.full(states, np.nan)
    parameters = [priors.growth_rate, priors.capacity, priors.volatility]
    parameters += [priors.observation] * len(data.abundance)
    if priors.harvest_change:
        catch_change[1:-1] = np.diff(np.log(np.where(data.catch > 0, data.catch, np.nan)))
        parameters.append(priors.harvest_change)
    known = [
        *(observations["year"] + (observations["timing"] > 0)),
        *np.flatnonzero(np.isfinite(catch_change)),
        states - 1 if math.isfinite(priors.belief.sd) else 0,
    ]
    informed, (scales, creeps) = int(max(known)) + 1, coefficient_places(data)
    creeping = creeps != ABSENT
    mean, precision = np.zeros((2, np.sum(scales != ABSENT) + creeping.sum()))
    mean[creeps[creeping]] = data.creep[creeping, 0]
    precision[creeps[creeping]] = data.creep[creeping, 1] ** -2.0
    anchors = _anchors(seen_years, informed, bool(data.absolute.any()))
    return Layout(
        catch=np.append(data.catch, 0.0),
        catch_change=catch_change,
        observations=observations,
        series=len(data.abundance),
        coefficient_mean=mean,
        coefficient_precision=precision,
        parameter_mean=np.array([prior.centre for prior in parameters]),
        parameter_sd=np.array([prior.sd for prior in parameters]),
        harvest_change=len(parameters) - 1 if priors.harvest_change else ABSENT,
        highest_log_rate=math.log(priors.highest_growth_rate),
        start=priors.start,
        belief=priors.belief,
        informed=informed,
        anchor_years=np.array(list(anchors), np.int64),
        anchor_precision=np.array(list(anchors.values()), np.float64) ** -2.0,
        shape=_shape(data, seen_years),
    )


def _observations(data: Data) -> np.ndarray:
    """A value in the last year has no later state to lean on, so its timing is taken as 0."""
    years, series = np.nonzero(np.isfinite(data.abundance.T))
    found = np.empty(len(years), OBSERVATION)
    found["year"], found["series"] = years, series
    found["scale"], found["creep"] = (places[series] for places in coefficient_places(data))
    found["log"] = np.log(data.abundance[series, years])
    found["variance"] = data.errors[series, years] ** 2
    found["timing"] = np.where(years < len(data.catch), data.timing[series], 0.0)
    return found


def _shape(data: Data, seen_years: list[int]) -> Floats:
    years = np.arange(len(data.catch) + 1)
    if not seen_years:
        return np.ones(len(years))
    logs = (np.log(data.abundance) - data.creep[:, :1] * years)[:, seen_years]
    means = np.nanmean(logs - np.nanmean(logs, axis=1, keepdims=True), axis=0)
    smooth: Floats = gaussian_filter1d(np.interp(years, seen_years, means), 1.5, mode="nearest")
    return np.exp(smooth)


def _anchors(seen_years: list[int], informed: int, absolute: bool) -> dict[int, float]:
    """The sd of each anchor, by year, in order.

    One sets the level of the indices, unless a biomass does. The rest span the gaps in the data.
    """
    anchors = {}
    if seen_years and not absolute:
        anchors[seen_years[len(seen_years) // 2]] = _INDEX_ANCHOR
    for start, end in pairwise([-_ANCHOR_YEARS // 2, *seen_years, informed - 1]):
        inside = np.linspace(start, end, round((end - start) / _ANCHOR_YEARS) + 1)[1:-1]
        anchors |= dict.fromkeys(inside.astype(int).tolist(), _BLIND_ANCHOR)
    return dict(sorted(anchors.items()))
