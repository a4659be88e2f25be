"""Advice for all the stocks of a file: cores, memory, ten times the stocks, and other users meanwhile.

With the real file of 179 stocks beside the checkout this takes half an hour.
"""

import base64
import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path

from benchmarks.load import tail
from benchmarks.tools.measure import Outcome, costlier
from benchmarks.tools.servers import eventually, fetch, gunicorn
from benchmarks.tools.visitor import JSON, TAB, UPDATE, Visitor, controls
from fishdash.core.resources import resource
from validation.real_stocks import AbsentError, files


def invented(folder: Path, count: int) -> Path:
    """The shipped sample's stock, in as many sizes."""
    lines = resource("assets/samples/invented-catch-and-index.csv").read_text().splitlines()
    rows = [line.split(",") for line in lines[1:]]
    stocks = (
        ",".join([f"S{k}", year, str(float(catch) * (1 + k / 7)), *indices])
        for k in range(count)
        for _, year, catch, *indices in rows
    )
    path = folder / f"{count}-stocks.csv"
    path.write_text("\n".join([lines[0], *stocks]))
    return path


def advised(path: Path, cores: int) -> tuple[float, float, str]:
    """Seconds, the most megabytes that all its processes held together, and the table."""
    command = [
        sys.executable,
        "-m",
        "fishdash",
        "advise",
        str(path),
        "--all",
        "--set=belief=middling",
    ]
    own = set(sorted(os.sched_getaffinity(0))[:cores])
    with tempfile.TemporaryDirectory() as folder:
        table, start, most = Path(folder) / "table.csv", time.perf_counter(), 0.0
        process = subprocess.Popen(
            [*command, "--output", str(table)],
            env=os.environ | {"FISHDASH_CACHE_DIR": folder, "FISHDASH_CACHE_MB": "1024"},
            preexec_fn=lambda: os.sched_setaffinity(0, own),
        )
        while process.poll() is None:
            most = max(most, _megabytes(process.pid))
            time.sleep(0.2)
        return time.perf_counter() - start, most, table.read_text()


def _megabytes(process: int) -> float:
    with suppress(OSError):
        pages = int(Path(f"/proc/{process}/statm").read_text().split()[1])
        lists = (path.read_text() for path in Path(f"/proc/{process}/task").glob("*/children"))
        children = sum(_megabytes(int(child)) for text in lists for child in text.split())
        return pages * os.sysconf("SC_PAGE_SIZE") / 2**20 + children
    return 0.0


def _beside_other_users(folder: Path) -> Outcome:
    content = base64.b64encode(invented(folder, 400).read_bytes()).decode()
    with gunicorn(folder) as server, ThreadPoolExecutor(1) as pool:
        visitor, other = Visitor(server.port), Visitor(server.port)
        view = visitor.request(controls("your-stock"))
        fetch(server.port, TAB, "POST", view, JSON)
        idle = tail(lambda: fetch(server.port, TAB, "POST", view, JSON))
        other.serial = 2
        request: dict[str, object] = {
            "page": other.page,
            "serial": other.serial,
            "want": "rows",
            "stock": None,
            "decimal": "",
            "roles": {},
            "units": {},
            "settings": {},
            "files": [{"name": "stocks.csv", "content": f"data:,{content}"}],
        }
        outputs = [{"id": f"stocks-{name}", "property": "data"} for name in ("reply", "file")]
        body = {
            "output": "..stocks-reply.data...stocks-file.data..",
            "outputs": outputs,
            "inputs": [{"id": "stocks-request", "property": "data", "value": request}],
            "changedPropIds": ["stocks-request.data"],
        }
        running = pool.submit(fetch, server.port, UPDATE, "POST", json.dumps(body).encode(), JSON)
        eventually(lambda: other.progress().get("done", 0) > 0.03)
        busy = tail(lambda: fetch(server.port, TAB, "POST", view, JSON))
        assert not running.done()
        other.cancel()
    return costlier("All stocks: a cached view meanwhile, against idle", busy, idle, 3)


def run() -> Iterator[Outcome]:
    with tempfile.TemporaryDirectory() as directory:
        folder = Path(directory)
        advised(invented(folder, 2), 2)  # Compiles the kernels.
        try:
            path, name = files("cmsy/*.csv")[0], "CMSY's 179"
        except AbsentError:
            path, name = invented(folder, 179), "179 invented"
        (two, megabytes, together), (one, _, alone) = advised(path, 2), advised(path, 1)
        assert alone == together
        detail = f"{two:.0f} s against {one:.0f} s, with the same table"
        yield Outcome(f"All stocks: {name} on two cores, against one", one / two, 1.7, True, detail)
        yield Outcome(
            "All stocks: the same", megabytes, 1000, False, "all processes, at their peak", " MB"
        )
        few, many = (advised(invented(folder, count), 2)[0] for count in (12, 120))
        yield costlier("All stocks: 120 against 12", many, few, 11)
        yield _beside_other_users(folder)
