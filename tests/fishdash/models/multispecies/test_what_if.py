import numpy as np
import pytest

from fishdash.core.errors import InputError
from fishdash.models.multispecies import case as multispecies_case
from fishdash.models.multispecies import what_if as multispecies
from tests.support import values_of


def test_multispecies_agrees_with_the_equations_in_small_steps():
    believed = values_of("multispecies", "predator-prey")
    prey, predator = believed["species"]
    true = {**believed, "species": [predator, {**prey, "growth_rate": 0.95}], "price_factor": 1.1}
    plan = multispecies_case.Case(believed).outcome.plan

    def motion(time, state, u, v):
        x, y, _ = state
        profit = (0.44 - 2e-4 * u) * u - 150 * u**1.1 / x + (2.42 - 3e-3 * v) * v - 300 * v**1.1 / y
        prey_growth = 0.95 * x * (1 - x / 4000) - 4e-4 * x * y
        predator_growth = 0.3 * y * (1 - y / 1000) + 5e-5 * x * y
        return np.array([prey_growth - u, predator_growth - v, profit * np.exp(-0.05 * time)])

    state, step = np.array([1200.0, 400.0, 0.0]), plan.times[1] / 50
    for k, catch in enumerate(np.repeat(plan.catches, 50, axis=0)):
        middle = state + step / 2 * motion(k * step, state, *catch)
        state = state + step * motion((k + 0.5) * step, middle, *catch)
    findings = multispecies.run(believed, true)
    assert findings.summary["followed_value"] == pytest.approx(state[2], rel=1e-6)
    assert findings.tables["targets"]["end_stock_kt"][:2] == pytest.approx(state[1::-1], rel=1e-6)
    assert findings.summary["followed_targets_missed"] == 2
    assert findings.summary["targets_missed"] == 0


def test_a_stock_that_does_not_grow_runs_out_when_its_closed_form_says():
    row = values_of("multispecies")["species"][0]
    row = {**row, "stock": 100.0, "target": 100.0, "min_catch": 20.0, "max_catch": 20.0}
    believed = values_of("multispecies", species=[row], interactions=[], target_rule="at-least")
    findings = multispecies.run(believed, {**believed, "species": [{**row, "growth_rate": 0.0}]})
    assert findings.tables["targets"]["runs_out_after_years"] == pytest.approx([99 / 20])
    assert findings.tables["pinned_plan"]["catch_kt_per_year"].mean() == pytest.approx(9.9)
    assert findings.summary["value"] is None
    assert findings.summary["followed_stocks_run_out"] == 1
    assert "runs out of A" in findings.answer


def test_a_multispecies_plan_for_lower_targets_is_no_gain():
    believed = values_of("multispecies", "predator-prey")
    rows = [{**row, "target": 1.1 * row["target"]} for row in believed["species"]]
    findings = multispecies.run(believed, {**believed, "species": rows})
    assert findings.summary["value_lost"] is None
    assert findings.summary["followed_largest_miss_percent"] == pytest.approx(100 / 11, abs=0.05)
    assert "no gain" in findings.answer


def test_multispecies_refuses_other_species():
    with pytest.raises(InputError, match='only the current scenario has "Prey" and "Predator"'):
        multispecies.run(values_of("multispecies"), values_of("multispecies", "predator-prey"))
