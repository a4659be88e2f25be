"""The parameters of the stochastic logistic model."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from fishdash.core import own_stock
from fishdash.core.model import Conflict, Sensitivity
from fishdash.core.parameters import (
    Choice,
    Number,
    Parameter,
    Percent,
    Slider,
    Text,
    Values,
    for_view,
    group,
)
from fishdash.models import common, steady
from fishdash.models.stochastic_logistic.looks import RULES
from fishdash.text import wording

_STOCK, _MONEY = "Today's stock", "Prices and costs"
OPEN_GROUPS = (_STOCK, _MONEY, steady.GROUP)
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


def _stock(label: str, help: str, blank: str = "") -> Number:
    return Number(
        label, help, unit="{stock_unit}", limits=(1e-6, 1e13), blank=blank, slider=_stocks
    )


def _multiple(of: str, label: str, help: str, slider: Slider) -> Number:
    return Number(label, help, unit=f"× {of}", limits=(0, 5), slider=slider)


def _revenue_per_effort(values: Values) -> float:
    return float((values["price"] or 1) * values["catchability"] * values["capacity"])


def _rough_msy(values: Values) -> float:
    return float(values["growth_rate"] * values["capacity"] / 4)


PARAMETERS: tuple[Parameter, ...] = (
    *group(_STOCK, stock=_stock("Stock", "Its size now. Clicking a map sets it too.")),
    *group(
        _MONEY,
        price=Number(
            "Price",
            "Before a large catch pushes the price down.",
            unit="{currency}/{stock_unit}",
            limits=(0, 1e12),
            slider=_up_to(lambda values: 3 * (values["price"] or 1)),
        ),
        effort_cost=Number(
            "Cost of effort",
            "Of one unit of effort, kept up for one period.",
            unit="{currency}/{effort_unit}",
            limits=(0, 1e18),
            slider=_up_to(lambda values: 1.1 * _revenue_per_effort(values)),
        ),
        discount_rate=common.discount_rate(low=0, period="{time_unit}"),
        years=common.horizon(1, Slider(1, 100), unit="{time_unit}s"),
    ),
    *group(
        steady.GROUP,
        blim=_stock(
            "Blim",
            "The plan's floor: its chance of being below it is at most 5%. Empty is 30% of Bmsy, "
            "which is ICES's convention and not a finding about this stock.",
            blank="default",
        ),
        quota_cap=replace(
            steady.CAP,
            help="How far the steady plan's quota may usually move. A cut goes deeper if the quota "
            "would be over 25% above the harvest rule's. A rise is measured from at least a quarter "
            "of MSY, so that a small fishery can reopen.",
            unit="a {time_unit}",
        ),
        last_catch=Number(
            "Last catch",
            "The first quota is capped against it. Empty leaves that quota free.",
            unit="{stock_unit}",
            limits=(0, 1e13),
            blank="not given",
            slider=_up_to(lambda values: 2.5 * _rough_msy(values)),
        ),
        survey_cv=Percent(
            "Survey error",
            "The typical error (CV) of the stock estimates from which the plan and the rules work.",
            limits=(0, 2),
            slider=Slider(0, 0.8),
        ),
    ),
    *group(
        "Biology",
        growth=Choice(
            "Growth law",
            "Gompertz growth is strongest in a small stock. With an Allee effect it is weak there.",
            options={"logistic": "Logistic", "gompertz": "Gompertz", "allee": "Weak Allee effect"},
        ),
        allee_level=Number(
            "Allee level",
            "The nearer to zero, the worse a small stock grows.",
            unit="× capacity",
            limits=(-0.999, -0.001),
            slider=Slider(-0.99, -0.05),
            shown_when=("growth", ("allee",)),
        ),
        growth_rate=Number(
            "Growth rate",
            "The r of the growth law.",
            unit="per {time_unit}",
            limits=(0.005, 5),
            slider=Slider(0.05, 2),
        ),
        capacity=Number(
            "Carrying capacity",
            "The stock with no fishing and no shocks: K.",
            unit="{stock_unit}",
            limits=(1e-3, 1e13),
            slider=_around("capacity", 3),
        ),
        volatility=Percent(
            "Volatility",
            "The typical size of one period's random change in the stock.",
            unit="a {time_unit}",
            limits=(0, 2),
            slider=Slider(0, 0.8),
        ),
    ),
    *group(
        "Market and fleet",
        catchability=Number(
            "Catchability",
            "The fishing mortality F that one unit of effort causes: q.",
            unit="per {effort_unit}",
            limits=(1e-14, 1e3),
            slider=_around("catchability", 4),
        ),
        effort_floor=_multiple(
            "r/q",
            "Least effort",
            "As a multiple of r/q, the effort at which F equals the growth rate.",
            Slider(0, 0.7),
        ),
        effort_cap=_multiple(
            "r/q", "Most effort", "What the fleet can do, in the same terms.", Slider(0.05, 2)
        ),
        price_slope=Number(
            "Price slope",
            "How far the price falls for each unit of the catch rate.",
            unit="{currency}/{stock_unit}²",
            limits=(0, 1e12),
            slider=_up_to(lambda values: (values["price"] or 1) / _rough_msy(values)),
        ),
        effort_cost_quadratic=Number(
            "Rise in cost",
            "How much dearer each unit of effort becomes with each further unit.",
            unit="{currency}/{effort_unit}²",
            limits=(0, 1e18),
            slider=_up_to(lambda v: _revenue_per_effort(v) * v["catchability"] / v["growth_rate"]),
        ),
    ),
    *group(
        "Units",
        currency=common.CURRENCY,
        stock_unit=Text("Unit of stock", "A label only, such as t or fish.", longest=12),
        effort_unit=Text(
            "Unit of effort", "A label only. SFU is a standard fishing unit.", longest=12
        ),
        time_unit=Choice(
            "Period",
            "The unit of the horizon and of every rate.",
            options={"year": "Year", "month": "Month"},
        ),
    ),
    *group(
        common.NUMERICS,
        grid_points=replace(
            common.GRID_POINTS,
            help="Over the stock. More is slower and more exact.",
            limits=(101, 4001),
            slider=Slider(101, 1201),
        ),
        seed=common.SEED,
    ),
    *for_view(
        "profit",
        hold_years=Number(
            "Stepwise effort holds for",
            "How long the optimum's effort stays before it is revised.",
            unit="{time_unit}s",
            limits=(0.05, 200),
            slider=Slider(0.25, 5),
        ),
    ),
    *for_view(
        "risk",
        threshold=_stock(
            "Threshold",
            "Below today's stock for a fall, above it for recovery. Empty is half of it.",
            blank="half",
        ),
        effort_multiple=Number(
            "Constant effort",
            "Held constant, whatever the fleet's limits.",
            unit="× sustainable",
            limits=(0, 10),
            slider=Slider(0, 2.5),
        ),
    ),
    *for_view(
        "rules",
        survey_bias=Number(
            "Survey bias",
            "Above 1, the stock looks larger than it is.",
            unit="× true stock",
            limits=(0.1, 10),
            slider=Slider(0.5, 2),
        ),
        decision_interval=Number(
            "Decide every",
            "A decision holds until the next.",
            unit="{time_unit}s",
            limits=(0.01, 20),
            slider=Slider(0.1, 5),
        ),
        paths=common.futures(100, Slider(100, 5000)),
        own_target=_multiple("Fmsy", "Your rule: F", "At or above its trigger.", Slider(0, 2)),
        own_trigger=_multiple(
            "Bmsy", "Your trigger", "Below it, F falls in step with the stock.", Slider(0, 2)
        ),
        own_limit=_multiple("Bmsy", "Your limit", "Below it, the fishery closes.", Slider(0, 1.5)),
        own_max_change=Percent(
            "Your cap on change",
            "In the catch, from one period to the next.",
            limits=(0, 1),
            blank="none",
            slider=Slider(0.05, 0.5),
        ),
        smoothing=Number(
            "Smoothing",
            "How steady the smooth approach keeps the catch.",
            limits=(0.1, 1000),
            slider=Slider(0.5, 100, log=True),
        ),
        fan_rule=Choice(
            "Show the futures of",
            "The charts of stock, catch, effort and profit follow this rule.",
            options={"chosen": "The rule in the answer"} | {key: RULES[key][0] for key in RULES},
        ),
    ),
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
        stock = values[name]
        if stock is not None and not SMALLEST_STOCK <= stock / capacity <= LARGEST_STOCK:
            yield Conflict(
                (name, "capacity"),
                f"The {'Blim' if name == 'blim' else name} ({wording.number(stock)} {unit}) "
                "must lie between a thousandth of the carrying capacity "
                f"({wording.number(capacity)} {unit}) and three times it.",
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


def _same_fleet(before: Values, after: Values) -> dict[str, float]:
    """The limits on effort are multiples of r/q, but the fleet itself changes with neither."""
    old, new = (values["growth_rate"] / values["catchability"] for values in (before, after))
    limits = ("effort_floor", "effort_cap")
    return {} if old == new else {name: before[name] * old / new for name in limits}


SENSITIVITY = Sensitivity(
    figures=("steady_quota", "quota", "value"),
    drivers=(
        "stock",
        "price",
        "price_slope",
        "effort_cost",
        "effort_cost_quadratic",
        "discount_rate",
        "growth_rate",
        "capacity",
        "allee_level",
        "volatility",
        "catchability",
    ),
    held=_same_fleet,
)
