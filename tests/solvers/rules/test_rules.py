from dataclasses import replace

import numpy as np
import pytest

from solvers.rules.constant import ConstantCatch
from solvers.rules.rule import Rule, RuleTable
from solvers.rules.scores import Economics, Means, rebuild_years
from solvers.rules.search import CLOSED, Search
from solvers.rules.sloped import Sloped

RULE = Rule(Sloped(rate=0.2, limit=100.0, trigger=300.0), max_change=0.2, reopening=10.0)


def test_the_rule_slopes_from_the_limit_to_the_trigger():
    seen = np.array([0.0, 99, 100, 200, 300, 1000])
    assert RULE.wanted(seen) == pytest.approx([0, 0, 0, 20, 60, 200])
    for trigger in (100.0, 50.0):
        assert Rule(Sloped(0.2, 100.0, trigger)).wanted(seen) == pytest.approx(
            [0, 0, 20, 40, 60, 200]
        )


@pytest.mark.parametrize(
    ("seen", "last", "quota"),
    [
        (500, 95, 100),
        (500, 50, 60),  # The cap holds a rise,
        (500, 140, 112),  # and softens a cut,
        (500, 1000, 125),  # but never to more than a quarter over what is wanted.
        (500, 0, 12),  # A closed fishery reopens.
        (50, 100, 0),
    ],
)
def test_the_cap(seen, last, quota):
    assert RULE.first_quota(seen, last) == pytest.approx(quota)


def test_with_no_cap_a_last_quota_of_zero_holds_nothing_back():
    assert RULE.uncapped().first_quota(500, 0) == pytest.approx(100)


def test_bounds_on_the_first_quota_overrule_the_cap():
    assert RULE._replace(first_most=30.0).first_quota(500, 100) == 30
    assert RULE.starting_with(900.0).first_quota(50, 100) == 900


@pytest.mark.parametrize(
    ("today", "closed", "years"),
    [
        (0.01, [0.01] * 6, 0),
        (0.06, [0.01] * 6, 2),
        (0.5, [0.2, 0.04, 0.01, 0, 0, 0], 4),
        (0.0, [0.01, 0.06, 0.01, 0, 0, 0], 6),
        (0.5, [0.4, 0.3, 0.2, 0.1, 0.04, 0], 6),
        (0.5, [0.4, 0.3, 0.2, 0.1, 0.04, 0.06], None),
    ],
)
def test_rebuilding_takes_twice_as_long_as_a_closure(today, closed, years):
    assert rebuild_years(today, np.array(closed), 0.05) == years


def search(below_today=0.0, limit=0.05, **economics):
    catch = np.array([[0.0, 0, 0], [10, 10, 10], [20, 20, 20], [30, 30, 30]])
    below = np.array([[0, 0, 0], [0.01, 0.02, 0.01], [0.2, 0.049, 0.03], [0.1, 0.2, 0.3]])
    means = Means(catch, catch * [1, 2, 3], np.abs(np.diff(catch, prepend=0)), below)
    return Search(means, below_today, Economics(**economics), limit)


def test_value_is_discounted_profit_with_the_first_year_whole():
    found = search(price=2.0, cost_share=0.25, discount_rate=1.0).values[1]
    assert found == pytest.approx(2 * (7.5 + 5 / 2 + 2.5 / 4))


def test_the_best_safe_rule_is_chosen():
    assert (search().best, search().binds) == (1, True)
    assert (search(limit=0.5).best, search(limit=0.5).binds) == (3, False)
    assert search(below_today=0.1).best == 2  # Its first year is one of rebuilding.
    assert search(limit=0.001).best == search(cost_share=1.0).best == CLOSED


def test_a_rule_at_the_limit_has_a_contender_until_the_futures_settle_it():
    assert search(below_today=0.1).contenders(4000, 4000) == [1, 2]
    assert search(below_today=0.1).contenders(10**7, 10**7) == [2]


def test_rules_of_several_families_share_a_table_and_its_terms():
    table = RuleTable([RULE, RULE._replace(control=ConstantCatch(500.0)), RULE.uncapped()])
    rate, catch = table.aims(1000.0)
    assert (rate.tolist(), catch.tolist()) == ([0.2, 0, 0.2], [0, 500, 0])
    assert table.first_quotas(catch + 1000 * rate, 100.0) == pytest.approx([120, 120, 200])


def test_a_stress_test_counts_up_to_the_review_or_to_the_end_of_rebuilding():
    plain = search(limit=0.25)
    stressed = replace(
        plain.means, below=np.array([[0, 0, 0], [0, 0, 0.9], [0, 0.3, 0], [0.3, 0, 0]])
    )
    best = [replace(plain, stressed=[stressed], review_years=years).best for years in (1, 2, 3)]
    assert best == [2, 1, CLOSED]
    assert stressed.risks(rebuild_years=3, until=1).tolist() == [0, 0.9, 0, 0]
