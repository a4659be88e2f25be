"""Barents Sea cod and capelin: a predator and its prey."""

from pathlib import Path

from fishdash.core.model import Model
from fishdash.models.cod_capelin import history, plans, profit, recovery
from fishdash.models.cod_capelin.first_view import policy
from fishdash.models.cod_capelin.parameters import OPEN_GROUPS, PARAMETERS, SENSITIVITY, conflicts
from fishdash.models.cod_capelin.presets import PRESETS
from fishdash.models.cod_capelin.steady_view import view as steady
from fishdash.models.cod_capelin.what_if import WHAT_IF

MODEL = Model(
    name="cod-capelin",
    label="Cod–capelin",
    question="How much of a predator and of its prey should we catch, and will the prey last?",
    parameters=PARAMETERS,
    open_groups=OPEN_GROUPS,
    presets=PRESETS,
    analyses=(
        policy.ANALYSIS,
        recovery.ANALYSIS,
        plans.ANALYSIS,
        steady.ANALYSIS,
        profit.ANALYSIS,
        history.ANALYSIS,
    ),
    about=Path(__file__).with_name("about.md"),
    sensitivity=SENSITIVITY,
    what_if=WHAT_IF,
    conflicts=conflicts,
)
