"""An instance as flat arrays, for the compiled searches. Everything is numbered from 0.

A *seat* is a (skill, worker) pair, numbered ``skill * workers + worker``. Activities are numbered
through all project types, and ``first_x[i]:first_x[i + 1]`` is the range of item i's entries.
"""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from skillevo.instance import Instance
from skillevo.learning import efficiency_after, eligibility, least_efficiency
from skillevo.search.jit import Floats, Indices, Ints, inlined, kernel

_TABLE_CELLS = 2**20
_curve = inlined(efficiency_after)


class Staff(NamedTuple):
    """Workers, wages and targets."""

    held_seat: Indices  # the seats that exist, by skill and then by worker
    held_worker: Indices
    first_held: Indices  # by skill
    start_efficiency: Floats  # by seat; 0 if the skill is not held
    start_experience: Floats
    learning_rate: Floats  # by seat
    table: Floats  # efficiency by position in held_seat, and by experience gained
    base_wage: Floats
    thresholds: Floats
    wages: Floats
    required: Floats  # the least efficiency, by target + 1 and skill; row 0 is "no target"
    eligible: Indices  # 1 or 0, by target + 1 and worker


class Work(NamedTuple):
    """Project types and their activities."""

    kind: Indices  # by project
    deadline: Ints  # by type
    first_activity: Indices  # by type
    duration: Ints
    predecessor_count: Indices
    first_successor: Indices
    successor: Indices  # counted within the type
    first_demand: Indices
    demand_skill: Indices
    demand_count: Indices


def indices(values: Iterable[int]) -> Indices:
    return np.fromiter(values, dtype=np.uint32)


def starts(lengths: Iterable[int]) -> Indices:
    """Where each of some consecutive ranges starts, and where the last one ends."""
    return indices(np.cumsum([0, *lengths]))


def flatten_staff(instance: Instance) -> Staff:
    workers, skills, thresholds = instance.workers, instance.skills, instance.level_thresholds
    efficiency = np.array([w.efficiency.get(s, 0) for s in skills for w in workers], dtype=float)
    seats = indices(np.flatnonzero(efficiency))
    most_gained = sum(a.duration for kind in instance.projects for a in kind.activities)
    required = [
        [least_efficiency(levels.get(skill, 0), thresholds) for skill in skills]
        for levels in [{}, *(target.levels for target in instance.targets)]
    ]
    staff = Staff(
        seats,
        indices(seats % len(workers)),
        starts(len(instance.holders[skill]) for skill in skills),
        efficiency,
        np.array([w.experience.get(s, 1) for s in skills for w in workers], dtype=float),
        np.array([w.learning_rate for _ in skills for w in workers], dtype=float),
        np.empty((len(seats), min(most_gained + 1, _TABLE_CELLS // max(1, len(seats))))),
        np.array([w.base_wage for w in workers], dtype=float),
        np.array(thresholds, dtype=float),
        np.array(instance.wages, dtype=float),
        np.array(required, dtype=float),
        np.ascontiguousarray(np.vstack([np.ones(len(workers)), eligibility(instance)]), np.uint32),
    )
    _fill_table(staff)
    return staff


def flatten_work(instance: Instance) -> Work:
    kinds = instance.project_types
    numbers = {kind.name: number for number, kind in enumerate(kinds)}
    activities = [activity for kind in kinds for activity in kind.activities]
    successors: list[list[int]] = []
    for kind in kinds:
        after: dict[str, list[int]] = {activity.name: [] for activity in kind.activities}
        for index, activity in enumerate(kind.activities):
            for name in set(activity.predecessors):
                after[name].append(index)
        successors += after.values()
    skills = {skill: number for number, skill in enumerate(instance.skills)}
    demands = [sorted((skills[s], n) for s, n in a.demand.items()) for a in activities]
    return Work(
        indices(numbers[name] for name in instance.sequence),
        np.array([kind.deadline for kind in kinds], dtype=np.int64),
        starts(len(kind.activities) for kind in kinds),
        np.array([activity.duration for activity in activities], dtype=np.int64),
        indices(len(set(activity.predecessors)) for activity in activities),
        starts(map(len, successors)),
        indices(index for row in successors for index in row),
        starts(map(len, demands)),
        indices(skill for row in demands for skill, _ in row),
        indices(count for row in demands for _, count in row),
    )


@inlined
def curve(staff: Staff, seat: int, gained: int) -> float:
    """Eq. 4 for one seat."""
    experience, rate = staff.start_experience[seat], staff.learning_rate[seat]
    return _curve(staff.start_efficiency[seat], experience, rate, gained)


@kernel
def _fill_table(staff: Staff) -> None:
    for row in range(len(staff.held_seat)):
        for gained in range(staff.table.shape[1]):
            staff.table[row, gained] = curve(staff, staff.held_seat[row], gained)
