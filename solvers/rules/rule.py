"""The harvest rule and the cap on its change. With S the stock as the manager sees it:

    wanted = rate · slope(S) · S,   slope = 0 under the limit, rising to 1 at the trigger
    quota  = wanted, kept within  min((1 − max_change) · last, 1.25 · wanted)
                             and  (1 + max_change) · max(last, reopening)

So the cap softens a cut, but never holds the quota far above what the rule wants, and a closed
fishery can reopen. A cap that switches off at the trigger would make the quota jump with the seed,
and a plain one would hold a bloated quota for years.

For a stock by age, the rate is an f, and the catch that the forecast gives at it is wanted.
Every model's sloped rule uses `slope`. Those of the research models start it from a stock of zero.
"""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from solvers.numerics.arrays import Floats
from solvers.runtime.compiled import inlined, kernel

NO_CAP = 1e12
"""As `max_change`. Infinity would make NaN of a last quota of zero."""
MOST_EXCESS = 1.25
REOPENING_SHARE = 0.25
"""Of the MSY."""


class Rule(NamedTuple):
    rate: float
    limit: float
    trigger: float
    max_change: float
    reopening: float
    """A rise is measured from at least this quota."""
    fixed: float = 0.0
    """A catch that is wanted whatever the stock."""
    first_least: float = 0.0
    first_most: float = math.inf
    """Bounds on the first year's quota, which overrule all else."""

    def starting_with(self, quota: float) -> "Rule":
        return self._replace(first_least=quota, first_most=quota)

    def first_quota(self, seen: float, last: float) -> float:
        return float(self.first_quotas(np.array([seen]), last)[0])

    def first_quotas(self, seen: Floats, last: float) -> Floats:
        kept = self.quotas(seen, np.full(len(seen), last))
        return np.clip(kept, self.first_least, self.first_most)

    def quotas(self, seen: Floats, last: Floats) -> Floats:
        return quotas(records([self]).repeat(len(seen)), self.wanted(seen), last)

    def wanted(self, seen: Floats) -> Floats:
        return self.fixed + rates(records([self]).repeat(len(seen)), seen) * seen


def records(rules: Sequence[Rule]) -> NDArray[Any]:
    """For a kernel, which reads an element by the same names as a `Rule`."""
    return np.array(list(rules), np.dtype([(name, np.float64) for name in Rule._fields]))


@inlined
def slope(seen: float, foot: float, trigger: float) -> float:
    """The share of its full rate that a rule allows: 0 up to the foot, and 1 from the trigger."""
    rising = (seen - foot) * (1 / (trigger - foot))  # The division is lifted out of loops.
    return 0.0 if seen < foot else rising if seen < trigger else 1.0


@inlined
def capped(wanted: float, last: float, max_change: float, reopening: float) -> float:
    least = min((1 - max_change) * last, MOST_EXCESS * wanted)
    return min(max(wanted, least), (1 + max_change) * max(last, reopening))


@kernel
def rates(rules: NDArray[Any], seen: Floats) -> Floats:
    """Of each rule, at its own stock."""
    found = np.empty(len(rules))
    for n in range(len(rules)):
        found[n] = rules[n].rate * slope(seen[n], rules[n].limit, rules[n].trigger)
    return found


@kernel
def quotas(rules: NDArray[Any], wanted: Floats, last: Floats) -> Floats:
    found = np.empty(len(rules))
    for n in range(len(rules)):
        found[n] = capped(wanted[n], last[n], rules[n].max_change, rules[n].reopening)
    return found
