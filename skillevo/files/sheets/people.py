"""Reading the sheets about people: Workers, Experience and Targets."""

import math
from collections import defaultdict
from functools import partial
from typing import Any

from skillevo.files.sheets import layout
from skillevo.files.sheets.cells import CellError, fold, text_of
from skillevo.files.sheets.context import Sheets
from skillevo.files.sheets.levels import Efficiencies, has_fractions, target_level
from skillevo.files.sheets.measures import Money, Times
from skillevo.files.sheets.references import Names
from skillevo.files.sheets.table import Table
from skillevo.model.errors import JsonPath
from skillevo.model.schema import quote


def read_targets(book: Sheets, thresholds: list[float]) -> list[dict[str, Any]]:
    table = book.tables["Targets"]
    parse = partial(target_level, book, thresholds, has_fractions(book, table))
    names = book.names(table, "target", lambda index: ("targets", index))
    return [
        {"name": names[n], "levels": book.matrix(table, row, ("targets", n, "levels"), parse)}
        for n, row in enumerate(table.rows)
    ]


def read_workers(
    book: Sheets,
    times: Times,
    money: Money,
    thresholds: list[float],
    project_types: list[dict[str, Any]],
) -> list[dict[str, Any]]:
    table, workers = book.tables["Workers"], []
    names = book.names(table, "worker", lambda index: ("workers", index))
    given, work = _experience(book, times, names), _work_per_project(project_types)
    efficiencies, wages = Efficiencies(book, thresholds), table.columns.get("base wage")
    for index, (row, name) in enumerate(zip(table.rows, names, strict=True)):
        at: JsonPath = "workers", index
        efficiency = book.matrix(table, row, (*at, "efficiency"), partial(efficiencies.read, name))
        typed = given.get(name, {})
        experience = {skill: time for skill, time in typed.items() if time}
        for skill in efficiency:
            if skill not in experience:
                projects = 1 if skill in typed else layout.PROJECTS_OF_EXPERIENCE
                experience[skill] = max(1, round(projects * work[skill]))
                time = f"{experience[skill] / times.steps:,.6g} {times.name}".strip()
                what = f"Starting experience in {skill} is taken as {time} for"
                if skill in typed:  # Eq. 3 starts from one unit built, as it divides by experience
                    what = f"An experience of 0 in {skill} is taken as a beginner's, {time}, for"
                book.notes.add(what, name)
        wage = partial(money.read, table=table, column=wages)
        workers.append(
            {
                "name": name,
                "efficiency": efficiency,
                "experience": experience,
                "learning_rate": _learning_rate(book, table, row, name, (*at, "learning_rate")),
                "base_wage": book.take(table, row, wages, (*at, "base_wage"), wage, 0) or 0,
            }
        )
    return workers


def _learning_rate(book: Sheets, table: Table, row: int, who: str, path: JsonPath) -> float:
    """The exponent of Eq. 3, from a learning rate or from a learning curve."""
    rates, curves = map(table.columns.get, ("learning rate", "learning curve"))

    def from_curve(cell: Any) -> float | None:
        if (share := book.number(cell)) is None:
            return None
        if not 0.5 <= (share := share / 100 if share >= 50 else share) <= 1:
            raise CellError("a learning curve runs from 50% to 100%, which is no learning; try 80%")
        return abs(math.log2(share))

    def from_rate(cell: Any) -> float | None:
        rate, found = book.number(cell), book.quantity(cell)
        in_percent = found and "%" in (found.unit, table.units.get(rates or 0))
        if rate is not None and (50 <= rate <= 100 or (in_percent and 0.5 <= rate <= 1)):
            rate = from_curve(cell) or 0
            what = f"A learning rate of {2**-rate:.0%} is taken as a curve, with the exponent"
            book.notes.add(f"{what} {rate:.2f}, for", who)
        elif rate and in_percent and 0 < rate < 1:
            what = f"A learning rate of {rate:.0%} is taken as the exponent {rate:g}"
            book.notes.add(f"{what}, which is a curve of {2**-rate:.0%}, for", who)
        return rate

    curve = book.take(table, row, curves, path, from_curve, 0.0)
    rate = book.take(table, row, rates, path, from_rate, 0)
    if curve is not None and rate is not None:
        table.report(row, curves, "the learning rate is given too; leave one of the two blank")
    if curve is None and rate is None and curves is None:
        rate = layout.LEARNING_RATE
        what = f"The learning rate is taken as {rate}, which is a fast curve of {2**-rate:.0%}, for"
        book.notes.add(what, who)
    elif curve is None and rate is None:
        curve = -math.log2(layout.LEARNING_CURVE)
        book.notes.add(f"The learning curve is taken as {layout.LEARNING_CURVE:.0%} for", who)
    return rate if curve is None else curve


def _experience(book: Sheets, times: Times, workers: list[str]) -> dict[str, dict[str, float]]:
    """By worker and skill, with the zeros that were typed."""
    table, known, found = book.tables["Experience"], Names(workers), {}
    numbers = {name: index for index, name in enumerate(workers)}
    gone = {fold(book.tables["Workers"].label(row)) for row in book.tables["Workers"].left_out}
    for row in table.rows:
        column = table.columns["worker"]
        name = table.read(row, column, lambda cell: known.resolve(text_of(cell)), None)
        if name in numbers and name not in found:
            path = "workers", numbers[name], "experience"
            book.places[path] = table, row, None
            typed = {
                skill: book.take(
                    table,
                    row,
                    c,
                    (*path, skill),
                    partial(times.experience, table=table, column=c),
                    None,
                )
                for skill, c in table.skills.items()
            }
            found[name] = {skill: time for skill, time in typed.items() if time is not None}
        elif name is not None and name not in numbers and fold(name) in gone:
            book.notes.add("Rows of Experience that were left out with their workers", name)
        elif name is not None:
            fault = "a second row for" if name in found else "unknown"
            table.report(row, column, f"{fault} worker {quote(name)}")
    return found


def _work_per_project(project_types: list[dict[str, Any]]) -> dict[str, float]:
    """By skill: the time in its activities on the average aircraft type."""
    totals: dict[str, float] = defaultdict(float)
    for project_type in project_types:
        for activity in project_type["activities"]:
            for skill in activity["demand"]:
                totals[skill] += activity["duration"] / len(project_types)
    return totals
