"""Says what became of every series and table: why one has no role, and which years it lost."""

from collections.abc import Iterable
from datetime import date

from fishdash.data.cells.grid import Origin
from fishdash.data.drafts import Column, Draft, Matrix, Place
from fishdash.data.ledger import Ledger, Reason, runs
from fishdash.data.meanings.rivals import HOW_TO_CORRECT
from fishdash.data.reading import AGE_ROLES, Weight
from fishdash.data.series.columns import listed
from fishdash.data.words.age_names import WEIGHT
from fishdash.data.words.headings import CATCHES, EXTRA, OTHER, hints_in, may_be_abundance
from fishdash.data.words.parts import is_leisure, is_part, is_total

_CHOSEN = Reason("You marked it as not used.", "routine")
_UNKNOWN = f"Not recognised. If it is catch or abundance, say so {HOW_TO_CORRECT}."
_UNKNOWN_TABLE = f"Not recognised. If it is needed, say what it holds by age {HOW_TO_CORRECT}."
_OTHER = Reason("It is not a quantity that is used.", "routine")
_NEAR = f"It is not a plain catch or index. If it can serve as one, say so {HOW_TO_CORRECT}."
_FUTURE = Reason("Years in the future are a forecast, and no history.")
_THIS_YEAR = Reason(
    "A year that is not over has only a part of its catch, or a forecast. If you have an estimate "
    "for all of this year, give it as the interim catch."
)
_FORECAST_INPUTS = {*AGE_ROLES, WEIGHT} - {"numbers", "catch_numbers", "f"}
_ABUNDANCE = {"index", "ssb", "biomass"}


def this_year() -> int:
    return date.today().year


def drop_the_future(draft: Draft[Place]) -> None:
    """Once the user's roles are known."""
    role, now = draft.role or draft.kind, this_year()
    if role in _FORECAST_INPUTS:
        return
    draft.drop_from(now + (2 if role == "numbers" else 1), _FUTURE)  # They start a forecast.
    if role in (*CATCHES, "effort", "catch_numbers"):
        draft.drop_from(now, _THIS_YEAR)


def close_series(columns: list[Column], ledger: Ledger) -> None:
    held = {"index" if column.role in _ABUNDANCE else column.role for column in columns}
    if any(is_leisure(c.heading) or is_total(c.heading) for c in columns if _is_catch(c)):
        held.add("anglers")
    if any(column.role == "catch" and is_part(column.qualifier) for column in columns):
        held.remove("catch")  # One fleet's is not the whole.
    for column in columns:
        column.reason = None if column.role or column.part_of else _reason(column, held)
    _close(columns, ledger)


def close_tables(matrices: list[Matrix], ledger: Ledger) -> None:
    weight: Weight = "notable" if any(matrix.role for matrix in matrices) else "doubtful"
    for matrix in matrices:
        unknown = _CHOSEN if matrix.chosen else matrix.reason or Reason(_UNKNOWN_TABLE, weight)
        matrix.reason = None if matrix.role else unknown
    _close(matrices, ledger)


def _is_catch(column: Column) -> bool:
    return "catch" in (column.role, column.part_of) and column.made != "parts"


def _reason(column: Column, held: set[str]) -> Reason:
    if column.chosen and column.reason is None:
        return _CHOSEN
    if column.reason:
        return column.reason
    if column.kind == OTHER:
        hints = {"index" if kind in _ABUNDANCE else kind for kind in hints_in(column.heading)}
        if "catch" in hints and is_leisure(column.heading):  # Often counted, and not weighed.
            hints.add("anglers")
        lacking = hints & {"catch", "index", "anglers"} - held
        return Reason(_NEAR, "doubtful") if lacking else _OTHER
    if column.kind in ("", EXTRA, *CATCHES, *_ABUNDANCE):
        return Reason(_UNKNOWN, "doubtful" if may_be_abundance(column.heading) else "notable")
    return _OTHER


def _close(drafts: Iterable[Draft[Place]], ledger: Ledger) -> None:
    left: dict[tuple[Origin, Reason, str], list[str]] = {}
    for draft in drafts:
        used = draft.reason is None
        if used:
            ledger.doubts += draft.doubts
        elif draft.reason and (draft.values or draft.fault or draft.errors):
            left.setdefault((draft.origin, draft.reason, ""), []).append(draft.heading)
        for reason, years in draft.dropped.items():
            if used or not draft.values:
                left.setdefault((draft.origin, reason, runs(years)), []).append(draft.heading)
    for (origin, reason, span), headings in left.items():
        what = f"{listed(headings)} in {origin}" if any(headings) else str(origin)
        ledger.leave(f"{what}, for {span}" if span else what, reason)
