"""`fishdash.solve`."""

import os
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from fishdash import scenario_file
from fishdash.errors import InputError
from fishdash.models import find_model
from fishdash.result import Result
from fishdash.scenario import Draft, Scenario


def solve(
    model: str,
    analysis: str = "policy",
    *,
    preset: str | None = None,
    scenario: str | os.PathLike[str] | None = None,
    **parameters: Any,
) -> Result:
    """Run one analysis of a model.

    Values come from `preset` (by default the model's first) or from the file `scenario`. Keyword
    arguments override them. Bad input raises `InputError`.
    """
    checked = build_scenario(model, preset, scenario, parameters)
    chosen = checked.model.analysis(analysis)
    return Result(checked, chosen, checked.run(chosen))


def build_scenario(
    model_name: str,
    preset: str | None,
    path: str | os.PathLike[str] | None,
    overrides: Mapping[str, object],
) -> Scenario:
    model = find_model(model_name)
    if path is None:
        return Draft(model, model.preset(preset), overrides).checked()
    if preset is not None:
        raise InputError("Give a preset or a scenario file, not both: the file names its preset.")
    if not isinstance(path, str | os.PathLike):
        raise InputError("scenario: Give the path of a scenario file.")
    draft = scenario_file.read_path(path)
    if draft.model is not model:
        raise InputError(f"{path}: This is a scenario for {draft.model.name}, not {model.name}.")
    for name in overrides:
        model.parameter(name)
    try:
        return replace(draft, given={**draft.given, **overrides}).checked()
    except InputError as error:
        if getattr(error, "name", None) in overrides:
            raise
        raise InputError(f"{path}: {error}") from None
