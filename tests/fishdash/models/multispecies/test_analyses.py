import subprocess
import sys
from functools import partial

import numpy as np
import pytest

import fishdash
from benchmarks.multispecies import ring
from fishdash.exchange.csv_file import to_csv
from tests.fishdash.models.multispecies.tables import edited
from tests.support import ROOT, values_of

solve = partial(fishdash.solve, "multispecies")


CASES = {
    "competitors": values_of("multispecies"),
    "at least": values_of("multispecies", target_rule="at-least", years=25, cost_factor=0.5),
    "predation": values_of("multispecies", "predator-prey"),
    "long": values_of("multispecies", "predator-prey", years=40),
    "twenty": ring(20),
}


@pytest.mark.parametrize(
    "changes",
    [edited("species", 0, target=900), {"years": 2}, {"years": 3, "target_rule": "at-least"}],
)
def test_an_unreachable_target_is_named_and_its_fix_can_be_met(changes):
    with pytest.raises(
        fishdash.InputError, match=r'for "[AB]" cannot be reached.* can end at \d'
    ) as caught:
        solve(**changes)
    assert "meets every target" in solve(**changes | caught.value.fix).answer


def test_targets_cost_something_and_constant_catches_earn_less():
    result = solve("profit")
    assert np.all(result.tables["targets"]["target_cost_million_eur"] > 0)
    assert 0 < result.summary["constant_catch_value"] < result.summary["value"]


def test_a_species_name_is_only_ever_text():
    rows = [
        row | {"name": name}
        for row, name in zip(CASES["competitors"]["species"], ("=1+1", "<b>%{x}", "c"), strict=True)
    ]
    result = solve(
        species=[row | {"target": row["stock"], "max_catch": 200} for row in rows], interactions=[]
    )
    assert ",'=1+1," in to_csv(result.tables["quotas"])
    assert result.figures()["catches"].data[1].name == "&lt;b&gt;%&#123;x}"


def test_other_models_do_not_load_casadi():
    code = "import fishdash, sys; fishdash.solve('cod-capelin', 'history')"
    code += "; sys.exit('casadi' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], cwd=ROOT).returncode == 0


def test_the_answer_says_when_fisheries_close():
    assert solve().answer.endswith("more. It ends with every fishery closed.")
    assert "close" not in solve(preset="predator-prey").answer
