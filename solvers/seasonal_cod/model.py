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

import numpy as np

from solvers.numerics.arrays import Floats

MATURE, IMMATURE, MOST_CATCH, UNIT_COST = range(4)
"""The rows that a season's `opening` gives. The stocks are those left if nothing is caught."""


@dataclass(frozen=True)
class Season:
    opening: Callable[[Floats, Floats], Floats]
    mature_share: float
    min_price: float
    max_price: float
    price_decay: float
    discount: float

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
    def seasons(self) -> list[Season]:
        beta, length = 1 / (1 + self.discount_rate), self.first_season_length
        least, decay = self.min_price, self.price_decay
        return [
            Season(self._spawning, 1.0, least, self.first_max_price, decay, beta**length),
            Season(
                self._feeding,
                self.mature_share,
                least,
                self.second_max_price,
                decay,
                beta ** (1 - length),
            ),
        ]

    def _spawning(self, x: Floats, y: Floats) -> Floats:
        young = (self.immature_survival + self.spawning_synergy * x) * y + self.spawning * x
        return np.array([x, young, x * self.open_seasons[0], 0 * x + self.first_cost])

    def _feeding(self, x: Floats, y: Floats) -> Floats:
        mature, share = self.mature_survival * x + self.maturation * y, self.mature_share
        kept = (
            self.immature_growth / (1 + self.crowding * y) - self.maturation - self.cannibalism * x
        )
        young = np.maximum(kept * y, 0)
        most = np.minimum(
            mature / share if share else np.inf, young / (1 - share) if share < 1 else np.inf
        )
        cost = self.second_cost / np.maximum(mature + young, 1e-9)
        return np.array([mature, young, most * self.open_seasons[1], cost])
