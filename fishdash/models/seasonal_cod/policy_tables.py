"""The tables of the `policy` analysis, and the maps that they share with its later charts."""

from functools import partial

import numpy as np

from fishdash.cache.memo import cached
from fishdash.core.deferred import Deferred
from fishdash.core.findings import Table, table
from fishdash.models import steady
from fishdash.models.seasonal_cod.case import rule_for, solve_policy
from fishdash.models.seasonal_cod.plan import SHOWN_YEARS, Plan
from solvers.numerics.arrays import Floats
from solvers.seasonal_cod import policy
from solvers.seasonal_cod.model import Fishery


def states_of(nodes: Floats) -> Floats:
    return np.reshape(np.meshgrid(nodes, nodes, indexing="ij"), (2, -1))


@cached
def maps(fishery: Fishery, nodes: Floats) -> tuple[Floats, Floats]:
    """Each season's catch and value, by state."""
    solution, states = solve_policy(fishery), states_of(nodes)
    rule = rule_for(fishery)
    catches = [rule(k, season.opening(*states)) for k, season in enumerate(fishery.seasons)]
    values = np.array([policy.surface(solution, k, nodes, nodes) for k in range(2)])
    return np.reshape(catches, values.shape), values


def _policy(plan: Plan) -> Table:
    nodes = plan.case.nodes
    catches, worth = maps(plan.case.fishery, nodes)
    return table(
        mature_stock_kt=nodes[:, None],
        immature_stock_kt=nodes,
        first_catch_kt=catches[0],
        second_catch_kt=catches[1],
        first_value_million_nok=worth[0],
        second_value_million_nok=worth[1],
    )


def _path(plan: Plan) -> Table:
    fished = plan.case.fished
    return table(
        year=np.arange(1, SHOWN_YEARS + 1)[:, None],
        season=[1, 2],
        mature_stock_kt=fished.stocks[:SHOWN_YEARS, :, 0, 0],
        immature_stock_kt=fished.stocks[:SHOWN_YEARS, :, 1, 0],
        catch_kt=fished.catches[:SHOWN_YEARS, :, 0],
    )


def tables(plan: Plan) -> Deferred[Table]:
    makers = {"policy": _policy, steady.TABLE: Plan.table, "path": _path}
    return Deferred({name: partial(make, plan) for name, make in makers.items()})
