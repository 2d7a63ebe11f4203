"""A student's attempts in a form's export, and which of them is the latest."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, datetime

from dateutil import parser

from skillevo.files.text import fold
from skillevo.spreadsheets.cells import Unreadable, without_point_zero
from skillevo.spreadsheets.labels import is_exactly
from skillevo.spreadsheets.vocabulary import closeness

_TWO_WAYS = re.compile(r"(\d\d?)([-/.]) ?(\d\d?)\2")  # Such a date may begin with a day or a month.


@dataclass(frozen=True)
class Attempt:
    """What a row says about its attempt. Whatever it does not say is None or empty.

    Attributes
    ----------
    when
        The time as the export writes it.
    times
        Each way to read that time which suits its whole column. There are two if the column does
        not show whether days or months come first.
    unfinished
        The state of an attempt that was not handed in, such as "In progress".
    """

    number: int | None = None
    when: str = ""
    times: tuple[datetime, ...] = ()
    unfinished: str = ""


def read_attempts(columns: dict[int, list[object]], count: int) -> tuple[list[Attempt], list[int]]:
    """The attempts of ``count`` rows, and the columns that were read, each under its heading."""

    def headed(word: str) -> list[int]:
        ranks = {c: closeness(str(cells[0]), word) for c, cells in columns.items()}
        return [c for _, c in sorted((rank, c) for c, rank in ranks.items() if rank is not None)]

    def texts(found: list[int]) -> list[str]:
        cells = columns[found[0]][1:] if found else [None] * count
        return [_text(cell) for cell in cells]

    # Under a heading that we do not know, the last column of times is that of handing in.
    timed = [c for c in reversed(columns) if any(re.search(r"\d:\d\d", t) for t in texts([c]))]
    clocks: list[int] = []
    times: list[tuple[datetime, ...]] = [()] * count
    for column in headed("submitted") + timed:
        if any(found := _times(columns[column][1:])):
            clocks, times = [column], found
            break
    else:  # Times that cannot be read are still named, so that the teacher can compare them.
        clocks = (headed("submitted") + timed)[:1]
    numbers, states = headed("attempt")[:1], headed("attempt state")[:1]
    attempts = []
    for number, when, time, state in zip(
        texts(numbers), texts(clocks), times, texts(states), strict=True
    ):
        if not is_exactly(state, "unfinished"):
            # Moodle puts a dash for the time of an attempt that was never finished.
            state = (state or "not finished") if when == "-" else ""
        digits = without_point_zero(number)
        attempts.append(Attempt(int(digits) if digits.isdecimal() else None, when, time, state))
    return attempts, numbers + clocks + states


def latest(attempts: Sequence[Attempt]) -> tuple[int, str, bool]:
    """The index of the latest attempt, what shows it, and whether the dates leave a doubt."""
    numbers = [attempt.number for attempt in attempts if attempt.number is not None]
    if len(set(numbers)) == len(attempts):
        return numbers.index(max(numbers)), "their numbers", False
    if all(attempt.times for attempt in attempts):
        winners = set()
        for times in zip(*(attempt.times for attempt in attempts), strict=True):
            winners.add(max((time, index) for index, time in enumerate(times))[1])
        if len(winners) == 1 and len({attempt.times for attempt in attempts}) > 1:
            return winners.pop(), "their times", False
        return max(winners), "the order of the rows", len(winners) > 1
    return len(attempts) - 1, "the order of the rows", any(attempt.when for attempt in attempts)


def _text(cell: object) -> str:
    if isinstance(cell, Unreadable):
        return str(cell.moment or "").partition(".")[0]
    return "" if cell is None else " ".join(str(cell).split())


def _times(cells: list[object]) -> list[tuple[datetime, ...]]:
    """Each cell's time, under each order of day and month that suits all the cells."""
    texts = [_text(cell) for cell in cells]
    found = [match for text in texts if (match := _TWO_WAYS.match(text))]
    orders = []
    if all(int(match[3]) <= 12 for match in found):
        orders.append(True)
    if found and all(int(match[1]) <= 12 and match[2] != "." for match in found):
        orders.append(False)
    if found and any(isinstance(cell, Unreadable) for cell in cells):
        # A spreadsheet converted some, and may have swapped their parts.
        return [() for _ in cells]
    times = [[_time(text, day_first) for day_first in orders] for text in texts]
    return [tuple(filter(None, both)) if all(both) else () for both in times]


def _time(text: str, day_first: bool) -> datetime | None:
    """A date with its year, and any time and zone."""
    text = re.sub(r"(?:gmt|utc) ?(?=[+-])|(?<=[ap])\. ?(?=m\.)", "", fold(text))
    text = re.sub(
        r"(上午|下午) ?([\d:]+)", r"\2 \1", re.sub("[年月]", "/", text).replace("日", " ")
    )
    text = text.replace("上午", "am").replace("下午", "pm").upper()
    if not re.search(r"\d{4}|\d[-/.]\d\d?[-/.]\d", text) or text.isdecimal() or len(text) > 60:
        return None
    try:
        day_first = day_first and bool(_TWO_WAYS.match(text))
        time = parser.parse(text, dayfirst=day_first, tzinfos=lambda _, offset: offset or 0)
        return time.astimezone(UTC)
    except (ValueError, OverflowError):
        return None
