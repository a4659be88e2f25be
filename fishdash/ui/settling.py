"""From a tab's controls to a checked scenario, and to what the controls then show."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from dash import html

from fishdash.core.errors import InputError, ParameterError
from fishdash.core.model import Analysis
from fishdash.core.parameters import Number
from fishdash.core.scenario import NAME, Scenario, settle
from fishdash.core.study import Study
from fishdash.exchange import scenario_file
from fishdash.models import find_model
from fishdash.ui import blanks, boxes, controls, files, ids, state, study_controls
from fishdash.ui.wire import Asked, Property, Stored


@dataclass(frozen=True)
class Settled:
    scenario: Scenario
    analysis: Analysis
    study: Study
    stored: Stored
    properties: list[Property]
    sound: bool
    """Whether every entry could be used. If not, the scenario depends on the one before it."""


def settled(asked: Asked) -> Settled:
    """An entry that cannot be used keeps its last good value, so the others still take effect."""
    model = find_model(asked["model"])
    preset, analysis = model.preset(asked["preset"]), model.analysis(asked["view"])
    rewritten = boxes.without_units(model, preset, asked["entries"])
    entries = asked["entries"] | rewritten
    rewritten |= boxes.ungrouped(model, entries)
    values, problems = settle(model, preset.values, entries, typed=True)
    if problems and (last := asked.get("last")):
        before = scenario_file.read_bytes(last.encode(errors="replace"), "The last scenario")
        earlier = before.checked().values
        rewritten |= boxes.clarified(model, preset, entries, earlier)
        values, problems = settle(model, earlier, entries | rewritten, typed=True)
        sound = False
    else:
        sound = not problems
    notices = [f"In the link or file: {notice}" for notice in asked["notices"]]
    try:
        scenario = Scenario(model, preset, values, NAME.check(asked["name"] or ""))
    except InputError as error:
        scenario = Scenario(model, preset, values)
        notices.append(f"{NAME.label}: {error}")
    notices += [_fallback_notice(scenario, problem) for problem in problems.values()]
    study, of_study = study_controls.settled(asked["boxes"], scenario, analysis)
    properties: list[Property] = [
        ("scenario-title", "children", scenario.name or None),
        ("notices", "children", [html.P(notice, className="notice") for notice in notices]),
        *_of_controls(scenario, analysis.name, problems),
        *resting_sliders(scenario),
        *of_study,
        *files.download_buttons(analysis, study),
        # The box shows how it was read, and its slider follows.
        *((ids.of("entry", name), "value", entry) for name, entry in rewritten.items()),
    ]
    stored = state.pack(scenario, analysis.name, study)
    return Settled(scenario, analysis, study, stored, properties, sound)


def _of_controls(
    scenario: Scenario, view: str, problems: Mapping[str, ParameterError]
) -> Iterator[Property]:
    values, usual = scenario.values, scenario.preset.values
    for parameter in scenario.model.parameters:
        name, problem = parameter.name, problems.get(parameter.name)
        look = controls.classes(parameter, values, usual, view, faulty=problem is not None)
        yield ids.of("control", name), "className", look
        yield ids.of("problem", name), "children", problem and controls.problem_text(problem)
        yield ids.of("unit", name), "children", parameter.unit_in(values)
        if isinstance(parameter, Number) and parameter.at_most:
            yield ids.of("slider", name), "max", float(parameter.entry(values[parameter.at_most]))


def resting_sliders(scenario: Scenario) -> Iterator[Property]:
    """Puts the slider of each empty box at the number that applies, as far as that is known."""
    resting = blanks.filled(scenario.model, scenario.values)
    for parameter in blanks.of(scenario.model, scenario.values):
        if callable(parameter.if_blank) and resting[parameter.name] is None:
            continue  # It stays where it is until the solve has been done.
        for name, value in controls.slider_properties(parameter, resting).items():
            yield ids.of("slider", parameter.name), name, value


def _fallback_notice(scenario: Scenario, problem: ParameterError) -> str:
    parameter = scenario.model.by_name[problem.name]
    used = parameter.shown(scenario.values[problem.name], scenario.values)
    return f"{parameter.label}: {problem.reason} The results below use {used}."
