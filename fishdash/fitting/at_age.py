"""At-age tables in words and figures, with a check that they agree with each other."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from fishdash.charts import colours
from fishdash.charts.plot import YEAR, Axis, Plot
from fishdash.core.errors import InputError
from fishdash.core.findings import Column, Exhibit, Findings, Quantity, Sheet, table
from fishdash.core.parameters import Values
from fishdash.data.reading import AGE_ROLES, Reading
from fishdash.data.units import TONNES
from fishdash.fitting import to_age_structured
from fishdash.fitting.age_stock import AgeStock, age_stock, needs
from fishdash.fitting.assessment import Assessment, Check, UnansweredError, Verdict, labels_of
from fishdash.fitting.checklist import HEAVIEST, LIGHTEST
from fishdash.models import mackerel
from fishdash.text import wording
from fishdash.text.messages import relayed
from solvers.numerics.arrays import Floats
from solvers.numerics.convergence import Convergence

ASKS = ("first_year", "recent_years", "plus_group")
QUANTITIES = {
    "ssb": Quantity("SSB in {year}", "kt"),
    "biomass": Quantity("Biomass in {year}", "kt"),
    "last_f": Quantity("Last f", "per year"),
    "last_catch": Quantity("Last catch", "kt", missing="unknown"),
    "recruits": Quantity("Mean recruits", "millions"),
    "recruits_sd": Quantity("Their spread", "millions"),
}
_JANUARY = (
    " The files give no shares of F and M before spawning, so the SSB is January's. Blim is an SSB at "
    "spawning time, which may be much lower: give the shares under Biology."
)
_FEWEST_YEARS = 10
_FAR, _APART = 2.0, 1.2
_UNLIKE_WEIGHTS, _HIGHEST_F = 5.0, 3.0


def lacking(reading: Reading) -> str:
    """What no answer can stand in for."""
    roles = [table.role for table in reading.tables if table.role]
    missing = [] if "numbers" in roles else ["stock numbers at age, from an assessment"]
    if {"stock_weight", "catch_weight"}.isdisjoint(roles):
        missing.append("weights at age")
    if not missing:
        return ""
    held = wording.listing([AGE_ROLES[role].lower().replace("(f)", "(F)") for role in roles])
    return (
        f"Nothing can be worked out by age without {wording.listing(missing)}. These tables hold "
        f"{held or 'nothing that was recognised'}. Add what is missing, or say which table holds it."
    )


def assess(reading: Reading, answers: Values, name: str) -> Assessment:
    if reason := lacking(reading):
        raise InputError(reason)
    if unanswered := tuple(key for key in needs(reading) if answers[key] is None):
        error = UnansweredError(f"The tables do not give the {labels_of(unanswered)}.")
        error.names = unanswered
        raise error
    with np.errstate(all="ignore"):
        stock = age_stock(reading, answers)
        checks = list(_checks(reading, stock))
    year, catch = int(stock.years[-1]), stock.catch[-2:][0]
    mean, spread = to_age_structured.recruitment(stock)
    unitless = any(t.role == "numbers" and not t.unit for t in reading.tables)
    restated = _restated(stock, answers["recent_years"])
    history = table(
        year=stock.years, ssb_kt=stock.ssb, catch_kt=stock.catch, recruits_millions=stock.recruits
    )
    return Assessment(
        method="ages",
        model=mackerel.MODEL,
        name=name,
        unmarked=Findings(
            answer=(
                f"In {year} the spawning stock was about {wording.about(stock.ssb[-1])} kt, "
                f"{stock.when}. Fully selected ages were last fished at an f of "
                f"{wording.number(stock.last_f, 2)}.{restated}"
            ),
            summary={
                "ssb": float(stock.ssb[-1]),
                "biomass": float(stock.numbers @ stock.weight),
                "last_f": stock.last_f,
                "last_catch": float(catch) if np.isfinite(catch) else None,
                "recruits": mean,
                "recruits_sd": spread,
            },
            tables={"history": history},
            warnings=[relayed("assumed", text) for text in stock.notes],
            exhibits=lambda: _exhibits(stock, answers["recent_years"]),
            convergence=Convergence(0.0, 0, True),
        ),
        quantities=QUANTITIES,
        headline=("ssb", "biomass", "last_catch", "last_f", "recruits"),
        labels={"year": year},
        checks=checks,
        asks=(*ASKS, *needs(reading), "name", "price", "currency", "cost_share", "ssb_floor"),
        origin=(
            f"The stock is that of {year} in your at-age tables, taken as exact. Recruitment started "
            f"as its mean over {stock.years[0]}–{year}, which does not fall with the spawning stock: "
            "try Ricker under Biology."
            + restated
            + ("" if stock.f_before or stock.m_before else _JANUARY)
            + "".join(f" The {labels_of([key])} is an assumption." for key in needs(reading))
            + (" The numbers had no unit, and were taken as thousands." if unitless else "")
        ),
        parameters=partial(to_age_structured.parameters, reading, stock),
    )


def _restated(stock: AgeStock, recent_years: int) -> str:
    """Why the plan's first SSB is not that of the tables, where the two read differently."""
    own, planned = wording.number(stock.ssb[-1]), wording.number(stock.planned_ssb)
    if own == planned:
        return ""
    return (
        f" The tables' own figures for {stock.years[-1]} give an SSB of {own} kt. The plan starts "
        f"from {planned} kt{' at the last f' if stock.f_before else ''}, as it uses the mean "
        f"weights and maturity of the {wording.count(recent_years, 'year')} before."
    )


def _checks(reading: Reading, stock: AgeStock) -> Iterator[Check]:
    heaviest = f"The heaviest age weighs {wording.number(stock.weight.max())} kg."
    objection = next(_objections(stock, heaviest), "")
    yield Check("units", "Units plausible", "fail" if objection else "pass", objection or heaviest)
    if stock.doubts:
        yield Check("coverage", "Same years and ages", "caution", " ".join(stock.doubts))
    for role, label, ours in (("ssb", "SSB", stock.ssb), ("catch", "catch", stock.catch)):
        if series := reading.one_of(role):
            years = np.array(reading.years)
            theirs = series.values[np.isin(years, stock.years)] * TONNES.get(series.unit, 1.0) / 1e3
            what = f"The {label} of the tables", f"that in {series.file} (in {series.unit or 't'})"
            yield from _agreement(role, label, ours[np.isin(stock.years, years)] / theirs, *what)
    what = "The catch that numbers and F imply", "the reported one"
    yield from _agreement("f", "F", stock.model_catch / stock.catch, *what)
    count = int(np.isfinite(stock.recruits).sum())
    finding = f"Recruitment rests on {wording.count(count, 'year')}."
    yield Check(
        "history", "Enough history", "pass" if count >= _FEWEST_YEARS else "caution", finding
    )


def _objections(stock: AgeStock, heaviest: str) -> Iterator[str]:
    if not 0.001 <= stock.weight.max() <= 1000:
        yield f"{heaviest} Check the unit of the weights."
    ratio = np.median((stock.catch_weight / stock.weight)[stock.weight > 0])
    if not 1 / _UNLIKE_WEIGHTS <= ratio <= _UNLIKE_WEIGHTS:
        yield (
            f"A fish in the catch weighs {wording.number(ratio, 2)} times one in the stock. Check "
            "the units of the weights."
        )
    if stock.maturity.max() > 1:
        yield "Maturity is above 1. Give it as a share, not a percentage."
    if not stock.ssb[-1] > 0:
        yield "There is no spawning stock. Check the maturity."
    if not stock.mortality.max() > 0:
        yield "Natural mortality is 0 at every age. Check which table holds it."
    if stock.fished_share < LIGHTEST or stock.fished_share > HEAVIEST:
        yield (
            f"A typical year's catch is {wording.number(stock.fished_share, 2)} times the stock, "
            "which is not plausible. Check the units of catch and stock numbers."
        )
    if stock.last_f > _HIGHEST_F:
        yield (
            f"An f of {wording.number(stock.last_f, 2)} takes nearly every fish of an age in one "
            "year. Check that the tables have the same units and the same plus group."
        )


def _agreement(name: str, label: str, ratios: Floats, ours: str, theirs: str) -> Iterator[Check]:
    ratios = ratios[np.isfinite(ratios) & (ratios > 0)]
    if ratios.size:
        ratio = float(np.median(ratios))
        gap = max(ratio, 1 / ratio)
        verdict: Verdict = "fail" if gap > _FAR else "caution" if gap > _APART else "pass"
        finding = f"{ours} is typically {wording.number(ratio)} times {theirs}."
        advice = " Check the units." if verdict == "fail" else ""
        yield Check(
            f"{name}_agrees", f"{wording.capitalised(label)} agrees", verdict, finding + advice
        )


def _exhibits(stock: AgeStock, recent_years: int) -> Iterator[Exhibit]:
    plot = Plot(YEAR, Axis("Weight", "kt", from_zero=True))
    plot.columns(stock.years, stock.catch, "Catch", colours.PAST)
    yield plot.line(stock.years, stock.ssb, "SSB", colours.BEST).chart(
        "history", "Spawning stock and catch", f"SSB is numbers × weight × maturity, {stock.when}."
    )
    plot = Plot(YEAR, Axis(f"Fish of age {stock.ages[0]}", "millions", from_zero=True))
    plot.columns(stock.years, stock.recruits, "", colours.BLUE)
    plot.level("y", to_age_structured.recruitment(stock)[0], "Mean")
    caption = "The plan expects the mean. Its Uncertainty view adds the spread."
    yield plot.chart("recruits", "Recruitment", caption)
    columns: dict[str, Column] = {
        "Age": [*map(str, stock.ages[:-1]), f"{stock.ages[-1]}{'+' if stock.plus_group else ''}"],
        "Numbers (millions)": map(wording.number, stock.numbers),
        "Weight (kg)": map(wording.number, stock.weight),
        "In the catch (kg)": map(wording.number, stock.catch_weight),
        "Maturity": map("{:.2f}".format, stock.maturity),
        "Natural mortality": map("{:.2f}".format, stock.mortality),
        "Selectivity": map("{:.2f}".format, stock.selectivity),
    }
    yield Sheet.of(
        "ages",
        "What the plan starts from",
        f"The numbers of {stock.years[-1]}. The rest are means of the "
        f"{wording.count(recent_years, 'year')} before.",
        columns,
    )
