"""The scorecard, trade-off plot and Kobe plot of the rules."""

from dataclasses import replace

import numpy as np

from fishdash.charts import colours
from fishdash.charts.kobe import kobe_plot
from fishdash.charts.plot import Axis, Plot
from fishdash.core.findings import Cell, Chart, Column, Sheet, ranked
from fishdash.models.common import RISK_LIMIT
from fishdash.models.stochastic_logistic.case import Case
from fishdash.models.stochastic_logistic.looks import RULES, STEADY
from fishdash.models.stochastic_logistic.plan import Plan
from fishdash.text import wording
from solvers.stochastic_logistic.scores import Scores
from solvers.stochastic_logistic.stepping import CATCH, MORTALITY, STOCK


def scorecard(
    case: Case, names: list[str], scores: Scores, ceiling: float, chosen: int | None
) -> Sheet:
    catches = case.capacity * scores.means[:, CATCH].mean(axis=1)
    short = [wording.percent(max(1 - v / ceiling, 0)) if ceiling > 0 else "–" for v in scores.value]
    risks = ranked(scores.risk, wording.chance, sign=-1)
    columns: dict[str, Column] = {
        "Rule": [RULES[name][0] for name in names],
        "Value": ranked(scores.value, case.money),
        "Short of the optimum": short,
        "Risk": [
            Cell(f"{c.text} ⚠", alert=True) if r > RISK_LIMIT else c
            for c, r in zip(risks, scores.risk, strict=True)
        ],
        "Ever below Blim": ranked(scores.ever_below, wording.chance, sign=-1),
        f"Mean catch ({case.unit})": ranked(catches, wording.number),
        "Change in catch": ranked(scores.variability, "{:.0%}".format, sign=-1),
        "Time closed": ranked(scores.closed, wording.portion, sign=-1),
        "Time in the green": ranked(scores.healthy, wording.portion),
    }
    caption = (
        f"Darker is better. Risk is the highest chance, in any one {case.period}, of being below "
        f"Blim ({case.weight(case.limit)}); ICES asks for at most 5%. In the green, the stock is at "
        "or above Bmsy and F at or below Fmsy. The ICES rule is without ICES's last step, the 35th "
        "percentile of the catch."
    )
    return Sheet.of("scorecard", "How each rule does", caption, columns, chosen)


def trade_off(case: Case, names: list[str], scores: Scores, ceiling: float, plan: Plan) -> Chart:
    axis, scale = case.money_axis("Value", max(ceiling, np.abs(scores.value).max()))
    fished = np.append(scores.value[1:], [ceiling, plan.value]) / scale
    margin = 0.08 * max(np.ptp(fished), 0.01 * abs(fished).max(), 1e-9)
    axis = replace(axis, from_zero=False, range=(fished.min() - margin, fished.max() + margin))
    plot = Plot(Axis("Risk of being below Blim", "%", ".1f", from_zero=True), axis).legend_beside()
    for name, risk, value in list(zip(names, scores.risk, scores.value, strict=True))[1:]:
        plot.points(100 * risk, value / scale, *RULES[name], size=12)
    plot.points(100 * plan.risk, plan.value / scale, *STEADY, size=16)
    plot.level("x", 100 * RISK_LIMIT, "5%", colours.RED)
    plot.level("y", ceiling / scale, "Optimum")
    caption = (
        "Higher and further left is better. No fishing is left off. The steady plan is as under "
        "Policy: this view's own controls do not move it."
    )
    return plot.chart("trade_off", "Profit against risk", caption, wide=True)


def kobe(case: Case, names: list[str], scores: Scores, drawn: str) -> Chart:
    stocks = scores.means[:, STOCK] / case.growth.msy_stock
    pressures = scores.means[:, MORTALITY] / case.growth.msy_mortality
    k = names.index(drawn)
    mean_pressures = pressures.mean(axis=1)
    plot = kobe_plot(stocks.max(), max(mean_pressures.max(), pressures[k].max())).legend_beside()
    plot.line(stocks[k], pressures[k], "", RULES[drawn][1], width=1.2)
    for name, stock, pressure in zip(names, stocks.mean(axis=1), mean_pressures, strict=True):
        plot.points(stock, pressure, *RULES[name], size=12)
    return plot.chart(
        "kobe",
        "Kobe plot",
        f"Each point is a rule's mean over time. The line is the mean path of: {RULES[drawn][0]}.",
        wide=True,
    )
