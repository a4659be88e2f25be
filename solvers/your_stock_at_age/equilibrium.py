"""What a constant f gives in the long run, and so Fmsy. The idea is that of ICES's EqSim."""

from dataclasses import dataclass

import numpy as np

from solvers.numerics.arrays import Floats
from solvers.runtime import threads
from solvers.runtime.compiled import kernel
from solvers.your_stock_at_age.forecast import Forecast
from solvers.your_stock_at_age.recruitment import RESAMPLES, Curves, Recruitment, median_recruits

FS = np.concatenate([np.arange(0, 60) / 100, np.arange(30, 60) / 50, np.arange(12, 21) / 10])
RISK_LIMIT = 0.05
_FEWEST_YEARS, _LIFETIMES = 100, 6
_STREAM = 2**32 + 2


@dataclass(frozen=True)
class LongRun:
    """Over the second half of a long run, with an entry for each f."""

    f: Floats
    catch: Floats
    ssb: Floats
    """Both are [5%, median, 95%; f] over the futures, of each one's mean."""
    risk: Floats
    """The share of years below Blim."""

    @property
    def f_peak(self) -> float:
        return float(self.f[np.argmax(self.catch[1])])

    @property
    def f_safe(self) -> float:
        """At which the risk first passes the limit. Infinite if it never does."""
        over = np.flatnonzero(self.risk > RISK_LIMIT)
        if not over.size or not over[0]:
            return 0.0 if over.size else np.inf
        pair = slice(over[0] - 1, over[0] + 1)
        return float(np.interp(RISK_LIMIT, self.risk[pair], self.f[pair]))

    @property
    def fmsy(self) -> float:
        return min(self.f_peak, self.f_safe)


def long_run(
    forecast: Forecast, recruitment: Recruitment, lag: int, blim: float, fs: Floats, seed: int
) -> LongRun:
    """Every f meets the same futures, so one f alone gives what it gives among many."""
    biology = forecast.biology[-1]
    years = max(_FEWEST_YEARS, _LIFETIMES * len(forecast.numbers))
    normals = np.random.default_rng([seed, _STREAM]).standard_normal((years, RESAMPLES))
    curves, luck = recruitment.futures(range(RESAMPLES), normals)

    def at(f: float) -> tuple[Floats, Floats, float]:
        numbers = np.repeat(forecast.numbers[:, None], RESAMPLES, axis=1)
        rates = biology.survival(f), biology.caught(f) * biology.catch_weight, biology.spawning(f)
        paths = _run(numbers, *rates, forecast.plus_group, lag, curves, luck)
        catch, ssb = (path[years // 2 :] for path in paths)
        spreads = (np.quantile(path.mean(axis=0), (0.05, 0.5, 0.95)) for path in (catch, ssb))
        return next(spreads), next(spreads), float(np.mean(ssb < blim))

    catch, ssb, risk = map(np.array, zip(*threads.each(at, fs.tolist()), strict=True))
    return LongRun(fs, catch.T, ssb.T, risk)


@kernel
def _run(
    numbers: Floats,
    survival: Floats,
    landed: Floats,
    spawning: Floats,
    plus_group: bool,
    lag: int,
    curves: Curves,
    luck: Floats,
) -> tuple[Floats, Floats]:
    """The catch and the SSB, [year, future]. `numbers` is [age, future]."""
    ages, count = numbers.shape
    catch, ssb = np.zeros(luck.shape), np.zeros(luck.shape)
    for year in range(len(luck)):
        for age in range(ages):
            for n in range(count):
                catch[year, n] += numbers[age, n] * landed[age]
                ssb[year, n] += numbers[age, n] * spawning[age]
        stay = survival[-1] if plus_group else 0.0
        for age in range(ages - 1, 0, -1):
            for n in range(count):
                numbers[age, n] = numbers[age - 1, n] * survival[age - 1] + numbers[age, n] * stay
            stay = 0.0
        parents = ssb[max(year + 1 - lag, 0)]
        for n in range(count):
            numbers[0, n] = median_recruits(curves, n, parents[n]) * luck[year, n]
    return catch, ssb
