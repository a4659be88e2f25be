"""The cards of the steady plans: the trade-off between them, and one plan in full."""

from collections.abc import Iterator

from fishdash.charts import colours
from fishdash.charts.plot import YEAR, Axis, Plot
from fishdash.core.findings import Chart, Exhibit, Sheet
from fishdash.models.cod_capelin.drawing import AHEAD
from fishdash.models.cod_capelin.parameters import SPECIES
from fishdash.models.cod_capelin.steady_view.plan import SteadyPlan, comparison
from fishdash.models.common import RISK_LIMIT, nok, risk_cell
from fishdash.models.steady_plan import COLOUR, Comparison
from fishdash.text import wording
from solvers.cod_capelin.quotas import QuotaRule

_GIVES_WAY = (
    "The cap applies from year 2. It gives way downwards where it would hold a quota more than a "
    "quarter above the rule's, or take a stock below its floor. It gives way upwards for a quota "
    "under a quarter of the full one: a rise is measured from that quarter. "
)


def exhibits(plan: SteadyPlan, plans: list[SteadyPlan]) -> Iterator[Exhibit]:
    beside = comparison(plan)
    catches, stocks = paths(beside)
    yield from (_trade_off(plan, plans), catches, beside.sheet(), _every_plan(plan, plans))
    yield from (stocks, _steadiness(plan, plans), _rules(plan))


def paths(beside: Comparison) -> Iterator[Chart]:
    yield beside.chart(beside.catch_plot(YEAR), "steady_catch", f"{beside.label}: the catches")
    yield beside.chart(beside.stock_plot(AHEAD), "steady_stock", f"{beside.label}: the stocks")


def _by_risk(
    axis: Axis, heights: list[float], plan: SteadyPlan, plans: list[SteadyPlan], texts: list[str]
) -> Plot:
    risks, place = [100 * float(found.risks[0]) for found in plans], _place(plan, plans)
    plot = Plot(Axis("Risk to capelin", "%", ".0f", (-3, 105)), axis)
    plot.points(
        risks,
        heights,
        "Steady plans",
        COLOUR,
        size=10,
        mode="lines+markers+text",
        text=texts,
        textposition="top center",
    )
    plot.points(risks[place], heights[place], "The plan in the answer", colours.WHITE, size=14)
    return plot.level("x", 100 * RISK_LIMIT, "5% risk", colours.RED)


def _trade_off(plan: SteadyPlan, plans: list[SteadyPlan]) -> Chart:
    shares = [found.course.within_cap for found in plans]
    texts = ["" if share is None else wording.portion(share) for share in shares]
    plot = _by_risk(Axis("Value", "NOK bn"), [p.value / 1000 for p in plans], plan, plans, texts)
    plot.points(
        100 * plan.optimum_risks[0], plan.case.value / 1000, "Optimum", colours.BEST, "star", 16
    )
    caption = "Up is more valuable, and left is safer."
    if any(texts):
        caption += " A label is the share of years in which that plan keeps its cap."
    return plot.chart("trade_off", "Safety, steadiness and value", caption)


def _steadiness(plan: SteadyPlan, plans: list[SteadyPlan]) -> Chart:
    quotas = [float(found.first_quotas[1]) for found in plans]
    plot = _by_risk(
        Axis("First cod quota", "kt", from_zero=True), quotas, plan, plans, [""] * len(plans)
    )
    caption = "Cod eat capelin, so a safer plan catches more cod at first."
    return plot.chart("first_quota", "What more safety takes", caption)


def _place(plan: SteadyPlan, plans: list[SteadyPlan]) -> int:
    return [found.choice.rules for found in plans].index(plan.choice.rules)


def _rules(plan: SteadyPlan) -> Sheet:
    case = plan.case
    feet, fulls = zip(*map(_in_words, plan.choice.rules), strict=True)
    return Sheet.of(
        "steady_rules",
        "The steady plan's harvest rules",
        "From closed to full, the quota rises in step with the stock. "
        f"{'' if case.values['quota_cap'] is None else _GIVES_WAY}".strip(),
        {
            "Species": [name.title() for name in SPECIES],
            "Floor": [f"{wording.number(floor)} kt" for floor in case.floors],
            "Closed": feet,
            "Full quota": fulls,
            "Quota in year 1": [f"{wording.number(float(q))} kt" for q in plan.first_quotas],
        },
    )


def _in_words(rule: QuotaRule) -> tuple[str, str]:
    if rule.full == 0:
        return "always", "none"
    full, foot, trigger = map(wording.number, rule)
    return f"while the stock is under {foot} kt", f"{full} kt, from a stock of {trigger} kt"


def _every_plan(plan: SteadyPlan, plans: list[SteadyPlan]) -> Sheet:
    best, shares = plan.case.value, [found.course.within_cap for found in plans]
    if plans[-1].safe:
        caption = "To choose a plan, set the limit on capelin's risk just above its figure."
    elif len(plans) == 1:
        caption = "No rule that was tried is safer for capelin and keeps cod's risk within 5%."
    else:
        caption = (
            "Each holds cod lower, to spare capelin. To choose one, set the limit on capelin's risk "
            "just above its figure. No safer one was found that keeps cod's risk within 5%."
        )
    return Sheet.of(
        "safer_plans",
        "Every plan that is worth its risk",
        caption,
        {
            "Capelin's risk": [risk_cell(found.risks[0]) for found in plans],
            "Cod's risk": [risk_cell(found.risks[1]) for found in plans],
            "Cod quota in year 1": [_weight(found.first_quotas[1]) for found in plans],
            "Typical cod quota in year 2": [_weight(found.second_cod_quota) for found in plans],
            "Years within the cap": ["–" if s is None else wording.portion(s) for s in shares],
            "Cost against the optimum": [nok(best - p.value) for p in plans],
        },
        marked=_place(plan, plans),
    )


def _weight(quota: float | None) -> str:
    return "–" if quota is None else f"{wording.about(quota)} kt"
