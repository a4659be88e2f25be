"""What a report says, whatever its form."""

import datetime
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from fishdash.core.errors import InputError, prefixed
from fishdash.core.findings import ADVICE_NOTE, RESEARCH_NOTE
from fishdash.core.model import Analysis
from fishdash.core.own_stock import is_own
from fishdash.core.parameters import Note, Parameter
from fishdash.core.records import Records
from fishdash.core.scenario import Scenario
from fishdash.core.typed_numbers import write_number
from fishdash.studies.compare import check_comparable, compare, differences
from fishdash.studies.outcome import Outcome, in_sentence, once, results
from fishdash.studies.what_if import what_if
from fishdash.text import wording
from fishdash.version import __version__
from solvers.runtime import progress

MOST_SCENARIOS = 6
_UNUSED = "not used"
_MOST_NAMED_SETTINGS = 2
_LONGEST_NAMED_VALUE = 30


@dataclass(frozen=True)
class Assumption:
    parameter: Parameter
    values: Sequence[object]
    """One for each scenario."""
    units: Sequence[str]
    texts: Sequence[str]

    @property
    def used(self) -> bool:
        return any(text != _UNUSED for text in self.texts)


@dataclass(frozen=True)
class Report:
    scenarios: Sequence[Scenario]
    analysis: Analysis
    sections: Sequence[Outcome]
    remarks: Sequence[str] = ()

    @property
    def names(self) -> list[str]:
        return names_of(self.scenarios)

    @property
    def title(self) -> str:
        names = self.names
        subject = " against ".join(names[::-1]) if len(names) < 3 else f"{len(names)} scenarios"
        if any(map(_borrows_tab, self.scenarios)):
            return subject
        return f"{self.scenarios[0].model.label}: {subject}"

    @property
    def imprint(self) -> str:
        note = ADVICE_NOTE if any(is_own(s.values) for s in self.scenarios) else RESEARCH_NOTE
        return f"FishDash {__version__}, {datetime.date.today().isoformat()}. {note}"

    def plus(self, *studies: Outcome) -> "Report":
        """With studies of the last scenario, each under that scenario's name."""
        named = (replace(study, title=f"{study.title}: {self.names[-1]}") for study in studies)
        return replace(self, sections=[*self.sections, *named])

    def led_by(self, tool: str) -> "Report":
        """With the sections of that study first."""
        return replace(self, sections=sorted(self.sections, key=lambda part: part.tool != tool))

    def assumptions(self) -> Iterator[Assumption]:
        """Every parameter but the tables, and the notes, which are among the warnings."""
        for parameter in self.scenarios[0].model.parameters:
            if not isinstance(parameter, Records | Note):
                pairs = [(s.values[parameter.name], s.values) for s in self.scenarios]
                yield Assumption(
                    parameter,
                    [value for value, _ in pairs],
                    [parameter.value_unit(values) for _, values in pairs],
                    [
                        parameter.rounded(value, values) if parameter.applies(values) else _UNUSED
                        for value, values in pairs
                    ],
                )

    def tables(self) -> Iterator[tuple[str, list[str], list[list[object]]]]:
        """The parameters that are tables: a title, headings and rows. Equal ones stand once."""
        for parameter in self.scenarios[0].model.parameters:
            if isinstance(parameter, Records):
                held = [scenario.values[parameter.name] for scenario in self.scenarios]
                same = all(rows == held[0] for rows in held)
                for name, rows in list(zip(self.names, held, strict=True))[: 1 if same else None]:
                    headings, cells = parameter.laid_out(rows)
                    title = parameter.label if same else f"{parameter.label}: {name}"
                    if cells:
                        yield title, headings, [list(map(_in_words, row)) for row in cells]

    def sources(self) -> list[str]:
        model = self.scenarios[0].model
        about = model.about.read_text("utf-8").partition("## Sources")[2]
        items = re.split(r"\n- |\n\n", about.partition("\n## ")[0])
        if all(map(_borrows_tab, self.scenarios)):  # The tab's sources include its presets' data.
            items = [f'The method: see "About this model" in the {model.label} tab of FishDash.']
        presets = (
            f"{name}: the user's own data."
            if is_own(s.values)
            else f"The preset {s.preset.label}: {s.preset.source}"
            for name, s in zip(self.names, self.scenarios, strict=True)
        )
        texts = once(presets, (" ".join(item.split()).removeprefix("- ") for item in items))
        return [re.sub(r"[*`$]", "", text) for text in texts if text]


def _borrows_tab(scenario: Scenario) -> bool:
    """Whether it is a user's own stock in a tab that was made for another."""
    return is_own(scenario.values) and not scenario.model.from_files


def _in_words(cell: object) -> object:
    """A product of stocks is written as it is typed."""
    if isinstance(cell, dict):
        return " * ".join(f"{name}^{write_number(power)}" for name, power in cell.items())
    return cell


def _origin(scenario: Scenario) -> str:
    return "Your own stock" if is_own(scenario.values) else scenario.preset.label


def _usual_name(scenario: Scenario, scenarios: Sequence[Scenario]) -> str:
    """Its origin, with what tells it from the others of that origin, or else from its preset."""
    origin = _origin(scenario)
    others = [s for s in scenarios if _origin(s) == origin and s.values != scenario.values]
    if not is_own(scenario.values) and not (others and scenario.changes()):
        others = [Scenario(scenario.model, scenario.preset, scenario.preset.values)]
    settings = once(
        f"{in_sentence(label)} at {text}"
        if len(text) <= _LONGEST_NAMED_VALUE
        else f"other {in_sentence(label)}"
        for other in others
        for label, _, text in differences(other, scenario)
    )
    named, rest = settings[:_MOST_NAMED_SETTINGS], settings[_MOST_NAMED_SETTINGS:]
    named += [wording.count(len(rest), "more difference")] if rest else []
    return f"{origin} with {wording.listing(named)}" if named else origin


def names_of(scenarios: Sequence[Scenario]) -> list[str]:
    names = [scenario.name or _usual_name(scenario, scenarios) for scenario in scenarios]
    return [
        f"{name} ({position})" if names.count(name) > 1 else name
        for position, name in enumerate(names, 1)
    ]


def report_on(
    scenarios: Sequence[Scenario], analysis: Analysis, extra: Sequence[Outcome] = ()
) -> Report:
    """The first scenario is the pinned one, against which each of the others is set."""
    if len(scenarios) > MOST_SCENARIOS:
        raise InputError(
            f"A report takes at most {MOST_SCENARIOS} scenarios, not {len(scenarios)}."
        )
    first, names = scenarios[0], names_of(scenarios)
    for other in scenarios:
        check_comparable(first, other)
    remarks = []

    def sections(position: int) -> list[Outcome]:
        scenario, name = scenarios[position], names[position]
        with prefixed(name):
            own = [replace(results(scenario, analysis), title=f"{analysis.label}: {name}")]
        if position:
            title = f"{name} (current) against {names[0]} (pinned)"
            own.append(replace(compare(first, scenario, analysis), title=f"Comparison: {title}"))
            try:
                own.append(replace(what_if(first, scenario), title=f"If we are wrong: {title}"))
            except InputError as error:
                remarks.append(f"The policy of {names[0]} cannot be followed in {name}. {error}")
        return own

    parts = progress.each(sections, [*range(1, len(scenarios)), 0])
    return Report(scenarios, analysis, [s for part in parts for s in part], remarks).plus(*extra)
