import json

import fishdash
from fishdash.text.messages import caution


def test_a_sentence_is_made_from_its_figures_and_users_text_stays_text():
    template = "{name} lost {share:percent}, or {loss:millions {currency}}, in {years:count year}."
    figures = {"name": "{cod}", "share": 0.125, "loss": 2500.0, "currency": "{kr}", "years": 1}
    warning = caution("loss", template, "Wait until {year}.", **figures, year=2030)
    assert str(warning) == "{cod} lost 12.5%, or {kr} 2.5 bn, in 1 year. Wait until 2030."
    assert (warning.severity, dict(warning.figures)["share"]) == ("caution", 0.125)


def test_warnings_that_differ_only_in_their_numbers_are_of_one_kind():
    cod, more_cod, capelin = (
        caution("low", "{species} is at {level}.", "", species=species, level=level).kind
        for species, level in (("cod", 1.0), ("cod", 2.0), ("capelin", 1.0))
    )
    assert cod == more_cod != capelin


def test_codes_stand_beside_the_warnings(command):
    result = fishdash.solve("mackerel", years=20)
    codes = dict(zip(result.warning_codes, result.warnings, strict=True))
    assert "not measured" in codes["tuned_cost"]
    document = json.loads(command("solve", "mackerel", "--set", "years=20", "--format", "json")[1])
    assert document["warning_codes"] == result.warning_codes
