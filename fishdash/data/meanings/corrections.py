"""The user's corrections of roles and units, and the checks that any role brings."""

from collections.abc import Mapping

from fishdash.core.errors import InputError, quoted, unknown
from fishdash.data.cells.contents import MISSING_CODES
from fishdash.data.drafts import Draft, Place, described, year_of_place
from fishdash.data.ledger import Ledger, Reason, runs
from fishdash.data.reading import UNUSED, Choices, Weight
from fishdash.data.units import FISH, KILOGRAMS, TONNES
from fishdash.data.words.unit_words import UNITS_OF_ROLE


def names_of(key: str, file: str, heading: str) -> list[str]:
    """What a correction may call a series or a table, the most exact first."""
    in_file = key.removeprefix(f"{file}:") if heading else ""
    return [name.casefold() for name in (key, heading, in_file, file) if name]


def correction(draft: Draft[Place], corrections: Mapping[str, str]) -> str | None:
    if draft.key in corrections:
        return corrections[draft.key]
    known = {name.casefold(): value for name, value in corrections.items()}
    names = names_of(draft.key, draft.origin.file, draft.heading)
    return next((known[name] for name in names if name in known), None)


def give_key(draft: Draft[Place], taken: set[str]) -> None:
    heading = draft.alias or draft.heading
    key = f"{draft.origin.key}:{heading}" if heading else draft.origin.key
    draft.key, copy = key, 1
    while draft.key in taken:
        copy += 1
        draft.key = f"{key} ({copy})"
    taken.add(draft.key)


def correct_role(draft: Draft[Place], choices: Choices, roles: Mapping[str, str]) -> None:
    role = correction(draft, choices.roles)
    if role is None:
        return
    if role != UNUSED and role not in roles:
        raise unknown(f"role for {draft} called", role, [*roles, "unused"])
    draft.role, draft.chosen, draft.reason = role, True, None


def corrected_unit(draft: Draft[Place], choices: Choices, notes: list[str]) -> str | None:
    unit = correction(draft, choices.units)
    unit = choices.units.get(draft.role) if unit is None else unit
    allowed = UNITS_OF_ROLE.get(draft.role, {})
    if not unit or unit in allowed:
        return unit
    if unit not in {*TONNES, *FISH, *KILOGRAMS}:
        raise unknown("unit", unit, allowed or {**TONNES, **FISH, **KILOGRAMS})
    if draft.role:
        notes.append(f"The unit {quoted(unit)} does not suit {draft}, and is not applied.")
    return None


def check_values(draft: Draft[Place], ledger: Ledger) -> None:
    """For numbers that are to be used. No role allows a negative one."""
    if draft.fault:
        raise InputError(draft.fault)
    _check_errors(draft, ledger)
    added = draft.role in ("catch", "effort", "catch_numbers")
    if draft.made == ("mean" if added else "sum"):
        raise InputError(
            f"{draft} has several rows a year, which add up for a catch and never for an index. "
            f'Put "{draft.role}" in its heading, or give one row for each year.'
        )
    negative = {place: value for place, value in draft.values.items() if value < 0}
    if not negative:
        return
    place, value = next(iter(negative.items()))
    catch = draft.role == "catch"
    if not catch and value in MISSING_CODES and len(set(negative.values())) == 1:
        ledger.notes.append(f"{draft} has {value:g} in places, which is taken to mean no value.")
        draft.values = {place: value for place, value in draft.values.items() if value >= 0}
        return
    what = "catch" if catch else "value"
    under = f", under {quoted(draft.heading)}," if draft.heading else ""
    cause = f"the {what} of {described(place)}{under} is negative ({value:.12g})."
    if catch or draft.chosen or not isinstance(place, int):
        raise draft.origin.error(draft.rows[place], f"{cause} It must be 0 or more.")
    weight: Weight = (
        "doubtful" if draft.role in ("index", "ssb", "biomass", "effort") else "notable"
    )
    draft.role, draft.reason = UNUSED, Reason(draft.origin.at(draft.rows[place], cause), weight)


def _check_errors(draft: Draft[Place], ledger: Ledger) -> None:
    """An index can do without a year. Anything else would end early, or be too low."""
    if not draft.errors:
        return
    row, text = min(draft.errors.values())
    under = f", under {quoted(draft.heading)}," if draft.heading else ""
    if draft.role not in ("index", "index_error", "effort"):
        cause = f"{quoted(text)}{under} is not a number, but a spreadsheet's error. Mend that cell."
        raise draft.origin.error(row, cause)
    years = runs(map(year_of_place, draft.errors))
    cause = f"{quoted(text)}{under} is a spreadsheet's error, so there is a gap in {years}."
    ledger.notes.append(draft.origin.at(row, cause))
    draft.values = {place: x for place, x in draft.values.items() if place not in draft.errors}
