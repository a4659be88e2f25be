"""What the view of the steady plans says: its answer and its warnings."""

from collections.abc import Iterator

from fishdash.models.cod_capelin import solves
from fishdash.models.cod_capelin.drawing import action, instruction, risks_in_words
from fishdash.models.cod_capelin.parameters import SPECIES
from fishdash.models.cod_capelin.steady_view.plan import SteadyPlan, comparison
from fishdash.models.common import RISK_LIMIT
from fishdash.text import wording
from fishdash.text.messages import Message, caution, note
from solvers.cod_capelin.quotas import without_money

_STEEP = 0.25  # Of a cut in quota.
_HOPELESS = 0.99
_RISKIER = 0.05  # More than the futures' sampling error.
_NONE_SAFE = "From today's stocks, no steady plan that was tried keeps both species safe."


def sentences(plan: SteadyPlan, plans: list[SteadyPlan]) -> list[str]:
    """The first is the lead."""
    case = plan.case
    if not case.pays:
        return [instruction(plan.first_quotas), "No catch pays at these prices and costs."]
    opening = [instruction(plan.first_quotas)]
    if plans[-1].risks[0] > max(plan.optimum_risks[0], RISK_LIMIT):
        return [
            _NONE_SAFE,
            "Each is riskier for capelin than the optimum, which the Policy view shows. Capelin's "
            f"risk is {wording.chance(plan.optimum_risks[0])} under the optimum, and "
            f"{wording.chance(plans[-1].risks[0])} under the safest steady plan.",
            _later(plan) if len(plan.unfished) == 2 else "",
        ]
    if not any(found.safe for found in plans):
        opening = [_NONE_SAFE, f"{_choice(plan)} would {action(plan.first_quotas)} in year 1."]
    elif not plan.safe:
        opening.append("A safer plan is in the table.")
    return [*opening, _later(plan), risks_in_words(case, plan.risks), comparison(plan).price()]


def _choice(plan: SteadyPlan) -> str:
    limit = plan.case.values["capelin_risk_limit"]
    if plan.risks[0] > (plan.optimum_risks[0] if limit is None else limit):
        return "The safest of them"
    if limit is None:
        return "The best that is as safe for capelin as the optimum"
    return "The best within your limit on capelin's risk"


def _later(plan: SteadyPlan) -> str:
    """A first quota that cannot last must not be read as the level."""
    if len(plan.unfished) == 2:
        return "The plan catches next to nothing, so its value comes from fishing afterwards."
    first, second = plan.first_quotas[1], plan.second_cod_quota
    if second is None or second >= (1 - _STEEP) * first:
        return ""
    return f"Cod's quota then typically falls to {wording.about(second)} kt."


def warnings(plan: SteadyPlan) -> list[Message]:
    return [found for k in range(2) for found in (*_limits(plan, k), *_riskier(plan, k))]


def _limits(plan: SteadyPlan, species: int) -> Iterator[Message]:
    """What a species' floor does to the plan, where that is not what a user would expect."""
    case, name, floor = plan.case, SPECIES[species], plan.case.floors[species]
    if floor == 0:
        finding = "With a floor of 0, no risk to {species} is counted, even if it dies out."
        yield note("no_floor", finding, "Set a floor to see it.", species=name)
    elif (level := _settles_below_floor(plan, species)) is not None:
        yield caution(
            "floor_too_high",
            "The {species} floor is above where the stock settles with no fishing at all: about "
            "{level:about} kt.",
            "Lower the floor.",
            species=name,
            level=level,
        )
    elif bolder := plan.choice.bolder[species]:
        danger = "run a risk of {risk:chance} of falling" if case.fishery.noisy else "take it"
        yield caution(
            "held_down",
            "The {species} floor holds the catch far down: a much more profitable rule "
            f"would {danger} below the floor.",
            "The quota can jump with a small change in the floor: try a few.",
            species=name,
            risk=bolder.risk,
        )


def _settles_below_floor(plan: SteadyPlan, species: int) -> float | None:
    """None too for a stock that dies out unfished, where the floor's height is not the trouble."""
    case, floor = plan.case, plan.case.floors[species]
    collapsed = case.goal.collapse_level if species == 0 else 1.0
    if floor <= collapsed or plan.choice.closed_risks[species] <= RISK_LIMIT:
        return None
    level = float(solves.unfished(without_money(case.fishery), case.today)[species])
    return level if collapsed <= level < floor else None


def _riskier(plan: SteadyPlan, species: int) -> Iterator[Message]:
    case, own, best = plan.case, plan.risks[species], plan.optimum_risks[species]
    limit = case.values["capelin_risk_limit"] if species == 0 else None
    if limit is not None and own > limit:
        yield caution(
            "limit_not_met",
            "No steady plan was found that holds capelin's risk to {limit:percent} without "
            "endangering cod. The least found is {own:chance}.",
            "See Recovery plans." if own >= _HOPELESS else "A lower cod floor may help.",
            limit=limit,
            own=float(own),
        )
    if limit is not None or own <= best + _RISKIER:
        return
    finding = (
        "The plan is riskier for {species} than the optimum ({own:chance} against {best:chance})"
    )
    if not case.fishery.noisy:
        finding = "The plan lets {species} fall below its floor, and the optimum does not"
    reason, step = (
        (
            ": it thins cod less when capelin is weak.",
            "Compare the plans that were tried, under Steady plans.",
        ),
        (", which can leave cod more capelin to eat.", "See Recovery plans."),
    )[species]
    figures = {"own": float(own), "best": float(best)}
    yield caution("plan_riskier", finding + reason, step, species=SPECIES[species], **figures)
