"""``skillevo worksheets``: a sheet for each student on a class list, and the teacher's keys."""

import re
import secrets
import tempfile
from collections.abc import Sequence
from pathlib import Path

from skillevo.files import folders
from skillevo.files.atomic import write_text
from skillevo.files.text import read_text
from skillevo.homework.class_list import Student, read_class_list
from skillevo.homework.handing_out import HEADINGS, hand_out, read_handouts
from skillevo.model.errors import InputError
from skillevo.model.schema import require_number
from skillevo.rendering import render
from skillevo.spreadsheets.csv_folder import defused, write_folder
from skillevo.teaching.worksheet.exercises import Worksheet, exercises_of

# A student's computer could try every smaller seed against a code.
_GUESSABLE = 10**12
_OUR_PAGE = re.compile(r"\d{2,}-[\w-]*\.html")


def worksheets(
    students: str, seed: int | None, practice: bool = False, encoding: str | None = None
) -> None:
    """Write graded sheets in build/worksheets/, or practice sheets in build/practice/."""
    listed, reading_notes = read_class_list(students, encoding)
    folder = Path("build", "practice" if practice else "worksheets")
    folders.require_writable(folder)
    print(_class_summary(listed), *reading_notes, sep="\n", flush=True)
    notes: list[str] = []
    if seed is None:
        seed = 1 if practice else _secret_seed(folder / "seed.txt", notes)
    elif require_number(seed, "the seed", 0, 2**64) < _GUESSABLE and not practice:
        notes.append(
            f"A student who guesses the seed {seed} can print the answers. Give no seed, and a "
            "secret one is made."
        )
    records = [folder / "answers" / name for name in ("index.csv", "former.csv")]
    earlier = [row for path in records for row in read_handouts(path, seed, not practice)]
    handouts, former = hand_out(listed, earlier, seed, not practice)
    if kept := len({row.code for row in earlier}) - len(former):
        notes.append(f"Students who keep their code from an earlier run: {kept}.")
    # The earlier sheets stay in place until all the new ones are written.
    with tempfile.TemporaryDirectory() as scratch:
        # The answers stand before the last heading, which only a rerun needs.
        *who, drawn_from = HEADINGS
        index: list[list] = [[*who, "file", *map(str, range(1, 8)), drawn_from]]
        sheets = []
        for number, (student, handout) in enumerate(zip(listed, handouts, strict=True), 1):
            sheet = Worksheet.from_code(handout.code, seed)
            sheet.title = f"Worksheet for {student}"
            sheets.append(sheet)
            name = page_name(number, student.name)
            for part, answers in (("questions", False), ("answers", True)):
                page = render(
                    "teaching/templates/worksheet.html", "page", sheet=sheet, answers=answers
                )
                write_text(Path(scratch, part, name), page)
            *who, drawn_from = handout
            short_answers = [exercise.short_answer for exercise in exercises_of(sheet)]
            index.append([*who, name, *short_answers, drawn_from])
        everybody = render(
            "teaching/templates/worksheet.html", "pages", title="Worksheets", sheets=sheets
        )
        write_text(Path(scratch, "print.html"), everybody)
        tables = {"index": index}
        if former or records[1].exists():
            tables["former"] = [list(HEADINGS), *map(list, former)]
        write_folder(Path(scratch, "answers"), tables, defused)
        stale = publish(Path(scratch), folder)
    if stale:
        notes.append(f"Removed {stale} pages of an earlier run.")
    for note in notes:
        print(note)
    print(
        f"Wrote {len(listed)} {'practice' if practice else 'graded'} sheets in "
        f"{folder.as_posix()}/questions/. Their keys and codes are in {folder.as_posix()}/answers/."
    )
    print(f"To print them all, open {folder.as_posix()}/print.html in a browser.")


def page_name(number: int, student: str) -> str:
    """The name of a student's file, which begins with their place on the list."""
    return f"{number:02}-" + re.sub(r"\W+", "-", student)[:40].strip("-") + ".html"


def read_seed(path: Path) -> int:
    """The seed that an earlier run kept."""
    text = read_text(path).strip()
    if not re.fullmatch(r"\d{1,19}", text):
        raise InputError(f"{path}: should hold one whole number; mend it, or move it away")
    return int(text)


def _secret_seed(path: Path, notes: list[str]) -> int:
    """The seed is kept, so that a rerun for a longer list changes nobody's sheet."""
    if not path.exists():
        write_text(path, f"{_GUESSABLE + secrets.randbelow(2**63)}\n")
    notes.append(
        f"The secret seed is in {path.as_posix()}. Keep a copy, and hand out only the questions. "
        "For the next homework, move that file away."
    )
    return read_seed(path)


def publish(scratch: Path, folder: Path) -> int:
    """Copy the new files in, and count the pages of an earlier run that are then removed."""
    fresh = folders.listed(scratch, ["*", "*/*"])
    # The tables go first, as a spreadsheet may be holding one of them open.
    for name in sorted(fresh, key=lambda name: name.suffix != ".csv"):
        folders.copy(scratch / name, folder / name)
    pages_there = folders.listed(folder, [f"{part.name}/*" for part in scratch.glob("*/")])
    stale = [name for name in set(pages_there) - set(fresh) if _OUR_PAGE.fullmatch(name.name)]
    for name in stale:
        # Where letter case does not count, an old name may be that of a new file.
        if not any((folder / name).samefile(folder / new) for new in fresh):
            (folder / name).unlink()
    return len(stale)


def _class_summary(students: Sequence[Student]) -> str:
    """How many students there are, with the first and the last."""
    if len(students) == 1:
        return f"Read 1 student: {students[0]}."
    first, last = students[0], students[-1]
    return f"Read {len(students):,} students. The first is {first}, and the last is {last}."
