from fishdash.text import wording


def test_figures_read_as_a_manager_would_say_them():
    assert wording.money(43073.061e6, "NOK") == "NOK 43.1 bn"
    assert wording.money(-999.7e6, "USD") == "−USD 1 bn"
    assert [wording.about(x) for x in (648.1, 1143, 217.5, 12.8)] == ["650", "1,140", "220", "13"]
    assert [wording.chance(p) for p in (0.001, 0.052, 0.999)] == ["under 1%", "5.2%", "over 99%"]
    assert [wording.chance(p) for p in (0, 1)] == ["under 1%", "over 99%"]
    assert wording.chance_of(0, "collapse") == "under a 1% chance of collapse"
    assert [wording.portion(p) for p in (0, 0.001, 1)] == ["0%", "under 1%", "100%"]


def test_a_rounded_chance_stays_on_its_side_of_the_limit():
    shown = [wording.chance(p) for p in (0.015, 0.0499, 0.05, 0.0501, 0.05004)]
    assert shown == ["2%", "5.0%", "5.0%", "5.01%", "5.004%"]
    assert [wording.chance(p, limit=0.002) for p in (0.0001, 0.003)] == ["under 0.1%", "0.3%"]
    assert [wording.percent(x) for x in (0.125, 0.12512345)] == ["12.5%", "13%"]
