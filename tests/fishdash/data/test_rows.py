"""What a row means: comments, forecasts, part years, dates, spans and breakdowns."""

import pytest

from fishdash.core.errors import InputError
from fishdash.data.meanings import account
from tests.fishdash.data.files import columns, noted, read_files

YEARS = (2001, 2002, 2003)


def by_year(pattern, years=YEARS):
    return "".join(pattern.format(year=year, k=year - 2000) for year in years)


def doubted(text, words):
    return any(words in doubt for doubt in read_files(text).doubts)


@pytest.mark.parametrize(
    "text",
    [
        "year,catch\n#2000,9\n2001,1\n2002,2\n// 2003,9\n",
        "stock,year,catch\n# a,2000,9\na,2001,1\na,2002,2\n",
        "# year catch\n# 2000 9\n2001 1 # checked\n2002 2\n",
        "#,year,catch\n#1,2001,1\n#2,2002,2\n",
        "Yr,Era,catch\n1999,VIRG,0\n2000,INIT,9\n2001,TIME,1\n2002,TIME,2\n2003,FORE,9\n",
        "year,catch,status\n2001,1,final\n2002,2,provisional\n2003,9,projected\n",
        "year,catch,forecast\n2001,1,FALSE\n2002,2,FALSE\n2003,9,TRUE\n",
        "year,catch\n2001,1\n2002,2\nProjections,\n2003,9\n2004,9\n",
        "year,catch\n2001,1\n2002,2\n\nForecast\n2003,9\n",
        "year,catch\n2001,1\n2002,2\n2003 (forecast),9\n",
        "year,catch\n2001,1\n2002,2\n2003*,9\n\n* January to June\n",
        "year,catch,note\n2001,1,\n2002,2,\n2003,9,year to date\n",
        "year,type,catch\n2001,observed,1\n2001,predicted,9\n2002,observed,2\n2002,predicted,9\n",
        "year,catch\n2001,1\n2002,2\n2150,9\n",
        "year,catch\n2001,1\n2002,2\nTotal,3\nMean,1.5\n",
        "date,catch\n31/12/2001,1\n31/12/2002,2\n30/06/2003,9\n",
        "start,end,catch\n2001-01-01,2001-12-31,1\n2002-01-01,2002-12-31,2\n2003-01-01,2003-06-30,9",
        "AssessmentYear,year,catch\n2002,2001,9\n2003,2001,1\n2003,2002,2\n2003,2003,9\n",
    ],
)
def test_only_finished_years_are_history_and_the_rest_is_accounted_for(text):
    assert columns(text) == {"year": [2001, 2002], "catch": [1, 2]}
    assert read_files(text).left_out or text.startswith("#,")


def test_this_year_has_an_index_but_no_catch_yet(monkeypatch):
    monkeypatch.setattr(account, "this_year", lambda: 2002)
    text = "year,catch,cpue\n2001,1,5\n2002,2,6\n2003,3,7\n"
    assert columns(text) == {"year": [2001, 2002], "catch": [1, None], "index": [5, 6]}
    assert noted(read_files(text), "interim catch")


@pytest.mark.parametrize(
    "form",
    ["{}-12-31", "31.12.{}", "12/31/{}", "{}/07/01", "Dec {}", "1 janvier {}", "{}.5", "[{}]"],
)
def test_dates(form):
    text = "year;catch\n" + "".join(f"{form.format(year)};{year - 2000}\n" for year in YEARS)
    assert columns(text) == {"year": list(YEARS), "catch": [1, 2, 3]}


@pytest.mark.parametrize(
    ("headings", "rows"),
    [
        ("year,month", "{year},1,{k}\n{year},7,10\n"),
        ("année,trimestre", "{year},1,{k}\n,2,10\n"),
        ("year,area", "{year},North,{k}\n{year},South,10\n{year},All areas,1{k}\n"),
        ("year,port", "{year},Vik,{k}\n{year},Hofn,10\n{year},Coast,1{k}\n"),
        ("year,area", "{year},4a,{k}\n{year},4b,10\n{year},,1{k}\n"),
        ("year,area", "{year},4a,{k}\n{year},4b,10\n{year} Total,,1{k}\n"),
        ("year,what", "{year},Trawl,{k}\n{year},Longline,10\n"),
        ("year,category", "{year},Landings,10\n{year},Discards,{k}\n"),
        ("year,quarter,gear", "{year},1,a,{k}\n{year},2,a,4\n{year},1,b,6\n{year},Total,b,6\n"),
        ("year,area,quarter", "{year},N,1,{k}\n,,2,4\n,S,1,3\n,,2,3\n"),
        ("date", "{year}-01-15,{k}\n{year}-07-15,10\n"),
        ("date", "{year}-01,{k}\n{year}-02,5\n{year}-03,5\n"),
        ("time", "{year}.0,{k}\n{year}.5,10\n"),
        ("period", "{year}Q1,{k}\n{year}Q3,10\n"),
    ],
)
def test_catches_add_up_and_totals_count_once(headings, rows):
    text = f"{headings},catch\n{by_year(rows)}"
    assert columns(text)["catch"] == [11, 12, 13]
    assert read_files(text).notes
    assert not read_files(text).doubts


def test_a_quarter_that_equals_two_others_is_no_total():
    rows = by_year("{year},1,{k}0\n{year},2,{k}00\n{year},3,{k}{k}0\n")
    assert columns(f"year,quarter,catch\n{rows}")["catch"] == [220, 440, 660]


def test_a_last_year_that_lacks_periods_is_left_out_and_one_that_lacks_an_area_is_doubted():
    text = "year,quarter,catch\n" + by_year("{year},1,1\n{year},2,2\n") + "2004,1,1\n"
    assert columns(text)["year"] == list(YEARS)
    assert doubted(text, "for 2004. That year is incomplete: it lacks quarter 2")
    text = text.replace("quarter", "area")
    assert columns(text)["catch"] == [3, 3, 3, 1]
    assert doubted(text, "2004 in a.csv may be incomplete")


def test_an_index_is_never_summed():
    def index(key, rows):
        table = columns(f"year,{key},catch,cpue\n{by_year(rows)}")
        return {name: values for name, values in table.items() if name.startswith("index")}

    assert index("area", "{year},N,1,{k}\n{year},S,1,{k}\n") == {"index": [1, 2, 3]}
    assert index("area", "{year},N,1,{k}\n{year},S,1,7\n") == {
        "index_cpue_n": [1, 2, 3],
        "index_cpue_s": [7, 7, 7],
    }
    assert index("month", "{year},1,1,{k}\n{year},2,1,{k}\n{year},3,1,1\n") == {
        "index": pytest.approx([1, 5 / 3, 7 / 3])
    }


def test_surveys_that_follow_each_other_are_not_joined():
    text = "year,survey,index\n2001,Old,1\n2002,Old,2\n2003,New,50\n2004,New,60\n"
    assert columns(text)["index_old"] == [1, 2, None, None]


def test_a_sum_of_rows_cannot_be_made_an_index():
    text = "year,month,foo\n" + by_year("{year},1,1\n{year},2,2\n")
    assert columns(text, roles={"foo": "catch"})["catch"] == [3, 3, 3]
    with pytest.raises(InputError, match="never for an index"):
        read_files(text, roles={"foo": "index"})


def test_rows_of_unknown_kinds_are_a_question():
    text = "year,source,catch\n" + by_year("{year},FAO,{k}\n{year},Ministry,7\n")
    assert read_files(text).one_of("catch") is None
    assert doubted(text, '"catch FAO" (2001: 1; 2002: 2; 2003: 3…)')
    assert columns(text, roles={"catch Ministry": "catch"})["catch"] == [7, 7, 7]


def test_a_span_of_several_years_is_refused():
    with pytest.raises(InputError, match=r'row 2: "2001" to "2005" is not a year.* reads: 2001 \|'):
        read_files("from,to,catch\n2001,2005,50\n2006,2006,9\n")
