"""Advise a quota for your own stock, from its catches and indices or its tables by age."""

import argparse
import json
from pathlib import Path

from fishdash.api import advised_scenario
from fishdash.cli import solve
from fishdash.cli.read import chosen_corrections, declare_files
from fishdash.cli.terminal import aligned, deliver, settings_of, showing_progress, warn
from fishdash.core.errors import InputError
from fishdash.core.findings import ADVICE_NOTE
from fishdash.data.given import check_names_in_any, sources_of
from fishdash.exchange import scenario_file
from fishdash.exchange.csv_file import to_csv
from fishdash.report.bundle import bundle, stocks_workbook
from fishdash.report.sheet import sheet_html, sheet_workbook
from fishdash.rounds import all_stocks
from fishdash.rounds.files import Files
from fishdash.rounds.shown import HEADINGS, cells_of
from fishdash.version import __version__

_PAGES = (".html", ".htm")


def declare(parser: argparse.ArgumentParser) -> None:
    declare_files(parser, "data, and perhaps last year's scenario or sheet, or a table of settings")
    parser.add_argument("--all", action="store_true", help="a row for every stock in the files")
    parser.add_argument(
        "--same-stock",
        action="store_true",
        help="update last year's scenario although the data differ much",
    )
    parser.add_argument(
        "--analysis",
        metavar="NAME",
        help="policy (the default), status, options, rules, stress or checks",
    )
    parser.add_argument(
        "--set",
        action="append",
        default=[],
        metavar="NAME=VALUE",
        help='change one parameter; "fishdash models your-stock" and "your-stock-at-age" list them',
    )
    parser.add_argument("--save", metavar="SCENARIO", help="write a scenario file, with the data")
    solve.declare_output(
        parser, "ending in .html or .xlsx, the advice sheet; with --all, .zip has them all"
    )


def run(options: argparse.Namespace) -> None:
    ending = Path(options.output or "").suffix.lower()
    if ending in (*_PAGES, ".xlsx", ".zip"):
        _refuse(options, f"--output FILE{ending}", "format", "table", "analysis")
    files = Files(sources_of(options.files), chosen_corrections(options))
    if options.all:
        _advise_all(files, options, ending)
        return
    if ending == ".zip":
        raise InputError(
            "--output FILE.zip goes with --all. One stock's sheet ends in .html or .xlsx."
        )
    with showing_progress():
        scenario = advised_scenario(files, settings_of(options.set), options.same_stock)
    if ending in (*_PAGES, ".xlsx"):
        with showing_progress():
            sheet = sheet_workbook(scenario) if ending == ".xlsx" else sheet_html(scenario)
        deliver(sheet, options.output)
    else:
        solve.write(scenario, options)
    if options.save:
        deliver(scenario_file.to_text(scenario), options.save)


def _refuse(options: argparse.Namespace, flag: str, *others: str) -> None:
    for other in others:
        if getattr(options, other) not in (None, False, "policy"):
            raise InputError(f"--{other.replace('_', '-')} does not go with {flag}. Leave one out.")


def _advise_all(files: Files, options: argparse.Namespace, ending: str) -> None:
    _refuse(options, "--all", "stock", "analysis", "table", "save", "same_stock")
    if ending in _PAGES:
        raise InputError("With --all there is a sheet for each stock. Give --output FILE.zip.")
    with showing_progress():
        cases = all_stocks.cases_of(files, settings_of(options.set))
        check_names_in_any(files.opened, files.choices)
        rows = all_stocks.rows_of(cases)
        content = bundle(cases, rows) if ending == ".zip" else None
    warnings = all_stocks.unmatched(files)
    if content or ending == ".xlsx":
        deliver(content or stocks_workbook(rows), options.output)
    elif options.format == "csv" or (not options.format and ending == ".csv"):
        deliver(to_csv(all_stocks.table_of(rows)), options.output)
    elif options.format == "json":
        document = {
            "version": __version__,
            "stocks": all_stocks.records_of(rows),
            "warnings": warnings,
        }
        deliver(
            json.dumps(document, indent=2, ensure_ascii=False, allow_nan=False) + "\n",
            options.output,
        )
        return
    else:
        text = aligned([HEADINGS, *map(cells_of, rows)])
        text = "".join(letter if letter.isprintable() or letter == "\n" else "?" for letter in text)
        deliver(f"{text}\n\n--format csv has every figure. {ADVICE_NOTE}\n", options.output)
    warn(warnings)
