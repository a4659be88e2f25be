"""Published calibrations of the stochastic logistic model."""

from typing import Any

from fishdash.model import Preset

_HALIBUT: dict[str, Any] = {
    "growth": "logistic",
    "allee_level": -0.75,
    "growth_rate": 0.71,
    "capacity": 80500.0,
    "stock": 40250.0,
    "catchability": 3.3e-6,
    "volatility": 0.2,
    "price": 1590.0,
    "price_slope": 0.0,
    "effort_cost": 96e-6,
    "effort_cost_quadratic": 1e-7,
    "effort_floor": 0.0,
    "effort_cap": 0.7,
    "discount_rate": 0.05,
    "years": 50,
    "currency": "USD",
    "stock_unit": "t",
    "effort_unit": "SFU",
    "time_unit": "year",
    "grid_points": 401,
    "seed": 1,
    "hold_years": 1.0,
    "threshold": None,
    "effort_multiple": 1.0,
    "survey_cv": 0.2,
    "survey_bias": 1.0,
    "decision_interval": 1.0,
    "paths": 1000,
    "own_target": 0.9,
    "own_trigger": 1.0,
    "own_limit": 0.3,
    "own_max_change": None,
    "smoothing": 10.0,
    "fan_rule": "chosen",
    "last_catch": None,
}
_SHRIMP: dict[str, Any] = {
    "growth": "gompertz",
    "growth_rate": 1.331,
    "capacity": 11400.0,
    "stock": 5700.0,
    "catchability": 9.77e-5,
    "price": 8362.3,
    "effort_cost": 1156.8,
    "effort_cost_quadratic": 0.01,
    "effort_cap": 1.0,
    "currency": "Taka",
}
_FARM: dict[str, Any] = {
    "growth_rate": 0.8,
    "capacity": 780500.0,
    "stock": 390250.0,
    "catchability": 1.0,
    "volatility": 0.1,
    "price": 1.0,
    "effort_cost": 0.0,
    "effort_cost_quadratic": 0.0,
    "effort_cap": 1.0,
    "discount_rate": 0.0,
    "years": 24,
    "currency": "EUR",
    "stock_unit": "fish",
    "time_unit": "month",
}

PRESETS = (
    Preset("halibut", "Pacific halibut", "Brites (2017), Table 5.1.", _HALIBUT),
    Preset("shrimp", "Bangladesh shrimp", "Brites (2017), Table 5.6.", _HALIBUT | _SHRIMP),
    Preset(
        "fish-farm",
        "Fish farm",
        "The UAB report. It counts fish, so the price of 1 is nominal.",
        _HALIBUT | _FARM,
    ),
    Preset(
        "halibut-allee",
        "Halibut, Allee effect",
        "Brites (2017), chapter 6.",
        _HALIBUT | {"growth": "allee"},
    ),
)
