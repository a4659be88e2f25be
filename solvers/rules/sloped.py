"""The sloped (hockey-stick) control rule. With S the stock as the manager sees it:

    fishing rate = rate · slope(S),   slope = 0 under the limit, rising to 1 at the trigger

The research models' rules use `slope` too, and start it from a stock of zero.
"""

from typing import Any, NamedTuple

from solvers.numerics.arrays import Floats
from solvers.rules.rule import family
from solvers.runtime.compiled import inlined


class Sloped(NamedTuple):
    rate: float
    limit: float = 0.0
    trigger: float = 0.0


@inlined
def slope(seen: float, limit: float, trigger: float) -> float:
    """The share of its full rate that a rule allows: 0 up to the limit, and 1 from the trigger."""
    rising = (seen - limit) * (1 / (trigger - limit))  # The division is lifted out of loops.
    return 0.0 if seen < limit else rising if seen < trigger else 1.0


@family(Sloped)
def _aim(control: Any, seen: Floats, drop: Floats | None, rate: Floats, catch: Floats) -> None:
    """The stock falls nearly in proportion to the rate. So the rate that fits the stock which it
    leaves is that of a slope whose trigger is moved up by the drop.
    """
    full, limit, trigger = control.rate, control.limit, control.trigger
    for n in range(len(seen)):
        rate[n] = full * slope(seen[n], limit, trigger if drop is None else trigger + drop[n])
