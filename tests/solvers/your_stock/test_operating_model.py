from dataclasses import astuple, replace

import numpy as np
import pytest

from benchmarks.rivals.your_stock import vectorised_rules
from solvers.rules import projections
from solvers.rules.constant import ConstantCatch
from solvers.rules.implementation import Implementation
from solvers.rules.observation import Observation
from solvers.rules.rule import Rule
from solvers.rules.scores import Economics
from solvers.rules.sloped import Sloped
from solvers.rules.stress import STRESS_TESTS
from solvers.rules.trial import ReferencePoints, Trial, blocks, follow, paths, try_rules
from solvers.runtime import threads
from solvers.your_stock import all_knowing
from solvers.your_stock.operating_model import Production
from solvers.your_stock.today import Known, Stocks

USUAL = Rule(Sloped(0.15, 150.0, 400.0), 0.2, 20.0)
RULES = [
    Rule(Sloped(0.0, 150.0, 150.0), 0.2, 20.0),
    USUAL,
    Rule(Sloped(0.5, 150.0, 100.0), 0.05, 20.0, first_most=50.0),
    Rule(ConstantCatch(120.0)),
    USUAL.starting_with(2000.0),
    USUAL,
]


def trial_of(stocks, observation, last_quota, years):
    points = ReferencePoints(
        stocks.limit * stocks.capacity, stocks.capacity / 2, stocks.growth_rate / 2
    )
    return Trial(Production(points, stocks), observation, Implementation(), last_quota, years, 1)


def uncertain(count=700, size=1000):
    random = np.random.default_rng(1)
    r, capacity, sigma, share = (
        random.lognormal(np.log(x), 0.4, count) for x in (0.3, size, 0.1, 0.5)
    )
    stocks = Stocks(r, capacity, sigma, share, np.full(count, 0.15))
    return trial_of(stocks, Observation(500.0, 0.2, 0.5), 80.0, 25)


def certain(share, years=60):
    stocks = Stocks(*np.array([0.4, 1000, 0, share, 0.15])[:, None].repeat(100, axis=1))
    return trial_of(stocks, Observation(1000 * share, 0.0, 0.0), 100.0, years)


def first_block(trial):
    return next(blocks(trial))[1]


@pytest.mark.parametrize(
    ("test", "size"), [("overshoot", 1.0), ("overshoot", 1.2), ("hyperstable", 0.6)]
)
def test_the_means_are_those_of_plain_numpy(test, size):
    trial = STRESS_TESTS[test](uncertain(), size)
    ours, theirs = try_rules(trial, RULES), vectorised_rules(trial, RULES)
    for mine, other in zip(astuple(ours), astuple(theirs), strict=True):
        np.testing.assert_allclose(mine, other, rtol=1e-7, atol=1e-9)


def test_neither_the_threads_nor_the_other_rules_change_a_result():
    found = []
    for count, rules in ((1, RULES), (3, RULES), (2, RULES[1:2])):
        with threads.limited_to(count):
            found.append(np.array(astuple(try_rules(uncertain(3000), rules))))
    np.testing.assert_array_equal(found[0], found[1])
    np.testing.assert_array_equal(found[0][:, 1], found[2][:, 0])


def test_fishing_at_fmsy_settles_at_the_msy():
    fans = follow(certain(0.9), Rule(Sloped(0.2, 150.0, 250.0), 0.2, 25.0))
    assert fans.stock[:, -1] == pytest.approx(500, rel=1e-4)
    assert fans.catch[:, -1] == pytest.approx(100, rel=1e-4)


def test_the_first_quota_is_the_same_in_every_future():
    assert follow(uncertain(), RULES[1]).catch[:, 0] == pytest.approx(RULES[1].first_quota(500, 80))


def test_the_error_has_its_stated_size_and_persistence():
    trial = replace(uncertain(8000), observation=Observation(500.0, 0.5, 0.7))
    errors = np.log(np.hstack([b.observed.multipliers * b.today / 500 for _, b in blocks(trial)]))
    assert errors[0] == pytest.approx(0, abs=1e-12)
    assert errors[-1].std() == pytest.approx(np.sqrt(np.log(1.25)), rel=0.03)
    assert np.corrcoef(errors[-2:])[0, 1] == pytest.approx(0.7, abs=0.03)


def test_one_who_knows_all_keeps_the_golden_rule_stock():
    """There r(1 − 2P) is the discount rate, so the stock stays at 0.375 and gives 93.75 a year."""
    ladder = all_knowing.ladder(certain(0.375, years=200))
    assert ladder.value(Economics(discount_rate=0.1)) == pytest.approx(93.75 * 11, rel=1e-3)


def test_what_is_known_of_a_certain_stock():
    stocks = certain(0.2).operating_model.stocks
    assert astuple(Known.of(stocks)) == pytest.approx((200, 500, 0.2, 100))
    assert stocks.ices_quota == pytest.approx(0.2 * 0.8 * 200)
    assert certain(0.14).operating_model.stocks.ices_quota == 0
    assert stocks.after(30.0, 1).share == pytest.approx(0.2 + 0.064 - 0.03, rel=1e-4)


def test_kept_futures_serve_their_own_trial_alone():
    trial = replace(uncertain(300), seed=77)
    richer = uncertain(300, 2000).operating_model
    others = (
        replace(trial, seed=78),
        replace(trial, operating_model=richer),
        replace(trial, years=24),
    )
    for other in others:
        first, again = (first_block(replace(trial)) for _ in range(2))
        assert again is first
        ours, theirs = try_rules(other, RULES), vectorised_rules(other, RULES)
        assert first_block(other) is not first
        np.testing.assert_allclose(ours.catch, theirs.catch, rtol=1e-7, atol=1e-9)
    assert not np.allclose(first_block(others[0]).shocks, first.shocks)


def test_ices_quota_eases_off_by_the_median_status():
    """A third of the draws are under Blim, which no longer closes the fishery by itself."""
    shares = np.repeat([0.1, 0.2, 0.3], [40, 30, 30])
    stocks = replace(certain(0.2).operating_model.stocks, share=shares)
    assert stocks.ices_quota == pytest.approx(0.2 * 100 * 0.4 / 0.5)


@pytest.mark.parametrize(
    ("test", "size", "settled"),
    [
        ("less-productive", 0.7, 1 - 0.2 / (0.7 * 0.4)),
        ("overshoot", 1.2, 1 - 1.2 * 0.2 / 0.4),
        ("bad-years", 0.8, 0.5),
    ],
)
def test_a_stressed_stock_settles_where_growth_equals_the_catch(test, size, settled):
    trial = STRESS_TESTS[test](certain(0.9, years=150), size)
    assert paths(trial, Rule(Sloped(0.2))).stock[-1] == pytest.approx(1000 * settled, rel=1e-3)


def test_three_bad_years_and_no_more():
    stock = paths(STRESS_TESTS["bad-years"](certain(0.5), 0.8), Rule(Sloped(0.0))).stock[:6, 0]
    grown = stock[:-1] * (1 + 0.4 * (1 - stock[:-1] / 1000))
    assert stock[1:] / grown == pytest.approx([0.8, 0.8, 0.8, 1, 1], rel=1e-4)


def test_the_manager_sees_the_creep_and_the_hyperstability():
    trial = certain(0.9, years=10)
    trial = replace(trial, observation=replace(trial.observation, creep=np.full(100, 0.01)))
    trial = STRESS_TESTS["hyperstable"](STRESS_TESTS["creep"](trial, 0.02), 0.6)
    stock, catch, _ = (part[:10, 0] for part in paths(trial, Rule(Sloped(0.2))))
    assert catch == pytest.approx(0.2 * 900 * (stock / 900) ** 0.6 * np.exp(0.03 * np.arange(10)))


def test_the_kobe_matrix_of_a_certain_stock():
    """The MSY is 100, and Fmsy takes 120 of today's 600."""
    kept = projections.keep_catches(certain(0.6), [0, 99, 119, 200], 10)
    assert kept.overfishing[:, 0].tolist() == [0, 0, 0, 1]
    assert kept.green[:, 0].tolist() == [1, 1, 1, 0]
    assert kept.green[:, -1].tolist() == [1, 1, 0, 0]
    assert kept.below[:, -1].tolist() == [0, 0, 0, 1]
    assert kept.median_stock[:, 0] == pytest.approx(696 - np.array([0, 99, 119, 200]), rel=1e-4)


def test_the_range_of_an_index_holds_its_error_and_its_creep():
    stocks = Stocks(*np.array([0.4, 1000, 0, 0.5, 0.15])[:, None].repeat(20_000, axis=1))
    trial = trial_of(stocks, Observation(500.0, 0.0, 0.0), 100.0, 5)
    index = projections.Index(sd=0.2, catchability=0.01, creep=0.05)
    expected = 5 * np.exp(0.05 * np.arange(4) + 0.2 * np.array([[-1.96], [1.96]]))
    assert projections.index_range(trial, Rule(Sloped(0.2)), index, 4) == pytest.approx(
        expected, rel=0.02
    )
