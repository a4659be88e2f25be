"""Invented files, and short ways to read them."""

import io
import zipfile
from xml.sax.saxutils import escape

import numpy as np
import xlsxwriter

from fishdash.data.reader import read
from fishdash.data.reading import Choices, Source
from fishdash.data.tidy import series_table


def read_files(files, **choices):
    files = files if isinstance(files, dict) else {"a.csv": files}
    sources = [Source(n, c.encode() if isinstance(c, str) else c) for n, c in files.items()]
    return read(sources, Choices(**choices))


def columns(files, **choices):
    table = series_table(read_files(files, **choices))
    return {name: [None if np.isnan(v) else v for v in table[name].tolist()] for name in table}


def noted(reading, words):
    return any(words in note for note in reading.notes)


def workbook(**sheets):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for number, row in rows.items() if isinstance(rows, dict) else enumerate(rows):
                sheet.write_row(number, 0, row)
    return content.getvalue()


def ods(rows, attributes=""):
    """A cell may be given as XML. `attributes` go on every row."""

    def cell(value):
        if isinstance(value, str) and value.startswith("<table:"):
            return value
        if isinstance(value, str):
            return f"<table:table-cell><text:p>{escape(value)}</text:p></table:table-cell>"
        return f'<table:table-cell office:value-type="float" office:value="{value}"/>'

    names = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    body = "".join(
        f"<table:table-row {attributes}>{''.join(map(cell, row))}</table:table-row>" for row in rows
    )
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr(
            "content.xml",
            f"<office:document-content {names}><table:table>{body}</table:table>"
            "</office:document-content>",
        )
    return content.getvalue()
