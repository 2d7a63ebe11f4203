"""What a row's own words say about it, in a line's sheets and in a class list alike."""

import re
from collections import Counter
from collections.abc import Collection

from skillevo.files.text import fold
from skillevo.spreadsheets.vocabulary import CHINESE, plain, values

# A name may begin with an initial, or with a word that is also one for titles.
_NAME_START = re.compile(r"([A-Z]\.|Ta|Mark)( [A-Z]|$)")


def without_remark(name: str) -> str:
    """A remark such as "(class rep)" or "- joined late" says nothing about the name before it."""
    return re.sub(r"(?<=.)([(（]| [-–] [a-z]).*", "", name).strip()


def traits(name: str) -> set[str]:
    """How a name is written, so that a row can be compared with its neighbours."""
    words = name.split()
    found = {
        "one word": len(words) == 1,
        # In a phrase, such as "Backup heads", the start is a capital and the last word is not.
        "phrase": len(words) > 1 and words[0][0].isupper() and words[-1].islower(),
        "digits": bool(re.search(r"\d", name)),
        "colon": bool(re.search("[:：]", name)),
    }
    return {trait for trait, is_found in found.items() if is_found}


def usual_traits(names: Collection[str]) -> set[str]:
    """The traits that most of some names have."""
    uses = Counter(trait for name in names for trait in traits(name))
    return {trait for trait, count in uses.items() if 2 * count > len(names)}


def whole_name(given: str, name: str, family: str) -> str:
    """A column called "name" may hold the whole name, or the part that the other column lacks."""
    if name and all(fold(part) in fold(name) for part in (given, family)):
        return name
    first, last = given or name, family or name
    is_chinese = re.fullmatch(f"[{CHINESE}]+", first + last)
    return last + first if is_chinese else f"{first} {last}".strip()


def mentions(text: str, *kinds: str) -> bool:
    """Whether a text has a word from some lists of values."""
    return bool(values(*kinds).search(plain(text)))


def is_exactly(text: str, *kinds: str) -> bool:
    """Whether a text is one entry of some lists of values, and nothing more."""
    return bool(values(*kinds).fullmatch(plain(text)))


def is_label(text: str, *kinds: str) -> bool:
    """Whether a text has a word from some lists, and no word that could make it a name."""
    if re.fullmatch(f"[{CHINESE}]{{2,3}}", text):  # A family name may stand before any word.
        return bool(values(*kinds).match(text))
    if _NAME_START.match(text):
        return False
    rest = values(*kinds, "doubtful").sub("", plain(text))
    return mentions(text, *kinds) and not re.search(rf"[^\W\d{CHINESE}]{{2}}", rest)


def is_inactive(heading: str, text: str, kind: str) -> bool:
    """Whether a cell under "status", "active" or "inactive" says that its row does not count.

    ``kind`` is the list of such statuses: "left" for people, or "cancelled" for work.
    """
    if heading == "active" and is_exactly(text, "no"):
        return True
    if heading == "inactive" and is_exactly(text, "yes"):
        return True
    if values("present").match(plain(text)):
        return is_exactly(text, kind)
    return bool(values(kind).match(plain(text)))
