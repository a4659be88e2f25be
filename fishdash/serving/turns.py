"""A few places, given out in the order of asking."""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

_CHECK_SECONDS = 0.1


class Turns:
    def __init__(self, places: int) -> None:
        self._places = places
        self._line: list[object] = []
        self._moved = threading.Condition()

    @property
    def asked(self) -> int:
        """How many have a place or are waiting for one."""
        return len(self._line)

    @contextmanager
    def taken(self, while_waiting: Callable[[], None]) -> Iterator[None]:
        """`while_waiting` may raise, to leave the line."""
        ticket = object()

        def served() -> bool:
            return ticket in self._line[: self._places]

        with self._moved:
            self._line.append(ticket)
        try:
            while True:
                with self._moved:
                    if self._moved.wait_for(served, _CHECK_SECONDS):
                        break
                while_waiting()
            yield
        finally:
            with self._moved:
                self._line.remove(ticket)
                self._moved.notify_all()
