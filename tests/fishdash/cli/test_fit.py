import csv
import json

import numpy as np
import pytest

import fishdash
from fishdash.data.reader import read
from fishdash.data.reading import Source
from fishdash.exchange import links, scenario_file
from fishdash.fitting.to_history import with_series
from tests.support import ROOT, shared

EXAMPLES = ROOT / "assets" / "samples"
SNAPPER, WHITING = EXAMPLES / "invented-catch-and-index.csv", EXAMPLES / "invented-at-age.csv"
PRICES = ("--set", "price=2000", "--set", "cost_share=60%", "--set", "volatility=0.2")


@pytest.fixture
def fit(command):
    def run(*arguments):
        status, output, errors = command("fit", *arguments, "--format", "json")
        assert status == 0, errors
        return json.loads(output)

    return run


def failed(result):
    return {check["name"] for check in result["checks"] if check["verdict"] == "fail"}


def written(path, headings, *columns):
    rows = (",".join(map(str, row)) for row in zip(*columns, strict=True))
    path.write_text("\n".join([headings, *rows]))
    return path


def without(tmp_path, *headings):
    rows = list(csv.DictReader(WHITING.read_text().splitlines()))
    kept = [name for name in rows[0] if name not in headings]
    return written(tmp_path / "ages.csv", ",".join(kept), *([r[k] for r in rows] for k in kept))


@pytest.mark.parametrize(
    ("name", "expected", "reliable"),
    [
        ("NNH", (0.3701, 2822.9, 261.2), True),
        ("SAA", (0.3197, 243.4, 19.45), True),
        ("NZRL", (0.0494, 142356, 1758), False),
    ],
)
def test_the_stocks_of_polacheck(fit, name, expected, reliable):
    result = fit(*shared(f"polacheck/{name}.csv"))
    estimates = [result["summary"][key] for key in ("growth_rate", "capacity", "msy")]
    assert estimates == pytest.approx(expected, rel=0.001)
    assert result["reliable"] is reliable


def test_real_data_that_cannot_be_trusted(fit):
    assert "converged" in failed(fit(*shared("ices-course/flounder*")))
    stock = ("--stock", "Swordfish - Eastern Pacific")
    assert "units" in failed(fit(*shared("noaa-stocksmart/*"), *stock))


def test_real_at_age_tables(fit, command):
    cod = fit(*shared("taf-nea-cod/*"), "--set", "first_year=2017")
    assert cod["summary"]["ssb"] == pytest.approx(1809.020, abs=0.001)
    assert cod["reliable"]
    haddock = shared("taf-iceland-haddock/*")
    assert "--set natural_mortality=" in command("fit", *haddock)[2]
    result = fit(*haddock, "--set", "natural_mortality=0.2")
    assert result["reliable"]
    assert "after 2015 are taken to be a forecast" in " ".join(result["warnings"])
    assert "without stock numbers" in command("fit", *shared("lowestoft-north-sea-cod/*"))[2]


def test_a_saved_fit_stands_alone_and_keeps_the_users_prices(fit, tmp_path):
    summary = fit(SNAPPER, *PRICES, "--unit", "catch=kt", "--save", tmp_path / "s.json")["summary"]
    assert summary["growth_rate_low"] < 0.45 < summary["growth_rate_high"]  # As it was invented.
    assert summary["capacity_low"] < 52000 < summary["capacity_high"]
    result = fishdash.solve("stochastic-logistic", scenario=tmp_path / "s.json")
    values = result.parameters
    assert result.summary["msy"] == pytest.approx(summary["msy"], rel=1e-5)
    assert (values["price"], values["stock_unit"], values["volatility"]) == (2e6, "kt", 0.2)
    last, today = values["history"][-2:]
    effort = last["catch"] / np.mean([last["stock"], today["stock"]]) / values["catchability"]
    assert values["effort_cost"] * effort / (2e6 * last["catch"]) == pytest.approx(0.6, rel=1e-4)
    assert "volatility is an assumption" in result.warnings[-1]
    past = result.figures()["catch_futures"].data[-1]
    assert (past.name, past.x[0], past.y[0]) == ("Past catch", 1994, 1564)


def test_placeholders_are_named_beside_every_result(fit, tmp_path):
    fit(SNAPPER, "--set", "price=900", "--save", tmp_path / "s.json")
    result = fishdash.solve("stochastic-logistic", "advice", scenario=tmp_path / "s.json")
    assert "placeholders: costs and volatility" in result.warnings[-1]


def test_a_failed_fit_is_marked_in_the_file_the_link_the_tables_and_the_charts(fit, tmp_path):
    flat = 1 + 0.05 * np.random.default_rng(1).normal(size=20)
    path = written(tmp_path / "flat.csv", "year,catch,cpue", range(2000, 2020), [100] * 20, flat)
    assert "contrast" in failed(fit(path, "--save", tmp_path / "s.json"))
    scenario = scenario_file.read_path(tmp_path / "s.json").checked()
    query, fragment = links.link_to(scenario, "policy").partition("?")[2].split("#")
    assert query == "preset=halibut&view=policy"
    assert links.read_link(scenario.model, query, fragment).draft.checked() == scenario
    result = fishdash.solve("stochastic-logistic", scenario=tmp_path / "s.json")
    assert result.answer.startswith("Unreliable fit")
    assert "too little change" in result.warnings[0]
    assert not any(table["fit_reliable"].any() for table in result.tables.values())
    assert {f.layout.annotations[-1].text for f in result.figures().values()} == {"Unreliable fit"}


def test_biomass_in_another_unit_is_converted_or_objected_to(fit, tmp_path):
    years, biomass, catch, *_ = np.genfromtxt(
        ROOT / "fishdash/models/cod_capelin/history.csv", delimiter=",", skip_header=1
    )[:39].T
    columns = years.astype(int), 1000 * catch, biomass
    result = fit(written(tmp_path / "a.csv", "year,catch (t),biomass (kt)", *columns))
    assert result["summary"]["capacity"] == pytest.approx(5636e3, rel=0.002)
    assert result["summary"]["volatility"] == pytest.approx(0.162, abs=0.001)
    assert "units" in failed(fit(written(tmp_path / "b.csv", "year,catch,biomass", *columns)))
    counted = written(
        tmp_path / "c.csv", "year,catch (thousand fish),biomass (t)", years, catch, biomass
    )
    assert "The catch is in thousands and the stock in t" in fit(counted)["warnings"][0]


@pytest.mark.parametrize(
    ("headings", "catch", "second", "flags", "message"),
    [
        ("year,catch,price", [5] * 8, range(1, 9), (), "Catches alone"),
        ("year,catch,cpue", [0] * 8, range(1, 9), (), "Every catch is zero"),
        ("year,catch,cpue", [5] * 8, [1, 2, 3, *[""] * 5], (), "at least 5 index values"),
        ("year,catch,cpue", [5] * 8, range(1, 9), ("--set", "depletion=2"), "depletion: 2 is too"),
        ("year,catch,cpue", [5] * 8, range(1, 9), ("--set", "grwth=x"), 'mean "growth"'),
        ("year,catch,cpue", [5] * 8, range(1, 9), ("--set", "method=ages"), "allow index"),
        ("year,catch,cpue", [5] * 8, range(9, 1, -1), (*PRICES, "--save", "-"), "--unit"),
        ("year,catch,biomass", [5] * 8, [50] * 8, ("--save", "-"), "no growth curve"),
    ],
)
def test_what_cannot_be_fitted_says_why(command, tmp_path, headings, catch, second, flags, message):
    path = written(tmp_path / "a.csv", headings, range(2000, 2008), catch, second)
    status, output, errors = command("fit", path, *flags)
    assert (status, output) == (2, "")
    assert message in errors


def test_at_age_tables_fill_the_age_structured_model(fit, tmp_path):
    fit(WHITING, *PRICES, "--set", "currency=GBP", "--save", tmp_path / "s.json")
    result = fishdash.solve("mackerel", scenario=tmp_path / "s.json", years=12)
    values, raw = result.parameters, np.genfromtxt(WHITING, delimiter=",", skip_header=1)
    numbers, weight, maturity, mortality, f = raw[:, 3:].T.reshape(5, 21, 10)
    column = {key: [row[key] for row in values["at_age"]] for key in values["at_age"][0]}
    assert column["numbers"] == pytest.approx(numbers[-1] / 1000)
    assert column["weight"] == pytest.approx(weight[-4:-1].mean(axis=0), rel=1e-5)
    assert np.multiply(column["selectivity"], values["last_f"]) == pytest.approx(f[-2], abs=0.001)
    assert values["recruits"] == pytest.approx(numbers[:, 0].mean() / 1000, rel=1e-5)
    assert (values["first_year"], values["plus_group"], values["price"]) == (2026, True, 2.0)
    catch = (f / (f + mortality) * -np.expm1(-f - mortality) * numbers * weight)[-2].sum() / 1e3
    assert values["cost"] * values["last_f"] == pytest.approx(0.6 * 2 * catch, rel=1e-4)
    assert values["ssb_floor"] == pytest.approx(
        (numbers * weight * maturity).sum(1).min() / 1e3, 1e-5
    )
    assert "profit_million_gbp" in result.tables["policy"]
    with pytest.raises(fishdash.InputError, match="does not apply to your own stock"):
        fishdash.solve("mackerel", "history", scenario=tmp_path / "s.json")


def test_what_the_tables_lack_is_asked_for(fit, command, tmp_path):
    path = without(tmp_path, "Maturity", "Natural mortality", "F")
    names = ("natural_mortality", "mature_age", "first_fished_age", "last_f")
    assert all(f"--set {name}=" in command("fit", path)[2] for name in names)
    flags = [f"--set={n}={v}" for n, v in zip(names, (0.25, 4, 3, 0.4), strict=True)]
    fit(path, *flags, "--save", tmp_path / "s.json")
    rows = scenario_file.read_path(tmp_path / "s.json").checked().values["at_age"]
    expected = [(0.25, age >= 4, age >= 3) for age in range(1, 11)]
    assert [(r["mortality"], r["maturity"], r["selectivity"]) for r in rows] == expected
    assert "weights at age" in command("fit", without(tmp_path, "Stock weight (kg)"))[2]


def test_f_is_recovered_from_catch_numbers(fit, tmp_path):
    _, year, age, *columns, m, f = np.genfromtxt(WHITING, delimiter=",", skip_header=1).T
    caught = f / (f + m) * -np.expm1(-f - m) * columns[0]
    headings = "year,age,numbers,stock_weight,maturity,natural_mortality,catch_numbers"
    path = written(
        tmp_path / "a.csv", headings, year.astype(int), age.astype(int), *columns, m, caught
    )
    assert fit(path)["summary"] == pytest.approx(fit(WHITING)["summary"], rel=1e-6)


def test_weights_in_the_catch_change_the_catch_and_not_the_stock():
    rows = fishdash.solve("mackerel", years=5).parameters["at_age"]
    heavier = [row | {"catch_weight": 2 * row["weight"]} for row in rows]
    same = {"years": 5, "pricing": "flat", "cost": 5000}
    plain = fishdash.solve("mackerel", price=8, **same).tables["policy"]
    heavy = fishdash.solve("mackerel", price=4, at_age=heavier, **same).tables["policy"]
    assert heavy["ssb_kt"] == pytest.approx(plain["ssb_kt"], rel=1e-4)
    assert heavy["catch_kt"] == pytest.approx(2 * plain["catch_kt"], rel=1e-3, abs=0.01)


def test_own_series_bring_the_cod_capelin_history_up_to_date():
    rows = []
    for species, text in (
        ("cod", "year,catch (t),biomass (kt)\n2010,1000,3000\n2011,700000,3100\n2012,,3200"),
        ("capelin", "year,catch (kt),biomass (kt)\n2012,300,2500"),
    ):
        rows = with_series(rows, read([Source("a.csv", text.encode())]), species)
    before, after = (fishdash.solve("cod-capelin", "history", history=own) for own in ([], rows))
    table = after.tables["history"]
    assert table["real_cod_catch_kt"][38:41].tolist() == [1, 700, 728]
    assert table["capelin_stock_kt"][38:41].tolist() == [3500, 3707, 2500]
    assert after.summary["years_compared"] == before.summary["years_compared"] + 2
    today = fishdash.solve("cod-capelin", capelin_stock=2500, cod_stock=3200).summary
    assert table["policy_cod_catch_kt_per_year"][40] == pytest.approx(today["cod_catch"], rel=1e-3)


DATA_TEMPLATES = sorted(set(EXAMPLES.glob("template-*")) - {EXAMPLES / "template-settings.csv"})


@pytest.mark.parametrize("template", DATA_TEMPLATES, ids=lambda path: path.stem)
def test_a_filled_template_is_understood_whole(template):
    heading, *rows = template.read_text().splitlines()
    filled = [",".join(cell or "0.5" for cell in row.split(",")) for row in rows]
    reading = read([Source(template.name, "\n".join([heading, *filled]).encode())])
    roles = [item.role for item in (*reading.series, *reading.tables)]
    assert all(roles)
    assert len(roles) == rows[0].count(",") - bool(reading.tables)


def test_a_file_s_blim_is_not_mistaken_for_the_tab_s(fit, tmp_path):
    first, *rows = SNAPPER.read_text().splitlines()
    lines = [f"{first},SSB,Blim", *(f"{row},9000,4000" for row in rows)]
    (tmp_path / "a.csv").write_text("\n".join(lines))
    fit(tmp_path / "a.csv", "--save", tmp_path / "s.json")
    origin = scenario_file.read_path(tmp_path / "s.json").checked().values["origin"]
    assert "not the 4,000 in your file" in origin
    record = np.genfromtxt(ROOT / "fishdash/models/cod_capelin/history.csv", delimiter=",")[1:40]
    columns = record[:, 0], 1000 * record[:, 2], record[:, 1], [900] * 39
    path = written(tmp_path / "b.csv", "year,catch (t),SSB (kt),Blim", *columns)
    fit(path, "--save", tmp_path / "s.json")
    assert scenario_file.read_path(tmp_path / "s.json").checked().values["blim"] == 900_000


@pytest.mark.parametrize(
    ("depletion", "start"), [(1, "an unfished start"), (0.6, "a start at 60% of capacity")]
)
def test_a_fit_says_what_it_assumes_and_where_to_get_a_quota(command, depletion, start):
    text = " ".join(command("fit", SNAPPER, f"--set=depletion={depletion}")[1].split())
    assert f"assumes {start} and no good or bad years" in text
    assert "too narrow" in text
    assert "fishdash advise" in text


def test_a_stock_by_age_keeps_its_ages_and_explains_its_ssb_and_floor(fit, tmp_path):
    fit(*shared("taf-nea-cod/*"), "--save", tmp_path / "s.json")
    few = {"scenario": tmp_path / "s.json", "years": 5}
    plan = fishdash.solve("mackerel", **few)
    assert (plan.parameters["mean_f_from"], plan.parameters["mean_f_to"]) == (5, 10)
    assert plan.tables["policy"]["ssb_kt"][0] == pytest.approx(1387, abs=0.5)
    assert "SSB of 1,486 kt. The plan starts from 1,387 kt" in " ".join(plan.warnings)
    risk = fishdash.solve("mackerel", "uncertainty", realisations=10, **few)
    assert "floor of 103 kt is only the lowest SSB seen" in risk.answer
    assert "floor_lowest_seen" in plan.warning_codes
    assert "floor_lowest_seen" not in fishdash.solve("mackerel", ssb_floor=220, **few).warning_codes
