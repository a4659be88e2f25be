"""What the boxes show and take."""

import pytest

from benchmarks.tools.visitor import controls
from fishdash.models import MODELS, find_model
from fishdash.ui import boxes, ids
from fishdash.ui.settling import settled


def typed(model, name, text, **before):
    asked = controls(model, **before)
    asked["last"] = settled(asked).stored["brief"]
    asked["entries"][name] = text
    return settled(asked)


@pytest.mark.parametrize(
    ("text", "before", "entry"),
    [
        ("40,250", {}, "40250"),
        ("40,250", {"capacity": 80.5, "stock": 30}, "40.250"),
        ("1,040,250", {}, "1040250"),
        ("0.2 million", {}, "200000"),
    ],
)
def test_a_box_takes_the_likely_reading_and_shows_it(text, before, entry):
    result = typed("stochastic-logistic", "capacity", text, **before)
    assert result.scenario.values["capacity"] == float(entry)
    assert (ids.of("entry", "capacity"), "value", entry) in result.properties


@pytest.mark.parametrize(
    ("name", "text", "before"),
    [
        ("price", "40,250", {"price": 1000}),
        ("price", "50,000", {"price": 100}),
        ("capacity", "40,250", {"origin": "Read from cod.csv."}),
    ],
)
def test_a_box_asks_where_neither_reading_is_likely(name, text, before):
    result = typed("stochastic-logistic", name, text, **before)
    assert result.scenario.values[name] == before.get(name, 80500)
    assert "two ways" in str(result.properties)


@pytest.mark.parametrize("value", [None, 0.030928])
def test_a_rounded_box_changes_no_value(value):
    model = find_model("seasonal-cod")
    rate = value or model.preset().values["discount_rate"]
    entry = boxes.shown(model.by_name["discount_rate"], rate, model.preset())
    assert entry == ("3.09280" if value else "3.0928")
    assert typed(model.name, "discount_rate", entry).scenario.values["discount_rate"] == rate


def test_every_preset_comes_back_from_its_boxes():
    for model in MODELS:
        for preset in model.presets:
            entries = {
                p.name: boxes.shown(p, preset.values[p.name], preset) for p in model.parameters
            }
            asked = controls(model.name) | {"preset": preset.name, "entries": entries}
            assert settled(asked).scenario.changes() == {}
