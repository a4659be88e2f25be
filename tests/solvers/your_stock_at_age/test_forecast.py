import math

import numpy as np
import pytest

from solvers.your_stock_at_age import equilibrium, recruitment
from solvers.your_stock_at_age import polynomials as poly
from solvers.your_stock_at_age.forecast import Biology, Forecast
from solvers.your_stock_at_age.recruitment import CURVES


def knife_edge(ages=6, mortality=0.2, f_before=0.0, m_before=0.0):
    """Every fish weighs 2 kg. From the second age on, all are mature and fished."""
    ones = np.ones((1, ages))
    older = 1.0 * (np.arange(ages) > 0) * ones
    biology = Biology(
        2 * ones, 2 * ones, older, mortality * ones, older, f_before * ones, m_before * ones
    )
    return Forecast(np.full(ages, 100.0), biology, 70.0, 50.0, plus_group=True)


def test_the_forecast_by_hand():
    stock, z = knife_edge(3, f_before=0.5, m_before=0.25), 0.5
    assert stock.catch(0.3) == pytest.approx(400 * 0.3 / z * (1 - math.exp(-z)))
    assert stock.ssb(0.3) == pytest.approx(400 * math.exp(-0.15 - 0.05))
    assert stock.after(0.3).numbers == pytest.approx([70, 100 * math.exp(-0.2), 200 * math.exp(-z)])
    assert stock.after(0.3).after(0.0).numbers[0] == 50


def test_a_catch_or_an_ssb_gives_its_f_back_or_none():
    stock = knife_edge(f_before=0.4)
    assert stock.f_for_catch(float(stock.catch(0.7))) == pytest.approx(0.7)
    assert stock.f_for_next_ssb(float(stock.next_ssb(0.7))) == pytest.approx(0.7)
    assert stock.f_for_catch(0.0) == 0
    assert np.isnan([stock.f_for_catch(1001.0), stock.f_for_next_ssb(1e4)]).all()


def test_a_rule_goes_by_the_ssb_that_its_own_f_leaves():
    stock = knife_edge(f_before=0.67)
    f = stock.f_by(lambda ssb: 0.4 * np.minimum(1, ssb / 2000))
    assert f == pytest.approx(0.4 * stock.ssb(f) / 2000)


def test_the_polynomials_follow_the_equations():
    random = np.random.default_rng(1)
    rows = random.uniform([0, 0, 0, 0.05, 0, 0, 0], [1, 1, 1, 1.2, 1.6, 1, 1], (1, 30, 7))
    biology = Biology(*np.moveaxis(rows, -1, 0))
    shapes = poly.polynomials(biology)
    for f in (0.0, 0.05, 0.4, 1.5, poly.MOST_F):
        u = f / (f + 2)
        catch, survival, spawning = (terms[0] @ u ** np.arange(poly.TERMS) for terms in shapes[:3])
        assert u * catch == pytest.approx((biology.caught(f) * biology.catch_weight)[0], abs=2e-4)
        assert survival == pytest.approx(biology.survival(f)[0], abs=2e-4)
        assert spawning == pytest.approx(biology.spawning(f)[0], abs=2e-4)


def fitted(curve, spread=None, kinds=CURVES):
    ssb = np.geomspace(20, 2000, 40)
    return recruitment.fit(ssb, curve(ssb), np.arange(40), kinds, spread, 1)


@pytest.mark.parametrize(
    ("name", "curve"),
    [
        ("hockey-stick", lambda s: 3 * np.minimum(s, 300)),
        ("ricker", lambda s: 3 * s * np.exp(-s / 700)),
        ("beverton-holt", lambda s: 3 * s / (1 + s / 300)),
    ],
)
def test_each_curve_is_known_again_and_gets_the_weight(name, curve):
    found, place, along = fitted(curve), CURVES.index(name), np.array([20.0, 150, 600, 2000])
    assert found.weights[place] == 1
    assert found.best.at(along)[place] == pytest.approx(curve(along), rel=0.04)
    assert found.best.at(np.array([5.0]))[place] == pytest.approx(curve(20) / 4, rel=0.04)


def test_the_spread_and_the_correlation_of_recruits_are_recovered():
    random, logs = np.random.default_rng(2), [0.0]
    for _ in range(199):
        logs.append(0.6 * logs[-1] + 0.5 * 0.8 * random.standard_normal())
    found = recruitment.fit(
        random.uniform(500, 900, 200), 40 * np.exp(logs), np.arange(200), CURVES, None, 1
    )
    assert np.median(found.spread) == pytest.approx(np.std(logs), abs=0.02)
    realised = np.corrcoef(logs[1:], logs[:-1])[0, 1]
    assert np.median(found.correlation) == pytest.approx(realised, abs=0.03)


def test_the_long_run_is_the_closed_form_yield_per_recruit():
    steady, fs = fitted(lambda s: 50 + 0 * s, 0.0, ("hockey-stick",)), np.array([0.1, 0.3, 1.0])
    found = equilibrium.long_run(knife_edge(), steady, 1, 200.0, fs, 1)
    entering, z = 50 * math.exp(-0.2), fs + 0.2
    assert found.catch[1] == pytest.approx(2 * entering * fs / z, rel=1e-4)
    assert found.ssb[1] == pytest.approx(2 * entering / (1 - np.exp(-z)), rel=1e-4)
    assert found.risk.tolist() == [0, 0, 1]
    assert found.f_peak == 1
    assert 0.3 < found.fmsy < 0.4  # The risk caps it.
