"""Rules: what safety, steadiness and ignorance cost, and how simpler rules do."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

from fishdash.charts import colours
from fishdash.charts.plot import Axis, Plot
from fishdash.core.findings import Cell, Chart, Findings, Sheet, shaded, table
from fishdash.core.model import Analysis
from fishdash.models.advising import units, verdict
from fishdash.models.advising.advice import Advice
from fishdash.text import wording
from solvers.rules.constant import ConstantCatch
from solvers.rules.rule import NO_CAP, Control, Rule
from solvers.rules.search import CLOSED, TARGETS, Search
from solvers.rules.sloped import Sloped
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


def _findings(asked: Advice) -> Findings:
    stock, values = asked.stock, asked.values
    if not asked.tried:
        lead = "Rules cannot be tried with no history of the stock."
        rest = ["Add the stock numbers of earlier years. The forecast is under Options."]
        empty = {"rules": table(rule=[])}
        return verdict.findings(stock, lead, rest, dict.fromkeys(QUANTITIES), empty, list)
    advice = asked.searched
    with progress.stage(0.0, 0.5):
        scores = [
            _score("advice", "The best safe rule", advice.quota, advice.search, advice.chosen)
        ]
        if asked is not advice:
            scores.append(_score("own", "Your rule", asked.quota, asked.search, asked.chosen))
        for (name, label), rule in advice.rivals.items():
            search = advice.search_among([advice.rules[CLOSED], rule])
            scores.append(_score(name, label, advice.quota_by(rule), search, 1))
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
    own = None if asked is advice or asked.chosen == CLOSED else asked.family.setting(asked.chosen)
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
            **advice.family.columns(),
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
        lambda: [
            advice.family.map(advice.search, own),
            _gain_chart(advice, gains),
            _sheet(advice, scores),
        ],
    )


def _score(name: str, label: str, quota: float, search: Search, place: int) -> _Score:
    catch, variability = search.means.catch[place].mean(), search.means.variability[place]
    figures = (search.values[place], search.risks[place], catch, variability)
    return _Score(name, label, quota, *map(float, figures))


def _simpler(advice: Advice) -> list[_Score]:
    """The best safe one of each kind. Neither has a cap, nor ever closes the fishery."""
    known, closed = advice.stock.yardsticks, advice.rules[CLOSED]
    catches = [share * known.msy for share in (0.0, *TARGETS)]
    rates = [min(share * known.fmsy, known.highest_rate) for share in (0.0, *TARGETS)]
    kinds: dict[str, tuple[Sequence[Control], list[str]]] = {
        "constant-catch": (
            [ConstantCatch(catch) for catch in catches],
            [f"A constant catch of {advice.stock.about(catch)}" for catch in catches],
        ),
        "constant-f": (
            [Sloped(rate) for rate in rates],
            [f"A constant F: {advice.action_at(rate)}" for rate in rates],
        ),
    }
    scores = []
    for name, (controls, labels) in kinds.items():
        rules = [Rule(c, NO_CAP, closed.reopening, first_most=closed.first_most) for c in controls]
        best = (search := advice.search_among(rules)).best
        scores.append(_score(name, labels[best], advice.quota_by(rules[best]), search, best))
    return scores


def _gains(advice: Advice) -> dict[str, float]:
    """Each keeps the other limits, but for the last. All are on the same futures."""
    observation = advice.trial.observation
    precise = replace(advice.trial, observation=replace(observation, cv=observation.cv / 2))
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
    return wording.percent(amount / advice.value)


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
        rest.append(
            f"Your rule earns {against('own')}, at a risk of {advice.stock.chance(own.risk)}."
        )
    return f"{lead} {rest[0]}", rest[1:]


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
        "Yearly change in catch": [Cell(wording.percent(score.variability)) for score in scores],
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


def analysis(advice_for: Callable[[Any], Advice]) -> Analysis:
    return Analysis(
        name="rules",
        label="Rules",
        description="What do safety, steadiness and ignorance cost?",
        run=lambda values: _findings(advice_for(values)),
        quantities=QUANTITIES,
        headline=("value", *_GAINS),
    )
