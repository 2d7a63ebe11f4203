"""Reading the sheets about projects: Activities and Sequence."""

from dataclasses import replace
from functools import partial
from typing import Any

from skillevo.files.sheets import cells
from skillevo.files.sheets.cells import CellError, fold, is_blank, text_of, unquoted
from skillevo.files.sheets.context import Sheets
from skillevo.files.sheets.references import Names
from skillevo.files.sheets.table import Table
from skillevo.model.errors import JsonPath
from skillevo.model.schema import quote
from skillevo.model.validation import LARGEST_NUMBER, MOST_PROJECTS


def read_activities(book: Sheets) -> list[dict[str, Any]]:
    table = book.tables["Activities"]
    spellings: dict[str, str] = {}
    groups: dict[str, list[int]] = {}
    sequence = book.tables["Sequence"]
    listed = {
        unquoted(str(sequence.cell(row, sequence.columns["type"])).strip()) for row in sequence.rows
    }
    project_type = None
    for row in table.rows:
        if not is_blank(table.cell(row, table.columns["type"])):
            text = unquoted(table.read(row, table.columns["type"], text_of, f"row {row}"))
            first = spellings.setdefault(fold(text), text)
            project_type = (
                text if {text, first} <= listed else first
            )  # "a" is "A", unless both are built
        elif project_type is None:
            table.report(row, table.columns["type"], "the activity has no type")
            continue
        else:
            book.defaults["Rows of Activities that take the type above them"].append(str(row))
        groups.setdefault(project_type, []).append(row)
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
    book: Sheets, project_types: list[dict[str, Any]]
) -> tuple[list[dict[str, Any]], list[str]]:
    """A type that is built against a second deadline becomes a second type."""
    table, sequence = book.tables["Sequence"], list[str]()
    numbers = {t["name"]: index for index, t in enumerate(project_types)}
    known, variants = Names(numbers), dict[tuple[str, float], str]()
    for row in table.rows:
        name = table.read(row, table.columns["type"], lambda c: known.resolve(text_of(c)), None)
        count = table.read(row, table.columns.get("count"), partial(_count, book), 1)
        if name is None or name not in numbers:
            if name is not None:
                table.report(row, table.columns["type"], f"unknown project type {quote(name)}")
            sequence += list(numbers)[:1]
            continue
        project_type, column = project_types[numbers[name]], table.columns["deadline"]
        parse = book.needed if project_type["deadline"] is None else book.number
        deadline = book.take(table, row, column, (), parse, LARGEST_NUMBER)
        if project_type["deadline"] is None:
            project_type["deadline"] = deadline
            book.places["project_types", numbers[name], "deadline"] = table, row, column
        elif deadline not in (None, project_type["deadline"]):
            if (name, deadline) not in variants:
                if sum(len(k["activities"]) for k in project_types) > cells.MOST_CELLS // 10:
                    table.report(row, column, "too many different deadlines for types this large")
                    break
                variants[name, deadline] = f"{name} (deadline {deadline})"
                book.places["project_types", len(project_types)] = table, row, column
                project_types.append(
                    {**project_type, "name": variants[name, deadline], "deadline": deadline}
                )
                book.defaults["Types added for a second deadline"].append(project_types[-1]["name"])
            name = variants[name, deadline]
        sequence += [name] * count
        if len(sequence) > MOST_PROJECTS:
            table.report(row, None, f"more than the limit of {MOST_PROJECTS:,} projects")
            break
    for project_type in project_types:
        if project_type["deadline"] is None:
            project_type["deadline"] = LARGEST_NUMBER
            book.defaults["Types that are not in the sequence, and so not built"].append(
                project_type["name"]
            )
    return project_types, sequence[:MOST_PROJECTS]


def _count(book: Sheets, cell: Any) -> int:
    value = book.number(cell)
    if value is not None and not (0 <= value <= MOST_PROJECTS and value % 1 == 0):
        raise CellError(
            f"the count must be a whole number from 0 to {MOST_PROJECTS:,}, not {quote(value)}"
        )
    return 1 if value is None else int(value)
