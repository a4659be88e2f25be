"""The most valuable pair of harvest rules whose catch puts neither species at risk.

One species' rule is chosen at a time, beside the other's so far: among a few far apart, then among
neighbours of the best. They are round figures that no price moves, so a new price mostly meets
trials that have been made already. Closure is in every trial, as the measure of what a catch adds
to the risk: shocks and cod can take capelin below its floor when none is caught.

The trigger is not searched for: it is the stock's capacity. Rules with other triggers earn much
the same from quite different first quotas, so the choice among them would fall to chance.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solvers.cod_capelin.ledger import Account
from solvers.cod_capelin.model import Fishery
from solvers.cod_capelin.quotas import CLOSED, MOST_TRIED, QuotaRule, Rules, Setting, try_out
from solvers.numerics.arrays import Floats
from solvers.numerics.grid import nodes_to
from solvers.runtime import progress

SAFE = 0.03
"""The risk that a rule may run in a trial. It is under 5%, since a trial has few futures."""
ADDED = 0.01
"""What it may add to the risk under closure, where that allows more."""
_SAFETY = 0.1  # A rule may give up 1% of the value for each ten points off capelin's risk.
_DOOMED = 0.5  # With more risk than this under closure, a species is not fished in the first year.
_HELD_DOWN = 0.85  # Of the value that a riskier rule would have.
_CAPELIN, _COD = range(2)
_RUNGS_A_DECADE = 40
_FAR = {60: (6,), 50: (6,), 40: (9, 4), 30: (9, 3), 20: (9, 6, 2), 10: (9, 6, 2), 0: (2, 0)}
"""The feet to try first, by rungs under the largest quota. Where risk binds, a large quota that
closes early can earn far more than any small one."""
TRIAL_SEED = 2**32
"""Beyond any user's. So a seed moves the figures on a plan, and not the plan itself."""


class _Place(NamedTuple):
    rung: int
    """Of the full quota."""
    foot: int
    """In tenths of the way from the floor to the trigger."""


class Bolder(NamedTuple):
    """The best rule of a species' first trial, risk aside."""

    worth: float
    risk: float


@dataclass(frozen=True)
class Choice:
    rules: Rules
    closed_risks: tuple[float, float]
    """Each species' risk in a trial without any catch of it."""
    bolder: tuple[Bolder | None, Bolder | None]
    """Where the limit on risk rules out one that is worth much more than the rule chosen."""


def choose(setting: Setting, fishery: Fishery, value: Floats) -> Choice:
    """`value` is the optimum's, at which the stocks that a rule leaves are counted."""
    setting = replace(setting, seed=TRIAL_SEED)
    rules, closed_risks = [CLOSED, CLOSED], [0.0, 0.0]
    best: list[_Place | None] = [_start(setting, _CAPELIN), _start(setting, _COD)]
    refused: dict[int, Bolder] = {}
    kept = [0.0, 0.0]
    stages: list[tuple[int, Callable[[_Place], list[_Place]], int]] = [
        (_COD, _far, 128),
        (_COD, _near, MOST_TRIED),
        (_CAPELIN, _far, 128),
        (_CAPELIN, _near, 256),
        (_COD, _nearest, 512),
    ]
    for done, (species, around, futures) in enumerate(stages):
        if (centre := best[species]) is None:
            continue
        places = around(centre)
        own = [CLOSED, *(_rule(setting, species, place) for place in places)]
        other = rules[1 - species]
        pairs = tuple((rule, other) if species == _CAPELIN else (other, rule) for rule in own)
        with progress.stage(done / len(stages), (done + 1) / len(stages)):
            account = try_out(setting, pairs, futures)
        worth, allowed = account.worth(fishery, value), _allowed(account, species)
        merit = np.where(allowed, worth * (1 - _SAFETY * account.risks[:, _CAPELIN]), -np.inf)
        # The cautious come first, and win where only rounding parts them from the best.
        pick = int(np.argmax(merit >= merit.max() - 1e-9 * abs(merit.max())))
        rules[species], best[species] = own[pick], places[pick - 1] if pick else None
        if around is _near and not allowed[1:].any():  # The first trial's few futures were kind.
            best[species] = _Place(centre.rung - 12, centre.foot + 1)
        if around is _far and not allowed[top := int(np.argmax(worth))]:
            refused[species] = Bolder(float(worth[top]), float(account.risks[top, species]))
        kept[species], closed_risks[species] = float(worth[pick]), float(account.risks[0, species])
    bolder = {k: rule for k, rule in refused.items() if kept[k] < _HELD_DOWN * rule.worth}
    return Choice(
        (rules[_CAPELIN], rules[_COD]),
        (closed_risks[_CAPELIN], closed_risks[_COD]),
        (bolder.get(_CAPELIN), bolder.get(_COD)),
    )


def _allowed(account: Account, species: int) -> NDArray[np.bool_]:
    """In every year, so that a rule neither hastens a fall nor holds up a recovery."""
    fallen = account.fallen[:, :, species]
    allowed = np.all(fallen <= np.maximum(SAFE, fallen[:, :1] + ADDED), axis=0)
    if fallen[-1, 0] > _DOOMED:
        allowed &= account.yearly_catch()[0, :, species] == 0
    return np.asarray(allowed)


def _far(start: _Place) -> list[_Place]:
    return [_Place(start.rung - down, foot) for down, feet in _FAR.items() for foot in feet]


def _near(best: _Place, stride: int = 3) -> list[_Place]:
    rungs = range(best.rung - 2 * stride, best.rung + 2 * stride + 1, stride)
    return [_Place(rung, best.foot + move) for rung in rungs for move in (1, 0, -1)]


def _nearest(best: _Place) -> list[_Place]:
    return _near(best, stride=1)


def _start(setting: Setting, species: int) -> _Place:
    """The largest full quota to try: the most that the stock can grow by, or a fifth of today's."""
    fishery = setting.fishery
    own = (fishery.capelin, fishery.cod)[species]
    stocks = nodes_to(own.ceiling, 101)
    if species == _COD:
        growth = fishery.cod_growth(np.asarray(fishery.capelin.ceiling), stocks)
    else:
        growth = own.own_growth(stocks)
    most = max(min(max(float(growth.max()), setting.today[species] / 5), own.max_catch), 1.0)
    return _Place(10 * math.ceil(_RUNGS_A_DECADE * math.log10(most) / 10), 0)


def usual_trigger(setting: Setting, species: int) -> float:
    own = (setting.fishery.capelin, setting.fishery.cod)[species]
    return rounded(max(min(own.capacity, own.ceiling), 1.5 * setting.floors[species]))


def _rule(setting: Setting, species: int, place: _Place) -> QuotaRule:
    floor, trigger = setting.floors[species], usual_trigger(setting, species)
    foot = rounded(floor + place.foot * (trigger - floor) / 10) if place.foot else floor
    full = rounded(10 ** (place.rung / _RUNGS_A_DECADE))
    return QuotaRule(full, min(max(foot, floor), 0.95 * trigger), trigger)


@lru_cache(maxsize=256)
def rounded(amount: float, digits: int = 2) -> float:
    return float(f"{amount:.{digits}g}")
