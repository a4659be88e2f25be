"""The `profit` analysis: the best policy beside simpler ways to manage."""

from dataclasses import dataclass

from fishdash.charts import colours
from fishdash.charts.plot import Axis
from fishdash.core.findings import Cell, Exhibit, Findings, Quantity, shaded, table
from fishdash.core.model import Analysis
from fishdash.models import rivals
from fishdash.models.cod_capelin import solves
from fishdash.models.cod_capelin.case import RECOVERY, VALUE, Appraisal, Case
from fishdash.models.cod_capelin.cautions import cautions
from fishdash.models.cod_capelin.drawing import VALUE_AXIS, horizon
from fishdash.models.cod_capelin.values import Values
from fishdash.models.common import nok
from fishdash.models.rivals import Rivals
from fishdash.text import wording
from solvers.cod_capelin.alternatives import constant_rate_policy
from solvers.cod_capelin.model import Policy
from solvers.cod_capelin.policy import myopic_policy
from solvers.numerics.arrays import Floats
from solvers.numerics.convergence import worst
from solvers.runtime import progress, threads

_RULES = {
    "best": ("Best policy", colours.BEST),
    "capelin_closed": ("Capelin always closed", colours.GREEN),
    "constant_rate": ("Constant harvest rates", colours.SKY),
    "single_species": ("Each species on its own", colours.PURPLE),
    "myopic": ("Myopic fishing", colours.RED),
}


@dataclass(frozen=True)
class _Row:
    appraisal: Appraisal
    quotas: Floats


def run(values: Values) -> Findings:
    case = Case(values).prepared(until=0.2)
    fishery = case.fishery
    with progress.stage(0.2, 0.4, "Solving the simpler rules"):
        closed = solves.capelin_closed(fishery)
        apart = solves.solve_policy(fishery, held_at=case.today)
    with progress.stage(0.4, 0.7, "Finding the best constant rates"):
        rates = solves.best_constant_rates(fishery, case.today)
    policies = {
        "best": case.best.policy,
        "capelin_closed": closed.policy,
        "constant_rate": constant_rate_policy(fishery, rates.capelin, rates.cod),
        "single_species": apart.policy,
        "myopic": myopic_policy(fishery),
    }

    def row_of(policy: Policy) -> _Row:
        appraisal = case.appraisal if policy is case.best.policy else case.appraise(policy)
        return _Row(appraisal, solves.first_year_catch(fishery, policy, case.today, values["seed"]))

    with progress.stage(0.7, 1.0, "Comparing the rules"):
        rows = dict(zip(policies, threads.each(row_of, list(policies.values())), strict=True))

    summary: dict[str, float | None] = {}
    for rule, row in rows.items():
        summary[rivals.key(rule, "value")] = row.appraisal.value
        summary[rivals.key(rule, "recovery_probability")] = row.appraisal.chances.recovery
    summary |= {"constant_capelin_rate": rates.capelin, "constant_cod_rate": rates.cod}
    appraisals = [row.appraisal for row in rows.values()]
    comparison = table(
        policy=list(rows),
        value_million_nok=[appraisal.value for appraisal in appraisals],
        value_loss_percent=[a.loss and 100 * a.loss for a in appraisals],
        recovery_probability=[appraisal.chances.recovery for appraisal in appraisals],
        collapse_probability=[appraisal.chances.collapse for appraisal in appraisals],
        capelin_quota_kt=[row.quotas[0] for row in rows.values()],
        cod_quota_kt=[row.quotas[1] for row in rows.values()],
    )
    reports = [closed.convergence, apart.convergence, rates.convergence]
    reports += [appraisal.convergence for appraisal in appraisals]
    caption = (
        f"The constant rates take {wording.percent(rates.cod)} of the cod and "
        f"{wording.percent(rates.capelin)} of the capelin a year. On its own, each species is "
        "managed as if the other stayed at today's level. Myopic fishing heeds only today's profit."
    )
    return Findings(
        answer=_answer(rows, fishery.noisy),
        summary=summary,
        tables={"profit": comparison},
        warnings=cautions(case, *reports),
        exhibits=lambda: _exhibits(case, rows, caption),
        convergence=worst(case.convergence, *reports),
    )


def _answer(rows: dict[str, _Row], noisy: bool) -> str:
    best = rows["best"].appraisal
    if best.loss is None:
        return rivals.NO_PROFIT
    constant, apart, myopic = (
        wording.percent(rows[rule].appraisal.loss or 0.0)
        for rule in ("constant_rate", "single_species", "myopic")
    )
    safety = f"with {wording.chance_of(best.chances.recovery, 'capelin recovery')}"
    if not noisy:
        safety = f"and capelin {'recovers' if best.chances.recovery else 'does not recover'}"
    return (
        f"The best policy is worth {wording.millions(best.value, 'NOK')}, {safety}. "
        "Constant harvest rates "
        f"give up {constant} of that value, managing each species on its own {apart}, and myopic "
        f"fishing {myopic}."
    )


def _exhibits(case: Case, rows: dict[str, _Row], caption: str) -> list[Exhibit]:
    policies = Rivals(_RULES, {name: row.appraisal.value for name, row in rows.items()}, nok)
    recovery = [row.appraisal.chances.recovery for row in rows.values()]
    collapse = [row.appraisal.chances.collapse for row in rows.values()]
    odds = [wording.chance(chance) for chance in recovery]
    columns = {
        "Capelin recovers": shaded(odds, recovery),
        "Capelin collapses": shaded([wording.chance(c) for c in collapse], [-c for c in collapse]),
        "Cod quota (kt)": [Cell(f"{row.quotas[1]:,.0f}") for row in rows.values()],
        "Capelin quota (kt)": [Cell(f"{row.quotas[0]:,.0f}") for row in rows.values()],
    }
    chance_axis = Axis("Chance of recovery", "%", ".1f", (0, 100))
    return [
        policies.chart(VALUE_AXIS, 1000, "All future profit, discounted to today."),
        policies.bars(chance_axis, [100 * chance for chance in recovery], odds).chart(
            "recovery",
            "How safe each policy is",
            f"The chance that capelin is at its recovery level after {horizon(case)}.",
        ),
        policies.sheet(caption, columns),
    ]


ANALYSIS = Analysis(
    name="profit",
    label="Profit",
    description="What simpler ways to manage the two stocks give up.",
    run=run,
    quantities={
        "value": VALUE,
        "recovery_probability": RECOVERY,
        **{
            rivals.key(rule, figure): quantity
            for rule, (label, _) in list(_RULES.items())[1:]
            for figure, quantity in {
                "value": rivals.value_of(label, "million NOK"),
                "recovery_probability": Quantity(
                    f"{label}: chance of recovery",
                    style="chance",
                    alone=f"Chance of recovery under “{label}”",
                ),
            }.items()
        },
        "constant_capelin_rate": Quantity("Constant share of capelin caught a year", style="share"),
        "constant_cod_rate": Quantity("Constant share of cod caught a year", style="share"),
    },
    headline=("value", "constant_rate_value", "single_species_value", "myopic_value"),
)
