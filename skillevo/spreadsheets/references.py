"""Finding a name that is defined elsewhere, however it was typed."""

from collections.abc import Iterable
from difflib import get_close_matches

from skillevo.files.text import fold
from skillevo.model.schema import quote
from skillevo.spreadsheets.cells import CellError, unquoted, without_point_zero


class Names:
    """Known names, found exactly, or else regardless of case and spacing."""

    def __init__(self, names: Iterable[str]) -> None:
        self.exact = set(names)
        self.folded: dict[str, list[str]] = {}
        for name in sorted(self.exact):
            self.folded.setdefault(fold(name), []).append(name)

    def find(self, text: str) -> str | None:
        """The known name that a text stands for, or None. One that could be two is a fault."""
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

    def resembles(self, text: str) -> bool:
        """Whether a text is a known name, or a slight misspelling of one."""
        if fold(text) in self.folded or fold(unquoted(text)) in self.folded:
            return True
        return bool(get_close_matches(fold(text)[:60], self.folded, 1, 0.75))
