"""Servers on loopback that stop by themselves, for benchmarks and tests alike."""

import os
import socket
import subprocess
import sys
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from http.client import HTTPConnection
from pathlib import Path
from typing import Any, TypeVar

Output = TypeVar("Output")

ROOT = Path(__file__).parents[2]


def free_port() -> int:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return int(probe.getsockname()[1])


def fetch(
    port: int,
    path: str,
    method: str = "GET",
    body: Any = None,
    headers: Mapping[str, str] | None = None,
) -> Any:
    """The response, with its `body` read."""
    connection = HTTPConnection("127.0.0.1", port, timeout=200)
    try:
        connection.request(method, path, body, headers or {})
        response: Any = connection.getresponse()
        response.body = response.read()
        return response
    finally:
        connection.close()


def eventually(condition: Callable[[], Output], seconds: float = 60) -> Output:
    start = time.monotonic()
    while not (outcome := condition()):
        waited = time.monotonic() - start
        assert waited < seconds, "The condition never held."
        time.sleep(min(0.05 + waited / 10, 0.15))
    return outcome


def answers(port: int, path: str = "/health") -> bool:
    try:
        return bool(fetch(port, path).status == 200)
    except OSError:
        return False


@contextmanager
def running(
    command: Sequence[object], cwd: Path = ROOT, log: Path | None = None, **environment: object
) -> Iterator["subprocess.Popen[bytes]"]:
    settings = os.environ | {name: str(value) for name, value in environment.items()}
    file = log.open("ab") if log else None
    process = subprocess.Popen(
        list(map(str, command)), cwd=cwd, env=settings, stdout=file, stderr=file
    )
    try:
        yield process
    finally:
        process.terminate()
        try:
            process.wait(10)
        except subprocess.TimeoutExpired:
            process.kill()
            process.wait()
        if file:
            file.close()


@contextmanager
def serving(
    command: Sequence[object], port: int, **options: Any
) -> Iterator["subprocess.Popen[bytes]"]:
    with running(command, **options) as process:
        eventually(lambda: process.poll() is not None or answers(port))
        assert process.poll() is None
        yield process


@dataclass(frozen=True)
class Server:
    port: int
    process: "subprocess.Popen[bytes]"
    log: Path

    def lines(self, containing: str = "") -> list[str]:
        return [line for line in self.log.read_text().splitlines() if containing in line]


@contextmanager
def gunicorn(
    directory: Path, port: int = 0, root: Path = ROOT, **environment: object
) -> Iterator[Server]:
    """As the Dockerfile starts it, but with no solving ahead. Its cache and log are in `directory`."""
    port, log = port or free_port(), directory / "server.log"
    settings = {
        "WEB_CONCURRENCY": 2,
        "FISHDASH_CACHE_DIR": directory / "cache",
        "FISHDASH_SOLVE_AHEAD": 0,
        **dict.fromkeys(("FISHDASH_CACHE_MB", "FISHDASH_LONG_JOBS"), ""),
    }
    command = [sys.executable, "-m", "gunicorn", "--bind", f"127.0.0.1:{port}", "app:server"]
    with serving(command, port, cwd=root, log=log, **(settings | environment)) as process:
        yield Server(port, process, log)
