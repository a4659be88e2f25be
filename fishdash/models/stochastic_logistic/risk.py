"""The `risk` analysis: the steady plan and the optimum against Blim, and the time until a constant
effort first takes the stock to a threshold.
"""

from collections.abc import Iterator

import numpy as np

from fishdash.charts import colours
from fishdash.charts.maps import Map
from fishdash.charts.plot import Axis, Plot
from fishdash.core.findings import Chart, Findings, Quantity, unconverged
from fishdash.core.model import Analysis
from fishdash.models.common import RISK_LIMIT
from fishdash.models.stochastic_logistic import plan as plans
from fishdash.models.stochastic_logistic import solves
from fishdash.models.stochastic_logistic.case import Case
from fishdash.models.stochastic_logistic.looks import STEADY
from fishdash.models.stochastic_logistic.outlook import Outlook, outlook_of
from fishdash.models.stochastic_logistic.plan import Plan, plan_of
from fishdash.models.stochastic_logistic.plan_charts import comparison, stock_chart
from fishdash.models.stochastic_logistic.values import Values
from fishdash.text import wording
from fishdash.text.messages import Message, caution, note
from solvers.numerics.arrays import Floats
from solvers.numerics.convergence import worst
from solvers.stochastic_logistic.passage import Passage, moments
from solvers.stochastic_logistic.stationary import QUIET
from solvers.stochastic_logistic.stepping import STOCK

_AGES = 1e4  # A longer mean than this reads as "practically never".


def run(values: Values) -> Findings:
    case = Case(values)
    threshold = (values["threshold"] or values["stock"] / 2) / case.capacity
    mortality = values["effort_multiple"] * (case.sustainable.mortality if case.sustainable else 0)
    setting = case.growth, case.fishery.volatility, mortality, case.stock, threshold
    mean, spread = moments(*setting)
    found = solves.first_passage(*setting, case.fishery.years)
    density = np.maximum(np.gradient(found.from_today, found.times), 0)
    doomed = mortality >= case.edge
    best = outlook_of(case)
    plan = plan_of(case, best.value)
    convergence = worst(found.convergence, best.convergence)

    periods = np.arange(case.fishery.years + 1)
    tables = {
        "risk": {
            "{period}": periods[:, None],
            "stock_{stock_unit}": found.stocks * case.capacity,
            "touched_probability": _touched(found, periods),
        },
        "passage": {
            "{period}": found.times,
            "touched_probability": found.from_today,
            "density_per_{period}": density,
        },
        "policy_risk": {
            "{period}": periods[1:],
            "below_limit_probability": best.below,
            "steady_below_limit_probability": plan.course.below,
        },
    }
    passage = _answer(case, threshold, mortality, mean, float(found.from_today[-1]), doomed)

    def exhibits() -> Iterator[Chart]:
        yield _risk_chart(case, plan, best)
        yield stock_chart(case, comparison(case, plan, best))
        yield from _charts(case, found, density, threshold)
        yield from _policy_charts(case, best)

    lead = (
        f"The steady plan's chance of being below Blim ({case.weight(case.limit)}) at the end of "
        f"any {case.period} is {plans.at_most(plan.risk)}."
    )
    return Findings(
        answer=f"{lead} {_policy_answer(case, best)} {passage}",
        lead=lead,
        summary={
            "mean_passage_time": mean,
            "sd_passage_time": spread,
            "passage_probability": found.from_today[-1],
            "threshold": threshold * case.capacity,
            "effort": mortality / case.catchability,
            "policy_risk": best.risk,
            "steady_risk": plan.risk,
        },
        tables={name: case.table(columns) for name, columns in tables.items()},
        warnings=[*unconverged(convergence), *_doubts(case, found, doomed)],
        exhibits=exhibits,
        convergence=convergence,
    )


def _doubts(case: Case, found: Passage, doomed: bool) -> Iterator[Message]:
    yield from case.edge_warning()
    if case.sustainable is None:
        finding = "With this much noise no effort is sustainable, so this is with no fishing."
        yield caution("collapse_unfished", finding, "Check the volatility.")
    elif doomed and case.fishery.volatility >= QUIET:
        finding = "At this effort the stock has no stationary distribution: in the end it dies out."
        yield caution("extinction", finding, "Lower the effort.")
    if found.blurred:
        finding = "With so little noise the grid blurs the chances and the charts."
        step = "Go by the mean time and its spread, which are not affected."
        yield note("blurred_chances", finding, step)


def _touched(found: Passage, times: np.ndarray) -> Floats:
    """[time, stock]: the chance of having touched the threshold by then."""
    return np.array([np.interp(times, found.times, column) for column in found.touched.T]).T


def _policy_answer(case: Case, best: Outlook) -> str:
    when = " before its final fish-down" if best.fish_down else ""
    if best.fish_down > case.fishery.years - 1:
        when = f" in the first {case.period}"
    return f"Under the optimum it is {plans.at_most(best.risk)}{when}."


def _answer(
    case: Case, threshold: float, mortality: float, mean: float | None, chance: float, doomed: bool
) -> str:
    if threshold == case.stock:
        return "The stock is at the threshold today. Set it lower for collapse, or higher for recovery."
    effort = f"{wording.about(mortality / case.catchability)} {case.values['effort_unit']}"
    opening = f"At a constant effort of {effort}" if mortality else "With no fishing"
    rising = threshold > case.stock
    level = f"{wording.number(threshold * case.capacity)} {case.unit}"
    if case.fishery.volatility < QUIET:
        verb = "recovers" if rising else "falls"
        fate = f"never {verb} to {level}"
        if mean is not None:
            fate = f"{verb} to {level} in {case.duration(mean)}"
        return f"{opening} and no noise, the stock {fate}."
    event = wording.chance_of(chance, f"{'recovering' if rising else 'falling'} to {level}")
    wait = "It practically never happens."
    if mean is not None and mean <= _AGES:
        wait = f"With no time limit, the mean wait is {case.duration(mean)}."
    elif rising and doomed:
        wait = "It may die out first, so there is no average time."
    elif chance >= 0.005:
        wait = "If it does not happen soon, it practically never does."
    horizon = case.duration(case.fishery.years)
    return f"{opening}, the stock has {event} within {horizon}. {wait}"


def _charts(case: Case, found: Passage, density: Floats, threshold: float) -> Iterator[Chart]:
    rising = threshold > case.stock
    event, colour = ("recovery", colours.GREEN) if rising else ("a fall", colours.RED)
    level = f"{wording.number(threshold * case.capacity)} {case.unit}"
    verb = f"{'recovered' if rising else 'fallen'} to {level}"
    times = np.linspace(0, case.fishery.years, 121)
    chances, stocks = 100 * _touched(found, times), case.capacity * found.stocks
    axis = Axis("Chance", "%", ".1f", (0, 100))
    chart = Map(case.time_axis(), case.stock_axis(), times, stocks, {"y": "stock"})
    chart.heat(chances, axis, colours.GOOD if rising else colours.BAD, opacity=0.8)
    chart.contours(chances, 10, 50, 20, colours.INK)
    chart.contours(chances, 70, 90, 20, colours.WHITE)  # The scales end dark.
    chart.today(0, case.values["stock"])
    caption = f"At constant effort: the chance of having {verb} by then, from that stock."
    yield chart.chart("contours", f"Chance of {event}, by stock and time", caption)
    plot = Plot(case.time_axis(), axis).line(found.times, 100 * found.from_today, "", colour)
    caption = f"At constant effort: the chance of having {verb} by then."
    yield plot.chart("from_today", f"Chance of {event} from today's stock", caption)
    plot = Plot(case.time_axis(), Axis("Chance", f"% a {case.period}", ".3~r", from_zero=True))
    plot.filled(found.times, 100 * density, colour)
    if threshold == case.stock:
        plot.remark("The stock is at the threshold today.")
    elif found.from_today[-1] < 1e-4:
        plot.layout["yaxis"]["range"] = [0, 1]
        plot.remark("It practically never happens within the horizon.")
    yield plot.chart(
        "density",
        f"When {event} is most likely",
        "At constant effort: the chance of reaching the threshold then, for the first time.",
        wide=True,
    )


def _chances(case: Case, highest: float) -> Plot:
    top = min(max(110 * highest, 200 * RISK_LIMIT), 100)
    plot = Plot(case.time_axis(), Axis("Chance", "%", ".1f", (0, top)))
    return plot.level("y", 100 * RISK_LIMIT, "5%", colours.RED)


def _risk_chart(case: Case, plan: Plan, best: Outlook) -> Chart:
    ends, today = np.arange(case.fishery.years + 1), case.stock < case.limit
    plot = _chances(case, max(plan.risk, best.below.max(), today))
    plot.line(ends, 100 * np.append(today, plan.course.below), *STEADY[:2])
    plot.line(ends, 100 * np.append(today, best.below), "Optimum", colours.BEST, "dash", 1.6)
    caption = f"At the end of each {case.period}. ICES asks for at most 5%."
    return plot.chart("steady_risk", "Chance of being below Blim", caption)


def _policy_charts(case: Case, best: Outlook) -> Iterator[Chart]:
    ends = np.arange(1, case.fishery.years + 1)
    ending = " The last part is the final fish-down." if best.fish_down else ""
    plot = Plot(case.time_axis(), case.stock_axis(from_zero=True))
    plot.fan(ends, case.capacity * best.fans[STOCK], colours.BEST)
    caption = f"It knows the stock exactly, and changes its catch at any moment.{ending}"
    yield case.reference_levels(plot, "y").chart(
        "policy_stock", "The optimum against Blim", caption
    )
    plot = _chances(case, best.below.max()).line(ends, 100 * best.below, "", colours.BEST)
    caption = f"At the end of each {case.period}.{ending}"
    yield plot.chart("policy_risk", "The optimum's own chance of being below Blim", caption)


ANALYSIS = Analysis(
    name="risk",
    label="Risk",
    description="The steady plan and the optimum against Blim, and the risk of a constant effort.",
    run=run,
    quantities={
        "mean_passage_time": Quantity(
            "Mean time to the threshold",
            "{time_unit}s",
            missing="maybe never",
            most=(_AGES, "practically never"),
        ),
        "sd_passage_time": Quantity(
            "Its standard deviation",
            "{time_unit}s",
            missing="–",
            most=(_AGES, "–"),
            alone="Standard deviation of the time to the threshold",
        ),
        "passage_probability": Quantity(
            "Chance of reaching the threshold",
            style="chance",
            alone="Chance of reaching the threshold within the horizon",
        ),
        "threshold": Quantity("Threshold", "{stock_unit}"),
        "effort": Quantity("Constant effort", "{effort_unit}"),
        "policy_risk": Quantity(
            "Risk of the optimum", style="chance", alone="Optimum's risk before its fish-down"
        ),
        "steady_risk": plans.RISK,
    },
    headline=("steady_risk", "policy_risk", "passage_probability", "mean_passage_time"),
)
