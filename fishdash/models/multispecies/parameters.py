"""The parameters of the multi-species model."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

from fishdash.core.errors import InputError, quoted, unknown
from fishdash.core.model import Conflict, Sensitivity
from fishdash.core.parameters import (
    Choice,
    Number,
    Parameter,
    Percent,
    Slider,
    Text,
    Values,
    Whole,
    declared,
    for_view,
    group,
)
from fishdash.core.records import Fault, Records
from fishdash.core.typed_numbers import write_number
from fishdash.models import common, steady

_MONEY, _TARGETS = "Prices and costs", "Targets"
OPEN_GROUPS = (steady.GROUP, _MONEY, _TARGETS)
_MOST_SPECIES = 30
_NAME = Text("Name", "A name may be any text without * or ^.", longest=40)
_POWER = Number("Power", "", limits=(0.01, 5))


@dataclass(frozen=True, kw_only=True)
class _Product(Parameter):
    """Species with their powers, written as "A * B^1.1"."""

    def check(self, value: object) -> dict[str, Any]:
        if isinstance(value, Mapping):
            pairs = list(value.items())
        elif isinstance(value, str):
            factors = (factor.partition("^") for factor in value.split("*"))
            pairs = [(name, power if mark else 1) for name, mark, power in factors]
        else:
            pairs = []
        powers = {_NAME.check(name): _POWER.check(power) for name, power in pairs}
        if not 0 < len(powers) == len(pairs):
            raise InputError(f"{quoted(value)} must name one or more species, each once.")
        return powers

    def allowed(self) -> str:
        return "an object of species and their powers, from 0.01 to 5"

    def describe(self) -> dict[str, Any]:
        return {"type": "powers"}

    def text(self, value: Any) -> str:
        return " * ".join(n if p == 1 else f"{n}^{write_number(p)}" for n, p in value.items())


def _faults(rows: list[dict[str, Any]]) -> Iterator[Fault]:
    for position, row in enumerate(rows):
        if any(row["name"] == other["name"] for other in rows[:position]):
            yield position, "name", f"{quoted(row['name'])} is used twice."
        if {"*", "^"} & set(row["name"]):
            yield position, "name", "A name may not hold * or ^, which write the interactions."
        if row["max_catch"] is not None and row["min_catch"] > row["max_catch"]:
            yield position, "min_catch", f"It may not exceed the most catch, {row['max_catch']:g}."


SPECIES = Records(
    name="species",
    label="Species",
    help=(
        "Type in a cell, or paste from a spreadsheet. Renaming or "
        "removing a species updates the interactions."
    ),
    row_name="a species",
    fewest=1,
    most=_MOST_SPECIES,
    columns=declared(
        name=_NAME,
        stock=Number("Stock", "The stock today.", unit="kt", limits=(1e-3, 1e7)),
        target=Number(
            "Target", "The stock to reach by the end of the horizon.", unit="kt", limits=(1e-3, 1e7)
        ),
        growth_rate=Number(
            "Growth", "How fast a small stock grows.", unit="per year", limits=(0, 10)
        ),
        growth_power=Number("Growth power", "At 1, growth is logistic.", limits=(0.5, 3)),
        capacity=Number(
            "Capacity",
            "The unfished stock, without the other species.",
            unit="kt",
            limits=(1e-3, 1e7),
        ),
        price=Number("Price", "The price when the catch is small.", unit="EUR/kg", limits=(0, 1e4)),
        price_slope=Number(
            "Price slope",
            "How far each kt caught lowers the price.",
            unit="per kt",
            limits=(0, 1e3),
        ),
        cost=Number(
            "Cost",
            "Fishing costs this × catch ^ cost power ÷ stock.",
            unit="m EUR",
            limits=(0, 1e8),
        ),
        cost_power=Number("Cost power", "Above 1, each further tonne costs more.", limits=(1, 3)),
        min_catch=Number(
            "Least catch", "The catch rate never falls below this.", unit="kt/year", limits=(0, 1e7)
        ),
        max_catch=Number(
            "Most catch",
            "The highest catch rate. If it is empty, it is ten times the capacity a year.",
            unit="kt/year",
            limits=(0, 1e7),
            blank="no limit",
        ),
        # Last, as a link or a pasted row may give its cells by position.
        floor=Number(
            "Floor",
            "The steady plan keeps the stock above this. If it is empty, the default floor applies.",
            unit="kt",
            limits=(0, 1e7),
            blank="the default",
        ),
    ),
    defaults={
        "growth_power": 1.0,
        "price_slope": 0.0,
        "cost": 0.0,
        "cost_power": 1.0,
        "min_catch": 0.0,
        "max_catch": None,
        "floor": None,
    },
    faults=_faults,
    mentioned_in="interactions",
)
_INTERACTIONS = Records(
    name="interactions",
    label="Interactions",
    help=(
        "Each row takes coefficient × product from a species, in kt a "
        "year. A negative coefficient feeds it."
    ),
    row_name="an interaction",
    fewest=0,
    most=200,
    columns=declared(
        on=Text("Acts on", "The species that loses or gains.", longest=40),
        coefficient=Number(
            "Coefficient",
            "A positive one harms the species, and a negative one feeds it.",
            limits=(-1e3, 1e3),
        ),
        powers=_Product(
            "Product of stocks", "The species and their powers.", unit="as in A * B^1.1"
        ),
    ),
)
_PAIR_HELP = "Type its row number in the table of species."


def _factor(figure: str, top: float) -> Number:
    label, help = f"{figure.title()}s", f"This multiplies the {figure} of every species."
    return Number(label, help, unit="× the table", limits=(0, 100), slider=Slider(0, top))


PARAMETERS: tuple[Parameter, ...] = (
    *group(
        steady.GROUP,
        quota_cap=replace(
            steady.FIRM_CAP,
            more=f"{steady.FIRM_CAP.more} It applies to each species. The first year's quotas are "
            "free of it, because no last catch is given.",
        ),
        floor_share=Percent(
            "Default floor",
            "The share of each stock to keep.",
            more="It is a share of today's stock or of the target, whichever is less. That is "
            "FishDash's convention, not a biological limit: give each species its own under "
            "Floor in the table.",
            limits=(0, 1),
            slider=Slider(0, 1),
        ),
    ),
    *group(
        _MONEY,
        price_factor=_factor("price", top=3),
        cost_factor=_factor("cost", top=4),
        discount_rate=common.discount_rate(low=0),
    ),
    *group(
        _TARGETS,
        years=Whole(
            "Horizon",
            "The years until the targets must be met.",
            unit="years",
            limits=(1, 100),
            slider=Slider(1, 40),
        ),
        target_rule=Choice(
            "Each stock ends",
            "Nothing after the horizon counts.",
            options={"exact": "Exactly at its target", "at-least": "At or above it"},
        ),
        min_stock=Number(
            "Lowest stock",
            "No species may fall below this.",
            more="This one limit holds for every species, and binds the optimum too.",
            unit="kt",
            limits=(1e-6, 1e7),
        ),
    ),
    *for_view(
        "reach",
        pair_first=Whole("First species of the pair", _PAIR_HELP, limits=(1, _MOST_SPECIES)),
        pair_second=Whole("Second species of the pair", _PAIR_HELP, limits=(1, _MOST_SPECIES)),
    ),
    SPECIES,
    _INTERACTIONS,
)


def conflicts(values: Values) -> Iterator[Conflict]:
    names = [row["name"] for row in values["species"]]
    for position, row in enumerate(values["interactions"]):
        for column, mentioned in (("on", [row["on"]]), ("powers", row["powers"])):
            for name in (name for name in mentioned if name not in names):
                reason = (
                    f"Row {position + 1} of the interactions: {unknown('species', name, names)}"
                )
                yield Conflict(("interactions", "species"), reason, ((position, column),))
    for row in values["species"]:
        if min(row["stock"], row["target"]) < values["min_stock"]:
            reason = (
                f"The stock and target of {quoted(row['name'])} may not be below the lowest stock."
            )
            yield Conflict(("min_stock", "species"), reason)


_POWERS = ("species.growth_power", "species.cost_power")
_COLUMNS = ("stock", "growth_rate", "capacity", "price", "price_slope", "cost")

SENSITIVITY = Sensitivity(
    figures=("steady_first_catch", "first_catch", "value"),
    drivers=(
        "price_factor",
        "cost_factor",
        "discount_rate",
        "interactions.coefficient",
        *(f"species.{column}" for column in _COLUMNS),
        *_POWERS,
    ),
    powers=_POWERS,
)
