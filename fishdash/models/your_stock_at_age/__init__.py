"""From an assessment by age to a quota that can be set. It shares the tab of Your stock."""

from pathlib import Path

from fishdash.core.model import Model, Sensitivity
from fishdash.models.advising import rules, stress, what_if
from fishdash.models.advising.parameters import DRIVERS
from fishdash.models.your_stock_at_age.advice import advice_for
from fishdash.models.your_stock_at_age.parameters import OPEN_GROUPS, PARAMETERS, conflicts
from fishdash.models.your_stock_at_age.presets import ROBUST_SAMPLE, SAMPLE
from fishdash.models.your_stock_at_age.views import checks, options, policy, status

MODEL = Model(
    name="your-stock-at-age",
    label="Your stock, by age",
    question="What quota follows from our assessment by age?",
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
    sensitivity=Sensitivity(
        figures=("quota", "value"),
        drivers=(*DRIVERS, "interim_f", "recruits", "natural_mortality", "f_before", "m_before"),
    ),
    what_if=what_if.declared(advice_for),
    conflicts=conflicts,
    from_files=(
        *("tables", "reported", "origin", "data_warning", "stock_id", "last_year"),
        *("f_ages", "plus_group", "blim", "btrigger", "fmsy", "assumptions"),
    ),
    shares_tab="your-stock",
)
