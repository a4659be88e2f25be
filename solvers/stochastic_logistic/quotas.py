"""Follows the shared harvest rule, which sets one capped quota a year, through random futures.

The quota is fished at an even rate, within the fleet's limits on effort. The steps are those of
`stepping`, but longer and in single precision, so that many rules can be tried while a slider moves.
Nothing here knows a price: profit is linear in the means of h, h², F and F².
"""

import math
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solvers.numerics.arrays import Floats
from solvers.rules.observation import log_spread
from solvers.rules.rule import Rule, capped
from solvers.rules.sloped import Sloped, slope
from solvers.runtime.compiled import inlined, kernel
from solvers.stochastic_logistic.model import Growth

Single = np.float32
Singles = NDArray[np.float32]
FUTURES = 1000
STOCK, CATCH, QUOTA = range(3)
"""What is kept of each future and year. The stock is that at the year's end."""
_LONGEST_STEP = 0.3
"""As a share of the time in which the stock can change by its own size."""
_LEAST_STOCK = 1e-9
_ROOT_HALF_BITS, _MANTISSA_BITS = 0x3F3504F3, 23


@dataclass(frozen=True)
class Setting:
    """All but the money. Stocks and catches are shares of the capacity."""

    growth: Growth
    volatility: float
    floor: float
    cap: float
    """The fleet's least and most F."""
    years: int
    stock: float
    limit: float
    survey_cv: float
    """Of each later year's estimate. Today's stock is taken as known."""
    max_change: float
    last_catch: float | None
    seed: int


class _Noise(NamedTuple):
    """Factors with a mean of one."""

    shocks: Singles
    """[year, before each step and after the last, future]"""
    errors: Singles
    """[year, future]"""


class _Terms(NamedTuple):
    constant: np.float32
    linear: np.float32
    square: np.float32
    log: np.float32
    floor: np.float32
    cap: np.float32
    step: np.float32
    limit: np.float32


@dataclass(frozen=True)
class Run:
    moments: Floats
    """[year, the means of h, h², F and F²]"""
    below: Floats
    """Each year's chance of ending below B_lim."""


def _noise(setting: Setting) -> _Noise:
    years, seed = setting.years, setting.seed
    pace = max(setting.growth.rate * max(setting.stock, 1), setting.cap) + setting.volatility**2
    steps = max(math.ceil(pace / _LONGEST_STEP), 2)
    spreads = setting.volatility * np.sqrt(np.array([0.5, *[1.0] * (steps - 1), 0.5]) / steps)
    errors = _factors(seed, 1, years, (log_spread(setting.survey_cv),))
    return _Noise(_factors(seed, 0, years, tuple(spreads.tolist())), errors[:, 0])


@lru_cache(maxsize=3)
def _factors(seed: int, stream: int, years: int, spreads: tuple[float, ...]) -> Singles:
    """[year, spread, future], for reading only. Futures come in pairs with opposite draws."""
    random, sizes = np.random.default_rng((seed, stream)), np.array(spreads, Single)[:, None]
    logs = sizes * random.standard_normal((years, len(spreads), FUTURES // 2), Single)
    return np.asarray(np.exp(np.concatenate([logs, -logs], axis=2) - sizes**2 / 2))


def first_quota(setting: Setting, rule: Rule[Sloped]) -> float:
    """With no last catch, nothing caps it."""
    today, last = setting.stock, setting.last_catch
    quota = rule.wanted(np.array([today]))[0] if last is None else rule.first_quota(today, last)
    return max(float(quota), setting.floor * today)


def follow(
    setting: Setting,
    rule: Rule[Sloped],
    most_below: Floats | None = None,
    kept: Singles | None = None,
) -> Run:
    """Stops at the first year whose chance of ending below B_lim passes its `most_below`.

    `kept` is filled in as [figure, year, future].
    """
    noise = _noise(setting)
    years, shocks, _ = noise.shocks.shape
    figures = *setting.growth.coefficients, setting.floor, setting.cap, 1 / (shocks - 1)
    run = Run(np.zeros((years, 4)), np.zeros(years))
    _follow(
        _Terms(*map(Single, (*figures, setting.limit))),
        Rule(Sloped(*map(float, rule.control)), *map(float, rule[1:])),
        float(setting.stock),
        first_quota(setting, rule),
        noise,
        np.ones(years) if most_below is None else most_below,
        run.moments,
        run.below,
        np.empty((3, years, 0), Single) if kept is None else kept,
    )
    return run


@inlined
def _log(x: np.float32) -> np.float32:
    """ln x to within 2e-6. Unlike the library's, it vectorises."""
    bits = Single(x).view(np.int32)
    twos = np.int32(np.int32(bits - _ROOT_HALF_BITS) >> _MANTISSA_BITS)
    rest = np.int32(bits - (twos << _MANTISSA_BITS)).view(Single)
    z = (rest - Single(1)) / (rest + Single(1))
    series = z * (Single(2) + z * z * (Single(2 / 3) + z * z * Single(2 / 5)))
    return Single(Single(twos) * Single(math.log(2)) + series)


@inlined
def _growth(terms: _Terms, logarithm: bool, x: np.float32) -> np.float32:
    if logarithm:
        return x * terms.log * _log(x)
    return x * (terms.constant + x * (terms.linear + terms.square * x))


@inlined
def _step(
    terms: _Terms,
    logarithm: bool,
    shocks: Singles,
    quota: Singles,
    stock: Singles,
    caught: Singles,
    sums: Floats,
) -> None:
    """`logarithm` is a constant at each call, so that each loop holds one growth law."""
    h, floor, cap = terms.step, terms.floor, terms.cap
    catches = catch_squares = fs = f_squares = Single(0)
    for p in range(len(stock)):
        x = stock[p] * shocks[p]
        rise = _growth(terms, logarithm, x) - max(min(quota[p], cap * x), floor * x)
        middle = max(x + h * Single(0.5) * rise, x * Single(0.25))
        catch = max(min(quota[p], cap * middle), floor * middle)
        after = x + h * (_growth(terms, logarithm, middle) - catch)
        stock[p] = max(after, x * Single(0.125), Single(_LEAST_STOCK))
        caught[p] += h * catch
        f = catch / middle
        catches += catch
        catch_squares += catch * catch
        fs += f
        f_squares += f * f
    for place, total in enumerate((catches, catch_squares, fs, f_squares)):
        sums[place] += h * total / len(stock)


@kernel
def _follow(
    terms: _Terms,
    rule: Rule[Sloped],
    today: float,
    first: float,
    noise: _Noise,
    most_below: Floats,
    moments: Floats,
    below: Floats,
    kept: Singles,
) -> None:
    years, shocks, futures = noise.shocks.shape
    stock, quota = np.full(futures, today, Single), np.full(futures, first, Single)
    caught = np.empty(futures, Single)
    for year in range(years):
        errors = noise.errors[year]
        for p in range(futures if year else 0):
            seen = stock[p] * errors[p]
            wanted = (
                rule.control.rate * slope(seen, rule.control.limit, rule.control.trigger) * seen
            )
            allowed = capped(wanted, quota[p], rule.max_change, rule.reopening)
            quota[p] = max(allowed, terms.floor * seen)
        caught[:] = 0
        for k in range(shocks - 1):
            if terms.log != 0:
                _step(terms, True, noise.shocks[year, k], quota, stock, caught, moments[year])
            else:
                _step(terms, False, noise.shocks[year, k], quota, stock, caught, moments[year])
        last, under = noise.shocks[year, shocks - 1], 0
        for p in range(futures):
            stock[p] *= last[p]
            under += stock[p] < terms.limit
        below[year] = under / futures
        if below[year] > most_below[year]:
            return
        for p in range(kept.shape[2]):
            kept[STOCK, year, p], kept[CATCH, year, p] = stock[p], caught[p]
            kept[QUOTA, year, p] = quota[p]
