"""A steady invented stock, whose true figures are known, in tables of odd shapes."""

import numpy as np
import pytest

from fishdash.fitting.assess import assess
from fishdash.fitting.questions import DEFAULTS
from tests.fishdash.data.files import read_files

F, M, YEARS = 0.3, 0.2, 12
NUMBERS = 1e5 * np.exp(-(F + M) * np.arange(6))
NUMBERS[-1] /= -np.expm1(-F - M)
CAUGHT = F / (F + M) * -np.expm1(-F - M) * NUMBERS
WEIGHTS = np.array([0.2, 0.6, 1.0, 1.5, 2.0, 2.5])
SSB, CATCH = NUMBERS[1:] @ WEIGHTS[1:] / 1e3, CAUGHT @ WEIGHTS / 1e3


def yearly(row, **changed):
    """`y3=...` replaces the fourth year."""
    return [changed.get(f"y{k}", row) for k in range(YEARS)]


def assessed(**changes):
    usual = {
        "natage": NUMBERS,
        "catage": CAUGHT,
        "wstock": WEIGHTS,
        "wcatch": WEIGHTS,
        "maturity": [0, 1, 1, 1, 1, 1],
        "natmort": [M] * 6,
    }
    files = {}
    for name, rows in ({name: yearly(row) for name, row in usual.items()} | changes).items():
        lines = [f"Year,{','.join(str(age + 1) for age in range(len(rows[0])))}+"]
        lines += [",".join(map(str, [2001 + k, *row])) for k, row in enumerate(rows)]
        files[f"{name}.csv"] = "\n".join(lines)
    return assess(read_files(files), DEFAULTS)


def grouped(row):
    return yearly([*row[:3], row[3:].sum()])


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"catage": grouped(CAUGHT)},
        {"wstock": yearly(WEIGHTS, y10=0 * WEIGHTS, y11=[*WEIGHTS[:4], 0, 0])},
        {"wcatch": yearly(WEIGHTS, y10=[*WEIGHTS[:4], 0, 0])},
        {"natage": yearly(NUMBERS, y3=[*NUMBERS[:2], *["NA"] * 4])},
    ],
    ids=["plain", "younger plus group", "zero weights", "zero catch weights", "hole"],
)
def test_the_true_figures_are_found(changes):
    result = assessed(**changes)
    found = [result.findings.summary[key] for key in ("ssb", "biomass", "last_f", "last_catch")]
    assert found == pytest.approx([SSB, NUMBERS @ WEIGHTS / 1e3, F, CATCH])
    assert result.scenario(DEFAULTS).values["ssb_floor"] == pytest.approx(SSB, rel=1e-5)
    assert not result.failures


def test_older_catches_join_the_plus_group():
    findings = assessed(natage=grouped(NUMBERS)).findings
    assert [findings.summary[key] for key in ("last_f", "last_catch")] == pytest.approx([F, CATCH])
    assert "understates" in str(findings.warnings[0])


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"catage": yearly(CAUGHT * 1000)}, "units of catch and stock numbers"),
        ({"catage": yearly(CAUGHT / 1000)}, "units of catch and stock numbers"),
        ({"catage": yearly([*CAUGHT[:5], NUMBERS[5]])}, "nearly every fish"),
        ({"wcatch": yearly(WEIGHTS * 10)}, "units of the weights"),
        ({"maturity": yearly([0] * 6)}, "no spawning stock"),
        ({"natmort": yearly([0] * 6)}, "Natural mortality is 0"),
    ],
)
def test_absurd_tables_fail(changes, words):
    assert words in assessed(**changes).failures


def test_a_plan_that_starts_early_says_why():
    result = assessed(natage=yearly(NUMBERS, y11=[*NUMBERS[:5], "NA"]))
    assert "starts in 2011" in str(result.findings.warnings[0])


def test_an_old_f_is_doubted_and_not_set_against_a_new_catch():
    result = assessed(fatage=[[2 * F] * 6] * 3)
    assert "only up to 2003" in str(result.findings.warnings[0])
    catch = 2 * F / (2 * F + M) * -np.expm1(-2 * F - M) * NUMBERS @ WEIGHTS / 1e3
    assert result.scenario(DEFAULTS).values["cost"] == pytest.approx(0.5 * catch / (2 * F), 1e-5)
