"""The parameters of the age-structured model."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from typing import Any

from fishdash.core import own_stock
from fishdash.core.model import Conflict, Sensitivity
from fishdash.core.parameters import (
    Choice,
    Flag,
    Number,
    Parameter,
    Percent,
    Slider,
    Values,
    Whole,
    declared,
    for_view,
    group,
)
from fishdash.core.records import Fault, Records
from fishdash.models import common, steady

_STOCK, _MONEY, _LIMITS = "Today's stock", "Prices and costs", "Limits on the optimum"
OPEN_GROUPS = (_STOCK, _MONEY, steady.GROUP, _LIMITS)
USUAL_CHANGE = 0.25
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
    columns=declared(
        age=Whole("Age", "The ages must rise by one from row to row.", limits=(0, 200)),
        numbers=Number(
            "Numbers",
            "The number of fish at the start of the first year.",
            unit="millions",
            limits=(0, 1e9),
        ),
        weight=Number("Weight", "The weight of one fish.", unit="kg", limits=(0, 1000)),
        maturity=Number(
            "Maturity", "The share of this age that spawns.", unit="0 to 1", limits=(0, 1)
        ),
        mortality=Number(
            "Mortality",
            "The natural mortality, if you choose to set it by age.",
            unit="per year",
            limits=(0.001, 5),
        ),
        selectivity=Number(
            "Selectivity",
            "How hard this age is fished, as a share of f.",
            unit="0 to 1",
            limits=(0, 1),
        ),
        early_selectivity=Number(
            "Early selectivity",
            'The selectivity of the first 35 years, under "Early, then recent".',
            unit="optional",
            limits=(0, 1),
            blank="the same",
        ),
        catch_weight=Number(
            "Weight in the catch",
            "Give this if a caught fish weighs more or less than one in the stock.",
            unit="kg, optional",
            limits=(0, 1000),
            blank="the same",
        ),
    ),
    defaults={"early_selectivity": None, "catch_weight": None},
    faults=_gaps,
)

PARAMETERS: tuple[Parameter, ...] = (
    *group(
        _STOCK,
        stock_factor=Number(
            "Stock",
            "At 2, there are twice as many fish.",
            more="This multiplies the numbers at every age in the table of the stock by age.",
            unit="× the table",
            limits=(0.01, 100),
            slider=Slider(0.2, 2),
        ),
    ),
    *group(
        _MONEY,
        price_per_weight=Number(
            "Price",
            "The price per kg of a fish of 1 kg.",
            more="A fish of half that weight fetches half as much per kg.",
            unit="{currency}/kg",
            limits=(0, 1e7),
            slider=lambda values: Slider(0, round(3 * values["price_per_weight"]) or 60),
            shown_when=("pricing", ("by-weight",)),
        ),
        price=Number(
            "Flat price",
            "Fish of every size fetch this price.",
            unit="{currency}/kg",
            limits=(0, 1e7),
            slider=lambda values: Slider(0, round(3 * values["price"]) or 25),
            shown_when=("pricing", ("flat",)),
        ),
        cost=Number(
            "Cost",
            "What a year of fishing costs at F = 1.",
            unit="m {currency}",
            limits=(0, 1e13),
            slider=lambda values: Slider(0, 2.5 * values["cost"] or 50000),
        ),
        discount_rate=common.discount_rate(low=0),
        years=common.horizon(2, Slider(5, 120)),
    ),
    *group(
        steady.GROUP,
        ssb_floor=Number(
            "SSB floor",
            "The least spawning stock to keep.",
            more="The steady plan keeps it in every year, and the optimum at least in the last. "
            "For your own stock it is Blim or, if there is none, only the lowest SSB seen.",
            unit="kt",
            limits=(0, 1e9),
            slider=lambda values: Slider(0, float(f"{3.3 * values['ssb_floor']:.1g}") or 6000),
        ),
        max_change=Percent(
            "Most change in f",
            "How far fishing may change in a year.",
            more="The fishing mortality of fully fished ages is called f. If this is empty, the "
            "steady plan keeps to 25% and the optimum is free. A figure that you type binds "
            "the optimum too, from its second year.",
            limits=(0, 0.95),
            blank="default",
            if_blank=USUAL_CHANGE,
            slider=Slider(0.01, 0.6),
        ),
        last_f=Number(
            "Last real f",
            "The fishing mortality before the plan.",
            more="This is the F of fully fished ages in the year before the plan. The steady plan "
            "moves on from it, unless it is zero.",
            unit="per year",
            limits=(0, 10),
            slider=Slider(0, 1),
        ),
        quota_cap=replace(
            steady.FIRM_CAP,
            more=f"{steady.FIRM_CAP.more} If you type one, it takes the place of the steady plan's "
            "limit on f. Only the SSB floor overrules either limit.",
        ),
        last_catch=Number(
            "Last real catch",
            "The catch in the year before the plan.",
            more="The first quota is compared with it, and a cap holds that quota near it. If this "
            "is empty or zero, the first quota is free of the cap.",
            unit="kt",
            limits=(0, 1e9),
            blank="unknown",
        ),
        free_start=Flag(
            "Free first year",
            "Yes lets the plan jump to its target.",
            more="The steady plan then goes to its target f in the first year, however far away "
            "that is.",
        ),
    ),
    *group(
        _LIMITS,
        floor_every_year=Flag(
            "Floor in every year",
            "With No, only the last year must keep it.",
            more="This says when the optimum must keep the SSB floor. The steady plan keeps it in "
            "every year.",
        ),
        phase_in=Flag(
            "Start from the last f",
            "Yes limits the first year's change too.",
            more="The optimum's first f must then be near the last real f. This has an effect only "
            "if you type a figure under Most change in f.",
        ),
        cap_optimum=Flag(
            "Cap the optimum's quota too",
            "Yes holds the optimum to the firm cap.",
            more="The cap that you type under Steady plan then takes the place of the optimum's "
            "limit on f. Solving it takes a second or more.",
        ),
    ),
    *group(
        "Market and fleet",
        pricing=Choice("Price of a kilogram", "Large fish often fetch more.", options=PRICING),
        currency=common.CURRENCY,
        selectivity=Choice(
            "Selectivity",
            "Choose which ages the fleet catches.",
            more='"Early, then recent" uses the table\'s early selectivity for the first 35 years. '
            '"Knife-edge" spares only age 0.',
            options=SELECTIVITY,
        ),
        first_year=Whole("First year", "This only labels the charts and tables.", limits=(0, 3000)),
        mean_f_from=Whole(
            "Mean F from age",
            "The youngest age in the mean F.",
            more="ICES reports the mean F over a range of ages.",
            limits=(0, 200),
        ),
        mean_f_to=Whole("Mean F to age", "The oldest age in the mean F.", limits=(0, 200)),
    ),
    *group(
        "Biology",
        mortality=Choice(
            "Natural mortality", "These are the deaths not caused by fishing.", options=MORTALITY
        ),
        natural_mortality=Number(
            "Constant mortality",
            "The natural mortality at every age.",
            unit="per year",
            limits=(0.001, 5),
            slider=Slider(0.05, 0.5),
            shown_when=("mortality", ("constant",)),
        ),
        plus_group=Flag("Plus group", "With Yes, the oldest fish live on."),
        **{
            f"{what.lower()}_before": Number(
                f"{what} before spawning",
                f"The share of {what} that precedes spawning.",
                more="F is the year's fishing mortality, and M its natural mortality. With both "
                "shares at 0, the SSB is that of January.",
                limits=(0, 1),
                slider=Slider(0, 1),
            )
            for what in ("F", "M")
        },
        recruitment=Choice(
            "Recruitment",
            "Choose how many young fish arrive.",
            more="Recruits are the fish that join the youngest age each year.",
            options=RECRUITMENT,
        ),
        recruits=Number(
            "Recruits",
            "How many young fish arrive each year.",
            more="If recruitment is random, this is the mean.",
            unit="millions",
            limits=(0, 1e9),
            slider=lambda values: Slider(0, 2 * values["recruits"] or 9000),
        ),
        recruits_sd=Number(
            "Spread of recruits",
            "How much random recruitment varies.",
            more="This is the standard deviation of the number of recruits.",
            unit="millions",
            limits=(0, 1e9),
            slider=lambda values: Slider(0, values["recruits"] or 4500),
        ),
        ricker_slope=Number(
            "Ricker slope",
            "The recruits per kg of a small spawning stock.",
            unit="per kg",
            limits=(0, 1e4),
            slider=lambda values: Slider(0, round(2.5 * values["ricker_slope"]) or 16),
        ),
        ricker_crowding=Number(
            "Ricker crowding",
            "How soon more spawners stop helping.",
            more="Recruitment peaks at an SSB of one divided by this.",
            unit="per kt",
            limits=(1e-8, 10),
            slider=lambda v: Slider(v["ricker_crowding"] / 3, 3 * v["ricker_crowding"], log=True),
        ),
        environment=Choice(
            "Environment",
            "Choose whether the fish's food varies.",
            more="In a variable environment the zooplankton wanders, and growth and Ricker "
            "recruits follow it.",
            options=ENVIRONMENT,
        ),
        weight_response=Number(
            "Growth response",
            "How much more food adds to growth.",
            more="A fish gains this much extra weight a year for each unit of the zooplankton "
            "index.",
            unit="kg",
            limits=(0, 100),
            slider=Slider(0, 0.1),
        ),
    ),
    *for_view("uncertainty", realisations=common.futures(10, Slider(50, 2000)), seed=common.SEED),
    _AT_AGE,
    common.history(
        "Past catches and stocks",
        "These are only drawn on the charts, and change no result.",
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


SENSITIVITY = Sensitivity(
    figures=("steady_first_catch", "steady_value", "first_catch", "gradual_first_catch", "value"),
    drivers=(
        "stock_factor",
        "price_per_weight",
        "price",
        "cost",
        "discount_rate",
        "natural_mortality",
        "recruits",
        "ricker_slope",
        "ricker_crowding",
        "f_before",
        "m_before",
        "at_age.weight",
        "at_age.catch_weight",
        "at_age.maturity",
        "at_age.mortality",
    ),
)
