from fishdash.core.scenario import Draft
from fishdash.exchange.links import link_to, link_to_draft, read_link
from fishdash.models import find_model

MODEL = find_model("cod-capelin")


def reopened(link):
    address, _, fragment = link.partition("#")
    return read_link(MODEL, address.partition("?")[2], fragment)


def test_a_link_restores_the_scenario_and_keeps_its_name_out_of_the_query():
    scenario = Draft(MODEL, MODEL.preset(), {"cod_price": 14}, "A & <b>").checked()
    link = link_to(scenario, "recovery")
    assert link.startswith("cod-capelin?preset=barents&view=recovery&cod_price=14#name=")
    assert reopened(link).draft.checked() == scenario


def test_a_link_reports_what_is_wrong_and_loads_the_rest():
    link = read_link(MODEL, "?preset=nope&view=plan&cod_prise=1&cod_cost=7000", "")
    assert len(link.notices) == 3
    assert link.draft.checked().changes() == {"cod_cost": 7000}


def test_a_files_bad_values_reach_the_page():
    draft = Draft(MODEL, MODEL.preset(), {"cod_price": None, "cod_cost": 1, "seed": 1})
    given = reopened(link_to_draft(draft, "policy")).draft.given
    assert given == {"cod_price": "null", "cod_cost": "1"}
