"""The library's objects as tables, and as the HTML that Jupyter shows."""

from collections.abc import Mapping
from functools import singledispatch

import numpy as np
import pandas as pd

from skillevo.model.instance import Instance, ProjectType
from skillevo.model.plan import Plan, Schedule
from skillevo.model.result import Result
from skillevo.model.rules import changed
from skillevo.paper.chromosome import Chromosome
from skillevo.rendering import view


def workers_table(instance: Instance) -> pd.DataFrame:
    """The starting efficiencies, by worker and skill (the paper's Table 4)."""
    return _by_skill(instance, {w.name: w.efficiency for w in instance.workers}, "worker")


def targets_table(instance: Instance) -> pd.DataFrame:
    """The target levels (Table 5)."""
    return _by_skill(instance, {t.name: t.levels for t in instance.targets}, "target")


def activities_table(instance: Instance, project_type: ProjectType) -> pd.DataFrame:
    """One project type's activities (Table 3)."""
    activities = project_type.activities
    frame = _by_skill(instance, {a.name: a.demand for a in activities}, "activity")
    # A skill may have the same name as one of these columns.
    frame.insert(1, "after", [", ".join(a.predecessors) for a in activities], allow_duplicates=True)
    frame.insert(2, "base duration", [a.duration for a in activities], allow_duplicates=True)
    return frame


def schedule_table(schedule: Schedule, by_start: bool = True) -> pd.DataFrame:
    """One project's roster, in order of starting time or else in the schedule's own order."""
    if by_start:
        schedule = sorted(schedule, key=lambda item: item.start)
    rows = []
    for item in schedule:
        crew = ", ".join(f"{worker} ({skill})" for worker, skill in item.crew.items())
        rows.append((item.activity, item.start, item.finish, crew))
    return pd.DataFrame(rows, columns=["activity", "start", "finish", "crew"])


def key_rows(count: int) -> list[str]:
    """What each row of a block of keys decides. A slot is a place in a crew, for one worker."""
    return ["activity", "skill", *(f"slot {n + 1}" for n in range(count - 2))][:count]


def key_place(row: int, column: int) -> str:
    """Where a key stands, as its table names the place. Both count from 0."""
    return f"row “{key_rows(row + 1)[row]}”, column {column + 1}"


def keys_table(block: np.ndarray) -> pd.DataFrame:
    """One project's keys, as in Figure 1."""
    frame = pd.DataFrame(block, key_rows(len(block)), range(1, block.shape[1] + 1))
    return frame.map("{:.4f}".format)


def direction_text(plan: Plan) -> str:
    """Who trains for which target, such as "W2 → T1, W3 → T2"."""
    return ", ".join(f"{worker} → {target}" for worker, target in plan.direction.items())


def levels_text(instance: Instance) -> str:
    """Where each level starts, and what it is paid."""
    starts = "".join(
        f"Level {level} begins at an efficiency of {threshold:g}. "
        for level, threshold in enumerate(instance.level_thresholds, 2)
    )
    wages = (f"{wage:,.12g} at level {level}" for level, wage in enumerate(instance.wages, 1))
    return f"{starts}For each skill that they hold, a worker is paid {', '.join(wages)}."


def _by_skill(
    instance: Instance, rows: Mapping[str, Mapping[str, float]], heading: str
) -> pd.DataFrame:
    cells = [[name, *(row.get(skill) for skill in instance.skills)] for name, row in rows.items()]
    return pd.DataFrame(cells, columns=[heading, *instance.skills], dtype=object).fillna("")


@singledispatch
def to_html(value: object) -> str | None:
    """What Jupyter shows for an instance, a chromosome, a plan or a result."""
    return None


@to_html.register
def _instance(instance: Instance) -> str:
    return view(
        "templates/display.html",
        "instance",
        instance=instance,
        levels=levels_text(instance),
        own_rules=changed(instance.rules),
        workers=workers_table(instance),
        targets=targets_table(instance),
        activities_table=activities_table,
    )


@to_html.register
def _chromosome(chromosome: Chromosome) -> str:
    workers = [f"worker {n + 1}" for n in range(len(chromosome.direction))]
    direction = pd.DataFrame([chromosome.direction], ["trains for target"], workers)
    blocks = chromosome.keys
    return view(
        "templates/display.html",
        "chromosome",
        direction=direction,
        blocks=blocks,
        keys_table=keys_table,
    )


@to_html.register
def _plan(plan: Plan) -> str:
    direction = direction_text(plan)
    return view(
        "templates/display.html",
        "plan",
        plan=plan,
        direction=direction,
        schedule_table=schedule_table,
    )


@to_html.register
def _result(result: Result) -> str:
    front = pd.DataFrame(result.front, columns=["projects to target", "cost"])
    front["targets met"] = [plan.projects_to_target <= len(plan.projects) for plan in result.plans]
    if result.cost_bounds:
        front["cost bound"] = [result.cost_bounds[f1] for f1, _ in result.front]
        front["proven"] = result.proven
    return view("templates/display.html", "result", result=result, front=front)
