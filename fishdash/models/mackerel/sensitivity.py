"""Which parameters the tornado charts move."""

from fishdash.core.model import Sensitivity

SENSITIVITY = Sensitivity(
    figures=("first_catch", "gradual_first_catch", "value"),
    drivers=(
        "stock_factor",
        "price_per_weight",
        "price",
        "cost",
        "discount_rate",
        "natural_mortality",
        "recruits",
        "ricker_slope",
        "ricker_crowding",
        "at_age.weight",
        "at_age.catch_weight",
        "at_age.maturity",
        "at_age.mortality",
    ),
)
