"""What an advice sheet says, in the order in which it is read."""

import datetime
from collections.abc import Callable, Iterator
from copy import copy
from dataclasses import replace
from typing import Any

import numpy as np

from fishdash.charts import colours
from fishdash.core.errors import InputError
from fishdash.core.findings import ADVICE_NOTE, Chart
from fishdash.core.parameters import Note, Parameter
from fishdash.core.records import Records
from fishdash.core.scenario import Scenario
from fishdash.models.advising import options, stress, units
from fishdash.models.advising.advice import Advice
from fishdash.models.advising.parameters import STRESS_SIZES
from fishdash.models.advising.policy import RULE, past_catches
from fishdash.models.advising.sentences import PROVISO, against_last, instruction
from fishdash.models.your_stock import advice as by_biomass
from fishdash.models.your_stock_at_age import advice as by_age
from fishdash.report.sheet import parts, regulation
from fishdash.report.sheet.by_age import ByAge
from fishdash.report.sheet.by_biomass import ByBiomass
from fishdash.report.sheet.parts import (
    Content,
    Entry,
    Grid,
    Items,
    Part,
    Row,
    Section,
    Settings,
    Tile,
    Words,
)
from fishdash.report.sheet.subject import Subject
from fishdash.text import wording
from fishdash.text.messages import Severity
from fishdash.version import __version__

_SUBJECTS: dict[str, tuple[type[Subject], Callable[[Any], Advice]]] = {
    "your-stock": (ByBiomass, by_biomass.advice_for),
    "your-stock-at-age": (ByAge, by_age.advice_for),
}
_CHARTS_IN_A_ROW = 3
_PRINTED_YEARS = (0, 1, 2, 4, 9, 19)
"""Counted from the quota year."""
_PRINTED_SERIES = 10
_LARGE = 1000
"""From here on, a setting is written with commas."""


def has_sheet(model_name: str) -> bool:
    return model_name in _SUBJECTS


def content_of(scenario: Scenario, with_checks: bool) -> Content:
    if not has_sheet(scenario.model.name):
        raise InputError(
            f"An advice sheet is for your own stock, not for the model {scenario.model.label}. "
            "Make a report instead."
        )
    with np.errstate(all="ignore"):
        subject, advice_for = _SUBJECTS[scenario.model.name]
        return _content(subject(scenario, advice_for(scenario.values), with_checks))


def _content(subject: Subject) -> Content:
    scenario, stock, findings = subject.scenario, subject.advice.stock, subject.policy.findings
    unnamed = scenario.preset.label if stock.verdict.invented else "Your stock"
    invented = (
        " The data are invented, and describe no real stock." if stock.verdict.invented else ""
    )
    advice, tests, hardest = subject.advice, subject.stress.findings.tables["stress"], ""
    if advice.tried:
        hardest = f"{stress.hardest(advice, tests)} {stress.breaches(advice, tests)}"
    # The checks come first, since page one may have to shorten the line.
    warnings = [*(subject.checks.warnings if subject.checks else ()), *findings.warnings]
    gists = dict.fromkeys(w.gist or w.finding for w in warnings if w.severity == "caution")
    return Content(
        scenario=scenario,
        name=scenario.name or unnamed,
        title=f"Catch advice for {stock.quota_year}",
        standing=ADVICE_NOTE + invented,
        failures=[text.removeprefix("Not reliable. ") for text in _warnings(subject, "failure")],
        advice=instruction(subject.advice),
        tiles=[_quota_tile(subject), *subject.standing(), *_risk_tiles(subject)],
        reasons=findings.answer.removeprefix(findings.lead).strip(),
        hardest_test=hardest,
        cautions=f"Take care: {'; '.join(gists)}." if gists else "",
        first_page=[_through_time(subject), _options(subject)],
        later_pages=[
            *_change(subject),
            _rule(subject),
            _risk(subject),
            *_stress(subject),
            _trust(subject),
            _basis(subject),
        ],
        imprint=(
            f"FishDash {__version__}, model {scenario.model.name}, seed {scenario.values['seed']}, "
            f"{datetime.date.today().isoformat()}. This file holds the data and every setting: drop "
            "it on FishDash to reopen the work."
        ),
    )


def _warnings(subject: Subject, severity: Severity) -> list[str]:
    views = (
        subject.checks,
        subject.policy.findings,
        subject.status.findings,
        subject.options.findings,
    )
    found = (w for view in views if view for w in view.warnings if w.severity == severity)
    return list(dict.fromkeys(str(w) for w in found if w.code != "invented_data"))


def _quota_tile(subject: Subject) -> Tile:
    stock, quota = subject.advice.stock, subject.advice.quota
    label = "Stopgap quota" if np.isfinite(subject.advice.stopgap) else "Quota (TAC)"
    note = against_last(stock, quota).lstrip(",: ")
    return Tile(f"{label}, {stock.quota_year}", parts.amount(quota), subject.unit, note)


def _risk_tiles(subject: Subject) -> Iterator[Tile]:
    """While a stock rebuilds, the risk leaves out the first years, so it never stands alone."""
    if not subject.advice.tried:
        yield Tile("Risk", Entry("not known"), note="it needs a history")
        return
    found, limit = subject.policy.findings.summary, subject.advice.values["risk_limit"]
    if found["rebuild_years"] != 0:
        first = parts.chance(found["next_year_risk"], limit)
        yield Tile("Chance below Blim", first, note=f"as {subject.advice.stock.quota_year} ends")
    risk = parts.chance(found["risk"], limit)
    yield Tile(
        options.risk_label(subject.advice), risk, note=f"your limit is {wording.percent(limit)}"
    )


def _through_time(subject: Subject) -> Section:
    """With no past to show, the forecast takes its place."""
    stock = subject.advice.stock
    charts = subject.status.charts("fishing", "stock")
    titles = {"fishing": "Fishing pressure", "stock": stock.measure}
    charts = [replace(chart, title=titles[chart.name]) for chart in charts]
    if stock.catches[0].size:
        plot = past_catches(stock).columns(
            [stock.quota_year], [subject.advice.quota], "Advice", RULE
        )
        if stock.yardsticks.msy:
            plot.level("y", stock.yardsticks.msy, "MSY", colours.MUTED)
        charts.insert(0, plot.chart("catch", "Catch", ""))
    title = "The stock through time" if charts else "The forecast"
    charts += [*subject.options.charts("option_ssb"), *subject.policy.charts("catch_at_age")]
    return Section(title, [Row(charts[:_CHARTS_IN_A_ROW])])


def _options(subject: Subject) -> Section:
    found, values = subject.options.findings.tables["options"], subject.advice.values
    names = [Entry(row[0].text) for row in subject.options.sheet("options").rows]
    forecasts, limit = subject.forecasts(), values["risk_limit"]
    columns, caption = {"Basis": names, **forecasts.columns}, forecasts.caption
    later: dict[str, list[Entry]] = {}
    leading: dict[str, list[Entry]] = {}
    if values["last_quota"] is not None:
        leading["Against the last quota"] = list(map(parts.change, found["quota_change_percent"]))
    if subject.advice.tried:
        first = np.asarray(found.get("next_year_risk", found.get("below_limit_probability")))
        unit = units.value_unit(values)
        later = {
            "Chance then below Blim": [parts.chance(x, limit) for x in first],
            options.risk_label(subject.advice): [parts.chance(x, limit) for x in found["risk"]],
            parts.with_unit("Value given up", parts.shortened(unit, 16)): [
                parts.MISSING if np.isnan(worth) else parts.rough(worth)
                for worth in found[units.column("value_given_up", unit)].tolist()
            ],
        }
        leading[options.OVERFISHING] = list(map(parts.chance, found["overfishing_probability"]))
        leading[options.KEPT] = [
            parts.chance(x, limit) for x in found["kept_below_limit_probability"]
        ]
        caption += (
            " The risk is that of one year of that catch, after which the advised rule repairs "
            "any harm. ▲ marks a chance over your limit."
        )
    # Paper leads with what separates the options. The workbook adds it after its other columns.
    printed = [*list(columns)[:3], *leading, *list(columns)[3:], *list(later)[:2]]
    columns |= later | leading
    order = [list(columns).index(heading) for heading in printed]
    rows = [list(row) for row in zip(*columns.values(), strict=True)]
    for place, why_not in enumerate(found.get("note", ())):
        if why_not:
            rows[place] = [names[place], Entry(str(why_not))]
    grid = Grid("Catch options", caption, list(columns), rows, marked=0, printed_columns=order)
    return Section("Catch options", [grid])


def _change(subject: Subject) -> Iterator[Section]:
    """For an update of last year's advice."""
    found, column = subject.policy.findings.tables.get("change"), subject.advice.stock.column
    if found is not None:
        steps = zip(found["step"], found[column("change")], found[column("quota")], strict=True)
        rows = [
            [Entry(str(step)), parts.amount(x), parts.amount(quota)] for step, x, quota in steps
        ]
        headings = ["Step", subject.weighed("Change"), subject.weighed("Quota")]
        caption = "The middle steps change what the rule wants. Each is taken after those above it."
        yield Section(
            "Why the advice has changed",
            [Grid("Change", caption, headings, rows, marked=len(rows) - 1)],
        )


def _rule(subject: Subject) -> Section:
    said: list[Part] = [Items(regulation.clauses(subject), numbered=True)]
    if not regulation.is_closure(subject):
        chart = replace(subject.policy.charts("rule")[0], title="The quota at each stock")
        said += [
            Words(regulation.worked_example(subject)),
            Row([regulation.look_up(subject), chart]),
        ]
    return Section("The rule", said)


def _risk(subject: Subject) -> Section:
    if not subject.advice.tried:
        text = (
            "The risk is not known. Trying a rule takes a history of spawning stock and recruits, "
            "which the tables lack. Nothing on this sheet shows that the quota is safe."
        )
        return Section("The risk", [Words(text)])
    advice, values = subject.advice, subject.advice.values
    tried = "A closure" if regulation.is_closure(subject) else "The rule"
    text = (
        f"{tried} was tried on {advice.trial.futures:,} simulated futures of "
        f"{wording.count(values['years'], 'year')}. The risk is the highest chance, in any one "
        "year, of ending it below Blim"
    )
    if rebuild := advice.search.rebuild_years:
        text += (
            f", counted from the end of {advice.stock.quota_year + rebuild - 1} to give the stock "
            "time to rebuild"
        )
    limit = values["risk_limit"]
    text += (
        f". It is {wording.about_chance(advice.risk, limit)}, {PROVISO}. That is "
        f"{'within' if advice.risk <= limit else 'over'} your limit of {wording.percent(limit)}."
    )
    if advice.trial.futures > values["futures"]:
        text += " There are more futures than were asked for, since the quota turns on the risk."
    charts = [_without_dots(chart) for chart in subject.policy.charts("risk", "stock", "catch")]
    return Section("The risk", [Words(text), Row(charts), _outlook(subject), _kobe_matrix(subject)])


def _stress(subject: Subject) -> Iterator[Section]:
    if not subject.advice.tried:
        return
    found, advice = subject.stress.findings.tables["stress"], subject.advice
    column, limit = advice.stock.column, advice.values["risk_limit"]
    columns = {
        "Stress test": [Entry(stress.described(advice, test)) for test in found["test"]],
        f"Risk {stress.review_period(advice)}": [
            parts.chance(x, limit) for x in found["review_risk"]
        ],
        "Risk if nobody notices": [parts.chance(x, limit) for x in found["risk"]],
        subject.weighed("Mean catch"): list(map(parts.amount, found[column("mean_catch")])),
        subject.weighed("Safe quota"): [
            Entry("no rule is safe") if np.isnan(x) else parts.amount(x)
            for x in found[column("safe_quota")]
        ],
    }
    rows = list(zip(*columns.values(), strict=True))
    tests = Grid("Stress tests", stress.CAPTION, list(columns), rows, marked=0)
    yield Section("Stress tests", [Row([tests, *regulation.expected_range(subject)])])


def _kobe_matrix(subject: Subject) -> Grid:
    """It is for the workbook, as paper has no room for it."""
    catches, years, green, below = list(subject.options.findings.tables["kobe_matrix"].values())[:4]
    limit = subject.advice.values["risk_limit"]
    rows = [
        [parts.amount(catch), parts.year(year), parts.chance(good), parts.chance(bad, limit)]
        for catch, year, good, bad in zip(catches, years, green, below, strict=True)
    ]
    headings = [
        subject.weighed("Constant catch"),
        "Year",
        "Chance of a green year",
        "Chance below Blim",
    ]
    return Grid(
        "Kobe matrix", subject.options.sheet("kobe_matrix").caption, headings, rows, printed_rows=()
    )


def _without_dots(chart: Chart) -> Chart:
    """Many indices would hide a small chart."""
    plot = copy(chart.plot)
    plot.traces = [trace for trace in plot.traces if trace.get("mode") != "markers"]
    return replace(chart, plot=plot)


def _outlook(subject: Subject) -> Grid:
    found, advice = subject.policy.findings.tables["outlook"], subject.advice
    catches, below = found[advice.stock.column("mean_catch")], found["below_limit_probability"]
    limit, counted = advice.values["risk_limit"], max((advice.search.rebuild_years or 0) - 1, 0)
    rows = [
        [parts.year(year), parts.amount(catch), parts.chance(chance, limit)]
        for year, catch, chance in zip(found["year"], catches, below, strict=True)
    ]
    worst = counted + int(np.argmax(below[counted:]))
    printed = sorted({*(k for k in _PRINTED_YEARS if k < len(rows)), worst, len(rows) - 1})
    headings = ["Year", subject.weighed("Mean catch"), "Chance of ending it below Blim"]
    return Grid("Outlook", "", headings, rows, printed_rows=printed)


def _trust(subject: Subject) -> Section:
    failures, cautions = _warnings(subject, "failure"), _warnings(subject, "caution")
    checks = "The checks" if subject.checks else "The quick checks"
    if failures:
        opening = "The result is not reliable, and the quota is only a stopgap."
    elif cautions:
        opening = f"{checks} find no failure, but {wording.count(len(cautions), 'caution')}."
    else:
        opening = f"{checks} raise no caution."
    if failures or cautions:
        opening += " Each finding ends with what would improve the advice."
    if subject.checks:
        more = subject.checks.answer.removeprefix(subject.checks.lead).strip()
    else:
        more = (
            "The Checks view in FishDash has more tests, which were not run for this sheet. Look "
            "at them before the advice is adopted."
        )
    said: list[Part] = [Words(opening), Items([*failures, *cautions])]
    return Section(
        "How far it can be trusted", [*said, Words(f"{more} {subject.basis().blind_spots}")]
    )


def _basis(subject: Subject) -> Section:
    basis = subject.basis()
    data = basis.data
    data = replace(data, printed_rows=range(min(len(data.rows), _PRINTED_SERIES)))
    if len(data.rows) > _PRINTED_SERIES:
        data = replace(data, caption=f"There are {len(data.rows)} series in all.")
    return Section(
        "Data and assumptions",
        [
            Words(basis.method),
            Row([basis.estimates, data]),
            Items(_warnings(subject, "note"), room=2000),
            Settings(list(_settings(subject.scenario))),
            replace(basis.history, printed_rows=()),
        ],
    )


def _settings(scenario: Scenario) -> Iterator[tuple[str, Entry, str]]:
    values = scenario.values
    for parameter in scenario.model.parameters:
        if not _is_set(parameter, scenario):
            continue
        value, unit = values[parameter.name], parameter.value_unit(values)
        entry = Entry(parameter.rounded(value, values) or "not given")
        if isinstance(value, float) and value >= _LARGE:
            entry = Entry(f"{parts.figure(value, 7)} {unit}".strip())
        if isinstance(value, int | float) and not isinstance(value, bool):
            entry = replace(entry, value=value)
        yield parameter.label, entry, unit


def _is_set(parameter: Parameter[Any], scenario: Scenario) -> bool:
    """Or cleared, where the preset has a value."""
    values = scenario.values
    if isinstance(parameter, Records | Note) or parameter.hidden:
        return False
    if parameter.name in STRESS_SIZES.values():  # The table of stress tests has them.
        return False
    if parameter.name == "references_measure":
        return values["blim"] is not None or values["btrigger"] is not None
    usual = scenario.preset.values[parameter.name]
    return values[parameter.name] not in (None, "") or usual not in (None, "")
