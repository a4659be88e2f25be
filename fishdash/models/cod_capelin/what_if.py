"""What if we are wrong: the pinned catch rule, applied to the stocks of the current scenario."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from fishdash.charts import colours
from fishdash.charts.plot import Axis
from fishdash.core.findings import Chart, Findings, Quantity
from fishdash.core.parameters import named
from fishdash.models import loss as losses
from fishdash.models.cod_capelin import solves
from fishdash.models.cod_capelin.case import VALUE, Case
from fishdash.models.cod_capelin.cautions import cautions
from fishdash.models.cod_capelin.drawing import heat_map, horizon, stock_map, stock_plot
from fishdash.models.cod_capelin.parameters import SPECIES
from fishdash.models.cod_capelin.values import Values
from fishdash.models.common import nok
from fishdash.models.loss import POLICIES, Loss
from fishdash.text import wording
from fishdash.text.messages import Message, caution, note
from solvers.cod_capelin.mistaken import carried_over
from solvers.cod_capelin.model import Policy
from solvers.cod_capelin.paths import Futures, long_run
from solvers.cod_capelin.policy import TOLERANCE
from solvers.cod_capelin.recovery import Chances, agree, mapped_chances, simulated_chances
from solvers.numerics.arrays import Floats
from solvers.numerics.convergence import Convergence, worst
from solvers.runtime import progress

_EMPTY = 1.0  # In kt.
_GRID_ERROR = 0.02


def run(believed: Values, true: Values) -> Findings:
    pinned, case = Case(believed), Case(true)
    with progress.stage(0.0, 0.25, "Finding the pinned policy"):
        made = pinned.best.policy
    with progress.stage(0.25, 0.6):
        fishery = case.prepared(until=1.0).fishery
    policies = [carried_over(made, pinned.grid, fishery), case.best.policy]
    with progress.stage(0.6, 0.8, "Following both policies"):
        worth = [solves.evaluate(fishery, policy) for policy in policies]
        futures = progress.each(case.futures_of, policies)
    with progress.stage(0.8, 0.95, "Working out the risk"):
        chances, report = _chances(case, policies, futures)
    with progress.stage(0.95, 1.0):
        quotas = [solves.first_year_catch(fishery, p, case.today, true["seed"]) for p in policies]
        doubts = list(_doubts(pinned, case, policies, futures, case.now(worth[0])))
    loss = Loss(
        best=case.now(worth[1]),
        earned=case.now(worth[0]),
        noise=2 * TOLERANCE * float(np.abs(worth[1]).max()) + 1e-9,
        money=nok,
        same=np.array_equal(policies[0].cod_catch, policies[1].cod_catch)
        and np.array_equal(policies[0].capelin_catch, policies[1].capelin_catch),
    )
    risks = {
        "collapse_probability": [found.collapse for found in chances],
        "recovery_probability": [found.recovery for found in chances],
    }
    capelin, cod = np.transpose(quotas)
    compared = loss.table("value_million_nok", **risks, capelin_quota_kt=capelin, cod_quota_kt=cod)
    lost = np.maximum(worth[1] - worth[0], 0.0)
    return loss.findings(
        _risk(case, chances, loss.same),
        figures={**risks, "capelin_quota": capelin, "cod_quota": cod},
        tables={"what_if": compared, "value_lost": case.by_state(value_lost_million_nok=lost)},
        doubts=doubts,
        of_the_best=cautions(case),
        exhibits=lambda: _charts(case, policies, futures, lost),
        convergence=worst(pinned.best.convergence, case.convergence, report),
    )


def _chances(
    case: Case, policies: list[Policy], futures: list[Futures]
) -> tuple[list[Chances], Convergence]:
    """From the maps if simulation bears out both of them, and otherwise both by simulation."""
    simulated = [simulated_chances(found, case.goal) for found in futures]
    if case.today[0] > 0 and case.map_holds:
        maps = progress.each(case.map_of, policies)
        mapped = [mapped_chances(case.fishery, found, case.today) for found in maps]
        if agree(mapped[0], simulated[0], futures[0].final.shape[1]):
            return mapped, worst(*(found.convergence for found in maps))
    return simulated, Convergence(0.0, 0, True)


def _risk(case: Case, chances: list[Chances], same: bool) -> str:
    followed, best = (found.collapse for found in chances)
    if not case.fishery.noisy:
        if followed == best:
            fate = "is below its collapse level" if best else "is clear of collapse"
            return f"Under either, capelin {fate} after {horizon(case)}."
        falls, stands = POLICIES if followed else POLICIES[::-1]
        return (
            f"Capelin collapses within {horizon(case)} under the {falls} policy, "
            f"but not under the {stands} one."
        )
    odds = losses.against(wording.chance(followed), wording.chance(followed if same else best))
    return f"The chance of capelin collapse in {horizon(case)} is {odds}"


def _doubts(
    pinned: Case, case: Case, policies: list[Policy], futures: list[Futures], earned: float
) -> Iterator[Message]:
    made = pinned.best.policy
    ends = [long_run(case.fishery, policy, case.today) for policy in policies]
    for index, name in enumerate(SPECIES):
        emptied = [float(np.mean(found.final[index] < _EMPTY)) for found in futures]
        dies = [end is not None and end[index] < _EMPTY for end in ends]
        if case.fishery.noisy and emptied[0] > emptied[1] + 0.01:
            yield caution(
                "pinned_extinction",
                "The pinned policy leaves no {species} after {horizon} in {followed:chance} of "
                "futures, against {best:chance} with the best policy.",
                losses.TOO_RISKY,
                species=name,
                horizon=horizon(case),
                followed=emptied[0],
                best=emptied[1],
            )
        elif dies[0] and not dies[1]:
            yield caution(
                "pinned_extinction",
                "If no shock comes, {species} dies out under the pinned policy, but not under "
                "the best.",
                losses.TOO_RISKY,
                species=name,
            )
        ceiling = named(pinned.values, f"{name}_ceiling")
        limit = named(case.values, f"{name}_max_catch")
        if named(case.values, f"{name}_ceiling") > ceiling:
            yield losses.above_pinned_ceiling(ceiling, name)
        if futures[0].at_ceiling[index] > 0.1 >= futures[1].at_ceiling[index]:
            yield losses.pinned_at_ceiling(name)
        if getattr(made, f"{name}_catch").max() > limit:
            yield note(
                "pinned_fleet_limit",
                "At some stocks the pinned policy asks for more {species} than the fleet's limit of "
                "{limit} kt a year, and is held to it.",
                "Check that limit.",
                species=name,
                limit=limit,
            )
    if pinned.fishery != case.fishery:
        yield from _coarse_grid(pinned, case, earned)


def _coarse_grid(pinned: Case, case: Case, earned: float) -> Iterator[Message]:
    coarse = replace(case.fishery, grid_points=case.grid.coarser().points)
    rough = solves.evaluate(coarse, carried_over(pinned.best.policy, pinned.grid, coarse))
    change = abs(coarse.grid.at(rough, case.today) - earned)
    size = max(abs(earned), case.now(case.best.value), 1e-3 * case.best.value.max(), 1e-6)
    if change > _GRID_ERROR * size:
        yield caution(
            "coarse_grid",
            "The grid is coarse for the pinned policy: one half as fine changes its value by "
            "{change:millions NOK}.",
            "Raise the grid points, under Numerics.",
            change=change,
        )


def _charts(
    case: Case, policies: list[Policy], futures: list[Futures], lost: Floats
) -> Iterator[Chart]:
    caption = "With no shocks in this scenario, each policy has a single future."
    if case.fishery.noisy:
        caption = "Lines are medians, and bands hold 9 futures in 10. Both meet the same shocks."
    for index, name in enumerate(SPECIES):
        plot = stock_plot(case, name)
        losses.fans(plot, futures[0].years, [found.quantiles[index] for found in futures])
        yield plot.chart(f"what_if_{name}", f"Where {name} may go under each policy", caption)
    yield losses.loss_map(stock_map(case), lost, case.today)
    extra = policies[0].cod_catch - policies[1].cod_catch
    plot = heat_map(case, -extra, Axis("Change to the best catch", "kt/year"), colours.DIFFERENCE)
    caption = "Red is where the pinned policy catches more than the best, and blue less."
    yield plot.chart("what_if_cod_catch", "How the cod catch differs", caption)


WHAT_IF = losses.declared(
    run,
    VALUE,
    {
        "collapse_probability": Quantity("Capelin collapse", style="chance"),
        "recovery_probability": Quantity("Capelin recovery", style="chance"),
        "capelin_quota": Quantity("Capelin quota", "kt", least=1.0),
        "cod_quota": Quantity("Cod quota", "kt", least=1.0),
    },
    headline=("followed_collapse_probability", "collapse_probability"),
)
