"""The parameters that both models have, and their defaults."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial

from fishdash.core import parameters
from fishdash.core.model import Conflict, Preset
from fishdash.core.own_stock import DATA_WARNING, ORIGIN
from fishdash.core.parameters import (
    Applying,
    Choice,
    Note,
    Number,
    Parameter,
    Percent,
    Slider,
    Whole,
    group,
)
from fishdash.models import common, steady
from fishdash.models.advising.values import Values
from fishdash.text import wording

AIMS_GROUP, QUOTAS_GROUP = "What you want", "Recent quotas"
ASSUMPTIONS_GROUP = "Assumptions"
LARGEST = 1e15
Sized = Callable[[parameters.Values], Slider]

DEFAULTS = {
    "assumptions": "basic",  # So that what was stored without it keeps its quota.
    "review_years": 6,
    "withstand": "none",
    "stress_productivity": 0.7,
    "stress_overshoot": 1.2,
    "stress_creep": 0.02,
    "stress_hyperstability": 0.6,
    "risk_limit": 0.05,
    "max_change": 0.2,
    "cost_share": 0.0,
    "discount_rate": 0.05,
    "assessment_cv": 0.2,
    "assessment_correlation": 0.5,
    "stock_unit": "t",
    "currency": "",
    "years": 30,
    "futures": 4000,
    "seed": 1,
    "origin": "",
    "data_warning": "",
    "stock_id": "",
    "last_year": "",
}
DRIVERS = (
    *("price", "cost_share", "discount_rate", "risk_limit", "max_change", "last_quota"),
    *("interim_catch", "blim", "btrigger", "fmsy", "assessment_cv", "assessment_correlation"),
)
"""Of the tornado charts."""
_PLAUSIBLE = 0.005, 10.0
"""As multiples of the highest value of what they measure. A mix-up of t and kt falls outside."""
LEVELS = {"blim": "Blim", "btrigger": "Btrigger"}
STRESS_NAMES = {
    "less-productive": "A less productive stock",
    "bad-years": "Three bad years",
    "overshoot": "Catch over the quota",
    "creep": "A creeping index",
    "hyperstable": "An index that hides a fall",
}
STRESS_SIZES = {
    "less-productive": "stress_productivity",
    "bad-years": "stress_bad_years",
    "overshoot": "stress_overshoot",
    "creep": "stress_creep",
    "hyperstable": "stress_hyperstability",
}
"""The parameter that holds the size of each stress test."""


@dataclass(frozen=True, kw_only=True)
class _Price(Number):
    def unit_in(self, values: parameters.Values) -> str:
        return f"{values['currency']} per {values['stock_unit'] or 'unit'}".strip()


AIMS = group(
    AIMS_GROUP,
    risk_limit=Percent(
        "Risk limit",
        "The risk to the stock that you accept.",
        more="This is the highest chance, in any one year, that the stock is below Blim.",
        limits=(0.001, 1),
        slider=Slider(0.01, 0.5),
    ),
    max_change=replace(
        steady.SOFT_CAP,
        label="Cap on change",
        more=f"{steady.SOFT_CAP.more} A small quota may rise faster, so that a closed fishery can "
        "reopen.",
    ),
    price=_Price(
        "Price",
        "With no price, value is counted in catch.",
        unit="per unit of catch",
        limits=(1e-9, 1e15),
        blank="none",
        slider=Slider(0.1, 1e7, log=True),
    ),
    cost_share=Percent(
        "Cost",
        "How much of the price goes on costs.",
        more="This is the cost at today's stock. It rises as the stock falls.",
        unit="of the price",
        limits=(0, 10),
        slider=Slider(0, 1.2),
    ),
    discount_rate=common.discount_rate(low=0),
)
STOCK_ID = Note(
    "Stock in the files",
    "The stock's name in the files, by which FishDash knows it in next year's.",
    name="stock_id",
)
LAST_YEAR = Note(
    "Last year's scenario",
    "The scenario that this one updates. FishDash fills it in, to say why the advice has changed.",
    name="last_year",
    longest=900_000,
)
NOTES = (ORIGIN, DATA_WARNING, STOCK_ID, LAST_YEAR)
CURRENCY = replace(common.CURRENCY, may_be_empty=True)
NUMERICS = group(
    common.NUMERICS,
    years=Whole(
        "Years ahead",
        "Value and risk are counted over these years.",
        unit="years",
        limits=(1, 200),
        slider=Slider(5, 60),
    ),
    futures=Whole(
        "Simulated futures",
        "More futures are slower and more exact.",
        limits=(100, 100_000),
        slider=Slider(1000, 20_000, log=True),
    ),
    seed=common.SEED,
)


def recent_quotas(slider: Sized, applying: Applying) -> tuple[Parameter, ...]:
    catch = partial(Number, unit="{stock_unit}", limits=(0, LARGEST), blank="none", slider=slider)

    return group(
        QUOTAS_GROUP,
        last_quota=catch(
            "Last quota",
            "The cap on change starts from this.",
            more="It is the quota of the year before the one that you are setting. If this is "
            "empty, the interim catch stands in for it, or else the last catch.",
            blank="last catch",
            if_blank=applying,
        ),
        interim_catch=catch(
            "Interim catch",
            "The catch in the year after your data.",
            more="Type the catch that you expect in that year. The quota is then for the year "
            "after it.",
        ),
        own_quota=catch(
            "Your own quota", "Type a quota to see it in the table.", views=("options",)
        ),
    )


def adopted_rule(trigger_base: str, triggers: Slider, applying: Applying) -> tuple[Parameter, ...]:
    return group(
        "An adopted rule",
        target=Number(
            "Target",
            "How hard to fish a healthy stock.",
            more="Leave it empty, and FishDash searches for the best target.",
            unit="× Fmsy",
            limits=(0, 3),
            blank="search",
            if_blank=applying,
            slider=Slider(0.05, 1.5),
        ),
        trigger=Number(
            "Trigger",
            "Below this stock, fishing eases off.",
            more="Leave it empty, and FishDash searches for the best trigger.",
            unit=f"× {trigger_base}",
            limits=(0, 3),
            blank="search",
            if_blank=applying,
            slider=triggers,
        ),
        rule_year=Whole(
            "First year of the rule",
            "The review is counted from this year.",
            more="It is the first year for which the rule set a quota.",
            limits=(0, 3000),
            blank="quota year",
            if_blank=applying,
            slider=Slider(2000, 2050),
        ),
    )


def assumptions(more: str) -> Choice:
    options = {"robust": "Robust", "basic": "Basic"}
    return Choice(
        "Assumptions", "The robust ones are the more careful.", more=more, options=options
    )


def presets(sample: Preset) -> tuple[Preset, Preset]:
    """The sample under the basic assumptions, as it was released, and under the robust ones."""
    values = {**sample.values, "assumptions": "robust"}
    robust = replace(sample, name=f"{sample.name}-robust", values=values)
    return replace(sample, label=f"{sample.label}, basic assumptions"), robust


def stress_tests(growth: str, bad_years: str) -> tuple[Parameter, ...]:
    """`growth` and `bad_years` say what those two tests multiply."""

    def factor(
        test: str, help: str, limits: tuple[float, float], slider: Slider, more: str = ""
    ) -> Number:
        return Number(STRESS_NAMES[test], help, more=more, unit="×", limits=limits, slider=slider)

    return group(
        "Stress tests",
        withstand=Choice(
            "Test to withstand",
            "The advice must be safe under this test.",
            more="It must keep your risk limit under the test, up to the review.",
            options={"none": "No test", **STRESS_NAMES, "all": "All five"},
        ),
        review_years=Whole(
            "Years until the review",
            "The rule holds for this many quotas.",
            unit="years",
            limits=(1, 50),
            slider=Slider(1, 15),
        ),
        stress_productivity=factor(
            "less-productive",
            "The share of productivity that is left.",
            (0.01, 1),
            Slider(0.3, 1),
            more=f"The test multiplies {growth} by this, for good.",
        ),
        stress_bad_years=factor(
            "bad-years",
            "The lower this is, the worse the years.",
            (0.01, 1),
            Slider(0.1, 1),
            more=f"In each of the three years, the test multiplies {bad_years} by this.",
        ),
        stress_overshoot=factor(
            "overshoot", "The catch as a multiple of the quota.", (1, 10), Slider(1, 2)
        ),
        stress_creep=Percent(
            STRESS_NAMES["creep"],
            "How fast the index drifts upwards.",
            more="Each year, the estimate of the stock grows this much faster than the stock "
            "itself.",
            unit="a year",
            limits=(0, 0.2),
            slider=Slider(0, 0.06),
        ),
        stress_hyperstability=Number(
            STRESS_NAMES["hyperstable"],
            "The lower this is, the more is hidden.",
            more="The estimate follows the stock to this power. At 1, it follows the stock fully.",
            limits=(0, 1),
            slider=Slider(0.2, 1),
        ),
    )


def assessments(title: str, which: str) -> tuple[Parameter, ...]:
    """`which` names the estimates that have the error."""
    return group(
        title,
        assessment_cv=Percent(
            "Error in the stock",
            "How far off an estimate of the stock is.",
            more=f"This is the typical error (CV) of {which}.",
            limits=(0, 2),
            slider=Slider(0, 0.6),
        ),
        assessment_correlation=Number(
            "Persistence of the error",
            "How much of an error lasts another year.",
            more="This is the error's correlation from one year to the next.",
            limits=(0, 0.99),
            slider=Slider(0, 0.9),
        ),
    )


def crossed_levels(values: Values) -> Iterator[Conflict]:
    blim, btrigger = values["blim"], values["btrigger"]
    if blim is not None and btrigger is not None and btrigger < blim:
        yield Conflict(
            ("btrigger", "blim"),
            f"Btrigger ({wording.number(btrigger)}) may not be below Blim ({wording.number(blim)}).",
        )


def implausible(name: str, level: float, highest: float, measure: str) -> str:
    """Why Blim or Btrigger seems to be in another unit than what it measures, if it does."""
    if _PLAUSIBLE[0] <= level / highest <= _PLAUSIBLE[1]:
        return ""
    return (
        f"{LEVELS[name]} is {wording.number(level)}, and {measure} reaches {wording.number(highest)}"
        f", so they seem to be in different units. Give {LEVELS[name]} in the unit of {measure}, "
        "or as none."
    )
