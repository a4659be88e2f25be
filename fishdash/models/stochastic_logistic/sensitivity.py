"""Which parameters the tornado charts move."""

from fishdash.core.model import Sensitivity
from fishdash.core.parameters import Values


def _same_fleet(before: Values, after: Values) -> dict[str, float]:
    """The limits on effort are multiples of r/q, but the fleet itself changes with neither."""
    old, new = (values["growth_rate"] / values["catchability"] for values in (before, after))
    limits = ("effort_floor", "effort_cap")
    return {} if old == new else {name: before[name] * old / new for name in limits}


SENSITIVITY = Sensitivity(
    figures=("quota", "value"),
    drivers=(
        "stock",
        "price",
        "price_slope",
        "effort_cost",
        "effort_cost_quadratic",
        "discount_rate",
        "growth_rate",
        "capacity",
        "allee_level",
        "volatility",
        "catchability",
    ),
    held=_same_fleet,
)
