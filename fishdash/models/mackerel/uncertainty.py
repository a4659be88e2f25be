"""The `uncertainty` analysis: foresight as an upper bound, beside rules that need none."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product

import numpy as np

from fishdash.cache.memo import cached
from fishdash.charts import colours
from fishdash.charts.maps import Map
from fishdash.charts.plot import Axis, Plot
from fishdash.core.findings import (
    Cell,
    Exhibit,
    Findings,
    Quantity,
    Sheet,
    shaded,
    table,
    unconverged,
)
from fishdash.core.model import Analysis
from fishdash.models.common import RISK_LIMIT
from fishdash.models.mackerel.case import Case, best_plan
from fishdash.models.mackerel.parameters import ENVIRONMENT, RECRUITMENT
from fishdash.models.mackerel.values import Values
from fishdash.text import wording
from fishdash.text.messages import caution, note
from solvers.mackerel import futures
from solvers.mackerel.futures import Spread
from solvers.numerics.arrays import Floats
from solvers.runtime import progress

_with_foresight = cached(futures.with_foresight)
_with_rule = cached(futures.with_rule)
_rule_map = cached(futures.rule_map)
_SCENARIOS = list(product(ENVIRONMENT, RECRUITMENT))


@dataclass(frozen=True)
class _Outcome:
    label: str
    foresight: Spread
    constant_f: float
    constant: Spread


@dataclass(frozen=True)
class _Rules:
    targets: Floats
    triggers: Floats
    values: Floats
    risks: Floats
    chosen: tuple[float, float] | None
    spread: Spread | None


def _outcome(case: Case) -> _Outcome:
    values, fishery = case.values, case.fishery
    draws = values["realisations"], values["seed"]
    start = case.plan or best_plan(fishery, case.limits)
    with progress.stage(0.0, 0.95):
        foresight = _with_foresight(fishery, case.limits, start.f, *draws)
    f = float(case.constant.f[0]) if case.constant else 0.0
    with progress.stage(0.95, 1.0):
        constant = _with_rule(fishery, f, 0.0, case.limits.ssb_floor, *draws)
    law = values["recruitment"].replace("ricker", "Ricker")
    label = f"{ENVIRONMENT[values['environment']]} environment, {law} recruits"
    return _Outcome(label, foresight, f, constant)


def _rules(case: Case, constant_f: float) -> _Rules:
    targets = np.linspace(0, min(max(6 * constant_f, 0.12), 10), 25)
    triggers = np.linspace(
        0,
        float(
            f"{2 * max(case.world.weight[0] @ (case.world.maturity * case.world.numbers), 1e-3):.2g}"
        ),
        13,
    )
    setting = case.limits.ssb_floor, case.values["realisations"], case.values["seed"]
    values, risks = _rule_map(case.fishery, targets, triggers, *setting)
    if risks.min() > RISK_LIMIT:
        return _Rules(targets, triggers, values, risks, None, None)
    a, b = np.unravel_index(np.argmax(np.where(risks <= RISK_LIMIT, values, -np.inf)), values.shape)
    chosen = float(targets[a]), float(triggers[b])
    return _Rules(
        targets,
        triggers,
        values,
        risks,
        chosen,
        _with_rule(case.fishery, chosen[0], chosen[1], *setting),
    )


def run(values: Values) -> Findings:
    case = Case(values)
    warnings = case.cautions()
    cases = [case.changed(environment=e, recruitment=r) for e, r in _SCENARIOS]
    with progress.stage(0.0, 0.85, "Planning each future with foresight"):
        outcomes = progress.each(_outcome, cases)
    own = values["environment"], values["recruitment"]
    focus = _SCENARIOS.index(
        own
        if case.fishery.random
        else ("variable", "ricker")
        if own[1] == "ricker"
        else ("steady", "random")
    )
    outcome = outcomes[focus]
    with progress.stage(0.85, 1.0, "Trying harvest rules"):
        rules = _rules(cases[focus], outcome.constant_f)

    warnings += unconverged(*(found.foresight.convergence for found in outcomes))
    if not case.fishery.random:
        warnings.append(
            note(
                "nothing_random",
                "Your scenario has nothing random, so the answer and rules are for: {label}.",
                "Choose random recruits or a variable environment to use your own.",
                label=outcome.label,
            )
        )
    if short := outcome.foresight.short:
        warnings.append(
            caution(
                "floor_out_of_reach",
                "In {futures:count future} the floor cannot be met even with foresight.",
                "Lower the floor.",
                futures=short,
            )
        )
    if case.limits.max_change is not None:
        warnings.append(
            note(
                "rules_unlimited",
                "The rules do not keep to the limit on change in f, so they can beat the bound.",
                "Clear that limit for a fair contest.",
            )
        )
    environment, recruitment = zip(*_SCENARIOS, strict=True)
    tables = {
        "scenarios": table(
            environment=environment,
            recruitment=recruitment,
            foresight_upper_bound_million=[o.foresight.values.mean() for o in outcomes],
            foresight_sd_million=[o.foresight.values.std() for o in outcomes],
            constant_f_per_year=[o.constant_f for o in outcomes],
            constant_f_value_million=[o.constant.values.mean() for o in outcomes],
            constant_f_risk=[o.constant.risk for o in outcomes],
        ),
        "rules": table(
            target_f_per_year=rules.targets[:, None],
            trigger_kt=rules.triggers,
            value_million=rules.values,
            risk=rules.risks,
        ),
    }
    target, trigger = rules.chosen or (None, None)
    return Findings(
        answer=_answer(case, outcome, rules),
        summary={
            "foresight_value": outcome.foresight.values.mean(),
            "foresight_sd": outcome.foresight.values.std(),
            "constant_f_value": outcome.constant.values.mean(),
            "rule_value": rules.spread.values.mean() if rules.spread else None,
            "rule_risk": rules.spread.risk if rules.spread else None,
            "rule_target_f": target,
            "rule_trigger": trigger,
        },
        tables=case.in_currency(tables),
        warnings=warnings,
        exhibits=lambda: list(_exhibits(case, outcomes, focus, rules)),
        convergence=outcome.foresight.convergence,
    )


def _answer(case: Case, outcome: _Outcome, rules: _Rules) -> str:
    most = case.money(outcome.foresight.values.mean())
    bound = f"Knowing the future would give {most}, an upper bound that no manager can reach."
    if rules.chosen is None or rules.spread is None:
        return f"No rule keeps the risk of SSB below the floor within 5%, not even closure. {bound}"
    target, trigger = rules.chosen
    cut = f", cut back below an SSB of {wording.about(trigger)} kt," if trigger else ""
    rule = f"an f of {wording.number(target, 2)}{cut}" if target else "no fishing,"
    worth = case.money(rules.spread.values.mean())
    return f"The best rule within 5% risk is {rule} worth {worth}. {bound}"


def _exhibits(case: Case, outcomes: list[_Outcome], focus: int, rules: _Rules) -> Iterator[Exhibit]:
    axis, size = case.money_axis("Value")
    top = (max(rules.values.max(), 0) or 1.0) / size
    chart = Map(
        Axis("Target f", "per year", ".3f"),
        Axis("Trigger SSB", "kt"),
        rules.targets,
        rules.triggers,
        cells=True,
    )
    chart.heat(rules.values / size, Axis("Mean value", axis.unit, range=(0, top)), colours.VALUE)
    chart.contours(100 * rules.risks, 25, 75, 25, colours.WHITE).edge(
        rules.risks - RISK_LIMIT, "5% risk", colours.RED
    )
    if rules.chosen:
        chart.points(*rules.chosen, "Best within 5%", colours.WHITE, "star", 15)
    risky = "Lines give the risk in %: the highest yearly chance of SSB below the floor."
    safe = "Every rule here keeps the risk of SSB below the floor within 5%."
    yield chart.chart(
        "rules",
        "Harvest rules",
        f"f = target × min(1, SSB ÷ trigger). {risky if rules.risks.max() > RISK_LIMIT else safe}",
    )

    outcome = outcomes[focus]
    spreads = [
        ("Foresight (upper bound)", outcome.foresight, colours.BEST),
        ("Constant f", outcome.constant, colours.SKY),
    ]
    spreads += [("Best rule", rules.spread, colours.GREEN)] if rules.spread else []
    edges = np.histogram_bin_edges(np.concatenate([s.values for _, s, _ in spreads]) / size, 30)
    plot = Plot(axis, Axis("Share of futures", "%", ".1f", from_zero=True))
    for name, spread, colour in spreads:
        shares = 100 * np.histogram(spread.values / size, edges)[0] / len(spread.values)
        plot.line((edges[1:] + edges[:-1]) / 2, shares, name, colour, shape="hvh")
    yield plot.chart("values", "The spread of value", f"{outcome.label}.")

    bounds = [o.foresight.values for o in outcomes]
    held = [o.constant.values.mean() for o in outcomes]
    columns = {
        "Scenario": [Cell(o.label) for o in outcomes],
        "Upper bound, with foresight": shaded(
            [case.money(v.mean()) for v in bounds], [v.mean() for v in bounds]
        ),
        "9 futures in 10": [
            Cell(" to ".join(dict.fromkeys(map(case.money, np.quantile(v, [0.05, 0.95])))))
            for v in bounds
        ],
        "Constant f": [Cell(f"{o.constant_f:.3f}") for o in outcomes],
        "Its mean value": shaded([case.money(value) for value in held], held),
        "Its risk": [
            Cell(wording.chance(o.constant.risk), alert=o.constant.risk > RISK_LIMIT)
            for o in outcomes
        ],
    }
    caption = "Foresight plans each future as if it were known. Constant f suits the mean future."
    yield Sheet.of("scenarios", "Six scenarios", caption, columns, focus)

    name, spread, colour = spreads[-1]
    yield (
        case.by_year("Catch", "kt")
        .fan(case.years, spread.catch, colour)
        .chart("rule_catch", f"Catch: {name.lower()}", f"{outcome.label}.")
    )
    fans = [(f"SSB: {name.lower()}", spread, colour, outcome)]
    fans += [("SSB with foresight", o.foresight, colours.BEST, o) for o in outcomes]
    for position, (title, spread, colour, source) in enumerate(fans):
        plot = (
            case.by_year("SSB", "kt")
            .fan(case.years, spread.ssb, colour)
            .level("y", case.limits.ssb_floor, "Floor", colours.RED)
        )
        yield plot.chart(
            f"ssb_{'_'.join(_SCENARIOS[position - 1]) if position else 'rule'}",
            title,
            f"{source.label}.",
        )


ANALYSIS = Analysis(
    name="uncertainty",
    label="Uncertainty",
    description="Random recruits and environment: foresight as an upper bound, beside harvest rules.",
    run=run,
    quantities={
        "foresight_value": Quantity("Upper bound, with foresight", "million {currency}", "money"),
        "foresight_sd": Quantity(
            "Its standard deviation",
            "million {currency}",
            "money",
            alone="Standard deviation of the upper bound",
        ),
        "constant_f_value": Quantity(
            "Constant f", "million {currency}", "money", alone="Value of constant f"
        ),
        "rule_value": Quantity(
            "Best rule within 5%",
            "million {currency}",
            "money",
            alone="Value of the best rule within 5% risk",
        ),
        "rule_risk": Quantity("Its risk", style="chance", alone="Risk of the best rule within 5%"),
        "rule_target_f": Quantity("Its target f", "per year", alone="Target f of the best rule"),
        "rule_trigger": Quantity("Its trigger", "kt", alone="Trigger of the best rule"),
    },
    headline=("rule_value", "rule_risk", "constant_f_value", "foresight_value"),
    slow=True,
)
