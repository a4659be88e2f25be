"""The parameters of a stock by age, in the order of the side panel."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from fishdash.core.errors import InputError, quoted
from fishdash.core.model import Conflict
from fishdash.core.parameters import (
    Choice,
    Flag,
    Number,
    Parameter,
    Slider,
    Text,
    Values,
    Whole,
    group,
)
from fishdash.models.advising import parameters as shared
from fishdash.models.your_stock_at_age import values as typed
from fishdash.models.your_stock_at_age.questions import FEWEST_PAIRS, STAND_INS, span_in
from fishdash.models.your_stock_at_age.tables import (
    REPORTED,
    TABLES,
    by_role,
    grid_of,
    rough_biomass,
    years_of,
)

_QUESTIONS, _REFERENCES = "What you know", "Your reference points"
OPEN_GROUPS = (_QUESTIONS, _REFERENCES, shared.AIMS_GROUP)


@dataclass(frozen=True, kw_only=True)
class _Ages(Text):
    def check(self, value: object) -> str:
        text = "" if value is None else str(value).strip()
        span = span_in(text)
        if text and not (span and span[0] <= span[1]):
            raise InputError(f"{quoted(value)} is not a range of ages. Allowed: {self.allowed()}.")
        return f"{span[0]}-{span[1]}" if span else ""

    def allowed(self) -> str:
        return "a first and a last age, such as 5-10"


@dataclass(frozen=True, kw_only=True)
class _StandIn(Number):
    """For a table that the files lack."""

    blank: str = "needed"

    def applies(self, values: Values) -> bool:
        return STAND_INS[self.name].isdisjoint(by_role(values["tables"]))


def _of_biomass(low: float, high: float) -> shared.Sized:
    def slider(values: Values) -> Slider:
        size = float(f"{rough_biomass(values['tables']):.2g}")
        return Slider(low * size, high * size, log=low > 0)

    return slider


def _of_recruits(values: Values) -> Slider:
    youngest = grid_of(by_role(values["tables"])["numbers"])[:, 0]
    return Slider(0, float(f"{2 * max(youngest[youngest > 0], default=1.0):.2g}"))


def _of_years(values: Values) -> Slider:
    last = years_of(by_role(values["tables"])["numbers"])[-1]
    return Slider(last - 10, last)


def _level(label: str, help: str, blank: str) -> Number:
    slider = _of_biomass(0.02, 1)
    return Number(label, help, unit="t", limits=(1e-6, shared.LARGEST), blank=blank, slider=slider)


def _f(label: str, help: str) -> Number:
    return Number(label, help, unit="a year", limits=(0, 20), blank="none", slider=Slider(0, 1.5))


def _share(what: str) -> Number:
    help = f"The share of a year's {what} that comes before spawning, at every age."
    return Number(
        f"{what} before spawning",
        help,
        limits=(0, 1),
        blank="from the files, or 0",
        slider=Slider(0, 1),
    )


PARAMETERS: tuple[Parameter, ...] = (
    *group(
        _QUESTIONS,
        f_ages=_Ages(
            "Reference ages",
            "F is the mean over these, such as 5-10.",
            may_be_empty=True,
        ),
        natural_mortality=_StandIn(
            "Natural mortality",
            "At every age. The files have none, and 0.2 is common.",
            unit="a year",
            limits=(0.001, 5),
            slider=Slider(0.05, 0.8),
        ),
        mature_age=_StandIn(
            "Age at maturity",
            "From which all fish spawn.",
            limits=(0, 200),
            whole=True,
            slider=Slider(0, 12),
        ),
        first_fished_age=_StandIn(
            "First age caught",
            "From which all are fished alike.",
            limits=(0, 200),
            whole=True,
            slider=Slider(0, 12),
        ),
    ),
    *group(
        _REFERENCES,
        fmsy=Number(
            "Fmsy",
            "The mean F that gives the most in the long run.",
            unit="a year",
            limits=(1e-4, 5),
            blank="estimate",
            slider=Slider(0.02, 1),
        ),
        blim=_level("Blim", "The SSB to stay above, at spawning time.", "estimate"),
        btrigger=_level("Btrigger", "Below this SSB, the official rule eases off.", "1.4 × Blim"),
    ),
    *shared.AIMS,
    *shared.recent_quotas(_of_biomass(0, 0.5)),
    *group(
        shared.QUOTAS_GROUP,
        interim_f=_f("Interim f", "In place of an interim catch."),
        own_f=replace(_f("Your own f", "In place of your own quota."), views=("options",)),
    ),
    *group(
        shared.ASSUMPTIONS_GROUP,
        assumptions=shared.assumptions("The robust ones hold back a quota that would leap."),
    ),
    *shared.stress_tests("the recruits", "the recruits"),
    *shared.adopted_rule("Btrigger", Slider(1, 2)),
    *group(
        "The forecast",
        start_year=Whole(
            "First year",
            "Later numbers and F are set aside.",
            limits=(0, 3000),
            blank="last with numbers",
            slider=_of_years,
        ),
        recruits=Number(
            "Recruits",
            "For the years of the forecast that the numbers do not give.",
            unit="thousands",
            limits=(0, shared.LARGEST),
            blank="recent mean",
            slider=_of_recruits,
        ),
        f_before=_share("F"),
        m_before=_share("M"),
        plus_group=Flag("Plus group", "Whether fish of the oldest age live on."),
    ),
    *group(
        "Future recruits",
        recruitment=Choice(
            "Stock–recruit curve",
            "How recruits depend on the SSB.",
            options={
                "weighted": "All three, weighted by fit",
                "hockey-stick": "Hockey stick",
                "ricker": "Ricker",
                "beverton-holt": "Beverton–Holt",
            },
        ),
        recruit_years=Whole(
            "Year classes to fit",
            "Only the latest, if the stock's productivity has changed.",
            limits=(FEWEST_PAIRS, 200),
            blank="all",
            slider=Slider(10, 60),
        ),
        recruitment_sd=Number(
            "Spread of recruits",
            "The sd of their log around the curve.",
            limits=(0, 3),
            blank="as fitted",
            slider=Slider(0, 1.2),
        ),
    ),
    *shared.assessments("Assessments", "How far off this and each later estimate is (its CV)."),
    *group(
        "Units",
        stock_unit=Choice(
            "Unit of the catch", "Tables by age give tonnes.", options={"t": "t"}, hidden=True
        ),
        currency=shared.CURRENCY,
    ),
    *shared.NUMERICS,
    TABLES,
    REPORTED,
    *shared.NOTES,
)


def conflicts(values: typed.Values) -> Iterator[Conflict]:
    yield from shared.crossed_levels(values)
    if values["interim_f"] is not None and values["interim_catch"] is not None:
        yield Conflict(
            ("interim_f", "interim_catch"), "Give an interim f or an interim catch, not both."
        )
    if values["own_f"] is not None and values["own_quota"] is not None:
        yield Conflict(("own_f", "own_quota"), "Give your own f or your own quota, not both.")
