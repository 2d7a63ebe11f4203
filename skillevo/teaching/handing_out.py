"""Which code each student of a class gets, so that a rerun changes nobody's sheet.

A code is drawn from the seed and a text, which is the student's ID, address or name. The index
records that text, so that the student keeps it when a later list writes them in another way.
"""

from collections import Counter, defaultdict
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from skillevo.files.class_list import Student, bare_id, sorted_words
from skillevo.files.sheets import delimited
from skillevo.files.sheets.cells import fold
from skillevo.files.sheets.layout import Layout
from skillevo.files.text import read_text
from skillevo.model.errors import InputError
from skillevo.teaching.codes import read_code
from skillevo.teaching.exercises import code_for

HEADINGS = ("name", "ID", "e-mail", "code", "drawn from")
_INDEX = Layout("", required=(), read_only=("full name", "login", "e-mail"), most_rows=100_000)


class Handout(NamedTuple):
    """A code, who it is for, and the text that it was drawn from."""

    name: str
    id: str
    email: str
    code: str
    drawn_from: str


# These are the ways to know a student again, from the surest down.
_CLUES: tuple[Callable[[Student | Handout], str], ...] = (
    lambda person: fold(person.id).lstrip("#"),
    lambda person: bare_id(person.id),
    lambda person: fold(person.email),
    lambda person: fold(person.name),
    lambda person: sorted_words(person.name),
)


def read_handouts(path: Path, seed: int, graded: bool) -> list[Handout]:
    """The rows of an earlier index, if there is one, whose codes belong to this seed."""
    if not path.exists():
        return []
    header, *rows = delimited.read_grid(path, read_text(path), _INDEX).rows.values() or [[]]
    if not {"name", "code"} <= set(header):
        raise InputError(
            f"{path}: lacks the column 'name' or 'code', which a rerun needs to give everybody "
            "the same sheet; mend it, or move it away"
        )
    handouts = []
    for row in rows:
        cells = dict(zip(header, row, strict=False))
        name, code_id, email, code, text = (cells.get(heading, "") for heading in HEADINGS)
        handout = Handout(name, code_id, email, code, text or code_id or email or name)
        if _is_of_seed(handout, seed, graded):
            handouts.append(handout)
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
    unclaimed = {handout.code: handout for handout in earlier}
    taken = set(unclaimed)
    kept: dict[Student, Handout] = {}

    def claim(clue: Callable[[Handout], str], clues: Callable[[Student], list[str]]) -> None:
        waiting = defaultdict(list)
        for handout in unclaimed.values():
            waiting[clue(handout)].append(handout)
        for student in students:
            for text in filter(None, clues(student)):
                if student not in kept and waiting[text]:
                    kept[student] = unclaimed.pop(waiting[text].pop(0).code)

    for clue in _CLUES:
        claim(clue, lambda student, clue=clue: [clue(student)])
    claim(lambda handout: bare_id(handout.id), lambda s: list(map(bare_id, s.other_ids)))

    uses = Counter(bare_id(student.id) for student in students)
    handouts = []
    for student in students:
        if student in kept:
            code, text = kept[student].code, kept[student].drawn_from
        else:
            text = (
                bare_id(student.id)
                if student.id and uses[bare_id(student.id)] == 1
                else student.key
            )
            while (code := code_for(text, seed, graded)) in taken:
                text += "+"  # Somebody else already has the sheet of this text.
            taken.add(code)
        handouts.append(Handout(student.name, student.id, student.email, code, text))
    return handouts, list(unclaimed.values())
