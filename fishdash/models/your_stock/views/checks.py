"""Checks: whether the advice can be trusted."""

from collections.abc import Iterator

import numpy as np

from fishdash.cache.memo import cached
from fishdash.core.findings import Findings, Quantity, table
from fishdash.core.model import Analysis
from fishdash.models.advising import refits as sensitivity
from fishdash.models.advising import verdict
from fishdash.models.advising.stock import doubt
from fishdash.models.your_stock import trust
from fishdash.models.your_stock.refits import refits
from fishdash.models.your_stock.stock import Stock
from fishdash.models.your_stock.values import Values
from fishdash.models.your_stock.views import check_charts
from fishdash.text import wording
from fishdash.text.messages import Message
from solvers.assessment import hindsight
from solvers.assessment.posterior import MEDIAN
from solvers.runtime import progress

_USUAL_BIAS = -0.15, 0.2
"""The common rule of thumb for long-lived species."""

_peels = cached(hindsight.peels, despite_scratch=True)


def run(values: Values) -> Findings:
    stock = Stock(values)
    with progress.stage(0.0, 0.75, "Trying other assumptions"):
        others = refits(stock)
    with progress.stage(0.75, 1.0, "Assessing earlier years"):
        tried = _peels(stock.data, stock.priors, values["seed"])
    peels = [peel for peel in tried if peel.converged]
    bias = hindsight.retrospective_bias(peels, stock.posterior.relative_stocks[MEDIAN])
    skill = hindsight.prediction_skill(peels)
    doubts = [*_hindsight(bias, skill, len(tried) - len(peels)), *sensitivity.cautions(others)]
    rest = [sensitivity.sentence(stock, others), _bias_sentence(bias), _skill_sentence(skill)]
    columns = {
        "change": [refit.label for refit in others],
        stock.column("quota"): [refit.quota for refit in others],
        "relative_stock": [refit.relative_stock for refit in others],
        stock.column("msy"): [refit.msy for refit in others],
        "problem": [refit.problem for refit in others],
        stock.column("uncapped_quota"): [refit.uncapped_quota for refit in others],
    }
    residuals = table(
        series=np.array(stock.history.names, str)[:, None],
        year=stock.history.years,
        log_residual=trust.residuals(stock),
    )
    return verdict.findings(
        stock,
        verdict.of_checks(stock, doubts),
        rest,
        {"retrospective_bias": bias, "prediction_skill": skill, **sensitivity.summary(others)},
        {"refits": table(**columns), "residuals": residuals},
        lambda: check_charts.exhibits(stock, peels, others),
        doubts,
    )


def _bias_sentence(bias: float | None) -> str:
    if bias is None:
        return "The data do not allow it to be tried on earlier years."
    miss = f"{wording.percent(abs(bias))} too {'high' if bias > 0 else 'low'}"
    return f"In earlier years it would have put the stock {miss}, on average."


def _skill_sentence(skill: float | None) -> str:
    if skill is None:
        return ""
    return (
        f"It forecasts next year's abundance {'better' if skill < 1 else 'no better'} than assuming "
        f"no change (MASE {skill:.2f})."
    )


def _hindsight(bias: float | None, skill: float | None, failed: int) -> Iterator[Message]:
    if bias is not None and not _USUAL_BIAS[0] <= bias <= _USUAL_BIAS[1]:
        step = "Lean to a lower quota, and look" if bias > 0 else "Look"
        yield doubt(
            "retrospective_bias",
            "it has tended to {verb} the stock",
            "Mohn's ρ is {bias:.2f}, and −0.15 to 0.2 is usual.",
            step + " for unreported catch or a change in an index.",
            verb="overstate" if bias > 0 else "understate",
            bias=bias,
        )
    if skill is not None and skill >= 1:
        yield doubt(
            "no_skill",
            "it forecasts no better than assuming no change",
            "That is common where abundance is steady or noisy.",
            "Apply the rule to a new value of the index each year, and do not plan on the projections.",
        )
    if failed:
        yield doubt(
            "failed_peels",
            "{failed:count earlier assessment} failed",
            "The sampler did not settle there, and the figures leave them out.",
            "Give the resilience and the start if you know them.",
            failed=failed,
        )


ANALYSIS = Analysis(
    name="checks",
    label="Checks",
    description="Can it be trusted?",
    run=run,
    quantities={
        "retrospective_bias": Quantity("Retrospective bias (Mohn's ρ)", missing="not measured"),
        "prediction_skill": Quantity("Forecast error (MASE)", missing="not measured"),
        **sensitivity.quantities(),
    },
    headline=("retrospective_bias", "prediction_skill", *sensitivity.HEADLINE),
    slow=True,
)
