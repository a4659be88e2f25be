"""What the proving ground found, as the page docs/coverage.md."""

from collections.abc import Callable, Iterator

import numpy as np

from solvers.numerics.arrays import Floats
from validation.model_pages import markdown_table
from validation.proving_ground.managers import FUTURES, MANAGERS
from validation.proving_ground.runs import WORLDS, Record, Run
from validation.proving_ground.stocks import STARTS, Fishery

_LATE = slice(10, None)
_BLIM = 0.3
_NAMES = {
    "robust": "FishDash, robust assumptions",
    "basic": "FishDash, basic assumptions",
    "rfb": "ICES's rfb rule",
    "all-knowing": "Knowing everything, at Fmsy",
}
_KINDS: dict[str, Callable[[Fishery], bool]] = {
    **{f"At first {start} fished": lambda f, start=start: f.start == start for start in STARTS},
    "A survey": lambda f: f.index_name == "survey",
    "A catch rate that creeps by under 1.25% a year": lambda f: 0 < f.creep < 0.0125,
    "A catch rate that creeps by more": lambda f: f.creep >= 0.0125,
    "Natural mortality under 0.3": lambda f: f.biology.mortality < 0.3,
    "Natural mortality over 0.3": lambda f: f.biology.mortality >= 0.3,
    "12–25 years of data": lambda f: f.data_years <= 25,
    "26–40 years of data": lambda f: f.data_years > 25,
    "**All**": lambda _: True,
}
_PAGE = """<!-- Written by `python -m validation.proving_ground`. Do not edit it. -->

# How far the risk holds: the proving ground

**{headline}**

No real stock follows the model of [Your stock](models/your-stock.md). So FishDash managed simulated
stocks with ages, which share no code with it. Each year it got one more catch and index value,
assessed the stock, searched for a rule and set the quota. It was asked no question, and used
{futures} futures. Every manager met the same stocks and the same luck. The goals are a true risk of
at most 5%, and at least 1.2 times the catch of ICES's rfb rule over all twenty years. {goals}

{overall}

- **True risk** is the share of years 11–20 that ended with the spawning stock under 30% of its
  level at the MSY.
- **Risk claimed** is the mean of the risks that the advice stated. It leaves out any years to
  rebuild.
- Each ± is one standard error, over the stocks.

## By kind of stock

{kinds}

## How often the 95% intervals hold

Each figure is over all twenty years. "Stock" is the fishable biomass in tonnes, and "stock ÷ truth"
is the geometric mean of its estimate over the truth.

{intervals}

Under the robust assumptions, {unreliable} of the assessments were marked not reliable, and the
sampler failed in {failed}. Their stopgap quotas were set like any other.

## When things go wrong

Here recruitment is 30% lower from year 5 on, and a fifth more is caught than is reported. Nobody is
told. Blim and the MSY stay those of the stock as it was, and the catch is the true one.

{stressed}

## The stocks, and what they leave out

Natural mortality is 0.1–0.5, with growth and maturity to suit it. Recruitment follows Beverton and
Holt's curve, with a steepness of 0.55–0.9, and its log has an autocorrelated sd of 0.3–0.7. There
are 12–40 years of data. Half the stocks have a survey, and half a catch rate that creeps by 0–2.5%
a year, with an error of 10–30%. Catches miss the quota by about 10%. The rfb rule is given the true
growth, and 1,000 lengths a year. `validation/proving_ground/stocks.py` has the details.

Nothing was tuned to these runs. But the robust priors were chosen with such stocks in view, which
flatters them. Real stocks are harder: their catches are misreported, their productivity shifts, and
their indices can hide a fall. The Stress tests view shows what each of those would do to your own
rule.
"""


def planned(stocks: int) -> Iterator[Run]:
    for world in WORLDS:
        managers = [name for name in MANAGERS if world == "usual" or name != "basic"]
        yield from (Run(stock, name, world) for stock in range(stocks) for name in managers)


class _Results:
    """Each figure has an entry for each stock."""

    def __init__(self, records: dict[Run, Record], world: str) -> None:
        self._records = {run[:2]: record for run, record in records.items() if run.world == world}
        self.stocks = sorted({stock for stock, _ in self._records})
        self.managers = [name for name in MANAGERS if (0, name) in self._records]

    def yearly(self, manager: str, key: str) -> Floats:
        return np.array([self._records[stock, manager][key] for stock in self.stocks])

    def mean(self, manager: str, key: str, years: slice = slice(None)) -> Floats:
        return np.ma.masked_invalid(self.yearly(manager, key)[:, years]).mean(axis=1).filled(np.nan)  # type: ignore[no-any-return]

    def true_risk(self, manager: str) -> Floats:
        return np.asarray(np.mean(self.yearly(manager, "ssb")[:, _LATE] < _BLIM, axis=1))

    def against_rfb(self, manager: str, among: Floats | slice = slice(None)) -> Floats:
        """The mean of these is the ratio of the catches, and their spread gives its error."""
        ours, theirs = (self.mean(name, "catch")[among] for name in (manager, "rfb"))  # type: ignore[index]
        ratio = ours.mean() / theirs.mean()
        return np.asarray(ratio + (ours - ratio * theirs) / theirs.mean())


def _figure(values: Floats, scale: float = 1.0, places: int = 2, unit: str = "") -> str:
    known = scale * values[np.isfinite(values)]
    if len(known) < 2:
        return ""
    error = known.std(ddof=1) / np.sqrt(len(known))
    return f"{known.mean():.{places}f} ± {error:.{places}f}{unit}"


def _percent(values: Floats, places: int = 1) -> str:
    return _figure(values, 100, places, "%")


def _overall(found: _Results) -> str:
    headings = [
        "Manager",
        "Risk claimed",
        "True risk",
        "Catch ÷ MSY",
        "In years 11–20",
        "Catch ÷ rfb's",
    ]
    rows = [
        [
            _NAMES[name],
            _percent(found.mean(name, "risk")),
            _percent(found.true_risk(name)),
            _figure(found.mean(name, "catch")),
            _figure(found.mean(name, "catch", _LATE)),
            "" if name == "rfb" else _figure(found.against_rfb(name)),
        ]
        for name in found.managers
    ]
    return markdown_table(headings, rows)


def _by_kind(found: _Results) -> tuple[str, str]:
    """The tables of risk and catch, and of the intervals."""
    fisheries, risks, intervals = [Fishery(k, WORLDS["usual"]) for k in found.stocks], [], []
    for label, holds in _KINDS.items():
        among = np.array([holds(fishery) for fishery in fisheries])
        true = [_percent(found.true_risk(name)[among]) for name in ("robust", "basic", "rfb")]
        catches = [_figure(found.against_rfb(name, among)) for name in ("robust", "basic")]
        risks.append([label, str(among.sum()), *true, *catches])
        for name in ("robust", "basic") if among.all() else ("robust",):
            keys = "status_held", "msy_held", "stock_held"
            held = [_percent(found.mean(name, key)[among], 0) for key in keys]
            logs = np.log(found.yearly(name, "stock_ratio")[among]).mean(axis=1)
            ratio = _figure(np.exp(logs.mean()) * (1 + logs - logs.mean()))
            intervals.append(
                [label if name == "robust" else "All, under the basic assumptions", *held, ratio]
            )
    headings = ["True risk: robust", "basic", "rfb", "Catch ÷ rfb's: robust", "basic"]
    return (
        markdown_table(["Kind", "Stocks", *headings], risks),
        markdown_table(["Kind", "B/Bmsy", "MSY", "Stock", "Stock ÷ truth"], intervals),
    )


def _headline(found: _Results) -> str:
    claimed = np.nanmean(100 * found.mean("robust", "risk"))
    robust, basic = (np.mean(100 * found.true_risk(name)) for name in ("robust", "basic"))
    return (
        f"Managing {len(found.stocks)} simulated stocks for 20 years, the robust advice claimed a "
        f"risk of {claimed:.1f}% and ran one of {robust:.1f}%, with "
        f"{found.against_rfb('robust').mean():.2f} times the catch of ICES's rfb rule. The basic "
        f"assumptions ran a risk of {basic:.0f}%."
    )


def _goals(found: _Results) -> str:
    risk = "met" if found.true_risk("robust").mean() <= 0.05 else "**missed**"
    catch = "met" if found.against_rfb("robust").mean() >= 1.2 else "**missed**"
    return f"The goal for risk is {risk}, and the goal for catch is {catch}."


def page(records: dict[Run, Record]) -> str:
    usual, stressed = (_Results(records, world) for world in WORLDS)
    kinds, intervals = _by_kind(usual)
    return _PAGE.format(
        headline=_headline(usual),
        goals=_goals(usual),
        futures=FUTURES,
        overall=_overall(usual),
        kinds=kinds,
        intervals=intervals,
        unreliable=_percent(1 - usual.mean("robust", "reliable")),
        failed=_percent(1 - usual.mean("robust", "converged"), 2),
        stressed=_overall(stressed),
    )
