import csv
import io

from fishdash.core.findings import table
from fishdash.exchange.csv_file import to_csv


def test_csv_has_full_precision_and_no_formulas():
    data = table(name=["=1+1", "a;@b", "plain"], amount=[-1 / 3, None, 1e-30])
    assert list(csv.reader(io.StringIO(to_csv(data)))) == [
        ["name", "amount"],
        ["'=1+1", repr(-1 / 3)],
        ["a;'@b", ""],
        ["plain", "1e-30"],
    ]
    assert to_csv(data, decimal_comma=True).splitlines()[1] == "'=1+1;-0,3333333333333333"
