"""The generic tab, by way of cod–capelin."""

import json
import threading
import time

import pytest
from selenium.webdriver import ActionChains, Keys

import fishdash
from fishdash.models.cod_capelin import solves
from solvers.runtime import progress
from tests.support import SAMPLES, eventually


def answer(analysis="policy", **parameters):
    return fishdash.solve("cod-capelin", analysis, **parameters).answer


def test_the_slider_of_an_empty_box_rests_where_it_means_the_same(page):
    def position():
        thumb = page.one("[data-name=max_change] [role=slider]")
        return float(thumb.get_attribute("aria-valuenow"))

    page.open("mackerel?years=12")
    assert position() == 25
    page.type("max_change", "10")
    eventually(lambda: position() == 10)
    page.type("max_change", "")
    eventually(lambda: position() == 25)


def test_a_slider_changes_the_answer_the_link_and_the_download(page, command):
    page.open("cod-capelin")
    assert page.text("#answer") == answer()
    page.drag("cod_price", 60)
    eventually(lambda: float(page.entry("cod_price")) > 15)
    price = page.entry("cod_price")
    expected = answer(cod_price=price)
    assert expected != answer()
    page.shows("#answer", expected)

    _, output, _ = command("solve", "cod-capelin", "--set", f"cod_price={price}", "--format", "csv")
    assert page.downloaded("#download-csv", "cod-capelin-policy.csv").read_text() == output
    page.click(".split summary")
    page.choose("semicolon")
    futures = page.downloaded("#tables button:nth-child(3)", "cod-capelin-futures.csv")
    assert futures.read_bytes().startswith(b"\xef\xbb\xbfyear;capelin_stock_p05_kt;")

    assert page.driver.current_url.endswith(f"?preset=barents&view=policy&cod_price={price}")
    page.driver.refresh()
    page.shows("#answer", expected)
    assert page.entry("cod_price") == price


def test_views_presets_reset_and_back(page):
    page.open("cod-capelin?preset=barents&view=recovery&cod_price=14")
    assert page.text("#answer") == answer("recovery", cod_price=14)
    assert not page.one("[data-name=plan]").is_displayed()
    page.choose("history")
    page.shows("#answer", answer("history", cod_price=14))
    page.click("#reset")
    eventually(lambda: page.entry("cod_price") == "12.65" and page.state() == "ready")
    page.click("#preset")
    page.click("label:has(input[value=depensation])")
    page.shows("#answer", answer("history", preset="depensation"))
    for price in ("12.65", "14"):
        page.driver.back()
        eventually(lambda price=price: page.entry("cod_price") == price and page.state() == "ready")
    page.driver.back()
    page.shows("#answer", answer("recovery", cod_price=14))
    page.choose("plans")
    page.choose("simple")
    page.shows("#answer", answer("plans", plan="simple", cod_price=14))
    assert not page.one("[data-name=loss_budget]").is_displayed()
    page.click("nav a[href=help]")
    page.shows("main", "Glossary")
    page.click("nav a[href=cod-capelin]")
    page.shows("#answer", answer("plans", plan="simple", cod_price=14))


def test_a_bad_entry_is_explained_and_everything_else_stays(page):
    page.open("cod-capelin?view=recovery&cod_cost=7000&discount_rate=5&cod_prise=3")
    page.shows("[data-name=discount_rate] .problem", "500% is too high")
    page.shows("#notices", 'Did you mean "cod_price"')
    page.type("cod_price", "20")
    page.shows("#answer", good := answer("recovery", cod_price=20, cod_cost=7000))
    for text, message in (
        ("<b>x", "not a number"),
        ("", "empty"),
        ("inf", "finite"),
        ("-3", "low"),
    ):
        page.type("cod_price", text)
        page.shows("[data-name=cod_price] .problem", message)
        assert (page.entry("cod_price"), page.entry("cod_cost")) == (text, "7000")
        assert (page.text("#answer"), page.state()) == (good, "ready")
    assert "The results below use 20 NOK/kg" in page.text("#notices")
    page.one("[data-name=cod_price] [role=slider]").send_keys(Keys.END)
    page.shows("#answer", answer("recovery", cod_price=30, cod_cost=7000))
    assert page.text("[data-name=cod_price] .problem") == ""


def test_a_click_on_a_map_sets_the_stock_and_a_zoom_is_kept(page):
    page.open("cod-capelin?view=recovery")
    plot = page.plot("recovery")
    area = page.run("return arguments[0].querySelector('.nsewdrag')", plot)
    ActionChains(page.driver).move_to_element(area).pause(0.3).click().perform()
    eventually(lambda: abs(float(page.entry("capelin_stock")) - 5000) < 200)
    stocks = {name: page.entry(name) for name in ("capelin_stock", "cod_stock")}
    assert float(stocks["cod_stock"]) == pytest.approx(6000, abs=250)
    page.shows("#answer", answer("recovery", **stocks))

    time.sleep(0.6)
    ActionChains(page.driver).drag_and_drop_by_offset(area, -90, 60).perform()
    x_range = "return arguments[0]._fullLayout.xaxis.range"
    eventually(lambda: page.run(x_range, plot)[1] < 6000)
    zoomed = page.run(x_range, plot)
    page.type("recovery_years", 5)
    page.shows("#answer", "in 5 years")
    time.sleep(0.6)
    assert page.run(x_range, page.plot("recovery")) == zoomed


def test_scenarios_are_saved_and_opened(page, tmp_path):
    page.open("cod-capelin?view=recovery")
    page.upload("#open-scenario", SAMPLES / "format-1.json")
    page.shows("#answer", answer("recovery", cod_price=14))
    saved = json.loads(page.downloaded("#save-scenario", "høy-torskepris.json").read_text("utf-8"))
    sample = json.loads((SAMPLES / "format-1.json").read_text("utf-8"))
    assert saved["name"] == sample["name"]
    assert sample["parameters"].items() <= saved["parameters"].items()

    (tmp_path / "broken.json").write_text("{")
    page.upload("#open-scenario", tmp_path / "broken.json")
    page.shows("#file-problem", "broken.json: This is not valid JSON")
    assert page.entry("cod_price") == "14"
    parameters = {"cod_cost": 9000, "predation": -1}
    (tmp_path / "odd.json").write_text(json.dumps(sample | {"parameters": parameters}))
    page.upload("#open-scenario", tmp_path / "odd.json")
    page.shows("[data-name=predation] .problem", "too low")
    page.shows("#answer", answer("recovery", cod_cost=9000))
    assert page.one("[data-name=predation] .problem").is_displayed()


@pytest.fixture
def slow(monkeypatch):
    """A cod price of 20 takes until `release` is set. One of 21 does too, and cannot be stopped."""
    real, release, ended = solves.solve_policy, threading.Event(), threading.Event()

    def solve_policy(fishery):
        if fishery.cod.price in (20, 21):
            try:
                while not release.wait(0.02):
                    if fishery.cod.price == 20:
                        progress.report(0.5)
            finally:
                ended.set()
        return real(fishery)

    monkeypatch.setattr(solves, "solve_policy", solve_policy)
    yield release, ended
    release.set()


def test_slow_work_shows_progress_and_can_be_cancelled(page, slow):
    release, ended = slow
    page.open("cod-capelin?view=recovery")
    page.type("cod_price", 20)
    page.shows("#progress-label", "Finding the best policy")
    eventually(lambda: float(page.one("#exhibits").value_of_css_property("opacity")) < 0.6)
    page.click("#cancel")
    assert ended.wait(30)
    assert (page.state(), page.text("#answer")) == ("halted", answer("recovery"))
    release.set()
    page.click("#retry")
    page.shows("#answer", answer("recovery", cod_price=20))


def test_a_late_answer_never_overwrites_a_newer_one(page, slow, monkeypatch):
    release, _ = slow
    monkeypatch.setattr("fishdash.ui.jobs._wanted", lambda _: 0)  # The server lets it finish.
    page.open("cod-capelin?view=recovery")
    page.type("cod_price", 21)
    page.reaches("slow")
    page.type("cod_price", 6)
    page.shows("#answer", newer := answer("recovery", cod_price=6))
    release.set()
    assert answer("recovery", cod_price=21) != newer
    time.sleep(1.5)
    assert (page.text("#answer"), page.state()) == (newer, "ready")


def test_a_lost_server_is_reported(page):
    page.errors_expected = True
    page.open("cod-capelin?view=history")
    page.driver.set_network_conditions(offline=True, latency=0, throughput=0)
    page.type("cod_price", 3)
    page.shows("#halt-reason", "cannot be reached")
    page.driver.delete_network_conditions()
    page.click("#retry")
    page.shows("#answer", answer("history", cod_price=3))


def test_a_phone_needs_no_sideways_scrolling(page):
    size = {"width": 375, "height": 740, "deviceScaleFactor": 1, "mobile": True}
    page.driver.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", size)
    page.open("cod-capelin?view=profit")
    page.plot("value")
    assert page.run("return document.documentElement.scrollWidth") == 375
    assert page.one("#answer").rect["y"] < page.one("#fold-settings").rect["y"]


def test_a_rounded_box_changes_no_value(page):
    page.open("seasonal-cod?first_cost=4.123456789012")
    assert (page.entry("discount_rate"), page.entry("first_cost")) == ("3.0928", "4.1235")
    page.type("second_cost", 7)
    eventually(lambda: "second_cost=7" in page.driver.current_url)
    assert "first_cost=4.123456789012" in page.driver.current_url
    assert "discount_rate" not in page.driver.current_url
