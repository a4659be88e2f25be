"""The parameters of the seasonal model, and its preset."""

from collections.abc import Iterator
from dataclasses import replace
from inspect import unwrap
from statistics import fmean

from fishdash.core.model import Conflict, Preset, Sensitivity
from fishdash.core.parameters import Number, Parameter, Percent, Slider, Values, group
from fishdash.models import common, steady
from solvers.seasonal_cod import biology
from solvers.seasonal_cod.floor import YEARS

_STOCK, _MONEY, _SEASONS = "Today's stock", "Prices and costs", "Seasons"
OPEN_GROUPS = (_STOCK, steady.GROUP, _MONEY, _SEASONS)
USUAL_FLOOR = 0.3
"""Of the unfished mature stock: the steady plan's floor if none is given. Our own convention."""


def _usual_floor(values: Values) -> Iterator[tuple[str, float]]:
    """The unfished stock is followed in plain Python, so that a page never waits for the compiler."""
    spawned, grown = unwrap(biology.spawned), unwrap(biology.grown)
    rates = biology.Biology(*(values[name] for name in biology.Biology._fields))
    ceiling, mature, young = values["ceiling"], [values["mature_stock"]], values["immature_stock"]
    for _ in range(YEARS - 1):
        stocks = grown(rates, mature[-1], min(spawned(rates, mature[-1], young), ceiling))
        mature.append(min(stocks[0], ceiling))
        young = min(stocks[1], ceiling)
    yield "mature_floor", USUAL_FLOOR * fmean(mature[-20:])


def _per_kg(label: str, help: str, slider: Slider, more: str = "") -> Number:
    return Number(label, help, more=more, unit="NOK/kg", limits=(0, 1000), slider=slider)


def _stock(kind: str) -> Number:
    return Number(
        f"{kind.title()} fish",
        "What these fish weigh as the year starts.",
        more="You can also set it by clicking a map.",
        unit="kt",
        limits=(0, 1e6),
        at_most="ceiling",
        slider=Slider(0, 1e6),
    )


def _share(label: str, help: str) -> Number:
    return Number(label, help, unit="share", limits=(0, 1), slider=Slider(0, 1))


def _rate(label: str, help: str, top: float, unit: str = "per kt", more: str = "") -> Number:
    return Number(label, help, more=more, unit=unit, limits=(0, 10 * top), slider=Slider(0, top))


PARAMETERS: tuple[Parameter, ...] = (
    *group(_STOCK, mature_stock=_stock("mature"), immature_stock=_stock("immature")),
    *group(
        steady.GROUP,
        mature_floor=Number(
            "Floor on mature fish",
            "Each year must start with at least this.",
            more="A floor that you type binds the optimum too. If this is empty, only the steady plan "
            f"has a floor, at {USUAL_FLOOR:.0%} of the unfished mature stock. That share is our own "
            "convention.",
            unit="kt",
            limits=(0, 1e6),
            blank="default",
            if_blank=_usual_floor,
            slider=Slider(0, 3000),
        ),
        quota_cap=replace(
            steady.FIRM_CAP,
            more=f"{steady.FIRM_CAP.more} It applies to the total of both seasons. The quota of the "
            "first open year is free of it.",
        ),
    ),
    *group(
        _MONEY,
        first_max_price=_per_kg(
            "Spawning price",
            "The top price in the spawning season.",
            Slider(10, 45),
            more="A small catch fetches this price. A larger one pushes it down towards the lowest "
            "price, which is under Market.",
        ),
        second_max_price=_per_kg(
            "Feeding price",
            "The top price in the feeding season.",
            Slider(10, 45),
            more="A small catch fetches this price. A larger one pushes it down towards the lowest "
            "price, which is under Market.",
        ),
        first_cost=_per_kg(
            "Spawning cost",
            "What it costs to catch a kg of spawners.",
            Slider(0, 20),
            more="The fish gather to spawn, so this cost does not depend on the size of the stock.",
        ),
        second_cost=Number(
            "Feeding cost",
            "This sets the cost in the feeding season.",
            more="Divide it by the stock in kt to get the cost in NOK/kg. So a smaller stock is "
            "dearer to fish.",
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
            "The rest of the year is the feeding season.",
            unit="of year",
            limits=(0.01, 0.99),
            slider=Slider(0.05, 0.95),
        ),
        mature_share=Percent(
            "Mature share of feeding catch",
            "At 100%, no immature fish are caught.",
            limits=(0, 1),
            slider=Slider(0, 1),
        ),
    ),
    *group(
        "Market",
        min_price=_per_kg("Lowest price", "The price after a very large catch.", Slider(0, 18)),
        price_decay=Number(
            "Price decay",
            "How fast the price falls as the catch grows.",
            unit="per kt",
            limits=(0, 0.05),
            slider=Slider(0, 0.01),
        ),
    ),
    *group(
        "Biology",
        spawning=_rate(
            "Young from spawning",
            "The weight of young from a kt of spawners.",
            0.6,
            "kt per kt",
        ),
        spawning_synergy=_rate(
            "Gain from spawners",
            "How much spawners help the young.",
            2e-4,
            more="Each kt of spawners adds this much to the share of immature fish that survive "
            "the spawning season.",
        ),
        immature_survival=_share(
            "Immature survival", "The share that survives the spawning season."
        ),
        mature_survival=_share("Mature survival", "The share that survives the feeding season."),
        maturation=_share("Maturation", "The share of the young that mature each year."),
        immature_growth=_rate(
            "Immature growth",
            "How much uncrowded young fish grow.",
            2,
            "factor",
            more="Without crowding, the feeding season multiplies the weight of the immature fish "
            "by this.",
        ),
        crowding=_rate("Crowding", "How much each kt of young slows their growth.", 2e-4),
        cannibalism=_rate(
            "Cannibalism",
            "How many young the mature fish eat.",
            1e-4,
            more="This is the share of the immature fish that each kt of mature fish eats in a "
            "year.",
        ),
    ),
    *group(
        common.NUMERICS,
        ceiling=Number(
            "Ceiling",
            "The largest stock that the maps show.",
            more="Neither stock may grow past it.",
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
