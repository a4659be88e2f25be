"""Which catches leave it possible to keep the mature stock at its floor in every later year.

Fish caught now are missing from the mature stock for years, so next year's stock is not test enough.
A catch is safe if the floor would hold for good with the fishery closed afterwards. A closed year
after a safe catch is safe too, so a path of safe catches keeps the floor. Wherever more fish now
mean more fish later, the stocks that have a safe catch are the viability kernel. Outside it no catch
is safe, and the stock rebuilds unfished. The test steps through the equations, and uses no grid.
"""

import numpy as np

from solvers.runtime.compiled import inlined, kernel
from solvers.seasonal_cod.biology import Setting, at_hand, grown, spawned

YEARS = 300
"""How far a path is followed, and how far the test looks ahead at most."""
_ROOM = 1e-9  # Above the floor, as a share of it, so that rounding never breaks it.
_CLOSE_ENOUGH = 1e-7

Pair = tuple[float, float]
"""The mature and the immature stock, or the first and the second season's catch."""


@kernel
def margin(s: Setting, season: int, stocks: Pair, catches: Pair, fade: float) -> float:
    """The least by which the mature stock clears the floor at the start of any later year.

    From the start of this season, the year's catches are taken, and in each later year `fade` times
    the last. A catch that is not there to take counts as a shortfall too.
    """
    if s.mature_floor > s.ceiling:
        return s.ceiling - s.mature_floor
    (x, y), (first, second) = stocks, catches
    least, share, floor = np.inf, s.mature_share, s.mature_floor * (1 + _ROOM)
    for year in range(YEARS):
        was_x, was_y, whole_year = x, y, year > 0 or season == 0
        if whole_year:
            if first > x:
                least = min(least, x - first)
            x, y = max(x - first, 0.0), min(spawned(s.biology, x, y), s.ceiling)
        x, y = grown(s.biology, x, y)
        if second > 0 and second > at_hand(share, x, y):
            least = min(least, at_hand(share, x, y) - second)
        x, y = max(x - share * second, 0.0), max(y - (1 - share) * second, 0.0)
        if whole_year or share > 0:  # A catch of only immature fish cannot touch next year's.
            least = min(least, x - floor)
        x, y = min(x, s.ceiling), min(y, s.ceiling)
        if whole_year and x >= was_x and y >= was_y:
            break  # Both stocks rose and the catches fall, so they go on rising.
        first, second = fade * first, fade * second
    return least


@inlined
def _blend(start: Pair, end: Pair, part: float) -> Pair:
    return start[0] + part * (end[0] - start[0]), start[1] + part * (end[1] - start[1])


@kernel
def nearest_safe(
    s: Setting, season: int, stocks: Pair, fallback: Pair, wanted: Pair, fade: float
) -> Pair:
    """The wanted catches if they are safe, or else as far towards them from `fallback` as is.

    False position with the Illinois rule, which always keeps a safe end to return.
    """
    short = margin(s, season, stocks, wanted, fade)
    if short >= 0:
        return wanted
    spare = margin(s, season, stocks, fallback, fade)
    low, high, side, enough = 0.0, 1.0, 0, _CLOSE_ENOUGH * s.mature_floor
    if spare <= 0:
        return fallback
    for _ in range(40):
        part = low + (high - low) * (spare - enough / 2) / (spare - short)
        if not low < part < high:
            break
        found = margin(s, season, stocks, _blend(fallback, wanted, part), fade)
        if found >= 0:
            low, spare, short, side = part, found, short / 2 if side > 0 else short, 1
            if found <= enough:
                break
        else:
            high, short, spare, side = part, found, spare / 2 if side < 0 else spare, -1
    return _blend(fallback, wanted, low)


@inlined
def safe_catch(s: Setting, season: int, stocks: Pair, most: float) -> float:
    """The largest safe catch of a season, up to `most`."""
    wanted = (0.0, most) if season else (most, 0.0)
    return nearest_safe(s, season, stocks, (0.0, 0.0), wanted, 0.0)[season]
