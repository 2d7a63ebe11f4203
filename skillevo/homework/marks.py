"""``skillevo mark``: from a form's export to the marks, the feedback and a summary of the class."""

import tempfile
from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from statistics import mean
from typing import get_args

import pandas as pd

from skillevo.files import folders
from skillevo.files.atomic import write_text
from skillevo.homework import worksheets
from skillevo.homework.follow_through import Verdict
from skillevo.homework.form_export import Submission, read_form
from skillevo.homework.gradebook import Gradebook, StudentMarks
from skillevo.homework.handing_out import read_class, read_handouts
from skillevo.model.errors import InputError
from skillevo.model.schema import require_number
from skillevo.rendering import render
from skillevo.spreadsheets.csv_folder import defused, write_folder
from skillevo.spreadsheets.layout import Rows
from skillevo.teaching.worksheet.codes import code_in
from skillevo.teaching.worksheet.exercises import exercises_of

_FOLDER = Path("build", "worksheets")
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
    index = _FOLDER / "answers" / "index.csv"
    if not index.is_file():
        raise InputError(
            f"{index}: is missing; mark in the folder where you made the graded worksheets"
        )
    seed = _kept_seed() if seed is None else require_number(seed, "the seed", 0, 2**64)
    listed = read_class(index, seed)
    former = read_handouts(index.with_name("former.csv"), seed, graded=True)
    codes = {code_in(handout.code) for handout in listed + former}
    form = read_form(answers, lambda text: code_in(text) in codes, encoding)
    folders.require_writable(_FOLDER)
    print(_form_summary(form.submissions, len(listed)), *form.notes, sep="\n", flush=True)

    book = Gradebook(listed, former, seed, form.submissions)
    students, out_of = book.students, len(form.exercises)
    problems = _problems(book)
    overview = _overview(students, out_of)
    with tempfile.TemporaryDirectory() as scratch:
        tables = {
            "marks": _marks(students, form.exercises),
            "canvas": _for_canvas(students, out_of),
            "problems": [["row", "problem", "details"], *problems],
        }
        write_folder(Path(scratch), tables, defused)
        for number, student in enumerate(students, 1):
            shown = {"student": student, "out_of": out_of, "exercises": exercises_of(student.sheet)}
            name = worksheets.page_name(number, student.handout.name)
            write_text(
                Path(scratch, "feedback", name),
                render("homework/templates/marks.html", "feedback", **shown),
            )
        write_text(Path(scratch, "summary.html"), _summary(students, form.exercises, overview))
        worksheets.publish(Path(scratch), _FOLDER)

    for row, kind, text in problems:
        print(f"Row {row}: {kind}. {text}" if row else f"Missing: {text}")
    print(overview)
    for number in form.exercises:
        points = [student.answers[number].points for student in students if student.answers]
        if len(points) > 2 and not any(points):
            print(f"Nobody earned exercise {number}. Check that its column is the right one.")
    print(
        f"Wrote marks.csv, canvas.csv, problems.csv, summary.html and feedback/ in "
        f"{_FOLDER.as_posix()}/."
    )


def _kept_seed() -> int:
    path = _FOLDER / "seed.txt"
    if not path.exists():
        raise InputError(
            f"{path}: is missing; put it back, or give the sheets' seed with --seed or SEED="
        )
    return worksheets.read_seed(path)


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
        name, student_id, email, code, _ = student.handout
        answers = student.answers
        total = [student.score, len(exercises), student.status]
        points = [answers[number].points if answers else None for number in exercises]
        note = " ".join(map(str, student.concerns))
        feedback = " ".join(f"Exercise {n}: {answer.message}" for n, answer in answers.items())
        rows.append([name, student_id, email, code, *total, *points, note, feedback])
    return rows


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
