"""The proving ground's own machinery. The study itself runs from validation/."""

import json

import numpy as np
import pytest

from validation.proving_ground import managers, page, runs
from validation.proving_ground.runs import Run
from validation.proving_ground.stocks import Fishery, Mishap


@pytest.mark.parametrize("number", range(4))
def test_a_stock_fished_at_fmsy_stays_at_its_msy(number):
    biology = Fishery(number, Mishap()).biology
    numbers = biology.steady(biology.fmsy)
    assert biology.recruits(biology.msy_ssb) == pytest.approx(numbers[0])
    for factor in (0.9, 1.1):
        f = factor * biology.fmsy
        assert biology.catch(biology.steady(f), f) < biology.catch(numbers, biology.fmsy)


def test_unreported_catch_is_taken_and_not_seen():
    honest, other = Fishery(1, Mishap()), Fishery(1, Mishap(unreported=0.2))
    quota = honest.catches[-1] / 2
    assert other.fish(quota) == pytest.approx(1.2 * honest.fish(quota))
    assert other.catches == pytest.approx(honest.catches)


def test_rfb_by_hand():
    fishery = Fishery(1, Mishap())
    fishery.index, fishery.data_years, fishery.biology.growth = [10, 10, 10, 9, 7], 5, 0.1
    fishery.lengths = [np.isin(np.arange(70), [20, 30]) * 500] * 5  # At 0.41 and 0.61.
    expected = 100 * 0.8 * (0.51 / (0.75 * 0.4 + 0.25)) * (1 / 1.4) * 0.95
    assert managers.rfb(fishery, [1.0, 100.0]).quota == pytest.approx(expected)
    assert managers.rfb(fishery, [100.0]).quota == 100


def test_fishdash_takes_its_turn_and_keeps_its_cap():
    record = runs.managed(Run(1, "robust", "usual"), years=2)
    assert record["quota"][1] <= 1.2001 * record["quota"][0]
    assert max(record["risk"]) <= 0.05


def test_a_stopped_study_goes_on_and_fills_its_page(tmp_path):
    path, wanted = tmp_path / "runs.jsonl", [Run(k, "rfb", "usual") for k in range(2)]
    path.write_text(json.dumps([wanted[0], {"kept": [1]}]) + '\n[[1, "rf')
    found = runs.records(wanted, path)
    assert found[wanted[0]] == {"kept": [1]}
    assert len(path.read_text().splitlines()) == 2
    record = dict.fromkeys(found[wanted[1]], [1.0] * 20) | {"ssb": [0.1] * 12 + [1.0] * 8}
    assert "ran one of 20.0%, with 1.00 times" in page.page(dict.fromkeys(page.planned(24), record))
