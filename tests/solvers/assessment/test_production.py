from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest

from benchmarks.fit import plain_fit, simulated
from solvers.assessment.production.biomass import fit_biomass
from solvers.assessment.production.diagnostics import runs_chance
from solvers.assessment.production.indices import History, fit_indices, starts
from solvers.runtime import threads
from tests.support import ROOT


def population(rate, capacity, depletion, gompertz, shocks):
    stocks, catches = [depletion * capacity], []
    pressure = np.interp(np.linspace(0, 1, len(shocks)), (0, 0.5, 0.7, 1), (0.1, 1.8, 0.3, 0.7))
    for share, shock in zip(pressure * rate * (0.8 if gompertz else 0.5), shocks, strict=True):
        stock = stocks[-1]
        slack = np.log(capacity / stock) if gompertz else 1 - stock / capacity
        catches.append(share * stock)
        stocks.append(stock * (1 + rate * slack + shock) - catches[-1])
    return np.array(catches), np.array(stocks)


@pytest.mark.parametrize("seed", range(24))
def test_exact_data_give_back_their_parameters_by_both_methods(seed):
    random, gompertz = np.random.default_rng(seed), bool(seed % 2)
    rate, capacity = random.uniform(0.05, 0.6 if gompertz else 0.9), 10 ** random.uniform(0, 9)
    depletion = 1.0 if seed % 3 else random.uniform(0.3, 1)
    catches, stocks = population(rate, capacity, depletion, gompertz, np.zeros(40))
    indices = np.array([3e-4 * stocks, 17 * stocks])
    indices[0, 25:] = indices[1, :15] = indices[1, ::3] = np.nan
    history = History(catches, indices, indices * np.nan, depletion, gompertz)
    for fit in (fit_indices(history, 100, 1), fit_biomass(catches, stocks, gompertz, 100, 1)):
        assert (fit.growth_rate, fit.capacity) == pytest.approx((rate, capacity), rel=1e-4)
        assert fit.biomass == pytest.approx(stocks, rel=1e-4)
        assert fit.convergence.converged


@pytest.mark.parametrize("seed", range(6))
def test_the_index_fit_agrees_with_scipy(seed):
    history = replace(simulated(seed), gompertz=bool(seed % 2), depletion=1 - 0.05 * seed)
    fit = fit_indices(history, 100, 1)
    theirs = np.exp(plain_fit(history, np.log(history.indices[0]), starts(history)))
    assert (fit.growth_rate, fit.capacity) == pytest.approx(theirs, rel=1e-3)


def test_intervals_cover_the_truth_about_as_often_as_they_claim():
    covered = np.zeros((2, 2))
    for seed in range(150):
        shocks = np.random.default_rng(seed).normal(0, 0.05, 60)
        fits = (
            fit_indices(simulated(seed), 200, seed),
            fit_biomass(*population(0.4, 1000, 1, False, shocks), False, 200, seed),
        )
        for row, fit in zip(covered, fits, strict=True):
            low, high = np.quantile(fit.replicates[:, :2], (0.025, 0.975), axis=0)
            row += (low < (0.4, 1000)) & (high > (0.4, 1000))
    assert np.all(covered / 150 > 0.88)
    assert np.all(covered / 150 < 1)


def test_known_biomass_gives_the_noise():
    shocks = np.random.default_rng(1).normal(0, 0.12, 480)
    fit = fit_biomass(*population(0.5, 800, 1, False, shocks), False, 100, 1)
    assert (fit.growth_rate, fit.capacity) == pytest.approx((0.5, 800), rel=0.08)
    assert fit.noise[0] == pytest.approx(shocks.std(), rel=0.01)


def test_barents_sea_cod():
    path = ROOT / "fishdash/models/cod_capelin/history.csv"
    _, biomass, catch, *_ = np.genfromtxt(path, delimiter=",", skip_header=1)[:39].T
    fit = fit_biomass(catch[:-1], biomass, False, 100, 1)
    assert (fit.growth_rate, fit.capacity, fit.noise[0]) == pytest.approx(
        (0.562, 5636, 0.162), 3e-3
    )


def test_a_stated_error_takes_the_weight_off_a_bad_year():
    history = simulated()
    clean = fit_indices(history, 100, 1).growth_rate
    history.indices[0, 28] *= 5
    errors = np.where(np.arange(31) == 28, 5.0, 0.15)[None]
    assert fit_indices(history, 100, 1).growth_rate != pytest.approx(clean, rel=0.05)
    assert fit_indices(replace(history, errors=errors), 100, 1).growth_rate == pytest.approx(
        clean, 0.02
    )


def test_the_bootstrap_does_not_depend_on_the_threads():
    with threads.limited_to(1):
        alone = fit_indices(simulated(), 500, 3).replicates
    with threads.limited_to(3):
        assert np.array_equal(fit_indices(simulated(), 500, 3).replicates, alone)


def test_the_runs_test_against_every_order():
    orders = [np.isin(range(10), above) * 2.0 - 1 for above in combinations(range(10), 4)]
    runs = np.array([np.count_nonzero(np.diff(order)) for order in orders])
    assert [runs_chance(order) for order in orders] == pytest.approx(
        [np.mean(runs <= r) for r in runs]
    )
