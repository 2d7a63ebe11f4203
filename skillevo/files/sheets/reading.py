"""From sheets to an instance, with every problem traced to its cell and every default told."""

import re
from collections import defaultdict
from collections.abc import Callable, Mapping
from dataclasses import replace
from difflib import get_close_matches
from pathlib import Path
from typing import Any

from skillevo.errors import InputError, JsonPath, Problem
from skillevo.files.sheets import cells, layout
from skillevo.files.sheets.cells import CellError, Grid, fold, is_blank, text_of, unquoted
from skillevo.files.sheets.references import Names
from skillevo.files.sheets.table import Table
from skillevo.instance import Instance
from skillevo.schema import quote, unreadable_version
from skillevo.validation import LARGEST_NUMBER, LONGEST_DURATION, MOST_PROJECTS

_LEVEL = re.compile(r"(?:l|level) ?([0-9]{1,3})")
_LOWEST_EFFICIENCY = 0.5  # where level 1 is taken to begin, when a level stands for an efficiency


def read_sheets(
    path: Path, grids: Mapping[str, Grid], problems: list[Problem], notes: list[str]
) -> tuple[Instance, list[str]]:
    """The instance in some sheets, and notes on all that was assumed or left unread."""
    reader = _Reader(path, grids, problems, notes)
    document = reader.document()
    try:
        instance = Instance.from_dict(document)
    except InputError as error:
        taken = {problem.place for problem in problems}
        located = (replace(p, place=reader.place(p.path)) for p in error.problems)
        problems += [problem for problem in located if problem.place not in taken]
    if problems:
        raise InputError(dict.fromkeys(problems))
    return instance, notes + reader.defaults_used()


class _Reader:
    def __init__(
        self, path: Path, grids: Mapping[str, Grid], problems: list[Problem], notes: list[str]
    ) -> None:
        self.path, self.grids, self.problems, self.notes = path, grids, problems, notes
        self.places: dict[JsonPath, tuple[Table, int, int | None]] = {}
        self.defaults: dict[str, list[str]] = defaultdict(list)
        self.tables: dict[str, Table] = {}
        self.skills = Names(())
        typed = (g.rows.values() for title, g in grids.items() if title != "Activities")
        self.marks = {cells.decimal_mark(c) for rows in typed for row in rows for c in row} - {None}

    def document(self) -> dict[str, Any]:
        name = self.settings()
        table = self.open("Skills")
        skills = self.names(table, "skill", lambda index: ("skills", index))
        self.skills = Names(skills)
        for title in layout.SHEETS.keys() - self.tables.keys():
            self.open(title)
        self.problems.sort(key=str)
        required = (t for title, t in self.tables.items() if title not in layout.OPTIONAL_SHEETS)
        if not all(table.header for table in required):
            raise InputError(self.problems)  # without its tables, the rest would only mislead
        self.extra_columns()
        thresholds, wages = self.levels()
        kinds, sequence = self.sequence(self.activities())
        return {
            "name": name,
            "skills": skills,
            "level_thresholds": thresholds,
            "wages": wages,
            "workers": self.workers(thresholds, kinds),
            "targets": self.targets(),
            "project_types": kinds,
            "sequence": sequence,
        }

    def open(self, title: str) -> Table:
        grid = self.grids.get(title)
        if grid is None and title not in layout.OPTIONAL_SHEETS:
            what = f"no file {title.lower()}.csv" if self.path.is_dir() else f"no sheet {title}"
            self.problems.append(Problem(what, place=str(self.path)))
        reported = grid and not grid.rows and any(grid.source in str(p) for p in self.problems)
        if grid is None or reported:
            table = Table(Grid(str(self.path)), self.problems)
        else:
            table = Table.find(grid, layout.SHEETS[title], self.skills, self.problems)
        self.tables[title] = table
        return table

    def place(self, path: JsonPath) -> str:
        """The cell behind a path of the document, or the nearest that is known."""
        for length in range(len(path), 0, -1):
            if path[:length] in self.places:
                table, row, column = self.places[path[:length]]
                return table.grid.place(row, column)
        sheets = {"project_types": "Activities", "wages": "Levels", "level_thresholds": "Levels"}
        title = sheets.get(str(path[0]), str(path[0]).capitalize()) if path else ""
        return self.tables[title].grid.source if title in self.tables else str(self.path)

    def defaults_used(self) -> list[str]:
        return [f"{what}: {', '.join(who)}." for what, who in self.defaults.items()]

    def take(
        self,
        table: Table,
        row: int,
        column: int | None,
        path: JsonPath,
        parse: Callable,
        fallback: Any,
    ) -> Any:
        self.places[path] = table, row, column
        return table.read(row, column, parse, fallback)

    def number(self, cell: Any) -> float | None:
        return cells.number(cell, self.marks)  # type: ignore[arg-type]

    def needed(self, cell: Any) -> float:
        if (value := self.number(cell)) is None:
            raise CellError("a number is needed here")
        return value

    def level(self, cell: Any) -> float | None:
        match = _LEVEL.fullmatch(fold(text_of(cell)))
        return int(match[1]) if match else self.number(cell)

    def names(self, table: Table, heading: str, path: Callable[[int], JsonPath]) -> list[str]:
        """A column of names. If every one is like 3.0, they are whole numbers from an export."""

        def parse(cell: Any) -> str:
            if is_blank(cell):
                raise CellError(f"the {heading} has no name")
            return text_of(cell)

        column = table.columns.get(heading)
        texts = [
            self.take(table, row, column, path(index), parse, f"row {row}")
            for index, row in enumerate(table.rows)
        ]
        wholes = list(map(cells.without_point_zero, texts))
        exported = all(whole != text for whole, text in zip(wholes, texts, strict=True))
        return list(map(unquoted, wholes if exported else texts))

    def matrix(self, table: Table, row: int, path: JsonPath, parse: Callable) -> dict[str, Any]:
        """A row's values by skill, leaving out blanks and zeros."""
        self.places[path] = table, row, None
        values = {
            skill: self.take(table, row, column, (*path, skill), parse, 1)
            for skill, column in table.skills.items()
        }
        return {skill: value for skill, value in values.items() if value}

    def settings(self) -> str:
        table = self.open("Settings")
        found: dict[str, int] = {}
        for row in table.rows:
            key = fold(table.read(row, table.columns["setting"], text_of, ""))
            if key in found:
                table.report(row, None, f"the setting {quote(key)} is given twice")
            found[key] = row
        column = table.columns.get("value")
        if "version" in found:
            version = table.read(found["version"], column, self.needed, float(layout.VERSION))
            if version != layout.VERSION:
                where = table.grid.place(found["version"], column)
                raise InputError(f"{where}: layout {unreadable_version(version, layout.VERSION)}")
        elif table.header:
            table.report(
                table.header, None, f"the setting 'version' is missing; it is {layout.VERSION}"
            )
        for key, row in found.items():
            if key not in ("name", "format", "version"):
                table.report(
                    row, None, f"unknown setting {quote(key)}; use name, format or version"
                )
            elif (
                key == "format"
                and fold(table.read(row, column, text_of, layout.FORMAT)) != layout.FORMAT
            ):
                table.report(row, column, f"the format must be {layout.FORMAT!r}")
        name = (
            self.take(table, found["name"], column, ("name",), text_of, "")
            if "name" in found
            else ""
        )
        return unquoted(name) or "my line"

    def extra_columns(self) -> None:
        """An unused column is told of. One that is evidently a skill or a typo is a fault."""
        held = {fold(heading) for heading in self.tables["Workers"].extra}
        for title, table in self.tables.items():
            absent = [
                h for h in layout.SHEETS[title].optional if h not in table.columns and h != "notes"
            ]
            for heading, column in table.extra.items():
                filled = [c for row in table.rows if not is_blank(c := table.cell(row, column))]
                counts = filled and all(
                    re.fullmatch(r"l?[0-9]([.,]0)?", fold(str(c))) for c in filled
                )
                if title in ("Targets", "Activities") and counts and fold(heading) in held:
                    table.report(
                        table.header, column, f"unknown skill {quote(heading)}; add it to Skills"
                    )
                elif meant := get_close_matches(fold(heading)[:40], absent, 1, 0.85):
                    table.report(
                        table.header,
                        column,
                        f"unknown heading {quote(heading)}; is it {meant[0]!r}?",
                    )
                elif filled:
                    self.defaults[f"Columns of {title} that were not read"].append(heading)

    def levels(self) -> tuple[list[float], list[float]]:
        table = self.tables["Levels"]
        if not table.rows:
            self.notes.append(
                "No levels are given, so these were used: "
                + "; ".join(
                    f"level {n} from {s or 0}, wage {w}"
                    for n, (s, w) in enumerate(layout.LEVELS, 1)
                )
                + "."
            )
            return [start for start, _ in layout.LEVELS if start], [
                wage for _, wage in layout.LEVELS
            ]
        numbers = {
            row: table.read(row, table.columns["level"], self.level, None) or 0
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
                thresholds.append(
                    self.take(table, row, start, path, self.needed, index / len(numbers))
                )
            elif table.read(row, start, self.number, None):
                table.report(row, start, "level 1 has no lower limit; leave this blank")
            wages.append(
                self.take(table, row, table.columns["wage"], ("wages", index), self.needed, 0)
            )
        return thresholds, wages

    def activities(self) -> list[dict[str, Any]]:
        table = self.tables["Activities"]
        spellings: dict[str, str] = {}
        groups: dict[str, list[int]] = {}
        sequence = self.tables["Sequence"]
        listed = {
            unquoted(str(sequence.cell(row, sequence.columns["type"])).strip())
            for row in sequence.rows
        }
        kind = None
        for row in table.rows:
            if not is_blank(table.cell(row, table.columns["type"])):
                text = unquoted(table.read(row, table.columns["type"], text_of, f"row {row}"))
                first = spellings.setdefault(fold(text), text)
                kind = (
                    text if {text, first} <= listed else first
                )  # "a" is "A", unless both are built
            elif kind is None:
                table.report(row, table.columns["type"], "the activity has no type")
                continue
            else:
                self.defaults["Rows of Activities that take the type above them"].append(str(row))
            groups.setdefault(kind, []).append(row)
        return [
            self.project_type(name, replace(table, rows=rows), n)
            for n, (name, rows) in enumerate(groups.items())
        ]

    def project_type(self, name: str, table: Table, index: int) -> dict[str, Any]:
        top: JsonPath = "project_types", index
        self.places[top] = table, table.rows[0], table.columns["type"]
        names = self.names(table, "activity", lambda n: (*top, "activities", n, "name"))
        known, activities = Names(names), []
        for n, row in enumerate(table.rows):
            at = *top, "activities", n
            before = table.columns["predecessors"]
            activities.append(
                {
                    "name": names[n],
                    "duration": self.take(
                        table, row, table.columns["duration"], (*at, "duration"), self.needed, 0
                    ),
                    "predecessors": self.take(
                        table, row, before, (*at, "predecessors"), known.split, []
                    ),
                    "demand": self.matrix(table, row, (*at, "demand"), self.number),
                }
            )
        return {"name": name, "deadline": None, "activities": activities}

    def sequence(self, kinds: list[dict[str, Any]]) -> tuple[list[dict[str, Any]], list[str]]:
        """A type that is built against a second deadline becomes a second type."""
        table, sequence = self.tables["Sequence"], list[str]()
        numbers = {kind["name"]: index for index, kind in enumerate(kinds)}
        known, variants = Names(numbers), dict[tuple[str, float], str]()
        for row in table.rows:
            name = table.read(row, table.columns["type"], lambda c: known.resolve(text_of(c)), None)
            count = table.read(row, table.columns.get("count"), self.count, 1)
            if name is None or name not in numbers:
                if name is not None:
                    table.report(row, table.columns["type"], f"unknown project type {quote(name)}")
                sequence += list(numbers)[:1]
                continue
            kind, column = kinds[numbers[name]], table.columns["deadline"]
            parse = self.needed if kind["deadline"] is None else self.number
            deadline = self.take(table, row, column, (), parse, LARGEST_NUMBER)
            if kind["deadline"] is None:
                kind["deadline"] = deadline
                self.places["project_types", numbers[name], "deadline"] = table, row, column
            elif deadline not in (None, kind["deadline"]):
                if (name, deadline) not in variants:
                    if sum(len(k["activities"]) for k in kinds) > cells.MOST_CELLS // 10:
                        table.report(
                            row, column, "too many different deadlines for types this large"
                        )
                        break
                    variants[name, deadline] = f"{name} (deadline {deadline})"
                    self.places["project_types", len(kinds)] = table, row, column
                    kinds.append({**kind, "name": variants[name, deadline], "deadline": deadline})
                    self.defaults["Types added for a second deadline"].append(kinds[-1]["name"])
                name = variants[name, deadline]
            sequence += [name] * count
            if len(sequence) > MOST_PROJECTS:
                table.report(row, None, f"more than the limit of {MOST_PROJECTS:,} projects")
                break
        for kind in kinds:
            if kind["deadline"] is None:
                kind["deadline"] = LARGEST_NUMBER
                self.defaults["Types that are not in the sequence, and so not built"].append(
                    kind["name"]
                )
        return kinds, sequence[:MOST_PROJECTS]

    def count(self, cell: Any) -> int:
        value = self.number(cell)
        if value is not None and not (0 <= value <= MOST_PROJECTS and value % 1 == 0):
            raise CellError(
                f"the count must be a whole number from 0 to {MOST_PROJECTS:,}, not {quote(value)}"
            )
        return 1 if value is None else int(value)

    def targets(self) -> list[dict[str, Any]]:
        table = self.tables["Targets"]
        names = self.names(table, "target", lambda index: ("targets", index))
        return [
            {
                "name": names[n],
                "levels": self.matrix(table, row, ("targets", n, "levels"), self.level),
            }
            for n, row in enumerate(table.rows)
        ]

    def workers(self, thresholds: list[float], kinds: list[dict[str, Any]]) -> list[dict[str, Any]]:
        table, workers = self.tables["Workers"], []
        names = self.names(table, "worker", lambda index: ("workers", index))
        given, usual = self.experience(names), _usual_experience(kinds)
        for index, (row, name) in enumerate(zip(table.rows, names, strict=True)):
            at: JsonPath = "workers", index
            efficiency = self.matrix(
                table,
                row,
                (*at, "efficiency"),
                lambda c, who=name: self.efficiency(c, who, thresholds),
            )
            experience = dict(given.get(name, {}))
            for skill in efficiency:
                if skill not in experience:
                    experience[skill] = usual.get(skill, 1)
                    self.defaults[
                        f"Starting experience in {skill} is taken as {experience[skill]:,} for"
                    ].append(name)
            rate, wage = (
                self.take(
                    table, row, table.columns.get(key.replace("_", " ")), (*at, key), self.number, 0
                )
                for key in ("learning_rate", "base_wage")
            )
            if rate is None:
                rate = layout.LEARNING_RATE
                self.defaults[f"The learning rate is taken as {rate} for"].append(name)
            fields = {"efficiency": efficiency, "experience": experience, "learning_rate": rate}
            workers.append({"name": name, **fields, "base_wage": wage or 0})
        return workers

    def efficiency(self, cell: Any, who: str, thresholds: list[float]) -> float | None:
        match = _LEVEL.fullmatch(fold(text_of(cell)))
        if not match:
            value = self.number(cell)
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
            raise CellError(
                f"{quote(who)} has level {level}, but the levels are 1 to {len(edges) - 1}"
            )
        middle = round((edges[level - 1] + edges[level]) / 2, 6)
        users = self.defaults[f"Level {level} is taken as an efficiency of {middle} for"]
        users += [who] * (users[-1:] != [who])
        return middle

    def experience(self, workers: list[str]) -> dict[str, dict[str, float]]:
        table, known, found = self.tables["Experience"], Names(workers), {}
        numbers = {name: index for index, name in enumerate(workers)}
        for row in table.rows:
            column = table.columns["worker"]
            name = table.read(row, column, lambda cell: known.resolve(text_of(cell)), None)
            if name in numbers and name not in found:
                path = "workers", numbers[name], "experience"
                found[name] = self.matrix(table, row, path, self.number)
            elif name is not None:
                table.report(
                    row,
                    column,
                    f"{'a second row for' if name in found else 'unknown'} worker {quote(name)}",
                )
        return found


def _usual_experience(kinds: list[dict[str, Any]]) -> dict[str, int]:
    """By skill: the time in its activities on the average aircraft type, for several aircraft."""
    totals: dict[str, float] = defaultdict(float)
    for kind in kinds:
        for activity in kind["activities"]:
            for skill in activity["demand"]:
                totals[skill] += min(max(activity["duration"], 0), LONGEST_DURATION) / len(kinds)
    return {skill: max(1, round(layout.PROJECTS_OF_EXPERIENCE * t)) for skill, t in totals.items()}
