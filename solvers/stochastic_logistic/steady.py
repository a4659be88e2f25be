"""The steady plan: the most valuable capped harvest rule that keeps within a risk limit.

`shortlist` and `course` know no price, so a new price, cost or discount rate needs only `worth`.
"""

from dataclasses import dataclass, replace

import numpy as np

from solvers.numerics.arrays import QUANTILES, Floats
from solvers.rules.rule import REOPENING_SHARE, Rule
from solvers.rules.scores import rebuild_years
from solvers.rules.search import TARGETS
from solvers.rules.sloped import Sloped
from solvers.runtime import progress
from solvers.stochastic_logistic import quotas
from solvers.stochastic_logistic.model import Economy
from solvers.stochastic_logistic.quotas import FUTURES, QUOTA, Setting

_SLOPES = (
    (1.2, (0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1.0)),
    (0.95, (0.8, 0.9, 1.0)),
    (0.7, (0.6, 0.7, 0.8, 0.9, 1.0)),
    (0.45, (0.8, 0.9, 1.0)),
    (0.2, (0.1, 0.2, 0.3, *TARGETS[7:])),
)
"""How far the trigger lies above B_lim, in B_MSY, and the shares of the highest rate to try with it.
A long slope pays only with a high rate."""
_ROUNDING = 1e-5


@dataclass(frozen=True)
class Shortlist:
    """No fishing, and then every rule that keeps within the risk limit."""

    rates: Floats
    triggers: Floats
    moments: Floats
    """[rule, year, moment]"""
    rebuild_years: int | None
    """The limit holds from the end of this year. None if not even a closure gets within it."""


@dataclass(frozen=True)
class Course:
    """Where one rule leads."""

    first_quota: float
    fans: Floats
    """[figure, quantile, year]"""
    below: Floats
    within_cap: float
    """The share of later years in which the quota moves by no more than the cap."""
    informed: Floats
    """The rule's moments if every survey were exact."""


def rule_of(setting: Setting, rate: float, trigger: float) -> Rule[Sloped]:
    reopening = REOPENING_SHARE * setting.growth.msy
    return Rule(Sloped(rate, setting.limit, trigger), setting.max_change, reopening)


def candidates(setting: Setting) -> list[Rule[Sloped]]:
    """No rate is above F_MSY, so a short horizon cannot draw the plan into a fish-down."""
    growth = setting.growth
    highest = min(growth.msy_mortality, setting.cap)
    return [
        rule_of(setting, share * highest, setting.limit + length * growth.msy_stock)
        for length, shares in _SLOPES
        for share in shares
    ]


def shortlist(setting: Setting, risk_limit: float) -> Shortlist:
    closure = rule_of(setting, 0.0, setting.limit + setting.growth.msy_stock)
    runs = {closure: quotas.follow(setting, closure)}
    rebuild = rebuild_years(float(setting.stock < setting.limit), runs[closure].below, risk_limit)
    if rebuild is not None:
        most_below = np.where(np.arange(1, setting.years + 1) < rebuild, 1.0, risk_limit)
        rules = candidates(setting)
        for done, rule in enumerate(rules):
            progress.report(done / len(rules))
            run = quotas.follow(setting, rule, most_below)
            if np.all(run.below <= most_below):
                runs[rule] = run
    return Shortlist(
        rates=np.array([rule.control.rate for rule in runs]),
        triggers=np.array([rule.control.trigger for rule in runs]),
        moments=np.array([run.moments for run in runs.values()]),
        rebuild_years=rebuild,
    )


def course(setting: Setting, rate: float, trigger: float) -> Course:
    rule = rule_of(setting, rate, trigger)
    kept = np.empty((3, setting.years, FUTURES), np.float32)
    run = quotas.follow(setting, rule, kept=kept)
    before, after = kept[QUOTA, :-1], kept[QUOTA, 1:]
    within = np.abs(after - before) <= (setting.max_change + _ROUNDING) * before
    kept.sort(axis=-1)
    ranks = (np.array(QUANTILES) * FUTURES).astype(int)
    return Course(
        first_quota=quotas.first_quota(setting, rule),
        fans=kept[..., ranks].transpose(0, 2, 1).astype(np.float64),
        below=run.below,
        within_cap=float(within.mean()) if within.size else 1.0,
        informed=quotas.follow(replace(setting, survey_cv=0.0), rule).moments,
    )


def profits(moments: Floats, economy: Economy) -> Floats:
    """Each year's mean profit."""
    weights = economy.price, -economy.price_slope, -economy.cost, -economy.cost_slope
    return np.asarray(np.einsum("...k,k", moments, np.array(weights)))


def discounts(rate: float, years: int) -> Floats:
    """The mean of e^(−rate·t) over each year."""
    within_year = -np.expm1(-rate) / rate if rate else 1.0
    return np.asarray(within_year * np.exp(-rate * np.arange(years)))


def worth(moments: Floats, economy: Economy, discount_rate: float) -> Floats:
    yearly = profits(moments, economy)
    return np.asarray((yearly * discounts(discount_rate, yearly.shape[-1])).sum(axis=-1))
