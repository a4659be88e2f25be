"""The parameters of Your stock, in the order of the side panel."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from fishdash.core.own_stock import ORIGIN
from fishdash.core.parameters import Choice, Number, Parameter, Slider, Text, Values
from fishdash.models import common
from fishdash.models.common import NUMERICS
from fishdash.models.your_stock.series import LONGEST_NAME, SERIES, rows_of

_QUESTIONS, _AIMS = "What you know", "What you want"
_QUOTAS, _RULE, _REFERENCES = "Recent quotas", "An adopted rule", "Your reference points"
_RANGES, _FUTURE, _UNITS = "Prior ranges", "Future assessments", "Units"
OPEN_GROUPS = (_QUESTIONS, _AIMS)
_LARGEST = 1e15


@dataclass(frozen=True, kw_only=True)
class _Price(Number):
    def unit_in(self, values: Values) -> str:
        return f"{values['currency']} per {values['stock_unit'] or 'unit'}".strip()


def _scaled(low: float, high: float, *roles: str) -> Callable[[Values], Slider]:
    """A slider in multiples of the largest value of the first of these series that there is."""

    def slider(values: Values) -> Slider:
        row = rows_of(values["series"], *roles, "catch")[0]
        size = float(f"{max(filter(None, row['values']), default=1.0):.2g}")
        return Slider(low * size, high * size, log=low > 0)

    return slider


def _catch(name: str, label: str, help: str, blank: str) -> Number:
    return Number(
        name=name,
        label=label,
        help=help,
        group=_QUOTAS,
        unit="{stock_unit}",
        low=0,
        high=_LARGEST,
        blank=blank,
        slider=_scaled(0, 2),
    )


def _level(name: str, label: str, help: str) -> Number:
    return Number(
        name=name,
        label=label,
        help=help,
        group=_REFERENCES,
        low=1e-15,
        high=_LARGEST,
        blank="none",
        slider=_scaled(0.02, 2, "ssb", "biomass"),
    )


def _range(
    name: str,
    what: str,
    unit: str,
    limits: tuple[float, float],
    slider: Slider | Callable[[Values], Slider],
) -> list[Number]:
    return [
        Number(
            name=f"{name}_{end}",
            label=f"{what}, {end}",
            help=f"One chance in 40 that it is {end}er.",
            group=_RANGES,
            unit=unit,
            low=limits[0],
            high=limits[1],
            blank="as chosen",
            slider=slider,
        )
        for end in ("low", "high")
    ]


_SHARE_OF_UNFISHED = "× unfished", (0.001, 2.0), Slider(0.05, 1.2)

PARAMETERS: tuple[Parameter, ...] = (
    Choice(
        name="resilience",
        label="Resilience",
        question="How fast can it recover?",
        help="Its resilience. FishBase lists it for most species.",
        group=_QUESTIONS,
        options={
            "unknown": "Not known",
            "very-low": "Very low, like a shark",
            "low": "Low, like a redfish",
            "medium": "Medium, like a cod",
            "high": "High, like an anchovy",
        },
    ),
    Choice(
        name="start",
        label="Stock at the start",
        question="How was it when the data start?",
        help="In the year of the first catch.",
        group=_QUESTIONS,
        menu=True,
        options={
            "auto": "Judge from the data",
            "unfished": "Hardly fished",
            "fished": "Already fished",
            "depleted": "Depleted",
        },
    ),
    Choice(
        name="belief",
        label="Belief about the stock today",
        question="How do you believe it is today?",
        help="Needed only if catch is all that you have.",
        group=_QUESTIONS,
        menu=True,
        options={
            "none": "Let the data say",
            "good": "Good: 50–90% of unfished",
            "middling": "Middling: 25–60% of unfished",
            "poor": "Poor: 5–30% of unfished",
        },
    ),
    Number(
        name="risk_limit",
        label="Risk limit",
        help="The highest yearly chance of being below Blim.",
        group=_AIMS,
        percent=True,
        low=0.001,
        high=1,
        slider=Slider(0.01, 0.5),
    ),
    Number(
        name="max_change",
        label="Cap on change",
        help="How far the quota may usually move.",
        group=_AIMS,
        unit="a year",
        percent=True,
        low=0,
        high=10,
        blank="no cap",
        slider=Slider(0.05, 1),
    ),
    _Price(
        name="price",
        label="Price",
        help="With none, value is counted in catch.",
        group=_AIMS,
        unit="per unit of catch",
        low=1e-9,
        high=1e15,
        blank="none",
        slider=Slider(0.1, 1e7, log=True),
    ),
    Number(
        name="cost_share",
        label="Cost",
        help="At today's stock. It rises as the stock falls.",
        group=_AIMS,
        unit="of the price",
        percent=True,
        low=0,
        high=10,
        slider=Slider(0, 1.2),
    ),
    common.discount_rate(_AIMS, 0),
    _catch(
        "last_quota",
        "Last quota",
        "That of the year before the quota year. The cap on change starts from it.",
        "last catch",
    ),
    _catch(
        "interim_catch",
        "Interim catch",
        "Expected in the year after the data. The quota is then for the year after that.",
        "none",
    ),
    replace(
        _catch("own_quota", "Your own quota", "It gets a row in the table.", "none"),
        views=("options",),
    ),
    Number(
        name="target",
        label="Target",
        help="How hard to fish a healthy stock. Leave it empty to search for the best.",
        group=_RULE,
        unit="× Fmsy",
        low=0,
        high=3,
        blank="search",
        slider=Slider(0.05, 1.5),
    ),
    Number(
        name="trigger",
        label="Trigger",
        help="Below this stock, fishing eases off. Leave it empty to search for the best.",
        group=_RULE,
        unit="× Bmsy",
        low=0,
        high=3,
        blank="search",
        slider=Slider(0.3, 2),
    ),
    _level("blim", "Blim", "The SSB to stay above. With none, it is 30% of Bmsy."),
    _level("btrigger", "Btrigger", "The rule eases off at this SSB, if not sooner."),
    Number(
        name="fmsy",
        label="Fmsy",
        help="The rule never aims to fish harder than this.",
        group=_REFERENCES,
        unit="a year",
        low=1e-4,
        high=5,
        blank="none",
        slider=Slider(0.02, 1),
    ),
    Choice(
        name="references_measure",
        label="What do Blim and Btrigger measure?",
        help="Matters only where the data hold no SSB.",
        group=_REFERENCES,
        options={
            "ssb": "Spawning stock (SSB)",
            "biomass": "Fishable stock, in the unit of the catch",
            "index": "An index",
        },
    ),
    Text(
        name="reference_index",
        label="Which index?",
        help="Its heading, if there are several.",
        group=_REFERENCES,
        shown_when=("references_measure", ("index",)),
        longest=LONGEST_NAME,
        may_be_empty=True,
    ),
    *_range("resilience", "Growth rate", "a year", (0.001, 2.0), Slider(0.02, 1.5)),
    *_range("start", "First stock", *_SHARE_OF_UNFISHED),
    *_range("belief", "Today's stock", *_SHARE_OF_UNFISHED),
    *_range("capacity", "Unfished stock", "{stock_unit}", (1e-15, 1e18), _scaled(2, 200)),
    Number(
        name="assessment_cv",
        label="Error in the stock",
        help="How far off each future year's estimate will be (its CV).",
        group=_FUTURE,
        percent=True,
        low=0,
        high=2,
        slider=Slider(0, 0.6),
    ),
    Number(
        name="assessment_correlation",
        label="Persistence of the error",
        help="Its correlation from one year to the next.",
        group=_FUTURE,
        low=0,
        high=0.99,
        slider=Slider(0, 0.9),
    ),
    Text(
        name="stock_unit",
        label="Unit of the catch",
        help="A label only: nothing is converted.",
        group=_UNITS,
        may_be_empty=True,
    ),
    replace(common.currency(_UNITS), may_be_empty=True),
    Number(
        name="years",
        label="Years ahead",
        help="Over which value and risk are counted.",
        group=NUMERICS,
        unit="years",
        low=1,
        high=200,
        whole=True,
        slider=Slider(5, 60),
    ),
    Number(
        name="futures",
        label="Simulated futures",
        help="More is slower and steadier.",
        group=NUMERICS,
        low=100,
        high=100_000,
        whole=True,
        slider=Slider(1000, 20_000, log=True),
    ),
    common.SEED,
    SERIES,
    ORIGIN,
)
