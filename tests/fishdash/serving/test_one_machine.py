"""gunicorn with two workers, as the Dockerfile starts it."""

import base64
import itertools
import json
import os
import re
import resource
import shutil
import signal
import sys
from concurrent.futures import ThreadPoolExecutor
from http.client import HTTPConnection
from pathlib import Path

import pytest

from benchmarks.load import crowd, wrong
from benchmarks.tools.servers import gunicorn
from benchmarks.tools.visitor import JSON, TAB, UPDATE, Visitor, controls, is_right
from fishdash.serving.http import LARGEST_REQUEST
from tests.support import answers, children, eventually, fetch, paused, sweep_state

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="These tests read /proc.")


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with gunicorn(tmp_path_factory.mktemp("server")) as started:
        yield started


@pytest.fixture
def pool():
    with ThreadPoolExecutor(12) as started:
        yield started


def under_way(pool, visitor, state):
    future = pool.submit(visitor.solve, state)
    eventually(
        lambda: (now := visitor.progress()).get("serial") == visitor.serial and now.get("done")
    )
    return future


def test_twenty_users_get_the_answers_of_direct_solves(server):
    moves = crowd(server.port, seconds=0, lingering=True)
    assert len(moves) >= 20
    assert wrong(moves) == 0
    assert wrong([(moves[0][0], moves[1][1], 0)]) == 1  # The check can fail.


def test_the_same_request_from_many_is_solved_once(server, pool):
    def solves(users, price):
        before, state = (
            len(server.lines()),
            controls("cod-capelin", "recovery", cod_price=price),
        )
        replies = list(pool.map(lambda _: Visitor(server.port).solve(state), range(users)))
        assert all(reply == replies[0] for reply in replies)
        return sum(map(int, re.findall(r"solved=(\d+)", "\n".join(server.lines()[before:]))))

    assert solves(12, 13.01) == solves(1, 13.02) > 0
    assert solves(1, 13.02) == 0
    assert re.search(
        r"model=cod-capelin view=recovery .* seconds=\d.* cache=hit", server.lines()[-1]
    )


def test_superseded_and_abandoned_work_is_dropped(server, pool):
    visitor, before = Visitor(server.port), len(server.lines("outcome=dropped"))
    long = under_way(pool, visitor, sweep_state(900))
    assert "shown" in visitor.solve(controls("stochastic-logistic"))
    assert long.result() is None
    connection = HTTPConnection("127.0.0.1", server.port)
    connection.request("POST", TAB, visitor.request(sweep_state(899)), JSON)
    eventually(lambda: visitor.progress().get("serial") == visitor.serial)
    connection.close()
    eventually(lambda: len(server.lines("outcome=dropped")) == before + 2)


def test_nothing_is_solved_ahead_while_other_work_is_under_way(tmp_path, pool):
    with gunicorn(tmp_path, WEB_CONCURRENCY=1) as server:
        visitor, other = Visitor(server.port), Visitor(server.port)
        ahead = controls("stochastic-logistic", price=6100) | {"want": "ahead"}
        visitor.solve(controls("stochastic-logistic"))
        long = under_way(pool, other, sweep_state(900))
        assert visitor.solve(ahead) is None
        other.cancel()
        assert long.result() is None
        assert is_right(ahead, eventually(lambda: visitor.solve(ahead)))


@pytest.mark.parametrize("victim", ["lane", "worker"])
def test_a_process_killed_in_mid_solve_costs_a_recomputation(server, pool, victim):
    visitor, workers = Visitor(server.port), children(server.process.pid)
    state = sweep_state(40, years=len(victim) + 20)

    def lanes():
        return [lane for worker in workers for lane in children(worker)]

    with paused(*lanes()):  # If the job starts a new one instead, that has yet to load.
        future = pool.submit(visitor.solve, state)
        eventually(lambda: visitor.progress().get("serial") == visitor.serial)
        for process in lanes() if victim == "lane" else workers:
            os.kill(process, signal.SIGKILL)
    if victim == "worker":
        assert isinstance(future.exception(), OSError)
        future = pool.submit(visitor.solve, state)  # As the page does.
    assert is_right(state, future.result())
    assert server.lines("has died" if victim == "lane" else "SIGKILL")


def test_a_cache_ruined_under_a_running_server_costs_a_recomputation(server):
    def corrupt(directory):
        for path in filter(Path.is_file, directory.rglob("*")):
            if not path.name.endswith("-shm"):
                with path.open("r+b") as file:
                    file.write(b"\xff" * path.stat().st_size)

    visitor = Visitor(server.port)
    state = controls("seasonal-cod")
    for damage in (corrupt, shutil.rmtree):
        visitor.solve(state)
        damage(server.log.with_name("cache"))
        assert all(is_right(state, visitor.solve(state)) for _ in range(3))


def test_headers_are_strict_and_nothing_private_gets_out(server):
    for path in ("/", "/health", "/assets/base.css", "/assets/none.css"):
        response = fetch(server.port, path)
        policy = dict(
            part.split(" ", 1) for part in response.headers["Content-Security-Policy"].split("; ")
        )
        assert (policy["default-src"], policy["frame-ancestors"]) == ("'none'", "'none'")
        assert "unsafe" not in policy["script-src"]
        assert response.headers["X-Content-Type-Options"] == "nosniff"
    visitor, secret = Visitor(server.port), "Secret bank"
    state = controls("stochastic-logistic", price=1234.5, stock_unit=secret)
    assert "shown" in visitor.solve(state)
    bodies = [b"{", b"[]", b"[" * 100_000, json.dumps({"output": secret}).encode()]
    bodies += [
        visitor.request(state | {key: {secret: secret}}) for key in ("model", "view", "cards")
    ]
    bodies += [visitor.request(state | {"entries": secret, "boxes": secret})]
    for route, body in itertools.product((TAB, UPDATE), bodies):
        response = fetch(server.port, route, "POST", body, JSON)
        assert response.status in (400, 500) or b'"failure":' in response.body
        assert not re.search(rb"Traceback|\.py\b", response.body)
    assert server.lines("ERROR")
    assert server.lines(secret) == server.lines("1234.5") == []


def test_limits_a_full_queue_and_the_time_limit_under_a_cap_on_memory(tmp_path, pool):
    settings = {"WEB_CONCURRENCY": 1, "FISHDASH_QUEUE": 1, "FISHDASH_SOLVE_SECONDS": 9}
    with gunicorn(tmp_path, **settings) as server:
        visitor, (worker,) = Visitor(server.port), children(server.process.pid)
        cached = controls("multispecies")
        eventually(lambda: "shown" in visitor.solve(cached))
        held = int(re.search(r"VmData:\s*(\d+)", Path(f"/proc/{worker}/status").read_text())[1])
        resource.prlimit(worker, resource.RLIMIT_DATA, (1024 * held + 2**29,) * 2)
        species = json.loads(cached["entries"]["species"])[0]
        for model, name, value, message in (
            ("cod-capelin", "grid_points", 10**6, "21 to 401"),
            ("seasonal-cod", "grid_points", 10**6, "31 to 401"),
            ("stochastic-logistic", "paths", 10**12, "100 to 20000"),
            ("mackerel", "years", 10**9, "2 to 200"),
            ("mackerel", "realisations", 10**9, "10 to 20000"),
            ("multispecies", "species", [species] * 5000, "The table has 5000 rows"),
        ):
            state = controls(model)
            state["entries"][name] = json.dumps(value)
            reply = visitor.solve(state | {"want": "state"})
            assert message in json.dumps(reply["properties"])
            assert reply["state"]["scenario"]["parameters"][name] != value
        assert "the limit is 900" in json.dumps(visitor.solve(sweep_state(10**12))["failure"])
        response = fetch(
            server.port, UPDATE, "POST", b"", JSON | {"Content-Length": str(LARGEST_REQUEST + 1)}
        )
        assert (response.status, response.body) == (
            413,
            b"This request is too large: the limit is 48 MB.",
        )

        other, new = Visitor(server.port), controls("multispecies", price_factor=1.2)
        long = pool.submit(other.solve, sweep_state(900, years=200))
        eventually(other.progress)
        assert visitor.solve(new)["busy"]
        assert "shown" in visitor.solve(cached)
        assert answers(server.port)
        assert "limit of 9 s" in json.dumps(long.result()["failure"])
        assert is_right(new, visitor.solve(new))


@pytest.mark.parametrize(
    "setting",
    ["QUEUE=0", "LONG_JOBS=x", "URL_PREFIX=/a/../b", "LOG_LEVEL=loud", "REDIS_URL=secret@host"],
)
def test_a_bad_setting_stops_the_start_by_name(command, monkeypatch, setting):
    name, value = f"FISHDASH_{setting}".split("=")
    monkeypatch.setenv(name, value)
    monkeypatch.setattr("solvers.runtime.pieces._carrier", None)
    status, _, errors = command("serve", "--port", 0)
    assert status == 2
    assert name in errors
    assert "secret" not in errors


def callback_body(port, start, given):
    """For the Dash callback whose outputs start so."""
    callbacks = json.loads(fetch(port, "/_dash-dependencies").body)
    callback = next(c for c in callbacks if c["output"].startswith(start))
    outputs = (text.rsplit(".", 1) for text in callback["output"][2:-2].split("..."))
    document = {
        "output": callback["output"],
        "outputs": [{"id": identity, "property": name} for identity, name in outputs],
        "changedPropIds": [],
    }
    for kind in ("inputs", "state"):
        document[kind] = [part | {"value": given.get(part["id"])} for part in callback[kind]]
    return json.dumps(document).encode()


def test_a_large_upload_is_read_in_a_lane_and_not_kept(server):
    rows = (f"Hidden bank {k},{year},{k + year}" for k in range(1500) for year in range(1970, 2020))
    content = base64.b64encode("\n".join(["stock,year,catch", *rows]).encode()).decode()
    request = {"serial": 1, "stock": "Hidden bank 7", "roles": {}, "units": {}, "decimal": ""}
    request["files"] = [{"name": "a.csv", "content": f"data:,{content}"}]
    body = callback_body(server.port, "..data-reply", {"data-request": request})
    reply = json.loads(fetch(server.port, UPDATE, "POST", body, JSON).body)["response"]
    assert reply["reading"]["data"]["series"][0]["values"] == list(range(1977, 2027))
    kept = [path.read_bytes() for path in server.log.parent.rglob("*") if path.is_file()]
    assert not any(b"Hidden bank" in content for content in kept)
