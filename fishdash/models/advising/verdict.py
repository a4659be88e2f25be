"""What every view's findings carry: whether they can be relied on, and the warnings."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from fishdash.core.findings import Exhibit, Findings, Table
from fishdash.core.own_stock import stamped
from fishdash.models.advising.stock import AssessedStock, doubt
from fishdash.text import wording
from fishdash.text.messages import Message, note, relayed

_ODD_QUOTA = 0.005, 10.0  # As multiples of the largest catch.
INVENTED = "Invented data, to try the tab with. They describe no real stock."
_MOST_IN_DIGEST = 3


def findings(
    stock: AssessedStock,
    lead: str,
    rest: Sequence[str],
    summary: Mapping[str, float | None],
    tables: Mapping[str, Table],
    exhibits: Callable[[], Iterable[Exhibit]],
    more_cautions: Sequence[Message] = (),
) -> Findings:
    """Tables and charts are marked too, because they travel without the warnings."""
    failures, cautions = stock.verdict.failures, _cautions(stock, more_cautions)
    if failures:
        lead = f"Not reliable, because {wording.listing([f.gist for f in failures])}. {lead}"
    notes = [relayed("data", text) for text in stock.verdict.notes]
    if stock.verdict.invented:
        notes.append(note("invented_data", INVENTED, "Load your own file."))
    return Findings(
        answer=" ".join(filter(None, [lead, *rest])),
        summary=summary,
        tables={name: _marked(table, not failures) for name, table in tables.items()},
        warnings=[*failures, *cautions, *notes],
        exhibits=(lambda: map(stamped, exhibits())) if failures else exhibits,
        convergence=stock.verdict.convergence,
        reliable=not failures,
        lead=lead,
        digest=_digest(failures, cautions)
        or ("These data are invented" if stock.verdict.invented else "Notes on the data"),
    )


def _cautions(stock: AssessedStock, more: Sequence[Message] = ()) -> list[Message]:
    unread = _about_the_files(stock.values["data_warning"])
    return [*unread, *more, *_last_quota(stock), *_basic(stock), *stock.verdict.cautions]


def of_checks(stock: AssessedStock, doubts: list[Message]) -> str:
    count = len(doubts) + len(_cautions(stock))
    if stock.verdict.failures:
        return (
            f"There {'is' if count == 1 else 'are'} also {wording.count(count, 'caution')}."
            if count
            else ""
        )
    if not count:
        return "These checks raise no caution, but they cannot see every fault."
    return f"These checks raise {wording.count(count, 'caution')}."


def _about_the_files(data_warning: str) -> Iterator[Message]:
    if data_warning:
        yield doubt(
            "data_in_doubt",
            "catch or abundance may be missing from what was read",
            "{doubts}",
            'Check it on the Your data page, or with "fishdash read".',
            doubts=data_warning,
        )


def _basic(stock: AssessedStock) -> Iterator[Message]:
    if not stock.robust:
        found = doubt(
            "basic_assumptions",
            "this advice rests on the basic assumptions",
            "They trust the data more, and can understate the risk several times over.",
            "For new advice, choose the robust assumptions (assumptions=robust).",
        )
        yield replace(
            found, fix=(("assumptions", "robust"),), fix_label="Use the robust assumptions"
        )


def _last_quota(stock: AssessedStock) -> Iterator[Message]:
    (last, name), largest = stock.last_quota, stock.catches[1].max(initial=0.0)
    if (
        name != "last catch"
        and last
        and largest
        and not _ODD_QUOTA[0] < last / largest < _ODD_QUOTA[1]
    ):
        yield doubt(
            "odd_last_quota",
            "the {name} may be in another unit",
            "It is {last}, and the largest catch was {largest}.",
            "The cap starts from it, so check it.",
            name=name,
            last=last,
            largest=largest,
        )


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
