"""What a move costs, and what the page shows meanwhile."""

import pytest
from selenium.webdriver import ActionChains, Keys

import fishdash
from tests.support import eventually

# Notes each request of the tab. While `window.gate` is a promise, the replies wait for it.
WATCH = """
const { requests } = window.dash_clientside;
const post = requests.post;
window.asked = [];
requests.post = async (purpose, route, content) => {
  if (purpose !== "state") asked.push([purpose, content.entries.cod_price]);
  const reply = await post(purpose, route, content);
  if ([purpose, "all"].includes(window.held)) await window.gate;
  return reply;
};
"""
HOLD = "window.held = arguments[0]; window.gate = new Promise((open) => (window.release = open))"
THUMB = "[data-name=cod_price] [role=slider]"


def answer(price):
    return fishdash.solve("cod-capelin", cod_price=price).answer


def at_rest(page):
    eventually(lambda: page.state() == "ready" and page.all("#exhibits[aria-busy=false]"))


def asked(page):
    return [tuple(request) for request in page.run("return asked.splice(0)")]


def numbers(page):
    """Of every chart in the page."""
    plots = "[...document.querySelectorAll('.js-plotly-plot')]"
    return page.run(f"return {plots}.map((p) => p.data.map((t) => [t.y?.bdata, t.z?.bdata]))")


def mouse_on_thumb(page):
    """A function that presses, moves or releases, so many pixels from where the thumb is now."""
    box = page.run("return arguments[0].getBoundingClientRect().toJSON()", page.one(THUMB))

    def mouse(action, pixels):
        place = {"x": box["x"] + box["width"] / 2 + pixels, "y": box["y"] + box["height"] / 2}
        event = {"type": f"mouse{action}", "button": "left", "buttons": 1, "clickCount": 1, **place}
        page.driver.execute_cdp_cmd("Input.dispatchMouseEvent", event)

    return mouse


@pytest.fixture
def tab(page):
    page.open("cod-capelin?cod_price=13")
    at_rest(page)
    page.run(WATCH)
    return page


def test_a_new_value_takes_one_request_for_what_is_in_sight_and_a_shown_one_none(tab):
    before = numbers(tab)
    tab.run(HOLD, "rest")
    tab.type("cod_price", 22)
    tab.shows("#answer", answer(22))
    eventually(lambda: numbers(tab)[0] != before[0])
    assert "stale" in tab.all(".card")[-1].get_attribute("class")
    assert numbers(tab)[-1] == before[-1]
    tab.run("release()")
    at_rest(tab)
    assert asked(tab) == [("reply", "22"), ("rest", "22")]
    after = numbers(tab)
    assert after[-1] != before[-1]

    tab.type("cod_price", 13)
    tab.shows("#answer", answer(13))
    at_rest(tab)
    assert (asked(tab), numbers(tab)) == ([], before)
    assert tab.driver.current_url.endswith("cod_price=13")
    tab.open("cod-capelin?cod_price=22")
    at_rest(tab)
    assert numbers(tab) == after


def test_a_reply_that_is_overtaken_by_a_known_state_is_not_shown(tab):
    before = numbers(tab)
    tab.run(HOLD, "reply")
    tab.type("cod_price", 25)
    eventually(lambda: tab.driver.current_url.endswith("cod_price=25"))
    tab.type("cod_price", 13)
    at_rest(tab)
    tab.driver.execute_async_script("release(); setTimeout(arguments[0], 500)")
    assert (tab.text("#answer"), tab.state(), numbers(tab)) == (answer(13), "ready", before)


def test_the_picture_follows_a_drag_and_ends_on_the_last_value(tab):
    mouse = mouse_on_thumb(tab)
    mouse("Pressed", 0)
    mouse("Moved", 30)
    eventually(lambda: float(tab.entry("cod_price")) > 15)
    tab.shows("#answer", answer(tab.entry("cod_price")))
    for pixels in range(37, 120, 7):
        mouse("Moved", pixels)
    mouse("Released", pixels)
    eventually(lambda: float(tab.entry("cod_price")) > 24)
    eventually(lambda: tab.driver.current_url.endswith(f"cod_price={tab.entry('cod_price')}"))
    at_rest(tab)
    assert tab.text("#answer") == answer(tab.entry("cod_price"))


def test_the_next_value_is_solved_ahead_only_while_the_slider_is_held(tab):
    tab.one(THUMB).send_keys(Keys.RIGHT)
    eventually(lambda: tab.driver.current_url.endswith("cod_price=13.1"))
    at_rest(tab)
    assert "ahead" not in dict(asked(tab))
    ActionChains(tab.driver).key_down(Keys.RIGHT).perform()
    eventually(lambda: ["ahead", "13.3"] in tab.run("return asked"))
    ActionChains(tab.driver).key_up(Keys.RIGHT).perform()
    at_rest(tab)
    assert tab.driver.current_url.endswith("cod_price=13.2")


def test_every_action_straight_after_typing_waits_for_the_typed_value(tab):
    allowed = {"permissions": ["clipboardReadWrite", "clipboardSanitizedWrite"]}
    tab.driver.execute_cdp_cmd("Browser.grantPermissions", allowed)
    tab.driver.execute_cdp_cmd("Emulation.setFocusEmulationEnabled", {"enabled": True})
    tab.run(HOLD, "all")
    tab.one("[data-name=cod_price] input").send_keys(Keys.CONTROL, "a", Keys.NULL, "17")
    # All in one event, so that no callback of Dash can have heard of the value.
    buttons = "#copy-link, #save-scenario, #keep, #pin"
    tab.run("for (const button of document.querySelectorAll(arguments[0])) button.click()", buttons)
    assert not tab.all("#copy-link.done, #kept li")
    tab.run("release()")
    pasted = "navigator.clipboard.readText().then(arguments[0])"
    eventually(lambda: tab.driver.execute_async_script(pasted).endswith("cod_price=17"))
    saved = eventually(lambda: [file.read_text() for file in tab.downloads.glob("*.json")])
    assert '"cod_price": 17' in saved[0]
    in_storage = "return Object.values(localStorage).filter((text) => text.includes(arguments[0]))"
    eventually(lambda: len(tab.run(in_storage, '"cod_price":17')) == 2)


def test_with_no_clipboard_the_link_of_a_drag_is_offered_to_copy(tab):
    tab.run("Object.defineProperty(navigator, 'clipboard', {}); prompt = (_, t) => (offered = t)")
    tab.run(HOLD, "all")
    tab.drag("cod_price", 40)
    tab.click("#copy-link")
    tab.run("release()")
    offered = eventually(lambda: tab.run("return window.offered"))
    assert offered.endswith(f"cod_price={tab.entry('cod_price')}")
    assert tab.entry("cod_price") != "13"


def test_back_undoes_one_whole_drag_however_slow(tab):
    ends = ["13"]
    for _ in range(2):
        mouse = mouse_on_thumb(tab)
        mouse("Pressed", 0)
        for pixels in (20, 40):
            before = tab.entry("cod_price")
            tab.run("const now = performance.now() + 60000; performance.now = () => now")
            mouse("Moved", pixels)
            eventually(lambda before=before: tab.entry("cod_price") != before)
            eventually(lambda: tab.driver.current_url.endswith(f"={tab.entry('cod_price')}"))
        mouse("Released", pixels)
        ends.append(tab.entry("cod_price"))
    for price in ends[1::-1]:
        tab.driver.back()
        assert tab.driver.current_url.endswith(f"cod_price={price}")
        eventually(lambda price=price: tab.entry("cod_price") == price)
        at_rest(tab)


def test_on_a_phone_the_answer_stays_in_sight_while_a_slider_moves(tab):
    tab.resize(390, 844)
    tab.click("#fold-settings")
    tab.run("arguments[0].scrollIntoView()", tab.one(THUMB))
    tab.drag("cod_price", 60)
    eventually(lambda: tab.entry("cod_price") != "13")
    tab.shows("#answer", answer(tab.entry("cod_price")))
    at_top = "return scrollY > 300 && document.elementFromPoint(30, 15).closest('#answer') !== null"
    assert tab.run(at_top)


def test_back_straight_after_a_move_restores_the_box_and_the_slider(tab):
    tab.one(THUMB).send_keys(Keys.RIGHT)
    eventually(lambda: tab.driver.current_url.endswith("cod_price=13.1"))
    assert tab.entry("cod_price") == "13.1"
    tab.driver.back()
    eventually(lambda: tab.entry("cod_price") == "13")
    at_rest(tab)
    assert tab.one(THUMB).get_attribute("aria-valuenow") == "13"
    assert tab.driver.current_url.endswith("cod_price=13")
    tab.type("cod_price", 20)
    eventually(lambda: tab.one(THUMB).get_attribute("aria-valuenow") == "20")
