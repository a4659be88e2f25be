"""The result that Python callers get."""

import copy
from typing import TYPE_CHECKING, Any

from fishdash.core.findings import Chart, Findings, Table
from fishdash.core.model import Analysis
from fishdash.core.scenario import Scenario

if TYPE_CHECKING:
    from plotly.graph_objects import Figure


class Result:
    """The outcome of one analysis. `solve` and `advise` make these; the constructor is private."""

    model: str
    analysis: str
    parameters: dict[str, Any]
    """The value of every parameter."""
    answer: str
    """The result in a sentence or two. Its wording may change between releases."""
    summary: dict[str, float | None]
    """Named figures. One that does not exist is None."""
    tables: dict[str, Table]
    """Named tables, each a dict of NumPy columns, which `pandas.DataFrame` accepts."""
    warnings: list[str]
    warning_codes: list[str]
    """One for each warning. Unlike its wording, a code stays the same between releases."""
    reliable: bool | None
    """Whether a quota may rest on it. None for the research models, which give no advice."""

    def __init__(self, scenario: Scenario, analysis: Analysis, findings: Findings) -> None:
        self.model, self.analysis = scenario.model.name, analysis.name
        self.parameters = copy.deepcopy(dict(scenario.values))
        self.answer = findings.answer
        figures = {name: findings.summary[name] for name in analysis.quantities}
        self.summary = {
            name: value if value is None or isinstance(value, int) else float(value)
            for name, value in figures.items()
        }
        self.tables = dict(findings.tables)
        self.warnings = [str(warning) for warning in findings.warnings]
        self.warning_codes = [warning.code for warning in findings.warnings]
        self.reliable = findings.reliable
        self._exhibits = findings.exhibits

    def figures(self) -> "dict[str, Figure]":
        """The charts of this analysis's view, as Plotly figures by name."""
        from plotly.graph_objects import Figure

        return {
            chart.name: Figure(chart.figure).update_layout(title_text=chart.title, margin_t=80)
            for chart in self._exhibits()
            if isinstance(chart, Chart)
        }

    def __repr__(self) -> str:
        return f"<Result of {self.model} {self.analysis}: {self.answer}>"
