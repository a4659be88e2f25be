"""`cached`: keep a solver's result under a hash of its exact inputs and of the code."""

import hashlib
import inspect
import typing
from collections.abc import Callable
from functools import cache, wraps
from importlib import metadata
from pathlib import Path
from typing import ParamSpec, TypeVar

import solvers
from fishdash.cache import codec
from fishdash.cache.store import store

Arguments = ParamSpec("Arguments")
Output = TypeVar("Output")

LIFETIME_SECONDS = 23 * 3600
"""Results can rest on a user's own data. With the hourly sweep, none stays on disk past a day."""


def cached(solver: Callable[Arguments, Output]) -> Callable[Arguments, Output]:
    """The solver must be pure, and annotate what it returns with types that `codec` can hold."""
    signature = inspect.signature(solver)
    kind = typing.get_type_hints(solver)["return"]

    @wraps(solver)
    def remembered(*args: Arguments.args, **kwargs: Arguments.kwargs) -> Output:
        bound = signature.bind(*args, **kwargs)
        bound.apply_defaults()
        call = [code_version(), solver.__module__, solver.__qualname__, *bound.arguments.values()]
        key = hashlib.sha256(codec.encode(call)).hexdigest()
        if (stored := store().get(key)) is not None:
            try:
                return typing.cast(Output, codec.decode(stored, kind))
            except ValueError:
                pass
        result = solver(*args, **kwargs)
        store().set(key, codec.encode(result), timeout=LIFETIME_SECONDS)
        return result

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
