"""A request's files, read once: data, and perhaps last year's scenario and a table of settings."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from fishdash.core.errors import InputError, prefixed
from fishdash.core.lazy import lazy
from fishdash.core.scenario import Draft
from fishdash.data.reader import Opened
from fishdash.data.reading import Choices, Reading, Source, WhichStockError
from fishdash.exchange import scenario_file
from fishdash.exchange.embedded import scenario_in
from fishdash.fitting.to_advice import draft_of
from fishdash.rounds import update
from fishdash.rounds.settings_table import SettingsTable, table_in
from fishdash.text.wording import listing


class Files:
    def __init__(self, sources: Sequence[Source], choices: Choices) -> None:
        self.choices, self.data = choices, list[Source]()
        scenarios: dict[str, Draft] = {}
        tables: dict[str, SettingsTable] = {}
        largest = max(sources, key=lambda source: len(source.content), default=None)
        for source in sources:
            if (content := scenario_in(source.content)) is not None:
                scenarios[source.name] = scenario_file.read_bytes(content, source.name)
            elif len(sources) > 1 and (table := table_in(source, is_largest=source is largest)):
                tables[source.name] = table
            else:
                self.data.append(source)
        for kind, found in (("scenario", scenarios), ("table of settings", tables)):
            if len(found) > 1:
                raise InputError(f"{listing(list(found)[:4])} each hold a {kind}. Give only one.")
        self.scenario_name = next(iter(scenarios), "")
        self.scenario = scenarios.get(self.scenario_name)
        self.settings = next(iter(tables.values()), None)

    @lazy
    def opened(self) -> Opened:
        return Opened(self.data, self.choices.decimal)

    def reading(self, stock: str | None = None) -> Reading:
        """Of several stocks, last year's needs no choosing."""
        choices = replace(self.choices, stock=stock or self.choices.stock)
        try:
            return self.opened.read(choices)
        except WhichStockError:
            known = update.stock_of(self.scenario) if self.scenario and not choices.stock else ""
            if not self.opened.holds(known):
                raise
            return self.opened.read(replace(choices, stock=known))

    def draft(
        self, reading: Reading | None, overrides: Mapping[str, object], same_stock: bool = False
    ) -> Draft:
        """With no reading, the scenario as it is. The table of settings overrules `overrides`."""
        if reading is None:
            assert self.scenario is not None
            draft = self.scenario
        elif self.scenario is None:
            draft = draft_of(reading)
        else:
            with prefixed(self.scenario_name):
                last_year = update.adopted(self.scenario)
            draft = update.updated(last_year, reading, overrides.get("last_quota"), same_stock)
        own = (
            self.settings.given_for(reading.stock if reading else draft.name, draft)
            if self.settings
            else {}
        )
        return replace(draft, given={**draft.given, **overrides, **own})

    @property
    def only_a_scenario(self) -> bool:
        return self.scenario is not None and not self.data
