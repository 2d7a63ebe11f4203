"""Which rows of Activities are summary tasks, and which rows stand under each."""

import re
from collections import Counter
from collections.abc import Iterator

from skillevo.files.text import fold
from skillevo.spreadsheets.cells import is_blank, means_none, without_point_zero
from skillevo.spreadsheets.labels import is_exactly
from skillevo.spreadsheets.predecessors import SEPARATORS
from skillevo.spreadsheets.table import Table
from skillevo.spreadsheets.vocabulary import closeness


def find_parents(table: Table) -> dict[int, int]:
    """By row, the summary task directly above it in the outline.

    A column of outline levels is believed. Any other sign of an outline may be mere layout, so it
    counts only for a row that needs nobody, and that none of the rows under it waits for.
    """
    parents: dict[int, int] = {}
    for rows in _runs_of_one_type(table):
        if found := _by_depth(_depths(table, rows, "outline level")):
            parents |= found
            continue
        label = table.columns["activity"]
        found = (
            _by_reference(table, rows)
            or _by_number(table, rows)
            or _by_depth(_depths(table, rows, "indent"))
            or _by_depth({row: table.grid.indents.get((row, label), 0) for row in rows})
        )
        real = {
            parent
            for row, parent in found.items()
            if has_crew(table, parent) or _waits_for(table, row, parent)
        }
        for row, parent in found.items():
            if parent not in real:
                parents[row] = parent
    return parents


def report_unplaced_summaries(table: Table) -> None:
    """Report a row that is marked as a summary task in a sheet that has no outline."""
    for column, heading in table.extra.items():
        if closeness(heading, "summary") is not None:
            for row in table.rows:
                if is_exactly(_text(table, row, column), "yes"):
                    message = "this is a summary task, but nothing shows its subtasks"
                    table.report(row, column, f"{message}; export the column 'Outline Level' too")


def has_crew(table: Table, row: int) -> bool:
    """Whether a row asks for any worker."""
    return any(_text(table, row, column) not in ("", "0") for column in table.skills.values())


def _text(table: Table, row: int, column: int | str) -> str:
    cell = table.cell(row, column)
    return "" if means_none(cell) else without_point_zero(fold(str(cell)))


def _runs_of_one_type(table: Table) -> Iterator[list[int]]:
    run: list[int] = []
    current = ""
    for row in table.rows:
        project_type = _text(table, row, "type") or current
        if current and project_type != current:
            yield run
            run = []
        current = project_type
        run.append(row)
    yield run


def _depths(table: Table, rows: list[int], heading: str) -> dict[int, int]:
    columns = table.auxiliary.get(heading, [])[:1]
    texts = {row: _text(table, row, column) for column in columns for row in rows}
    return {row: int(text) for row, text in texts.items() if re.fullmatch("[0-9]{1,3}", text)}


def _by_depth(depths: dict[int, int]) -> dict[int, int]:
    """A row stands under the nearest row above it that is less deep."""
    parents = {}
    above: list[int] = []
    for row, depth in depths.items():
        while above and depths[above[-1]] >= depth:
            above.pop()
        if above:
            parents[row] = above[-1]
        above.append(row)
    return parents


def _by_number(table: Table, rows: list[int]) -> dict[int, int]:
    """The row numbered 2.1 stands under the one row that is numbered 2."""
    headings = "outline number", "outline level", "id"
    for column in (column for heading in headings for column in table.auxiliary.get(heading, [])):
        numbers = {row: _text(table, row, column).replace(",", ".").rstrip(".") for row in rows}
        uses = Counter(numbers.values())
        by_number = {number: row for row, number in numbers.items() if number and uses[number] == 1}
        stems = {row: number.rpartition(".")[0] for row, number in numbers.items()}
        if parents := {row: by_number[stem] for row, stem in stems.items() if stem in by_number}:
            return parents
    return {}


def _by_reference(table: Table, rows: list[int]) -> dict[int, int]:
    """A column gives the name or the ID of each row's parent."""
    for column in table.auxiliary.get("parent", []):
        by_name = {name: row for row in rows[::-1] for name in _names(table, row)}
        named = {row: by_name.get(_text(table, row, column), row) for row in rows}
        if parents := {row: parent for row, parent in named.items() if parent != row}:
            return parents
    return {}


def _names(table: Table, row: int) -> set[str]:
    columns = [table.columns["activity"], *table.auxiliary.get("id", [])]
    return {_text(table, row, column) for column in columns} - {""}


def _waits_for(table: Table, row: int, other: int) -> bool:
    lists = [table.cell(row, column) for column in table.auxiliary.get("predecessors", [])]
    text = ";".join(str(cell) for cell in lists if not is_blank(cell))
    return not _names(table, other).isdisjoint(map(fold, re.split(f"[{SEPARATORS}]", text)))
