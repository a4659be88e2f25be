"""The harvest rule as clauses that could go into a regulation, and as a table to look it up in.

The clauses say in words what solvers/rules/rule.py computes.
"""

import math
from collections.abc import Iterator

import numpy as np

from fishdash.report.sheet.parts import Grid, amount, figure, year
from fishdash.report.sheet.subject import EXACT, Subject
from fishdash.report.sheet.ticks import ticks
from solvers.rules.rule import MOST_EXCESS, NO_CAP

_STEPS = 9
_CLOSE = 0.01
"""A round value that is within this share of another row gets none of its own."""
_PRINTED_COLUMNS, _PRINTED_YEARS = 5, 10


def is_closure(subject: Subject) -> bool:
    return not subject.advice.rule.control.rate


def clauses(subject: Subject) -> list[str]:
    if is_closure(subject):
        return [
            f"The quota for {subject.advice.stock.quota_year} shall be zero.",
            "The fishery shall stay closed until new advice supports a catch.",
        ]
    advice, measure = subject.advice, subject.measure()
    control = advice.family.clauses(
        advice.rule.control, measure.base_quota, lambda x: figure(x, EXACT)
    )
    return [
        measure.definition,
        *control,
        *measure.safeguards,
        _cap(subject),
        *_first_year(subject),
        _expiry(subject),
    ]


def _cap(subject: Subject) -> str:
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


def _first_year(subject: Subject) -> Iterator[str]:
    advice, most = subject.advice, subject.advice.ceiling
    held = f"the quota for {advice.stock.quota_year} shall in any case be at most"
    if math.isinf(most):
        return
    if most == advice.stopgap:
        why = "Because the assessment is not reliable"
        yield f"{why}, {held} {subject.exact(most)}, the mean of the latest catches."
    else:
        yield f"Because the size of the stock is poorly known, {held} {subject.exact(most)}."


def _expiry(subject: Subject) -> str:
    causes = ["a year's catch is more than a tenth above its quota"]
    if (review := subject.stress.findings.tables.get("review")) is not None:
        name = review["series"][0]
        causes[:0] = [
            f"“{name}” is outside its expected range (see Stress tests) two years running",
            "a year's value of it is missing",
        ]
    return (
        f"This rule shall set no quota after that of {subject.advice.last_year_of_rule}. It shall "
        f"lapse sooner, and new advice be sought, if {'; or if '.join(causes)}."
    )


def expected_range(subject: Subject) -> Iterator[Grid]:
    if (review := subject.stress.findings.tables.get("review")) is not None:
        rows = [
            [year(when), amount(low), amount(high)]
            for when, low, high in zip(review["year"], review["low"], review["high"], strict=True)
        ]
        caption = f"The expected range of “{review['series'][0]}”, in 95% of the futures."
        printed = range(min(len(rows), _PRINTED_YEARS))
        yield Grid("Expected range", caption, ["Year", "Low", "High"], rows, printed_rows=printed)


def worked_example(subject: Subject) -> str:
    advice, stock = subject.advice, subject.advice.stock
    text = (
        f"For {stock.quota_year}, S is {subject.exact(subject.measure().today)} and the base quota is "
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


def look_up(subject: Subject) -> Grid:
    """At round values of S, at the corners of the rule, and today."""
    advice, measure = subject.advice, subject.measure()
    corners = np.unique([*advice.family.corners(advice.rule.control), measure.today])
    rounds = ticks(0.0, 1.3 * corners[-1], _STEPS, beyond=True)
    apart = ~np.isclose(rounds[:, None], corners, rtol=_CLOSE, atol=0).any(axis=1)
    seen = np.union1d(rounds[apart], corners)
    seen = seen[seen > 0]
    columns = measure.look_up(seen)
    figures = np.column_stack(list(columns.values()))
    rows = [[amount(s, EXACT), *map(amount, row)] for s, row in zip(seen, figures, strict=True)]
    headings = [subject.weighed("S"), *columns]
    return Grid(
        "Look-up table",
        f"Today's row is in bold. {measure.caption}".strip(),
        headings,
        rows,
        marked=int(np.searchsorted(seen, measure.today)),
        printed_columns=range(min(len(headings), _PRINTED_COLUMNS)),
    )
