"""What the side panel says under each control."""

import pytest

from fishdash.core.errors import InputError
from fishdash.core.parameters import Note
from fishdash.core.records import Records
from fishdash.models import MODELS, find_model
from fishdash.ui import glossary
from validation.model_pages import _parameter_row

LINE = 46  # In characters. A browser test measures the lines themselves.
FIRM, SOFT = ("mackerel", "seasonal-cod", "multispecies"), ("cod-capelin", "stochastic-logistic")
every_model = pytest.mark.parametrize("model", MODELS, ids=lambda model: model.name)


def line(parameter):
    has_more = parameter.more or glossary.more_on(parameter.label)
    return f"{parameter.help} More" if has_more else parameter.help


@every_model
def test_help_is_one_short_sentence(model):
    panel = [p for p in model.parameters if not isinstance(p, Records | Note)]
    assert [line(p) for p in panel if len(line(p)) > LINE] == []
    assert [p.help for p in panel if not p.help.endswith(".") or ". " in p.help] == []


@every_model
def test_the_reference_and_the_command_give_what_is_behind_more(model, command):
    printed = "".join(command("models", model.name)[1].split())
    for parameter in model.parameters:
        assert "".join(parameter.explanation.split()) in printed
        assert parameter.more in _parameter_row(model, parameter)[1]


def test_a_cap_that_holds_reads_differently_from_one_that_yields():
    def words(caps):
        return {text for cap in caps for text in (cap.label, cap.help)}

    firm, soft = ([find_model(m).by_name["quota_cap"] for m in kind] for kind in (FIRM, SOFT))
    soft += [model.by_name["max_change"] for model in MODELS if model.from_files]
    assert words(firm).isdisjoint(words(soft))
    assert all("holds" in cap.more for cap in firm)
    assert all("yields" in cap.more for cap in soft)


@pytest.mark.parametrize(
    ("model", "name", "entry", "message"),
    [
        (
            "your-stock-at-age",
            "blim",
            "x",
            '"x" is not a number. Type a weight in tonnes, or leave it empty.',
        ),
        ("cod-capelin", "cod_floor", "-1", "-1 is too low: the least is 0. Type a weight in kt."),
        (
            "mackerel",
            "discount_rate",
            "500",
            "500% is too high. Type a percentage from 0% to 100%.",
        ),
        ("mackerel", "years", "", "This is empty. Type a whole number from 2 to 200."),
        ("mackerel", "currency", "", "This is empty. Type text of up to 12 characters."),
    ],
)
def test_a_bad_entry_is_told_what_to_type(model, name, entry, message):
    with pytest.raises(InputError) as caught:
        find_model(model).by_name[name].read_entry(entry)
    assert str(caught.value) == message
