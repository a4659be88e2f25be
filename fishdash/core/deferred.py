"""Work that a page need not wait for.

A page needs only the names of the tables, so an analysis may give them as a `Deferred`. Inside
`first_look` it may also leave out figures that are not in its headline. Python callers, reports and
studies always get them all.
"""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeVar

import numpy as np

Value = TypeVar("Value")

_allowed: ContextVar[bool] = ContextVar("first_look", default=False)


@contextmanager
def first_look() -> Iterator[None]:
    token = _allowed.set(True)
    try:
        yield
    finally:
        _allowed.reset(token)


def allowed() -> bool:
    """An analysis that defers a solve must say beside its figures if it did not converge."""
    return _allowed.get()


class Deferred(Mapping[str, Value]):
    """Its names are known at once, and a value is made when it is read."""

    def __init__(self, makers: Mapping[str, Callable[[], Value]]) -> None:
        self._makers = makers

    def __getitem__(self, name: str) -> Value:
        with np.errstate(all="ignore"):  # As in the run, which is over by now.
            return self._makers[name]()

    def __contains__(self, name: object) -> bool:
        return name in self._makers

    def __iter__(self) -> Iterator[str]:
        return iter(self._makers)

    def __len__(self) -> int:
        return len(self._makers)
