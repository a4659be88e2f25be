"""From a manager's own catches and indices to a quota that can be set."""

from pathlib import Path

from fishdash.core.model import Model, Sensitivity
from fishdash.models.advising import rules, stress, what_if
from fishdash.models.advising.parameters import DRIVERS
from fishdash.models.your_stock.advice import advice_for
from fishdash.models.your_stock.parameters import OPEN_GROUPS, PARAMETERS
from fishdash.models.your_stock.presets import ROBUST_SAMPLE, SAMPLE
from fishdash.models.your_stock.references import conflicts
from fishdash.models.your_stock.views import checks, options, policy, status

MODEL = Model(
    name="your-stock",
    label="Your stock",
    question="What quota should we set for our own stock?",
    parameters=PARAMETERS,
    open_groups=OPEN_GROUPS,
    presets=(SAMPLE, ROBUST_SAMPLE),
    for_new_work=ROBUST_SAMPLE,
    analyses=(
        policy.ANALYSIS,
        status.ANALYSIS,
        options.ANALYSIS,
        rules.analysis(advice_for),
        stress.analysis(advice_for),
        checks.ANALYSIS,
    ),
    about=Path(__file__).with_name("about.md"),
    sensitivity=Sensitivity(figures=("quota", "value"), drivers=DRIVERS),
    what_if=what_if.declared(advice_for),
    conflicts=conflicts,
    from_files=(
        "series",
        "origin",
        "data_warning",
        "stock_id",
        "last_year",
        "stock_unit",
        "blim",
        "btrigger",
        "fmsy",
        "assumptions",
    ),
)
