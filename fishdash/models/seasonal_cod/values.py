"""The type of this model's values, so that a misspelt name fails the type check."""

from typing import TypedDict


class Values(TypedDict):
    mature_stock: float
    immature_stock: float
    mature_floor: float | None
    quota_cap: float | None
    first_max_price: float
    second_max_price: float
    first_cost: float
    second_cost: float
    discount_rate: float
    first_season_length: float
    mature_share: float
    min_price: float
    price_decay: float
    spawning: float
    spawning_synergy: float
    immature_survival: float
    mature_survival: float
    maturation: float
    immature_growth: float
    crowding: float
    cannibalism: float
    ceiling: float
    grid_points: int
