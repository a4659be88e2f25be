"""What holds for every model, whatever the two scenarios."""

import re

import numpy as np
import pytest

from fishdash.core.findings import Chart
from fishdash.models import find_model
from fishdash.models.loss import Loss
from tests.support import values_of

VARIED = {
    "cod-capelin": "cod_growth predation cod_price cod_cost cod_stock capelin_stock cod_ceiling "
    "capelin_ceiling cod_volatility discount_rate grid_points",
    "seasonal-cod": "spawning immature_growth first_cost second_cost mature_stock immature_stock "
    "discount_rate ceiling grid_points",
    "stochastic-logistic": "growth_rate capacity stock catchability volatility price effort_cost "
    "effort_cap discount_rate years grid_points",
    "mackerel": "stock_factor price_per_weight cost recruits natural_mortality discount_rate "
    "ssb_floor years",
    "multispecies": "price_factor cost_factor discount_rate",
}
SMALLER = {"cod-capelin": {"grid_points": 51}, "mackerel": {"years": 40}}


def what_if(model):
    return find_model(model).what_if


def random_scenario(model, preset, random, spread=0.3):
    values = values_of(model, preset, **SMALLER.get(model, {}))
    for name in VARIED[model].split():
        values[name] = type(values[name])(values[name] * np.exp(random.uniform(-spread, spread)))
    if model == "multispecies":
        values["species"] = [
            {**row, "growth_rate": row["growth_rate"] * (1 + spread * random.uniform(0, 0.3))}
            for row in values["species"]
        ]
    return values


def check(model, findings, true):
    declared = what_if(model)
    assert "pinned optimum (not the steady plan)" in findings.answer
    assert set(findings.summary) == set(declared.quantities)
    assert len(declared.headline) <= 5
    assert set(declared.headline) <= set(findings.summary)
    assert next(iter(findings.tables)) == "what_if"
    assert np.isfinite([figure for figure in findings.summary.values() if figure is not None]).all()
    shown = [
        declared.quantities[key].shown(figure, true) for key, figure in findings.summary.items()
    ]
    words = " ".join([findings.answer, *map(str, findings.warnings), *shown])
    assert not re.search(r"\b(nan|inf|None)\b|[{}]", words)
    assert 2 <= sum(isinstance(exhibit, Chart) for exhibit in findings.exhibits()) <= 4


@pytest.mark.parametrize("model", VARIED)
def test_identical_scenarios_lose_exactly_nothing(model):
    for preset in find_model(model).presets:
        findings = what_if(model).run(preset.values, dict(preset.values))
        check(model, findings, preset.values)
        assert findings.answer.startswith("Nothing is lost")
        assert findings.summary["value_lost"] == findings.summary["value_lost_percent"] == 0
        for key, figure in findings.summary.items():
            assert findings.summary.get(f"followed_{key}", figure) == figure


@pytest.mark.parametrize("model", VARIED)
@pytest.mark.parametrize("seed", range(4))
def test_random_pairs_never_gain_but_by_breaking_a_limit(model, seed):
    random, presets = np.random.default_rng(seed), find_model(model).presets
    preset = presets[seed % len(presets)].name
    believed, true = (random_scenario(model, preset, random) for _ in range(2))
    findings = what_if(model).run(believed, true)
    check(model, findings, true)
    summary = findings.summary
    if summary["value_lost"] is None:
        assert model in ("mackerel", "multispecies")
        assert "no gain" in findings.answer or summary["value"] is None
    else:
        assert summary["value_lost"] >= 0
        assert summary["value_lost"] == pytest.approx(summary["value"] - summary["followed_value"])


@pytest.mark.parametrize(
    ("model", "change"),
    [
        ("cod-capelin", {"cod_stock": 1000.0, "capelin_stock": 0.0}),
        ("seasonal-cod", {"mature_stock": 100.0}),
        ("stochastic-logistic", {"stock": 5000.0, "years": 30}),
    ],
)
def test_a_feedback_rule_loses_nothing_from_another_start(model, change):
    findings = what_if(model).run(values_of(model), values_of(model, **change))
    assert findings.summary["value_lost"] == 0


@pytest.mark.parametrize(
    ("model", "change"),
    [
        ("cod-capelin", {"cod_price": 0.0, "capelin_price": 0.0}),
        ("seasonal-cod", {"first_cost": 100.0, "second_cost": 1e7}),
        ("stochastic-logistic", {"price": 0.0, "effort_floor": 0.1}),
        ("mackerel", {"price_per_weight": 0.0}),
        ("multispecies", {"price_factor": 0.0}),
    ],
)
def test_a_worthless_fishery_has_a_loss_but_no_percentage(model, change):
    true = values_of(model, **change)
    findings = what_if(model).run(values_of(model), true)
    check(model, findings, true)
    assert findings.summary["value_lost"] > 0
    assert findings.summary["value_lost_percent"] is None


def test_a_gain_is_noise_or_else_an_error_that_is_reported():
    within, beyond = (Loss(100.0, earned, 0.1, str) for earned in (100.05, 101.0))
    assert (within.lost, within.followed, list(within.warnings())) == (0, 100, [])
    assert beyond.lost is None
    assert "numerical error" in beyond.sentence()
    assert list(beyond.warnings())
