"""A tab's one request."""

import json
from dataclasses import replace

import pytest

from benchmarks.tools.visitor import TAB, controls
from fishdash.exchange.links import read_link
from fishdash.models import find_model
from fishdash.text.messages import relayed
from fishdash.ui import solving, tab
from fishdash.ui.app import create_app
from tests.fishdash.studies.scenarios import scenario


@pytest.fixture(scope="module")
def ask():
    client = create_app().server.test_client()
    return lambda asked, **more: client.post(TAB, json=asked | more).json


def pieces(reply):
    return [piece for card in reply["shown"]["cards"] for piece in card["pieces"]]


def test_the_first_cards_come_alone_and_are_those_of_the_whole(ask):
    first, whole = (ask(controls("cod-capelin"), cards=count)["shown"] for count in (2, None))
    assert (first["whole"], whole["whole"]) == (False, True)
    assert first["cards"] == whole["cards"][:2] != whole["cards"]
    assert first["words"] == whole["words"]
    assert ask(controls("cod-capelin"), cards=99)["shown"] == whole


def test_a_study_sends_all_its_cards_at_once(ask):
    boxes = {"tool": "sweep", "vary": "price", "vary-count": "2"}
    shown = ask(controls("stochastic-logistic", boxes=boxes), cards=1)["shown"]
    assert shown["whole"]
    assert len(shown["cards"]) > 1


def test_only_the_pieces_that_changed_are_sent(ask):
    first = ask(controls("cod-capelin", "recovery"), cards=2)
    held = {piece["digest"]: piece for piece in pieces(first)}
    moved = controls("cod-capelin", "recovery", cod_stock=4000)
    sparse, full = ask(moved, cards=2, held=list(held)), ask(moved, cards=2)
    assert [held.get(piece["digest"], piece) for piece in pieces(sparse)] == pieces(full)
    sent = [piece["content"]["name"] for piece in pieces(sparse) if "content" in piece]
    assert sent == ["Today", "Today"]


def test_a_bad_entry_keeps_its_last_good_value(ask):
    good = ask(controls("cod-capelin", cod_price=20), want="state")
    assert good["sound"]
    assert "shown" not in good
    asked = controls("cod-capelin", cod_cost=7000) | {"want": "state"}
    asked["entries"]["cod_price"] = "dear"
    for last, price in ((good["state"]["brief"], 20), (None, 12.65)):
        reply = ask(asked, last=last)
        used = reply["state"]["scenario"]["parameters"]
        assert (used["cod_price"], used["cod_cost"], reply["sound"]) == (price, 7000, False)
        assert "not a number" in json.dumps(reply["properties"])


@pytest.mark.parametrize(
    ("model", "name", "values"),
    [
        ("cod-capelin", "cod_price", (13, 14)),
        ("mackerel", "cost", (1500, 1600)),
        ("seasonal-cod", "second_max_price", (20, 21)),
        ("stochastic-logistic", "price", (5000, 5100)),
        ("multispecies", "price_factor", (1.1, 1.2)),
    ],
)
def test_an_answer_does_not_depend_on_what_was_solved_before(
    ask, monkeypatch, tmp_path, model, name, values
):
    before, asked = (controls(model, **{name: value}) | {"cards": 4} for value in values)
    monkeypatch.setenv("FISHDASH_CACHE_DIR", str(tmp_path / "one"))
    alone = ask(asked)
    monkeypatch.setenv("FISHDASH_CACHE_DIR", str(tmp_path / "other"))
    assert ask(before)["shown"] != alone["shown"]
    assert ask(asked) == alone


@pytest.mark.parametrize(("origin", "was"), [("", 80500), ("Read from cod.csv.", 60000)])
def test_the_baseline_is_the_preset_or_the_own_stock_as_opened(ask, origin, was):
    model = find_model("stochastic-logistic")
    link = read_link(model, "", f"capacity=60000&origin={origin}")
    boxes = {"tool": "compare", "pinned": tab.reloaded(link)["opened"]["data"]["baseline"]}
    words = ask(controls(model.name, boxes=boxes, capacity=70000))["shown"]["words"]
    assert f"at 70000 t instead of {was} t" in json.dumps(words["answer"])


def test_two_warnings_show_with_failures_first_and_the_rest_fold():
    case = scenario("seasonal-cod")
    severities = {"a": "note", "b": "caution", "c": "caution", "d": "failure"}
    warnings = [relayed(text, text, severity) for text, severity in severities.items()]
    findings = replace(case.run(case.model.analysis()), warnings=warnings, digest="")

    def texts(items):
        return [item.children for item in items]

    *shown, fold = solving._warnings(findings)
    summary, rest = texts(fold.children.children)
    assert (texts(shown), summary, texts(rest)) == (["d", "b"], "2 more warnings", ["c", "a"])
    assert texts(solving._warnings(replace(findings, warnings=warnings[:2]))) == ["b", "a"]
    (fold,) = solving._warnings(replace(findings, digest="All in one line"))
    summary, rest = texts(fold.children.children)
    assert (summary, texts(rest)) == ("All in one line", list(severities))
