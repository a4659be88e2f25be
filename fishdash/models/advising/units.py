"""How weights, values and risks read. A stock's own unit may be unknown."""

import math

from fishdash.charts.plot import Axis
from fishdash.core.findings import Cell, Quantity
from fishdash.models.advising.values import Values
from fishdash.text import wording
from fishdash.text.wording import slug

RISK_AXIS = Axis("Chance below Blim", "%", ".1f", from_zero=True)


def weight(amount: float, values: Values) -> str:
    return weight_in(amount, values["stock_unit"])


def weight_in(amount: float, unit: str) -> str:
    """A quota is set to the tonne, so millions are written out."""
    figure = f"{amount:,.0f}" if 1e6 <= amount < 1e12 else wording.number(amount)
    return f"{figure} {unit}".strip()


def value_unit(values: Values) -> str:
    """With no price, a rule's value is its discounted catch."""
    return str(values["stock_unit" if values["price"] is None else "currency"])


def worth(amount: float, values: Values) -> str:
    return f"{wording.number(amount)} {value_unit(values)}".strip()


def about_worth(amount: float, values: Values) -> str:
    return worth(float(f"{amount:.3g}"), values)


def column(name: str, unit: str) -> str:
    return f"{name}_{slug(unit)}".rstrip("_")


def weight_figure(label: str, missing: str = "none") -> Quantity:
    return Quantity(label, "{stock_unit}", missing=missing)


def value_figure(label: str, missing: str = "none") -> Quantity:
    return Quantity(label, missing=missing, unit_of=value_unit)


def next_year_risk(missing: str) -> Quantity:
    alone = "Chance of ending the quota year below Blim"
    return Quantity("Below Blim in a year", style="chance", missing=missing, alone=alone)


def risk_cell(risk: float, limit: float) -> Cell:
    if math.isnan(risk):
        return Cell("–")
    text = wording.chance(risk, limit=limit)
    return Cell(f"{text} ⚠", alert=True) if risk > limit else Cell(text)
