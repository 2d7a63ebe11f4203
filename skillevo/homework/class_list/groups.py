"""Entries that list several people, such as the members of a team."""

import re
from collections import Counter
from dataclasses import replace

from skillevo.homework.class_list.entry import Entry
from skillevo.homework.class_list.free_text import ADDRESS, CHINESE_NAME, CODE, is_whole_name
from skillevo.homework.class_list.sifting import is_section
from skillevo.spreadsheets.cells import is_blank
from skillevo.spreadsheets.labels import is_label
from skillevo.spreadsheets.table import Notes
from skillevo.spreadsheets.vocabulary import CHINESE

_LIST_MARK = re.compile("[\n;；、&]| and ")


def split_groups(entries: list[Entry], notes: Notes, lists_teams: bool = False) -> list[Entry]:
    """A table with one entry for each person, and with each name on one line."""
    people = []
    entries = [person for entry in entries for person in _by_identifiers(entry)]
    for entry in entries:
        label, colon, rest = entry.name.replace("：", ":").partition(":")
        is_listed = is_section(label) or is_label(label, "list of people")
        if colon and is_listed and any(map(str.isalpha, rest)):
            entry.name = rest.strip()
        names = [] if entry.id else _names_in(entry.name)
        are_whole = len(names) > 1 and all(map(is_whole_name, names))
        # Two cells may be a name and a subject, so a row is split only if the file says so.
        is_one_cell = not re.search("[,\t\n]", entry.name)
        is_list = is_one_cell and (len(names) > 2 or _LIST_MARK.search(entry.name))
        is_team = are_whole and (lists_teams or is_listed or is_list)
        is_whole_class = len(entries) == 1 and not entry.email and (are_whole or len(names) > 2)
        if is_team or is_whole_class:  # An address that a whole group shares is nobody's own.
            people += [replace(entry, name=name, email="") for name in names]
            continue
        if (are_whole and not entry.email) or _LIST_MARK.search(entry.name):
            what = "Rows that were read as one student, so give any second one a row of their own"
            notes.add(what, entry)
        entry.name = " ".join(entry.name.replace("\t", ", ").split())
        people.append(entry)
    counts = Counter(person.row for person in people)
    several = [f"{row} (as {count})" for row, count in counts.items() if count > 1]
    notes.add_all("Rows that were read as several people", several)
    return people


def _by_identifiers(entry: Entry) -> list[Entry]:
    """Split an entry that has several IDs or addresses, and as many names or none."""
    ids = re.findall(r"[^\s,;|，；、]+", entry.id)
    if not all(map(CODE.fullmatch, ids)):
        ids = [entry.id]
    addresses = ADDRESS.findall(entry.email)
    count = max(len(ids), len(addresses))
    names = _names_in(entry.name) if entry.name else [""] * count
    if count < 2 or len(names) != count or not all(map(is_whole_name, filter(None, names))):
        return [entry]
    if len(ids) != count:
        ids = [""] * count
    if len(addresses) != count:
        addresses = [""] * count
    return [
        replace(entry, name=name, id=code, email=address, other_ids=())
        for name, code, address in zip(names, ids, addresses, strict=True)
    ]


def _names_in(text: str) -> list[str]:
    """The parts of a text that may be names."""
    if re.fullmatch(rf"({CHINESE_NAME}\s+)+{CHINESE_NAME}", text.strip()):
        return text.split()
    # Where a stronger mark separates people, a comma may stand inside each name.
    names = re.split(rf"[\t\n;|；、]|(?<=[{CHINESE}])，", text)
    if len(names) == 1:
        names = re.split("[,，&]| and | / ", text)
    return [name.strip() for name in names if not is_blank(name)]
