import pytest

from validation import SECTIONS
from validation.real_stocks import AbsentError

CHECKS = [
    pytest.param(check, id=f"{model}: {check.label}")
    for model, sections in SECTIONS.items()
    for section in sections
    if section.tested
    for check in section.checks
]


@pytest.mark.parametrize("check", CHECKS)
def test_reference_figure(check):
    try:
        ours = check.ours()
    except AbsentError as error:
        pytest.skip(str(error))
    assert check.holds(ours), f"{ours} against {check.reference or check.published}"
