"""Harvest rules in closed loop. Each future is one draw of the stock, with shocks of its own.

Each year the manager sees S = Ŝ · B/B(today) · exp(e), where e is AR(1) and starts at 0, and sets
the quota. The fleet takes it, or 90% of the stock if that is less. The stock grows, and is scored.

Every rule meets the same futures. They come in blocks that fit a processor's cache, each with its
own random numbers, so neither the number of threads nor of rules changes a result.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from solvers.assessment.model import left_after_harvest
from solvers.numerics.arrays import QUANTILES, Floats
from solvers.rules.rule import Rule, capped, records, slope
from solvers.rules.scores import Means
from solvers.runtime import progress, threads
from solvers.runtime.compiled import inlined, kernel
from solvers.your_stock.today import MOST_TAKEN, Stocks

_BLOCK = 256
_PIECES = 8


@dataclass(frozen=True)
class Trial:
    stocks: Stocks
    """One for each future."""
    seen_today: float
    last_quota: float
    assessment_cv: float
    assessment_correlation: float
    years: int
    seed: int


@dataclass(frozen=True)
class Fans:
    """[place in `QUANTILES`, year]."""

    stock: Floats
    """At the end of the year."""
    catch: Floats


class Block(NamedTuple):
    start: int
    """The place of its first future among them all."""
    growth_rate: Floats
    capacity: Floats
    per_capacity: Floats
    today: Floats
    limit: Floats
    shocks: Floats
    """[year, future]: the factor on what growth leaves."""
    lens: Floats
    """[year, future]: from the true share of the capacity to the stock that is seen."""


class _Fishery(NamedTuple):
    """Where each future of a block stands."""

    share: Floats
    quota: Floats
    catch: Floats


def blocks(trial: Trial, piece: int = 0, pieces: int = 1) -> Iterator[Block]:
    starts = range(0, len(trial.stocks), _BLOCK)[piece::pieces]
    for done, start in enumerate(starts):
        progress.report(done / len(starts))
        stocks = trial.stocks.only(slice(start, start + _BLOCK))
        random = np.random.default_rng([trial.seed, start // _BLOCK])
        normals = random.standard_normal((trial.years, 2, len(stocks)))
        shocks, errors = normals[:, 0] * stocks.volatility, normals[:, 1]
        kept = trial.assessment_correlation
        errors *= math.sqrt(math.log1p(trial.assessment_cv**2) * (1 - kept**2))
        errors[0] = 0.0
        for year in range(1, trial.years):
            errors[year] += kept * errors[year - 1]
        yield Block(
            start=start,
            growth_rate=stocks.growth_rate,
            capacity=stocks.capacity,
            per_capacity=1 / stocks.capacity,
            today=stocks.share,
            limit=stocks.limit,
            shocks=np.exp(shocks),
            lens=np.exp(errors) * (trial.seen_today / stocks.share),
        )


def try_rules(trial: Trial, rules: Sequence[Rule]) -> Means:
    distinct = {rule: place for place, rule in enumerate(dict.fromkeys(rules))}
    table = records(list(distinct))

    def sums_of(piece: int) -> Floats:
        sums = np.zeros((4, len(table), trial.years))
        for block in blocks(trial, piece, _PIECES):
            _add_up(table, block, trial.last_quota, *sums)
        return sums

    sums = np.sum(threads.each(sums_of, range(_PIECES)), axis=0)
    return Means(*sums[:, [distinct[rule] for rule in rules]] / len(trial.stocks))


def follow(trial: Trial, rule: Rule) -> Fans:
    """On the futures of `try_rules`."""
    paths = [_paths(records([rule]), block, trial.last_quota) for block in blocks(trial)]
    stock, catch = (np.hstack(part) for part in zip(*paths, strict=True))
    return Fans(*(np.quantile(np.sort(part), QUANTILES, axis=1) for part in (stock, catch)))


@inlined
def _opening(block: Block, last_quota: float) -> _Fishery:
    count = len(block.today)
    return _Fishery(block.today.copy(), np.full(count, last_quota), np.zeros(count))


@kernel
def _advance(
    rule: Any, block: Block, year: int, now: _Fishery
) -> tuple[float, float, float, float]:
    """One year of every future. Gives the sums behind `Means`, in the order of its fields."""
    rate, limit, trigger, fixed = rule.rate, rule.limit, rule.trigger, rule.fixed
    max_change, reopening = rule.max_change, rule.reopening
    least, most = (rule.first_least, rule.first_most) if year == 0 else (0.0, np.inf)
    shocks, lens = block.shocks[year], block.lens[year]
    catches = effort = change = below = 0.0
    for n in range(len(now.share)):
        seen = now.share[n] * lens[n]
        wanted = fixed + rate * slope(seen, limit, trigger) * seen
        now.quota[n] = min(max(capped(wanted, now.quota[n], max_change, reopening), least), most)
    for n in range(len(now.share)):
        share = now.share[n]
        catch = min(now.quota[n], MOST_TAKEN * share * block.capacity[n])
        after = (
            left_after_harvest(share, block.growth_rate[n], catch * block.per_capacity[n])
            * shocks[n]
        )
        catches += catch
        effort += catch * block.today[n] / share
        change += abs(catch - now.catch[n])
        below += 1.0 if after < block.limit[n] else 0.0
        now.share[n], now.catch[n] = after, catch
    return catches, effort, change, below


@kernel
def _add_up(
    rules: NDArray[Any],
    block: Block,
    last_quota: float,
    catch: Floats,
    effort: Floats,
    change: Floats,
    below: Floats,
) -> None:
    for k in range(len(rules)):
        now = _opening(block, last_quota)
        for year in range(len(block.shocks)):
            caught, spent, moved, fallen = _advance(rules[k], block, year, now)
            catch[k, year] += caught
            effort[k, year] += spent
            change[k, year] += moved
            below[k, year] += fallen


@kernel
def _paths(rules: NDArray[Any], block: Block, last_quota: float) -> tuple[Floats, Floats]:
    stock, catch = np.empty(block.shocks.shape), np.empty(block.shocks.shape)
    now = _opening(block, last_quota)
    for year in range(len(stock)):
        _advance(rules[0], block, year, now)
        for n in range(len(now.share)):
            stock[year, n], catch[year, n] = now.share[n] * block.capacity[n], now.catch[n]
    return stock, catch
