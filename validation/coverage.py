"""How often the intervals hold the truth, and what risk the advice really runs.

`python -m validation.coverage` writes docs/coverage.md, in about ten minutes.
"""

from collections.abc import Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from functools import partial

import numpy as np

from fishdash.data.given import read_given
from fishdash.models.your_stock.advice import Advice
from fishdash.models.your_stock.views import status
from solvers.numerics.arrays import Floats
from validation.model_pages import markdown_table
from validation.pages import DOCS
from validation.real_stocks import stock_of
from validation.simulated_stocks import DEPLETED, MATCHED, MISMATCHED, Kind, TrueStock, simulated

_EACH, _FUTURES = 40, 2000
_PAGE = """<!-- Written by `python -m validation.coverage`. Change the code, not this page. -->

# How far the intervals and the risk hold

No real stock follows the model of [Your stock](models/your-stock.md). So FishDash was given the
catch and one index of {count} simulated stocks that break its assumptions, at its default settings.
In all of them the catch follows the stock through effort, though the model takes it as given. Most
break one more assumption. The last two rows are for comparison. Nothing was tuned to these results.

{table}

- **MSY, B/Bmsy, Stock**: how often the 95% interval held the truth. The goal is 90% for the first
  two. With {each} stocks in a row, chance alone moves a figure by about 5 points.
- **Stock ÷ truth**: the median ratio of today's estimate to the true stock.
- **Claimed risk, true risk**: the mean over the stocks of the highest yearly chance of being below
  Blim, without the years to rebuild. The true one comes from {futures:,} futures of the true stock
  under the advised rule, against its true Blim. The rule is kept for 30 years with no new
  assessment, and a drifting index goes on drifting. A stock for which even a closure was called
  unsafe has no such risk, and is left out of both: there were {closed}.
- **Over 5%**: the share of stocks whose true risk broke the limit.

The sampler failed for {failed} of the runs, and said so. They are counted like the rest.

Each stock has an Fmsy of 0.05–0.35, natural variation of 5–15% and an index error of 10–30%. Unless
its kind says otherwise, it has 30 years of data and starts near its unfished size. Fishing builds
up to 0.8–2.2 times Fmsy and ends at 0.4–1.4 times. `validation/simulated_stocks.py` has the
details.
"""


@dataclass(frozen=True)
class Outcome:
    held: tuple[bool, ...]
    """For the MSY, B/Bmsy and the stock."""
    ratio: float
    risks: tuple[float, float] | None
    """The claimed and the true one."""
    converged: bool


def trial(kind: Kind, settings: dict[str, str], seed: Sequence[int]) -> Outcome:
    random = np.random.default_rng(seed)
    truth, today, columns = simulated(kind, random)
    stock = stock_of(read_given(columns), settings)
    found = {key: figure or 0.0 for key, figure in status.run(stock.values).summary.items()}
    true = {"msy": truth.msy, "relative_stock": today / truth.msy_stock, "stock": today}
    held = tuple(found[f"{key}_low"] <= x <= found[f"{key}_high"] for key, x in true.items())
    advice, risks = Advice(stock), None
    if (rebuild := advice.search.rebuild_years) is not None:
        below = _below_blim(truth, today, advice, random)
        risks = advice.risk, float(below[max(rebuild - 1, 0) :].max())
    return Outcome(
        held, found["stock"] / today, risks, advice.stock.posterior.convergence.converged
    )


def _below_blim(
    truth: TrueStock, today: float, advice: Advice, random: np.random.Generator
) -> Floats:
    """The true chance in each year."""
    kept = advice.values["assessment_correlation"]
    spread = np.sqrt(np.log1p(advice.values["assessment_cv"] ** 2) * (1 - kept**2))
    stock, quota, error = (
        np.full(_FUTURES, today),
        np.full(_FUTURES, advice.quota),
        np.zeros(_FUTURES),
    )
    below = []
    for year in range(1, advice.values["years"] + 1):
        stock = truth.year_later(
            stock, np.minimum(quota, 0.9 * stock), random.standard_normal(_FUTURES)
        )
        below.append(np.mean(stock < 0.3 * truth.msy_stock))
        error = kept * error + spread * random.standard_normal(_FUTURES)
        change = stock / today * (1 + truth.kind.drift) ** year * np.exp(error)
        quota = advice.rule.quotas(advice.stock.known.stock * change, quota)
    return np.array(below)


def _row(label: str, outcomes: Sequence[Outcome]) -> list[str]:
    claimed, true = np.transpose([outcome.risks for outcome in outcomes if outcome.risks])
    return [
        label,
        *(f"{share:.0%}" for share in np.mean([outcome.held for outcome in outcomes], axis=0)),
        f"{np.median([outcome.ratio for outcome in outcomes]):.2f}",
        f"{claimed.mean():.1%}",
        f"{true.mean():.1%}",
        f"{np.mean(true > 0.05):.0%}",
    ]


def page() -> str:
    kinds = [*MISMATCHED, MATCHED]
    with ProcessPoolExecutor() as pool:

        def outcomes(kind: Kind, **settings: str) -> list[Outcome]:
            seeds = [(kinds.index(kind), number) for number in range(_EACH)]
            return list(pool.map(partial(trial, kind, settings), seeds))

        by_kind = {kind: outcomes(kind) for kind in kinds}
        told = outcomes(DEPLETED, start="depleted")
    mismatched = [outcome for kind in MISMATCHED for outcome in by_kind[kind]]
    every = [*mismatched, *by_kind[MATCHED], *told]
    rows = [_row(kind.label, by_kind[kind]) for kind in MISMATCHED]
    rows += [
        _row("**All of these**", mismatched),
        _row("The depleted ones again, with `start` set to `depleted`", told),
        _row(MATCHED.label, by_kind[MATCHED]),
    ]
    headings = ["Kind of stock", "MSY", "B/Bmsy", "Stock", "Stock ÷ truth"]
    return _PAGE.format(
        count=len(mismatched),
        each=_EACH,
        futures=_FUTURES,
        table=markdown_table([*headings, "Claimed risk", "True risk", "Over 5%"], rows),
        closed=sum(outcome.risks is None for outcome in every),
        failed=sum(not outcome.converged for outcome in every),
    )


if __name__ == "__main__":
    (DOCS / "coverage.md").write_text(page(), "utf-8")
