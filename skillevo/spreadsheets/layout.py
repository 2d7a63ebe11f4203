"""The sheets: their headings, their notes, and how an instance is laid out in them."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import groupby
from typing import Any

from skillevo.files.text import fold
from skillevo.model.errors import InputError
from skillevo.model.instance import Instance
from skillevo.model.validation import MOST_PROJECTS, MOST_WORKERS
from skillevo.spreadsheets.cells import name_text
from skillevo.spreadsheets.predecessors import Predecessors
from skillevo.spreadsheets.vocabulary import closeness

# Version 2 adds the units and the learning curve, and version 3 the settings of a re-plan.
FORMAT, VERSION = "skillevo-sheets", 3
SKILL_PREFIX = "skill: "  # It marks the column of a skill that is named like a heading.

LEARNING_RATE = 0.7  # This is the middle of the paper's range.
LEARNING_CURVE = 0.8  # Wright found this curve for aircraft.
PROJECTS_OF_EXPERIENCE = 10
LEVELS = ((None, 20), (0.7, 25), (0.9, 30))

MOST_TITLE_ROWS = 50
STATUS_HEADINGS = ("status", "active", "inactive")
OUTLINE_HEADINGS = ("outline level", "outline number", "indent", "parent")
NAME_PARTS = ("given name", "family name", "second family name")
# A sheet that has one of these headings can do without the required one that it stands in for.
STAND_INS = {"given name": "worker", "family name": "worker", "successors": "predecessors"}

Rows = list[list[Any]]


@dataclass(frozen=True)
class Layout:
    """The headings of one table, and the ``note`` that is written above them.

    Attributes
    ----------
    read_only
        Headings that are never written by ``to_sheets``.
    auxiliary
        Headings that other programs export, which change how the other cells of a row are read.
    repeatable
        Headings that may stand over several columns, with or without a number.
    has_skills
        Whether there is also a column for each skill.
    """

    note: str
    required: tuple[str, ...]
    optional: tuple[str, ...] = ()
    read_only: tuple[str, ...] = ()
    auxiliary: tuple[str, ...] = ()
    repeatable: tuple[str, ...] = ()
    has_skills: bool = False
    most_rows: int = MOST_WORKERS

    @property
    def label(self) -> str:
        """The heading of the column that says what a row is about."""
        return "activity" if "activity" in self.required else [*self.required, *self.read_only][0]

    @property
    def headings(self) -> list[str]:
        """The headings that are written, in their order."""
        return [*self.required, *self.optional]

    def require_rows(self, source: object, count: int) -> None:
        """Stop reading a table as soon as it has more rows than it could need."""
        if count > self.most_rows + MOST_TITLE_ROWS:
            raise InputError(f"{source}: has more than the limit of {self.most_rows:,} rows")


SHEETS = {
    "Skills": Layout(
        "List each skill once. Each needs a column of the same name in Workers, Experience, "
        "Targets and Activities.",
        required=("skill",),
        optional=("notes",),
    ),
    "Workers": Layout(
        "Under each skill, give the worker's efficiency (0.85 or 85%) or level (L2), or leave it "
        "blank if they lack the skill. On a learning curve of 80%, twice the experience cuts the "
        "time to 80%. A learning rate is the same thing as an exponent, here 0.32.",
        required=("worker",),
        optional=("learning rate", "base wage"),
        read_only=("learning curve",),
        auxiliary=(*NAME_PARTS, *STATUS_HEADINGS),
        has_skills=True,
    ),
    "Experience": Layout(
        "Optional: the time already worked in each skill, in the unit of the durations. A blank "
        f"is taken as {PROJECTS_OF_EXPERIENCE} aircraft's worth, and 0 as a beginner. "
        "More experience means slower learning.",
        required=("worker",),
        auxiliary=NAME_PARTS,
        has_skills=True,
    ),
    "Targets": Layout(
        "One row for each role that must be filled, with the least level in each skill that it "
        "needs. Each role takes a worker of its own.",
        required=("target",),
        has_skills=True,
    ),
    "Activities": Layout(
        "The work on each aircraft type. Durations, such as 1.5 or 8:00, are at full efficiency. "
        "Separate predecessors with semicolons. Under each skill, give the number of workers.",
        required=("type", "activity", "duration", "predecessors"),
        read_only=("id",),
        auxiliary=("successors", *OUTLINE_HEADINGS, *STATUS_HEADINGS),
        repeatable=("predecessors", "successors"),
        has_skills=True,
        most_rows=250_000,
    ),
    "Sequence": Layout(
        "The aircraft in building order. The deadline is the time allowed for each one, and the "
        "count is how many are built in a row (blank is 1).",
        required=("type", "deadline"),
        optional=("count",),
        most_rows=2 * MOST_PROJECTS,
    ),
    "Levels": Layout(
        "Where each level begins, and what a skill at that level adds to a worker's wage for "
        "each aircraft that they work on.",
        required=("level", "from efficiency", "wage"),
    ),
    "Settings": Layout(
        "Name your line here, and any units. Leave the format and version as they are.",
        required=("setting", "value"),
    ),
}
OPTIONAL_SHEETS = ("Experience", "Levels")
_RESERVED = {heading for layout in SHEETS.values() for heading in layout.headings}


def match_titles(names: Iterable[str]) -> dict[str, list[str]]:
    """For each of our titles that some name stands for, the names that come closest to it."""
    found: dict[str, dict[int, list[str]]] = {}
    for name in names:
        for title in SHEETS:
            if (rank := closeness(name, title)) is not None:
                found.setdefault(title, {}).setdefault(rank, []).append(name)
    return {title: by_rank[min(by_rank)] for title, by_rank in found.items()}


def to_sheets(instance: Instance) -> dict[str, Rows]:
    """Every sheet's rows, with its headings first."""
    skills, units = instance.skills, instance.units

    def by_skill(values: Any) -> list[Any]:
        return [values.get(skill) for skill in skills]

    activities = []
    for project_type in instance.project_types:
        known = Predecessors(activity.name for activity in project_type.activities)
        for activity in project_type.activities:
            names = name_text(project_type.name), name_text(activity.name)
            duration, before = units.of_time(activity.duration), known.join(activity.predecessors)
            activities.append([*names, duration, before, *by_skill(activity.demand)])
    runs = [(project, len(list(run))) for project, run in groupby(instance.projects)]
    built = set(instance.sequence)
    runs += [(t, 0) for t in instance.project_types if t.name not in built]
    starts = [None, *instance.level_thresholds]
    sheets: dict[str, Rows] = {
        "Skills": [[name_text(skill), None] for skill in skills],
        "Workers": [
            [name_text(w.name), w.learning_rate, w.base_wage, *by_skill(w.efficiency)]
            for w in instance.workers
        ],
        "Experience": [
            [name_text(w.name), *by_skill({s: units.of_time(t) for s, t in w.experience.items()})]
            for w in instance.workers
        ],
        "Targets": [[name_text(t.name), *by_skill(t.levels)] for t in instance.targets],
        "Activities": activities,
        "Sequence": [[name_text(t.name), units.of_time(t.deadline), count] for t, count in runs],
        "Levels": [[n + 1, starts[n], wage] for n, wage in enumerate(instance.wages)],
        "Settings": _settings(instance),
    }
    for title, layout in SHEETS.items():
        skill_headings = map(_skill_heading, skills) if layout.has_skills else ()
        sheets[title].insert(0, [*layout.headings, *skill_headings])
    return sheets


def _skill_heading(skill: str) -> str:
    if fold(skill) in _RESERVED or fold(skill).startswith(SKILL_PREFIX.strip()):
        return SKILL_PREFIX + name_text(skill)
    return name_text(skill)


def _settings(instance: Instance) -> Rows:
    """The settings, with the oldest version that can hold them."""
    units = instance.units
    given: Rows = []
    if units.time:
        given.append(["time unit", name_text(units.time)])
    if units.steps > 1:
        given.append(["steps per time unit", units.steps])
    if units.money:
        given.append(["currency", name_text(units.money)])
    version = 2 if given else 1
    if units.first_project != 1:
        given.append(["first project", units.first_project])
        version = 3
    return [["name", name_text(instance.name)], *given, ["format", FORMAT], ["version", version]]
