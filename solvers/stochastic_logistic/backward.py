"""Steps an expectation back in time on an uneven grid of stocks x, choosing F as it goes.

    ∂V/∂τ = max over F of  gain·F − curvature·F² + (drift − F) x V′ + ½σ²x² V″ − discount_rate·V

τ is the time left. Nodes are given as ln x. Differences in x are central wherever that keeps
the rates of the implied Markov chain non-negative, and one-sided elsewhere. So the bracket
is quadratic in F on each of three stretches, and the best F is exact.

Time steps are implicit and of second order (BDF2). Each is solved
by policy iteration, one tridiagonal system at a time, until V moves by less than `TOLERANCE` of its
largest size. Both ends of the grid reflect.
"""

from dataclasses import dataclass

import numpy as np

from solvers.numerics.arrays import Floats
from solvers.numerics.convergence import Convergence
from solvers.runtime.compiled import inlined, kernel

TOLERANCE = 1e-7
MAX_ITERATIONS = 60
TIME_STEPS = 400
_UP_NOISE, _UP_CENTRAL, _UP_ONE_SIDED, _DOWN_NOISE, _DOWN_CENTRAL, _DOWN_ONE_SIDED = range(6)
"""The rows of `rate_terms`."""


@dataclass(frozen=True)
class Problem:
    nodes: Floats
    drift: Floats
    """Growth per head, before fishing."""
    volatility: float
    gain: Floats
    curvature: Floats
    floor: float
    cap: float
    discount_rate: float
    final: Floats
    absorbing: int = -1
    """A node that is never left."""


def times_left(years: float) -> Floats:
    """Steps are shortest near the horizon, where the solution changes fastest."""
    return years * np.linspace(0.0, 1.0, TIME_STEPS + 1) ** 2


def march(
    problem: Problem, times: Floats, only_last: bool = False
) -> tuple[Floats, Floats, Convergence]:
    """The value and the best F, as [time left, node]. In memory, time runs forward.

    With `only_last` they have one row, and the steps before it take turns in three.
    """
    value, mortality = np.empty((2, 3 if only_last else len(times), len(problem.nodes)))
    value[(len(times) - 1) % len(value)] = problem.final
    residual, iterations = _march(
        rate_terms(problem),
        problem.drift,
        problem.gain,
        np.maximum(problem.curvature, 1e-200),
        float(problem.floor),
        float(problem.cap),
        float(problem.discount_rate),
        times,
        MAX_ITERATIONS,
        value,
        mortality,
    )
    rows = slice(1) if only_last else slice(None, None, -1)
    return value[rows], mortality[rows], Convergence(residual, iterations, residual <= TOLERANCE)


def rate_terms(problem: Problem) -> Floats:
    """Rows a, b, c, d, e, f, such that at a net drift m the chain moves

    up at the rate max(a + b·m, c·m, 0) and down at the rate max(d − e·m, −f·m, 0).
    """
    gaps, variance = np.diff(problem.nodes), problem.volatility**2
    below, above = -np.expm1(-np.append(gaps[0], gaps)), np.expm1(np.append(gaps, gaps[-1]))
    up, down = 1 / (above * (above + below)), 1 / (below * (above + below))
    terms = np.array(
        [variance * up, below * up, 1 / above, variance * down, above * down, 1 / below]
    )
    terms[:_DOWN_NOISE, -1] = terms[_DOWN_NOISE:, 0] = 0
    if problem.absorbing >= 0:
        terms[:, problem.absorbing] = 0
    return terms


@inlined
def _rates(terms: Floats, i: int, m: float) -> tuple[float, float]:
    up = max(terms[_UP_NOISE, i] + terms[_UP_CENTRAL, i] * m, terms[_UP_ONE_SIDED, i] * m, 0.0)
    return up, max(
        terms[_DOWN_NOISE, i] - terms[_DOWN_CENTRAL, i] * m, -terms[_DOWN_ONE_SIDED, i] * m, 0.0
    )


@kernel
def _choose(
    terms: Floats,
    drift: Floats,
    gain: Floats,
    curvature: Floats,
    floor: float,
    cap: float,
    rises: Floats,
    chosen: Floats,
) -> None:
    """`rises[i]` is V at node i less V at the node below."""
    for i in range(len(drift)):
        rise, fall, g = rises[i + 1], rises[i], drift[i]
        first = min(
            max(g - terms[_DOWN_NOISE, i] / max(terms[_DOWN_CENTRAL, i], 1e-300), floor), cap
        )
        second = min(max(g + terms[_UP_NOISE, i] / max(terms[_UP_CENTRAL, i], 1e-300), floor), cap)
        half = 0.5 / curvature[i]
        low = min(max((gain[i] - terms[_UP_ONE_SIDED, i] * rise) * half, floor), first)
        middle = min(
            max(
                (gain[i] - terms[_UP_CENTRAL, i] * rise - terms[_DOWN_CENTRAL, i] * fall) * half,
                first,
            ),
            second,
        )
        high = min(max((gain[i] - terms[_DOWN_ONE_SIDED, i] * fall) * half, second), cap)
        up, down = _rates(terms, i, g - low)
        at_low = (gain[i] - curvature[i] * low) * low + up * rise - down * fall
        up, down = _rates(terms, i, g - middle)
        at_middle = (gain[i] - curvature[i] * middle) * middle + up * rise - down * fall
        up, down = _rates(terms, i, g - high)
        at_high = (gain[i] - curvature[i] * high) * high + up * rise - down * fall
        best = middle if at_middle > at_low else low
        chosen[i] = high if at_high > max(at_low, at_middle) else best


@kernel
def _solve(
    shift: float, ups: Floats, downs: Floats, right: Floats, now: Floats
) -> tuple[float, float]:
    """Puts the tridiagonal system's solution in `now`. Gives its largest change, and its largest size.

    Each row waits for the last one's division, so elimination runs from both ends at once, to meet
    in the middle. The other arrays are used up.
    """
    n, middle = len(now), len(now) // 2
    low_share = low = high_share = high = 0.0
    for i in range(middle):
        over = 1 / (shift + ups[i] + downs[i] - downs[i] * low_share)
        ups[i] = low_share = ups[i] * over
        right[i] = low = (right[i] + downs[i] * low) * over
        if n - 1 - i > middle:
            j = np.uint64(n - 1 - i)
            over = 1 / (shift + ups[j] + downs[j] - ups[j] * high_share)
            downs[j] = high_share = downs[j] * over
            right[j] = high = (right[j] + ups[j] * high) * over
    up, down = ups[middle], downs[middle]
    pivot = shift + up + down - down * low_share - up * high_share
    low = high = (right[middle] + down * low + up * high) / pivot
    change, size, now[middle] = abs(low - now[middle]), abs(low), low
    for away in range(1, middle + 1):
        j = np.uint64(middle - away)
        low = right[j] + ups[j] * low
        change, size, now[j] = max(change, abs(low - now[j])), max(size, abs(low)), low
        if middle + away < n:
            j = np.uint64(middle + away)
            high = right[j] + downs[j] * high
            change, size, now[j] = max(change, abs(high - now[j])), max(size, abs(high)), high
    return change, size


@kernel
def _march(
    terms: Floats,
    drift: Floats,
    gain: Floats,
    curvature: Floats,
    floor: float,
    cap: float,
    discount_rate: float,
    times: Floats,
    most: int,
    value: Floats,
    mortality: Floats,
) -> tuple[float, int]:
    n = len(drift)
    rises, past, ups, downs = np.zeros(n + 1), np.empty(n), np.empty(n), np.empty(n)
    right = np.empty(n)
    worst, iterations, end, rows = 0.0, 0, len(times) - 1, len(value)
    for i in range(1, n):
        rises[i] = value[end % rows, i] - value[end % rows, i - 1]
    _choose(terms, drift, gain, curvature, floor, cap, rises, mortality[end % rows])
    for k in range(1, len(times)):
        step = times[k] - times[k - 1]
        ratio = step / (times[k - 1] - times[k - 2]) if k > 2 else 0.0
        shift = (1 + 2 * ratio) / (1 + ratio) / step + discount_rate
        now, chosen = value[(end - k) % rows], mortality[(end - k) % rows]
        last, older = value[(end - k + 1) % rows], value[(end - max(k - 2, 0)) % rows]
        for i in range(n):
            past[i] = ((1 + ratio) * last[i] - ratio**2 / (1 + ratio) * older[i]) / step
            now[i] = last[i] + ratio * (last[i] - older[i])
        change = 0.0
        for _ in range(most):
            iterations += 1
            for i in range(n - 1):
                rises[i + 1] = now[i + 1] - now[i]
            _choose(terms, drift, gain, curvature, floor, cap, rises, chosen)
            for i in range(n):
                ups[i], downs[i] = _rates(terms, i, drift[i] - chosen[i])
            for i in range(n):
                right[i] = past[i] + (gain[i] - curvature[i] * chosen[i]) * chosen[i]
            change, size = _solve(shift, ups, downs, right, now)
            change = 0.0 if floor == cap or size < 1e-100 else change / size
            if change <= TOLERANCE:
                break
        worst = max(worst, change)
    return worst, iterations
