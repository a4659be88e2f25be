"""What the user may add to their data. The page's form and `fishdash fit --set` come from these."""

from collections.abc import Mapping
from dataclasses import replace

from fishdash.core.errors import InputError, ParameterError, unknown
from fishdash.core.parameters import Choice, Number, Parameter, Values
from fishdash.core.scenario import NAME
from fishdash.models import common

FIT, PLAN = "fit", "plan"
"""The groups: what shapes the fit, and what only the scenario needs."""

_ASKED: tuple[tuple[Parameter, object], ...] = (
    (
        Choice(
            name="method",
            label="Fit to",
            help="The default is the first of these that the data hold.",
            group=FIT,
            options={
                "auto": "The default",
                "ages": "At-age tables",
                "biomass": "Biomass, taken as known",
                "index": "Indices, taken as noisy",
            },
        ),
        "auto",
    ),
    (
        Choice(
            name="growth",
            label="Growth law",
            help="MSY lies at half the capacity for logistic growth, and at 37% for Gompertz.",
            group=FIT,
            options={"logistic": "Logistic (Schaefer)", "gompertz": "Gompertz (Fox)"},
        ),
        "logistic",
    ),
    (
        Number(
            name="depletion",
            label="Stock in the first year",
            help="100% is unfished. The data seldom tell, so try other values.",
            group=FIT,
            unit="of capacity",
            percent=True,
            low=0.02,
            high=1,
        ),
        1.0,
    ),
    (
        Number(
            name="first_year",
            label="First year of the plan",
            help="The plan starts from this year's numbers.",
            group=FIT,
            low=0,
            high=3000,
            whole=True,
            blank="latest",
        ),
        None,
    ),
    (
        Number(
            name="recent_years",
            label="Average over the last",
            help="For weights, maturity, mortality and selectivity.",
            group=FIT,
            unit="years",
            low=1,
            high=50,
            whole=True,
        ),
        3,
    ),
    (
        Number(
            name="natural_mortality",
            label="Natural mortality",
            help="The files give none. It is used at every age.",
            group=FIT,
            unit="per year",
            low=0.001,
            high=5,
            blank="needed",
        ),
        None,
    ),
    *(
        (
            Number(
                name=name,
                label=label,
                help=help_text,
                group=FIT,
                unit="years",
                low=0,
                high=200,
                whole=True,
                blank="needed",
            ),
            None,
        )
        for name, label, help_text in (
            (
                "mature_age",
                "Age at maturity",
                "The files give no maturity. All spawn from this age.",
            ),
            ("first_fished_age", "Age first fished", "The files give no F or catch by age."),
        )
    ),
    (
        Number(
            name="last_f",
            label="Last year's F",
            help="Of fully selected ages. The files give no F or catch by age.",
            group=FIT,
            unit="per year",
            low=0,
            high=10,
            blank="needed",
        ),
        None,
    ),
    (
        Choice(
            name="plus_group",
            label="The oldest age is a plus group",
            help="Whether it holds all older fish too.",
            group=FIT,
            options={"auto": "As the data suggest", "yes": "Yes", "no": "No"},
        ),
        "auto",
    ),
    (replace(NAME, label="Name of the stock", group=PLAN), ""),
    (
        Number(
            name="price",
            label="Price",
            help="At the quay.",
            group=PLAN,
            unit="per tonne",
            low=1e-6,
            high=1e10,
            blank="needed",
        ),
        None,
    ),
    (common.currency(PLAN), "EUR"),
    (
        Number(
            name="cost_share",
            label="Costs",
            help="In the last year, as far as they rise and fall with fishing effort.",
            group=PLAN,
            unit="of revenue",
            percent=True,
            low=0,
            high=3,
            blank="needed",
        ),
        None,
    ),
    (
        Number(
            name="volatility",
            label="Volatility (an assumption)",
            help="A year's random change in the stock. This fit cannot estimate it. Try 10 to 30%.",
            group=PLAN,
            unit="a year",
            percent=True,
            low=0,
            high=2,
            blank="needed",
        ),
        None,
    ),
    (
        Number(
            name="ssb_floor",
            label="SSB floor",
            help="The plan must end above it. Empty is the file's Blim, or else the lowest SSB seen.",
            group=PLAN,
            unit="kt",
            low=0,
            high=1e9,
            blank="default",
        ),
        None,
    ),
    (Number(name="replicates", label="Replicates", help="", low=100, high=10000, whole=True), 500),
    (common.SEED, 1),
)

QUESTIONS = {question.name: question for question, _ in _ASKED}
DEFAULTS = {question.name: default for question, default in _ASKED}
PLACEHOLDERS = {"price": 1000.0, "cost_share": 0.5, "volatility": 0.15}
"""For a scenario that is saved with these unanswered. It then says so beside every result."""


def settle(
    given: Mapping[str, object], typed: bool = False
) -> tuple[Values, dict[str, ParameterError]]:
    """The answers, with the default in place of each bad one, and what was wrong with those."""
    answers, problems = dict(DEFAULTS), {}
    for name, value in given.items():
        if name not in QUESTIONS:
            raise unknown("setting of a fit", name, QUESTIONS)
        try:
            answers[name] = QUESTIONS[name].read(value, typed)
        except InputError as error:
            problems[name] = ParameterError(name, str(error))
    return answers, problems
