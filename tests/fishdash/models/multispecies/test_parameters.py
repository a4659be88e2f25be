from functools import partial

import pytest

import fishdash
from tests.fishdash.models.multispecies.tables import edited

solve = partial(fishdash.solve, "multispecies")


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        (edited("interactions", 1, on="D"), 'Row 2 of the interactions: There is no species "D"'),
        (edited("species", 1, name="A"), 'Row 2, name: "A" is used twice'),
        (edited("species", 2, min_catch=30), "Row 3, least catch: It may not exceed"),
        (edited("interactions", 0, coefficient=-0.01, powers={"A": 2}), "Growth explodes"),
    ],
)
def test_bad_tables_get_a_message(changes, message):
    with pytest.raises(fishdash.InputError, match=message):
        solve(**changes)
