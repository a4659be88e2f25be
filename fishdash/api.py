"""`fishdash.solve`, `fishdash.advise` and `fishdash.read`."""

import os
from collections.abc import Mapping
from dataclasses import replace

from fishdash.core.errors import InputError
from fishdash.core.result import Result
from fishdash.core.scenario import Draft, Scenario
from fishdash.data import given
from fishdash.data.given import choices_of, read_given, sources_of
from fishdash.data.reading import Reading
from fishdash.data.understood import Understood
from fishdash.exchange import scenario_file
from fishdash.fitting.to_advice import draft_of
from fishdash.models import find_model
from fishdash.rounds.files import Files


def solve(
    model: str,
    analysis: str = "policy",
    *,
    preset: str | None = None,
    scenario: str | os.PathLike[str] | None = None,
    **parameters: object,
) -> Result:
    """Run one analysis of a model.

    Values come from `preset` (by default the model's first) or from the file `scenario`. Keyword
    arguments override them. Bad input raises `InputError`.
    """
    checked = build_scenario(model, preset, scenario, parameters)
    chosen = checked.model.analysis(analysis)
    return Result(checked, chosen, checked.run(chosen))


def advise(
    data: object,
    analysis: str = "policy",
    *,
    stock: str | None = None,
    columns: Mapping[str, str] | None = None,
    units: Mapping[str, str] | None = None,
    decimal: str | None = None,
    same_stock: bool = False,
    **parameters: object,
) -> Result:
    """Advise a quota for a stock, from its own data.

    `data` and the four keywords after `analysis` are those of `read`. Among the paths may be last
    year's scenario or sheet, which the others update, and `same_stock` confirms data that differ much
    from it. The other keywords are parameters of `your-stock` or, for stock numbers and weights at
    age, of `your-stock-at-age`. Bad input raises `InputError`.
    """
    files = Files(sources_of(data), choices_of(stock, columns, units, decimal))
    checked = advised_scenario(files, parameters, same_stock)
    chosen = checked.model.analysis(analysis)
    return Result(checked, chosen, checked.run(chosen))


def read(
    data: object,
    *,
    stock: str | None = None,
    columns: Mapping[str, str] | None = None,
    units: Mapping[str, str] | None = None,
    decimal: str | None = None,
) -> Understood:
    """Show what is understood of a path, a list of paths, a DataFrame or a dict of columns.

    `stock` picks one of several. `columns` and `units` correct the role and the unit of a heading.
    `decimal` is "point" or "comma", for numbers that can be read both ways.
    """
    return Understood(read_given(data, stock, columns, units, decimal))


def advised_scenario(files: Files, overrides: Mapping[str, object], same_stock: bool) -> Scenario:
    reading = None if files.only_a_scenario else given.checked(files.reading(), files.choices)
    draft = files.draft(reading, overrides, same_stock)
    if not draft.model.from_files:
        raise InputError(
            f'{files.scenario_name} is a scenario for {draft.model.name}. Use "solve".'
        )
    return draft.checked()


def advice_scenario(reading: Reading, overrides: Mapping[str, object]) -> Scenario:
    draft = draft_of(reading)
    return replace(draft, given={**draft.given, **overrides}).checked()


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
