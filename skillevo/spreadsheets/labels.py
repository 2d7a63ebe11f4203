"""The one rule for labels, roles and statuses, in a line's sheets and in a class list alike.

A cell counts only if the whole of it is in ``vocabulary.toml``. How a name sounds is no evidence.
"""

import re

from skillevo.files.text import fold
from skillevo.spreadsheets.vocabulary import CHINESE, plain, values


def whole_name(given: str, name: str, family: str) -> str:
    """A column called "name" may hold the whole name, or the part that the other column lacks."""
    if name and all(fold(part) in fold(name) for part in (given, family)):
        return name
    first, last = given or name, family or name
    is_chinese = re.fullmatch(f"[{CHINESE}]+", first + last)
    return last + first if is_chinese else f"{first} {last}".strip()


def mentions(text: str, *kinds: str) -> bool:
    """Whether a text has a word from some lists of values. That never leaves a row out."""
    return bool(values(*kinds).search(plain(text)))


def is_exactly(text: str, *kinds: str) -> bool:
    """Whether a text is one entry of some lists of values, and nothing more."""
    return bool(values(*kinds).fullmatch(plain(text)))


def is_label(text: str, *kinds: str) -> bool:
    """As ``is_exactly``, but without any numbers and units, as in "Section 2" or "Total (h)"."""
    return is_exactly(re.sub(r"[\d#]+|(?<=\w) ?\([^()]*\)$", " ", text), *kinds)


def is_inactive(heading: str, text: str, kind: str) -> bool:
    """Whether a cell says that its row does not count. ``kind`` lists the statuses that do so."""
    if heading in ("active", "enrolled") and is_exactly(text, "no"):
        return True
    if heading in ("inactive", "dropped") and is_exactly(text, "yes"):
        return True
    return is_label(values("date").sub(" ", plain(text)), kind)
