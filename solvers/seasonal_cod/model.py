"""The fishery and its two seasons. Units: kt, NOK/kg, million NOK.

A season earns (P(h) − unit cost) h, with P(h) = min_price + (max_price − min_price) e^(−price_decay·h).
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np

from solvers.numerics.arrays import Floats
from solvers.runtime.compiled import inlined, kernel
from solvers.seasonal_cod.biology import Biology, Setting, at_hand, grown, spawned
from solvers.seasonal_cod.floor import safe_catch

ROWS = 5
MATURE, IMMATURE, MOST_CATCH, UNIT_COST, AT_HAND = range(ROWS)
"""The rows that a season's `opening` gives. The stocks are those left if nothing is caught.
`AT_HAND` is all that could be caught, and `MOST_CATCH` as much of it as the floor allows."""


class Terms(NamedTuple):
    """A season's figures, as the kernels take them."""

    mature_share: float
    min_price: float
    premium: float
    price_decay: float
    discount: float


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
    biology: Biology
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
    mature_floor: float = 0.0
    """For the start of every year. Zero is none."""

    @property
    def setting(self) -> Setting:
        limits = self.mature_share, self.ceiling, self.mature_floor
        rest = *limits, self.first_cost, self.second_cost, *self.open_seasons
        return Setting(self.biology, *map(float, rest))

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
    opened = np.empty((ROWS, len(x)))
    opened[MATURE], opened[IMMATURE] = x, y
    open_season(setting, season, opened)
    return opened


@inlined
def _spawning(s: Setting, x: float, y: float) -> tuple[float, float, float, float]:
    return x, spawned(s.biology, x, y), x * s.first_open, s.first_cost


@inlined
def _feeding(s: Setting, x: float, y: float) -> tuple[float, float, float, float]:
    mature, young = grown(s.biology, x, y)
    most = at_hand(s.mature_share, mature, young) * s.second_open
    return mature, young, most, s.second_cost / max(mature + young, 1e-9)


@kernel
def open_season(setting: Setting, season: int, states: Floats) -> None:
    """Turns the stocks in the first two rows into the rows of the season's opening."""
    for k in range(states.shape[1]):
        x, y = states[MATURE, k], states[IMMATURE, k]
        opened = _feeding(setting, x, y) if season else _spawning(setting, x, y)
        for row in range(AT_HAND):
            states[row, k] = opened[row]
        states[AT_HAND, k] = most = states[MOST_CATCH, k]
        if setting.mature_floor > 0 and most > 0:
            states[MOST_CATCH, k] = safe_catch(setting, season, (x, y), most)
