"""What must hold for any model, whatever its sliders are set to."""

import importlib
import json
import re
import typing
from itertools import cycle

import numpy as np
import pytest

import fishdash
from fishdash.core.findings import UNCONVERGED, Chart
from fishdash.core.parameters import Choice, Number
from fishdash.core.records import Records
from fishdash.core.scenario import Draft
from fishdash.exchange.csv_file import to_csv
from fishdash.models import MODELS

each_model = pytest.mark.parametrize("model", MODELS, ids=lambda model: model.name)
# Small sizes keep these quick. A size's own slider is tried with the rest at their defaults.
SMALL = {"grid_points": 41, "paths": 100, "realisations": 10, "futures": 100, "recovery_years": 5}


def sliders(model, preset):
    numbers = (p for p in model.parameters if isinstance(p, Number))
    return [(p, span) for p in numbers if (span := p.slider_for(preset.values))]


def quick_analyses(model):
    """A slow one is quick too, if it has a size of its own to make small."""
    sized = {view for p in model.parameters if p.name in SMALL for view in p.views}
    return [analysis for analysis in model.analyses if not analysis.slow or analysis.name in sized]


def assert_sound(model, preset, analysis, changes):
    small = {p.name: max(SMALL[p.name], p.low) for p in model.parameters if p.name in SMALL}
    try:
        findings = Draft(model, preset, small | changes).checked().run(analysis)
    except fishdash.InputError as error:
        message = str(error)
    else:
        exhibits = list(findings.exhibits())
        texts = [findings.answer, *findings.warnings, *(e.caption for e in exhibits)]
        words = " ".join(map(str, texts))
        assert all(w.next_step or w.code in ("data", "origin") for w in findings.warnings), words
        assert not re.search(r"\b(nan|inf|None)\b|[{}]", words), (words, changes)
        assert findings.convergence.converged or UNCONVERGED in [
            w.code for w in findings.warnings
        ], changes
        assert all(chart.figure["data"] for chart in exhibits if isinstance(chart, Chart))
        return
    assert message.partition(":")[0] in model.by_name, (message, changes)


@each_model
def test_presets_give_every_parameter_a_value_in_its_standard_form(model):
    for preset in model.presets:
        assert set(preset.values) == set(model.by_name)
        for parameter in model.parameters:
            value = preset.values[parameter.name]
            assert json.dumps(parameter.check(value)) == json.dumps(value), parameter.name
            assert parameter.check(parameter.text(value)) == value
            assert parameter.read_entry(parameter.entry(value)) == value


@each_model
def test_every_analysis_of_every_preset_is_whole(model):
    for preset in model.presets:
        for analysis in model.analyses:
            few = {"realisations": 20} if "realisations" in model.by_name and analysis.slow else {}
            result = fishdash.solve(model.name, analysis.name, preset=preset.name, **few)
            assert list(result.summary) == list(analysis.quantities)
            assert UNCONVERGED not in result.warning_codes
            for table in result.tables.values():
                assert len({len(column) for column in table.values()}) == 1
                assert "nan" not in to_csv(table)
            for name, figure in result.figures().items():
                for axis in (figure.layout.xaxis, figure.layout.yaxis):
                    hidden = axis.type == "category" or axis.visible is False
                    assert axis.title.text or hidden or figure.layout.scene.xaxis.title.text, name
    assert next(iter(fishdash.solve(model.name).tables)) == "policy"


@each_model
def test_every_slider_at_either_end(model):
    analyses = cycle(quick_analyses(model))
    for preset in model.presets[:1]:
        for parameter, span in sliders(model, preset):
            for end in (span.low, span.high):
                analysis = model.analysis(parameter.views[0]) if parameter.views else next(analyses)
                if parameter.name in SMALL and analysis.slow:
                    end = min(end, 100)
                elif parameter.name in SMALL:
                    analysis = model.analysis(parameter.views[0] if parameter.views else None)
                assert_sound(model, preset, analysis, {parameter.name: end})


@each_model
def test_random_combinations_of_controls(model):
    random = np.random.default_rng(2026)
    for _, preset, analysis in zip(range(20), cycle(model.presets), cycle(quick_analyses(model))):
        changes = {}
        for parameter, span in sliders(model, preset):
            if random.random() < 0.35 and parameter.name not in SMALL:
                value = random.choice([span.low, span.high, random.uniform(span.low, span.high)])
                changes[parameter.name] = round(value) if parameter.whole else value
        for parameter in model.parameters:
            if isinstance(parameter, Choice):
                changes[parameter.name] = str(random.choice(list(parameter.options)))
        assert_sound(model, preset, analysis, changes)


@each_model
def test_the_type_of_a_models_values_is_that_of_its_parameters(model):
    module = importlib.import_module(f"fishdash.models.{model.name.replace('-', '_')}.values")

    def assert_matches(kind, parameters):
        hints = typing.get_type_hints(kind)
        assert set(hints) == {parameter.name for parameter in parameters}
        for p in parameters:
            if isinstance(p, Records):
                assert_matches(typing.get_args(hints[p.name])[0], p.columns)
            elif isinstance(p, Number):
                number = int if p.whole else float
                assert hints[p.name] == (number | None if p.blank else number), p.name

    assert_matches(module.Values, model.parameters)


@pytest.mark.parametrize(
    ("model", "view", "name", "mode"),
    [
        ("seasonal-cod", "policy", "catches", "stack"),
        ("multispecies", "profit", "profit", "relative"),
    ],
)
def test_parts_of_a_total_are_stacked(model, view, name, mode):
    assert fishdash.solve(model, view).figures()[name]["layout"]["barmode"] == mode
