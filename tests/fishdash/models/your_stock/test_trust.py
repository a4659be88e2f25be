"""Data that cannot be used are refused by their cause, and weak data are marked."""

import numpy as np
import pytest

import fishdash
from solvers.assessment import posterior
from solvers.inference import sampler
from tests.fishdash.models.your_stock.histories import history
from tests.support import SAMPLES, shared

INDEXED, WEIGHED, SUMMARY = history("cpue"), history("biomass"), history("ssb", "f")


def advise(data, **parameters):
    return fishdash.advise(data, futures=500, **parameters)


def with_gap(values):
    return np.where(np.arange(len(values)) == 7, np.nan, values)


@pytest.mark.parametrize(
    ("data", "parameters", "words"),
    [
        (history("cpue", years=4), {}, "the table: The catch covers 4 years.*Add earlier"),
        (INDEXED | {"catch": with_gap(INDEXED["catch"])}, {}, "catch of 2007 is missing"),
        (INDEXED | {"catch": 0 * INDEXED["catch"]}, {}, "Every catch is zero"),
        (INDEXED | {"cpue": 0 * INDEXED["cpue"]}, {}, '"cpue" is zero in every year'),
        (WEIGHED | {"biomass": WEIGHED["biomass"] / 1000}, {}, "below the catch.*Check both units"),
        (history("cpue", years=301) | {"year": 1700 + np.arange(301)}, {}, "limit is 300"),
        (INDEXED | {f"survey {k}": INDEXED["cpue"] + k for k in range(30)}, {}, "31 indices"),
        ({"year": INDEXED["year"], "cpue": INDEXED["cpue"]}, {}, "There is no catch"),
        (history(), {}, "belief: Catches alone.*good, middling or poor"),
        (SUMMARY, {"blim": 150}, "blim: .*different units"),
        (SUMMARY, {"btrigger": 2e8}, "btrigger: .*different units"),
        (SUMMARY, {"blim": 2e5, "btrigger": 1e5}, "btrigger: .*may not be below Blim"),
        (INDEXED, {"blim": 900, "references_measure": "index"}, "blim: .*different units"),
        (INDEXED, {"resilience_low": 0.5, "resilience_high": 0.2}, "resilience_low: .*upside down"),
        (INDEXED, {"start": "depleted", "start_low": 0.5}, "start_low: .*upside down"),
        (INDEXED, {"belief_high": 0.5}, "belief_high: Give both ends"),
        (INDEXED, {"interim_catch": 70_000}, "interim_catch: .*more than the whole stock"),
        (INDEXED, {"resilence": "low"}, 'Did you mean "resilience"'),
        (INDEXED, {"series": [["a", "catch", 2000, "1 2 none 4 5 6"]]}, "missing for 2002"),
        (INDEXED, {"series": [["a", "index", 2000, [1, 2]]]}, "must be the catch"),
        (INDEXED, {"series": [["a", "catch", 2000, [1, -2]]]}, "Row 1, values: -2 is too low"),
    ],
)
def test_bad_input_is_refused_by_its_cause(data, parameters, words):
    with pytest.raises(fishdash.InputError, match=words):
        advise(data, **parameters)


@pytest.mark.parametrize(
    ("data", "parameters", "words"),
    [
        (history(), {"belief": "good"}, "your belief"),
        (history("cpue", years=9), {}, "only 9 years"),
        (WEIGHED | {"biomass": 1000 * WEIGHED["biomass"]}, {}, "units look wrong"),
    ],
)
def test_unreliable_advice_says_so_and_is_at_most_the_recent_catch(data, parameters, words):
    result = advise(data, last_quota=500, **parameters)
    assert result.reliable is False
    assert result.answer.startswith("Not reliable")
    assert words in result.answer
    assert result.summary["quota"] <= data["catch"][-3:].mean() * (1 + 1e-12)
    assert not result.tables["policy"]["reliable"].any()
    assert "Unreliable" in result.figures()["rule"].layout.annotations[-1].text


def test_a_sampler_that_fails_gives_no_confident_quota(own_cache, monkeypatch):
    monkeypatch.setattr(sampler, "FEWEST_EFFECTIVE", 10**6)
    monkeypatch.setattr(posterior, "_UTMOST_EVALUATIONS", (0, 0))
    result = advise(INDEXED, last_quota=500)
    assert result.reliable is False
    assert result.answer.startswith("Not reliable, because the sampler did not converge.")
    assert result.summary["quota"] == pytest.approx(INDEXED["catch"][-3:].mean())


@pytest.mark.parametrize(
    ("data", "parameters", "words"),
    [
        (INDEXED | {"survey": 1 / INDEXED["cpue"]}, {}, "The indices disagree"),
        (INDEXED | {"survey": 1 / INDEXED["cpue"]}, {}, "The fit misses a pattern"),
        (
            INDEXED | {"cpue": np.ones(24), "catch": np.ones(24)},
            {},
            "say little of the growth rate",
        ),
        (WEIGHED, {"resilience": "very-low"}, "what was assumed of the growth rate"),
        (
            INDEXED | {"cpue": np.append(INDEXED["cpue"][:20], [np.nan] * 4)},
            {},
            "last measured in 2019",
        ),
        (history("ssb"), {}, "The SSB serves only as an index"),
        (INDEXED | {"cpue": np.nan_to_num(with_gap(INDEXED["cpue"]))}, {}, "zero in 2007"),
        (INDEXED | {"survey": np.zeros(24)}, {}, '"survey" is zero in every year'),
    ],
)
def test_a_caution_leaves_the_advice_reliable(data, parameters, words):
    result = advise(data, **parameters)
    assert result.reliable
    assert words in " ".join(result.warnings)


def test_the_assessment_years_catch_is_left_out():
    understood = fishdash.read(SAMPLES / "awkward" / "part-year-catch-in-assessment-year.csv")
    assert np.nansum(understood.tables["series"]["catch"]) == 14070
    assert "for 2020. The assessment is of 2020" in " ".join(understood.warnings)


def test_an_ices_summary_brings_its_reference_points():
    result = advise(shared("sag-multistock/*.csv"), stock="cod.27.1-2")
    given = [result.parameters[name] for name in ("blim", "btrigger", "fmsy")]
    assert (result.summary["quota_year"], given) == (2019, [220_000, 460_000, 0.4])


def test_reopening_after_years_of_next_to_no_catch_is_a_caution():
    result = advise(INDEXED | {"catch": np.append(INDEXED["catch"][:18], [1.0] * 6)}, belief="good")
    assert "far_above_recent_catch" in result.warning_codes
    assert " times the last catch." in result.answer
