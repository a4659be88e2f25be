"""What the user may add to their data. The page's form and `fishdash fit --set` come from these."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial

from fishdash.core.errors import InputError, ParameterError, unknown
from fishdash.core.parameters import Choice, Number, Percent, Values, Whole, group
from fishdash.core.scenario import NAME
from fishdash.models import common

FIT, PLAN = "fit", "plan"
"""The groups: what shapes the fit, and what only the scenario needs."""

_age = partial(Whole, unit="years", limits=(0, 200), blank="needed")
_ASKED = (
    *group(
        FIT,
        method=Choice(
            "Fit to",
            "The default is the first of these that the data hold.",
            options={
                "auto": "The default",
                "ages": "At-age tables",
                "biomass": "Biomass, taken as known",
                "index": "Indices, taken as noisy",
            },
        ),
        growth=Choice(
            "Growth law",
            "MSY lies at half the capacity for logistic growth, and at 37% for Gompertz.",
            options={"logistic": "Logistic (Schaefer)", "gompertz": "Gompertz (Fox)"},
        ),
        depletion=Percent(
            "Stock in the first year",
            "100% is unfished. The data seldom tell, so try other values.",
            unit="of capacity",
            limits=(0.02, 1),
        ),
        first_year=Whole(
            "First year of the plan",
            "The plan starts from this year's numbers.",
            limits=(0, 3000),
            blank="latest",
        ),
        recent_years=Whole(
            "Average over the last",
            "For weights, maturity, mortality and selectivity.",
            unit="years",
            limits=(1, 50),
        ),
        natural_mortality=Number(
            "Natural mortality",
            "The files give none. It is used at every age.",
            unit="per year",
            limits=(0.001, 5),
            blank="needed",
        ),
        mature_age=_age("Age at maturity", "The files give no maturity. All spawn from this age."),
        first_fished_age=_age("Age first fished", "The files give no F or catch by age."),
        last_f=Number(
            "Last year's F",
            "Of fully selected ages. The files give no F or catch by age.",
            unit="per year",
            limits=(0, 10),
            blank="needed",
        ),
        plus_group=Choice(
            "The oldest age is a plus group",
            "Whether it holds all older fish too.",
            options={"auto": "As the data suggest", "yes": "Yes", "no": "No"},
        ),
    ),
    *group(
        PLAN,
        name=replace(NAME, label="Name of the stock"),
        price=Number(
            "Price", "At the quay.", unit="per tonne", limits=(1e-6, 1e10), blank="needed"
        ),
        currency=common.CURRENCY,
        cost_share=Percent(
            "Costs",
            "In the last year, as far as they rise and fall with fishing effort.",
            unit="of revenue",
            limits=(0, 3),
            blank="needed",
        ),
        volatility=Percent(
            "Volatility (an assumption)",
            "A year's random change in the stock. This fit cannot estimate it. Try 10 to 30%.",
            unit="a year",
            limits=(0, 2),
            blank="needed",
        ),
        ssb_floor=Number(
            "SSB floor",
            "The plan must end above it. Empty is the file's Blim, or else the lowest SSB seen.",
            unit="kt",
            limits=(0, 1e9),
            blank="default",
        ),
    ),
    Whole("Replicates", "", name="replicates", limits=(100, 10000)),
    common.SEED,
)

QUESTIONS = {question.name: question for question in _ASKED}
DEFAULTS: dict[str, object] = dict.fromkeys(QUESTIONS) | {
    "method": "auto",
    "growth": "logistic",
    "depletion": 1.0,
    "recent_years": 3,
    "plus_group": "auto",
    "name": "",
    "currency": "EUR",
    "replicates": 500,
    "seed": 1,
}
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
