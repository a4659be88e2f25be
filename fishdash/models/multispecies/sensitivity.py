"""Which parameters the tornado charts move."""

from fishdash.core.model import Sensitivity

_POWERS = ("species.growth_power", "species.cost_power")
_COLUMNS = ("stock", "growth_rate", "capacity", "price", "price_slope", "cost")

SENSITIVITY = Sensitivity(
    figures=("first_catch", "value"),
    drivers=(
        "price_factor",
        "cost_factor",
        "discount_rate",
        "interactions.coefficient",
        *(f"species.{column}" for column in _COLUMNS),
        *_POWERS,
    ),
    powers=_POWERS,
)
