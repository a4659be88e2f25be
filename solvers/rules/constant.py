"""The constant catch: a control rule that wants the same whatever the stock."""

from typing import Any, NamedTuple

from solvers.numerics.arrays import Floats
from solvers.rules.rule import family


class ConstantCatch(NamedTuple):
    catch: float
    rate: float = 0.0


@family(ConstantCatch)
def _aim(control: Any, seen: Floats, drop: Floats | None, rate: Floats, catch: Floats) -> None:
    catch[:] = control.catch
