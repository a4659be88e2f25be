"""The `profit` analysis: what simpler ways to use the two seasons cost."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from fishdash.cache.memo import cached
from fishdash.charts import colours
from fishdash.charts.plot import Axis
from fishdash.core.findings import Column, Exhibit, Findings, Quantity, ranked, table
from fishdash.core.model import Analysis
from fishdash.models import rivals, steady_plan
from fishdash.models.common import nok
from fishdash.models.rivals import Rivals
from fishdash.models.seasonal_cod.case import VALUE, Case, solve_policy
from fishdash.models.seasonal_cod.plan import Plan
from fishdash.models.seasonal_cod.values import Values
from fishdash.text import wording
from solvers.numerics.arrays import Floats
from solvers.runtime import progress, threads
from solvers.seasonal_cod import policy

_best_single_rate = cached(policy.best_single_rate)
_RULES = {
    "best": ("Optimum", colours.BEST),
    "protect_immature": ("Protecting the immature", colours.ORANGE),
    "first_only": ("Spawning season only", colours.PURPLE),
    "second_only": ("Feeding season only", colours.GREEN),
    "single_rate": ("Ignoring the seasons", colours.SKY),
    "myopic": ("Ignoring the future", colours.RED),
    "steady": (steady_plan.LABEL, steady_plan.COLOUR),
}


@dataclass(frozen=True)
class _Row:
    value: float
    catches: Floats
    mature: float


def run(values: Values) -> Findings:
    case = Case(values)
    fishery, start, full = case.fishery, case.today[:, None], case.value
    variants = {
        "protect_immature": replace(fishery, mature_share=1.0),
        "first_only": replace(fishery, open_seasons=(True, False)),
        "second_only": replace(fishery, open_seasons=(False, True)),
        "unprotected": replace(fishery, mature_share=0.0),
    }
    with progress.stage(0.45, 0.7, "Solving the simpler rules"):
        solutions = threads.each(solve_policy, list(variants.values()))
    solved = dict(zip(variants, solutions, strict=True))

    def row(paths: policy.Paths, value: float) -> _Row:
        return _Row(value, paths.catches[0, :, 0], float(paths.stocks[-20:, 0, 0, 0].mean()))

    rows = {"best": row(case.fished, full)}
    with progress.stage(0.7, 1.0, "Following them"):
        rate = _best_single_rate(fishery, case.today)
        for name in list(_RULES)[1:4]:
            path = policy.best_rule(variants[name], solved[name]).path(case.today, 300)
            value = full if variants[name] == fishery else case.now(solved[name])
            if case.floor and variants[name] != fishery:
                value = policy.lifetime_value(variants[name], solved[name], path)
            rows[name] = row(path, value)
        for name, rule in (
            ("single_rate", policy.rate_rule(fishery, np.array([rate]))),
            ("myopic", policy.myopic_rule(fishery)),
        ):
            paths = policy.follow(fishery, rule, start, max(policy.for_ever(fishery), 300))
            rows[name] = row(paths, float(paths.value[0]))
        plan = Plan(case)
        rows["steady"] = _Row(plan.value, plan.quotas[0], float(plan.mature[-20:].mean()))
    # These are open to the optimum too, so any excess is the grid's error. Another share is not.
    for name in list(_RULES)[2:]:
        rows[name] = replace(rows[name], value=min(rows[name].value, full))

    fine = np.linspace(0, fishery.ceiling, 401)
    unprotected, protected = (
        np.array([policy.surface(solved[name], k, fine, fine) for k in range(2)])
        for name in ("unprotected", "protect_immature")
    )
    lost = unprotected - protected
    mapped = lost[0, ::4, ::4]
    policies = Rivals(_RULES, {name: found.value for name, found in rows.items()}, nok)
    return Findings(
        answer=_answer(case, policies),
        summary={
            **{rivals.key(name, "value"): found.value for name, found in rows.items()},
            "single_rate": rate,
            "mean_value_lost_protecting_immature": lost[0].mean(),
            "mean_second_value_lost_protecting_immature": lost[1].mean(),
        },
        tables={
            "profit": table(
                policy=list(rows),
                value_million_nok=[found.value for found in rows.values()],
                first_catch_kt=[found.catches[0] for found in rows.values()],
                second_catch_kt=[found.catches[1] for found in rows.values()],
                long_run_mature_stock_kt=[found.mature for found in rows.values()],
            ),
            "protection": table(
                mature_stock_kt=case.nodes[:, None],
                immature_stock_kt=case.nodes,
                value_lost_million_nok=mapped,
            ),
        },
        warnings=[*case.cautions(*(s.convergence for s in solutions)), *case.floor_doubts()],
        exhibits=lambda: _exhibits(case, policies, rows, rate, mapped),
        convergence=case.best.convergence,
    )


def _answer(case: Case, policies: Rivals) -> str:
    if not policies.pay and case.floor and case.free.value > 1e-6:
        return "The floor allows no catch that pays, so the optimum earns nothing."
    if not policies.pay:
        return rivals.NO_PROFIT
    gain = policies.values["protect_immature"] / policies.values["best"] - 1
    effect = f"{'adds' if gain > 0 else 'costs'} {wording.percent(abs(gain))}"
    limits = "Only the steady plan keeps to a floor and a cap."
    if case.floor:
        floor = wording.number(case.floor)
        limits = f"All are held to your floor of {floor} kt, and only the steady plan to a cap."
    return (
        f"The optimum is worth {nok(policies.values['best'])}, and the steady plan gives up "
        f"{policies.given_up('steady')} of that. Protecting the immature fish {effect}, and "
        f"ignoring the seasons costs {policies.given_up('single_rate')}. {limits}"
    )


def _exhibits(
    case: Case, policies: Rivals, rows: dict[str, _Row], rate: float, lost: Floats
) -> Iterator[Exhibit]:
    caption = "All future profit from today's stock, discounted."
    yield policies.chart(Axis("Value", "NOK bn"), 1000, caption)
    plot = case.stock_map().heat(-lost, Axis("Change in value", "NOK m"), colours.DIFFERENCE)
    yield plot.today(*case.today).chart(
        "protection",
        "What protecting the immature costs",
        "A feeding-season catch of only mature fish, against one of only immature. Red is a loss.",
    )
    columns: dict[str, Column] = {
        "Spawning catch, year 1 (kt)": [f"{row.catches[0]:,.0f}" for row in rows.values()],
        "Feeding catch, year 1 (kt)": [f"{row.catches[1]:,.0f}" for row in rows.values()],
        "Long-run mature stock (kt)": ranked([r.mature for r in rows.values()], "{:,.0f}".format),
    }
    caption = (
        f"Ignoring the seasons takes {wording.percent(rate)} a year of what can be caught. The "
        "optimum keeps to your mature share, so protecting the immature can earn more."
    )
    yield policies.sheet(caption, columns)


_worth = partial(Quantity, unit=VALUE.unit, style="money")
ANALYSIS = Analysis(
    name="profit",
    label="Profit",
    description="What simpler policies cost, such as one season only or protecting the immature.",
    run=run,
    quantities={
        "value": VALUE,
        **{
            f"{name}_value": rivals.value_of(label, VALUE.unit)
            for name, (label, _) in list(_RULES.items())[1:]
        },
        "single_rate": Quantity("Best single yearly rate", style="share"),
        "mean_value_lost_protecting_immature": _worth("Mean cost of protection over the map"),
        "mean_second_value_lost_protecting_immature": _worth(
            "The same, from the feeding season",
            alone="Mean cost of protection, from the feeding season",
        ),
    },
    headline=("value", "steady_value", "protect_immature_value", "single_rate_value"),
)
