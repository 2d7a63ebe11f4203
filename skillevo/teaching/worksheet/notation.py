"""Reading a student's answer, however it is typed, in any form that our pages print."""

import re
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, Literal, NamedTuple

import numpy as np
import pandas as pd

from skillevo.display import key_place, key_rows
from skillevo.model.errors import InputError
from skillevo.model.instance import Instance

AnswerKind = Literal["activity", "skill", "worker", "finish", "number"]

_SEPARATORS = r"\s\u200b,;:、。|/&+=−→>\[\](){}'\"“”‘’`"
# Two items may also be joined by "and" or "then", or a dash or a dot that is no part of a number.
_BETWEEN = rf"[{_SEPARATORS}]|[-–.](?![\d.])|(?<=\w)[-–]|(?<=\D)\.|\b(?:and|then)\b"
# An item ends where no letter, digit or further decimals follow.
_ENDS = r"(?!\w|\.\d*[1-9])"
_NUMBER = r"(?:(?<!\w)-)?(?:\d+\.\d+|(?<!\w)\.\d+|\d+)(?:[eE][-+]\d+)?"
# A numbered name may be introduced, as in "worker 2".
_WORDS = {"activity": "activity|job|a", "skill": "skill", "worker": "worker"}
_GAP = r"[\s,;|\"()]+"  # This stands between the cells of a pasted table.
_OF = r"[\s)]+(?:of|in|for|on)\s+"
# A label ends in a colon, unless colons join all the items, as in 2:1:3.
_COLON = r"['\"]?\s*[:=](?!\s*\d+:)"
_RUN_TOGETHER = re.compile(r"\b(?:[A-Za-z]\d+){2,}\b")
# After a number, these words go on with a sum or offer another number, and so begin no remark.
_NO_REMARK = r"(?:x|times|plus|minus|over|or|and|to(?= ?\d))\b"
_COUNTER = re.compile(
    r"(?:\b(?:column|stage|step|pick) ?)?(?<![\w.(])(\d\d?)(?:[:)]|\.(?=\s))(?=\s*\w)", re.I
)


class Item(NamedTuple):
    """One part of an answer as it was typed, and the names or numbers that it may mean, if any.

    ``activity`` and ``skill`` are what the student says that it is for, as in "W4 (S3)".
    """

    text: str
    meanings: tuple[str | float, ...]
    activity: str | None = None
    skill: str | None = None


class Notation:
    """Splits answers into items. It knows the instance's names, as one may hold a comma."""

    def __init__(self, instance: Instance) -> None:
        names = {
            "activity": [activity.name for activity in instance.projects[0].activities],
            "skill": instance.skills,
            "worker": [worker.name for worker in instance.workers],
        }
        self._patterns = {
            kind: {name: _name_pattern(name, _WORDS[kind]) for name in names[kind]}
            for kind in names
        }
        self._any = {kind: _any_of(self._patterns[kind]) for kind in names}
        self._any["finish"] = _NUMBER + _ENDS
        # Beside a worker, a skill must be written in full, since a bare 2 is the next worker.
        in_full = _any_of({name: _literal(name) for name in instance.skills})
        self._full_skill = f"(?!{self._any['worker']}){in_full}"

    def items(self, kind: AnswerKind, answer: Any, count: int) -> list[Item]:
        """The items of an answer, which should have ``count`` of them."""
        if isinstance(answer, pd.DataFrame) and len(answer.columns) > 1:
            answer = answer.to_csv(sep="\t", index=False)
        text = _as_text(answer).strip()
        if kind == "number":
            return [Item(text, _readings(text))] if text else []
        if re.search(r"arithmetic\W+picked", text):
            return self._from_picks_table(kind, text)
        if re.search(r"start\W+finish", text):
            return self._from_schedule_table(kind, text)
        if kind in ("skill", "worker"):
            text = _RUN_TOGETHER.sub(self._apart, text)
        if kind != "finish" and _COUNTER.findall(text) == [str(n + 1) for n in range(count)]:
            text = _COUNTER.sub(" ", text)
        if kind == "finish" and ":" not in text and (spans := self._from_spans(text)):
            return spans
        items = self._from_list(kind, text)
        # Words may lead up to a whole answer, as in "The order is 2, 1, 3".
        first = next((n for n, item in enumerate(items) if item.meanings), 0)
        if len(items) - first >= count and all(item.text.isalpha() for item in items[:first]):
            items = items[first:]
        # A remark in words may follow it, as in "2, 1, 3 (I think)".
        if all(item.text.isalpha() and not item.meanings for item in items[count:]):
            return items[:count]
        return items

    def _apart(self, run: re.Match[str]) -> str:
        """Such as "S1S2S3" with spaces, unless that is itself a name."""
        if any(self._names(kind, run[0]) for kind in self._patterns):
            return run[0]
        return re.sub(r"(?<=\d)(?=\D)", " ", run[0])

    def _from_list(self, kind: AnswerKind, text: str) -> list[Item]:
        """Such as "2, 1", "S3 of 1, S2 of 1", "1: W4 (S3), W2 (S2)" or "1: 4, 2: 8"."""
        activity, skill = self._any["activity"], self._full_skill
        heading, item = "(?!)", f"(?P<value>{self._any[kind]})"
        if kind == "finish":
            start = rf"[(\[]{_NUMBER},\s*(?={_NUMBER}[)\]])|(?:from )?{_NUMBER} ?(?:to|[-–]) ?"
            item = rf"(?:(?<!:)(?P<activity>{activity}){_COLON}\s*(?:{start})?)?{item}"
        if kind == "worker":
            item += rf"(?:[\s(:'\"/-]+(?:(?:on|as|in|for)\s+)?(?P<skill>{skill})(?!\s*:)\)?)?"
        if kind in ("skill", "worker"):
            item += f"(?:{_OF}(?P<activity>{activity}))?"
            # A heading is for all the items that follow it.
            heading = f"(?<!:)(?P<under_activity>{activity})?"
            if kind == "worker":
                heading = f"(?:(?P<under_skill>{skill})(?:{_OF})?)?{heading}"
            heading += rf"(?<=[^\s'\"]){_COLON}"
        pattern = rf"(?P<heading>(?=\w){heading})|{item}|{_BETWEEN}|(?P<other>[^{_SEPARATORS}]+)"

        items = []
        under_activity = under_skill = None
        for match in re.finditer(pattern, text, re.IGNORECASE):
            found = match.groupdict()
            if found["heading"]:
                under_activity = found["under_activity"] or under_activity
                under_skill = found.get("under_skill")
            elif found["other"]:
                items.append(Item(found["other"].rstrip("."), ()))
            elif found["value"]:
                labels = found.get("activity") or under_activity, found.get("skill") or under_skill
                items.append(self._item(kind, found["value"], *labels))
        return items

    def _from_spans(self, text: str) -> list[Item]:
        """Such as "Activity 2 runs from 0 to 7", or the bars of a Gantt chart, which repeat."""
        span = rf"(?<!\w)({self._any['activity']})\s+(?:runs\s+)?from\s+\d+\s+to\s+({_NUMBER})"
        found = dict.fromkeys(re.findall(span, text, re.IGNORECASE))
        return [self._item("finish", finish, activity) for activity, finish in found]

    def _from_picks_table(self, kind: AnswerKind, text: str) -> list[Item]:
        """Tables 6 to 8, in which what was picked follows the arithmetic."""
        arithmetic = rf"(?:(?:\)|x {_NUMBER}) = {_NUMBER}|repair)"
        picked = re.findall(rf"{arithmetic}{_GAP}({self._any[kind]}|\S+)", text, re.IGNORECASE)
        return [self._item(kind, name) for name in picked]

    def _from_schedule_table(self, kind: AnswerKind, text: str) -> list[Item]:
        """A schedule or a roster, whose rows have an activity, its times, and workers' skills."""
        member = f"{_GAP}({self._any['worker']}){_GAP}({self._full_skill})"
        row = rf"(?<!\w)({self._any['activity']}){_GAP}\d+{_GAP}(\d+)((?:{member})+)"
        items = []
        for activity, finish, crew, *_ in re.findall(row, text, re.IGNORECASE):
            for worker, skill in re.findall(member, crew, re.IGNORECASE):
                value = {"activity": activity, "skill": skill, "worker": worker, "finish": finish}
                labels = (activity, skill) if kind == "worker" else (activity,)
                items.append(self._item(kind, value[kind], *labels))
        return list(dict.fromkeys(items))

    def _item(
        self, kind: AnswerKind, text: str, activity: str | None = None, skill: str | None = None
    ) -> Item:
        meanings: tuple[str | float, ...] = ()
        if kind != "finish":
            meanings = self._names(kind, text)
        elif re.fullmatch(_NUMBER, text):
            meanings = (float(text),)
        activity = activity and self._names("activity", activity)[0]
        return Item(text, meanings, activity, skill and self._names("skill", skill)[0])

    def _names(self, kind: str, text: str) -> tuple[str, ...]:
        """The names that a text may stand for, with the very same text first."""
        patterns = self._patterns[kind]
        names = [name for name in patterns if re.fullmatch(patterns[name], text, re.IGNORECASE)]
        return tuple(sorted(names, key=lambda name: name != text))


def read_keys(answer: Any, rows: int, columns: int) -> np.ndarray:
    """A block of keys from rows of numbers, or from text. Its ``InputError`` is for the student."""
    lines = [line for line in re.split(r"[\n\]]", _keys_alone(answer)) if re.search(r"\d", line)]
    wanted = f"Give {rows} rows of {columns} keys."
    # In text without decimal points, "0,5" is first tried as one key, and then as two.
    has_points = "." in "".join(lines).rstrip(". ")
    with_points = lines if has_points else [_commas_as_points(line) for line in lines]
    for reading in (with_points, lines):
        found = [[float(key) for key in re.findall(_NUMBER, line)] for line in reading]
        if [len(row) for row in found] in ([rows * columns], [columns] * rows):
            keys = np.reshape(found, (rows, columns))
            outside = np.argwhere((keys < 0) | (keys > 1))
            if len(outside):
                row, column = outside[0]
                raise InputError(
                    f"The key in {key_place(row, column)} is {keys[row, column]:g}, and keys run "
                    "from 0 to 1."
                )
            return keys
    counts = [len(re.findall(_NUMBER, line)) for line in with_points]
    if len(counts) != rows:
        raise InputError(f"{wanted} You gave {sum(counts)} in all.")
    row = next(row for row, count in enumerate(counts) if count != columns)
    raise InputError(f"{wanted} The row “{key_rows(rows)[row]}” has {counts[row]}.")


def _keys_alone(answer: Any) -> str:
    """A table of keys without the numbers that head its columns and its rows, or its last line."""
    text = _as_text(answer).partition("is for")[0]
    if first_row := re.search(r"\bactivity\b", text, re.IGNORECASE):
        text = text[first_row.end() :]
    # Some sheets that students have on paper call a slot's row "worker 1".
    return re.sub(r"\b(?:slot|worker|row) ?[1-9]\d*\b(?!\.\d)", " ", text, flags=re.IGNORECASE)


def _as_text(answer: Any, depth: int = 0) -> str:
    """Lists as text, with a line for each inner list. Full-width signs become plain ones."""
    if hasattr(answer, "__array__"):
        answer = np.asarray(answer).tolist()
    if isinstance(answer, Iterable) and not isinstance(answer, str | bytes | Mapping) and depth < 3:
        return " ; ".join(_as_text(item, depth + 1) for item in answer) + "\n"
    return "" if answer is None else unicodedata.normalize("NFKC", str(answer))


def _commas_as_points(text: str) -> str:
    return re.sub(r"\b([01]),(\d+)", r"\1.\2", text)


def _literal(name: str) -> str:
    return r"\s+".join(map(re.escape, unicodedata.normalize("NFKC", name).split()))


def _name_pattern(name: str, words: str) -> str:
    """The ways to write a name. As in the paper, "2" will do for "W2"."""
    if numbered := re.fullmatch(r"([A-Za-z]?)(\d+)", _literal(name)):
        return rf"(?:(?:{words})\s*)?(?:{numbered[1]} ?)?{numbered[2]}(?:\.0+)?"
    return rf"(?:(?:{words})\s+)?{_literal(name)}"


def _any_of(patterns: Mapping[str, str]) -> str:
    """A pattern for any of some names, which tries the longest first."""
    names: Sequence[str] = sorted(patterns, key=len, reverse=True)
    return f"(?:{'|'.join(patterns[name] for name in names)}){_ENDS}"


def _readings(text: str) -> tuple[float, ...]:
    """What an answer of one number may mean. It may end a sum, or have a remark after it."""
    text = re.sub(r"\b[WS]\d+\b,?", "", text, flags=re.IGNORECASE)
    text = re.sub(rf"(?<=[\d%]) *\((?!{_NO_REMARK})[^()]*\)[.\s]*$", "", text.strip())
    first, *rest = re.split("[=≈≃≅~]", text)
    # If the working does not end in a number, that may stand before it, as in "130 = 40 + 90".
    last = _lone_number(rest[-1]) if rest else []
    has_remark = re.search(r"\d[\s,;:.]+(since|because|as|where)\b", first, re.IGNORECASE)
    return tuple(_lone_number(first) if has_remark or not last else last)


def _lone_number(text: str) -> list[float]:
    """A comma in it may mark the decimals or the thousands."""
    remark = rf"\D*|[\s,;:.–—-]+(?!{_NO_REMARK})[^\W\d]{{2}}.*"
    pattern = rf"[^\d.,-]*(-?[\d.,]*\d(?:[eE][-+]\d+)?)(\s*%)?(?:{remark})"
    lone = re.fullmatch(pattern, text.strip(), re.DOTALL | re.IGNORECASE)
    if not lone:
        return []
    forms = [lone[1].replace(",", ".")]
    if re.fullmatch(r"[1-9]\d{0,2}(,\d{3})+(\.\d+)?", lone[1]):
        forms.append(lone[1].replace(",", ""))
    numbers = [float(form) for form in forms if re.fullmatch(_NUMBER, form)]
    return [number / 100 if lone[2] else number for number in numbers]
