"""Futures under a harvest rule for each species, with quotas set once a year. At a stock S,

    wanted = full · slope(S),   slope = 0 under the foot, rising to 1 at the trigger

The quota is that, within the cap of `solvers.rules.rule`, and never more than S − floor. The first
year's is free of the cap. Within a year, fishing stops while the stock is below its floor.

The full quota is a weight and not a share of the stock, because a large catch sinks the price.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from solvers.cod_capelin import paths
from solvers.cod_capelin.ledger import Account, Ledger
from solvers.cod_capelin.model import Fishery, State
from solvers.cod_capelin.motion import Moment, walk
from solvers.numerics.arrays import Floats
from solvers.rules.rule import NO_CAP, REOPENING_SHARE, capped
from solvers.rules.sloped import slope
from solvers.runtime.compiled import kernel

MOST_TRIED = 768
"""Of futures in a trial. A smaller one takes the first of them, so shocks are drawn once."""
_TRIAL_TOLERANCE = 0.1
_CALM_TRIAL_TOLERANCE = 1e-4


class QuotaRule(NamedTuple):
    """All in kt."""

    full: float
    foot: float
    trigger: float


CLOSED = QuotaRule(0.0, 0.0, 1.0)
Rules = tuple[QuotaRule, QuotaRule]
"""For capelin and for cod."""


@dataclass(frozen=True)
class Setting:
    """All that a rule's futures depend on."""

    fishery: Fishery
    today: State
    floors: State
    cap: float | None
    years: float
    seed: int


@dataclass(frozen=True)
class Course:
    """One pair of rules on the futures that `paths.simulate` books for a policy."""

    account: Account
    quotas: Floats
    """[species, quantile, year]"""
    stocks: Floats
    """[species, quantile, year]: today, and at the end of each year."""
    within_cap: float | None
    """The share of years in which neither quota moves by more than the cap. Years in which both
    stay at zero are not counted. None without a cap, or without a year to count."""


def without_money(fishery: Fishery) -> Fishery:
    """What is left of a fishery when all that does not move a rule's futures is taken out."""
    capelin, cod = (
        replace(species, price=0.0, price_slope=0.0, cost=0.0)
        for species in (fishery.capelin, fishery.cod)
    )
    return replace(fishery, capelin=capelin, cod=cod, discount_rate=0.0, grid_points=0)


def follow(setting: Setting, rules: Rules) -> Course:
    fishery, years = setting.fishery, setting.years
    starts, tolerance, seed = paths.ensemble(fishery, setting.today, setting.seed, paths.BOOKED)
    steps, rates = paths.steps_over(fishery, years), np.zeros(starts.shape)
    moments = walk(fishery, rates, starts, years, steps, tolerance, seed, drawn_for=paths.PATHS)
    ledger = Ledger(fishery, starts, years, steps, setting.floors)
    quotas, stocks = [], []
    for seen, allowed in _steered(moments, rates, starts, ledger, setting, [rules]):
        stocks.append(paths.spread(seen))
        quotas.append(allowed.copy())
    account = ledger.account()
    stocks.append(paths.spread(account.final[:, 0]))
    spreads = np.stack([paths.spread(year) for year in quotas], axis=2)
    return Course(account, spreads, np.stack(stocks, axis=2), _within(quotas, setting.cap))


def _within(quotas: list[Floats], cap: float | None) -> float | None:
    """Each year's quotas are [species, path]."""
    if cap is None:
        return None
    kept = counted = 0
    for last, now in pairwise(quotas):
        fished, near = last + now > 0, np.abs(now - last) <= (cap + 1e-9) * last
        either = fished[0] | fished[1]
        kept += int(np.count_nonzero(either & near[0] & near[1]))
        counted += int(np.count_nonzero(either))
    return kept / counted if counted else None


def unfished(fishery: Fishery, today: State) -> Floats:
    """Where each stock settles with no catch and no shock: the top of its cycle, if it has one."""
    start = np.array(today, dtype=np.float64)[:, None]
    moments = walk(fishery, np.zeros(start.shape), start, 300.0, 60, _CALM_TRIAL_TOLERANCE)
    return np.asarray(np.max([moment.stocks[:, 0].copy() for moment in moments][30:], axis=0))


@lru_cache(maxsize=40)
def try_out(setting: Setting, candidates: tuple[Rules, ...], futures: int) -> Account:
    """Roughly, on few futures in yearly steps. Each candidate is a group of the account.

    The last few are kept in memory, since a trial takes little longer than storing it would.
    """
    fishery, years, groups = setting.fishery, setting.years, len(candidates)
    starts, _, seed = paths.ensemble(fishery, setting.today, setting.seed, futures)
    steps, tolerance = math.ceil(years), _TRIAL_TOLERANCE
    if not fishery.noisy:
        steps, tolerance = 2 * steps, _CALM_TRIAL_TOLERANCE
    starts = np.tile(starts, groups)
    rates = np.zeros(starts.shape)
    moments = walk(fishery, rates, starts, years, steps, tolerance, seed, groups, MOST_TRIED)
    ledger = Ledger(fishery, starts, years, steps, setting.floors, groups)
    for _ in _steered(moments, rates, starts, ledger, setting, candidates):
        pass
    return ledger.account()


def _steered(
    moments: Iterator[Moment],
    rates: Floats,
    starts: Floats,
    ledger: Ledger,
    setting: Setting,
    candidates: Sequence[Rules],
) -> Iterator[tuple[Floats, Floats]]:
    """Sets a walk's `rates` and keeps its ledger. Yields the stocks and quotas as a year starts."""
    fishery, steps = setting.fishery, max(ledger.year_ends)
    rules, floors = np.array(candidates, np.float64), np.array(setting.floors, np.float64)
    fleets = np.array([fishery.capelin.max_catch, fishery.cod.max_catch], np.float64)
    cap = NO_CAP if setting.cap is None else float(setting.cap)
    stocks, quotas = starts, np.zeros(starts.shape)
    for step in range(steps):
        if step == 0 or step in ledger.year_ends:
            _set_quotas(quotas, stocks, rules, floors, fleets, cap if step else NO_CAP)
            yield stocks, quotas
        _set_rates(rates, quotas, stocks, floors, steps / setting.years)
        moment = next(moments)
        ledger.enter(moment)
        stocks = moment.stocks


@kernel
def _set_quotas(
    quotas: Floats, stocks: Floats, rules: Floats, floors: Floats, fleets: Floats, cap: float
) -> None:
    """Last year's quotas give way to this year's. Rules are [group, species, field of `QuotaRule`]."""
    size = stocks.shape[1] // len(rules)
    for species in range(2):
        floor, fleet = floors[species], fleets[species]
        for group in range(len(rules)):
            full, foot, trigger = rules[group, species]
            stock = stocks[species, group * size : (group + 1) * size]
            quota = quotas[species, group * size : (group + 1) * size]
            for k in range(size):
                wanted = full * slope(stock[k], foot, trigger)
                allowed = capped(wanted, quota[k], cap, REOPENING_SHARE * full)
                quota[k] = min(allowed, fleet, max(stock[k] - floor, 0.0))


@kernel
def _set_rates(
    rates: Floats, quotas: Floats, stocks: Floats, floors: Floats, steps_a_year: float
) -> None:
    for species in range(2):
        floor = floors[species]
        for k in range(stocks.shape[1]):
            spare = max(stocks[species, k] - floor, 0.0)
            rates[species, k] = min(quotas[species, k], spare * steps_a_year)
