"""Lets a waiting page say that the solvers are being compiled, by whichever process."""

from functools import cache

from fishdash.cache.store import store
from solvers.runtime import compiled

LABEL = "First start: compiling the solvers, which is done only once"
_ENTRY = "compiling"
_LAPSE_SECONDS = 8


@cache
def announce() -> None:
    compiled.on_compiling(lambda: store().set(_ENTRY, b"yes", timeout=_LAPSE_SECONDS))


def under_way() -> bool:
    return store().has(_ENTRY)
