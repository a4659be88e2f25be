"""One stock in a noisy environment."""

from pathlib import Path

from fishdash.core.model import Model
from fishdash.models.stochastic_logistic import advice, policy, profit, risk, rules
from fishdash.models.stochastic_logistic.parameters import (
    OPEN_GROUPS,
    PARAMETERS,
    SENSITIVITY,
    conflicts,
)
from fishdash.models.stochastic_logistic.presets import PRESETS
from fishdash.models.stochastic_logistic.what_if import WHAT_IF

MODEL = Model(
    name="stochastic-logistic",
    label="Stochastic logistic",
    question="How hard should we fish one stock, and how do the familiar rules compare?",
    parameters=PARAMETERS,
    open_groups=OPEN_GROUPS,
    presets=PRESETS,
    analyses=(policy.ANALYSIS, profit.ANALYSIS, risk.ANALYSIS, rules.ANALYSIS, advice.ANALYSIS),
    about=Path(__file__).with_name("about.md"),
    sensitivity=SENSITIVITY,
    what_if=WHAT_IF,
    conflicts=conflicts,
)
