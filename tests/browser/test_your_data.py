import csv
import json

import pytest
from selenium.webdriver.support.select import Select

import fishdash
from tests.support import ROOT, eventually, shared

EXAMPLES = ROOT / "assets" / "samples"
SNAPPER = EXAMPLES / "invented-catch-and-index.csv"
REAL = (ROOT.parent / "shared" / "data").is_dir()
"""Hake and Northeast Arctic cod are used where their files are at hand, and else invented stocks."""


def pick(page, label, value):
    Select(page.one(f"select[aria-label^='{label}']")).select_by_value(value)
    page.reaches()


def load(page, *paths):
    page.upload("#file-slot", *paths)
    page.shows("#loaded-files", paths[0].name)
    page.reaches()


def policy_of(page, model, name):
    """Downloads the policy, and checks it against a direct solve of the saved scenario."""
    page.shows("#scenario-title", name)
    page.reaches()
    rows = list(csv.DictReader(page.downloaded("#download-csv", "b-mine-policy.csv").open()))
    result = fishdash.solve(model, scenario=page.downloaded("#save-scenario", "b-mine.json"))
    for key, column in result.tables["policy"].items():
        assert [float(row[key]) for row in rows] == column.tolist()
    assert page.driver.current_url.partition("#")[0].count("=") == 2  # No data in the query.
    return result


def test_from_catch_and_index_to_a_downloaded_policy(page):
    path, msy = (*shared("polacheck/NNH.csv"), 261.2) if REAL else (SNAPPER, 5913)
    page.open("your-data")
    load(page, path)
    page.shows("#fit-results", "It passes the checklist")
    for name, text in {"name": "<b>Mine", "price": 900, "cost_share": 55}.items():
        page.type(name, text)
    page.click("#open-policy")
    page.shows("#plan-problem", "unit of the catch" if REAL else "volatility")
    pick(page, "Unit of", "kt")
    page.type("volatility", 15)
    page.click("#open-policy")
    result = policy_of(page, "stochastic-logistic", "<b>Mine")
    assert result.summary["msy"] == pytest.approx(msy, rel=0.001)
    assert (result.parameters["price"], result.parameters["stock_unit"]) == (900_000, "kt")
    assert "Your own stock" in page.text("#preset")
    page.type("price", 5)
    page.click("#reset")
    eventually(lambda: page.entry("price") == "900000")


def test_from_at_age_tables_to_a_downloaded_plan(page):
    paths = shared("taf-nea-cod/*") if REAL else [EXAMPLES / "invented-at-age.csv"]
    page.open("your-data")
    load(page, *paths)
    for name, text in {"name": "<b>Mine", "price": 2500, "cost_share": 60}.items():
        page.type(name, text)
    page.click("#open-policy")
    result = policy_of(page, "mackerel", "<b>Mine")
    first = result.parameters["at_age"][1]
    assert (first["age"], result.tables["policy"]["year"][0]) == ((4, 2018) if REAL else (2, 2026))


def test_bad_files_and_corrections_keep_what_was_loaded(page, tmp_path):
    page.open("your-data")
    page.click("[data-example]")
    page.shows("#fit-results", "MSY is about 5,900 t")
    page.click("#start-again")
    eventually(lambda: not page.text("#loaded-files"))
    rows = [line.split(",") for line in SNAPPER.read_text().splitlines()[1:]]
    lines = [
        f"{s};{r[1]};{r[2]};{r[3].replace('.', ',')}" for s in ("North", "South") for r in rows
    ]
    (tmp_path / "two.csv").write_text("\n".join(["Stock;Year;Catch (t);Zz", *lines]), "utf-16")
    load(page, tmp_path / "two.csv")
    pick(page, "Stock", "South")
    page.shows("#fit-failure", "Catches alone")
    pick(page, "What Zz is", "index")
    page.shows("#fit-results", "MSY is about")
    (tmp_path / "bad.csv").write_text("year,biomass\n2000,5\n2000,6\n")
    page.upload("#file-slot", tmp_path / "bad.csv")
    page.shows("#data-problem", "bad.csv")
    page.reaches()
    assert "MSY is about" in page.text("#fit-results")
    page.driver.refresh()
    page.shows("#fit-results", "MSY is about")
    assert page.text("#loaded-files") == "two.csv×Start again"
    page.type("depletion", 500)
    page.shows("#problem-depletion", "too high")
    page.type("depletion", 3)
    page.shows("#open-policy", "marked as unreliable")
    for name in ("price", "cost_share", "volatility"):
        page.type(name, 20)
    saved = json.loads(page.downloaded("#save-fit", "south.json").read_text("utf-8"))
    assert saved["parameters"]["fit_warning"]


def test_a_pasted_series_joins_the_cod_capelin_history(page):
    page.open("your-data")
    page.click("#step-load summary")
    page.one("#pasted").send_keys("Year,Catch (kt),Biomass (kt)\n2011,720,3400\n2012,728,3500\n")
    page.click("#read-pasted")
    page.click("#understood summary")
    page.click("[data-species=cod]")
    page.shows("#answer", "From 1972 to 2012")
