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
            "The weight of the whole stock today.",
            more="You can also set it by clicking a map.",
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
            "The price when the catch is small.",
            more="A larger catch pushes the price down, by the price slope under Market and fleet.",
            unit="NOK/kg",
            limits=(0, 1000),
            slider=Slider(0, top_price),
        ),
        cost=Number(
            "cost",
            "Doubling this doubles all fishing costs.",
            more="A year's fishing costs this × catch ^ cost curvature ÷ stock ^ stock effect, "
            "with the catch and the stock in kt.",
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
            "How far each kt caught lowers the price.",
            more="The price falls by this much for each kt of yearly catch.",
            unit="NOK/kg per kt",
            limits=(0, 10),
            slider=Slider(0, 0.03 if species == "cod" else 0.005),
        ),
        cost_power=_power(
            "cost curvature",
            "Above 1, each further tonne costs more.",
            more="At 1, the cost is in proportion to the catch.",
            limits=(1, 3),
            slider=Slider(1, 2),
        ),
        stock_effect=_power(
            "stock effect",
            "How much a small stock raises the cost.",
            more="At 1, half the stock doubles the cost. At 0, as for schooling fish, the size of "
            "the stock makes no difference.",
            limits=(0, 2),
            slider=Slider(0, 1.5),
        ),
        max_catch=Number(
            "fleet limit",
            "The fastest that the fleet can catch.",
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
            "How fast an uncrowded stock grows.",
            more="Growth without crowding is this × stock ^ growth power, with the stock in kt.",
            unit="per year",
            limits=(0, _FASTEST_GROWTH),
            slider=growth_slider,
        ),
        capacity=_weight(
            "capacity",
            "The stock at which growth stops.",
            more="This leaves out the effect of the other species.",
            limits=(100, 1e6),
            slider=Slider(1000, 25000 if species == "capelin" else 10000),
        ),
        growth_power=_power(
            "growth power",
            "Above 1, a small stock grows poorly.",
            more="That is called depensation. At 1, growth is logistic.",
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
            "How much the stock varies by chance.",
            more="This is the typical size of a year's random change in the stock.",
            unit="a year",
            limits=(0, 1),
            slider=Slider(0, 0.6),
        ),
    )


_CEILING = _weight(
    "ceiling",
    "The largest stock that the maps show.",
    more="The stock is not allowed to grow past it.",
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
            "A steady plan stops fishing below this.",
            more="The default is our own choice: it is the collapse level of the presets.",
            limits=(0, 1e6),
            slider=Slider(20, 4000),
        ),
        cod_floor=_weight(
            "Cod floor",
            "A steady plan stops fishing below this.",
            more="The default is about the lowest cod stock in the History view. It is not an "
            "agreed limit.",
            limits=(0, 1e6),
            slider=Slider(100, 2500),
        ),
        capelin_risk_limit=Percent(
            "Limit on capelin's risk",
            "The risk to capelin that you accept.",
            more="The risk is the chance that capelin falls below its floor. Cod eat capelin, so a "
            "lower risk means catching more cod early, at a cost. The steady plan never "
            "catches so much that cod's own risk passes 5%.",
            limits=(0, 1),
            blank="no limit",
            if_blank=1,
            slider=Slider(0.05, 1),
        ),
        quota_cap=replace(
            steady.SOFT_CAP,
            more=f"{steady.SOFT_CAP.more} It also does if the quota would take a stock below its "
            "floor. A small quota may rise faster, so that a fishery can reopen.",
        ),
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
            "How long capelin has to recover.",
            more="Recovery and collapse are judged after this long, and the steady plan runs for "
            "as long.",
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
            "How much capelin the cod eat.",
            more="This is the share of the capelin that each kt of cod eats in a year.",
            unit="per kt·year",
            limits=(0, 0.01),
            slider=Slider(0, 5e-4),
        ),
        prey_benefit=Number(
            "Gain to cod from capelin",
            "How much capelin helps cod to grow.",
            more="This is the share by which each kt of capelin makes the cod grow in a year.",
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
            "Choose how to help capelin recover.",
            more="All but the priced plan close the capelin fishery and catch more cod inside an "
            "area of the map.",
            options=PLANS,
        ),
        loss_budget=Percent(
            "Value to give up",
            "What the plan may spend on safety.",
            more="This is a share of the optimum's value, and only the priced plan uses it.",
            limits=(0, 0.5),
            slider=Slider(0, 0.15),
            shown_when=("plan", ("priced",)),
        ),
        cod_multiplier=Number(
            "Cod catch in the area",
            "At 2, the plan catches twice as much cod.",
            more="Inside its area of the map, the plan catches this multiple of the optimum's cod "
            "catch.",
            unit="× optimum",
            limits=(0, 5),
            slider=Slider(1, 2.5),
            shown_when=("plan", ("simple", "refined", "target")),
        ),
        plan_threshold=Percent(
            "Recovery in doubt below",
            "The plan acts where recovery is in doubt.",
            more="It acts wherever the chance that capelin recovers without the plan is below "
            "this.",
            limits=(0, 1),
            slider=Slider(0.05, 0.99),
            shown_when=("plan", ("refined", "target")),
        ),
        close_below_floors=Flag(
            "Close below the floors",
            "Yes spares a stock below its floor.",
            more="No plan then catches that species. The floors are set under Steady plan.",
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
