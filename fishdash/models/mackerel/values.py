"""The type of this model's values, so that a misspelt name fails the type check."""

from typing import TypedDict


class AgeRow(TypedDict):
    age: int
    numbers: float
    weight: float
    maturity: float
    mortality: float
    selectivity: float
    early_selectivity: float | None
    catch_weight: float | None


class HistoryRow(TypedDict):
    year: int
    catch: float | None
    ssb: float | None


class Values(TypedDict):
    stock_factor: float
    price_per_weight: float
    price: float
    cost: float
    discount_rate: float
    ssb_floor: float
    quota_cap: float | None
    floor_every_year: bool
    cap_optimum: bool
    max_change: float | None
    free_start: bool
    phase_in: bool
    years: int
    pricing: str
    currency: str
    selectivity: str
    last_f: float
    last_catch: float | None
    first_year: int
    mean_f_from: int
    mean_f_to: int
    mortality: str
    natural_mortality: float
    plus_group: bool
    f_before: float
    m_before: float
    recruitment: str
    recruits: float
    recruits_sd: float
    ricker_slope: float
    ricker_crowding: float
    environment: str
    weight_response: float
    realisations: int
    seed: int
    at_age: list[AgeRow]
    history: list[HistoryRow]
    origin: str
    fit_warning: str
