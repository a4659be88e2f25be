import json

import pytest


@pytest.fixture
def file(tmp_path):
    def write(name, text):
        (tmp_path / name).write_text(text)
        return tmp_path / name

    return write


def test_formats(command, file):
    path = file("a.csv", "Year,Landings (kt),CPUE\n2001,5,\n2002,6,1.5\n")
    status, output, errors = command("read", path, "--format", "csv")
    assert (status, output) == (0, "year,catch,index\n2001,5.0,\n2002,6.0,1.5\n")
    assert "landings" in errors
    document = json.loads(command("read", path, "--format", "json")[1])
    assert document["tables"]["series"]["index"] == [None, 1.5]
    assert document["columns"][0]["unit"] == "kt"
    assert "2001–2002" in command("read", path)[1]


def test_corrections(command, file):
    path = file("a.csv", "year;foo\n2001;1,234\n2002;2\n")
    assert "--decimal" in command("read", path)[2]
    arguments = ("read", path, "--decimal", "comma")
    status, _, errors = command(*arguments)
    assert (status, '--column "foo=catch"' in errors) == (2, True)
    assert "1.234" in command(*arguments, "--column", "FOO=catch", "--unit", "a.csv=kt")[1]
    assert 'mean "foo"' in command(*arguments, "--column", "fooo=catch")[2]
    assert 'mean "catch"' in command(*arguments, "--column", "foo=cach")[2]
    assert "no unit" in command(*arguments, "--unit", "foo=stone")[2]


def test_ages_are_the_default_table(command, file):
    paths = file("natage.csv", "Year,1,2\n2001,9,8\n"), file("SSB.csv", "Year,SSB\n2001,7\n")
    _, output, errors = command("read", *paths, "--format", "csv")
    assert output == "year,age,numbers\n2001,1,9.0\n2001,2,8.0\n"
    assert "--table series" in errors
    assert command("read", *paths, "--table", "series")[1] == "year,ssb\n2001,7.0\n"


def test_its_own_output_reads_back(command, file):
    for text in (
        "year,catch,index_a,index_b,index_error_b\n2001,5.0,1.0,2.0,0.1\n",
        "year,age,numbers,catch_numbers,stock_weight,catch_weight,maturity,natural_mortality,f\n"
        "2001,1,9.0,3.0,0.1,0.2,0.5,0.2,0.3\n2001,2,8.0,2.0,0.3,0.4,1.0,0.2,0.4\n",
    ):
        assert command("read", file("out.csv", text), "--format", "csv")[1] == text


def test_a_file_that_is_not_there(command, tmp_path):
    status, _, errors = command("read", tmp_path / "none.csv")
    assert (status, "none.csv: cannot be read" in errors) == (2, True)
