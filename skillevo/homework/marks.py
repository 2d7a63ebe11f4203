"""``skillevo mark``: from a form's export to the marks, the feedback and a summary of the class."""

import csv
import io
import tempfile
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from statistics import mean
from typing import get_args

import pandas as pd

from skillevo.files import folders
from skillevo.files.atomic import write_text
from skillevo.files.text import read_text
from skillevo.homework import records
from skillevo.homework.follow_through import Verdict
from skillevo.homework.form_export import Submission, read_form
from skillevo.homework.gradebook import Gradebook, StudentMarks
from skillevo.model.errors import InputError
from skillevo.model.schema import require_number
from skillevo.options import spelt
from skillevo.rendering import render
from skillevo.spreadsheets.csv_folder import defused, write_folder
from skillevo.spreadsheets.layout import Rows
from skillevo.teaching.worksheet.codes import code_in
from skillevo.teaching.worksheet.exercises import exercises_of
from skillevo.teaching.worksheet.variants import require_known_stream

_FOLDER = Path("build", "worksheets")
_INDEX = _FOLDER / "answers" / "index.csv"
_TOPICS = {
    1: "the order",
    2: "the skills",
    3: "crews in cost mode",
    4: "crews in training mode",
    5: "the times",
    6: "the cost",
    7: "learning",
    8: "finding keys",
}


def mark(answers: str, seed: int | None = None, encoding: str | None = None) -> None:
    """Mark the graded sheets of build/worksheets/, and write the results beside them."""
    if not _INDEX.is_file():
        raise InputError(
            f"{_INDEX}: is missing; mark in the folder where you made the graded worksheets"
        )
    require_known_stream()
    folders.require_writable(_FOLDER)
    with records.locked(_FOLDER):
        seed = _kept_seed() if seed is None else require_number(seed, "the seed", 0, 2**64)
        _mark(answers, seed, encoding)


def _mark(answers: str, seed: int, encoding: str | None) -> None:
    listed, former = _read_class(seed), records.read_handouts(_INDEX.with_name("former.csv"))
    codes = {handout.code for handout in listed + former}
    form = read_form(answers, lambda text: code_in(text) in codes, encoding)
    print(_form_summary(form.submissions, len(listed)), *form.notes, sep="\n", flush=True)

    book = Gradebook(listed, former, seed, form.submissions)
    students, out_of = book.students, len(form.exercises)
    problems = _problems(book)
    overview = _overview(students, out_of)
    warning = _warning(students)
    for_moodle, unidentified = _for_moodle(students)
    with tempfile.TemporaryDirectory() as scratch:
        tables = {
            "marks": _marks(students, form.exercises),
            "canvas": _for_canvas(students, out_of),
            "moodle": for_moodle,
            "problems": [["row", "problem", "details"], *problems],
        }
        write_folder(Path(scratch), tables, defused)
        for number, student in enumerate(students, 1):
            shown = {"student": student, "out_of": out_of, "exercises": exercises_of(student.sheet)}
            name = student.handout.file or records.page_name(number, student.handout.name)
            write_text(
                Path(scratch, "feedback", name),
                render("homework/templates/marks.html", "feedback", **shown),
            )
        write_text(Path(scratch, "summary.html"), _summary(students, form.exercises, overview))
        records.publish(Path(scratch), _FOLDER)

    for row, kind, text in problems:
        print(f"Row {row}: {kind}. {text}" if row else f"Missing: {text}")
    print(overview)
    for number in form.exercises:
        points = [student.answers[number].points for student in students if student.answers]
        if len(points) > 2 and not any(points):
            print(f"Nobody earned exercise {number}. Check that its column is the right one.")
    if unidentified:
        names = ", ".join(map(str, unidentified))
        print(f"Enter these by hand in Moodle, since they have no {for_moodle[0][0]}: {names}.")
    print(
        "Wrote marks.csv, moodle.csv, canvas.csv, problems.csv, summary.html and feedback/ in "
        f"{_FOLDER.as_posix()}/."
    )
    if warning:
        print(warning)


def _read_class(seed: int) -> list[records.Handout]:
    listed = records.read_handouts(_INDEX)
    if not listed:
        raise InputError(f"{_INDEX}: lists no students; make the worksheets again")
    if not any(records.is_of_seed(handout, seed, graded=True) for handout in listed):
        raise InputError(
            f"{_INDEX}: its codes have another seed; put back the seed.txt that they were made "
            f"with, or give that seed as {spelt('seed', 'n')}"
        )
    records.require_sound(_INDEX, listed, seed, graded=True)
    return listed


def _warning(students: Sequence[StudentMarks]) -> str:
    """What to say if most of the class, or most of those who had a score, now have none."""
    unscored = {student.handout.code for student in students if student.score is None}
    advice = "Each run replaces all the marks, so give one export with everybody's answers."
    had_scores = set()
    with suppress(InputError, csv.Error):  # There may be no marks yet, or none that can be read.
        rows = csv.DictReader(io.StringIO(read_text(_FOLDER / "marks.csv")))
        had_scores = {row.get("code") for row in rows if row.get("score")}
    if 2 * (lost := len(had_scores & unscored)) > len(had_scores):
        return f"WARNING: This export empties {lost} of the {len(had_scores)} scores. {advice}"
    if 2 * len(unscored) > len(students):
        return f"WARNING: {len(unscored)} of the {len(students)} students have no score. {advice}"
    return ""


def _kept_seed() -> int:
    path = _FOLDER / "seed.txt"
    if not path.exists():
        raise InputError(
            f"{path}: is missing; put it back, or give the sheets' seed as {spelt('seed', 'n')}"
        )
    return records.read_seed(path)


def _problems(book: Gradebook) -> Rows:
    """The concerns by row of the form, and then the students who have no row there."""
    rows: Rows = [list(concern) for concern in book.concerns]
    for row, student in enumerate(book.students, 2):
        if not student.has_row:
            text = f"{student}, in row {row} of marks.csv, handed in nothing, and has no score."
            rows.append(["", "a missing student", text])
    return rows


def _marks(students: Sequence[StudentMarks], exercises: Sequence[int]) -> Rows:
    """A row for each student. One who was not marked has an empty score, and not 0."""
    each = [f"mark {number}" for number in exercises]
    rows: Rows = [
        ["name", "ID", "e-mail", "code", "score", "out of", "status", *each, "note", "feedback"]
    ]
    for student in students:
        name, student_id, email, code, *_ = student.handout
        answers = student.answers
        total = [student.score, len(exercises), student.status]
        points = [answers[number].points if answers else None for number in exercises]
        note = " ".join(map(str, student.concerns))
        rows.append([name, student_id, email, code, *total, *points, note, _feedback(student)])
    return rows


def _feedback(student: StudentMarks) -> str:
    messages = (f"Exercise {n}: {answer.message}" for n, answer in student.answers.items())
    return " ".join([student.which_attempt, *messages]).strip()


def _for_moodle(students: Sequence[StudentMarks]) -> tuple[Rows, list[StudentMarks]]:
    """The scores under the identifier that more students have, and the students who lack it.

    One blank identifier would cancel the whole import.
    """
    marked = [student for student in students if student.answers]
    identifiers = {
        "ID number": [student.handout.id for student in marked],
        "Email address": [student.handout.email for student in marked],
    }
    heading = min(identifiers, key=lambda heading: identifiers[heading].count(""))
    pairs = list(zip(identifiers[heading], marked, strict=True))
    rows: Rows = [[text, student.score, _feedback(student)] for text, student in pairs if text]
    return [[heading, "score", "feedback"], *rows], [s for text, s in pairs if not text]


def _for_canvas(students: Sequence[StudentMarks], out_of: int) -> Rows:
    """Canvas needs these leading columns, and takes any other column for an assignment.

    Its "ID" is a number of its own, under which one of our IDs could mean another student.
    """
    rows: Rows = [
        ["Student", "ID", "SIS User ID", "SIS Login ID", "Section", "Decoding homework"],
        ["Points Possible", "", "", "", "", out_of],
    ]
    for student in students:
        name, student_id, email, *_ = student.handout
        if student.answers:
            rows.append([name, "", student_id, email or student_id, "", student.score])
    return rows


def _overview(students: Sequence[StudentMarks], out_of: int) -> str:
    scores = [student.score for student in students if student.score is not None]
    text = f"Students who were marked: {len(scores)} of {len(students)}."
    if scores:
        text += (
            f" Their mean is {mean(scores):.1f} out of {out_of}, the lowest score is "
            f"{min(scores)}, and the highest is {max(scores)}."
        )
    return text


def _summary(students: Sequence[StudentMarks], exercises: Sequence[int], overview: str) -> str:
    verdicts = []
    causes: Counter[tuple[str, str]] = Counter()
    for number in exercises:
        name = f"{number}: {_TOPICS[number]}"
        answers = [student.answers[number] for student in students if student.answers]
        counts = Counter(answer.verdict for answer in answers)
        verdicts.append([name, *(counts[verdict] for verdict in get_args(Verdict))])
        causes.update((name, answer.cause) for answer in answers if answer.cause)
    commonest = [(count, *cause) for cause, count in causes.most_common()]
    return render(
        "homework/templates/marks.html",
        "summary",
        overview=overview,
        verdicts=pd.DataFrame(verdicts, columns=["exercise", *get_args(Verdict)]),
        causes=pd.DataFrame(commonest, columns=["students", "exercise", "mistake"]),
    )


def _form_summary(submissions: Sequence[Submission], students: int) -> str:
    """How many submissions there are, and where they stand."""
    first, last = submissions[0].row, submissions[-1].row
    found = f"{len(submissions):,} submissions, in rows {first} to {last}"
    if len(submissions) == 1:
        found = f"1 submission, in row {first}"
    return f"Read {found}, for a class of {students:,}."
