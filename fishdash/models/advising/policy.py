"""The figures and charts that the Advice view has in both models."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from itertools import chain

import numpy as np

from fishdash.charts import colours
from fishdash.charts.plot import YEAR, Axis, Plot
from fishdash.core.findings import Chart, Exhibit, Findings, Quantity, Table, table
from fishdash.models.advising import verdict
from fishdash.models.advising.advice import Advice
from fishdash.models.advising.cautions import cautions as cautions_about
from fishdash.models.advising.change import Change, Since
from fishdash.models.advising.sentences import instruction
from fishdash.models.advising.stock import AssessedStock
from fishdash.models.advising.units import RISK_AXIS, next_year_risk, value_figure, weight_figure
from fishdash.text import wording
from solvers.numerics.arrays import Floats
from solvers.rules.search import CLOSED

RULE = colours.BLUE
HEADLINE = ("quota", "next_year_risk", "risk", "mean_catch", "value")


def quantities(trigger_base: str, missing: str = "none") -> dict[str, Quantity]:
    """`missing` stands for a figure that needs a trial, where there can be none."""
    return {
        "quota_year": Quantity("Quota year", style="year"),
        "quota": weight_figure("Quota (TAC)"),
        "quota_low": weight_figure("Lowest quota with another seed", "within 10%"),
        "quota_high": weight_figure("Highest quota with another seed", "within 10%"),
        "last_catch": weight_figure("Last catch", "not known"),
        "risk": Quantity("Risk", style="chance", missing=missing),
        "next_year_risk": next_year_risk(missing),
        "rebuild_years": Quantity("Time to rebuild", "years", missing="out of reach"),
        "target": Quantity("Target", "× Fmsy"),
        "trigger": Quantity("Trigger", f"× {trigger_base}"),
        "value": value_figure("Value", missing),
        "mean_catch": weight_figure("Mean catch", missing),
        "catch_variability": Quantity("Yearly change in catch", style="share", missing=missing),
    }


def findings(
    advice: Advice,
    since: Since,
    rest: list[str],
    figures: Mapping[str, float | None],
    tables: Mapping[str, Table],
    exhibits: Callable[[], Iterable[Exhibit]],
) -> Findings:
    """An update of last year's scenario also says why the advice has changed."""
    stock, lead, cautions = advice.stock, instruction(advice), cautions_about(advice)
    if not advice.values["last_year"]:
        return verdict.findings(stock, lead, rest, figures, tables, exhibits, cautions)
    change = Change(advice, since)
    found = verdict.findings(
        stock,
        lead,
        [*rest, change.sentence()],
        figures,
        {**tables, **change.tables()},
        lambda: chain(change.exhibits(), exhibits()),
        [*change.cautions(), *cautions],
    )
    return replace(found, warnings=[*found.warnings, change.summary()])


def summary(advice: Advice) -> dict[str, float | None]:
    means, chosen, stock = advice.search.means, advice.chosen, advice.stock
    low, high = advice.quota_range or (None, None)
    return {
        "quota_year": stock.quota_year,
        "quota": advice.quota,
        "quota_low": low,
        "quota_high": high,
        "last_catch": None if np.isnan(stock.last_catch) else stock.last_catch,
        "risk": advice.risk,
        "next_year_risk": float(means.below[chosen, 0]),
        "rebuild_years": advice.search.rebuild_years,
        **advice.family.setting(chosen),
        "value": advice.value,
        "mean_catch": float(means.catch[chosen].mean()),
        "catch_variability": float(means.variability[chosen]),
        "official_quota": advice.official_quota,
    }


def outlook(advice: Advice) -> Table:
    means, stock = advice.search.means, advice.stock
    return table(
        year=stock.years_ahead(advice.values["years"]),
        **{stock.column("mean_catch"): means.catch[advice.chosen]},
        below_limit_probability=means.below[advice.chosen],
    )


def rule_chart(
    stock: AssessedStock, seen: Floats, wanted: Floats, quotas: Floats, today: tuple[float, float]
) -> Chart:
    last, last_name = stock.last_quota
    plot = Plot(stock.axis(stock.measure), stock.axis("Quota"))
    plot.line(seen, wanted, "Before the cap", colours.GREY, "dot", 1.8)
    plot.line(seen, quotas, f"Quota for {stock.quota_year}", RULE)
    plot.points(*today, "Today", colours.BEST, size=13)
    if blim := stock.yardsticks.blim:
        plot.level("x", blim, "Blim", colours.RED)
    if not np.isnan(last):
        plot.level("y", last, last_name.capitalize(), colours.PAST)
    return plot.chart("rule", "The rule", "Find the stock, and read off the quota.")


def past_catches(stock: AssessedStock) -> Plot:
    plot = Plot(YEAR, stock.axis("Catch")).columns(*stock.catches, "Past", colours.PAST)
    if stock.interim_catch is not None:
        plot.columns([stock.quota_year - 1], [stock.interim_catch], "Interim", colours.GREY)
    return plot


def catch_chart(advice: Advice) -> Chart:
    stock, fan = advice.stock, advice.fans(advice.rule).catch
    plot = past_catches(stock).fan(stock.years_ahead(advice.values["years"]), fan, RULE)
    return plot.level("y", stock.yardsticks.msy, "MSY").chart(
        "catch", "The catch, past and future", "Any one future is rougher than the median."
    )


def risk_chart(advice: Advice) -> Chart:
    search, stock = advice.search, advice.stock
    years, below = stock.years_ahead(advice.values["years"]), 100 * search.means.below
    top = min(1.25 * max(below[advice.chosen].max(), 100 * search.risk_limit), 105.0)
    plot = Plot(YEAR, Axis(RISK_AXIS.label, "%", ".1f", (0, top)))
    plot.line(years, below[CLOSED], "With no fishing", colours.GREY, "dot", 1.8)
    plot.line(years, below[advice.chosen], "Under the rule", RULE, mode="lines+markers")
    plot.level(
        "y", 100 * search.risk_limit, f"{wording.percent(search.risk_limit)} limit", colours.RED
    )
    if search.rebuild_years:
        plot.level("x", years[search.rebuild_years - 1], "Risk counts from here")
    return plot.chart(
        "risk",
        "The risk in each year",
        "The chance of ending that year below Blim, if the model is right.",
    )
