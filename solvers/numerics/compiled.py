"""The one way in which a function is compiled.

Kernels release the GIL and never use `parallel=True`: Numba's threading layers abort or give
wrong answers in a threaded or forked server.

A kernel may call only kernels of its own file, because Numba's disk cache does not notice a change
in another one. A test enforces this.
"""

from collections.abc import Callable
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
        return cast(Function, numba.njit(cache=True, **_OPTIONS)(function))
    except RuntimeError:  # Numba found no writable directory.
        return cast(Function, numba.njit(**_OPTIONS)(function))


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
