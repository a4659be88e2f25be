"""Helpers that tests of several kinds share."""

import os
import socket
import subprocess
import time
from contextlib import contextmanager
from http.client import HTTPConnection
from pathlib import Path

import pytest

from fishdash.models import find_model

ROOT = Path(__file__).parents[1]
SAMPLES = ROOT / "tests" / "samples"


def values_of(model, preset=None, **changes):
    return {**find_model(model).preset(preset).values, **changes}


def unavailable(reason):
    """The test command installs what this test needs, so in CI its absence is a failure."""
    (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def fetch(port, path, method="GET", body=None, headers=None):
    connection = HTTPConnection("127.0.0.1", port, timeout=120)
    try:
        connection.request(method, path, body, headers or {})
        response = connection.getresponse()
        response.body = response.read()
        return response
    finally:
        connection.close()


def eventually(condition, seconds=45):
    deadline = time.monotonic() + seconds
    while not (outcome := condition()):
        assert time.monotonic() < deadline, "The condition never held."
        time.sleep(0.05)
    return outcome


def answers(port, path="/health"):
    try:
        return fetch(port, path).status == 200
    except OSError:
        return False


@contextmanager
def serving(command, port, cwd=ROOT, health="/health", **environment):
    process = subprocess.Popen(
        [str(word) for word in command], cwd=cwd, env=os.environ | environment
    )
    try:
        eventually(lambda: process.poll() is not None or answers(port, health))
        assert process.poll() is None
        yield process
    finally:
        process.terminate()
        try:
            process.wait(10)
        except subprocess.TimeoutExpired:
            process.kill()


def shared(pattern):
    """Real files from outside the project, where they lie beside the checkout."""
    paths = sorted((ROOT.parent / "shared" / "data").glob(pattern))
    if not paths:
        pytest.skip(f"the real files {pattern} are not beside the checkout")
    return paths
