import base64
import csv
import json
import re

from selenium.webdriver import ActionChains, Keys

import fishdash
from fishdash.models import find_model
from tests.support import SAMPLES, eventually

NAME = "<script>=1+1"


def pick(page, menu, label):
    page.click(f"#{menu}")
    page.one(".dash-dropdown-search").send_keys(label)
    eventually(lambda: page.text(".dash-dropdown-option") == label)
    page.click(".dash-dropdown-option")


def kept_names(page):
    return page.run("return [...document.querySelectorAll('#kept input')].map((box) => box.value)")


def test_pin_change_compare_and_report(page):
    page.open("stochastic-logistic")
    page.type("capacity", "60,000")
    eventually(lambda: page.entry("capacity") == "60000")
    page.choose("compare")
    page.fill("#scenario-name", NAME)
    page.shows("#answer", "carrying capacity at 60000 t instead of 80500 t")
    page.shows("#tiles", "was USD 416 m")
    page.choose("wrong")
    page.shows("#answer", "pinned optimum (not the steady plan)")
    link = page.driver.current_url.removeprefix(f"{page.address}/")
    page.run("localStorage.clear()")
    page.open(link)  # As a colleague would.
    assert "loses" in page.text("#answer")
    assert page.text("#scenario-title") == NAME
    page.one(".card .nsewdrag")
    picture = page.downloaded("[data-picture=svg]", "*.svg").read_text("utf-8")
    assert page.text(".card h2") in picture
    assert page.downloaded("[data-picture=png]", "*.png").read_bytes().startswith(b"\x89PNG")
    page.click("[aria-label='Report options']")
    assert (
        page.downloaded("#report-workbook", "script-1-1-report.xlsx").read_bytes().startswith(b"PK")
    )

    report = page.downloaded("#report", "script-1-1-report.html")
    page.driver.get(report.as_uri())
    eventually(
        lambda: len(page.all(".chart .main-svg:first-child")) == len(page.all(".chart")) > 10
    )
    assert page.text("h1") == f"Stochastic logistic: {NAME} against Pacific halibut"
    assert page.run("return performance.getEntriesByType('resource').length") == 0
    assert page.run("return document.querySelector('main').scrollWidth") <= 184 / 25.4 * 96 + 1
    paper = page.driver.execute_cdp_cmd("Page.printToPDF", {"preferCSSPageSize": True})["data"]
    assert re.search(rb"/MediaBox \[0 0 59[45]\S* 84[12]", base64.b64decode(paper))


def test_if_we_are_wrong_leaves_no_pin_behind(page):
    def compares_with_the_preset():
        page.choose("compare")
        page.shows("#answer", "at 8 NOK/kg instead of")
        assert "instead of 7 NOK/kg" not in page.text("#answer")
        assert page.run("return Object.keys(localStorage).filter((k) => /pinned/.test(k))") == []

    page.open("seasonal-cod?first_cost=7")
    page.choose("wrong")
    page.shows("#pinned-name", "at 7 NOK/kg")
    page.type("first_cost", 8)
    eventually(lambda: "first_cost=8" in page.driver.current_url)
    assert "at 7 NOK/kg" in page.text("#pinned-name")
    compares_with_the_preset()
    page.driver.back()
    page.shows("#pinned-name", "at 7 NOK/kg")
    page.driver.refresh()
    page.shows("#pinned-name", "at 7 NOK/kg")
    compares_with_the_preset()

    page.click("#pin")
    page.shows("#pinned-name", "at 8 NOK/kg")
    page.open("seasonal-cod")
    page.choose("wrong")
    page.shows("#pinned-name", "at 8 NOK/kg")


def test_kept_scenarios_survive_a_reload_and_bad_storage(page):
    page.open("seasonal-cod?first_cost=7")
    page.click("#keep")
    eventually(lambda: kept_names(page) == ["Scenario 1"])
    page.fill("#kept input", NAME)
    sample = (SAMPLES / "format-1.json").read_text("utf-8")
    page.run("localStorage['fishdash:scenario:2'] = arguments[0]", sample)
    page.run("localStorage['fishdash:scenario:3'] = '{\"format\": 1, \"mod'")
    page.open("seasonal-cod")
    eventually(lambda: kept_names(page) == [NAME, "Høy torskepris"])
    assert "damaged" in page.text("#kept li:last-child")
    page.click("#kept li:nth-child(2) [name=Compare]")
    page.shows("#failure", "different models")
    page.click("#kept [name=Compare]")
    page.shows("#answer", "instead of 7 NOK/kg")
    exported = page.downloaded("#kept [name=Export]", "script-1-1.json")
    assert fishdash.solve("seasonal-cod", scenario=exported).parameters["first_cost"] == 7
    assert json.loads(exported.read_text())["name"] == NAME
    page.run("""
        for (let size = 2 ** 22, key = 0; size >= 1; ) {
          try { localStorage[key++] = "x".repeat(size); } catch { size /= 2; }
        }""")
    page.click("#keep")
    page.shows("#kept-problem", "storage is full")
    for _ in range(2):
        page.click("#kept li:last-child [name=Remove]")
    assert (len(page.all("#kept li")), kept_names(page)) == (2, [NAME, "Høy torskepris"])
    page.click("#kept li:last-child [name=Open]")
    eventually(lambda: page.entry("cod_price") == "14")


def test_a_sweep_can_be_refused_cancelled_and_downloaded(page):
    page.open("stochastic-logistic?tool=sweep&vary=discount_rate=0.02:0.08:3")
    assert page.one("#vary-to").get_attribute("value") == "8"
    page.fill("#vary-count", 5000)
    page.shows("#failure", "the limit is 900")
    page.fill("#vary-count", 900)
    page.shows("#progress-label", "Solving 900 scenarios")
    page.click("#cancel")
    page.reaches("halted")
    page.fill("#vary-count", 2)
    pick(page, "vary", "Price")
    model = find_model("stochastic-logistic")
    quota = model.analysis().quantities["steady_quota"]
    pick(page, "figure", quota.name_in(model.preset().values))
    page.shows("#answer", "runs from 0 t, with price at 0 USD/t")
    rows = list(csv.DictReader(page.downloaded("#download-csv", "*-sweep.csv").open()))
    assert [row["price"] for row in rows] == ["0.0", "4800.0"]
    page.type("years", 7)
    page.click("#reset")
    eventually(lambda: page.entry("years") == "50" and "years" not in page.driver.current_url)
    assert "tool=sweep&vary=price" in page.driver.current_url
    page.choose("matters")
    page.shows("#answer", "responds most to")


def test_from_the_start_page_to_a_term_by_keyboard_alone(page):
    def tab_to(selector):
        for _ in range(120):
            ActionChains(page.driver).send_keys(Keys.TAB).perform()
            if page.run("return document.activeElement.matches(arguments[0])", selector):
                return page.driver.switch_to.active_element
        raise AssertionError(f"The keyboard never reaches {selector}.")

    page.open("", until=None)
    page.shows(".start", "should we spare the immature")
    tab_to(".start [href=stochastic-logistic]").send_keys(Keys.ENTER)
    page.shows("#answer", "Blim")
    tab_to("#tool input").send_keys(Keys.ARROW_RIGHT)
    page.shows("#answer", "pinned")
    page.driver.switch_to.active_element.send_keys(Keys.ARROW_LEFT)
    page.shows("#answer", "Blim")
    tab_to("#answer .term[href$=blim]").send_keys(Keys.ENTER)
    eventually(lambda: page.run("return document.activeElement.id") == "blim")
    assert "danger" in page.text("#blim")
