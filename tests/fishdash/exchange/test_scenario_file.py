import json

import pytest

import fishdash
from fishdash.exchange import scenario_file
from tests.support import SAMPLES


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be"])
def test_format_1_opens_whole(encoding):
    text = (SAMPLES / "format-1.json").read_text("utf-8")
    scenario = scenario_file.read_bytes(text.encode(encoding), "sample").checked()
    assert scenario.name == "Høy torskepris"
    assert json.loads(text)["parameters"].items() <= scenario.values.items()
    assert scenario.changes() == {"cod_price": 14}


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "empty"),
        (b"[]", "not a scenario"),
        (b'{"format": 1,\n}', "line 2"),
        (b'{"format": 99, "model": "cod-capelin"}', "format 99"),
        (b'{"format": 1, "model": "cod-caplin"}', 'Did you mean "cod-capelin"'),
        (b'{"format": 1, "model": "cod-capelin", "parameter": {}}', 'mean "parameters"'),
        (b'{"format": 1, "model": "cod-capelin", "parameters": {"seed": 1, "seed": 2}}', "twice"),
        (b'{"format": 1, "model": "cod-capelin", "parameters": {"seed": NaN}}', "seed: .*finite"),
        (b'{"format": 1, "model": "cod-capelin", "name": "H\xf8y"}', "not UTF-8"),
        (b"[" * 100000, "nested"),
        (b" " * 3000000, "too large"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_file_is_named_with_the_cause(tmp_path, content, message):
    (tmp_path / "mine.json").write_bytes(content)
    with pytest.raises(fishdash.InputError, match=f"mine.json: .*{message}"):
        fishdash.solve("cod-capelin", scenario=tmp_path / "mine.json")


@pytest.mark.parametrize("path", sorted(SAMPLES.glob("format-*.json")), ids=lambda path: path.stem)
def test_every_sample_of_a_released_format_opens_whole(path):
    stored, values = (
        json.loads(path.read_text("utf-8")),
        scenario_file.read_path(path).checked().values,
    )
    for name, value in stored["parameters"].items():
        if isinstance(value, list):  # A table may have gained columns.
            assert all(
                old.items() <= new.items() for old, new in zip(value, values[name], strict=True)
            )
        else:
            assert values[name] == value


@pytest.mark.parametrize("ending", ["html", "xlsx"])
def test_a_released_advice_sheet_opens_as_its_scenario_does(ending):
    sheet, scenario = (
        scenario_file.read_path(SAMPLES / f"format-1-update.{kind}").checked()
        for kind in (ending, "json")
    )
    assert sheet.values == scenario.values
    assert sheet.values["last_year"]
