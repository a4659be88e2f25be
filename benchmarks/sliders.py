"""From a key press on a slider to the redraw, against Plotly redrawing those charts with no server."""

import tempfile
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from statistics import median

from selenium.webdriver import Chrome

from benchmarks.tools.browser import LAPTOP, browser
from benchmarks.tools.measure import Outcome, costlier, preset, seconds
from benchmarks.tools.servers import eventually, gunicorn
from fishdash.models import find_model
from fishdash.models.mackerel import case as mackerel
from fishdash.models.multispecies import case as multispecies
from solvers.mackerel.plan import best_plan as mackerel_plan
from solvers.multispecies.plans import best_plan as multispecies_plan

_SLIDERS = (
    ("your-stock", "risk_limit"),
    ("your-stock", "max_change"),
    ("your-stock-at-age", "risk_limit"),
    ("your-stock-at-age", "max_change"),
    ("cod-capelin", "cod_price"),
    ("mackerel", "cost"),
    ("seasonal-cod", "second_max_price"),
    ("stochastic-logistic", "price"),
    ("multispecies", "price_factor"),
)
"""A user's own stock has two kinds: a new cap simulates every rule again, and a new risk limit none."""
_TURNS = 7
_AT_REST = """
const cards = document.getElementById("exhibits");
return document.body.dataset.state === "ready" && cards?.ariaBusy === "false";
"""
# Both end when the browser has painted, which is just after the next frame's callbacks.
_TIMING = """
const done = arguments[arguments.length - 1];
const plots = [...document.querySelectorAll(".js-plotly-plot")].filter(
  (plot) => plot.getBoundingClientRect().top + 80 < innerHeight); // More than a legend shows.
const start = performance.now();
const report = () => done((performance.now() - start) / 1000);
const end = () => requestAnimationFrame(() => setTimeout(report));
"""
_FLOOR = """
const redraw = (plot) => Plotly.react(plot, plot.data, { ...plot.layout, datarevision: start });
Promise.all(plots.map(redraw)).then(end);
"""
_MOVE = """
const [name, key] = arguments;
const link = location.href;
const watcher = new MutationObserver(() => {
  if (document.body.dataset.state !== "ready" || location.href === link) return;
  watcher.disconnect();
  Promise.all(plots.flatMap((plot) => plot._promises)).then(end);
});
watcher.observe(document.body, { attributeFilter: ["data-state"] });
const thumb = document.querySelector(`[data-name=${name}] [role=slider]`);
for (const type of ["keydown", "keyup"]) {
  thumb.dispatchEvent(new KeyboardEvent(type, { key, bubbles: true }));
}
"""


def _mackerel_solve() -> Callable[[], object]:
    case = mackerel.Case(preset("mackerel"))
    return lambda: mackerel_plan(case.fishery, case.limits)


def _multispecies_solve() -> Callable[[], object]:
    case = multispecies.Case(preset("multispecies"))
    return lambda: multispecies_plan(case.community, case.market, case.goal)


_BARE_SOLVES = {"mackerel": _mackerel_solve, "multispecies": _multispecies_solve}
"""These may take longer than the floor by themselves."""


def timed(driver: Chrome, slider: str, solve: Callable[[], object] = lambda: None) -> list[float]:
    """The floor, a cached value, a new one and the bare `solve`. They take turns, each after a rest.

    The key is let go at once, so nothing is solved ahead.
    """

    def rest() -> None:
        eventually(lambda: driver.execute_script(_AT_REST))
        time.sleep(0.3)

    def at_rest(script: str, *arguments: str) -> float:
        rest()
        return float(driver.execute_async_script(_TIMING + script, *arguments))

    turns = []
    for _ in range(_TURNS + 1):
        floor, new = at_rest(_FLOOR), at_rest(_MOVE, slider, "ArrowRight")
        cached = at_rest(_MOVE, slider, "ArrowLeft")
        at_rest(_MOVE, slider, "ArrowRight")
        rest()
        turns.append((floor, cached, new, *seconds(solve, repeats=1, warm=False)))
    return [median(times) for times in zip(*turns[1:], strict=True)]


def run() -> Iterator[Outcome]:
    with (
        tempfile.TemporaryDirectory() as folder,
        gunicorn(Path(folder)) as server,
        browser() as driver,
    ):
        driver.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", LAPTOP)
        for name, slider in _SLIDERS:
            model = find_model(name)
            driver.get(f"http://127.0.0.1:{server.port}/{name}")
            solve = [_BARE_SOLVES[name]()] if name in _BARE_SOLVES else []
            floor, cached, new, bare = timed(driver, slider, *solve)
            what = f"{model.label}, {model.by_name[slider].label.lower()}"
            yield costlier(f"{what}: a cached value, against the floor", cached, floor, 2)
            if solve:
                limit = 2 * floor + bare
                yield costlier(
                    f"{what}: a new value, against two floors and a solve", new, limit, 1
                )
            else:
                yield costlier(f"{what}: a new value, against the floor", new, floor, 3)
