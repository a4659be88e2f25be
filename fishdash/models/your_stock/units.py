"""The stock's own unit, which may be unknown, and the unit of its value."""

from fishdash.core.findings import Quantity
from fishdash.models.your_stock.values import Values
from fishdash.text import wording
from fishdash.text.wording import slug


def weight(amount: float, values: Values) -> str:
    return f"{wording.number(amount)} {values['stock_unit']}".strip()


def value_unit(values: Values) -> str:
    """With no price, a rule's value is its discounted catch."""
    return str(values["stock_unit" if values["price"] is None else "currency"])


def worth(amount: float, values: Values) -> str:
    return f"{wording.number(amount)} {value_unit(values)}".strip()


def column(name: str, unit: str) -> str:
    return f"{name}_{slug(unit)}".rstrip("_")


def weight_figure(label: str, missing: str = "none") -> Quantity:
    return Quantity(label, "{stock_unit}", missing=missing)


def value_figure(label: str, missing: str = "none") -> Quantity:
    return Quantity(label, missing=missing, unit_of=value_unit)
