"""The solvers, cached."""

from fishdash.cache.memo import cached
from solvers.stochastic_logistic import passage, policy, rules, scores, stationary

solve_policy = cached(policy.solve_policy)
sustainable = cached(stationary.sustainable)
first_passage = cached(passage.passage)
score = cached(scores.score)
fans = cached(scores.fans)
smooth_rule = cached(rules.smooth)
