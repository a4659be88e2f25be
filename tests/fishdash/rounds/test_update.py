"""Last year's scenario with this year's file."""

import numpy as np
import pytest

import fishdash
from fishdash.exchange.csv_file import to_csv
from tests.fishdash.models.your_stock.histories import history
from validation.simulated_ages import KnownStock

WHOLE = history("cpue")
SETTINGS = {"futures": 200, "max_change": 0.1, "resilience": "medium"}


def years(data, first, last):
    kept = (data["year"] >= first) & (data["year"] <= last)
    return {name: column[kept].copy() for name, column in data.items()}


@pytest.fixture
def files(tmp_path, command):
    def write(new, old=None, ending="json", stocks=(None, None), units=("t", "t"), **settings):
        paths = tmp_path / "old.csv", tmp_path / "new.csv"
        both = years(WHOLE, 2000, 2022) if old is None else old, new
        for path, data, stock, unit in zip(paths, both, stocks, units, strict=True):
            named = {"stock": np.full(len(data["year"]), stock)} if stock else {}
            table = {f"catch ({unit})" if name == "catch" else name: x for name, x in data.items()}
            path.write_text(to_csv(named | table))
        saved = tmp_path / f"last.{ending}"
        given = [f"--set={k}={v}" for k, v in (settings if old else SETTINGS | settings).items()]
        flag = "--save" if ending == "json" else "--output"
        assert command("advise", paths[0], *given, flag, saved)[0] == 0
        return [saved, paths[1]]

    return write


def steps(result):
    change = result.tables["change"]
    assert change["quota_t"][-1] == pytest.approx(result.summary["quota"])
    return dict(zip(change["step"][1:], change["change_t"][1:], strict=True))


@pytest.mark.parametrize("ending", ["json", "html", "xlsx"])
def test_it_keeps_the_settings_the_rule_and_the_quota(files, ending):
    paths = files(WHOLE, ending=ending, own_quota=50)
    old, new = fishdash.advise(paths[0]), fishdash.advise(paths)
    kept = {key: old.summary[key] for key in ("target", "trigger")} | SETTINGS
    assert {key: new.parameters[key] for key in kept} == kept
    assert (new.parameters["last_quota"], new.parameters["own_quota"]) == (
        old.summary["quota"],
        None,
    )
    afresh = fishdash.advise(paths[1], last_quota=old.summary["quota"], **kept)
    assert new.summary == afresh.summary
    assert new.summary["quota_year"] == 2024
    assert "Years added: 2023. Old values revised: none." in " ".join(new.warnings)
    assert steps(new)["Revised data"] == steps(new)["Changed settings"] == 0


def test_each_cause_has_its_own_step(files):
    revised = years(WHOLE, 2000, 2023)
    revised["cpue"][-4:-1] *= 0.8
    paths = files(revised, target=0.8, trigger=0.5)
    plain, changed = fishdash.advise(paths), fishdash.advise(paths, target=0.4, last_quota=70)
    assert steps(plain)["Revised data"] < 0
    assert steps(changed)["The new year"] == pytest.approx(steps(plain)["The new year"])
    wanted = plain.tables["change"]["quota_t"][3]
    assert steps(changed)["Changed settings"] == pytest.approx(-wanted / 2)
    assert changed.tables["change"]["quota_t"][0] == 70
    assert steps(changed)["The cap"] > 0
    rows = plain.tables["revisions"]
    assert sorted(rows["year"][np.isfinite(rows["old"])]) == [2020, 2021, 2022]
    assert "change" in plain.figures()


def test_a_file_of_the_new_year_alone_gives_the_same(files):
    whole = fishdash.advise(files(WHOLE)).summary
    assert fishdash.advise(files(years(WHOLE, 2023, 2023))).summary == whole


def test_with_no_new_year_it_is_new_advice_for_the_same_year(files):
    paths = files(years(WHOLE, 2000, 2022), last_quota=60)
    again = fishdash.advise(paths)
    assert again.summary["quota"] == fishdash.advise(paths[0]).summary["quota"]
    assert (again.summary["quota_year"], again.parameters["last_quota"]) == (2023, 60)


def test_an_interim_year_moves_on_with_the_quota_that_was_set(files):
    result = fishdash.advise(files(WHOLE, interim_catch=45), last_quota=52)
    assert (result.summary["quota_year"], result.parameters["interim_catch"]) == (2025, 52)


def test_an_update_can_be_saved_and_updated_again(files, command, tmp_path):
    paths = files(years(WHOLE, 2000, 2022), old=years(WHOLE, 2000, 2021), **SETTINGS)
    command("advise", *paths, "--output", tmp_path / "sheet.html")
    assert "Why the advice has changed" in (tmp_path / "sheet.html").read_text()
    middle = fishdash.advise(tmp_path / "sheet.html")
    last = fishdash.advise([tmp_path / "sheet.html", files(WHOLE)[1]])
    assert last.tables["change"]["quota_t"][0] == middle.summary["quota"]
    assert "last_year" not in last.parameters["last_year"]


@pytest.mark.parametrize(
    ("last", "scale", "warned"), [(1, 1, False), (1, 50, False), (0.4, 1, True), (2.5, 50, True)]
)
def test_an_index_outside_last_years_futures(files, last, scale, warned):
    new = years(WHOLE, 2000, 2023)
    new["cpue"] *= scale
    new["cpue"][-1] *= last
    assert ("outside_futures" in fishdash.advise(files(new)).warning_codes) == warned


@pytest.mark.parametrize(
    ("new", "keywords", "why"),
    [
        (WHOLE, {"stocks": ("Dab", "Ling")}, 'of "Ling", and the scenario of "Dab"'),
        (
            WHOLE | {"catch": WHOLE["catch"] / 1000},
            {"units": ("t", "kt")},
            "in kt, and the scenario's in t",
        ),
        (WHOLE | {"catch": WHOLE["catch"] * 1000}, {}, "typically 1,000 times the old"),
        (WHOLE | {"catch": WHOLE["catch"][::-1] * 1.7}, {}, "are far apart"),
        (years(WHOLE | {"catch": WHOLE["catch"] * 1000}, 2023, 2023), {}, "Its catch reaches"),
        (years(WHOLE, 2000, 2019), {}, "Its catch ends in 2019"),
    ],
)
def test_another_stock_or_unit_is_questioned(files, new, keywords, why):
    with pytest.raises(fishdash.InputError, match=f"of the same stock.*{why}.*--same-stock"):
        fishdash.advise(files(new, **keywords))


def test_once_confirmed_another_unit_is_converted(files):
    usual = fishdash.advise(files(WHOLE)).summary["quota"]
    paths = files(WHOLE | {"catch": WHOLE["catch"] / 1000}, units=("t", "kt"))
    assert fishdash.advise(paths, same_stock=True).summary["quota"] == pytest.approx(
        usual, rel=0.05
    )


def test_last_years_stock_is_found_among_several(files):
    paths = files(WHOLE, stocks=("Dab", "Dab"))
    text = paths[1].read_text()
    paths[1].write_text(text + text.partition("\n")[2].replace("Dab", "Ling"))
    assert fishdash.advise(paths).parameters["stock_id"] == "Dab"


def test_an_assessment_by_age(files):
    data = KnownStock(0.2, 0.75).assessment(3)
    old, new = years(data, 1990, 2018), years(data, 1990, 2019)
    new["numbers (thousands)"] *= 1.1
    settings = {"f_ages": "4-8", "fmsy": 0.2, "blim": 30_000, "futures": 200, "trigger": 1}
    result = fishdash.advise(paths := files(new, old=old, **settings))
    before = fishdash.advise(paths[0])
    wanted = result.tables["change"]["quota_t"][1]
    assert steps(result)["Revised data"] == pytest.approx(0.1 * wanted)
    assert (result.summary["quota_year"], result.summary["target"]) == (
        2019,
        before.summary["target"],
    )
    assert "outside_futures" not in result.warning_codes
    new["numbers (thousands)"][-12:] *= 0.3
    assert "outside_futures" in fishdash.advise(files(new, old=old, **settings)).warning_codes
    new["numbers (thousands)"] *= 5
    with pytest.raises(fishdash.InputError, match="stock numbers that both have are far apart"):
        fishdash.advise(files(new, old=old, **settings))
