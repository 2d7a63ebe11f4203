"""Which entries of a class list are people, and which are titles, totals or test accounts."""

import re
from collections import Counter

from skillevo.files.class_list.entry import Entry
from skillevo.files.sheets.cells import DATE, is_blank
from skillevo.files.sheets.labels import is_label, mentions, name_shape
from skillevo.files.sheets.vocabulary import CHINESE, unnumbered, values

NOBODY, TEST_ACCOUNT, STRUCK = "a title or figures", "a test account", "struck out"
_LABELS = ("figure", "title", "staff", "left")
_CHINESE_TITLE = re.compile(f"[{CHINESE}\\w]+[班组]|共计? ?\\d+ ?[人名]|第.+页.*")


def find_non_people(entries: list[Entry]) -> dict[Entry, str]:
    """The entries of one table that are no real people, with what each was taken for."""
    if not entries:
        return {}
    neighbours = _Neighbours(entries)
    found = {}
    for index, entry in enumerate(entries):
        if _is_struck(entry):
            found[entry] = STRUCK
        elif _is_test_account(entry):
            found[entry] = TEST_ACCOUNT
        elif neighbours.is_nobody(index):
            found[entry] = NOBODY
    return found


def _is_struck(entry: Entry) -> bool:
    """Whether the name is struck out, and not merely a mark beside it."""
    cells = enumerate(entry.grid.rows[entry.row])
    struck = [str(cell).strip() for c, cell in cells if (entry.row, c) in entry.grid.struck]
    return any(text and text in entry.text for text in struck)


def _is_test_account(entry: Entry) -> bool:
    if any("_previewuser" in text.lower() for text in (entry.name, entry.id, *entry.other_ids)):
        return True
    return bool(values("test account").fullmatch(unnumbered(entry.name)))


def _reads_as_label(name: str) -> bool:
    """Such as "Class average", "Printed on 3 May" or "Teacher: Ann Lee"."""
    head, colon, _ = name.replace("：", ":").partition(":")
    if is_label(name, *_LABELS) or _CHINESE_TITLE.fullmatch(name):
        return True
    if colon:
        return name.endswith((":", "：")) or mentions(head, *_LABELS) or is_label(head, "doubtful")
    if re.search(f"[{CHINESE}]", name):
        return len(name) > 3 and mentions(name, *_LABELS)
    is_counted = re.search(r"\d", name)
    return bool(is_counted) and (mentions(name, *_LABELS) or is_label(name, "doubtful"))


class _Neighbours:
    """What is usual among one table's entries, so that each can be judged by how it differs."""

    def __init__(self, entries: list[Entry]) -> None:
        self.entries = entries
        # A remark in brackets, such as "(class rep)", says nothing about the name before it.
        self.names = [re.sub(r"(?<=.)[(（].*", "", entry.name).strip() for entry in entries]
        self.labelled = [_reads_as_label(name) for name in self.names]
        stems = {re.sub(r" ?(\d+|\b\w)$", "", name) for name in self.names}
        if len(stems) == 1 and len(set(self.names)) > 1:
            self.labelled = [False] * len(entries)  # The sheets are for Team 1, Team 2 and so on.
        pairs = zip(entries, self.labelled, strict=True)
        ordinary = [entry for entry, is_labelled in pairs if not is_labelled]
        self.size = len(ordinary)
        self.id_lengths = Counter(len(entry.id) for entry in ordinary if entry.id)
        self.id_forms = Counter(_form(entry.id) for entry in entries if entry.id)
        self.ids_have_digits = self._most([e for e in ordinary if re.search(r"\d", e.id)])
        self.are_named = self._most([entry for entry in ordinary if entry.name])
        identified = [entry for entry in ordinary if self._is_identified(entry)]
        # In a short list, the titles and footers may outnumber the students.
        self.are_identified = 3 * len(identified) > self.size
        self.identified_count = len(identified)
        self.first_row = min((entry.row for entry in identified), default=0)
        self.last_row = max((entry.row for entry in identified), default=0)
        shapes = [name_shape(entry.name) for entry in ordinary if entry.name]
        self.have_digits = self._most([shape for shape in shapes if shape.has_digit])
        self.are_phrases = self._most([shape for shape in shapes if shape.is_phrase])
        self.are_one_word = self._most([shape for shape in shapes if shape.is_one_word])
        self.have_colons = self._most([e for e in ordinary if re.search("[:：]", e.name)])
        self.are_apart = 2 * sum(map(_is_apart, entries[1:])) > len(entries)
        grid = entries[0].grid
        self.computed = {row for row, _ in grid.computed}
        self.merged = {top for top, left, _, right in grid.merged if right > left}

    def _most(self, some: list) -> bool:
        return 2 * len(some) >= self.size and bool(some)

    def _is_identified(self, entry: Entry) -> bool:
        """Whether an entry has an address, or something in the column of IDs that could be one."""
        if "@" in entry.email:
            return True
        if not entry.id or DATE.fullmatch(entry.id) or _reads_as_label(entry.id):
            return False
        if self.id_forms[_form(entry.id)] > 1:
            return True
        has_digit = re.search(r"\d", entry.id)
        return bool(entry.name) and (bool(has_digit) or not self.ids_have_digits)

    def is_nobody(self, index: int) -> bool:
        """Whether an entry is no person. To lack an ID is not enough, since a student may."""
        entry, name = self.entries[index], self.names[index]
        if self.labelled[index]:
            # A student may be named like a label, but then has an address or an ID like the others.
            is_count = entry.id == str(self.identified_count)
            if len(entry.id) in self.id_lengths and self._is_identified(entry) and not is_count:
                return False
            return "@" not in entry.email or bool(re.search("[:：]", name))
        if self._is_identified(entry):
            return False
        if not name:
            return self.are_named or not re.fullmatch(r"[\w./-]+", entry.id, re.ASCII)
        return self._is_figure(index) or self._is_title(entry, name)

    def _is_figure(self, index: int) -> bool:
        """Whether a row with no ID holds figures, such as an average below the marks."""
        entry = self.entries[index]
        if entry.row in self.computed:
            return True
        if not self.are_identified:
            return False
        if is_label(entry.name, "doubtful"):
            # "Max" is a student, unless it stands next to "Min" or "Average".
            beside = self.names[max(0, index - 1) : index] + self.names[index + 1 : index + 2]
            return any(is_label(name, "figure", "doubtful") for name in beside)
        filled = [str(cell) for cell in entry.grid.rows[entry.row] if not is_blank(cell)]
        ends_in_number = bool(re.fullmatch(r"[\d.,]+ ?%?", filled[-1]))
        return self._is_half_named(entry) and entry.row > self.last_row and ends_in_number

    def _is_title(self, entry: Entry, name: str) -> bool:
        """Whether a row with no ID is a title or a footer, by how it is written and where it is."""
        if not any(map(str.isalpha, name)):
            return True
        # A digit at the end may only tell two namesakes apart, and a login may have any.
        if re.search(r"\d.", name) and not self.have_digits and not name.islower():
            return True
        if re.search("[:：]", name) and not self.have_colons:
            return True
        shape, is_apart = name_shape(name), _is_apart(entry) and not self.are_apart
        if shape.is_phrase and not self.are_phrases:
            return is_apart or len(name.split()) > 3 or mentions(name, *_LABELS)
        if not self.are_identified:
            return False
        if entry.row in self.merged or is_label(name, "student"):
            return True
        if len(name.split()) > 2 and mentions(name, *_LABELS):
            return True
        if is_apart and entry is self.entries[-1] and entry.row + 1 in entry.grid.rows:
            return True  # It stands over the next header.
        heads_others = entry.row < self.first_row or (is_apart and entry.row < self.last_row)
        return self._is_half_named(entry) and heads_others

    def _is_half_named(self, entry: Entry) -> bool:
        return entry.is_half_named or (name_shape(entry.name).is_one_word and not self.are_one_word)


def _is_apart(entry: Entry) -> bool:
    return entry.row - 1 not in entry.grid.rows


def _form(code: str) -> str:
    """An ID with each run of digits or of letters reduced to one, so that A12 is like B7."""
    return re.sub(r"\d+", "0", re.sub(r"[^\W\d]+", "a", code))
