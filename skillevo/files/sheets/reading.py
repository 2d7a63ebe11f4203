"""From sheets to an instance, with every problem traced to its cell and every default told."""

import re
from collections.abc import Mapping
from dataclasses import replace
from difflib import get_close_matches
from pathlib import Path
from typing import Any

from skillevo.files.sheets import layout
from skillevo.files.sheets.cells import Grid, fold, is_blank, text_of, unquoted
from skillevo.files.sheets.context import Sheets
from skillevo.files.sheets.people import read_levels, read_targets, read_workers
from skillevo.files.sheets.projects import read_activities, read_sequence
from skillevo.files.sheets.references import Names
from skillevo.model.errors import Fault, InputError
from skillevo.model.instance import Instance
from skillevo.model.schema import quote, unreadable_version


def read_sheets(
    path: Path, grids: Mapping[str, Grid], problems: list[Fault], notes: list[str]
) -> tuple[Instance, list[str]]:
    """The instance in some sheets, and notes on all that was assumed or left unread."""
    book = Sheets(path, grids, problems, notes)
    document = _document(book)
    try:
        instance = Instance.from_dict(document)
    except InputError as error:
        taken = {problem.place for problem in problems}
        located = (replace(p, place=book.place(p.path)) for p in error.problems)
        problems += [problem for problem in located if problem.place not in taken]
    if problems:
        raise InputError(dict.fromkeys(problems))
    for what, names in [
        ("Workers who hold no skill", [w.name for w in instance.workers if not w.efficiency]),
        ("Targets that ask for nothing", [t.name for t in instance.targets if not t.levels]),
    ]:
        if names:
            book.defaults[what] = names
    return instance, notes + book.defaults_used()


def _document(book: Sheets) -> dict[str, Any]:
    name = _settings(book)
    table = book.open("Skills")
    skills = book.names(table, "skill", lambda index: ("skills", index))
    book.skills = Names(skills)
    for title in layout.SHEETS:
        if title not in book.tables:
            book.open(title)
    required = (t for title, t in book.tables.items() if title not in layout.OPTIONAL_SHEETS)
    if not all(table.header for table in required):
        raise InputError(book.problems)  # without its tables, the rest would only mislead
    _extra_columns(book)
    thresholds, wages = read_levels(book)
    project_types, sequence = read_sequence(book, read_activities(book))
    return {
        "name": name,
        "skills": skills,
        "level_thresholds": thresholds,
        "wages": wages,
        "workers": read_workers(book, thresholds, project_types),
        "targets": read_targets(book),
        "project_types": project_types,
        "sequence": sequence,
    }


def _settings(book: Sheets) -> str:
    table = book.open("Settings")
    found: dict[str, int] = {}
    for row in table.rows:
        key = fold(table.read(row, table.columns["setting"], text_of, ""))
        if key in found:
            table.report(row, None, f"the setting {quote(key)} is given twice")
        found[key] = row
    column = table.columns.get("value")
    if "version" in found:
        version = table.read(found["version"], column, book.needed, float(layout.VERSION))
        if version != layout.VERSION:
            where = table.grid.place(found["version"], column)
            raise InputError(f"{where}: layout {unreadable_version(version, layout.VERSION)}")
    elif table.header:
        table.report(
            table.header, None, f"the setting 'version' is missing; it is {layout.VERSION}"
        )
    for key, row in found.items():
        if key not in ("name", "format", "version"):
            table.report(row, None, f"unknown setting {quote(key)}; use name, format or version")
        elif (
            key == "format"
            and fold(table.read(row, column, text_of, layout.FORMAT)) != layout.FORMAT
        ):
            table.report(row, column, f"the format must be {layout.FORMAT!r}")
    name = (
        book.take(table, found["name"], column, ("name",), text_of, "") if "name" in found else ""
    )
    return unquoted(name) or "my line"


def _extra_columns(book: Sheets) -> None:
    """An unused column is told of. One that is evidently a skill or a typo is a fault."""
    held = {fold(heading) for heading in book.tables["Workers"].extra}
    for title, table in book.tables.items():
        absent = [
            h for h in layout.SHEETS[title].optional if h not in table.columns and h != "notes"
        ]
        for heading, column in table.extra.items():
            filled = [c for row in table.rows if not is_blank(c := table.cell(row, column))]
            counts = filled and all(re.fullmatch(r"l?[0-9]([.,]0)?", fold(str(c))) for c in filled)
            if title in ("Targets", "Activities") and counts and fold(heading) in held:
                table.report(
                    table.header, column, f"unknown skill {quote(heading)}; add it to Skills"
                )
            elif meant := get_close_matches(fold(heading)[:40], absent, 1, 0.85):
                table.report(
                    table.header,
                    column,
                    f"unknown heading {quote(heading)}; is it {meant[0]!r}?",
                )
            elif filled:
                book.defaults[f"Columns of {title} that were not read"].append(heading)
