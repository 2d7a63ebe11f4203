"""``skillevo worksheets``: a sheet for each student on a class list, and the teacher's keys."""

import secrets
import tempfile
from collections.abc import Sequence
from itertools import count
from pathlib import Path

from skillevo.files import folders
from skillevo.files.atomic import write_text
from skillevo.homework import records
from skillevo.homework.class_list import Student, read_class_list
from skillevo.homework.handing_out import hand_out
from skillevo.homework.records import HEADINGS, Handout
from skillevo.model.errors import InputError
from skillevo.model.schema import require_number
from skillevo.options import spelt
from skillevo.rendering import render
from skillevo.spreadsheets.csv_folder import defused, write_folder
from skillevo.teaching.worksheet.exercises import Worksheet, exercises_of
from skillevo.teaching.worksheet.variants import require_known_stream

# A student's computer could try every smaller seed against a code.
_GUESSABLE = 10**12
_TEMPLATE = "teaching/templates/worksheet.html"


def worksheets(
    students: str, seed: int | None, practice: bool = False, encoding: str | None = None
) -> None:
    """Write graded sheets in build/worksheets/, or practice sheets in build/practice/."""
    require_known_stream()
    listed, notes = read_class_list(students, encoding)
    folder = Path("build", "practice" if practice else "worksheets")
    folders.require_writable(folder)
    print(_class_summary(listed), *notes, sep="\n", flush=True)
    if (
        seed is not None
        and require_number(seed, "the seed", 0, 2**64) < _GUESSABLE
        and not practice
    ):
        print(
            f"A student who guesses the seed {seed} can print the answers. Give no seed, and a "
            "secret one is made."
        )
    with records.locked(folder):
        _hand_out(listed, folder, seed, graded=not practice)
    print(
        f"Wrote {len(listed)} {'practice' if practice else 'graded'} sheets in "
        f"{folder.as_posix()}/questions/. Their keys and codes are in {folder.as_posix()}/answers/."
    )
    print(f"To print them all, open {folder.as_posix()}/print.html in a browser.")


def _hand_out(students: list[Student], folder: Path, given_seed: int | None, graded: bool) -> None:
    index, seed_file = folder / "answers" / "index.csv", folder / "seed.txt"
    listed = records.read_handouts(index)
    former = records.read_handouts(index.with_name("former.csv"))
    seed = _default_seed(seed_file, graded) if given_seed is None else given_seed
    if listed + former and not any(records.is_of_seed(h, seed, graded) for h in listed + former):
        if given_seed is None:
            raise InputError(
                f"{index}: is for another seed. To go on with that homework, give its seed as "
                f"{spelt('seed', 'n')}, or put its seed.txt back. To set new homework, move the "
                f"whole folder {folder.as_posix()} away"
            )
        print(f"The homework of another seed is kept whole, as {_set_aside(folder).as_posix()}/.")
        listed, former = [], []
    # A run that was cut off may have left a row in both files.
    codes = {handout.code for handout in listed}
    former = [handout for handout in former if handout.code not in codes]
    records.require_sound(index.parent, listed + former, seed, graded)
    handouts, gone = hand_out(students, listed, former, seed, graded, index)

    if graded and given_seed is None:
        write_text(seed_file, f"{seed}\n")
        print(
            f"The secret seed is in {seed_file.as_posix()}. Keep a copy, and hand out only the "
            f"questions. For the next homework, move the folder {folder.as_posix()} away."
        )
    _write(students, handouts, gone, former, folder, seed)
    if kept := len(listed) + len(former) - len(gone):
        print(f"Students who keep their code from an earlier run: {kept}.")
        print(f"Students who get a new one: {len(handouts) - kept}.")
    if leavers := len(codes.intersection(handout.code for handout in gone)):
        print(
            f"{'WARNING: ' if 2 * leavers > len(listed) else ''}This list leaves out {leavers} of "
            f"the {len(listed)} students of the last run. Their pages were removed. Their codes "
            "are kept in answers/former.csv. To add somebody to a class, give the whole list."
        )
    if any((folder / name).exists() for name in ("marks.csv", "feedback")):
        print("The marks and the feedback in that folder are older than these sheets. Mark again.")


def _default_seed(path: Path, graded: bool) -> int:
    """A secret seed is kept, so that a rerun for a longer list changes nobody's sheet."""
    if not graded:
        return 1
    return records.read_seed(path) if path.exists() else _GUESSABLE + secrets.randbelow(2**63)


def _set_aside(folder: Path) -> Path:
    names = (folder.with_name(f"{folder.name}-{number}") for number in count(1))
    return folder.rename(next(name for name in names if not name.exists()))


def _write(
    students: list[Student],
    handouts: list[Handout],
    gone: list[Handout],
    former: list[Handout],
    folder: Path,
    seed: int,
) -> None:
    """The earlier sheets stay in place until all the new ones are written."""
    with tempfile.TemporaryDirectory() as scratch:
        # The answers stand before the last heading, which only a rerun needs.
        index: list[list] = [[*HEADINGS[:-1], *map(str, range(1, 8)), HEADINGS[-1]]]
        sheets = []
        for student, handout in zip(students, handouts, strict=True):
            sheet = Worksheet.from_code(handout.code, seed)
            sheet.title = f"Worksheet for {student}"
            sheets.append(sheet)
            for part, answers in (("questions", False), ("answers", True)):
                page = render(_TEMPLATE, "page", sheet=sheet, answers=answers)
                write_text(Path(scratch, part, handout.file), page)
            short_answers = [exercise.short_answer for exercise in exercises_of(sheet)]
            index.append([*handout[:-1], *short_answers, handout.drawn_from])
        everybody = render(_TEMPLATE, "pages", title="Worksheets", sheets=sheets)
        write_text(Path(scratch, "print.html"), everybody)
        write_folder(Path(scratch, "answers"), {"index": index}, defused)
        # A student is written to their new file before they leave the old one, so none is lost.
        _write_former(folder, list(dict.fromkeys(former + gone)))
        records.publish(Path(scratch), folder)
        _write_former(folder, gone)


def _write_former(folder: Path, handouts: list[Handout]) -> None:
    if handouts or (folder / "answers" / "former.csv").exists():
        write_folder(
            folder / "answers", {"former": [list(HEADINGS), *map(list, handouts)]}, defused
        )


def _class_summary(students: Sequence[Student]) -> str:
    """How many students there are, with the first and the last."""
    if len(students) == 1:
        return f"Read 1 student: {students[0]}."
    first, last = students[0], students[-1]
    return f"Read {len(students):,} students. The first is {first}, and the last is {last}."
