"""The type of this model's values, so that a misspelt name fails the type check."""

from typing import TypedDict


class HistoryRow(TypedDict):
    year: int
    catch: float | None
    stock: float | None


class Values(TypedDict):
    stock: float
    price: float
    effort_cost: float
    discount_rate: float
    years: int
    quota_cap: float | None
    growth: str
    allee_level: float
    growth_rate: float
    capacity: float
    volatility: float
    blim: float | None
    catchability: float
    effort_floor: float
    effort_cap: float
    price_slope: float
    effort_cost_quadratic: float
    currency: str
    stock_unit: str
    effort_unit: str
    time_unit: str
    grid_points: int
    seed: int
    hold_years: float
    threshold: float | None
    effort_multiple: float
    survey_cv: float
    survey_bias: float
    decision_interval: float
    paths: int
    own_target: float
    own_trigger: float
    own_limit: float
    own_max_change: float | None
    smoothing: float
    fan_rule: str
    last_catch: float | None
    history: list[HistoryRow]
    origin: str
    fit_warning: str
