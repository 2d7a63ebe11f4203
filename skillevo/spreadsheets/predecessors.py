"""Lists of predecessors, as people and scheduling programs write them."""

import re
from bisect import bisect_left
from collections.abc import Iterable, Sequence
from contextlib import suppress
from typing import Any

from skillevo.files.text import fold
from skillevo.model.schema import quote
from skillevo.spreadsheets import cells
from skillevo.spreadsheets.cells import CellError, Quantity, means_none, trimmed
from skillevo.spreadsheets.references import Names

SEPARATORS = ",;，；、\n"
_PIECE = re.compile(rf'\s*("(?:[^"\\]|\\.)*")\s*(?=[{SEPARATORS}]|$)|([^{SEPARATORS}]+)')
_DAY_AND_MONTH = re.compile(r"\d{1,2}[-/ ][^\W\d]{3}|[^\W\d]{3}[-/ ]\d{1,4}")
# The codes of the links in German, French and Spanish follow the English ones.
_FINISH_TO_START = ("fs", "ea", "fd", "fc")
_OTHER_LINKS = ("ss", "ff", "sf", "aa", "ee", "ae", "dd", "df", "cc", "cf")
_LINK = re.compile(
    rf"(.+?)(?:[-:]? ?\(?({'|'.join(_FINISH_TO_START + _OTHER_LINKS)}))?"
    r"(?: ?\(?([+-]|=p|(?<=: [fs]{2}) ) ?(\d[\d.]*) ?([^\W\d]*|%)\??)?\)?"
)
_RANGE = re.compile(r" ?(?:[-–—~～至到]|\.\.\.?| to ) ?")
_NUMBERED = re.compile(r"(\D*)([0-9]{1,9})")
_AND = re.compile(r"(?:^| )and |[&+/|和及与]", re.IGNORECASE)
_ADVICE = "format the column as text, and type the list again with semicolons"
_MOST_PIECES = 8  # A name is looked for in at most this many pieces or words.


class Predecessors(Names):
    """The activities of one type, in the order of their rows, and ``others`` that are in no range.

    A text that is a name is that name. Only then is it a range, a link or a word for none.
    """

    def __init__(self, ordered: Iterable[str], others: Iterable[str] = ()) -> None:
        self.order = list(ordered)
        self.positions = {name: position for position, name in enumerate(self.order)}
        self.numbered = sorted(
            (*key, name) for name in self.order if (key := _stem_and_number(name))
        )
        self.ranges: list[str] = []  # Each range that has been read is described here.
        super().__init__([*self.order, *others])

    def split(self, cell: Any) -> list[str]:
        """The names in a list separated by commas, semicolons, Chinese commas or spaces."""
        if cells.is_blank(cell):
            return []
        text = cells.text_of(cell)
        whole = self.find(text)
        if whole and text[0] == '"':
            return [whole]
        if not whole and (means_none(text) or cells.without_point_zero(text) == "0"):
            return []
        if isinstance(cell, float) and not cell.is_integer():
            if whole and not all(self.find(part) for part in text.split(".")):
                return [whole]
            raise CellError(f"the predecessors have become the decimal {text}; {_ADVICE}")
        if isinstance(cell, Quantity) and not whole:
            raise CellError(f"the predecessors have become {text}; {_ADVICE}")
        matches = [match for match in _PIECE.finditer(text) if trimmed(match[0])]
        pieces = [trimmed(match[1] or match[2]) for match in matches]
        if whole:
            return [self._unless_list(text, whole, self._all_words(pieces))]
        listed: list[str] = []
        start = 0
        while start < len(pieces):  # A name with commas in it takes several pieces.
            end, name = self._longest(text, matches, start)
            words = self._all_words(pieces[start:end])
            if not name:
                listed += self._expanded(pieces[start], words)
            elif all(map(self.find, pieces[start:end])):
                listed.append(self._unless_list(name, name, words))
            else:
                listed.append(name)
            start = end
        return listed

    def join(self, names: Sequence[str]) -> str | None:
        """A list that ``split`` reads back exactly."""
        plain = "; ".join(names)
        with suppress(CellError):
            if self.split(plain) == list(names) and not re.search("_x|x005F", plain):
                return plain or None
        return "; ".join(map(cells.quoted, names))

    def _longest(self, text: str, matches: list[re.Match[str]], start: int) -> tuple[int, str]:
        """Where the longest name of several pieces ends, and that name, if there is one."""
        for end in range(min(len(matches), start + _MOST_PIECES), start + 1, -1):
            joined = trimmed(text[matches[start].start() : matches[end - 1].end()])
            is_list = "\n" in joined and all(map(self.find, joined.split("\n")))
            if not (is_list or re.search('[;；"]', joined)) and (name := self.find(joined)):
                return end, name
        return start + 1, ""

    def _expanded(self, piece: str, words: list[str]) -> list[str]:
        """A piece of a list, given the ``words`` that it has if it is nothing but names."""
        if self.exact.issuperset(words):
            return words
        if means_none(piece):
            return []
        joined = [part.strip() for part in _AND.split(piece) if part.strip()]
        is_lag_or_date = re.search(r"\+ ?\d|\d/\d", piece)
        names = [] if is_lag_or_date else [self.find(part) or "" for part in joined]
        if names and all(names):
            return names
        if found := self._item(piece):
            return found
        items = [self._item(word) for word in piece.split()]
        if all(items):
            return [name for item in items for name in item]
        spoilt = "a decimal" if re.fullmatch(r"\d+\.\d+", piece) else "a date"
        if spoilt == "a decimal" or cells.DATE.fullmatch(piece) or _DAY_AND_MONTH.fullmatch(piece):
            raise CellError(
                f"unknown predecessor {quote(piece)}, which looks like a list that a spreadsheet "
                f"turned into {spoilt}; {_ADVICE}"
            )
        return words

    def _item(self, text: str) -> list[str]:
        """What one entry of a list stands for, if anything."""
        if name := self.find(text):
            return [name]
        key = _stem_and_number(text.removeprefix("#"))
        if key and len(self._between(key, key)) == 1:
            return self._between(key, key)  # A spreadsheet turns 01 into 1.
        return self._range(re.sub("(?i) ?fs$", "", text)) or self._range(text) or self._linked(text)

    def _between(self, first: tuple[str, int], last: tuple[str, int]) -> list[str]:
        low, high = (bisect_left(self.numbered, key) for key in (first, (last[0], last[1] + 1)))
        names = [name for *_, name in self.numbered[low:high]]
        return sorted(names, key=self.positions.__getitem__)

    def _range(self, piece: str) -> list[str]:
        """The rows from one to another, or the numbers between, if activities are numbered."""
        for dash in _RANGE.finditer(piece[:500]):
            first, last = self.find(piece[: dash.start()]), self.find(piece[dash.end() :])
            if first and last and first in self.positions and last in self.positions:
                low, high = _stem_and_number(first), _stem_and_number(last)
                if low and high and low[0] == high[0]:
                    names = self._between(low, high)
                else:
                    names = self.order[self.positions[first] : self.positions[last] + 1]
                if names:
                    self.ranges.append(f"{piece} as {len(names)} activities")
                return names
        return []

    def _linked(self, piece: str) -> list[str]:
        """A name with a link as scheduling programs write it, such as 3FS."""
        match = _LINK.fullmatch(fold(piece)) if len(piece) < 300 else None
        if not match or not (name := self.find(match[1])):
            return []
        _, link, sign, lag, unit = match.groups()
        if not (link or unit or sign == "+"):
            return []
        if link in _OTHER_LINKS:
            raise CellError(
                f"{quote(piece)} is a link of the kind {link.upper()}, but an activity can only "
                "wait for another to finish; split that one in two, and name its first part"
            )
        if lag and lag.strip("0."):
            remedy = "add an activity of that duration that needs nobody, and name it instead"
            if sign == "-":
                remedy = "split that activity in two, and name its first part"
            raise CellError(f"{quote(piece)} has a lag, which the model does not have; {remedy}")
        return [name]

    def _all_words(self, pieces: list[str]) -> list[str]:
        return [word for piece in pieces for word in self._words(piece)]

    def _words(self, piece: str) -> list[str]:
        """One name, or several with only spaces between them."""
        whole, words = self.find(piece), piece.split()
        if piece[0] == '"' or len(words) == 1:
            return [whole or cells.unquoted(piece)]
        if whole:
            return [self._unless_list(piece, whole, [self.resolve(word) for word in words])]
        found: list[str] = []
        start = 0
        while start < len(words):  # Names may have spaces, so the longest known one is taken.
            ends = range(min(len(words), start + _MOST_PIECES), start, -1)
            end = next((e for e in ends if self.find(" ".join(words[start:e]))), None)
            if end is None:
                return [piece] if not found else [*found, " ".join(words[start:])]
            found.append(self.resolve(" ".join(words[start:end])))
            start = end
        return found

    def _unless_list(self, text: str, whole: str, listed: list[str]) -> str:
        """The one name in a text. It is a fault if the text is also a list of names."""
        if len(listed) > 1 and self.exact.issuperset(listed):
            raise CellError(
                f"{quote(text)} could be one activity or a list of {len(listed)}; put each name "
                "in double quotes, with semicolons between"
            )
        return whole


def _stem_and_number(name: str) -> tuple[str, int] | None:
    """The parts of a name such as 12 or A12."""
    match = _NUMBERED.fullmatch(name)
    return (fold(match[1]), int(match[2])) if match else None
