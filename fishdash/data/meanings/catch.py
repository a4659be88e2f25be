"""Which column is the catch, or which columns add up to it."""

import math
from dataclasses import replace
from itertools import pairwise

from fishdash.core.errors import InputError, quoted
from fishdash.data.drafts import Column
from fishdash.data.ledger import Ledger, Reason, runs
from fishdash.data.meanings.corrections import check_values, correct_role
from fishdash.data.meanings.rivals import HOW_TO_CORRECT, best, disagreement, joined, named, starts
from fishdash.data.reading import SERIES_ROLES, UNUSED, Choices
from fishdash.data.series.totals import ROUNDING, sums_among
from fishdash.data.words.headings import CATCHES, EXTRA
from fishdash.data.words.parts import is_leisure, is_part, is_period, is_total
from fishdash.data.words.unit_words import unit_in

_CLEARLY_MORE, _FEWEST_YEARS = 1.05, 3
_WITHIN = Reason("The catch that is used holds it already.", "routine")
_A_SUM = Reason("It is the sum of columns beside it.")
_TO_ADD = f"To add it, mark both columns as catch {HOW_TO_CORRECT}."
_MAYBE = Reason(f"It may be catch that is not counted. {_TO_ADD}", "doubtful")
_SOME_YEARS = Reason(
    f"Some years lack discards, so the catch is without them. {_TO_ADD}", "doubtful"
)


def settle(columns: list[Column], choices: Choices, ledger: Ledger) -> None:
    """Gives one column the role, if any can have it. A sum is added to `columns`."""
    guessed = [column for column in columns if not column.chosen and _years(column)]
    chosen = [column for column in columns if column.chosen and column.role == "catch"]
    terms = chosen or _guess(guessed, ledger)
    for term in terms:
        term.role, term.reason = "catch", None
        check_values(term, ledger)
    if not terms:
        return
    catch = terms[0]
    if len(terms) > 1:
        catch = _sum(terms, ledger)
        columns.insert(0, catch)
        correct_role(catch, choices, SERIES_ROLES)
    others = [c for c in guessed if c.kind in (*CATCHES, EXTRA) and not (c.role or c.part_of)]
    _check_parts(others, catch)
    for other in others:
        other.reason = other.reason or _why_not(other, others, terms, catch)
    _explain_unknown([c for c in guessed if not c.kind and not c.reason and c.values], catch)
    if catch.role == "catch":
        _check_gaps(catch)
        _check_end(catch)


def _years(column: Column) -> set[int]:
    return (
        column.values.keys() | column.errors.keys() | (set(column.rows) if column.fault else set())
    )


def _guess(columns: list[Column], ledger: Ledger) -> list[Column]:
    catches, landings, discards = ([c for c in columns if c.kind == kind] for kind in CATCHES)
    if catches and not best(catches)[0].qualifier:
        return _whole(catches, ledger)
    beside = _beside_landings(catches, landings)
    if catches and not beside and not (landings and not best(landings)[0].qualifier):
        return _whole(catches, ledger)
    caught = {column.qualifier for column in beside}
    terms = _whole([c for c in landings if c.qualifier not in caught], ledger, alone=not beside)
    if not terms:
        return []
    years = {year for term in terms for year in term.values}
    discards = _discards([c for c in discards if c.qualifier not in caught])
    if discards and all(years <= _years(column) for column in discards):
        return terms + beside + discards
    for column in discards:
        column.reason = _SOME_YEARS
    if not beside:
        none = "" if discards else " It has no discards."
        ledger.notes.append(f"The catch is taken from the landings, {named(terms)}.{none}")
    return terms + beside


def _beside_landings(catches: list[Column], landings: list[Column]) -> list[Column]:
    """The catches of fleets that the landings do not cover, as of anglers beside a trade."""
    if not landings or not all(is_part(column.qualifier) for column in catches):
        return []
    leaders = best(landings)
    if not leaders[0].qualifier:
        whole = any(is_total(column.heading) for column in leaders)
        return [] if whole else [column for column in catches if is_leisure(column.qualifier)]
    own = {column.qualifier for column in leaders} - {column.qualifier for column in catches}
    return catches if own and all(map(is_part, own)) else []


def _discards(columns: list[Column]) -> list[Column]:
    """Those that died, where the file says. Several are added only if they are parts."""
    leaders = [column for column in columns if "dead" in column.qualifier] or best(columns)
    if len(leaders) > 1 and not all(is_part(column.qualifier) for column in leaders):
        return []
    return _without_totals(leaders)


def _whole(candidates: list[Column], ledger: Ledger, alone: bool = True) -> list[Column]:
    leaders = best(candidates)
    if not leaders:
        return []
    first = leaders[0]
    if len({column.origin for column in leaders}) > 1:  # A faulty file must not pass for a rival.
        for column in leaders:
            check_values(replace(column, role="catch"), ledger)
    if len(leaders) > 1 and all(is_part(column.qualifier) for column in leaders):
        if len({column.qualifier for column in leaders}) == len(leaders):
            return _without_totals(leaders)
    elif winner := joined(leaders, "catch", ledger.notes):
        if alone and (winner.qualifier or len(candidates) > len(leaders)):
            ledger.notes.append(f"{winner} is taken as the whole catch.")
        if not alone or winner.qualifier or is_total(winner.heading) or winner.kind == "catch":
            return [winner]
        return [winner, *(column for column in candidates if is_leisure(column.qualifier))]
    for other in leaders[1:]:
        if other.origin != first.origin and (year := disagreement(first, other)):
            raise other.origin.error(
                other.rows[year],
                f"the catch of {year} is {other.values[year]:.12g}, but {first.origin} gives "
                f"{first.values[year]:.12g}. Keep one of the two, or give both the role of catch "
                f"to add them up {HOW_TO_CORRECT}.",
            )
    question = (
        f"These could each be the catch: {starts(leaders)}. Which is it? Choose one, or give the "
        f"role to several to add them up {HOW_TO_CORRECT}."
    )
    for column in leaders:
        column.reason = Reason(question, "doubtful")
    return []


def _without_totals(fleets: list[Column]) -> list[Column]:
    """Whatever its heading, a column that adds up those beside it would count them twice."""
    if len(fleets) < 3:
        return fleets
    names = [fleet.qualifier.removeprefix("fleet ") for fleet in fleets]
    totals = sums_among(names, [fleet.values for fleet in fleets])
    for position in totals:
        fleets[position].reason = _A_SUM
    return [fleet for position, fleet in enumerate(fleets) if position not in totals]


def _why_not(column: Column, others: list[Column], terms: list[Column], catch: Column) -> Reason:
    """A column is known to be within the catch only if the numbers or the headings say so."""
    chosen = terms[0].chosen
    known = {*catch.values, *(year for years in catch.dropped.values() for year in years)}
    whole_kinds = {term.kind for term in terms if not term.qualifier}
    if lost := [year for year, x in column.values.items() if x and year not in known]:
        why = f"The catch is {catch}, which lacks {runs(lost)}."
        return Reason(why, "notable" if chosen else "doubtful")
    if chosen:
        return Reason("You chose another catch.", "routine")
    if column.kind in ("catch", "landings") and _exceed([column], catch):
        return Reason(f"It is more than the catch that is used, {catch}. {_TO_ADD}", "doubtful")
    if column.kind == "landings" and catch.kind == "catch" and not column.qualifier:
        return Reason(f"The catch is {catch}.")
    if catch.made == "parts":
        if _add_up_to([column], catch):
            return _A_SUM
        return _WITHIN if column.kind in whole_kinds else _MAYBE
    kin = [other for other in others if other.kind == column.kind]
    broader = catch.kind in ("catch", column.kind)
    landed = catch.kind == "catch" and any(other.kind == "landings" for other in others)
    landed = landed and not is_part(catch.qualifier)
    within = (broader and is_total(catch.heading)) or landed or _add_up_to(kin, catch)
    return _WITHIN if within else _MAYBE


def _exceed(parts: list[Column], whole: Column) -> bool:
    """Together, in most years, and by more than two estimates of one catch would differ."""
    if len({unit_in(column.unit_text, "catch") for column in (*parts, whole)} - {""}) > 1:
        return False
    sums = {year: sum(part.values.get(year, 0.0) for part in parts) for year in whole.values}
    over = [total > _CLEARLY_MORE * whole.values[year] for year, total in sums.items() if total]
    return 2 * sum(over) > len(over)


def _check_parts(others: list[Column], catch: Column) -> None:
    """A "total" may be of only some of the fleets beside it."""
    parts = [c for c in others if c.kind == catch.kind and is_part(c.qualifier) and not c.reason]
    if catch.chosen or len(parts) < 2 or not _exceed(parts, catch):
        return
    totals = sums_among([part.qualifier for part in parts], [part.values for part in parts])
    parts = [part for place, part in enumerate(parts) if place not in totals]
    if _exceed(parts, catch):
        catch.doubts.append(f"The catch is {catch}, but {named(parts)} add up to more.")


def _explain_unknown(unknown: list[Column], catch: Column) -> None:
    """Whatever their headings, the catch's own total and its own parts need no warning."""
    if len(catch.values) < _FEWEST_YEARS:
        return
    for column in unknown:
        if _add_up_to([column], catch) and column.values.keys() <= catch.values.keys():
            column.reason = _A_SUM if catch.made == "parts" else _WITHIN
    parts = [column for column in unknown if not column.reason]
    # An index is so small beside a catch that it would pass for rounding.
    least = ROUNDING * sum(catch.values.values())
    if _add_up_to(parts, catch):
        exact = _add_up_to(parts, catch, tolerance=1e-9)
        for part in parts:
            part.reason = _WITHIN if exact or sum(part.values.values()) > 2 * least else None


def _add_up_to(parts: list[Column], whole: Column, tolerance: float = ROUNDING) -> bool:
    sums = {year: sum(part.values.get(year, 0.0) for part in parts) for year in whole.values}
    return all(math.isclose(sums[year], x, rel_tol=tolerance) for year, x in whole.values.items())


def _sum(terms: list[Column], ledger: Ledger) -> Column:
    first = terms[0]
    units = {unit_in(term.unit_text, "catch") for term in terms}
    if len(units - {""}) > 1:
        raise InputError(
            f"{named(terms)} cannot be added up to a catch, as their units differ. Give them in "
            "one unit."
        )
    total = Column(first.origin, "sum of catches", "catch", role="catch", made="parts")
    total.key = f"{first.origin.key}:{total.heading}"
    total.unit_text = first.unit_text if len(units) == 1 else ""
    landed = [term for term in terms if term.kind != "discards"] or terms
    for year in sorted({year for term in landed for year in term.values}):
        total.values[year] = math.fsum(term.values.get(year, 0.0) for term in terms)
    for term in terms:
        term.role, term.part_of = UNUSED, "catch"
        total.rows |= term.rows
    blanks = any(total.values.keys() - term.values.keys() for term in terms)
    ledger.notes.append(
        f"The catch is the sum of {named(terms)}.{' A blank counts as 0.' if blanks else ''}"
    )
    last = max(total.values, default=0)
    if lacking := [t for t in terms if t.values.get(last - 1) and last not in t.values]:
        why = f"It has nothing for {named(lacking)}. Write 0 if nothing was caught."
        if all(is_period(term.qualifier) for term in lacking):
            total.drop([last], Reason(f"That year is incomplete. {why}", "doubtful"))
        else:
            total.doubts.append(f"The catch of {last} may be incomplete. {why}")
    return total


def _check_end(catch: Column) -> None:
    """A formula over a row that is still empty gives 0."""
    years = sorted(catch.values)[-_FEWEST_YEARS - 1 :]
    *before, last = [catch.values[year] for year in years] or [1.0]
    if last == 0 and len(before) == _FEWEST_YEARS and min(before) > max(catch.values.values()) / 10:
        catch.doubts.append(
            f"{catch} drops to 0 in {years[-1]}, its last year. If that catch is not known yet, "
            "leave it blank."
        )


def _check_gaps(catch: Column) -> None:
    for before, after in pairwise(sorted(catch.values)):
        if after > before + 1:
            years = str(before + 1) if after == before + 2 else f"{before + 1} to {after - 1}"
            raise catch.origin.error(
                catch.rows.get(before + 1, catch.rows[after]),
                f"the catch of {years} is missing, under {quoted(catch.heading)}. Every year from "
                "the first catch to the last needs one: write 0 if nothing was caught.",
            )
