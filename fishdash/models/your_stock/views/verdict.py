"""What every view's findings carry: whether they can be relied on, and the warnings."""

from collections.abc import Callable, Mapping, Sequence

import numpy as np

from fishdash.core.findings import Exhibit, Findings, Table
from fishdash.core.own_stock import stamped
from fishdash.models.your_stock import trust
from fishdash.models.your_stock.presets import SAMPLE
from fishdash.models.your_stock.priors import has_belief, is_typed, start_of
from fishdash.models.your_stock.stock import Stock
from fishdash.text import wording
from fishdash.text.messages import Message, note, relayed

_STARTS = {"unfished": "hardly fished", "fished": "already fished", "depleted": "depleted"}
_MOST_IN_DIGEST = 3


def findings(
    stock: Stock,
    lead: str,
    rest: Sequence[str],
    summary: Mapping[str, float | None],
    tables: Mapping[str, Table],
    exhibits: Callable[[], Sequence[Exhibit]],
    more_cautions: Sequence[Message] = (),
) -> Findings:
    """Tables and charts are marked too, because they travel without the warnings."""
    failures, unread = trust.failures(stock), trust.about_the_files(stock.values["data_warning"])
    cautions = [*unread, *more_cautions, *trust.cautions(stock)]
    if failures:
        lead = f"Not reliable, because {wording.listing([f.gist for f in failures])}. {lead}"
    notes = [relayed("data", text) for text in stock.history.notes]
    invented = stock.values["series"] == SAMPLE.values["series"]
    if invented:
        notes.append(note("invented_data", SAMPLE.source, "Load your own file."))
    return Findings(
        answer=" ".join(filter(None, [lead, *rest])),
        summary=summary,
        tables={name: _marked(table, not failures) for name, table in tables.items()},
        warnings=[*failures, *cautions, *notes],
        exhibits=(lambda: list(map(stamped, exhibits()))) if failures else exhibits,
        convergence=stock.posterior.convergence,
        reliable=not failures,
        lead=lead,
        digest=_digest(failures, cautions)
        or ("These data are invented" if invented else "Notes on the data"),
    )


def assumptions(stock: Stock) -> str:
    """What was taken for granted, and is easy to overlook."""
    values, taken = stock.values, []
    if values["start"] == "auto" and not is_typed("start", values):
        start = _STARTS[start_of(values, stock.history.data)]
        taken.append(f"The stock is taken as {start} in {stock.history.years[0]}.")
    if stock.history.names and has_belief(values):
        taken.append("Your belief about today's stock counts as data.")
    if not values["stock_unit"]:
        taken.append("Amounts are in the unit of your catch.")
    return " ".join(taken)


def _marked(table: Table, reliable: bool) -> Table:
    return {**table, "reliable": np.full(len(next(iter(table.values()))), reliable)}


def _digest(failures: list[Message], cautions: list[Message]) -> str:
    gists = [doubt.gist for doubt in cautions[:_MOST_IN_DIGEST]]
    if len(cautions) > _MOST_IN_DIGEST:
        gists.append(f"{len(cautions) - _MOST_IN_DIGEST} more")
    parts = ["What to do to make it reliable"] if failures else []
    if gists:
        parts.append(f"Take care: {'; '.join(gists)}")
    return ". ".join(parts)
