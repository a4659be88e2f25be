"""What if we are wrong: the pinned scenario's policy, in a world like the current one."""

from fishdash.core import own_stock
from fishdash.core.scenario import Scenario, computed
from fishdash.studies.compare import check_comparable
from fishdash.studies.outcome import Outcome, figures_of


def what_if(pinned: Scenario, current: Scenario) -> Outcome:
    check_comparable(pinned, current)
    trial = current.model.what_if
    findings = computed(lambda: trial.run(pinned.values, current.values))
    figures = figures_of(trial.quantities, findings.summary, current.values)
    findings = own_stock.with_notes(findings, current.values, other=pinned.values)
    return Outcome("wrong", "What if we are wrong", findings, figures, trial.headline, tool="wrong")
