"""Published calibrations of the cod–capelin model."""

from fishdash.core.model import Preset
from fishdash.models import steady

_SHARED: dict[str, object] = {
    "discount_rate": 0.05,
    "capelin_floor": 120.0,
    "cod_floor": 740.0,
    "capelin_risk_limit": None,
    "quota_cap": steady.USUAL_CAP,
    "recovery_level": 4000.0,
    "collapse_level": 120.0,
    "recovery_years": 20.0,
    "grid_points": 101,
    "seed": 1,
    "plan": "priced",
    "loss_budget": 0.02,
    "cod_multiplier": 1.5,
    "plan_threshold": 0.9,
    "close_below_floors": False,
    "history": [],
}


def _both(**pairs: tuple[float, float]) -> dict[str, float]:
    """Each pair is capelin's value, then cod's."""
    return {
        f"{species}_{name}": float(value)
        for name, pair in pairs.items()
        for species, value in zip(("capelin", "cod"), pair, strict=True)
    }


PRESETS = (
    Preset(
        "barents",
        "Barents Sea",
        "Ni, Essays on fishery management, chapter 3.",
        _SHARED
        | {"predation": 2.1e-4, "prey_benefit": 1.82e-5}
        | _both(
            stock=(2500, 3000),
            growth=(1.8e-4, 2.2e-4),
            capacity=(15126.05, 2510.72),
            growth_power=(2, 2),
            crowding_power=(1, 2),
            volatility=(0.2, 0.2),
            price=(1, 12.65),
            price_slope=(0, 0.00893),
            cost=(0.07, 5848.1),
            cost_power=(1.4, 1),
            stock_effect=(0, 1),
            ceiling=(10000, 12000),
            max_catch=(5000, 5000),
        ),
    ),
    Preset(
        "depensation",
        "Depensation",
        "Iversen (2006), SNF report 28/06.",
        _SHARED
        | {"predation": 9.6e-5, "prey_benefit": 1.7e-5}
        | _both(
            stock=(2530, 1600),
            growth=(2e-4, 0.48),
            capacity=(11500, 5000),
            growth_power=(2, 1),
            crowding_power=(1, 1),
            volatility=(0, 0),
            price=(1, 10.527),
            price_slope=(0.002, 0.005973),
            cost=(0, 8864),
            cost_power=(1, 1),
            stock_effect=(1, 1),
            ceiling=(13800, 7500),
            max_catch=(5000, 5000),
        ),
    ),
)
