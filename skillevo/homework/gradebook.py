"""From a form's rows to each student's marks, and all that the teacher should look at."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from difflib import get_close_matches
from typing import NamedTuple

from skillevo.files.text import fold
from skillevo.homework.attempts import latest
from skillevo.homework.class_list import bare_id, name_words
from skillevo.homework.follow_through import MarkedAnswer, mark_sheet
from skillevo.homework.form_export import Submission
from skillevo.homework.records import Handout
from skillevo.model.schema import quote
from skillevo.spreadsheets.cells import Unreadable, without_point_zero
from skillevo.spreadsheets.vocabulary import plain
from skillevo.teaching.worksheet.codes import code_in
from skillevo.teaching.worksheet.exercises import Worksheet
from skillevo.teaching.worksheet.mistakes import UNREADABLE
from skillevo.teaching.worksheet.notation import Notation


class Concern(NamedTuple):
    """Something for the teacher to look at in a row of the form, and what to do about it."""

    row: int
    kind: str
    text: str

    def __str__(self) -> str:
        return f"Row {self.row}: {self.kind}. {self.text}"


@dataclass(eq=False)
class StudentMarks:
    """A student's sheet, their marked answers if a row of theirs counts, and any concerns."""

    handout: Handout
    sheet: Worksheet
    answers: dict[int, MarkedAnswer] = field(default_factory=dict)
    concerns: list[Concern] = field(default_factory=list)
    has_row: bool = False
    which_attempt: str = ""  # This sentence tells a student with several which one was marked.

    @property
    def score(self) -> int | None:
        """The marks earned. Without a row that counts there is no score, which is not 0."""
        return sum(answer.points for answer in self.answers.values()) if self.answers else None

    @property
    def status(self) -> str:
        """A few words for the list of marks."""
        if self.answers:
            return "marked, see note" if self.concerns else "marked"
        return "not marked, see note" if self.has_row else "missing"

    def __str__(self) -> str:
        name, other = self.handout.name, self.handout.id or self.handout.email
        return f"{name} ({other})" if other and other != name else name


class Gradebook:
    """The marks of a class. A row counts only if it has a student's code, and names nobody else.

    Parameters
    ----------
    listed, former
        The students on the list, and those who have a sheet but have left the list.
    """

    def __init__(
        self,
        listed: Sequence[Handout],
        former: Sequence[Handout],
        seed: int,
        submissions: Sequence[Submission],
    ) -> None:
        self.students = [StudentMarks(h, Worksheet.from_code(h.code, seed)) for h in listed]
        self.concerns: list[Concern] = []
        self._unfinished: set[StudentMarks] = set()
        self._by_code = {student.sheet.code: student for student in self.students}
        self._former = {handout.code: handout for handout in former}
        self._by_spelling = defaultdict(list)
        for student in self.students:
            name, student_id, email, *_ = student.handout
            for spelling in _spellings(name) | _spellings(student_id) | {fold(email)} - {""}:
                self._by_spelling[spelling].append(student)
        self._by_crews = {_crews(s.sheet, map(s.sheet.answer, (3, 4))): s for s in self.students}

        rows = defaultdict(list)
        for submission in submissions:
            owner = self._by_code.get(code_in(submission.code))
            if submission.attempt.unfinished:
                self._report_unfinished(submission, owner)
            elif owner is None:
                self._report_unknown_code(submission)
            elif senders := self._others_named(submission, owner):
                self._report_other_code(submission, owner, senders)
            else:
                rows[owner].append(submission)
        for owner, own_rows in rows.items():
            owner.has_row = True
            if own_rows := self._of_one_sender(owner, own_rows):
                self._mark(owner, self._of_own_sheet(owner, own_rows))
        self.concerns.sort(key=lambda concern: concern.row)

    def _report(self, row: Submission, kind: str, text: str, *students: StudentMarks) -> None:
        concern = Concern(row.row, kind, text)
        self.concerns.append(concern)
        for student in students:
            student.concerns.append(concern)

    def _named_by(self, text: str) -> list[StudentMarks]:
        found = (s for spelling in _spellings(text) for s in self._by_spelling.get(spelling, []))
        return sorted(set(found), key=lambda student: student.handout)

    def _others_named(self, row: Submission, owner: StudentMarks | None) -> list[StudentMarks]:
        """The students whom a row names, in those of its cells that do not name the ``owner``."""
        named = [self._named_by(text) for _, text in row.who]
        return list(dict.fromkeys(s for some in named if owner not in some for s in some))

    def _names_owner(self, row: Submission, owner: StudentMarks) -> bool:
        """Whether a row has the owner's ID, address or name, perhaps with a word more or less."""
        words = name_words(plain(owner.handout.name))
        names = [name_words(plain(text)) for kind, text in row.who if kind == "name"]
        is_like = any(name and words and (name <= words or words <= name) for name in names)
        return is_like or any(owner in self._named_by(text) for _, text in row.who)

    def _report_unfinished(self, row: Submission, owner: StudentMarks | None) -> None:
        senders = self._others_named(row, owner) or ([owner] if owner else [])
        self._unfinished.update(senders)
        for student in senders:
            student.has_row = True
        text = (
            f"It is from {senders[0] if senders else _sender(row)}, and is "
            f"{quote(row.attempt.unfinished)}, so it was not marked. "
            "To count it, empty the cells of its state and its time."
        )
        self._report(row, "an unfinished attempt", text, *senders)

    def _report_unknown_code(self, row: Submission) -> None:
        code, senders = code_in(row.code), self._others_named(row, None)
        if code in self._former:
            name = self._former[code].name
            text = f"It has the code of {name}. To mark it, list them again, and make the sheets."
            self._report(row, "a student who has left the list", f"{text} It was not marked.")
            return
        if not row.code:
            kind, text = "no code", "The cell is empty."
        elif code.startswith("P"):
            kind, text = "a practice code", f"{code} is not the code of a graded sheet."
        else:
            kind, text = "a mistyped code", f"{quote(row.code)} is not a code of this class."
        typed = code or row.code.upper()[:40]
        near = [self._by_code[c] for c in get_close_matches(typed, self._by_code, 1, 0.7)]
        for student in senders:
            text += f" The row names {student}, whose code is {student.sheet.code}."
        for student in (student for student in near if student not in senders):
            text += f" The nearest code is {student.sheet.code}, of {student}."
        likely = senders or near
        for student in likely:
            student.has_row = True
        self._report(row, kind, f"{text} It was not marked: correct the code.", *likely)

    def _report_other_code(
        self, row: Submission, owner: StudentMarks, senders: list[StudentMarks]
    ) -> None:
        sender = senders[0]
        sender.has_row = True
        owner.has_row |= self._names_owner(row, owner)
        text = (
            f"It names {sender}, whose code is {sender.sheet.code}, but has the code of {owner}. "
            f"Its answers would earn {_score(row, sender)} on the first one's sheet, and "
            f"{_score(row, owner)} on the second's. It was not marked: correct the code or the "
            "sender, or delete the row."
        )
        self._report(row, "somebody else's code", text, sender, owner)

    def _of_one_sender(self, owner: StudentMarks, rows: list[Submission]) -> list[Submission]:
        """Of the rows with one code, which name no other student, those that are its owner's."""
        known = [row for row in rows if self._names_owner(row, owner)]
        strangers = [row for row in rows if row.who and row not in known]
        if known:
            doubted = [row for row in strangers if not any(_agree(row, other) for other in known)]
        elif all(_agree(row, strangers[0]) for row in strangers):
            doubted = []
            for row in strangers:
                if any(getattr(owner.handout, kind) for kind, _ in row.who):
                    text = (
                        f"It has the code of {owner}, and was taken for theirs, but is from "
                        f"{_sender(row)}. If that is somebody else, delete the row."
                    )
                    self._report(row, "a sender who is not on the list", text, owner)
        else:
            doubted = rows
        for row in doubted:
            text = (
                f"It is from {_sender(row)}, and has the code of {owner}, which another sender "
                "gave too. It was not marked: correct the code or the sender, or delete the row."
            )
            self._report(row, "somebody else's code", text, owner)
        return [row for row in rows if row not in doubted]

    def _of_own_sheet(self, owner: StudentMarks, rows: list[Submission]) -> list[Submission]:
        """A row that has the crews of another student's sheet counts only if no other row can."""
        others = {}
        for row in rows:
            other = self._by_crews.get(_crews(owner.sheet, map(row.answers.get, (3, 4))), owner)
            if other is not owner and _score(row, other) > _score(row, owner):
                others[row.row] = other
        counted = [row for row in rows if row.row not in others] or rows
        for row in (row for row in rows if row.row in others):
            other = others[row.row]
            done = "It was taken for the first one's" if row in counted else "It was not marked"
            text = (
                f"It has the code of {owner}, but answers the sheet of {other}. {done}. If the "
                f"second sent it, correct the code to {other.sheet.code}."
            )
            self._report(row, "somebody else's code or answers", text, owner, other)
        return counted

    def _mark(self, owner: StudentMarks, rows: list[Submission]) -> None:
        index, basis, is_unclear = latest([row.attempt for row in rows])
        last = rows[index]
        owner.answers = _marked(last, owner)
        if len(rows) > 1 or owner in self._unfinished:
            owner.which_attempt = _which_attempt(last, len(rows), basis)
        for row in (row for row in rows if row is not last):
            text = (
                f"The code of {owner} comes again in row {last.row}, which counts and earns "
                f"{owner.score}. This row would earn {_score(row, owner)}. The latest was told by "
                f"{basis}. To count this one instead, delete the other."
            )
            self._report(row, "a repeated submission", text, owner)
        if is_unclear:
            dates = ", ".join(f"{quote(row.attempt.when)} in row {row.row}" for row in rows)
            text = (
                f"The attempts of {owner} are dated {dates}. Those dates can be read in two ways, "
                "or not at all. If this row is not the latest, delete it."
            )
            self._report(last, "unclear dates", text, owner)
        for number, cell in last.answers.items():
            answer, whose = owner.answers[number], f"For exercise {number} of {owner}"
            if isinstance(cell, Unreadable):
                text = f"{whose}, {cell.cause}. It earned nothing, so look it up in the form."
                self._report(last, "a spoilt answer", text, owner)
            elif answer.given != cell:
                text = f"{whose}, {quote(cell)} was read as {quote(answer.given)}."
                self._report(last, "an answer that lost its commas", text, owner)
            elif answer.cause == UNREADABLE:
                text = f"{whose}, {quote(cell)} earned nothing. If it is right, type it plainly."
                self._report(last, "an answer that could not be read", text, owner)


def _which_attempt(row: Submission, finished: int, basis: str) -> str:
    attempt = row.attempt
    text = f"We marked your attempt {attempt.number or ''}".strip()
    text += f" of {attempt.when}" if attempt.when else f" in row {row.row} of the form's export"
    if finished == 1:
        return f"{text}. An attempt that was not finished does not count."
    return f"{text}. It is the latest of your {finished} finished attempts, going by {basis}."


def _marked(row: Submission, student: StudentMarks) -> dict[int, MarkedAnswer]:
    return mark_sheet(student.sheet, {n: _restored(n, cell) for n, cell in row.answers.items()})


def _score(row: Submission, student: StudentMarks) -> int:
    return sum(answer.points for answer in _marked(row, student).values())


def _crews(sheet: Worksheet, answers: Iterable[object]) -> tuple[object, ...]:
    """The workers in some answers, however they are written."""
    notation = Notation(sheet.instance)
    items = (item for answer in answers for item in notation.items("worker", answer, 1))
    return tuple(item.meanings for item in items)


def _restored(exercise: int, cell: str | Unreadable) -> str:
    """An answer as it was before a spreadsheet took its commas for thousands, if that is certain.

    Every name on a sheet has one digit, and no efficiency is above 1.
    """
    text = str(cell)
    digits = without_point_zero(text)
    if exercise <= 4 and re.fullmatch("[1-5]{4,}", digits):
        return ", ".join(digits)
    if exercise == 7 and re.fullmatch("[1-9][0-9]{2}|1000", digits):
        return f"{int(digits) / 1000:.3f}"
    return text


def _spellings(text: str) -> set[str]:
    """What a name, an ID or an address may have in common with another way of writing it."""
    if "@" in text:
        return {fold(text), bare_id(text.partition("@")[0])} - {""}
    words = plain(text).split()
    # A Chinese name may be written with a space or without.
    return {bare_id(text), " ".join(sorted(words)), "".join(words)} - {""}


def _agree(first: Submission, second: Submission) -> bool:
    """Whether two rows give the same name, ID or address."""
    return any(_spellings(a) & _spellings(b) for _, a in first.who for _, b in second.who)


def _sender(row: Submission) -> str:
    return ", ".join(quote(text) for _, text in row.who) or "an unnamed sender"
