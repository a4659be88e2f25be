"""The reasons not to take a cod–capelin result at face value."""

from collections.abc import Iterator

import numpy as np

from fishdash.core.findings import unconverged
from fishdash.core.parameters import named
from fishdash.models.cod_capelin.case import Case
from fishdash.models.cod_capelin.parameters import SPECIES
from fishdash.text.messages import Message, caution, note
from solvers.cod_capelin.paths import Futures
from solvers.numerics.convergence import Convergence

_GRID_ERROR = 0.02
_CEILING_SHARE = 0.1


def cautions(case: Case, *reports: Convergence) -> list[Message]:
    """Those that hold for every view."""
    return [*on_the_method(case, *reports), *on_the_optimum(case, case.futures)]


def on_the_method(case: Case, *reports: Convergence) -> list[Message]:
    return [*unconverged(case.convergence, *reports), *_coarse_grid(case), *_blurred(case)]


def on_the_solve(case: Case) -> list[Message]:
    """`on_the_method`, where no chance comes from the recovery map."""
    return [*unconverged(case.best.convergence), *_coarse_grid(case)]


def on_the_optimum(case: Case, futures: Futures, capelin: Message | None = None) -> list[Message]:
    """A view may have its own words for `capelin`'s fate."""
    return [
        *([capelin] if capelin else _extinction(case, 0)),
        *_extinction(case, 1),
        *mining(case),
        *_ceilings(case, futures),
        *_fleet_limits(case),
    ]


def mined_below(case: Case, species: int) -> float | None:
    """The stock below which the policy fishes a species that is shrinking, while sparing a larger one.

    It is read at today's level of the other species, or else at the nearest level where it happens.
    """
    policy, growth = case.best.policy, case.fishery.growth()[species]
    catch = (policy.capelin_catch, policy.cod_catch.T)[species][1:]
    shrinking = (growth.T if species else growth)[1:] < 0
    own, other = (case.grid.y, case.grid.x) if species else (case.grid.x, case.grid.y)
    spared_above = np.flip(np.logical_or.accumulate(np.flip(catch <= 0, 0), 0), 0)
    mined = (catch > 0) & shrinking & spared_above & np.logical_and.accumulate(shrinking, 0)
    levels = np.flatnonzero(mined.any(axis=0))
    if not levels.size:
        return None
    nearest = levels[np.argmin(np.abs(other[levels] - case.today[1 - species]))]
    return float(own[np.flatnonzero(mined[:, nearest])[-1] + 1] + own[1] / 2)


def mining(case: Case) -> Iterator[Message]:
    for species, name in enumerate(SPECIES):
        if (level := mined_below(case, species)) is not None:
            yield caution(
                "mining",
                "The optimum holds a small {species} stock (under about {level:about} kt) to be "
                "doomed, and fishes it to extinction.",
                "No precautionary rule would allow that: do not follow it there.",
                species=name,
                level=level,
            )


def dies_out(case: Case, species: int) -> bool:
    """Under the optimum, if no shock comes."""
    return case.long_run is not None and case.long_run[species] < 1 <= case.today[species]


def _extinction(case: Case, species: int) -> Iterator[Message]:
    if dies_out(case, species):
        finding = "If no shock comes, {species} dies out under the optimum."
        yield caution("extinction", finding, "See Recovery plans.", species=SPECIES[species])


def _coarse_grid(case: Case) -> Iterator[Message]:
    value = case.value
    change = abs(value - case.now(case.best.coarse_value))
    if change > _GRID_ERROR * max(value, 1e-3 * case.best.value.max(), 1e-6):
        yield caution(
            "coarse_grid",
            "The grid is coarse for these stocks: one half as fine changes the value by "
            "{change:millions NOK}.",
            "Raise the grid points or lower the ceilings, under Numerics.",
            change=change,
        )


def _blurred(case: Case) -> Iterator[Message]:
    if case.fishery.noisy and not case.map_holds:
        yield note(
            "blurred_chances",
            "The grid blurs the recovery maps near today's stock, so the chances given come from "
            "{futures:,} simulated futures.",
            "More grid points sharpen the maps.",
            futures=case.futures.final.shape[1],
        )


def _ceilings(case: Case, futures: Futures) -> Iterator[Message]:
    end = case.long_run or (0.0, 0.0)
    for name, share, stock in zip(SPECIES, futures.at_ceiling, end, strict=True):
        ceiling = named(case.values, f"{name}_ceiling")
        if share > _CEILING_SHARE or stock >= 0.99 * ceiling:
            often = " in {share:chance} of futures" if _CEILING_SHARE < share < 1 else ""
            yield caution(
                "at_ceiling",
                "Under the optimum, {species} reaches the model's ceiling of {ceiling} kt"
                + often
                + ", so the results depend on that ceiling.",
                "Try another, under Numerics.",
                species=name,
                ceiling=ceiling,
                share=float(share),
            )


def _fleet_limits(case: Case) -> Iterator[Message]:
    policy = case.best.policy
    for name, catch in zip(SPECIES, (policy.capelin_catch, policy.cod_catch), strict=True):
        limit = named(case.values, f"{name}_max_catch")
        if limit > 0 and catch.max() >= limit:
            where = "today" if case.now(catch) >= 0.999 * limit else "on part of the map"
            yield caution(
                "fleet_limit",
                "The optimum's {species} catch is at the fleet limit of {limit} kt a year {where}. "
                "There the limit sets the catch, not prices and costs.",
                "Check that limit.",
                species=name,
                limit=limit,
                where=where,
            )
