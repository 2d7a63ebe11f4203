"""Comparing an answer with the steps of its exercise, and explaining its first mistake."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from skillevo.paper.decoder import Pick
from skillevo.teaching.worksheet.notation import Item

# The third decimal may be rounded either way.
_TOLERANCE = 0.0011
UNREADABLE = "Wrote something that could not be read"
_NO_CANDIDATE = {
    "activity": "Picked an activity that was not ready, or was already placed",
    "skill": "Picked a skill that the activity did not need, or that already had a column",
    "worker": "Picked a worker who lacked the skill, or was already in the crew",
}


@dataclass(frozen=True)
class Feedback:
    """The mark for an answer. It is true if the answer is right, and shows as its message.

    Attributes
    ----------
    correct
        Whether the answer is right.
    message
        "Correct.", or the first mistake and why it is one.
    """

    correct: bool
    message: str

    def __bool__(self) -> bool:
        return self.correct

    def __repr__(self) -> str:
        return self.message


@dataclass(frozen=True)
class Step:
    """One part of an exercise: its question, its answer, and the working.

    It may be about an ``activity``, and may be one ``pick`` of the decoder.
    """

    question: str
    answer: str | float
    working: str
    activity: str | None = None
    pick: Pick | None = None

    def is_about(self, item: Item) -> bool:
        """Whether all that an item says of its activity and its skill fits this step."""
        skill = self.pick.skill if self.pick else None
        return item.activity in (None, self.activity) and item.skill in (None, skill)


class Mistake(NamedTuple):
    """How many steps were right before it, what to tell the student, and its kind."""

    steps_right: int
    message: str
    cause: str


RIGHT = Feedback(True, "Correct.")


def first_mistake(steps: Sequence[Step], items: Sequence[Item]) -> Mistake | None:
    """Follow an answer from left to right. A right answer has no mistake."""
    items = in_order_of(steps, items)
    for done, step in enumerate(steps):
        if done == len(items):
            so_far = f"Right so far, with {len(steps) - done} to go." if done else "No answer yet."
            return Mistake(done, f"{so_far} {step.question}", "Stopped before the end")
        item = items[done]
        if not (step.is_about(item) and any(_is_same(m, step.answer) for m in item.meanings)):
            if _is_in_unknown_form(steps, items):
                return _unreadable(done, steps, items)
            where = f"Step {done + 1} is wrong." if len(steps) > 1 else "That is wrong."
            message = f"{where} {step.question} You gave {_shown(step, item)}. {step.working}"
            return Mistake(done, message, _cause(step, item))
    if len(items) > len(steps):
        if _is_in_unknown_form(steps, items):
            return _unreadable(len(steps), steps, items)
        return Mistake(len(steps), f"Too many: the answer has only {len(steps)}.", "Gave too many")
    return None


def _is_in_unknown_form(steps: Sequence[Step], items: Sequence[Item]) -> bool:
    """With twice too many items, the answer probably has labels that we cannot read."""
    return len(items) >= 2 * len(steps) or not all(map(_is_readable, items))


def _is_readable(item: Item) -> bool:
    """A name such as W9 is plain enough, even if the sheet has no such worker."""
    return bool(item.meanings or re.fullmatch(r"[A-Za-z]?\d", item.text))


def _unreadable(done: int, steps: Sequence[Step], items: Sequence[Item]) -> Mistake:
    """It may be a right answer in a form that we do not know, so it is not called wrong."""
    strange = next((f" “{_shown(steps[0], i)}” in" for i in items if not _is_readable(i)), "")
    form = f"a list of {len(steps)}, with commas" if len(steps) > 1 else "one number"
    message = f"We could not read{strange} that answer. Give it as {form} and nothing else."
    return Mistake(done, message, UNREADABLE)


def in_order_of(steps: Sequence[Step], items: Sequence[Item]) -> Sequence[Item]:
    """Crews and times that each name their activity may come in any order of the activities."""
    asks_for_order = any(step.pick and step.pick.kind != "worker" for step in steps)
    order = [step.activity for step in steps]
    if asks_for_order or not all(item.activity and item.activity in order for item in items):
        return items
    return sorted(items, key=lambda item: order.index(item.activity))


def _is_same(given: str | float, answer: str | float) -> bool:
    if isinstance(given, str) or isinstance(answer, str):
        return given == answer
    return math.isclose(given, answer, abs_tol=_TOLERANCE)


def _shown(step: Step, item: Item) -> str:
    """An item for a message, with what it is for if that is the mistake."""
    text = " ".join(item.text.split()).rstrip(".")
    if len(text) > 60:
        text = f"{text[:57]}..."
    if not step.is_about(item):
        if item.skill:
            text += f" on {item.skill}"
        if item.activity:
            text += f" for activity {item.activity}"
    return text


def _cause(step: Step, item: Item) -> str:
    """The kind of a mistake, by which those of a class are counted."""
    if not step.is_about(item):
        return "Answered for another activity or skill"
    if not item.meanings:
        return "Named something that is not on the sheet"
    given, pick = item.meanings[0], step.pick
    if pick is None:
        is_low = float(given) < float(step.answer)
        return "Gave too small a number" if is_low else "Gave too large a number"
    if given not in pick.candidates:
        return _NO_CANDIDATE[pick.kind]
    if not any(pick.gaps):
        return "Took the wrong one of the candidates, in a plain pick"
    if pick.gaps[pick.candidates.index(given)]:
        return "Took the wrong trainee, in a roulette"
    return "Passed over a trainee, for a worker with no gap"
