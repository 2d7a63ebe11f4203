"""The sheets: their headings, their notes, and how an instance is laid out in them."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import groupby
from typing import Any

from skillevo.files.sheets.cells import fold, name_text
from skillevo.files.sheets.predecessors import Predecessors
from skillevo.files.sheets.vocabulary import closeness
from skillevo.model.errors import InputError
from skillevo.model.instance import Instance
from skillevo.model.validation import MOST_PROJECTS, MOST_WORKERS

FORMAT, VERSION = "skillevo-sheets", 2  # version 2 adds settings for units, and the learning curve
SKILL_PREFIX = "skill: "  # marks the column of a skill that is named like a heading

LEARNING_RATE = 0.7  # the middle of the paper's range
LEARNING_CURVE = 0.8  # which Wright found for aircraft
PROJECTS_OF_EXPERIENCE = 10
LEVELS = ((None, 20), (0.7, 25), (0.9, 30))

Rows = list[list[Any]]


@dataclass(frozen=True)
class Layout:
    """One sheet. A ``matrix`` also has a column for each skill.

    ``also`` are headings that are read, and that ``to_sheets`` never writes.
    """

    required: tuple[str, ...]
    optional: tuple[str, ...]
    matrix: bool
    note: str
    also: tuple[str, ...] = ()

    @property
    def label(self) -> str:
        """The heading of the column that says what a row is about."""
        return "activity" if "activity" in self.required else self.required[0]

    @property
    def headings(self) -> list[str]:
        return [*self.required, *self.optional]


SHEETS = {
    "Skills": Layout(
        ("skill",),
        ("notes",),
        False,
        "List each skill once. Each needs a column of the same name in Workers, Experience, "
        "Targets and Activities.",
    ),
    "Workers": Layout(
        ("worker",),
        ("learning rate", "base wage"),
        True,
        "Under each skill, give the worker's efficiency (0.85 or 85%) or level (L2), or leave it "
        "blank if they lack the skill. On a learning curve of 80%, twice the experience cuts the "
        "time to 80%. A learning rate is the same thing as an exponent, here 0.32.",
        ("learning curve",),
    ),
    "Experience": Layout(
        ("worker",),
        (),
        True,
        "Optional: the time already worked in each skill, in the unit of the durations. A blank "
        f"is taken as {PROJECTS_OF_EXPERIENCE} aircraft's worth, and 0 as a beginner. "
        "More experience means slower learning.",
    ),
    "Targets": Layout(
        ("target",),
        (),
        True,
        "One row for each role that must be filled, with the least level in each skill that it "
        "needs. Each role takes a worker of its own.",
    ),
    "Activities": Layout(
        ("type", "activity", "duration", "predecessors"),
        (),
        True,
        "The work on each aircraft type. Durations, such as 1.5 or 8:00, are at full efficiency. "
        "Separate predecessors with semicolons. Under each skill, give the number of workers.",
        ("id",),
    ),
    "Sequence": Layout(
        ("type", "deadline"),
        ("count",),
        False,
        "The aircraft in building order. The deadline is the time allowed for each one, and the "
        "count is how many are built in a row (blank is 1).",
    ),
    "Levels": Layout(
        ("level", "from efficiency", "wage"),
        (),
        False,
        "Where each level begins, and what a skill at that level adds to a worker's wage for "
        "each aircraft that they work on.",
    ),
    "Settings": Layout(
        ("setting", "value"),
        (),
        False,
        "Name your line here, and any units. Leave the format and version as they are.",
    ),
}
OPTIONAL_SHEETS = ("Experience", "Levels")
MOST_TITLE_ROWS = 50
_MOST_ROWS = {"Activities": 250_000, "Sequence": 2 * MOST_PROJECTS}
_RESERVED = {heading for layout in SHEETS.values() for heading in layout.headings}


def require_rows(source: object, title: str, count: int) -> None:
    """Stop reading a sheet as soon as it has more rows than any instance could need."""
    most = _MOST_ROWS.get(title, MOST_WORKERS)
    if count > most + MOST_TITLE_ROWS:
        raise InputError(f"{source}: has more than the limit of {most:,} rows")


def match_titles(names: Iterable[str]) -> dict[str, list[str]]:
    """For each of our titles that some name stands for, the names that come closest to it."""
    found: dict[str, dict[int, list[str]]] = {}
    for name in names:
        for title in SHEETS:
            if (rank := closeness(name, title)) is not None:
                found.setdefault(title, {}).setdefault(rank, []).append(name)
    return {title: by_rank[min(by_rank)] for title, by_rank in found.items()}


def skill_heading(skill: str) -> str:
    awkward = fold(skill) in _RESERVED or fold(skill).startswith(SKILL_PREFIX.strip())
    return SKILL_PREFIX * awkward + name_text(skill)


def to_sheets(instance: Instance) -> dict[str, Rows]:
    """Every sheet's rows, with its headings first."""
    skills, units = instance.skills, instance.units

    def by_skill(values: Any) -> list[Any]:
        return [values.get(skill) for skill in skills]

    activities = []
    for project_type in instance.project_types:
        names = Predecessors(activity.name for activity in project_type.activities)
        activities += [
            [
                name_text(project_type.name),
                name_text(a.name),
                units.of_time(a.duration),
                names.join(a.predecessors),
            ]
            + by_skill(a.demand)
            for a in project_type.activities
        ]
    runs = [(project, len(list(run))) for project, run in groupby(instance.projects)]
    built = set(instance.sequence)
    runs += [(t, 0) for t in instance.project_types if t.name not in built]
    starts = [None, *instance.level_thresholds]
    rows: dict[str, Rows] = {
        "Skills": [[name_text(skill), None] for skill in skills],
        "Workers": [
            [name_text(w.name), w.learning_rate, w.base_wage, *by_skill(w.efficiency)]
            for w in instance.workers
        ],
        "Experience": [
            [name_text(w.name), *(t and units.of_time(t) for t in by_skill(w.experience))]
            for w in instance.workers
        ],
        "Targets": [[name_text(t.name), *by_skill(t.levels)] for t in instance.targets],
        "Activities": activities,
        "Sequence": [[name_text(t.name), units.of_time(t.deadline), count] for t, count in runs],
        "Levels": [[n + 1, starts[n], wage] for n, wage in enumerate(instance.wages)],
        "Settings": _settings(instance),
    }
    columns = [skill_heading(skill) for skill in skills]
    return {
        title: [layout.headings + columns * layout.matrix, *rows[title]]
        for title, layout in SHEETS.items()
    }


def _settings(instance: Instance) -> Rows:
    """Version 1 holds any instance that has no units."""
    units = instance.units
    extra: Rows = [
        ["time unit", units.time and name_text(units.time)],
        ["steps per time unit", units.steps > 1 and units.steps],
        ["currency", units.money and name_text(units.money)],
    ]
    given = [row for row in extra if row[1]]
    version = VERSION if given else 1
    return [["name", name_text(instance.name)], *given, ["format", FORMAT], ["version", version]]
