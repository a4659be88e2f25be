"""The parameters of Your stock, in the order of the side panel."""

from collections.abc import Callable
from functools import partial

from fishdash.core.parameters import (
    Choice,
    Number,
    Parameter,
    Percent,
    Slider,
    Text,
    Values,
    group,
)
from fishdash.models.advising import parameters as shared
from fishdash.models.your_stock.blanks import ANY_STOCK, applying
from fishdash.models.your_stock.series import KINDS, LONGEST_NAME, SERIES, rows_of
from fishdash.text import wording

_QUESTIONS = "What you know"
OPEN_GROUPS = (_QUESTIONS, shared.AIMS_GROUP)


def _scaled(low: float, high: float, *roles: str) -> Callable[[Values], Slider]:
    """A slider in multiples of the largest value of the first of these series that there is."""

    def slider(values: Values) -> Slider:
        row = rows_of(values["series"], *roles, "catch")[0]
        size = float(f"{max(filter(None, row['values']), default=1.0):.2g}")
        return Slider(low * size, high * size, log=low > 0)

    return slider


_level = partial(
    Number, limits=(1e-15, shared.LARGEST), blank="none", slider=_scaled(0.02, 2, "ssb", "biomass")
)


def _end_help(end: str) -> str:
    return f"The chance of a {end}er value is 1 in 40."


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
            _end_help(end),
            more="If this is empty, it follows from your data and from your answers under "
            f"{_QUESTIONS}.",
            unit=unit,
            limits=limits,
            blank="as chosen",
            if_blank=applying,
            slider=slider,
        )
        for end in ("low", "high")
    }


_SHARE_OF_UNFISHED = "× unfished", (0.001, 2.0), Slider(*ANY_STOCK)

PARAMETERS: tuple[Parameter, ...] = (
    *group(
        _QUESTIONS,
        resilience=Choice(
            "Resilience",
            "FishBase lists this as resilience.",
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
            "Think of the first year of your catches.",
            question="How was it when the data start?",
            menu=True,
            options={
                "auto": "Judge from the data",
                "unfished": "Hardly fished",
                "fished": "Already fished",
                "depleted": "Depleted",
                "unknown": "Not known",
            },
        ),
        belief=Choice(
            "Belief about the stock today",
            "Answer this if catches are all that you have.",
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
    *shared.AIMS,
    *shared.recent_quotas(_scaled(0, 2), applying),
    *group(
        shared.ASSUMPTIONS_GROUP,
        assumptions=shared.assumptions(
            "The robust ones allow for a creeping index and for a depleted start."
        ),
        series=SERIES,
        index_kind=Choice(
            "Kind of every index",
            "Say whether your indices are surveys.",
            more="A fishery's catch rate creeps up as gear improves, and a survey hardly does.",
            menu=True,
            options={"auto": "Each its own", **KINDS},
        ),
        **{
            f"creep_{end}": Percent(
                f"Creep of a fishery, {end}",
                _end_help(end),
                unit="a year",
                limits=(-0.2, 0.2),
                blank=wording.percent(usual),
                if_blank=usual,
                slider=Slider(-0.02, 0.06),
            )
            for end, usual in (("low", -0.005), ("high", 0.035))
        },
    ),
    *shared.stress_tests("the growth rate", "the stock that is left"),
    *shared.adopted_rule("Bmsy", Slider(0.3, 2), applying),
    *group(
        "Your reference points",
        blim=_level(
            "Blim",
            "The spawning stock to stay above.",
            more="If this is empty, Blim is 30% of Bmsy.",
            if_blank=applying,
        ),
        btrigger=_level(
            "Btrigger",
            "Below this SSB, fishing eases off.",
            more="The advised rule may ease off sooner, but never later.",
        ),
        fmsy=Number(
            "Fmsy",
            "The rule never aims for a higher F.",
            unit="a year",
            limits=(1e-4, 5),
            blank="none",
            if_blank=applying,
            slider=Slider(0.02, 1),
        ),
        references_measure=Choice(
            "What do Blim and Btrigger measure?",
            "This matters only if you have no SSB.",
            options={
                "ssb": "Spawning stock (SSB)",
                "biomass": "Fishable stock, in the unit of the catch",
                "index": "An index",
            },
        ),
        reference_index=Text(
            "Which index?",
            "Type its heading, if there are several.",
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
    *shared.assessments("Future assessments", "each future year's estimate"),
    *group(
        "Units",
        stock_unit=Text(
            "Unit of the catch", "This is only a label: nothing is converted.", may_be_empty=True
        ),
        currency=shared.CURRENCY,
    ),
    *shared.NUMERICS,
    *shared.NOTES,
)
