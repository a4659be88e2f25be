"""Every way to start FishDash, on loopback."""

import json
import os
import re
import shlex
import shutil
import subprocess
import sys
import uuid
from pathlib import Path

import pytest
from numba.core.caching import UserProvidedCacheLocator as Locator

import fishdash
from tests.support import ROOT, answers, eventually, fetch, free_port, serving, unavailable

DOCKERFILE = (ROOT / "Dockerfile").read_text().replace("\\\n", " ")
SECOND_START = """
import os, fishdash.models, solvers.runtime.compiled as compiled
compiled.on_compiling(lambda: os._exit(1))
for model in fishdash.models.MODELS:
    for preset in model.presets:
        fishdash.solve(model.name, preset=preset.name).figures()
"""


def run(*command, **options):
    words = [str(word) for word in command]
    return subprocess.run(words, check=True, stdout=subprocess.PIPE, text=True, **options).stdout


def steps(instruction):
    return re.findall(rf"^{instruction} (.*)$", DOCKERFILE, re.MULTILINE)


def assert_serves_the_styled_page(port):
    assert fetch(port, "/health").body == b"OK"
    page = fetch(port, "/cod-capelin").body.decode()
    assets = re.findall(r'(?:href|src)="(/assets/[^"]+)"', page)
    assert len(assets) == len(list((ROOT / "assets").glob("*.*")))
    assert all(fetch(port, asset).status == 200 for asset in assets)
    assert '"ui":false' in page  # Dash's debugging tools are off.


@pytest.mark.parametrize("start", ["app.py --port {}", "-m gunicorn -b 127.0.0.1:{} app:server"])
def test_the_checkout_serves(start):
    port = free_port()
    with serving([sys.executable, *start.format(port).split()], port):
        assert_serves_the_styled_page(port)


def test_the_default_is_loopback_and_a_port_in_use_is_explained(command):
    port = free_port()
    with serving([sys.executable, "-m", "fishdash", "--port", port], port):
        status, _, errors = command("--port", port)
    assert status == 2
    assert f"Cannot listen on 127.0.0.1, port {port}" in errors


def test_a_wheel_built_from_a_git_url_serves_and_solves_outside_the_checkout(tmp_path):
    source, site = tmp_path / "source", tmp_path / "site"
    shutil.copytree(ROOT, source, ignore=shutil.ignore_patterns(".*", "__pycache__", "tests"))
    author = ("-c", "user.name=test", "-c", "user.email=test@localhost")
    for git in (["init", "-q"], ["add", "."], [*author, "commit", "-qm", "Copy"]):
        run("git", *git, cwd=source)
    pip, offline = (sys.executable, "-m", "pip", "-q"), ("--no-deps", "--no-index")
    run(*pip, "wheel", *offline, "--no-build-isolation", "-w", tmp_path, f"git+{source.as_uri()}")
    run(*pip, "install", *offline, "--target", site, *tmp_path.glob("*.whl"))
    shutil.rmtree(source)

    program, port, path = site / "bin" / "fishdash", free_port(), {"PYTHONPATH": str(site)}
    with serving([program, "--port", port], port, cwd=tmp_path, **path):
        assert_serves_the_styled_page(port)
    solve = ("solve", "multispecies", "--analysis", "profit", "--format", "json")
    output = run(program, *solve, cwd=tmp_path, env=os.environ | path)
    assert json.loads(output)["summary"] == pytest.approx(
        fishdash.solve("multispecies", "profit").summary, rel=1e-9, abs=1e-9
    )
    shipped = [
        p.relative_to(ROOT)
        for kind in ("md", "csv", "css", "js")
        for p in ROOT.glob(f"fishdash/**/*.{kind}")
    ]
    shipped += ["fishdash/docs/guide.md", "fishdash/assets/samples/template-at-age.csv"]
    assert [name for name in shipped if not (site / name).exists()] == []


def test_the_dockerfile_passes_its_linter():
    if not shutil.which("hadolint"):
        unavailable("hadolint is not installed")
    assert run("hadolint", ROOT / "Dockerfile") == ""
    assert steps("USER") == ["10001"]


def lend_kernels(app, kernels):
    """Compiling them all again would take minutes. One package is left, to be compiled."""
    for path in (ROOT / "solvers").rglob("*.nb[ic]"):
        package = path.parents[1].relative_to(ROOT)
        if package.name != "rules":
            place = kernels / Locator.get_suitable_cache_subpath(app / package / "any.py")
            place.mkdir(parents=True, exist_ok=True)
            shutil.copy(path, place)


def test_the_dockerfiles_steps_work_outside_a_container(tmp_path):
    """All but the two that need root: installing the pinned packages and adding the user."""
    app, kernels, port = tmp_path / "app", tmp_path / "kernels", free_port()
    for *sources, target in map(str.split, steps("COPY")):
        for source in sources:
            place = app / (source if target == "./" else target)
            place.parent.mkdir(parents=True, exist_ok=True)
            if (ROOT / source).is_dir():
                shutil.copytree(ROOT / source, place, ignore=shutil.ignore_patterns("__pycache__"))
            else:
                shutil.copy(ROOT / source, place)
    settings = {
        "NUMBA_CACHE_DIR": str(kernels),
        "FISHDASH_CACHE_DIR": str(tmp_path / "volume"),
        "FISHDASH_SOLVE_AHEAD": "1",
        "WEB_CONCURRENCY": "2",
        "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}",
    }
    lend_kernels(app, kernels)
    first = ("env", "NUMBA_DEBUG_CACHE=1", *shlex.split(steps("RUN")[-1]))
    output = run(*first, cwd=app, env=os.environ | settings, stderr=subprocess.STDOUT)
    assert "Compiling" in output
    for path in kernels.rglob("*.nbc"):  # An image has only those that this step used.
        if str(path) not in output:
            path.unlink()
    compiled = sorted(kernels.rglob("*.nbc"))
    assert compiled
    run(sys.executable, "-c", SECOND_START, cwd=app, env=os.environ | settings)

    def on_loopback(step):
        words = json.loads(step[step.index("[") :])
        return [w.replace("0.0.0.0", "127.0.0.1").replace("8050", str(port)) for w in words]

    assert "0.0.0.0:8050" in steps("CMD")[0]
    with serving(on_loopback(steps("CMD")[0]), port, cwd=app, **settings):
        assert_serves_the_styled_page(port)
        run(*on_loopback(steps("HEALTHCHECK")[0]), env=os.environ | settings)
        solved = len(list((tmp_path / "volume").rglob("*.val")))
        eventually(lambda: len(list((tmp_path / "volume").rglob("*.val"))) > solved)
    assert sorted(kernels.rglob("*.nbc")) == compiled


def test_the_image_builds_and_is_healthy():
    if (
        not shutil.which("docker")
        or subprocess.run(["docker", "info"], capture_output=True).returncode
    ):
        pytest.skip("there is no Docker engine")
    name, port = f"fishdash-test-{uuid.uuid4().hex[:8]}", free_port()
    run("docker", "build", "--quiet", "--tag", name, ROOT)
    try:
        publish = f"--publish=127.0.0.1:{port}:8050"
        run("docker", "run", "--detach", "--name", name, publish, "--health-interval=1s", name)
        status = ("docker", "inspect", "--format={{.State.Health.Status}}", name)
        eventually(lambda: answers(port) and run(*status).strip() == "healthy", 120)
        assert_serves_the_styled_page(port)
        assert run("docker", "exec", name, "id", "-u").strip() != "0"
    finally:
        subprocess.run(["docker", "rm", "--force", "--volumes", name])
        subprocess.run(["docker", "rmi", name])
