"""From a file to its students, each of them once, with notes on all that was left out."""

import re
from collections import Counter
from dataclasses import dataclass, replace
from pathlib import Path

from skillevo.files.atomic import PathLike
from skillevo.files.class_list import enrolment, sifting
from skillevo.files.class_list.columns import CLASS_LIST, find_headers
from skillevo.files.class_list.entry import Entry, cite
from skillevo.files.class_list.free_text import is_full_name
from skillevo.files.class_list.tables import read_tables
from skillevo.files.sheets import content
from skillevo.files.sheets.cells import Grid, Unreadable, fold, without_point_zero
from skillevo.files.sheets.labels import is_label
from skillevo.files.sheets.table import Notes
from skillevo.model.errors import InputError
from skillevo.model.schema import LONGEST_NAME, quote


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


def sorted_words(name: str) -> str:
    """A name's words in a fixed order, so that "Lee, Ann" is "Ann Lee"."""
    return " ".join(sorted(re.findall(r"\w+", fold(name))))


def read_class_list(path: PathLike, encoding: str | None = None) -> tuple[list[Student], list[str]]:
    """The students, and notes on how the list was read."""
    told: list[str] = []
    grids = content.read_tables(Path(path), CLASS_LIST, encoding, told)
    notes = {grid.source: Notes() for grid in grids.values()}
    tables = _tables(grids, notes)
    if sum(map(len, tables)) > CLASS_LIST.most_rows:
        raise InputError(f"{path}: has more than the limit of {CLASS_LIST.most_rows:,} students")
    students = _students(_sifted(tables, notes), notes)
    for title, grid in grids.items():
        prefix = f"Sheet {title}: " if len(grids) > 1 else ""
        told += [prefix + sentence for sentence in notes[grid.source].sentences()]
    if not students:
        raise InputError(" ".join([f"{path}: has no names.", *told]))
    return students, told


def _tables(grids: dict[str, Grid], notes: dict[str, Notes]) -> list[list[Entry]]:
    """The tables of every sheet that holds a class, or else those of the first sheet."""
    tables = []
    headers = {title: find_headers(grid) for title, grid in grids.items()}
    for index, (title, grid) in enumerate(grids.items()):
        if enrolment.names_others(title) and not all(map(enrolment.names_others, grids)):
            notes[grid.source].add("It was not read, as its title says that it holds no students")
            continue
        is_last_resort = index == 0 and not any(headers.values())
        if headers[title] or is_last_resort or _looks_like_class(grid):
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
    people = [e for e in entries if e.email or len(e.id) > 4 or _could_be_name(e.name)]
    return 2 * len(people) > len(entries)


def _could_be_name(text: str) -> bool:
    return is_full_name(text) and not text.split()[-1].islower()


def _sifted(tables: list[list[Entry]], notes: dict[str, Notes]) -> list[list[Entry]]:
    """The tables with only their students."""
    left_out: dict[Entry, str] = {}
    entries = [entry for table in tables for entry in table]
    for entry in entries:
        entry.name = " ".join(entry.name.split())
        entry.id, entry.email = (text.lstrip("#' ") for text in (entry.id, entry.email))
    for table in tables:
        left_out |= sifting.find_non_people(table)
        _clear_placeholders(table)
        people = Counter(entry.row for entry in table)
        for entry in (entry for entry in table if people[entry.row] > 1):
            what = "Rows that were read as several people"
            notes[entry.grid.source].add(what, f"{entry.row} (as {people[entry.row]})")
    titles = {entry for entry, why in left_out.items() if why == sifting.NOBODY}
    enrolment.mark_sections(tables, titles)
    left_out |= enrolment.find_others([entry for entry in entries if entry not in left_out])
    for entry in entries:
        tell, row = notes[entry.grid.source].add, cite(entry.grid, entry.row, entry.text)
        if entry in left_out:
            tell(f"Rows that were left out as {left_out[entry]}", row)
            continue
        if entry.row in entry.grid.hidden_rows:
            tell("Rows that are hidden, and were read all the same", row)
        for _, status in entry.statuses:
            if not is_label(status, "student", "enrolled", "yes", "no"):
                tell("Roles and statuses that leave nobody out", quote(status))
        for address in entry.other_addresses:
            tell("Addresses that were taken for a student's second one, and not read", address)
    return [[entry for entry in table if entry not in left_out] for table in tables]


def _clear_placeholders(table: list[Entry]) -> None:
    """Among IDs with digits, a word that several students share, such as "pending", is no ID."""
    words = Counter(entry.id for entry in table if entry.id and not re.search(r"\d", entry.id))
    if words.total() < sum(bool(entry.id) for entry in table) / 2:
        for entry in table:
            if words[entry.id] > 1 and entry.name:
                entry.id = ""


def _students(tables: list[list[Entry]], notes: dict[str, Notes]) -> list[Student]:
    students: dict[str, Student] = {}
    by_name: dict[str, list[Student]] = {}
    namesakes: Counter[str] = Counter()
    for table in tables:
        # A table that mostly has earlier names, such as a second sheet of marks, repeats the class.
        known = sum(sorted_words(entry.text) in by_name for entry in table)
        earlier = set(by_name) if 2 * known > len(table) else set()
        identified = sum(bool(entry.id or entry.email) for entry in table)
        for entry in table:
            _require_sound(entry)
            tell, name = notes[entry.grid.source].add, sorted_words(entry.text)
            row, key = cite(entry.grid, entry.row, entry.text), entry.id or entry.email
            other = students.get(fold(key))
            if (
                other
                and entry.name
                and other.name != other.key
                and sorted_words(other.name) != name
            ):
                raise InputError(
                    f"{entry.grid.place(entry.row)}: {quote(entry.name)} and "
                    f"{quote(other.name)} both have {quote(key)}; give each an ID of their own"
                )
            if other or any(_is_same(entry, s, name in earlier) for s in by_name.get(name, [])):
                tell("Rows that list a student again, and were skipped", row)
                continue
            if not key:
                namesakes[fold(entry.name)] += 1
                key = entry.name
                if namesakes[fold(key)] > 1:
                    key = f"{key} ({namesakes[fold(key)]})"
                    tell("Rows that repeat a name with no ID, and have a sheet of their own", row)
                elif 2 * identified >= len(table):
                    tell("Rows that have no ID or address, but were read as students", row)
            student = Student(entry.text, entry.id, entry.email, key, tuple(entry.other_ids))
            students[fold(key)] = student
            by_name.setdefault(name, []).append(student)
    return list(students.values())


def _is_same(entry: Entry, namesake: Student, repeats_class: bool) -> bool:
    """Whether an entry is an earlier student of the same name."""
    if entry.id and namesake.id:
        ids = {bare_id(code) for code in (namesake.id, *namesake.other_ids)}
        return not ids.isdisjoint(map(bare_id, [entry.id, *entry.other_ids]))
    if entry.email and namesake.email:
        return fold(entry.email) == fold(namesake.email)
    return repeats_class


def _require_sound(entry: Entry) -> None:
    place, text = entry.grid.place(entry.row), entry.name + (entry.id or entry.email)
    if entry.overflows:
        raise InputError(
            f"{place}: has more cells than the header; put quotes around a name that holds the "
            "delimiter"
        )
    if len(text) > LONGEST_NAME or re.search("[\x00-\x1f]", text):
        raise InputError(f"{place}: {quote(entry.text)} does not look like a name")
