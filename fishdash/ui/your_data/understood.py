"""What the reader understood, with the means to correct it."""

from collections.abc import Iterable, Iterator, Mapping
from itertools import cycle

import numpy as np
from dash import html

from fishdash.charts import colours
from fishdash.charts.maps import Map
from fishdash.charts.plot import YEAR, Axis, Plot
from fishdash.core.findings import Cell, Exhibit, Sheet
from fishdash.data.reading import AGE_ROLES, SERIES_ROLES, UNUSED, AgeTable, Reading, Series
from fishdash.data.words.unit_words import UNITS_OF_ROLE, unit_in
from fishdash.text import wording
from fishdash.text.wording import without_options
from fishdash.ui import exhibits
from fishdash.ui.ids import attributes
from fishdash.ui.wire import Child
from solvers.numerics.arrays import Floats

_MOST_ROWS, _MOST_COLUMNS = 300, 40
_DRAWN = set(SERIES_ROLES) - {"catch", "index_error"}


def view(reading: Reading) -> list[Child]:
    """The charts come first, since a person sees a misreading there at a glance.

    Only a question that holds up the quota comes before them.
    """
    question = list(_in_question(reading))
    charts, corrections = _cards([*question, *_charts(reading)]), _corrections(reading)
    parts: list[Child] = [
        *(html.P(without_options(doubt), className="notice") for doubt in reading.doubts),
        *((corrections, charts) if question else (charts, corrections)),
        html.Ul(
            [html.Li(without_options(note)) for note in (*reading.plain_notes, *reading.routine)],
            className="warnings",
        ),
        _cards(_sheets(reading)),
    ]
    if reading.one_of("biomass") or reading.one_of("catch"):
        parts.append(_history_offer())
    return parts


def _cards(shown: Iterable[Exhibit]) -> html.Div:
    return html.Div([exhibits.card(f"read-{one.name}", one) for one in shown], className="exhibits")


def select(
    choice: str, key: str, options: Mapping[str, str], value: str, label: str
) -> html.Select:
    """assets/data.js sets its value, and passes a change on as the field `choice` of `Choices`."""
    return html.Select(
        [html.Option(text, value=name) for name, text in options.items()],
        **attributes(data_choice=choice, data_key=key, data_value=value, aria_label=label),
    )


def _corrections(reading: Reading) -> html.Div:
    def row(item: Series | AgeTable, name: str, roles: Mapping[str, str], span: str) -> html.Tr:
        unused = "Not used"
        if isinstance(item, Series) and item.part_of:
            unused = f"Part of: {SERIES_ROLES[item.part_of]}"
        role = select("roles", item.key, {**roles, UNUSED: unused}, item.role, f"What {name} is")
        unit: Child = None
        if units := UNITS_OF_ROLE.get(item.role):
            options = {"": "Not stated", **{unit: unit for unit in units}}
            unit = select("units", item.key, options, item.unit, f"Unit of {name}")
        cells = [html.Td(content) for content in (role, unit, span)]
        return html.Tr([html.Th(name, scope="row"), *cells])

    several = len({series.file for series in reading.series}) > 1 or bool(reading.tables)
    rows = [
        row(s, f"{s.heading} ({s.file})" if several else s.heading, SERIES_ROLES, _span(reading, s))
        for s in sorted(reading.series, key=lambda series: not series.role)[: 5 * _MOST_COLUMNS]
    ]
    rows += [
        row(t, t.key, AGE_ROLES, f"{t.years[0]}–{t.years[-1]}, ages {t.ages[0]}–{t.ages[-1]}")
        for t in reading.tables
    ]
    headings = [html.Th(text, scope="col") for text in ("Column or table", "Is", "Unit", "Covers")]
    table = html.Table([html.Thead(html.Tr(headings)), html.Tbody(rows)])
    return html.Div(table, className="scrolls corrections")


def _span(reading: Reading, series: Series) -> str:
    years = np.array(reading.years)[np.isfinite(series.values)]
    return (
        f"{years[0]}–{years[-1]}, {wording.count(years.size, 'value')}" if years.size else "nothing"
    )


def _in_question(reading: Reading) -> Iterator[Sheet]:
    doubtful = [series for series in reading.series if series.in_doubt]
    if doubtful and not reading.one_of("catch"):
        yield _sheet(
            "question", "Which is the catch? Say so above", reading.years, _columns(doubtful)
        )


def _charts(reading: Reading) -> Iterator[Exhibit]:
    look = "Look for a stray value, a missing year or an early end."
    if catch := reading.one_of("catch"):
        plot = Plot(YEAR, Axis("Catch", catch.unit, from_zero=True))
        plot.columns(reading.years, catch.values, catch.heading, colours.PAST)
        yield plot.chart("catch", "The catch as read", look)
    if drawn := [series for series in reading.series if series.role in _DRAWN]:
        yield _series_chart(reading, drawn[:_MOST_COLUMNS]).chart(
            "series",
            "The other series as read",
            "Each is divided by its own mean, to fit one chart.",
        )
    if table := _main_table(reading):
        label = AGE_ROLES[table.role]
        grid = np.array(table.years, float), np.array(table.ages, float)
        yield (
            Map(YEAR, Axis("Age", "years", "d"), *grid, cells=True)
            .heat(table.values, Axis(label, table.unit, from_zero=True), colours.VALUE)
            .chart("ages", f"{label} by age", "A year class climbs a diagonal.")
        )


def _sheets(reading: Reading) -> Iterator[Sheet]:
    if used := [series for series in reading.series if series.role]:
        yield _sheet("series-table", "The series as read", reading.years, _columns(used))
    doubtful = [series for series in reading.series if series.in_doubt]
    if doubtful and reading.one_of("catch"):
        yield _sheet("left-out", "Left out, and in question", reading.years, _columns(doubtful))
    if table := _main_table(reading):
        ages = {f"Age {age}": table.values[:, k] for k, age in enumerate(table.ages)}
        yield _sheet("ages-table", f"{AGE_ROLES[table.role]} as read", table.years, ages)


def _main_table(reading: Reading) -> AgeTable | None:
    return reading.table_of("numbers") or next((t for t in reading.tables if t.role), None)


def _columns(shown: list[Series]) -> dict[str, Floats]:
    """Spaces keep equal headings apart."""
    return {_headed(series) + " " * place: series.values for place, series in enumerate(shown)}


def _headed(series: Series) -> str:
    stated = unit_in(series.heading, series.role)
    if not series.unit or series.unit == stated:
        return series.heading
    return (
        f"{series.heading}, taken as {series.unit}"
        if stated
        else f"{series.heading} ({series.unit})"
    )


def _series_chart(reading: Reading, drawn: list[Series]) -> Plot:
    plot = Plot(YEAR, Axis("Value", "× its mean", ".2f", from_zero=True))
    for series, colour in zip(drawn, cycle(colours.SERIES)):
        known = series.values[np.isfinite(series.values)]
        shares = series.values / (np.abs(known).mean() if known.any() else 1)
        plot.line(reading.years, shares, series.heading, colour, mode="lines+markers")
    return plot


def _sheet(name: str, title: str, years: tuple[int, ...], columns: Mapping[str, Floats]) -> Sheet:
    shown = dict(list(columns.items())[:_MOST_COLUMNS])
    rows = [
        [Cell(str(year))]
        + [
            Cell(f"{column[k]:.10g}" if np.isfinite(column[k]) else "–")
            for column in shown.values()
        ]
        for k, year in list(enumerate(years))[-_MOST_ROWS:]
    ]
    cut = len(years) > _MOST_ROWS or len(columns) > _MOST_COLUMNS
    caption = f"In the file's own units.{' Only a part is shown.' if cut else ''}"
    return Sheet(name, title, caption, ["Year", *shown], rows, wide=False)


def _history_offer() -> html.Details:
    buttons = [
        html.Button(f"Use as {species}", **attributes(data_species=species))
        for species in ("cod", "capelin")
    ]
    return html.Details(
        [
            html.Summary("Is this Barents Sea cod or capelin?"),
            html.P("Its catch and biomass can bring the History view of Cod–capelin up to date."),
            html.Div(buttons, className="row"),
            html.P(id="history-problem", className="problem", role="alert"),
        ]
    )
