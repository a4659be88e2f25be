import numpy as np
import pytest

from fishdash.core.errors import InputError, ParameterError
from fishdash.models.mackerel import case as mackerel_case
from fishdash.models.mackerel import what_if as mackerel
from tests.support import values_of


def test_mackerel_agrees_with_the_baranov_equations():
    believed = values_of("mackerel", years=30)
    true = {**believed, "natural_mortality": 0.2, "recruits": 3000.0, "stock_factor": 0.8}
    numbers, weight, maturity, selectivity = (
        np.array([row[name] for row in true["at_age"]])
        for name in ("numbers", "weight", "maturity", "selectivity")
    )
    numbers, value = 0.8 * numbers, 0.0
    for year, f in enumerate(mackerel_case.Case(believed).best.f, 1):
        z, ssb = 0.2 + selectivity * f, numbers @ (maturity * weight)
        catch = selectivity * f / z * (1 - np.exp(-z)) * numbers * weight
        value += (19.87 * weight @ catch - 23000 * f) / 1.05**year
        numbers = np.append(3000.0, (numbers * np.exp(-z))[:-1])
    summary = mackerel.run(believed, true).summary
    assert summary["followed_value"] == pytest.approx(value, rel=1e-10)
    assert summary["followed_final_ssb"] == pytest.approx(ssb, rel=1e-10)
    assert summary["value"] == pytest.approx(mackerel_case.Case(true).best.value, rel=1e-12)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"ssb_floor": 5600.0}, "below the SSB floor"),
        ({"max_change": 0.1}, "changes f by more"),
        ({"cap_optimum": True, "quota_cap": 0.2}, "changes the catch by more"),
        ({"floor_every_year": True, "ssb_floor": 4000.0}, "breaks the floor in"),
    ],
)
def test_a_mackerel_plan_that_breaks_a_limit_is_no_gain(change, words):
    believed = values_of("mackerel", years=30)
    findings = mackerel.run(believed, {**believed, **change})
    assert findings.summary["followed_value"] > findings.summary["value"]
    assert findings.summary["value_lost"] is findings.summary["value_lost_percent"] is None
    assert "no gain" in findings.answer
    assert words in findings.answer


def test_mackerel_without_a_true_plan_still_shows_the_miss():
    believed = values_of("mackerel", years=30)
    summary = mackerel.run(believed, {**believed, "ssb_floor": 9000.0}).summary
    assert summary["value"] is None
    assert summary["followed_ssb_shortfall"] == pytest.approx(9000 - summary["followed_final_ssb"])


def test_a_mackerel_plan_that_just_meets_its_floor_misses_it_in_half_the_futures():
    believed = values_of("mackerel", years=30, ssb_floor=5600.0)
    summary = mackerel.run(believed, {**believed, "recruitment": "random"}).summary
    assert summary["value_lost"] == 0
    assert summary["followed_shortfall_probability"] == pytest.approx(0.5, abs=0.05)


def test_mackerel_refuses_other_ages_and_blames_no_current_control_for_the_pinned_floor():
    values = values_of("mackerel", years=30)
    with pytest.raises(InputError, match="ages 0–12"):
        mackerel.run(values, {**values, "at_age": values["at_age"][:-1]})
    with pytest.raises(InputError, match="no pinned optimum") as caught:
        mackerel.run({**values, "ssb_floor": 9000.0}, values)
    assert not isinstance(caught.value, ParameterError)
