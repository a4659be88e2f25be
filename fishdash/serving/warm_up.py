"""Solves the presets ahead, so that a first visit waits for neither compiler nor solver."""

import logging
import os
import threading
import time
from functools import cache

import numpy as np

from fishdash import settings
from fishdash.core.parameters import Number
from fishdash.core.scenario import Draft
from fishdash.models import MODELS, your_stock
from fishdash.serving import admission, lanes, logs
from fishdash.studies.levers import levers
from fishdash.studies.what_if import what_if
from solvers.assessment.production.indices import History, fit_indices
from solvers.runtime import threads

_log = logging.getLogger("fishdash")
_SIZES = ("grid_points", "paths", "realisations", "futures")


def solve_presets(brief: bool = False) -> None:
    """Each tab's first view comes first. If `brief`, each is as small as can be, to compile it.

    The checks of Your stock cannot be made small, and compile nothing that its other views do not.
    """
    jobs = [
        ((analysis.slow, view + rank), model, preset, analysis)
        for model in MODELS
        for rank, preset in enumerate(
            sorted(model.presets, key=lambda p: p is not model.opening_preset)
        )
        for view, analysis in enumerate(model.analyses)
        if not (analysis.slow and (rank or (brief and model.from_files)))
    ]
    with threads.limited_to(1):  # Leaves the other cores to visitors.
        for _, model, preset, analysis in sorted(jobs, key=lambda job: job[0]):
            sizes = (
                p for p in model.parameters if brief and isinstance(p, Number) and p.name in _SIZES
            )
            scenario = Draft(model, preset, {p.name: p.low for p in sizes}).checked()
            list(scenario.run(analysis).exhibits())
        for model in MODELS:
            usual = Draft(model, model.preset()).checked()
            other = levers(usual, 0.01)[0][0].changes[0]
            what_if(Draft(model, model.preset(), other).checked(), usual)
        own = your_stock.MODEL
        catch_alone = {"series": own.preset().values["series"][:1], "belief": "middling"}
        for given in ({"interim_catch": 0.0}, catch_alone):
            Draft(own, own.preset(), {**given, "futures": 100}).checked().run(own.analysis())
        falling = np.linspace(2, 1, 6)[None]
        fit_indices(History(np.ones(5), falling, falling * np.nan, 1.0, False), 1, 1)


@cache
def solve_ahead() -> None:
    """Runs `solve_presets` in the background, once in a process."""
    if not settings.solves_ahead():
        return

    def work() -> None:
        start = time.monotonic()
        _log.info("Solving the presets in the background.")
        try:
            if settings.long_jobs():
                with admission.capacity().lanes.taken(lambda: None):
                    lanes.run(solve_presets)
            else:
                solve_presets()
        except Exception as error:
            logs.log_fault(error)
        else:
            _log.info("The presets are ready, after %.0f s.", time.monotonic() - start)

    thread = threading.Thread(target=work, name="solve-ahead", daemon=True)
    thread.start()
    if hasattr(os, "register_at_fork"):
        # A child forked in the midst of it, as by `gunicorn --preload`, would inherit held locks.
        os.register_at_fork(before=thread.join)


if __name__ == "__main__":
    logs.start()
    solve_presets(brief=True)
