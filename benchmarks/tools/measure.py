"""Timing, memory, and how a benchmark states its outcome."""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from statistics import median
from typing import Any, TypeVar
from unittest.mock import patch

from fishdash.cache.store import store
from fishdash.models import find_model
from solvers.runtime import threads

Output = TypeVar("Output")


@dataclass(frozen=True)
class Outcome:
    what: str
    measured: float
    target: float
    at_least: bool
    detail: str = ""
    unit: str = "×"

    @property
    def met(self) -> bool:
        return self.measured >= self.target if self.at_least else self.measured <= self.target


def preset(model: str, name: str | None = None, **changes: object) -> Any:
    """Of the type that the model gives its values."""
    return {**find_model(model).preset(name).values, **changes}


def seconds(*jobs: Callable[[], object], repeats: int = 5, warm: bool = True) -> list[float]:
    """The median time of each job. They take turns, so that a busy moment hits them alike."""
    times: list[list[float]] = [[] for _ in jobs]
    for _ in range(repeats + warm):
        for job, record in zip(jobs, times, strict=True):
            start = time.perf_counter()
            job()
            record.append(time.perf_counter() - start)
    return [median(record[warm:]) for record in times]


def on_threads(count: int, job: Callable[[], Output]) -> Callable[[], Output]:
    def limited() -> Output:
        with threads.limited_to(count):
            return job()

    return limited


def with_empty_cache(job: Callable[[], Output]) -> Callable[[], Output]:
    """As a user first meets it: the cache is on, but holds nothing."""
    directory = tempfile.TemporaryDirectory()

    def afresh() -> Output:
        with patch.dict(os.environ, FISHDASH_CACHE_MB="1024", FISHDASH_CACHE_DIR=directory.name):
            store().clear()
            return job()

    return afresh


def faster(what: str, ours: float, theirs: float, target: float, note: str = "") -> Outcome:
    detail = f"{1000 * ours:,.1f} ms against {1000 * theirs:,.1f} ms{note}"
    return Outcome(what, theirs / ours, target, True, detail)


def costlier(what: str, large: float, small: float, target: float) -> Outcome:
    detail = f"{1000 * large:,.0f} ms against {1000 * small:,.0f} ms"
    return Outcome(what, large / small, target, False, detail)


def peak_megabytes(code: str) -> float:
    """The most memory that a fresh interpreter holds while it runs `code`, on Linux."""
    report = "\nprint(open('/proc/self/status').read().split('VmHWM:')[1].split()[0])"
    output = subprocess.check_output([sys.executable, "-c", f"import fishdash\n{code}{report}"])
    return int(output.split()[-1]) / 1024


def memory(what: str, code: str, limit: float) -> Outcome:
    return Outcome(what, peak_megabytes(code), limit, False, "whole process, at its peak", " MB")
