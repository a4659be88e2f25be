"""An axis for any figure of a summary."""

import numpy as np

from fishdash.charts.plot import Axis
from fishdash.core.findings import Quantity
from fishdash.core.parameters import Values
from fishdash.text import wording
from solvers.numerics.arrays import Floats


def figure_axis(quantity: Quantity, values: Values, data: Floats) -> tuple[Axis, float]:
    """The axis, and what to divide the figures by."""
    label, unit = quantity.name_in(values), quantity.unit_in(values)
    if quantity.style in ("chance", "share"):
        return Axis(label, "%"), 0.01
    if quantity.style == "year":
        return Axis(label, format="d"), 1.0
    if quantity.style != "money":
        return Axis(label, unit), 1.0
    size = 1e6 if quantity.unit.startswith("million ") else 1.0
    scale, suffix = wording.money_scale(size * np.abs(np.nan_to_num(data)).max(initial=0))
    currency, slash, period = quantity.unit.removeprefix("million ").partition("/")
    return Axis(label, f"{currency}{suffix}{slash}{period}".format_map(values)), scale / size
