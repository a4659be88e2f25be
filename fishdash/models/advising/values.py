"""The type of the values that both models have."""

from typing import TypedDict


class Values(TypedDict):
    assumptions: str
    risk_limit: float
    max_change: float | None
    price: float | None
    cost_share: float
    discount_rate: float
    last_quota: float | None
    interim_catch: float | None
    own_quota: float | None
    target: float | None
    trigger: float | None
    rule_year: int | None
    review_years: int
    withstand: str
    stress_productivity: float
    stress_bad_years: float
    stress_overshoot: float
    stress_creep: float
    stress_hyperstability: float
    blim: float | None
    btrigger: float | None
    fmsy: float | None
    assessment_cv: float
    assessment_correlation: float
    stock_unit: str
    currency: str
    years: int
    futures: int
    seed: int
    origin: str
    data_warning: str
    stock_id: str
    last_year: str
