"""A production fit, with the user's price and costs, as parameters of the stochastic logistic tab.

Effort is measured as F itself. A year's revenue is price × F × mean stock, so costs that were a
share s of it are s × price × mean stock for each unit of F, even if nothing was caught.
"""

import numpy as np

from fishdash.core.errors import InputError
from fishdash.core.parameters import Values
from fishdash.data.units import FISH, TONNES
from fishdash.fitting.assessment import tidy
from fishdash.fitting.observations import Observations
from fishdash.models.stochastic_logistic.parameters import (
    LARGEST_STOCK,
    MOST_GROWTH_TIMES,
    SMALLEST_STOCK,
)
from solvers.assessment.production.model import Fit

_LEAST_FLEET = 1.5  # × Fmsy
_MOST_EFFORT = 5.0  # × r


def parameters(seen: Observations, fit: Fit, known: bool, answers: Values) -> dict[str, object]:
    if np.isnan(fit.capacity):
        raise InputError(
            "These data give no growth curve, so there is nothing to base a policy on."
        )
    stocks, rate, capacity = fit.biomass, tidy(fit.growth_rate), tidy(fit.capacity)
    means = (stocks[:-1] + stocks[1:]) / 2
    price = answers["price"] * _priced_amount(seen.unit)
    highest = np.nanmax(seen.catch / means)
    cap = round(min(max(highest, _LEAST_FLEET * fit.msy_mortality) / rate, _MOST_EFFORT), 2)
    today = stocks[np.isfinite(stocks)][-1]
    # The last year with a catch, which has no end where the biomass stops short.
    last_mean = np.where(np.isnan(means), stocks[:-1], means)
    last_mean = last_mean[np.isfinite(last_mean)][-1]
    horizon = 50 if rate > 0.15 else 100
    return {
        "growth": answers["growth"],
        "growth_rate": rate,
        "capacity": capacity,
        "stock": tidy(
            np.clip(today / capacity, 1.001 * SMALLEST_STOCK, 0.999 * LARGEST_STOCK) * capacity
        ),
        "volatility": round(float(fit.noise[0]), 4) if known else answers["volatility"],
        "catchability": 1.0,
        "effort_unit": "F",
        "stock_unit": seen.unit or "units",
        "price": tidy(price),
        "price_slope": 0.0,
        "effort_cost": tidy(answers["cost_share"] * price * last_mean),
        "effort_cost_quadratic": 0.0,
        "effort_cap": float(cap),
        "years": max(min(horizon, int(MOST_GROWTH_TIMES / (rate * max(cap, 1)))), 1),
        "last_catch": float(seen.catch[-1]),
        "history": [
            {"year": int(year), "catch": _cell(catch), "stock": _cell(tidy(stock))}
            for year, catch, stock in zip(seen.years, [*seen.catch, np.nan], stocks, strict=True)
        ],
    }


def _priced_amount(unit: str) -> float:
    """The price is per tonne, per fish where the catch is counted, and else per unit of the file."""
    return TONNES.get(unit) or FISH.get(unit) or 1.0


def _cell(value: float) -> float | None:
    return float(value) if np.isfinite(value) else None
