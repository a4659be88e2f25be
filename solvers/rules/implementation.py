"""The implementation model: what the fleet tries to catch under a quota."""

from typing import NamedTuple

from solvers.runtime.compiled import inlined


class Implementation(NamedTuple):
    overshoot: float = 1.0
    """The catch as a multiple of the quota, as long as the stock can give it."""


@inlined
def attempted(implementation: Implementation, quota: float) -> float:
    return implementation.overshoot * quota
