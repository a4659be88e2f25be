"""The steady plan beside the optimum, in charts and tables."""

from collections.abc import Iterator

import numpy as np

from fishdash.charts import colours
from fishdash.charts.plot import YEAR, Axis, Plot
from fishdash.core.findings import Cell, Column, Exhibit, Sheet
from fishdash.models.multispecies.advice import Advice, Course
from fishdash.models.multispecies.case import AHEAD, Case
from fishdash.text import wording
from solvers.numerics.arrays import Floats

_MOST_COLOURED = 5
"""With more species, the optimum's lines are one grey trace, and the floors are left to a table."""


def steady_exhibits(advice: Advice) -> Iterator[Exhibit]:
    if not advice.found:
        return
    case, steady, best = advice.case, advice.steady, advice.best
    few = len(case.names) <= _MOST_COLOURED
    key = (
        f"Bold lines are the steady plan, and thin {'dashed' if few else 'grey'} ones the optimum."
    )
    years = np.arange(1, len(steady.quotas) + 1)
    plot = Plot(YEAR, Axis("Quota", "kt", from_zero=True))
    _add_optimum(plot, case, years, best.quotas)
    for k, quotas in enumerate(steady.quotas.T):
        plot.line(
            years, quotas, *case.look(k), mode="lines+markers" if few or len(years) < 2 else "lines"
        )
    yield plot.chart("steady_catches", "Quotas, year by year", key)

    plot = Plot(AHEAD, Axis("Stock", "kt", from_zero=True))
    _add_optimum(plot, case, best.times, best.stocks)
    for k, floor in enumerate(advice.floors):
        name, colour, dash = case.look(k)
        plot.line(steady.times, steady.stocks[:, k], name, colour, dash)
        if few:
            plot.level("y", floor, _floor_label(advice, k), colour)
    caption = key if few else f"{key} The floors are in the table below."
    yield plot.chart("steady_stocks", "Stocks and their floors" if few else "Stocks", caption)

    columns: dict[str, Column] = {"Species": case.names}
    for year, row in enumerate(steady.quotas, 1):
        columns[f"Year {year}"] = [wording.number(round(quota, 2)) for quota in row]
    columns["Total"] = [wording.number(round(total, 2)) for total in steady.quotas.sum(axis=0)]
    caption = "Each is caught evenly through its year. Year 1 is free of the cap."
    yield Sheet.of("steady_quotas", "The steady plan's quotas, in kt", caption, columns)
    yield _risks(advice)


def _add_optimum(plot: Plot, case: Case, x: np.ndarray, paths: Floats) -> None:
    count = len(case.names)
    if count > _MOST_COLOURED:
        apart = np.vstack([paths, np.full(count, np.nan)]).T.ravel()
        xs = np.tile(np.append(x, np.nan), count)
        plot.line(xs, apart, "", colours.GREY, width=0.6, hoverinfo="skip")
        return
    for k, path in enumerate(paths.T):
        name, colour, _ = case.look(k)
        plot.line(x, path, f"{name}, optimum", colour, "dash", 1.2, showlegend=False)


def _floor_label(advice: Advice, species: int) -> str:
    """Floors that lie too close for a label each share that of the highest."""
    floors, reach = advice.floors, 0.07 * max(advice.steady.stocks.max(), advice.floors.max())
    groups: list[list[int]] = []
    for k in np.argsort(-floors, kind="stable").tolist():
        if groups and floors[groups[-1][0]] - floors[k] < reach:
            groups[-1].append(k)
        else:
            groups.append([k])
    names = [advice.case.names[k] for group in groups if group[0] == species for k in group]
    return f"Floor{'s' * (len(names) > 1)} of {wording.listing(names)}" if names else ""


def _risks(advice: Advice) -> Sheet:
    case = advice.case

    def lowest(course: Course) -> Column:
        marks = advice.is_under(course.lowest).tolist()
        return [Cell(wording.number(x), alert=m) for x, m in zip(course.lowest, marks, strict=True)]

    def closures(course: Course) -> Column:
        pairs = zip(course.ends_closed, course.closes, strict=True)
        return ["at the end" if ends else "for a time" if ever else "never" for ends, ever in pairs]

    ends = zip(advice.steady.stocks[-1], advice.missed.tolist(), strict=True)
    columns: dict[str, Column] = {
        "Species": case.names,
        "Target (kt)": map(wording.number, case.goal.targets),
        "Steady plan ends at (kt)": [Cell(wording.number(end), alert=miss) for end, miss in ends],
        "Floor (kt)": [
            wording.number(floor) + (" (default)" if row["floor"] is None else "")
            for floor, row in zip(advice.floors, case.values["species"], strict=True)
        ],
        "Lowest stock, steady (kt)": lowest(advice.steady),
        "Lowest stock, optimum (kt)": lowest(advice.best),
        "Largest quota change, steady": map(wording.percent, advice.steady.largest_change),
        "Largest quota change, optimum": map(wording.percent, advice.best.largest_change),
        "Closed, steady": closures(advice.steady),
        "Closed, optimum": closures(advice.best),
    }
    caption = (
        "Neither plan allows for shocks. A default floor is a convention, not a biological limit. "
        "A reopening does not count as a change."
    )
    return Sheet.of("steady_risks", "What each plan risks", caption, columns)
