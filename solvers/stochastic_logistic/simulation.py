"""Follows harvest rules through random futures. Every rule meets the same shocks and survey errors.

Between decisions the noise is applied exactly, in turns with midpoint steps of growth and fishing.
Paths come in pairs with opposite draws, and in blocks that each have their own random stream, so the
results do not depend on the number of threads.
"""

import itertools
import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from solvers.numerics.arrays import Floats
from solvers.runtime import threads
from solvers.stochastic_logistic import draws, stepping
from solvers.stochastic_logistic.model import LIMIT_SHARE, Fishery
from solvers.stochastic_logistic.stepping import BLOCK, CELLS, PATHS, Money, Timeline, World

_LEG_DRAWS = 350_000
"""About the most that a block holds of one stream. A longer timeline is run in legs."""
_PIECE_STEPS = 500
"""A thread takes enough blocks at once to make about this many steps, which repays the handing over."""


@dataclass(frozen=True)
class EffortRule:
    """Turns the surveyed stock into an F or a catch rate, which holds until the next decision."""

    kind: int
    target: float = 0.0
    """A sloped rule sets F = target·min(1, x/trigger), and closes below `limit`."""
    trigger: float = 0.0
    limit: float = 0.0
    max_change: float | None = None
    """With this yearly limit, a sloped rule sets a catch. It lapses on closing and reopening."""
    table: Floats | None = None
    """[row, TABLE_STOCKS]"""
    row_times: Floats | None = None
    """When each row applies, if there are several. A decision takes the nearest."""


@dataclass(frozen=True)
class Trial:
    stock: float
    years: int
    interval: float
    paths: int
    seed: int
    survey_bias: float = 1.0
    survey_cv: float = 0.0
    limit: float | None = None
    """B_lim, if it is not the usual share of B_MSY."""

    def limit_in(self, fishery: Fishery) -> float:
        return LIMIT_SHARE * fishery.growth.msy_stock if self.limit is None else self.limit


@dataclass(frozen=True)
class Futures:
    sums: Floats
    """[rule, figure, year]: each figure summed over the paths."""
    yearly: Floats
    """[rule, figure, year, path] for the first four figures, if they were asked for."""
    value: Floats
    """[rule, path], as are the rest."""
    profit: Floats
    closed: Floats
    """The share of the time."""
    lowest: Floats


def decision_times(years: float, interval: float) -> Floats:
    return np.asarray(interval * np.arange(math.ceil(years / interval - 1e-9)), np.float64)


def timeline(fishery: Fishery, trial: Trial) -> Timeline:
    decisions = np.round(decision_times(trial.years, trial.interval), 9)
    marks = np.union1d(decisions, np.arange(trial.years + 1.0))
    starts, lengths = marks[:-1], np.diff(marks)
    growth = fishery.growth.rate * (1.5 if fishery.growth.law == "allee" else 1)
    pace = (
        max(growth * max(trial.stock, 1), fishery.cap, fishery.discount_rate)
        + fishery.volatility**2
    )
    steps = np.ceil(lengths * pace / 0.07)
    opened = np.where(np.isin(starts, decisions), np.searchsorted(decisions, starts), -1)
    ended = np.where(marks[1:] % 1 == 0, marks[1:] - 1, -1)
    return Timeline(starts, lengths, *np.array([steps, opened, ended], np.int64))


def simulate(
    fishery: Fishery,
    rules: Sequence[EffortRule],
    trial: Trial,
    keep_paths: bool = False,
    keep_draws: bool = False,
) -> Futures:
    """`keep_draws` saves time when the same seed comes again, and changes no result."""
    decisions = decision_times(trial.years, trial.interval)
    rows, tables = np.zeros((len(rules), len(decisions)), np.int64), list[Floats]()
    for index, rule in enumerate(rules):
        if rule.table is not None:
            rows[index] = sum(map(len, tables))
            tables.append(rule.table)
        if rule.row_times is not None:
            rows[index] += np.searchsorted(
                (rule.row_times[1:] + rule.row_times[:-1]) / 2, decisions
            )
    tables = tables or [np.zeros((1, CELLS + 1))]
    table = np.concatenate(tables) if len(tables) > 1 else np.ascontiguousarray(tables[0])
    settings = np.array([_setting(rule, trial.interval) for rule in rules])
    economy, growth = fishery.economy, fishery.growth
    prices = economy.price, economy.price_slope, economy.cost, economy.cost_slope
    money = Money(*map(float, (*prices, fishery.discount_rate)))
    world = World(
        volatility=float(fishery.volatility),
        cap=float(fishery.cap),
        survey_bias=float(trial.survey_bias),
        survey_sd=math.sqrt(math.log1p(trial.survey_cv**2)),
        limit=float(trial.limit_in(fishery)),
        msy_stock=growth.msy_stock,
        msy_mortality=growth.msy_mortality,
    )
    whole, blocks = timeline(fishery, trial), math.ceil(trial.paths / BLOCK)
    legs, law = _legs(whole), growth.coefficients
    # For each leg, the draws that a pair of paths takes.
    shocks = [int((leg.steps + 1).sum()) if world.volatility else 0 for leg in legs]
    errors = [int((leg.decision >= 0).sum()) if world.survey_sd else 0 for leg in legs]
    fresh, sums = np.zeros(len(rules), PATHS), np.empty((blocks, len(rules), 7, trial.years))
    fresh["stock"], fresh["lowest"], fresh["rate_set"] = trial.stock, trial.stock, np.inf
    totals = np.empty((4, len(rules), trial.paths))
    yearly = np.empty((len(rules), 4, trial.years, trial.paths if keep_paths else 0))

    def run_blocks(numbers: range) -> None:
        for number in numbers:
            first = number * BLOCK
            count = min(BLOCK, trial.paths - first)
            pairs = (count + 1) // 2
            streams = (
                draws.in_turn((trial.seed, number, k), [pairs * n for n in needs], keep_draws)
                for k, needs in enumerate((shocks, errors))
            )
            paths = fresh.copy()
            block = first, count, paths, sums[number], yearly
            for leg, shock_draws, error_draws in zip(legs, *streams, strict=True):
                stepping.run(
                    law, money, world, leg, settings, table, rows, shock_draws, error_draws, *block
                )
            for total, name in zip(totals, ("value", "earned", "closed", "lowest"), strict=True):
                total[:, first : first + count] = paths[name][:, :count]

    each = math.ceil(_PIECE_STEPS / (len(rules) * int(whole.steps.sum())))
    threads.each(run_blocks, [range(blocks)[k : k + each] for k in range(0, blocks, each)])
    value, profit, closed, lowest = totals
    return Futures(sums.sum(axis=0), yearly, value, profit, closed / trial.years, lowest)


def _legs(whole: Timeline) -> list[Timeline]:
    leg = np.cumsum(whole.steps + 1) * (BLOCK // 2) // _LEG_DRAWS
    cuts = [0, *(np.flatnonzero(np.diff(leg)) + 1), len(leg)]
    return [Timeline._make(row[a:b] for row in whole) for a, b in itertools.pairwise(cuts)]


def _setting(rule: EffortRule, interval: float) -> tuple[float, ...]:
    change = math.nan if rule.max_change is None else rule.max_change
    down, up = (1 - change) ** interval, (1 + change) ** interval
    return float(rule.kind), rule.target, rule.trigger, rule.limit, down, up
