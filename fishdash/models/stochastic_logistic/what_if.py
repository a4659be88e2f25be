"""What if we are wrong: the pinned effort rule, applied to the stock of the current scenario."""

from collections.abc import Iterator

import numpy as np

from fishdash.cache.memo import cached
from fishdash.charts.plot import Axis, Plot
from fishdash.core.errors import InputError, quoted
from fishdash.core.findings import Chart, Findings, Quantity
from fishdash.core.parameters import named
from fishdash.models import loss as losses
from fishdash.models.common import RISK_LIMIT
from fishdash.models.loss import COLOURS, POLICIES, Loss
from fishdash.models.stochastic_logistic import solves
from fishdash.models.stochastic_logistic.case import FIRST_YEAR_PATHS, VALUE, Case
from fishdash.models.stochastic_logistic.outlook import fish_down_length
from fishdash.models.stochastic_logistic.values import Values
from fishdash.text import wording
from fishdash.text.messages import Message, caution, note
from solvers.numerics.arrays import Floats
from solvers.numerics.convergence import worst
from solvers.runtime import progress
from solvers.stochastic_logistic import mistaken
from solvers.stochastic_logistic.mistaken import Belief
from solvers.stochastic_logistic.model import Fishery
from solvers.stochastic_logistic.stepping import CATCH, STOCK

_PATHS = 2000
_STEP_ERROR = 1e-4
_EMPTY = 0.01  # As a share of the capacity.
_UNITS = {"stock_unit": "stock", "effort_unit": "effort", "time_unit": "time"}


@cached
def _evaluate(believed: Fishery, capacity: float, catchability: float, true: Fishery) -> Floats:
    return mistaken.evaluate(true, Belief(solves.solve_policy(believed), capacity, catchability))


def run(believed: Values, true: Values) -> Findings:
    _check_units(believed, true)
    pinned, case = Case({**believed, "years": true["years"]}), Case(true)
    fishery, cases = case.fishery, [pinned, case]
    with progress.stage(0.0, 0.3, "Finding both optima"):
        beliefs = progress.each(lambda held: Belief(held.best, *_ratios(held, case)), cases)
        judged = _judged_periods(pinned, case)
    with progress.stage(0.3, 0.5, "Following both optima"):
        worth = progress.each(
            lambda held: _evaluate(held.fishery, *_ratios(held, case), fishery), cases
        )
    rules = [belief.rule(fishery, case.instant) for belief in beliefs]
    with progress.stage(0.5, 0.9, "Simulating futures"):
        trial = case.trial(fishery.years, case.instant, _PATHS)
        futures = progress.each(lambda rule: solves.fans(fishery, rule, trial), rules)
    with progress.stage(0.9, 1.0):
        first_year = case.trial(1, case.instant, FIRST_YEAR_PATHS)
        quotas = case.capacity * solves.score(fishery, rules, first_year).means[:, CATCH, 0]
    fans, below = [found[0] for found in futures], [found[1] for found in futures]
    earned, best = (float(np.interp(case.stock, np.exp(case.best.nodes), v)) for v in worth)
    size = max(abs(best), 1e-3 * abs(float(np.interp(1.0, np.exp(case.best.nodes), worth[1]))))
    same = np.array_equal(worth[0], worth[1])
    loss = Loss(best, earned, _STEP_ERROR * size + 1e-9, case.money, same=same)
    risks = [float(chances[:judged].max()) for chances in below]
    today = np.zeros(1), np.array([case.stock])
    efforts = [belief.mortality(fishery, *today)[0, 0] / case.catchability for belief in beliefs]
    early = [fan[STOCK, :, :judged] for fan in fans]
    tables: dict[str, dict[str, object]] = {
        "what_if": {
            "policy": POLICIES,
            "value_{currency}": [loss.followed, best],
            "risk": risks,
            "quota_{stock_unit}": quotas,
            "effort_{effort_unit}": efforts,
        },
        "futures": {
            "policy": np.array(POLICIES)[:, None],
            "{period}": np.arange(1, fishery.years + 1),
            "end_stock_p50_{stock_unit}": [case.capacity * fan[STOCK, 2] for fan in fans],
            "catch_p50_{stock_unit}": [case.capacity * fan[CATCH, 2] for fan in fans],
            "below_blim_probability": below,
        },
    }
    return loss.findings(
        _risk(case, risks, judged),
        figures={"risk": risks, "quota": quotas, "effort": efforts},
        tables={name: case.table(columns) for name, columns in tables.items()},
        doubts=[*_horizon(believed, case, judged), *_doubts(case, beliefs[0], early)],
        of_the_best=case.cautions(),
        exhibits=lambda: _charts(case, beliefs, fans, below, worth, judged),
        convergence=worst(pinned.best.convergence, case.best.convergence),
    )


def _check_units(believed: Values, true: Values) -> None:
    for name, measured in _UNITS.items():
        if named(believed, name) != named(true, name):
            raise InputError(
                f"The pinned optimum cannot be followed here: its unit of {measured} is "
                f"{quoted(named(believed, name))}, but the current scenario's is "
                f"{quoted(named(true, name))}. Pin a scenario of the same stock, in the same units."
            )


def _ratios(held: Case, case: Case) -> tuple[float, float]:
    return case.capacity / held.capacity, case.catchability / held.catchability


def _judged_periods(pinned: Case, case: Case) -> int:
    """Those before the final fish-down. The pinned policy's may hide at most half of the horizon."""
    years = case.fishery.years
    true, believed = (fish_down_length(c.fishery, c.best) for c in (case, pinned))
    ignored = max(true, min(believed, years / 2))
    return max(int(years - ignored), 1)


def _risk(case: Case, risks: list[float], judged: int) -> str:
    span = f"any of the first {case.duration(judged)}" if judged > 1 else f"a {case.period}"
    odds = losses.against(*map(wording.chance, risks))
    already = "The stock is already below Blim. " if case.stock < case.limit else ""
    return f"{already}The highest chance of being below Blim after {span} is {odds}"


def _horizon(believed: Values, case: Case, judged: int) -> Iterator[Message]:
    years = case.fishery.years
    yield from losses.other_horizon(believed["years"], years, "policy", case.period)
    if judged < years / 2:
        yield caution(
            "short_horizon",
            "The horizon is so short that most of it is the final fish-down, which the risk "
            "leaves out.",
            "Lengthen it.",
        )


def _doubts(case: Case, belief: Belief, stocks: list[Floats]) -> Iterator[Message]:
    """`stocks` are each policy's quantiles, before the fish-down."""
    fishery, (followed, best) = case.fishery, stocks
    met = np.linspace(min(followed.min(), case.stock), max(followed.max(), case.stock), 50)
    asked = belief.asked(np.linspace(0, fishery.years, 50), met)
    for broken, limit, side, end in (
        (asked.max() > fishery.cap * (1 + 1e-6), fishery.cap, "more", "most"),
        (asked.min() < fishery.floor * (1 - 1e-6), fishery.floor, "less", "least"),
    ):
        if broken:
            yield note(
                "pinned_fleet_limit",
                "At times the pinned optimum asks for {side} effort than the current fleet's {end}, "
                "{effort} {unit}, and is held to that.",
                "Check the limits: they are multiples of r/q, so they move with r and q.",
                side=side,
                end=end,
                effort=limit / case.catchability,
                unit=case.values["effort_unit"],
            )
    if followed[2].min() < _EMPTY <= min(best[2].min(), case.stock):
        yield caution(
            "pinned_extinction",
            "In the typical future the pinned optimum takes the stock to under 1% of its capacity. "
            "The current optimum does not.",
            losses.TOO_RISKY,
        )


def _charts(
    case: Case,
    beliefs: list[Belief],
    fans: list[Floats],
    below: list[Floats],
    worth: list[Floats],
    judged: int,
) -> Iterator[Chart]:
    ends = np.arange(case.fishery.years + 1.0)
    spreads = [case.capacity * np.insert(fan[STOCK], 0, case.stock, axis=1) for fan in fans]
    plot = losses.fans(Plot(case.time_axis(), case.stock_axis(from_zero=True)), ends, spreads)
    yield case.reference_levels(plot, "y").chart(
        "what_if_stock",
        "Where the stock may go under each policy",
        "Lines are medians, and bands hold 9 futures in 10. Both meet the same shocks.",
    )
    plot = Plot(case.time_axis(), Axis("Chance of being below Blim", "%", ".1f", from_zero=True))
    chances = [100 * np.append(case.stock < case.limit, found[:judged]) for found in below]
    losses.lines(plot, ends[: judged + 1], chances).level("y", 100 * RISK_LIMIT, "ICES limit")
    yield plot.chart("what_if_risk", "The risk under each policy", "Until the final fish-down.")
    stocks, today = np.linspace(0, max(1.25, 1.1 * case.stock), 251)[1:], case.values["stock"]
    plot = Plot(case.stock_axis(), case.effort_axis()).level("x", today, "Today")
    mortalities = np.array([b.mortality(case.fishery, np.zeros(1), stocks)[0] for b in beliefs])
    losses.lines(plot, case.capacity * stocks, mortalities / case.catchability)
    yield plot.chart(
        "what_if_effort", "Today's effort by stock", "Within the current fleet's limits."
    )
    lost = np.interp(stocks, np.exp(case.best.nodes), np.maximum(worth[1] - worth[0], 0))
    axis, scale = case.money_axis("Value lost", float(lost.max()))
    plot = Plot(case.stock_axis(), axis).level("x", today, "Today")
    plot.line(case.capacity * stocks, lost / scale, "", COLOURS[0])
    yield plot.chart("what_if_loss", "Where being wrong costs most", "From each starting stock.")


WHAT_IF = losses.declared(
    run,
    VALUE,
    {
        "risk": Quantity("Chance below Blim", style="chance"),
        "quota": Quantity("Catch this {time_unit}", "{stock_unit}"),
        "effort": Quantity("Effort now", "{effort_unit}"),
    },
    headline=("followed_risk", "risk"),
)
