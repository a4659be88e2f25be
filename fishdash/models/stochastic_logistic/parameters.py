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
from solvers.stochastic_logistic.model import LIMIT_SHARE, Growth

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


def _usual_levels(values: Values) -> Iterator[tuple[str, float]]:
    growth = Growth(values["growth"], values["growth_rate"], values["allee_level"])
    yield "blim", LIMIT_SHARE * growth.msy_stock * values["capacity"]
    yield "threshold", values["stock"] / 2


def _stock(label: str, help: str, blank: str = "", more: str = "") -> Number:
    return Number(
        label,
        help,
        more=more,
        unit="{stock_unit}",
        limits=(1e-6, 1e13),
        blank=blank,
        if_blank=_usual_levels,
        slider=_stocks,
    )


def _multiple(of: str, label: str, help: str, slider: Slider, more: str = "") -> Number:
    return Number(label, help, more=more, unit=f"× {of}", limits=(0, 5), slider=slider)


def _revenue_per_effort(values: Values) -> float:
    return float((values["price"] or 1) * values["catchability"] * values["capacity"])


def _rough_msy(values: Values) -> float:
    return float(values["growth_rate"] * values["capacity"] / 4)


PARAMETERS: tuple[Parameter, ...] = (
    *group(
        _STOCK,
        stock=_stock(
            "Stock", "The size of the stock today.", more="You can also set it by clicking a map."
        ),
    ),
    *group(
        _MONEY,
        price=Number(
            "Price",
            "The price when the catch is small.",
            more="A larger catch pushes the price down, by the price slope under Market and fleet.",
            unit="{currency}/{stock_unit}",
            limits=(0, 1e12),
            slider=_up_to(lambda values: 3 * (values["price"] or 1)),
        ),
        effort_cost=Number(
            "Cost of effort",
            "What one unit of effort costs.",
            more="This is the cost of keeping it up for one period.",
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
            "The stock that the plan must stay above.",
            more="The steady plan's chance of being below Blim is at most 5%. If this is empty, "
            "Blim is 30% of Bmsy, which is ICES's convention and not a finding about this "
            "stock.",
            blank="default",
        ),
        quota_cap=replace(
            steady.SOFT_CAP,
            more=f"{steady.SOFT_CAP.more} A rise is measured from at least a quarter of MSY, so that "
            "a small fishery can reopen.",
            unit="a {time_unit}",
        ),
        last_catch=Number(
            "Last catch",
            "The cap holds the first quota near this.",
            more="If this is empty, the first quota is free of the cap.",
            unit="{stock_unit}",
            limits=(0, 1e13),
            blank="not given",
            slider=_up_to(lambda values: 2.5 * _rough_msy(values)),
        ),
        survey_cv=Percent(
            "Survey error",
            "How far off an estimate of the stock is.",
            more="This is the typical error (CV) of the estimates from which the steady plan and "
            "the rules work.",
            limits=(0, 2),
            slider=Slider(0, 0.8),
        ),
    ),
    *group(
        "Biology",
        growth=Choice(
            "Growth law",
            "Choose how a small stock grows.",
            more="Gompertz growth is strongest in a small stock. With an Allee effect, a small "
            "stock grows weakly.",
            options={"logistic": "Logistic", "gompertz": "Gompertz", "allee": "Weak Allee effect"},
        ),
        allee_level=Number(
            "Allee level",
            "Near zero, a small stock grows worst.",
            unit="× capacity",
            limits=(-0.999, -0.001),
            slider=Slider(-0.99, -0.05),
            shown_when=("growth", ("allee",)),
        ),
        growth_rate=Number(
            "Growth rate",
            "How fast the stock can grow.",
            more="This is the r of the growth law.",
            unit="per {time_unit}",
            limits=(0.005, 5),
            slider=Slider(0.05, 2),
        ),
        capacity=Number(
            "Carrying capacity",
            "The size of the unfished stock.",
            more="This is K, at which the stock settles with no fishing and no random shocks.",
            unit="{stock_unit}",
            limits=(1e-3, 1e13),
            slider=_around("capacity", 3),
        ),
        volatility=Percent(
            "Volatility",
            "How much the stock varies by chance.",
            more="This is the typical size of one period's random change in the stock.",
            unit="a {time_unit}",
            limits=(0, 2),
            slider=Slider(0, 0.8),
        ),
    ),
    *group(
        "Market and fleet",
        catchability=Number(
            "Catchability",
            "The F that one unit of effort causes.",
            more="F is the fishing mortality, and the catchability is called q.",
            unit="per {effort_unit}",
            limits=(1e-14, 1e3),
            slider=_around("catchability", 4),
        ),
        effort_floor=_multiple(
            "r/q",
            "Least effort",
            "The fleet never fishes less than this.",
            Slider(0, 0.7),
            more="It is a multiple of r/q, the effort at which F equals the growth rate.",
        ),
        effort_cap=_multiple(
            "r/q",
            "Most effort",
            "The fleet cannot fish more than this.",
            Slider(0.05, 2),
            more="It is a multiple of r/q, the effort at which F equals the growth rate.",
        ),
        price_slope=Number(
            "Price slope",
            "How far a larger catch lowers the price.",
            more="The price falls by this much for each unit of the catch rate.",
            unit="{currency}/{stock_unit}²",
            limits=(0, 1e12),
            slider=_up_to(lambda values: (values["price"] or 1) / _rough_msy(values)),
        ),
        effort_cost_quadratic=Number(
            "Rise in cost",
            "How fast more effort becomes dearer.",
            more="Each further unit of effort adds this much to the cost of every unit.",
            unit="{currency}/{effort_unit}²",
            limits=(0, 1e18),
            slider=_up_to(lambda v: _revenue_per_effort(v) * v["catchability"] / v["growth_rate"]),
        ),
    ),
    *group(
        "Units",
        currency=common.CURRENCY,
        stock_unit=Text("Unit of stock", "This is only a label, such as t or fish.", longest=12),
        effort_unit=Text(
            "Unit of effort",
            "This is only a label, such as SFU.",
            more="SFU stands for a standard fishing unit.",
            longest=12,
        ),
        time_unit=Choice(
            "Period",
            "The horizon and every rate use this unit.",
            options={"year": "Year", "month": "Month"},
        ),
    ),
    *group(
        common.NUMERICS,
        grid_points=replace(
            common.GRID_POINTS,
            more="This is the number of stock sizes for which the policy is solved.",
            limits=(101, 4001),
            slider=Slider(101, 1201),
        ),
        seed=common.SEED,
    ),
    *for_view(
        "profit",
        hold_years=Number(
            "Stepwise effort holds for",
            "How long each level of effort is held.",
            more="The stepwise policy takes the optimum's effort, and holds it for this long.",
            unit="{time_unit}s",
            limits=(0.05, 200),
            slider=Slider(0.25, 5),
        ),
    ),
    *for_view(
        "risk",
        threshold=_stock(
            "Threshold",
            "The stock level that you want to watch.",
            more="Set it below today's stock to see the risk of a fall, or above it to see the "
            "chance of recovery. If this is empty, it is half of today's stock.",
            blank="half",
        ),
        effort_multiple=Number(
            "Constant effort",
            "The fleet always fishes this hard.",
            more="It is a multiple of the best sustainable effort, and ignores the fleet's limits.",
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
        own_target=_multiple(
            "Fmsy",
            "Your rule: F",
            "Your rule's F for a healthy stock.",
            Slider(0, 2),
            more="Your rule uses this F when the stock is at or above your trigger.",
        ),
        own_trigger=_multiple(
            "Bmsy",
            "Your trigger",
            "Below this stock, your rule eases off.",
            Slider(0, 2),
            more="F then falls in step with the stock.",
        ),
        own_limit=_multiple(
            "Bmsy", "Your limit", "Below this stock, your rule stops fishing.", Slider(0, 1.5)
        ),
        own_max_change=Percent(
            "Your cap on change",
            "How far your rule's catch may move.",
            more="The cap holds from one period to the next, and lapses when the fishery closes or "
            "reopens.",
            limits=(0, 1),
            blank="none",
            if_blank=0.5,
            slider=Slider(0.05, 0.5),
        ),
        smoothing=Number(
            "Smoothing",
            "A higher value gives a steadier catch.",
            more="Only the rule called Smooth approach uses it.",
            limits=(0.1, 1000),
            slider=Slider(0.5, 100, log=True),
        ),
        fan_rule=Choice(
            "Show the futures of",
            "Choose the rule that the charts follow.",
            more="These are the charts of stock, catch, effort and profit.",
            options={"chosen": "The rule in the answer"} | {key: RULES[key][0] for key in RULES},
        ),
    ),
    common.history(
        "Past catches and stocks",
        "These are only drawn on the charts, in the unit of stock. The plan starts after the "
        "last catch.",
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
