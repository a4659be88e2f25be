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
    Column,
    Exhibit,
    Findings,
    Quantity,
    Sheet,
    ranked,
    table,
    unconverged,
)
from fishdash.core.model import Analysis
from fishdash.models.common import RISK_LIMIT, risk_cell
from fishdash.models.mackerel.case import Case, best_plan, money_figure
from fishdash.models.mackerel.parameters import ENVIRONMENT, RECRUITMENT
from fishdash.models.mackerel.values import Values
from fishdash.text import wording
from fishdash.text.messages import Message, caution, note
from solvers.mackerel import futures
from solvers.mackerel.futures import Spread
from solvers.numerics.arrays import Floats
from solvers.runtime import progress

_with_foresight = cached(futures.with_foresight)
_with_rule = cached(futures.with_rule)
_with_steady_rule = cached(futures.with_steady_rule)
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

    @property
    def quota(self) -> float | None:
        """The chosen rule's median catch in the first year."""
        return float(np.median(self.spread.catch[:, 0])) if self.spread else None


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
    ssb = case.world.weight[0] @ (case.world.maturity * case.world.numbers)
    triggers = np.linspace(0, float(f"{2 * max(ssb, 1e-3):.2g}"), 13)
    setting = case.limits.ssb_floor, case.values["realisations"], case.values["seed"]
    values, risks = _rule_map(case.fishery, targets, triggers, *setting)
    if risks.min() > RISK_LIMIT:
        return _Rules(targets, triggers, values, risks, None, None)
    a, b = np.unravel_index(np.argmax(np.where(risks <= RISK_LIMIT, values, -np.inf)), values.shape)
    chosen = float(targets[a]), float(triggers[b])
    spread = _with_rule(case.fishery, chosen[0], chosen[1], *setting)
    return _Rules(targets, triggers, values, risks, chosen, spread)


def run(values: Values) -> Findings:
    asked = Case(values)
    case = asked.plain
    warnings = asked.cautions()
    if asked.yearly_limits:
        finding = "Foresight, constant f and the harvest rules leave out {limits}."
        step = "Compare their risks with the steady plan's."
        warnings.append(note("limits_left_out", finding, step, limits=asked.yearly_limits))
    cases = [case.changed(environment=e, recruitment=r) for e, r in _SCENARIOS]
    with progress.stage(0.0, 0.85, "Planning each future with foresight"):
        outcomes = progress.each(_outcome, cases)
    own = values["environment"], values["recruitment"]
    if not case.fishery.random:
        own = ("variable", "ricker") if values["recruitment"] == "ricker" else ("steady", "random")
    focus = _SCENARIOS.index(own)
    outcome = outcomes[focus]
    with progress.stage(0.85, 1.0, "Trying harvest rules"):
        rules = _rules(cases[focus], outcome.constant_f)
    draws = values["realisations"], values["seed"]
    steady = _with_steady_rule(cases[focus].fishery, case.steady.rule, *draws)

    warnings += unconverged(*(found.foresight.convergence for found in outcomes))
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
    lead = _lead(case, rules)
    return Findings(
        answer=f"{lead} {_reasons(case, rules, steady)}",
        lead=lead,
        summary={
            "foresight_value": outcome.foresight.values.mean(),
            "foresight_sd": outcome.foresight.values.std(),
            "constant_f_value": outcome.constant.values.mean(),
            "rule_value": rules.spread.values.mean() if rules.spread else None,
            "rule_risk": rules.spread.risk if rules.spread else None,
            "rule_target_f": target,
            "rule_trigger": trigger,
            "rule_first_catch": rules.quota,
            "steady_value": steady.values.mean(),
            "steady_risk": steady.risk,
        },
        tables=case.in_currency(tables),
        warnings=[*warnings, *_doubts(case, outcome)],
        exhibits=lambda: _exhibits(case, outcomes, focus, rules, steady),
        convergence=outcome.foresight.convergence,
    )


def _doubts(case: Case, outcome: _Outcome) -> Iterator[Message]:
    if not case.fishery.random:
        finding = 'Your scenario has nothing random, so the answer is for "{label}".'
        step = "Choose random recruits or a variable environment to use your own."
        yield note("nothing_random", finding, step, label=outcome.label)
    if short := outcome.foresight.short:
        finding = "In {futures:count future} the floor cannot be met even with foresight."
        yield caution("floor_out_of_reach", finding, "Lower the floor.", futures=short)
    if case.limits.max_change is not None:
        finding = "The rules do not keep to the limit on change in f, so they can beat the bound."
        yield note("rules_unlimited", finding, "Clear that limit for a fair contest.")


def _lead(case: Case, rules: _Rules) -> str:
    if rules.chosen is None:
        return "No rule keeps the risk of SSB below the floor within 5%, not even closure."
    act = f"catch about {wording.about(rules.quota)} kt" if rules.quota else "catch nothing"
    return f"If the quota may change freely, {act} in {case.years[0]}."


def _reasons(case: Case, rules: _Rules, steady: Spread) -> str:
    rule = ""
    if rules.chosen and rules.spread:
        worth = case.money(rules.spread.values.mean())
        rule = f"That follows the best rule that keeps the risk within 5%, which is worth {worth}. "
    return (
        f"{rule}The steady plan is worth {case.money(steady.values.mean())} in the same futures, and "
        f"its risk of a spawning stock below the floor is {wording.chance(steady.risk)}."
        f"{case.floor_note}"
    )


def _exhibits(
    case: Case, outcomes: list[_Outcome], focus: int, rules: _Rules, steady: Spread
) -> Iterator[Exhibit]:
    axis, size = case.money_axis("Value")
    top = (max(rules.values.max(), 0) or 1.0) / size
    axes = Axis("Target f", "per year", ".3f"), Axis("Trigger SSB", "kt")
    chart = Map(*axes, rules.targets, rules.triggers, cells=True)
    chart.heat(rules.values / size, Axis("Mean value", axis.unit, range=(0, top)), colours.VALUE)
    chart.contours(100 * rules.risks, 25, 75, 25, colours.WHITE)
    chart.edge(rules.risks - RISK_LIMIT, "5% risk", colours.RED)
    if rules.chosen:
        chart.points(*rules.chosen, "Best within 5%", colours.WHITE, "star", 15)
    risky = "Lines give the risk in %: the highest yearly chance of SSB below the floor."
    safe = "Every rule here keeps the risk of SSB below the floor within 5%."
    yield chart.chart(
        "rules",
        "Harvest rules",
        f"f = target × min(1, SSB ÷ trigger). {risky if rules.risks.max() > RISK_LIMIT else safe}"
        f"{case.floor_note}",
    )

    outcome = outcomes[focus]
    spreads = [
        ("Foresight (upper bound)", outcome.foresight, colours.BEST),
        ("Steady plan", steady, colours.BLUE),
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
    spans = [dict.fromkeys(map(case.money, np.quantile(v, [0.05, 0.95]))) for v in bounds]
    columns: dict[str, Column] = {
        "Scenario": [o.label for o in outcomes],
        "Value if the future were known": ranked([v.mean() for v in bounds], case.money),
        "9 futures in 10": map(" to ".join, spans),
        "Constant f": [f"{o.constant_f:.3f}" for o in outcomes],
        "Its mean value": ranked([o.constant.values.mean() for o in outcomes], case.money),
        "Its risk": [risk_cell(o.constant.risk) for o in outcomes],
    }
    caption = "Foresight plans each future as if it were known. Constant f suits the mean future."
    yield Sheet.of("scenarios", "Six scenarios", caption, columns, focus)

    name, spread, colour = spreads[-1]
    plot = case.by_year("Catch", "kt").fan(case.years, spread.catch, colour)
    yield plot.chart("rule_catch", f"Catch: {name.lower()}", f"{outcome.label}.")

    def ssb_fan(spread: Spread, colour: str) -> Plot:
        plot = case.by_year("SSB", "kt").fan(case.years, spread.ssb, colour)
        return plot.level("y", case.limits.ssb_floor, "Floor", colours.RED)

    yield ssb_fan(spread, colour).chart("ssb_rule", f"SSB: {name.lower()}", f"{outcome.label}.")
    yield ssb_fan(steady, colours.BLUE).chart("ssb_steady", "SSB: steady plan", f"{outcome.label}.")
    for scenario, other in zip(_SCENARIOS, outcomes, strict=True):
        plot = ssb_fan(other.foresight, colours.BEST)
        title = f"SSB with foresight: {other.label[0].lower()}{other.label[1:]}"
        yield plot.chart(f"ssb_{'_'.join(scenario)}", title, "Each future is planned as if known.")


ANALYSIS = Analysis(
    name="uncertainty",
    label="Uncertainty",
    description="Random recruits and environment: foresight as an upper bound, beside harvest rules.",
    run=run,
    quantities={
        "foresight_value": money_figure("Value if the future were known"),
        "foresight_sd": money_figure(
            "Its standard deviation", alone="Standard deviation of the upper bound"
        ),
        "constant_f_value": money_figure("Constant f", alone="Value of constant f"),
        "rule_value": money_figure(
            "Value of the best rule", alone="Value of the best rule within 5% risk"
        ),
        "rule_risk": Quantity("Risk of the best rule", style="chance"),
        "rule_target_f": Quantity("Target f of the best rule", "per year"),
        "rule_trigger": Quantity("Trigger of the best rule", "kt"),
        "rule_first_catch": Quantity("First quota of the best rule", "kt"),
        "steady_value": money_figure("Steady plan's mean value"),
        "steady_risk": Quantity("Risk of the steady plan", style="chance"),
    },
    headline=("rule_first_catch", "rule_value", "steady_risk", "foresight_value"),
    slow=True,
)
