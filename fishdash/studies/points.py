"""The summaries of many scenarios. One that cannot be solved is marked, and the rest are kept."""

import json
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

from fishdash.cache import memo
from fishdash.core.errors import InputError
from fishdash.core.model import Analysis
from fishdash.core.parameters import Values
from fishdash.core.scenario import Draft, Scenario
from fishdash.models import find_model
from fishdash.text import wording
from fishdash.text.messages import Message
from solvers.numerics.convergence import Convergence
from solvers.runtime import pieces, progress

_STRIP = 10


@dataclass(frozen=True)
class Point:
    figures: tuple[float | None, ...]
    """In the order of the analysis's quantities, and all None if there is a `problem`."""
    warnings: tuple[Message, ...] = ()
    problem: str = ""

    def figure(self, analysis: Analysis, key: str) -> float | None:
        return self.figures[list(analysis.quantities).index(key)]


def solve_points(scenario: Scenario, analysis: Analysis, changes: Sequence[Values]) -> list[Point]:
    """Neighbours in `changes` should be alike, as each may start from the one before it.

    The strips do not depend on the number of threads, so neither do the results.
    """
    length = 1 if analysis.slow else min(max(len(changes) // 4, 1), _STRIP)
    texts = [json.dumps({**scenario.values, **change}) for change in changes]
    strips = [texts[start : start + length] for start in range(0, len(texts), length)]
    names = scenario.model.name, analysis.name
    known = [[_point.peek(*names, text) for text in strip] for strip in strips]
    if unknown := [k for k, strip in enumerate(known) if not all(strip)]:
        memo.current_tally().before_solving()
        with progress.stage(0.0, 1.0, f"Solving {wording.count(len(texts), 'scenario')}"):
            solved = pieces.each(solve_strip, names, [strips[k] for k in unknown])
        for k, strip in zip(unknown, solved, strict=True):
            known[k] = list(strip)
    return [point for strip in known for point in strip if point]


def solve_strip(model: str, analysis: str, texts: list[str]) -> list[Point]:
    with memo.scratch():
        return progress.each(partial(_point, model, analysis), texts)


def settled(points: Sequence[Point]) -> Convergence:
    """A point that did not converge has no figures, so those that are shown all did."""
    return Convergence(0.0, len(points), True)


def _solve(model_name: str, analysis_name: str, text: str) -> Point:
    model = find_model(model_name)
    analysis = model.analysis(analysis_name)
    try:
        findings = Draft(model, model.preset(), json.loads(text)).checked().run(analysis)
        if not findings.convergence.converged:
            raise InputError("The solver did not converge.")
    except InputError as error:
        return Point((None,) * len(analysis.quantities), problem=str(error))
    figures = (findings.summary[key] for key in analysis.quantities)
    return Point(tuple(None if x is None else float(x) for x in figures), tuple(findings.warnings))


_point = memo.cached(_solve, despite_scratch=True)
