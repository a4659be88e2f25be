"""Numbers N at age i and year t, under the fishing mortality f(t) of fully selected ages.

    z = M_i + s_i f(t)                N(i+1, t+1) = N(i, t) e^(−z)
    catch_i = (s_i f / z)(1 − e^(−z)) w_i N(i, t)
    SSB = Σ maturity_i w_i N(i, t) exp(−f_before·s_i f(t) − m_before·M_i)
    value = Σ_t (1 + discount_rate)^(−t) (Σ_i price_i catch_i − cost·f(t)),   t = 1 … years

The catch may have weights of its own. Units: millions of fish, kg, kt, prices per kg and millions of
the currency. The oldest fish die, or stay in a plus group.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from solvers.numerics.arrays import Floats

MOST_F = 10.0
_STEP_SD, _LOWEST_INDEX, _HIGHEST_INDEX = 0.02, 0.6, 1.4


@dataclass(frozen=True)
class Fishery:
    numbers: Floats
    weight: Floats
    catch_weight: Floats
    maturity: Floats
    mortality: Floats
    selectivity: Floats
    """[year, age]"""
    plus_group: bool
    price: float
    price_per_weight: float
    """The price of a kilogram is price + price_per_weight × weight."""
    cost: float
    discount_rate: float
    recruitment: str
    recruits: float
    recruits_sd: float
    ricker_slope: float
    ricker_crowding: float
    weight_response: float
    variable: bool
    """Whether the zooplankton index wanders."""
    f_before: float = 0.0
    m_before: float = 0.0
    """The shares of F and M before spawning."""

    @property
    def years(self) -> int:
        return len(self.selectivity)

    @property
    def random(self) -> bool:
        return self.variable or (self.recruitment == "random" and self.recruits_sd > 0)


@dataclass(frozen=True)
class Limits:
    ssb_floor: float
    """For the last year, or for `every_year`."""
    max_change: float | None = None
    last_f: float | None = None
    """If given, `max_change` ties the first year to it."""
    every_year: bool = False
    catch_change: float | None = None
    """The most by which the catch may change in a year. It cannot be set with `max_change`."""
    last_catch: float | None = None
    """If given, `catch_change` ties the first year to it."""

    @property
    def change(self) -> float | None:
        """The limit on change, whether in the catch or in f."""
        return self.max_change if self.catch_change is None else self.catch_change

    @property
    def rebuilds(self) -> bool:
        """Whether a stock that is below the floor must first be rebuilt."""
        return self.every_year or self.catch_change is not None

    def floored(self, ssb: Floats) -> Floats:
        """The years of `ssb` in which the floor holds."""
        return ssb if self.every_year else ssb[-1:]


class World(NamedTuple):
    """One future, known in full, as the kernels take it. Tables are [year, age]."""

    numbers: Floats
    mortality: Floats
    maturity: Floats
    """The share that is mature, and that natural causes leave alive until spawning."""
    weight: Floats
    catch_weight: Floats
    worth: Floats
    """Of one fish."""
    selectivity: Floats
    recruits: Floats
    """Next year's, or with Ricker's law the factor of SSB·exp(−crowding·SSB)."""
    discount: Floats
    crowding: float
    """Negative where recruitment does not depend on the stock."""
    plus_group: bool
    cost: float
    f_before: float

    def after(self, year: int, numbers: Floats) -> "World":
        """The rest of this future, from these numbers, discounted to that year."""
        names = ("weight", "catch_weight", "worth", "selectivity", "recruits")
        rest = {name: getattr(self, name)[year:] for name in names}
        return self._replace(numbers=numbers.copy(), discount=self.discount[:-year], **rest)


def world(fishery: Fishery, draws: Floats | None = None) -> World:
    """`draws` are standard normal, [environment or recruits, year]. Without them, the mean future."""
    years, ages = fishery.selectivity.shape
    index, weight = np.ones(years), np.tile(fishery.weight, (years, 1))
    if draws is not None and fishery.variable:
        # Folding a free walk into the band is the same, in law, as reflecting each step.
        band = _HIGHEST_INDEX - _LOWEST_INDEX
        free = 1 - _LOWEST_INDEX + _STEP_SD * np.append(0.0, np.cumsum(draws[0, :-1]))
        index = _HIGHEST_INDEX - np.abs(free % (2 * band) - band)
        gained = fishery.weight_response * np.append(0.0, np.cumsum(index[:-1] - 1))
        born = np.maximum(np.arange(years)[:, None] - np.arange(ages), 0)
        weight = np.maximum(weight + gained[:, None] - gained[born], 0)
    landed = np.maximum(weight + (fishery.catch_weight - fishery.weight), 0)
    recruits = np.full(years, float(fishery.recruits))
    if fishery.recruitment == "ricker":
        recruits = index * fishery.ricker_slope
    elif fishery.recruitment == "random" and draws is not None:
        recruits = np.maximum(recruits + fishery.recruits_sd * draws[1], 0)
    return World(
        fishery.numbers,
        fishery.mortality,
        fishery.maturity * np.exp(-fishery.m_before * fishery.mortality),
        weight,
        landed,
        landed * (fishery.price + fishery.price_per_weight * landed),
        fishery.selectivity,
        recruits,
        (1.0 + fishery.discount_rate) ** -np.arange(1.0, years + 1),
        float(fishery.ricker_crowding) if fishery.recruitment == "ricker" else -1.0,
        bool(fishery.plus_group),
        float(fishery.cost),
        float(fishery.f_before),
    )
