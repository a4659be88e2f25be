"""A program written against a release keeps working: nothing in the record may go or change.

To add what a new release brings: `python -m tests.test_released_interface`.
"""

import contextlib
import inspect
import io
import json
import re

import pytest

import fishdash
from fishdash.cli.main import main
from fishdash.ui.app import create_app
from tests.support import SAMPLES

RECORD = SAMPLES / "released-interface.json"
RELEASED = json.loads(RECORD.read_text("utf-8")) if RECORD.exists() else {"models": {}}


def printed(*arguments):
    with contextlib.redirect_stdout(io.StringIO()) as output, contextlib.suppress(SystemExit):
        main(arguments)
    return output.getvalue()


def of_the_model(name):
    described = json.loads(printed("models", name, "--format", "json"))
    found = {
        "first": [f"preset {described['presets'][0]['name']}"],
        "presets": {preset["name"]: preset["parameters"] for preset in described["presets"]},
    }
    few = {"realisations": 20} if name == "mackerel" else {}
    for analysis in described["analyses"]:
        result = fishdash.solve(name, analysis["name"], **few)
        found[analysis["name"]] = {
            "summary": list(result.summary),
            "first table": next(iter(result.tables)),
            "tables": {key: list(table) for key, table in result.tables.items()},
            "figures": list(result.figures()),
        }
    return found


def of_the_whole():
    members = {name: getattr(fishdash, name) for name in fishdash.__all__}
    commands = re.findall(r"^    (\w+) ", printed("--help"), re.MULTILINE)
    return {
        "python": {
            name: list(inspect.signature(member).parameters)
            if inspect.isfunction(member)
            else list(getattr(member, "__annotations__", ()))
            for name, member in members.items()
        },
        "flags": {c: sorted(set(re.findall(r"--[a-z]+", printed(c, "--help")))) for c in commands},
        "json": list(json.loads(printed("solve", "multispecies", "--format", "json"))),
    }


def assert_kept(released, now, place=""):
    """A dict or a list of names may have grown. Anything else must be equal."""
    if isinstance(released, dict):
        for key, part in released.items():
            assert key in now, f"{place}/{key}"
            assert_kept(part, now[key], f"{place}/{key}")
    elif place.endswith("/figures"):  # They are in the order of the page, which may change.
        assert set(released) <= set(now), place
    elif isinstance(released, list) and all(isinstance(name, str) for name in released):
        assert [name for name in now if name in released] == released, place
    elif isinstance(released, list):
        for part, present in zip(released, now, strict=True):
            assert_kept(part, present, place)
    else:
        assert now == (
            pytest.approx(released, rel=1e-12) if isinstance(released, float) else released
        ), place


@pytest.mark.parametrize("name", RELEASED["models"])
def test_presets_summary_keys_columns_and_figures(name):
    assert_kept(RELEASED["models"][name], of_the_model(name))


def test_python_names_flags_and_json_keys():
    assert_kept(RELEASED["whole"], of_the_whole())


@pytest.mark.parametrize(
    ("path", "query", "page"),
    [(name, "", name) for name in (*RELEASED["models"], "your-data", "help")]
    + [("", "", "start"), ("", "?cod_price=14", "cod-capelin")],
)
def test_routes(path, query, page):
    outputs = [("page", "children"), ("nav", "children"), ("page-name", "data")]
    request = {
        "output": "..page.children...nav.children...page-name.data..",
        "outputs": [{"id": name, "property": kind} for name, kind in outputs],
        "inputs": [
            {
                "id": "address",
                "property": "data",
                "value": {"path": path, "query": query, "fragment": ""},
            }
        ],
        "state": [{"id": "page-name", "property": "data", "value": None}],
        "changedPropIds": ["address.data"],
    }
    client = create_app().server.test_client()
    assert client.get("/health").text == "OK"
    reply = client.post("/_dash-update-component", json=request)
    assert reply.json["response"]["page-name"]["data"] == page
    assert "Page not found" not in reply.text


if __name__ == "__main__":
    names = [model["name"] for model in json.loads(printed("models", "--format", "json"))["models"]]
    record = {"whole": of_the_whole(), "models": {name: of_the_model(name) for name in names}}
    assert_kept(RELEASED, record)
    RECORD.write_text(json.dumps(record, ensure_ascii=False) + "\n", "utf-8")
