"""Which entries of a class list are students, and which are titles, totals, staff or leavers."""

import re
from collections import Counter

from skillevo.files.class_list.entry import Entry
from skillevo.files.sheets.cells import DATE
from skillevo.files.sheets.labels import is_inactive, is_label, mentions, name_shape
from skillevo.files.sheets.vocabulary import CHINESE, plain, values

NOBODY, TEST_ACCOUNT, STRUCK = "a title or figures", "a test account", "struck out"
STAFF, LEAVER = "staff", "not enrolled"
_LABELS = ("figure", "title", "staff", "left")
_CHINESE_TITLE = re.compile(f"[{CHINESE}\\w]+[班组]|共 ?\\d+ ?[人名]|第.+页.*")


def find_non_people(entries: list[Entry]) -> dict[Entry, str]:
    """The entries of one table that are no real people, with what each was taken for."""
    neighbours = _Neighbours(entries)
    found = {}
    for index, entry in enumerate(entries):
        if entry.row in neighbours.struck:
            found[entry] = STRUCK
        elif _is_test_account(entry):
            found[entry] = TEST_ACCOUNT
        elif neighbours.is_nobody(index):
            found[entry] = NOBODY
    return found


def _is_test_account(entry: Entry) -> bool:
    if any("_previewuser" in text.lower() for text in (entry.name, entry.id, *entry.other_ids)):
        return True
    return bool(values("test account").fullmatch(plain(entry.name)))


def _reads_as_label(name: str) -> bool:
    """Such as "Class average", "Printed on 3 May" or "Teacher: Ann Lee"."""
    head, colon, _ = name.replace("：", ":").partition(":")
    if is_label(name, *_LABELS) or _CHINESE_TITLE.fullmatch(name):
        return True
    if colon:
        return name.endswith((":", "：")) or mentions(head, *_LABELS, "doubtful")
    if re.search(f"[{CHINESE}]", name):
        return len(name) > 3 and mentions(name, *_LABELS)
    is_counted = re.search(r"\d", name)
    return bool(is_counted) and (mentions(name, *_LABELS) or is_label(name, "doubtful"))


class _Neighbours:
    """What is usual among one table's entries, so that each can be judged by how it differs."""

    def __init__(self, entries: list[Entry]) -> None:
        self.entries = entries
        # A remark in brackets, such as "(class rep)", says nothing about the name before it.
        self.names = [re.sub(r"(?<=.)[(（].*", "", entry.name).strip() for entry in entries]
        self.labelled = [_reads_as_label(name) for name in self.names]
        pairs = zip(entries, self.labelled, strict=True)
        ordinary = [entry for entry, is_labelled in pairs if not is_labelled]
        self.size = len(ordinary)
        self.id_lengths = Counter(len(entry.id) for entry in ordinary if entry.id)
        self.id_forms = Counter(_form(entry.id) for entry in entries if entry.id)
        self.ids_have_digits = self._most([e for e in ordinary if re.search(r"\d", e.id)])
        self.are_named = self._most([entry for entry in ordinary if entry.name])
        identified = [entry for entry in ordinary if self._is_identified(entry)]
        self.are_identified = self._most(identified)
        self.identified_count = len(identified)
        self.first_row, self.last_row = (
            (identified[0].row, identified[-1].row) if identified else (0, 0)
        )
        shapes = [name_shape(entry.name) for entry in ordinary if entry.name]
        self.have_digits = self._most([shape for shape in shapes if shape.has_digit])
        self.are_phrases = self._most([shape for shape in shapes if shape.is_phrase])
        self.are_one_word = self._most([shape for shape in shapes if shape.is_one_word])
        grids = {id(entry.grid): entry.grid for entry in entries}.values()
        self.computed = {row for grid in grids for row, _ in grid.computed}
        self.merged = {top for grid in grids for top, left, _, right in grid.merged if right > left}
        self.struck = {
            entry.row
            for entry in entries
            for column, cell in enumerate(entry.grid.rows[entry.row])
            if (entry.row, column) in entry.grid.struck and str(cell).strip() in entry.text
        }

    def _most(self, some: list) -> bool:
        return 2 * len(some) >= self.size and bool(some)

    def _is_identified(self, entry: Entry) -> bool:
        """Whether an entry has an address, or something in the column of IDs that could be one."""
        if "@" in entry.email:
            return True
        if not entry.id or DATE.fullmatch(entry.id) or _reads_as_label(entry.id):
            return False
        if self.id_forms[_form(entry.id)] > 1:
            return True
        has_digit = re.search(r"\d", entry.id)
        return bool(entry.name) and (bool(has_digit) or not self.ids_have_digits)

    def is_nobody(self, index: int) -> bool:
        """Whether an entry is no person. To lack an ID is not enough, since a student may."""
        entry, name = self.entries[index], self.names[index]
        if self.labelled[index]:
            # A student may be named like a label, but then has an address or an ID like the others.
            is_count = entry.id == str(self.identified_count)
            has_id = (
                len(entry.id) in self.id_lengths and self._is_identified(entry) and not is_count
            )
            return bool(re.search("[:：]", name)) or not (has_id or "@" in entry.email)
        if self._is_identified(entry):
            return False
        if not name:
            return self.are_named or not entry.id or _reads_as_label(entry.id)
        if not re.search(r"[^\W\d_]", name) or entry.row in self.computed:
            return True
        if is_label(name, "doubtful"):
            # "Max" is a student, unless it stands next to "Min" or "Average".
            beside = self.names[max(0, index - 1) : index] + self.names[index + 1 : index + 2]
            if self.are_identified and any(is_label(n, "figure", "doubtful") for n in beside):
                return True
        shape = name_shape(name)
        # A digit at the end may only tell two namesakes apart, and a login may have any.
        if re.search(r"\d.", name) and not self.have_digits and not name.islower():
            return True
        is_apart = entry.row - 1 not in entry.grid.rows
        if shape.is_phrase and not self.are_phrases:
            return is_apart or len(name.split()) > 3 or mentions(name, *_LABELS)
        if not self.are_identified:
            return False
        is_half = entry.is_half_named or (shape.is_one_word and not self.are_one_word)
        if is_apart and entry is self.entries[-1] and entry.row + 1 in entry.grid.rows:
            return True  # It is the title over the next header.
        heads_others = entry.row < self.first_row or (is_apart and entry.row < self.last_row)
        return entry.row in self.merged or (is_half and heads_others) or is_label(name, "student")


def _form(code: str) -> str:
    """An ID with each run of digits or of letters reduced to one, so that A12 is like B7."""
    return re.sub(r"\d+", "0", re.sub(r"[^\W\d]+", "a", code))


def mark_sections(entries: list[Entry], non_people: dict[Entry, str]) -> None:
    """A title such as "Teachers" or "Dropped" is the status of those under it, until the next."""
    title = ""
    for entry in entries:
        if non_people.get(entry) == NOBODY:
            is_status = values("staff", "left").fullmatch(plain(entry.text))
            title = entry.text if is_status and not re.search(r"\w.*[:：].*\w", entry.text) else ""
        elif title:
            entry.statuses = [*entry.statuses, ("status", title)]


def find_others(people: list[Entry]) -> dict[Entry, str]:
    """The staff and the leavers of a whole list.

    If nobody would be left who is called a student or has no role, the roles are those of a team,
    or the class is one of teachers. Then they leave nobody out.
    """

    def roles(entry: Entry) -> str:
        return " ".join(text for heading, text in entry.statuses if heading in ("role", "status"))

    staff = [e for e in people if mentions(roles(e), "staff") and not _is_student(roles(e))]
    others = set(people).difference(staff)
    has_students = any(
        _is_student(roles(e)) or not any(text for heading, text in e.statuses if heading == "role")
        for e in others
    )
    found = dict.fromkeys(staff, STAFF) if has_students else {}
    for entry in people:
        if any(is_inactive(heading, text, "left") for heading, text in entry.statuses):
            found.setdefault(entry, LEAVER)
    return found


def _is_student(roles: str) -> bool:
    """A "student assistant" or a "staff member" is none, but a "student, tutor" is both."""
    parts = re.split(r"[,;/，、]", roles)
    return any(mentions(part, "student") and not mentions(part, "staff") for part in parts)
