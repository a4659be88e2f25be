"""The one way in which a function is compiled.

Kernels release the GIL and never use `parallel=True`: Numba's threading layers abort or give
wrong answers in a threaded or forked server.

Numba's disk cache notices a change only in a kernel's own file, though the machine code also holds
whatever the kernel calls. So here the cache is stamped with the whole of `solvers`.
"""

import hashlib
import os
from collections.abc import Callable
from functools import cache
from glob import glob
from typing import Any, TypeVar, cast

import numba
from numba.core import event

Function = TypeVar("Function", bound=Callable[..., Any])

# Sums may be reordered, so that loops vectorise. NaN and infinity keep their meaning.
_OPTIONS: dict[str, Any] = {
    "nogil": True,
    "error_model": "numpy",
    "fastmath": {"contract", "reassoc"},
}


def kernel(function: Function) -> Function:
    """Compile on first use, and keep the machine code on disk where there is room to."""
    try:
        compiled: Any = numba.njit(cache=True, **_OPTIONS)(function)
    except RuntimeError:  # Numba found no writable directory.
        return cast(Function, numba.njit(**_OPTIONS)(function))
    if not numba.config.DISABLE_JIT:  # type: ignore[attr-defined]
        index = compiled._cache._cache_file  # Numba has no public way. A test guards this one.
        index._source_stamp = (index._source_stamp, _source_digest())
    return cast(Function, compiled)


@cache
def _source_digest() -> str:
    package, digest = os.path.dirname(os.path.dirname(__file__)), hashlib.sha256()
    for name in sorted(glob("**/*.py", root_dir=package, recursive=True)):
        with open(os.path.join(package, name), "rb") as source:
            digest.update(source.read())
    return digest.hexdigest()


def inlined(function: Function) -> Function:
    """Compile a small helper into the kernels that call it."""
    return cast(Function, numba.njit(inline="always", **_OPTIONS)(function))


def on_compiling(notify: Callable[[], object]) -> None:
    """Calls `notify` as each function starts to compile. Loading one from disk is not compiling."""

    class Listener(event.Listener):
        def on_start(self, _: object) -> None:
            notify()

        def on_end(self, _: object) -> None:
            pass

    event.register("numba:compile", Listener())
