"""Cells that refer to names defined elsewhere, such as lists of predecessors."""

import re
from collections.abc import Iterable, Sequence
from typing import Any

from skillevo.files.sheets.cells import (
    CellError,
    fold,
    is_blank,
    quoted,
    text_of,
    trimmed,
    unquoted,
    without_point_zero,
)
from skillevo.model.schema import quote

_SEPARATORS = ",;，；、\n"
_PIECE = re.compile(rf'\s*("(?:[^"\\]|\\.)*")\s*(?=[{_SEPARATORS}]|$)|([^{_SEPARATORS}]+)')
_DATE = re.compile(
    r"\d{1,4}[-/.]\d{1,2}[-/.]\d{1,4}.*|\d{1,2}[-/ ]\w{3}|\w{3}[-/ ]\d{1,4}|\d+月\d+日"
)
_ADVICE = "format the column as text, and type the list again with semicolons"


class Names:
    """Known names, found exactly, or else regardless of case and spacing."""

    def __init__(self, names: Iterable[str]) -> None:
        self.exact = set(names)
        self.folded: dict[str, list[str]] = {}
        for name in sorted(self.exact):
            self.folded.setdefault(fold(name), []).append(name)

    def find(self, text: str) -> str | None:
        name = unquoted(text)
        if name in self.exact:
            return name
        matches = self.folded.get(fold(name)) or self.folded.get(without_point_zero(name), [])
        if len(matches) > 1:
            raise CellError(f"{quote(name)} could be {quote(matches[0])} or {quote(matches[1])}")
        return matches[0] if matches else None

    def resolve(self, text: str) -> str:
        """The known name, or else the text, which validation then reports as unknown."""
        return self.find(text) or unquoted(text)

    def split(self, cell: Any) -> list[str]:
        """The names in a list separated by commas, semicolons, Chinese commas or spaces."""
        if is_blank(cell):
            return []
        text = text_of(cell)
        if (whole := self.find(text)) and text[0] == '"':
            return [whole]
        if isinstance(cell, float) and not cell.is_integer():
            if whole and not all(self.find(part) for part in text.split(".")):
                return [whole]
            raise CellError(f"the predecessors have become the decimal {text}; {_ADVICE}")
        pieces = [trimmed(match[1] or match[2]) for match in _PIECE.finditer(text)]
        listed = [name for piece in pieces if piece for name in self._words(piece)]
        if whole:
            return self._either(text, whole, listed)
        for piece in pieces:
            spoilt = "a decimal" if re.fullmatch(r"\d+\.\d+", piece) else "a date"
            suspect = spoilt == "a decimal" or _DATE.fullmatch(piece)
            if suspect and not self.exact.issuperset(self._words(piece)):
                raise CellError(
                    f"unknown predecessor {quote(piece)}, which looks like a list that a "
                    f"spreadsheet turned into {spoilt}; {_ADVICE}"
                )
        return listed

    def join(self, names: Sequence[str]) -> str | None:
        """A list that ``split`` reads back exactly."""
        try:
            if self.split("; ".join(names)) == list(names) and "_x" not in "".join(names).replace(
                "x005F", "_x"
            ):
                return "; ".join(names) or None
        except CellError:
            pass
        return "; ".join(map(quoted, names))

    def _words(self, piece: str) -> list[str]:
        """One name, or several with only spaces between them."""
        whole, words = self.find(piece), piece.split()
        if piece[0] == '"' or len(words) == 1:
            return [whole or unquoted(piece)]
        if whole:
            return self._either(piece, whole, [self.resolve(word) for word in words])
        found, start = list[str](), 0
        while start < len(words):  # the longest known name first, as names may have spaces
            ends = range(min(len(words), start + 8), start, -1)
            end = next((e for e in ends if self.find(" ".join(words[start:e]))), None)
            if end is None:
                return [piece] if not found else [*found, " ".join(words[start:])]
            found.append(self.resolve(" ".join(words[start:end])))
            start = end
        return found

    def _either(self, text: str, whole: str, listed: list[str]) -> list[str]:
        if len(listed) > 1 and self.exact.issuperset(listed):
            raise CellError(
                f"{quote(text)} could be one activity or a list of {len(listed)}; put each name "
                "in double quotes, with semicolons between"
            )
        return [whole]
