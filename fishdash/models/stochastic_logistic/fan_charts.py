"""The spread of futures under one rule."""

from collections.abc import Iterator

import numpy as np

from fishdash.charts.plot import Axis, Plot
from fishdash.findings import Chart, Table, table
from fishdash.models.stochastic_logistic.case import Case
from solvers.numerics.arrays import Floats
from solvers.stochastic_logistic.scores import QUANTILES
from solvers.stochastic_logistic.simulation import CATCH, MORTALITY, PROFIT, STOCK


def fan_charts(case: Case, fans: Floats, colour: str, under: str = "") -> Iterator[Chart]:
    ends, period = np.arange(fans.shape[2] + 1.0), case.period
    stocks = case.capacity * np.insert(fans[STOCK], 0, case.stock, axis=1)
    plot = Plot(case.time_axis(), case.stock_axis(from_zero=True)).fan(ends, stocks, colour)
    yield case.reference_levels(plot, "y").chart(
        "stock_futures", f"Where the stock may go{under}", "The bands hold the likely futures."
    )
    profit_axis, scale = case.money_axis("Profit", np.abs(fans[PROFIT]).max(), per_period=True)
    shown = {
        "catch": (Axis("Catch", f"{case.unit}/{period}", from_zero=True), CATCH, case.capacity),
        "effort": (
            Axis("Effort", case.values["effort_unit"], from_zero=True),
            MORTALITY,
            1 / case.catchability,
        ),
        "profit": (profit_axis, PROFIT, 1 / scale),
    }
    for name, (axis, quantity, factor) in shown.items():
        # A single period has no line to draw, so it is stretched over its whole length.
        times, spread = (
            (ends[1:], fans[quantity]) if len(ends) > 2 else (ends, fans[quantity][:, [0, 0]])
        )
        yield (
            Plot(case.time_axis(), axis)
            .fan(times, factor * spread, colour)
            .chart(f"{name}_futures", f"The {name} to expect{under}", f"Over each whole {period}.")
        )


def fan_table(case: Case, fans: Floats) -> Table:
    names = {
        STOCK: ("end_stock_p{}_{{stock_unit}}", case.capacity),
        CATCH: ("catch_p{}_{{stock_unit}}", case.capacity),
        MORTALITY: ("effort_p{}_{{effort_unit}}", 1 / case.catchability),
        PROFIT: ("profit_p{}_{{currency}}", 1.0),
    }
    columns = {
        case.column(name.format(f"{round(100 * level):02}")): factor * fans[quantity, rank]
        for quantity, (name, factor) in names.items()
        for rank, level in enumerate(QUANTILES)
    }
    return table(**{case.period: np.arange(1, fans.shape[2] + 1)}, **columns)
