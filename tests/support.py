"""Helpers that tests of several kinds share."""

import os
import shutil
import signal
from contextlib import contextmanager, suppress
from pathlib import Path

import pytest

from benchmarks.tools.servers import answers, eventually, fetch, free_port, serving
from benchmarks.tools.visitor import controls
from fishdash.models import find_model

__all__ = ["answers", "eventually", "fetch", "free_port", "serving"]

ROOT = Path(__file__).parents[1]
SAMPLES = ROOT / "tests" / "samples"


def values_of(model, preset=None, **changes):
    return {**find_model(model).preset(preset).values, **changes}


def unavailable(reason):
    """The test command installs what this test needs, so in CI its absence is a failure."""
    (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)


def shared(pattern):
    """Real files from outside the project, where they lie beside the checkout."""
    paths = sorted((ROOT.parent / "shared" / "data").glob(pattern))
    if not paths:
        pytest.skip(f"the real files {pattern} are not beside the checkout")
    return paths


def program(name):
    if not (path := shutil.which(name, path=f"{os.environ['PATH']}{os.pathsep}/usr/sbin")):
        unavailable(f"{name} is not installed")
    return path


def children(process_id):
    """Of a process that the test started. Linux only."""
    lists = Path(f"/proc/{process_id}/task").glob("*/children")
    return [int(child) for path in lists for child in path.read_text().split()]


@contextmanager
def paused(*process_ids):
    """Holds processes that the test started, so that their work cannot end before the test acts."""
    for process_id in process_ids:
        os.kill(process_id, signal.SIGSTOP)
    try:
        yield
    finally:
        for process_id in process_ids:
            with suppress(ProcessLookupError):
                os.kill(process_id, signal.SIGCONT)


def sweep_state(points, **changes):
    """A long job of cheap points."""
    boxes = {"tool": "sweep", "vary": "price", "vary-count": str(points)}
    return controls("stochastic-logistic", boxes=boxes, **changes)
