"""The short-term forecast of an ICES advice sheet. With f the mean F over the reference ages:

    F = f · selectivity,   Z = F + M
    catch = Σ N · F/Z · (1 − e^−Z) · catch weight
    SSB   = Σ N · exp(−f_before · F − m_before · M) · maturity · stock weight

Numbers are in thousands and weights in kg, so sums are in tonnes. Ages run along the last axis.
"""

from collections.abc import Callable
from dataclasses import dataclass, fields, replace

import numpy as np
from numpy.typing import ArrayLike

from solvers.numerics.arrays import Floats

MOST_F = 20.0
_HALVINGS = 48
_LEAST_COVERED = 0.8


@dataclass(frozen=True)
class Biology:
    """Of one year, or with a first axis of years."""

    stock_weight: Floats
    catch_weight: Floats
    maturity: Floats
    mortality: Floats
    selectivity: Floats
    f_before: Floats
    m_before: Floats

    def __getitem__(self, years: int | slice) -> "Biology":
        return Biology(*(getattr(self, field.name)[years] for field in fields(self)))

    def __len__(self) -> int:
        return len(self.mortality)

    def fishing(self, f: ArrayLike) -> Floats:
        return np.asarray(np.asarray(f)[..., None] * self.selectivity)

    def survival(self, f: ArrayLike) -> Floats:
        return np.exp(-self.fishing(f) - self.mortality)

    def caught(self, f: ArrayLike) -> Floats:
        return caught_share(self.fishing(f), self.mortality)

    def spawning(self, f: ArrayLike) -> Floats:
        """What a fish alive on 1 January adds to the SSB."""
        early = self.f_before * self.fishing(f) + self.m_before * self.mortality
        return np.asarray(np.exp(-early) * self.maturity * self.stock_weight)


@dataclass(frozen=True)
class Forecast:
    numbers: Floats
    """On 1 January. There may be a first axis of futures."""
    biology: Biology
    """From this year on. The last holds for all later years."""
    recruits: Floats | float
    """Next year's."""
    usual_recruits: float
    """Those of later years."""
    plus_group: bool

    def catch_numbers(self, f: ArrayLike) -> Floats:
        return np.asarray(self.numbers * self.biology[0].caught(f))

    def catch(self, f: ArrayLike) -> Floats:
        return np.asarray(self.catch_numbers(f) @ self.biology.catch_weight[0])

    def ssb(self, f: ArrayLike) -> Floats:
        """At spawning time."""
        return np.asarray((self.numbers * self.biology[0].spawning(f)).sum(axis=-1))

    def after(self, f: ArrayLike) -> "Forecast":
        """A year later."""
        survivors = self.numbers * self.biology[0].survival(f)
        numbers = np.roll(survivors, 1, axis=-1)
        numbers[..., 0] = self.recruits
        if self.plus_group:
            numbers[..., -1] += survivors[..., -1]
        later = self.biology[1:] if len(self.biology) > 1 else self.biology
        return replace(self, numbers=numbers, biology=later, recruits=self.usual_recruits)

    def next_ssb(self, f: ArrayLike) -> Floats:
        """If the same f is fished until next year's spawning, as ICES assumes."""
        return self.after(f).ssb(f)

    def f_for_catch(self, catch: float) -> Floats:
        """NaN where the stock cannot give that much."""
        return lowest_f(lambda f: self.catch(f) >= catch)

    def f_for_next_ssb(self, ssb: float) -> Floats:
        """NaN where no f, not even zero, leaves that SSB."""
        return np.where(
            self.next_ssb(0.0) < ssb, np.nan, lowest_f(lambda f: self.next_ssb(f) <= ssb)
        )

    def f_by(self, rule: Callable[[Floats], Floats]) -> Floats:
        """Of a rule that goes by the SSB at spawning time, which that f itself lowers."""
        if not self.biology.f_before[0].any():
            return rule(self.ssb(0.0))
        return rule(self.ssb(lowest_f(lambda f: f >= rule(self.ssb(f)))))


def caught_share(fishing: Floats, mortality: Floats) -> Floats:
    total = np.maximum(fishing + mortality, 1e-12)
    return np.asarray(fishing / total * -np.expm1(-total))


def lowest_f(enough: Callable[[Floats], np.ndarray]) -> Floats:
    """By bisection, for a test that holds from some f upwards. NaN where it never does."""
    ever = enough(np.array(MOST_F))
    low, high = np.zeros(ever.shape), np.full(ever.shape, MOST_F)
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        holds = enough(middle)
        low, high = np.where(holds, low, middle), np.where(holds, middle, high)
    return np.where(ever, np.where(low > 0, high, 0.0), np.nan)


def totals(by_age: Floats) -> Floats:
    """NaN for a year that lacks ages which usually make up much of the total."""
    known = np.isfinite(by_age)
    usual = np.nansum(by_age, axis=0) / np.maximum(known.sum(axis=0), 1)
    enough = known.any(axis=1) & (known @ usual >= _LEAST_COVERED * usual.sum())
    return np.where(enough, np.nansum(by_age, axis=1), np.nan)
