"""The project that is being visited, with totals that follow each change of a slot."""

from typing import Any, NamedTuple

import numpy as np

from skillevo.beyond.planner.costs import Costs, future_cost
from skillevo.beyond.planner.network import NumberedProject, crew_size, greatest, slots_of
from skillevo.beyond.planner.solution import Solution
from skillevo.compiled import formulas
from skillevo.compiled.jit import Floats, Indices, Ints, copy, helper, inlined


class Snapshot(NamedTuple):
    """An order and crews to return to."""

    order: Indices
    crew: Indices


class Draft(NamedTuple):
    """An order of the activities and a worker for each slot, with all that follows from them.

    ``totals`` is a record, since a compiled function cannot change a field of a tuple. It holds

    - ``cost``: the wages of the team, with surcharges and future costs;
    - ``serial_time``: the sum of the activities' times;
    - ``team_size``: the number of workers who have a slot;
    - ``changes``: the number of rows of ``log`` that ``undo`` would take back.
    """

    project: NumberedProject
    costs: Costs
    order: Indices
    crew: Indices
    gain: Ints  # By skill and worker.
    future_cost: Floats  # Of that gain.
    load: Ints  # The number of slots of each worker.
    team: Indices  # All workers, with those who have a slot first.
    place_in_team: Indices  # By worker.
    total_efficiency: Floats  # Of each activity's crew.
    time: Ints  # How long each activity takes its crew.
    finish: Ints  # By activity, in the last schedule that was worked out.
    free_at: Ints  # By worker, at one point of that schedule.
    log: Indices  # A row for each change: the slot, and its former worker.
    totals: Any


def new_draft(project: NumberedProject, costs: Costs, solution: Solution) -> Draft:
    """Room for any project of a solution."""
    activities, slots = solution.order.shape[1], solution.crew.shape[1]
    workers = len(costs.wage)
    totals = [("cost", float), ("serial_time", "i8"), ("team_size", "i8"), ("changes", "i8")]
    return Draft(
        project,
        costs,
        *new_snapshot(solution),
        gain=np.zeros(costs.efficiency.shape, np.int64),
        future_cost=np.zeros(costs.efficiency.shape),
        load=np.zeros(workers, np.int64),
        team=np.arange(workers, dtype=np.uint32),
        place_in_team=np.arange(workers, dtype=np.uint32),
        total_efficiency=np.zeros(activities),
        time=np.zeros(activities, np.int64),
        finish=np.zeros(activities, np.int64),
        free_at=np.zeros(workers, np.int64),
        log=np.zeros((4 * slots, 2), np.uint32),
        totals=np.rec.array(np.zeros(1, np.dtype(totals, align=True)))[0],
    )


def new_snapshot(solution: Solution) -> Snapshot:
    """Room for any project of a solution."""
    return Snapshot(np.zeros_like(solution.order[0]), np.zeros_like(solution.crew[0]))


@inlined
def save(draft: Draft, snapshot: Snapshot) -> None:
    """Copy the draft's order and crews into a snapshot."""
    copy(snapshot.order, draft.order)
    copy(snapshot.crew, draft.crew)


@helper
def restore(draft: Draft, snapshot: Snapshot) -> None:
    """Take the order and crews of a snapshot, and derive every total from them."""
    project, totals = draft.project, draft.totals
    copy(draft.order, snapshot.order)
    copy(draft.crew, snapshot.crew)
    totals.cost = totals.serial_time = totals.team_size = totals.changes = 0
    draft.gain[:] = 0
    draft.load[:] = 0
    for activity in range(len(project.duration)):
        total_efficiency = 0.0
        for slot in slots_of(project, activity):
            skill, worker = project.slot_skill[slot], draft.crew[slot]
            draft.gain[skill, worker] += project.duration[activity]
            total_efficiency += draft.costs.efficiency[skill, worker]
            _add_slot(draft, worker)
        draft.total_efficiency[activity] = total_efficiency
        draft.time[activity] = time_with(project, activity, total_efficiency)
        totals.serial_time += draft.time[activity]
    for skill in range(len(draft.gain)):
        for worker in range(len(draft.team)):
            cost = future_cost(draft.costs, skill, worker, draft.gain[skill, worker])
            draft.future_cost[skill, worker] = cost
            totals.cost += cost


@helper
def store(draft: Draft, solution: Solution, number: int) -> None:
    """Write the draft into the solution, at its true cost."""
    save(draft, Snapshot(solution.order[number], solution.crew[number]))
    for skill in range(len(draft.gain)):
        copy(solution.gain[number, skill], draft.gain[skill])
    solution.cost[number] = 0
    for worker in range(len(draft.team)):
        solution.paid[number, worker] = draft.load[worker] > 0
        if draft.load[worker] > 0:
            solution.cost[number] += draft.costs.wage[worker]
    solution.lateness[number] = lateness(draft, np.inf)


@inlined
def holds(draft: Draft, skill: int, worker: int) -> bool:
    """Whether a worker holds a skill."""
    return draft.costs.efficiency[skill, worker] > 0


@inlined
def priced_wage(draft: Draft, worker: int) -> float:
    """What the search counts for having a worker in the team."""
    return draft.costs.wage[worker] + draft.costs.prices.surcharge[worker]


@inlined
def time_with(project: NumberedProject, activity: int, total_efficiency: float) -> int:
    """How long an activity takes a crew with this total efficiency."""
    size = crew_size(project, activity)
    return formulas.duration(project.duration[activity], size, total_efficiency)


@inlined
def cost_of_gain(draft: Draft, skill: int, worker: int, extra: int) -> float:
    """How the future cost would change with some extra experience, which may be negative."""
    gain = draft.gain[skill, worker] + extra
    return future_cost(draft.costs, skill, worker, gain) - draft.future_cost[skill, worker]


@inlined
def cost_of_slot(draft: Draft, slot: int, worker: int) -> float:
    """The future cost of a worker's having a slot, against their not having it."""
    skill = draft.project.slot_skill[slot]
    base = draft.project.duration[draft.project.slot_activity[slot]]
    if worker == draft.crew[slot]:
        return -cost_of_gain(draft, skill, worker, -base)
    return cost_of_gain(draft, skill, worker, base)


@inlined
def assign(draft: Draft, slot: int, worker: int) -> None:
    """Give a slot to a worker, so that ``undo`` can take it back."""
    draft.log[draft.totals.changes, 0] = slot
    draft.log[draft.totals.changes, 1] = draft.crew[slot]
    draft.totals.changes += 1
    _put(draft, np.uint32(slot), np.uint32(worker))


@inlined
def undo(draft: Draft) -> None:
    """Take back each change of a slot since the last ``commit``."""
    for change in range(draft.totals.changes - 1, -1, -1):
        _put(draft, draft.log[change, 0], draft.log[change, 1])
    commit(draft)


@inlined
def commit(draft: Draft) -> None:
    """Let the changes so far stand. The log has room for four changes of each slot."""
    draft.totals.changes = 0


@inlined
def _put(draft: Draft, slot: Any, worker: Any) -> None:
    project, efficiency = draft.project, draft.costs.efficiency
    activity, skill = project.slot_activity[slot], project.slot_skill[slot]
    former = draft.crew[slot]
    draft.crew[slot] = worker
    _add_gain(draft, skill, former, -project.duration[activity])
    _add_gain(draft, skill, worker, project.duration[activity])
    _remove_slot(draft, former)
    _add_slot(draft, worker)
    draft.total_efficiency[activity] += efficiency[skill, worker] - efficiency[skill, former]
    time = time_with(project, activity, draft.total_efficiency[activity])
    draft.totals.serial_time += time - draft.time[activity]
    draft.time[activity] = time


@inlined
def _add_gain(draft: Draft, skill: int, worker: int, extra: int) -> None:
    change = cost_of_gain(draft, skill, worker, extra)
    draft.gain[skill, worker] += extra
    draft.future_cost[skill, worker] += change
    draft.totals.cost += change


@inlined
def _add_slot(draft: Draft, worker: int) -> None:
    draft.load[worker] += 1
    if draft.load[worker] == 1:
        draft.totals.cost += priced_wage(draft, worker)
        _move_in_team(draft, worker, draft.totals.team_size)
        draft.totals.team_size += 1


@inlined
def _remove_slot(draft: Draft, worker: int) -> None:
    draft.load[worker] -= 1
    if draft.load[worker] == 0:
        draft.totals.cost -= priced_wage(draft, worker)
        draft.totals.team_size -= 1
        _move_in_team(draft, worker, draft.totals.team_size)


@inlined
def _move_in_team(draft: Draft, worker: int, place: int) -> None:
    """Swap a worker with whoever is at a place of ``team``."""
    other, former_place = draft.team[place], draft.place_in_team[worker]
    draft.team[place], draft.team[former_place] = worker, other
    draft.place_in_team[worker], draft.place_in_team[other] = place, former_place


@inlined
def book(draft: Draft, activity: int, ready: int) -> int:
    """Start an activity once it is ready and its crew is free. Returns its finish."""
    start = ready
    if draft.time[activity] > 0:  # An activity of zero duration occupies nobody.
        for slot in slots_of(draft.project, activity):
            start = max(start, draft.free_at[draft.crew[slot]])
        for slot in slots_of(draft.project, activity):
            draft.free_at[draft.crew[slot]] = start + draft.time[activity]
    draft.finish[activity] = start + draft.time[activity]
    return draft.finish[activity]


@inlined
def lateness(draft: Draft, limit: float) -> float:
    """By how much the project is late. The count stops once it is known to be over the limit."""
    project = draft.project
    if draft.totals.serial_time <= project.deadline:
        return 0.0  # It is on time even with one activity at a time.
    draft.free_at[:] = 0
    late = 0.0
    for position in range(len(project.duration)):
        activity = draft.order[position]
        finish = book(draft, activity, greatest(draft.finish, project.predecessors, activity))
        late = max(late, finish + project.time_after[activity] - project.deadline)
        if late > limit:
            break
    return late
