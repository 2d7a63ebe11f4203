"""From sheets to an instance, with every problem traced to its cell and every default told."""

import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from difflib import get_close_matches
from pathlib import Path
from typing import Any

from skillevo.files.sheets import layout, records, settings
from skillevo.files.sheets.cells import Grid, fold, is_blank
from skillevo.files.sheets.context import Sheets
from skillevo.files.sheets.levels import read_levels
from skillevo.files.sheets.measures import Money, Times
from skillevo.files.sheets.people import read_targets, read_workers
from skillevo.files.sheets.projects import read_activities, read_sequence
from skillevo.files.sheets.references import Names
from skillevo.model.errors import Fault, InputError
from skillevo.model.instance import Instance
from skillevo.model.schema import quote


def read_sheets(
    path: Path, grids: Mapping[str, Grid], problems: list[Fault], notes: list[str]
) -> tuple[Instance, list[str]]:
    """The instance in some sheets, and notes on all that was assumed or left unread.

    Rows that look like totals or headings are left out, unless ``write_instance`` may have written
    them. So a worker who is really called "Total" survives.
    """
    book = Sheets(path, grids, list(problems), literal=False)
    _open_tables(book)
    doubted = {
        (title, row)
        for title, table in book.tables.items()
        for row, look in table.left_out.items()
        if look != records.STRUCK
    }
    if doubted and not any(row in grids[title].retyped for title, row in doubted):
        literal = Sheets(path, grids, list(problems), literal=True)
        with suppress(InputError):
            _open_tables(literal)
            instance = _instance(literal)
            if _is_as_written(literal, instance, {"Experience", *(t for t, _ in doubted)}):
                return instance, notes + literal.notes.sentences()
    return _instance(book), notes + book.notes.sentences()


def _is_as_written(book: Sheets, instance: Instance, titles: set[str]) -> bool:
    """Whether some sheets have their blanks exactly where our writer would leave them."""
    written = layout.to_sheets(instance)
    return all(
        [[is_blank(table.cell(row, column)) for column in table.used] for row in table.rows]
        == [list(map(is_blank, row)) for row in written[title][1:]]
        for title, table in book.tables.items()
        if title in titles
    )


def _open_tables(book: Sheets) -> None:
    book.open("Settings", settings.KEYS)
    book.skill_names = book.names(book.open("Skills"), "skill", lambda index: ("skills", index))
    book.skills = Names(book.skill_names)
    workers, activities = book.open("Workers"), book.open("Activities")
    book.open("Experience", map(workers.label, workers.rows))
    types = (activities.cell(row, activities.columns["type"]) for row in activities.grid.rows)
    book.open("Sequence", {str(name) for name in types if name} if activities.header else ())
    book.open("Targets")
    book.open("Levels", (f"l{level}" for level in range(1, 10)))


def _instance(book: Sheets) -> Instance:
    document = _document(book)
    try:
        instance = Instance.from_dict(document)
    except InputError as error:
        taken = {problem.place for problem in book.problems}
        located = (replace(p, place=book.place(p.path)) for p in error.problems)
        book.problems += [problem for problem in located if problem.place not in taken]
    if book.problems:
        raise InputError(dict.fromkeys(book.problems))
    activities = (a for project_type in instance.project_types for a in project_type.activities)
    for what, names in {
        "Workers who hold no skill": [w.name for w in instance.workers if not w.efficiency],
        "Targets that ask for nothing": [t.name for t in instance.targets if not t.levels],
        "Activities that take time and need nobody, so that they are planned as waiting": [
            a.name for a in activities if a.duration and not a.demand
        ],
    }.items():
        book.notes.each(what, names)
    return instance


def _document(book: Sheets) -> dict[str, Any]:
    chosen = settings.read_settings(book)
    required = (t for title, t in book.tables.items() if title not in layout.OPTIONAL_SHEETS)
    if not all(table.header for table in required):
        raise InputError(book.problems)  # without its tables, the rest would only mislead
    _extra_columns(book)
    times, money = Times(book, chosen), Money(book, chosen)
    thresholds, wages = read_levels(book, money)
    project_types, sequence = read_sequence(book, times, read_activities(book, times))
    return {
        "name": chosen.name or "my line",
        "skills": book.skill_names,
        "level_thresholds": thresholds,
        "wages": wages,
        "workers": read_workers(book, times, money, thresholds, project_types),
        "targets": read_targets(book, thresholds),
        "project_types": project_types,
        "sequence": sequence,
        "units": {"time": times.name, "steps": times.steps, "money": money.name},
    }


def _extra_columns(book: Sheets) -> None:
    """An unused column that is evidently a skill or a typo is a fault."""
    held = set(map(fold, book.tables["Workers"].extra.values()))
    held -= {fold(book.tables["Skills"].label(row)) for row in book.tables["Skills"].left_out}
    for title, table in book.tables.items():
        optional = [*table.layout.optional, *table.layout.also]
        absent = [h for h in optional if h not in table.columns and h not in ("notes", "id")]
        for column, heading in table.extra.items():
            filled = [c for row in table.rows if not is_blank(c := table.cell(row, column))]
            counts = filled and all(re.fullmatch(r"l?[0-9]([.,]0)?", fold(str(c))) for c in filled)
            if title in ("Targets", "Activities") and counts and fold(heading) in held:
                message = f"unknown skill {quote(heading)}; add it to Skills"
                table.report(table.header, column, message)
            elif meant := get_close_matches(fold(heading)[:40], absent, 1, 0.85):
                message = f"unknown heading {quote(heading)}; is it {meant[0]!r}?"
                table.report(table.header, column, message)
