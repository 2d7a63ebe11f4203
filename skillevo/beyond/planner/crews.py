"""Choosing an activity's crew from the free workers of a pool."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from skillevo.beyond.planner import sets
from skillevo.beyond.planner.draft import Draft, assign, cost_of_slot, holds
from skillevo.beyond.planner.network import slots_of
from skillevo.compiled.jit import Bits, Floats, Indices, Ints, inlined, signed

NOBODY = -1
# For ``Preferences.keep``. Numba would compile a function anew for each of True and False.
KEEP_CREW: Any = np.True_
NEW_CREW: Any = np.False_


class Pool(NamedTuple):
    """The workers from whom crews are chosen, and room for choosing one."""

    members: Bits
    free: Bits  # The members who are free for the activity, and not yet in its new crew.
    holders: Bits  # By skill: all workers who hold it.
    rank: Floats  # By worker. It is taken off their efficiency, so a lower one is preferred.
    chosen: Ints  # By slot: its worker in the new crew, or NOBODY.
    candidates: Indices  # For one slot.
    queue: Indices  # The slots that the search for an augmenting path has reached.
    reached: NDArray[np.bool_]  # Whether it has reached a slot of each skill.
    came_from: Indices  # By slot: the slot to which its worker would move.


class Preferences(NamedTuple):
    """How to choose among free workers, beside their future cost."""

    time_price: float  # What a unit of efficiency is worth, for each unit of the base duration.
    keep: bool  # Whether those of the present crew who are free keep their slots.
    settled: int  # This many activities, at the start of the order, keep their whole crews.


def new_pool(draft: Draft, held: NDArray[np.bool_]) -> Pool:
    """An empty pool. ``held`` says, by skill and worker, who holds what."""
    skills, workers = held.shape
    holders = sets.new_sets(skills, workers)
    for skill, worker in np.argwhere(held).tolist():
        holders[skill, worker // 64] |= np.uint64(1 << worker % 64)
    members, free = sets.new_sets(2, workers)
    return Pool(
        members,
        free,
        holders,
        rank=np.zeros(workers),
        chosen=np.zeros(len(draft.crew), np.int64),
        candidates=np.zeros(workers, np.uint32),
        queue=np.zeros(skills, np.uint32),
        reached=np.zeros(skills, bool),
        came_from=np.zeros(len(draft.crew), np.uint32),
    )


@inlined
def choose_crew(draft: Draft, pool: Pool, activity: int, preferences: Preferences) -> bool:
    """Move workers from ``free`` into ``chosen``. Says whether they make a whole crew."""
    project = draft.project
    wanted = 0
    for slot in slots_of(project, activity):
        # This test is quick, and spares most of the attempts that would fail.
        skill = project.slot_skill[slot]
        wanted = wanted + 1 if wanted and skill == project.slot_skill[slot - 1] else 1
        if sets.count_common(pool.free, pool.holders[skill]) < wanted:
            return False
    for slot in slots_of(project, activity):
        pool.chosen[slot] = NOBODY
        if preferences.keep and sets.contains(pool.free, draft.crew[slot]):
            pool.chosen[slot] = draft.crew[slot]
            sets.discard(pool.free, draft.crew[slot])
    for slot in slots_of(project, activity):
        if pool.chosen[slot] == NOBODY and not _fill(draft, pool, slot, preferences):
            return False
    return True


@inlined
def adopt_crew(draft: Draft, pool: Pool, activity: int) -> None:
    """Give the activity the crew that was chosen for it."""
    for slot in slots_of(draft.project, activity):
        if pool.chosen[slot] != draft.crew[slot]:
            assign(draft, slot, pool.chosen[slot])


@inlined
def _fill(draft: Draft, pool: Pool, slot: int, preferences: Preferences) -> bool:
    """Fill one more slot, by an augmenting path. Says whether there is one.

    If no holder of its skill is free, one moves over from another slot of the new crew. That slot
    is filled in the same way, and so on until one has a free holder.
    """
    project = draft.project
    pool.reached[:] = False
    pool.reached[project.slot_skill[slot]] = True
    pool.queue[0] = slot
    searched, queued = 0, 1
    while searched < queued:
        vacant = pool.queue[searched]
        searched += 1
        worker = _best_candidate(draft, pool, vacant, preferences)
        if worker != NOBODY:
            sets.discard(pool.free, worker)
            while vacant != slot:
                worker, pool.chosen[vacant] = pool.chosen[vacant], worker
                vacant = pool.came_from[vacant]
            pool.chosen[slot] = worker
            return True
        for other in slots_of(project, project.slot_activity[slot]):
            if pool.chosen[other] == NOBODY or pool.reached[project.slot_skill[other]]:
                continue
            if holds(draft, project.slot_skill[vacant], pool.chosen[other]):
                pool.reached[project.slot_skill[other]] = True
                pool.came_from[other] = vacant
                pool.queue[queued] = other
                queued += 1
    return False


@inlined
def _best_candidate(draft: Draft, pool: Pool, slot: int, preferences: Preferences) -> int:
    """The free holder of a slot's skill who has the least price, or NOBODY."""
    skill = draft.project.slot_skill[slot]
    base = max(1, draft.project.duration[draft.project.slot_activity[slot]])
    best, least = NOBODY, np.inf
    for index in range(sets.list_common(pool.free, pool.holders[skill], pool.candidates)):
        worker = pool.candidates[index]
        merit = draft.costs.efficiency[skill, worker] - pool.rank[worker]
        price = cost_of_slot(draft, slot, worker) - preferences.time_price * base * merit
        if price < least:
            best, least = signed(worker), price
    return best
