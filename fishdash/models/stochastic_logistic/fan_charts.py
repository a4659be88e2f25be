"""The spread of futures under one rule."""

from collections.abc import Iterator

import numpy as np

from fishdash.charts import colours
from fishdash.charts.plot import YEAR, Axis, Plot
from fishdash.core.findings import Chart, Table
from fishdash.models import common
from fishdash.models.stochastic_logistic.case import Case
from solvers.numerics.arrays import QUANTILES, Floats
from solvers.stochastic_logistic.stepping import CATCH, MORTALITY, PROFIT, STOCK


def fan_charts(case: Case, fans: Floats, colour: str, under: str = "") -> Iterator[Chart]:
    ends, period = np.arange(fans.shape[2] + 1.0), case.period
    years, catches = common.by_year(case.values["history"], "catch")
    dated = case.first_year is not None
    time_axis, today, lag = case.time_axis(), 0, 0
    # A calendar year is named for its start, and a period from today for its end.
    if case.first_year is not None:
        time_axis, today, lag = YEAR, case.first_year, 1
    stocks = case.capacity * np.insert(fans[STOCK], 0, case.stock, axis=1)
    plot = Plot(time_axis, case.stock_axis(from_zero=True)).fan(today + ends, stocks, colour)
    if dated:
        plot.line(*common.by_year(case.values["history"], "stock"), "Past stock", colours.PAST)
    yield case.reference_levels(plot, "y").chart(
        "stock_futures", f"Where the stock may go{under}", "The bands hold the likely futures."
    )
    profit_axis, scale = case.money_axis("Profit", np.abs(fans[PROFIT]).max(), per_period=True)
    shown = {
        "catch": (Axis("Catch", f"{case.unit}/{period}", from_zero=True), CATCH, case.capacity),
        "effort": (case.effort_axis(), MORTALITY, 1 / case.catchability),
        "profit": (profit_axis, PROFIT, 1 / scale),
    }
    for name, (axis, quantity, factor) in shown.items():
        times, spread = ends[1:] - lag, fans[quantity]
        if (
            len(ends) <= 2
        ):  # A single period has no line to draw, so it is stretched over its length.
            times, spread = ends, spread[:, [0, 0]]
        plot = Plot(time_axis, axis).fan(today + times, factor * spread, colour)
        if dated and quantity == CATCH:
            plot.columns(years, catches, "Past catch", colours.PAST)
        yield plot.chart(
            f"{name}_futures", f"The {name} to expect{under}", f"Over each whole {period}."
        )


def fan_table(case: Case, fans: Floats) -> Table:
    columns: dict[str, object] = {"{period}": np.arange(1, fans.shape[2] + 1)}
    for quantity, name, unit, factor in (
        (STOCK, "end_stock", "{stock_unit}", case.capacity),
        (CATCH, "catch", "{stock_unit}", case.capacity),
        (MORTALITY, "effort", "{effort_unit}", 1 / case.catchability),
        (PROFIT, "profit", "{currency}", 1.0),
    ):
        for level, series in zip(QUANTILES, fans[quantity], strict=True):
            columns[f"{name}_p{round(100 * level):02}_{unit}"] = factor * series
    return case.table(columns)
