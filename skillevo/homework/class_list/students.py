"""From a file to its students, each of them once, with notes on all that was left out."""

import re
import unicodedata
from collections import Counter, defaultdict
from dataclasses import dataclass, replace
from itertools import chain
from pathlib import Path

from skillevo.files.atomic import PathLike
from skillevo.files.text import fold
from skillevo.homework.class_list import sifting
from skillevo.homework.class_list.columns import CLASS_LIST, find_headers
from skillevo.homework.class_list.entry import Entry
from skillevo.homework.class_list.free_text import is_whole_name
from skillevo.homework.class_list.tables import read_tables
from skillevo.model.errors import InputError
from skillevo.model.schema import LONGEST_NAME, quote
from skillevo.spreadsheets import content
from skillevo.spreadsheets.cells import Grid, Unreadable, without_point_zero
from skillevo.spreadsheets.labels import is_exactly, mentions
from skillevo.spreadsheets.table import Notes


@dataclass(frozen=True)
class Student:
    """A student, whose ``key`` is their ID, or else their e-mail address, or else their name."""

    name: str
    id: str
    email: str
    key: str
    other_ids: tuple[str, ...] = ()

    def __str__(self) -> str:
        if fold(self.key).startswith(fold(self.name)):
            return self.key
        return f"{self.name} ({self.key})"


def bare_id(code: str) -> str:
    """An ID without what programs add or drop, so that #00101, 00101 and 101.0 are all 101."""
    text = without_point_zero(fold(code).lstrip("#' "))
    return re.sub("^0+(?=[0-9]+$)", "", text)


def name_words(name: str) -> frozenset[str]:
    """A name's words in no order, so that "Lee, Ann" is "Ann Lee"."""
    return frozenset(words_of(fold(name)))


def words_of(text: str) -> list[str]:
    """A text's words. A regular expression would cut them at the vowel signs of Hindi or Thai."""
    return "".join(c if unicodedata.category(c)[0] in "LMN" else " " for c in text).split()


def read_class_list(path: PathLike, encoding: str | None = None) -> tuple[list[Student], list[str]]:
    """The students, and notes on how the list was read."""
    told: list[str] = []
    grids = content.read_tables(Path(path), CLASS_LIST, encoding, told)
    notes = {grid.source: Notes() for grid in grids.values()}
    entries = _entries(grids, notes)
    if len(entries) > CLASS_LIST.most_rows:
        raise InputError(f"{path}: has more than the limit of {CLASS_LIST.most_rows:,} students")
    others = sifting.find_others(entries)
    for entry, reason in others.items():
        notes[entry.grid.source].add(f"Rows that were left out as {reason}", entry)
    students = _distinct([entry for entry in entries if entry not in others], notes)
    _tell_doubts(list(students), notes)
    for title, grid in grids.items():
        prefix = f"Sheet {title}: " if len(grids) > 1 else ""
        told += [prefix + sentence for sentence in notes[grid.source].sentences()]
    if not students:
        raise InputError(" ".join([f"{path}: has no names.", *told]))
    return list(students.values()), told


def _entries(grids: dict[str, Grid], notes: dict[str, Notes]) -> list[Entry]:
    """The entries of every sheet that may hold a class."""
    entries: list[Entry] = []
    headers = {title: find_headers(grid) for title, grid in grids.items()}
    for index, (title, grid) in enumerate(grids.items()):
        is_last_resort = index == 0 and not any(headers.values())
        is_for_others = _names_others(title) and not all(map(_names_others, grids))
        if is_for_others or (entries and is_exactly(title, "coursework")):
            notes[grid.source].add("It was not read, as its title says that it holds no students")
        elif headers[title] or is_last_resort or _lists_people(grid, is_first=index == 0):
            entries += chain(*read_tables(grid, headers[title], notes[grid.source]))
        else:
            notes[grid.source].add("It was not read; if it lists students, give it a header")
    return entries


def _names_others(title: str) -> bool:
    """Whether a sheet's title is one such as "Teachers", "Staff list" or "Dropped students"."""
    return is_exactly(re.sub(r"(?i)\b(list|students)\b|名单|学生", "", title), "staff", "dropped")


def _lists_people(grid: Grid, is_first: bool) -> bool:
    """Whether most rows of a sheet with no header have an address, an ID or a few words."""
    # An error such as #REF! on a sheet of workings must not stop the class from being read.
    rows = {
        row: [cell for cell in cells if not isinstance(cell, Unreadable)]
        for row, cells in grid.rows.items()
    }
    (entries,) = read_tables(replace(grid, rows=rows), [], Notes())
    named = {e for e in entries if (is_first or is_whole_name(e.name)) and len(e.name.split()) < 5}
    people = [entry for entry in entries if entry.email or len(entry.id) > 4 or entry in named]
    return 2 * len(people) > len(entries)


def _distinct(entries: list[Entry], notes: dict[str, Notes]) -> dict[Entry, Student]:
    """Each student once, by their first row. Only an ID or an address makes two rows one person."""
    students = {}
    by_key: dict[str, Student] = {}
    by_name: dict[frozenset[str], list[Student]] = defaultdict(list)
    namesakes: Counter[str] = Counter()
    for entry in entries:
        place, words = entry.grid.place(entry.row), name_words(entry.text)
        key, tell = entry.id or entry.email, notes[entry.grid.source].add
        if len(entry.name + key) > LONGEST_NAME or re.search("[\x00-\x1f]", entry.name + key):
            raise InputError(f"{place}: {quote(entry.text)} does not look like a name")
        other = by_key.get(fold(key))
        if other and entry.name and other.name != other.key and name_words(other.name) != words:
            raise InputError(
                f"{place}: {quote(entry.name)} and {quote(other.name)} both have {quote(key)}; "
                "give each an ID of their own, under a heading such as 'ID'"
            )
        if other or (key and any(_is_same(entry, namesake) for namesake in by_name[words])):
            tell("Rows that repeat an ID or an address, and were skipped", entry)
            continue
        if not key:
            namesakes[fold(entry.name)] += 1
            count = namesakes[fold(entry.name)]
            key = entry.name if count == 1 else f"{entry.name} ({count})"
            if any(fold(namesake.name) == fold(entry.name) for namesake in by_name[words]):
                tell("Rows that repeat a name with no ID, and have a sheet of their own", entry)
        students[entry] = Student(entry.text, entry.id, entry.email, key, entry.other_ids)
        by_name[words].append(students[entry])
        if entry.id or entry.email:
            by_key[fold(key)] = students[entry]
    return students


def _is_same(entry: Entry, namesake: Student) -> bool:
    """Whether an entry has the ID, or else the address, of an earlier student of the same name."""
    if entry.id and namesake.id:
        known = map(bare_id, [namesake.id, *namesake.other_ids])
        return bare_id(entry.id) in known or bare_id(namesake.id) in map(bare_id, entry.other_ids)
    return bool(entry.email) and fold(entry.email) == fold(namesake.email)


def _tell_doubts(entries: list[Entry], notes: dict[str, Notes]) -> None:
    """Tell of the rows that were read as students, but that a teacher may want to check."""
    are_identified = any(entry.id or entry.email for entry in entries)
    are_named = 2 * sum(bool(entry.name) for entry in entries) >= len(entries)
    for entry in entries:
        tell = notes[entry.grid.source].add
        if are_identified and not (entry.id or entry.email):
            tell("Rows that have no ID or address, but were read as students", entry)
        elif not are_identified and mentions(entry.name, "total", "title", "section", "extreme"):
            tell("Rows that may be titles, but were read as students", entry)
        if are_named and not entry.name:
            tell("Rows that have no name, but were read as students", entry)
        for _, status in entry.statuses:
            if not is_exactly(status, "usual", "yes", "no"):
                tell("Roles and statuses that leave nobody out", quote(status))
