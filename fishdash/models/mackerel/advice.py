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
from solvers.mackerel.plan import Plan
from solvers.mackerel.steady import follow_rule, ssb_under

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
    rule, plan, cap = case.steady.rule, case.steady.plan, case.values["quota_cap"]
    floor = f"the floor of {wording.number(rule.floor)} kt"
    mean = "with average recruits " if case.fishery.random else ""
    moves = "holds f constant" if cap is None else "holds the quota constant"
    if cap:
        moves = f"moves the quota at most {wording.percent(cap)} a year"
    if closed := rule.closed_years:
        when = "as late as" if closed > 1 else "in"
        below = f"Even unfished, SSB is below {floor} {when} {case.years[closed - 1]}."
        if not plan.f.any():
            return f"{below} No steady catch pays after that."
        return f"{below} The steady plan reopens in {case.years[closed]}, and then {moves}."
    if not plan.f.any():
        pays = f"both pays and keeps SSB above {floor}" if rule.floor else "pays"
        return f"No steady catch {pays}."
    if cap is not None and _overruled(case):
        capped = rule._replace(target=0.0, last_catch=float(case.values["last_catch"] or 0))
        breaks = ssb_under(case.world, capped).min() < rule.floor
        harm = f"break {floor}" if breaks else "exhaust the stock"
        return (
            f"That is beyond the {wording.percent(cap)} cap, as keeping to it would {harm}. Later "
            f"quotas keep to it ({mean}lowest SSB {_lowest(plan)})."
        )
    name = "This" if cap is None or rule.last_catch else "From then on, this"
    subject = "It" if plan.value < 0 else f"{name} steady plan"
    if not rule.floor:
        return f"{subject} {moves}, and has no floor ({mean}lowest SSB {_lowest(plan)})."
    return f"{subject} {moves}, and {mean}keeps SSB above {floor} (lowest {_lowest(plan)})."


def _overruled(case: Case) -> bool:
    """Whether the first quota was freed from the last catch, other than to rebuild."""
    rule = case.steady.rule
    return bool(case.values["last_catch"]) and not (rule.last_catch or rule.closed_years)


def _lowest(plan: Plan) -> str:
    return f"{wording.number(plan.totals[SSB].min())} kt"


def _price(case: Case) -> str:
    best, ours, years = case.best, case.steady.plan, len(case.years)
    closed = int(np.sum(best.f < CLOSED_BELOW))
    price = steady.priced(ours.value, best.value, case.values["currency"], 1e6)
    if ours.value - best.value > 0.005 * abs(best.value):
        verb, side = ("lose", "more") if ours.value < 0 else ("earn", "less")
        price = f"The optimum would {verb} {case.money(ours.value - best.value)} {side}"
    if case.limits.change is not None or case.limits.every_year:
        price = price.replace("The optimum", "Within your limits, the optimum")
    if closed == years:
        reason = "at this price and cost, no fishing pays"
        if case.changed(ssb_floor=0.0).best.f.max() >= CLOSED_BELOW:
            reason = "the SSB floor leaves nothing to take"
        return f"{price}, by closing in all {years} years: {reason}."
    closures = f", but closes {wording.count(closed, 'year')} of {years}" if closed else ""
    return f"{price}{closures} (lowest SSB {_lowest(best)})."


def doubts(case: Case) -> Iterator[Message]:
    rule, plan, cap = case.steady.rule, case.steady.plan, case.values["quota_cap"]
    if case.fishery.random:
        yield _chance(case)
    if cap is not None and rule.last_catch:
        at_once = follow_rule(case.world, rule._replace(last_catch=0.0))
        # A free first quota earns at least this, since it could also close the fishery.
        freed = max(at_once.value, 0.0) if at_once.totals[SSB].min() >= rule.floor else 0.0
        if freed - plan.value > _COSTLY * freed:
            yield caution(
                "costly_start",
                "Starting from the last catch costs at least {loss}.",
                'Empty "Last real catch" to free the first quota, or check the cost.',
                loss=case.money(freed - plan.value),
            )
    elif cap is not None and _overruled(case):
        yield caution(
            "cap_overruled",
            "The stock cannot bear {course}, so the first quota is not capped.",
            "A wider cap may hold from the start.",
            course=f"cuts of only {wording.percent(cap)} a year"
            if cap
            else "the last catch for long",
        )
    if mistaken.sharp_changes(plan.f, case.limits):
        finding = "The steady plan caps the quota, and does not keep to your limit on change in f."
        yield note("steady_unlimited", finding, "The gradual plan, below, does.")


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
