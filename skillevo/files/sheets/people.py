"""Reading the sheets about people: Levels, Workers, Experience and Targets."""

import re
from collections import defaultdict
from functools import partial
from typing import Any

from skillevo.files.sheets import layout
from skillevo.files.sheets.cells import CellError, fold, text_of
from skillevo.files.sheets.context import Sheets
from skillevo.files.sheets.references import Names
from skillevo.model.errors import JsonPath
from skillevo.model.schema import quote
from skillevo.model.validation import LONGEST_DURATION

_LEVEL = re.compile(r"(?:l|level) ?([0-9]{1,3})")
_LOWEST_EFFICIENCY = 0.5  # where level 1 is taken to begin, when a level stands for an efficiency


def read_levels(book: Sheets) -> tuple[list[float], list[float]]:
    table = book.tables["Levels"]
    if not table.rows:
        book.notes.append(
            "No levels are given, so these were used: "
            + "; ".join(
                f"level {n} from {s or 0}, wage {w}" for n, (s, w) in enumerate(layout.LEVELS, 1)
            )
            + "."
        )
        return [start for start, _ in layout.LEVELS if start], [wage for _, wage in layout.LEVELS]
    numbers = {
        row: table.read(row, table.columns["level"], partial(_level, book), None) or 0
        for row in table.rows
    }
    thresholds, wages = [], []
    for index, row in enumerate(sorted(numbers, key=numbers.__getitem__)):
        if numbers[row] != index + 1:
            table.report(
                row, table.columns["level"], f"expected level {index + 1}: levels count from 1"
            )
        start = table.columns["from efficiency"]
        if index:
            path = "level_thresholds", index - 1
            thresholds.append(book.take(table, row, start, path, book.needed, index / len(numbers)))
        elif table.read(row, start, book.number, None):
            table.report(row, start, "level 1 has no lower limit; leave this blank")
        wages.append(book.take(table, row, table.columns["wage"], ("wages", index), book.needed, 0))
    return thresholds, wages


def read_targets(book: Sheets) -> list[dict[str, Any]]:
    table = book.tables["Targets"]
    names = book.names(table, "target", lambda index: ("targets", index))
    return [
        {
            "name": names[n],
            "levels": book.matrix(table, row, ("targets", n, "levels"), partial(_level, book)),
        }
        for n, row in enumerate(table.rows)
    ]


def read_workers(
    book: Sheets, thresholds: list[float], project_types: list[dict[str, Any]]
) -> list[dict[str, Any]]:
    table, workers = book.tables["Workers"], []
    names = book.names(table, "worker", lambda index: ("workers", index))
    given, usual = _experience(book, names), _usual_experience(project_types)
    for index, (row, name) in enumerate(zip(table.rows, names, strict=True)):
        at: JsonPath = "workers", index
        efficiency = book.matrix(
            table,
            row,
            (*at, "efficiency"),
            lambda c, who=name: _efficiency(book, c, who, thresholds),
        )
        experience = dict(given.get(name, {}))
        for skill in efficiency:
            if skill not in experience:
                experience[skill] = usual.get(skill, 1)
                book.defaults[
                    f"Starting experience in {skill} is taken as {experience[skill]:,} for"
                ].append(name)
        rate, wage = (
            book.take(
                table, row, table.columns.get(key.replace("_", " ")), (*at, key), book.number, 0
            )
            for key in ("learning_rate", "base_wage")
        )
        if rate is None:
            rate = layout.LEARNING_RATE
            book.defaults[f"The learning rate is taken as {rate} for"].append(name)
        fields = {"efficiency": efficiency, "experience": experience, "learning_rate": rate}
        workers.append({"name": name, **fields, "base_wage": wage or 0})
    return workers


def _level(book: Sheets, cell: Any) -> float | None:
    match = _LEVEL.fullmatch(fold(text_of(cell)))
    return int(match[1]) if match else book.number(cell)


def _efficiency(book: Sheets, cell: Any, who: str, thresholds: list[float]) -> float | None:
    match = _LEVEL.fullmatch(fold(text_of(cell)))
    if not match:
        value = book.number(cell)
        if value is not None and 1 < value <= 100:
            raise CellError(
                f"the efficiency of {quote(who)} is {value}, but can be at most 1; write a "
                "percentage with its sign, as in 85%, and a level with an L, as in L2"
            )
        return value
    edges, level = (
        [
            min([_LOWEST_EFFICIENCY, *(0.7 * t for t in thresholds[:1] if t <= 0.5)]),
            *thresholds,
            1,
        ],
        int(match[1]),
    )
    if not 1 <= level < len(edges):
        raise CellError(f"{quote(who)} has level {level}, but the levels are 1 to {len(edges) - 1}")
    middle = round((edges[level - 1] + edges[level]) / 2, 6)
    users = book.defaults[f"Level {level} is taken as an efficiency of {middle} for"]
    users += [who] * (users[-1:] != [who])
    return middle


def _experience(book: Sheets, workers: list[str]) -> dict[str, dict[str, float]]:
    table, known, found = book.tables["Experience"], Names(workers), {}
    numbers = {name: index for index, name in enumerate(workers)}
    for row in table.rows:
        column = table.columns["worker"]
        name = table.read(row, column, lambda cell: known.resolve(text_of(cell)), None)
        if name in numbers and name not in found:
            path = "workers", numbers[name], "experience"
            found[name] = book.matrix(table, row, path, book.number)
        elif name is not None:
            table.report(
                row,
                column,
                f"{'a second row for' if name in found else 'unknown'} worker {quote(name)}",
            )
    return found


def _usual_experience(project_types: list[dict[str, Any]]) -> dict[str, int]:
    """By skill: the time in its activities on the average aircraft type, for several aircraft."""
    totals: dict[str, float] = defaultdict(float)
    for project_type in project_types:
        for activity in project_type["activities"]:
            for skill in activity["demand"]:
                totals[skill] += min(max(activity["duration"], 0), LONGEST_DURATION) / len(
                    project_types
                )
    return {skill: max(1, round(layout.PROJECTS_OF_EXPERIENCE * t)) for skill, t in totals.items()}
