from dataclasses import replace

import numpy as np
import pytest

from fishdash.models.stochastic_logistic.case import Case
from solvers.stochastic_logistic import backward, draws, policy, rules, simulation, stepping
from solvers.stochastic_logistic.simulation import Trial, simulate
from tests.support import values_of

TRIAL = Trial(0.5, 6, 0.5, 301, 7, survey_cv=0.3)


def futures(trial=TRIAL, **options):
    fishery = Case(values_of("stochastic-logistic")).fishery
    return simulate(fishery, [rules.sloped(fishery.growth)], trial, True, **options).yearly


@pytest.mark.parametrize("size", [1e-6, 0.04, 0.26, 1.5])
@pytest.mark.parametrize("count", [1, 7, 128])
def test_the_series_gives_lognormal_factors_in_opposite_pairs(size, count):
    normals, half = np.linspace(-8, 8, 70), (count + 1) // 2
    factors = np.ones(stepping.BLOCK)
    used = stepping.lognormal(normals, 3, size, 1.2, count, factors, np.empty(stepping.BLOCK))
    paired = np.append(normals[3:used], -normals[3 : 3 + count // 2][::-1])
    assert used == 3 + half
    np.testing.assert_allclose(factors[:count], 1.2 * np.exp(size * paired - size**2 / 2), 1e-13)


def test_kept_draws_change_nothing_whatever_came_before(monkeypatch):
    monkeypatch.setattr(draws, "_kept", {})
    for years in (3, 6, 2, 6):
        trial = replace(TRIAL, years=years)
        assert np.array_equal(futures(trial, keep_draws=True), futures(trial))


def test_kept_draws_stay_within_their_room(monkeypatch):
    monkeypatch.setattr(draws, "_kept", {})
    monkeypatch.setattr(draws, "MOST_KEPT", 10000)
    assert np.array_equal(futures(keep_draws=True), futures())
    assert 0 < sum(map(len, draws._kept.values())) <= 10000


def test_a_timeline_in_legs_gives_the_same_paths(monkeypatch):
    whole = futures()
    monkeypatch.setattr(simulation, "_LEG_DRAWS", 1000)
    assert np.array_equal(futures(keep_draws=True), whole)


@pytest.mark.parametrize("size", [2, 3, 8, 9])
def test_eliminating_from_both_ends_solves_the_system(size):
    ups, downs, right, now = np.random.default_rng(size).random((4, size))
    ups[-1] = downs[0] = 0
    matrix = np.diag(0.1 + ups + downs) - np.diag(ups[:-1], 1) - np.diag(downs[1:], -1)
    expected = np.linalg.solve(matrix, right)
    sizes = np.abs(expected - now).max(), np.abs(expected).max()
    assert backward._solve(0.1, ups, downs, right, now) == pytest.approx(sizes)
    np.testing.assert_allclose(now, expected, rtol=1e-12)


def test_the_opening_mortality_is_the_whole_solutions():
    fishery, stocks = Case(values_of("stochastic-logistic", years=7)).fishery, np.linspace(0, 2, 50)
    whole = policy.solve_policy(fishery)
    expected = whole.read(whole.mortality, np.zeros(1), stocks)[0]
    np.testing.assert_allclose(policy.opening_mortality(fishery, stocks), expected, atol=1e-12)
