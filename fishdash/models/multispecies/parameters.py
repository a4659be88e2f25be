"""The parameters of the multi-species model."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from fishdash.core.errors import InputError, quoted, unknown
from fishdash.core.model import Conflict
from fishdash.core.parameters import Choice, Number, Parameter, Slider, Text, Values
from fishdash.core.records import Fault, Records
from fishdash.core.typed_numbers import write_number
from fishdash.models import common

_MONEY, _TARGETS = "Prices and costs", "Targets"
OPEN_GROUPS = (_MONEY, _TARGETS)
_MOST_SPECIES = 30
_NAME = Text(name="name", label="Name", help="Any text without * or ^.", longest=40)
_POWER = Number(name="power", label="Power", help="", low=0.01, high=5)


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


_SPECIES = Records(
    name="species",
    label="Species",
    help=(
        "Type in a cell, or paste from a spreadsheet. Renaming or "
        "removing a species updates the interactions."
    ),
    row_name="a species",
    fewest=1,
    most=_MOST_SPECIES,
    columns=(
        _NAME,
        Number(name="stock", label="Stock", help="Today.", unit="kt", low=1e-3, high=1e7),
        Number(
            name="target",
            label="Target",
            help="At the end of the horizon.",
            unit="kt",
            low=1e-3,
            high=1e7,
        ),
        Number(
            name="growth_rate",
            label="Growth",
            help="Of a small stock.",
            unit="per year",
            low=0,
            high=10,
        ),
        Number(name="growth_power", label="Growth power", help="1 is logistic.", low=0.5, high=3),
        Number(
            name="capacity",
            label="Capacity",
            help="Without the other species.",
            unit="kt",
            low=1e-3,
            high=1e7,
        ),
        Number(
            name="price", label="Price", help="For a small catch.", unit="EUR/kg", low=0, high=1e4
        ),
        Number(
            name="price_slope",
            label="Price slope",
            help="Its fall with the catch.",
            unit="per kt",
            low=0,
            high=1e3,
        ),
        Number(
            name="cost",
            label="Cost",
            help="Times catch ^ cost power ÷ stock.",
            unit="m EUR",
            low=0,
            high=1e8,
        ),
        Number(
            name="cost_power",
            label="Cost power",
            help="Above 1, each further tonne costs more.",
            low=1,
            high=3,
        ),
        Number(
            name="min_catch",
            label="Least catch",
            help="At any moment.",
            unit="kt/year",
            low=0,
            high=1e7,
        ),
        Number(
            name="max_catch",
            label="Most catch",
            help="Empty is ten capacities a year.",
            unit="kt/year",
            low=0,
            high=1e7,
            blank="no limit",
        ),
    ),
    defaults={
        "growth_power": 1.0,
        "price_slope": 0.0,
        "cost": 0.0,
        "cost_power": 1.0,
        "min_catch": 0.0,
        "max_catch": None,
    },
    faults=_faults,
    mentioned_in="interactions",
    unfolded=True,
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
    columns=(
        Text(name="on", label="Acts on", help="A species.", longest=40),
        Number(
            name="coefficient",
            label="Coefficient",
            help="Positive harms, negative feeds.",
            low=-1e3,
            high=1e3,
        ),
        _Product(
            name="powers",
            label="Product of stocks",
            help="The species and their powers.",
            unit="as in A * B^1.1",
        ),
    ),
)

PARAMETERS: tuple[Parameter, ...] = (
    Number(
        name="price_factor",
        label="Prices",
        help="Scales every species' price.",
        group=_MONEY,
        unit="× the table",
        low=0,
        high=100,
        slider=Slider(0, 3),
    ),
    Number(
        name="cost_factor",
        label="Costs",
        help="Scales every species' cost.",
        group=_MONEY,
        unit="× the table",
        low=0,
        high=100,
        slider=Slider(0, 4),
    ),
    common.discount_rate(_MONEY, low=0),
    Number(
        name="years",
        label="Horizon",
        help="When the targets must be met.",
        group=_TARGETS,
        unit="years",
        low=1,
        high=100,
        whole=True,
        slider=Slider(1, 40),
    ),
    Choice(
        name="target_rule",
        label="Each stock ends",
        help="Nothing after the horizon counts.",
        group=_TARGETS,
        options={"exact": "Exactly at its target", "at-least": "At or above it"},
    ),
    Number(
        name="min_stock",
        label="Lowest stock",
        help="No stock may fall below it on the way.",
        group=_TARGETS,
        unit="kt",
        low=1e-6,
        high=1e7,
    ),
    *(
        Number(
            name=f"pair_{which}",
            label=f"Pair: species {axis}",
            help="Its row in the table of species.",
            views=("reach",),
            low=1,
            high=_MOST_SPECIES,
            whole=True,
        )
        for which, axis in (("first", "across"), ("second", "up"))
    ),
    _SPECIES,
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
