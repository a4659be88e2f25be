"""Public files as scientists saved them. They keep their owners' terms, so they live elsewhere."""

import numpy as np
import pytest

from fishdash.core.errors import InputError
from fishdash.data.reading import WhichStockError
from fishdash.data.tidy import age_table
from tests.fishdash.data.files import noted, read_files
from tests.support import ROOT

FOLDER = ROOT.parent / "shared" / "data"
pytestmark = pytest.mark.skipif(not FOLDER.is_dir(), reason="There is no ../shared/data.")


def real(pattern, stock=None):
    files = {path.name: path.read_bytes() for path in sorted(FOLDER.glob(pattern))}
    return read_files(files, stock=stock)


@pytest.mark.parametrize(
    ("pattern", "stock", "first", "last", "total"),
    [
        ("polacheck/NNH.csv", None, 1965, 1988, 6273.653),
        ("polacheck/SAA.csv", None, 1967, 1989, 558.5),
        ("polacheck/NZRL.csv", None, 1945, 1990, 177981),
        ("ices-course/albacore*", None, 1967, 1989, 558.5),
        ("jabba-swordfish/*", None, 1950, 2015, 503490.2),
        ("sag-export/herdata.csv", None, 1974, 2018, 8887773),
        ("sag-template/*", None, 1983, 2018, 43316.67),
        ("cmsy/*", "ENGRENC_AL", 1970, 2014, 714563),
        ("semicolons/*", None, 1982, 2020, 893026),
        ("noaa-stocksmart/*", "Swordfish - Eastern Pacific", 1951, 2012, 220797),
    ],
)
def test_catches(pattern, stock, first, last, total):
    reading = real(pattern, stock)
    assert (reading.years[0], reading.years[-1]) == (first, last)
    assert np.nansum(reading.one_of("catch").values) == pytest.approx(total, rel=1e-6)


def test_each_swordfish_index_has_its_error():
    reading = real("jabba-swordfish/*")
    keys = [series.key for series in reading.all_of("index")]
    assert len(keys) == 8
    assert [series.error_of for series in reading.all_of("index_error")] == keys


def test_every_ices_stock_has_a_catch():
    with pytest.raises(WhichStockError) as error:
        real("sag-multistock/*")
    assert len(error.value.stocks) == 23
    assert all(real("sag-multistock/*", stock).one_of("catch") for stock in error.value.stocks)
    assert noted(real("sag-multistock/*", "mac.27.nea"), "repeats 40 rows")


def test_r_data_is_refused():
    with pytest.raises(InputError, match="compressed"):
        real("sag-export/her_sag.csv")


def test_cod_tables_give_the_published_spawning_stock():
    table = age_table(real("taf-nea-cod/*"))
    spawners = table["numbers"] * table["stock_weight"] * table["maturity"]
    assert spawners[table["year"] == 2017].sum() == pytest.approx(1_809_020, abs=1)


def test_other_tables_by_age():
    haddock = real("taf-iceland-haddock/*")
    assert (haddock.table_of("stock_weight").unit, haddock.table_of("maturity").ages[0]) == ("g", 2)
    assert noted(haddock, "natural mortality")
    assert len({table.role for table in real("lowestoft-mackerel/*").tables} - {""}) == 7
    cod = real("lowestoft-north-sea-cod/*")
    assert cod.table_of("catch_numbers").years[-1] == 2014
    assert cod.table_of("natural_mortality").years[-1] == 2015
    assert noted(cod, "stock numbers")
