"""The planner's arrays. A *slot* is a place in an activity's crew; a *seat* is a worker's skill."""

from typing import NamedTuple

import numpy as np

from skillevo.compiled.arrays import indices, starts
from skillevo.compiled.jit import Bits, Floats, Indices, Ints, new_rng
from skillevo.model.graphs import earliest_finishes
from skillevo.model.instance import Instance, ProjectType
from skillevo.model.training import Training

COST, SERIAL, TEAM, CHANGES, STAMP, NEEDY = range(6)  # the entries of Bench.tally and Bench.counts


class Kind(NamedTuple):
    """One project type."""

    deadline: int
    duration: Ints
    tail: Ints  # the least time that must follow each activity
    first_predecessor: Indices
    predecessor: Indices
    first_slot: Indices
    slot_skill: Indices
    slot_activity: Indices
    by_size: Indices  # the activities, largest crew first


class Draft(NamedTuple):
    """A whole plan, with a row for each project."""

    order: Indices
    crew: Indices  # the worker in each slot
    gain: Ints  # the experience that the project adds, by seat
    paid: Ints  # 1 for the workers who take part
    cost: Floats
    lateness: Ints

    def copy(self) -> "Draft":
        return Draft._make(array.copy() for array in self)


class Prices(NamedTuple):
    """What the search is after, beside wages. The arrays are by seat."""

    within: int  # the number of projects in which the training must fit
    need: Floats  # the experience that the direction needs
    penalty: Floats  # for each unit of it that is missing
    nudge: Floats  # a price on experience itself, which shakes the plan up
    softness: float  # over how much experience a later pay rise is phased in; 1 is exact
    lead: float  # the share of that which lies before the rise is due
    weight: float  # of wages: 1, or 0 while only the deadline matters


class Bench(NamedTuple):
    """The workforce, and the one project that is being worked on."""

    start_efficiency: Floats  # by seat; 0 if the skill is not held
    start_experience: Floats
    learning_rate: Floats  # by worker
    base_wage: Floats
    wages: Floats
    to_level: Floats  # by seat, the experience to add for levels 2, 3, ...
    by_value: Indices  # the workers, by starting wage over mean efficiency
    stream: Bits
    efficiency: Floats  # by seat, at the project's start
    wage: Floats  # by worker
    # What the project's gain in a seat means for the rest of the plan; see ledger.outlook.
    missing: Floats
    penalty: Floats
    nudge: Floats
    first_rise: Indices
    rise: Floats  # rows of (start, 1 / softness, height)
    outlook: Floats
    needy: Indices  # the seats that are short of training when the visit starts
    # The project itself.
    order: Indices
    crew: Indices
    gain: Ints
    load: Ints  # by worker, the number of slots
    team: Indices  # the workers with a load, and then the others
    team_place: Indices
    strength: Floats  # by activity, the sum of the crew's efficiencies
    time: Ints
    finish: Ints
    free_at: Ints
    tally: Floats  # COST
    counts: Ints  # SERIAL time, TEAM size, CHANGES logged, the last STAMP, NEEDY seats
    changes: Indices  # rows of (slot, former worker), to undo a move
    old_order: Indices
    best_order: Indices
    best_crew: Indices
    # Room for building one crew.
    pool: Indices
    taste: Floats  # by worker, lower for those to prefer
    seated: Ints  # by slot: the worker, or -1
    busy: Ints  # by worker: the stamp of the crew that they are in
    reached: Ints  # by skill: the stamp of the search that reached it
    queue: Indices
    came_from: Indices


def new_kind(instance: Instance, kind: ProjectType) -> tuple[Kind, list[int]]:
    """A project type's arrays, and an order of its activities that respects precedence."""
    jobs = kind.activities
    number = {activity.name: index for index, activity in enumerate(jobs)}
    skills = {skill: index for index, skill in enumerate(instance.skills)}
    durations = {activity.name: activity.duration for activity in jobs}
    successors: dict[str, list[str]] = {activity.name: [] for activity in jobs}
    for activity in jobs:
        for name in activity.predecessors:
            successors[name].append(activity.name)
    from_start = earliest_finishes(durations, successors)  # from each start to the project's end
    slots = [sorted(skills[s] for s, n in a.demand.items() for _ in range(n)) for a in jobs]
    arrays = Kind(
        kind.deadline,
        np.array([activity.duration for activity in jobs], np.int64),
        np.array([from_start[a.name] - a.duration for a in jobs], np.int64),
        starts(len(activity.predecessors) for activity in jobs),
        indices(number[name] for activity in jobs for name in activity.predecessors),
        starts(map(len, slots)),
        indices(skill for crew in slots for skill in crew),
        indices(index for index, crew in enumerate(slots) for _ in crew),
        indices(sorted(range(len(jobs)), key=lambda index: -len(slots[index]))),
    )
    urgent_first = sorted(from_start, key=from_start.__getitem__)[::-1]  # ties keep precedence
    return arrays, [number[name] for name in urgent_first]


def new_draft(instance: Instance, kinds: list[Kind]) -> Draft:
    """An empty plan."""
    projects, workers = len(kinds), len(instance.workers)
    return Draft(
        np.zeros((projects, max(len(kind.duration) for kind in kinds)), np.uint32),
        np.zeros((projects, max(len(kind.slot_skill) for kind in kinds)), np.uint32),
        np.zeros((projects, len(instance.skills) * workers), np.int64),
        np.zeros((projects, workers), np.int64),
        np.zeros(projects),
        np.zeros(projects, np.int64),
    )


def new_bench(training: Training, draft: Draft, fees: Floats, rng: np.random.Generator) -> Bench:
    staff, skills = training.instance.workers, training.instance.skills
    (projects, activities), slots = draft.order.shape, draft.crew.shape[1]
    workers, seats = len(staff), len(skills) * len(staff)
    to_level = np.ascontiguousarray(training.to_level[:, :, 2:]).reshape(seats, -1)
    means = [np.mean([*worker.efficiency.values()] or [1e-9]) for worker in staff]
    return Bench(
        np.array([w.efficiency.get(skill, 0) for skill in skills for w in staff], float),
        np.array([w.experience.get(skill, 1) for skill in skills for w in staff], float),
        np.array([w.learning_rate for w in staff], float),
        np.array([w.base_wage for w in staff], float),
        np.array(training.instance.wages, float),
        to_level,
        indices(np.argsort(fees / np.array(means), kind="stable")),
        new_rng(rng),
        efficiency=np.zeros(seats),
        wage=np.zeros(workers),
        missing=np.zeros(seats),
        penalty=np.zeros(seats),
        nudge=np.zeros(seats),
        first_rise=np.zeros(seats + 1, np.uint32),
        rise=np.zeros((projects * np.count_nonzero(np.isfinite(to_level) & (to_level > 0)), 3)),
        outlook=np.zeros(seats),
        needy=np.zeros(seats, np.uint32),
        order=np.zeros(activities, np.uint32),
        crew=np.zeros(slots, np.uint32),
        gain=np.zeros(seats, np.int64),
        load=np.zeros(workers, np.int64),
        team=np.arange(workers, dtype=np.uint32),
        team_place=np.arange(workers, dtype=np.uint32),
        strength=np.zeros(activities),
        time=np.zeros(activities, np.int64),
        finish=np.zeros(activities, np.int64),
        free_at=np.zeros(workers, np.int64),
        tally=np.zeros(1),
        counts=np.zeros(6, np.int64),
        changes=np.zeros((8 * slots + 8, 2), np.uint32),
        old_order=np.zeros(activities, np.uint32),
        best_order=np.zeros(activities, np.uint32),
        best_crew=np.zeros(slots, np.uint32),
        pool=np.zeros(workers, np.uint32),
        taste=np.zeros(workers),
        seated=np.zeros(slots, np.int64),
        busy=np.zeros(workers, np.int64),
        reached=np.zeros(len(skills), np.int64),
        queue=np.zeros(slots, np.uint32),
        came_from=np.zeros(slots, np.uint32),
    )
