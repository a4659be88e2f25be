"""The parameters of the seasonal model, and its preset."""

from collections.abc import Iterator
from dataclasses import replace

from fishdash.core.model import Conflict, Preset, Sensitivity
from fishdash.core.parameters import Number, Parameter, Percent, Slider, Values, group
from fishdash.models import common, steady

_STOCK, _MONEY, _SEASONS = "Today's stock", "Prices and costs", "Seasons"
OPEN_GROUPS = (_STOCK, steady.GROUP, _MONEY, _SEASONS)
USUAL_FLOOR = 0.3
"""Of the unfished mature stock: the steady plan's floor if none is given. Our own convention."""


def _per_kg(label: str, help: str, slider: Slider) -> Number:
    return Number(label, help, unit="NOK/kg", limits=(0, 1000), slider=slider)


def _stock(kind: str) -> Number:
    return Number(
        f"{kind.title()} fish",
        "At the year's start. Clicking a map sets it too.",
        unit="kt",
        limits=(0, 1e6),
        at_most="ceiling",
        slider=Slider(0, 1e6),
    )


def _share(label: str, help: str) -> Number:
    return Number(label, help, unit="share", limits=(0, 1), slider=Slider(0, 1))


def _rate(label: str, help: str, top: float, unit: str = "per kt") -> Number:
    return Number(label, help, unit=unit, limits=(0, 10 * top), slider=Slider(0, top))


PARAMETERS: tuple[Parameter, ...] = (
    *group(_STOCK, mature_stock=_stock("mature"), immature_stock=_stock("immature")),
    *group(
        steady.GROUP,
        mature_floor=Number(
            "Floor on mature fish",
            "At each year's start. It binds the optimum too. If empty, only the steady plan has "
            f"one: {USUAL_FLOOR:.0%} of the unfished mature stock, which is our own convention.",
            unit="kt",
            limits=(0, 1e6),
            blank="default",
            slider=Slider(0, 3000),
        ),
        quota_cap=replace(
            steady.CAP, help="On both seasons' total. The first open year's quota is free."
        ),
    ),
    *group(
        _MONEY,
        first_max_price=_per_kg(
            "Spawning price", "For a small catch in the first season.", Slider(10, 45)
        ),
        second_max_price=_per_kg(
            "Feeding price", "For a small catch in the second season.", Slider(10, 45)
        ),
        first_cost=_per_kg(
            "Spawning cost", "The fish are gathered, so stock does not matter.", Slider(0, 20)
        ),
        second_cost=Number(
            "Feeding cost",
            "Divided by the stock in kt, it is NOK/kg.",
            unit="m NOK",
            limits=(0, 1e8),
            slider=Slider(0, 80000),
        ),
        discount_rate=common.discount_rate(low=0.005),
    ),
    *group(
        _SEASONS,
        first_season_length=Percent(
            "Spawning season's length",
            "The feeding season is the rest.",
            unit="of year",
            limits=(0.01, 0.99),
            slider=Slider(0.05, 0.95),
        ),
        mature_share=Percent(
            "Mature share of feeding catch",
            "100% spares the young.",
            limits=(0, 1),
            slider=Slider(0, 1),
        ),
    ),
    *group(
        "Market",
        min_price=_per_kg(
            "Lowest price", "What the price falls to as a season's catch grows.", Slider(0, 18)
        ),
        price_decay=Number(
            "Price decay",
            "How fast the price falls as a season's catch grows.",
            unit="per kt",
            limits=(0, 0.05),
            slider=Slider(0, 0.01),
        ),
    ),
    *group(
        "Biology",
        spawning=_rate(
            "Young from spawning",
            "Immature weight that each kt of spawners adds.",
            0.6,
            "kt per kt",
        ),
        spawning_synergy=_rate(
            "Gain from spawners",
            "How much each kt of spawners adds to the immature's survival.",
            2e-4,
        ),
        immature_survival=_share("Immature survival", "Through the spawning season."),
        mature_survival=_share("Mature survival", "Through the feeding season."),
        maturation=_share("Maturation", "Of the immature, in each feeding season."),
        immature_growth=_rate(
            "Immature growth",
            "Their growth over the feeding season, without crowding.",
            2,
            "factor",
        ),
        crowding=_rate("Crowding", "How much each kt of immature fish slows that growth.", 2e-4),
        cannibalism=_rate(
            "Cannibalism", "The share of the immature that each kt of mature fish eats.", 1e-4
        ),
    ),
    *group(
        common.NUMERICS,
        ceiling=Number(
            "Ceiling",
            "The edge of the maps. Neither stock may grow past it.",
            unit="kt",
            limits=(100, 1e6),
            slider=Slider(2000, 12000),
        ),
        grid_points=replace(common.GRID_POINTS, limits=(31, 401), slider=Slider(31, 201)),
    ),
)

PRESETS = (
    Preset(
        "stylised-cod",
        "Stylised cod",
        "Ni and Sandal (2019). An invented stock with the seasons of Northeast Arctic cod.",
        {
            "mature_stock": 960.0,
            "immature_stock": 960.0,
            "mature_floor": None,
            "quota_cap": steady.USUAL_CAP,
            "first_max_price": 18.0,
            "second_max_price": 25.0,
            "first_cost": 6.0,
            "second_cost": 24000.0,
            "discount_rate": 1 / 0.97 - 1,
            "first_season_length": 1 / 3,
            "mature_share": 0.0,
            "min_price": 10.0,
            "price_decay": 0.002,
            "spawning": 0.2,
            "spawning_synergy": 5e-5,
            "immature_survival": 0.92,
            "mature_survival": 0.75,
            "maturation": 0.2,
            "immature_growth": 1.2,
            "crowding": 5e-5,
            "cannibalism": 1e-5,
            "ceiling": 4000.0,
            "grid_points": 61,
        },
    ),
)


def conflicts(values: Values) -> Iterator[Conflict]:
    for name, season in (("first_max_price", "spawning"), ("second_max_price", "feeding")):
        if values["min_price"] > values[name]:
            yield Conflict(
                ("min_price", name),
                f"The lowest price ({values['min_price']:g}) may not exceed "
                f"the {season} price ({values[name]:g}).",
            )


SENSITIVITY = Sensitivity(
    figures=("steady_quota", "first_catch", "second_catch", "value"),
    drivers=(
        "mature_stock",
        "immature_stock",
        "first_max_price",
        "second_max_price",
        "min_price",
        "price_decay",
        "first_cost",
        "second_cost",
        "discount_rate",
        "spawning",
        "spawning_synergy",
        "immature_survival",
        "mature_survival",
        "maturation",
        "immature_growth",
        "crowding",
        "cannibalism",
    ),
)
