"""Files of tables by age, on their way to a quota and to the research tab."""

import math

import numpy as np
import pytest

import fishdash
from fishdash.cli.main import main
from validation.simulated_ages import AGES, KnownStock

DATA = {n: c.reshape(-1, 12)[-20:] for n, c in KnownStock(0.2, 0.75).assessment(1).items()}
YEARS = DATA["year"][:, 0].astype(int)
SETTINGS = {"f_ages": "4-8", "fmsy": 0.2, "blim": 30_000, "futures": 100}
SSB = (DATA["numbers (thousands)"] * DATA["weight (kg)"] * DATA["maturity"]).sum(axis=1)


@pytest.fixture
def files(tmp_path):
    """TAF's tables. Each may be replaced by (values, years, ages), or by a file's text."""

    def write(**changes):
        tables = {
            "natage": DATA["numbers (thousands)"],
            "wstock": DATA["weight (kg)"],
            "wcatch": DATA["weight (kg)"],
            "maturity": DATA["maturity"],
            "natmort": DATA["natural mortality"],
            "fatage": DATA["f"],
        }
        paths = []
        for name, table in (tables | changes).items():
            if table is not None and not isinstance(table, str):
                values, years, ages = table if isinstance(table, tuple) else (table, YEARS, AGES)
                rows = [["Year", *ages], *([y, *row] for y, row in zip(years, values, strict=True))]
                table = "\n".join(",".join(map(str, row)) for row in rows)
            if table is not None:
                paths.append(tmp_path / f"{name}.csv")
                paths[-1].write_text(table)
        return paths

    return write


def at_fmsy(paths, **changes):
    rows = fishdash.advise(paths, "options", **SETTINGS | changes).tables["options"]
    return [rows[column][rows["basis"] == "f-msy"][0] for column in ("catch_t", "ssb_t")]


def lowestoft(code, share):
    return f"Invented\n1 {code}\n{YEARS[0]} {YEARS[-1]}\n1 12\n3\n{share}\n"


def test_the_same_stock_in_other_forms_gives_the_same_forecast(files):
    usual = at_fmsy(files())
    total = DATA["f"] + 0.2
    caught = DATA["numbers (thousands)"] * DATA["f"] / total * -np.expm1(-total)
    assert usual[1] == pytest.approx(SSB[-1])
    for changes in (
        {"wstock": 1000 * DATA["weight (kg)"]},
        {"wcatch": None},
        {"fatage": None, "catage": caught},
        {"fatage": None, "selectivity": (7 * DATA["f"][-1:], YEARS[-1:], AGES)},
        {"maturity": (DATA["maturity"][:-1], YEARS[:-1], AGES)},
    ):
        assert at_fmsy(files(**changes)) == pytest.approx(usual), changes.keys()


def test_codes_7_and_8_are_the_shares_before_spawning(files):
    paths = files(a=lowestoft(7, 0.67), b=lowestoft(8, 0.5))
    assert at_fmsy(paths) == pytest.approx(at_fmsy(files(), f_before=0.67, m_before=0.5))
    assert at_fmsy(paths, f_before=0)[1] == pytest.approx(SSB[-1] * math.exp(-0.1))


def test_reference_ages_come_from_a_heading_or_are_suggested(files):
    rows = "".join(f"\n{y},{f[2:7].mean()}" for y, f in zip(YEARS, DATA["f"], strict=True))
    assert fishdash.advise(files(fbar=f"Year,F3_7{rows}"), "status").parameters["f_ages"] == "3-7"
    rows = "".join(f"\n{y},{f[0:4].mean()}" for y, f in zip(YEARS, DATA["f"], strict=True))
    with pytest.raises(fishdash.InputError, match="that of ages 1-4"):
        fishdash.advise(files(fbar=f"Year,Fbar{rows}"))


@pytest.mark.parametrize(
    ("factor", "reliable", "warned"), [(1, True, False), (0.7, True, True), (1e3, False, True)]
)
def test_the_files_own_ssb_is_checked(files, factor, reliable, warned):
    text = "Year,SSB" + "".join(f"\n{y},{factor * s}" for y, s in zip(YEARS, SSB, strict=True))
    result = fishdash.advise(files(ssb=text), **SETTINGS)
    assert (result.reliable, "totals_disagree" in result.warning_codes) == (reliable, warned)


def mixed_units():
    weights = DATA["weight (kg)"].copy()
    weights[-3:] *= 1000
    return weights


@pytest.mark.parametrize(
    ("changes", "keywords", "message"),
    [
        ({"maturity": (DATA["maturity"][:, :9], YEARS, AGES[:9])}, {}, "ages disagree.*1–9.*1–12"),
        ({"wstock": (DATA["weight (kg)"], YEARS - 40, AGES)}, {}, "years disagree"),
        ({"wcatch": 1000 * DATA["weight (kg)"]}, {"units": {"catch_weight": "kg"}}, "in grams"),
        ({"wcatch": 100 * DATA["weight (kg)"]}, {}, "could be grams or kg"),
        ({"wstock": mixed_units(), "wcatch": None}, {}, "in one year as in another"),
        ({"natage": None}, {}, "without stock numbers"),
    ],
)
def test_tables_that_disagree_are_refused(files, changes, keywords, message):
    with pytest.raises(fishdash.InputError, match=message):
        fishdash.advise(files(**changes), **keywords, **SETTINGS)


def test_a_saved_scenario_gives_the_same_quota(files, tmp_path):
    saved, settings = tmp_path / "s.json", [f"--set={k}={v}" for k, v in SETTINGS.items()]
    main(["advise", *map(str, files()), *settings, "--save", str(saved)])
    again = fishdash.solve("your-stock-at-age", scenario=saved)
    assert again.summary == fishdash.advise(files(), **SETTINGS).summary


def test_the_research_tab_takes_the_shares_or_says_that_its_ssb_is_januarys(files, tmp_path):
    def plan(paths):
        saved = tmp_path / "plan.json"
        main(["fit", *map(str, paths), "--set=price=1000", "--save", str(saved)])
        return fishdash.solve("mackerel", scenario=saved, years=10, ssb_floor=0)

    january, spawning = plan(files()), plan(files(pf=lowestoft(7, 0.6), pm=lowestoft(8, 0.5)))
    assert "SSB is January's" in " ".join(january.warnings)
    assert "January's" not in " ".join(spawning.warnings)
    policy, mature = spawning.tables["policy"], (DATA["weight (kg)"] * DATA["maturity"])[-1]
    left = np.exp(-0.6 * policy["f_per_year"][0] * KnownStock.selectivity - 0.1)
    expected = DATA["numbers (thousands)"][-1] @ (mature * left) / 1e3
    assert policy["ssb_kt"][0] == pytest.approx(expected, rel=1e-3)
