"""Reading the sheets about projects: Activities and Sequence."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from skillevo.files.sheets import cells, records
from skillevo.files.sheets.cells import (
    CellError,
    fold,
    is_blank,
    means_none,
    one_line,
    text_of,
    unquoted,
)
from skillevo.files.sheets.context import Sheets
from skillevo.files.sheets.measures import Times
from skillevo.files.sheets.predecessors import Predecessors
from skillevo.files.sheets.references import Names
from skillevo.files.sheets.table import Table
from skillevo.model.errors import JsonPath
from skillevo.model.schema import quote
from skillevo.model.validation import LARGEST_NUMBER, MOST_PROJECTS

_DAY_NUMBERS = range(40_000, 55_000)  # as spreadsheets store the dates of 2009 to 2050


def read_activities(book: Sheets, times: Times) -> list[dict[str, Any]]:
    table, sequence = book.tables["Activities"], book.tables["Sequence"]
    spellings: dict[str, str] = {}
    groups: dict[str, list[int]] = {}
    column, project_type = table.columns["type"], None
    listed = {unquoted(sequence.label(row)) for row in sequence.rows}
    built = set(map(fold, listed))
    passed = ""  # a heading in the column of types that is no type
    for row in sorted([*table.rows, *table.left_out]):
        cell, is_record = table.cell(row, column), row not in table.left_out
        was_record = is_record or table.left_out[row] == records.STRUCK
        if not is_blank(cell) and (was_record or fold(str(cell)) in built):
            text, passed = unquoted(table.read(row, column, one_line, f"row {row}")), ""
            first = spellings.setdefault(fold(text), text)
            project_type = text if {text, first} <= listed else first  # "a" is "A", unless both are
        elif is_record and project_type is None:
            table.report(row, column, "the activity has no type")
        elif not is_blank(cell) and table.left_out[row] == records.HEADING:
            passed = table.label(row)
        elif is_record and passed:
            what = "Headings in Activities that are not types in Sequence, so that the rows under"
            book.notes.add(f"{what} them belong to {project_type}", passed)
        elif is_record:
            book.notes.add("Rows of Activities that take the type above them", row)
        if is_record and project_type is not None:
            groups.setdefault(project_type, []).append(row)
    gone = {fold(table.label(row)): row for row in table.left_out}
    if (ids := table.columns.get("id")) is not None:
        gone |= {fold(str(table.cell(row, ids))): row for row in table.left_out}
    return [
        _project_type(book, times, name, replace(table, rows=rows), n, gone)
        for n, (name, rows) in enumerate(groups.items())
    ]


def _project_type(
    book: Sheets, times: Times, name: str, table: Table, index: int, gone: dict[str, int]
) -> dict[str, Any]:
    top: JsonPath = "project_types", index
    book.places[top] = table, table.rows[0], table.columns["type"]
    names = book.names(table, "activity", lambda n: (*top, "activities", n, "name"))
    durations, lists = table.columns["duration"], table.columns["predecessors"]
    duration = partial(times.duration, table=table, column=durations)
    predecessors, activities = _predecessors(table, names, gone), []
    for n, row in enumerate(table.rows):
        at = *top, "activities", n
        activities.append(
            {
                "name": names[n],
                "duration": book.take(table, row, durations, (*at, "duration"), duration, 0),
                "predecessors": book.take(
                    table, row, lists, (*at, "predecessors"), predecessors, []
                ),
                "demand": book.matrix(table, row, (*at, "demand"), book.count),
            }
        )
    return {"name": name, "deadline": None, "activities": activities}


def _predecessors(
    table: Table, names: list[str], gone: dict[str, int]
) -> Callable[[Any], list[str]]:
    """A parser of one type's lists. They refer to names or, if some list cannot, to IDs too.

    ``gone`` has the rows that were left out, by name and by ID.
    """
    lists, ids = table.columns["predecessors"], table.columns.get("id")
    known, by_id = Predecessors(names), dict[str, str]()

    def is_by_name(row: int) -> bool:
        try:
            return known.exact.issuperset(known.split(table.cell(row, lists)))
        except CellError:
            return False

    if ids is not None and all(map(is_by_name, table.rows)):
        table.notes.add("The IDs in Activities were not read, as no predecessor needs them")
    elif ids is not None:
        table.notes.add("Predecessors were looked up by the IDs in Activities")
        for row, name in zip(table.rows, names, strict=True):
            code = cells.without_point_zero(table.read(row, ids, text_of, ""))
            if not is_blank(code) and by_id.setdefault(code, name) != name:
                table.report(row, ids, f"{quote(by_id[code])} has the ID {quote(code)} too")
        known = Predecessors(by_id, names)

    def parse(cell: Any) -> list[str]:
        found = known.split(cell)
        for name in found:
            if name not in known.exact and (row := gone.get(fold(name))):
                raise CellError(
                    f"the predecessor {quote(name)} is row {row}, which was left out as "
                    f"{table.left_out[row]}; name the activities that must finish first instead"
                )
        table.notes.each("Ranges of predecessors that were read", known.ranges)
        known.ranges.clear()
        return [by_id.get(name, name) for name in found]

    return parse


def read_sequence(
    book: Sheets, times: Times, project_types: list[dict[str, Any]]
) -> tuple[list[dict[str, Any]], list[str]]:
    """A type that is built against a second deadline becomes a second type."""
    table, sequence = book.tables["Sequence"], list[str]()
    numbers = {t["name"]: index for index, t in enumerate(project_types)}
    known, variants = Names(numbers), dict[tuple[str, float], str]()
    works = [sum(activity["duration"] for activity in t["activities"]) for t in project_types]
    size = sum(len(t["activities"]) for t in project_types)
    for row in table.rows:
        name = table.read(row, table.columns["type"], partial(_type, known), None)
        count = table.read(row, table.columns.get("count"), partial(_count, book), 1)
        if name is None or name not in numbers:
            if name is not None:
                table.report(row, table.columns["type"], f"unknown project type {quote(name)}")
            sequence += [t["name"] for t in project_types[:1]]
            continue
        project_type, column = project_types[numbers[name]], table.columns["deadline"]
        needed = project_type["deadline"] is None
        parse = partial(times.deadline, table=table, column=column, needed=needed)
        deadline = book.take(table, row, column, (), parse, LARGEST_NUMBER)
        work = works[numbers[name]]
        if deadline and deadline // times.steps in _DAY_NUMBERS and deadline > 20 * work:
            book.notes.add(
                "A deadline is the time allowed for each aircraft, but these look like the "
                "numbers under dates",
                deadline // times.steps,
            )
        if project_type["deadline"] is None:
            project_type["deadline"] = deadline
            book.places["project_types", numbers[name], "deadline"] = table, row, column
        elif deadline not in (None, project_type["deadline"]):
            if (name, deadline) not in variants:
                if size > cells.MOST_CELLS // 10:
                    table.report(row, column, "too many different deadlines for types this large")
                    break
                size += len(project_type["activities"])
                variants[name, deadline] = f"{name} (deadline {deadline / times.steps:.12g})"
                book.places["project_types", len(project_types)] = table, row, column
                project_types.append(
                    {**project_type, "name": variants[name, deadline], "deadline": deadline}
                )
                book.notes.add("Types added for a second deadline", variants[name, deadline])
            name = variants[name, deadline]
        sequence += [name] * count
        if len(sequence) > MOST_PROJECTS:
            table.report(row, None, f"more than the limit of {MOST_PROJECTS:,} projects")
            break
    for project_type in project_types:
        if project_type["deadline"] is None:
            project_type["deadline"] = LARGEST_NUMBER
            book.notes.add(
                "Types that are not in the sequence, and so not built", project_type["name"]
            )
    return project_types, sequence[:MOST_PROJECTS]


def _type(known: Names, cell: Any) -> str:
    if is_blank(cell):
        raise CellError("this row has no type; type one, or 'Total' if the row is a total")
    return known.resolve(one_line(cell))


def _count(book: Sheets, cell: Any) -> int:
    value = book.count(cell)
    if means_none(cell) and (shown := text_of(cell)):
        book.notes.add("Counts that were read as blank, which is 1 and not 0", quote(shown))
    if value is not None and not (0 <= value <= MOST_PROJECTS and value % 1 == 0):
        raise CellError(
            f"the count must be a whole number from 0 to {MOST_PROJECTS:,}, not {quote(value)}"
        )
    return 1 if value is None else int(value)
