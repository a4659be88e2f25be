"""The slider of an empty box rests at the number that applies."""

import pytest

import fishdash
from benchmarks.tools.visitor import controls
from fishdash.cache.memo import Tally, counting
from fishdash.core.parameters import Number
from fishdash.models import MODELS, find_model
from fishdash.models.seasonal_cod.case import Case
from fishdash.models.seasonal_cod.parameters import USUAL_FLOOR
from fishdash.models.your_stock.advice import advice_for
from fishdash.models.your_stock_at_age.advice import advice_for as advice_by_age
from fishdash.ui import blanks, ids
from fishdash.ui.settling import settled

NO_NUMBER = {"interim_catch", "interim_f", "own_quota", "own_f", "last_catch", "price"}
NEEDED = {"natural_mortality", "mature_age", "first_fished_age"}
ADVICE_FOR = {"your-stock": advice_for, "your-stock-at-age": advice_by_age}
ESTIMATED = {"blim": None, "btrigger": None, "fmsy": None}


def resting(model, name, **changes):
    properties = settled(controls(model, **changes)).properties
    slider = {key: value for at, key, value in properties if at == ids.of("slider", name)}
    assert slider["min"] <= slider["value"] <= slider["max"]
    return slider["value"]


@pytest.mark.parametrize(
    "changes", [{}, {"mature_survival": 0.6}, {"ceiling": 1500.0}, {"immature_growth": 2.0}]
)
def test_seasonal_cods_floor_follows_the_unfished_stock(changes):
    unfished = Case({**find_model("seasonal-cod").preset().values, **changes}).unfished_mature
    floor = resting("seasonal-cod", "mature_floor", **changes)
    assert floor == pytest.approx(USUAL_FLOOR * unfished, rel=0.005)


@pytest.mark.parametrize(
    ("model", "name", "changes", "position"),
    [
        ("seasonal-cod", "mature_floor", {}, 849),
        ("seasonal-cod", "quota_cap", {"quota_cap": None}, 100),
        ("mackerel", "max_change", {}, 25),
        ("stochastic-logistic", "blim", {"capacity": 1e5}, 15000),
        ("stochastic-logistic", "blim", {"capacity": 1e5, "growth": "gompertz"}, 11000),
        ("stochastic-logistic", "threshold", {"stock": 30000}, 15000),
        ("your-stock", "resilience_high", {"resilience": "low"}, 0.5),
        ("your-stock", "resilience_low", {"resilience": "very-low"}, 0.015),
        ("your-stock", "start_low", {"start": "depleted"}, 0.1),
        ("your-stock", "belief_high", {"belief": "poor"}, 0.3),
        ("your-stock", "creep_low", {}, -0.5),
        ("your-stock", "last_quota", {"interim_catch": 1230}, 1230),
        ("your-stock-at-age", "f_before", {}, 0),
    ],
)
def test_a_slider_rests_at_what_applies(model, name, changes, position):
    assert resting(model, name, **changes) == position


def test_the_slider_of_a_filled_box_is_left_to_the_page():
    properties = settled(controls("seasonal-cod", mature_floor=500)).properties
    assert ids.of("slider", "mature_floor") not in [at for at, _, _ in properties]


@pytest.mark.parametrize("model", MODELS, ids=lambda model: model.name)
def test_every_slider_that_may_be_blank_says_what_applies(model):
    numbers = [p for p in model.parameters if isinstance(p, Number) and p.blank and p.slider]
    silent = {p.name for p in numbers if p.if_blank is None}
    # Without a Btrigger, a production model's rule has no lowest trigger.
    assert silent <= NO_NUMBER | NEEDED | {"btrigger"}


@pytest.mark.parametrize("name", ["your-stock", "your-stock-at-age"])
def test_an_estimate_is_used_once_it_is_solved_and_never_solved_for(name):
    model, changes, tally = find_model(name), {**ESTIMATED, "seed": 2611, "futures": 100}, Tally()
    values = {**model.preset().values, **changes}
    with counting(tally):
        before = blanks.filled(model, values)
    assert (before["blim"], before["fmsy"], tally.solved) == (None, None, 0)
    assert before["last_quota"] > 0
    fishdash.solve(name, **changes)
    advice = ADVICE_FOR[name](values)
    after = blanks.filled(model, values)
    assert after["fmsy"] > 0
    assert after["blim"] == pytest.approx(advice.stock.yardsticks.blim, rel=0.005)
    assert after["target"] == advice.family.setting(advice.chosen)["target"]


def test_a_range_that_is_upside_down_stops_no_other_control():
    assert settled(controls("your-stock", resilience_low=1.9)).sound
