"""Which parameters the tornado charts move."""

from fishdash.core.model import Sensitivity
from fishdash.models.cod_capelin.parameters import SPECIES

_POWERS = ("cost_power", "stock_effect", "growth_power", "crowding_power")
_OTHERS = ("stock", "price", "price_slope", "cost", "growth", "capacity", "volatility")


def _both(names: tuple[str, ...]) -> tuple[str, ...]:
    return tuple(f"{species}_{name}" for species in SPECIES for name in names)


SENSITIVITY = Sensitivity(
    figures=("cod_quota", "capelin_quota", "value"),
    drivers=("discount_rate", "predation", "prey_benefit", *_both(_OTHERS + _POWERS)),
    powers=_both(_POWERS),
)
