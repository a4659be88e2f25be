"""A tab's state as the browser holds it. Whatever comes back is checked again."""

from typing import Any

from fishdash import scenario_file
from fishdash.links import link_to
from fishdash.model import Analysis
from fishdash.scenario import Scenario

Stored = dict[str, Any]


def pack(scenario: Scenario, view: str) -> Stored:
    return {
        "scenario": scenario_file.to_document(scenario),
        "view": view,
        "link": link_to(scenario, view),
        "title": f"{scenario.name or scenario.model.label} · FishDash",
    }


def unpack(stored: Stored) -> tuple[Scenario, Analysis]:
    scenario = scenario_file.from_document(stored["scenario"]).checked()
    return scenario, scenario.model.analysis(stored["view"])
