"""What a homework's folder records: its seed, and who has which code."""

import re
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from filelock import FileLock

from skillevo.files import folders
from skillevo.files.text import fold, read_text
from skillevo.homework.class_list import words_of
from skillevo.model.errors import InputError
from skillevo.model.schema import quote
from skillevo.spreadsheets import delimited
from skillevo.spreadsheets.layout import Layout
from skillevo.teaching.worksheet.codes import code_in, read_code
from skillevo.teaching.worksheet.exercises import code_for

HEADINGS = ("name", "ID", "e-mail", "code", "file", "drawn from")
_INDEX = Layout("", required=(), read_only=("full name", "login", "e-mail"), most_rows=100_000)
_OUR_PAGE = re.compile(r"\d{2,9}-[^\s./\\:]{0,40}\.html")


class Handout(NamedTuple):
    """A code, who it is for, the name of their pages, and the text that it was drawn from."""

    name: str
    id: str
    email: str
    code: str
    file: str
    drawn_from: str


def page_name(number: int, student: str) -> str:
    """The name of a new student's pages. The number tells namesakes apart."""
    return f"{number:02}-{'-'.join(words_of(student))[:40].strip('-')}.html"


@contextmanager
def locked(folder: Path) -> Iterator[None]:
    """Wait until no other command works on a homework, so that neither loses the other's rows."""
    folder.parent.mkdir(parents=True, exist_ok=True)
    with FileLock(folder.with_name(f".{folder.name}.lock")):
        yield


def read_seed(path: Path) -> int:
    """The secret seed that the first run kept."""
    text = read_text(path).strip()
    if not re.fullmatch(r"\d{1,19}", text):
        raise InputError(f"{path}: should hold one whole number; mend it, or move it away")
    return int(text)


def read_handouts(path: Path) -> list[Handout]:
    """The rows of ``index.csv`` or ``former.csv``. A file that is not there has none."""
    if not path.exists():
        return []
    header, *rows = delimited.read_grid(path, read_text(path), _INDEX).rows.values() or [[]]
    if not {"name", "code"} <= set(header):
        raise InputError(
            f"{path}: lacks the column 'name' or 'code', which tell who has which sheet; "
            "mend it, or move it away"
        )
    handouts = []
    namesakes: Counter[str] = Counter()
    for row in rows:
        cells = dict(zip(header, row, strict=False))
        name, student_id, email, code, file, text = (cells.get(h, "") for h in HEADINGS)
        text = text or student_id or email
        if not text:  # Version 1 has no column for the text, and numbers any namesakes.
            namesakes[fold(name)] += 1
            text = name if namesakes[fold(name)] == 1 else f"{name} ({namesakes[fold(name)]})"
        file = file if _OUR_PAGE.fullmatch(file) else ""
        handouts.append(Handout(name, student_id, email, code_in(code) or code, file, text))
    return handouts


def is_of_seed(handout: Handout, seed: int, graded: bool) -> bool:
    """A graded code opens only with its seed. A practice code opens with any, so it is redrawn."""
    if not graded:
        return handout.code == code_for(handout.drawn_from, seed, graded)
    try:
        return read_code(handout.code, seed)[1] is not None
    except InputError:
        return False


def require_sound(path: Path, handouts: list[Handout], seed: int, graded: bool) -> None:
    """Raise an ``InputError`` if some rows have a mistyped code, or share a code or a file."""
    for handout in handouts:
        try:
            read_code(handout.code, seed if graded else None)
        except InputError:
            message = f"the code of {quote(handout.name)} is mistyped; mend it"
            raise InputError(f"{path}: {message}") from None
    for text, uses in Counter(text for h in handouts for text in (h.code, fold(h.file))).items():
        if text and uses > 1:
            raise InputError(f"{path}: has {text} in {uses} rows; mend it")


def publish(scratch: Path, folder: Path) -> None:
    """Copy the new files in, and remove the pages of an earlier run that they do not replace."""
    fresh = folders.listed(scratch, ["*", "*/*"])
    # The tables go first, as a spreadsheet may be holding one of them open.
    for name in (name for name in fresh if name.suffix == ".csv"):
        folders.copy(scratch / name, folder / name)
    there = folders.listed(folder, [f"{part.name}/*" for part in scratch.glob("*/")])
    stale = [name for name in set(there) - set(fresh) if _OUR_PAGE.fullmatch(name.name)]
    # Where letter case does not count, an old name may be that of a new page, so these go first.
    for name in stale:
        (folder / name).unlink()
    for name in (name for name in fresh if name.suffix != ".csv"):
        folders.copy(scratch / name, folder / name)
