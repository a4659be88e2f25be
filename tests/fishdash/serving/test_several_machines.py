"""A real Redis, two web servers with separate disks, and two workers."""

import json
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from types import SimpleNamespace

import pytest
import redis
import yaml

from benchmarks.tools.servers import Server, gunicorn, running
from benchmarks.tools.visitor import Visitor, controls, is_right
from fishdash.serving.cluster.protocol import entry
from tests.support import ROOT, children, eventually, free_port, paused, program, sweep_state


@pytest.fixture(scope="module")
def agency(tmp_path_factory):
    port = free_port()
    url = f"redis://127.0.0.1:{port}/0"
    compose = yaml.safe_load((ROOT / "compose.yaml").read_text())["services"]
    with ExitStack() as stack:

        def start(command, **environment):
            log = tmp_path_factory.mktemp("part") / "log"
            return Server(0, stack.enter_context(running(command, log=log, **environment)), log)

        here = ("--bind", "127.0.0.1", "--port", port, "--dir", tmp_path_factory.mktemp("redis"))
        store = start([program("redis-server"), *compose["redis"]["command"][1:], *here])
        eventually(lambda: store.lines("Ready to accept"))
        command = [sys.executable, *compose["worker"]["command"][1:], "--processes"]
        workers = [start([*command, count], FISHDASH_REDIS_URL=url) for count in (1, 2)]
        settings = {"FISHDASH_REDIS_URL": url, "WEB_CONCURRENCY": 1}
        webs = [
            stack.enter_context(gunicorn(tmp_path_factory.mktemp("web"), **settings)) for _ in "ab"
        ]
        eventually(lambda: all(worker.lines("is ready") for worker in workers))
        pool = stack.enter_context(ThreadPoolExecutor(2))
        yield SimpleNamespace(url=url, store=store, workers=workers, webs=webs, pool=pool)


def pieces(agency, words):
    return [len(worker.lines(words)) for worker in agency.workers]


def test_replicas_share_their_cache_and_split_long_jobs(agency):
    first, second = (Visitor(web.port) for web in agency.webs)
    for state, piece in (
        (sweep_state(40, years=10), "solve_strip"),
        (controls("mackerel", "uncertainty", realisations=24, years=15), "foresight_block"),
    ):
        assert is_right(state, first.solve(state))
        assert min(pieces(agency, piece)) > 0
        assert is_right(state, second.solve(state))
        assert "cache=hit" in agency.webs[1].lines()[-1]
    assert not any(web.lines("WARNING") for web in agency.webs)
    client = redis.Redis.from_url(agency.url)
    assert all(client.ttl(key) != -1 for key in client.keys("fishdash:*"))


def test_a_bootstrap_is_split_too(agency, command, monkeypatch):
    arguments = ("fit", ROOT / "assets/samples/invented-catch-and-index.csv", "--format", "json")
    alone = command(*arguments)
    monkeypatch.setattr("solvers.runtime.pieces._carrier", None)
    monkeypatch.setenv("FISHDASH_REDIS_URL", agency.url)
    assert command(*arguments) == alone
    eventually(lambda: sum(pieces(agency, "resample")) == 4)


def test_all_stocks_go_to_the_workers_and_give_the_same_numbers(agency, command, monkeypatch):
    file = ROOT / "assets/samples/invented-three-stocks.csv"
    arguments = ("advise", file, "--all", "--set=futures=200", "--format=csv")
    alone = command(*arguments)
    monkeypatch.setattr("solvers.runtime.pieces._carrier", None)
    monkeypatch.setenv("FISHDASH_REDIS_URL", agency.url)
    assert command(*arguments) == alone
    eventually(lambda: sum(pieces(agency, "advise_stock")) == 3)


def test_progress_and_cancel_work_through_either_replica(agency):
    visitor, elsewhere = (Visitor(web.port) for web in agency.webs)
    future = agency.pool.submit(visitor.solve, sweep_state(900, years=200))
    elsewhere.page = visitor.page
    elsewhere.serial = eventually(
        lambda: (now := elsewhere.progress()).get("done") and now["serial"]
    )
    elsewhere.cancel()
    assert future.result() is None
    client = redis.Redis.from_url(agency.url)
    eventually(lambda: sum(pieces(agency, "dropped")) and not client.keys("fishdash:*:queue"))


def processes(worker):
    return [worker.process.pid, *children(worker.process.pid)]


def test_a_killed_workers_part_is_redone(agency):
    visitor, client = Visitor(agency.webs[0].port), redis.Redis.from_url(agency.url)
    state, (victim, other) = sweep_state(24, years=40), agency.workers
    earlier = set(client.keys("*:taken"))

    def killed_in_mid_piece():
        with paused(victim.process.pid):
            taken = set(client.keys("*:taken")) - earlier
            if any(not client.exists(key.removesuffix(b"taken") + b"output") for key in taken):
                victim.process.kill()
                return True
        return False

    with paused(*processes(other)):
        future = agency.pool.submit(visitor.solve, state)
        while not killed_in_mid_piece():  # The victim runs for a moment between two looks.
            assert not future.done()
            time.sleep(0.005)
    assert is_right(state, future.result())
    assert agency.webs[0].lines("done again")


def test_with_redis_down_the_work_is_done_locally(agency):
    visitor, client = Visitor(agency.webs[0].port), redis.Redis.from_url(agency.url)
    state = sweep_state(16, years=30)
    living = [worker for worker in agency.workers if worker.process.poll() is None]
    with paused(*(pid for worker in living for pid in processes(worker))):
        client.mset({entry("workers"): 1, entry("busy"): 1})  # So the job waits for them.
        future = agency.pool.submit(visitor.solve, state)
        eventually(lambda: client.keys("*:input"))
        agency.store.process.kill()
    assert is_right(state, future.result())
    state = controls("seasonal-cod", first_cost=5)
    assert is_right(state, visitor.solve(state))
    assert agency.webs[0].lines("cannot be reached")


def test_a_worker_needs_its_address(command):
    status, _, errors = command("worker")
    assert (status, "FISHDASH_REDIS_URL" in errors) == (2, True)


def test_the_compose_file_is_valid():
    probe = subprocess.run("docker compose version", shell=True, capture_output=True)
    if probe.returncode:
        pytest.skip("there is no Docker Compose")
    shown = subprocess.check_output(["docker", "compose", "config", "--format", "json"], cwd=ROOT)
    assert set(json.loads(shown)["services"]) == {"web", "worker", "redis"}
