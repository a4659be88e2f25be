"""Rules: what safety, steadiness and ignorance cost, and how simpler rules do."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from fishdash.charts import colours
from fishdash.charts.maps import Map
from fishdash.charts.plot import Axis, Plot
from fishdash.core.findings import Cell, Chart, Findings, Sheet, shaded, table
from fishdash.core.model import Analysis
from fishdash.models.advising import units, verdict
from fishdash.models.advising.advice import Advice
from fishdash.text import wording
from solvers.numerics.arrays import Floats
from solvers.rules.rule import NO_CAP
from solvers.rules.search import CLOSED, TARGETS, Search
from solvers.runtime import progress

_GAINS = {
    "safety_cost": "Dropping the risk limit",
    "steadiness_cost": "Dropping the cap",
    "survey_gain": "A survey twice as precise",
    "knowledge_gain": "Knowing everything",
}


@dataclass(frozen=True)
class _Score:
    name: str
    label: str
    quota: float
    value: float
    risk: float
    mean_catch: float
    variability: float


def findings(asked: Advice) -> Findings:
    stock, values = asked.stock, asked.values
    advice = asked.changed(target=None, trigger=None)
    with progress.stage(0.0, 0.5):
        scores = [
            _score("advice", "The best safe rule", advice.quota, advice.search, advice.chosen)
        ]
        if asked.settings != advice.settings:
            scores.append(_score("own", "Your rule", asked.quota, asked.search, asked.chosen))
        for names, rule in advice.rivals.items():
            search = advice.search_among([advice.rules[CLOSED], rule])
            scores.append(_score(*names, advice.quota_by(rule), search, 1))
        scores += _simpler(advice)
    with progress.stage(0.5, 1.0):
        gains = _gains(advice)
    by_name = {score.name: score for score in scores}
    summary = {
        "value": advice.value,
        **gains,
        "constant_catch_value": by_name["constant-catch"].value,
        "constant_f_value": by_name["constant-f"].value,
    }
    value = units.column("value", units.value_unit(values))
    targets, triggers = np.transpose(advice.settings[1:])
    tables = {
        "rules": table(
            rule=[score.name for score in scores],
            **{
                stock.column("quota"): [score.quota for score in scores],
                value: [score.value for score in scores],
                stock.column("mean_catch"): [score.mean_catch for score in scores],
            },
            risk=[score.risk for score in scores],
            catch_variability=[score.variability for score in scores],
        ),
        "grid": table(
            target=targets,
            trigger=triggers,
            **{value: advice.search.values[1:]},
            risk=advice.search.risks[1:],
        ),
        "gains": table(change=list(gains), **{value: list(gains.values())}),
    }
    return verdict.findings(
        stock,
        *_answer(advice, gains, by_name),
        summary,
        tables,
        lambda: [_map(advice, asked), _gain_chart(advice, gains), _sheet(advice, scores)],
    )


def _score(name: str, label: str, quota: float, search: Search, place: int) -> _Score:
    catch, variability = search.means.catch[place].mean(), search.means.variability[place]
    figures = (search.values[place], search.risks[place], catch, variability)
    return _Score(name, label, quota, *map(float, figures))


def _simpler(advice: Advice) -> list[_Score]:
    """The best safe one of each kind. Neither has a cap, nor ever closes the fishery."""
    msy, closed = advice.stock.msy, advice.rules[CLOSED]
    plain = closed._replace(limit=0.0, trigger=0.0, max_change=NO_CAP)
    kinds = {
        "constant-catch": [plain._replace(fixed=share * msy) for share in TARGETS],
        "constant-f": [plain._replace(rate=advice.rate_at(share)) for share in TARGETS],
    }
    scores = []
    for name, rules in kinds.items():
        search = advice.search_among([closed, *rules])
        rule = [closed, *rules][search.best]
        if name == "constant-catch":
            label = f"A constant catch of {advice.stock.about(rule.fixed)}"
        else:
            label = f"A constant F: {advice.rate_in_words(rule.rate)}"
        scores.append(_score(name, label, advice.quota_by(rule), search, search.best))
    return scores


def _gains(advice: Advice) -> dict[str, float]:
    """Each keeps the other limits, but for the last. All are on the same futures."""
    precise = replace(advice.trial, assessment_cv=advice.trial.assessment_cv / 2)
    with progress.stage(0.0, 0.5):
        uncapped = advice.search_among(advice.changed(max_change=None).rules)
    with progress.stage(0.5, 1.0):
        surveyed = advice.search_among(advice.rules, precise)
    best = (
        advice.search.values.max(),
        uncapped.values[uncapped.best],
        surveyed.values[surveyed.best],
        advice.value_knowing_all(),
    )
    return {key: float(value - advice.value) for key, value in zip(_GAINS, best, strict=True)}


def _share(advice: Advice, amount: float) -> str:
    """Of the best safe rule's value, where that is above zero."""
    if advice.value <= 0:
        return units.about_worth(amount, advice.values)
    return wording.percent(round(amount / advice.value, 3))


def _answer(
    advice: Advice, gains: dict[str, float], scores: dict[str, _Score]
) -> tuple[str, list[str]]:
    def effect(key: str) -> str:
        if abs(gains[key]) <= 5e-4 * advice.value:
            return "add next to nothing"
        return f"{'add' if gains[key] > 0 else 'lose'} {_share(advice, abs(gains[key]))}"

    def against(name: str) -> str:
        gap = scores[name].value - advice.value
        return f"{_share(advice, abs(gap))} {'more' if gap > 0 else 'less'}"

    worth = units.about_worth(advice.value, advice.values)
    kind = " in discounted catch" if advice.values["price"] is None else ""
    lead = f"The best safe rule is worth {worth}{kind}."
    if advice.chosen == CLOSED:
        lead = "No rule that fishes is both safe and profitable."
    rest = [
        f"Dropping the risk limit would {effect('safety_cost')}, and dropping the cap would "
        f"{effect('steadiness_cost')}. A survey twice as precise would {effect('survey_gain')}.",
        f"{advice.knowing_all} would {effect('knowledge_gain')}.",
    ]
    if advice.chosen != CLOSED:
        rest.append(
            f"The best safe constant catch earns {against('constant-catch')}, and the best safe "
            f"constant F, which has no cap, {against('constant-f')}."
        )
    if own := scores.get("own"):
        rest.append(f"Your rule earns {against('own')}, at a risk of {wording.chance(own.risk)}.")
    return f"{lead} {rest[0]}", rest[1:]


def _map(advice: Advice, asked: Advice) -> Chart:
    def surface(figures: Floats) -> Floats:
        return figures[1:].reshape(len(TARGETS), len(advice.triggers))[:, ::-1]

    search = advice.search
    axes = Axis("Target", "× Fmsy", ".2f"), Axis("Trigger", f"× {advice.trigger_base}", ".2f")
    sets = {"x": "target", "y": "trigger"}
    plot = Map(*axes, np.array(TARGETS), np.array(advice.triggers), sets, cells=True)
    plot.heat(surface(search.values), Axis("Value", units.value_unit(advice.values)), colours.VALUE)
    excess = surface(search.risks) - search.risk_limit
    plot.edge(excess, f"{wording.percent(search.risk_limit)} risk", colours.RED)
    if advice.chosen != CLOSED:
        plot.points(*advice.settings[advice.chosen], "Best safe rule", colours.WHITE, "star", 16)
    if asked.settings != advice.settings and asked.chosen != CLOSED:
        plot.points(*asked.settings[asked.chosen], "Your rule", colours.PURPLE, size=13)
    safety = "Rules below and to the right of the red line break the risk limit."
    if excess.max() <= 0 or excess.min() >= 0:
        safety = f"{'Every' if excess.max() <= 0 else 'No'} rule here keeps the risk limit."
    return plot.chart("map", "The value of each rule", f"{safety} Click to try one.")


def _gain_chart(advice: Advice, gains: dict[str, float]) -> Chart:
    plot = Plot(Axis("Value gained", units.value_unit(advice.values), from_zero=True), Axis(""))
    texts = [_share(advice, gain) for gain in gains.values()]
    fills = [colours.RED, colours.ORANGE, colours.SKY, colours.BEST]
    return plot.bars(list(_GAINS.values()), list(gains.values()), fills, texts).chart(
        "gains",
        "What safety, steadiness and ignorance cost",
        "Against the best safe rule. Knowing everything also drops the limit and the cap.",
    )


def _sheet(advice: Advice, scores: list[_Score]) -> Sheet:
    stock, values = advice.stock, [score.value for score in scores]
    columns = {
        "Rule": [Cell(score.label) for score in scores],
        f"Quota (TAC) for {stock.quota_year}": [Cell(stock.weight(s.quota)) for s in scores],
        "Value": shaded([units.worth(value, advice.values) for value in values], values),
        "Risk": [units.risk_cell(s.risk, advice.values["risk_limit"]) for s in scores],
        "Mean catch": [Cell(stock.weight(score.mean_catch)) for score in scores],
        "Yearly change in catch": [Cell(f"{score.variability:.0%}") for score in scores],
    }
    caption = (
        "Each simpler rule is the best safe one of its kind, up to the MSY or Fmsy, with no cap."
    )
    return Sheet.of("scorecard", "Beside simpler rules", caption, columns, marked=0)


QUANTITIES = {
    "value": units.value_figure("Value"),
    "safety_cost": units.value_figure("Cost of safety"),
    "steadiness_cost": units.value_figure("Cost of the cap"),
    "survey_gain": units.value_figure("Gain from a better survey"),
    "knowledge_gain": units.value_figure("Gain from knowing all"),
    "constant_catch_value": units.value_figure("Value of a constant catch"),
    "constant_f_value": units.value_figure("Value of a constant F"),
}


def analysis(run: Callable[[Any], Findings]) -> Analysis:
    return Analysis(
        name="rules",
        label="Rules",
        description="What do safety, steadiness and ignorance cost?",
        run=run,
        quantities=QUANTITIES,
        headline=("value", *_GAINS),
    )
