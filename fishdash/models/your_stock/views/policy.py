"""Advice: what quota, by what rule, at what risk."""

import numpy as np

from fishdash.charts import colours
from fishdash.core.findings import Chart, Findings, Table, table
from fishdash.core.model import Analysis
from fishdash.models.advising import policy
from fishdash.models.advising.sentences import risk, rule, unsettled
from fishdash.models.advising.units import weight_figure
from fishdash.models.your_stock.advice import Advice
from fishdash.models.your_stock.since import SINCE
from fishdash.models.your_stock.stock import Stock
from fishdash.models.your_stock.values import Values
from fishdash.models.your_stock.views import drawing, sentences
from fishdash.text.wording import slug
from solvers.numerics.arrays import Floats

_STEPS_PER_BMSY = 50


def run(values: Values) -> Findings:
    stock = Stock(values)
    advice = Advice(stock)
    rest = [
        unsettled(advice),
        f"{sentences.condition(stock, stock.today)}.",
        risk(advice),
        rule(advice, "it"),
        stock.assumptions(),
    ]
    return policy.findings(
        advice,
        SINCE,
        rest,
        policy.summary(advice) | {"ices_quota": stock.today.ices_quota},
        {"policy": _look_up(advice), "outlook": policy.outlook(advice)},
        lambda: (draw(advice) for draw in (_rule, _stock, policy.catch_chart, policy.risk_chart)),
    )


def _stocks(advice: Advice) -> Floats:
    """Even steps, with today's stock and the corners of the rule."""
    known = advice.stock.known
    corners = np.unique([known.stock, *advice.family.corners(advice.rule.control)])
    top = max(2.0, 1.2 * corners[-1] / known.msy_stock)
    steps = np.arange(np.ceil(top * _STEPS_PER_BMSY) + 1) / _STEPS_PER_BMSY * known.msy_stock
    apart = ~np.isclose(steps[:, None], corners, rtol=1e-9, atol=0).any(axis=1)
    return np.union1d(steps[apart], corners)


def _look_up(advice: Advice) -> Table:
    """An index stands to its expected value today as the stock that is seen does to today's.

    t years later, divide the index by exp(creep · t) before you look it up.
    """
    stock, seen = advice.stock, _stocks(advice)
    columns = {stock.column("stock"): seen, "relative_stock": seen / stock.known.msy_stock}
    today, history, posterior = (
        stock.today.share * stock.today.capacity,
        stock.history,
        stock.posterior,
    )
    creeps = {}
    for place, (name, role) in enumerate(zip(history.names, history.roles, strict=True)):
        heading = f"index_{slug(name)}".rstrip("_")
        heading += f"_{len(columns)}" if heading in columns else ""
        if posterior.creep[place].any():
            creeps[f"creep_of_{heading}"] = float(np.median(posterior.creep[place]))
        if role == "ssb":  # By its recent ratio to the stock, as Blim and Btrigger are converted.
            columns[heading] = seen / np.median(posterior.conversion[place])
        elif role == "index":
            expected = np.median(stock.catchability(place, stock.quota_year) * today)
            columns[heading] = seen / stock.known.stock * expected
    columns[stock.column("wanted")] = advice.rule.wanted(seen)
    columns[stock.column("quota")] = advice.rule.first_quotas(seen, stock.last_quota[0])
    return table(**columns, **creeps)


def _rule(advice: Advice) -> Chart:
    stock, seen = advice.stock, _stocks(advice)
    wanted, quotas = advice.rule.wanted(seen), advice.rule.first_quotas(seen, stock.last_quota[0])
    return policy.rule_chart(stock, seen, wanted, quotas, (stock.known.stock, advice.quota))


def _stock(advice: Advice) -> Chart:
    stock, stocks = advice.stock, advice.fans(advice.rule).stock
    plot = stock.stock_plot(max(stocks.max(), stock.posterior.stocks.max()))
    drawing.interval(plot, stock.history.years, stock.posterior.stocks, "Past", colours.PAST)
    plot.fan(stock.years_ahead(advice.values["years"] + 1), stocks, policy.RULE)
    drawing.add_observations(plot, stock)
    return plot.chart(
        "stock",
        "The stock, past and future",
        "The dots are your data, scaled to the stock and corrected for any creep. Each future is "
        "judged against its own Blim.",
    )


ANALYSIS = Analysis(
    name="policy",
    label="Advice",
    description="What quota, by what rule, at what risk?",
    run=run,
    quantities={
        **policy.quantities("Bmsy"),
        "ices_quota": weight_figure("Quota by ICES's method"),
        "official_quota": weight_figure("Quota by the official rule", "needs Fmsy and Btrigger"),
    },
    headline=policy.HEADLINE,
)
