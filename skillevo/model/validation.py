"""Everything that can be wrong with an instance, found in one pass over its JSON form."""

from collections.abc import Iterable, Mapping
from graphlib import CycleError
from typing import Any

import numpy as np

from skillevo.model.errors import Fault, JsonPath
from skillevo.model.graphs import earliest_finishes, shortage
from skillevo.model.schema import Schema, quote
from skillevo.model.units import LAST_FIRST_PROJECT, MOST_STEPS, Units

MOST_SKILLS = 200
MOST_LEVELS = 50
MOST_WORKERS = 5_000
MOST_ACTIVITIES = 20_000  # This limit is for one project type.
MOST_PROJECTS = 10_000
LONGEST_DURATION = 10**6
LARGEST_NUMBER = 10**12
LEAST_EFFICIENCY = 0.001  # With the limits above, every time fits a 64-bit integer.

_FIELDS = (
    "name",
    "skills",
    "level_thresholds",
    "wages",
    "workers",
    "targets",
    "project_types",
    "sequence",
)


def instance_problems(document: Any, *, critical_paths: bool = False) -> list[Fault]:
    """List the faults of an instance; with ``critical_paths``, also its impossible deadlines."""
    return _Validator(critical_paths).run(document)


def _listed(names: Iterable[Any], joint: str = ", ") -> str:
    shown = [quote(name) for name in names]
    return joint.join(shown if len(shown) <= 12 else [*shown[:8], "...", *shown[-3:]])


class _Validator(Schema):
    """Each method checks one part of the document, and remembers what later parts refer to."""

    def __init__(self, critical_paths: bool) -> None:
        super().__init__()
        self.critical_paths = critical_paths
        self.skills: set[str] = set()
        self.holds: dict[str, np.ndarray] = {}  # Each skill has a flag for each worker.
        self.head_count = 0
        self.units = Units()
        self.worker_names: list[Any] = []
        self.shortages: dict[tuple, str] = {}

    def run(self, document: Any) -> list[Fault]:
        top = self.record(document, (), _FIELDS, ("units",))
        self.read_units(top.get("units", {}))
        if "name" in top:
            self.name(top["name"], ("name",), "instance")
        for path, skill in self.items(top, ("skills",), MOST_SKILLS, least=1):
            self.name(skill, path, "skill", self.skills)
        levels = self.levels(top)
        self.workers(top)
        self.targets(top, levels)
        type_names: set[str] = set()
        for path, item in self.items(top, ("project_types",), MOST_PROJECTS, least=1):
            self.project_type(item, path, type_names)
        for path, name in self.items(top, ("sequence",), MOST_PROJECTS, least=1):
            if type_names and not (isinstance(name, str) and name in type_names):
                self.report(path, f"unknown project type {quote(name)}")
        return self.problems

    def read_units(self, value: Any) -> None:
        known = len(self.problems)
        fields = self.record(value, ("units",), (), ("time", "steps", "money", "first_project"))
        first, path = fields.get("first_project", 1), ("units", "first_project")
        self.number(first, path, "the first project", 1, LAST_FIRST_PROJECT, whole=True)
        self.number(fields.get("steps", 1), ("units", "steps"), "steps", 1, MOST_STEPS, whole=True)
        for key in ("time", "money"):
            if fields.get(key, "") != "":
                self.name(fields[key], ("units", key), "unit")
        if len(self.problems) == known:
            self.units = Units(**fields)

    def named(self, fields: Mapping[str, Any], path: JsonPath, what: str, taken: set[str]) -> str:
        """Check a record's name, and return how messages should refer to the record."""
        if "name" not in fields:
            return f"this {what}"
        self.name(fields["name"], (*path, "name"), what, taken)
        return f"{what} {quote(fields['name'])}"

    def field(
        self, fields: Mapping[str, Any], path: JsonPath, who: str, high: float, whole: bool = False
    ) -> bool:
        """Check the number ``fields[path[-1]]``, which runs from 0, if it is there."""
        key = str(path[-1])
        what = f"the {key.replace('_', ' ')} of {who}"
        return key in fields and self.number(fields[key], path, what, 0, high, whole=whole)

    def by_skill(
        self,
        fields: Mapping[str, Any],
        path: JsonPath,
        who: str,
        low: float,
        high: float,
        **kind: bool,
    ) -> dict[str, Any]:
        """Check the numbers by skill in ``fields[path[-1]]``, and return the sound ones."""
        key, sound = str(path[-1]), {}
        for skill, value in self.mapping(fields.get(key, {}), path).items():
            what = f"the {key.removesuffix('s')} of {who} in {quote(skill)}"
            if skill not in self.skills:
                if self.skills:
                    self.report((*path, skill), f"unknown skill {quote(skill)} in {who}")
            elif self.number(value, (*path, skill), what, low, high, **kind):
                sound[skill] = value
        return sound

    def levels(self, top: Mapping[str, Any]) -> int:
        known, previous = len(self.problems), 0
        for path, value in self.items(top, ("level_thresholds",), MOST_LEVELS - 1):
            if self.number(value, path, "a level threshold", 0, 1, above=True):
                if value <= previous:
                    self.report(path, f"level thresholds must rise, but {value} follows {previous}")
                previous = value
        for path, value in self.items(top, ("wages",), MOST_LEVELS):
            self.number(value, path, "a wage", 0, LARGEST_NUMBER)
        thresholds, wages = top.get("level_thresholds"), top.get("wages")
        if not isinstance(thresholds, list | tuple):
            return MOST_LEVELS
        levels = len(thresholds) + 1
        if len(self.problems) == known and isinstance(wages, list | tuple) and len(wages) != levels:
            self.report(("wages",), f"{levels} levels need {levels} wages, not {len(wages)}")
        return levels

    def workers(self, top: Mapping[str, Any]) -> None:
        names: set[str] = set()
        held = []
        for path, item in self.items(top, ("workers",), MOST_WORKERS, least=1):
            required = ("name", "efficiency", "experience", "learning_rate")
            fields = self.record(item, path, required, ("base_wage",))
            who = self.named(fields, path, "worker", names)
            self.worker_names.append(fields.get("name"))
            self.by_skill(fields, (*path, "efficiency"), who, LEAST_EFFICIENCY, 1)
            self.by_skill(fields, (*path, "experience"), who, 0, LARGEST_NUMBER, above=True)
            self.field(fields, (*path, "learning_rate"), who, 1)
            self.field(fields, (*path, "base_wage"), who, LARGEST_NUMBER)
            efficiency, experience = fields.get("efficiency"), fields.get("experience")
            held.append(efficiency if isinstance(efficiency, Mapping) else self.skills)
            if isinstance(efficiency, Mapping) and isinstance(experience, Mapping):
                for skill in sorted((efficiency.keys() ^ experience.keys()) & self.skills):
                    lacks = "experience" if skill in efficiency else "efficiency"
                    self.report(
                        (*path, lacks, skill),
                        f"{who} has no {lacks} in {quote(skill)}; "
                        "a skill needs both an efficiency and an experience, or neither",
                    )
        self.head_count = len(held)
        self.holds = {s: np.array([s in skills for skills in held], bool) for s in self.skills}

    def targets(self, top: Mapping[str, Any], levels: int) -> None:
        taken: set[str] = set()
        names, needed, eligible = [], [], []
        for path, item in self.items(top, ("targets",), MOST_WORKERS):
            fields = self.record(item, path, ("name", "levels"))
            who = self.named(fields, path, "target", taken)
            wanted = self.by_skill(fields, (*path, "levels"), who, 1, levels, whole=True)
            names.append(fields.get("name"))
            needed.append(list(wanted))
            eligible.append(np.ones(self.head_count, bool))
            for skill in wanted:
                eligible[-1] &= self.holds[skill]
        if eligible and self.head_count:
            rows, able = shortage(np.array(eligible))
            if rows:
                self.report(
                    ("targets", rows[0]),
                    f"no set of workers can fill {_listed(names[row] for row in rows)}: each "
                    f"target needs a worker of its own who holds all its skills, and there are "
                    f"{able} for {len(rows)}{self.remedy(list(rows), needed, eligible)}",
                )

    def remedy(self, rows: list[int], needed: list[list[str]], eligible: list[np.ndarray]) -> str:
        """Name a worker who could fill one of some targets, given the fewest further skills."""
        others = np.flatnonzero(~np.array(eligible)[rows].any(axis=0))
        if not len(others) or len(eligible) > self.head_count:
            return ". Add a worker, or remove a target"
        lacks = np.array([sum(~self.holds[s][others] for s in needed[row]) for row in rows])
        wanted_elsewhere = np.array(eligible)[:, others].mean(axis=0) / 2
        row, other = np.unravel_index((lacks + wanted_elsewhere).argmin(), lacks.shape)
        skills = [s for s in needed[rows[row]] if not self.holds[s][others[other]]]
        return (
            f". Nobody gains a new skill, so give a trainee such as "
            f"{quote(self.worker_names[others[other]])} a low efficiency in {_listed(skills)}, "
            "which in a sheet is L1"
        )

    def project_type(self, item: Any, path: JsonPath, type_names: set[str]) -> None:
        fields = self.record(item, path, ("name", "deadline", "activities"))
        label = self.named(fields, path, "project type", type_names)
        has_deadline = self.field(fields, (*path, "deadline"), label, LARGEST_NUMBER, whole=True)
        names: set[str] = set()
        activities = []
        for at, entry in self.items(fields, (*path, "activities"), MOST_ACTIVITIES, least=1):
            activity = self.record(entry, at, ("name", "duration"), ("predecessors", "demand"))
            known = len(names)
            who = self.named(activity, at, "activity", names)
            sound_name = activity["name"] if len(names) > known else None
            activities.append((at, activity, who, sound_name))

        durations, predecessors, places = {}, {}, {}
        for at, activity, who, name in activities:
            timed = self.field(activity, (*at, "duration"), who, LONGEST_DURATION, whole=True)
            demand = self.by_skill(activity, (*at, "demand"), who, 0, MOST_WORKERS, whole=True)
            if reason := self.unstaffable({s: int(n) for s, n in demand.items() if n}):
                self.report((*at, "demand"), f"the workforce cannot staff {who}: {reason}")
            before = []
            for where, other in self.items(activity, (*at, "predecessors"), MOST_ACTIVITIES):
                if isinstance(other, str) and other in names:
                    before.append(other)
                else:
                    self.report(where, f"unknown predecessor {quote(other)} of {who} in {label}")
            if name is not None:
                durations[name] = int(activity["duration"]) if timed else 0
                predecessors[name], places[name] = before, at
        try:
            length = max(earliest_finishes(durations, predecessors).values(), default=0)
        except CycleError as error:
            cycle = error.args[1]
            message = f"precedence cycle in {label}: {_listed(cycle, ' -> ')}"
            self.report((*places[cycle[0]], "predecessors"), message)
            return
        if self.critical_paths and has_deadline and fields["deadline"] < length:
            self.report(
                (*path, "deadline"),
                f"the deadline of {label} is {self.units.span(fields['deadline'])}, below its "
                f"critical path of {self.units.span(length)} at full efficiency",
            )

    def unstaffable(self, demand: Mapping[str, int]) -> str:
        """Say why no crew of distinct workers meets a demand, or return an empty string."""
        key = tuple(demand.items())
        if self.head_count and key not in self.shortages:
            self.shortages[key] = self.crew_shortage(demand)
        return self.shortages.get(key, "")

    def crew_shortage(self, demand: Mapping[str, int]) -> str:
        size = sum(demand.values())
        if size > self.head_count:
            return f"it needs {size} workers in {_listed(demand)}, and there are {self.head_count}"
        scarce = [s for s in demand if np.count_nonzero(self.holds[s]) < size]
        slots = [skill for skill in scarce for _ in range(demand[skill])]
        if not slots:
            return ""
        rows, able = shortage(np.array([self.holds[skill] for skill in slots]))
        skills = _listed(dict.fromkeys(slots[row] for row in rows))
        return f"it needs {len(rows)} workers in {skills}, and there are {able}" if rows else ""
