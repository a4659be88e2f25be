"""Show what is understood of data files."""

import argparse
import json
import textwrap
from pathlib import Path
from typing import Any

import numpy as np

from fishdash.cli.terminal import aligned, deliver, warn
from fishdash.csv_file import to_csv
from fishdash.data.corrections import names_of
from fishdash.data.limits import LARGEST_BYTES
from fishdash.data.reader import read
from fishdash.data.reading import (
    AGE_ROLES,
    SERIES_ROLES,
    UNUSED,
    AgeTable,
    Choices,
    Reading,
    Series,
    Source,
)
from fishdash.data.tidy import age_table, series_names, series_table
from fishdash.errors import InputError, quoted, unknown
from fishdash.findings import Table
from fishdash.version import __version__


def declare(parser: argparse.ArgumentParser) -> None:
    declare_files(parser)
    parser.add_argument("--format", choices=("text", "json", "csv"), help="default: text")
    parser.add_argument(
        "--table", choices=("ages", "series"), help="the table for CSV; default: ages, if any"
    )
    parser.add_argument("--output", metavar="FILE", help="default: standard output")


def declare_files(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", nargs="+", metavar="FILE", help="CSV, text or xlsx")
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
    roles = {
        name: UNUSED if role.lower() == "unused" else role.lower()
        for name, role in _pairs("--column", "ROLE", options.column).items()
    }
    units = _pairs("--unit", "UNIT", options.unit)
    choices = Choices(options.stock, roles, units, options.decimal or "")
    reading = read(_sources(options.files), choices)
    used = {item.role for item in _items(reading)}
    _check_names(reading, [*roles, *(name for name in units if name not in used)])
    if not any(item.role for item in _items(reading)):
        first = _items(reading)[0]
        example, known = (
            (f"{first.heading}=catch", SERIES_ROLES)
            if isinstance(first, Series)
            else (f"{first.key}=numbers", AGE_ROLES)
        )
        advice = f'Say what is what, as in --column "{example}". The roles are {", ".join(known)}.'
        raise InputError(" ".join(["Nothing can be used yet.", *reading.notes, advice]))
    return reading


def run(options: argparse.Namespace) -> None:
    form = options.format or ("csv" if options.table else "text")
    if options.table and form != "csv":
        raise InputError(f"--table goes with --format csv, not with --format {form}.")
    reading = chosen_reading(options)
    if form != "csv":
        deliver(f"{_json(reading) if form == 'json' else _text(reading)}\n", options.output)
        return
    tables = _tables(reading)
    name = options.table or next(iter(tables))
    if name not in tables:
        raise InputError(f"The files hold no table of {name}. Leave out --table.")
    deliver(to_csv(tables[name]), options.output)
    both = len(tables) > 1 and not options.table
    warn([*reading.notes, *["The files hold series too: --table series writes those."] * both])


def _pairs(flag: str, kind: str, settings: list[str]) -> dict[str, str]:
    pairs = {}
    for setting in settings:
        name, equals, value = setting.rpartition("=")
        if not equals:
            raise InputError(f"{flag} {quoted(setting)} has no value. Write {flag} NAME={kind}.")
        pairs[name.strip()] = value.strip()
    return pairs


def _sources(paths: list[str]) -> list[Source]:
    """Each goes by its name, and by its path only where two names are the same."""
    paths = list(dict.fromkeys(paths))
    names = [Path(path).name for path in paths]
    sources, room = [], LARGEST_BYTES + 1
    for path, name in zip(paths, names, strict=True):
        try:
            with open(path, "rb") as file:
                content = file.read(room)
        except OSError as error:
            raise InputError(f"{path}: cannot be read: {error.strerror}.") from None
        room -= len(content)
        sources.append(Source(name if names.count(name) == 1 else path, content))
    return sources


def _items(reading: Reading) -> list[Series | AgeTable]:
    return [*reading.series, *reading.tables]


def _check_names(reading: Reading, names: list[str]) -> None:
    known: dict[str, None] = {}
    for item in _items(reading):
        heading = item.heading if isinstance(item, Series) else item.key.rpartition(":")[2]
        known |= dict.fromkeys(names_of(item.key, item.file, heading))
    short = [name for name in known if ":" not in name][:20]
    for name in names:
        if name.casefold() not in known:
            raise unknown("column or file", name, known, f"Choose from: {', '.join(short)}.")


def _tables(reading: Reading) -> dict[str, Table]:
    """Those that hold anything, with the default first."""
    tables = {}
    if any(table.role for table in reading.tables):
        tables["ages"] = age_table(reading)
    if any(series.role for series in reading.series):
        tables["series"] = series_table(reading)
    return tables


def _json(reading: Reading) -> str:
    names = series_names(reading)
    document = {
        "version": __version__,
        "stock": reading.stock or None,
        "stocks": reading.stocks,
        "columns": [
            {
                "key": item.key,
                "file": item.file,
                "role": item.role or None,
                "unit": item.unit or None,
                "table": "series" if isinstance(item, Series) else "ages",
                "name": names.get(item.key, item.role) or None,
            }
            for item in _items(reading)
        ],
        "tables": {name: _lists(table) for name, table in _tables(reading).items()},
        "references": dict(reading.references),
        "warnings": reading.notes,
    }
    return json.dumps(document, indent=2, ensure_ascii=False, allow_nan=False)


def _lists(table: Table) -> dict[str, list[Any]]:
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
        "\n".join(textwrap.fill(f"Note: {note}", 100) for note in reading.notes),
        "--format csv prints the numbers. --column and --unit correct what they were read as.",
    ]
    text = "\n\n".join(filter(None, paragraphs))
    return "".join(letter if letter.isprintable() or letter == "\n" else "?" for letter in text)


def _series_row(series: Series, years: tuple[int, ...]) -> tuple[str, str, str, str, str]:
    known = ~np.isnan(series.values)
    values, covered = series.values[known], np.array(years)[known]
    role = SERIES_ROLES.get(series.role, "not used")
    if not len(values):
        return series.key, role, series.unit, "", "other years only"
    holds = f"{len(values)} from {values.min():.7g} to {values.max():.7g}"
    return series.key, role, series.unit, f"{covered[0]}–{covered[-1]}", holds


def _table_row(table: AgeTable) -> tuple[str, str, str, str, str]:
    ages = f"ages {table.ages[0]}–{table.ages[-1]}{'+' * table.plus_group}"
    role = AGE_ROLES.get(table.role, "not used")
    return table.key, role, table.unit, f"{table.years[0]}–{table.years[-1]}", ages
