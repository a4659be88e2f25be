"""What the commands share in reading options and writing output."""

import json
import sys
import textwrap
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from fishdash.core.errors import InputError, quoted
from fishdash.text.messages import Message
from fishdash.version import __version__
from solvers.runtime import compiled, progress

Rows = Sequence[Sequence[str]]
_QUIET_SECONDS = 0.5


def settings_of(settings: Sequence[str]) -> dict[str, str]:
    pairs = {}
    for setting in settings:
        name, equals, text = setting.partition("=")
        if not equals:
            raise InputError(f"--set {quoted(setting)} has no value. Write --set NAME=VALUE.")
        pairs[name.strip()] = text
    return pairs


def aligned(rows: Rows) -> str:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = ("  ".join(map(str.ljust, row, widths)) for row in rows)
    return "\n".join(f"  {line}".rstrip() for line in lines)


def deliver(content: str | bytes, path: str | None) -> None:
    """To the file, or to standard output if there is none."""
    if path is None or path == "-":
        sys.stdout.write(str(content))
        return
    try:
        Path(path).write_bytes(content.encode() if isinstance(content, str) else content)
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror}.") from None


def warn(warnings: Sequence[str | Message]) -> None:
    """For a format that has no room for warnings itself."""
    for warning in warnings:
        print(f"Warning: {warning}", file=sys.stderr)


def as_json(warnings: Sequence[Message]) -> dict[str, list[str]]:
    return {"warnings": list(map(str, warnings)), "warning_codes": [w.code for w in warnings]}


def document(model: str, analysis: str, **content: object) -> str:
    """A result in JSON."""
    heading = {"model": model, "analysis": analysis, "version": __version__}
    return json.dumps(heading | content, indent=2, ensure_ascii=False, allow_nan=False)


def paragraphs(answer: str, tables: Sequence[Rows], warnings: Sequence[str | Message]) -> str:
    """A result in plain text."""
    notes = (textwrap.fill(f"Warning: {warning}", 100) for warning in warnings)
    return "\n\n".join(filter(None, [textwrap.fill(answer, 100), *map(aligned, tables), *notes]))


@contextmanager
def showing_progress() -> Iterator[None]:
    """On standard error, and only if that is a terminal."""
    if not sys.stderr.isatty():
        yield
        return
    due = time.monotonic() + _QUIET_SECONDS

    def say(text: str) -> None:
        print(f"\r\x1b[K{text}", end="", file=sys.stderr, flush=True)

    def show(done: float, label: str) -> None:
        nonlocal due
        if time.monotonic() > due:
            due = time.monotonic() + 0.1
            say(f"{label}: {done:.0%}")

    compiled.on_compiling(lambda: say("First use: compiling the solver, which is done only once"))
    try:
        with progress.watching(show):
            yield
    finally:
        say("")
