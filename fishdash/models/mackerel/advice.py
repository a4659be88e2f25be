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
        return f"Keep the fishery closed in {year}{why}."
    against = ""
    if last:
        change = round(catch / last - 1, 2)
        side = f"{wording.percent(abs(change))} {'less' if change < 0 else 'more'} than"
        against = f", {side if change else 'as much as'} the last catch"
    verb = "Catch" if rule.target else "Wind the fishery down: catch"
    return f"{verb} about {wording.about(catch)} kt in {year}{against}."


def reasons(case: Case) -> str:
    """What follows the lead."""
    value = case.steady.plan.value
    loss = f" It loses {case.money(-value)}." if value < 0 else ""
    return f"{_course(case)}{loss} {_price(case)}"


def _course(case: Case) -> str:
    rule, plan, cap = case.steady.rule, case.steady.plan, case.values["quota_cap"]
    floor = f"the floor of {wording.number(rule.floor)} kt"
    mean = "with average recruits " if case.fishery.random else ""
    moves = "holds f constant" if cap is None else "holds the quota constant"
    if cap:
        moves = f"moves the quota at most {wording.percent(cap)} a year"
    if closed := rule.closed_years:
        below = f"Even unfished, SSB is below {floor} as late as {case.years[closed - 1]}."
        if not plan.f.any():
            return f"{below} No steady catch pays after that."
        return f"{below} The steady plan reopens in {case.years[closed]}, and then {moves}."
    if not plan.f.any():
        return f"No steady catch both pays and keeps SSB above {floor}."
    name = "This" if cap is None or rule.last_catch else "From then on, this"
    return (
        f"{name} steady plan {moves}, and {mean}keeps SSB above {floor} (lowest {_lowest(plan)})."
    )


def _lowest(plan: Plan) -> str:
    return f"{wording.number(plan.totals[SSB].min())} kt"


def _price(case: Case) -> str:
    best, ours, years = case.best, case.steady.plan, len(case.years)
    closed = int(np.sum(best.f < CLOSED_BELOW))
    price = steady.priced(ours.value, best.value, case.values["currency"], 1e6)
    if ours.value - best.value > 0.005 * abs(best.value):
        price = f"The optimum would earn {case.money(ours.value - best.value)} less"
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
        safe = at_once.totals[SSB].min() >= rule.floor
        if safe and at_once.value - plan.value > _COSTLY * abs(at_once.value) > 0:
            yield caution(
                "costly_start",
                "Starting from the last catch costs {loss}, against going straight to {catch:about} "
                "kt.",
                "Try a wider cap.",
                loss=case.money(at_once.value - plan.value),
                catch=at_once.totals[CATCH, 0],
            )
    elif cap is not None and case.values["last_catch"] and not rule.closed_years:
        yield caution(
            "cap_overruled",
            "The stock cannot bear cuts of only {cap:percent} a year from the last catch, so the "
            "first quota is not capped.",
            "A wider cap may hold from the start.",
            cap=cap,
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
