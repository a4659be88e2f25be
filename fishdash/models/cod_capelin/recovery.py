"""The `recovery` analysis: capelin's chances under the best policy."""

import numpy as np

from fishdash.charts import colours
from fishdash.charts.plot import Axis, Plot
from fishdash.core.findings import Chart, Findings
from fishdash.core.model import Analysis
from fishdash.models.cod_capelin.case import COLLAPSE, RECOVERY, VALUE, Case
from fishdash.models.cod_capelin.cautions import cautions
from fishdash.models.cod_capelin.drawing import CAPELIN, COLOURS, futures_chart, horizon, stock_map
from fishdash.models.cod_capelin.values import Values
from fishdash.text import wording
from solvers.numerics.arrays import Floats


def run(values: Values) -> Findings:
    case = Case(values).prepared(until=0.9)
    chances, mapped = case.appraisal.chances, case.best_map
    recovery = case.by_state(
        recovery_probability=mapped.recovery, collapse_probability=mapped.collapse
    )
    return Findings(
        answer=_answer(case),
        summary={
            "recovery_probability": chances.recovery,
            "collapse_probability": chances.collapse,
            "value": case.appraisal.value,
        },
        tables={"recovery": recovery},
        warnings=cautions(case, mapped.convergence),
        exhibits=lambda: _charts(case),
        convergence=case.convergence,
    )


def _answer(case: Case) -> str:
    chances, goal = case.appraisal.chances, case.goal
    high, low = (wording.number(level) for level in (goal.recovery_level, goal.collapse_level))
    if case.fishery.noisy:
        return (
            "Under the most profitable policy, capelin has "
            f"{wording.chance_of(chances.recovery, 'standing')} at {high} kt or more in "
            f"{horizon(case)}, and {wording.chance_of(chances.collapse, 'being')} below {low} kt."
        )
    fate = "has recovered" if chances.recovery else "has neither recovered nor collapsed"
    return (
        f"Under the most profitable policy, capelin {'has collapsed' if chances.collapse else fate} "
        f"after {horizon(case)}, at {wording.about(case.futures.final[0, 0])} kt. This scenario "
        "has no shocks, so there is only this one future."
    )


def _charts(case: Case) -> list[Chart]:
    goal = case.goal
    after = f"after {horizon(case)}, from each pair of stocks"
    charts = [
        _chance_map(case, case.best_map.recovery, "recovery", colours.GOOD).chart(
            "recovery",
            "Chance that capelin recovers",
            f"At or above {wording.number(goal.recovery_level)} kt {after}. Click to set today's.",
        ),
        _chance_map(case, case.best_map.collapse, "collapse", colours.BAD).chart(
            "collapse",
            "Chance that capelin collapses",
            f"Below {wording.number(goal.collapse_level)} kt {after}.",
        ),
        futures_chart(case, "capelin"),
    ]
    return [*charts, _outcomes(case) if case.fishery.noisy else futures_chart(case, "cod")]


def _chance_map(case: Case, chance: Floats, event: str, scale: colours.Scale) -> Plot:
    axis = Axis(f"Chance of {event}", "%", ".0f", (0, 100))
    chart = stock_map(case).heat(100 * chance, axis, scale, opacity=0.8)
    if case.fishery.noisy:
        chart.contours(100 * chance, 10, 50, 20, colours.INK)
        chart.contours(100 * chance, 70, 90, 20, colours.WHITE)  # The scales end dark.
    return chart.today(*case.today)


def _outcomes(case: Case) -> Chart:
    final = case.futures.final[0]
    counts, edges = np.histogram(final, bins=25, range=(0, case.grid.x_ceiling))
    plot = Plot(CAPELIN, Axis("Share of futures", "%", ".1f"))
    plot.columns((edges[1:] + edges[:-1]) / 2, 100 * counts / final.size, "", COLOURS["capelin"])
    return plot.level("x", case.goal.recovery_level, "Recovery level").chart(
        "outcomes",
        f"Capelin after {horizon(case)}",
        f"The spread of {final.size:,} simulated futures from today's stock.",
    )


ANALYSIS = Analysis(
    name="recovery",
    label="Recovery",
    description="The chance that capelin recovers or collapses under the best policy.",
    run=run,
    quantities={"recovery_probability": RECOVERY, "collapse_probability": COLLAPSE, "value": VALUE},
    headline=("recovery_probability", "collapse_probability", "value"),
)
