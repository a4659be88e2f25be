"""The production model as an operating model. Each future is one draw, with shocks of its own.

The manager's error starts at zero, around today's estimate times the true change since today. The
fleet catches at most 90% of the stock. The stock then grows, and is scored.
"""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from solvers.assessment.model import left_after_harvest
from solvers.numerics.arrays import Floats
from solvers.rules.implementation import Implementation, attempted
from solvers.rules.observation import Observed, observe
from solvers.rules.rule import aim, capped
from solvers.rules.trial import BAD_YEARS, OperatingModel, Paths, Trial
from solvers.runtime.compiled import inlined, kernel
from solvers.your_stock.today import MOST_TAKEN, Stocks


class Block(NamedTuple):
    """Stocks are shares of the capacity here."""

    growth_rate: Floats
    capacity: Floats
    per_capacity: Floats
    today: Floats
    limit: Floats
    shocks: Floats
    """[year, future]: the factor on what growth leaves."""
    observed: Observed
    implementation: Implementation
    last_quota: float


@dataclass(frozen=True)
class Production(OperatingModel):
    """Its fishing rate is the catch as a share of the stock at the start of the year."""

    block_size = 256
    stocks: Stocks
    """One for each future."""

    def block(self, trial: Trial, span: range, normals: Floats) -> Block:
        own = slice(span.start, span.stop)
        stocks, observation = self.stocks.only(own), trial.observation
        shocks = np.exp(normals[:, 0] * stocks.volatility)
        shocks[:BAD_YEARS] *= self.bad_years
        return Block(
            growth_rate=stocks.growth_rate * self.productivity,
            capacity=stocks.capacity,
            per_capacity=1 / stocks.capacity,
            today=stocks.share,
            limit=self.points.blim[own] / stocks.capacity,
            shocks=shocks,
            observed=observation.of(
                span, normals[:, 1], 0.0, observation.seen_today / stocks.share
            ),
            implementation=trial.implementation,
            last_quota=trial.last_quota,
        )

    def add_up(
        self, block: Block, controls: NDArray[Any], terms: NDArray[Any], sums: Floats
    ) -> None:
        _add_up(block, controls, terms, sums)

    def paths(self, block: Block, controls: NDArray[Any], terms: NDArray[Any]) -> Paths:
        stock, catch = _paths(block, controls, terms)
        return Paths(stock, catch, catch / stock[:-1])


class _Fishery(NamedTuple):
    """Where each future of a block stands."""

    share: Floats
    seen: Floats
    wanted_rate: Floats
    wanted_catch: Floats
    quota: Floats
    catch: Floats


@inlined
def _opening(block: Block) -> _Fishery:
    count = len(block.today)
    rows, quota = np.zeros((4, count)), np.full(count, block.last_quota)
    return _Fishery(block.today.copy(), rows[0], rows[1], rows[2], quota, rows[3])


@inlined
def _advance(
    block: Block, control: Any, terms: Any, year: int, now: _Fishery
) -> tuple[float, float, float, float]:
    """One year of every future. Gives the sums behind `Means`, in the order of its fields."""
    observe(block.observed, year, now.share, block.today, now.seen)
    aim(control, now.seen, None, now.wanted_rate, now.wanted_catch)
    max_change, reopening = terms.max_change, terms.reopening
    least, most = (terms.first_least, terms.first_most) if year == 0 else (0.0, np.inf)
    for n in range(len(now.share)):
        wanted = now.wanted_catch[n] + now.wanted_rate[n] * now.seen[n]
        now.quota[n] = min(max(capped(wanted, now.quota[n], max_change, reopening), least), most)
    catches = effort = change = below = 0.0
    for n in range(len(now.share)):
        share, tried = now.share[n], attempted(block.implementation, now.quota[n])
        catch = min(tried, MOST_TAKEN * share * block.capacity[n])
        after = (
            left_after_harvest(share, block.growth_rate[n], catch * block.per_capacity[n])
            * block.shocks[year, n]
        )
        catches += catch
        effort += catch * block.today[n] / share
        change += abs(catch - now.catch[n])
        below += 1.0 if after < block.limit[n] else 0.0
        now.share[n], now.catch[n] = after, catch
    return catches, effort, change, below


@kernel
def _add_up(block: Block, controls: NDArray[Any], terms: NDArray[Any], sums: Floats) -> None:
    for k in range(len(controls)):
        now = _opening(block)
        for year in range(len(block.shocks)):
            for field, total in enumerate(_advance(block, controls[k], terms[k], year, now)):
                sums[field, k, year] += total


@kernel
def _paths(block: Block, controls: NDArray[Any], terms: NDArray[Any]) -> tuple[Floats, Floats]:
    years, count = block.shocks.shape
    stock, catch = np.empty((years + 1, count)), np.empty((years, count))
    now = _opening(block)
    for year in range(years + 1):
        for n in range(count):
            stock[year, n] = now.share[n] * block.capacity[n]
        if year < years:
            _advance(block, controls[0], terms[0], year, now)
            for n in range(count):
                catch[year, n] = now.catch[n]
    return stock, catch
