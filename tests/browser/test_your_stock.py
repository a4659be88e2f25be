import pytest
from selenium.webdriver import ActionChains
from selenium.webdriver.support.select import Select

import fishdash
from fishdash.exchange.csv_file import to_csv
from tests.fishdash.models.your_stock.histories import SAMPLE, history
from tests.support import SAMPLES, eventually


@pytest.fixture
def written(tmp_path):
    def write(name, columns):
        (tmp_path / name).write_text(to_csv(columns))
        return tmp_path / name

    return write


def choose(page, name, label):
    page.click(f"[data-name={name}] button")
    eventually(lambda: [o for o in page.all("[role=option]") if o.text.startswith(label)])[
        0
    ].click()


def test_from_the_start_page_to_a_quota_with_no_question(page, written):
    path = written("Bank cod.csv", history("cpue"))
    page.resize(1366, 768)
    page.open("", until=None)
    page.upload("#file-slot", path)
    page.shows("#answer", fishdash.advise(path).answer)
    page.reaches()
    assert page.text("#scenario-title") == "Bank cod"
    assert page.driver.current_url.partition("#")[0].endswith(
        "your-stock?preset=sample&view=policy"
    )
    page.plot("rule")
    for selector in (".card", "[data-name=discount_rate]"):
        box = page.one(selector).rect
        assert box["y"] + box["height"] <= 768
    page.type("max_change", 10)
    page.shows("#answer", "10% above the last catch")
    assert page.downloaded("#download-csv", "bank-cod-policy.csv").read_text().startswith("stock,")
    saved = page.downloaded("#save-scenario", "bank-cod.json")
    page.driver.refresh()
    page.shows("#answer", "10% above the last catch")

    page.click("#reset")
    page.shows("#answer", "20% above the last catch")
    page.driver.back()
    page.shows("#answer", "10% above the last catch")

    page.run("document.querySelector('[data-name=series]').closest('details').open = true")
    Select(page.all("[data-name=series] select")[1]).select_by_value("survey")
    page.shows("#warnings", "hardly creeps")
    page.reaches()
    page.click("aside a[href=your-data]")
    page.click("#set-quota")
    page.shows("#warnings", "hardly creeps")
    page.shows("#answer", "10% above the last catch")  # The same stock keeps its settings,
    page.upload("#file-slot", SAMPLE)
    page.shows("#answer", "Set the 2026 quota")
    assert page.entry("max_change") == "20"  # and another does not inherit them.
    page.upload("#file-slot", saved)
    page.shows("#scenario-title", "Bank cod")


def test_the_sample_is_one_click_away_and_a_bad_file_loses_nothing(page, tmp_path):
    page.open("", until=None)
    page.click(".first-offer a.button")
    page.shows("#answer", "Set the 2026 quota")
    (tmp_path / "bad.csv").write_text("year,catch\n2000,1\n2001,x\n2002,3\n")
    page.upload("#file-slot", tmp_path / "bad.csv")
    page.shows("#data-problem", "bad.csv, row 3")
    assert "Set the 2026 quota" in page.text("#answer")


def test_several_stocks_ask_which_and_catch_alone_asks_for_a_belief(page, tmp_path):
    rows = [f"{name},{2000 + k},{c:.1f}" for name in "AB" for k, c in enumerate(history()["catch"])]
    (tmp_path / "both.csv").write_text("\n".join(["stock,year,catch", *rows]))
    page.open("your-stock")
    page.upload("#file-slot", tmp_path / "both.csv")
    page.click("[data-choice=stock] option[value=B]")
    page.shows("#failure", "Catches alone")
    choose(page, "belief", "Good")
    page.shows("#answer .unreliable", "your belief")
    assert page.text("#scenario-title") == "B"


def test_a_click_on_the_map_tries_that_rule(page):
    page.open("your-stock?view=rules&resilience=hgh")
    assert 'Did you mean "high"' in page.text("#notices")
    plot = page.plot("map")
    page.run("arguments[0].scrollIntoView({block: 'center'})", plot)
    ActionChains(page.driver).move_to_element(plot).pause(0.3).click().perform()
    page.shows("#answer", "Your rule earns")
    assert 0.3 < float(page.entry("target")) < 0.8


def test_tables_by_age_open_in_the_same_tab_and_ask_once_for_what_they_lack(page):
    page.open("your-stock")
    page.upload("#file-slot", SAMPLE.with_name("invented-at-age.csv"))
    page.shows("#failure", "the ages over which F is averaged")
    page.type("blim", 25000)
    page.type("f_ages", "4-8")
    page.shows("#answer", "Set the 2026 quota")
    assert page.text("nav [aria-current=page]") == "Your stock"
    page.click("nav a[href=help]")
    page.click("nav a[href=your-stock]")
    page.shows("#answer", "over ages 4–8")
    assert page.entry("blim") == "25000"


def test_stored_advice_is_one_click_from_the_robust_and_an_index_can_change_its_kind(page):
    page.open((SAMPLES / "format-1-basic.link").read_text().strip())
    page.shows("#warnings", "this advice rests on the basic assumptions")
    page.click("#warnings .fix button")
    page.shows("#warnings", 'as gear improves: "CPUE"')
    assert not page.all("#warnings .fix")
    page.run("document.querySelector('[data-name=series]').closest('details').open = true")
    menus = [menu for menu in page.all("[data-name=series] select") if menu.is_displayed()]
    assert [menu.get_attribute("value") for menu in menus] == ["fishery", "survey"]
    Select(menus[0]).select_by_value("survey")
    page.shows("#warnings", 'hardly creeps: "CPUE" and "Survey index"')
    page.reaches()
    page.driver.refresh()
    page.shows("#warnings", 'hardly creeps: "CPUE" and "Survey index"')
    page.choose("stress")
    page.shows("#answer", "The hardest stress test")
    page.shows("#exhibits", "Three bad years (× 0.8)")
