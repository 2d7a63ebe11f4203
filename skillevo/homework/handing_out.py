"""Which code each student of a class gets, so that a code never changes hands.

A student keeps an earlier code only if nothing contradicts that they are the same person.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Hashable
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from skillevo.files.text import fold
from skillevo.homework.class_list import Student, bare_id, words_of
from skillevo.homework.records import Handout, page_name
from skillevo.model.errors import InputError
from skillevo.teaching.worksheet.exercises import code_for

_LONGEST_SERIAL = 2  # An ID of this many digits may be a place on the list, which others get later.
_MOST_NAMED = 20
_HOW_TO_SETTLE = """To settle each of these:
- If it is the same person, correct their name, ID and address in {index} to those of the list.
- If it is somebody else, first run with a list that has neither, and then add the newcomer.
- If the IDs are just places on the list, take that column out of the list.
- If namesakes have no ID, give each one, both in the list and in the index."""


@dataclass(frozen=True, eq=False)
class _Person:
    """A student or a row of the index, in the form in which the two are compared."""

    ids: tuple[str, ...]
    email: str
    words: tuple[str, ...]

    @classmethod
    def of(cls, row: Student | Handout) -> "_Person":
        """Version 1 of the index may have a whole line as the name, as in "6. Ann Lee (10107)"."""
        name = re.sub(r"^\d{1,3}[.)、] ?(?=\D)", "", fold(row.name))
        ids = [row.id, *getattr(row, "other_ids", ())]
        if not row.id and (found := re.search(r"[a-z]{0,4}\d{5,}[a-z]?", name)):
            name, ids = name.replace(found[0], " "), [found[0]]
        if name in (fold(row.id), fold(row.email)):
            name = ""
        family, _, given = name.partition(",")  # "Lee, Ann" is "Ann Lee".
        words = tuple(words_of(f"{given} {family}"))
        return cls(tuple(bare_id(code) for code in ids if code), fold(row.email), words)

    def clues(self) -> list[Hashable]:
        """The values under which a match is looked for."""
        return [clue for clue in (*self.ids, self.email, self.words) if clue]


def hand_out(
    students: list[Student],
    listed: list[Handout],
    former: list[Handout],
    seed: int,
    graded: bool,
    index: Path,
) -> tuple[list[Handout], list[Handout]]:
    """Each student's code, and the earlier codes of those who are not on the list.

    ``listed`` are the rows of the ``index``, and ``former`` those that had left it before.
    """
    new = {_Person.of(student): student for student in students}
    earlier = {_Person.of(handout): handout for handout in listed + former}
    on_index = list(earlier)[: len(listed)]
    kept = _paired(list(new), on_index)
    unclaimed = set(on_index).difference(kept.values())
    left_over = [person for person in on_index if person in unclaimed]
    doubts = [
        f"- {new[person]} may or may not be {_described(earlier[other])}."
        for person in new
        if person not in kept
        for other in left_over
        if _compare(person, other) != "other"
    ]
    if doubts:
        more = [f"- There are {len(doubts) - _MOST_NAMED:,} more."] * (len(doubts) > _MOST_NAMED)
        head = "it is unclear who keeps which code, so nothing was written."
        advice = _HOW_TO_SETTLE.format(index=index.as_posix())
        raise InputError("\n".join([head, *doubts[:_MOST_NAMED], *more, advice]))
    kept |= _paired([person for person in new if person not in kept], list(earlier)[len(listed) :])

    taken = {handout.code for handout in earlier.values()}
    numbers = [int(h.file.partition("-")[0]) for h in earlier.values() if h.file]
    number = max(numbers, default=0)
    uses = Counter(bare_id(student.id) for student in students)
    handouts = []
    for person, student in new.items():
        if person in kept:
            *_, code, file, text = earlier[kept[person]]
        else:
            has_own_id = student.id and uses[bare_id(student.id)] == 1
            file, text = "", bare_id(student.id) if has_own_id else student.key
            while (code := code_for(text, seed, graded)) in taken:
                text += "+"  # Somebody else already has the sheet of this text.
            taken.add(code)
        if not file:
            number += 1
            file = page_name(number, student.name)
        handouts.append(Handout(student.name, student.id, student.email, code, file, text))
    claimed = set(kept.values())
    return handouts, [handout for person, handout in earlier.items() if person not in claimed]


def _described(handout: Handout) -> str:
    details = ", ".join(filter(None, [handout.id, handout.email, handout.code]))
    return f"{handout.name} ({details}) of the index"


def _paired(people: list[_Person], earlier: list[_Person]) -> dict[_Person, _Person]:
    """The pairs that are surely one person, and in which neither could be somebody else."""
    by_clue = defaultdict(list)
    for other in earlier:
        for clue in other.clues():
            by_clue[clue].append(other)
    pairs: dict[_Person, _Person] = {}
    taken: set[_Person] = set()
    # An ID or an address goes first, so that a name alone is compared with whoever is left.
    for by_name in (False, True):
        matches = {}
        for person in (person for person in people if person not in pairs):
            clues = [person.words] if by_name else [*person.ids, person.email]
            found = dict.fromkeys(o for clue in clues for o in by_clue.get(clue, []))
            matches[person] = [o for o in found if o not in taken and _compare(person, o) == "same"]
        claimants = defaultdict(list)
        for person, others in matches.items():
            for other in others:
                claimants[other].append(person)
        for person, others in matches.items():
            rivals = claimants[others[0]] if others else []
            # Namesakes who have nothing else keep their order, if their number is unchanged.
            are_alike = not any(each.ids or each.email for each in [*others, *rivals])
            if len(others) == len(rivals) and (len(others) == 1 or (others and are_alike)):
                pairs[person] = others[rivals.index(person)]
        taken = set(pairs.values())
    return pairs


def _compare(new: _Person, old: _Person) -> Literal["same", "unclear", "other"]:
    """Whether two rows are one person, by their IDs, their addresses and their names."""
    same_id = bool(old.ids) and old.ids[0] in new.ids
    same_email = bool(new.email) and new.email == old.email
    same_name = bool(new.words) and new.words == old.words
    words, old_words = set(new.words), set(old.words)
    is_similar = bool(words and old_words) and (words <= old_words or old_words <= words)
    if not (same_id or same_email or is_similar):
        return "other"
    # A login and a student number are two kinds of ID, so they do not contradict each other.
    rival_ids = [i for i in new.ids for o in old.ids if i != o and i.isdigit() == o.isdigit()]
    other_id = bool(rival_ids) and not same_id
    other_email = bool(new.email and old.email) and not same_email
    other_name = bool(words and old_words) and not is_similar
    is_serial = bool(old.ids) and old.ids[0].isdigit() and len(old.ids[0]) <= _LONGEST_SERIAL

    if same_email and (same_id or is_similar or not (other_id or other_name)):
        return "same"
    if same_id and not is_serial and not other_name and (is_similar or not other_email):
        return "same"
    if (same_name or (same_id and not (words and old_words))) and not (other_id or other_email):
        return "same"
    if other_id + other_email + other_name > 1:
        return "other"
    if other_id and not is_serial and not same_email and len(rival_ids[0]) == len(old.ids[0]):
        return "other"  # Two student numbers of one pattern belong to two people.
    return "unclear"
