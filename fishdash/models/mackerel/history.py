"""The `history` analysis: 1980–2014 as it was fished, against the optimum."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from fishdash.charts import colours
from fishdash.core import own_stock
from fishdash.core.errors import InputError, ParameterError
from fishdash.core.findings import Chart, Findings, Quantity, Table, table
from fishdash.core.model import Analysis
from fishdash.core.parameters import changed
from fishdash.models.mackerel.case import VALUE, Case, money_figure
from fishdash.models.mackerel.presets import HINDSIGHT
from fishdash.models.mackerel.values import Values
from fishdash.text import wording
from fishdash.text.messages import Message, caution, note
from solvers.mackerel.kernels import BIOMASS, CATCH, PROFIT, SSB, F
from solvers.mackerel.plan import follow

_COLUMNS = {F: "f_per_year", CATCH: "catch_kt", SSB: "ssb_kt", PROFIT: "profit_million"}
_CREDIT = "Real figures: ICES, 2019."
_HINDSIGHT_NOTE = note(
    "hindsight_preset",
    "This view uses the Hindsight preset's stock, horizon, cost, recruitment, selectivity and limit "
    "on change.",
    "Choose that preset to change them.",
)


def real_record() -> np.ndarray:
    return np.genfromtxt(Path(__file__).with_name("history.csv"), delimiter=",", names=True)


def run(values: Values) -> Findings:
    if own_stock.is_own(values):
        raise InputError(
            "This view replays the real history of Northeast Atlantic mackerel, so it does not "
            "apply to your own stock. Your stock's history is on the charts of the Plan view."
        )
    record = real_record()
    own = (values["first_year"], values["years"]) == (1980, len(record))
    case = Case(values if own else changed(values, **HINDSIGHT))
    if not case.mean_selectivity.all():
        raise ParameterError(
            "at_age", "The ages of the mean F are not fished, so it cannot be converted."
        )
    best, fished = case.best, follow(case.world, record["mean_f"] / case.mean_selectivity)
    history = table(
        year=case.years,
        real_mean_f_per_year=record["mean_f"],
        real_catch_kt=record["catch_kt"],
        real_ssb_kt=record["ssb_kt"],
        **{
            f"{name}_{column}": plan.totals[figure]
            for name, plan in (("as_fished", fished), ("best", best))
            for figure, column in _COLUMNS.items()
        },
    )
    gap = fished.totals[CATCH].sum() / record["catch_kt"].sum() - 1
    return Findings(
        answer=(
            "In the model, 1980–2014 as it was fished is worth "
            f"{case.money(fished.value)}. The optimum "
            f"is worth {case.money(best.value)}, with a mean f of {wording.number(best.f.mean(), 2)} "
            f"against {wording.number(fished.f.mean(), 2)}."
        ),
        summary={
            "value": best.value,
            "historical_value": fished.value,
            "historical_mean_catch": fished.totals[CATCH, 14:].mean(),
            "historical_mean_biomass": fished.totals[BIOMASS, 14:].mean(),
            "mean_catch": best.totals[CATCH, 14:].mean(),
            "mean_biomass": best.totals[BIOMASS, 14:].mean(),
            "real_mean_catch": record["catch_kt"][14:].mean(),
        },
        tables=case.in_currency({"history": history}),
        warnings=[_rough(gap), *case.cautions(), *([] if own else [_HINDSIGHT_NOTE])],
        exhibits=lambda: _charts(case, history),
        convergence=best.convergence,
    )


def _rough(gap: float) -> Message:
    finding = (
        "At the real mortality the model's catches are {gap:percent} {side} than the real ones."
    )
    step, side = "Take its sums of money as rough.", "lower" if gap < 0 else "higher"
    return caution("rough_history", finding, step, gap=abs(gap), side=side)


def _charts(case: Case, history: Table) -> Iterator[Chart]:
    converted = "ICES's mean F, converted to the f of fully selected ages."
    for figure, label, unit, caption in (
        (CATCH, "Catch", "kt", f"The gap from the real line is the model's error. {_CREDIT}"),
        (SSB, "SSB", "kt", f"At the start of each year. {_CREDIT}"),
        (F, "Fishing mortality", "per year", converted),
        (PROFIT, "Profit", f"{case.values['currency']} m", "In the model, not discounted."),
    ):
        plot, column = case.by_year(label, unit), _COLUMNS[figure]
        if f"real_{column}" in history:
            plot.line(case.years, history[f"real_{column}"], "Real", colours.ORANGE, "dot")
        plot.line(case.years, history[f"as_fished_{column}"], "Model, as fished", colours.RED)
        plot.line(case.years, history[f"best_{column}"], "Optimum", colours.BEST)
        yield plot.chart(column.partition("_")[0], f"{label}, 1980–2014", caption)


ANALYSIS = Analysis(
    name="history",
    label="History",
    description="1980–2014 at the real fishing mortality, against the optimum.",
    run=run,
    presets_only=True,
    quantities={
        "value": VALUE,
        "historical_value": money_figure("Value as fished"),
        "historical_mean_catch": Quantity("Model catch as fished, 1994–2014", "kt"),
        "historical_mean_biomass": Quantity("Model biomass as fished, 1994–2014", "kt"),
        "mean_catch": Quantity("Optimum's catch, 1994–2014", "kt"),
        "mean_biomass": Quantity("Optimum's biomass, 1994–2014", "kt"),
        "real_mean_catch": Quantity("Real catch, 1994–2014", "kt"),
    },
    headline=("value", "historical_value", "historical_mean_catch", "real_mean_catch"),
)
