"""From sheets to an instance, with every problem traced to its cell and every default told."""

import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from difflib import get_close_matches
from pathlib import Path
from typing import Any

from skillevo.files.text import fold
from skillevo.model.errors import Fault, InputError
from skillevo.model.instance import Instance
from skillevo.model.schema import quote
from skillevo.spreadsheets import layout, records, settings
from skillevo.spreadsheets.cells import Grid, is_blank
from skillevo.spreadsheets.context import Sheets
from skillevo.spreadsheets.levels import read_levels
from skillevo.spreadsheets.measures import Money, Times
from skillevo.spreadsheets.people import read_targets, read_workers
from skillevo.spreadsheets.projects import read_activities, read_sequence
from skillevo.spreadsheets.references import Names
from skillevo.spreadsheets.table import Table


def read_sheets(
    path: Path, grids: Mapping[str, Grid], problems: list[Fault], notes: list[str]
) -> tuple[Instance, list[str]]:
    """The instance in some sheets, and notes on all that was assumed or left unread.

    Rows that look like totals or headings are left out, unless ``write_instance`` may have written
    them. So a worker who is really called "Total" survives.
    """
    sheets = Sheets(path, grids, list(problems), literal=False)
    open_tables(sheets)
    doubted = {
        (title, row)
        for title, table in sheets.tables.items()
        for row, taken_for in table.left_out.items()
        if taken_for in (records.HEADING, records.SUMMARY, records.FIGURES)
    }
    if doubted and not any(row in grids[title].retyped for title, row in doubted):
        literal = Sheets(path, grids, list(problems), literal=True)
        with suppress(InputError):
            open_tables(literal)
            instance = _instance(literal)
            if _is_as_written(literal, instance, {"Experience", *(t for t, _ in doubted)}):
                return instance, notes + literal.notes.sentences()
    return _instance(sheets), notes + sheets.notes.sentences()


def _is_as_written(sheets: Sheets, instance: Instance, titles: set[str]) -> bool:
    """Whether some sheets have their blanks exactly where our writer would leave them."""
    written = layout.to_sheets(instance)
    return all(
        [[is_blank(table.cell(row, column)) for column in table.used] for row in table.rows]
        == [list(map(is_blank, row)) for row in written[title][1:]]
        for title, table in sheets.tables.items()
        if title in titles
    )


def open_tables(sheets: Sheets) -> None:
    """Find the table of every sheet."""
    sheets.open("Settings", settings.KEYS)
    sheets.skill_names = sheets.open("Skills").read_names(lambda index: ("skills", index))
    sheets.skills = Names(sheets.skill_names)
    workers, activities = sheets.open("Workers"), sheets.open("Activities")
    sheets.open("Experience", map(workers.label, workers.rows))
    types = (activities.cell(row, "type") for row in activities.grid.rows)
    sheets.open("Sequence", {str(name) for name in types if name})
    sheets.open("Targets")
    sheets.open("Levels", (f"l{level}" for level in range(1, 10)))


def _instance(sheets: Sheets) -> Instance:
    document = _document(sheets)
    try:
        instance = Instance.from_dict(document)
    except InputError as error:
        taken = {problem.place for problem in sheets.problems}
        located = (replace(p, place=sheets.place(p.path)) for p in error.problems)
        sheets.problems += [problem for problem in located if problem.place not in taken]
        if any("workers" in problem.message for problem in error.problems):
            _report_workers_left_out(sheets.tables["Workers"])
    if sheets.problems:
        raise InputError(dict.fromkeys(sheets.problems))
    tell = sheets.notes.add_all
    tell("Workers who hold no skill", [w.name for w in instance.workers if not w.efficiency])
    tell("Targets that ask for nothing", [t.name for t in instance.targets if not t.levels])
    activities = (a for project_type in instance.project_types for a in project_type.activities)
    waits = [a.name for a in activities if a.duration and not a.demand]
    what = "Activities that take time and need nobody, and that no outline marks as summary tasks"
    tell(f"{what}, so that they are planned as waiting", waits)
    return instance


def _report_workers_left_out(table: Table) -> None:
    """No notes are shown with an error, and yet these rows may be why workers are lacking."""
    for row, taken_for in table.left_out.items():
        if taken_for in (records.INACTIVE, records.FIGURES, records.STRUCK):
            table.report(row, None, f"this row was left out as {taken_for}; is that right?")


def _document(sheets: Sheets) -> dict[str, Any]:
    chosen = settings.read_settings(sheets)
    required = (t for title, t in sheets.tables.items() if title not in layout.OPTIONAL_SHEETS)
    if not all(table.header for table in required):
        raise InputError(sheets.problems)  # Any further message would only mislead.
    _extra_columns(sheets)
    times, money = Times(sheets, chosen), Money(sheets, chosen)
    thresholds, wages = read_levels(sheets, money)
    project_types = read_activities(sheets, times)
    sequence = read_sequence(sheets, times, project_types)
    return {
        "name": chosen.name or "my line",
        "skills": sheets.skill_names,
        "level_thresholds": thresholds,
        "wages": wages,
        "workers": read_workers(sheets, times, money, thresholds, project_types),
        "targets": read_targets(sheets, thresholds),
        "project_types": project_types,
        "sequence": sequence,
        "units": {
            "time": times.name,
            "steps": times.steps,
            "money": money.name,
            "first_project": chosen.first_project or 1,
        },
    }


def _extra_columns(sheets: Sheets) -> None:
    """Report an unread column that is evidently a skill, or a misspelt heading."""
    held = set(map(fold, sheets.tables["Workers"].extra.values()))
    held -= sheets.tables["Skills"].left_out_labels().keys()
    for title, table in sheets.tables.items():
        optional = [*table.layout.optional, *table.layout.read_only]
        absent = [h for h in optional if h not in table.columns and h not in ("notes", "id")]
        for column, heading in table.extra.items():
            if column in table.auxiliary_columns:
                continue
            values = (table.cell(row, column) for row in table.rows)
            filled = [fold(str(value)) for value in values if not is_blank(value)]
            counts = filled and all(re.fullmatch(r"l?[0-9]([.,]0)?", text) for text in filled)
            if title in ("Targets", "Activities") and counts and fold(heading) in held:
                message = f"unknown skill {quote(heading)}; add it to Skills"
                table.report(table.header, column, message)
            elif meant := get_close_matches(fold(heading)[:40], absent, 1, 0.85):
                message = f"unknown heading {quote(heading)}; is it {meant[0]!r}?"
                table.report(table.header, column, message)
