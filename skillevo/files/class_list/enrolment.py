"""Which people on a class list are staff or have left, by their roles, statuses and sections."""

import re

from skillevo.files.class_list.entry import Entry
from skillevo.files.sheets.cells import is_blank
from skillevo.files.sheets.labels import is_inactive, mentions
from skillevo.files.sheets.vocabulary import plain, values

STAFF, LEAVER = "staff", "not enrolled"
_SMALL_SECTION = 3


def names_others(title: str) -> bool:
    """Whether a title is one such as "Teachers", "Staff list" or "Dropped students"."""
    rest = re.sub(r"\b(list|students)\b|名单|学生", "", plain(title)).strip()
    return bool(values("staff", "left").fullmatch(rest))


def mark_sections(tables: list[list[Entry]], titles: set[Entry]) -> None:
    """Make a title such as "Teachers" or "Dropped" the status of those under it.

    Its section ends at the next title, blank row or header. One that would hold most of the list is
    not believed, since its title may be somebody's name.
    """
    sections: dict[Entry, list[Entry]] = {}
    title = None
    for table in tables:
        for entry in table:
            if entry in titles:
                # With anything beside it, as in "Withdrawn: 2", the word heads no section.
                is_alone = sum(not is_blank(cell) for cell in entry.grid.rows[entry.row]) == 1
                title = entry if is_alone and names_others(entry.text) else None
            elif title:
                members = sections.setdefault(title, [])
                if entry.grid is title.grid and (not members or members[-1].row + 1 >= entry.row):
                    members.append(entry)
                else:
                    title = None
    most = max(_SMALL_SECTION, sum(map(len, tables)) // 2)
    for title, members in sections.items():
        for entry in members if len(members) <= most else []:
            entry.statuses = [*entry.statuses, ("role", title.text)]


def find_others(people: list[Entry]) -> dict[Entry, str]:
    """The staff and the leavers of a whole list.

    A list of nothing but staff is a class of teachers. A role such as "Designer" may be a student's
    job in a team, so it counts only if somebody else is called a student or has no role.
    """
    roles = {entry: " ".join(_roles(entry)) for entry in people}
    staff = [e for e in people if mentions(roles[e], "staff") and not _is_student(e)]
    if all(roles[entry] and not _is_student(entry) for entry in people):
        staff = [entry for entry in staff if not mentions(roles[entry], "team job")]
    found = dict.fromkeys(staff, STAFF) if len(staff) < len(people) else {}
    for entry in people:
        if any(is_inactive(heading, text, "left") for heading, text in entry.statuses):
            found.setdefault(entry, LEAVER)
    return found


def _roles(entry: Entry) -> list[str]:
    """A status is a role too if it says no more than that, unlike "Waiting for the teacher"."""
    return [
        role
        for heading, text in entry.statuses
        if heading == "role" or values("student", "staff").fullmatch(plain(text))
        for role in re.split("[,;，、]", text)
    ]


def _is_student(entry: Entry) -> bool:
    """A "student assistant" or a "staff member" is none, but a "student, tutor" is both."""
    return any(mentions(role, "student") and not mentions(role, "staff") for role in _roles(entry))
