from dataclasses import astuple, replace

import numpy as np
import pytest
from solvers.your_stock.futures import Trial, blocks, follow, try_rules

from benchmarks.rivals.your_stock import vectorised_rules
from solvers.rules.rule import NO_CAP, Rule
from solvers.rules.scores import Economics
from solvers.runtime import threads
from solvers.your_stock import all_knowing
from solvers.your_stock.today import Known, Stocks

RULES = [
    Rule(0.0, 150.0, 150.0, 0.2, 20.0),
    Rule(0.15, 150.0, 400.0, 0.2, 20.0),
    Rule(0.5, 150.0, 100.0, 0.05, 20.0, first_most=50.0),
    Rule(0.0, 0.0, 0.0, NO_CAP, 20.0, fixed=120.0),
    Rule(0.15, 150.0, 400.0, 0.2, 20.0).starting_with(2000.0),
    Rule(0.15, 150.0, 400.0, 0.2, 20.0),
]


def uncertain(count=700):
    random = np.random.default_rng(1)
    r, capacity, sigma, share = (
        random.lognormal(np.log(x), 0.4, count) for x in (0.3, 1000, 0.1, 0.5)
    )
    return Trial(
        Stocks(r, capacity, sigma, share, np.full(count, 0.15)), 500.0, 80.0, 0.2, 0.5, 25, 1
    )


def certain(share, years=60):
    stocks = Stocks(*np.array([0.4, 1000, 0, share, 0.15])[:, None].repeat(100, axis=1))
    return Trial(stocks, 1000 * share, 100.0, 0.0, 0.0, years, 1)


def test_the_means_are_those_of_plain_numpy():
    ours, theirs = try_rules(uncertain(), RULES), vectorised_rules(uncertain(), RULES)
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
    fans = follow(certain(0.9), Rule(0.2, 150.0, 250.0, 0.2, 25.0))
    assert fans.stock[:, -1] == pytest.approx(500, rel=1e-4)
    assert fans.catch[:, -1] == pytest.approx(100, rel=1e-4)


def test_the_first_quota_is_the_same_in_every_future():
    assert follow(uncertain(), RULES[1]).catch[:, 0] == pytest.approx(RULES[1].first_quota(500, 80))


def test_the_error_has_its_stated_size_and_persistence():
    trial = replace(uncertain(8000), assessment_cv=0.5, assessment_correlation=0.7)
    errors = np.log(np.hstack([b.lens * b.today / trial.seen_today for b in blocks(trial)]))
    assert errors[0] == pytest.approx(0, abs=1e-12)
    assert errors[-1].std() == pytest.approx(np.sqrt(np.log(1.25)), rel=0.03)
    assert np.corrcoef(errors[-2:])[0, 1] == pytest.approx(0.7, abs=0.03)


def test_one_who_knows_all_keeps_the_golden_rule_stock():
    """There r(1 − 2P) is the discount rate, so the stock stays at 0.375 and gives 93.75 a year."""
    ladder = all_knowing.ladder(certain(0.375, years=200))
    assert ladder.value(Economics(discount_rate=0.1)) == pytest.approx(93.75 * 11, rel=1e-3)


def test_what_is_known_of_a_certain_stock():
    stocks = certain(0.2).stocks
    assert astuple(Known.of(stocks)) == pytest.approx((200, 500, 0.2, 100))
    assert stocks.ices_quota == pytest.approx(0.2 * 0.8 * 200)
    assert certain(0.14).stocks.ices_quota == 0
    assert stocks.after(30.0, 1).share == pytest.approx(0.2 + 0.064 - 0.03, rel=1e-4)


def test_kept_futures_serve_their_own_trial_alone():
    trial = replace(uncertain(300), seed=77)
    richer = replace(trial.stocks, capacity=2 * trial.stocks.capacity)
    others = replace(trial, seed=78), replace(trial, stocks=richer), replace(trial, years=24)
    for other in others:
        first, again = (next(blocks(replace(trial))) for _ in range(2))
        assert again is first
        ours, theirs = try_rules(other, RULES), vectorised_rules(other, RULES)
        assert next(blocks(other)) is not first
        np.testing.assert_allclose(ours.catch, theirs.catch, rtol=1e-7, atol=1e-9)
    assert not np.allclose(next(blocks(others[0])).shocks, first.shocks)
