"""A policy that was made for one fishery, followed in another."""

from solvers.cod_capelin.model import Fishery, Policy, policy_of
from solvers.numerics.grid import Grid


def carried_over(policy: Policy, made_on: Grid, fishery: Fishery) -> Policy:
    """The same catch rates at the same stocks, as far as this fishery's fleets allow.

    Beyond the grid that it was made on, the policy takes what it takes at the nearest edge.
    """
    capelin, cod = policy.capelin_catch, policy.cod_catch
    if made_on != fishery.grid:
        capelin, cod = (made_on.resample(catch, fishery.grid) for catch in (capelin, cod))
    return policy_of(fishery, capelin, cod)
