"""The best policy for one fishery, followed in another.

The decision is effort as a function of the time and the stock in its own units, so a wrong capacity
moves the policy along the stock and a wrong catchability scales its fishing mortality.
"""

from dataclasses import dataclass

import numpy as np
from scipy.linalg import solve_banded

from solvers.numerics.arrays import Floats
from solvers.runtime import progress
from solvers.stochastic_logistic import rules
from solvers.stochastic_logistic.backward import rate_terms, times_left
from solvers.stochastic_logistic.model import Fishery
from solvers.stochastic_logistic.policy import Solution, problem_of
from solvers.stochastic_logistic.simulation import EffortRule
from solvers.stochastic_logistic.stepping import MORTALITY_TABLE, TABLE_STOCKS


@dataclass(frozen=True)
class Belief:
    """A solved policy, with the true capacity and catchability as multiples of its own."""

    solution: Solution
    capacity: float = 1.0
    catchability: float = 1.0

    def asked(self, times: Floats, stocks: Floats) -> Floats:
        """The true F of the effort that it asks for, as [time, share of the true capacity]."""
        believed = self.solution.read(self.solution.mortality, times, self.capacity * stocks)
        return self.catchability * believed

    def mortality(self, fishery: Fishery, times: Floats, stocks: Floats) -> Floats:
        """The same, within the true fleet's limits."""
        return np.asarray(np.clip(self.asked(times, stocks), fishery.floor, fishery.cap))

    def rule(self, fishery: Fishery, interval: float) -> EffortRule:
        times = rules.row_times(fishery.years, interval)
        table = self.mortality(fishery, times, TABLE_STOCKS)
        return EffortRule(MORTALITY_TABLE, table=table, row_times=times)


def evaluate(fishery: Fishery, belief: Belief) -> Floats:
    """Today's expected discounted profit at every node, on the chain and steps of `backward`."""
    problem, left = problem_of(fishery), times_left(fishery.years)
    chosen = belief.mortality(fishery, fishery.years - left, np.exp(problem.nodes))
    a, b, c, d, e, f = rate_terms(problem)
    last = older = problem.final
    for k in range(1, len(left)):
        progress.report(k / len(left))
        step = left[k] - left[k - 1]
        ratio = step / (left[k - 1] - left[k - 2]) if k > 2 else 0.0
        drift = problem.drift - chosen[k]
        up = np.maximum(np.maximum(a + b * drift, c * drift), 0)
        down = np.maximum(np.maximum(d - e * drift, -f * drift), 0)
        bands = np.zeros((3, len(drift)))
        bands[0, 1:], bands[2, :-1] = -up[:-1], -down[1:]
        bands[1] = (1 + 2 * ratio) / (1 + ratio) / step + fishery.discount_rate + up + down
        past = ((1 + ratio) * last - ratio**2 / (1 + ratio) * older) / step
        profit = (problem.gain - problem.curvature * chosen[k]) * chosen[k]
        last, older = solve_banded((1, 1), bands, past + profit, check_finite=False), last
    return np.asarray(last)
