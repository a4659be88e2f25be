"""The tables of the first view."""

from functools import partial

import numpy as np

from fishdash.core.deferred import Deferred
from fishdash.core.findings import Table, table
from fishdash.models import steady
from fishdash.models.cod_capelin.case import Case
from fishdash.models.cod_capelin.parameters import SPECIES
from fishdash.models.cod_capelin.steady_view.plan import most_valuable, steady_table
from solvers.cod_capelin.policy import myopic_policy, shadow_prices
from solvers.numerics.arrays import QUANTILES


def _policy(case: Case) -> Table:
    policy, myopic = case.best.policy, myopic_policy(case.fishery)
    prices = shadow_prices(case.fishery, case.best.value)
    return case.by_state(
        capelin_catch_kt_per_year=policy.capelin_catch,
        cod_catch_kt_per_year=policy.cod_catch,
        value_million_nok=case.best.value,
        capelin_shadow_price_nok_per_kg=prices[0],
        cod_shadow_price_nok_per_kg=prices[1],
        myopic_capelin_catch_kt_per_year=myopic.capelin_catch,
        myopic_cod_catch_kt_per_year=myopic.cod_catch,
    )


def _futures(case: Case) -> Table:
    return table(
        year=case.futures.years,
        **{
            f"{name}_stock_p{round(100 * level):02}_kt": case.futures.quantiles[index, rank]
            for index, name in enumerate(SPECIES)
            for rank, level in enumerate(QUANTILES)
        },
    )


def _steady_states(case: Case) -> Table:
    return table(
        capelin_stock_kt=[state.capelin for state in case.steady_states],
        cod_stock_kt=[state.cod for state in case.steady_states],
        kind=np.array([state.kind for state in case.steady_states], dtype=str),
    )


def policy_tables(case: Case) -> Deferred[Table]:
    return Deferred(
        {
            "policy": partial(_policy, case),
            steady.TABLE: lambda: steady_table(most_valuable(case)),
            "futures": partial(_futures, case),
            "steady_states": partial(_steady_states, case),
        }
    )
