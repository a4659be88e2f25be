import json

import fishdash
from tests.fishdash.models.your_stock.histories import SAMPLE
from tests.support import ROOT


def test_the_command_python_and_a_saved_scenario_agree(command, tmp_path):
    saved = tmp_path / "snapper.json"
    status, output, errors = command(
        "advise", SAMPLE, "--set", "max_change=10%", "--format", "json", "--save", saved
    )
    assert (status, errors) == (0, "")
    document = json.loads(output)
    assert document["reliable"] is True
    assert document["summary"] == fishdash.advise(SAMPLE, max_change=0.1).summary
    assert command("solve", "your-stock", "--scenario", saved, "--format", "json")[1] == output
    assert command("advise", SAMPLE)[1].startswith("Invented snapper\n\nSet the 2026 quota at")
    draws = command("advise", SAMPLE, "--analysis", "status", "--table", "draws")[1]
    assert draws.startswith("growth_rate,capacity_t,msy_t,")
    assert "reliable" not in json.loads(command("solve", "multispecies", "--format", "json")[1])


def test_a_report_holds_the_data_and_keeps_text_as_text(command, tmp_path):
    path, saved = tmp_path / "mine.csv", tmp_path / "mine.json"
    path.write_text(SAMPLE.read_text().replace("Survey index", "Survey <b>index"))
    assert command("advise", path, "--save", saved)[0] == 0
    for name in ("report.xlsx", "report.html"):
        assert command("report", saved, "--output", tmp_path / name) == (0, "", "")
    page = (tmp_path / "report.html").read_text("utf-8").partition("<script>")[0]
    assert "Survey &lt;b&gt;index (Index)" in page
    assert "<b>" not in page


def test_tables_by_age_ask_for_what_they_lack(command):
    status, _, errors = command("advise", ROOT / "assets" / "samples" / "invented-at-age.csv")
    assert status == 2
    assert "--set f_ages=" in errors
