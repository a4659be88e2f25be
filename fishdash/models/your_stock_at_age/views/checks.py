"""Checks: the files' totals against ours, the recruit fits, and the quota under other recruitment."""

from collections.abc import Iterator

import numpy as np

from fishdash.charts import colours
from fishdash.charts.plot import YEAR, Axis, Plot
from fishdash.core.findings import Column, Exhibit, Findings, Quantity, Sheet, Table, table
from fishdash.core.model import Analysis
from fishdash.core.parameters import changed
from fishdash.models.advising import refits as sensitivity
from fishdash.models.advising import verdict
from fishdash.models.advising.refits import AS_GIVEN, Refit
from fishdash.models.your_stock_at_age import trust
from fishdash.models.your_stock_at_age.advice import advice_for
from fishdash.models.your_stock_at_age.stock import Stock
from fishdash.models.your_stock_at_age.values import Values
from fishdash.models.your_stock_at_age.views import status_charts
from fishdash.models.your_stock_at_age.views.status_charts import CURVE_NAMES
from fishdash.text import wording
from solvers.runtime import progress
from solvers.your_stock_at_age.recruitment import CURVES

_RECENT_YEARS = 10


def run(values: Values) -> Findings:
    stock = Stock(values)
    compared = {c.name: c for c in trust.comparisons(stock)}
    with progress.stage(0.0, 1.0, "Trying other recruitment"):
        found = progress.each(lambda change: _refit(*change), list(_changes(stock)))
    refits, stocks = [refit for refit, _ in found], [other for _, other in found]
    summary = {f"{name}_ratio": comparison.ratio for name, comparison in compared.items()}
    summary |= sensitivity.summary(refits)
    rest = [
        f"{wording.capitalised(c.ours_label)} is typically {c.ratio:.2f} times {c.theirs_label}."
        for c in compared.values()
        if c.ratio
    ] or ["The files hold no totals of their own to check the tables against."]
    rest.append(sensitivity.sentence(stock, refits))
    doubts = list(sensitivity.cautions(refits))
    columns = {
        f"{whose}_{name}{'' if name == 'f' else '_t'}": series
        for name, c in compared.items()
        for whose, series in (("our", c.ours), ("their", c.theirs))
    }
    tables = {
        "refits": table(
            change=[refit.label for refit in refits],
            quota_t=[refit.quota for refit in refits],
            blim_t=[other.blim for other in stocks],
            fmsy=[other.fmsy for other in stocks],
            msy_t=[refit.msy for refit in refits],
            uncapped_quota_t=[refit.uncapped_quota for refit in refits],
            relative_stock=[refit.relative_stock for refit in refits],
        ),
        "totals": table(year=stock.history.years, **columns),
    }
    lead = verdict.of_checks(stock, doubts)
    return verdict.findings(
        stock, lead, rest, summary, tables, lambda: _exhibits(stock, tables["refits"]), doubts
    )


def _changes(stock: Stock) -> Iterator[tuple[str, Values]]:
    if not stock.has_history:
        return
    yield AS_GIVEN, stock.values
    for curve, name in zip(CURVES, CURVE_NAMES, strict=True):
        yield f"{name} alone", changed(stock.values, recruitment=curve)
    if len(stock.history.pairs[0]) > _RECENT_YEARS:  # Ten years are too few to move Blim by.
        yield (
            "The last ten year classes",
            changed(stock.values, recruit_years=_RECENT_YEARS, blim=stock.blim),
        )


def _refit(label: str, values: Values) -> tuple[Refit, Stock]:
    advice = advice_for(values)
    stock = advice.stock
    status = stock.ssb / (stock.bmsy or np.nan)
    return Refit(label, True, advice.quota, advice.wanted, status, stock.msy), stock


def _exhibits(stock: Stock, refits: Table) -> Iterator[Exhibit]:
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
    if not stock.has_history:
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
    columns: dict[str, Column] = {
        "Recruitment": map(str, refits["change"]),
        "Quota (TAC)": map(stock.weight, refits["quota_t"]),
        "Before the cap": map(stock.weight, refits["uncapped_quota_t"]),
        "SSB against Bmsy": map(
            wording.or_dash(lambda x: wording.number(x, 2)), refits["relative_stock"]
        ),
        "Blim": map(stock.about, refits["blim_t"]),
        "Fmsy": [wording.number(fmsy, 2) for fmsy in refits["fmsy"]],
        "MSY": map(stock.about, refits["msy_t"]),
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
        **sensitivity.quantities("needs a history"),
    },
    headline=("ssb_ratio", "catch_ratio", *sensitivity.HEADLINE),
    slow=True,
)
