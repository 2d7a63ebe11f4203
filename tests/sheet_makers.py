"""Sheets for tests, as rows that can be changed and then saved as a user would save them."""

import csv
import io

import openpyxl
import pytest

from skillevo import InputError, example_instance, read_instance
from skillevo.spreadsheets import layout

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


SAVERS = pytest.mark.parametrize("save", [save_csv, save_xlsx])


def yard(*changes):
    """A small line's sheets. A change is (sheet, cell such as "C3", value), or (sheet, row)."""
    sheets = {
        "Skills": [["skill"], ["Weld"], ["Paint"]],
        "Workers": [
            ["worker", "learning rate", "base wage", "Weld", "Paint"],
            ["Ida", 0.3, 9, 0.95, 0.8],
            ["Jon", 0.4, 2, 0.6, 0.8],
            ["Kit", 0.2, 3, 0.8, None],
        ],
        "Experience": [
            ["worker", "Weld", "Paint"],
            ["Ida", 90, 70],
            ["Jon", 10, 30],
            ["Kit", 50, None],
        ],
        "Targets": [["target", "Weld", "Paint"], ["Lead", 3, 2], ["Second", 2, None]],
        "Activities": [
            ["type", "activity", "duration", "predecessors", "Weld", "Paint"],
            ["Barge", "Keel", 6, None, 2, None],
            ["Barge", "Sides", 4, "Keel", 2, None],
            ["Barge", "Primer", 4, "Keel", None, 1],
            ["Barge", "Finish", 3, "Sides; Primer", 1, 1],
        ],
        "Sequence": [["type", "deadline", "count"], ["Barge", 30, 3]],
        "Levels": [["level", "from efficiency", "wage"], [1, None, 20], [2, 0.7, 25], [3, 0.9, 30]],
        "Settings": [["setting", "value"], ["name", "Yard"], ["version", 1]],
    }
    for title, where, *value in changes:
        if value:
            rows, column = sheets[title], ord(where[0]) - ord("A")
            for row in rows:
                row += [None] * (column + 1 - len(row))
            rows[int(where[1:]) - 1][column] = value[0]
        else:
            sheets[title].append(where + [None] * (len(sheets[title][0]) - len(where)))
    return sheets


def column(title, letter, *values):
    return [(title, f"{letter}{row}", v) for row, v in enumerate(values, 1) if v is not ...]
