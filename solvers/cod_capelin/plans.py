"""Recovery plans: policies that give up some profit to make capelin safer.

`simple`, `refined` and `target` are Ni's: inside an area, close capelin and catch more cod. `priced`
is ours: the best policy when every year with capelin at its recovery level earns a reward.
"""

import math
from dataclasses import dataclass

import numpy as np

from solvers.cod_capelin.model import Fishery, Policy, State, evaluate, policy_of
from solvers.cod_capelin.policy import Reward, Solution, improve_from, solve_policy, super_harvest
from solvers.cod_capelin.recovery import Goal
from solvers.numerics.arrays import Floats
from solvers.numerics.convergence import Convergence
from solvers.numerics.grid import share_above, share_positive
from solvers.runtime import progress

AREA_PLANS = ("simple", "refined", "target")
BUDGET_TOLERANCE = 1e-3
_LARGEST_REWARD = 100.0  # In multiples of `reward_scale`.
_MAX_TRIALS = 30


@dataclass(frozen=True)
class PricedPlan:
    policy: Policy
    value: Floats
    """True profit, without the reward."""
    reward: float
    convergence: Convergence


def plan_area(
    fishery: Fishery, best: Policy, recovery: Floats, goal: Goal, plan: str, threshold: float
) -> Floats:
    """The share of each node's cell in which the plan applies."""
    capelin = fishery.grid.x
    alive = share_above(capelin, goal.collapse_level)[:, None]
    if plan == "simple":
        weak = alive - share_above(capelin, goal.recovery_level)[:, None]
        return weak * np.ones(fishery.grid.shape)
    area = alive * share_positive(threshold - recovery)
    if plan == "target":
        excess = super_harvest(fishery, best)
        area *= share_positive(excess) * (excess != 0)
    return area


def area_policy(fishery: Fishery, best: Policy, area: Floats, cod_multiplier: float) -> Policy:
    """A cell that is partly in the area follows the plan for that share of the time."""
    inside = policy_of(fishery, np.zeros(1), cod_multiplier * best.cod_catch)
    return Policy(
        (1 - area) * best.capelin_catch,
        best.cod_catch + area * (inside.cod_catch - best.cod_catch),
        best.profit + area * (inside.profit - best.profit),
    )


def reward_scale(fishery: Fishery, best: Solution) -> float:
    """A yearly sum as large as the fishery's own profit at its best."""
    return fishery.discount_rate * float(best.value.max())


def priced_plan(fishery: Fishery, reward: Reward) -> PricedPlan:
    return _without_reward(fishery, solve_policy(fishery, reward), reward)


def spend_budget(
    fishery: Fishery, best: Solution, level: float, today: State, budget: float
) -> PricedPlan:
    """The priced plan that loses the share `budget` of the best value from today's stock.

    Loss rises with the reward, about as its square, so the search interpolates the root of the
    loss. The plan returned is never over budget. It falls short where no reward spends so much,
    or where the loss jumps past the budget.
    """
    full = fishery.grid.at(best.value, today)
    under = PricedPlan(best.policy, best.value, 0.0, best.convergence)
    if full <= 0 or budget <= 0:
        return under
    scale = reward_scale(fishery, best)
    aim = math.sqrt(budget * (1 - BUDGET_TOLERANCE / 2))
    low_miss, high, high_miss = -aim, math.inf, math.inf
    reward, guess, side = 0.2 * scale, None, 0
    for trial in range(_MAX_TRIALS):
        with progress.stage(trial / (trial + 4), (trial + 1) / (trial + 5)):
            offer = Reward(reward, level)
            solution = (
                solve_policy(fishery, offer)
                if guess is None
                else improve_from(guess, fishery, offer)
            )
            plan = _without_reward(fishery, solution, offer)
        loss = max(1 - fishery.grid.at(plan.value, today) / full, 0.0)
        miss = math.sqrt(loss) - aim
        # Regula falsi, in the Illinois form: an end that is kept twice has its weight halved.
        if loss <= budget:
            under, low_miss = plan, miss
            high_miss /= 2 if side < 0 else 1
            if loss >= budget * (1 - BUDGET_TOLERANCE) or reward >= _LARGEST_REWARD * scale:
                break
        else:
            high, high_miss = reward, miss
            low_miss /= 2 if side > 0 else 1
        side, tried = (-1 if loss <= budget else 1), reward
        if high == math.inf:
            reward = min(4 * reward, _LARGEST_REWARD * scale)
        elif high - under.reward < 1e-4 * high:
            break
        else:
            reward = under.reward + (high - under.reward) * low_miss / (low_miss - high_miss)
        guess = plan.value + (solution.value - plan.value) * reward / tried
    return under


def _without_reward(fishery: Fishery, solution: Solution, reward: Reward) -> PricedPlan:
    value = evaluate(fishery, solution.policy)
    return PricedPlan(solution.policy, value, reward.yearly, solution.convergence)
