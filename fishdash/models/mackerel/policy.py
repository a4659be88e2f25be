"""The `policy` analysis: the best plan, with the steadier ones that a manager could adopt."""

from collections.abc import Iterator

import numpy as np

from fishdash.cache.memo import cached
from fishdash.charts import colours
from fishdash.charts.maps import Map
from fishdash.charts.plot import YEAR, Axis
from fishdash.core.findings import Chart, Exhibit, Findings, Quantity, Sheet, Table, table
from fishdash.core.model import Analysis
from fishdash.models import common
from fishdash.models.mackerel.case import CLOSED_BELOW, VALUE, Case, money_figure
from fishdash.models.mackerel.values import Values
from fishdash.text import wording
from fishdash.text.messages import Message, caution, note
from solvers.mackerel import futures
from solvers.mackerel.kernels import BIOMASS, CATCH, PROFIT, RECRUITS, SSB, F
from solvers.mackerel.plan import Plan
from solvers.runtime import progress

_feedback = cached(futures.feedback)
_LEAST_CATCH = 0.01
_LOOKS = {
    "best": ("Best plan", colours.BEST),
    "gradual": ("Gradual plan", colours.GREEN),
    "constant": ("Best constant f", colours.SKY),
}


def run(values: Values) -> Findings:
    case = Case(values)
    with progress.stage(0.0, 0.4, "Finding the best plan"):
        best = case.best
    with progress.stage(0.4, 0.7, "Finding steadier plans"):
        gradual = case.gradual
    found = {"best": best, "gradual": gradual, "constant": case.constant}
    plans = {name: plan for name, plan in found.items() if plan}
    years = values["years"]
    middle = best.totals[:, max(round(0.18 * years), 1) - 1 : round(0.9 * years)].mean(axis=1)
    closed = int(np.sum(best.f < CLOSED_BELOW))

    def by_year(plan: Plan) -> Table:
        return table(
            year=case.years,
            f_per_year=plan.f,
            mean_f_per_year=plan.f * case.mean_selectivity,
            catch_kt=plan.totals[CATCH],
            ssb_kt=plan.totals[SSB],
            biomass_kt=plan.totals[BIOMASS],
            recruits_millions=plan.totals[RECRUITS],
            profit_million=plan.totals[PROFIT],
        )

    tables = {"policy" if key == "best" else f"{key}_plan": by_year(plans[key]) for key in plans}
    tables["at_age"] = table(
        year=case.years[:, None],
        age=case.ages,
        numbers_millions=best.numbers,
        catch_kt=best.catches,
    )
    return Findings(
        answer=_answer(case, closed, gradual),
        summary={
            "value": best.value,
            "first_f": best.f[0],
            "first_mean_f": best.f[0] * case.mean_selectivity[0],
            "first_catch": best.totals[CATCH, 0],
            "closed_years": closed,
            "final_ssb": best.final_ssb,
            "mean_catch": middle[CATCH],
            "mean_biomass": middle[BIOMASS],
            "mean_recruits": middle[RECRUITS],
            "gradual_value": gradual.value if gradual else None,
            "gradual_first_catch": gradual.totals[CATCH, 0] if gradual else None,
            "constant_f_value": case.constant.value if case.constant else None,
        },
        tables=case.in_currency(tables),
        warnings=[*case.cautions(gradual), *_warnings(case, gradual)],
        exhibits=lambda: _exhibits(case, plans),
        convergence=best.convergence,
    )


def _warnings(case: Case, gradual: Plan | None) -> Iterator[Message]:
    if case.fishery.random:
        finding = "This view plans on mean recruits and a steady environment."
        yield note("mean_future", finding, "See Uncertainty.")
    if gradual is None:
        yield caution(
            "no_gradual_plan",
            "No plan that starts from today's f and changes by {change:percent} a year meets the "
            "floor.",
            "Lower the floor, or allow more years.",
            change=case.gradual_change,
        )


def _change(case: Case, plan: Plan) -> str:
    last = case.values["last_catch"]
    return wording.percent(plan.totals[CATCH, 0] / last - 1, signed=True) if last else "–"


def _given_up(case: Case, plan: Plan) -> str:
    """A plan outside the scenario's own limit on change can be worth more than the best within it."""
    loss = case.best.value - plan.value
    if loss < -1e-6 * abs(plan.value):
        return f"gains {case.money(-loss)}"
    if case.best.value > max(loss, 0):
        return f"gives up {case.money(loss)}, or {wording.percent(loss / case.best.value)}"
    return f"gives up {case.money(loss)}"


def _first_catch(plan: Plan) -> str:
    catch = plan.totals[CATCH, 0]
    return f"about {wording.about(catch)} kt" if catch >= _LEAST_CATCH else "nothing"


def _answer(case: Case, closed: int, gradual: Plan | None) -> str:
    best, years, year = case.best, len(case.years), case.years[0]
    if closed == years:
        reason = "at this price and cost, no fishing pays"
        if case.changed(ssb_floor=0.0).best.f.max() >= CLOSED_BELOW:
            reason = "the SSB floor leaves nothing to take"
        closure = f"Keep the fishery closed in all {years} years: {reason}."
        if gradual is None or gradual.f[0] < CLOSED_BELOW:
            return closure
        return (
            f"{closure} Winding it down gradually instead takes {_first_catch(gradual)} in {year}, "
            f"and {_given_up(case, gradual)}."
        )
    course = f"takes {_first_catch(best)} in {year}"
    if np.sum(np.diff(best.f < CLOSED_BELOW)) > 2:
        course = f"is pulse fishing: it {course}, and closes {closed} years of {years}"
    name = "With no limit on change, the best plan"
    if case.limits.max_change is not None:
        name = "With a free first year, the best plan"
    if gradual is None:
        return f"{name} is worth {case.money(best.value)}. It {course}."
    lead = _gradual_advice(case, gradual)
    if case.limits.last_f is not None:
        return lead
    more = best.value - gradual.value
    if more <= 1e-6 * abs(best.value):
        return f"{lead} {name} earns no more."
    return f"{lead} {name} earns {case.money(more)} more, but {course}."


def _gradual_advice(case: Case, gradual: Plan) -> str:
    worth = f"is worth {case.money(gradual.value)}"
    if gradual.value < 0:
        worth = f"loses {case.money(-gradual.value)}"
    below = int(np.sum(gradual.totals[SSB, :-1] < case.limits.ssb_floor))
    dips = f", with SSB below the floor in {wording.count(below, 'year')}" if below else ""
    return (
        f"Catch {_first_catch(gradual)} in {case.years[0]}, on a gradual plan that moves from "
        f"today's f by at most {wording.percent(case.gradual_change)} a year. It {worth}{dips}."
    )


def _exhibits(case: Case, plans: dict[str, Plan]) -> Iterator[Exhibit]:
    ages, shown = f"{case.mean_ages[0]}–{case.mean_ages[-1]}", plans.values()
    columns = {
        "Plan": [_LOOKS[name][0] for name in plans],
        "First catch (kt)": [wording.number(round(plan.totals[CATCH, 0], 2)) for plan in shown],
        "Against the last real catch": [_change(case, plan) for plan in shown],
        "First f": [f"{plan.f[0]:.3f}" for plan in shown],
        f"As F, ages {ages}": [f"{plan.f[0] * case.mean_selectivity[0]:.3f}" for plan in shown],
        "Years closed": [str(np.sum(plan.f < CLOSED_BELOW)) for plan in shown],
        "Value": [case.money(plan.value) for plan in shown],
        "Against the best": ["–" if plan is case.best else _given_up(case, plan) for plan in shown],
    }
    caption = (
        "The gradual plan starts from today's f and changes it by at most "
        f"{wording.percent(case.gradual_change)} a year. "
        f"f is the mortality of fully selected ages. ICES reports F, the mean over ages {ages}."
    )
    yield Sheet.of("plans", "The best plan, and steadier ones", caption, columns)
    ending = "Nothing after the horizon counts, so every plan fishes harder at the end."
    for name, figure, label, unit, title, caption in (
        ("catch", CATCH, "Catch", "kt", "Catch by year", ending),
        ("f", F, "f", "per year", "Fishing mortality by year", "Of fully selected ages."),
        ("ssb", SSB, "SSB", "kt", "Spawning stock by year", "At the start of each year."),
    ):
        plot = case.by_year(label, unit)
        for key, plan in plans.items():
            if key == "best" and figure != SSB:
                plot.columns(case.years, plan.totals[figure], *_LOOKS[key])
            else:
                plot.line(case.years, plan.totals[figure], *_LOOKS[key])
        if case.values["history"] and figure != F:
            draw = plot.columns if figure == CATCH else plot.line
            draw(*common.by_year(case.values["history"], name), "Past", colours.PAST)
        if figure == SSB:
            plot.level("y", case.limits.ssb_floor, "Floor, for the last year", colours.RED)
        yield plot.chart(name, title, caption)
    yield _feedback_chart(case)
    grid = YEAR, Axis("Age", "years", "d"), case.years.astype(float), case.ages.astype(float)
    fish = Map(*grid, cells=True)
    fish.heat(case.best.numbers, Axis("Numbers", "millions", from_zero=True), colours.VALUE)
    caption = "Under the best plan. A year class climbs a diagonal."
    yield fish.chart("numbers", "Fish by age and year", caption)
    caught = case.best.catches * (case.best.f >= CLOSED_BELOW)[:, None]
    catches = Map(*grid, cells=True).catch(caught, Axis("Catch", "kt", from_zero=True))
    yield catches.chart("catch_at_age", "Catch by age and year", "Under the best plan.")


def _feedback_chart(case: Case) -> Chart:
    young, scales = max(len(case.ages) // 3, 1), np.linspace(0.5, 3.5, 7)
    with progress.stage(0.7, 1.0, "Trying other stocks"):
        catches = _feedback(case.fishery, case.limits, case.best.f, young, scales)
    across, up = (
        Axis(f"Ages {a[0]}–{a[-1]}", "× today", ".2f") for a in np.split(case.ages, [young])
    )
    chart = Map(across, up, scales, scales, cells=True)
    chart.catch(catches, Axis("First catch", "kt", from_zero=True))
    return chart.today(1, 1).chart(
        "feedback",
        "This year's best catch, if the stock were different",
        "Each cell is planned afresh, with more or fewer young and old fish.",
    )


ANALYSIS = Analysis(
    name="policy",
    label="Plan",
    description="The most profitable path of fishing mortality, beside steadier plans.",
    run=run,
    quantities={
        "value": VALUE,
        "first_f": Quantity("First f", "per year"),
        "first_mean_f": Quantity("First mean F", "per year"),
        "first_catch": Quantity(
            "Its first catch", "kt", least=_LEAST_CATCH, alone="Best plan's first catch"
        ),
        "closed_years": Quantity("Years closed"),
        "final_ssb": Quantity("SSB in the last year", "kt"),
        "mean_catch": Quantity("Mean catch, middle years", "kt"),
        "mean_biomass": Quantity("Mean biomass, middle years", "kt"),
        "mean_recruits": Quantity("Mean recruits, middle years", "millions"),
        "gradual_value": money_figure("Value of the gradual plan"),
        "gradual_first_catch": Quantity(
            "Gradual first catch", "kt", least=_LEAST_CATCH, alone="Gradual plan's first catch"
        ),
        "constant_f_value": money_figure("Value of constant f"),
    },
    headline=("gradual_first_catch", "gradual_value", "value", "first_catch", "constant_f_value"),
)
