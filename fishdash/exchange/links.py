"""Links that restore a tab: `cod-capelin?preset=barents&view=recovery&cod_price=14`.

Proxies log the query but never see the fragment. So the scenario's name and a pinned scenario go in
the fragment, and so does every value once the scenario holds any of the user's own data.
"""

import json
from dataclasses import asdict, dataclass
from urllib.parse import parse_qsl, urlencode

from fishdash.core.errors import InputError, quoted, unknown
from fishdash.core.model import Analysis, Model
from fishdash.core.scenario import NAME, Draft, Scenario
from fishdash.core.study import TOOLS, Study

_PLAIN = Study()


@dataclass(frozen=True)
class Link:
    draft: Draft
    view: Analysis
    notices: list[str]
    """What was wrong with the link, other than a parameter's value."""
    study: Study


def link_to(scenario: Scenario, view: str, study: Study = _PLAIN) -> str:
    by_name = scenario.model.by_name
    texts = {name: by_name[name].text(value) for name, value in scenario.changes().items()}
    return _address(Draft(scenario.model, scenario.preset, texts, scenario.name), view, study)


def link_to_draft(draft: Draft, view: str) -> str:
    """Carries bad values too, so that the page can show each at its control."""
    texts = {}
    for name, value in draft.given.items():
        try:
            parameter = draft.model.parameter(name)
            if (checked := parameter.check(value)) != draft.preset.values[name]:
                texts[name] = parameter.text(checked)
        except InputError:
            texts[name] = value if isinstance(value, str) else json.dumps(value)
    return _address(Draft(draft.model, draft.preset, texts, draft.name), view)


def read_link(model: Model, query: str, fragment: str) -> Link:
    fields: dict[str, str] = {}
    notices = []
    for part in (query.removeprefix("?"), fragment.removeprefix("#")):
        for key, text in parse_qsl(part, keep_blank_values=True):
            if fields.get(key, text) != text:
                notices.append(f"{quoted(key)} is given twice. The last value is used.")
            fields[key] = text
    bare = fields.keys() <= {"view"}
    preset, view, name = model.opening_preset if bare else model.preset(), model.analysis(), ""
    given, study = {}, {}
    for key, text in fields.items():
        try:
            if key == "preset":
                preset = model.preset(text)
            elif key == "view":
                view = model.analysis(text)
            elif key == "name":
                name = NAME.check(text)
            elif key == "tool" and text not in TOOLS:
                raise unknown("tool", text, TOOLS)
            elif key in asdict(_PLAIN):
                study[key] = text
            elif key in model.by_name:
                given[key] = text
            else:
                raise unknown("parameter", key, model.by_name, "It was left out.")
        except InputError as error:
            notices.append(f"{NAME.label}: {error}" if key == "name" else str(error))
    return Link(Draft(model, preset, given, name), view, notices, Study(**study))


def _address(draft: Draft, view: str, study: Study = _PLAIN) -> str:
    query: dict[str, object] = {"preset": draft.preset.name, "view": view}
    fragment: dict[str, object] = {"name": draft.name} if draft.name else {}
    by_name = draft.model.by_name
    private = any(name not in by_name or by_name[name].private for name in draft.given)
    (fragment if private else query).update(draft.given)
    for name, text in study.in_use().items():
        (fragment if private or name == "pinned" else query)[name] = text
    address = f"{draft.model.name}?{urlencode(query, errors='replace')}"
    return f"{address}#{urlencode(fragment, errors='replace')}" if fragment else address
