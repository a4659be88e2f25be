"""What the first view says of the steady plan: its answer and its warnings."""

from collections.abc import Iterator

from fishdash.models.cod_capelin import solves
from fishdash.models.cod_capelin.case import Case
from fishdash.models.cod_capelin.cautions import dies_out, on_the_optimum
from fishdash.models.cod_capelin.drawing import horizon
from fishdash.models.cod_capelin.first_view.steady_plan import SteadyPlan
from fishdash.models.cod_capelin.history import past_recovery
from fishdash.models.cod_capelin.parameters import SPECIES
from fishdash.models.common import RISK_LIMIT
from fishdash.text import wording
from fishdash.text.messages import Message, caution, note
from solvers.cod_capelin.quotas import without_money
from solvers.numerics.arrays import Floats

_ALIKE = 0.005
_STEEP = 0.25  # Of a cut in quota.
_HOPELESS = 0.99
_RISKIER = 0.05  # More than the futures' sampling error.


def instruction(plan: SteadyPlan) -> str:
    quotas = dict(zip(SPECIES, plan.first_quotas.tolist(), strict=True))
    closed = [name for name, quota in quotas.items() if quota == 0]
    fished = [
        f"about {wording.about(quota)} kt of {name}" for name, quota in quotas.items() if quota
    ]
    order = "close both fisheries"
    if fished:
        order = f"{f'close {closed[0]} and ' if closed else ''}catch {wording.listing(fished)}"
    return f"In year 1, {order}{_trouble(plan)}."


def _trouble(plan: SteadyPlan) -> str:
    case = plan.case
    if low := [name for k, name in enumerate(SPECIES) if case.today[k] < case.floors[k]]:
        which = "both are below their floors" if len(low) == 2 else f"{low[0]} is below its floor"
        return f": {which}{'' if plan.pays else ', and no catch pays'}"
    if not plan.pays:
        return ": no catch pays"
    if _over_limit(plan):
        return ", but capelin's risk stays over your limit"
    unsafe = [
        name
        for k, name in enumerate(SPECIES)
        if min(plan.risks[k], plan.choice.closed_risks[k]) > RISK_LIMIT
    ]
    if unsafe:
        which = "either" if len(unsafe) == 2 else unsafe[0]
        return f", but closure alone may not keep {which} above its floor"
    return ""


def _over_limit(plan: SteadyPlan) -> bool:
    limit = plan.case.values["capelin_risk_limit"]
    return limit is not None and bool(plan.risks[0] > limit)


def terms(plan: SteadyPlan) -> str:
    return f"{_rule(plan)} {_risks(plan)} {_price(plan)}".strip()


def _rule(plan: SteadyPlan) -> str:
    cap, kept = plan.case.values["quota_cap"], plan.course.within_cap
    if len(plan.unfished) == 2:
        return "The plan catches next to nothing."
    moves = "The plan catches next to no {}. ".format(*plan.unfished) if plan.unfished else ""
    if cap is None:
        moves += "There is no cap on change. "
    elif kept is not None:
        often = "" if kept == 1 else f" in {wording.portion(kept)} of years"
        moves += f"The {wording.percent(cap)} cap on change holds{often}. "
    first, second = (
        f"opens at {wording.number(rule.foot)} kt" if rule.full else "stays closed"
        for rule in plan.choice.rules
    )
    if all(rule.full for rule in plan.choice.rules):
        second = f"at {wording.number(plan.choice.rules[1].foot)}"
    return f"{_second_year(plan)}{moves}Capelin {first}, cod {second}."


def _second_year(plan: SteadyPlan) -> str:
    """A first quota that cannot last must not be read as the level."""
    first, second = plan.first_quotas[1], plan.second_cod_quota
    if second is None or second >= (1 - _STEEP) * first:
        return ""
    return f"Cod's quota then typically falls to {wording.about(second)} kt. "


def _risks(plan: SteadyPlan) -> str:
    case = plan.case
    floors = "floors of {} and {} kt".format(*map(wording.number, case.floors))
    if not case.fishery.noisy:
        own, best = _fates(plan.risks), _fates(plan.optimum_risks)
        other = ", as under the optimum" if own == best else f"; under the optimum, {best}"
        return f"With {floors}, over {horizon(case)} {own}{other}."
    chances = [
        wording.chance(risk) if floor else "not counted"
        for risks in (plan.risks, plan.optimum_risks)
        for risk, floor in zip(risks, case.floors, strict=True)
    ]
    low = any(stock < floor for stock, floor in zip(case.today, case.floors, strict=True))
    return (
        f"Risk of {'staying or ' if low else ''}going below {floors} in {horizon(case)}: capelin "
        f"{chances[0]}, cod {chances[1]} (optimum: {chances[2]}, {chances[3]})."
    )


def _fates(risks: Floats) -> str:
    fallen = [name for name, risk in zip(SPECIES, risks, strict=True) if risk]
    if len(fallen) == 1:
        return f"{fallen[0]} falls or stays below its floor"
    return "both fall or stay below their floors" if fallen else "neither falls below its floor"


def _price(plan: SteadyPlan) -> str:
    best = plan.case.value
    if not plan.pays:
        return ""
    if (loss := best - plan.value) <= _ALIKE * abs(best):
        return "Keeping the plan that long costs next to nothing."
    cost = f"{wording.millions(loss, 'NOK')} ({wording.percent(loss / best)})"
    later = "; its value comes from fishing afterwards" if len(plan.unfished) == 2 else ""
    return f"Keeping the plan that long costs {cost}{later}."


def warnings(plan: SteadyPlan, of_the_method: list[Message]) -> list[Message]:
    """A failure comes first, then those on the plan, then those on the optimum."""
    case = plan.case
    own = [found for k in range(2) for found in (*_limits(plan, k), *_riskier(plan, k))]
    every = [*own, *of_the_method, *on_the_optimum(case, case.booked, _collapse(case))]
    return sorted(every, key=lambda found: found.severity != "failure")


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
            "For a safer plan, set a limit on capelin's risk.",
        ),
        (", which can leave cod more capelin to eat.", "See Recovery plans."),
    )[species]
    figures = {"own": float(own), "best": float(best)}
    yield caution("plan_riskier", finding + reason, step, species=SPECIES[species], **figures)


def _collapse(case: Case) -> Message | None:
    """The optimum's chance of capelin collapse, if it is high, with what History says to that."""
    left = case.booked.account.final[0]
    chance, dies = float((left < case.goal.collapse_level).mean()), dies_out(case, 0)
    if case.today[0] == 0:
        finding = "There is no capelin, and an empty stock cannot recover under any plan."
        return caution("collapse_risk", finding, "Check the stock.", species="capelin", chance=1.0)
    if chance <= RISK_LIMIT:
        return None
    past = past_recovery(case.values)
    often = f" in {wording.chance(chance)} of futures" if case.fishery.noisy else ""
    finding = (
        f"Under the optimum, capelin collapses within {horizon(case)}{often}"
        f"{', and dies out if no shock comes' if dies else ''}. {past}"
    )
    code = "extinction" if dies else "collapse_risk"
    step = "See History." if past else "See Recovery plans."
    return caution(code, finding.strip(), step, species="capelin", chance=chance)
