"""A worker's connection to Redis, and its processes. Each test has a Redis of its own."""

import subprocess
import sys
from contextlib import contextmanager

import pytest
from kombu.exceptions import OperationalError
from redis import RedisError

from benchmarks.tools.servers import running
from fishdash.cache.redis_backend import connection
from fishdash.rounds.all_stocks import Case, advise_stock
from fishdash.serving.cluster import carrier, protocol
from tests.support import eventually, free_port, program

CASES = [Case(name, '{"format": 1, "model": "no such"}') for name in "ab"]


@contextmanager
def redis_server(folder, *options):
    log = folder / "redis.log"
    here = ("--bind", "127.0.0.1", "--save", "", "--dir", folder)
    with running([program("redis-server"), *here, *options], log=log):
        eventually(lambda: "Ready to accept" in log.read_text())
        yield


@pytest.fixture
def url(tmp_path, monkeypatch):
    port = free_port()
    monkeypatch.setenv("FISHDASH_REDIS_URL", address := f"redis://127.0.0.1:{port}/0")
    with redis_server(tmp_path, "--port", port):
        yield address


@pytest.mark.parametrize(
    ("named", "trusted", "accepted"),
    [("127.0.0.1", True, True), ("127.0.0.1", False, False), ("127.0.0.2", True, False)],
    ids=["its own", "from nobody known", "of another host"],
)
def test_the_cache_and_the_queue_check_the_certificate(named, trusted, accepted, tmp_path):
    port, certificate, key = free_port(), tmp_path / "certificate.pem", tmp_path / "key.pem"
    request = ["req", "-x509", "-newkey", "rsa:2048", "-nodes", "-subj", "/CN=redis"]
    files = ["-addext", f"subjectAltName=IP:{named}", "-out", certificate, "-keyout", key]
    subprocess.run([program("openssl"), *request, *files], check=True, capture_output=True)
    tls = ["--tls-port", port, "--tls-cert-file", certificate, "--tls-key-file", key]
    url = f"rediss://127.0.0.1:{port}/0" + (f"?ssl_ca_certs={certificate}" if trusted else "")
    with (
        redis_server(tmp_path, "--port", 0, "--tls-auth-clients", "no", *tls),
        protocol.celery_app(url).connection() as queue,
    ):
        for ping in (connection(url).ping, lambda: queue.default_channel.client.ping()):
            if accepted:
                assert ping()
            else:
                with pytest.raises((RedisError, OperationalError), match="certificate"):
                    ping()


def test_a_job_that_idle_workers_do_not_take_is_left_to_this_machine(url, monkeypatch, caplog):
    monkeypatch.setattr(carrier, "_UNTAKEN_SECONDS", 0.2)
    monkeypatch.setattr(carrier._log, "handlers", [caplog.handler])
    protocol.client().set(protocol.entry("workers"), 1)
    assert carrier.carry(advise_stock, (), CASES) == {}
    assert "take no work" in caplog.text


def test_processes_that_are_spawned_do_their_pieces(url, tmp_path):
    script = (
        "import billiard; from fishdash.cli.main import main; billiard.set_start_method('spawn'); "
        "main(['worker', '--processes', '2'])"
    )
    log = tmp_path / "worker.log"
    with running([sys.executable, "-c", script], log=log):
        eventually(lambda: protocol.client().exists(protocol.entry("workers")))
        rows = eventually(lambda: carrier.carry(advise_stock, (), CASES))
        assert rows == dict(enumerate(map(advise_stock, CASES)))
        eventually(lambda: log.read_text().count("piece=advise_stock") >= 2)
