import fishdash
from tests.support import eventually

PASTE = """
const data = new DataTransfer();
data.setData("text", arguments[1]);
arguments[0].dispatchEvent(new ClipboardEvent("paste", { clipboardData: data, bubbles: true }));
"""


def cell(table, row, key):
    return f"[data-name={table}] input[data-row='{row}'][data-key={key}]"


def marked(page):
    script = (
        "return [...document.querySelectorAll('.grid [aria-invalid=true]')].map((e) => e.ariaLabel)"
    )
    return page.run(script)


def test_another_stock_is_pasted_and_its_bad_cells_are_marked(page):
    page.open("mackerel?years=15&ssb_floor=0&mortality=by-age")
    block = "Age\tN\tW\tMat\tM\tSel\r\n3\t900\t0,5\t0,2\t0,2\t0,4\r\n"
    block += "4\t-7\t1\t1,5\t0,2\t1\r\n5\t300\t2\t1\t0,2\r\n"
    page.run(PASTE, page.one(cell("at_age", 0, "age")), block)
    eventually(lambda: marked(page) == ["Numbers, row 2", "Maturity, row 2", "Selectivity, row 3"])
    assert page.one(cell("at_age", 0, "weight")).get_property("value") == "0,5"
    for row, key, text in ((1, "numbers", 600), (1, "maturity", 0.8), (2, "selectivity", 1)):
        page.fill(cell("at_age", row, key), text)
    rows = [[3, 900, 0.5, 0.2, 0.2, 0.4], [4, 600, 1, 0.8, 0.2, 1], [5, 300, 2, 1, 0.2, 1]]
    expected = fishdash.solve("mackerel", years=15, ssb_floor=0, mortality="by-age", at_age=rows)
    page.shows("#answer", expected.answer)
    assert page.driver.current_url.partition("#")[0].endswith("?preset=nea-2018&view=policy")
    page.driver.refresh()
    page.shows("#answer", expected.answer)
    page.click("#reset")
    eventually(lambda: len(page.all("[data-name=at_age] tbody tr")) == 13)
    page.shows("#answer", "84 of the 100 years")


def test_a_floor_out_of_reach_is_mended_with_one_click(page):
    page.open("mackerel?years=20&ssb_floor=9000", until="failed")
    page.click("#failure button")
    page.reaches("ready")
    assert page.entry("ssb_floor") in ("5727", "5728")


def test_interactions_follow_a_renaming_and_a_removal(page):
    def product(row):
        return page.one(cell("interactions", row, "powers")).get_property("value")

    page.open("multispecies?target_rule=at-least")
    page.fill(cell("species", 1, "name"), "A")
    eventually(lambda: marked(page) == ["Name, row 2"])
    assert product(0) == "A * B^1.1"
    page.fill(cell("species", 1, "name"), "<i>Saithe")
    page.shows("#answer", "kt of <i>Saithe")
    assert (product(0), page.text("#notices")) == ("A * <i>Saithe^1.1", "")
    page.click("[data-name=species] tbody tr:last-child .remove")
    eventually(lambda: " of C" not in page.text("#answer") and page.state() == "ready")
    assert len(page.all("[data-name=interactions] tbody tr")) == 2
    page.fill(cell("species", 0, "target"), 2000)
    page.shows("#failure", "cannot be reached")
    page.click("#failure button")
    page.reaches("ready")
    assert float(page.one(cell("species", 0, "target")).get_property("value")) < 1000
