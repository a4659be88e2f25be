"""What the first view says of the steady plan, and of the optimum as its price."""

from collections.abc import Iterator

import numpy as np

from fishdash.cache.memo import cached
from fishdash.models import steady
from fishdash.models.common import RISK_LIMIT
from fishdash.models.mackerel.case import CLOSED_BELOW, Case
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
    loss = steady.despite(case.steady.plan.value, case.values["currency"], 1e6)
    return f"{verb} about {wording.about(catch)} kt in {year}{against}{loss}."


def reasons(case: Case) -> str:
    """What follows the lead."""
    return f"{_course(case)} {_price(case)}"


def _course(case: Case) -> str:
    rule, plan = case.steady.rule, case.steady.plan
    floor = f"the floor of {wording.number(rule.floor)} kt"
    mean = "with average recruits " if case.fishery.random else ""
    if closed := rule.closed_years:
        when = "as late as" if closed > 1 else "in"
        below = f"Even unfished, SSB is below {floor} {when} {case.years[closed - 1]}."
        if not plan.f.any():
            return f"{below} No steady catch pays after that."
        return f"{below} The steady plan reopens in {case.years[closed]}, and then {_moves(case)}."
    if not plan.f.any():
        pays = f"both pays and keeps SSB above {floor}" if rule.floor else "pays"
        return f"No steady catch {pays}."
    if _overruled(case):
        least = winding_down(case.world, case.steady_limits)
        harm = f"break {floor}" if least.totals[SSB].min() < rule.floor else "exhaust the stock"
        opening, limit = "The first f", "limit on change"
        later = f"The steady plan {_moves(case)}"
        if rule.caps_catch:
            opening, limit, later = "That", "cap", "Later quotas keep to it"
        return (
            f"{opening} is beyond the {wording.percent(rule.change)} {limit}, as keeping to it would "
            f"{harm}. {later} ({mean}lowest SSB {_lowest(plan)})."
        )
    subject = "From then on, this steady plan"
    if plan.value < 0:
        subject = "It"
    elif rule.last or not rule.caps_catch:
        subject = "This steady plan is gradual: it" if _glides(case) else "This steady plan"
    if not rule.floor:
        return f"{subject} {_moves(case)}, and has no floor ({mean}lowest SSB {_lowest(plan)})."
    return f"{subject} {_moves(case)}, and {mean}keeps SSB above {floor} (lowest {_lowest(plan)})."


def _glides(case: Case) -> bool:
    """Whether the limit on change in f keeps the first year from the target."""
    rule = case.steady.rule
    return bool(rule.last) and not rule.caps_catch and case.steady.plan.f[0] != rule.target


def _moves(case: Case) -> str:
    rule, f = case.steady.rule, case.steady.plan.f
    change, target = wording.percent(rule.change), wording.number(rule.target, 2)
    if rule.caps_catch:
        return (
            f"moves the quota at most {change} a year"
            if rule.change
            else "holds the quota constant"
        )
    if not _glides(case):
        return f"holds f at {target}"
    moves = f"{'lowers' if rule.target < rule.last else 'raises'} f by {change} a year"
    if not rule.target:
        return f"{moves} towards zero"
    return f"{moves} to {target}{', then holds it' if f[-1] == f[-2] else f' in {case.years[-1]}'}"


def _overruled(case: Case) -> bool:
    """Whether the first year was freed from the last one, other than to rebuild."""
    rule, limits = case.steady.rule, case.steady_limits
    asked = limits.last_catch if rule.caps_catch else limits.last_f
    return bool(asked) and not (rule.last or rule.closed_years)


def _lowest(plan: Plan) -> str:
    return f"{wording.number(plan.totals[SSB].min())} kt"


def _price(case: Case) -> str:
    best, ours, years = case.best, case.steady.plan, len(case.years)
    closed = int(np.sum(best.f < CLOSED_BELOW))
    price = steady.priced(ours.value, best.value, case.values["currency"], 1e6)
    if ours.value - best.value > 0.005 * abs(best.value):
        verb, side = ("lose", "more") if ours.value < 0 else ("earn", "less")
        price = f"The optimum would {verb} {case.money(ours.value - best.value)} {side}"
    price = price.replace("The optimum", _optimum(case))
    if closed == years:
        reason = "at this price and cost, no fishing pays"
        if case.limits.last_f == 0:
            reason = "it cannot rise from a last f of zero"
        elif case.changed(ssb_floor=0.0).best.f.max() >= CLOSED_BELOW:
            reason = "the SSB floor leaves nothing to take"
        return f"{price}, by closing in all {years} years: {reason}."
    closures = f", but closes {wording.count(closed, 'year')} of {years}" if closed else ""
    return f"{price}{closures} (lowest SSB {_lowest(best)})."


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
        start = "catch" if rule.caps_catch else "f"
        step = 'To go straight to the target, set "Free first year" to Yes. Or check the cost.'
        finding = "Starting from the last {start} costs at least {loss}."
        yield caution("costly_start", finding, step, start=start, loss=case.money(freed - value))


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
