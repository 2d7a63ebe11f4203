"""Reading the sheets about projects: Activities and Sequence."""

from dataclasses import replace
from functools import partial
from typing import Any

from skillevo.files.text import fold
from skillevo.model.errors import JsonPath
from skillevo.model.schema import quote
from skillevo.model.validation import LARGEST_NUMBER, MOST_PROJECTS
from skillevo.spreadsheets import cells, records
from skillevo.spreadsheets.cells import CellError, is_blank, one_line, text_of, unquoted
from skillevo.spreadsheets.context import Sheets
from skillevo.spreadsheets.measures import Times
from skillevo.spreadsheets.network import LinkReader
from skillevo.spreadsheets.references import Names
from skillevo.spreadsheets.table import Table

_DAY_NUMBERS = range(40_000, 55_000)  # Spreadsheets store the dates of 2009 to 2050 as these.


def read_activities(sheets: Sheets, times: Times) -> list[dict[str, Any]]:
    """The project types, in the JSON form. ``read_sequence`` adds their deadlines."""
    table = sheets.tables["Activities"]
    project_types = []
    for index, (name, rows) in enumerate(_rows_by_type(table, sheets.tables["Sequence"]).items()):
        path = "project_types", index
        activities = _activities(sheets, times, table, rows, path)
        project_types.append({"name": name, "deadline": None, "activities": activities})
    return project_types


def _rows_by_type(table: Table, sequence: Table) -> dict[str, list[int]]:
    """The rows of each type that has an activity, with those that were left out.

    A blank type repeats the one above, which may stand in a heading if Sequence has it.
    """
    listed = {unquoted(sequence.label(row)) for row in sequence.rows}
    built = set(map(fold, listed))
    spellings: dict[str, str] = {}
    groups: dict[str, list[int]] = {}
    project_type = None
    heading = ""  # This is the last heading in the column of types that is no type.
    for row in sorted([*table.rows, *table.left_out]):
        cell, is_record = table.cell(row, "type"), row not in table.left_out
        was_record = is_record or table.left_out[row] not in (records.HEADING, records.SUMMARY)
        if not is_blank(cell) and (was_record or fold(str(cell)) in built):
            heading = ""
            text = unquoted(table.read(row, "type", one_line, f"row {row}"))
            first = spellings.setdefault(fold(text), text)
            # "a" and "A" are one type, unless Sequence lists both.
            project_type = text if {text, first} <= listed else first
        elif is_record and project_type is None:
            table.report(row, "type", "the activity has no type")
        elif not is_blank(cell) and table.left_out[row] == records.HEADING:
            heading = table.label(row)
        elif is_record and heading:
            what = "Headings in Activities that are not types in Sequence, so that the rows under"
            table.notes.add(f"{what} them belong to {project_type}", heading)
        elif is_record:
            table.notes.add("Rows of Activities that take the type above them", row)
        if project_type is not None:
            groups.setdefault(project_type, []).append(row)
    return {name: rows for name, rows in groups.items() if not table.left_out.keys() >= set(rows)}


def _activities(
    sheets: Sheets, times: Times, table: Table, rows: list[int], path: JsonPath
) -> list[dict[str, Any]]:
    """One type's activities, from all its ``rows``."""
    table = replace(table, rows=[row for row in rows if row not in table.left_out])
    table.locate(path, table.rows[0], "type")
    listed = table.read_names(lambda index: (*path, "activities", index, "name"))
    names = dict(zip(table.rows, listed, strict=True))
    before = LinkReader(table, rows, names).predecessors()
    activities = []
    for index, (row, name) in enumerate(names.items()):
        at = *path, "activities", index
        duration = table.read(row, "duration", times.duration, 0, (*at, "duration"))
        table.locate((*at, "predecessors"), row, "predecessors")
        demand = table.read_skills(row, sheets.count, (*at, "demand"))
        activities.append(
            {"name": name, "duration": duration, "predecessors": before[row], "demand": demand}
        )
    return activities


def read_sequence(sheets: Sheets, times: Times, project_types: list[dict[str, Any]]) -> list[str]:
    """The type of each project, in building order. This also gives each type its deadline.

    A type that is built against a second deadline is added to ``project_types`` as a second type.
    """
    table = sheets.tables["Sequence"]
    numbers = {t["name"]: index for index, t in enumerate(project_types)}
    known = Names(numbers)
    work = {t["name"]: sum(a["duration"] for a in t["activities"]) for t in project_types}
    size = sum(len(t["activities"]) for t in project_types)
    variants: dict[tuple[str, int], str] = {}
    sequence: list[str] = []
    for row in table.rows:
        name = table.read(row, "type", partial(_type, known), None)
        count = table.read(row, "count", partial(_count, sheets), 1)
        if name is None:
            # Any type stands in, so that validation does not also report an empty sequence.
            sequence += [t["name"] for t in project_types[:1]]
            continue
        project_type = project_types[numbers[name]]
        parse = partial(times.deadline, default=project_type["deadline"])
        deadline = table.read(row, "deadline", parse, LARGEST_NUMBER)
        if deadline // times.steps in _DAY_NUMBERS and deadline > 20 * work[name]:
            what = "A deadline is the time allowed for each aircraft, but these look like the"
            sheets.notes.add(f"{what} numbers under dates", deadline // times.steps)
        if project_type["deadline"] is None:
            project_type["deadline"] = deadline
            table.locate(("project_types", numbers[name], "deadline"), row, "deadline")
        elif deadline != project_type["deadline"]:
            if (name, deadline) not in variants:
                if size > cells.MOST_CELLS // 10:
                    message = "too many different deadlines for types this large"
                    table.report(row, "deadline", message)
                    break
                size += len(project_type["activities"])
                variant = f"{name} (deadline {deadline / times.steps:.12g})"
                variants[name, deadline] = variant
                table.locate(("project_types", len(project_types)), row, "deadline")
                project_types.append({**project_type, "name": variant, "deadline": deadline})
                sheets.notes.add("Types added for a second deadline", variant)
            name = variants[name, deadline]
        sequence += [name] * count
        if len(sequence) > MOST_PROJECTS:
            table.report(row, None, f"more than the limit of {MOST_PROJECTS:,} projects")
            break
    for unbuilt in (t for t in project_types if t["deadline"] is None):
        unbuilt["deadline"] = LARGEST_NUMBER
        sheets.notes.add("Types that are not in the sequence, and so not built", unbuilt["name"])
    return sequence[:MOST_PROJECTS]


def _type(known: Names, cell: Any) -> str:
    if is_blank(cell):
        raise CellError("this row has no type; type one, or 'Total' if the row is a total")
    name = known.resolve(one_line(cell))
    if name not in known.exact:
        raise CellError(f"unknown project type {quote(name)}")
    return name


def _count(sheets: Sheets, cell: Any) -> int:
    value = sheets.count(cell)
    if cells.means_none(cell) and text_of(cell):
        what = "Counts that were read as blank, which is 1 and not 0"
        sheets.notes.add(what, quote(text_of(cell)))
    if value is not None and not (0 <= value <= MOST_PROJECTS and value % 1 == 0):
        raise CellError(
            f"the count must be a whole number from 0 to {MOST_PROJECTS:,}, not {quote(value)}"
        )
    return 1 if value is None else int(value)
