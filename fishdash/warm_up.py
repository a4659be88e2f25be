"""Solves the presets ahead, so that a first visit waits for neither compiler nor solver."""

import logging
import os
import threading
from functools import cache

import numpy as np

from fishdash import settings
from fishdash.models import MODELS
from fishdash.scenario import Draft
from solvers.numerics import threads
from solvers.production.indices import History, fit_indices

_log = logging.getLogger("fishdash")


def solve_presets() -> None:
    """Each tab's first view comes first."""
    jobs = [
        (view + rank + 100 * analysis.slow, model, preset, analysis)
        for model in MODELS
        for rank, preset in enumerate(model.presets)
        for view, analysis in enumerate(model.analyses)
        if not (analysis.slow and rank)
    ]
    with threads.limited_to(1):  # Leaves the other cores to visitors.
        for _, model, preset, analysis in sorted(jobs, key=lambda job: job[0]):
            Draft(model, preset).checked().run(analysis).exhibits()
        falling = np.linspace(2, 1, 6)[None]
        fit_indices(
            History(np.ones(5), falling, falling * np.nan, 1.0, False), 1, 1
        )  # Compiles it.


@cache
def solve_ahead() -> None:
    """Runs `solve_presets` in the background, once in a process."""
    if not settings.solves_ahead():
        return

    def work() -> None:
        try:
            solve_presets()
        except Exception:
            _log.exception("The presets could not be solved ahead.")

    thread = threading.Thread(target=work, name="solve-ahead", daemon=True)
    thread.start()
    if hasattr(os, "register_at_fork"):
        # A child forked in mid-compilation, as by `gunicorn --preload`, would inherit a held lock.
        os.register_at_fork(before=thread.join)


if __name__ == "__main__":
    solve_presets()
