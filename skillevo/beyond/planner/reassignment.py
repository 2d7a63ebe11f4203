"""Reassignment: a pass that gives every slot of a project to the worker who suits it best.

A pass knows the longest path before each activity, as it has just scheduled it, and the longest
path after it, which it has not yet touched. So it prices a change of worker at once, where
annealing has to schedule the whole project again.
"""

from typing import NamedTuple

import numpy as np

from skillevo.beyond.planner import sets
from skillevo.beyond.planner.crews import Pool
from skillevo.beyond.planner.draft import Draft, assign, book, cost_of_slot, time_with
from skillevo.beyond.planner.network import greatest, slots_of
from skillevo.beyond.planner.orders import Sorter, arcs_before, in_turn, sort_order
from skillevo.compiled.jit import Bits, Ints, copy, helper, inlined, uniform


class Paths(NamedTuple):
    """Longest paths through a schedule, along precedences and along each worker's activities.

    "Before" and "after" are meant in the pass's direction of time.
    """

    until_finish: Ints  # By activity: the longest path that ends with it.
    from_start: Ints  # By activity: the longest path that begins with it.
    after_slot: Ints  # By slot: the longest path that begins with its worker's next activity.
    after_worker: Ints  # The same by worker, at one point of a pass.


class TimePrice(NamedTuple):
    """How a pass weighs time against cost.

    Time is free on a path that ends ``margin`` before the deadline, or before the makespan of a
    late project. From there its price rises evenly, to ``price`` at the end. That spreads the work
    before anything is late.
    """

    margin: float
    price: float


def new_paths(draft: Draft) -> Paths:
    """Room for any project that the draft can hold."""
    sizes = len(draft.order), len(draft.order), len(draft.crew), len(draft.team)
    return Paths(*(np.zeros(size, np.int64) for size in sizes))


@helper
def longest_paths(draft: Draft, paths: Paths, lengths: Ints, backward: bool) -> int:
    """Fill in the longest path that ends with each activity. Returns the makespan.

    It also leaves ``after_slot`` and ``after_worker`` ready for a pass in the other direction.
    """
    arcs = arcs_before(draft, backward)
    draft.free_at[:] = 0
    makespan = 0
    for position in range(len(draft.project.duration)):
        activity = in_turn(draft, position, backward)
        for slot in slots_of(draft.project, activity):
            paths.after_slot[slot] = draft.free_at[draft.crew[slot]]
        lengths[activity] = book(draft, activity, greatest(lengths, arcs, activity))
        makespan = max(makespan, lengths[activity])
    copy(paths.after_worker, draft.free_at)
    return makespan


@helper
def reassign(
    draft: Draft,
    pool: Pool,
    sorter: Sorter,
    paths: Paths,
    backward: bool,
    how: TimePrice,
    rng: Bits,
) -> int:
    """Make one pass, with the workers of the pool. Returns the new makespan."""
    project = draft.project
    longest_paths(draft, paths, paths.until_finish, backward)
    end = max(project.deadline, longest_paths(draft, paths, paths.from_start, not backward))
    _sort_by_middles(draft, sorter, paths, backward, uniform(rng))
    before, after = arcs_before(draft, backward), arcs_before(draft, not backward)
    draft.free_at[:] = 0
    makespan = 0
    for position in range(len(project.duration)):
        activity = in_turn(draft, position, backward)
        ready = greatest(draft.finish, before, activity)
        if project.duration[activity] > 0:
            following = greatest(paths.from_start, after, activity)
            copy(pool.free, pool.members)
            for slot in slots_of(project, activity):
                paths.after_worker[draft.crew[slot]] = paths.after_slot[slot]
                sets.discard(pool.free, draft.crew[slot])
            for slot in slots_of(project, activity):
                _give_slot(draft, pool, paths, slot, ready, following, end, how)
        makespan = max(makespan, book(draft, activity, ready))
    return makespan


@inlined
def _sort_by_middles(
    draft: Draft, sorter: Sorter, paths: Paths, backward: bool, delay: float
) -> None:
    """Order the activities by their middles, between the earliest (0) and the latest (1) schedule.

    The schedule stays. What changes is where an activity would fall among another worker's.
    """
    for activity in range(len(draft.project.duration)):
        half = draft.time[activity] / 2
        earliest, latest = paths.until_finish[activity] - half, half - paths.from_start[activity]
        middle = (1 - delay) * earliest + delay * latest
        sorter.key[activity] = -middle if backward else middle
    sort_order(draft, sorter)


@inlined
def _give_slot(
    draft: Draft,
    pool: Pool,
    paths: Paths,
    slot: int,
    ready: int,
    following: int,
    end: int,
    how: TimePrice,
) -> None:
    """Give a slot to the worker with the least price of time and of future cost."""
    project, efficiency = draft.project, draft.costs.efficiency
    activity, skill = project.slot_activity[slot], project.slot_skill[slot]
    efficiency_of_others = 0.0
    for other in slots_of(project, activity):
        if other != slot:
            ready = max(ready, draft.free_at[draft.crew[other]])
            following = max(following, paths.after_worker[draft.crew[other]])
            efficiency_of_others += efficiency[project.slot_skill[other], draft.crew[other]]

    best, least = draft.crew[slot], np.inf
    count = sets.list_common(pool.free, pool.holders[skill], pool.candidates)
    pool.candidates[count] = best
    for index in range(count, -1, -1):  # The present worker comes first, and so wins a tie.
        worker = pool.candidates[index]
        start, own_work = max(ready, draft.free_at[worker]), paths.after_worker[worker]
        finish = start + time_with(
            project, activity, efficiency_of_others + efficiency[skill, worker]
        )
        if worker != draft.crew[slot] and finish + max(own_work, following) > end:
            continue  # That would make the project late, or later.
        # The price of the activity's own path, of what it adds to the worker's, and of the future.
        price = (
            _price_of_path(finish + following, end, how)
            + _price_of_path(finish + own_work, end, how)
            - _price_of_path(draft.free_at[worker] + own_work, end, how)
            + cost_of_slot(draft, slot, worker)
        )
        if price < least:
            best, least = worker, price
    if best != draft.crew[slot]:
        sets.add(pool.free, draft.crew[slot])
        sets.discard(pool.free, best)
        assign(draft, slot, best)


@inlined
def _price_of_path(length: int, end: int, how: TimePrice) -> float:
    return how.price / (2 * how.margin) * max(0.0, length - end + how.margin) ** 2
