"""The harvest rule as clauses that could go into a regulation, and as a table to look it up in.

The clauses say in words what solvers/rules/rule.py computes.
"""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from fishdash.report.sheet.parts import Grid, amount, figure
from fishdash.report.sheet.subject import EXACT, Subject
from fishdash.report.sheet.ticks import ticks
from solvers.rules.rule import MOST_EXCESS, NO_CAP

_STEPS = 9
_CLOSE = 0.01
"""A round value that is within this share of another row gets none of its own."""
_PRINTED_COLUMNS = 5


def is_closure(subject: Subject[Any]) -> bool:
    return not subject.advice.rule.rate


def clauses(subject: Subject[Any]) -> list[str]:
    if is_closure(subject):
        year = subject.advice.stock.quota_year
        return [
            f"The quota for {year} shall be zero.",
            "The fishery shall stay closed until new advice supports a catch.",
        ]
    return [subject.measure(), *_slope(subject), _cap(subject), *_stopgap(subject)]


def _slope(subject: Subject[Any]) -> Iterator[str]:
    rule = subject.advice.rule
    limit, trigger = subject.exact(rule.limit), subject.exact(rule.trigger)
    if not rule.trigger:
        yield f"The base quota shall be {subject.base_quota()}."
        return
    yield f"Where S is {trigger} or more, the base quota shall be {subject.base_quota()}."
    foot, top = figure(rule.limit, EXACT), figure(rule.trigger, EXACT)
    if not rule.limit:
        yield f"Where S is under {trigger}, it shall be {subject.base_quota(f'S / {top}')}."
        return
    if rule.trigger > rule.limit:
        eased = subject.base_quota(f"(S − {foot}) / ({top} − {foot})")
        yield f"Where S is between {limit} and {trigger}, it shall be {eased}."
    yield f"Where S is under {limit}, the quota shall be zero."


def _cap(subject: Subject[Any]) -> str:
    rule = subject.advice.rule
    if rule.max_change >= NO_CAP:
        return "The quota shall be the base quota, however far that is from the previous year's."
    exceptions = []
    if rule.max_change < 1:
        exceptions.append(
            f"the quota shall never exceed the base quota by more than {MOST_EXCESS - 1:.0%}, "
            "however deep a cut that takes"
        )
    if rule.reopening:
        exceptions.append(
            f"where the previous year's quota was under {subject.exact(rule.reopening)}, the quota "
            f"may rise to the base quota or {subject.exact((1 + rule.max_change) * rule.reopening)}"
            ", whichever is less"
        )
    text = (
        f"The quota shall be the base quota, but no more than {figure(100 * rule.max_change, EXACT)}"
        f"% {'above or below' if rule.max_change < 1 else 'above'} the previous year's quota"
    )
    if len(exceptions) == 2:
        return f"{text}, with two exceptions: (a) {exceptions[0]}; (b) {exceptions[1]}."
    return f"{text}, except that {exceptions[0]}." if exceptions else f"{text}."


def _stopgap(subject: Subject[Any]) -> Iterator[str]:
    advice = subject.advice
    if math.isfinite(advice.rule.first_most):
        yield (
            f"Because the assessment is not reliable, the quota for {advice.stock.quota_year} shall "
            f"in any case be at most {subject.exact(advice.rule.first_most)}, the mean of the "
            "latest catches."
        )


def worked_example(subject: Subject[Any]) -> str:
    advice, stock = subject.advice, subject.advice.stock
    text = (
        f"For {stock.quota_year}, S is {subject.exact(subject.seen_today)} and the base quota is "
        f"{stock.weight(advice.wanted)}."
    )
    last, name = stock.last_quota
    if advice.rule.max_change < NO_CAP:
        if math.isnan(last):
            text += " No previous quota is known, so the cap on change does not apply."
        elif name == "last quota":
            text += f" The previous quota was {subject.exact(last)}."
        else:
            text += f" The {name}, {subject.exact(last)}, stands for the previous quota."
    return f"{text} So the quota is {stock.weight(advice.quota)}."


def look_up(subject: Subject[Any]) -> Grid:
    """At round values of S, at the corners of the rule, and today."""
    rule, today = subject.advice.rule, subject.seen_today
    rounds = ticks(0.0, 1.3 * max(today, rule.trigger), _STEPS, beyond=True)
    corners = np.unique([rule.limit, rule.trigger, today])
    apart = ~np.isclose(rounds[:, None], corners, rtol=_CLOSE, atol=0).any(axis=1)
    seen = np.union1d(rounds[apart], corners)
    seen = seen[seen > 0]
    columns = subject.look_up(seen)
    figures = np.column_stack(list(columns.values()))
    rows = [[amount(s, EXACT), *map(amount, row)] for s, row in zip(seen, figures, strict=True)]
    headings = [subject.weighed("S"), *columns]
    return Grid(
        "Look-up table",
        f"Today's row is in bold. {subject.look_up_caption()}".strip(),
        headings,
        rows,
        marked=int(np.searchsorted(seen, today)),
        printed_columns=_PRINTED_COLUMNS,
    )
