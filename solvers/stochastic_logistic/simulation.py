"""Follows harvest rules through random futures. Every rule meets the same shocks and survey errors.

Between decisions the noise is applied exactly, in turns with midpoint steps of growth and fishing.
Paths come in pairs with opposite draws, and in blocks that each have their own random stream, so the
results do not depend on the number of threads.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from solvers.numerics import threads
from solvers.numerics.arrays import Floats, Integers
from solvers.numerics.compiled import inlined, kernel
from solvers.stochastic_logistic.model import LIMIT_SHARE, Fishery

BLOCK = 128
_CELLS = 1024
TABLE_STOCKS = 0.5 * np.arange(_CELLS + 1) / np.maximum(_CELLS - np.arange(_CELLS + 1), 0.5)
"""Even in x / (x + ½), so that one division finds any stock's place."""
SLOPED, MORTALITY_TABLE, CATCH_TABLE = range(3)
STOCK, CATCH, MORTALITY, PROFIT, BELOW, HEALTHY, MOVED = range(7)
"""A year's figures: the stock at its end; its catch, F and profit; ending below B_lim; having
B ≥ B_MSY and F ≤ F_MSY; and the size of the change in catch."""


@dataclass(frozen=True)
class Rule:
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
class Block:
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


def timeline(fishery: Fishery, trial: Trial) -> tuple[Floats, Integers]:
    """For each stretch between decisions and years' ends: its start and length, and then its number
    of steps, the decision that opens it and the year that it ends (or −1)."""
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
    return np.stack([starts, lengths], 1), np.stack([steps, opened, ended], 1).astype(np.int64)


def simulate(
    fishery: Fishery, rules: Sequence[Rule], trial: Trial, keep_paths: bool = False
) -> list[Block]:
    spans, marks = timeline(fishery, trial)
    decisions = decision_times(trial.years, trial.interval)
    rows, tables = np.zeros((len(rules), len(decisions)), np.int64), [np.zeros((1, _CELLS + 1))]
    for index, rule in enumerate(rules):
        if rule.table is not None:
            rows[index] = sum(map(len, tables))
            tables.append(rule.table)
        if rule.row_times is not None:
            rows[index] += np.searchsorted(
                (rule.row_times[1:] + rule.row_times[:-1]) / 2, decisions
            )
    table = np.concatenate(tables)
    changes = [math.nan if rule.max_change is None else rule.max_change for rule in rules]
    settings = np.array(
        [
            (
                r.kind,
                r.target,
                r.trigger,
                r.limit,
                (1 - c) ** trial.interval,
                (1 + c) ** trial.interval,
            )
            for r, c in zip(rules, changes, strict=True)
        ]
    )
    economy, growth = fishery.economy, fishery.growth
    money = tuple(
        map(float, (economy.price, economy.price_slope, economy.cost, economy.cost_slope))
    )
    survey = math.sqrt(math.log1p(trial.survey_cv**2))
    world = (trial.stock, fishery.volatility, fishery.cap, fishery.discount_rate, trial.survey_bias)
    numbers = np.array(
        [*world, survey, trial.limit_in(fishery), growth.msy_stock, growth.msy_mortality]
    )

    fixed = growth.coefficients, money, numbers, spans, marks, settings, table, rows

    def block(number: int) -> Block:
        paths = min(BLOCK, trial.paths - number * BLOCK)
        sums, totals = np.empty((len(rules), 7, trial.years)), np.zeros((5, len(rules), paths))
        yearly = np.empty((len(rules), 4, trial.years, paths if keep_paths else 0))
        shocks, errors = (np.random.default_rng([trial.seed, number, k]) for k in range(2))
        _run(*fixed, shocks, errors, sums, yearly, totals)
        return Block(sums, yearly, totals[0], totals[3], totals[1] / trial.years, totals[2])

    return threads.each(block, range(math.ceil(trial.paths / BLOCK)))


@kernel
def _lognormal(random: np.random.Generator, size: float, mean: float, factors: Floats) -> None:
    half, centre = (len(factors) + 1) // 2, mean * math.exp(-size * size / 2)
    for p in range(half):
        draw = math.exp(size * random.standard_normal()) if size > 0 else 1.0
        factors[len(factors) - 1 - p] = centre / draw
        factors[p] = centre * draw


@kernel
def _decide(
    setting: Floats,
    table: Floats,
    cap: float,
    x: Floats,
    errors: Floats,
    most: Floats,
    catch: Floats,
) -> None:
    """Fishing then takes `catch`, or as much as the mortality `most` yields if that is less."""
    kind, target, trigger, limit, down, up = setting
    for p in range(len(x)):
        seen = x[p] * errors[p]
        if kind == SLOPED:
            f = 0.0 if seen < limit else target if seen >= trigger else target * seen / trigger
            if math.isnan(down) or f == 0:
                most[p], catch[p] = min(f, cap), np.inf
            else:
                last = catch[p] if catch[p] < np.inf else f * seen
                most[p], catch[p] = cap, min(max(f * seen, down * last), up * last)
        else:
            place = _CELLS * seen / (seen + 0.5)
            cell = min(int(place), _CELLS - 1)
            read = table[cell] + (place - cell) * (table[cell + 1] - table[cell])
            most[p], catch[p] = (cap, read) if kind == CATCH_TABLE else (min(read, cap), np.inf)


@inlined
def _step(
    law: tuple[float, ...],
    money: tuple[float, ...],
    logarithm: bool,
    h: float,
    discount: float,
    shocks: Floats,
    state: Floats,
) -> None:
    """`state` has the rows: stock, catch, F, profit, value, lowest stock, most F, catch rate set."""
    for p in range(BLOCK):
        x = state[p] * shocks[p]
        state[5 * BLOCK + p] = min(state[5 * BLOCK + p], x)
        most, limit = state[6 * BLOCK + p], state[7 * BLOCK + p]
        f = law[3] * math.log(x) if logarithm else law[0] + x * (law[1] + law[2] * x)
        middle = max(x + h / 2 * (x * f - min(limit, most * x)), x / 4)
        f = law[3] * math.log(middle) if logarithm else law[0] + middle * (law[1] + law[2] * middle)
        catch = min(limit, most * middle)
        mortality = catch / middle
        state[p] = max(x + h * (middle * f - catch), x / 8, 1e-100)
        profit = h * (
            (money[0] - money[1] * catch) * catch - (money[2] + money[3] * mortality) * mortality
        )
        state[BLOCK + p] += h * catch
        state[2 * BLOCK + p] += h * mortality
        state[3 * BLOCK + p] += profit
        state[4 * BLOCK + p] += discount * profit


@kernel
def _tally(
    state: Floats,
    limit: float,
    msy_stock: float,
    msy_mortality: float,
    first: bool,
    profits: Floats,
    last_catch: Floats,
    sums: Floats,
) -> None:
    stock, catch, f, profit = state[STOCK], state[CATCH], state[MORTALITY], state[PROFIT]
    a = b = c = d = below = healthy = moved = 0.0
    for p in range(len(profits)):
        a, b, c, d = a + stock[p], b + catch[p], c + f[p], d + profit[p]
        below += stock[p] < limit
        healthy += (stock[p] >= (1 - 1e-6) * msy_stock) & (f[p] <= (1 + 1e-6) * msy_mortality)
        moved += abs(catch[p] - last_catch[p])
    for p in range(len(profits)):
        profits[p] += profit[p]
        last_catch[p] = catch[p]
    for figure, total in enumerate((a, b, c, d, below, healthy, 0.0 if first else moved)):
        sums[figure] = total


@kernel
def _run(
    law: tuple[float, ...],
    money: tuple[float, ...],
    numbers: Floats,
    spans: Floats,
    marks: Integers,
    settings: Floats,
    table: Floats,
    rows: Integers,
    shock_stream: np.random.Generator,
    error_stream: np.random.Generator,
    sums: Floats,
    yearly: Floats,
    totals: Floats,
) -> None:
    stock, volatility, cap, discount_rate, bias, survey, limit, msy_stock, msy_mortality = numbers
    rules, paths = len(settings), totals.shape[2]
    flat = np.zeros((rules, 8 * BLOCK))
    state = flat.reshape(rules, 8, BLOCK)
    for r in range(rules):
        for p in range(BLOCK):
            state[r, 0, p], state[r, 5, p], state[r, 7, p] = stock, stock, np.inf
    shocks, errors = np.ones(BLOCK), np.ones(BLOCK)
    for s in range(len(spans)):
        start, length, steps, decision, year = (
            spans[s, 0],
            spans[s, 1],
            marks[s, 0],
            marks[s, 1],
            marks[s, 2],
        )
        if decision >= 0:
            _lognormal(error_stream, survey, bias, errors[:paths])
            for r in range(rules):
                row = table[rows[r, decision]]
                _decide(settings[r], row, cap, state[r, 0], errors, state[r, 6], state[r, 7])
        h = length / steps
        for k in range(steps + 1):
            share = 0.5 if k == 0 or k == steps else 1.0
            _lognormal(shock_stream, volatility * math.sqrt(share * h), 1.0, shocks[:paths])
            discount = math.exp(-discount_rate * (start + (k + 0.5) * h))
            for r in range(rules):
                if k == steps:
                    for p in range(paths):
                        state[r, 0, p] *= shocks[p]
                        totals[1, r, p] += length * (state[r, 6, p] == 0 or state[r, 7, p] == 0)
                elif law[3] != 0:
                    _step(law, money, True, h, discount, shocks, flat[r])
                else:
                    _step(law, money, False, h, discount, shocks, flat[r])
        if year >= 0:
            for r in range(rules):
                _tally(
                    state[r],
                    limit,
                    msy_stock,
                    msy_mortality,
                    year == 0,
                    totals[3, r],
                    totals[4, r],
                    sums[r, :, year],
                )
                for quantity in range(4):
                    for p in range(yearly.shape[3]):
                        yearly[r, quantity, year, p] = state[r, quantity, p]
                for p in range(BLOCK):
                    state[r, 5, p] = min(state[r, 5, p], state[r, 0, p])
                    state[r, 1, p] = state[r, 2, p] = state[r, 3, p] = 0.0
    for r in range(rules):
        for p in range(paths):
            totals[0, r, p], totals[2, r, p] = state[r, 4, p], state[r, 5, p]
