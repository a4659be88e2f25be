"""Reads the command line and runs one command."""

import argparse
import io
import os
import sys
from collections.abc import Sequence
from typing import NoReturn

from fishdash.cli import advise, fit, models, read, report, serve, solve, sweep, worker
from fishdash.core.errors import InputError, unknown
from fishdash.serving import cluster
from fishdash.version import __version__

_COMMANDS = {
    "serve": serve,
    "advise": advise,
    "models": models,
    "solve": solve,
    "read": read,
    "fit": fit,
    "sweep": sweep,
    "report": report,
    "worker": worker,
}


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f'{message}. "{self.prog} --help" lists the options.')


def main(arguments: Sequence[str] | None = None) -> int:
    """Returns the exit status: 0, or 2 for bad input."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8")
    try:
        options = _parse(list(sys.argv[1:] if arguments is None else arguments))
        cluster.join()
        _COMMANDS[options.command].run(options)
        sys.stdout.flush()
    except InputError as error:
        print(f"fishdash: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:  # The reader, such as `head`, has seen enough.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    return 0


def _parse(arguments: list[str]) -> argparse.Namespace:
    parser = _Parser(
        prog="fishdash",
        description="Optimal harvest policies for fisheries. With no command, serves the dashboard.",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"fishdash {__version__}")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND")
    for name, module in _COMMANDS.items():
        summary = (module.__doc__ or "").partition("\n")[0]
        module.declare(
            commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        )
    first = arguments[0] if arguments else "--"
    if first not in ("-h", "--help", "--version"):
        if first.startswith("-"):
            arguments = ["serve", *arguments]
        elif first not in _COMMANDS:
            raise unknown("command", first, _COMMANDS)
    options, extra = parser.parse_known_args(arguments)
    for word in extra:
        command = commands.choices[options.command]
        flags = [flag for flag in command._option_string_actions if flag.startswith("--")]
        if word.startswith("-"):
            raise unknown("option", word.partition("=")[0], flags)
        hint = f' Did you mean "--set {word}"?' if "=" in word and "--set" in flags else ""
        raise InputError(f'"{word}" was not expected.{hint}')
    return options
