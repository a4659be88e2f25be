"""Advise a quota for your own stock, from its catches and indices or its tables by age."""

import argparse

from fishdash.api import advice_scenario
from fishdash.cli import solve
from fishdash.cli.read import chosen_reading, declare_files
from fishdash.cli.terminal import deliver, settings_of
from fishdash.exchange import scenario_file


def declare(parser: argparse.ArgumentParser) -> None:
    declare_files(parser)
    parser.add_argument(
        "--analysis", metavar="NAME", help="policy (the default), status, options, rules or checks"
    )
    parser.add_argument(
        "--set",
        action="append",
        default=[],
        metavar="NAME=VALUE",
        help='change one parameter; "fishdash models your-stock" and "your-stock-at-age" list them',
    )
    parser.add_argument("--save", metavar="SCENARIO", help="write a scenario file, with the data")
    solve.declare_output(parser)


def run(options: argparse.Namespace) -> None:
    scenario = advice_scenario(chosen_reading(options), settings_of(options.set))
    solve.write(scenario, options)
    if options.save:
        deliver(scenario_file.to_text(scenario), options.save)
