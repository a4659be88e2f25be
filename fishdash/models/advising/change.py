"""Why the advice has changed since last year, for a scenario that holds last year's."""

import json
import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from fishdash.charts import colours
from fishdash.charts.plot import Axis, Plot
from fishdash.core.errors import InputError, ParameterError
from fishdash.core.findings import Exhibit, Sheet, Table, table
from fishdash.core.lazy import lazy
from fishdash.core.parameters import Note, Parameter, Values
from fishdash.models.advising.advice import Advice
from fishdash.models.advising.parameters import LAST_YEAR
from fishdash.models.advising.stock import doubt
from fishdash.text import wording
from fishdash.text.messages import Message, note
from solvers.runtime import progress

Cells = dict[tuple[str, int], float]
"""Every figure of the data, by its name and year."""

_NEGLIGIBLE = 0.005
_OVERSHOOT = 1.1
_MOST_SHOWN = 12


@dataclass(frozen=True)
class Since:
    """What a model supplies, to set two of its scenarios side by side."""

    parameters: tuple[Parameter, ...]
    defaults: Values
    advice_for: Callable[[Any], Advice]
    yearly: tuple[str, ...]
    """The parameters that are new each year. The first holds the data."""
    cut: Callable[[Any, Any], object]
    """The new data, as far as the old went."""
    cells: Callable[[Any], Cells]
    surprises: Callable[[Any, Any], Iterator[Message]]
    """From last year's advice and this year's."""

    def stored(self, values: Values) -> str:
        """What differs from the defaults, as the parameter `last_year` holds it."""
        kept = (p for p in self.parameters if not isinstance(p, Note))
        texts = {
            p.name: p.text(values[p.name]) for p in kept if values[p.name] != self.defaults[p.name]
        }
        return json.dumps(texts, ensure_ascii=False, separators=(",", ":"))

    def restored(self, text: str) -> Values:
        by_name = {parameter.name: parameter for parameter in self.parameters}
        try:
            given = {name: by_name[name].check(value) for name, value in json.loads(text).items()}
        except (ValueError, KeyError, AttributeError, RecursionError):
            raise ParameterError(
                LAST_YEAR.name, "This is damaged. Empty it, or update again."
            ) from None
        return {**self.defaults, **given, LAST_YEAR.name: ""}


def unexpected(
    name: str, year: int, value: float, low: float, high: float, band: str
) -> Iterator[Message]:
    if not low <= value <= high:
        yield doubt(
            "outside_futures",
            "{name} in {year} is {side} what last year's futures expected",
            "It is {value}, and {band} gave {low} to {high}. If it was outside the expected range "
            "the year before too, the rule has lapsed.",
            "Check that value. Then empty the target and the trigger, to search for a rule again.",
            name=name,
            year=year,
            side="below" if value < low else "above",
            band=band,
            **{
                key: float(f"{x:.3g}")
                for key, x in (("value", value), ("low", low), ("high", high))
            },
        )


class Change:
    def __init__(self, advice: Advice, since: Since) -> None:
        self.advice, self.since, self.stock = advice, since, advice.stock
        self.new: Values = dict(advice.values)
        self.old = since.restored(self.new[LAST_YEAR.name])
        try:
            self.before = since.advice_for(self.old)
            with progress.stage(0.0, 0.0, "Assessing last year's data"):
                self.wanted_before = self.before.wanted
        except InputError as error:
            raise ParameterError(
                LAST_YEAR.name, f"Its advice cannot be worked out. {error}"
            ) from None
        self.old_cells = since.cells(self.old[since.yearly[0]])
        self.new_cells = since.cells(self.new[since.yearly[0]])

    @property
    def start(self) -> float:
        """The quota that was set, which the user may have corrected."""
        follows = self.stock.quota_year == self.before.stock.quota_year + 1
        set_quota = self.advice.values["last_quota"]
        return set_quota if follows and set_quota is not None else self.before.quota

    @lazy
    def steps(self) -> dict[str, float]:
        """Each is a change in the quota. Those in the middle change what the rule wants."""
        data, old, new = self.since.yearly[0], self.old, self.new
        revised = self._wanted(
            {**old, data: self.since.cut(new[data], old[data])}, self.wanted_before
        )
        updated = {**old, **{name: new[name] for name in self.since.yearly}}
        renewed = self._wanted(updated, revised)
        levels = {
            "Last year's cap and decision": self.wanted_before,
            "Revised data": revised,
            "The new year": renewed,
        }
        if (assumptions := new["assumptions"]) != old["assumptions"]:
            moved = self._wanted({**updated, "assumptions": assumptions}, renewed)
            levels[f"The {assumptions} assumptions"] = moved
        levels |= {"Changed settings": self.advice.wanted, "The cap": self.advice.quota}
        return dict(zip(levels, np.diff([self.start, *levels.values()]).tolist(), strict=True))

    def _wanted(self, values: Values, otherwise: float) -> float:
        """A mixture of old and new that cannot be assessed leaves its share to the next step."""
        try:
            with progress.stage(0.0, 0.0, "Tracing the change"):
                return self.since.advice_for(values).wanted
        except InputError:
            return otherwise

    @lazy
    def revisions(self) -> list[tuple[str, int, float, float]]:
        """Name, year, old and new value, with the largest change first. A value may have gone."""
        pairs = (
            (*key, old, self.new_cells.get(key, math.nan)) for key, old in self.old_cells.items()
        )
        found = [row for row in pairs if not math.isclose(row[2], row[3], rel_tol=1e-9)]
        return sorted(
            found, key=lambda row: -np.nan_to_num(abs(row[3] - row[2]) / max(row[2:]), nan=1)
        )

    @lazy
    def additions(self) -> list[tuple[str, int, float, float]]:
        added = self.new_cells.keys() - self.old_cells.keys()
        return [(*key, math.nan, x) for key, x in self.new_cells.items() if key in added]

    def sentence(self) -> str:
        size = max(self.start, self.advice.quota)
        large = sorted(self.steps.items(), key=lambda step: -abs(step[1]))
        parts = [
            f"{name[0].lower()}{name[1:]} {'+' if x > 0 else '−'}{self.stock.about(abs(x))}"
            for name, x in large
            if abs(x) > _NEGLIGIBLE * size
        ]
        opening = (
            f"From the {self.before.stock.quota_year} quota of {self.stock.weight(self.start)}"
        )
        return (
            f"{opening}, the change comes from {wording.listing(parts)}."
            if parts
            else f"{opening}, nothing has changed."
        )

    def tables(self) -> dict[str, Table]:
        changes, column = list(self.steps.values()), self.stock.column
        rows = [*self.additions, *self.revisions]
        names, years, old, new = zip(*rows, strict=True) if rows else ([], [], [], [])
        return {
            "change": table(
                step=["Last year's quota", *self.steps],
                **{
                    column("change"): [np.nan, *changes],
                    column("quota"): np.cumsum([self.start, *changes]),
                },
            ),
            "revisions": table(series=names, year=years, old=old, new=new),
        }

    def cautions(self) -> Iterator[Message]:
        yield from self.since.surprises(self.before, self.advice)
        year = self.before.stock.quota_year
        caught = dict(zip(*self.stock.catches, strict=True)).get(year, 0.0)
        if caught > _OVERSHOOT * self.start:
            yield doubt(
                "quota_overshot",
                "the catch of {year} was over its quota",
                "It was {caught}, against {quota}. That is over a tenth more, so the rule has lapsed.",
                "If another quota was set, give it as the last quota. If not, empty the target and "
                "the trigger, to search for a rule again.",
                year=year,
                caught=float(caught),
                quota=self.start,
            )

    def summary(self) -> Message:
        years = sorted({year for _, year, _, _ in self.additions})
        added = wording.listing([str(year) for year in years[-6:]] + ["earlier"] * (len(years) > 6))
        revised = [
            f"{name} in {year} from {wording.number(old, 4)} to {_shown(new)}"
            for name, year, old, new in self.revisions[:3]
        ]
        more = [f"{len(self.revisions) - 3:,} more"] if len(self.revisions) > 3 else []
        return note(
            "since_last_year",
            "Years added: {added}. Old values revised: {revised}. Settings changed: {settings}.",
            'The table "revisions" lists every value.',
            added=added or "none",
            revised=wording.listing([*revised, *more]) or "none",
            settings=wording.listing(self._settings()) or "none",
        )

    def _settings(self) -> list[str]:
        kept = (p for p in self.since.parameters if not p.hidden and not p.views)
        others = (p for p in kept if p.name not in (*self.since.yearly, "rule_year"))
        return [p.label for p in others if self.old[p.name] != self.new[p.name]]

    def exhibits(self) -> Iterator[Exhibit]:
        stock, changes = self.stock, list(self.steps.values())
        names = [
            f"Quota for {self.before.stock.quota_year}",
            *self.steps,
            f"Advice for {stock.quota_year}",
        ]
        sizes = [self.start, *changes, self.advice.quota]
        steps = [
            f"{'−' if x < 0 else '+'}{stock.about(abs(x))}" if abs(x) > 1e-9 * max(sizes) else "0"
            for x in changes
        ]
        fills = [
            colours.PAST,
            *(colours.RED if x < 0 else colours.GREEN for x in changes),
            colours.BLUE,
        ]
        plot = Plot(stock.axis("Quota"), Axis(""))
        plot.bars(names, sizes, fills, [stock.weight(self.start), *steps, stock.weight(sizes[-1])])
        plot.traces[-1]["base"] = np.array([0.0, *np.cumsum(sizes[:-2]), 0.0])
        caption = "The middle steps change what the rule wants. Each is taken after those above it."
        yield plot.chart("change", "Why has the advice changed?", caption)
        if rows := [*self.additions[: _MOST_SHOWN // 2], *self.revisions][:_MOST_SHOWN]:
            columns: Mapping[str, list[str]] = {
                "Series": [row[0] for row in rows],
                "Year": [str(row[1]) for row in rows],
                "Last year": [_shown(row[2]) for row in rows],
                "Now": [_shown(row[3]) for row in rows],
            }
            caption = (
                f"{wording.count(len(self.additions), 'value')} added and {len(self.revisions):,} "
                "revised, the largest first. Download CSV has them all."
            )
            sheet = Sheet.of("revisions", "What is new in the data", caption, columns)
            yield replace(sheet, wide=False)


def _shown(value: float) -> str:
    return "none" if math.isnan(value) else wording.number(value, 4)
