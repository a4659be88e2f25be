"""The robust assumptions, and what was stored before there were any."""

import json
from urllib.parse import urlsplit

import numpy as np
import pytest

import fishdash
from fishdash.data.given import read_given
from fishdash.data.meanings import account
from fishdash.exchange import links, scenario_file
from fishdash.fitting.to_your_stock import draft_of
from fishdash.models import find_model
from fishdash.models.your_stock.stock import Stock
from tests.fishdash.models.your_stock.histories import history
from tests.support import SAMPLES

INDEXED = history("cpue")
STORED_QUOTA = 6844.87  # What commit 75880cc gave for the samples format-1-basic.*, with no cap.


def advise(data=INDEXED, analysis="policy", **parameters):
    return fishdash.advise(data, analysis, futures=500, **parameters)


@pytest.mark.parametrize("ending", ["json", "html", "xlsx", "link"])
def test_stored_work_keeps_its_quota_and_offers_the_robust_advice(ending):
    path = SAMPLES / f"format-1-basic.{ending}"
    if ending == "link":
        address = urlsplit(path.read_text().strip())
        draft = links.read_link(find_model(address.path), address.query, address.fragment).draft
    else:
        draft = scenario_file.read_path(path)
    scenario = draft.checked()
    findings = scenario.run(scenario.model.analysis())
    assert findings.summary["quota"] == pytest.approx(
        STORED_QUOTA, rel=0.02
    )  # The sampler's chance.
    caution = next(w for w in findings.warnings if w.code == "basic_assumptions")
    assert dict(caution.fix) == {"assumptions": "robust"}
    assert [row["kind"] for row in scenario.values["series"]] == ["", "fishery", "survey"]


def test_new_advice_is_robust_and_whatever_does_not_say_so_is_basic(tmp_path):
    result = advise()
    assert result.parameters["assumptions"] == "robust"
    assert "basic_assumptions" not in result.warning_codes
    older = {key: value for key, value in result.parameters.items() if key != "assumptions"}
    path = tmp_path / "older.json"
    path.write_text(json.dumps({"format": 1, "model": "your-stock", "parameters": older}))
    assert scenario_file.read_path(path).checked().values["assumptions"] == "basic"
    for name in ("your-stock", "your-stock-at-age"):
        queries = {"": "robust", "?preset=sample": "basic", "?price=3": "basic"}
        for query, assumptions in queries.items():
            draft = links.read_link(find_model(name), query, "").draft
            assert draft.checked().values["assumptions"] == assumptions


def test_next_years_update_moves_to_robust_with_a_step_for_it(tmp_path, monkeypatch):
    monkeypatch.setattr(account, "this_year", lambda: 2027)
    path = tmp_path / "2026.csv"
    path.write_text("Year,Catch (t),CPUE,Survey index\n2026,6800,1.2,130\n")
    result = advise([SAMPLES / "format-1-basic.json", path])
    assert (result.parameters["assumptions"], result.parameters["rule_year"]) == ("robust", 2026)
    change = result.tables["change"]
    steps = dict(zip(change["step"], change["change_t"], strict=True))
    assert steps["The robust assumptions"] != 0
    assert steps["Changed settings"] == pytest.approx(0, abs=1e-6)
    assert change["quota_t"][-1] == pytest.approx(result.summary["quota"])
    assert "index_missing" not in result.warning_codes
    path.write_text("Year,Catch (t)\n2026,6800\n")
    assert "index_missing" in advise([SAMPLES / "format-1-basic.json", path]).warning_codes


@pytest.mark.parametrize(
    ("heading", "file", "kind"),
    [
        ("Survey", "data", "survey"),
        ("acoustic index", "data", "survey"),
        ("Survey CPUE", "cpue", "survey"),
        ("Trawl survey", "data", "survey"),
        ("SSB", "data", "survey"),
        ("CPUE", "data", "fishery"),
        ("lpue_kg_per_hour", "data", "fishery"),
        ("Commercial index", "data", "fishery"),
        ("Longline index", "data", "fishery"),
        ("effort", "data", "fishery"),
        ("index", "cpue2024", "fishery"),
        ("index", "data", "unknown"),
        ("abundance", "data", "unknown"),
        ("biomass", "data", ""),
    ],
)
def test_the_kind_of_an_index_is_guessed_from_its_names(heading, file, kind, tmp_path):
    rows = [f"{2000 + k},{10 + k},{900 - k}" for k in range(12)]
    path = tmp_path / f"{file}.csv"
    path.write_text("\n".join([f"year,catch,{heading}", *rows]))
    assert [row["kind"] for row in draft_of(read_given(path)).checked().values["series"]] == [
        "",
        kind,
    ]


@pytest.mark.parametrize(("time", "timing"), [("{}", 0), ("{}.9", 0.9), ("{}-07-01", 0.5)])
def test_a_dated_index_has_its_time_of_year(time, timing, tmp_path):
    (tmp_path / "catch.csv").write_text(
        "year,catch\n" + "".join(f"{y},10\n" for y in range(2000, 2012))
    )
    rows = "".join(f"{time.format(y)},{2100 - y}\n" for y in range(2000, 2012))
    (tmp_path / "survey.csv").write_text(f"year,survey\n{rows}")
    values = draft_of(read_given(sorted(tmp_path.iterdir()))).checked().values
    assert [row["timing"] for row in values["series"]] == [0, timing]
    assert Stock(values).data.timing.tolist() == [timing]
    assert Stock(values | {"assumptions": "basic"}).data.timing.tolist() == [0]


def test_a_known_creep_is_taken_out_of_the_index():
    creeping = INDEXED | {"cpue": INDEXED["cpue"] * np.exp(0.04 * np.arange(24))}
    plain = advise(analysis="status", creep_low=0, creep_high=0).summary
    told = advise(creeping, "status", creep_low=0.04, creep_high=0.04).summary
    believed = advise(creeping, "status", index_kind="survey").summary
    assert (plain["creep"], told["creep"]) == (None, pytest.approx(0.04, abs=1e-4))
    assert told["relative_stock"] == pytest.approx(plain["relative_stock"], rel=0.05)
    assert believed["relative_stock"] > 1.3 * plain["relative_stock"]
    table = advise(creeping, creep_low=0.04, creep_high=0.04).tables["policy"]
    assert table["creep_of_index_cpue"] == pytest.approx(0.04, abs=1e-4)
    with pytest.raises(fishdash.InputError, match="upside down"):
        advise(creep_low=0.05)


def test_the_trial_keeps_the_creep_that_is_left_in_the_steadiest_current_index():
    def stock(data):
        return Stock(draft_of(read_given(data)).checked().values)

    both = history("cpue", "survey")
    ended = both | {"survey": np.where(both["year"] < 2015, both["survey"], np.nan)}
    for data, name in ((both, "survey"), (ended, "cpue")):
        found = stock(data)
        creep = found.posterior.creep[found.history.names.index(name)]
        left = found.trial(4000).observation.creep
        assert (np.median(left), left.std()) == pytest.approx((0, creep.std()), abs=5e-4)
    weighed = stock(history("cpue", "biomass"))
    assert not weighed.trial(100).observation.creep.any()
    assert weighed.priors.harvest_change is None


def test_a_rise_is_measured_from_at_most_half_the_usual_catch():
    usual = np.median(INDEXED["catch"])
    small = INDEXED | {"catch": np.where(INDEXED["year"] % 3, usual / 20, INDEXED["catch"])}
    result = advise(small | {"biomass": history("biomass")["biomass"]}, last_quota=0)
    assert result.summary["quota"] == pytest.approx(1.2 * usual / 40)
    assert "That reopens a fishery" in result.answer.partition("The stock")[0]
