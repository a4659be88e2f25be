"""The type of this model's values, so that a misspelt name fails the type check."""

from typing import TypedDict


class Row(TypedDict):
    name: str
    role: str
    first_year: int
    values: list[float | None]
    errors: list[float | None]


class Values(TypedDict):
    resilience: str
    start: str
    belief: str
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
    blim: float | None
    btrigger: float | None
    fmsy: float | None
    references_measure: str
    reference_index: str
    resilience_low: float | None
    resilience_high: float | None
    start_low: float | None
    start_high: float | None
    belief_low: float | None
    belief_high: float | None
    capacity_low: float | None
    capacity_high: float | None
    assessment_cv: float
    assessment_correlation: float
    stock_unit: str
    currency: str
    years: int
    futures: int
    seed: int
    series: list[Row]
    origin: str
    data_warning: str
