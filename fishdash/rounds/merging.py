"""New data laid over last year's. A file may hold the whole history, or only what is new."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from statistics import median
from typing import Any

from fishdash.core.errors import InputError, ParameterError, quoted
from fishdash.core.scenario import Scenario
from fishdash.data.reading import Reading
from fishdash.data.series.stocks import folded
from fishdash.data.units import TONNES
from fishdash.fitting import to_at_age, to_your_stock
from fishdash.fitting.provenance import files_of, references_of
from fishdash.models.your_stock import series as by_totals
from fishdash.models.your_stock.history import history_of
from fishdash.models.your_stock_at_age import tables as by_age
from fishdash.models.your_stock_at_age.values import Row as Table
from fishdash.text import wording

Figures = dict[Any, float]
_CATCH_APART, _NUMBERS_APART, _LEAP, _RESCALED = 1.2, 1.6, 10.0, 1.05


class WhichMergeError(InputError):
    """The files seem to be of another stock or unit than last year's scenario."""


@dataclass
class Merged:
    data: dict[str, object] = field(default_factory=dict)
    references: dict[str, object] = field(default_factory=dict)
    used: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    objections: list[str] = field(default_factory=list)


def merged(last: Scenario, reading: Reading, same_stock: bool) -> Merged:
    found, known = Merged(), last.values["stock_id"]
    if known and reading.stock and folded(known) != folded(reading.stock):
        found.objections.append(
            f"It is of {quoted(reading.stock)}, and the scenario of {quoted(known)}."
        )
    try:
        (_tables if "tables" in last.values else _series)(last.values, reading, found)
        if found.objections and not same_stock:
            raise WhichMergeError(" ".join(found.objections))
        if "series" in found.data:
            history_of(by_totals.checked(found.data["series"]))
    except WhichMergeError as error:
        raise WhichMergeError(
            f"Is {files_of(reading)} of the same stock as last year's scenario? {error} If it is, say "
            "so (--same-stock). If not, leave the scenario out."
        ) from None
    except InputError as error:
        reason = error.reason if isinstance(error, ParameterError) else error
        raise InputError(f"{files_of(reading)}, with last year's data: {reason}") from None
    found.notes += [
        f"{objection} You said that it is the same stock." for objection in found.objections
    ]
    return found


def _series(old: Mapping[str, Any], reading: Reading, found: Merged) -> None:
    if to_at_age.fits(reading) and not reading.one_of("catch"):
        raise InputError("These are tables by age, and last year's advice rested on totals.")
    catch = reading.one_of("catch")
    unit, rows = to_your_stock.rows_in(
        reading, catch.unit if catch else old["stock_unit"], found.notes
    )
    if not rows:
        raise InputError(" ".join(["There is no catch or abundance.", *reading.notes]))
    if unit and old["stock_unit"] and unit != old["stock_unit"]:
        found.objections.append(
            f"Its catch is in {unit}, and the scenario's in {old['stock_unit']}."
        )
        if {unit, old["stock_unit"]} <= TONNES.keys():
            factor = TONNES[unit] / TONNES[old["stock_unit"]]
            for row in by_totals.rows_of(rows, "catch", "biomass"):
                row["values"] = [x and float(f"{x * factor:.12g}") for x in row["values"]]
            found.notes.append(f"The catch is converted to {old['stock_unit']}.")
    left, result = list(old["series"]), []
    for row in rows:
        earlier = _same_series(row, rows, left)
        if earlier is None:
            found.notes.append(f"{quoted(row['name'])} is a new series.")
        else:
            left.remove(earlier)
        result.append(row if earlier is None else _laid_over(earlier, row, found))
    if left:
        names = wording.listing([quoted(row["name"]) for row in left[:8]])
        found.notes.append(f"Not in the files, and kept from last year: {names}.")
    found.data = {"series": [*result, *left], "stock_unit": old["stock_unit"] or unit}
    found.references, found.used = references_of(reading), to_your_stock.described(rows)


def _same_series(
    row: by_totals.Row, new: list[by_totals.Row], old: list[by_totals.Row]
) -> by_totals.Row | None:
    """By its name, or as the only one of its role."""
    alike = by_totals.rows_of(old, row["role"])
    named = [other for other in old if folded(other["name"]) == folded(row["name"])]
    lone = len(alike) == len(by_totals.rows_of(new, row["role"])) == 1
    return (
        named[0]
        if named and (not alike or named[0] in alike or not lone)
        else alike[0]
        if lone
        else None
    )


def _laid_over(old: by_totals.Row, new: by_totals.Row, found: Merged) -> by_totals.Row:
    before, now = (dict(zip(by_totals.years_of(r), r["values"], strict=True)) for r in (old, new))
    ratios = _ratios(_known(before), _known(now))
    kind = new["kind"] or old["kind"] if old["kind"] == "unknown" else old["kind"]
    timing = old["timing"] or new["timing"]
    if folded(old["name"]) != folded(new["name"]):
        found.notes.append(f"{quoted(new['name'])} is taken to continue {quoted(old['name'])}.")
    if old["role"] == "catch":
        found.objections += _other_catch(_known(before), _known(now))
    elif ratios and not 1 / _RESCALED < median(ratios) < _RESCALED and min(now) > min(before):
        found.notes.append(
            f"{quoted(old['name'])} is on a new scale, so its years before {min(now)} are dropped."
        )
        return {**new, "name": old["name"], "role": old["role"], "kind": kind, "timing": timing}
    errors = [
        dict(zip(by_totals.years_of(r), r["errors"] or [None] * len(r["values"]), strict=True))
        for r in (old, new)
    ]
    values, spreads = before | now, errors[0] | errors[1] if new["errors"] else errors[0]
    years = range(min(values), max(values) + 1)
    return {
        "name": old["name"],
        "role": old["role"],
        "first_year": years[0],
        "values": [values.get(year) for year in years],
        "errors": [spreads.get(year) for year in years] if old["errors"] or new["errors"] else [],
        "kind": kind,
        "timing": timing,
    }


def _other_catch(before: Figures, now: Figures) -> Iterator[str]:
    recent, largest = max(list(before.values())[-5:]), max(now.values())
    if ratios := _ratios(before, now):
        yield from _disagreement("catch", ratios, _CATCH_APART)
    elif recent and largest and not 1 / _LEAP < largest / recent < _LEAP:
        sizes = wording.number(largest), wording.number(recent)
        yield f"Its catch reaches {sizes[0]}, and the scenario's of late {sizes[1]}."
    if max(now) < max(before):
        yield f"Its catch ends in {max(now)}, and the scenario's in {max(before)}."


def _disagreement(what: str, ratios: list[float], apart: float) -> Iterator[str]:
    """A revision moves some values, or all by a little. Another stock or unit moves most by much."""
    far = sum(not 1 / apart < ratio < apart for ratio in ratios)
    if len(ratios) < 3 and all(1 / _LEAP < ratio < _LEAP for ratio in ratios):
        return
    if 2 * far > len(ratios):
        yield (
            f"{far} of the {len(ratios)} values of {what} that both have are far apart, the new "
            f"typically {wording.number(median(ratios), 2)} times the old."
        )


def _known(values: Mapping[Any, float | None]) -> Figures:
    return {key: value for key, value in values.items() if value is not None}


def _ratios(before: Figures, now: Figures) -> list[float]:
    return [now[key] / value for key, value in before.items() if value and now.get(key)]


def _tables(old: Mapping[str, Any], reading: Reading, found: Merged) -> None:
    earlier = by_age.by_role(old["tables"])
    rows = by_age.by_role(
        to_at_age.rows_in(reading, by_age.ages_of(earlier["numbers"])[-1], found.notes)
    )
    if "numbers" not in rows:
        raise InputError(
            "Last year's advice rested on an assessment by age. Give its new stock numbers."
        )
    before, now = (_by_year_and_age(tables["numbers"]) for tables in (earlier, rows))
    found.objections += _disagreement("stock numbers", _ratios(before, now), _NUMBERS_APART)
    ages = [by_age.ages_of(tables["numbers"]) for tables in (rows, earlier)]
    if ages[0] != ages[1]:
        spans = [f"{span[0]}–{span[-1]}" for span in ages]
        found.objections.append(f"Its ages are {spans[0]}, and the scenario's {spans[1]}.")
    if max(now)[0] < max(before)[0]:
        found.objections.append(
            f"Its numbers end in {max(now)[0]}, and the scenario's in {max(before)[0]}."
        )
    for role in set(by_age.WEIGHTS) & rows.keys() & earlier.keys():
        ratios = _ratios(_by_year_and_age(earlier[role]), _by_year_and_age(rows[role]))
        found.objections += _disagreement(by_age.ROLES[role].lower(), ratios, _NUMBERS_APART)
    if kept := [by_age.ROLES[role].lower() for role in earlier if role not in rows]:
        found.notes.append(f"Not in the files, and kept from last year: {wording.listing(kept)}.")
    tables = earlier | {role: _table_over(earlier.get(role), row) for role, row in rows.items()}
    # The old totals are those of the old assessment, and would not agree with the new.
    found.data = {
        "tables": list(tables.values()),
        "reported": to_at_age.reported_in(reading, found.notes),
    }
    found.references, found.used = to_at_age.references_in(reading), to_at_age.described(reading)


def _by_year_and_age(row: Table) -> Figures:
    lines = zip(by_age.years_of(row), row["values"], strict=True)
    return _known(
        {(y, age): x for y, line in lines for age, x in zip(by_age.ages_of(row), line, strict=True)}
    )


def _table_over(old: Table | None, new: Table) -> Table:
    """Last year's rows stay for the years before the new table's first."""
    if old is None or by_age.ages_of(old) != by_age.ages_of(new):
        return new
    count = new["first_year"] - old["first_year"]
    if not 0 < count <= len(old["values"]):
        return new
    return {**new, "first_year": old["first_year"], "values": old["values"][:count] + new["values"]}
