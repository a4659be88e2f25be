"""What the first view says of the steady plan, and of the optimum as its price."""

from collections.abc import Iterator

import numpy as np

from fishdash.cache.memo import cached
from fishdash.models.common import RISK_LIMIT
from fishdash.models.mackerel.case import CLOSED_BELOW, Case
from fishdash.models.steady_plan import COLOUR, Comparison, Course, Paths, Series
from fishdash.text import wording
from fishdash.text.messages import Message, caution, note
from solvers.mackerel import futures, mistaken
from solvers.mackerel.kernels import CATCH, SSB
from solvers.mackerel.plan import Plan, winding_down
from solvers.mackerel.steady import follow_rule

_steady_risk = cached(futures.steady_risk)
_MOST_FUTURES = 200
_COSTLY = 0.25
"""A loss worth pointing out, as a share of the value without it."""


def comparison(case: Case) -> Comparison:
    def course(plan: Plan) -> Course:
        catches, ssb = (Paths(case.years, plan.totals[[figure]]) for figure in (CATCH, SSB))
        fished = catches.typical * (plan.f >= CLOSED_BELOW if plan is case.best else 1)
        return Course(plan.value, plan.totals[[CATCH], 0], Paths(case.years, fished), ssb)

    floor = "Both keep the floor in every year that they can."
    if not case.limits.every_year:
        floor = "The optimum has to keep the floor in the last year only."
    mackerel = [Series("Mackerel", COLOUR)]
    return Comparison(
        course(case.steady.plan),
        course(case.best),
        mackerel,
        mackerel,
        np.array([case.limits.ssb_floor]),
        case.values["quota_cap"],
        case.money,
        f"The stock is the spawning stock, with average recruits. {floor}{case.floor_note}",
    )


def lead(case: Case) -> str:
    rule, catch = case.steady.rule, case.steady.plan.totals[CATCH, 0]
    year, last = case.years[0], case.values["last_catch"]
    if catch == 0:
        why = ", to rebuild the stock" if rule.closed_years else ""
        return f"{'Close the fishery' if last else 'Keep the fishery closed'} in {year}{why}."
    against = ""
    if last:
        change = round(catch / last - 1, 2)
        side = f"{wording.percent(abs(change))} {'less' if change < 0 else 'more'} than"
        against = f", {side if change else 'as much as'} the last catch"
    verb = "Catch" if rule.target else "Wind the fishery down: catch"
    return f"{verb} about {wording.about(catch)} kt in {year}{against}."


def reasons(case: Case) -> list[str]:
    """The sentences that follow the lead."""
    beside = comparison(case)
    return [*_course(case), beside.loss(), beside.price(_optimum(case)), _closures(case)]


def _course(case: Case) -> Iterator[str]:
    rule, plan = case.steady.rule, case.steady.plan
    if closed := rule.closed_years:
        yield (
            f"Even with no fishing, the spawning stock is below its floor of "
            f"{wording.number(rule.floor)} kt in {case.years[closed - 1]}."
        )
        reopens = f"The steady plan reopens in {case.years[min(closed, len(case.years) - 1)]}."
        yield reopens if plan.f.any() else "No steady catch pays after that."
    elif not plan.f.any():
        yield f"No steady catch {'both pays and keeps the floor' if rule.floor else 'pays'}."
    elif _overruled(case):
        least = winding_down(case.world, case.steady_limits)
        harm = "break the floor" if least.totals[SSB].min() < rule.floor else "exhaust the stock"
        yield (
            f"That first step is larger than the {wording.percent(rule.change)} limit on change, "
            f"because a smaller one would {harm}."
        )
    else:
        mean = "with average recruits it " if case.fishery.random else ""
        floor = f"{mean}keeps the spawning stock above its floor" if rule.floor else "has no floor"
        yield f"This steady plan {_moves(case)}, and {floor}."


def _glides(case: Case) -> bool:
    """Whether the limit on change in f keeps the first year from the target."""
    rule = case.steady.rule
    return bool(rule.last) and not rule.caps_catch and case.steady.plan.f[0] != rule.target


def _moves(case: Case) -> str:
    rule = case.steady.rule
    change = wording.percent(rule.change)
    if rule.caps_catch:
        return (
            f"moves the quota by at most {change} a year"
            if rule.change
            else "holds the quota constant"
        )
    if not _glides(case):
        return "fishes equally hard every year"
    moves = f"{'lowers' if rule.target < rule.last else 'raises'} fishing by {change} a year"
    return f"{moves} to a lasting level" if rule.target else f"{moves} towards zero"


def _overruled(case: Case) -> bool:
    """Whether the first year was freed from the last one, other than to rebuild."""
    rule, limits = case.steady.rule, case.steady_limits
    asked = limits.last_catch if rule.caps_catch else limits.last_f
    return bool(asked) and not (rule.last or rule.closed_years)


def _closures(case: Case) -> str:
    closed, years = int(np.sum(case.best.f < CLOSED_BELOW)), len(case.years)
    if closed < years:
        return f"It closes the fishery in {closed} of the {years} years." if closed else ""
    if case.limits.last_f == 0:
        return "It never fishes, because it cannot rise from a last f of zero."
    if case.changed(ssb_floor=0.0).best.f.max() >= CLOSED_BELOW:
        return "It never fishes, because the floor leaves nothing to take."
    return "It never fishes, because no fishing pays at this price and cost."


def _optimum(case: Case) -> str:
    """Its name, with any difference between its start and the steady plan's."""
    limits = case.limits
    if limits.change is None:
        return "Within your limits, the optimum" if limits.every_year else "The optimum"
    tied = limits.last_f is not None or bool(limits.last_catch)
    if tied == bool(case.steady.rule.last):
        return "Within your limits, the optimum"
    return f"Within your limits but {'with no' if tied else 'after a'} free first year, the optimum"


def doubts(case: Case) -> Iterator[Message]:
    rule = case.steady.rule
    if case.fishery.random:
        yield _chance(case)
    if rule.last:
        yield from _costly_start(case)
    elif _overruled(case):
        yield _free_start(case)
    if rule.caps_catch and mistaken.sharp_changes(case.steady.plan.f, case.limits):
        finding = "The steady plan caps the quota, and does not keep to your limit on change in f."
        yield note("steady_unlimited", finding, "Empty the cap to keep to that limit.")


def _costly_start(case: Case) -> Iterator[Message]:
    rule, value = case.steady.rule, case.steady.plan.value
    at_once = follow_rule(case.world, rule._replace(last=0.0))
    # A free first year earns at least this, since it could also close the fishery.
    freed = max(at_once.value, 0.0) if at_once.totals[SSB].min() >= rule.floor else 0.0
    if freed - value > _COSTLY * freed:
        step = 'To change at once, set "Free first year" to Yes.'
        finding = "Changing slowly from last year's fishing costs at least {loss}."
        yield caution("costly_start", finding, step, loss=case.money(freed - value))


def _free_start(case: Case) -> Message:
    rule = case.steady.rule
    what, freed, step = "f", "f is not limited", "A wider limit may hold from the start."
    if rule.caps_catch:
        what, freed, step = "catch", "quota is not capped", "A wider cap may hold from the start."
    course = f"the last {what} for long"
    if rule.change:
        course = f"cuts in {what} of only {wording.percent(rule.change)} a year"
    finding = "The stock cannot bear {course}, so the first {freed}."
    return caution("cap_overruled", finding, step, course=course, freed=freed)


def _chance(case: Case) -> Message:
    count = min(case.values["realisations"], _MOST_FUTURES)
    risk = _steady_risk(case.fishery, case.steady.rule, count, case.values["seed"])
    finding = (
        "This view plans on the mean future. In {count} random ones, the steady plan's chance of "
        "SSB below the floor is {risk:chance} in its worst year."
    )
    if risk > RISK_LIMIT:
        step = "See Uncertainty for a rule within 5%."
        return caution("mean_future", finding, step, count=count, risk=risk)
    return note("mean_future", finding, "See Uncertainty.", count=count, risk=risk)
