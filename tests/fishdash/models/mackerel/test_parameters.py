import copy
from functools import partial

import pytest

import fishdash
from tests.support import values_of

solve = partial(fishdash.solve, "mackerel")


def test_bad_cells_are_named():
    rows = copy.deepcopy(values_of("mackerel")["at_age"])
    rows[1]["numbers"], rows[4]["maturity"] = -5, 1.2
    del rows[6]["weight"]
    with pytest.raises(
        fishdash.InputError, match=r"Row 2, numbers: -5 .* Row 5, maturity: .* Row 7, weight"
    ):
        solve(at_age=rows)
    with pytest.raises(fishdash.InputError, match="Row 2, age: Ages must rise by one"):
        solve(at_age=values_of("mackerel")["at_age"][::2])
