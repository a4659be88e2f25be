"""The `rules` analysis: a management strategy evaluation under survey error."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from fishdash.core.findings import Exhibit, Findings, Quantity
from fishdash.core.model import Analysis
from fishdash.core.parameters import named
from fishdash.models.common import RISK_LIMIT
from fishdash.models.stochastic_logistic import plan as plans
from fishdash.models.stochastic_logistic import solves
from fishdash.models.stochastic_logistic.case import Case, money_figure
from fishdash.models.stochastic_logistic.fan_charts import fan_charts
from fishdash.models.stochastic_logistic.looks import RULES
from fishdash.models.stochastic_logistic.plan import Plan, plan_of
from fishdash.models.stochastic_logistic.rule_charts import kobe, scorecard, trade_off
from fishdash.models.stochastic_logistic.values import Values
from fishdash.text import wording
from fishdash.text.messages import Message, caution, note
from solvers.runtime import progress
from solvers.stochastic_logistic import calm, rules
from solvers.stochastic_logistic.scores import Scores
from solvers.stochastic_logistic.simulation import EffortRule, Trial
from solvers.stochastic_logistic.stepping import CATCH

_STEADY_CHANGE = 0.15
_NEARLY_AS_STEADY = 1.25
_MOST_GIVEN_UP = 0.1


def contest(case: Case) -> tuple[dict[str, EffortRule], Trial]:
    values, fishery, growth = case.values, case.fishery, case.growth
    interval, years = values["decision_interval"], fishery.years
    own = (named(values, f"own_{name}") for name in ("target", "trigger", "limit", "max_change"))
    largest = calm.largest_catch_mortality(growth, case.stock, years, fishery.cap)
    entrants = {
        "no-fishing": rules.constant_mortality(0.0),
        "msy-catch": rules.constant_catch(growth.msy),
        "reduced-catch": rules.constant_catch(0.9 * growth.msy),
        "f-msy": rules.constant_mortality(growth.msy_mortality),
        "sustainable": case.sustainable and rules.constant_mortality(case.sustainable.mortality),
        "largest-catch": rules.constant_mortality(largest),
        "ices": rules.sloped(growth, limit=case.limit / growth.msy_stock),
        "own": rules.sloped(growth, *own),
        "fastest": rules.fastest(fishery, interval),
        "smooth": solves.smooth_rule(growth, values["smoothing"], interval, years),
        "best": rules.best(case.best, interval, years),
    }
    survey = values["survey_bias"], values["survey_cv"]
    trial = case.trial(years, interval, values["paths"], *survey)
    return {name: rule for name, rule in entrants.items() if rule}, trial


def _recommended(scores: Scores, richest: int | None) -> int | None:
    """The most profitable steady rule, of the safe ones that earn nearly as much as `richest`."""
    if richest is None or scores.value[richest] <= 0:
        return richest
    enough = scores.value >= (1 - _MOST_GIVEN_UP) * scores.value[richest]
    near = np.flatnonzero(enough & (scores.risk <= RISK_LIMIT))
    changes = scores.variability[near]
    steady = near[changes <= max(_STEADY_CHANGE, _NEARLY_AS_STEADY * changes.min())]
    return int(steady[np.argmax(scores.value[steady])])


def run(values: Values) -> Findings:
    case = Case(values)
    entrants, trial = contest(case)
    names = list(entrants)
    with progress.stage(0.1, 0.9, "Simulating the rules"):
        scores = solves.score(case.fishery, list(entrants.values()), trial)
    # Most rules ignore the least effort, so their ceiling is the best policy without it.
    free = solves.solve_policy(replace(case.fishery, floor=0.0))
    ceiling = free.today(free.value, case.stock)
    safe = np.flatnonzero(scores.risk <= RISK_LIMIT)
    chosen = int(safe[np.argmax(scores.value[safe])]) if safe.size else None
    if chosen is not None and scores.value[chosen] <= 0 and 0 in safe:
        chosen = 0
    advised = _recommended(scores, chosen)
    plan = plan_of(case, case.value)

    columns = {
        "rule": names,
        "value_{currency}": scores.value,
        "mean_catch_{stock_unit}_per_{period}": case.capacity * scores.means[:, CATCH].mean(axis=1),
        "catch_variability": scores.variability,
        "share_of_time_closed": scores.closed,
        "risk": scores.risk,
        "ever_below_limit_probability": scores.ever_below,
        "share_of_time_healthy": scores.healthy,
    }
    drawn = values["fan_rule"]
    if drawn not in entrants:
        drawn = names[-1 if advised is None else advised]

    def exhibits() -> Iterator[Exhibit]:
        yield trade_off(case, names, scores, ceiling, plan)
        yield scorecard(case, names, scores, ceiling, advised)
        yield kobe(case, names, scores, drawn)
        fewer = replace(trial, paths=min(trial.paths, 2000))
        fans, _ = solves.fans(case.fishery, entrants[drawn], fewer)
        yield from fan_charts(case, fans, RULES[drawn][1], f": {RULES[drawn][0]}")

    worth = None if chosen is None else float(scores.value[chosen])
    shortfall = max(1 - worth / ceiling, 0.0) if worth is not None and ceiling > 0 else None
    lead, reasons = _answer(case, names, scores, chosen, advised, shortfall)
    if shortfall is not None:
        reasons += _beside_the_plan(case, plan)
    return Findings(
        answer=f"{lead} {reasons}".strip(),
        lead=lead,
        summary={
            "value": ceiling,
            "safe_rule_value": worth,
            "safe_rule_risk": None if chosen is None else scores.risk[chosen],
            "shortfall_percent": shortfall and 100 * shortfall,
            "best_policy_value": scores.value[-1],
            "ices_rule_value": scores.value[names.index("ices")],
            "own_rule_value": scores.value[names.index("own")],
            "own_rule_risk": scores.risk[names.index("own")],
            "largest_catch_fishing_mortality": entrants["largest-catch"].target,
            "recommended_rule_value": None if advised is None else scores.value[advised],
            "recommended_rule_change": None if advised is None else scores.variability[advised],
            "steady_value": plan.value,
        },
        tables={"rules": case.table(columns)},
        warnings=[*case.cautions(), *case.edge_warning(), *_warnings(case, names, scores, advised)],
        exhibits=exhibits,
        convergence=case.best.convergence,
    )


def _called(name: str) -> str:
    label = RULES[name][0]
    label = label if name == "ices" else label[0].lower() + label[1:]
    return f"the {label}" if name in ("ices", "fastest", "smooth", "best", "sustainable") else label


def _answer(
    case: Case,
    names: list[str],
    scores: Scores,
    chosen: int | None,
    advised: int | None,
    shortfall: float | None,
) -> tuple[str, str]:
    if chosen is None or advised is None:
        return (
            "No rule keeps the risk of being below Blim at or under 5%.",
            f"Even with no fishing it is {wording.chance(scores.risk[0])}.",
        )
    if shortfall is None:
        return "At this price and cost fishing never pays, so the best rule is no fishing.", ""
    lead = f"Of these rules, {_called(names[advised])} best balances profit and an even catch."
    change = f"{scores.variability[advised]:.0%} a {case.period}"
    moves = f"It keeps the risk within 5%, and moves the catch by {change}."
    if advised == chosen:
        return lead, f"{moves} It earns {wording.percent(shortfall)} less than the optimum."
    less = wording.percent(round(1 - scores.value[advised] / scores.value[chosen], 2))
    return (
        lead,
        f"{moves} It earns {less} less than {_called(names[chosen])}, which is less steady.",
    )


def _beside_the_plan(case: Case, plan: Plan) -> str:
    quota = f"about {case.weight(plan.quota)}" if plan.quota else "nothing"
    return f" Most of these rules set effort, so for a quota go by the steady plan's: {quota}."


def _warnings(
    case: Case, names: list[str], scores: Scores, chosen: int | None
) -> Iterator[Message]:
    top, paths = int(np.argmax(scores.value)), scores.values.shape[1]
    lead = scores.values[top] - scores.values[-1]
    if lead.mean() > max(2 * lead.std() / np.sqrt(paths), 1e-6 * abs(scores.value[top])):
        yield note(
            "feedback_beaten",
            "Set from surveys, the optimum earns {lead:money {currency}} less than {rule}.",
            "Prefer a simpler rule.",
            lead=lead.mean(),
            currency=case.values["currency"],
            rule=_called(names[top]),
        )
    noise = 2 * np.sqrt(RISK_LIMIT * (1 - RISK_LIMIT) / paths)
    rivals = scores.value >= (-np.inf if chosen is None else scores.value[chosen])
    near = rivals & (abs(scores.risk - RISK_LIMIT) < noise)
    if close := [_called(names[k]) for k in np.flatnonzero(near)]:
        yield caution(
            "close_call",
            "The risk of {rules} is too near 5% to call with {futures:,} futures.",
            "Use more.",
            rules=wording.listing(close),
            futures=paths,
        )
    if case.fishery.floor > 0:
        finding = "Only the optimum and the fastest approach keep to the least effort."
        yield note("least_effort_ignored", finding, "Set it to zero for a fair contest.")


ANALYSIS = Analysis(
    name="rules",
    label="Rules",
    description="Familiar harvest rules and the optimum, all under the same survey error.",
    run=run,
    quantities={
        "value": money_figure("Value of the optimum"),
        "safe_rule_value": money_figure(
            "Most earned within 5% risk", alone="Value of the best rule within 5% risk"
        ),
        "safe_rule_risk": Quantity(
            "Its risk", style="chance", alone="Risk of the best rule within 5%"
        ),
        "shortfall_percent": Quantity(
            "Its shortfall", "%", alone="Shortfall of the best rule within 5% risk"
        ),
        "best_policy_value": money_figure(
            "Optimum, set from surveys",
            alone="Value of the optimum with survey error",
        ),
        "ices_rule_value": money_figure("ICES rule", alone="Value of the ICES rule"),
        "own_rule_value": money_figure("Value of your rule"),
        "own_rule_risk": Quantity("Risk of your rule", style="chance"),
        "largest_catch_fishing_mortality": Quantity(
            "Constant F for the largest catch", "per {time_unit}"
        ),
        "recommended_rule_value": money_figure("Value of the best of these rules"),
        "recommended_rule_change": Quantity(
            "Its mean change in catch",
            style="share",
            alone="Mean change in catch under the best of these rules",
        ),
        "steady_value": plans.VALUE,
    },
    headline=("recommended_rule_value", "steady_value", "own_rule_value", "own_rule_risk"),
)
