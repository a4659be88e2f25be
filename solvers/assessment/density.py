"""The posterior density of the production model, written so that its states are almost free.

Sampled directly, the states x = ln P make a funnel with σ. Sampled as their yearly shocks, they fall
off a cliff where the stock collapses. So for each θ they are built from standard normal noise z, by
a normal approximation that knows the data, called the guide:

1. Linearise the dynamics about a path, as x(t) ≈ intercept + slope · x(t − 1), and replace each
   Student's t term by a parabola. Every term is then quadratic in the states and in the linear
   coefficients b, and the states' precision matrix is tridiagonal.
2. Going back in time, eliminate each state. That leaves a normal distribution for b, and for each
   year a message exp(−precision · x²/2 + (pull + cross · x(t − 1) − coupling · b) · x).
3. Move the path to the mode of that approximation, and repeat until it settles (Gauss–Newton).
4. Draw b. Then draw each x(t) from the true dynamics, tilted by its message.

The density that comes back is the model's own, times the Jacobian of that map from z, over N(z).
So a poor guide costs time, never accuracy.

The guide is poor where the data leave the level of the path open, and a chain then sticks in a tail.
So θ ends with a few anchors: made-up observations y ~ Normal(x(t), s²), which the guide treats as
data. They integrate to 1, and so leave the posterior as it is, but the sampler learns their shape.

Whatever depends on θ is a SIMD vector here, with a lane for each of several points.
"""

import math
from functools import partial
from typing import NamedTuple

import numpy as np

from solvers.assessment.layout import (
    ABSENT,
    CAPACITY,
    FIRST_ERROR,
    GROWTH_RATE,
    VOLATILITY,
    Layout,
    layout_of,
)
from solvers.assessment.model import FLOOR, HARVEST_FREEDOM, Data, Lognormal, Priors, left
from solvers.inference.chains import Target
from solvers.numerics.arrays import Floats
from solvers.numerics.exponential import exponential
from solvers.numerics.simd import LANES, any_lane, gather, reaches, scatter, vectors
from solvers.runtime.compiled import inlined, kernel

_MOST_STEPS = 8
_SETTLED = 0.2
_LONGEST_STEP = 1.0
_LEAST_ROOM = 0.4  # The share of its distance from a collapse that a step must leave to a state.
_FIRST_GUESS = Lognormal(math.log(0.6), 0.5)  # Of an anchor.


class _Parameters(NamedTuple):
    growth_rate: float
    per_capacity: float
    log_capacity: float
    process_precision: float
    harvest_variance: float
    """ω², times the degrees of freedom."""


class _Quadratic(NamedTuple):
    """A log density that is quadratic in the states x and the coefficients b.

    Each year adds −precision · x²/2 + (pull + cross · x(t − 1) − coupling · b) · x, and the
    coefficients add −b · matrix · b/2 + vector · b. Only the matrix's lower half is filled.
    """

    precision: Floats
    pull: Floats
    cross: Floats
    coupling: Floats
    matrix: Floats
    vector: Floats


class _Path(NamedTuple):
    """The path about which the model is linearised, with an entry for each year."""

    share: Floats
    lowest: Floats
    highest: Floats
    """Beyond these two, the year's catch would collapse the stock."""
    intercept: Floats
    slope: Floats


def target(data: Data, priors: Priors) -> Target:
    """The density to sample. It records ln P for each year, and then the coefficients."""
    layout = layout_of(data, priors)
    anchors = len(layout.anchor_years)
    return Target(
        density=partial(_log_densities, layout),
        centre=np.append(layout.parameter_mean, np.full(anchors, _FIRST_GUESS.centre)),
        spread=np.append(layout.parameter_sd, np.full(anchors, _FIRST_GUESS.sd)),
        noise_size=len(layout.catch) + len(layout.coefficient_mean),
    )


@kernel
def _log_densities(layout: Layout, points: Floats, noise: Floats) -> tuple[Floats, Floats]:
    years, size, count = len(layout.catch), len(layout.coefficient_mean), len(points)
    observed, guide = _quadratic(years, size), _quadratic(years, size)
    rows, weights = vectors(5, years), vectors(1, len(layout.observations))[0]
    path = _Path(rows[0], rows[1], rows[2], rows[3], rows[4])
    point, log = vectors(1, points.shape[1])[0], vectors(1, 1)[0]
    normals, drawn = vectors(2, years + size)
    logs, recorded = np.empty(count), np.empty(noise.shape)
    for first in range(0, count, LANES):
        gather(points, first, point)
        gather(noise, first, normals)
        parameters = _parameters(layout, point)
        _observe(layout, point, weights, observed)
        _start_path(layout, parameters, point, path)
        _eliminate(layout, parameters, path, observed, guide)
        moving = reaches(parameters.growth_rate, 0.0)
        for _ in range(_MOST_STEPS):
            change = _improve_path(layout, parameters, guide, path, moving, drawn[years:])
            _eliminate(layout, parameters, path, observed, guide)
            moving *= reaches(change, _SETTLED)
            if not any_lane(moving):
                break
        log[0] = _draw(layout, parameters, guide, normals, drawn)
        log[0] += _log_weight(layout, parameters, point, weights, drawn)
        scatter(log, first, logs.reshape(-1, 1))
        scatter(drawn, first, recorded)
    for row in range(count):
        if points[row, GROWTH_RATE] > layout.highest_log_rate:
            logs[row] = -np.inf
    return logs, recorded


@inlined
def _quadratic(years: int, size: int) -> _Quadratic:
    rows = vectors(3, years)
    return _Quadratic(
        rows[0], rows[1], rows[2], vectors(years, size), vectors(size, size), vectors(1, size)[0]
    )


@kernel
def _parameters(layout: Layout, point: Floats) -> _Parameters:
    """K may be in any unit, so it is measured from its prior, where `exponential` holds."""
    usual = layout.parameter_mean[CAPACITY]
    return _Parameters(
        exponential(point[GROWTH_RATE]),
        exponential(usual - point[CAPACITY]) * math.exp(-usual),
        point[CAPACITY],
        exponential(-2 * point[VOLATILITY]),
        HARVEST_FREEDOM * exponential(2 * point[layout.harvest_change]),
    )


@kernel
def _observe(layout: Layout, point: Floats, weights: Floats, terms: _Quadratic) -> None:
    """Fills in each observation's precision, and the terms that are quadratic as they stand."""
    years, size = terms.coupling.shape
    for t in range(years):
        terms.precision[t] = terms.pull[t] = terms.cross[t] = 0.0
        for j in range(size):
            terms.coupling[t, j] = 0.0
    for j in range(size):
        for k in range(j):
            terms.matrix[j, k] = 0.0
        terms.matrix[j, j] = layout.coefficient_precision[j]
        terms.vector[j] = layout.coefficient_precision[j] * layout.coefficient_mean[j]
    terms.precision[years - 1] = 1 / layout.belief.sd**2
    terms.pull[years - 1] = layout.belief.centre / layout.belief.sd**2
    for k, t in enumerate(layout.anchor_years):
        terms.precision[t] += layout.anchor_precision[k]
        terms.pull[t] += layout.anchor_precision[k] * point[len(layout.parameter_mean) + k]
    for n in range(len(weights)):
        seen = layout.observations[n]
        weights[n] = weight = 1 / (
            exponential(2 * point[FIRST_ERROR + seen.series]) + seen.variance
        )
        value = seen.log - point[CAPACITY] if seen.scale == ABSENT else seen.log
        age = seen.year - (years - 1)
        for later in range(2 if seen.timing else 1):
            t, share = seen.year + later, seen.timing if later else 1 - seen.timing
            terms.precision[t] += weight * share**2
            terms.pull[t] += weight * share * value
            terms.cross[t] -= weight * (later * share * (1 - share))
            if seen.scale != ABSENT:
                terms.coupling[t, seen.scale] += weight * share
            if seen.creep != ABSENT:
                terms.coupling[t, seen.creep] += weight * (share * age)
        if seen.scale != ABSENT:
            terms.matrix[seen.scale, seen.scale] += weight
            terms.vector[seen.scale] += weight * value
        if seen.creep != ABSENT:
            terms.matrix[seen.creep, seen.scale] += weight * age
            terms.matrix[seen.creep, seen.creep] += weight * age**2
            terms.vector[seen.creep] += weight * age * value


@kernel
def _start_path(layout: Layout, parameters: _Parameters, point: Floats, path: _Path) -> None:
    """Starts with the data's shape through the last anchor, or as far above as the catch needs.

    The lowest and the highest state are the roots of P + rP(1 − P) = C/K.
    """
    r, anchors = parameters.growth_rate, point[len(layout.parameter_mean) :]
    peak, level, passed = (1 + r) / (2 * r), 0.5, 0
    for t in range(layout.informed):
        if passed < len(anchors) and (t == 0 or t == layout.anchor_years[passed]):
            level = exponential(anchors[passed]) / layout.shape[layout.anchor_years[passed]]
            passed += t == layout.anchor_years[passed]
        reach = math.sqrt(max(peak * peak - layout.catch[t] * parameters.per_capacity / r, 0.0))
        if t == layout.informed - 1:  # Nothing is seen of what its catch leaves.
            path.lowest[t], path.highest[t] = 0.0, np.inf
        else:
            path.lowest[t], path.highest[t] = peak - reach, peak + reach
        path.share[t] = min(max(level * layout.shape[t], 1.5 * path.lowest[t]), peak)


@kernel
def _eliminate(
    layout: Layout, parameters: _Parameters, path: _Path, observed: _Quadratic, guide: _Quadratic
) -> None:
    """Steps 1 and 2. It leaves the messages in `guide`, and there factorises the coefficients."""
    r, size = parameters.growth_rate, len(guide.vector)
    for j in range(size):
        guide.vector[j] = observed.vector[j]
        for k in range(j + 1):
            guide.matrix[j, k] = observed.matrix[j, k]
    precision = pull = carried = 0.0 * r
    state = math.log(path.share[layout.informed - 1])
    for t in range(layout.informed - 1, -1, -1):
        process, curvature, gradient = _process_precision(layout, parameters, t), 0.0 * r, 0.0 * r
        path.intercept[t] = layout.start.centre
        if t:
            before = path.share[t - 1]
            after = left(before, r, layout.catch[t - 1] * parameters.per_capacity)
            change, state = state, math.log(before)
            change -= state
            path.slope[t] = before * (1 + r - 2 * r * before) * after / (after * after + FLOOR**2)
            path.intercept[t] = math.log(after) - path.slope[t] * state
            if not math.isnan(layout.catch_change[t]):
                curvature, gradient = _harvest_parabola(layout.catch_change[t], change, parameters)
        guide.precision[t] = precision + observed.precision[t] + curvature
        guide.pull[t] = pull + observed.pull[t] + gradient
        guide.cross[t] = observed.cross[t] + curvature
        variance = 1 / (process + guide.precision[t])
        link = process * path.slope[t] + guide.cross[t]
        total = process * path.intercept[t] + guide.pull[t]
        for j in range(size):
            coupling = observed.coupling[t, j]
            if t + 1 < layout.informed:
                coupling += carried * guide.coupling[t + 1, j]
            guide.coupling[t, j] = coupling
            coupling *= variance
            guide.vector[j] -= coupling * total
            for k in range(j + 1):
                guide.matrix[j, k] -= coupling * guide.coupling[t, k]
        carried = link * variance
        precision = process * path.slope[t] * path.slope[t] - link * carried + curvature
        pull = carried * total - process * path.intercept[t] * path.slope[t] - gradient
    _factorise(guide.matrix, guide.vector)


@inlined
def _process_precision(layout: Layout, parameters: _Parameters, year: int) -> float:
    """The first state has its prior in place of the dynamics."""
    return parameters.process_precision if year else 1 / layout.start.sd**2


@inlined
def _harvest_parabola(
    catch_change: float, change: float, parameters: _Parameters
) -> tuple[float, float]:
    """Student's t near this change δ in ln P, as the h and g of −h δ²/2 + g δ.

    The t is first widened by the spread of δ, since a guide that is too narrow traps the chains in
    its tails. The true curvature turns negative far out, where this one only fades.
    """
    variance = parameters.harvest_variance
    variance += 2 / (parameters.process_precision + 2 / variance)
    miss = catch_change - change
    inverse = 1 / (variance + miss * miss)
    weight = (HARVEST_FREEDOM + 1) * inverse
    curvature = weight * variance * inverse
    return curvature, weight * miss + curvature * change


@kernel
def _factorise(matrix: Floats, vector: Floats) -> None:
    """Replaces the matrix by its lower Cholesky factor, and divides the vector by that."""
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
def _solve_coefficients(guide: _Quadratic, coefficients: Floats) -> None:
    """Finds the coefficients from the factorised guide, by back substitution."""
    for i in range(len(coefficients) - 1, -1, -1):
        rest = guide.vector[i]
        for k in range(i + 1, len(coefficients)):
            rest -= guide.matrix[k, i] * coefficients[k]
        coefficients[i] = rest / guide.matrix[i, i]


@inlined
def _tilt(guide: _Quadratic, year: int, before: float, coefficients: Floats) -> float:
    """The linear term of a year's message, given the state before it and the coefficients."""
    pull: float = guide.pull[year] + guide.cross[year] * before
    for j in range(len(coefficients)):
        pull -= guide.coupling[year, j] * coefficients[j]
    return pull


@kernel
def _improve_path(
    layout: Layout,
    parameters: _Parameters,
    guide: _Quadratic,
    path: _Path,
    moving: float,
    coefficients: Floats,
) -> float:
    """Step 3. Gives the largest change, as a share of the state's distance from a collapse.

    A lane that has settled stays where it is, so that no point's density depends on its neighbours.
    """
    _solve_coefficients(guide, coefficients)
    state = largest = 0.0 * moving
    for t in range(layout.informed):
        process = _process_precision(layout, parameters, t)
        expected = path.intercept[t] + path.slope[t] * state
        state = process * expected + _tilt(guide, t, state, coefficients)
        state /= process + guide.precision[t]
        old = path.share[t]
        below, above = old - path.lowest[t], path.highest[t] - old
        change = min(min(_LONGEST_STEP * old, exponential(state) - old), (1 - _LEAST_ROOM) * above)
        change = moving * max(change, (_LEAST_ROOM - 1) * below)
        path.share[t] += change
        largest = max(largest, abs(change) / (abs(below) + FLOOR))
    return largest


@kernel
def _draw(
    layout: Layout, parameters: _Parameters, guide: _Quadratic, noise: Floats, drawn: Floats
) -> float:
    """Step 4. Gives the log of the density of the dynamics, over that of the guide."""
    years = len(layout.catch)
    state = log_ratio = 0.0 * parameters.growth_rate
    for j in range(len(guide.vector)):
        guide.vector[j] += noise[years + j]
        log_ratio += noise[years + j] * noise[years + j] / 2 - math.log(guide.matrix[j, j])
    coefficients, expected = drawn[years:], layout.start.centre
    _solve_coefficients(guide, coefficients)
    for t in range(years):
        process = _process_precision(layout, parameters, t)
        variance = 1 / (process + guide.precision[t])
        mean = variance * (process * expected + _tilt(guide, t, state, coefficients))
        drawn[t] = state = mean + math.sqrt(variance) * noise[t]
        shock = state - expected
        log_ratio += (math.log(process * variance) - process * shock * shock) / 2
        log_ratio += noise[t] * noise[t] / 2
        catch = layout.catch[t] * parameters.per_capacity
        expected = math.log(left(exponential(state), parameters.growth_rate, catch))
    return log_ratio


@kernel
def _log_weight(
    layout: Layout, parameters: _Parameters, point: Floats, weights: Floats, drawn: Floats
) -> float:
    """The log of the priors, and of the likelihood of the drawn states and coefficients."""
    years, count = len(layout.catch), len(layout.parameter_mean)
    coefficients = drawn[years:]
    misfit = _squared((drawn[years - 1] - layout.belief.centre) / layout.belief.sd)
    for k in range(count):
        misfit += _squared((point[k] - layout.parameter_mean[k]) / layout.parameter_sd[k])
    for j in range(len(coefficients)):
        miss = coefficients[j] - layout.coefficient_mean[j]
        misfit += layout.coefficient_precision[j] * _squared(miss)
    for k, t in enumerate(layout.anchor_years):
        misfit += layout.anchor_precision[k] * _squared(drawn[t] - point[count + k])
    for n in range(len(weights)):
        seen = layout.observations[n]
        expected = parameters.log_capacity if seen.scale == ABSENT else coefficients[seen.scale]
        expected += (1 - seen.timing) * drawn[seen.year]
        if seen.timing:
            expected += seen.timing * drawn[seen.year + 1]
        if seen.creep != ABSENT:
            expected += coefficients[seen.creep] * (seen.year - (years - 1))
        misfit += weights[n] * _squared(seen.log - expected) - math.log(weights[n])
    for t in range(1, years):
        if not math.isnan(layout.catch_change[t]):
            miss = layout.catch_change[t] - (drawn[t] - drawn[t - 1])
            misfit += (HARVEST_FREEDOM + 1) * math.log(
                1 + miss * miss / parameters.harvest_variance
            )
            misfit += 2 * point[layout.harvest_change]
    return -misfit / 2


@inlined
def _squared(x: float) -> float:
    return x * x
