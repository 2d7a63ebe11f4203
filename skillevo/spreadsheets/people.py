"""Reading the sheets about people: Workers, Experience and Targets."""

import math
from collections import defaultdict
from functools import partial
from typing import Any

from skillevo.files.text import fold
from skillevo.model.errors import JsonPath
from skillevo.model.schema import quote
from skillevo.spreadsheets import layout
from skillevo.spreadsheets.cells import CellError, text_of
from skillevo.spreadsheets.context import Sheets
from skillevo.spreadsheets.levels import Efficiencies, is_fraction, target_level
from skillevo.spreadsheets.measures import Money, Times
from skillevo.spreadsheets.references import Names
from skillevo.spreadsheets.table import Table


def read_targets(sheets: Sheets, thresholds: list[float]) -> list[dict[str, Any]]:
    """The targets, in the JSON form."""
    table = sheets.tables["Targets"]
    fractions = any(is_fraction(sheets, cell) for cell in table.skill_cells())
    parse = partial(target_level, sheets, thresholds, fractions)
    names = table.read_names(lambda index: ("targets", index))
    return [
        {"name": names[n], "levels": table.read_skills(row, parse, ("targets", n, "levels"))}
        for n, row in enumerate(table.rows)
    ]


def read_workers(
    sheets: Sheets, times: Times, money: Money, thresholds: list[float], types: list[dict[str, Any]]
) -> list[dict[str, Any]]:
    """The workers, in the JSON form. The project ``types`` set the default of their experience."""
    table = sheets.tables["Workers"]
    names = table.read_names(lambda index: ("workers", index))
    given, work = _experience(sheets, times, names), _work_per_project(types)
    efficiencies = Efficiencies(sheets, thresholds)
    wage = partial(money.read, heading_unit=table.unit("base wage"))
    workers = []
    for index, (row, name) in enumerate(zip(table.rows, names, strict=True)):
        at: JsonPath = "workers", index
        efficiency = table.read_skills(row, partial(efficiencies.read, name), (*at, "efficiency"))
        typed = given.get(name, {})
        experience = {skill: time for skill, time in typed.items() if time}
        for skill in efficiency:
            if skill not in experience:
                projects = 1 if skill in typed else layout.PROJECTS_OF_EXPERIENCE
                experience[skill] = max(1, round(projects * work[skill]))
                time = f"{experience[skill] / times.steps:,.6g} {times.name}".strip()
                what = f"Starting experience in {skill} is taken as {time} for"
                if skill in typed:  # Eq. 3 divides by the experience, so it cannot be 0.
                    what = f"An experience of 0 in {skill} is taken as a beginner's, {time}, for"
                sheets.notes.add(what, name)
        workers.append(
            {
                "name": name,
                "efficiency": efficiency,
                "experience": experience,
                "learning_rate": _learning_rate(sheets, table, row, name, (*at, "learning_rate")),
                "base_wage": table.read(row, "base wage", wage, 0, (*at, "base_wage")) or 0,
            }
        )
    return workers


def _learning_rate(sheets: Sheets, table: Table, row: int, who: str, path: JsonPath) -> float:
    """The exponent of Eq. 3, from a learning rate or from a learning curve."""

    def from_curve(cell: Any) -> float | None:
        value = sheets.number(cell)
        if value is None:
            return None
        share = value / 100 if value >= 50 else value
        if not 0.5 <= share <= 1:
            raise CellError("a learning curve runs from 50% to 100%, which is no learning; try 80%")
        return abs(math.log2(share))

    def from_rate(cell: Any) -> float | None:
        rate, found = sheets.number(cell), sheets.quantity(cell)
        in_percent = found and "%" in (found.unit, table.unit("learning rate"))
        if rate is not None and (50 <= rate <= 100 or (in_percent and 0.5 <= rate <= 1)):
            rate = from_curve(cell) or 0
            what = f"A learning rate of {2**-rate:.0%} is taken as a curve, with the exponent"
            sheets.notes.add(f"{what} {rate:.2f}, for", who)
        elif rate and in_percent and 0 < rate < 1:
            what = f"A learning rate of {rate:.0%} is taken as the exponent {rate:g}"
            sheets.notes.add(f"{what}, which is a curve of {2**-rate:.0%}, for", who)
        return rate

    curve = table.read(row, "learning curve", from_curve, 0.0, path)
    rate = table.read(row, "learning rate", from_rate, 0, path)
    if curve is not None:
        if rate is not None:
            message = "the learning rate is given too; leave one of the two blank"
            table.report(row, "learning curve", message)
        return curve
    if rate is not None:
        return rate
    if "learning curve" in table.columns:
        sheets.notes.add(f"The learning curve is taken as {layout.LEARNING_CURVE:.0%} for", who)
        return -math.log2(layout.LEARNING_CURVE)
    rate = layout.LEARNING_RATE
    what = f"The learning rate is taken as {rate}, which is a fast curve of {2**-rate:.0%}, for"
    sheets.notes.add(what, who)
    return rate


def _experience(sheets: Sheets, times: Times, workers: list[str]) -> dict[str, dict[str, float]]:
    """The experience by worker and skill, with the zeros that were typed."""
    table, known = sheets.tables["Experience"], Names(workers)
    numbers = {name: index for index, name in enumerate(workers)}
    left_out = sheets.tables["Workers"].left_out_labels()
    found: dict[str, dict[str, float]] = {}
    for row in table.rows:
        name = table.read(row, "worker", lambda cell: known.resolve(text_of(cell)), None)
        if name is None:
            continue
        if name in found:
            table.report(row, "worker", f"a second row for worker {quote(name)}")
        elif name in numbers:
            path = "workers", numbers[name], "experience"
            table.locate(path, row, None)
            found[name] = {}
            for skill, column in table.skills.items():
                parse = partial(times.experience, heading_unit=table.units.get(column, ""))
                if (time := table.read(row, column, parse, None, (*path, skill))) is not None:
                    found[name][skill] = time
        elif fold(name) in left_out:
            sheets.notes.add("Rows of Experience that were left out with their workers", name)
        else:
            table.report(row, "worker", f"unknown worker {quote(name)}")
    return found


def _work_per_project(project_types: list[dict[str, Any]]) -> dict[str, float]:
    """By skill: the time in its activities on the average aircraft type."""
    totals: dict[str, float] = defaultdict(float)
    for project_type in project_types:
        for activity in project_type["activities"]:
            for skill in activity["demand"]:
                totals[skill] += activity["duration"] / len(project_types)
    return totals
