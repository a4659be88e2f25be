from functools import partial

import pytest

import fishdash

solve = partial(fishdash.solve, "seasonal-cod")


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"min_price": 20}, "min_price: The lowest price"),
        ({"first_season_length": 0}, "first_season_length: 0 is too low"),
        ({"discount_rate": 0}, "discount_rate: 0 is too low"),
    ],
)
def test_impossible_values_are_refused(changes, message):
    with pytest.raises(fishdash.InputError, match=message):
        solve(**changes)
