"""The user's corrections of roles and units, and the checks that any role brings."""

from collections.abc import Mapping

from fishdash.core.errors import InputError, quoted, unknown
from fishdash.data.cells.contents import MISSING_CODES
from fishdash.data.reading import UNUSED, Choices
from fishdash.data.series.drafts import Draft, Place, described
from fishdash.data.unit_words import UNITS_OF_ROLE
from fishdash.data.units import FISH, KILOGRAMS, TONNES


def names_of(key: str, file: str, heading: str) -> list[str]:
    """What a correction may call a series or a table, the most exact first."""
    return [name.casefold() for name in (key, heading, file) if name]


def correction(draft: Draft[Place], corrections: Mapping[str, str]) -> str | None:
    if draft.key in corrections:
        return corrections[draft.key]
    known = {name.casefold(): value for name, value in corrections.items()}
    names = names_of(draft.key, draft.origin.file, draft.heading)
    return next((known[name] for name in names if name in known), None)


def give_key(draft: Draft[Place], taken: set[str]) -> None:
    key = f"{draft.origin.key}:{draft.heading}" if draft.heading else draft.origin.key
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
    draft.role, draft.chosen = role, True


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


def check_values(draft: Draft[Place], notes: list[str]) -> None:
    """For numbers that are to be used. No role allows a negative one."""
    if draft.fault:
        raise InputError(draft.fault)
    negative = {place: value for place, value in draft.values.items() if value < 0}
    if not negative:
        return
    place, value = next(iter(negative.items()))
    catch = draft.role == "catch"
    if not catch and value in MISSING_CODES and len(set(negative.values())) == 1:
        notes.append(f"{draft} has {value:g} in places, which is taken to mean no value.")
        draft.values = {place: value for place, value in draft.values.items() if value >= 0}
        return
    what = "catch" if catch else "value"
    under = f", under {quoted(draft.heading)}," if draft.heading else ""
    cause = f"the {what} of {described(place)}{under} is negative ({value:.12g})."
    if catch or draft.chosen or not isinstance(place, int):
        raise draft.origin.error(draft.rows[place], f"{cause} It must be 0 or more.")
    notes.append(draft.origin.at(draft.rows[place], f"{cause} The column is not used."))
    draft.role = UNUSED
