"""Cod rules that are ever safer for capelin, and ever more costly.

Cod eat capelin, so a weak capelin stock is helped by catching more cod, and early. Cod's own floor
limits how far that can go. No price moves the rules that are tried.
"""

from collections.abc import Iterator
from dataclasses import replace
from itertools import product

import numpy as np

from solvers.cod_capelin.model import Fishery
from solvers.cod_capelin.quotas import QuotaRule, Rules, Setting, try_out
from solvers.cod_capelin.search import TRIAL_SEED, rounded, usual_trigger
from solvers.numerics.arrays import Floats

_FULLS = (0.17, 0.22, 0.27, 0.32, 0.38, 0.44, 0.51, 0.6)
"""Shares of today's cod, or of the usual trigger if that is more."""
_FEET = (0.06, 0.12, 0.18, 0.25, 0.33, 0.43)
"""Shares of the way from the floor to the usual trigger."""
_TRIGGERS = (0.7, 1.0, 1.4)
"""Times the usual one."""
_FUTURES = 512
_COD_RISK = 0.045
_LEAST_STEP, _MOST_STEP = 0.01, 0.05
_CAPELIN, _COD = range(2)


def safer_rules(setting: Setting, fishery: Fishery, value: Floats, start: Rules) -> list[Rules]:
    """Each is the most valuable that is clearly safer for capelin than the one before, in a trial."""
    pairs = (start, *((start[_CAPELIN], rule) for rule in _candidates(setting)))
    account = try_out(replace(setting, seed=TRIAL_SEED), pairs, _FUTURES)
    worth, risks = account.worth(fishery, value), account.risks[:, _CAPELIN]
    cod_safe = account.risks[:, _COD] <= _COD_RISK
    ladder, risk = [], risks[0]
    while (safer := cod_safe & (risks <= risk - np.clip(risk / 3, _LEAST_STEP, _MOST_STEP))).any():
        best = int(np.argmax(np.where(safer, worth, -np.inf)))
        ladder.append(pairs[best])
        risk = risks[best]
    return ladder


def _candidates(setting: Setting) -> Iterator[QuotaRule]:
    floor, usual = setting.floors[_COD], usual_trigger(setting, _COD)
    large = max(setting.today[_COD], usual)
    for full, foot, trigger in product(_FULLS, _FEET, _TRIGGERS):
        closing = max(rounded(floor + foot * (usual - floor), 3), floor)
        if closing < 0.95 * trigger * usual:
            yield QuotaRule(rounded(full * large), closing, rounded(trigger * usual))
