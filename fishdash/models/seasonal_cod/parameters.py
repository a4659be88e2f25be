"""The parameters of the seasonal model, and its preset."""

from collections.abc import Iterator
from dataclasses import replace

from fishdash.core.model import Conflict, Preset
from fishdash.core.parameters import Number, Parameter, Slider, Values
from fishdash.models import common

_STOCK, _MONEY, _SEASONS = "Today's stock", "Prices and costs", "Seasons"
_MARKET, _BIOLOGY = "Market", "Biology"
OPEN_GROUPS = (_STOCK, _MONEY, _SEASONS)


def _stock(kind: str) -> Number:
    return Number(
        name=f"{kind}_stock",
        label=f"{kind.title()} fish",
        help="At the year's start. Clicking a map sets it too.",
        group=_STOCK,
        unit="kt",
        low=0,
        high=1e6,
        at_most="ceiling",
        slider=Slider(0, 1e6),
    )


def _price(season: str, activity: str) -> Number:
    return Number(
        name=f"{season}_max_price",
        label=f"{activity} price",
        help=f"For a small catch in the {season} season.",
        group=_MONEY,
        unit="NOK/kg",
        low=0,
        high=1000,
        slider=Slider(10, 45),
    )


def _biology(name: str, label: str, help: str, top: float, unit: str = "") -> Number:
    return Number(
        name=name,
        label=label,
        help=help,
        group=_BIOLOGY,
        unit=unit,
        low=0,
        high=1 if top == 1 else 10 * top,
        slider=Slider(0, top),
    )


PARAMETERS: tuple[Parameter, ...] = (
    _stock("mature"),
    _stock("immature"),
    _price("first", "Spawning"),
    _price("second", "Feeding"),
    Number(
        name="first_cost",
        label="Spawning cost",
        help="The fish are gathered, so stock does not matter.",
        group=_MONEY,
        unit="NOK/kg",
        low=0,
        high=1000,
        slider=Slider(0, 20),
    ),
    Number(
        name="second_cost",
        label="Feeding cost",
        help="Divided by the stock in kt, it is NOK/kg.",
        group=_MONEY,
        unit="m NOK",
        low=0,
        high=1e8,
        slider=Slider(0, 80000),
    ),
    common.discount_rate(_MONEY, low=0.005),
    Number(
        name="first_season_length",
        label="Spawning season",
        help="The feeding season is the rest.",
        group=_SEASONS,
        unit="of year",
        percent=True,
        low=0.01,
        high=0.99,
        slider=Slider(0.05, 0.95),
    ),
    Number(
        name="mature_share",
        label="Mature share",
        help="Of the feeding catch. 100% spares the young.",
        group=_SEASONS,
        percent=True,
        low=0,
        high=1,
        slider=Slider(0, 1),
    ),
    Number(
        name="min_price",
        label="Lowest price",
        help="What the price falls to as a season's catch grows.",
        group=_MARKET,
        unit="NOK/kg",
        low=0,
        high=1000,
        slider=Slider(0, 18),
    ),
    Number(
        name="price_decay",
        label="Price decay",
        help="How fast it falls.",
        group=_MARKET,
        unit="per kt",
        low=0,
        high=0.05,
        slider=Slider(0, 0.01),
    ),
    _biology(
        "spawning", "Spawning", "Immature weight that each kt of spawners adds.", 0.6, "kt per kt"
    ),
    _biology(
        "spawning_synergy",
        "Gain from spawners",
        "How much each kt of spawners adds to the immature's survival.",
        2e-4,
        "per kt",
    ),
    _biology("immature_survival", "Immature survival", "Through the spawning season.", 1, "share"),
    _biology("mature_survival", "Mature survival", "Through the feeding season.", 1, "share"),
    _biology("maturation", "Maturation", "Of the immature, in each feeding season.", 1, "share"),
    _biology(
        "immature_growth",
        "Immature growth",
        "Their growth over the feeding season, without crowding.",
        2,
        "factor",
    ),
    _biology(
        "crowding",
        "Crowding",
        "How much each kt of immature fish slows that growth.",
        2e-4,
        "per kt",
    ),
    _biology(
        "cannibalism",
        "Cannibalism",
        "The share of the immature that each kt of mature fish eats.",
        1e-4,
        "per kt",
    ),
    Number(
        name="ceiling",
        label="Ceiling",
        help="The edge of the maps. Neither stock may grow past it.",
        group=common.NUMERICS,
        unit="kt",
        low=100,
        high=1e6,
        slider=Slider(2000, 12000),
    ),
    replace(common.grid_points(), low=31, slider=Slider(31, 201)),
)

PRESETS = (
    Preset(
        "stylised-cod",
        "Stylised cod",
        "Ni and Sandal (2019). An invented stock with the seasons of Northeast Arctic cod.",
        {
            "mature_stock": 960.0,
            "immature_stock": 960.0,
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
