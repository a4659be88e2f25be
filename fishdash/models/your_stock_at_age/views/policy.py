"""Advice: what quota, by what rule, at what risk."""

from collections.abc import Iterator

import numpy as np

from fishdash.charts import colours
from fishdash.charts.plot import Axis, Plot
from fishdash.core.findings import Chart, Findings, Quantity, Table, table
from fishdash.core.model import Analysis
from fishdash.core.parameters import named
from fishdash.models.advising import policy
from fishdash.models.advising.sentences import risk, unsettled
from fishdash.models.advising.units import weight_figure
from fishdash.models.your_stock_at_age.advice import Advice, advice_for
from fishdash.models.your_stock_at_age.since import SINCE
from fishdash.models.your_stock_at_age.values import Values
from fishdash.models.your_stock_at_age.views import sentences

AGE = Axis("Age", format="d")
_STEPS = 100
_QUANTITIES = {
    **policy.quantities("Btrigger", missing="needs a history"),
    "official_quota": weight_figure("Quota by the official rule"),
    "official_risk": Quantity(
        "Risk of the official rule", style="chance", missing="needs a history"
    ),
    "ssb": weight_figure("SSB in the quota year"),
    "f": Quantity("F of the quota", "a year"),
    "next_ssb": weight_figure("SSB a year later"),
}


def run(values: Values) -> Findings:
    advice = advice_for(values)
    stock, tried = advice.stock, advice.stock.has_history
    f = np.nan_to_num(advice.f, nan=0.0)
    forecast = {
        "ssb": float(stock.forecast.ssb(f)),
        "f": float(f),
        "next_ssb": float(stock.forecast.next_ssb(f)),
    }
    condition = sentences.condition(stock, forecast["ssb"])
    rest = [
        unsettled(advice) if tried else "",
        f"{condition}.",
        risk(advice) if tried else "Risk needs a history, which the tables lack.",
        sentences.official(advice),
        sentences.rule(advice),
    ]
    tables = {"policy": _look_up(advice), "at_age": _at_age(advice, float(f))}
    return policy.findings(
        advice,
        SINCE,
        rest,
        (_tried(advice) if tried else _untried(advice)) | forecast,
        tables | {"outlook": policy.outlook(advice)} if tried else tables,
        lambda: _charts(advice, tables, forecast["ssb"]),
    )


def _tried(advice: Advice) -> dict[str, float | None]:
    return policy.summary(advice) | {"official_risk": float(advice.official_search.risks[1])}


def _untried(advice: Advice) -> dict[str, float | None]:
    stock, values = advice.stock, advice.values
    return dict.fromkeys(_QUANTITIES) | {
        "quota_year": stock.quota_year,
        "quota": advice.quota,
        "last_catch": None if np.isnan(stock.last_catch) else stock.last_catch,
        **{
            key: named(values, key) if advice.family.adopted else 1.0
            for key in advice.family.searched
        },
        "official_quota": advice.official_quota,
    }


def _look_up(advice: Advice) -> Table:
    """For stocks with today's mix of ages, from none to well over today's and the trigger."""
    stock, rule = advice.stock, advice.rule
    today = float(stock.forecast.ssb(0.0))
    *bends, top = advice.family.corners(rule.control)
    full = top / float(stock.forecast.ssb(rule.control.rate))
    steps = np.linspace(0, 1.5 * max(1.0, full), _STEPS + 1)
    corners = np.unique([1.0, *np.divide(bends, today), full])
    scales = np.union1d(steps[~np.isclose(steps[:, None], corners).any(axis=1)], corners)
    stocks, f, wanted, quotas = advice.look_up(scales)
    return table(ssb_t=stocks.ssb(f), f=f, wanted_t=wanted, quota_t=quotas)


def _at_age(advice: Advice, f: float) -> Table:
    forecast = advice.stock.forecast
    biology, caught = forecast.biology[0], forecast.catch_numbers(f)
    return table(
        age=advice.stock.history.ages,
        numbers_thousands=forecast.numbers,
        f=biology.fishing(f),
        catch_thousands=caught,
        catch_t=caught * biology.catch_weight,
        ssb_t=forecast.numbers * biology.spawning(f),
    )


def _charts(advice: Advice, tables: dict[str, Table], ssb: float) -> Iterator[Chart]:
    stock, rule, ages = advice.stock, tables["policy"], tables["at_age"]
    yield policy.rule_chart(
        stock, rule["ssb_t"], rule["wanted_t"], rule["quota_t"], (ssb, advice.quota)
    )
    if stock.has_history:
        fan = advice.fans(advice.rule).stock
        plot = stock.stock_plot(float(fan.max())).line(*stock.past_ssb, "Past", colours.PAST)
        plot.fan(stock.years_ahead(advice.values["years"] + 1), fan, policy.RULE)
        yield plot.chart("stock", "The SSB, past and future", "At spawning time.")
        yield policy.catch_chart(advice)
        yield policy.risk_chart(advice)
    plot = Plot(AGE, stock.axis("Weight"))
    plot.columns(ages["age"], ages["ssb_t"], "SSB", colours.SKY)
    plot.line(ages["age"], ages["catch_t"], "Catch", colours.BEST, mode="lines+markers")
    yield plot.chart(
        "catch_at_age",
        f"The catch and the SSB of {stock.quota_year}, by age",
        "A quota that leans on the youngest ages is the less certain.",
    )


ANALYSIS = Analysis(
    name="policy",
    label="Advice",
    description="What quota, by what rule, at what risk?",
    run=run,
    quantities=_QUANTITIES,
    headline=("quota", "official_quota", "ssb", "risk", "value"),
)
