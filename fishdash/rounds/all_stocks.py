"""Advice for every stock in the files. One that has no quota says why, and the rest go on."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from fishdash.cache import memo
from fishdash.core.errors import InputError, ParameterError, quoted, unknown
from fishdash.core.findings import Table
from fishdash.core.scenario import Scenario
from fishdash.data.series.stocks import folded
from fishdash.exchange import scenario_file
from fishdash.models import MODELS, find_model
from fishdash.rounds.files import Files
from fishdash.rounds.settings_table import PARAMETERS
from fishdash.text import wording
from solvers.runtime import pieces, progress

MOST_STOCKS = 5000
_STATUS_KEYS = ("relative_stock", "relative_fishing")
_OWN_KEYS = {"stock_to_btrigger": "btrigger", "fishing_to_fmsy": "fmsy"}
"""The figures that lead where the user gives these reference points."""
_FAULTS = (ArithmeticError, AssertionError, LookupError, TypeError, ValueError)


@dataclass(frozen=True)
class Case:
    """A stock's scenario, as JSON that can travel, or why it has none."""

    stock: str
    scenario: str = ""
    problem: str = ""


@dataclass(frozen=True)
class Row:
    stock: str
    model: str = ""
    figures: tuple[tuple[str, float | None], ...] = ()
    unit: str = ""
    last_quota: float | None = None
    """From which the change is counted. It may be the last catch."""
    reliable: bool = False
    problem: str = ""
    cautions: str = ""
    risk_limit: float = 0.05

    def figure(self, key: str) -> float | None:
        return dict(self.figures).get(key)

    @property
    def change(self) -> float | None:
        quota = self.figure("quota")
        return quota / self.last_quota - 1 if quota is not None and self.last_quota else None

    @property
    def standing(self) -> list[float | None]:
        """The stock and the fishing, against the user's own reference points where there are any."""
        pairs = zip(map(self.figure, _OWN_KEYS), map(self.figure, _STATUS_KEYS), strict=True)
        return [ours if theirs is None else theirs for theirs, ours in pairs]

    @property
    def status(self) -> str:
        stock, fishing = self.standing
        if stock is None or fishing is None:
            return ""
        if stock >= 1:
            return "Healthy" if fishing <= 1 else "Overfishing"
        return "Overfished" if fishing <= 1 else "Overfished, with overfishing"


Ticket = tuple[Row | None, str]
"""By which a row can be looked for while it is worked on. Unlike a case, it holds no data."""


def cases_of(files: Files, overrides: Mapping[str, object]) -> list[Case]:
    """A setting that a stock's model lacks is passed over for that stock."""
    if files.scenario is not None:
        raise InputError(
            f"{files.scenario_name} is the scenario of one stock. For all of them, give the "
            "last quota, the target and the trigger in a table of settings."
        )
    stocks = files.opened.stocks or ("",)
    if len(stocks) > MOST_STOCKS:
        raise InputError(
            f"There are {len(stocks):,} stocks, and the limit is {MOST_STOCKS:,}. Split the file."
        )
    for name, value in overrides.items():
        _check_setting(name, value)
    with progress.stage(0.0, 0.02, "Reading the stocks"):
        return progress.each(lambda stock: _case(files, stock, overrides), stocks)


def unmatched(files: Files) -> list[str]:
    """A warning for rows of settings that name no stock, as their settings would be lost unseen."""
    if files.settings is None:
        return []
    known = set(map(folded, files.opened.stocks))
    names = [quoted(name) for name in files.settings.rows if name not in known]
    shown = wording.listing(names[:8] + ["more"] * (len(names) > 8))
    return (
        [f"{files.settings.file} has settings for stocks that are not in the data: {shown}."]
        if names
        else []
    )


def _check_setting(name: str, value: object) -> None:
    if name not in PARAMETERS:
        raise unknown("parameter", name, PARAMETERS, '"fishdash models your-stock" lists them.')
    try:
        PARAMETERS[name].check(value)
    except InputError as error:
        raise ParameterError(name, str(error)) from None


def scenario_of(files: Files, stock: str, overrides: Mapping[str, object]) -> Scenario:
    draft = files.draft(files.reading(stock), overrides)
    own = {name: value for name, value in draft.given.items() if name in draft.model.by_name}
    return replace(draft, given=own).checked()


def _case(files: Files, stock: str, overrides: Mapping[str, object]) -> Case:
    try:
        scenario = scenario_of(files, stock, overrides)
    except InputError as error:
        return Case(stock, problem=str(error))
    document = scenario_file.to_document(scenario) | {"parameters": scenario.changes()}
    return Case(stock or scenario.name, json.dumps(document))


def scenario_in(case: Case) -> Scenario:
    return scenario_file.from_document(json.loads(case.scenario)).checked()


def rows_of(cases: Sequence[Case]) -> list[Row]:
    """Only those that the cache lacks are worked out."""
    rows = [finished(ticket_of(case)) for case in cases]
    if missing := [place for place, row in enumerate(rows) if row is None]:
        memo.current_tally().before_solving()
        with progress.stage(0.02, 1.0, f"Advising on {wording.count(len(missing), 'stock')}"):
            solved = pieces.each(advise_stock, (), [cases[place] for place in missing], apart=True)
        for place, row in zip(missing, solved, strict=True):
            rows[place] = row
    return [row for row in rows if row]


def ticket_of(case: Case) -> Ticket:
    return Row(case.stock, problem=case.problem) if case.problem else None, _row.key(case)


def finished(ticket: Ticket) -> Row | None:
    return ticket[0] or _row.under(ticket[1])


def advise_stock(case: Case) -> Row:
    return _row(case)


def _advised(case: Case) -> Row:
    try:
        scenario = scenario_in(case)
        policy, status = (
            scenario.run(scenario.model.analysis(name)) for name in ("policy", "status")
        )
    except InputError as error:
        return Row(case.stock, problem=str(error))
    except _FAULTS:
        return Row(case.stock, problem="FishDash met a fault of its own with this stock.")
    figures = {**policy.summary, **{key: status.summary[key] for key in _STATUS_KEYS}}
    values = scenario.values
    for key, ours in zip(_OWN_KEYS, _STATUS_KEYS, strict=True):
        # By age, the user's Fmsy is already the one in `relative_fishing`.
        given = values[_OWN_KEYS[key]] is not None
        figures[key] = status.summary.get(key, figures[ours]) if given else None
    earlier = (values["last_quota"], values["interim_catch"], policy.summary["last_catch"])
    return Row(
        stock=case.stock,
        model=scenario.model.name,
        figures=tuple(
            (key, x if x is None or isinstance(x, int) else float(x)) for key, x in figures.items()
        ),
        unit=values["stock_unit"],
        last_quota=next((float(x) for x in earlier if x is not None), None),
        reliable=bool(policy.reliable),
        risk_limit=values["risk_limit"],
        cautions="; ".join(dict.fromkeys(w.gist for w in policy.warnings if w.gist)),
    )


_row = memo.cached(_advised, despite_scratch=True)


def records_of(rows: Sequence[Row]) -> list[dict[str, object]]:
    """A figure that does not exist is None."""
    models = dict.fromkeys(row.model for row in rows if row.model) or [MODELS[0].name]
    keys = dict.fromkeys(key for model in models for key in find_model(model).analysis().quantities)
    return [
        {
            "stock": row.stock,
            **{key: row.figure(key) for key in (*keys, *_STATUS_KEYS)},
            "unit": row.unit,
            "reliable": row.reliable,
            "problem": row.problem,
            "cautions": row.cautions,
            **{key: row.figure(key) for key in _OWN_KEYS},
            "status": row.status,
        }
        for row in rows
    ]


def table_of(rows: Sequence[Row]) -> Table:
    """Whole numbers, such as years, stay whole beside the gaps."""
    records = records_of(rows)
    columns = {name: [record[name] for record in records] for name in records[0]}
    return {
        name: np.array(cells, object if None in cells else None) for name, cells in columns.items()
    }
