"""Carries out the study that a tab asks for."""

from fishdash.core.errors import InputError, prefixed, unknown
from fishdash.core.model import Analysis
from fishdash.core.scenario import Scenario
from fishdash.core.study import TOOLS, Study
from fishdash.exchange import scenario_file
from fishdash.studies.compare import compare
from fishdash.studies.outcome import Outcome, first_look
from fishdash.studies.ranges import read_ranges
from fishdash.studies.sweep import sweep
from fishdash.studies.tornado import STEP, USUAL_STEP, tornado
from fishdash.studies.what_if import what_if


def pinned_scenario(study: Study) -> Scenario:
    if not study.pinned:
        raise InputError("Nothing is pinned yet. Pin the current scenario, then change anything.")
    draft = scenario_file.read_bytes(study.pinned.encode(errors="replace"), "The pinned scenario")
    with prefixed("The pinned scenario"):
        return draft.checked()


def carry_out(study: Study, scenario: Scenario, analysis: Analysis) -> Outcome:
    match study.tool:
        case "results":
            return first_look(scenario, analysis)
        case "compare":
            return compare(pinned_scenario(study), scenario, analysis)
        case "wrong":
            return what_if(pinned_scenario(study), scenario)
        case "sweep":
            texts = [text for text in (study.vary, study.by) if text]
            return sweep(scenario, analysis, read_ranges(texts, scenario, analysis), study.figure)
        case "matters":
            with prefixed(STEP.label):
                step = STEP.check(study.step) if study.step else None
            return tornado(scenario, step or USUAL_STEP)
    raise unknown("tool", study.tool, TOOLS)
