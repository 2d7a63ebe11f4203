"""Naming a layout that we do not read, and showing two rows of the one that we want."""

import re
from collections import defaultdict
from itertools import islice

from skillevo.files.text import fold
from skillevo.model.schema import quote
from skillevo.spreadsheets.cells import means_none, text_of
from skillevo.spreadsheets.header import Header
from skillevo.spreadsheets.references import Names
from skillevo.spreadsheets.table import Table

_DIGIT = re.compile(r"[\d①-⑨一二三四五六七八九]")
# For each sheet with skills: what its cells hold, and two rows that end in two skills.
_EXAMPLES = {
    "Workers": ("a level or an efficiency", ["Ann", "L3", "L1"], ["Bo", "L2", "85%"]),
    "Experience": ("the time worked", ["Ann", "400", "50"], ["Bo", "120", "80"]),
    "Targets": ("the least level", ["Lead", "L3", "L2"], ["Second", "L2", "L1"]),
    "Activities": (
        "the number of workers",
        ["A", "Cut", "4", "", "2", "0"],
        ["A", "Fit", "3", "Cut", "1", "1"],
    ),
}


def report_missing_columns(table: Table, header: Header, skills: Names) -> None:
    """Report the columns that a header lacks, or else the other layout that explains them."""
    row, lacking = header.rows[-1], header.missing(table.layout)
    absent = sorted(skills.exact - table.skills.keys()) if table.layout.has_skills else []
    if absent and (layout := _other_layout(table, header, skills)):
        table.header, table.rows = 0, []
        table.report(min(table.grid.rows), None, f"this sheet {layout}. {_wanted(table, skills)}")
        return
    for heading in lacking:
        table.report(row, None, f"the heading {heading!r} is missing; {header.advice(heading)}")
    if not lacking:
        for skill in absent:
            message = f"no column for the skill {quote(skill)}; {header.advice(skill)}"
            table.report(row, None, message)


def _other_layout(table: Table, header: Header, skills: Names) -> str:
    """How the sheet is laid out, if it has the skills down a column and not across its header."""
    headed = sum(meaning.is_skill for meaning in header.meanings if meaning)
    is_whole = not header.missing(table.layout)
    # In another layout, a row of data may pass for a header, but it names only one skill.
    if headed > 1 or (headed and is_whole):
        return ""
    named: dict[int, list[str]] = defaultdict(list)
    for row in islice(table.grid.rows.values(), 200):
        for column, cell in enumerate(row):
            parts = re.split(r"[,;，；、(\[:]", cell) if isinstance(cell, str) else []
            named[column] += [fold(part) for part in parts if fold(part) in skills.folded]
    column = max(named, key=lambda column: len(named[column]), default=0)
    if len(named[column]) < 2:
        return ""
    if table.title == "Activities" and is_whole and column in header.columns("activity"):
        return ""  # The activities are merely named after their skills.
    label, rows = table.layout.label, [row for row in table.grid.rows if row > header.rows[-1]]
    labels = [c for c in header.columns(label) if c != column]
    if not labels and len(set(named[column])) == len(named[column]):
        who = "people" if label == "worker" else table.title.lower()
        return f"has the {who} across the columns, and the skills down the rows; transpose it"
    if labels and len({str(table.cell(row, labels[0])) for row in rows}) == len(rows):
        return f"lists the skills of each {label} in a cell"
    return f"has one row for each {label} and skill"


def report_symbols(table: Table, skills: Names) -> None:
    """Report the letters and symbols under the skills as one fault, instead of one for each."""
    symbols = {}
    for row in table.rows:
        for column in table.skills.values():
            cell = table.cell(row, column)
            if cell and isinstance(cell, str) and not _DIGIT.search(cell) and not means_none(cell):
                symbols[row, column] = text_of(cell)
    if not symbols:
        return
    shown = ", ".join(map(quote, islice(dict.fromkeys(symbols.values()), 6)))
    message = f"letters, words or symbols such as {shown} are not read under a skill"
    if table.title in ("Workers", "Targets"):
        message += "; write levels as L1, L2 and so on, from the lowest up"
    table.report(*min(symbols), f"{message}. {_wanted(table, skills)}")
    # A harmless value stands in, so that the rest of the sheet is still checked.
    table.replaced |= dict.fromkeys(symbols, "L1" if table.title in ("Workers", "Targets") else 1)


def _wanted(table: Table, skills: Names) -> str:
    holds, *rows = _EXAMPLES[table.title]
    headings = [*table.layout.required, *sorted(skills.exact)[:2]]
    lines = ("    " + " | ".join(row[: len(headings)]) for row in [headings, *rows])
    advice = f"Give each {table.layout.label} one row, with {holds} under each skill, like this:"
    return "\n".join([advice, *lines])
