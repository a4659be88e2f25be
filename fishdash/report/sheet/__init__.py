"""The advice sheet for a user's own stock, as a page to print or as a workbook.

`subject.py` and its two kinds take the figures from the analyses `policy`, `status` and `options`,
and the warnings from `checks` too. `content.py` puts them in order as `parts.py`, which
`web_page.py` and `workbook.py` lay out.
"""

from fishdash.core.scenario import Scenario
from fishdash.report.sheet.content import content_of, has_sheet
from fishdash.report.sheet.web_page import to_html
from fishdash.report.sheet.workbook import to_workbook

__all__ = ["has_sheet", "sheet_html", "sheet_workbook"]


def sheet_html(scenario: Scenario, with_checks: bool = True) -> str:
    """One file, with no script to run. Raises `InputError` where there is no advice.

    The checks assess the stock many times over. A sheet without them says so.
    """
    return to_html(content_of(scenario, with_checks))


def sheet_workbook(scenario: Scenario, with_checks: bool = True) -> bytes:
    return to_workbook(content_of(scenario, with_checks))
