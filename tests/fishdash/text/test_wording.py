from fishdash.text import wording


def test_figures_read_as_a_manager_would_say_them():
    assert wording.money(43073.061e6, "NOK") == "NOK 43.1 bn"
    assert wording.money(-999.7e6, "USD") == "−USD 1 bn"
    assert [wording.about(x) for x in (648.1, 1143, 217.5, 12.8)] == ["650", "1,140", "220", "13"]
    assert [wording.chance(p) for p in (0.001, 0.052, 0.999)] == ["under 1%", "5.2%", "over 99%"]
    assert [wording.chance(p) for p in (0, 1)] == ["under 1%", "over 99%"]
    assert wording.chance_of(0, "collapse") == "under a 1% chance of collapse"
    assert [wording.portion(p) for p in (0, 0.001, 1)] == ["0%", "under 1%", "100%"]
