"""Scenario files: JSON that names a model, a preset and parameter values."""

import json
import os
from pathlib import Path
from typing import TypedDict

from fishdash.core.errors import InputError, prefixed, quoted, unknown
from fishdash.core.scenario import NAME, Draft, Scenario
from fishdash.exchange import embedded
from fishdash.models import find_model
from fishdash.version import __version__

FORMAT = 1
LARGEST_FILE = 2_000_000


class Document(TypedDict):
    format: int
    model: str
    name: str
    preset: str
    parameters: dict[str, object]
    version: str


_KEYS = tuple(Document.__annotations__)


def to_document(scenario: Scenario) -> Document:
    """Holds every parameter, so that the file explains itself."""
    return {
        "format": FORMAT,
        "model": scenario.model.name,
        "name": scenario.name,
        "preset": scenario.preset.name,
        "version": __version__,
        "parameters": dict(scenario.values),
    }


def to_text(scenario: Scenario) -> str:
    return json.dumps(to_document(scenario), indent=2, ensure_ascii=False, allow_nan=False) + "\n"


def to_compact_text(scenario: Scenario) -> str:
    """For an advice sheet to hold."""
    document = to_document(scenario)
    return json.dumps(document, separators=(",", ":"), ensure_ascii=False, allow_nan=False)


def read_path(path: str | os.PathLike[str]) -> Draft:
    try:
        with Path(path).open("rb") as file:
            content = file.read(embedded.LARGEST_SHEET + 1)
    except OSError as error:
        raise InputError(f"{os.fspath(path)}: cannot be read: {error.strerror}.") from None
    return read_bytes(content, os.fspath(path))


def read_bytes(content: bytes, file_name: str) -> Draft:
    """Of a scenario file, or of an advice sheet."""
    with prefixed(file_name):
        held = embedded.scenario_in(content)
        if held is None and embedded.is_page_or_workbook(content):
            raise InputError("This is not a scenario, nor an advice sheet that holds one.")
        return from_document(_parse(content if held is None else held))


def from_document(document: object) -> Draft:
    if not isinstance(document, dict) or "format" not in document:
        raise InputError(
            'This is not a scenario, which is a JSON object like {"format": 1, "model": '
            '"cod-capelin", "parameters": {"cod_price": 14}}.'
        )
    version = document["format"]
    if isinstance(version, bool) or not isinstance(version, int | float) or not version >= 1:
        raise InputError(f'"format" must be the number {FORMAT}, not {quoted(version)}.')
    if version > FORMAT:
        raise InputError(
            f"This scenario has format {version}, and FishDash {__version__} reads only "
            f"format {FORMAT}. Open it with a newer FishDash."
        )
    for key in document:
        if key not in _KEYS:
            raise unknown("scenario key", key, _KEYS)
    if "model" not in document:
        raise InputError('The scenario does not name its "model".')
    model = find_model(document["model"])
    given = document.get("parameters")
    if not isinstance(given, dict | None):
        raise InputError('"parameters" must be an object of names and values.')
    with prefixed("name"):
        name = NAME.check("" if document.get("name") is None else document["name"])
    return Draft(model, model.preset(document.get("preset")), given or {}, name)


def _parse(content: bytes) -> object:
    if len(content) > LARGEST_FILE:
        raise InputError(f"This is too large for a scenario: the limit is {LARGEST_FILE:,} bytes.")
    try:
        text = content.decode(json.detect_encoding(content))
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        raise InputError(
            f"Line {line} is not UTF-8 text. If this is a scenario, save it as UTF-8."
        ) from None
    if not text.strip():
        raise InputError("The file is empty.")
    try:
        return json.loads(text, object_pairs_hook=_without_repeats)
    except InputError:
        raise
    except json.JSONDecodeError as error:
        raise InputError(
            f"This is not valid JSON at line {error.lineno}, column {error.colno}: {error.msg}."
        ) from None
    except (RecursionError, ValueError):
        raise InputError("This is nested too deeply or holds an endless number.") from None


def _without_repeats(pairs: list[tuple[str, object]]) -> dict[str, object]:
    found: dict[str, object] = {}
    for key, value in pairs:
        if key in found:
            raise InputError(f"{quoted(key)} is given twice.")
        found[key] = value
    return found
