"""Run one analysis of a model."""

import argparse

from fishdash.api import build_scenario
from fishdash.cli.terminal import deliver, document, paragraphs, settings_of, showing_progress, warn
from fishdash.core.errors import InputError, unknown
from fishdash.core.findings import ADVICE_NOTE, RESEARCH_NOTE
from fishdash.core.model import Analysis
from fishdash.core.result import Result
from fishdash.core.scenario import Scenario
from fishdash.exchange.csv_file import to_csv
from fishdash.studies.outcome import figures_of


def declare(parser: argparse.ArgumentParser) -> None:
    declare_scenario(parser)
    declare_output(parser)


def declare_output(parser: argparse.ArgumentParser, file: str = "default: standard output") -> None:
    parser.add_argument("--format", choices=("text", "json", "csv"), help="default: text")
    parser.add_argument("--table", metavar="NAME", help="the table to write as CSV")
    parser.add_argument("--output", metavar="FILE", help=file)


def declare_scenario(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("model", metavar="MODEL", help='one of those in "fishdash models"')
    parser.add_argument("--analysis", metavar="NAME", help="default: policy")
    parser.add_argument("--preset", metavar="NAME", help="default: the model's first")
    parser.add_argument("--scenario", metavar="FILE", help="a scenario file, in place of a preset")
    parser.add_argument(
        "--set", action="append", default=[], metavar="NAME=VALUE", help="change one parameter"
    )


def chosen_scenario(options: argparse.Namespace) -> Scenario:
    overrides = settings_of(options.set)
    return build_scenario(options.model, options.preset, options.scenario, overrides)


def run(options: argparse.Namespace) -> None:
    write(chosen_scenario(options), options)


def write(scenario: Scenario, options: argparse.Namespace) -> None:
    analysis = scenario.model.analysis(options.analysis)
    form = options.format or ("csv" if options.table else "text")
    if options.table and form != "csv":
        raise InputError(f"--table goes with --format csv, not with --format {form}.")
    with showing_progress():
        result = Result(scenario, analysis, scenario.run(analysis))
    if form == "csv":
        name = options.table or next(iter(result.tables))
        if name not in result.tables:
            raise unknown(f"{analysis.name} table", name, result.tables)
        deliver(to_csv(result.tables[name]), options.output)
        warn(result.warnings)
    else:
        text = _json(result) if form == "json" else _text(result, scenario, analysis)
        deliver(f"{text}\n", options.output)


def _json(result: Result) -> str:
    return document(
        result.model,
        result.analysis,
        parameters=result.parameters,
        summary=result.summary,
        **({} if result.reliable is None else {"reliable": result.reliable}),
        warnings=result.warnings,
        warning_codes=result.warning_codes,
    )


def _text(result: Result, scenario: Scenario, analysis: Analysis) -> str:
    figures = figures_of(analysis.quantities, result.summary, scenario.values)
    text = paragraphs(result.answer, [[(f.label, f.text, f.key) for f in figures]], result.warnings)
    advises = result.reliable is not None
    name = f"{scenario.name}\n\n" if advises and scenario.name else ""
    note = ADVICE_NOTE if advises else RESEARCH_NOTE
    return f"{name}{text}\n\nTables for --format csv: {', '.join(result.tables)}. {note}"
