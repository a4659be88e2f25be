"""The steady plan of one scenario: its rule, its value and risk, and how they read."""

from dataclasses import dataclass

import numpy as np

from fishdash.cache.memo import cached
from fishdash.core.findings import Quantity
from fishdash.models.common import RISK_LIMIT
from fishdash.models.stochastic_logistic.case import Case, money_figure
from fishdash.text import wording
from solvers.numerics.arrays import Floats
from solvers.rules.rule import NO_CAP, Rule
from solvers.rules.sloped import Sloped
from solvers.stochastic_logistic import steady
from solvers.stochastic_logistic.quotas import Setting

QUOTA = Quantity("Quota in {time_unit} 1", "{stock_unit}", alone="Steady quota in {time_unit} 1")
VALUE = money_figure("Value of the steady plan")
RISK = Quantity(
    "Risk of the steady plan",
    style="chance",
    alone="Steady plan's highest chance of being below Blim",
)

_shortlist = cached(steady.shortlist)
_course = cached(steady.course)


@dataclass(frozen=True)
class Plan:
    rule: Rule[Sloped]
    value: float
    course: steady.Course
    profits: Floats
    """Each year's mean."""
    rebuild_years: int | None
    """The risk limit must hold from the end of this year: 0 if throughout, and None if never."""
    choices: int
    """How many rules that fish keep within the limit."""

    @property
    def quota(self) -> float:
        return self.course.first_quota

    @property
    def risk(self) -> float:
        return float(self.course.below.max())

    @property
    def safe_from(self) -> int:
        """The year from whose end the plan's own futures keep within the risk limit."""
        over = np.flatnonzero(self.course.below > RISK_LIMIT)
        return int(over[-1]) + 2 if over.size else 1


def setting_of(case: Case) -> Setting:
    values, fishery = case.values, case.fishery
    cap, last = values["quota_cap"], values["last_catch"]
    return Setting(
        growth=case.growth,
        volatility=fishery.volatility,
        floor=fishery.floor,
        cap=fishery.cap,
        years=fishery.years,
        stock=case.stock,
        limit=case.limit,
        survey_cv=values["survey_cv"],
        max_change=NO_CAP if cap is None else cap,
        last_catch=None if last is None else last / case.capacity,
        seed=values["seed"],
    )


def plan_of(case: Case, optimum: float) -> Plan:
    """`optimum` is an exact ceiling on the value, which a mean of futures may pass by chance."""
    setting, economy = setting_of(case), case.fishery.economy
    safe = _shortlist(setting, RISK_LIMIT)
    values = steady.worth(safe.moments, economy, case.fishery.discount_rate)
    best = int(np.argmax(values))
    rate, trigger = float(safe.rates[best]), float(safe.triggers[best])
    return Plan(
        rule=steady.rule_of(setting, rate, trigger),
        value=min(float(values[best]), optimum),
        course=_course(setting, rate, trigger),
        profits=steady.profits(safe.moments[best], economy),
        rebuild_years=safe.rebuild_years,
        choices=len(values) - 1,
    )


def instruction(case: Case, plan: Plan) -> str:
    when = case.period_name(1)
    if plan.quota == 0:
        closed = "Close the fishery" if case.values["last_catch"] else "Keep the fishery closed"
        return f"{closed} in {when}."
    return f"Set a quota of about {case.weight(plan.quota)} for {when}{_against_last(case, plan)}."


def _against_last(case: Case, plan: Plan) -> str:
    last, cap = case.values["last_catch"], case.values["quota_cap"]
    if last is None:
        return ""
    if last == 0:
        return ", to reopen the fishery"
    change = plan.quota * case.capacity / last - 1
    if abs(change) < 0.005:
        return ", the same as the last catch"
    words = f", {wording.percent(abs(change))} {'above' if change > 0 else 'below'} the last catch"
    if cap is None or abs(change) <= cap + 1e-9:
        return words
    if plan.quota <= case.fishery.floor * case.stock:
        return ", beyond the cap, at the fleet's least effort"
    if change > 0:
        return ", beyond the cap: a small fishery may reopen from a quarter of MSY"
    return f"{words}: the stock needs a deeper cut than the cap"


def at_most(risk: float) -> str:
    odds = wording.chance(risk)
    return f"at most {odds}" if odds[0].isdigit() else odds


def safety(case: Case, plan: Plan) -> str:
    """How the plan stands to Blim."""
    blim, rebuild = f"Blim ({case.weight(case.limit)})", plan.rebuild_years
    if rebuild is None:
        fishing = "at the least effort" if case.fishery.floor else "with no fishing"
        last = wording.chance(plan.course.below[-1])
        return f"No plan keeps the stock above {blim}. Even {fishing}, the risk ends at {last}."
    if rebuild == 0:
        return (
            f"Under this steady plan, the chance of being below {blim} is {at_most(plan.risk)} in "
            f"every {case.period}."
        )
    later = at_most(plan.course.below[plan.safe_from - 1 :].max())
    state = "The stock is already" if case.stock < case.limit else "At first any plan risks being"
    return (
        f"{state} below {blim}. Under this steady plan, the chance of that is {later} from the end "
        f"of {case.period_name(plan.safe_from)}."
    )


def why_closed(case: Case, plan: Plan) -> str:
    """A sentence, if the plan never fishes although it could keep the stock safe."""
    if plan.rebuild_years is None or plan.rule.control.rate:
        return ""
    reason = "pays" if plan.choices else "is safe enough"
    return f"No quota {'above the least effort ' if case.fishery.floor else ''}{reason}."
