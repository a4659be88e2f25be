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
from fishdash.models.your_stock_at_age.blanks import applying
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
            raise InputError(f"{quoted(value)} is not a range of ages. Type {self.allowed()}.")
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


def _level(label: str, help: str, blank: str, more: str = "") -> Number:
    return Number(
        label,
        help,
        more=more,
        unit="t",
        limits=(1e-6, shared.LARGEST),
        blank=blank,
        if_blank=applying,
        slider=_of_biomass(0.02, 1),
    )


def _f(label: str, help: str) -> Number:
    return Number(label, help, unit="a year", limits=(0, 20), blank="none", slider=Slider(0, 1.5))


def _share(what: str) -> Number:
    return Number(
        f"{what} before spawning",
        f"The share of {what} that precedes spawning.",
        more=f"It is a share of the year's {what}, and a figure that you type holds at every age.",
        limits=(0, 1),
        blank="from the files, or 0",
        if_blank=applying,
        slider=Slider(0, 1),
    )


PARAMETERS: tuple[Parameter, ...] = (
    *group(
        _QUESTIONS,
        f_ages=_Ages(
            "Reference ages",
            "F is the mean over these ages, such as 5-10.",
            may_be_empty=True,
        ),
        natural_mortality=_StandIn(
            "Natural mortality",
            "Your files lack this, and 0.2 is common.",
            more="The figure that you type holds at every age.",
            unit="a year",
            limits=(0.001, 5),
            slider=Slider(0.05, 0.8),
        ),
        mature_age=_StandIn(
            "Age at maturity",
            "All fish spawn from this age on.",
            limits=(0, 200),
            whole=True,
            slider=Slider(0, 12),
        ),
        first_fished_age=_StandIn(
            "First age caught",
            "From this age on, all are fished alike.",
            limits=(0, 200),
            whole=True,
            slider=Slider(0, 12),
        ),
    ),
    *group(
        _REFERENCES,
        fmsy=Number(
            "Fmsy",
            "The F with the largest long-run catch.",
            more="It is a mean over the reference ages. If this is empty, FishDash estimates it.",
            unit="a year",
            limits=(1e-4, 5),
            blank="estimate",
            if_blank=applying,
            slider=Slider(0.02, 1),
        ),
        blim=_level(
            "Blim",
            "The spawning stock to stay above.",
            "estimate",
            more="It is measured at spawning time. If this is empty, FishDash estimates it.",
        ),
        btrigger=_level(
            "Btrigger",
            "Below this SSB, fishing eases off.",
            "1.4 × Blim",
            more="This is the trigger of the official rule. If it is empty, it is 1.4 times Blim.",
        ),
    ),
    *shared.AIMS,
    *shared.recent_quotas(_of_biomass(0, 0.5), applying),
    *group(
        shared.QUOTAS_GROUP,
        interim_f=_f("Interim f", "Type this mean F or an interim catch."),
        own_f=replace(_f("Your own f", "Type this mean F or your own quota."), views=("options",)),
    ),
    *group(
        shared.ASSUMPTIONS_GROUP,
        assumptions=shared.assumptions("The robust ones hold back a quota that would leap."),
    ),
    *shared.stress_tests("the recruits", "the recruits"),
    *shared.adopted_rule("Btrigger", Slider(1, 2), applying),
    *group(
        "The forecast",
        start_year=Whole(
            "First year",
            "The forecast starts in this year.",
            more="Any later numbers and F in your files are set aside.",
            limits=(0, 3000),
            blank="last with numbers",
            if_blank=applying,
            slider=_of_years,
        ),
        recruits=Number(
            "Recruits",
            "How many young fish arrive each year.",
            more="This is used for the years of the forecast for which your numbers give no "
            "recruits.",
            unit="thousands",
            limits=(0, shared.LARGEST),
            blank="recent mean",
            if_blank=applying,
            slider=_of_recruits,
        ),
        f_before=_share("F"),
        m_before=_share("M"),
        plus_group=Flag("Plus group", "With Yes, the oldest fish live on."),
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
            "Only this many of the latest are fitted.",
            more="Fit fewer year classes if the stock's productivity has changed.",
            limits=(FEWEST_PAIRS, 200),
            blank="all",
            if_blank=applying,
            slider=Slider(10, 60),
        ),
        recruitment_sd=Number(
            "Spread of recruits",
            "How much recruitment varies by chance.",
            more="This is the standard deviation of the logarithm of the recruits around the "
            "curve.",
            limits=(0, 3),
            blank="as fitted",
            if_blank=applying,
            slider=Slider(0, 1.2),
        ),
    ),
    *shared.assessments("Assessments", "today's estimate and of each later one"),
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
