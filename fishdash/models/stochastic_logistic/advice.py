"""The `advice` analysis: catch options for the coming year, as in an ICES advice sheet."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from fishdash.charts import colours
from fishdash.charts.plot import Axis, Plot
from fishdash.core.findings import Column, Exhibit, Findings, Quantity, Sheet
from fishdash.core.model import Analysis
from fishdash.models.common import risk_cell
from fishdash.models.stochastic_logistic import plan as plans
from fishdash.models.stochastic_logistic.case import FIRST_YEAR_PATHS, Case, money_figure
from fishdash.models.stochastic_logistic.looks import RULES, STEADY
from fishdash.models.stochastic_logistic.values import Values
from fishdash.text import wording
from fishdash.text.messages import Message, caution
from solvers.stochastic_logistic import rules
from solvers.stochastic_logistic.model import TRIGGER_SHARE
from solvers.stochastic_logistic.scores import records
from solvers.stochastic_logistic.simulation import EffortRule, Trial
from solvers.stochastic_logistic.stepping import CATCH, MORTALITY, STOCK

_ICES_PERCENTILE = 0.35
_PERCENTILE = "ices-percentile"
_STEADY = "steady"
_LAST = {
    "last-catch": ("Last catch", 1.0),
    "last-catch-plus-15": ("Last catch + 15%", 1.15),
    "last-catch-minus-15": ("Last catch − 15%", 0.85),
}
_LOOKS = {
    **{name: look[:2] for name, look in RULES.items()},
    **{name: (label, colours.ORANGE) for name, (label, _) in _LAST.items()},
    _PERCENTILE: ("ICES rule, 35th percentile", colours.GREEN),
    _STEADY: STEADY[:2],
    "best": ("Optimum", colours.BEST),
}


@dataclass(frozen=True)
class _Option:
    name: str
    label: str
    colour: str
    quota: float | None
    """None for an option that sets an F."""
    catch: float
    mortality: float
    stock: float
    change: float
    risk: float
    given_up: float | None
    """None for an option that gains by going below the least effort."""


def _ices_mortality(case: Case) -> float:
    growth = case.growth
    share = min(case.stock / (TRIGGER_SHARE * growth.msy_stock), 1) * (case.stock >= case.limit)
    return share * growth.msy_mortality


def _ices_percentile(case: Case, trial: Trial) -> float:
    """ICES's last step: a cautious percentile of the catches that its rule's F would bring."""
    mortality = _ices_mortality(case)
    # ICES's advice takes no account of the fleet's most effort.
    fishery = replace(case.fishery, cap=max(case.fishery.cap, mortality))
    yearly, _ = records(fishery, [rules.constant_mortality(mortality)], trial)
    return float(np.quantile(yearly[0, CATCH, 0], _ICES_PERCENTILE))


def _quotas(case: Case, percentile: float, steady: float) -> dict[str, float]:
    """Of the options that fix one, as shares of the capacity."""
    quotas, last = {_PERCENTILE: percentile, _STEADY: steady}, case.values["last_catch"]
    if last is not None:
        quotas |= {name: factor * last / case.capacity for name, (_, factor) in _LAST.items()}
    return quotas


def _bases(case: Case, best: EffortRule, quotas: dict[str, float]) -> dict[str, EffortRule]:
    growth = case.growth
    mortalities = {
        "ices": _ices_mortality(case),
        "f-msy": growth.msy_mortality,
        "sustainable": case.sustainable.mortality if case.sustainable else None,
        "no-fishing": 0.0,
    }
    bases = {"best": best}
    bases |= {name: rules.constant_mortality(f) for name, f in mortalities.items() if f is not None}
    return bases | {name: rules.constant_catch(quota) for name, quota in quotas.items()}


def run(values: Values) -> Findings:
    case = Case(values)
    best, trial = case.continuous(1, FIRST_YEAR_PATHS)
    percentile = _ices_percentile(case, trial)
    plan = plans.plan_of(case, case.value)
    quotas = _quotas(case, percentile, plan.quota)
    bases, fishery = _bases(case, best, quotas), case.fishery
    yearly, worth = records(fishery, list(bases.values()), trial)
    stocks = yearly[:, STOCK, 0]
    later = case.best.read(case.best.value, np.ones(1), stocks.ravel()).reshape(stocks.shape)
    totals = (worth + np.exp(-fishery.discount_rate) * later).mean(axis=1)
    options = []
    for name, year, total in zip(bases, yearly[:, :, 0], totals, strict=True):
        mean = year.mean(axis=1)
        label, colour = _LOOKS[name]
        barred = total > totals[0] and mean[MORTALITY] < fishery.floor
        options.append(
            _Option(
                name,
                label,
                colour,
                quota=case.capacity * quotas[name] if name in quotas else None,
                catch=case.capacity * mean[CATCH],
                mortality=mean[MORTALITY],
                stock=case.capacity * mean[STOCK],
                change=mean[STOCK] / case.stock - 1,
                risk=float(np.mean(year[STOCK] < case.limit)),
                given_up=None if barred else max(totals[0] - total, 0.0),
            )
        )
    columns = {
        "basis": [option.name for option in options],
        "catch_{stock_unit}": [option.catch for option in options],
        "fishing_mortality_per_{period}": [option.mortality for option in options],
        "next_stock_{stock_unit}": [option.stock for option in options],
        "stock_change_percent": [100 * option.change for option in options],
        "below_limit_probability": [option.risk for option in options],
        "value_given_up_{currency}": [option.given_up for option in options],
    }
    first, ices = options[:2]
    allowed = (
        f"sets a quota of about {case.weight(plan.quota)}" if plan.quota else "allows no catch"
    )
    lead = f"The steady plan {allowed} for {case.period_name(1)}."
    return Findings(
        answer=f"{lead} {_answer(case, first, ices, percentile)}",
        lead=lead,
        summary={
            "quota": first.catch,
            "next_stock": first.stock,
            "below_limit_probability": first.risk,
            "ices_catch": ices.catch,
            "ices_value_given_up": ices.given_up,
            "ices_percentile_catch": case.capacity * percentile,
            "steady_quota": case.capacity * plan.quota,
        },
        tables={"advice": case.table(columns)},
        warnings=[*case.cautions(), *case.edge_warning(), *_capped(case, bases, options)],
        exhibits=lambda: _exhibits(case, options),
        convergence=case.best.convergence,
    )


def _answer(case: Case, best: _Option, ices: _Option, percentile: float) -> str:
    first, second = (
        f"about {case.weight(option.catch / case.capacity)}" if option.catch > 0 else "nothing"
        for option in (best, ices)
    )
    last_step = ""
    if percentile > 0:
        last_step = (
            " on average. To allow for survey error, ICES itself would advise about "
            f"{case.weight(percentile)}"
        )
    return (
        f"The optimum, which changes its catch at any moment, takes {first}. The "
        f"ICES rule takes {second}{last_step}."
    )


def _capped(case: Case, bases: dict[str, EffortRule], options: list[_Option]) -> Iterator[Message]:
    short = [
        option.label
        for option, rule in zip(options[1:], list(bases.values())[1:], strict=True)
        if rule.target > case.fishery.cap
        or (rule.table is not None and option.catch < 0.99 * case.capacity * rule.table[0, 0])
    ]
    if short:
        finding = "The fleet's most effort holds these options below their aim: {options}."
        yield caution("fleet_limit", finding, "Check that limit.", options=wording.listing(short))


def _landed(case: Case, steady: _Option) -> str:
    quota, catch = wording.number(steady.quota or 0.0), wording.number(steady.catch)
    caption = "Means, which differ from a quota where the fleet's limits on effort bind."
    if quota == catch:
        return caption
    return f"{caption} The steady quota of {quota} {case.unit} lands {catch} {case.unit}."


def _exhibits(case: Case, options: list[_Option]) -> Iterator[Exhibit]:
    options = sorted(options, key=lambda option: option.name != _STEADY)
    labels, fills = [o.label for o in options], [o.colour for o in options]
    losses = ["–" if o.given_up is None else case.money(o.given_up) for o in options]
    catches = [wording.number(o.catch) for o in options]
    columns: dict[str, Column] = {
        "Basis": labels,
        f"Quota ({case.unit})": [
            "–" if o.quota is None else wording.number(o.quota) for o in options
        ],
        f"Mean landings ({case.unit})": catches,
        "F": [wording.number(o.mortality) for o in options],
        f"Stock next {case.period} ({case.unit})": [wording.number(o.stock) for o in options],
        "Change in stock": [wording.percent(o.change, signed=True) for o in options],
        "Chance below Blim": [risk_cell(o.risk) for o in options],
        "Value given up": losses,
    }
    caption = (
        f"Means of {FIRST_YEAR_PATHS:,} futures from today's stock. An option holds for one "
        f"{case.period}, and the optimum follows. Blim is {case.weight(case.limit)}. The ICES "
        "rule holds an F. Its 35th percentile and the steady plan are fixed quotas, which the "
        "fleet may fall short of."
    )
    sheet = Sheet.of("options", "Catch options", caption, columns, marked=0)
    plot = Plot(Axis("Mean landings", case.unit, from_zero=True), Axis(""))
    yield plot.bars(labels, [o.catch for o in options], fills, catches).chart(
        "catch", f"Expected landings this {case.period}", _landed(case, options[0])
    )
    amounts = np.array([o.given_up or 0.0 for o in options])
    axis, scale = case.money_axis("Value given up", amounts.max())
    plot = Plot(axis, Axis("")).bars(labels, amounts / scale, fills, losses)
    caption = f"The cost of following it for this one {case.period}."
    yield plot.chart("given_up", "What each option gives up", caption)
    yield sheet


ANALYSIS = Analysis(
    name="advice",
    label="Catch options",
    description="Catch options for the coming period, each with its F, risk and cost.",
    run=run,
    quantities={
        "quota": Quantity("Optimum's catch", "{stock_unit}"),
        "next_stock": Quantity("Optimum's stock next {time_unit}", "{stock_unit}"),
        "below_limit_probability": Quantity("Optimum's chance below Blim", style="chance"),
        "ices_catch": Quantity("ICES rule's mean catch", "{stock_unit}"),
        "ices_value_given_up": money_figure(
            "What it gives up", alone="Value that the ICES rule gives up"
        ),
        "ices_percentile_catch": Quantity(
            "Quota that ICES would advise",
            "{stock_unit}",
            alone="ICES's quota, at the 35th percentile",
        ),
        "steady_quota": plans.QUOTA,
    },
    headline=("steady_quota", "quota", "ices_catch", "ices_percentile_catch"),
)
