"""The bytes of a first visit to a tab, against a bare Dash page with the same charts."""

import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from dash import Dash, dcc, html

import fishdash
from benchmarks.tools.browser import browser, settle
from benchmarks.tools.measure import Outcome
from benchmarks.tools.servers import eventually, free_port, gunicorn, serving

_BYTES = (
    "return performance.getEntries().reduce((sum, entry) => sum + (entry.transferSize ?? 0), 0)"
)
_DRAWN = "return document.querySelectorAll('.js-plotly-plot .plot-container').length"


def _kilobytes(port: int, page: str, charts: int) -> float:
    with browser() as driver:
        driver.get(f"http://127.0.0.1:{port}/{page}")
        eventually(lambda: driver.execute_script(_DRAWN) == charts)
        driver.execute_script("document.body.dataset.state = 'ready'")
        settle(driver)
        return float(driver.execute_script(_BYTES)) / 1000


def run() -> Iterator[Outcome]:
    charts, port = len(fishdash.solve("cod-capelin").figures()), free_port()
    with serving([sys.executable, "-m", __name__, port], port):
        bare = _kilobytes(port, "", charts)
    with tempfile.TemporaryDirectory() as directory, gunicorn(Path(directory)) as server:
        ours = _kilobytes(server.port, "cod-capelin", charts)
    detail = f"{ours:,.0f} kB against {bare:,.0f} kB"
    yield Outcome(
        "First page, compressed, against a bare Dash page", ours / bare, 1.3, False, detail
    )


if __name__ == "__main__":
    from waitress import serve

    app = Dash(compress=True, health_endpoint="health")
    app.layout = html.Div(
        [dcc.Graph(figure=f) for f in fishdash.solve("cod-capelin").figures().values()]
    )
    serve(app.server, host="127.0.0.1", port=int(sys.argv[1]))
