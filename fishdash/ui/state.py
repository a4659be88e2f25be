"""A tab's state as the browser holds it. Whatever comes back is checked again."""

import json
from dataclasses import asdict

from fishdash.core.model import Analysis
from fishdash.core.scenario import Scenario
from fishdash.core.study import Study
from fishdash.exchange import scenario_file
from fishdash.exchange.links import link_to
from fishdash.ui.wire import Stored


def pack(scenario: Scenario, view: str, study: Study) -> Stored:
    document = scenario_file.to_document(scenario)
    return {
        "scenario": document,
        "brief": json.dumps(document | {"parameters": scenario.changes()}, separators=(",", ":")),
        "tab": scenario.model.tab,
        "view": view,
        "study": asdict(study),
        "study_in_use": study.in_use(),
        "link": link_to(scenario, view, study),
        "title": f"{scenario.name or scenario.model.label} · FishDash",
    }


def unpack(stored: Stored) -> tuple[Scenario, Analysis, Study]:
    scenario = scenario_file.from_document(stored["scenario"]).checked()
    study = Study(**{name: str(text) for name, text in stored.get("study", {}).items()})
    return scenario, scenario.model.analysis(stored["view"]), study
