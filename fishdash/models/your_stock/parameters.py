"""The parameters of Your stock, in the order of the side panel."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from fishdash.core.own_stock import DATA_WARNING, ORIGIN
from fishdash.core.parameters import (
    Choice,
    Number,
    Parameter,
    Percent,
    Slider,
    Text,
    Values,
    Whole,
    group,
)
from fishdash.models import common
from fishdash.models.your_stock.series import LONGEST_NAME, SERIES, rows_of

_QUESTIONS, _AIMS = "What you know", "What you want"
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


def _catch(label: str, help: str, blank: str = "none") -> Number:
    return Number(
        label, help, unit="{stock_unit}", limits=(0, _LARGEST), blank=blank, slider=_scaled(0, 2)
    )


def _level(label: str, help: str) -> Number:
    slider = _scaled(0.02, 2, "ssb", "biomass")
    return Number(label, help, limits=(1e-15, _LARGEST), blank="none", slider=slider)


def _range(
    name: str,
    what: str,
    unit: str,
    limits: tuple[float, float],
    slider: Slider | Callable[[Values], Slider],
) -> dict[str, Number]:
    return {
        f"{name}_{end}": Number(
            f"{what}, {end}",
            f"One chance in 40 that it is {end}er.",
            unit=unit,
            limits=limits,
            blank="as chosen",
            slider=slider,
        )
        for end in ("low", "high")
    }


_SHARE_OF_UNFISHED = "× unfished", (0.001, 2.0), Slider(0.05, 1.2)

PARAMETERS: tuple[Parameter, ...] = (
    *group(
        _QUESTIONS,
        resilience=Choice(
            "Resilience",
            "Its resilience. FishBase lists it for most species.",
            question="How fast can it recover?",
            options={
                "unknown": "Not known",
                "very-low": "Very low, like a shark",
                "low": "Low, like a redfish",
                "medium": "Medium, like a cod",
                "high": "High, like an anchovy",
            },
        ),
        start=Choice(
            "Stock at the start",
            "In the year of the first catch.",
            question="How was it when the data start?",
            menu=True,
            options={
                "auto": "Judge from the data",
                "unfished": "Hardly fished",
                "fished": "Already fished",
                "depleted": "Depleted",
            },
        ),
        belief=Choice(
            "Belief about the stock today",
            "Needed only if catch is all that you have.",
            question="How do you believe it is today?",
            menu=True,
            options={
                "none": "Let the data say",
                "good": "Good: 50–90% of unfished",
                "middling": "Middling: 25–60% of unfished",
                "poor": "Poor: 5–30% of unfished",
            },
        ),
    ),
    *group(
        _AIMS,
        risk_limit=Percent(
            "Risk limit",
            "The highest yearly chance of being below Blim.",
            limits=(0.001, 1),
            slider=Slider(0.01, 0.5),
        ),
        max_change=Percent(
            "Cap on change",
            "How far the quota may usually move.",
            unit="a year",
            limits=(0, 10),
            blank="no cap",
            slider=Slider(0.05, 1),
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
    ),
    *group(
        "Recent quotas",
        last_quota=_catch(
            "Last quota",
            "That of the year before the quota year. The cap on change starts from it.",
            blank="last catch",
        ),
        interim_catch=_catch(
            "Interim catch",
            "Expected in the year after the data. The quota is then for the year after that.",
        ),
        own_quota=replace(
            _catch("Your own quota", "It gets a row in the table."), views=("options",)
        ),
    ),
    *group(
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
            unit="× Bmsy",
            limits=(0, 3),
            blank="search",
            slider=Slider(0.3, 2),
        ),
    ),
    *group(
        "Your reference points",
        blim=_level("Blim", "The SSB to stay above. With none, it is 30% of Bmsy."),
        btrigger=_level("Btrigger", "The rule eases off at this SSB, if not sooner."),
        fmsy=Number(
            "Fmsy",
            "The rule never aims to fish harder than this.",
            unit="a year",
            limits=(1e-4, 5),
            blank="none",
            slider=Slider(0.02, 1),
        ),
        references_measure=Choice(
            "What do Blim and Btrigger measure?",
            "Matters only where the data hold no SSB.",
            options={
                "ssb": "Spawning stock (SSB)",
                "biomass": "Fishable stock, in the unit of the catch",
                "index": "An index",
            },
        ),
        reference_index=Text(
            "Which index?",
            "Its heading, if there are several.",
            shown_when=("references_measure", ("index",)),
            longest=LONGEST_NAME,
            may_be_empty=True,
        ),
    ),
    *group(
        "Prior ranges",
        **_range("resilience", "Growth rate", "a year", (0.001, 2.0), Slider(0.02, 1.5)),
        **_range("start", "First stock", *_SHARE_OF_UNFISHED),
        **_range("belief", "Today's stock", *_SHARE_OF_UNFISHED),
        **_range("capacity", "Unfished stock", "{stock_unit}", (1e-15, 1e18), _scaled(2, 200)),
    ),
    *group(
        "Future assessments",
        assessment_cv=Percent(
            "Error in the stock",
            "How far off each future year's estimate will be (its CV).",
            limits=(0, 2),
            slider=Slider(0, 0.6),
        ),
        assessment_correlation=Number(
            "Persistence of the error",
            "Its correlation from one year to the next.",
            limits=(0, 0.99),
            slider=Slider(0, 0.9),
        ),
    ),
    *group(
        "Units",
        stock_unit=Text(
            "Unit of the catch", "A label only: nothing is converted.", may_be_empty=True
        ),
        currency=replace(common.CURRENCY, may_be_empty=True),
    ),
    *group(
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
    ),
    SERIES,
    ORIGIN,
    DATA_WARNING,
)
