"""Finding a table's header, in one row or two, and what each of its headings means."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from difflib import get_close_matches
from itertools import islice, zip_longest
from typing import Any, NamedTuple

from skillevo.files.text import fold
from skillevo.model.schema import quote
from skillevo.spreadsheets import vocabulary
from skillevo.spreadsheets.cells import CellError, Unreadable, is_blank, text_of
from skillevo.spreadsheets.layout import MOST_TITLE_ROWS, SKILL_PREFIX, STAND_INS, Layout
from skillevo.spreadsheets.references import Names
from skillevo.spreadsheets.vocabulary import closeness, is_counter, is_unit, time_unit, unqualified

NO_SKILLS = Names(())


class Meaning(NamedTuple):
    """One of our headings, or a skill. Of two columns with one meaning, the lower rank is read."""

    rank: int
    name: str
    is_skill: bool = False
    remark: str = ""


@dataclass(frozen=True)
class Header:
    """The rows of a header, and for each column its text and what that means, if anything."""

    rows: tuple[int, ...]
    texts: list[str]
    meanings: list[Meaning | None]

    def columns(self, heading: str) -> list[int]:
        """The columns that stand for one of our headings, with the closest wording first."""
        known = sorted((m, column) for column, m in enumerate(self.meanings) if m)
        return [column for m, column in known if m.name == heading and not m.is_skill]

    def missing(self, layout: Layout) -> list[str]:
        """The required headings that this header lacks."""
        found = {m.name for m in self.meanings if m and not m.is_skill}
        found |= {STAND_INS[name] for name in found if name in STAND_INS}
        return [heading for heading in layout.required if heading not in found]

    def fit(self, layout: Layout) -> tuple[int, ...]:
        """How well this header suits a table. Of two fits, the greater is the better."""
        known = [meaning for meaning in self.meanings if meaning]
        return (
            len({m.name for m in known if m.is_skill}) - len(self.missing(layout)),
            not self.missing(layout),
            len({(m.name, m.is_skill) for m in known}),
            sum(is_unit(m.remark) for m in known),
            sum(map(bool, self.texts)) > 1,  # A row with a single text is more likely a title.
            -len(self.rows),
            sum(m.rank == 0 for m in known),
        )

    def advice(self, wanted: str) -> str:
        """What to do about a missing column. Renaming is offered only for a likely misspelling."""
        unknown = [t for t, m in zip(self.texts, self.meanings, strict=True) if t and not m]
        for text in unknown:
            if _is_misspelling(fold(text), fold(wanted)):
                return f"the nearest is {quote(text)}. Rename that, or add the column"
        if not unknown:
            return "add the column"
        listed = ", ".join(map(quote, unknown[:8]))
        return f"add the column. Headings that were not understood include {listed}"


def _is_misspelling(text: str, word: str) -> bool:
    """Another first letter or number makes another word, as in MIG and TIG, or A1 and A2."""
    if text[:1] != word[:1] or re.findall(r"\d", text) != re.findall(r"\d", word):
        return False
    return abs(len(text) - len(word)) <= 2 and bool(get_close_matches(text, [word], 1, 0.75))


def find_header(rows: Mapping[int, list[Any]], layout: Layout, skills: Names = NO_SKILLS) -> Header:
    """The topmost of the headers that fit best. It may lack some headings."""
    headers = _candidates(rows, layout, skills)
    return max(headers, key=lambda header: header.fit(layout), default=Header((1,), [], []))


def meaning(text: str, layout: Layout, skills: Names) -> Meaning | None:
    """Our own heading comes first, then a skill's name, and only then any other wording."""
    if not text:
        return None
    for heading in layout.headings:
        if closeness(text, heading) == 0:
            return Meaning(0, heading)
    marked = fold(text).startswith(SKILL_PREFIX.strip())
    if skill := _skill(text.partition(":")[2].strip() if marked else text, layout, skills):
        return Meaning(0, skill, True)
    stem, remark = vocabulary.split_remark(text)
    if skill := _skill(stem, layout, skills):
        return Meaning(1, skill, True, remark)
    if "duration" in layout.required and time_unit(unqualified(text)):
        return Meaning(99, "duration", False, unqualified(text))  # "Hours" is the last resort.
    for headings in ([*layout.headings, *layout.read_only], layout.auxiliary):
        if found := [m for heading in headings if (m := _worded(text, heading, layout))]:
            return min(found)
    return None


def _worded(text: str, heading: str, layout: Layout) -> Meaning | None:
    """A heading's meaning, if a text words it with a remark, as a whole, or with a number."""
    stem, remark = vocabulary.split_remark(text)
    wordings = [(stem, remark)]
    if remark:
        if is_unit(remark) and heading in vocabulary.PERSONAL_HEADINGS:
            wordings.clear()  # "First year" is not a first name in years.
        wordings.append((text, ""))
    if heading in layout.repeatable:
        wordings.append((vocabulary.unnumbered(text), ""))
    for wording, remark in wordings:
        if (rank := closeness(wording, heading)) is not None:
            return Meaning(1 + rank, heading, False, remark)
    return None


def _skill(text: str, layout: Layout, skills: Names) -> str | None:
    try:
        return skills.find(text) if layout.has_skills and text else None
    except CellError:  # The text could be either of two skills, so it counts as neither.
        return None


def _candidates(rows: Mapping[int, list[Any]], layout: Layout, skills: Names) -> Iterator[Header]:
    above = None
    for number, row in islice(rows.items(), MOST_TITLE_ROWS):
        texts = ["" if isinstance(c, Unreadable) or is_blank(c) else text_of(c) for c in row]
        single = Header((number,), texts, [meaning(text, layout, skills) for text in texts])
        if above and above.rows[0] == number - 1:
            stacked = _stack(above, single, layout, skills)
            if stacked:
                yield stacked
        yield single
        above = single


def _stack(upper: Header, lower: Header, layout: Layout, skills: Names) -> Header | None:
    """Two rows as one header, unless the lower holds a value under a heading of the upper."""
    texts, meanings = [], []
    for top, bottom in zip_longest(upper.texts, lower.texts, fillvalue=""):
        options = [bottom or top]
        if top and bottom:
            options = [f"{top} {bottom}", bottom]
            if is_unit(bottom) or is_counter(bottom):
                options.insert(0, f"{top} ({bottom})")
        known = [(text, found) for text in options if (found := meaning(text, layout, skills))]
        if bottom and not known and meaning(top, layout, skills):
            return None
        text, found = known[0] if known else (options[-1], None)
        if bottom and found and found.remark and not found.is_skill and found.name == layout.label:
            return None  # Names have no unit, so "h" under "skill" is a skill.
        texts.append(text)
        meanings.append(found)
    return Header(upper.rows + lower.rows, texts, meanings)
