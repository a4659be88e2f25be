"""Which parameters the tornado charts move."""

from fishdash.core.model import Sensitivity

SENSITIVITY = Sensitivity(
    figures=("first_catch", "second_catch", "value"),
    drivers=(
        "mature_stock",
        "immature_stock",
        "first_max_price",
        "second_max_price",
        "min_price",
        "price_decay",
        "first_cost",
        "second_cost",
        "discount_rate",
        "spawning",
        "spawning_synergy",
        "immature_survival",
        "mature_survival",
        "maturation",
        "immature_growth",
        "crowding",
        "cannibalism",
    ),
)
