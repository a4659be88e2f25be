"""The parameters that both models have, and their defaults."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

from fishdash.core import parameters
from fishdash.core.model import Conflict, Preset
from fishdash.core.own_stock import DATA_WARNING, ORIGIN
from fishdash.core.parameters import Choice, Note, Number, Parameter, Percent, Slider, Whole, group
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
        "The highest yearly chance of being below Blim.",
        limits=(0.001, 1),
        slider=Slider(0.01, 0.5),
    ),
    max_change=replace(
        steady.CAP, label="Cap on change", help="How far the quota may usually move."
    ),
    price=_Price(
        "Price",
        "With none, value is counted in catch.",
        unit="per unit of catch",
        limits=(1e-9, 1e15),
        blank="none",
        slider=Slider(0.1, 1e7, log=True),
    ),
    cost_share=Percent(
        "Cost",
        "At today's stock. It rises as the stock falls.",
        unit="of the price",
        limits=(0, 10),
        slider=Slider(0, 1.2),
    ),
    discount_rate=common.discount_rate(low=0),
)
STOCK_ID = Note(
    "Stock in the files", "Its name there, by which next year's are known.", name="stock_id"
)
LAST_YEAR = Note(
    "Last year's scenario",
    "Where this one updates it. FishDash fills it in, to say why the advice has changed.",
    name="last_year",
    longest=900_000,
)
NOTES = (ORIGIN, DATA_WARNING, STOCK_ID, LAST_YEAR)
CURRENCY = replace(common.CURRENCY, may_be_empty=True)
NUMERICS = group(
    common.NUMERICS,
    years=Whole(
        "Years ahead",
        "Over which value and risk are counted.",
        unit="years",
        limits=(1, 200),
        slider=Slider(5, 60),
    ),
    futures=Whole(
        "Simulated futures",
        "More is slower and steadier.",
        limits=(100, 100_000),
        slider=Slider(1000, 20_000, log=True),
    ),
    seed=common.SEED,
)


def recent_quotas(slider: Sized) -> tuple[Parameter, ...]:
    def catch(label: str, help: str, blank: str = "none") -> Number:
        unit = "{stock_unit}"
        return Number(label, help, unit=unit, limits=(0, LARGEST), blank=blank, slider=slider)

    return group(
        QUOTAS_GROUP,
        last_quota=catch(
            "Last quota",
            "That of the year before the quota year. The cap on change starts from it.",
            blank="last catch",
        ),
        interim_catch=catch(
            "Interim catch",
            "Expected in the year after the data. The quota is then for the year after that.",
        ),
        own_quota=replace(
            catch("Your own quota", "It gets a row in the table."), views=("options",)
        ),
    )


def adopted_rule(trigger_base: str, triggers: Slider) -> tuple[Parameter, ...]:
    return group(
        "An adopted rule",
        target=Number(
            "Target",
            "How hard to fish a healthy stock. Leave it empty to search for the best.",
            unit="× Fmsy",
            limits=(0, 3),
            blank="search",
            slider=Slider(0.05, 1.5),
        ),
        trigger=Number(
            "Trigger",
            "Below this stock, fishing eases off. Leave it empty to search for the best.",
            unit=f"× {trigger_base}",
            limits=(0, 3),
            blank="search",
            slider=triggers,
        ),
        rule_year=Whole(
            "First year of the rule",
            "Its first quota year, from which its review is counted.",
            limits=(0, 3000),
            blank="quota year",
            slider=Slider(2000, 2050),
        ),
    )


def assumptions(help: str) -> Choice:
    options = {"robust": "Robust", "basic": "Basic"}
    return Choice("Assumptions", help, options=options)


def presets(sample: Preset) -> tuple[Preset, Preset]:
    """The sample under the basic assumptions, as it was released, and under the robust ones."""
    values = {**sample.values, "assumptions": "robust"}
    robust = replace(sample, name=f"{sample.name}-robust", values=values)
    return replace(sample, label=f"{sample.label}, basic assumptions"), robust


def stress_tests(growth: str, bad_years: str) -> tuple[Parameter, ...]:
    """`growth` and `bad_years` say what those two tests multiply."""

    def factor(test: str, help: str, low: float, high: float, slider: Slider) -> Number:
        return Number(STRESS_NAMES[test], help, unit="×", limits=(low, high), slider=slider)

    return group(
        "Stress tests",
        withstand=Choice(
            "Test to withstand",
            "The advice must keep your risk limit under it, up to the review.",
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
            "less-productive", f"A lasting factor on {growth}.", 0.01, 1, Slider(0.3, 1)
        ),
        stress_bad_years=factor(
            "bad-years", f"A factor on {bad_years} in each of them.", 0.01, 1, Slider(0.1, 1)
        ),
        stress_overshoot=factor(
            "overshoot", "The catch as a multiple of the quota.", 1, 10, Slider(1, 2)
        ),
        stress_creep=Percent(
            STRESS_NAMES["creep"],
            "How much faster than the stock its estimate grows.",
            unit="a year",
            limits=(0, 0.2),
            slider=Slider(0, 0.06),
        ),
        stress_hyperstability=Number(
            STRESS_NAMES["hyperstable"],
            "The estimate follows the stock to this power. At 1 it follows it fully.",
            limits=(0, 1),
            slider=Slider(0.2, 1),
        ),
    )


def assessments(title: str, error: str) -> tuple[Parameter, ...]:
    return group(
        title,
        assessment_cv=Percent("Error in the stock", error, limits=(0, 2), slider=Slider(0, 0.6)),
        assessment_correlation=Number(
            "Persistence of the error",
            "Its correlation from one year to the next.",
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
