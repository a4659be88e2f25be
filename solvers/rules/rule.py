"""The management procedure: a harvest control rule, and the terms that every family shares.

The control rule turns the stock that the manager sees into a wanted catch. Then the cap applies:

    quota = wanted, kept within  min((1 − max_change) · last, 1.25 · wanted)
                            and  (1 + max_change) · max(last, reopening)

So the cap softens a cut, but never holds the quota far above what the rule wants, and a closed
fishery can reopen. A cap that switches off at a trigger would make the quota jump with the seed,
and a plain one would hold a bloated quota for years.

A family of control rules is one module, with a named tuple of its settings and a kernel that is
registered with `family`. `sloped.py` and `constant.py` are two.
"""

import math
from collections.abc import Callable, Sequence
from typing import Any, Generic, NamedTuple, Protocol, TypeVar

import numpy as np
from numba.extending import overload
from numpy.typing import NDArray

from solvers.numerics.arrays import Floats
from solvers.runtime.compiled import inlined, kernel

NO_CAP = 1e12
"""A `max_change` that never binds. Infinity would make NaN of a last quota of zero."""
MOST_EXCESS = 1.25
REOPENING_SHARE = 0.25
"""The usual `reopening`, as a share of the MSY."""


class Control(Protocol):
    """The settings of a harvest control rule, as a named tuple of floats."""

    @property
    def rate(self) -> float:
        """The highest fishing rate that the rule sets: a share of the stock or, by age, an f."""

    @property
    def _fields(self) -> tuple[str, ...]: ...


Family = TypeVar("Family", bound=Control, covariant=True)
Aim = Callable[[Any, Floats, Floats | None, Floats, Floats], None]
_AIMS: dict[tuple[str, ...], Aim] = {}


def family(settings: type[NamedTuple]) -> Callable[[Aim], Aim]:
    """Registers the kernel that `aim` runs for these settings, whose names no other family has."""
    return lambda function: _AIMS.setdefault(settings._fields, kernel(function))


def aim(control: Any, seen: Floats, drop: Floats | None, rate: Floats, catch: Floats) -> None:
    """Writes the fishing rate or the catch that a control rule wants, for each stock that is seen.

    `rate` and `catch` start at zero, and the manager wants their sum. Where fishing comes before
    spawning, `drop` is how far the rule's highest rate would lower the stock that it goes by.
    """
    _AIMS[control.dtype.names](control, seen, drop, rate, catch)


@overload(aim)
def _compiled_aim(control, seen, drop, rate, catch):  # type: ignore[no-untyped-def]
    own = _AIMS[tuple(control.fields)]
    return lambda control, seen, drop, rate, catch: own(control, seen, drop, rate, catch)


class Rule(NamedTuple, Generic[Family]):
    control: Family
    max_change: float = NO_CAP
    reopening: float = 0.0
    """A rise is measured from at least this quota."""
    first_least: float = 0.0
    first_most: float = math.inf
    """With `first_least`, the bounds on the first year's quota, which overrule all else."""

    def starting_with(self, quota: float) -> "Rule[Family]":
        return self._replace(first_least=quota, first_most=quota)

    def uncapped(self) -> "Rule[Family]":
        return Rule(self.control)

    def wanted(self, seen: Floats) -> Floats:
        """The catch before the cap at each stock, where the rate is a share of the stock."""
        rate, catch = RuleTable([self] * len(seen)).aims(seen)
        return catch + rate * seen

    def first_quotas(self, seen: Floats, last: float) -> Floats:
        return RuleTable([self] * len(seen)).first_quotas(self.wanted(seen), last)

    def first_quota(self, seen: float, last: float) -> float:
        return float(self.first_quotas(np.array([seen]), last)[0])


class RuleTable:
    """Rules as arrays of records, which kernels read by the same names as the named tuples."""

    def __init__(self, rules: Sequence[Rule[Control]]) -> None:
        self.terms = _records(Rule._fields[1:], [rule[1:] for rule in rules])
        places: dict[tuple[str, ...], list[int]] = {}
        for place, rule in enumerate(rules):
            places.setdefault(rule.control._fields, []).append(place)
        self.families = [
            (np.array(own), _records(names, [rules[place].control for place in own]))
            for names, own in places.items()
        ]
        """For each family, the places of its rules and their controls."""

    def aims(self, seen: Floats | float) -> tuple[Floats, Floats]:
        """The rate and the catch that each rule wants. Each may see a stock of its own."""
        rate, catch = np.zeros((2, len(self.terms)))
        for places, controls in self.families:
            rate[places], catch[places] = _aims(controls, np.broadcast_to(seen, len(rate))[places])
        return rate, catch

    def first_quotas(self, wanted: Floats, last: float) -> Floats:
        """A `last` quota of NaN leaves the first quota with no cap."""
        kept = wanted if math.isnan(last) else _capped(self.terms, wanted, last)
        return np.clip(kept, self.terms["first_least"], self.terms["first_most"])


def _records(names: Sequence[str], rows: list[Any]) -> NDArray[Any]:
    return np.array(rows, np.dtype([(name, np.float64) for name in names]))


@inlined
def capped(wanted: float, last: float, max_change: float, reopening: float) -> float:
    least = min((1 - max_change) * last, MOST_EXCESS * wanted)
    most = (1 + max_change) * max(last, reopening) if max_change < NO_CAP else np.inf
    return min(max(wanted, least), most)


@kernel
def _aims(controls: NDArray[Any], seen: Floats) -> tuple[Floats, Floats]:
    rate, catch = np.zeros(len(seen)), np.zeros(len(seen))
    for k in range(len(seen)):
        aim(controls[k], seen[k : k + 1], None, rate[k : k + 1], catch[k : k + 1])
    return rate, catch


@kernel
def _capped(terms: NDArray[Any], wanted: Floats, last: float) -> Floats:
    found = np.empty(len(terms))
    for k in range(len(terms)):
        found[k] = capped(wanted[k], last, terms[k].max_change, terms[k].reopening)
    return found
