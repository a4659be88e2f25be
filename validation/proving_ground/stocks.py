"""Simulated stocks with ages, whose truth is known. They share no code with the solvers.

Fish grow by von Bertalanffy's curve, recruit by Beverton and Holt's, and are caught by Baranov's
equation. Lengths are shares of the asymptotic length.
"""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import brentq, minimize_scalar
from scipy.stats import norm

from solvers.numerics.arrays import Floats, Integers

MANAGED_YEARS = 20
STARTS = {"lightly": (0.05, 0.4), "fully": (0.8, 1.2), "heavily": (1.5, 2.5)}
"""How hard the stock had been fished before its data begin, in multiples of Fmsy."""
LENGTH_CLASSES = np.arange(0.0, 1.4, 0.02)
"""Their lower ends."""

_AGES = np.arange(1, 41)
_UNFISHED_RECRUITS = 1e5
_YEARS_BEFORE_DATA = 30
_MOST_F = 3.0
_CATCH_ERROR, _LENGTH_CV, _MEASURED_FISH = 0.1, 0.1, 1000


@dataclass(frozen=True)
class Mishap:
    """What goes wrong under management, with no word to the manager."""

    recruitment: float = 1.0
    """The factor on recruits, from the year `first_poor_year` of management on."""
    first_poor_year: int = 5
    unreported: float = 0.0
    """The catch that is taken and never reported, as a share of that which is."""


class Biology:
    def __init__(self, random: np.random.Generator) -> None:
        self.mortality = random.uniform(0.1, 0.5)
        self.steepness = random.uniform(0.55, 0.9)
        self.growth = self.mortality / 1.5 * random.lognormal(0, 0.2)
        length = -np.expm1(-self.growth * (_AGES + 0.5))
        mature_length = random.uniform(0.5, 0.7)
        caught_length = mature_length * random.uniform(0.75, 1.05)
        self.weight = length**3
        self.spawning = self.weight / (1 + np.exp(-25 * (length - mature_length)))
        self.selectivity = 1 / (1 + np.exp(-25 * (length - caught_length)))
        edges = np.append(LENGTH_CLASSES, np.inf)[:, None]
        self.length_shares = np.diff(norm.cdf(edges, length, _LENGTH_CV * length), axis=0)
        self.unfished_ssb = _UNFISHED_RECRUITS * self._per_recruit(0.0) @ self.spawning
        best = minimize_scalar(lambda f: -self.catch(self.steady(f), f), bounds=(0, self._crash()))
        self.fmsy, self.msy = float(best.x), float(-best.fun)
        self.msy_ssb = float(self.steady(self.fmsy) @ self.spawning)

    def _crash(self) -> float:
        """The F that no longer leaves a stock, so that the search stays where there is a yield."""
        return next((f for f in np.arange(0.05, _MOST_F, 0.05) if not self.steady(f)[0]), _MOST_F)

    def survival(self, f: float) -> Floats:
        return np.asarray(np.exp(-self.mortality - f * self.selectivity))

    def _per_recruit(self, f: float) -> Floats:
        numbers = np.append(1.0, np.cumprod(self.survival(f)[:-1]))
        numbers[-1] /= 1 - self.survival(f)[-1]
        return numbers

    def steady(self, f: float) -> Floats:
        """The numbers at age in equilibrium."""
        numbers, h = self._per_recruit(f), self.steepness
        ratio = _UNFISHED_RECRUITS * numbers @ self.spawning / self.unfished_ssb
        share = max(4 * h * ratio - 1 + h, 0) / ((5 * h - 1) * ratio)
        return np.asarray(_UNFISHED_RECRUITS * share * numbers)

    def recruits(self, ssb: float) -> float:
        h, share = self.steepness, ssb / self.unfished_ssb
        return float(4 * h * _UNFISHED_RECRUITS * share / (1 - h + (5 * h - 1) * share))

    def exposed(self, numbers: Floats, f: float) -> Floats:
        """The fishable numbers at age, on average over the year."""
        total = self.mortality + f * self.selectivity
        return np.asarray(numbers * self.selectivity * -np.expm1(-total) / total)

    def catch(self, numbers: Floats, f: float) -> float:
        return float(f * self.exposed(numbers, f) @ self.weight)

    def fishable(self, numbers: Floats) -> float:
        return float(numbers @ (self.selectivity * self.weight))


class Fishery:
    """A stock with its history. Those of one number meet the same luck, whoever manages them."""

    def __init__(self, number: int, mishap: Mishap) -> None:
        random = np.random.default_rng([2026, number])
        self.biology, self.mishap = Biology(random), mishap
        self.start = list(STARTS)[number % len(STARTS)]
        self.index_name = ("survey", "cpue")[number // len(STARTS) % 2]
        self.creep = random.uniform(0, 0.025) * (self.index_name == "cpue")
        self.data_years = int(random.integers(12, 41))
        years = _YEARS_BEFORE_DATA + self.data_years + MANAGED_YEARS
        spread, correlation = random.uniform(0.3, 0.7), random.uniform(0.2, 0.6)
        self._deviations = _ar1(random, years, spread, correlation) - spread**2 / 2
        self._index_errors = random.normal(0, random.uniform(0.1, 0.3), years)
        self._catch_errors = random.normal(-(_CATCH_ERROR**2) / 2, _CATCH_ERROR, years)
        self.catches: list[float] = []
        """As reported."""
        self.index: list[float] = []
        self.lengths: list[Integers] = []
        """The measured fish in each length class."""
        first = random.uniform(*STARTS[self.start])
        turns = _YEARS_BEFORE_DATA + self.data_years * np.array([0, random.uniform(0.3, 0.7), 1])
        pressures = [first, random.uniform(0.8, 2.2), random.uniform(0.5, 1.8)]
        past = np.arange(years - MANAGED_YEARS)
        fs = np.interp(past, turns, pressures) * np.exp(_ar1(random, len(past), 0.2, 0.5))
        self._year, self._random = 0, random
        self.numbers = self.biology.steady(min(first, 1.5) * self.biology.fmsy)
        for f in self.biology.fmsy * fs:
            self._advance(f, 0.0)

    @property
    def relative_ssb(self) -> float:
        """The SSB against its level at the MSY."""
        return float(self.numbers @ self.biology.spawning / self.biology.msy_ssb)

    def fish(self, quota: float) -> float:
        """Passes a year under this quota, and gives the true catch."""
        biology, unreported = self.biology, self.mishap.unreported
        wanted = quota * np.exp(self._catch_errors[self._year]) * (1 + unreported)
        catch = float(min(wanted, biology.catch(self.numbers, _MOST_F)))
        self._advance(
            brentq(lambda f: biology.catch(self.numbers, f) - catch, 0, _MOST_F), unreported
        )
        return catch

    def _advance(self, f: float, unreported: float) -> None:
        """A survey sees the stock as the year starts, and a catch rate its mean over the year."""
        biology, year = self.biology, self._year
        if year >= _YEARS_BEFORE_DATA:
            exposed = biology.exposed(self.numbers, f)
            is_survey = self.index_name == "survey"
            seen = biology.fishable(self.numbers) if is_survey else exposed @ biology.weight
            self.index.append(1e-3 * seen * np.exp(self.creep * year + self._index_errors[year]))
            self.catches.append(biology.catch(self.numbers, f) / (1 + unreported))
            shares = biology.length_shares @ exposed
            self.lengths.append(self._random.multinomial(_MEASURED_FISH, shares / shares.sum()))
        recruits = biology.recruits(self.numbers @ biology.spawning) * np.exp(
            self._deviations[year]
        )
        if year + 2 - _YEARS_BEFORE_DATA - self.data_years >= self.mishap.first_poor_year:
            recruits *= self.mishap.recruitment
        survivors = self.numbers * biology.survival(f)
        self.numbers = np.array([recruits, *survivors[:-2], survivors[-2:].sum()])
        self._year += 1


def _ar1(random: np.random.Generator, count: int, sd: float, correlation: float) -> Floats:
    series = random.normal(0, sd, count)
    for year in range(1, count):
        series[year] = correlation * series[year - 1] + np.sqrt(1 - correlation**2) * series[year]
    return series
