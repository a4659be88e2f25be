"""The solvers, cached. Each is keyed by its own arguments, so today's stock re-solves no surface."""

from fishdash.cache.memo import cached
from solvers.cod_capelin import (
    alternatives,
    model,
    paths,
    plans,
    policy,
    quotas,
    recovery,
    steady_states,
)

solve_policy = cached(policy.solve_policy, near=policy.solve_near)
evaluate = cached(model.evaluate)
recovery_map = cached(recovery.recovery_map)
find_steady_states = cached(steady_states.steady_states)
simulate = cached(paths.simulate)
first_year_catch = cached(paths.first_year_catch)
calm_path = cached(paths.calm_path)
follow = cached(quotas.follow, despite_scratch=True)
unfished = cached(quotas.unfished)
priced_plan = cached(plans.priced_plan)
spend_budget = cached(plans.spend_budget)
capelin_closed = cached(alternatives.capelin_closed)
best_constant_rates = cached(alternatives.best_constant_rates)
