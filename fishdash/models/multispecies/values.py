"""The type of this model's values, so that a misspelt name fails the type check."""

from typing import TypedDict


class SpeciesRow(TypedDict):
    name: str
    stock: float
    target: float
    growth_rate: float
    growth_power: float
    capacity: float
    price: float
    price_slope: float
    cost: float
    cost_power: float
    min_catch: float
    max_catch: float | None
    floor: float | None


class InteractionRow(TypedDict):
    on: str
    coefficient: float
    powers: dict[str, float]


class Values(TypedDict):
    price_factor: float
    cost_factor: float
    discount_rate: float
    years: int
    target_rule: str
    min_stock: float
    quota_cap: float | None
    floor_share: float
    pair_first: int
    pair_second: int
    species: list[SpeciesRow]
    interactions: list[InteractionRow]
