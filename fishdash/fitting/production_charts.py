"""The charts of a surplus-production fit."""

from collections.abc import Iterator
from itertools import cycle

import numpy as np

from fishdash.charts import colours
from fishdash.charts.kobe import kobe_plot
from fishdash.charts.plot import YEAR, Axis, Plot
from fishdash.core.findings import Cell, Chart, Exhibit, Sheet
from fishdash.core.parameters import Values
from fishdash.fitting.checklist import intervals
from fishdash.fitting.observations import Observations
from fishdash.text import wording
from solvers.assessment.production.model import Fit


def exhibits(seen: Observations, fit: Fit, known: bool, labels: Values) -> Iterator[Exhibit]:
    unit = labels["unit"]
    yield _production(seen, fit, unit) if known else _indices(seen, fit, unit)
    plot = Plot(YEAR, Axis("Residual", "share of the stock" if known else "log ratio", ".3f"))
    for name, row, colour in zip(seen.names, fit.residuals, cycle(colours.SERIES), strict=False):
        plot.points(seen.years, row, name, colour, size=8)
    yield plot.chart(
        "residuals", "Residuals", "They should scatter about zero, with no long runs on one side."
    )
    if np.isfinite(fit.capacity):
        yield _kobe(seen, fit)
        yield _estimates(fit, unit)


def _indices(seen: Observations, fit: Fit, unit: str) -> Chart:
    plot = Plot(YEAR, Axis("Stock", unit, from_zero=True))
    for name, row, colour in zip(seen.names, fit.residuals, cycle(colours.SERIES), strict=False):
        plot.points(seen.years, fit.biomass * np.exp(row), name, colour, size=8)
    plot.line(seen.years, fit.biomass, "Fitted stock", colours.BEST)
    return plot.level("y", fit.msy_stock, "Bmsy").chart(
        "fit", "The fit", "Each index is scaled to the stock by its own catchability."
    )


def _production(seen: Observations, fit: Fit, unit: str) -> Chart:
    plot = Plot(Axis("Stock", unit, from_zero=True), Axis("Surplus production", f"{unit}/year"))
    notes = [str(year) for year in seen.years[:-1]]
    surplus = np.diff(fit.biomass) + seen.catch
    plot.points(fit.biomass[:-1], surplus, "Each year", colours.BLUE, size=8, notes=notes)
    if np.isfinite(fit.capacity):
        highest = np.nanmax(fit.biomass)
        stocks = np.linspace(0, max(min(fit.capacity, 3 * highest), highest), 101)[1:]
        plot.line(stocks, fit.production(stocks), "Fitted growth", colours.BEST)
    return plot.chart(
        "fit", "The fit", "Surplus production is a year's change in the stock, plus its catch."
    )


def _kobe(seen: Observations, fit: Fit) -> Chart:
    known = np.isfinite(fit.biomass[:-1])
    stock = fit.biomass[:-1][known] / fit.msy_stock
    pressure = (seen.catch / fit.biomass[:-1])[known] / fit.msy_mortality
    years = [str(year) for year in seen.years[:-1][known]]
    plot = kobe_plot(stock.max(), pressure.max())
    plot.line(stock, pressure, "", colours.MUTED, width=1.2, hoverinfo="skip")
    plot.points(stock, pressure, "", colours.MUTED, size=7, notes=years)
    plot.points(stock[0], pressure[0], years[0], colours.WHITE, "square", 11)
    return plot.points(stock[-1], pressure[-1], years[-1], colours.INK, "diamond", 13).chart(
        "kobe",
        "The stock's path",
        "Green is a healthy stock, lightly fished. F is the year's catch over the stock at its start.",
    )


def _estimates(fit: Fit, unit: str) -> Sheet:
    spans = intervals(fit)
    rows = [
        [
            Cell(label),
            Cell(wording.number(estimate)),
            Cell(" to ".join(map(wording.number, span)) if span else "not finite", alert=not span),
        ]
        for label, estimate, span in (
            ("Growth rate r (per year)", fit.growth_rate, spans["growth_rate"]),
            (f"Capacity K ({unit})", fit.capacity, spans["capacity"]),
            (f"MSY ({unit} a year)", float(fit.msy(fit.growth_rate, fit.capacity)), spans["msy"]),
        )
    ]
    caption = (
        f"From {len(fit.replicates):,} fits to resampled residuals. They take the model, the catches "
        "and the other settings as right, so the true uncertainty is larger."
    )
    return Sheet(
        "estimates", "Estimates", caption, ["", "Estimate", "95% interval"], rows, wide=False
    )
