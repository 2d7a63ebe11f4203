"""Reading the sheets about projects: Activities and Sequence."""

from dataclasses import replace
from functools import partial
from typing import Any

from skillevo.errors import JsonPath
from skillevo.files.sheets import cells
from skillevo.files.sheets.cells import CellError, fold, is_blank, text_of, unquoted
from skillevo.files.sheets.context import Sheets
from skillevo.files.sheets.references import Names
from skillevo.files.sheets.table import Table
from skillevo.schema import quote
from skillevo.validation import LARGEST_NUMBER, MOST_PROJECTS


def read_activities(book: Sheets) -> list[dict[str, Any]]:
    table = book.tables["Activities"]
    spellings: dict[str, str] = {}
    groups: dict[str, list[int]] = {}
    sequence = book.tables["Sequence"]
    listed = {
        unquoted(str(sequence.cell(row, sequence.columns["type"])).strip()) for row in sequence.rows
    }
    kind = None
    for row in table.rows:
        if not is_blank(table.cell(row, table.columns["type"])):
            text = unquoted(table.read(row, table.columns["type"], text_of, f"row {row}"))
            first = spellings.setdefault(fold(text), text)
            kind = text if {text, first} <= listed else first  # "a" is "A", unless both are built
        elif kind is None:
            table.report(row, table.columns["type"], "the activity has no type")
            continue
        else:
            book.defaults["Rows of Activities that take the type above them"].append(str(row))
        groups.setdefault(kind, []).append(row)
    return [
        _project_type(book, name, replace(table, rows=rows), n)
        for n, (name, rows) in enumerate(groups.items())
    ]


def _project_type(book: Sheets, name: str, table: Table, index: int) -> dict[str, Any]:
    top: JsonPath = "project_types", index
    book.places[top] = table, table.rows[0], table.columns["type"]
    names = book.names(table, "activity", lambda n: (*top, "activities", n, "name"))
    known, activities = Names(names), []
    for n, row in enumerate(table.rows):
        at = *top, "activities", n
        before = table.columns["predecessors"]
        activities.append(
            {
                "name": names[n],
                "duration": book.take(
                    table, row, table.columns["duration"], (*at, "duration"), book.needed, 0
                ),
                "predecessors": book.take(
                    table, row, before, (*at, "predecessors"), known.split, []
                ),
                "demand": book.matrix(table, row, (*at, "demand"), book.number),
            }
        )
    return {"name": name, "deadline": None, "activities": activities}


def read_sequence(
    book: Sheets, kinds: list[dict[str, Any]]
) -> tuple[list[dict[str, Any]], list[str]]:
    """A type that is built against a second deadline becomes a second type."""
    table, sequence = book.tables["Sequence"], list[str]()
    numbers = {kind["name"]: index for index, kind in enumerate(kinds)}
    known, variants = Names(numbers), dict[tuple[str, float], str]()
    for row in table.rows:
        name = table.read(row, table.columns["type"], lambda c: known.resolve(text_of(c)), None)
        count = table.read(row, table.columns.get("count"), partial(_count, book), 1)
        if name is None or name not in numbers:
            if name is not None:
                table.report(row, table.columns["type"], f"unknown project type {quote(name)}")
            sequence += list(numbers)[:1]
            continue
        kind, column = kinds[numbers[name]], table.columns["deadline"]
        parse = book.needed if kind["deadline"] is None else book.number
        deadline = book.take(table, row, column, (), parse, LARGEST_NUMBER)
        if kind["deadline"] is None:
            kind["deadline"] = deadline
            book.places["project_types", numbers[name], "deadline"] = table, row, column
        elif deadline not in (None, kind["deadline"]):
            if (name, deadline) not in variants:
                if sum(len(k["activities"]) for k in kinds) > cells.MOST_CELLS // 10:
                    table.report(row, column, "too many different deadlines for types this large")
                    break
                variants[name, deadline] = f"{name} (deadline {deadline})"
                book.places["project_types", len(kinds)] = table, row, column
                kinds.append({**kind, "name": variants[name, deadline], "deadline": deadline})
                book.defaults["Types added for a second deadline"].append(kinds[-1]["name"])
            name = variants[name, deadline]
        sequence += [name] * count
        if len(sequence) > MOST_PROJECTS:
            table.report(row, None, f"more than the limit of {MOST_PROJECTS:,} projects")
            break
    for kind in kinds:
        if kind["deadline"] is None:
            kind["deadline"] = LARGEST_NUMBER
            book.defaults["Types that are not in the sequence, and so not built"].append(
                kind["name"]
            )
    return kinds, sequence[:MOST_PROJECTS]


def _count(book: Sheets, cell: Any) -> int:
    value = book.number(cell)
    if value is not None and not (0 <= value <= MOST_PROJECTS and value % 1 == 0):
        raise CellError(
            f"the count must be a whole number from 0 to {MOST_PROJECTS:,}, not {quote(value)}"
        )
    return 1 if value is None else int(value)
