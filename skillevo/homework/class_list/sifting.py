"""Which entries of a class list are no students: titles, figures, staff, leavers and others."""

import re

from skillevo.homework.class_list.columns import filled
from skillevo.homework.class_list.entry import Entry
from skillevo.spreadsheets import labels
from skillevo.spreadsheets.cells import DATE, Grid
from skillevo.spreadsheets.labels import is_exactly, is_inactive, is_label, mentions
from skillevo.spreadsheets.vocabulary import unnumbered

_LABELS = ("figure", "title", "staff", "left")


def find_others(tables: list[list[Entry]]) -> dict[Entry, str]:
    """The entries of a whole list that are no students, with what each was taken for."""
    found: dict[Entry, str] = {}
    for table in tables:
        titles = _find_titles(table)
        found |= dict.fromkeys(titles, "a title or figures")
        _mark_sections(table, titles)
    entries = [entry for table in tables for entry in table]
    # A summary above the class may have a count under a heading such as "Participants".
    counts = [e for e in entries if re.fullmatch(r"\d{1,3}", e.name) and not e.id]
    if 2 * len(counts) < len(entries):
        found |= dict.fromkeys(counts, "a title or figures")
    found |= dict.fromkeys(filter(_is_test_account, entries), "a test account")
    people = [entry for entry in entries if entry not in found]
    leavers = [e for e in people if any(is_inactive(*status, "left") for status in e.statuses)]
    for reason, rows in (("not enrolled", leavers), ("staff", _find_staff(people))):
        if len(rows) < len(people):  # A class of teachers, or a waiting list, is kept whole.
            found |= dict.fromkeys(rows, reason)
    return found


def _find_titles(table: list[Entry]) -> set[Entry]:
    """The titles, footers and rows of figures in one table.

    A student may lack an ID or have an unusual name, so neither of these is enough by itself.
    """
    names = {entry: labels.without_remark(entry.name) for entry in table}
    labelled = {entry for entry in table if _is_worded_as_title(names[entry])}
    distinct = set(names.values())
    if len(distinct) > 1 and len(set(map(unnumbered, distinct))) == 1:
        labelled.clear()  # The sheets are for Team 1, Team 2 and so on.
    others = [entry for entry in table if entry not in labelled]
    are_named = 2 * sum(bool(entry.name) for entry in others) >= len(others)
    identified = [entry for entry in others if _is_identified(entry, are_named)]
    # In a short list, the titles and footers may outnumber the students.
    first_identified = identified[0].row if 3 * len(identified) > len(others) else None
    usual = labels.usual_traits([names[entry] for entry in others])

    id_lengths = {len(entry.id) for entry in identified}
    titles = {entry for entry in labelled if not _is_person_despite_name(entry, id_lengths)}
    for entry in set(others).difference(identified):
        name = re.sub(r" ?\d$", "", names[entry])  # One digit may only tell namesakes apart.
        odd = labels.traits(name) - usual
        if re.fullmatch("[a-z0-9._-]+", name):  # A login may have digits anywhere.
            odd.discard("digits")
        if not any(map(str.isalpha, name)) or _differs(entry, odd, first_identified):
            titles.add(entry)
    return titles


def _is_worded_as_title(name: str) -> bool:
    """Whether a text is one such as "Class average", "Page 2" or "Teacher: Ann Lee"."""
    head, colon, rest = name.replace("：", ":").partition(":")
    if is_label(head, *_LABELS) or re.fullmatch(r"\w+[班组]", head):
        return True
    if colon and (not rest or mentions(head, *_LABELS)):
        return True
    return bool(re.search(r"[\d:]", name)) and is_label(head, "doubtful")


def _is_identified(entry: Entry, are_named: bool) -> bool:
    """Whether an entry has an address, or something in the column of IDs that could be one."""
    if "@" in entry.email:
        return True
    if _is_worded_as_title(entry.id) or (are_named and DATE.fullmatch(entry.id)):
        return False
    if any(map(str.isalpha, entry.name)) or not are_named:
        return any(map(str.isalnum, entry.id))
    # With no name beside it, this may be a title or a footer that stands in the column of IDs.
    is_one_code = re.fullmatch(r"[\w./-]+", entry.id, re.ASCII)
    return bool(is_one_code) and any(map(str.isdigit, entry.id))


def _is_person_despite_name(entry: Entry, id_lengths: set[int]) -> bool:
    """A student may be named like a title, but then has an address or an ID like the others'."""
    if "@" in entry.email:
        return not re.search("[:：]", entry.name)
    # A number of one or two digits may be the count of the students.
    return len(entry.id) > 2 and len(entry.id) in id_lengths and _is_identified(entry, True)


def _differs(entry: Entry, odd: set[str], first_identified: int | None) -> bool:
    """Whether a row with no ID differs from its neighbours as a title or a row of figures does.

    ``odd`` has the ways in which its name is unusual. ``first_identified`` is the first row with an
    ID or an address, or None if the table has few of them.
    """
    grid, row, words = entry.grid, entry.row, entry.name.split()
    if any((row, column) in grid.computed for column in range(len(grid.rows[row]))):
        return True
    has_title_word = mentions(entry.name, *_LABELS)
    is_sentence = "phrase" in odd and (len(words) > 3 or has_title_word)
    is_unlike_name = is_sentence or "digits" in odd or "colon" in odd
    has_number = any(re.fullmatch(r"[\d.,]+ ?%?", str(cell)) for cell in grid.rows[row][1:])
    heads_rows = row - 1 not in grid.rows and row + 1 in grid.rows
    if first_identified is None:
        is_max_or_min = "one word" in odd and has_number and is_label(entry.name, "doubtful")
        return is_max_or_min or (is_unlike_name and (heads_rows or has_title_word))
    is_merged = any(top == row and left < right for top, left, _, right in grid.merged)
    if is_merged or is_unlike_name or (has_title_word and len(words) > 2):
        return True
    # Such a text is a name for some people, unless it heads other rows or labels numbers.
    may_be_label = "one word" in odd or has_title_word
    return may_be_label and (row < first_identified or heads_rows or has_number)


def names_others(title: str) -> bool:
    """Whether a title is one such as "Teachers", "Staff list" or "Dropped students"."""
    return is_exactly(re.sub(r"(?i)\b(list|students)\b|名单|学生", "", title), "staff", "left")


def _mark_sections(table: list[Entry], titles: set[Entry]) -> None:
    """Make a title such as "Teachers" the role of those under it, up to a title or a blank row."""
    role = ""
    for entry in table:
        if entry in titles:
            role = _section(entry.grid, entry.row)
        elif entry.row - 1 not in entry.grid.rows:
            role = ""
        elif entry is table[0]:
            # The title may stand above the header. With a colon, it is a field to fill in.
            above = _section(entry.grid, entry.row - 2)
            role = "" if ":" in above else above
        if role:
            entry.statuses = [*entry.statuses, ("role", role)]


def _section(grid: Grid, row: int) -> str:
    """A row's title, if it names others. With anything beside it, it heads no section."""
    texts = filled(grid.rows.get(row, []))
    return texts[0] if len(texts) == 1 and names_others(texts[0]) else ""


def _is_test_account(entry: Entry) -> bool:
    if any("_previewuser" in text.lower() for text in (entry.name, entry.id, *entry.other_ids)):
        return True
    return is_exactly(unnumbered(entry.name), "test account")


def _find_staff(people: list[Entry]) -> list[Entry]:
    roles = {entry: _roles(entry) for entry in people}
    # A "student assistant" is no student, but a "student, tutor" is one.
    others = [
        entry
        for entry in people
        if not any(mentions(r, "student") and not mentions(r, "staff") for r in roles[entry])
    ]
    texts = {entry: " ".join(roles[entry]) for entry in others}
    if len(others) == len(people) and all(roles.values()):
        # Nobody is called a student, so "Designer" or "Staff engineer" may be a student's job.
        return [e for e, t in texts.items() if is_label(t, "staff") and not mentions(t, "team job")]
    return [entry for entry, text in texts.items() if mentions(text, "staff")]


def _roles(entry: Entry) -> list[str]:
    """A status is a role too if it says no more than that, unlike "Waiting for the teacher"."""
    return [
        role
        for heading, text in entry.statuses
        if heading == "role" or is_exactly(text, "student", "staff")
        for role in re.split("[,;，、]", text)
    ]
