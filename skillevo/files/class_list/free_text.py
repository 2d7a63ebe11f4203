"""Finding the people in a text: a row with no header, or a cell that lists several."""

import re
from collections import Counter
from collections.abc import Mapping
from dataclasses import replace

from skillevo.files.class_list.entry import Entry, cell_text, cite
from skillevo.files.sheets.cells import DATE, Grid, fold, is_blank
from skillevo.files.sheets.labels import is_label, mentions
from skillevo.files.sheets.table import Notes
from skillevo.files.sheets.vocabulary import CHINESE, plain, values

ADDRESS = re.compile(r"[\w.+%&'=!$~-]{1,64}@[\w.-]{0,250}\w")
CODE = re.compile(r"[#']?[A-Za-z]{0,4}\d[\d./-]*[A-Za-z]?")
# Inside other text, only a long number is an ID. A short one may be a year or part of a name.
_LONG_CODE = r"(?<![A-Za-z\d#./-])#?[A-Za-z]{0,4}\d{5,}[A-Za-z]?(?![A-Za-z\d./-])"
_ADDRESS_OR_CODE = re.compile(f"({ADDRESS.pattern}|{_LONG_CODE})")
_SEPARATOR = re.compile(r"[\t\n;,|，；、]")
_STRONG_SEPARATOR = rf"[\t\n;|；、]|(?<=[{CHINESE}])，"
_LIST_MARK = re.compile("[;；、&]| and ")  # No name has one of these inside it.
_BULLET = re.compile(
    r"^(\d{1,3}[.)]|[-*•]) |^\d{1,3}[.、](?=[^\W\d])|mailto:|^(To|Cc|Bcc): ", re.MULTILINE
)
_CHINESE_NAME = re.compile(f"[{CHINESE}]{{2,4}}")


def read_rows(grid: Grid, rows: list[int], notes: Notes) -> list[Entry]:
    """The entries of rows that no header explains, read by what their cells look like."""
    texts = {}
    for row in rows:
        cells = (cell_text(grid, row, column) for column in range(len(grid.rows[row])))
        texts[row] = _BULLET.sub("", (grid.delimiter or "\t").join(cells))
    entries = [entry for row in rows for entry in people_in(Entry(grid, row), texts[row])]
    # A short number that several rows share is a mark or a group, and no ID.
    short = {(entry.id, entry.name) for entry in entries if entry.name and 0 < len(entry.id) < 5}
    if len(dict(short)) < len(short):
        for entry in entries:
            if (entry.id, entry.name) in short:
                entry.id = ""
    return _without_header(split_names(entries, texts, notes), texts, notes)


def _without_header(entries: list[Entry], texts: dict[int, str], notes: Notes) -> list[Entry]:
    """A header that we do not know has words where the other rows have an ID or an address."""
    if not entries or entries[0].id or entries[0].email:
        return entries
    first = texts[entries[0].row]
    others = [entry for entry in entries if texts[entry.row] != first]
    identified = [entry for entry in others if entry.id or entry.email]
    if len(identified) <= max(1, 0.7 * len(others)):
        return entries
    if len(_pieces(first)) < max(2, len(_pieces(texts[identified[0].row]))):
        return entries
    what = "Rows that were taken for a header, as they have words in place of an ID or address"
    notes.add(what, *(cite(e.grid, e.row) for e in entries if texts[e.row] == first))
    return others


def split_group(entry: Entry) -> list[Entry]:
    """The people in a row under a header, whose cells may list names, IDs and addresses."""
    if not entry.id and not entry.email:
        people = people_in(entry, entry.name)
        return people if any(person.email or len(person.id) > 4 for person in people) else [entry]
    names, addresses = names_in(entry.name), ADDRESS.findall(entry.email) or [entry.email]
    ids = [code.strip() for code in _SEPARATOR.split(entry.id) if code.strip()]
    if not all(map(CODE.fullmatch, ids)):
        ids = [entry.id]
    count = max(len(ids), len(addresses))
    if not entry.name and (len(ids) > 1 or not entry.id):
        names = [""] * count
    is_list = len(names) == count or len(names) > 2 or _LIST_MARK.search(entry.name)
    if len(names) < 2 or not is_list or not all(map(is_full_name, filter(None, names))):
        return [replace(entry, email=addresses[0], other_addresses=addresses[1:])]
    # An ID or an address that the whole group shares is nobody's own.
    if len(ids) != len(names):
        ids = [""] * len(names)
    if len(addresses) != len(names):
        addresses = [""] * len(names)
    return [
        replace(entry, name=name, id=code, email=address, other_ids=[])
        for name, code, address in zip(names, ids, addresses, strict=True)
    ]


def people_in(row: Entry, text: str) -> list[Entry]:
    """One copy of an entry for each person in a text, told apart by their addresses or IDs."""
    pieces = _pieces(text)
    anchors = [piece for piece in pieces if "@" in piece]
    if not anchors:
        codes = [piece for piece in pieces if _kind(piece) == "code" and not DATE.fullmatch(piece)]
        longest = max(map(len, codes), default=0)
        anchors = [code for code in codes if len(code) == longest > 2]
    # A person ends once they have an anchor, and the row's first kind of piece comes again.
    groups: list[list[str]] = [[]]
    marks, has_anchor = set(anchors), False
    for piece in pieces if len(marks) > 1 else []:
        if has_anchor and (piece in marks or _kind(piece) == _kind(pieces[0])):
            groups.append([])
            has_anchor = False
        groups[-1].append(piece)
        has_anchor |= piece in marks
    if len(groups) > 1 and not has_anchor:
        groups[-2:] = [groups[-2] + groups[-1]]
    people = [_person(row, group) for group in groups]
    named = [bool(person.name) for person in people]
    # A name with two addresses or two numbers after it is one person.
    if len(people) > 1 and (all(named) or not any(named) or "<" in text):
        return people
    return [_person(row, pieces)] if pieces else []


def _pieces(text: str) -> list[str]:
    """The addresses, codes and runs of words in a text."""
    pieces = []
    for field in _SEPARATOR.split(text):
        parts = [field] if CODE.fullmatch(field.strip()) else _ADDRESS_OR_CODE.split(field)
        edges = " <>\"'()[]-–:" if len(parts) > 1 else ' "'
        pieces += [part.strip(edges) for part in parts]
    return [piece for piece in pieces if not is_blank(piece)]


def _kind(piece: str) -> str:
    if "@" in piece:
        return "address"
    return "code" if CODE.fullmatch(piece) else "words"


def _person(row: Entry, pieces: list[str]) -> Entry:
    addresses, codes, words = (
        [piece for piece in pieces if _kind(piece) == kind] for kind in ("address", "code", "words")
    )
    statuses = [word for word in words[1:] if _is_status(word)]
    return replace(
        row,
        name=", ".join(word for word in words if word not in statuses),
        id=max(codes, key=lambda code: (not DATE.fullmatch(code), len(code)), default=""),
        email=addresses[0] if addresses else "",
        other_addresses=addresses[1:],
        statuses=[*row.statuses, *(("status", status) for status in statuses)],
    )


def _is_status(text: str) -> bool:
    return bool(values("student", "staff", "left").fullmatch(plain(text)))


def split_names(entries: list[Entry], texts: Mapping[int, str], notes: Notes) -> list[Entry]:
    """Split each entry that is nothing but several names. ``texts`` are as typed, by row.

    Two names may be one person's two surnames and two given names, or a name and a subject.
    So a pair is split only if the other rows agree, and after a comma only beside a clearer list.
    """
    plain_entries = [entry for entry in entries if not (entry.id or entry.email)]
    lists = {entry: names_in(texts[entry.row]) for entry in plain_entries}
    lists = {entry: names for entry, names in lists.items() if len(names) > 1}
    # A row such as "Group 1, Group 2" shows that people stand side by side.
    titles = [e for e, names in lists.items() if all(is_label(name, "title") for name in names)]
    lists = {entry: names for entry, names in lists.items() if entry not in titles}
    uses = Counter(fold(name) for names in lists.values() for name in names)
    full = {
        entry
        for entry, names in lists.items()
        if all(is_full_name(name) and uses[fold(name)] == 1 for name in names)
    }
    all_are_full = full == lists.keys()
    has_lists = bool(titles) or any(len(lists[entry]) > 2 for entry in full)
    split = []
    for entry in entries:
        names, text = lists.get(entry, []), texts[entry.row]
        if len(entries) == 1:
            is_list = entry in full or len(names) > 2
        elif len(names) > 2 or re.search("[、&]| and ", text):
            is_list = entry in full
        else:
            is_clear = has_lists or bool(re.search(_STRONG_SEPARATOR, text))
            is_list = entry in full and all_are_full and is_clear
        if is_list:
            split += [replace(entry, name=name) for name in names]
            continue
        split.append(entry)
        if entry in full or (len(names) > 2 and all(uses[fold(name)] == 1 for name in names)):
            what = "Rows that were read as one student, so give any second one a row of their own"
            notes.add(what, cite(entry.grid, entry.row, entry.name))
    return split


def names_in(text: str) -> list[str]:
    """The parts of a text that may be names, without a label such as "Group 1" before them."""
    label, colon, rest = text.replace("：", ":").partition(":")
    if colon and is_label(label, "title"):
        text = rest
    if re.fullmatch(rf"({_CHINESE_NAME.pattern}\s+){{2,}}{_CHINESE_NAME.pattern}", text.strip()):
        return text.split()
    # Where a stronger mark separates people, a comma may stand inside each name.
    names = [text]
    for separator in (_STRONG_SEPARATOR, "[,，]|&| and "):
        names = [name.strip() for name in re.split(separator, text) if not is_blank(name)]
        if len(names) > 1:
            break
    if len(names) > 2 and is_label(names[0], "title"):
        return names[1:]
    return names


def is_full_name(text: str) -> bool:
    """Whether a text could be a whole name, and not only one part of it."""
    if re.search(r"[\d:@]", text) or mentions(text, "title", "figure"):
        return False
    return bool(_CHINESE_NAME.fullmatch(text)) or 1 < len(re.findall(r"[^\s,]+", text)) < 7
