"""The far end of a lane: does the jobs that its server sends, and ends when the server does."""

import os
import signal
import sys
import time
from typing import IO, Any

from fishdash.cache import memo
from fishdash.core.errors import InputError
from fishdash.serving import cluster, compiling, logs
from fishdash.serving.lanes import STOP, LaneFaultError, inbox, send
from solvers.runtime import progress

_REPORT_SECONDS = 0.1


class _StoppedError(Exception):
    pass


def _do(job: Any, orders: Any, replies: IO[bytes]) -> tuple[str, Any]:
    due = 0.0

    def listen(done: float, label: str) -> None:
        nonlocal due
        if not orders.empty():
            raise _StoppedError
        if time.monotonic() > due:
            due = time.monotonic() + _REPORT_SECONDS
            send(replies, ("progress", done, label))

    work, arguments = job
    try:
        with progress.watching(listen):
            return "result", work(*arguments)
    except _StoppedError:
        return "stopped", None
    except (InputError, MemoryError) as error:
        return "error", error
    except Exception as error:
        logs.log_fault(error)
        return "error", LaneFaultError()


def main() -> None:
    replies = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())  # Nothing else may write to the pipe.
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C is for the server.
    logs.start()
    compiling.announce()
    cluster.join()
    orders = inbox(sys.stdin.buffer, at_end=lambda: os._exit(0))
    while job := orders.get():
        if job != STOP:
            with memo.counting(tally := memo.Tally()):
                outcome = _do(job, orders, replies)
            send(replies, (*outcome, tally.found, tally.solved))


if __name__ == "__main__":
    main()
