"""Harvest rules in closed loop. Each future is one draw of the stock, with shocks of its own.

Each year the manager sees S = Ŝ · B/B(today) · exp(e), where e is AR(1) and starts at 0, and sets
the quota. The fleet takes it, or 90% of the stock if that is less. The stock grows, and is scored.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from solvers.assessment.model import left_after_harvest
from solvers.numerics.arrays import Floats
from solvers.rules.rule import Rule, capped, records, slope
from solvers.rules.scores import Means
from solvers.rules.trial import Fans, lasting, log_spread, means_of, remembering, spans
from solvers.runtime.compiled import inlined, kernel
from solvers.your_stock.today import MOST_TAKEN, Stocks

_BLOCK = 256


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

    @property
    def futures(self) -> int:
        return len(self.stocks)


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


def blocks(trial: Trial) -> Iterator[Block]:
    return map(remembering(_block, trial), spans(trial.futures, _BLOCK))


def _block(trial: Trial, span: range) -> Block:
    stocks = trial.stocks.only(slice(span.start, span.stop))
    random = np.random.default_rng([trial.seed, span.start // _BLOCK])
    normals = random.standard_normal((trial.years, 2, len(stocks)))
    spread = log_spread(trial.assessment_cv)
    errors = lasting(normals[:, 1], spread, trial.assessment_correlation, 0.0)
    return Block(
        start=span.start,
        growth_rate=stocks.growth_rate,
        capacity=stocks.capacity,
        per_capacity=1 / stocks.capacity,
        today=stocks.share,
        limit=stocks.limit,
        shocks=np.exp(normals[:, 0] * stocks.volatility),
        lens=np.exp(errors) * (trial.seen_today / stocks.share),
    )


def try_rules(trial: Trial, rules: Sequence[Rule]) -> Means:
    block = remembering(_block, trial)

    def add_up(table: NDArray[Any], span: range, sums: Floats) -> None:
        _add_up(table, block(span), trial.last_quota, *sums)

    return means_of(rules, trial.years, trial.futures, _BLOCK, add_up)


def follow(trial: Trial, rule: Rule) -> Fans:
    """On the futures of `try_rules`."""
    return Fans.of([_paths(records([rule]), block, trial.last_quota) for block in blocks(trial)])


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
    years, count = block.shocks.shape
    stock, catch = np.empty((years + 1, count)), np.empty((years, count))
    now = _opening(block, last_quota)
    for year in range(years + 1):
        for n in range(count):
            stock[year, n] = now.share[n] * block.capacity[n]
        if year < years:
            _advance(rules[0], block, year, now)
            for n in range(count):
                catch[year, n] = now.catch[n]
    return stock, catch
