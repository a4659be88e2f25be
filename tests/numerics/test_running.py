import importlib
import pkgutil
import shutil
import subprocess
import sys
import time

import pytest
from numba.core.dispatcher import Dispatcher

import solvers
from solvers.numerics import progress, threads
from tests.support import ROOT

CALLER = """
from solvers.called import answer
from solvers.numerics.compiled import kernel

@kernel
def relay():
    return answer()
"""
CALLED = """
from solvers.numerics.compiled import inlined

@inlined
def answer():
    return {}
"""


def test_kernels_are_never_parallel():
    modules = pkgutil.walk_packages(solvers.__path__, "solvers.")
    members = [x for info in modules for x in vars(importlib.import_module(info.name)).values()]
    kernels = [member for member in members if isinstance(member, Dispatcher)]
    assert len(kernels) > 10
    assert not any(kernel.targetoptions.get("parallel") for kernel in kernels)


def test_a_kernel_is_compiled_again_only_when_what_it_calls_changes(tmp_path):
    package = tmp_path / "solvers"
    (package / "numerics").mkdir(parents=True)
    for name in ("__init__.py", "numerics/__init__.py", "numerics/compiled.py"):
        shutil.copy(ROOT / "solvers" / name, package / name)
    (package / "caller.py").write_text(CALLER)
    script = "from solvers.caller import relay; print(relay(), len(relay.stats.cache_hits))"
    outputs = []
    for answer in (1, 1, 22):
        (package / "called.py").write_text(CALLED.format(answer))
        outputs.append(
            subprocess.check_output([sys.executable, "-c", script], cwd=tmp_path).split()
        )
    assert outputs == [[b"1", b"0"], [b"1", b"1"], [b"22", b"0"]]


def test_nested_stages_report_their_share_of_the_whole():
    seen = []
    with progress.watching(lambda *report: seen.append(report)), progress.stage(0.5, 1, "Second"):
        progress.each(lambda _: progress.report(0.5), "ab")
    assert seen[-1] == (0.875, "Second")
    assert seen == sorted(seen)


def test_threads_keep_the_order_of_the_items():
    with threads.limited_to(3):
        assert threads.each(lambda k: time.sleep(0.01 * (5 - k)) or k, range(5)) == [0, 1, 2, 3, 4]


def test_cancelling_stops_every_thread():
    def endless(_):
        while True:
            progress.report(0.5)
            time.sleep(0.005)

    def cancel(done, _):
        raise InterruptedError

    with threads.limited_to(2), progress.watching(cancel), pytest.raises(InterruptedError):
        threads.each(endless, range(6))
