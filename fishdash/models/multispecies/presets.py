"""Examples for the multi-species model."""

from typing import Any

from fishdash.core.model import Preset
from fishdash.models import steady
from fishdash.models.multispecies.parameters import SPECIES

_KEYS = [column.name for column in SPECIES.columns[1:] if column.name != "floor"]
_SHARED: dict[str, object] = {
    "price_factor": 1.0,
    "cost_factor": 1.0,
    "discount_rate": 0.05,
    "years": 10,
    "target_rule": "exact",
    "min_stock": 0.001,
    "quota_cap": steady.USUAL_CAP,
    "floor_share": 0.5,
    "pair_first": 1,
    "pair_second": 2,
}


def _species(name: str, *figures: float) -> dict[str, Any]:
    return {"name": name, **dict(zip(_KEYS, map(float, figures), strict=True)), "floor": None}


def _term(on: str, coefficient: float, **powers: float) -> dict[str, Any]:
    return {
        "on": on,
        "coefficient": coefficient,
        "powers": {n: float(p) for n, p in powers.items()},
    }


_COMPETITORS: dict[str, object] = {
    "species": [
        _species("A", 150, 500, 0.5, 1, 1000, 0.9, 0.01, 75, 1.1, 0, 25),
        _species("B", 250, 500, 0.3, 1, 700, 1.9, 0.02, 85, 1.2, 0, 25),
        _species("C", 150, 200, 0.2, 1, 600, 2.8, 0.03, 60, 1.4, 0, 25),
    ],
    "interactions": [
        _term("A", 2e-4, A=1, B=1.1),
        _term("A", 3e-5, A=1.2, C=1),
        _term("A", 1e-8, A=0.9, B=1.1, C=1.2),
        _term("B", 1e-5, A=1, B=1),
        _term("B", 2e-5, B=1, C=1.2),
        _term("B", 1e-7, A=1, B=1, C=1),
        _term("C", 1e-4, A=1.1, C=1),
        _term("C", 1e-4, B=1, C=1),
    ],
}
_PREDATION: dict[str, object] = {
    "species": [
        _species("Prey", 1200, 2000, 0.9, 1, 4000, 0.4, 0.0002, 150, 1.1, 0, 1000),
        _species("Predator", 400, 700, 0.3, 1, 1000, 2.2, 0.003, 300, 1.1, 0, 300),
    ],
    "interactions": [
        _term("Prey", 4e-4, Prey=1, Predator=1),
        _term("Predator", -5e-5, Prey=1, Predator=1),
    ],
}

PRESETS = (
    Preset(
        "three-competitors",
        "Three competitors",
        "An invented example, from Bayón et al.",
        _SHARED | _COMPETITORS,
    ),
    Preset(
        "predator-prey",
        "Predator and prey",
        "An example invented for FishDash. It is no real stock.",
        _SHARED | _PREDATION,
    ),
)
