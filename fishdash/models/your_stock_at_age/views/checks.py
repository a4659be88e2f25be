"""Checks: the files' totals against ours, the recruit fits, and the quota under other recruitment."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from fishdash.charts import colours
from fishdash.charts.plot import YEAR, Axis, Plot
from fishdash.core.findings import Exhibit, Findings, Quantity, Sheet, table
from fishdash.core.model import Analysis
from fishdash.core.parameters import changed
from fishdash.models.advising import verdict
from fishdash.models.advising.managed import doubt
from fishdash.models.advising.units import weight_figure
from fishdash.models.your_stock_at_age import trust
from fishdash.models.your_stock_at_age.advice import advice_for
from fishdash.models.your_stock_at_age.stock import Stock
from fishdash.models.your_stock_at_age.values import Values
from fishdash.models.your_stock_at_age.views import status_charts
from fishdash.models.your_stock_at_age.views.status_charts import CURVE_NAMES
from fishdash.text import wording
from fishdash.text.messages import Message
from solvers.runtime import progress
from solvers.your_stock_at_age.recruitment import CURVES

_RECENT_YEARS = 10
_SENSITIVE = 0.25


@dataclass(frozen=True)
class _Refit:
    label: str
    quota: float
    blim: float
    fmsy: float
    msy: float


def run(values: Values) -> Findings:
    stock = Stock(values)
    compared = {c.name: c for c in trust.comparisons(stock)}
    with progress.stage(0.0, 1.0, "Trying other recruitment"):
        refits = progress.each(lambda change: _refit(*change), list(_changes(stock)))
    quotas = [refit.quota for refit in refits]
    summary = {f"{name}_ratio": comparison.ratio for name, comparison in compared.items()}
    summary |= {
        "lowest_quota": min(quotas, default=None),
        "highest_quota": max(quotas, default=None),
    }
    rest = [
        f"{wording.capitalised(c.ours_label)} is typically {c.ratio:.2f} times {c.theirs_label}."
        for c in compared.values()
        if c.ratio
    ] or ["The files hold no totals of their own to check the tables against."]
    if quotas:
        span = f"from {wording.number(min(quotas))} to {stock.weight(max(quotas))}"
        rest.append(f"Under other recruitment the quota runs {span}.")
    doubts = list(_sensitivity(refits))
    columns = {
        f"{whose}_{name}{'' if name == 'f' else '_t'}": series
        for name, c in compared.items()
        for whose, series in (("our", c.ours), ("their", c.theirs))
    }
    tables = {
        "refits": table(
            change=[refit.label for refit in refits],
            quota_t=quotas,
            blim_t=[refit.blim for refit in refits],
            fmsy=[refit.fmsy for refit in refits],
            msy_t=[refit.msy for refit in refits],
        ),
        "totals": table(year=stock.history.years, **columns),
    }
    lead = verdict.of_checks(stock, doubts)
    return verdict.findings(
        stock, lead, rest, summary, tables, lambda: _exhibits(stock, refits), doubts
    )


def _changes(stock: Stock) -> Iterator[tuple[str, Values]]:
    if not stock.has_history:
        return
    yield "As given", stock.values
    for curve, name in zip(CURVES, CURVE_NAMES, strict=True):
        yield f"{name} alone", changed(stock.values, recruitment=curve)
    if len(stock.history.pairs[0]) > _RECENT_YEARS:  # Ten years are too few to move Blim by.
        yield (
            "The last ten year classes",
            changed(stock.values, recruit_years=_RECENT_YEARS, blim=stock.blim),
        )


def _refit(label: str, values: Values) -> _Refit:
    advice = advice_for(values)
    return _Refit(label, advice.quota, advice.stock.blim, advice.stock.fmsy, advice.stock.msy)


def _sensitivity(refits: list[_Refit]) -> Iterator[Message]:
    lowest = min(refits, key=lambda refit: refit.quota, default=None)
    if lowest and lowest.quota < (1 - _SENSITIVE) * refits[0].quota:
        yield doubt(
            "sensitive_quota",
            "other recruitment gives a much lower quota",
            "The lowest is {quota} t, for “{change}”.",
            "Find out whether that could be true before you set the quota.",
            quota=lowest.quota,
            change=lowest.label,
        )


def _exhibits(stock: Stock, refits: list[_Refit]) -> Iterator[Exhibit]:
    for c in (c for c in trust.comparisons(stock) if c.ratio):
        axis = (
            Axis("Mean F", from_zero=True)
            if c.name == "f"
            else stock.axis("SSB" if c.name == "ssb" else "Catch")
        )
        plot = Plot(YEAR, axis).line(
            stock.history.years, c.ours, wording.capitalised(c.ours_label), colours.BLUE
        )
        plot.points(
            stock.history.years, c.theirs, wording.capitalised(c.theirs_label), colours.PAST, size=7
        )
        title = f"{wording.capitalised(c.ours_label)}, checked"
        yield plot.chart(f"check_{c.name}", title, "The dots should lie on the line.")
    if not refits:
        return
    yield status_charts.pairs(stock)
    (ssb, recruits, years), fits = stock.history.pairs, stock.recruitment
    best = int(np.argmax(fits.weights))
    plot = Plot(
        Axis("Year class", format="d"), Axis("Log of recruits over the curve", format=".2f")
    )
    plot.columns(years, np.log(recruits / fits.best.at(ssb)[best]), "", colours.BLUE)
    caption = (
        f"Against the {CURVE_NAMES[best]} curve. The spread is {np.median(fits.spread):.2f}, and the "
        f"correlation from year to year {np.median(fits.correlation):.2f}. The futures have both."
    )
    yield plot.chart("residuals", "Good and bad years for recruits", caption)
    columns = {
        "Recruitment": [refit.label for refit in refits],
        "Quota (TAC)": [stock.weight(refit.quota) for refit in refits],
        "Blim": [stock.about(refit.blim) for refit in refits],
        "Fmsy": [wording.number(refit.fmsy, 2) for refit in refits],
        "MSY": [stock.about(refit.msy) for refit in refits],
    }
    yield Sheet.of(
        "refits",
        "The quota under other recruitment",
        "Each is the whole analysis again.",
        columns,
        marked=0,
    )


def _ratio(label: str) -> Quantity:
    return Quantity(label, "times", missing="not in the files")


ANALYSIS = Analysis(
    name="checks",
    label="Checks",
    description="Can it be trusted?",
    run=run,
    quantities={
        "ssb_ratio": _ratio("Our SSB against the files'"),
        "catch_ratio": _ratio("Our catch against the files'"),
        "f_ratio": _ratio("Our F against the files'"),
        "catch_numbers_ratio": _ratio("Implied against counted catch"),
        "lowest_quota": weight_figure("Lowest quota", "needs a history"),
        "highest_quota": weight_figure("Highest quota", "needs a history"),
    },
    headline=("ssb_ratio", "catch_ratio", "lowest_quota", "highest_quota"),
    slow=True,
)
