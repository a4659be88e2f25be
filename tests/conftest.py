import os
import shutil
import tempfile

import pytest

from fishdash.cli.main import main


def pytest_configure(config):
    """One empty cache for the whole run, shared by the workers, and never the user's own."""
    os.environ["FISHDASH_SOLVE_AHEAD"] = "0"
    os.environ["FISHDASH_LONG_JOBS"] = "0"  # Tests that want lanes start a server of their own.
    os.environ.pop("FISHDASH_REDIS_URL", None)
    if not hasattr(config, "workerinput"):
        directory = os.environ["FISHDASH_CACHE_DIR"] = tempfile.mkdtemp(prefix="fishdash-test-")
        config.add_cleanup(lambda: shutil.rmtree(directory, ignore_errors=True))


@pytest.fixture
def own_cache(tmp_path, monkeypatch):
    monkeypatch.setenv("FISHDASH_CACHE_DIR", str(tmp_path / "cache"))
    return tmp_path / "cache"


@pytest.fixture
def command(capsys):
    """Runs `fishdash`, and gives its status, output and errors."""

    def run(*arguments):
        capsys.readouterr()
        status = main([str(argument) for argument in arguments])
        return status, *capsys.readouterr()

    return run
