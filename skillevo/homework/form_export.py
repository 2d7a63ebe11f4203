"""A form's export: a row for each submission, with a sheet's code and its answers."""

import html
import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

from skillevo.files.atomic import PathLike
from skillevo.files.text import fold
from skillevo.homework.attempts import Attempt, read_attempts
from skillevo.model.errors import InputError
from skillevo.model.schema import quote
from skillevo.spreadsheets import content
from skillevo.spreadsheets.cells import (
    Grid,
    Unreadable,
    is_blank,
    is_date,
    letter,
    text_of,
    without_point_zero,
)
from skillevo.spreadsheets.header import NO_SKILLS, meaning
from skillevo.spreadsheets.labels import mentions, whole_name
from skillevo.spreadsheets.layout import MOST_TITLE_ROWS, Layout

EXERCISES = range(1, 9)
_WHO = ("full name", "given name", "family name", "student number", "login", "e-mail")
_FORM = Layout("", required=(), read_only=_WHO, repeatable=_WHO, most_rows=100_000)
# Canvas puts a question's ID before its text, and follows it with a column of points.
_CANVAS_ID = re.compile(r"^\d+: ")
_CANVAS_HEADINGS = {"sis_id", "section_id", "section_sis_id", "n correct", "n incorrect"}
# A rich-text box wraps an answer in such tags.
_TAG = re.compile(r"</?(p|div|br|span|strong|em|b|i|u|sub|sup|ol|ul|li|pre|code|t[a-z]+)\b[^<>]*>")
# These are a quiz's own marks, as Google Forms and Moodle head them.
_QUIZ_MARK = re.compile(r"\[(score|feedback)\]$|^q\. \d+ /")
_NUMBERED = re.compile(
    r"(?P<word>[^\W\d]*)[ .#_-]*(?P<number>\d\d?)(?![^\W题]|[.,]\d)[\s.:)、题-]*(?P<rest>.*)"
)
# The words that may stand before a number. Of two columns with one number, the earlier word wins.
_WORDS = (
    ("exercise", "ex", "练习", "aufgabe", "exercice", "ejercicio"),
    ("response", "answer", "antwort", "réponse", "respuesta", "答案"),
    ("question", "q", "task", "problem", "no", "第", "问题", "frage", "pregunta", ""),
)
_CODE_HEADING = re.compile(r"((your|the|graded|(work)?sheet('s)?)[ _])*code\W*")


@dataclass(frozen=True)
class Submission:
    """One row of a form.

    Attributes
    ----------
    who
        What the row says of its sender, each text after its kind: "name", "id" or "email".
    answers
        By exercise. A cell that a spreadsheet spoilt is ``Unreadable``.
    """

    row: int
    code: str
    who: tuple[tuple[str, str], ...]
    answers: dict[int, str | Unreadable]
    attempt: Attempt


@dataclass(frozen=True)
class FormExport:
    """The submissions, the exercises that the form asks for, and notes on how it was read."""

    submissions: list[Submission]
    exercises: list[int]
    notes: list[str]


def read_form(
    path: PathLike, is_code: Callable[[str], bool], encoding: str | None = None
) -> FormExport:
    """Read an export. Its column of codes is the one with the most texts that ``is_code`` knows."""
    notes: list[str] = []
    grids = content.read_tables(Path(path), _FORM, encoding, notes)
    if not any(grid.rows for grid in grids.values()):
        raise InputError(f"{path}: is empty")
    codes = {title: _code_cells(grid, is_code) for title, grid in grids.items()}
    title = max(grids, key=lambda title: len(codes[title]))
    if others := [other for other in grids if other != title]:
        notes.append(f"The sheet {title} was read, and these were not: {', '.join(others)}.")
    grid = grids[title]
    top = _header_row(grid, codes[title])
    headings = [" ".join(_text(cell).split()) for cell in grid.rows[top]]
    rows = [row for row in grid.rows if row > top and grid.rows[row] != grid.rows[top]]
    if not rows:
        raise InputError(f"{grid.source}: has no submissions under its header")
    _check_widths(grid, top, rows, notes)

    headings = _without_canvas_marks(headings)
    code = _code_column(grid, headings, codes[title])
    who = _who_columns(grid, headings, rows, code)
    exercises = _exercise_columns(grid, headings, {code, *who})
    read = {code, *who, *exercises.values()}
    columns = {c: [text, *(_cell(grid, row, c) for row in rows)] for c, text in enumerate(headings)}
    attempts, about = read_attempts({c: columns[c] for c in columns if c not in read}, len(rows))

    def named(columns: Iterable[int]) -> str:
        return ", ".join(_column_name(headings, column) for column in columns)

    notes.append(f"The codes are in column {named([code])}.")
    notes += [f"Exercise {n} is in column {named([column])}." for n, column in exercises.items()]
    if unset := [str(number) for number in EXERCISES if number not in exercises]:
        notes.append(f"Exercises that have no column, and do not count: {', '.join(unset)}.")
    if who:
        notes.append(f"Columns that tell who sent a row: {named(who)}.")
    else:
        notes.append("No column has a name, an ID or an address, so only codes tell who is who.")
    if about:
        notes.append(f"Columns that tell which attempt counts: {named(about)}.")
    read.update(about)
    if unread := [column for column, text in enumerate(headings) if text and column not in read]:
        notes.append(f"Columns that were not read: {', '.join(map(letter, unread))}.")
    submissions = [
        _submission(grid, row, code, who, exercises, attempt)
        for row, attempt in zip(rows, attempts, strict=True)
    ]
    return FormExport(submissions, list(exercises), notes)


def _cell(grid: Grid, row: int, column: int) -> object:
    cells = grid.rows[row]
    return cells[column] if column < len(cells) else None


def _text(cell: object) -> str:
    """A cell's text, without the HTML of a rich-text box."""
    text = "" if isinstance(cell, Unreadable) or is_blank(cell) else text_of(cell)
    if not (_TAG.search(text) or re.search(r"&(nbsp|gt|lt|amp|#\d+);", text)):
        return text
    breaks = {"p": "\n", "div": "\n", "br": "\n", "li": "\n", "tr": "\n", "td": " ", "th": " "}
    text = _TAG.sub(lambda tag: breaks.get(tag[1], ""), text.replace("<sup>", "^"))
    return re.sub(r"\s*\n\s*", "\n", html.unescape(text).replace("\xa0", " ")).strip()


def _column_name(headings: list[str], column: int) -> str:
    text = headings[column] if column < len(headings) else ""
    return f"{letter(column)} ({quote(text if len(text) <= 40 else text[:37] + '...')})"


def _code_cells(grid: Grid, is_code: Callable[[str], bool]) -> list[tuple[int, int]]:
    return [
        (row, column)
        for row, cells in grid.rows.items()
        for column, cell in enumerate(cells)
        if isinstance(cell, str) and is_code(cell)
    ]


def _header_row(grid: Grid, codes: list[tuple[int, int]]) -> int:
    """Of the rows above the first code, the topmost that numbers several exercises, or the most."""

    def numbers(row: int) -> int:
        headings = _without_canvas_marks([_text(cell) for cell in grid.rows[row]])
        return len({found[0] for text in headings if (found := _numbered(" ".join(text.split())))})

    rows = [row for row in islice(grid.rows, MOST_TITLE_ROWS) if not codes or row < codes[0][0]]
    if not rows:
        raise InputError(f"{grid.source}: has no header; add a first row such as: code, 1, 2, 3")
    return max(rows, key=lambda row: min(numbers(row), 3))


def _check_widths(grid: Grid, top: int, rows: list[int], notes: list[str]) -> None:
    """In delimited text, a stray delimiter shifts a row's answers, and a cut loses some."""
    if not grid.delimiter:
        return
    width = len(grid.rows[top])
    for row in rows:
        if any(grid.rows[row][width:]):
            raise InputError(
                f"{grid.place(row)}: has more cells than the header; put quotes around an answer "
                "that holds the delimiter"
            )
    if short := [str(row) for row in rows if len(grid.rows[row]) < width]:
        notes.append(f"Rows that stop short, as if the file were cut off: {', '.join(short)}.")


def _question(heading: str) -> str:
    """A heading as the teacher typed it, in lower case. A quiz's own marks have none."""
    text = fold(heading)
    return "" if _QUIZ_MARK.search(text) else without_point_zero(text)


def _without_canvas_marks(headings: list[str]) -> list[str]:
    """Canvas's headings without its own keys for questions and students, and its points."""
    has_long_id = any(re.match(r"\d{3,}: ", text) for text in headings)
    if not has_long_id and _CANVAS_HEADINGS.isdisjoint(map(fold, headings)):
        return headings
    return [
        "" if re.fullmatch(r"id|[\d.,]+", fold(text)) else _CANVAS_ID.sub("", text)
        for text in headings
    ]


def _numbered(heading: str) -> tuple[int, int, str] | None:
    """A heading's number, the rank of the word before it, and the text after it."""
    found = _NUMBERED.fullmatch(_question(heading).lstrip("#([*"))
    for rank, words in enumerate(_WORDS):
        if found and found["word"] in words:
            inner = _numbered(found["rest"][:100])
            if inner and inner[1] == 0:  # The form put its own number first: "2. Exercise 1".
                return inner
            return int(found["number"]), rank, found["rest"]
    return None


def _unnumbered(heading: str) -> str:
    found = _numbered(heading)
    return found[2] if found else _question(heading)


def _code_column(grid: Grid, headings: list[str], codes: list[tuple[int, int]]) -> int:
    if codes:
        return Counter(column for _, column in codes).most_common(1)[0][0]
    for column, heading in enumerate(headings):
        if _CODE_HEADING.fullmatch(_unnumbered(heading)):
            return column
    raise InputError(
        f"{grid.source}: no column holds a code of this class's sheets, or is headed 'code'"
    )


def _who_columns(grid: Grid, headings: list[str], rows: list[int], code: int) -> dict[int, str]:
    """The columns with a name, an ID or an address, each with our heading for it."""
    columns = {}
    for column, heading in enumerate(headings):
        text = re.sub(r"^(what is |enter )?your ", "", _unnumbered(heading))
        found = meaning(text, _FORM, NO_SKILLS)
        if found and column != code and not mentions(text, "team role"):  # A partner is no sender.
            columns[column] = found.name
    # Beside a student number, a bare ID is the platform's own key, and may be anybody's number.
    for column in list(columns):
        is_bare = re.fullmatch("(user.?)?id", fold(headings[column]))
        if is_bare and "student number" in columns.values():
            del columns[column]
    # Microsoft Forms counts the responses under "ID", before the times of their start and end.
    if fold(headings[0]) == "id":
        has_times = all(is_date(_cell(grid, rows[0], column)) for column in (1, 2))
        if has_times or "start time" in map(fold, headings):
            columns.pop(0, None)
    return columns


def _exercise_columns(grid: Grid, headings: list[str], others: set[int]) -> dict[int, int]:
    """The column of each exercise that has one. The ``others`` hold the code or the sender."""
    by_number: dict[int, list[tuple[int, int]]] = defaultdict(list)
    for column, heading in enumerate(headings):
        if found := _numbered(heading):
            by_number[found[0]].append((found[1], column))
    asked = {}
    for number, ranked in by_number.items():
        best = min(ranked)[0]
        if columns := [column for rank, column in ranked if rank == best and column not in others]:
            asked[number] = best, columns
    # A form that numbers all its questions, as Moodle does, also counts that for the code.
    skipped = [number for number in by_number if number and number not in asked]

    exercises: dict[int, int] = {}
    for number, (rank, columns) in sorted(asked.items()):
        if rank > 0:
            number -= sum(other < number for other in skipped)
        first, *twins = sorted(columns, key=lambda column: len(headings[column]))
        # A longer heading that begins with another is a remark on it, such as "Q1 (points)".
        twins = [c for c in twins if not re.match(re.escape(headings[first]) + r"\W", headings[c])]
        if number in exercises:
            twins.append(exercises[number])
        if twins and number in EXERCISES:
            both = " and ".join(_column_name(headings, c) for c in sorted([first, twins[0]]))
            raise InputError(
                f"{grid.source}: columns {both} could both be exercise {number}; rename one"
            )
        if number in EXERCISES:
            exercises[number] = first
    if not exercises:
        raise InputError(
            f"{grid.source}: no column is headed by an exercise's number, as in '1', 'Q1' or "
            "'1. Decode the activity row'; put the number at the start of each heading"
        )
    return dict(sorted(exercises.items()))


def _submission(
    grid: Grid,
    row: int,
    code: int,
    who: dict[int, str],
    exercises: dict[int, int],
    attempt: Attempt,
) -> Submission:
    texts = defaultdict(list)
    for column, heading in who.items():
        if text := " ".join(_text(_cell(grid, row, column)).split()):
            texts["e-mail" if "@" in text else heading].append(text)
    names = texts["full name"]
    if texts["given name"] or texts["family name"]:
        given, name, family = ("".join(texts[h][:1]) for h in (_WHO[1], _WHO[0], _WHO[2]))
        names = [whole_name(given, name, family)]
    sender = [
        *(("name", name) for name in names),
        *(("id", text) for text in texts["student number"] + texts["login"]),
        # Microsoft Forms writes "anonymous" where it has no address.
        *(("email", text) for text in texts["e-mail"] if "@" in text),
    ]
    answers = {number: _answer(_cell(grid, row, column)) for number, column in exercises.items()}
    return Submission(row, _text(_cell(grid, row, code)), tuple(sender), answers, attempt)


def _answer(cell: object) -> str | Unreadable:
    """In a CSV file, what a spreadsheet has spoilt is text like any other."""
    if isinstance(cell, Unreadable):
        return cell
    text = _text(cell)
    if re.fullmatch(r"#[A-Z/0]+[!?]?|Err:\d+", text):
        return Unreadable(f"the cell shows the error {text}")
    if re.fullmatch(r"\d{1,4}([-/.])\d\d?\1\d{1,4}( \d\d?:.*)?|\d\d?-[A-Z][a-z]{2}", text):
        return Unreadable(f"the cell looks like a date, {text}", is_date=True)
    return text
