import importlib
import pkgutil
import shutil
import subprocess
import sys

from numba.core.dispatcher import Dispatcher

import solvers
from tests.support import ROOT

CALLER = """
from solvers.called import answer
from solvers.runtime.compiled import kernel

@kernel
def relay():
    return answer()
"""


CALLED = """
from solvers.runtime.compiled import inlined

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
    (package / "runtime").mkdir(parents=True)
    for name in ("__init__.py", "runtime/__init__.py", "runtime/compiled.py"):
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
