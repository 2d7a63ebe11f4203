"""Matching a text against the words of ``vocabulary.toml``."""

import re
import tomllib
import unicodedata
from functools import cache, lru_cache
from importlib.resources import files

from skillevo.files.text import fold

CHINESE = "一-鿿"  # This is a range of characters, for a regular expression.
_WORDS = tomllib.loads(files(__package__).joinpath("vocabulary.toml").read_text("utf-8"))
PERSONAL_HEADINGS = _WORDS["personal_headings"]
_SYNONYMS = _WORDS["sheets"] | _WORDS["settings"] | _WORDS["headings"] | PERSONAL_HEADINGS
_COUNTER = re.compile(r"people|persons?|workers?|men|heads?|aircraft|units?|pcs|[x×人名架台个]")


def time_unit(text: str) -> str:
    """Our name for a unit of time, or "". A question mark after it only marks an estimate."""
    text = fold(text).rstrip("?.")
    return next((unit for unit, words in _WORDS["time"].items() if re.fullmatch(words, text)), "")


def money_unit(text: str) -> str:
    """Our name for a currency, or ""."""
    text = fold(text)
    if re.fullmatch("chf|cad|aud|inr|sek|nok|dkk|pln|czk|brl|mxn|krw|[₹₩₽]", text):
        return text.upper()
    if re.fullmatch("k[€£$]", text):
        return text
    return next((unit for unit, words in _WORDS["money"].items() if re.fullmatch(words, text)), "")


@lru_cache(4096)
def is_unit(text: str) -> bool:
    """Whether a text is a unit of time, a currency or the per cent sign."""
    return bool(text.strip() == "%" or time_unit(text) or money_unit(text))


def is_counter(text: str) -> bool:
    """Whether a word only says what is counted."""
    return bool(_COUNTER.fullmatch(fold(text).strip("()")))


@lru_cache(4096)
def plain(text: str) -> str:
    """A text's words, without case, accents or punctuation."""
    letters = unicodedata.normalize("NFKD", fold(text)[:300])
    unaccented = "".join(letter for letter in letters if not unicodedata.combining(letter))
    return " ".join(re.findall(r"[^\W_]+|#", unaccented))


@cache
def _any_of(listed: str) -> re.Pattern[str]:
    """A pattern for the words of a list. Chinese has no spaces, so it is found inside a text."""
    words = sorted(map(plain, listed.split(",")), key=len, reverse=True)
    # The character 已 before a word only means "already".
    patterns = (f"已?{w}" if re.match(f"[{CHINESE}]", w) else rf"\b{w}\b" for w in words)
    return re.compile("|".join(patterns))


def values(*kinds: str) -> re.Pattern[str]:
    """A pattern that finds the words of some lists of values, such as "staff", in plain text."""
    return _any_of(",".join(_WORDS["values"][kind] for kind in kinds))


@lru_cache(4096)
def unqualified(text: str, section: str = "headings") -> str:
    """A heading without words such as "estimated", which do not change its meaning."""
    return _any_of(_WORDS["qualifiers"][section]).sub("", plain(text)).strip()


@lru_cache(4096)
def _key(text: str) -> str:
    words = re.sub("^(what is |enter )?your ", "", plain(text))  # A form words it as a question.
    return re.sub("s$", "", re.sub("ies$", "y", words.replace(" ", "")))


@cache
def _ranks(word: str) -> dict[str, int]:
    keys = dict.fromkeys(map(_key, [word, *_SYNONYMS[word].split(",")]))
    return {key: rank for rank, key in enumerate(keys, 1)}


@lru_cache(4096)
def closeness(text: str, word: str) -> int | None:
    """0 if a text is our word, 1 if it is another form of it, more for a synonym, or else None."""
    if fold(text).replace("_", " ") == fold(word):
        return 0
    ranks = _ranks(word)
    if _key(text) in ranks:
        return ranks[_key(text)]
    # A heading in two languages, or with a slash, has our word in each part.
    parts = list(filter(plain, re.findall(f"[{CHINESE}]+|[^{CHINESE}/]+", text)))
    section = "personal_headings" if word in PERSONAL_HEADINGS else "headings"
    if parts and all(_key(p) in ranks or _key(unqualified(p, section)) in ranks for p in parts):
        return 1 + len(ranks)
    return None


@lru_cache(4096)
def split_remark(text: str) -> tuple[str, str]:
    """A heading such as "Duration (h)" or "duration in hours", as its stem and its remark."""
    text = fold(text)[:300].removeprefix("(*)")  # Primavera marks a computed column so.
    if match := re.fullmatch(r"([^(\[【]*?) ?[(\[【](?:in |单位:)?(.*)[)\]】] ?[*:]?", text):
        return match[1], match[2].strip()
    match = re.fullmatch(r"(.+?)(?: in |[ ,/_]+|(?=%))([^ ,/_]+)", text)
    return (match[1], match[2]) if match and is_unit(match[2]) else (text, "")


def unnumbered(text: str) -> str:
    """A heading without what tells it from its like, as in "Predecessor 2" or "Student B"."""
    return " ".join(re.sub(r"#? ?(?<!\d)\d\d?(?!\d)| [a-f]$", " ", plain(text)).split())
