"""Processes of low priority for long jobs.

In the server's own process, a long job would take the interpreter and the cores from every quick
request. A lane can also be killed, which a thread cannot. The two sides pass pickles through the
lane's standard input and output, which no one else can reach.
"""

import logging
import os
import pickle
import queue
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import IO, Any, TypeVar

from fishdash.cache import memo
from fishdash.core.errors import InputError
from solvers.runtime import progress

Output = TypeVar("Output")

STOP = "stop"
_POLL_SECONDS = 0.1
_GRACE_SECONDS = 4.0
_NICENESS = 10  # Any more, and a long job would starve while the server is busy.
_log = logging.getLogger("fishdash")
_idle: list["_Lane"] = []
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_idle.clear)


class LaneFaultError(Exception):
    """The job met a fault, which the lane has logged."""


def send(pipe: IO[bytes], message: object) -> None:
    pipe.write(pickle.dumps(message))
    pipe.flush()


def inbox(pipe: IO[bytes], at_end: Callable[[], None] = lambda: None) -> "queue.SimpleQueue[Any]":
    """The pipe's messages as they come, and None when it closes."""
    messages: queue.SimpleQueue[Any] = queue.SimpleQueue()

    def read() -> None:
        with suppress(EOFError, OSError, pickle.UnpicklingError), pipe:
            while True:
                messages.put(pickle.load(pipe))
        messages.put(None)
        at_end()

    threading.Thread(target=read, name="inbox", daemon=True).start()
    return messages


def run(work: Callable[..., Output], *arguments: object) -> Output:
    """`work` is a module's own function. Progress, cancellation and the cache's tally pass through."""
    for start in (_free_lane, _Lane):
        lane = start()
        if (reply := lane.ask((work, arguments))) is None:
            _log.warning("The process of a long job has died.")
            continue
        _idle.append(lane)
        kind, content, found, solved = reply
        tally = memo.current_tally()
        tally.found, tally.solved = tally.found + found, tally.solved + solved
        if kind == "error":
            raise content
        result: Output = content
        return result
    raise InputError("This job was ended twice, probably for want of memory. Try a smaller one.")


def _free_lane() -> "_Lane":
    with suppress(IndexError):
        while (lane := _idle.pop()).process.poll() is not None:
            lane.end()
        return lane
    return _Lane()


class _Lane:
    def __init__(self) -> None:
        paths = [str(Path(__file__).parents[2]), *filter(None, [os.environ.get("PYTHONPATH")])]
        self.process = subprocess.Popen(
            [sys.executable, "-P", "-m", "fishdash.serving.lane"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=os.environ | {"PYTHONPATH": os.pathsep.join(paths)},
        )
        if hasattr(os, "setpriority"):
            os.setpriority(os.PRIO_PROCESS, self.process.pid, os.nice(0) + _NICENESS)
        if hasattr(os, "sched_setaffinity"):
            # The thread that started it may be tied to one core, which the lane would keep for life.
            with suppress(OSError):
                os.sched_setaffinity(self.process.pid, os.sched_getaffinity(os.getpid()))
        assert self.process.stdin
        assert self.process.stdout
        self.pipe, self.messages = self.process.stdin, inbox(self.process.stdout)

    def ask(self, job: object) -> Any:
        """The reply, or None if the process has died."""
        self._tell(job)
        done, label = 0.0, ""
        try:
            while (message := self._next(_POLL_SECONDS)) and message[0] in ("progress", "silent"):
                if message[0] == "progress":
                    _, done, label = message
                with progress.stage(done, done, label):
                    pass
        except BaseException:
            self._stop()
            raise
        if message is None:
            self.end()
        return message

    def _stop(self) -> None:
        self._tell(STOP)
        deadline = time.monotonic() + _GRACE_SECONDS
        while time.monotonic() < deadline and (message := self._next(_POLL_SECONDS)):
            if message[0] not in ("progress", "silent"):
                return _idle.append(self)
        return self.end()

    def end(self) -> None:
        self.process.kill()
        self.process.wait()
        with suppress(OSError):
            self.pipe.close()

    def _tell(self, message: object) -> None:
        with suppress(OSError):  # Its death shows in `messages`.
            send(self.pipe, message)

    def _next(self, seconds: float) -> Any:
        try:
            return self.messages.get(timeout=seconds)
        except queue.Empty:
            return ("silent",)
