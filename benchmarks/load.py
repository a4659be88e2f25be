"""Many users on one machine, and quick requests beside a long job."""

import os
import tempfile
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import numpy as np

from benchmarks.tools.measure import Outcome
from benchmarks.tools.servers import Server, eventually, fetch, gunicorn
from benchmarks.tools.visitor import JSON, UPDATE, Visitor, is_right
from fishdash.core.errors import InputError
from fishdash.core.parameters import Number
from fishdash.models import MODELS

Move = tuple[Any, Any, float]
"""The state, the reply, and the seconds that both took."""

_USERS, _PAUSE_SECONDS = 20, 5.0


def crowd(port: int, seconds: float, pause: float, users: int = _USERS) -> list[Move]:
    """Each moves a slider that is in view, waits for the answer, and then pauses for a while."""
    end = time.monotonic() + seconds

    def user(number: int) -> list[Move]:
        random, visitor = np.random.default_rng(number), Visitor(port)
        moves: list[Move] = []
        time.sleep(random.uniform(0, pause))
        while not moves or time.monotonic() < end:
            model = MODELS[(number + len(moves)) % len(MODELS)]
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
            state = visitor.state(model.name, **change)  # type: ignore[arg-type]
            moves.append((state, visitor.solve(state), time.perf_counter() - start))
            time.sleep(random.uniform(0, 2 * pause))
        return moves

    with ThreadPoolExecutor(users) as pool:
        return [move for moves in pool.map(user, range(users)) for move in moves]


def wrong(moves: list[Move]) -> int:
    """A refusal is right only if a direct solve is refused too."""

    def right(state: Any, reply: Any) -> bool:
        try:
            return is_right(state, reply)
        except InputError:
            return reply["failure"]["children"] is not None

    return sum(not right(state, reply) for state, reply, _ in moves)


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
    view = visitor.request(visitor.state("cod-capelin"))
    requests = {
        "/health": lambda: fetch(port, "/health"),
        "a cached view": lambda: fetch(port, UPDATE, "POST", view, JSON),
    }
    requests["a cached view"]()
    idle = {name: tail(request) for name, request in requests.items()}
    sweep = {"tool": "sweep", "vary": "cod_price", "vary-count": "900"}
    for job, state in (
        ("a sweep", visitor.state("cod-capelin", boxes=sweep)),
        ("20,000 futures", visitor.state("mackerel", "uncertainty", realisations=20000)),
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


def run() -> Iterator[Outcome]:
    with tempfile.TemporaryDirectory() as directory, gunicorn(Path(directory)) as server:
        crowd(server.port, 0, 0)  # Loads the kernels.
        yield from _beside_long_jobs(server)
        moves = crowd(server.port, 60, 0.0)
        rate, cores = len(moves) / 60, len(os.sched_getaffinity(0))
        detail = f"of {len(moves)} moves with no pause, at {rate:.1f} a second"
        yield Outcome(
            "Load: errors or wrong answers for 20 users in a minute",
            wrong(moves),
            0,
            False,
            detail,
            "",
        )
        half_load = 0.5 * rate * _PAUSE_SECONDS / cores
        detail = f"each moving a slider every {_PAUSE_SECONDS:g} s, with the core half busy"
        yield Outcome("Load: users that a core serves", half_load, 1, True, detail, "")
