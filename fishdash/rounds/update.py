"""Last year's scenario with this year's data. It keeps the settings, the rule and the quota."""

from dataclasses import dataclass

from fishdash.core.errors import InputError
from fishdash.core.own_stock import ORIGIN
from fishdash.core.scenario import Draft, Scenario
from fishdash.data.reading import Reading
from fishdash.fitting.provenance import given_by, printable
from fishdash.models import your_stock, your_stock_at_age
from fishdash.models.advising.change import Since
from fishdash.models.advising.parameters import LAST_YEAR, STOCK_ID
from fishdash.models.advising.units import weight_in
from fishdash.models.your_stock import since as by_totals
from fishdash.models.your_stock_at_age import since as by_age
from fishdash.rounds import merging
from solvers.rules.search import CLOSED

_SINCE = {your_stock.MODEL.name: by_totals.SINCE, your_stock_at_age.MODEL.name: by_age.SINCE}
_OF_ONE_YEAR = ("last_quota", "interim_catch", "interim_f", "own_quota", "own_f", "start_year")
_REFERENCES = {
    "blim": "Blim",
    "btrigger": "Btrigger",
    "fmsy": "Fmsy",
    "f_ages": "the reference ages",
}


@dataclass(frozen=True)
class LastYear:
    scenario: Scenario
    """With the rule that was advised as its adopted one."""
    quota: float
    quota_year: int

    @property
    def since(self) -> Since:
        return _SINCE[self.scenario.model.name]


def stock_of(draft: Draft) -> str:
    return str(draft.given.get(STOCK_ID.name) or draft.name)


def adopted(draft: Draft) -> LastYear:
    if draft.model.name not in _SINCE:
        raise InputError(f"This is a scenario for {draft.model.name}, which files do not update.")
    scenario = draft.checked()
    advice, values = _SINCE[draft.model.name].advice_for(scenario.values), dict(scenario.values)
    quota = advice.quota
    if advice.chosen != CLOSED and advice.rule == advice.rules[advice.chosen]:
        first_year = advice.last_year_of_rule - values["review_years"] + 1
        values |= {**advice.family.setting(advice.chosen), "rule_year": first_year}
    return LastYear(
        Scenario(draft.model, draft.preset, values, draft.name), quota, advice.stock.quota_year
    )


def updated(last: LastYear, reading: Reading, set_quota: object, same_stock: bool) -> Draft:
    """Raises `WhichMergeError` for data that seem to be of another stock, unless it is `same_stock`."""
    old, model = last.scenario.values, last.scenario.model
    merged = merging.merged(last.scenario, reading, same_stock)
    notes = merged.notes
    given = {**old, **{name: None for name in _OF_ONE_YEAR if name in old}, **merged.data}
    for name, value in merged.references.items():
        if not old[name]:
            given[name] = value
        elif value != old[name]:
            theirs, ours = (model.parameter(name).text(x) for x in (value, old[name]))
            notes.append(
                f"The files give {theirs} for {_REFERENCES[name]}, and last year's {ours} is kept."
            )
    first_year = last.since.advice_for(
        Draft(model, model.preset(), given).checked().values
    ).stock.quota_year
    given |= _quotas(last, first_year, last.quota if set_quota is None else set_quota, notes)
    if old["assumptions"] == "basic":
        notes.append(
            "Last year's advice rested on the basic assumptions, and this on the robust ones."
        )
    if given["target"] is None:
        notes.append("Last year had no rule to keep.")
    described = given_by(reading, merged.used, notes)
    origin = f"An update of the advice for {last.quota_year}. {described[ORIGIN.name]}"
    given |= {name: described[name] for name in described if name not in _REFERENCES}
    given |= {
        ORIGIN.name: printable(origin, ORIGIN.longest),
        STOCK_ID.name: described[STOCK_ID.name] or old[STOCK_ID.name],
        LAST_YEAR.name: last.since.stored(old),
    }
    return Draft(model, last.scenario.preset, given, last.scenario.name)


def _quotas(last: LastYear, first_year: int, quota: object, notes: list[str]) -> dict[str, object]:
    """`first_year` is the one after the new data. An interim year stays one."""
    old = last.scenario.values
    interim = old["interim_catch"] is not None or old.get("interim_f") is not None
    amount = weight_in(last.quota, old["stock_unit"])
    advised = f"The quota for {last.quota_year} was advised at {amount}."
    if first_year == last.quota_year + 1:
        notes.append(f"{advised} If another was set, give it as the last quota.")
        return {"last_quota": quota}
    if first_year == last.quota_year and interim:
        notes.append(
            f"{advised} If another was set, give it as the last quota and the interim catch."
        )
        return {"last_quota": quota, "interim_catch": quota}
    if first_year > last.quota_year:
        notes.append(
            f"The quota of {first_year - 1} is not known, so the cap starts from the last catch."
        )
        return {}
    notes.append(f"No year of catch is added, so this is new advice for {last.quota_year}.")
    return {name: old[name] for name in _OF_ONE_YEAR if name in old}
