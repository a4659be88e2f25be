"""The type of this model's values, so that a misspelt name fails the type check."""

from typing import TypedDict


class HistoryRow(TypedDict):
    year: int
    cod_biomass: float | None
    cod_catch: float | None
    capelin_biomass: float | None
    capelin_catch: float | None


class Values(TypedDict):
    capelin_stock: float
    cod_stock: float
    capelin_floor: float
    cod_floor: float
    capelin_risk_limit: float | None
    quota_cap: float | None
    cod_price: float
    cod_cost: float
    capelin_price: float
    capelin_cost: float
    discount_rate: float
    recovery_level: float
    collapse_level: float
    recovery_years: float
    cod_price_slope: float
    cod_cost_power: float
    cod_stock_effect: float
    cod_max_catch: float
    capelin_price_slope: float
    capelin_cost_power: float
    capelin_stock_effect: float
    capelin_max_catch: float
    predation: float
    prey_benefit: float
    cod_growth: float
    cod_capacity: float
    cod_growth_power: float
    cod_crowding_power: float
    cod_volatility: float
    capelin_growth: float
    capelin_capacity: float
    capelin_growth_power: float
    capelin_crowding_power: float
    capelin_volatility: float
    capelin_ceiling: float
    cod_ceiling: float
    grid_points: int
    seed: int
    plan: str
    loss_budget: float
    cod_multiplier: float
    plan_threshold: float
    close_below_floors: bool
    history: list[HistoryRow]
