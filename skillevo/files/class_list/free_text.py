"""Finding people in text with no header, where one row or one cell may hold several."""

import re
from collections import Counter
from collections.abc import Mapping
from dataclasses import replace

from skillevo.files.class_list.entry import Entry, cell_text, cite
from skillevo.files.sheets.cells import DATE, Grid, fold, is_blank
from skillevo.files.sheets.labels import is_inactive, is_label, mentions
from skillevo.files.sheets.table import Notes
from skillevo.files.sheets.vocabulary import CHINESE, plain, values

ADDRESS = re.compile(r"[\w.+%'=-]{1,64}@[\w.-]{0,250}\w")
CODE = re.compile(r"[#']?[A-Za-z]{0,4}\d[\d./-]*[A-Za-z]?")
# Inside other text, only a long number is an ID. A short one may be a year or part of a name.
_LONG_CODE = r"(?<![A-Za-z\d#./-])#?[A-Za-z]{0,4}\d{5,}[A-Za-z]?(?![A-Za-z\d./-])"
_ADDRESS_OR_CODE = re.compile(f"({ADDRESS.pattern}|{_LONG_CODE})")
_SEPARATOR = re.compile(r"[\t\n;,|，；、]")
_STRONG_SEPARATOR = r"[\t\n;|；、]"
_BULLET = re.compile(
    r"^(\d{1,3}[.)]|[-*•]) |^\d{1,3}[.、](?=[^\W\d])|mailto:|^(To|Cc|Bcc): ", re.MULTILINE
)
_CHINESE_NAME = re.compile(f"[{CHINESE}]{{2,4}}")


def read_rows(grid: Grid, rows: list[int], notes: Notes) -> list[Entry]:
    """The entries of rows that no header explains. A cell with @ is an address, and a code an ID."""
    texts = {}
    for row in rows:
        cells = (cell_text(grid, row, column) for column in range(len(grid.rows[row])))
        texts[row] = _BULLET.sub("", (grid.delimiter or "\t").join(cells))
    entries = [entry for row in rows for entry in people_in(Entry(grid, row), texts[row])]
    # A short number that several rows share is a mark or a group, and no ID.
    uses = Counter(entry.id for entry in entries if len(entry.id) < 5)
    if any(count > 1 for code, count in uses.items() if code):
        for entry in entries:
            if entry.id in uses and entry.name:
                entry.id = ""
    entries = split_names(entries, texts, notes)
    if not entries:
        return []
    header = [entry for entry in entries if texts[entry.row] == texts[entries[0].row]]
    others = [entry for entry in entries if texts[entry.row] != texts[entries[0].row]]
    if len(others) < 2 or header[0].id or header[0].email:
        return entries
    # A header that we do not know has words where all the other rows have an ID or an address.
    is_as_wide = len(_pieces(texts[header[0].row])) >= len(_pieces(texts[others[0].row])) > 1
    identified = [entry for entry in others if entry.id or entry.email]
    if is_as_wide and len(identified) > 0.7 * len(others):
        what = "Rows that were taken for a header, as they have words in place of an ID or address"
        notes.add(what, *(cite(grid, entry.row, "") for entry in header))
        return others
    return entries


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
    has_more = len(words) > 1 or (words and (addresses or codes))
    statuses = [word for word in words[1:] if _is_status(word)] if has_more else []
    return replace(
        row,
        name=", ".join(word for word in words if word not in statuses),
        id=max(codes, key=lambda code: (not DATE.fullmatch(code), len(code)), default=""),
        email=addresses[0] if addresses else "",
        statuses=[*row.statuses, *(("status", status) for status in statuses)],
    )


def _is_status(text: str) -> bool:
    is_role = values("student", "staff").fullmatch(plain(text))
    return bool(is_role) or (is_inactive("status", text, "left") and is_label(text, "left"))


def split_names(entries: list[Entry], texts: Mapping[int, str], notes: Notes) -> list[Entry]:
    """Split each entry that is nothing but several names. ``texts`` are as typed, by row.

    Two names may be the halves of one, as in "García López, María José", or a name and a subject.
    So a pair is split only if the other rows agree, and after a comma only beside a longer list.
    """
    plain_entries = [entry for entry in entries if not (entry.id or entry.email)]
    lists = {entry: names_in(texts[entry.row]) for entry in plain_entries}
    lists = {entry: names for entry, names in lists.items() if len(names) > 1}
    uses = Counter(fold(name) for names in lists.values() for name in names)
    full = {
        entry
        for entry, names in lists.items()
        if all(is_full_name(name) and uses[fold(name)] == 1 for name in names)
    }
    all_are_full = full == lists.keys()
    has_long_list = any(len(lists[entry]) > 2 for entry in full)
    split = []
    for entry in entries:
        names, text = lists.get(entry, []), texts[entry.row]
        if len(names) > 2:
            is_list = entry in full or len(entries) == 1
        elif re.search("[、&]| and ", text):
            is_list = entry in full
        else:
            is_clear = has_long_list or bool(re.search(_STRONG_SEPARATOR, text))
            is_list = entry in full and all_are_full and is_clear
        if is_list:
            split += [replace(entry, name=name) for name in names]
            continue
        split.append(entry)
        if entry in full or (len(names) > 2 and all(map(is_full_name, names))):
            what = "Rows that were read as one student, so give any second one a row of their own"
            notes.add(what, cite(entry.grid, entry.row, entry.name))
    return split


def names_in(text: str) -> list[str]:
    """The parts of a text that may each be a name, without a label such as "Group 1" before them."""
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
