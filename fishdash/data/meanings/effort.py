"""An index from catch and effort, for a stock that has no other measure of abundance."""

import re

from fishdash.data.drafts import Column
from fishdash.data.ledger import Ledger, Reason
from fishdash.data.meanings.corrections import check_values, correct_role
from fishdash.data.meanings.rivals import HOW_TO_CORRECT, named
from fishdash.data.reading import SERIES_ROLES, Choices

_NOT_NEEDED = Reason("The files have another measure of abundance.", "routine")
_UNCLEAR = Reason(
    f"It is not clear which effort took which catch. Give one the role of effort {HOW_TO_CORRECT}.",
    "doubtful",
)
_CRUDE = Reason("Another column measures the effort better.", "routine")


def settle(columns: list[Column], choices: Choices, ledger: Ledger) -> None:
    """Adds the indices to `columns`."""
    chosen = [column for column in columns if column.role == "effort"]
    efforts = chosen or [c for c in columns if c.kind == "effort" and c.values and not c.chosen]
    if not chosen and any(column.role in ("index", "ssb", "biomass") for column in columns):
        for effort in efforts:
            effort.reason = _NOT_NEEDED
        return
    finest = min(map(_crudeness, efforts), default=0)
    leaders = [effort for effort in efforts if chosen or _crudeness(effort) == finest]
    for effort in efforts:
        catches = _catches_of(effort, leaders, columns) if effort in leaders else []
        if catches:
            effort.role = "effort"
            check_values(effort, ledger)
        if catches and effort.role:
            columns.append(_index(catches, effort, choices, ledger))
        else:
            effort.reason = effort.reason or (_UNCLEAR if effort in leaders else _CRUDE)


def _crudeness(effort: Column) -> int:
    heading = effort.heading.lower()
    if re.search("boat|vessel", heading) and not re.search("day|hour", heading):
        return 2
    return 0 if "effort" in heading else 1


def _catches_of(effort: Column, leaders: list[Column], columns: list[Column]) -> list[Column]:
    """Those of its own fleet, or the whole catch if it is the only effort."""
    terms = [column for column in columns if column.part_of == "catch"]
    fleet = set(effort.qualifier.split()) - {"fleet"}
    own = [term for term in terms if fleet and set(term.qualifier.split()) - {"fleet"} == fleet]
    whole = [column for column in columns if column.role == "catch"]
    return own or (whole if len(leaders) == 1 or effort.chosen else [])


def _index(catches: list[Column], effort: Column, choices: Choices, ledger: Ledger) -> Column:
    index = Column(effort.origin, f"catch per {effort.heading}", "index", role="index")
    index.key, index.rows = f"{effort.origin.key}:{index.heading}", effort.rows
    for year, spent in effort.values.items():
        if spent > 0 and any(year in catch.values for catch in catches):
            index.values[year] = sum(catch.values.get(year, 0.0) for catch in catches) / spent
    correct_role(index, choices, SERIES_ROLES)
    if index.role:
        ledger.notes.append(
            f"The index is catch ÷ effort: {named(catches)} over {effort}. It follows the stock "
            "only if a unit of effort has stayed as good at catching."
        )
    return index
