"""The parameters of the cod–capelin model."""

from collections.abc import Iterator
from dataclasses import replace

from fishdash.core.model import Conflict
from fishdash.core.parameters import Choice, Number, Parameter, Slider, Values
from fishdash.models import common
from fishdash.text import wording

SPECIES = ("capelin", "cod")
PLANS = {
    "priced": "Priced: best for the budget",
    "simple": "Simple: weak capelin",
    "refined": "Refined: recovery in doubt",
    "target": "Target: super-harvest area",
}

_STOCK, _MONEY = "Today's stock", "Prices and costs"
_MARKET, _BIOLOGY, _GOAL = "Market and fleet", "Biology", "Recovery goal"
OPEN_GROUPS = (_STOCK, _MONEY)
_FASTEST_GROWTH = 20.0


def _stock(species: str) -> Number:
    return Number(
        name=f"{species}_stock",
        label=f"{species.title()} stock",
        help="Total biomass now. Clicking a map sets it too.",
        group=_STOCK,
        unit="kt",
        low=0,
        high=1e6,
        at_most=f"{species}_ceiling",
        slider=Slider(0, 1e6),
    )


def _money(species: str, top_price: float, top_cost: float) -> Iterator[Number]:
    yield Number(
        name=f"{species}_price",
        label=f"{species.title()} price",
        help="Before a large catch pushes the price down.",
        group=_MONEY,
        unit="NOK/kg",
        low=0,
        high=1000,
        slider=Slider(0, top_price),
    )
    yield Number(
        name=f"{species}_cost",
        label=f"{species.title()} cost",
        help="Scales all fishing costs. About has the formula.",
        group=_MONEY,
        unit="m NOK",
        low=0,
        high=1e7,
        slider=lambda values: Slider(0, top_cost if values[f"{species}_stock_effect"] else 0.5),
    )


def _market(species: str) -> Iterator[Number]:
    name = species.title()
    yield Number(
        name=f"{species}_price_slope",
        label=f"{name} price slope",
        help="How far the price falls for each kt of yearly catch.",
        group=_MARKET,
        unit="NOK/kg per kt",
        low=0,
        high=10,
        slider=Slider(0, 0.03 if species == "cod" else 0.005),
    )
    yield Number(
        name=f"{species}_cost_power",
        label=f"{name} cost curvature",
        help="At 1, cost is in proportion to the catch. Above 1, each further tonne costs more.",
        group=_MARKET,
        unit="power",
        low=1,
        high=3,
        slider=Slider(1, 2),
    )
    yield Number(
        name=f"{species}_stock_effect",
        label=f"{name} stock effect",
        help="At 1, half the stock doubles the cost. At 0, as for schooling fish, it is the same.",
        group=_MARKET,
        unit="power",
        low=0,
        high=2,
        slider=Slider(0, 1.5),
    )
    yield Number(
        name=f"{species}_max_catch",
        label=f"{name} fleet limit",
        help="The highest rate at which the fleet can catch.",
        group=_MARKET,
        unit="kt/year",
        low=0,
        high=1e5,
        slider=Slider(0, 5000),
    )


def _biology(species: str) -> Iterator[Number]:
    name = species.title()

    def growth_slider(values: Values) -> Slider:
        growth = values[f"{species}_growth"] or 1e-4
        return Slider(growth / 4, growth * 4, log=True)

    yield Number(
        name=f"{species}_growth",
        label=f"{name} growth",
        help="Growth without crowding is this × stock ^ growth power, with the stock in kt.",
        group=_BIOLOGY,
        unit="per year",
        low=0,
        high=_FASTEST_GROWTH,
        slider=growth_slider,
    )
    yield Number(
        name=f"{species}_capacity",
        label=f"{name} capacity",
        help="The stock at which growth stops, without the other species.",
        group=_BIOLOGY,
        unit="kt",
        low=100,
        high=1e6,
        slider=Slider(1000, 25000 if species == "capelin" else 10000),
    )
    yield Number(
        name=f"{species}_growth_power",
        label=f"{name} growth power",
        help="At 1, growth is logistic. Above 1, a small stock grows poorly (depensation).",
        group=_BIOLOGY,
        unit="power",
        low=1,
        high=3,
    )
    yield Number(
        name=f"{species}_crowding_power",
        label=f"{name} crowding power",
        help="The higher it is, the later crowding sets in.",
        group=_BIOLOGY,
        unit="power",
        low=0.2,
        high=4,
        slider=Slider(0.5, 3),
    )
    yield Number(
        name=f"{species}_volatility",
        label=f"{name} volatility",
        help="The typical size of a year's random change in the stock.",
        group=_BIOLOGY,
        unit="a year",
        percent=True,
        low=0,
        high=1,
        slider=Slider(0, 0.6),
    )


def _ceiling(species: str) -> Number:
    return Number(
        name=f"{species}_ceiling",
        label=f"{species.title()} ceiling",
        help="The edge of the maps. The stock is not allowed to grow past it.",
        group=common.NUMERICS,
        unit="kt",
        low=100,
        high=1e6,
        slider=Slider(5000, 25000),
    )


_INTERACTION = (
    Number(
        name="predation",
        label="Predation",
        help="The share of the capelin that each kt of cod eats in a year.",
        group=_BIOLOGY,
        unit="per kt·year",
        low=0,
        high=0.01,
        slider=Slider(0, 5e-4),
    ),
    Number(
        name="prey_benefit",
        label="Gain to cod from capelin",
        help="The share by which each kt of capelin makes the cod grow in a year.",
        group=_BIOLOGY,
        unit="per kt·year",
        low=0,
        high=0.01,
        slider=Slider(0, 6e-5),
    ),
)

_RECOVERY = (
    Number(
        name="recovery_level",
        label="Recovery level",
        help="Capelin counts as recovered at or above this.",
        group=_GOAL,
        unit="kt",
        low=1,
        high=1e6,
        at_most="capelin_ceiling",
        slider=Slider(500, 1e6),
    ),
    Number(
        name="collapse_level",
        label="Collapse level",
        help="Capelin counts as collapsed below this.",
        group=_GOAL,
        unit="kt",
        low=1,
        high=1e6,
        slider=Slider(20, 2000),
    ),
    Number(
        name="recovery_years",
        label="Time allowed",
        help="Recovery and collapse are judged after this long.",
        group=_GOAL,
        unit="years",
        low=0.5,
        high=100,
        slider=Slider(1, 50),
    ),
)

_PLAN = (
    Choice(
        name="plan",
        label="Plan",
        help="All but the priced plan close capelin and catch more cod inside an area of the map.",
        options=PLANS,
    ),
    Number(
        name="loss_budget",
        label="Value to give up",
        help="The share of the best value that the priced plan may spend on safety.",
        percent=True,
        low=0,
        high=0.5,
        slider=Slider(0, 0.15),
        shown_when=("plan", ("priced",)),
    ),
    Number(
        name="cod_multiplier",
        label="Cod catch in the area",
        help="As a multiple of the most profitable catch.",
        unit="× best",
        low=0,
        high=5,
        slider=Slider(1, 2.5),
        shown_when=("plan", ("simple", "refined", "target")),
    ),
    Number(
        name="plan_threshold",
        label="Recovery in doubt below",
        help="The plan applies where the chance of recovery without it is below this.",
        percent=True,
        low=0,
        high=1,
        slider=Slider(0.05, 0.99),
        shown_when=("plan", ("refined", "target")),
    ),
)

PARAMETERS: tuple[Parameter, ...] = (
    *map(_stock, SPECIES),
    *_money("cod", top_price=30, top_cost=30000),
    *_money("capelin", top_price=6, top_cost=10000),
    common.discount_rate(_MONEY, low=0.001),
    *_RECOVERY,
    *_market("cod"),
    *_market("capelin"),
    *_INTERACTION,
    *_biology("cod"),
    *_biology("capelin"),
    *map(_ceiling, SPECIES),
    common.grid_points(),
    common.SEED,
    *(replace(parameter, views=("plans",)) for parameter in _PLAN),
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
