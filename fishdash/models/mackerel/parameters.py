"""The parameters of the age-structured model."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from typing import Any

from fishdash.core import own_stock
from fishdash.core.model import Conflict
from fishdash.core.parameters import Choice, Flag, Number, Parameter, Slider, Values
from fishdash.core.records import Fault, Records
from fishdash.models import common

_STOCK, _MONEY, _LIMITS = "Today's stock", "Prices and costs", "Limits"
_BIOLOGY, _FLEET = "Biology", "Market and fleet"
OPEN_GROUPS = (_STOCK, _MONEY, _LIMITS)
PRICING = {"by-weight": "Rises with the fish's weight", "flat": "Flat"}
MORTALITY = {"constant": "Constant", "by-age": "By age, from the table"}
SELECTIVITY = {
    "recent": "From the table",
    "historical": "Early, then recent",
    "knife-edge": "Knife-edge",
}
RECRUITMENT = {"fixed": "Fixed", "ricker": "Ricker", "random": "Random"}
ENVIRONMENT = {"steady": "Steady", "variable": "Variable"}


def _gaps(rows: list[dict[str, Any]]) -> Iterator[Fault]:
    for position, (before, row) in enumerate(pairwise(rows), 1):
        if row["age"] != before["age"] + 1:
            yield position, "age", f"Ages must rise by one, so this should be {before['age'] + 1}."


_AT_AGE = Records(
    name="at_age",
    label="The stock by age",
    help="Type in a cell, or paste from a spreadsheet. Pasting into the first cell replaces the table.",
    row_name="an age",
    fewest=2,
    most=60,
    columns=(
        Number(name="age", label="Age", help="Any unbroken range.", low=0, high=200, whole=True),
        Number(
            name="numbers",
            label="Numbers",
            help="At the start of the first year.",
            unit="millions",
            low=0,
            high=1e9,
        ),
        Number(name="weight", label="Weight", help="Of one fish.", unit="kg", low=0, high=1000),
        Number(
            name="maturity",
            label="Maturity",
            help="The share that spawns.",
            unit="0 to 1",
            low=0,
            high=1,
        ),
        Number(
            name="mortality",
            label="Mortality",
            help="Natural. Used when mortality is by age.",
            unit="per year",
            low=0.001,
            high=5,
        ),
        Number(
            name="selectivity",
            label="Selectivity",
            help="The share of f that this age meets.",
            unit="0 to 1",
            low=0,
            high=1,
        ),
        Number(
            name="early_selectivity",
            label="Early selectivity",
            help="For the historical choice.",
            unit="optional",
            low=0,
            high=1,
            blank="the same",
        ),
        Number(
            name="catch_weight",
            label="Weight in the catch",
            help="Where a fish that is caught weighs more or less than one in the stock.",
            unit="kg, optional",
            low=0,
            high=1000,
            blank="the same",
        ),
    ),
    defaults={"early_selectivity": None, "catch_weight": None},
    faults=_gaps,
)

PARAMETERS: tuple[Parameter, ...] = (
    Number(
        name="stock_factor",
        label="Stock",
        help="Scales the numbers at every age.",
        group=_STOCK,
        unit="× the table",
        low=0.01,
        high=100,
        slider=Slider(0.2, 2),
    ),
    Number(
        name="price_per_weight",
        label="Price",
        help="For a fish of 1 kg. Half the weight, half the price.",
        group=_MONEY,
        unit="{currency}/kg",
        low=0,
        high=1e7,
        slider=lambda values: Slider(0, round(3 * values["price_per_weight"]) or 60),
        shown_when=("pricing", ("by-weight",)),
    ),
    Number(
        name="price",
        label="Flat price",
        help="The same for fish of any size.",
        group=_MONEY,
        unit="{currency}/kg",
        low=0,
        high=1e7,
        slider=lambda values: Slider(0, round(3 * values["price"]) or 25),
        shown_when=("pricing", ("flat",)),
    ),
    Number(
        name="cost",
        label="Cost",
        help="Of a year's fishing at an f of 1.",
        group=_MONEY,
        unit="m {currency}",
        low=0,
        high=1e13,
        slider=lambda values: Slider(0, 2.5 * values["cost"] or 50000),
    ),
    common.discount_rate(_MONEY, low=0),
    Number(
        name="ssb_floor",
        label="SSB floor, last year",
        help="The plan must end at or above it.",
        group=_LIMITS,
        unit="kt",
        low=0,
        high=1e9,
        slider=lambda values: Slider(0, float(f"{3.3 * values['ssb_floor']:.1g}") or 6000),
    ),
    Number(
        name="max_change",
        label="Most change in f",
        help="From one year to the next.",
        group=_LIMITS,
        percent=True,
        low=0,
        high=0.95,
        blank="no limit",
        slider=Slider(0.01, 0.6),
    ),
    Flag(
        name="phase_in",
        label="Start from the last f",
        help="Applies that limit to the first year too.",
        group=_LIMITS,
    ),
    Number(
        name="years",
        label="Horizon",
        help="Nothing that happens later counts.",
        group=_LIMITS,
        unit="years",
        low=2,
        high=200,
        whole=True,
        slider=Slider(5, 120),
    ),
    Choice(
        name="pricing",
        label="Price of a kilogram",
        help="Large fish often fetch more.",
        group=_FLEET,
        options=PRICING,
    ),
    common.currency(_FLEET),
    Choice(
        name="selectivity",
        label="Selectivity",
        help="Historical uses the early column for 35 years. Knife-edge spares only age 0.",
        group=_FLEET,
        options=SELECTIVITY,
    ),
    Number(
        name="last_f",
        label="Last real f",
        help="Of fully selected ages, in the year before the plan.",
        group=_FLEET,
        unit="per year",
        low=0,
        high=10,
        slider=Slider(0, 1),
    ),
    Number(
        name="last_catch",
        label="Last real catch",
        help="Only to compare the plans' first catch with.",
        group=_FLEET,
        unit="kt",
        low=0,
        high=1e9,
        blank="unknown",
    ),
    Number(
        name="first_year",
        label="First year",
        help="Only labels the charts and tables.",
        group=_FLEET,
        low=0,
        high=3000,
        whole=True,
    ),
    Number(
        name="mean_f_from",
        label="Mean F from age",
        help="ICES reports the mean F over a range of ages.",
        group=_FLEET,
        low=0,
        high=200,
        whole=True,
    ),
    Number(
        name="mean_f_to",
        label="Mean F to age",
        help="The last age of that range.",
        group=_FLEET,
        low=0,
        high=200,
        whole=True,
    ),
    Choice(
        name="mortality",
        label="Natural mortality",
        help="Deaths other than by fishing.",
        group=_BIOLOGY,
        options=MORTALITY,
    ),
    Number(
        name="natural_mortality",
        label="Constant mortality",
        help="The natural mortality at every age.",
        group=_BIOLOGY,
        unit="per year",
        low=0.001,
        high=5,
        slider=Slider(0.05, 0.5),
        shown_when=("mortality", ("constant",)),
    ),
    Flag(
        name="plus_group",
        label="Plus group",
        help="Whether fish of the oldest age live on.",
        group=_BIOLOGY,
    ),
    Choice(
        name="recruitment",
        label="Recruitment",
        help="How many fish join the youngest age each year.",
        group=_BIOLOGY,
        options=RECRUITMENT,
    ),
    Number(
        name="recruits",
        label="Recruits",
        help="Their number, or its mean.",
        group=_BIOLOGY,
        unit="millions",
        low=0,
        high=1e9,
        slider=lambda values: Slider(0, 2 * values["recruits"] or 9000),
    ),
    Number(
        name="recruits_sd",
        label="Spread of recruits",
        help="The standard deviation of random recruits.",
        group=_BIOLOGY,
        unit="millions",
        low=0,
        high=1e9,
        slider=lambda values: Slider(0, values["recruits"] or 4500),
    ),
    Number(
        name="ricker_slope",
        label="Ricker slope",
        help="Recruits from a small spawning stock.",
        group=_BIOLOGY,
        unit="per kg",
        low=0,
        high=1e4,
        slider=lambda values: Slider(0, round(2.5 * values["ricker_slope"]) or 16),
    ),
    Number(
        name="ricker_crowding",
        label="Ricker crowding",
        help="Recruitment peaks at an SSB of one over this.",
        group=_BIOLOGY,
        unit="per kt",
        low=1e-8,
        high=10,
        slider=lambda v: Slider(v["ricker_crowding"] / 3, 3 * v["ricker_crowding"], log=True),
    ),
    Choice(
        name="environment",
        label="Environment",
        help="If variable, the zooplankton wanders, and growth and Ricker recruits follow it.",
        group=_BIOLOGY,
        options=ENVIRONMENT,
    ),
    Number(
        name="weight_response",
        label="Growth response",
        help="Extra weight a year, for each unit of the zooplankton index.",
        group=_BIOLOGY,
        unit="kg",
        low=0,
        high=100,
        slider=Slider(0, 0.1),
    ),
    Number(
        name="realisations",
        label="Futures",
        help="More are slower and more exact.",
        views=("uncertainty",),
        low=10,
        high=20000,
        whole=True,
        slider=Slider(50, 2000),
    ),
    replace(common.SEED, views=("uncertainty",)),
    _AT_AGE,
    common.history(
        "Past catches and stocks",
        "Only drawn on the charts.",
        ("policy",),
        catch=("Catch", "kt"),
        ssb=("SSB", "kt"),
    ),
    own_stock.ORIGIN,
    own_stock.FIT_WARNING,
)


def conflicts(values: Values) -> Iterator[Conflict]:
    if values["mean_f_from"] > values["mean_f_to"]:
        yield Conflict(
            ("mean_f_from", "mean_f_to"), "The range of ages for the mean F runs backwards."
        )
