"""Round values along an axis or down a table."""

import math

import numpy as np

from solvers.numerics.arrays import Floats


def ticks(low: float, high: float, most: int, beyond: bool = False, whole: bool = False) -> Floats:
    """At most `most` steps of 1, 2 or 5 times a power of ten. `beyond` makes them reach `high`."""
    least = max((high - low) / most, 1.0 if whole else 0.0)
    power = 10.0 ** math.floor(math.log10(least))
    step = next(size * power for size in (1, 2, 5, 10) if size * power >= least)
    last = math.ceil(high / step - 1e-9) if beyond else math.floor(high / step + 1e-9)
    return np.arange(math.ceil(low / step - 1e-9), last + 1, dtype=np.float64) * step
