"""Mature biomass x and immature y, each capped at the ceiling. Units: kt, NOK/kg, million NOK.

In the first season only mature fish are caught, and they spawn before the catch:

    x' = x − h        y' = (immature_survival + spawning_synergy·x) y + spawning·x

In the second the stock grows to (Dx, Dy), and then the share `mature_share` of the catch is mature:

    Dx = mature_survival·x + maturation·y
    Dy = immature_growth·y / (1 + crowding·y) − maturation·y − cannibalism·x·y

A season earns (P(h) − unit cost) h, with P(h) = min_price + (max_price − min_price) e^(−price_decay·h).
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np

from solvers.numerics.arrays import Floats
from solvers.runtime.compiled import inlined, kernel

MATURE, IMMATURE, MOST_CATCH, UNIT_COST = range(4)
"""The rows that a season's `opening` gives. The stocks are those left if nothing is caught."""


class Terms(NamedTuple):
    """A season's figures, as the kernels take them."""

    mature_share: float
    min_price: float
    premium: float
    price_decay: float
    discount: float


class Setting(NamedTuple):
    """The figures of a `Fishery` on which a season's opening depends, as the kernels take them."""

    immature_survival: float
    spawning_synergy: float
    spawning: float
    mature_survival: float
    maturation: float
    immature_growth: float
    crowding: float
    cannibalism: float
    mature_share: float
    first_cost: float
    second_cost: float
    first_open: float
    second_open: float


@dataclass(frozen=True)
class Season:
    opening: Callable[[Floats, Floats], Floats]
    mature_share: float
    min_price: float
    max_price: float
    price_decay: float
    discount: float

    @property
    def terms(self) -> Terms:
        prices = self.min_price, self.max_price - self.min_price, self.price_decay
        return Terms(*map(float, (self.mature_share, *prices, self.discount)))

    def profit(self, catch: Floats, cost: Floats) -> Floats:
        premium = (self.max_price - self.min_price) * np.exp(-self.price_decay * catch)
        return np.asarray((self.min_price + premium - cost) * catch)

    def leaves(self, opened: Floats, catch: Floats, ceiling: float) -> Floats:
        shares = self.mature_share, 1 - self.mature_share
        return np.asarray(np.clip([opened[k] - shares[k] * catch for k in range(2)], 0, ceiling))


@dataclass(frozen=True)
class Fishery:
    immature_survival: float
    spawning_synergy: float
    spawning: float
    mature_survival: float
    maturation: float
    immature_growth: float
    crowding: float
    cannibalism: float
    mature_share: float
    min_price: float
    first_max_price: float
    second_max_price: float
    price_decay: float
    first_cost: float
    second_cost: float
    first_season_length: float
    discount_rate: float
    ceiling: float
    grid_points: int
    open_seasons: tuple[bool, bool] = (True, True)

    @property
    def setting(self) -> Setting:
        named = (getattr(self, name) for name in Setting._fields[:-2])
        return Setting(*map(float, (*named, *self.open_seasons)))

    @property
    def seasons(self) -> list[Season]:
        beta, length = 1 / (1 + self.discount_rate), self.first_season_length
        least, decay, share = self.min_price, self.price_decay, self.mature_share
        spawning, feeding = (partial(_opening, self.setting, season) for season in range(2))
        return [
            Season(spawning, 1.0, least, self.first_max_price, decay, beta**length),
            Season(feeding, share, least, self.second_max_price, decay, beta ** (1 - length)),
        ]


def _opening(setting: Setting, season: int, x: Floats, y: Floats) -> Floats:
    opened = np.empty((4, len(x)))
    opened[MATURE], opened[IMMATURE] = x, y
    open_season(setting, season, opened)
    return opened


@inlined
def _spawning(s: Setting, x: float, y: float) -> tuple[float, float, float, float]:
    young = (s.immature_survival + s.spawning_synergy * x) * y + s.spawning * x
    return x, young, x * s.first_open, s.first_cost


@inlined
def _feeding(s: Setting, x: float, y: float) -> tuple[float, float, float, float]:
    mature, share = s.mature_survival * x + s.maturation * y, s.mature_share
    kept = s.immature_growth / (1 + s.crowding * y) - s.maturation - s.cannibalism * x
    young = max(kept * y, 0.0)
    most = min(mature / share if share else np.inf, young / (1 - share) if share < 1 else np.inf)
    return mature, young, most * s.second_open, s.second_cost / max(mature + young, 1e-9)


@kernel
def open_season(setting: Setting, season: int, states: Floats) -> None:
    """Turns the stocks in the first two rows into the four rows of the season's opening."""
    for k in range(states.shape[1]):
        x, y = states[MATURE, k], states[IMMATURE, k]
        opened = _feeding(setting, x, y) if season else _spawning(setting, x, y)
        for row in range(4):
            states[row, k] = opened[row]
