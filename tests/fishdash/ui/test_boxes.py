"""What the boxes show and take."""

import pytest

from benchmarks.tools.visitor import controls
from fishdash.models import find_model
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
        ("90,250 t", {}, "90250"),
        ("90.3 kt", {}, "90300"),
        ("0.09 million t", {}, "90000"),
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


@pytest.mark.parametrize(
    ("value", "text"),
    [(3.0927835051, "3.0928"), (1234567.891234, "1234568"), (2e-5 / 3, "6.6667e-06"), (7.5, "7.5")],
)
def test_a_box_rounds_a_long_number(value, text):
    assert boxes.shown(find_model("stochastic-logistic").by_name["capacity"], value) == text


def test_a_weight_in_a_unit_that_cannot_be_converted_is_refused():
    result = typed("stochastic-logistic", "capacity", "90 kt", stock_unit="boxes")
    assert result.scenario.values["capacity"] == 80500
    assert "not a number" in str(result.properties)
