"""The posterior density of the production model, written so that its states are almost free.

Sampled directly, the states x = ln P make a funnel with σ. Sampled as their yearly shocks, they fall
off a cliff where the stock collapses. So for each θ = (ln r, ln K, ln σ, ln τ…), they are built from
standard normal noise z by a guide that knows the data:

1. Linearise the dynamics about a path: x(t+1) ≈ intercept + slope · x(t).
2. Going back in time, sum up what the observations from t on say of x(t), as
   exp(−precision · x²/2 + (pull − Σ coupling_i · a_i) · x). Here a_i = ln q_i K is an index's scale.
   This is the elimination of a tridiagonal matrix, and it leaves a normal distribution for the a_i.
3. Move the path to that model's mode, and repeat until it settles (Gauss–Newton).
4. Draw the a_i. Then draw each x(t+1) from the true dynamics, tilted by step 2.

The density that comes back is the model's own, times the Jacobian of that map from z, over N(z).
So a poor guide costs time, never accuracy.

The guide is poor where the data leave the level of the path open, and a chain then sticks in a tail.
So θ ends with a few anchors: made-up observations y ~ Normal(x(t), s²), which the guide treats as
data. They integrate to 1, and so leave the posterior as it is, but the sampler learns their shape.
"""

import math
from functools import partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy.ndimage import gaussian_filter1d

from solvers.assessment.model import FLOOR, Data, Lognormal, Priors, left
from solvers.inference.chains import Target
from solvers.numerics.arrays import Floats, Integers
from solvers.runtime.compiled import kernel

GROWTH_RATE, CAPACITY, VOLATILITY, FIRST_ERROR = range(4)
"""The places in θ."""

_MOST_STEPS = 20
_SETTLED = 0.4
_LONGEST_STEP = 1.0
_LEAST_ROOM = 0.4  # The share of its distance from a collapse that a step must leave to a state.
_INDEX_ANCHOR, _BLIND_ANCHOR = 0.13, 0.25  # The s of an anchor among index values, and in a gap.
_ANCHOR_YEARS = 10  # Between anchors in a gap.
_FIRST_GUESS = Lognormal(math.log(0.6), 0.5)  # Of an anchor.


class _Seen(NamedTuple):
    """The data as [year, series], with the indices before the biomasses."""

    catch: Floats
    logs: Floats
    variances: Floats
    """Those that are stated. Infinite where there is no observation."""
    indices: int
    informed: int
    """How many years have an observation then or later."""
    holds: Floats
    """1/s² in a year with an anchor, and 0 in the others."""
    shape: Floats
    """A rough path that follows the data, up to a factor."""


class _Guide(NamedTuple):
    """Working space. Each has a row for each year, but for the last three, which are of the scales."""

    path: Floats
    lowest: Floats
    highest: Floats
    """Beyond these two, the year's catch would collapse the stock."""
    weights: Floats
    anchors: Floats
    intercept: Floats
    slope: Floats
    precision: Floats
    pull: Floats
    coupling: Floats
    factor: Floats
    """The Cholesky factor of their precision."""
    whitened: Floats
    """Their mean, times the transposed factor."""
    scales: Floats


class _Stock(NamedTuple):
    growth_rate: float
    log_capacity: float
    variance: float


def target(data: Data, priors: Priors) -> Target:
    """It records ln P for each year, and then each index's ln q K. Biomasses must come last."""
    observed = np.isfinite(data.abundance).T
    years, series = observed.shape
    seen_years = np.flatnonzero(observed.any(axis=1)).tolist()
    informed = years if math.isfinite(priors.belief.sd) else max(seen_years, default=0) + 1
    assert list(data.absolute) == sorted(data.absolute)
    seen = _Seen(
        catch=np.append(data.catch, 0.0),
        logs=np.ascontiguousarray(np.log(np.where(observed, data.abundance.T, 1.0))),
        variances=np.ascontiguousarray(np.where(observed, data.errors.T**2, np.inf)),
        indices=series - int(data.absolute.sum()),
        informed=informed,
        holds=_holds(seen_years, informed, years, bool(data.absolute.any())),
        shape=_shape(data.abundance, seen_years),
    )
    parameters = [priors.growth_rate, priors.capacity, priors.volatility]
    parameters += [priors.observation] * series
    density = partial(_densities, seen, priors, *np.array(parameters).T.copy())
    centre, spread = np.array(parameters + [_FIRST_GUESS] * np.count_nonzero(seen.holds)).T
    return Target(density, centre, spread, years + seen.indices)


def _shape(abundance: Floats, seen_years: list[int]) -> Floats:
    years = np.arange(abundance.shape[1])
    if not seen_years:
        return np.ones(len(years))
    logs = np.log(abundance[:, seen_years])
    means = np.nanmean(logs - np.nanmean(logs, axis=1, keepdims=True), axis=0)
    smooth: Floats = gaussian_filter1d(np.interp(years, seen_years, means), 1.5, mode="nearest")
    return np.exp(smooth)


def _holds(seen_years: list[int], informed: int, years: int, absolute: bool) -> Floats:
    """One anchor sets the level of the indices, unless a biomass does. The rest span the gaps."""
    holds = np.zeros(years)
    if seen_years and not absolute:
        holds[seen_years[len(seen_years) // 2]] = _INDEX_ANCHOR**-2
    for start, end in pairwise([-_ANCHOR_YEARS // 2, *seen_years, informed - 1]):
        inside = np.linspace(start, end, round((end - start) / _ANCHOR_YEARS) + 1)[1:-1]
        holds[inside.astype(int)] = _BLIND_ANCHOR**-2
    return holds


@kernel
def _densities(
    seen: _Seen, priors: Priors, centre: Floats, spread: Floats, points: Floats, noise: Floats
) -> tuple[Floats, Floats]:
    years, series = seen.logs.shape
    guide = _Guide(
        path=np.zeros(years),
        lowest=np.zeros(years),
        highest=np.zeros(years),
        weights=np.zeros((years, series)),
        anchors=np.zeros(years),
        intercept=np.zeros(years),
        slope=np.zeros(years),
        precision=np.zeros(years),
        pull=np.zeros(years),
        coupling=np.zeros((years, seen.indices)),
        factor=np.zeros((seen.indices, seen.indices)),
        whitened=np.zeros(seen.indices),
        scales=np.zeros(seen.indices),
    )
    heights, recorded = np.zeros(len(points)), np.zeros(noise.shape)
    anchored = np.flatnonzero(seen.holds)
    for n in range(len(points)):
        point = points[n]
        stock = _Stock(
            math.exp(point[GROWTH_RATE]), point[CAPACITY], math.exp(2 * point[VOLATILITY])
        )
        for k in range(len(centre)):
            heights[n] -= ((point[k] - centre[k]) / spread[k]) ** 2 / 2
        for i in range(series):
            own = math.exp(2 * point[FIRST_ERROR + i])
            for t in range(years):
                guide.weights[t, i] = 1 / (own + seen.variances[t, i])
        for k in range(len(anchored)):
            guide.anchors[anchored[k]] = point[len(centre) + k]
        _start_path(seen, stock, guide, anchored)
        for _ in range(_MOST_STEPS):
            _look_back(seen, priors, stock, guide)
            if _improve_path(seen, priors, stock, guide) < _SETTLED:
                break
        _look_back(seen, priors, stock, guide)
        heights[n] += _follow(seen, priors, stock, guide, noise[n], recorded[n])
    return heights, recorded


@kernel
def _start_path(seen: _Seen, stock: _Stock, guide: _Guide, anchored: Integers) -> None:
    """The data's shape through the last anchor, or as far above as the catch needs.

    The lowest and the highest state are the roots of P + rP(1 − P) = C/K.
    """
    r, capacity = stock.growth_rate, math.exp(stock.log_capacity)
    peak, level = (1 + r) / (2 * r), 0.5
    if len(anchored):
        level = math.exp(guide.anchors[anchored[0]]) / seen.shape[anchored[0]]
    for t in range(seen.informed):
        if seen.holds[t]:
            level = math.exp(guide.anchors[t]) / seen.shape[t]
        reach = math.sqrt(max(peak**2 - seen.catch[t] / capacity / r, 0.0))
        if t == seen.informed - 1:  # Nothing is seen of what its catch leaves.
            guide.lowest[t], guide.highest[t] = 0.0, np.inf
        else:
            guide.lowest[t], guide.highest[t] = peak - reach, peak + reach
        guide.path[t] = min(max(level * seen.shape[t], 1.5 * guide.lowest[t]), peak)


@kernel
def _look_back(seen: _Seen, priors: Priors, stock: _Stock, guide: _Guide) -> None:
    """Steps 1 and 2. The path holds P, and not its log."""
    r, capacity, indices = stock.growth_rate, math.exp(stock.log_capacity), seen.indices
    guide.intercept[0] = priors.start.centre
    for t in range(1, seen.informed):
        before = guide.path[t - 1]
        after = left(before, r, seen.catch[t - 1] / capacity)
        guide.slope[t] = before * (1 + r - 2 * r * before) / (after + FLOOR**2 / after)
        guide.intercept[t] = math.log(after) - guide.slope[t] * math.log(before)
    for i in range(indices):
        guide.whitened[i] = 0.0
        for j in range(indices):
            guide.factor[i, j] = 0.0
    precision = 1 / priors.belief.sd**2
    pull, carried = precision * priors.belief.centre, 0.0
    for t in range(seen.informed - 1, -1, -1):
        precision += seen.holds[t]
        pull += seen.holds[t] * guide.anchors[t]
        for i in range(seen.logs.shape[1]):
            weight = guide.weights[t, i]
            precision += weight
            pull += weight * (seen.logs[t, i] - (stock.log_capacity if i >= indices else 0.0))
        guide.precision[t], guide.pull[t] = precision, pull
        variance = stock.variance if t else priors.start.sd**2
        kept = 1 / (1 + variance * precision)
        for i in range(indices):
            weight = guide.weights[t, i]
            coupling = weight + carried * guide.coupling[min(t + 1, seen.informed - 1), i]
            guide.coupling[t, i] = coupling
            guide.whitened[i] += weight * seen.logs[t, i]
            guide.whitened[i] -= coupling * kept * (variance * pull + guide.intercept[t])
            guide.factor[i, i] += weight
            for j in range(i + 1):
                guide.factor[i, j] -= variance * kept * coupling * guide.coupling[t, j]
        carried = guide.slope[t] * kept
        pull = carried * (pull - precision * guide.intercept[t])
        precision *= carried * guide.slope[t]
    _factorise(guide.factor, guide.whitened)


@kernel
def _factorise(matrix: Floats, vector: Floats) -> None:
    """In place: the lower Cholesky factor, and the vector divided by it."""
    for i in range(len(vector)):
        for j in range(i + 1):
            rest = matrix[i, j]
            for k in range(j):
                rest -= matrix[i, k] * matrix[j, k]
            matrix[i, j] = rest / matrix[j, j] if j < i else math.sqrt(max(rest, 1e-8))
        for k in range(i):
            vector[i] -= matrix[i, k] * vector[k]
        vector[i] /= matrix[i, i]


@kernel
def _set_scales(guide: _Guide) -> None:
    """From `whitened`, by back substitution."""
    for i in range(len(guide.scales) - 1, -1, -1):
        rest = guide.whitened[i]
        for k in range(i + 1, len(guide.scales)):
            rest -= guide.factor[k, i] * guide.scales[k]
        guide.scales[i] = rest / guide.factor[i, i]


@kernel
def _improve_path(seen: _Seen, priors: Priors, stock: _Stock, guide: _Guide) -> float:
    """Step 3. Gives the largest change, as a share of the state's distance from a collapse."""
    _set_scales(guide)
    state, largest = 0.0, 0.0
    for t in range(seen.informed):
        variance, pull = stock.variance if t else priors.start.sd**2, guide.pull[t]
        for i in range(seen.indices):
            pull -= guide.coupling[t, i] * guide.scales[i]
        expected = guide.intercept[t] + guide.slope[t] * state
        state = (expected + variance * pull) / (1 + variance * guide.precision[t])
        old = guide.path[t]
        below, above = old - guide.lowest[t], guide.highest[t] - old
        change = min(math.exp(state) - old, _LONGEST_STEP * old, (1 - _LEAST_ROOM) * above)
        change = max(change, -(1 - _LEAST_ROOM) * below)
        guide.path[t] += change
        largest = max(largest, abs(change) / (abs(below) + FLOOR))
    return largest


@kernel
def _follow(
    seen: _Seen, priors: Priors, stock: _Stock, guide: _Guide, noise: Floats, recorded: Floats
) -> float:
    """Step 4. Gives the log of the states' and the data's density over that of the guide."""
    years, series = seen.logs.shape
    capacity, height = math.exp(stock.log_capacity), 0.0
    for i in range(seen.indices):
        guide.whitened[i] += noise[years + i]
        height += noise[years + i] ** 2 / 2 - math.log(guide.factor[i, i])
    _set_scales(guide)
    for i in range(seen.indices):
        recorded[years + i] = guide.scales[i]
    expected, variance, state = priors.start.centre, priors.start.sd**2, 0.0
    for t in range(years):
        pull, kept = guide.pull[t], 1 / (1 + variance * guide.precision[t])
        for i in range(seen.indices):
            pull -= guide.coupling[t, i] * guide.scales[i]
        state = kept * (expected + variance * pull) + math.sqrt(kept * variance) * noise[t]
        recorded[t] = state
        misfit, heights = (state - expected) ** 2 / variance - noise[t] ** 2, kept
        misfit += seen.holds[t] * (state - guide.anchors[t]) ** 2
        for i in range(series):
            if guide.weights[t, i] > 0:
                scale = guide.scales[i] if i < seen.indices else stock.log_capacity
                misfit += guide.weights[t, i] * (seen.logs[t, i] - scale - state) ** 2
                heights *= guide.weights[t, i]
        height += (math.log(heights) - misfit) / 2
        expected = math.log(left(math.exp(state), stock.growth_rate, seen.catch[t] / capacity))
        variance = stock.variance
    return height - ((state - priors.belief.centre) / priors.belief.sd) ** 2 / 2
