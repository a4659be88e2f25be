"""Mature biomass x and immature y, in kt, through the two seasons.

In the first season only mature fish are caught, and they spawn before the catch:

    x' = x − h        y' = (immature_survival + spawning_synergy·x) y + spawning·x

In the second the stock grows to (Dx, Dy), and then the share `mature_share` of the catch is mature:

    Dx = mature_survival·x + maturation·y
    Dy = immature_growth·y / (1 + crowding·y) − maturation·y − cannibalism·x·y

Neither stock passes the ceiling.
"""

from typing import NamedTuple

import numpy as np

from solvers.runtime.compiled import inlined


class Biology(NamedTuple):
    immature_survival: float
    spawning_synergy: float
    spawning: float
    mature_survival: float
    maturation: float
    immature_growth: float
    crowding: float
    cannibalism: float


class Setting(NamedTuple):
    """The figures of a `Fishery` on which a season's opening depends, as the kernels take them."""

    biology: Biology
    mature_share: float
    ceiling: float
    mature_floor: float
    first_cost: float
    second_cost: float
    first_open: float
    second_open: float


@inlined
def spawned(b: Biology, x: float, y: float) -> float:
    """The immature stock as the first season ends."""
    return (b.immature_survival + b.spawning_synergy * x) * y + b.spawning * x


@inlined
def grown(b: Biology, x: float, y: float) -> tuple[float, float]:
    """Both stocks before the second season's catch."""
    kept = b.immature_growth / (1 + b.crowding * y) - b.maturation - b.cannibalism * x
    return b.mature_survival * x + b.maturation * y, max(kept * y, 0.0)


@inlined
def at_hand(share: float, mature: float, young: float) -> float:
    """The largest catch of which this share can be mature."""
    return min(mature / share if share else np.inf, young / (1 - share) if share < 1 else np.inf)
