"""The parameters of the stochastic logistic model."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from fishdash.core import own_stock
from fishdash.core.model import Conflict
from fishdash.core.parameters import Choice, Number, Parameter, Slider, Text, Values
from fishdash.models import common
from fishdash.models.stochastic_logistic.looks import RULES
from fishdash.text import wording

_STOCK, _MONEY, _BIOLOGY = "Today's stock", "Prices and costs", "Biology"
_FLEET, _UNITS = "Market and fleet", "Units"
OPEN_GROUPS = (_STOCK, _MONEY)
SMALLEST_STOCK, LARGEST_STOCK = 0.001, 3.0
_MOST_DECISIONS = 20_000_000
MOST_GROWTH_TIMES = 400


def _around(name: str, factor: float) -> Callable[[Values], Slider]:
    return lambda values: Slider(values[name] / factor, values[name] * factor, log=True)


def _up_to(top: Callable[[Values], float]) -> Callable[[Values], Slider]:
    return lambda values: Slider(0, float(f"{top(values):.2g}"))


def _stocks(values: Values) -> Slider:
    low, high = (float(f"{share * values['capacity']:.2g}") for share in (0.0125, 1.25))
    return Slider(low, high)


def _revenue_per_effort(values: Values) -> float:
    return float((values["price"] or 1) * values["catchability"] * values["capacity"])


def _rough_msy(values: Values) -> float:
    return float(values["growth_rate"] * values["capacity"] / 4)


_GENERAL = (
    Number(
        name="stock",
        label="Stock",
        help="Its size now. Clicking a map sets it too.",
        group=_STOCK,
        unit="{stock_unit}",
        low=1e-6,
        high=1e13,
        slider=_stocks,
    ),
    Number(
        name="price",
        label="Price",
        help="Before a large catch pushes the price down.",
        group=_MONEY,
        unit="{currency}/{stock_unit}",
        low=0,
        high=1e12,
        slider=_up_to(lambda values: 3 * (values["price"] or 1)),
    ),
    Number(
        name="effort_cost",
        label="Cost of effort",
        help="Of one unit of effort, kept up for one period.",
        group=_MONEY,
        unit="{currency}/{effort_unit}",
        low=0,
        high=1e18,
        slider=_up_to(lambda values: 1.1 * _revenue_per_effort(values)),
    ),
    common.discount_rate(_MONEY, low=0, period="{time_unit}"),
    Number(
        name="years",
        label="Horizon",
        help="Nothing that happens later counts.",
        group=_MONEY,
        unit="{time_unit}s",
        low=1,
        high=200,
        whole=True,
        slider=Slider(1, 100),
    ),
    Choice(
        name="growth",
        label="Growth law",
        help="Gompertz growth is strongest in a small stock. With an Allee effect it is weak there.",
        group=_BIOLOGY,
        options={"logistic": "Logistic", "gompertz": "Gompertz", "allee": "Weak Allee effect"},
    ),
    Number(
        name="allee_level",
        label="Allee level",
        help="The nearer to zero, the worse a small stock grows.",
        group=_BIOLOGY,
        unit="× capacity",
        low=-0.999,
        high=-0.001,
        slider=Slider(-0.99, -0.05),
        shown_when=("growth", ("allee",)),
    ),
    Number(
        name="growth_rate",
        label="Growth rate",
        help="The r of the growth law.",
        group=_BIOLOGY,
        unit="per {time_unit}",
        low=0.005,
        high=5,
        slider=Slider(0.05, 2),
    ),
    Number(
        name="capacity",
        label="Carrying capacity",
        help="The stock with no fishing and no shocks: K.",
        group=_BIOLOGY,
        unit="{stock_unit}",
        low=1e-3,
        high=1e13,
        slider=_around("capacity", 3),
    ),
    Number(
        name="volatility",
        label="Volatility",
        help="The typical size of one period's random change in the stock.",
        group=_BIOLOGY,
        unit="a {time_unit}",
        percent=True,
        low=0,
        high=2,
        slider=Slider(0, 0.8),
    ),
    Number(
        name="blim",
        label="Blim",
        help="Risk is the chance of being below it. Empty is 30% of Bmsy, as ICES sets it.",
        group=_BIOLOGY,
        unit="{stock_unit}",
        low=1e-6,
        high=1e13,
        blank="default",
        slider=_stocks,
    ),
    Number(
        name="catchability",
        label="Catchability",
        help="The fishing mortality F that one unit of effort causes: q.",
        group=_FLEET,
        unit="per {effort_unit}",
        low=1e-14,
        high=1e3,
        slider=_around("catchability", 4),
    ),
    Number(
        name="effort_floor",
        label="Least effort",
        help="As a multiple of r/q, the effort at which F equals the growth rate.",
        group=_FLEET,
        unit="× r/q",
        low=0,
        high=5,
        slider=Slider(0, 0.7),
    ),
    Number(
        name="effort_cap",
        label="Most effort",
        help="What the fleet can do, in the same terms.",
        group=_FLEET,
        unit="× r/q",
        low=0,
        high=5,
        slider=Slider(0.05, 2),
    ),
    Number(
        name="price_slope",
        label="Price slope",
        help="How far the price falls for each unit of the catch rate.",
        group=_FLEET,
        unit="{currency}/{stock_unit}²",
        low=0,
        high=1e12,
        slider=_up_to(lambda values: (values["price"] or 1) / _rough_msy(values)),
    ),
    Number(
        name="effort_cost_quadratic",
        label="Rise in cost",
        help="How much dearer each unit of effort becomes with each further unit.",
        group=_FLEET,
        unit="{currency}/{effort_unit}²",
        low=0,
        high=1e18,
        slider=_up_to(lambda v: _revenue_per_effort(v) * v["catchability"] / v["growth_rate"]),
    ),
    common.currency(_UNITS),
    Text(
        name="stock_unit",
        label="Unit of stock",
        help="A label only, such as t or fish.",
        group=_UNITS,
        longest=12,
    ),
    Text(
        name="effort_unit",
        label="Unit of effort",
        help="A label only. SFU is a standard fishing unit.",
        group=_UNITS,
        longest=12,
    ),
    Choice(
        name="time_unit",
        label="Period",
        help="The unit of the horizon and of every rate.",
        group=_UNITS,
        options={"year": "Year", "month": "Month"},
    ),
    replace(
        common.grid_points(),
        help="Over the stock. More is slower and more exact.",
        low=101,
        high=4001,
        slider=Slider(101, 1201),
    ),
    common.SEED,
)

_BY_VIEW: dict[str, tuple[Parameter, ...]] = {
    "profit": (
        Number(
            name="hold_years",
            label="Stepwise effort holds for",
            help="How long the best policy's effort stays before it is revised.",
            unit="{time_unit}s",
            low=0.05,
            high=200,
            slider=Slider(0.25, 5),
        ),
    ),
    "risk": (
        Number(
            name="threshold",
            label="Threshold",
            help="Below today's stock for a fall, above it for recovery. Empty is half of it.",
            unit="{stock_unit}",
            low=1e-6,
            high=1e13,
            blank="half",
            slider=_stocks,
        ),
        Number(
            name="effort_multiple",
            label="Effort",
            help="Held constant, whatever the fleet's limits.",
            unit="× sustainable",
            low=0,
            high=10,
            slider=Slider(0, 2.5),
        ),
    ),
    "rules": (
        Number(
            name="survey_cv",
            label="Survey error",
            help="The coefficient of variation of each estimate.",
            percent=True,
            low=0,
            high=2,
            slider=Slider(0, 0.8),
        ),
        Number(
            name="survey_bias",
            label="Survey bias",
            help="Above 1, the stock looks larger than it is.",
            unit="× true stock",
            low=0.1,
            high=10,
            slider=Slider(0.5, 2),
        ),
        Number(
            name="decision_interval",
            label="Decide every",
            help="A decision holds until the next.",
            unit="{time_unit}s",
            low=0.01,
            high=20,
            slider=Slider(0.1, 5),
        ),
        Number(
            name="paths",
            label="Futures",
            help="More are slower and more exact.",
            low=100,
            high=20000,
            whole=True,
            slider=Slider(100, 5000),
        ),
        Number(
            name="own_target",
            label="Your rule: F",
            help="At or above its trigger.",
            unit="× Fmsy",
            low=0,
            high=5,
            slider=Slider(0, 2),
        ),
        Number(
            name="own_trigger",
            label="Your trigger",
            help="Below it, F falls in step with the stock.",
            unit="× Bmsy",
            low=0,
            high=5,
            slider=Slider(0, 2),
        ),
        Number(
            name="own_limit",
            label="Your limit",
            help="Below it, the fishery closes.",
            unit="× Bmsy",
            low=0,
            high=5,
            slider=Slider(0, 1.5),
        ),
        Number(
            name="own_max_change",
            label="Your cap on change",
            help="In the catch, from one period to the next.",
            percent=True,
            low=0,
            high=1,
            blank="none",
            slider=Slider(0.05, 0.5),
        ),
        Number(
            name="smoothing",
            label="Smoothing",
            help="How steady the smooth approach keeps the catch.",
            low=0.1,
            high=1000,
            slider=Slider(0.5, 100, log=True),
        ),
        Choice(
            name="fan_rule",
            label="Show the futures of",
            help="The fans are drawn for this rule.",
            options={
                "chosen": "The rule in the answer",
                **{key: look[0] for key, look in RULES.items()},
            },
        ),
    ),
    "advice": (
        Number(
            name="last_catch",
            label="Last catch",
            help="Enter it to add that catch, and 15% more and less, as options.",
            unit="{stock_unit}",
            low=0,
            high=1e13,
            blank="not given",
            slider=_up_to(lambda values: 2.5 * _rough_msy(values)),
        ),
    ),
}

PARAMETERS: tuple[Parameter, ...] = (
    *_GENERAL,
    *(replace(p, views=(view,)) for view, parameters in _BY_VIEW.items() for p in parameters),
    common.history(
        "Past catches and stocks",
        "Only drawn on the charts, in the unit of stock. The plan starts after the last catch.",
        ("policy", "rules"),
        catch=("Catch", ""),
        stock=("Stock at its start", ""),
    ),
    own_stock.ORIGIN,
    own_stock.FIT_WARNING,
)


def conflicts(values: Values) -> Iterator[Conflict]:
    if values["effort_floor"] > values["effort_cap"]:
        yield Conflict(
            ("effort_floor", "effort_cap"),
            f"The least effort ({values['effort_floor']:g}) may not exceed the most "
            f"({values['effort_cap']:g}).",
        )
    capacity, unit = values["capacity"], values["stock_unit"]
    for name in ("stock", "threshold", "blim"):
        if (
            values[name] is not None
            and not SMALLEST_STOCK <= values[name] / capacity <= LARGEST_STOCK
        ):
            yield Conflict(
                (name, "capacity"),
                f"The {'Blim' if name == 'blim' else name} "
                f"({wording.number(values[name])} {unit}) must lie between a thousandth "
                f"of the carrying capacity ({wording.number(capacity)} {unit}) and three times it.",
            )
    if values["growth_rate"] * max(values["effort_cap"], 1) * values["years"] > MOST_GROWTH_TIMES:
        yield Conflict(
            ("years", "growth_rate", "effort_cap"),
            "The horizon is too long for so fast a stock: the horizon × the growth rate × the most "
            f"effort (or 1, if that is more) may be at most {MOST_GROWTH_TIMES}.",
        )
    if values["paths"] * values["years"] / min(values["decision_interval"], 1) > _MOST_DECISIONS:
        yield Conflict(
            ("paths", "decision_interval", "years"),
            f"Futures × decisions may be at most {_MOST_DECISIONS:,}. Use fewer futures.",
        )
