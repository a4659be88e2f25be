"""Whether the tables can be relied on, and what to watch. Each finding says what to do next."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from fishdash.models.advising.stock import doubt, failed
from fishdash.models.your_stock_at_age.assessed import FAR, NAMES, Assessed
from fishdash.models.your_stock_at_age.questions import FEWEST_PAIRS
from fishdash.text import wording
from fishdash.text.messages import Message
from solvers.numerics.arrays import Floats
from solvers.your_stock_at_age.equilibrium import FS

_ENOUGH_PAIRS = 10
_APART = 1.1
_HIGH_CORNER = 0.75
_HIGH_INTERIM_F = 1.5
_WEAK_RECRUITS, _RECENT_YEARS = 0.6, 10
_LARGEST_SSB = 5e7


@dataclass(frozen=True)
class Comparison:
    """A total from the tables, beside another source for it."""

    name: str
    ours_label: str
    theirs_label: str
    ours: Floats
    theirs: Floats
    step: str

    @property
    def ratio(self) -> float | None:
        ratios = self.ours / self.theirs
        ratios = ratios[np.isfinite(ratios) & (ratios > 0)]
        return float(np.median(ratios)) if ratios.size else None


def comparisons(stock: Assessed) -> list[Comparison]:
    history = stock.history
    return [
        Comparison(
            "ssb",
            "the SSB of the tables",
            "the files' own SSB",
            history.ssb,
            history.reported("ssb"),
            "Check the units, and give the shares of F and M before spawning: Blim is an SSB at "
            "spawning time.",
        ),
        Comparison(
            "catch",
            "the catch of the tables",
            "the files' own catch",
            history.catch,
            history.reported("catch"),
            "Check the units, and whether both count discards.",
        ),
        Comparison(
            "f",
            "the mean F of the tables",
            "the files' own F",
            history.f,
            history.reported("f"),
            "Check the reference ages: Fmsy is a mean over the same ages.",
        ),
        Comparison(
            "catch_numbers",
            "the catch that numbers and F imply",
            "that of the catch numbers",
            history.implied_catch,
            history.counted_catch,
            "Check that both tables of numbers have the same unit and years.",
        ),
    ]


def failures(stock: Assessed) -> list[Message]:
    return [message for message in _findings(stock) if message.severity == "failure"]


def cautions(stock: Assessed) -> list[Message]:
    own = [message for message in _findings(stock) if message.severity != "failure"]
    return [*own, *_references(stock), *_timing(stock), *_recruitment(stock)]


def _findings(stock: Assessed) -> Iterator[Message]:
    for comparison in comparisons(stock):
        ratio = comparison.ratio or 1.0
        if (gap := max(ratio, 1 / ratio)) > _APART:
            yield (failed if gap > FAR else doubt)(
                "totals_disagree",
                "{ours} is {ratio} times {theirs}",
                "",
                comparison.step,
                ours=comparison.ours_label,
                theirs=comparison.theirs_label,
                ratio=float(f"{ratio:.3g}"),
            )
    if stock.ssb > _LARGEST_SSB:
        yield failed(
            "implausible_units",
            "the units look wrong",
            "An SSB of {ssb:about} t is more than any stock has.",
            "Say the units of the numbers and the weights.",
            ssb=stock.ssb,
        )
    pairs = len(stock.history.pairs[0])
    if not stock.has_history:
        yield doubt(
            "no_history",
            "risk needs a history",
            "The tables pair {pairs:count year} of recruits with an SSB, and a trial takes {fewest}.",
            "Add the stock numbers of earlier years.",
            pairs=pairs,
            fewest=FEWEST_PAIRS,
        )
    elif pairs < _ENOUGH_PAIRS:
        yield failed(
            "few_years",
            "recruitment is known for only {pairs:count year}",
            "At least {fewest} are needed.",
            "Add the stock numbers of earlier years.",
            pairs=pairs,
            fewest=_ENOUGH_PAIRS,
        )
    for text in stock.history.tables.doubts:
        yield doubt(
            "tables_differ",
            "the tables do not cover the same years and ages",
            "{text}",
            "Check that they are of one assessment.",
            text=text,
        )


def _references(stock: Assessed) -> Iterator[Message]:
    if not stock.has_history:
        return
    if names := [label for name, label in NAMES.items() if not stock.is_own(name)]:
        yield doubt(
            "estimated_references",
            "{names} {are} FishDash's own, not agreed",
            "",
            "Judge by the charts under Status, and give yours under Your reference points.",
            names=wording.listing(names),
            are="is" if len(names) == 1 else "are",
        )
    ssb = stock.history.pairs[0]
    if not stock.is_own("blim") and np.mean(ssb < stock.blim) > _HIGH_CORNER:
        yield doubt(
            "high_blim",
            "Blim is poorly known",
            "Recruits rise with the SSB over most of the data, so it lies near the highest SSB.",
            "Give an agreed Blim.",
        )
    if not stock.is_own("fmsy") and stock.fmsy in (0.0, FS[-1]):
        yield doubt(
            "no_fmsy",
            "no Fmsy could be found",
            "Even no fishing breaks the 5% risk in the long run."
            if not stock.fmsy
            else "The catch never peaks.",
            "Give an agreed Fmsy, and check Blim.",
        )


def _timing(stock: Assessed) -> Iterator[Message]:
    history, start = stock.history, int(stock.history.years[-1])
    counted = np.where(
        np.isfinite(history.counted_catch), history.counted_catch, history.reported("catch")
    )
    caught = history.years[np.isfinite(counted)]
    if caught.size and caught[-1] == start and stock.interim_f is None:
        yield doubt(
            "year_already_fished",
            "the files already hold a catch for {year}",
            "Yet that is the last year with numbers, and so the quota year.",
            "For next year's quota, give that year's catch or f as the interim one.",
            year=start,
        )
    elif caught.size and start - caught[-1] > 1:
        yield doubt(
            "projected_numbers",
            "the numbers of {year} are themselves a forecast",
            "The catches end in {last}.",
            "To start from the assessment, set the first year of the forecast (start_year) to {next}.",
            year=start,
            last=int(caught[-1]),
            next=int(caught[-1]) + 1,
        )
    if (stock.interim_f or 0.0) > _HIGH_INTERIM_F and stock.values["interim_catch"] is not None:
        yield doubt(
            "large_interim_catch",
            "the interim catch takes most of the stock",
            "It needs an f of {f}.",
            "Check that it is in tonnes.",
            f=stock.interim_f or 0.0,
        )


def _recruitment(stock: Assessed) -> Iterator[Message]:
    ssb, recruits, _ = stock.history.pairs
    if len(ssb) < 2 * _RECENT_YEARS:
        return
    fits = stock.recruitment
    expected = fits.best.at(ssb[-_RECENT_YEARS:])[np.argmax(fits.weights)]
    share = float(np.exp(np.log(recruits[-_RECENT_YEARS:] / expected).mean()))
    if share < _WEAK_RECRUITS:
        yield doubt(
            "weak_recruitment",
            "recent recruitment is weak",
            "The last ten year classes were {share:percent} of what the curve expects, and the "
            "futures return to the curve.",
            "See under Checks what the quota is if it stays so.",
            share=round(share, 2),
        )
