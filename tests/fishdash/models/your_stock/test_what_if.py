import pytest

import fishdash
from fishdash.models.your_stock import MODEL
from tests.support import values_of


def test_a_hopeful_rule_in_a_poorer_world():
    hopeful, poor = values_of("your-stock"), values_of("your-stock", start="depleted")
    assert MODEL.what_if.run(hopeful, hopeful).summary["value_lost"] == 0
    summary = MODEL.what_if.run(hopeful, poor).summary
    assert summary["followed_quota"] == fishdash.solve("your-stock").summary["quota"]
    assert summary["value"] == fishdash.solve("your-stock", start="depleted").summary["value"]
    timid = MODEL.what_if.run(hopeful | {"target": 0.5, "trigger": 1.0}, hopeful).summary
    own = fishdash.solve("your-stock", target=0.5, trigger=1).summary["value"]
    assert timid["value_lost"] == pytest.approx(timid["value"] - own)
    with pytest.raises(fishdash.InputError, match="same stock and year"):
        MODEL.what_if.run(hopeful | {"interim_catch": 6000.0}, hopeful)
