"""The cards of the first view: the steady plan beside the optimum, and then the other plans."""

from collections.abc import Iterator, Mapping

import numpy as np

from fishdash.cache.memo import cached
from fishdash.charts import colours
from fishdash.charts.maps import Map
from fishdash.charts.plot import YEAR, Axis, Plot
from fishdash.core.findings import Cell, Chart, Column, Exhibit, Sheet
from fishdash.models import common
from fishdash.models.mackerel.advice import comparison
from fishdash.models.mackerel.case import CLOSED_BELOW, Case
from fishdash.text import wording
from solvers.mackerel import futures
from solvers.mackerel.kernels import CATCH, SSB, F
from solvers.mackerel.plan import Plan
from solvers.runtime import progress

_feedback = cached(futures.feedback)
_LOOKS = {
    "steady": ("Steady plan", colours.BLUE),
    "best": ("Optimum", colours.BEST),
    "gradual": ("Phased-in optimum", colours.GREEN),
    "constant": ("Best constant f", colours.SKY),
}
_AXES = {CATCH: ("Catch", "kt"), F: ("f", "per year"), SSB: ("SSB", "kt")}


def exhibits(case: Case) -> Iterator[Exhibit]:
    pair = {"steady": case.steady.plan, "best": case.best}
    beside = comparison(case)
    plot = _with_past(case, beside.catch_plot(YEAR, pulses=True), CATCH)
    target = wording.number(case.steady.rule.target, 2)
    caption = (
        f"The steady plan aims at an f of {target}. The dark columns are the optimum's catches."
    )
    yield plot.chart("steady_catch", "The catch, year by year", caption)
    plot = _with_past(case, beside.stock_plot(YEAR, "SSB"), SSB)
    yield beside.chart(plot, "steady_ssb", "The spawning stock and its floor")
    yield beside.sheet()

    with progress.stage(0.4, 0.7, "Finding the other plans"):
        found = {**pair, "gradual": case.gradual, "constant": case.constant}
    plans = {name: plan for name, plan in found.items() if plan}
    yield _sheet(case, plans)
    ending = "Nothing after the horizon counts, so an optimised plan fishes harder at the end."
    for name, figure, title, caption in (
        ("catch", CATCH, "Catch under every plan", ending),
        ("f", F, "Fishing mortality under every plan", "Of fully selected ages."),
        ("ssb", SSB, "Spawning stock under every plan", "The SSB of each year."),
    ):
        yield _by_year(case, plans, figure).chart(name, title, caption)
    yield _feedback_chart(case)
    grid = YEAR, Axis("Age", "years", "d"), case.years.astype(float), case.ages.astype(float)
    fish = Map(*grid, cells=True)
    fish.heat(case.best.numbers, Axis("Numbers", "millions", from_zero=True), colours.VALUE)
    caption = "Under the optimum. A year class climbs a diagonal."
    yield fish.chart("numbers", "Fish by age and year", caption)
    caught = case.best.catches * (case.best.f >= CLOSED_BELOW)[:, None]
    catches = Map(*grid, cells=True).catch(caught, Axis("Catch", "kt", from_zero=True))
    yield catches.chart("catch_at_age", "Catch by age and year", "Under the optimum.")


def _by_year(case: Case, plans: Mapping[str, Plan], figure: int) -> Plot:
    plot = case.by_year(*_AXES[figure])
    for key, plan in plans.items():
        if key == "best" and figure != SSB:
            plot.columns(case.years, plan.totals[figure], *_LOOKS[key])
        else:
            width = 3.0 if key == "steady" else 1.5
            plot.line(case.years, plan.totals[figure], *_LOOKS[key], width=width)
    if figure == SSB:
        plot.level("y", case.limits.ssb_floor, "Floor", colours.RED)
    return _with_past(case, plot, figure)


def _with_past(case: Case, plot: Plot, figure: int) -> Plot:
    if case.values["history"] and figure != F:
        draw, column = (plot.columns, "catch") if figure == CATCH else (plot.line, "ssb")
        draw(*common.by_year(case.values["history"], column), "Past", colours.PAST)
    return plot


def _sheet(case: Case, plans: Mapping[str, Plan]) -> Sheet:
    ages, shown = f"{case.mean_ages[0]}–{case.mean_ages[-1]}", plans.values()
    lowest = [plan.totals[SSB].min() for plan in shown]
    columns: dict[str, Column] = {
        "Plan": [_name(key, plan) for key, plan in plans.items()],
        "First catch (kt)": [wording.number(round(plan.totals[CATCH, 0], 2)) for plan in shown],
        "Against the last catch": [_change(case, plan) for plan in shown],
        "First f": [f"{plan.f[0]:.3f}" for plan in shown],
        f"As F, ages {ages}": [f"{plan.f[0] * case.mean_selectivity[0]:.3f}" for plan in shown],
        "Years closed": [str(np.sum(plan.f < CLOSED_BELOW)) for plan in shown],
        "Lowest SSB (kt)": [
            Cell(wording.number(s), alert=s < case.limits.ssb_floor) for s in lowest
        ],
        "Value": [case.money(plan.value) for plan in shown],
        "Against the optimum": ["–" if p is case.best else case.given_up(p) for p in shown],
    }
    floor = "" if case.limits.every_year else ", and both keep the floor in the last year only"
    stuck = "" if case.values["last_f"] else ", so from zero it stays closed"
    caption = (
        f"The phased-in optimum may move f up or down by {wording.percent(case.gradual_change)} in "
        f"any year, from the last real f on{stuck}. Constant f has a free first year. "
        f"Neither has a cap on the catch{floor}. "
        f"f is the mortality of fully selected ages. ICES reports F, the mean over ages {ages}."
    )
    return Sheet.of("plans", "Two further plans", caption, columns, 0)


def _name(key: str, plan: Plan) -> Cell:
    """A page's warnings do not wait for the phased-in optimum, so its row carries its own."""
    if plan.convergence.converged:
        return Cell(_LOOKS[key][0])
    return Cell(f"{_LOOKS[key][0]}: did not converge, so do not rely on it", alert=True)


def _change(case: Case, plan: Plan) -> str:
    last = case.values["last_catch"]
    return wording.percent(plan.totals[CATCH, 0] / last - 1, signed=True) if last else "–"


def _feedback_chart(case: Case) -> Chart:
    young, scales = max(len(case.ages) // 3, 1), np.linspace(0.5, 3.5, 7)
    with progress.stage(0.7, 1.0, "Trying other stocks"):
        catches = _feedback(case.fishery, case.plain.limits, case.plain.best.f, young, scales)
    across, up = (
        Axis(f"Ages {a[0]}–{a[-1]}", "× today", ".2f") for a in np.split(case.ages, [young])
    )
    chart = Map(across, up, scales, scales, cells=True)
    chart.catch(catches, Axis("First catch", "kt", from_zero=True))
    without = f" It leaves out {case.yearly_limits}." if case.yearly_limits else ""
    return chart.today(1, 1).chart(
        "feedback",
        "The optimum's first catch, if the stock were different",
        f"Each cell is planned afresh, with more or fewer young and old fish.{without}",
    )
