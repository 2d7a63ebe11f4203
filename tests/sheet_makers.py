"""Sheets for tests, as rows that can be changed and then saved as a user would save them."""

import csv
import io

import openpyxl
import pytest

from skillevo import InputError, example_instance, read_instance
from skillevo.files.sheets import layout

CLEAN = example_instance(2)


def rows_of(instance=CLEAN):
    return layout.to_sheets(instance)


def save_csv(folder, sheets, encoding="utf-8", delimiter=",", end="\n"):
    folder.mkdir(exist_ok=True)
    for title, rows in sheets.items():
        text = io.StringIO()
        csv.writer(text, delimiter=delimiter, lineterminator=end).writerows(rows)
        (folder / f"{title}.csv").write_bytes(text.getvalue().encode(encoding))
    return folder


def save_xlsx(folder, sheets):
    book = openpyxl.Workbook()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title.upper())
        for row in rows:
            sheet.append(row)
    book.save(folder / "line.xlsx")
    return folder / "line.xlsx"


def each_cell(change, instance=CLEAN):
    return {
        t: [[change(cell) for cell in row] for row in rows] for t, rows in rows_of(instance).items()
    }


def with_cell(title, row, column, value):
    sheets = rows_of()
    sheets[title][row - 1][column - 1] = value
    return sheets


def error_of(path):
    with pytest.raises(InputError) as caught:
        read_instance(path)
    return str(caught.value)
