"""Progress reports from a running solve, and the way to stop one.

A solver calls `report` between steps. Whoever waits for it installs a listener with `watching`, and
stops the solve by raising from that listener. With no listener, reports cost nothing.
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from typing import TypeVar

Listener = Callable[[float, str], None]
Item = TypeVar("Item")
Output = TypeVar("Output")


@dataclass(frozen=True)
class _Span:
    listener: Listener
    start: float
    width: float
    label: str


_span: ContextVar[_Span | None] = ContextVar("progress", default=None)


@contextmanager
def _within(span: _Span | None) -> Iterator[None]:
    outer = _span.get()
    _span.set(span)
    try:
        yield
    finally:
        _span.set(outer)


@contextmanager
def watching(listener: Listener) -> Iterator[None]:
    """Send this thread's reports, as the share done and a label, to `listener`."""
    with _within(_Span(listener, 0.0, 1.0, "Solving")):
        yield


@contextmanager
def stage(start: float, end: float, label: str = "") -> Iterator[None]:
    """Count the work inside as the part from `start` to `end` of the enclosing work."""
    span = _span.get()
    if span is not None:
        span = _Span(
            span.listener,
            span.start + start * span.width,
            (end - start) * span.width,
            label or span.label,
        )
    with _within(span):
        report(0.0)
        yield


def each(work: Callable[[Item], Output], items: Sequence[Item]) -> list[Output]:
    """Do `work` on every item, each as an equal stage."""
    outputs = []
    for position, item in enumerate(items):
        with stage(position / len(items), (position + 1) / len(items)):
            outputs.append(work(item))
    return outputs


def report(done: float) -> None:
    """Say what share of the current stage is done."""
    span = _span.get()
    if span is not None:
        span.listener(span.start + min(done, 1.0) * span.width, span.label)
