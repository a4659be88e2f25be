import os
import shutil
import sqlite3
import subprocess
import sys
import tempfile
from dataclasses import dataclass

import diskcache
import numpy as np
import pytest

from fishdash.cache import memo
from fishdash.cache.store import store
from solvers.numerics.arrays import Floats
from tests.support import ROOT

pytestmark = pytest.mark.usefixtures("own_cache")


@dataclass(frozen=True)
class Answer:
    doubled: Floats
    notes: list[tuple[str, float | None]]


@pytest.fixture
def doubler():
    def double(numbers: Floats, note: str = "") -> Answer:
        calls.append(1)
        return Answer(2 * numbers, [(note, None)])

    calls = []
    cached = memo.cached(double)
    cached.calls = calls
    return cached


def test_a_result_comes_back_as_it_went_in(doubler):
    numbers = np.arange(6.0).reshape(2, 3).T
    doubler(numbers, "a")
    again = doubler(numbers, note="a")
    assert len(doubler.calls) == 1
    assert again.notes == [("a", None)]
    np.testing.assert_array_equal(again.doubled, 2 * numbers)


def test_arrays_that_print_alike_do_not_collide(doubler):
    first, second = np.zeros(5000), np.zeros(5000)
    second[2500] = 1e-300
    doubler(first)
    assert doubler(second).doubled[2500] == 2e-300


def test_new_code_meets_no_old_result(doubler, monkeypatch):
    doubler(np.ones(3))
    monkeypatch.setattr(memo, "code_version", lambda: "next")
    doubler(np.ones(3))
    assert len(doubler.calls) == 2


def flip_a_byte(directory):
    for path in directory.rglob("*.val"):
        path.write_bytes(path.read_bytes()[:-1] + b"\x01")


def spoil_the_database(directory):
    for path in directory.glob("cache.db*"):
        path.unlink()
    (directory / "cache.db").write_bytes(b"not a database" * 100)
    store()._cache = None


@pytest.mark.parametrize("damage", [flip_a_byte, spoil_the_database, shutil.rmtree])
def test_damage_costs_only_a_recomputation(doubler, own_cache, damage):
    doubler(np.ones(10000))
    damage(own_cache)
    for _ in range(3):
        assert np.all(doubler(np.ones(10000)).doubled == 2)
    assert len(doubler.calls) == 2


def test_a_cache_that_cannot_be_made_is_done_without(doubler, own_cache):
    own_cache.write_text("a file is in the way")
    assert doubler(np.ones(2)).doubled.tolist() == [2, 2]


def test_a_planted_pickle_is_never_loaded(own_cache, tmp_path):
    class Trap:
        def __reduce__(self):
            return os.mkdir, (str(tmp_path / "sprung"),)

    store().set("key", b"bytes")
    diskcache.Cache(str(own_cache)).set("key", Trap())
    assert store().get("key") is None
    assert not (tmp_path / "sprung").exists()


def test_the_cache_is_private_bounded_and_holds_only_bytes(doubler, own_cache, monkeypatch):
    monkeypatch.setenv("FISHDASH_CACHE_MB", "4")
    for k in range(100):
        doubler(np.full(12000, float(k)))
    assert own_cache.stat().st_mode & 0o077 == 0
    assert 2e6 < sum(path.stat().st_size for path in own_cache.rglob("*.val")) <= 4 * 2**20
    rows = sqlite3.connect(own_cache / "cache.db").execute("SELECT DISTINCT mode, raw FROM Cache")
    assert rows.fetchall() == [(diskcache.core.MODE_BINARY, 1)]
    doubler(np.full(12000, 99.0))
    assert len(doubler.calls) == 100


def test_processes_share_results_and_python_callers_load_no_dash():
    solve = "import fishdash, sys; fishdash.solve('cod-capelin', 'history').figures()"
    check = "; assert 'dash' not in sys.modules"
    forbid = "import solvers.numerics.chain as chain; chain.factorise = None; "
    for code in (solve + check, forbid + solve):
        assert subprocess.run([sys.executable, "-c", code], cwd=ROOT).returncode == 0


SPOILT = """
import os, resource, signal, sys, numpy as np
from fishdash.cache.memo import cached, code_version
from solvers.numerics.arrays import Floats
def double(numbers: Floats) -> Floats: return 2 * numbers
directory, double = os.environ["FISHDASH_CACHE_DIR"], cached(double)
def check(start):
    for k in 2 * [start, start + 1]:
        assert double(np.full(50000, k)).tolist() == [2 * k] * 50000
check(0)
if sys.argv[1] == "full":
    signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
    resource.setrlimit(resource.RLIMIT_FSIZE, (0, 0))
else:
    for folder, _, files in os.walk(directory):
        for path in [folder, *(os.path.join(folder, name) for name in files)]:
            os.chmod(path, 0o555)
            if os.getuid() == 0:
                os.chown(path, 65534, -1)
    if os.getuid() == 0:  # Root may write anywhere.
        os.seteuid(65534)
check(1), check(5)
"""


@pytest.mark.parametrize("fault", ["full", "read-only"])
def test_a_cache_that_takes_no_more_costs_only_a_recomputation(fault):
    with tempfile.TemporaryDirectory() as directory:
        settings = os.environ | {"FISHDASH_CACHE_DIR": directory}
        command = [sys.executable, "-c", SPOILT, fault]
        done = subprocess.run(command, cwd=ROOT, env=settings, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert "cannot be used for now" in done.stderr


def test_an_upgrade_that_changes_a_solver_meets_no_stale_result(tmp_path):
    for package in ("fishdash", "solvers"):
        shutil.copytree(
            ROOT / package, tmp_path / package, ignore=shutil.ignore_patterns("__pycache__")
        )
    code = "import fishdash; print(fishdash.solve('multispecies', 'profit').summary['value'])"
    before = float(subprocess.check_output([sys.executable, "-c", code], cwd=tmp_path))
    path = tmp_path / "solvers" / "multispecies" / "collocation.py"
    path.write_text(
        path.read_text().replace("steps + 1 :] * usual,", "steps + 1 :] * usual * 0.9999,")
    )
    after = float(subprocess.check_output([sys.executable, "-c", code], cwd=tmp_path))
    assert after != before == pytest.approx(after, rel=0.01)
