import json
from functools import partial

import numpy as np
import pytest

import fishdash
from benchmarks.multispecies import ring
from fishdash.cache.memo import scratch
from fishdash.models.multispecies import policy
from fishdash.models.multispecies.parameters import SPECIES
from solvers.multispecies import interior
from tests.fishdash.models.multispecies.tables import edited
from tests.support import values_of

solve = partial(fishdash.solve, "multispecies")


def test_the_answer_leads_with_the_first_row_of_the_plan():
    result = solve()
    assert result.answer.startswith("In year 1, catch 15 kt of A, 19 kt of B and 3.5 kt of C. ")
    plan = result.tables["steady_plan"]
    quotas = [plan[f"quota_{name}_kt"][0] for name in "abc"]
    assert sum(quotas) == pytest.approx(result.summary["steady_first_catch"])
    assert list(plan["year"]) == list(range(1, 11))
    assert (result.summary["steady_closures"], result.summary["closures"]) == (0, 3)
    assert not result.warnings


def test_a_table_without_floors_opens_and_floors_leave_the_optimum_alone():
    rows = values_of("multispecies")["species"]
    by_name = [{key: cell for key, cell in row.items() if key != "floor"} for row in rows]
    by_place = [cells[:12] for cells in json.loads(SPECIES.entry(rows))]
    assert SPECIES.check(by_name) == SPECIES.check(by_place) == rows
    strict = solve(quota_cap=0, **edited("species", 0, floor=200))
    assert strict.summary["value"] == solve().summary["value"]


@pytest.mark.parametrize(
    ("changes", "words", "codes"),
    [
        (edited("species", 0, floor=200), "rebuilds A, now under the floor, within 1 year", []),
        (edited("species", 0, floor=520), "is not comparable", ["steady_target_missed"]),
        (
            edited("species", 2, floor=900),
            "does not keep C above the floor",
            ["steady_floor_broken", "steady_target_missed"],
        ),
        ({"quota_cap": None}, "It later closes", []),
        ({"floor_share": 0}, "has no floor but the lowest stock allowed", []),
        ({"floor_share": 0} | edited("species", 0, floor=90), "keeps A above the floor", []),
        ({"price_factor": 0}, "The plan loses EUR", []),
        ({"price_factor": 0}, "The optimum would lose EUR 2.39 m less", []),
    ],
)
def test_what_the_plan_does_not_do_is_said(changes, words, codes):
    result = solve(**changes)
    assert words in result.answer
    assert list(result.warning_codes) == codes


def test_a_stock_that_falls_whatever_is_done_is_closed():
    row = values_of("multispecies")["species"][0]
    row = row | {"stock": 1500, "target": 900, "floor": 1200}
    result = solve(species=[row], interactions=[], target_rule="at-least")
    assert result.answer.startswith("In year 1, keep every fishery closed.")
    assert "steady_floor_broken" in result.warning_codes


def test_a_search_that_fails_gives_no_quota(monkeypatch):
    monkeypatch.setattr(interior, "_TRIES", [(1e-3, 0.01, 1)])
    with scratch():
        findings = policy.run(values_of("multispecies", quota_cap=0.123))
    assert findings.lead == "No steady plan was found."
    assert findings.summary["steady_first_catch"] is None
    assert np.isnan(findings.tables["steady_plan"]["quota_a_kt"]).all()
    assert next(iter(findings.exhibits())).name == "catches"


def test_many_species_with_alike_names_get_a_short_answer_and_a_column_each():
    values = ring(20)
    findings = policy.run(values)
    assert len(findings.lead) <= 110
    assert len(findings.answer) <= 350
    row = values["species"][0]
    alike = solve(species=[row | {"name": name} for name in ("Cod", "cod", "?")], interactions=[])
    assert len(alike.tables["steady_plan"]) == 10
