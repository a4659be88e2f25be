"""What the reader understood, with the means to correct it."""

import re
from collections.abc import Iterator, Mapping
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
from fishdash.ui import exhibits
from fishdash.ui.ids import attributes
from fishdash.ui.wire import Child
from solvers.numerics.arrays import Floats

_MOST_ROWS, _MOST_COLUMNS = 300, 40


def view(reading: Reading) -> list[Child]:
    cards = [exhibits.card(f"read-{exhibit.name}", exhibit) for exhibit in _exhibits(reading)]
    parts: list[Child] = [
        _corrections(reading),
        html.Ul([html.Li(for_page(note)) for note in reading.notes], className="warnings"),
        html.Div(cards, className="exhibits"),
    ]
    return (
        [*parts, _history_offer()]
        if reading.one_of("biomass") or reading.one_of("catch")
        else parts
    )


def for_page(message: object) -> str:
    """Without the command line's options, which the reader's messages give in brackets."""
    return re.sub(r" \(--[^)]*\)", "", str(message))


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
        role = select(
            "roles", item.key, {**roles, UNUSED: "Not used"}, item.role, f"What {name} is"
        )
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


def _exhibits(reading: Reading) -> Iterator[Exhibit]:
    used = [series for series in reading.series if series.role]
    if used:
        yield _series_chart(reading, used).chart(
            "series",
            "The series",
            "Each is divided by its own mean, so that all fit on one chart. Look for a stray value.",
        )
        columns = {
            _headed(s) + " " * position: s.values  # The spaces keep equal headings apart.
            for position, s in enumerate(used)
        }
        yield _sheet("series-table", "The series as read", reading.years, columns)
    for position, table in enumerate(t for t in reading.tables if t.role):
        label = AGE_ROLES[table.role]
        if table.role == "numbers" or (position == 0 and not reading.table_of("numbers")):
            grid = np.array(table.years, float), np.array(table.ages, float)
            yield (
                Map(YEAR, Axis("Age", "years", "d"), *grid, cells=True)
                .heat(table.values, Axis(label, table.unit, from_zero=True), colours.VALUE)
                .chart("ages", f"{label} by age", "A year class climbs a diagonal.")
            )
            ages = {f"Age {age}": table.values[:, k] for k, age in enumerate(table.ages)}
            yield _sheet("ages-table", f"{label} as read", table.years, ages)


def _headed(series: Series) -> str:
    stated = unit_in(series.heading, series.role)
    if not series.unit or series.unit == stated:
        return series.heading
    return (
        f"{series.heading}, taken as {series.unit}"
        if stated
        else f"{series.heading} ({series.unit})"
    )


def _series_chart(reading: Reading, used: list[Series]) -> Plot:
    plot = Plot(YEAR, Axis("Value", "× its mean", ".2f", from_zero=True))
    drawn = [series for series in used if series.role != "index_error"][:_MOST_COLUMNS]
    others = cycle(colour for colour in colours.SERIES if colour != colours.PAST)
    for series in drawn:
        known = series.values[np.isfinite(series.values)]
        shares = series.values / (np.abs(known).mean() if known.any() else 1)
        if series.role == "catch":
            plot.columns(reading.years, shares, series.heading, colours.PAST)
        else:
            plot.line(reading.years, shares, series.heading, next(others), mode="lines+markers")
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
