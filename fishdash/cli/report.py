"""Write a report on one scenario, or on several set against the first."""

import argparse
from dataclasses import replace
from pathlib import Path

from fishdash.cli.terminal import deliver, showing_progress
from fishdash.core.errors import InputError, prefixed
from fishdash.core.scenario import Scenario
from fishdash.exchange import scenario_file
from fishdash.report.content import report_on
from fishdash.report.web_page import to_html
from fishdash.report.workbook import to_workbook
from fishdash.studies.tornado import tornado


def declare(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("scenarios", nargs="+", metavar="SCENARIO", help="scenario files")
    parser.add_argument("--output", required=True, metavar="FILE", help="ending in .html or .xlsx")
    parser.add_argument("--analysis", metavar="NAME", help="default: policy")
    parser.add_argument(
        "--sensitivity", action="store_true", help="add what matters most, for the last scenario"
    )


def run(options: argparse.Namespace) -> None:
    ending = Path(options.output).suffix.lower()
    if ending not in (".html", ".htm", ".xlsx"):
        raise InputError(f"--output must end in .html or .xlsx, and {options.output} does not.")
    scenarios = [_read(path, len(options.scenarios) > 1) for path in options.scenarios]
    analysis = scenarios[0].model.analysis(options.analysis)
    with showing_progress():
        report = report_on(scenarios, analysis)
        if options.sensitivity:
            report = report.plus(tornado(scenarios[-1]))
        content = to_workbook(report) if ending == ".xlsx" else to_html(report)
    deliver(content, options.output)


def _read(path: str, named: bool) -> Scenario:
    """With `named`, one that has no name goes by that of its file."""
    draft = scenario_file.read_path(path)
    with prefixed(path):
        scenario = draft.checked()
    stem = "".join(filter(str.isprintable, Path(path).stem))[:100]
    return replace(scenario, name=stem) if named and not scenario.name else scenario
