"""Run one analysis over a range of one or two parameters."""

import argparse
import math

from fishdash.cli.solve import chosen_scenario, declare_scenario
from fishdash.cli.terminal import as_json, deliver, document, paragraphs, showing_progress, warn
from fishdash.core.errors import unknown
from fishdash.exchange.csv_file import to_csv
from fishdash.studies.ranges import read_ranges
from fishdash.studies.sweep import sweep


def declare(parser: argparse.ArgumentParser) -> None:
    declare_scenario(parser)
    parser.add_argument(
        "--vary", action="append", required=True, metavar="NAME=FROM:TO:COUNT", help="once or twice"
    )
    parser.add_argument(
        "--format", choices=("text", "json", "csv"), default="csv", help="default: csv"
    )
    parser.add_argument("--table", metavar="NAME", default="sweep", help="there is only sweep")
    parser.add_argument("--output", metavar="FILE", help="default: standard output")


def run(options: argparse.Namespace) -> None:
    scenario = chosen_scenario(options)
    analysis, values = scenario.model.analysis(options.analysis), scenario.values
    if options.table != "sweep":
        raise unknown("sweep table", options.table, ["sweep"])
    ranges = read_ranges(options.vary, scenario, analysis)
    with showing_progress():
        findings = sweep(scenario, analysis, ranges).findings
    table = findings.tables["sweep"]
    if options.format == "csv":
        deliver(to_csv(table), options.output)
        warn(findings.warnings)
        return
    points = [
        {
            key: None if isinstance(x, float) and math.isnan(x) else x
            for key, x in zip(table, row, strict=True)
        }
        for row in zip(*(column.tolist() for column in table.values()), strict=True)
    ]
    if options.format == "json":
        content = {"parameters": dict(values), "points": points, **as_json(findings.warnings)}
        text = document(scenario.model.name, analysis.name, **content)
    else:
        names = [span.parameter.name for span in ranges]
        keys = [key for key in analysis.headline if key not in names]
        rows = [
            [f"{point[name]:g}" for name in names]
            + [
                "failed" if point["problem"] else analysis.quantities[k].shown(point[k], values)
                for k in keys
            ]
            for point in points
        ]
        text = paragraphs(findings.answer, [[names + keys, *rows]], findings.warnings)
    deliver(f"{text}\n", options.output)
