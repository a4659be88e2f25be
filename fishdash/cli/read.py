"""Show what is understood of data files."""

import argparse
import json
import textwrap
from collections.abc import Iterable

import numpy as np

from fishdash.cli.terminal import aligned, deliver, warn
from fishdash.core.errors import InputError, quoted
from fishdash.core.findings import Table
from fishdash.data.given import checked, choices_of, sources_of
from fishdash.data.reader import read
from fishdash.data.reading import AGE_ROLES, SERIES_ROLES, AgeTable, Choices, Reading, Series
from fishdash.data.understood import Understood
from fishdash.exchange.csv_file import to_csv
from fishdash.version import __version__


def declare(parser: argparse.ArgumentParser) -> None:
    declare_files(parser)
    parser.add_argument("--format", choices=("text", "json", "csv"), help="default: text")
    parser.add_argument(
        "--table", choices=("ages", "series"), help="the table for CSV; default: ages, if any"
    )
    parser.add_argument("--output", metavar="FILE", help="default: standard output")


def declare_files(
    parser: argparse.ArgumentParser, what: str = "CSV, text, xlsx, xls or ods"
) -> None:
    parser.add_argument("files", nargs="+", metavar="FILE", help=what)
    parser.add_argument("--stock", metavar="NAME", help="which one, if the files hold several")
    parser.add_argument(
        "--column",
        action="append",
        default=[],
        metavar="NAME=ROLE",
        help=f"say what a heading or a file holds: {', '.join(SERIES_ROLES | AGE_ROLES)} or unused",
    )
    parser.add_argument(
        "--unit", action="append", default=[], metavar="NAME=UNIT", help="say its unit, such as kt"
    )
    parser.add_argument(
        "--decimal", choices=("point", "comma"), help="for numbers that can be read both ways"
    )


def chosen_reading(options: argparse.Namespace) -> Reading:
    choices = chosen_corrections(options)
    return checked(read(sources_of(options.files), choices), choices)


def chosen_corrections(options: argparse.Namespace) -> Choices:
    roles, units = (
        _pairs("--column", "ROLE", options.column),
        _pairs("--unit", "UNIT", options.unit),
    )
    return choices_of(options.stock, roles, units, options.decimal)


def run(options: argparse.Namespace) -> None:
    form = options.format or ("csv" if options.table else "text")
    if options.table and form != "csv":
        raise InputError(f"--table goes with --format csv, not with --format {form}.")
    reading = chosen_reading(options)
    if form != "csv":
        text = _json(Understood(reading)) if form == "json" else _text(reading)
        deliver(f"{text}\n", options.output)
        return
    tables = Understood(reading).tables
    name = options.table or next(iter(tables))
    if name not in tables:
        raise InputError(f"The files hold no table of {name}. Leave out --table.")
    deliver(to_csv(tables[name]), options.output)
    warn(reading.notes)
    if len(tables) > 1 and not options.table:
        warn(["The files hold series too: --table series writes those."])


def _pairs(flag: str, kind: str, settings: list[str]) -> dict[str, str]:
    pairs = {}
    for setting in settings:
        name, equals, value = setting.rpartition("=")
        if not equals:
            raise InputError(f"{flag} {quoted(setting)} has no value. Write {flag} NAME={kind}.")
        pairs[name.strip()] = value.strip()
    return pairs


def _json(understood: Understood) -> str:
    document = {
        "version": __version__,
        "stock": understood.stock,
        "stocks": understood.stocks,
        "columns": understood.columns,
        "tables": {name: _lists(table) for name, table in understood.tables.items()},
        "references": understood.references,
        "left_out": understood.left_out,
        "warnings": understood.warnings,
    }
    return json.dumps(document, indent=2, ensure_ascii=False, allow_nan=False)


def _lists(table: Table) -> dict[str, list[float | None]]:
    return {
        name: [None if np.isnan(value) else value for value in column.tolist()]
        for name, column in table.items()
    }


def _text(reading: Reading) -> str:
    rows = [("From", "Read as", "Unit", "Years", "Holds")]
    rows += [_series_row(series, reading.years) for series in reading.series]
    rows += [_table_row(table) for table in reading.tables]
    references = ", ".join(f"{name} {value:.10g}" for name, value in reading.references.items())
    paragraphs = [
        f"Stock: {reading.stock}" if reading.stock else "",
        aligned(rows),
        f"Reference points: {references}" if references else "",
        _filled(f"Warning: {doubt}" for doubt in reading.doubts),
        _filled(f"Note: {note}" for note in reading.plain_notes),
        _filled(map(str, reading.routine)),
        "--format csv prints the numbers. --column and --unit correct what they were read as.",
    ]
    text = "\n\n".join(filter(None, paragraphs))
    return "".join(letter if letter.isprintable() or letter == "\n" else "?" for letter in text)


def _filled(sentences: Iterable[str]) -> str:
    return "\n".join(textwrap.fill(sentence, 100) for sentence in sentences)


def _series_row(series: Series, years: tuple[int, ...]) -> tuple[str, str, str, str, str]:
    known = ~np.isnan(series.values)
    values, covered = series.values[known], np.array(years)[known]
    role = SERIES_ROLES.get(
        series.role, f"part of {series.part_of}" if series.part_of else "not used"
    )
    if not len(values):
        return series.key, role, series.unit, "", "other years only"
    holds = f"{len(values)} from {values.min():.7g} to {values.max():.7g}"
    return series.key, role, series.unit, f"{covered[0]}–{covered[-1]}", holds


def _table_row(table: AgeTable) -> tuple[str, str, str, str, str]:
    ages = f"ages {table.ages[0]}–{table.ages[-1]}{'+' if table.plus_group else ''}"
    role = AGE_ROLES.get(table.role, "not used")
    return table.key, role, table.unit, f"{table.years[0]}–{table.years[-1]}", ages
