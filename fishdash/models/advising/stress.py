"""Stress tests: the advised rule, when something goes wrong and the manager does not know."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from fishdash.cache.memo import cached
from fishdash.charts import colours
from fishdash.charts.plot import YEAR, Axis, Plot
from fishdash.core.findings import Column, Exhibit, Findings, Quantity, Sheet, Table, table
from fishdash.core.model import Analysis
from fishdash.core.parameters import named
from fishdash.models.advising import units, verdict
from fishdash.models.advising.advice import Advice, try_rules
from fishdash.models.advising.parameters import STRESS_NAMES, STRESS_SIZES
from fishdash.text import wording
from solvers.numerics.arrays import Floats
from solvers.rules import projections
from solvers.rules.scores import Means
from solvers.rules.search import CLOSED
from solvers.runtime import progress

NONE = "none"
NAMES = {NONE: "Nothing goes wrong", **STRESS_NAMES}
_NO_TRIAL = "needs a history"

_index_range = cached(projections.index_range)


@dataclass(frozen=True)
class _Outcome:
    test: str
    below: Floats
    """The chance of ending each year below Blim."""
    review_risk: float
    risk: float
    mean_catch: float
    safe_quota: float
    """NaN if not even a closure keeps the limit."""
    note: str


def _findings(advice: Advice) -> Findings:
    stock = advice.stock
    if not advice.tried:
        lead = "Stress tests cannot be run with no history of the stock."
        rest = ["Add the stock numbers of earlier years."]
        empty = {"stress": table(test=[])}
        return verdict.findings(stock, lead, rest, dict.fromkeys(_QUANTITIES), empty, list)
    free = advice.searched.changed(withstand=NONE)
    with progress.stage(0.0, 0.2):
        quota = advice.quota
    with progress.stage(0.2, 1.0, "Trying the rule when things go wrong"):
        tried = progress.each(lambda test: _means(free, test), list(NAMES))
    outcomes = [_outcome(advice, free, *pair) for pair in zip(NAMES, tried, strict=True)]
    safest = _safe_quota(free, *tried)[0]
    summary = {
        "quota": quota,
        "risk": outcomes[0].risk,
        "worst_risk": max(outcome.risk for outcome in outcomes[1:]),
        "worst_review_risk": max(outcome.review_risk for outcome in outcomes[1:]),
        "safe_quota": None if np.isnan(safest) else safest,
    }
    rows = table(
        test=list(NAMES),
        review_risk=[outcome.review_risk for outcome in outcomes],
        risk=[outcome.risk for outcome in outcomes],
        **{
            stock.column("mean_catch"): [outcome.mean_catch for outcome in outcomes],
            stock.column("safe_quota"): [outcome.safe_quota for outcome in outcomes],
        },
        note=[outcome.note for outcome in outcomes],
    )
    tables = {"stress": rows, **_review(advice)}
    return verdict.findings(
        stock,
        hardest(advice, rows),
        [breaches(advice, rows), _remedy(advice, outcomes, safest)],
        summary,
        tables,
        lambda: _exhibits(advice, outcomes, tables.get("review")),
    )


def _means(advice: Advice, test: str) -> Means:
    return advice.search.means if test == NONE else try_rules(advice.stressed(test), advice.rules)


def _outcome(advice: Advice, free: Advice, test: str, of_all: Means) -> _Outcome:
    means = of_all if advice.family.searches_all else _means(advice, test)
    rebuild, chosen = advice.search.rebuild_years, advice.chosen
    return _Outcome(
        test,
        means.below[chosen],
        float(means.risks(rebuild, advice.years_to_review)[chosen]),
        float(means.risks(rebuild)[chosen]),
        float(means.catch[chosen].mean()),
        *_safe_quota(free, of_all),
    )


def _safe_quota(free: Advice, *stressed: Means) -> tuple[float, str]:
    """The quota of the best rule that also withstands these tests, or why there is none."""
    search = replace(free.search, stressed=stressed)
    safe = np.isfinite(search.safe_values)
    if not safe.any():
        return np.nan, "No rule keeps the limit, not even a closure"
    if not safe[CLOSED + 1 :].any():
        return 0.0, "Only a closure keeps the limit"
    return free.quota_by(free.rules[search.best]), ""


def _review(advice: Advice) -> dict[str, Table]:
    """The range in which the followed index should stay while the rule holds."""
    if (followed := advice.followed_index()) is None:
        return {}
    (name, index), stock = followed, advice.stock
    years = advice.years_to_review
    low, high = _index_range(advice.trial, advice.rule, index, years)
    return {"review": table(series=name, year=stock.years_ahead(years), low=low, high=high)}


def review_period(advice: Advice) -> str:
    """The years that the risk up to the review takes in. They leave out any time to rebuild."""
    before, rebuild = advice.stock.quota_year - 1, advice.search.rebuild_years
    last = before + min(advice.years_to_review, advice.values["years"])
    if not rebuild:
        return f"up to {last}"
    if before + rebuild >= last:
        return f"in {before + rebuild}, when rebuilding should end"
    return f"from the end of rebuilding to {last}"


def hardest(advice: Advice, rows: Table) -> str:
    """Names the test with the highest risk in the table `stress`."""
    chance, worst = advice.stock.chance, 1 + int(np.argmax(rows["risk"][1:]))
    return (
        f"The hardest stress test is “{NAMES[rows['test'][worst]]}”. Its risk is "
        f"{chance(rows['review_risk'][worst])} {review_period(advice)}, and "
        f"{chance(rows['risk'][worst])} if nobody ever notices."
    )


def breaches(advice: Advice, rows: Table) -> str:
    limit, risks = advice.values["risk_limit"], rows["review_risk"][1:]
    subject = "A closure" if advice.chosen == CLOSED else "The rule"
    when, broken = review_period(advice), int(np.sum(risks > limit))
    if not broken:
        return f"{subject} keeps your {wording.percent(limit)} limit in every test {when}."
    return (
        f"{subject} breaks your {wording.percent(limit)} limit in {broken} of the {len(risks)} "
        f"tests {when}."
    )


def _remedy(advice: Advice, outcomes: list[_Outcome], safest: float) -> str:
    if all(outcome.review_risk <= advice.values["risk_limit"] for outcome in outcomes[1:]):
        return ""
    if np.isnan(safest):
        return "No rule keeps it in all of them."
    if not safest:
        return "It takes a quota of zero this year to keep it in all of them."
    if np.isclose(safest, advice.quota):
        return "A more cautious rule keeps it in all of them, with the same quota this year."
    return f"The best rule that keeps it in all of them gives {advice.stock.weight(safest)}."


def described(advice: Advice, test: str) -> str:
    """A test's name, with its size."""
    if test == NONE:
        return NAMES[test]
    size = named(advice.values, STRESS_SIZES[test])
    forms = {"creep": f"{wording.percent(size)} a year", "hyperstable": f"power {size:g}"}
    return f"{NAMES[test]} ({forms.get(test, f'× {size:g}')})"


CAPTION = (
    "Each test is the advised rule on the same futures, and the manager does not know what has gone "
    "wrong. The safe quota is that of the best rule that also keeps your limit up to the review."
)


def _exhibits(advice: Advice, outcomes: list[_Outcome], review: Table | None) -> Iterator[Exhibit]:
    stock, limit = advice.stock, advice.values["risk_limit"]
    plot, years = Plot(YEAR, units.RISK_AXIS), stock.years_ahead(advice.values["years"])
    for outcome, colour in zip(outcomes, (colours.BEST, *colours.SERIES), strict=False):
        plot.line(years, 100 * outcome.below, NAMES[outcome.test], colour)
    plot.level("y", 100 * limit, f"{wording.percent(limit)} limit", colours.RED)
    yield plot.level("x", years[0] + advice.years_to_review - 1, "Review").chart(
        "stress_risk",
        "The risk in each year, if nobody notices",
        "A review can catch a fault before its risk has grown.",
    )
    if review:
        name = str(review["series"][0])
        plot = Plot(replace(YEAR, format="d"), Axis(name, from_zero=True))
        plot.band(review["year"], review["low"], review["high"], "95% range", colours.BLUE, 0.25)
        for edge in ("low", "high"):
            plot.points(review["year"], review[edge], "", colours.BLUE, size=7)
        yield plot.chart(
            "review_range",
            f"Where {name} should stay",
            "If it falls outside this range two years running, review the rule at once.",
        )
    columns: dict[str, Column] = {
        "Test": [described(advice, outcome.test) for outcome in outcomes],
        f"Risk {review_period(advice)}": [units.risk_cell(o.review_risk, limit) for o in outcomes],
        "Risk if nobody notices": [units.risk_cell(o.risk, limit) for o in outcomes],
        "Mean catch": [stock.about(outcome.mean_catch) for outcome in outcomes],
        "Safe quota": [o.note or stock.weight(o.safe_quota) for o in outcomes],
    }
    yield Sheet.of("stress", "Stress tests", CAPTION, columns, marked=0)


_QUANTITIES = {
    "quota": units.weight_figure("Quota (TAC)", _NO_TRIAL),
    "risk": Quantity("Risk", style="chance", missing=_NO_TRIAL),
    "worst_review_risk": Quantity(
        "Highest risk up to the review", style="chance", missing=_NO_TRIAL
    ),
    "worst_risk": Quantity("Highest risk if nobody notices", style="chance", missing=_NO_TRIAL),
    "safe_quota": units.weight_figure("Quota that withstands every test"),
}


def analysis(advice_for: Callable[[Any], Advice]) -> Analysis:
    return Analysis(
        name="stress",
        label="Stress tests",
        description="What if something goes wrong, and nobody knows?",
        run=lambda values: _findings(advice_for(values)),
        quantities=_QUANTITIES,
        headline=tuple(_QUANTITIES),
    )
