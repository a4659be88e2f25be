"""The parameters of the cod–capelin model."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from fishdash.core.model import Conflict, Sensitivity
from fishdash.core.parameters import (
    Choice,
    Flag,
    Number,
    Parameter,
    Percent,
    Slider,
    Values,
    for_view,
    group,
)
from fishdash.models import common, steady
from fishdash.text import wording

SPECIES = ("capelin", "cod")
PLANS = {
    "priced": "Priced: best for the budget",
    "simple": "Simple: weak capelin",
    "refined": "Refined: recovery in doubt",
    "target": "Target: where extra cod pays",
}

_STOCK, _MONEY = "Today's stock", "Prices and costs"
OPEN_GROUPS = (_STOCK, _MONEY, steady.GROUP)
_FASTEST_GROWTH = 20.0
_weight, _power = partial(Number, unit="kt"), partial(Number, unit="power")


def _of(species: str, **numbers: Number) -> dict[str, Number]:
    """Puts the species before each name and label."""
    return {
        f"{species}_{name}": replace(number, label=f"{species.title()} {number.label}")
        for name, number in numbers.items()
    }


def _stock(species: str) -> dict[str, Number]:
    return _of(
        species,
        stock=_weight(
            "stock",
            "Total biomass now. Clicking a map sets it too.",
            limits=(0, 1e6),
            at_most=f"{species}_ceiling",
            slider=Slider(0, 1e6),
        ),
    )


def _money(species: str, top_price: float, top_cost: float) -> dict[str, Number]:
    return _of(
        species,
        price=Number(
            "price",
            "Before a large catch pushes the price down.",
            unit="NOK/kg",
            limits=(0, 1000),
            slider=Slider(0, top_price),
        ),
        cost=Number(
            "cost",
            "Scales all fishing costs. About has the formula.",
            unit="m NOK",
            limits=(0, 1e7),
            slider=lambda values: Slider(0, top_cost if values[f"{species}_stock_effect"] else 0.5),
        ),
    )


def _market(species: str) -> dict[str, Number]:
    return _of(
        species,
        price_slope=Number(
            "price slope",
            "How far the price falls for each kt of yearly catch.",
            unit="NOK/kg per kt",
            limits=(0, 10),
            slider=Slider(0, 0.03 if species == "cod" else 0.005),
        ),
        cost_power=_power(
            "cost curvature",
            "At 1, cost is in proportion to the catch. Above 1, each further tonne costs more.",
            limits=(1, 3),
            slider=Slider(1, 2),
        ),
        stock_effect=_power(
            "stock effect",
            "At 1, half the stock doubles the cost. At 0, as for schooling fish, it is the same.",
            limits=(0, 2),
            slider=Slider(0, 1.5),
        ),
        max_catch=Number(
            "fleet limit",
            "The highest rate at which the fleet can catch.",
            unit="kt/year",
            limits=(0, 1e5),
            slider=Slider(0, 5000),
        ),
    )


def _biology(species: str) -> dict[str, Number]:
    def growth_slider(values: Values) -> Slider:
        growth = values[f"{species}_growth"] or 1e-4
        return Slider(growth / 4, growth * 4, log=True)

    return _of(
        species,
        growth=Number(
            "growth",
            "Growth without crowding is this × stock ^ growth power, with the stock in kt.",
            unit="per year",
            limits=(0, _FASTEST_GROWTH),
            slider=growth_slider,
        ),
        capacity=_weight(
            "capacity",
            "The stock at which growth stops, without the other species.",
            limits=(100, 1e6),
            slider=Slider(1000, 25000 if species == "capelin" else 10000),
        ),
        growth_power=_power(
            "growth power",
            "At 1, growth is logistic. Above 1, a small stock grows poorly (depensation).",
            limits=(1, 3),
        ),
        crowding_power=_power(
            "crowding power",
            "The higher it is, the later crowding sets in.",
            limits=(0.2, 4),
            slider=Slider(0.5, 3),
        ),
        volatility=Percent(
            "volatility",
            "The typical size of a year's random change in the stock.",
            unit="a year",
            limits=(0, 1),
            slider=Slider(0, 0.6),
        ),
    )


_CEILING = _weight(
    "ceiling",
    "The edge of the maps. The stock is not allowed to grow past it.",
    limits=(100, 1e6),
    slider=Slider(5000, 25000),
)

PARAMETERS: tuple[Parameter, ...] = (
    *group(_STOCK, **_stock("capelin"), **_stock("cod")),
    *group(
        _MONEY,
        **_money("cod", top_price=30, top_cost=30000),
        **_money("capelin", top_price=6, top_cost=10000),
        discount_rate=common.discount_rate(low=0.001),
    ),
    *group(
        steady.GROUP,
        capelin_floor=_weight(
            "Capelin floor",
            "The steady plan catches none below this. Our default is the presets' collapse level.",
            limits=(0, 1e6),
            slider=Slider(20, 4000),
        ),
        cod_floor=_weight(
            "Cod floor",
            "The same for cod. Our default is about the lowest stock in History, not an agreed limit.",
            limits=(0, 1e6),
            slider=Slider(100, 2500),
        ),
        capelin_risk_limit=Percent(
            "Limit on capelin's risk",
            "Of falling below its floor. Cod eat capelin, so a lower risk means catching more cod "
            "early, at a cost, but never so much that cod's own risk passes 5%.",
            limits=(0, 1),
            blank="no limit",
            slider=Slider(0.05, 1, if_blank=1),
        ),
        quota_cap=steady.CAP,
    ),
    *group(
        "Recovery goal",
        recovery_level=_weight(
            "Recovery level",
            "Capelin counts as recovered at or above this.",
            limits=(1, 1e6),
            at_most="capelin_ceiling",
            slider=Slider(500, 1e6),
        ),
        collapse_level=_weight(
            "Collapse level",
            "Capelin counts as collapsed below this.",
            limits=(1, 1e6),
            slider=Slider(20, 2000),
        ),
        recovery_years=Number(
            "Time allowed",
            "Recovery and collapse are judged after this long. The steady plan runs as long.",
            unit="years",
            limits=(0.5, 100),
            slider=Slider(1, 50),
        ),
    ),
    *group("Market and fleet", **_market("cod"), **_market("capelin")),
    *group(
        "Biology",
        predation=Number(
            "Predation",
            "The share of the capelin that each kt of cod eats in a year.",
            unit="per kt·year",
            limits=(0, 0.01),
            slider=Slider(0, 5e-4),
        ),
        prey_benefit=Number(
            "Gain to cod from capelin",
            "The share by which each kt of capelin makes the cod grow in a year.",
            unit="per kt·year",
            limits=(0, 0.01),
            slider=Slider(0, 6e-5),
        ),
        **_biology("cod"),
        **_biology("capelin"),
    ),
    *group(
        common.NUMERICS,
        **_of("capelin", ceiling=_CEILING),
        **_of("cod", ceiling=_CEILING),
        grid_points=common.GRID_POINTS,
        seed=common.SEED,
    ),
    *for_view(
        "plans",
        plan=Choice(
            "Plan",
            "All but the priced plan close capelin and catch more cod inside an area of the map.",
            options=PLANS,
        ),
        loss_budget=Percent(
            "Value to give up",
            "The share of the optimum's value that the priced plan may spend on safety.",
            limits=(0, 0.5),
            slider=Slider(0, 0.15),
            shown_when=("plan", ("priced",)),
        ),
        cod_multiplier=Number(
            "Cod catch in the area",
            "As a multiple of the optimum's catch.",
            unit="× optimum",
            limits=(0, 5),
            slider=Slider(1, 2.5),
            shown_when=("plan", ("simple", "refined", "target")),
        ),
        plan_threshold=Percent(
            "Recovery in doubt below",
            "The plan applies where the chance of recovery without it is below this.",
            limits=(0, 1),
            slider=Slider(0.05, 0.99),
            shown_when=("plan", ("refined", "target")),
        ),
        close_below_floors=Flag(
            "Close below the floors",
            "No plan then catches a species that is below its floor, as set under Steady plan.",
        ),
    ),
    common.history(
        "Your own series",
        "A figure here replaces the built-in one for its year, or adds a year. Type, paste from a "
        "spreadsheet, or send a file from Your data.",
        ("history",),
        **{
            f"{species}_{name}": (f"{species.title()} {name}", "kt")
            for species in ("cod", "capelin")
            for name in ("biomass", "catch")
        },
    ),
)


def conflicts(values: Values) -> Iterator[Conflict]:
    if values["collapse_level"] >= values["recovery_level"]:
        yield Conflict(
            ("collapse_level", "recovery_level"),
            f"The collapse level ({wording.number(values['collapse_level'])} kt) must be below "
            f"the recovery level ({wording.number(values['recovery_level'])} kt).",
        )
    for species in SPECIES:
        names = [f"{species}_{name}" for name in ("growth", "growth_power", "capacity")]
        growth, power, capacity = (values[name] for name in names)
        crowding = values[f"{species}_crowding_power"]
        # The largest value of growth · s^(power − 1) · (1 − (s/capacity)^crowding).
        share = (power - 1) / (power - 1 + crowding)
        fastest = growth * (capacity * share ** (1 / crowding)) ** (power - 1) * (1 - share)
        if fastest > _FASTEST_GROWTH:
            yield Conflict(
                (*names, f"{species}_crowding_power"),
                f"With this growth, growth power and capacity, {species} would grow by "
                f"{wording.number(fastest)} times its own weight a year. The limit is "
                f"{_FASTEST_GROWTH:g}: a higher power needs a much lower growth.",
            )


_POWERS = ("cost_power", "stock_effect", "growth_power", "crowding_power")
_OTHERS = ("stock", "price", "price_slope", "cost", "growth", "capacity", "volatility")


def _both(names: tuple[str, ...]) -> tuple[str, ...]:
    return tuple(f"{species}_{name}" for species in SPECIES for name in names)


SENSITIVITY = Sensitivity(
    figures=("cod_quota", "capelin_quota", "value"),
    drivers=("discount_rate", "predation", "prey_benefit", *_both(_OTHERS + _POWERS)),
    powers=_both(_POWERS),
)
