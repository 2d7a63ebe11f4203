"""Which code each student of a class gets, so that a rerun changes nobody's sheet.

A code is drawn from the seed and a text, which is the student's ID, address or name. The index
records that text, so that the student keeps it when a later list writes them in another way.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Hashable
from pathlib import Path
from typing import NamedTuple

from skillevo.files.text import fold, read_text
from skillevo.homework.class_list import Student, bare_id, name_words
from skillevo.model.errors import InputError
from skillevo.model.schema import quote
from skillevo.spreadsheets import delimited
from skillevo.spreadsheets.layout import Layout
from skillevo.teaching.worksheet.codes import code_in, read_code
from skillevo.teaching.worksheet.exercises import code_for

HEADINGS = ("name", "ID", "e-mail", "code", "drawn from")
_INDEX = Layout("", required=(), read_only=("full name", "login", "e-mail"), most_rows=100_000)
# These are the clues by which a student is known again, from the surest down.
_CLUES = ("ID", "bare ID", "address", "name", "words of name", "other ID")


class Handout(NamedTuple):
    """A code, who it is for, and the text that it was drawn from."""

    name: str
    id: str
    email: str
    code: str
    drawn_from: str


def read_handouts(path: Path, seed: int, graded: bool) -> list[Handout]:
    """The rows of an earlier index, if there is one, whose codes belong to this seed."""
    handouts = _read_index(path) if path.exists() else []
    return [handout for handout in handouts if _is_of_seed(handout, seed, graded)]


def read_class(path: Path, seed: int) -> list[Handout]:
    """Every row of an index of graded sheets, all of whose codes must belong to this seed."""
    handouts = _read_index(path)
    strays = [handout for handout in handouts if not _is_of_seed(handout, seed, graded=True)]
    if not handouts:
        raise InputError(f"{path}: lists no students; make the worksheets again")
    if strays == handouts:
        raise InputError(
            f"{path}: its codes have another seed; put back the seed.txt that they were made "
            "with, or give that seed with --seed or SEED="
        )
    if strays:
        raise InputError(f"{path}: the code of {quote(strays[0].name)} is mistyped; mend it")
    for code, uses in Counter(code_in(handout.code) for handout in handouts).items():
        if uses > 1:
            raise InputError(f"{path}: has the code {code} in {uses} rows; mend it")
    return handouts


def _read_index(path: Path) -> list[Handout]:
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
        name, student_id, email, code, text = (cells.get(heading, "") for heading in HEADINGS)
        text = text or student_id or email
        if not text:  # An earlier release did not record the text, and numbered any namesakes.
            namesakes[fold(name)] += 1
            text = name if namesakes[fold(name)] == 1 else f"{name} ({namesakes[fold(name)]})"
        handouts.append(Handout(name, student_id, email, code, text))
    return handouts


def _is_of_seed(handout: Handout, seed: int, graded: bool) -> bool:
    """A graded code opens only with its seed. A practice code opens with any, so it is redrawn."""
    if not graded:
        return handout.code == code_for(handout.drawn_from, seed, graded)
    try:
        return read_code(handout.code, seed)[1] is not None
    except InputError:
        return False


def hand_out(
    students: list[Student], earlier: list[Handout], seed: int, graded: bool
) -> tuple[list[Handout], list[Handout]]:
    """Each student's code, and the ``earlier`` codes of those who are no longer listed."""
    taken = {handout.code for handout in earlier}
    kept, former = _recognised(students, earlier)
    uses = Counter(bare_id(student.id) for student in students)
    handouts = []
    for student in students:
        if student in kept:
            code, text = kept[student].code, kept[student].drawn_from
        else:
            has_own_id = student.id and uses[bare_id(student.id)] == 1
            text = bare_id(student.id) if has_own_id else student.key
            while (code := code_for(text, seed, graded)) in taken:
                text += "+"  # Somebody else already has the sheet of this text.
            taken.add(code)
        handouts.append(Handout(student.name, student.id, student.email, code, text))
    return handouts, former


def _recognised(
    students: list[Student], earlier: list[Handout]
) -> tuple[dict[Student, Handout], list[Handout]]:
    """Pair students with earlier handouts, by the surest clue first. Also return those left."""
    unclaimed = {handout.code: handout for handout in earlier}
    kept: dict[Student, Handout] = {}
    for clue in _CLUES:
        by_value = defaultdict(list)
        for handout in unclaimed.values():
            for value in _values(handout, clue):
                by_value[value].append(handout)
        for student in students:
            for handout in (h for value in _values(student, clue) for h in by_value[value]):
                # Two IDs of one pattern show that a name belongs to two people.
                is_namesake = "name" in clue and _have_one_pattern(student.id, handout.id)
                if student not in kept and handout.code in unclaimed and not is_namesake:
                    kept[student] = unclaimed.pop(handout.code)
    # A code that followed from a name alone may have had more of it or less, as in "1. Ann".
    by_name = {code: name_words(h.name) for code, h in unclaimed.items() if not (h.id or h.email)}
    for student in (student for student in students if student not in kept):
        words = name_words(student.name)
        for code, other in by_name.items():
            if code in unclaimed and words and other and (words <= other or other <= words):
                kept[student] = unclaimed.pop(code)
                break
    return kept, list(unclaimed.values())


def _values(person: Student | Handout, clue: str) -> list[Hashable]:
    """What a person has under one of the clues."""
    if clue == "other ID" and isinstance(person, Student):
        return list(map(bare_id, person.other_ids))
    values = {
        "ID": fold(person.id).lstrip("#"),
        "bare ID": bare_id(person.id),
        "address": fold(person.email),
        "name": fold(person.name),
        "words of name": name_words(person.name),
        "other ID": bare_id(person.id),  # An earlier run may have read that column for the ID.
    }
    return [values[clue]] if values[clue] else []


def _have_one_pattern(first: str, second: str) -> bool:
    return bool(first) and re.sub(r"\d", "0", first) == re.sub(r"\d", "0", second)
