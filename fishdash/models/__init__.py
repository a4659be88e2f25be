"""The models, in the order of their tabs."""

from fishdash.core.errors import unknown
from fishdash.core.model import Model
from fishdash.models import (
    cod_capelin,
    mackerel,
    multispecies,
    seasonal_cod,
    stochastic_logistic,
    your_stock,
    your_stock_at_age,
)

MODELS: tuple[Model, ...] = (
    your_stock.MODEL,
    your_stock_at_age.MODEL,
    cod_capelin.MODEL,
    mackerel.MODEL,
    seasonal_cod.MODEL,
    stochastic_logistic.MODEL,
    multispecies.MODEL,
)


def find_model(name: object) -> Model:
    for model in MODELS:
        if model.name == name:
            return model
    raise unknown("model", name, (model.name for model in MODELS))
