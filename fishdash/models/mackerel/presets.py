"""Northeast Atlantic mackerel, after Ni, *Essays on fishery management*, chapter 1."""

from typing import Any

from fishdash.core.model import Preset

# fmt: off
_MATURITY = (0, 0.106, 0.539, 0.913, 0.998, 0.999, 0.999, 1, 1, 1, 1, 1, 1)
_EARLY = (0.03, 0.1, 0.18, 0.37, 0.64, 0.73, 0.9, 1, 1, 1, 1, 1, 1)
_RECENT = (0.01, 0.04, 0.18, 0.43, 0.72, 0.82, 0.83, 1, 1, 1, 1, 1, 1)
_NUMBERS_2018 = (4398, 5970, 5029, 2026, 3559, 1255, 1140, 1381, 1076, 619, 389, 344, 275)
_NUMBERS_1980 = (6242, 5336, 4491, 3712, 2940, 2191, 1600, 1125, 773, 531, 365, 251, 172)
# fmt: on


def _at_age(numbers: tuple[int, ...]) -> list[dict[str, Any]]:
    return [
        {
            "age": age,
            "numbers": float(count),
            "weight": round(0.055 * age, 3),
            "maturity": float(_MATURITY[age]),
            "mortality": round(0.32 - 0.02 * age, 2),
            "selectivity": float(_RECENT[age]),
            "early_selectivity": float(_EARLY[age]),
            "catch_weight": None,
        }
        for age, count in enumerate(numbers)
    ]


_RECENT_STOCK: dict[str, object] = {
    "at_age": _at_age(_NUMBERS_2018),
    "stock_factor": 1.0,
    "pricing": "by-weight",
    "price_per_weight": 19.87,
    "price": 8.46,
    "cost": 23000.0,
    "discount_rate": 0.05,
    "years": 100,
    "ssb_floor": 1840.0,
    "quota_cap": None,
    "floor_every_year": False,
    "cap_optimum": False,
    "max_change": None,
    "free_start": False,
    "phase_in": False,
    "last_f": 0.27,
    "last_catch": 1026.0,
    "first_year": 2018,
    "mean_f_from": 4,
    "mean_f_to": 8,
    "selectivity": "recent",
    "mortality": "constant",
    "natural_mortality": 0.15,
    "plus_group": False,
    "f_before": 0.0,
    "m_before": 0.0,
    "recruitment": "fixed",
    "recruits": 4500.0,
    "recruits_sd": 2000.0,
    "ricker_slope": 6.37,
    "ricker_crowding": 0.00052,
    "environment": "steady",
    "weight_response": 0.036,
    "realisations": 1000,
    "seed": 1,
    "currency": "NOK",
    "history": [],
    "origin": "",
    "fit_warning": "",
}
_EARLY_STOCK: dict[str, object] = {
    "at_age": _at_age(_NUMBERS_1980),
    "selectivity": "historical",
    "first_year": 1980,
    "last_catch": 735.0,
}
HINDSIGHT: dict[str, object] = _EARLY_STOCK | {
    "years": 35,
    "cost": 11000.0,
    "recruitment": "ricker",
    "max_change": 0.25,
}

PRESETS = (
    Preset(
        "nea-2018",
        "Mackerel, 2018",
        "Ni, chapter 1, with numbers from the ICES 2019 inter-benchmark forecast.",
        _RECENT_STOCK,
    ),
    Preset(
        "nea-1980",
        "Mackerel, 1980",
        "The same from 1980. Its numbers are a reconstruction, scaled to ICES's SSB.",
        _RECENT_STOCK | _EARLY_STOCK,
    ),
    Preset(
        "hindsight",
        "Hindsight, 1980–2014",
        "The 1980 stock for 35 years, with a lower cost and a limit on change.",
        _RECENT_STOCK | HINDSIGHT,
    ),
)
