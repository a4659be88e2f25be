"""`cached`: keep a solver's result under a hash of its exact inputs and of the code."""

import hashlib
import inspect
import typing
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache, wraps
from importlib import metadata
from pathlib import Path
from typing import Any, ParamSpec, TypeVar

import solvers
from fishdash.cache import codec
from fishdash.cache.store import store

Arguments = ParamSpec("Arguments")
Output = TypeVar("Output")

LIFETIME_SECONDS = 23 * 3600
"""Results can rest on a user's own data. With the hourly sweep, none stays on disk past a day."""


_KEPT_IN_SCRATCH = 4
_scratch: ContextVar[dict[object, dict[str, Any]] | None] = ContextVar("scratch", default=None)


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


def cached(
    solver: Callable[Arguments, Output],
    near: Callable[..., Output] | None = None,
    despite_scratch: bool = False,
) -> Callable[Arguments, Output]:
    """The solver must be pure, and annotate what it returns with types that `codec` can hold.

    In a `scratch`, `near` stands in for it, and is given its last result before the arguments.
    """
    signature = inspect.signature(solver)
    kind = typing.get_type_hints(solver)["return"]

    def stored(key: str) -> tuple[Output] | None:
        try:
            data = store().get(key)
            return None if data is None else (codec.decode(data, kind),)
        except ValueError:
            return None

    @wraps(solver)
    def remembered(*args: Arguments.args, **kwargs: Arguments.kwargs) -> Output:
        bound = signature.bind(*args, **kwargs)
        bound.apply_defaults()
        call = [code_version(), solver.__module__, solver.__qualname__, *bound.arguments.values()]
        key = hashlib.sha256(codec.encode(call)).hexdigest()
        pad = None if despite_scratch else _scratch.get()
        if pad is None:
            if found := stored(key):
                return found[0]
            result = solver(*args, **kwargs)
            store().set(key, codec.encode(result), timeout=LIFETIME_SECONDS)
            return result
        recent: dict[str, Output] = pad.setdefault(solver, {})
        if key not in recent:
            if found := stored(key):
                recent[key] = found[0]
            elif near and recent:
                recent[key] = near(next(reversed(recent.values())), *args, **kwargs)
            else:
                recent[key] = solver(*args, **kwargs)
            if len(recent) > _KEPT_IN_SCRATCH:
                del recent[next(iter(recent))]
        return recent[key]

    return remembered


@cache
def code_version() -> str:
    """Changes with any source file or numerical library, so an upgrade meets no stale result."""
    digest = hashlib.sha256()
    for package in (Path(solvers.__file__).parent, Path(__file__).parents[1]):
        for path in sorted(package.rglob("*.py")):
            digest.update(path.read_bytes())
    for library in ("numpy", "scipy", "numba"):
        digest.update(metadata.version(library).encode())
    return digest.hexdigest()
