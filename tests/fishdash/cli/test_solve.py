import json
import re

import pytest

import fishdash
from fishdash.models import MODELS
from tests.support import SAMPLES


def test_json_matches_python(command):
    status, output, errors = command(
        "solve",
        "cod-capelin",
        "--analysis",
        "recovery",
        "--set",
        "cod_price=14",
        "--format",
        "json",
    )
    result = fishdash.solve("cod-capelin", analysis="recovery", preset="barents", cod_price=14)
    assert (status, errors) == (0, "")
    assert json.loads(output) == {
        "model": "cod-capelin",
        "analysis": "recovery",
        "version": fishdash.__version__,
        "parameters": result.parameters,
        "summary": result.summary,
        "warnings": result.warnings,
        "warning_codes": result.warning_codes,
    }


def test_set_overrides_a_scenario_file(command):
    arguments = ("--scenario", SAMPLES / "format-1.json", "--set", "discount_rate=7%")
    _, output, _ = command("solve", "cod-capelin", *arguments, "--format", "json")
    parameters = json.loads(output)["parameters"]
    assert (parameters["cod_price"], parameters["discount_rate"]) == (14, 0.07)


def test_csv_goes_to_a_file_and_its_warnings_to_standard_error(command, tmp_path):
    path = tmp_path / "policy.csv"
    _, output, errors = command("solve", "cod-capelin", "--format", "csv", "--output", path)
    lines = path.read_text().splitlines()
    assert lines[0].startswith("capelin_stock_kt,cod_stock_kt,capelin_catch_kt_per_year,")
    assert (len(lines), output) == (101 * 101 + 1, "")
    assert "Warning: " in errors


def test_text_leads_with_the_answer(command):
    _, output, _ = command("solve", "cod-capelin")
    assert output.startswith("In year 1, close capelin")
    assert "NOK 43.1 bn" in output


@pytest.mark.parametrize("model", MODELS, ids=lambda model: model.name)
def test_models_lists_every_parameter(command, model):
    assert model.name in command("models")[1]
    text = command("models", model.name)[1]
    described = json.loads(command("models", model.name, "--format", "json")[1])
    assert [parameter["name"] for parameter in described["parameters"]] == list(model.by_name)
    assert all(name in text for name in model.by_name)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("slove", 'Did you mean "solve"'),
        ("solve", "MODEL"),
        ("solve cod-caplin", 'Did you mean "cod-capelin"'),
        ("solve cod-capelin --preset barent", 'Did you mean "barents"'),
        ("solve cod-capelin --analysis plan", 'Did you mean "plans"'),
        ("solve cod-capelin --set cod_prise=1", 'Did you mean "cod_price"'),
        ("solve cod-capelin --set cod_price", "NAME=VALUE"),
        ("solve cod-capelin cod_price=3", "--set cod_price=3"),
        ("solve cod-capelin --fromat json", 'Did you mean "--format"'),
        ("solve cod-capelin --set discount_rate=5", "0.05 is 5%"),
        ("solve cod-capelin --set cod_growth_power=3", "cod_growth_power: .*its own weight"),
        ("solve cod-capelin --table polcy", 'Did you mean "policy"'),
        ("solve cod-capelin --scenario nowhere.json", "nowhere.json: cannot be read"),
        ("solve cod-capelin --scenario a --preset b", "not both"),
        ("solve cod-capelin --output no/such/place", "cannot be written"),
        ("--port 70000", "--port"),
    ],
)
def test_bad_input_exits_with_one_message(command, arguments, message):
    status, output, errors = command(*arguments.split())
    assert (status, output, errors.count("\n")) == (2, "", 1)
    assert re.search(message, errors)
