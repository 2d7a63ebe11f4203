"""From a file to its students, each of them once, with notes on all that was left out."""

import re
from collections import Counter, defaultdict
from dataclasses import dataclass, replace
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
from skillevo.spreadsheets.labels import is_exactly, is_label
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
    return frozenset(re.findall(r"\w+", fold(name)))


def read_class_list(path: PathLike, encoding: str | None = None) -> tuple[list[Student], list[str]]:
    """The students, and notes on how the list was read."""
    told: list[str] = []
    grids = content.read_tables(Path(path), CLASS_LIST, encoding, told)
    notes = {grid.source: Notes() for grid in grids.values()}
    tables = _tables(grids, notes)
    if sum(map(len, tables)) > CLASS_LIST.most_rows:
        raise InputError(f"{path}: has more than the limit of {CLASS_LIST.most_rows:,} students")
    others = sifting.find_others(tables)
    for entry in (entry for table in tables for entry in table if entry in others):
        notes[entry.grid.source].add(f"Rows that were left out as {others[entry]}", entry)
    students: dict[str, Student] = {}
    added: list[Entry] = []
    for table in tables:
        if entries := [entry for entry in table if entry not in others]:
            added += _add_students(students, entries, notes[entries[0].grid.source])
    _tell_doubts(added, notes)
    for title, grid in grids.items():
        prefix = f"Sheet {title}: " if len(grids) > 1 else ""
        told += [prefix + sentence for sentence in notes[grid.source].sentences()]
    if not students:
        raise InputError(" ".join([f"{path}: has no names.", *told]))
    return list(students.values()), told


def _tables(grids: dict[str, Grid], notes: dict[str, Notes]) -> list[list[Entry]]:
    """The tables of every sheet that holds a class, or else those of the first sheet."""
    tables: list[list[Entry]] = []
    headers = {title: find_headers(grid) for title, grid in grids.items()}
    for index, (title, grid) in enumerate(grids.items()):
        is_last_resort = index == 0 and not any(headers.values())
        is_for_others = sifting.names_others(title) and not all(map(sifting.names_others, grids))
        if is_for_others or (tables and is_exactly(title, "coursework")):
            notes[grid.source].add("It was not read, as its title says that it holds no students")
        elif headers[title] or is_last_resort or _looks_like_class(grid):
            tables += read_tables(grid, headers[title], notes[grid.source])
        else:
            notes[grid.source].add("It was not read, as it does not look like a class list")
    return tables


def _looks_like_class(grid: Grid) -> bool:
    """Whether most rows of a sheet with no header have an address, an ID or a whole name."""
    # An error such as #REF! on a sheet of workings must not stop the class from being read.
    rows = {
        row: [cell for cell in cells if not isinstance(cell, Unreadable)]
        for row, cells in grid.rows.items()
    }
    (entries,) = read_tables(replace(grid, rows=rows), [], Notes())
    named = {e for e in entries if is_whole_name(e.name) and not e.name.split()[-1].islower()}
    people = [entry for entry in entries if entry.email or len(entry.id) > 4 or entry in named]
    return 2 * len(people) > len(entries)


def _add_students(students: dict[str, Student], table: list[Entry], notes: Notes) -> list[Entry]:
    """Add a table's new students to those known so far, by folded key, and return their entries."""
    added = []
    by_name = defaultdict(list)
    for student in students.values():
        by_name[name_words(student.name)].append(student)
    # A table that repeats many names is a second list of the class, or a log of its attendance.
    people = {(name_words(entry.text), entry.id or entry.email) for entry in table}
    repeats = len(table) - sum(words not in by_name for words, _ in people)
    repeats_class = repeats > 1 and 3 * repeats > len(table)
    namesakes = Counter(fold(s.name) for s in students.values() if not (s.id or s.email))
    for entry in table:
        place, words = entry.grid.place(entry.row), name_words(entry.text)
        key = entry.id or entry.email
        if len(entry.name + key) > LONGEST_NAME or re.search("[\x00-\x1f]", entry.name + key):
            raise InputError(f"{place}: {quote(entry.text)} does not look like a name")
        other = students.get(fold(key))
        if other and entry.name and other.name != other.key and name_words(other.name) != words:
            raise InputError(
                f"{place}: {quote(entry.name)} and {quote(other.name)} both have {quote(key)}; "
                "give each an ID of their own, under a heading such as 'ID'"
            )
        if other or any(_is_same(entry, namesake, repeats_class) for namesake in by_name[words]):
            notes.add("Rows that list a student again, and were skipped", entry)
            continue
        if not key:
            key = entry.name
            namesakes[fold(key)] += 1
            if namesakes[fold(key)] > 1:
                key = f"{key} ({namesakes[fold(key)]})"
                notes.add(
                    "Rows that repeat a name with no ID, and have a sheet of their own", entry
                )
        students[fold(key)] = Student(entry.text, entry.id, entry.email, key, entry.other_ids)
        by_name[words].append(students[fold(key)])
        added.append(entry)
    return added


def _is_same(entry: Entry, namesake: Student, repeats_class: bool) -> bool:
    """Whether an entry is an earlier student of the same name."""
    if entry.id and namesake.id:
        ids = {bare_id(code) for code in (namesake.id, *namesake.other_ids)}
        return not ids.isdisjoint(map(bare_id, [entry.id, *entry.other_ids]))
    if entry.email and namesake.email:
        return fold(entry.email) == fold(namesake.email)
    return repeats_class


def _tell_doubts(entries: list[Entry], notes: dict[str, Notes]) -> None:
    """Tell of the rows that were read as students, but that a teacher may want to check."""
    are_identified = 2 * sum(bool(entry.id or entry.email) for entry in entries) >= len(entries)
    are_named = 2 * sum(bool(entry.name) for entry in entries) >= len(entries)
    for entry in entries:
        tell = notes[entry.grid.source].add
        if are_identified and not (entry.id or entry.email):
            tell("Rows that have no ID or address, but were read as students", entry)
        if are_named and not entry.name:
            tell("Rows that have no name, but were read as students", entry)
        for _, status in entry.statuses:
            if not is_label(status, "student", "enrolled", "yes", "no"):
                tell("Roles and statuses that leave nobody out", quote(status))
