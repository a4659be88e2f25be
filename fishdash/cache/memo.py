"""`cached`: keep a solver's result under a hash of its exact inputs and of the code."""

import hashlib
import inspect
import typing
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from functools import cache
from importlib import metadata
from pathlib import Path
from typing import Any, Generic, ParamSpec, TypeVar

import solvers
from fishdash.cache import codec, leases
from fishdash.cache.store import store

Arguments = ParamSpec("Arguments")
Output = TypeVar("Output")

LIFETIME_SECONDS = 23 * 3600
"""Results can rest on a user's own data. With the hourly sweep, none stays on disk past a day."""
_KEPT_IN_SCRATCH = 4


@dataclass
class Tally:
    """How a piece of work used the cache."""

    before_solving: Callable[[], None] = lambda: None
    """Called at each miss, on any of the work's threads. It may wait, or raise to stop the work."""
    found: int = 0
    solved: int = 0


_tally: ContextVar[Tally | None] = ContextVar("tally", default=None)
_scratch: ContextVar[dict[object, dict[str, Any]] | None] = ContextVar("scratch", default=None)


@contextmanager
def counting(tally: Tally) -> Iterator[None]:
    token = _tally.set(tally)
    try:
        yield
    finally:
        _tally.reset(token)


def current_tally() -> Tally:
    return _tally.get() or Tally()


@contextmanager
def scratch() -> Iterator[None]:
    """For a run of similar solves: their results stay in memory for a moment, and are not stored.

    They would crowd out what users are looking at, and may have started from a neighbour's.
    """
    token = _scratch.set({})
    try:
        yield
    finally:
        _scratch.reset(token)


class Cached(Generic[Arguments, Output]):
    """The solver must be pure, and annotate what it returns with types that `codec` can hold.

    In a `scratch`, `near` stands in for it, and is given its last result before the arguments.
    """

    def __init__(
        self,
        solver: Callable[Arguments, Output],
        near: Callable[..., Output] | None = None,
        despite_scratch: bool = False,
    ) -> None:
        self._solver, self._near, self._despite_scratch = solver, near, despite_scratch
        self._signature = inspect.signature(solver)
        self._kind = typing.get_type_hints(solver)["return"]

    def __call__(self, *args: Arguments.args, **kwargs: Arguments.kwargs) -> Output:
        key, pad = self.key(*args, **kwargs), None if self._despite_scratch else _scratch.get()
        recent: dict[str, Output] = {} if pad is None else pad.setdefault(self, {})
        if key in recent:
            return recent[key]
        if found := self._stored(key):
            result = found[0]
        elif pad is None:
            return self._solved_once(key, lambda: self._solver(*args, **kwargs))
        elif self._near and recent:
            result = self._near(next(reversed(recent.values())), *args, **kwargs)
        else:
            result = self._solver(*args, **kwargs)
        recent[key] = result
        if len(recent) > _KEPT_IN_SCRATCH:
            del recent[next(iter(recent))]
        return result

    def peek(self, *args: Arguments.args, **kwargs: Arguments.kwargs) -> Output | None:
        """The result if it is stored, with no solving."""
        return self.under(self.key(*args, **kwargs))

    def under(self, key: str) -> Output | None:
        """For one who watches for a result, and should not hold its arguments meanwhile."""
        found = self._stored(key)
        return found[0] if found else None

    def key(self, *args: object, **kwargs: object) -> str:
        bound, solver = self._signature.bind(*args, **kwargs), self._solver
        bound.apply_defaults()
        call = [code_version(), solver.__module__, solver.__qualname__, *bound.arguments.values()]
        return codec.digest(call)

    def _stored(self, key: str) -> tuple[Output] | None:
        if (data := store().get(key)) is None:
            return None
        try:
            result = codec.decode(data, self._kind)
        except ValueError:
            return None
        current_tally().found += 1
        return (result,)

    def _solved_once(self, key: str, solve: Callable[[], Output]) -> Output:
        """However many ask at the same time, in whichever process."""
        tally = current_tally()
        tally.before_solving()
        with leases.held(key):
            if found := self._stored(key):
                return found[0]
            tally.solved += 1
            result = solve()
            store().set(key, codec.encode(result), timeout=LIFETIME_SECONDS)
            return result


cached = Cached


@cache
def code_version() -> str:
    """Changes with any source file or numerical library, so an upgrade meets no stale result."""
    digest = hashlib.sha256()
    for package in (Path(solvers.__file__).parent, Path(__file__).parents[1]):
        for path in sorted(path for kind in ("*.py", "*.csv") for path in package.rglob(kind)):
            digest.update(path.read_bytes())
    for library in ("numpy", "scipy", "numba", "casadi"):
        digest.update(metadata.version(library).encode())
    return digest.hexdigest()
