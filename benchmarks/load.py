"""Many users on one machine, and quick requests beside a long job."""

import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from io import BytesIO
from pathlib import Path
from typing import Any
from zipfile import ZipFile

import numpy as np

from benchmarks.tools.measure import Outcome
from benchmarks.tools.servers import ROOT, Server, eventually, fetch, gunicorn
from benchmarks.tools.visitor import JSON, TAB, Visitor, controls, is_right
from fishdash.cache.backend import DiskBackend
from fishdash.core.errors import InputError
from fishdash.core.parameters import Number
from fishdash.models import MODELS

Move = tuple[Any, Any, float]
"""The controls, the reply, and the seconds that it took."""

_USERS, _PAUSE_SECONDS = 20, 5.0
_CARDS_IN_SIGHT = 4  # The most that any first view shows at 1366 × 768, if only an edge.
_FIRST_RELEASE = "7202abd"
_ROUNDS, _ROUND_SECONDS, _WARM_SECONDS = 2, 20, 5
_RESEARCH = [model for model in MODELS if not model.from_files]
_ITS_CROWD = """
import sys, time
from benchmarks.load import crowd
start = time.monotonic()
print(len(crowd(int(sys.argv[1]), float(sys.argv[2]), 0.0)), time.monotonic() - start)
"""


def crowd(port: int, seconds: float, lingering: bool = False) -> list[Move]:
    """Each moves a slider that is in view to a new value, waits for the answer, and moves on.

    One who is `lingering` first waits for the charts below the fold too, as a page does at a pause.
    """
    end = time.monotonic() + seconds

    def user(number: int) -> list[Move]:
        random, visitor = np.random.default_rng(number), Visitor(port)
        moves: list[Move] = []
        while not moves or time.monotonic() < end:
            model = _RESEARCH[(number + len(moves)) % len(_RESEARCH)]
            values = model.preset().values
            sliders = [
                (parameter.name, span)
                for parameter in model.parameters
                if isinstance(parameter, Number) and parameter.group in model.open_groups
                if not parameter.whole and (span := parameter.slider_for(values))
            ]
            name, span = sliders[random.integers(len(sliders))]
            change = {name: float(f"{random.uniform(span.low, span.high):.3g}")}
            start = time.perf_counter()
            asked = controls(model.name, **change) | {"cards": _CARDS_IN_SIGHT}  # type: ignore[arg-type]
            reply = visitor.solve(asked)
            if lingering:
                asked |= {"cards": None}
                reply = visitor.solve(asked)
            moves.append((asked, reply, time.perf_counter() - start))
        return moves

    with ThreadPoolExecutor(_USERS) as pool:
        return [move for moves in pool.map(user, range(_USERS)) for move in moves]


def wrong(moves: list[Move]) -> int:
    """A refusal is right only if a direct solve is refused too."""

    def right(state: Any, reply: Any) -> bool:
        try:
            return is_right(state, reply)
        except InputError:
            return "failure" in reply

    # Rounds repeat their moves, and the same reply to the same controls needs one check.
    distinct = {json.dumps([state, reply]): (state, reply) for state, reply, _ in moves}
    return sum(not right(state, reply) for state, reply in distinct.values())


def tail(request: Callable[[], object], count: int = 300) -> float:
    times = []
    for _ in range(count):
        time.sleep(0.01)
        start = time.perf_counter()
        request()
        times.append(time.perf_counter() - start)
    return float(np.quantile(times, 0.95))


def _beside_long_jobs(server: Server) -> Iterator[Outcome]:
    port, visitor = server.port, Visitor(server.port)
    view = visitor.request(controls("cod-capelin") | {"cards": _CARDS_IN_SIGHT})
    requests = {
        "/health": lambda: fetch(port, "/health"),
        "a cached view": lambda: fetch(port, TAB, "POST", view, JSON),
    }
    requests["a cached view"]()
    idle = {name: tail(request) for name, request in requests.items()}
    sweep = {"tool": "sweep", "vary": "cod_price", "vary-count": "900"}
    for job, state in (
        ("a sweep", controls("cod-capelin", boxes=sweep)),
        ("20,000 futures", controls("mackerel", "uncertainty", realisations=20000)),
    ):
        with ThreadPoolExecutor(1) as pool:
            other = Visitor(port)
            running = pool.submit(other.solve, state)
            eventually(lambda: other.progress().get("done"))  # noqa: B023
            for name, request in requests.items():
                busy = tail(request)
                detail = f"{1000 * busy:.1f} ms against {1000 * idle[name]:.1f} ms"
                yield Outcome(
                    f"Load: {name} during {job}, against idle", busy / idle[name], 3, False, detail
                )
            assert not running.done()
            other.cancel()


def _first_release() -> Path:
    """Its files stay in build/, so that its kernels are compiled once."""
    folder = ROOT / "build" / _FIRST_RELEASE
    if not folder.exists():
        archive = subprocess.check_output(
            ["git", "archive", "--format=zip", _FIRST_RELEASE], cwd=ROOT
        )
        ZipFile(BytesIO(archive)).extractall(folder)
    return folder


def _its_crowd(root: Path, port: int, seconds: float) -> tuple[float, float]:
    """How many moves that release's own simulated users make, and in how many seconds."""
    command = [sys.executable, "-c", _ITS_CROWD, str(port), str(seconds)]
    output = subprocess.check_output(command, cwd=root, env=os.environ | {"PYTHONPATH": str(root)})
    count, taken = map(float, output.split())
    return count, taken


def _throughput(server: Server, directory: Path) -> Iterator[Outcome]:
    """The two servers take turns. Each round has the same moves, and starts with an empty cache."""
    root = _first_release()
    with gunicorn(directory, root=root, PYTHONPATH=root) as old:
        _its_crowd(root, old.port, _WARM_SECONDS)
        crowd(server.port, _WARM_SECONDS, lingering=True)
        theirs = ours = np.zeros(2)
        moves: list[Move] = []
        for _ in range(_ROUNDS):
            _empty(old)
            theirs = theirs + _its_crowd(root, old.port, _ROUND_SECONDS)
            more, taken = _afresh(server, lingering=False)
            moves, ours = moves + more, ours + np.array([len(more), taken])
    rate, old_rate = ours[0] / ours[1], theirs[0] / theirs[1]
    what = f"Load: moves a second by {_USERS} users, against commit {_FIRST_RELEASE}"
    yield Outcome(what, rate / old_rate, 3, True, f"{rate:.1f} against {old_rate:.1f}")
    whole, taken = _afresh(server, lingering=True)
    what, detail = "Load: errors or wrong answers", f"of {len(moves + whole):,} moves"
    yield Outcome(what, wrong(moves + whole), 0, False, detail, "")
    rate = len(whole) / taken
    half_load = 0.5 * rate * _PAUSE_SECONDS / len(os.sched_getaffinity(0))
    detail = f"{rate:.1f} moves a second with every chart"
    yield Outcome("Load: users that a core serves", half_load, 1, True, detail, "")


def _empty(server: Server) -> None:
    assert DiskBackend(server.log.with_name("cache"), size=2**30).clear()


def _afresh(server: Server, lingering: bool) -> tuple[list[Move], float]:
    _empty(server)
    start = time.monotonic()
    return crowd(server.port, _ROUND_SECONDS, lingering), time.monotonic() - start


def run() -> Iterator[Outcome]:
    with (
        tempfile.TemporaryDirectory() as directory,
        tempfile.TemporaryDirectory() as other,
        gunicorn(Path(directory)) as server,
    ):
        yield from _throughput(server, Path(other))
        yield from _beside_long_jobs(server)
