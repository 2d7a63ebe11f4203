"""Which entries of a class list are no students. Only a row's structure can say so."""

import re

from skillevo.homework.class_list.entry import Entry
from skillevo.spreadsheets.labels import is_exactly, is_inactive, is_label

_LABELS = ("total", "title", "section", "staff", "dropped")


def find_others(entries: list[Entry]) -> dict[Entry, str]:
    """The entries that are no students, with what each was taken for."""
    id_lengths = {len(entry.id) for entry in entries if not _has_label_as_name(entry)}
    tests = {
        "a test account": _is_test_account,
        "a label or figures": lambda entry: _is_label_row(entry, id_lengths),
        "not enrolled": _has_dropped,
        "staff": _is_staff,
    }
    found: dict[Entry, str] = {}
    for reason, test in tests.items():
        rest = [entry for entry in entries if entry not in found]
        rows = list(filter(test, rest))
        if len(rows) < len(rest):  # A class of teachers, or "Team 1" to "Team 9", is kept whole.
            found |= dict.fromkeys(rows, reason)
    return found


def _has_label_as_name(entry: Entry) -> bool:
    """Whether the whole name is a label, such as "Total", "Group A" or "Teacher: Ann Lee"."""
    if entry.name and not any(map(str.isalnum, entry.name)):
        return not entry.id
    # A label may stand in the column of IDs, with a figure beside it.
    text = entry.id if entry.id and re.match(r"\d|$", entry.name) else entry.name
    label, *rest = re.split("[:：]", text, maxsplit=1)
    if rest == [""]:
        return True  # It is a field to fill in, such as "Signed:".
    if label.strip().lower() in ("ta", "tas"):  # These are names too, unless a colon follows.
        return bool(rest)
    return is_label(label, *_LABELS) or is_section(label)


def is_section(text: str) -> bool:
    """Whether a text is one such as "Team", "Section 2" or "Group A"."""
    return is_label(re.sub(r" \d*[A-Z]\d*$", "", text), "section")


def _is_label_row(entry: Entry, id_lengths: set[int]) -> bool:
    """A student may be named like a label, but then has an address or an ID like the others'."""
    # A number of one or two digits may be the count of the students.
    has_id = len(entry.id) > 2 and len(entry.id) in id_lengths and not is_label(entry.id, *_LABELS)
    if "@" in entry.email or has_id:
        return False
    cells = range(len(entry.grid.rows[entry.row]))
    has_formula = any((entry.row, column) in entry.grid.computed for column in cells)
    return (has_formula and not entry.id) or _has_label_as_name(entry)


def _is_test_account(entry: Entry) -> bool:
    if any("_previewuser" in text.lower() for text in (entry.name, entry.id, *entry.other_ids)):
        return True
    return is_label(entry.name, "test account")


def _has_dropped(entry: Entry) -> bool:
    return any(is_inactive(heading, text, "dropped") for heading, text in entry.statuses)


def _is_staff(entry: Entry) -> bool:
    """Whether each of an entry's roles is one of the staff's. So "Student, Tutor" is a student."""
    roles = [
        role
        for heading, text in entry.statuses
        if heading in ("role", "enrolment status")
        for role in re.split("[,;，、]", text)
        if heading == "role" or is_exactly(role, "staff")
    ]
    return bool(roles) and all(is_exactly(role, "staff") for role in roles)
