import pickle

import numpy as np
import pytest

import fishdash
from fishdash.core.scenario import settle
from fishdash.core.typed_numbers import read_number, write_number
from fishdash.models import find_model

MODEL = find_model("cod-capelin")


@pytest.mark.parametrize(
    ("text", "value"),
    [
        (" 12,65 ", 12.65),
        ("0,125", 0.125),
        ("2\u00a0500", 2500),
        ("1,234.5", 1234.5),
        ("1.234,5", 1234.5),
        ("1,234,567", 1234567),
        ("−1E-3", -0.001),
        ("7 %", 0.07),
        ("1.23 million", 1230000),
    ],
)
def test_numbers_as_people_type_them(text, value):
    assert read_number(text) == value


@pytest.mark.parametrize(
    ("value", "message"),
    [
        ("", "empty"),
        (None, "empty"),
        ("abc", "not a number"),
        ("1_0", "not a number"),
        ("nan", "not a number"),
        (True, "not a number"),
        ([1], "not a number"),
        ("2,500", "two ways"),
        ("5%", "percentage"),
        (float("nan"), "not a finite"),
        ("1e999", "not a finite"),
        (10**400, "not a finite"),
        (-1, "too low"),
        (1e9, "too high"),
    ],
    ids=lambda value: str(value)[:12],
)
def test_a_bad_value_names_the_parameter_the_fault_and_the_limits(value, message):
    with pytest.raises(fishdash.InputError, match=f"cod_price: .*{message}.*from 0 to 1000"):
        fishdash.solve("cod-capelin", cod_price=value)
    parameter = MODEL.by_name["cod_price"]
    with pytest.raises(fishdash.InputError):
        parameter.read_entry(parameter.rejected_entry(value))


def test_an_error_can_cross_between_processes():
    with pytest.raises(fishdash.InputError) as caught:
        fishdash.solve("cod-capelin", cod_price=-1)
    assert str(pickle.loads(pickle.dumps(caught.value))) == str(caught.value)


def test_percentages_survive_the_box_exactly():
    for value in [0.07, 0.29, 1 / 0.97 - 1, *np.random.default_rng(1).random(200).tolist()]:
        assert read_number(write_number(value, True), True) == value


def test_a_conflict_is_blamed_on_what_was_changed_and_the_rest_is_kept():
    values, problems = settle(MODEL, MODEL.preset().values, {"cod_ceiling": 2000, "cod_price": 9})
    assert list(problems) == ["cod_ceiling"]
    assert (values["cod_ceiling"], values["cod_price"]) == (12000, 9)
