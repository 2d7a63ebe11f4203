"""Entries that list several people, such as the members of a team."""

import re
from collections import Counter
from dataclasses import replace

from skillevo.files.text import fold
from skillevo.homework.class_list.entry import Entry
from skillevo.homework.class_list.free_text import ADDRESS, CHINESE_NAME, CODE, is_whole_name
from skillevo.spreadsheets.cells import is_blank
from skillevo.spreadsheets.labels import is_label
from skillevo.spreadsheets.table import Notes
from skillevo.spreadsheets.vocabulary import CHINESE

_LIST_MARK = re.compile("[\n;；、&]| and ")  # A name rarely has one of these inside it.


def split_groups(entries: list[Entry], notes: Notes, lists_teams: bool = False) -> list[Entry]:
    """A table with one entry for each person, and with each name on one line."""
    entries = [person for entry in entries for person in _by_identifiers(entry)]
    lists = {entry: _names_in(entry.name) for entry in entries if not entry.id}
    lists = {entry: names for entry, names in lists.items() if len(names) > 1}
    groups, doubtful = _find_groups(lists, lists_teams)
    if len(entries) == 1 and not entries[0].email:  # A class has more than one student.
        groups |= {entry for entry, names in lists.items() if len(names) > 2}
    people = []
    for entry in entries:
        if entry in groups:  # An address that a whole group shares is nobody's own.
            people += [replace(entry, name=name, email="") for name in lists[entry]]
            continue
        entry.name = " ".join(entry.name.replace("\t", ", ").split())
        people.append(entry)
        if entry in doubtful or _LIST_MARK.search(entry.name):
            what = "Rows that were read as one student, so give any second one a row of their own"
            notes.add(what, entry)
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


def _find_groups(lists: dict[Entry, list[str]], lists_teams: bool) -> tuple[set[Entry], set[Entry]]:
    """The entries whose parts are several people, and those whose parts may be."""
    lists = {e: names for e, names in lists.items() if not is_label(e.name, "title", "figure")}
    uses = Counter(fold(name) for names in lists.values() for name in names)
    groups, pairs, others = set(), set(), set()
    for entry, names in lists.items():
        is_list = len(names) > 2 or _LIST_MARK.search(entry.name)
        if any(uses[fold(name)] > 1 for name in names):
            continue  # A part that comes again is more likely a subject than a person.
        if all(map(is_whole_name, names)):
            if is_list:
                groups.add(entry)
            elif not entry.email:
                pairs.add(entry)
        elif is_list and not entry.email:
            others.add(entry)
    # A pair may be one person's two surnames and two given names, so the other rows must agree.
    are_in_columns = any("\t" in entry.name for entry in pairs)
    if groups | pairs == lists.keys() and (groups or lists_teams or are_in_columns):
        return groups | pairs, set()
    if groups | pairs | others == lists.keys():
        return groups, pairs | others
    return groups, set()


def _names_in(text: str) -> list[str]:
    """The parts of a text that may be names, without a label such as "Group 1" before them."""
    label, colon, rest = text.replace("：", ":").partition(":")
    if colon and is_label(label, "title"):
        text = rest
    if re.fullmatch(rf"({CHINESE_NAME}\s+)+{CHINESE_NAME}", text.strip()):
        return text.split()
    # Where a stronger mark separates people, a comma may stand inside each name.
    names = re.split(rf"[\t\n;|；、]|(?<=[{CHINESE}])，", text)
    if len(names) == 1:
        names = re.split("[,，&]| and | / ", text)
    names = [name.strip() for name in names if not is_blank(name)]
    if len(names) > 2 and is_label(names[0], "title"):
        return names[1:]
    return names
