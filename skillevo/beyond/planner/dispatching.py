"""Giving activities the crews that can start first, from a pool of workers."""

from typing import Any

import numpy as np

from skillevo.beyond.planner.costs import (
    assign,
    future_cost,
    overrun,
    place,
    recount,
    released,
    seat_of,
    tardiness,
)
from skillevo.beyond.planner.network import Network
from skillevo.beyond.planner.state import CHANGES, STAMP, TEAM, Workspace
from skillevo.compiled.jit import copy, helper, inlined, signed

NEVER = 2**62
_FIRST_SPEED_VALUE = 2.0  # of a unit of efficiency in a first schedule, whose ranks run from 0 to 1


@inlined
def holds(work: Workspace, skill: Any, worker: Any) -> bool:
    return work.efficiency[seat_of(work, skill, worker)] > 0


@inlined
def _fill(
    work: Workspace,
    network: Network,
    slot: Any,
    pool: int,
    time: int,
    stamp: int,
    speed_value: float,
) -> int:
    """Seat the best worker of ``pool[:pool]`` who is free at ``time``, by an augmenting path.

    Returns ``time`` on success, and otherwise the next time at which it could succeed. With a
    negative ``speed_value``, future costs are left out, for a project that has no totals yet.
    """
    activity = network.slot_activity[slot]
    work.counts[STAMP] += 1
    work.queue[0], work.reached[network.slot_skill[slot]] = slot, work.counts[STAMP]
    head, tail, soonest = 0, 1, NEVER
    while head < tail:
        vacant = work.queue[head]
        head += 1
        skill, best, least = network.slot_skill[vacant], -1, np.inf
        for i in range(pool):
            worker = work.pool[i]
            seat = seat_of(work, skill, worker)
            if work.efficiency[seat] == 0 or work.busy[worker] == stamp:
                continue
            if work.free_at[worker] > time:
                soonest = min(soonest, work.free_at[worker])
                continue
            price = work.rank[worker] - speed_value * work.efficiency[seat]
            if speed_value >= 0:
                price += (
                    future_cost(work, seat, work.gain[seat] + network.duration[activity])
                    - work.future_cost[seat]
                )
            if price < least:
                best, least = signed(worker), price
        if best >= 0:
            work.busy[best] = stamp
            while True:
                best, work.seated[vacant] = work.seated[vacant], best
                if vacant == slot:
                    return time
                vacant = work.came_from[vacant]
        for other in range(network.first_slot[activity], network.first_slot[activity + 1]):
            movable = work.seated[other] >= 0 and holds(work, skill, work.seated[other])
            if movable and work.reached[network.slot_skill[other]] != work.counts[STAMP]:
                work.reached[network.slot_skill[other]] = work.counts[STAMP]
                work.queue[tail], work.came_from[other] = other, vacant
                tail += 1
    return soonest


@inlined
def _restaff(
    work: Workspace,
    network: Network,
    activity: Any,
    pool: int,
    time: int,
    keep: bool,
    speed_value: float,
    weight: float,
) -> bool:
    """Staff an activity from the pool, to start as soon after ``time`` as it can.

    With ``keep``, members who are free by then keep their slots.
    """
    first, last = network.first_slot[activity], network.first_slot[activity + 1]
    for _ in range(2):  # if the start has to slip, the choice is made again among all then free
        work.counts[STAMP] += 1
        stamp, planned = work.counts[STAMP], time
        for slot in range(first, last):
            work.seated[slot] = -1
            if keep and work.free_at[work.crew[slot]] <= time:
                work.seated[slot], work.busy[work.crew[slot]] = work.crew[slot], stamp
        for slot in range(first, last):
            while work.seated[slot] < 0:
                time = _fill(work, network, slot, pool, time, stamp, speed_value)
                if time == NEVER:
                    return False
        if time == planned:
            break
    for slot in range(first, last):
        if work.seated[slot] != work.crew[slot]:
            assign(work, network, slot, work.seated[slot], weight)
    return True


@helper
def replace_leavers(
    work: Workspace, network: Network, pool: int, speed_value: float, weight: float
) -> bool:
    """Give the slots of whoever is never free to ``pool[:pool]``, if that can staff them."""
    for activity in network.by_size:
        leaves = False
        for slot in range(network.first_slot[activity], network.first_slot[activity + 1]):
            leaves |= work.free_at[work.crew[slot]] == NEVER
        if leaves and not _restaff(work, network, activity, pool, 0, True, speed_value, weight):
            return False
    return True


@helper
def dispatch(
    work: Workspace,
    network: Network,
    weight: float,
    pool: int,
    first: int,
    keep: bool,
    speed_value: float,
    limit: float,
) -> bool:
    """From a position on, give each activity the crew from ``pool[:pool]`` that can start first.

    An activity that the pool cannot staff keeps its crew. It gives up past the limit.
    """
    work.free_at[:] = 0
    worst = total = 0
    for position in range(len(network.duration)):
        activity = work.order[position]
        if position >= first and network.duration[activity]:
            start = released(work, network, activity)
            _restaff(work, network, activity, pool, start, keep, speed_value, weight)
        behind = place(work, network, activity)
        worst, total = max(worst, behind), total + behind
        if tardiness(worst, total) > limit:
            return False
    return True


@helper
def construct(work: Workspace, network: Network) -> None:
    """Staff a project from nothing, with more and more of the best-value workers until on time."""
    for position in range(len(work.rank)):
        work.rank[work.by_value[position]] = position / len(work.rank)
    _first_crews(work, network)
    recount(work, network, 0.0)
    copy(work.pool, work.by_value)
    size = work.counts[TEAM] // 2
    while size < len(work.pool) and overrun(work, network, 0.0)[0]:
        size = min(len(work.pool), size + 1 + size // 8)
        dispatch(work, network, 0.0, size, signed(0), False, _FIRST_SPEED_VALUE, np.inf)
        work.counts[CHANGES] = 0


@helper
def _first_crews(work: Workspace, network: Network) -> None:
    """Give every slot to the workers who come first in rank, as if all were always free."""
    work.free_at[:] = 0
    for worker in range(len(work.pool)):
        work.pool[worker] = worker
    for activity in range(len(network.duration)):
        work.counts[STAMP] += 1
        first, last = network.first_slot[activity], network.first_slot[activity + 1]
        stamp = work.counts[STAMP]
        work.seated[first:last] = -1
        for slot in range(first, last):
            _fill(work, network, slot, len(work.pool), 0, stamp, -1e-9)
        for slot in range(first, last):
            work.crew[slot] = work.seated[slot]
