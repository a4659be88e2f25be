import pytest

from validation import SECTIONS

CHECKS = [
    pytest.param(check, id=f"{model}: {check.label}")
    for model, sections in SECTIONS.items()
    for section in sections
    if section.tested
    for check in section.checks
]


@pytest.mark.parametrize("check", CHECKS)
def test_reference_figure(check):
    ours = check.ours()
    assert check.holds(ours), f"{ours} against {check.reference or check.published}"
