"""Advice: what quota, by what rule, at what risk."""

from collections.abc import Iterator

import numpy as np

from fishdash.charts import colours
from fishdash.charts.plot import YEAR, Axis, Plot
from fishdash.core.findings import Chart, Findings, Quantity, Table, table
from fishdash.core.model import Analysis
from fishdash.models.your_stock.advice import Advice
from fishdash.models.your_stock.stock import Stock
from fishdash.models.your_stock.trust import doubt
from fishdash.models.your_stock.units import value_figure, weight_figure
from fishdash.models.your_stock.values import Values
from fishdash.models.your_stock.views import drawing, sentences, verdict
from fishdash.text import wording
from fishdash.text.messages import Message
from fishdash.text.wording import slug
from solvers.numerics.arrays import Floats
from solvers.rules.search import CLOSED

_STEPS_PER_BMSY = 50
_RECENT_YEARS, _LEAP = 5, 2.0


def run(values: Values) -> Findings:
    stock = Stock(values)
    advice = Advice(stock)
    means, chosen, rebuild = advice.search.means, advice.chosen, advice.search.rebuild_years
    target, trigger = advice.settings[chosen]
    low, high = advice.quota_range or (None, None)
    summary = {
        "quota_year": stock.quota_year,
        "quota": advice.quota,
        "quota_low": low,
        "quota_high": high,
        "last_catch": stock.last_catch,
        "risk": advice.risk,
        "next_year_risk": float(means.below[chosen, 0]),
        "rebuild_years": rebuild,
        "target": target,
        "trigger": None if chosen == CLOSED else trigger,
        "value": advice.value,
        "mean_catch": float(means.catch[chosen].mean()),
        "catch_variability": float(means.variability[chosen]),
        "ices_quota": stock.today.ices_quota,
        "official_quota": advice.official_quota,
    }
    outlook = {
        "year": drawing.years_ahead(stock, values["years"]),
        stock.column("mean_catch"): means.catch[chosen],
        "below_limit_probability": means.below[chosen],
    }
    rest = [
        sentences.unsettled(advice),
        sentences.condition(stock, stock.today) + sentences.risk(advice),
        sentences.rule(advice),
        verdict.assumptions(stock),
    ]
    return verdict.findings(
        stock,
        sentences.instruction(advice),
        rest,
        summary,
        {"policy": _look_up(advice), "outlook": table(**outlook)},
        lambda: [_rule_chart(advice), *_futures(advice), _risk_chart(advice)],
        list(_leap(advice)),
    )


def _leap(advice: Advice) -> Iterator[Message]:
    """The model takes years of low catch as years of recovery, whatever made them low."""
    recent = float(advice.stock.history.data.catch[-_RECENT_YEARS:].max())
    if advice.quota > _LEAP * max(recent, advice.stock.last_quota[0]):
        yield doubt(
            "far_above_recent_catch",
            "the quota is far above any recent catch",
            "The last {years} years gave at most {recent}. If that was because the stock was "
            "scarce or protected, the model may be assuming a recovery that has not happened.",
            "Give the resilience, and confirm the recovery with a survey before you reopen.",
            years=_RECENT_YEARS,
            recent=recent,
        )


def _stocks(advice: Advice) -> Floats:
    """Even steps, with today's stock and the corners of the rule."""
    known, rule = advice.stock.known, advice.rule
    top = max(2.0, 1.2 * max(known.stock, rule.trigger) / known.msy_stock)
    steps = np.arange(np.ceil(top * _STEPS_PER_BMSY) + 1) / _STEPS_PER_BMSY * known.msy_stock
    corners = np.unique([known.stock, rule.limit, rule.trigger])
    apart = ~np.isclose(steps[:, None], corners, rtol=1e-9, atol=0).any(axis=1)
    return np.union1d(steps[apart], corners)


def _look_up(advice: Advice) -> Table:
    """An index stands to its expected value today as the stock that is seen does to today's."""
    stock, seen = advice.stock, _stocks(advice)
    columns = {stock.column("stock"): seen, "relative_stock": seen / stock.known.msy_stock}
    today = stock.today.share * stock.today.capacity
    history, catchabilities = stock.history, stock.posterior.catchability
    for name, role, catchability in zip(history.names, history.roles, catchabilities, strict=True):
        if role != "biomass":
            heading = f"index_{slug(name)}".rstrip("_")
            heading += f"_{len(columns)}" if heading in columns else ""
            columns[heading] = seen / stock.known.stock * np.median(catchability * today)
    columns[stock.column("wanted")] = advice.rule.wanted(seen)
    columns[stock.column("quota")] = advice.rule.first_quotas(seen, stock.last_quota[0])
    return table(**columns)


def _rule_chart(advice: Advice) -> Chart:
    stock, rule, seen = advice.stock, advice.rule, _stocks(advice)
    last, last_name = stock.last_quota
    plot = Plot(drawing.weight_axis(stock, "Stock"), drawing.weight_axis(stock, "Quota"))
    plot.line(seen, rule.wanted(seen), "Before the cap", colours.GREY, "dot", 1.8)
    plot.line(seen, rule.first_quotas(seen, last), f"Quota for {stock.quota_year}", drawing.RULE)
    plot.points(stock.known.stock, advice.quota, "Today", colours.BEST, size=13)
    plot.level("x", stock.blim, "Blim", colours.RED)
    plot.level("y", last, last_name.capitalize(), colours.PAST)
    return plot.chart(
        "rule",
        "The rule",
        "Find the stock, and read off the quota.",
    )


def _futures(advice: Advice) -> Iterator[Chart]:
    stock, fans = advice.stock, advice.fans(advice.rule)
    past, years = stock.history.years, advice.values["years"]
    stocks = drawing.from_today(stock, fans.stock)
    plot = drawing.stock_plot(stock, max(stocks.max(), stock.posterior.stocks.max()))
    drawing.interval(plot, past, stock.posterior.stocks, "Past", colours.PAST)
    plot.fan(drawing.years_ahead(stock, years + 1), stocks, drawing.RULE)
    drawing.add_observations(plot, stock)
    yield plot.chart(
        "stock",
        "The stock, past and future",
        "The dots are your data, scaled to the stock. Each future is judged against its own Blim.",
    )
    plot = Plot(YEAR, drawing.weight_axis(stock, "Catch"))
    plot.columns(past[:-1], stock.history.data.catch, "Past", colours.PAST)
    if (interim := advice.values["interim_catch"]) is not None:
        plot.columns(past[-1:], [interim], "Interim", colours.GREY)
    plot.fan(drawing.years_ahead(stock, years), fans.catch, drawing.RULE)
    yield plot.level("y", stock.known.msy, "MSY").chart(
        "catch", "The catch, past and future", "Any one future is rougher than the median."
    )


def _risk_chart(advice: Advice) -> Chart:
    search, stock = advice.search, advice.stock
    years, below = drawing.years_ahead(stock, advice.values["years"]), 100 * search.means.below
    top = min(1.25 * max(below[advice.chosen].max(), 100 * search.risk_limit), 105.0)
    plot = Plot(YEAR, Axis(drawing.RISK_AXIS.label, "%", ".1f", (0, top)))
    plot.line(years, below[CLOSED], "With no fishing", colours.GREY, "dot", 1.8)
    plot.line(years, below[advice.chosen], "Under the rule", drawing.RULE, mode="lines+markers")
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


ANALYSIS = Analysis(
    name="policy",
    label="Advice",
    description="What quota, by what rule, at what risk?",
    run=run,
    quantities={
        "quota_year": Quantity("Quota year", style="year"),
        "quota": weight_figure("Quota (TAC)"),
        "quota_low": weight_figure("Lowest quota with another seed", "within 10%"),
        "quota_high": weight_figure("Highest quota with another seed", "within 10%"),
        "last_catch": weight_figure("Last catch"),
        "risk": Quantity("Risk", style="chance"),
        "next_year_risk": drawing.NEXT_YEAR_RISK,
        "rebuild_years": Quantity("Time to rebuild", "years", missing="out of reach"),
        "target": Quantity("Target", "× Fmsy"),
        "trigger": Quantity("Trigger", "× Bmsy"),
        "value": value_figure("Value"),
        "mean_catch": weight_figure("Mean catch"),
        "catch_variability": Quantity("Yearly change in catch", style="share"),
        "ices_quota": weight_figure("Quota by ICES's method"),
        "official_quota": weight_figure("Quota by the official rule", "needs Fmsy and Btrigger"),
    },
    headline=("quota", "next_year_risk", "risk", "mean_catch", "value"),
)
