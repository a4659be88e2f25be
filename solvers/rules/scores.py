"""The value and the risk of rules, from their yearly means over the futures.

A year's profit is price · catch · (1 − cost_share · B(today)/B). That is linear in two means, so a
new price, cost, discount rate or risk limit needs no new simulation.
"""

from dataclasses import dataclass

import numpy as np

from solvers.numerics.arrays import Floats


@dataclass(frozen=True)
class Means:
    """Each is [rule, year]."""

    catch: Floats
    effort: Floats
    """The catch, times today's stock over that year's."""
    change: Floats
    """The size of the change in catch from the year before."""
    below: Floats
    """The chance of ending the year below Blim."""

    @property
    def variability(self) -> Floats:
        """The mean change in catch after the first year, as a share of the mean catch."""
        changes = self.change[:, 1:].sum(axis=1) / max(self.change.shape[1] - 1, 1)
        catches = self.catch.mean(axis=1)
        return np.asarray(changes / np.where(catches > 0, catches, np.inf))

    def risks(self, rebuild_years: int | None, until: int | None = None) -> Floats:
        """The highest chance in any one year (ICES's type 3), once the rebuilding is over.

        Only the first `until` years count, or the last year of rebuilding if that comes later.
        """
        first = max((rebuild_years or 0) - 1, 0)
        return np.asarray(self.below[:, first : until and max(until, first + 1)].max(axis=1))


@dataclass(frozen=True)
class Economics:
    price: float = 1.0
    cost_share: float = 0.0
    discount_rate: float = 0.05

    def value(self, catch: Floats, effort: Floats) -> Floats:
        """Years run along the last axis, and the first is not discounted."""
        weights = (1 + self.discount_rate) ** -np.arange(catch.shape[-1])
        return np.asarray(self.price * ((catch - self.cost_share * effort) * weights).sum(axis=-1))


def rebuild_years(below_today: float, below_if_closed: Floats, risk_limit: float) -> int | None:
    """Twice the years that a closure takes to get within the limit for good, if it ever does."""
    broken = np.flatnonzero(np.append(below_today, below_if_closed) > risk_limit)
    if not broken.size:
        return 0
    needed, horizon = int(broken[-1]) + 1, len(below_if_closed)
    return min(2 * needed, horizon) if needed <= horizon else None
