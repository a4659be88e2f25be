"""The most valuable rule within a risk limit, among rules that were tried on the same futures."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from solvers.numerics.arrays import Floats
from solvers.rules.scores import Economics, Means, rebuild_years

TARGETS = tuple(step / 20 for step in range(1, 21))
"""Of Fmsy."""
TRIGGERS = tuple(step / 20 for step in range(10, 31))
"""Of Bmsy."""
CLOSED = 0
"""The place of no fishing, which every search starts with."""

_STANDARD_ERRORS = 2.0
_ALIKE = 1e-3  # Rules this close in value may change places with the seed.


@dataclass(frozen=True)
class Search:
    means: Means
    below_today: float
    economics: Economics
    risk_limit: float
    stressed: Sequence[Means] = ()
    """The same rules under each stress test that they must withstand for `review_years`."""
    review_years: int | None = None

    @property
    def rebuild_years(self) -> int | None:
        return rebuild_years(self.below_today, self.means.below[CLOSED], self.risk_limit)

    @property
    def values(self) -> Floats:
        return self.economics.value(self.means.catch, self.means.effort)

    @property
    def risks(self) -> Floats:
        return self.means.risks(self.rebuild_years)

    @property
    def worst_risks(self) -> Floats:
        """Those that must keep the limit, which take in the stress tests."""
        under_stress = (m.risks(self.rebuild_years, self.review_years) for m in self.stressed)
        return np.asarray(np.max([self.risks, *under_stress], axis=0))

    @property
    def safe_values(self) -> Floats:
        """Minus infinity for a rule that is not safe."""
        safe = (self.worst_risks <= self.risk_limit) & (self.rebuild_years is not None)
        return np.where(safe, self.values, -np.inf)

    @property
    def best(self) -> int:
        """`CLOSED` if no rule is safe, or no safe one pays."""
        return int(np.argmax(self.safe_values))

    @property
    def binds(self) -> bool:
        """Whether a more valuable rule was ruled out for its risk."""
        return self.best != int(np.argmax(self.values))

    def contenders(self, futures: int, effective_draws: float) -> list[int]:
        """The rules that another seed might well have chosen.

        A risk near the limit is known to a binomial standard error, from the futures and from the
        draws. An error in the risk has the effect of the opposite error in the limit.
        """
        limit = self.risk_limit
        error = math.sqrt(limit * (1 - limit) * (1 / futures + 1 / max(effective_draws, 1.0)))
        found = {self.best}
        for shift in np.linspace(-_STANDARD_ERRORS, _STANDARD_ERRORS, 5):
            other = replace(self, risk_limit=limit + shift * error)
            values = other.safe_values
            found.add(other.best)
            if values.max() > 0:
                found.update(np.flatnonzero(values >= (1 - _ALIKE) * values.max()).tolist())
        return sorted(found)
