"""The planner's moves on one project. Each says whether it changed anything that can stand."""

from typing import Any

import numpy as np

from skillevo.beyond.planner.ledger import assign, outlook, place, released, seat_of, strain
from skillevo.beyond.planner.state import CHANGES, NEEDY, STAMP, TEAM, Bench, Kind
from skillevo.compiled.jit import at, below, helper, inlined, signed, uniform

NEVER = 2**62


@inlined
def _holds(b: Bench, skill: Any, worker: Any) -> bool:
    return b.efficiency[seat_of(b, skill, worker)] > 0


@inlined
def _slot_in(b: Bench, kind: Kind, activity: Any, worker: Any) -> int:
    """The worker's slot in an activity, or -1."""
    found = -1
    for slot in range(kind.first_slot[activity], kind.first_slot[activity + 1]):
        found = signed(slot) if b.crew[slot] == worker else found
    return found


@inlined
def _holder(b: Bench, skill: Any, former: Any, start: int, stop: int) -> int:
    """A holder of the skill other than ``former``, drawn from ``team[start:stop]``, or -1."""
    for _ in range(6 if stop > start else 0):
        worker = b.team[at(start + below(b.stream, stop - start))]
        if worker != former and _holds(b, skill, worker):
            return signed(worker)
    return -1


@inlined
def replace_member(b: Bench, kind: Kind, weight: float, outsiders: bool, trade: bool) -> bool:
    """Give one slot to another worker, who hands back a slot if ``trade`` or if in that crew."""
    slot = at(below(b.stream, len(kind.slot_skill)))
    former, skill = b.crew[slot], kind.slot_skill[slot]
    worker = _holder(b, skill, former, 0, len(b.team) if outsiders else b.counts[TEAM])
    if b.counts[NEEDY] and uniform(b.stream) < 0.3:  # or to a trainee who is behind in this skill
        seat = signed(b.needy[below(b.stream, b.counts[NEEDY])])
        if seat // len(b.team) == skill and seat % len(b.team) != former:
            worker = seat % len(b.team)
    if worker < 0:
        return False
    other = _slot_in(b, kind, kind.slot_activity[slot], worker)
    if other < 0 and trade:
        activity = below(b.stream, len(kind.duration))
        other = _slot_in(b, kind, activity, worker)
        if other < 0 or _slot_in(b, kind, activity, former) >= 0:
            return False
    if other >= 0 and not _holds(b, kind.slot_skill[other], former):
        return False
    for side in range(1 + (other >= 0)):
        assign(b, kind, other if side else signed(slot), signed(former) if side else worker, weight)
    return True


@inlined
def exchange_workers(b: Bench, kind: Kind, weight: float, outsiders: bool, first: int) -> bool:
    """Let two workers take each other's slots from a position on, wherever their skills allow."""
    slot = below(b.stream, len(kind.slot_skill))
    one = signed(b.crew[slot])
    two = _holder(b, kind.slot_skill[slot], one, 0, len(b.team) if outsiders else b.counts[TEAM])
    for position in range(first, len(kind.duration) if two >= 0 else 0):
        mine = _slot_in(b, kind, b.order[position], one)
        yours = _slot_in(b, kind, b.order[position], two)
        if (mine < 0 or _holds(b, kind.slot_skill[mine], two)) and (
            yours < 0 or _holds(b, kind.slot_skill[yours], one)
        ):
            for slot, worker in ((mine, two), (yours, one)):
                if slot >= 0:
                    assign(b, kind, slot, worker, weight)
    return b.counts[CHANGES] > 0


@inlined
def _follows(kind: Kind, activity: Any, other: Any) -> bool:
    found = False
    for arc in range(kind.first_predecessor[activity], kind.first_predecessor[activity + 1]):
        found |= kind.predecessor[arc] == other
    return found


@inlined
def shift_activity(b: Bench, kind: Kind) -> int:
    """Move an activity within its precedence window. Returns the first changed position, or -1."""
    count = len(kind.duration)
    position = low = high = below(b.stream, count)
    activity = b.order[position]
    while low > 0 and not _follows(kind, activity, b.order[low - 1]):
        low -= 1
    while high < count - 1 and not _follows(kind, b.order[high + 1], activity):
        high += 1
    if low == high:
        return -1
    goal = low + below(b.stream, high - low)
    goal += goal >= position
    way = 1 if goal > position else -1
    for i in range(position, goal, way):
        b.order[i] = b.order[i + way]
    b.order[goal] = activity
    return min(position, goal)


@helper
def sort_by_start(b: Bench, kind: Kind) -> None:
    """List the activities by start time. The schedule stays, and later moves become local."""
    b.free_at[:] = 0
    for position in range(len(kind.duration)):
        activity = b.order[position]
        place(b, kind, activity)
        start = b.finish[activity] - b.time[activity]
        while position and b.finish[b.order[position - 1]] - b.time[b.order[position - 1]] > start:
            b.order[position] = b.order[position - 1]
            position -= 1
        b.order[position] = activity


@inlined
def _fill(b: Bench, kind: Kind, slot: Any, pool: int, time: int, stamp: int, haste: float) -> int:
    """Seat the best worker of ``pool[:pool]`` who is free at ``time``, by an augmenting path.

    Returns ``time`` on success, and otherwise the next time at which it could succeed.
    """
    activity = kind.slot_activity[slot]
    b.counts[STAMP] += 1
    b.queue[0], b.reached[kind.slot_skill[slot]] = slot, b.counts[STAMP]
    head, tail, soonest = 0, 1, NEVER
    while head < tail:
        vacant = b.queue[head]
        head += 1
        skill, best, least = kind.slot_skill[vacant], -1, np.inf
        for i in range(pool):
            worker = b.pool[i]
            seat = seat_of(b, skill, worker)
            if b.efficiency[seat] == 0 or b.busy[worker] == stamp:
                continue
            if b.free_at[worker] > time:
                soonest = min(soonest, b.free_at[worker])
                continue
            price = b.taste[worker] - haste * b.efficiency[seat]
            if haste >= 0:
                price += outlook(b, seat, b.gain[seat] + kind.duration[activity]) - b.outlook[seat]
            if price < least:
                best, least = signed(worker), price
        if best >= 0:
            b.busy[best] = stamp
            while True:
                best, b.seated[vacant] = b.seated[vacant], best
                if vacant == slot:
                    return time
                vacant = b.came_from[vacant]
        for other in range(kind.first_slot[activity], kind.first_slot[activity + 1]):
            movable = b.seated[other] >= 0 and _holds(b, skill, b.seated[other])
            if movable and b.reached[kind.slot_skill[other]] != b.counts[STAMP]:
                b.reached[kind.slot_skill[other]] = b.counts[STAMP]
                b.queue[tail], b.came_from[other] = other, vacant
                tail += 1
    return soonest


@inlined
def _restaff(
    b: Bench,
    kind: Kind,
    activity: Any,
    pool: int,
    time: int,
    keep: bool,
    haste: float,
    weight: float,
) -> bool:
    """Staff an activity from the pool, to start as soon after ``time`` as it can.

    With ``keep``, members who are free by then keep their slots.
    """
    first, last = kind.first_slot[activity], kind.first_slot[activity + 1]
    for _ in range(2):  # if the start has to slip, the choice is made again among all then free
        b.counts[STAMP] += 1
        stamp, planned = b.counts[STAMP], time
        for slot in range(first, last):
            b.seated[slot] = -1
            if keep and b.free_at[b.crew[slot]] <= time:
                b.seated[slot], b.busy[b.crew[slot]] = b.crew[slot], stamp
        for slot in range(first, last):
            while b.seated[slot] < 0:
                time = _fill(b, kind, slot, pool, time, stamp, haste)
                if time == NEVER:
                    return False
        if time == planned:
            break
    for slot in range(first, last):
        if b.seated[slot] != b.crew[slot]:
            assign(b, kind, slot, b.seated[slot], weight)
    return True


@helper
def change_team(b: Bench, kind: Kind, weight: float, allowance: float, haste: float) -> bool:
    """Drop up to two workers and take on up to two, if wages then rise by at most ``allowance``."""
    size = b.counts[TEAM]
    draw = uniform(b.stream)
    drops = min(size, 0 if draw < 0.15 else 1 if draw < 0.8 else 2)
    draw = uniform(b.stream)
    hires = 0 if drops and draw < 0.25 else 1 if draw < 0.85 else 2
    pool, change = size, 0.0
    for i in range(size):
        b.pool[i] = b.team[i]
    b.free_at[:] = 0
    skill = kind.slot_skill[below(b.stream, len(kind.slot_skill))]
    for _ in range(drops):
        i = below(b.stream, pool)
        pool -= 1
        b.free_at[b.pool[i]] = NEVER
        change -= b.wage[b.pool[i]]
        b.pool[i] = b.pool[pool]
    kept = pool
    for _ in range(hires):
        worker = _holder(b, skill, signed(b.pool[pool - 1]) if pool else -1, size, len(b.team))
        if worker >= 0:
            b.pool[pool] = worker
            pool += 1
            change += b.wage[worker]
        skill = kind.slot_skill[below(b.stream, len(kind.slot_skill))]
    if weight * change > allowance:
        return False
    for i in range(pool):
        b.taste[b.pool[i]] = haste * (uniform(b.stream) - (i >= kept))
    for activity in kind.by_size:
        leaves = False
        for slot in range(kind.first_slot[activity], kind.first_slot[activity + 1]):
            leaves |= b.free_at[b.crew[slot]] == NEVER
        if leaves and not _restaff(b, kind, activity, pool, 0, True, haste, weight):
            return False
    for i in range(kept, pool):
        _take_over(b, kind, b.pool[i], weight)
    return b.counts[CHANGES] > 0


@inlined
def _take_over(b: Bench, kind: Kind, worker: Any, weight: float) -> None:
    """Give a newcomer, in each activity, the slot whose experience is better spent on them."""
    for activity in kind.by_size:
        best, least, time = -1, -1e-9, kind.duration[activity]
        for slot in range(kind.first_slot[activity], kind.first_slot[activity + 1]):
            if b.crew[slot] == worker:
                best = -1
                break
            new = seat_of(b, kind.slot_skill[slot], worker)
            if b.efficiency[new] > 0:
                old = seat_of(b, kind.slot_skill[slot], b.crew[slot])
                price = outlook(b, new, b.gain[new] + time) - b.outlook[new]
                price += outlook(b, old, b.gain[old] - time) - b.outlook[old]
                if price < least:
                    best, least = signed(slot), price
        if best >= 0:
            assign(b, kind, best, worker, weight)


@helper
def dispatch(
    b: Bench,
    kind: Kind,
    weight: float,
    pool: int,
    first: int,
    keep: bool,
    haste: float,
    limit: float,
) -> bool:
    """From a position on, give each activity the crew from ``pool[:pool]`` that can start first.

    An activity that the pool cannot staff keeps its crew. It gives up past the limit.
    """
    b.free_at[:] = 0
    worst = total = 0
    for position in range(len(kind.duration)):
        activity = b.order[position]
        if position >= first and kind.duration[activity]:
            start = released(b, kind, activity)
            _restaff(b, kind, activity, pool, start, keep, haste, weight)
        behind = place(b, kind, activity)
        worst, total = max(worst, behind), total + behind
        if strain(worst, total) > limit:
            return False
    return True


@helper
def first_crews(b: Bench, kind: Kind) -> None:
    """Staff a project from nothing, with the workers who come first in taste."""
    b.free_at[:] = 0
    for worker in range(len(b.pool)):
        b.pool[worker] = worker
    for activity in range(len(kind.duration)):
        b.counts[STAMP] += 1
        stamp, first, last = (
            b.counts[STAMP],
            kind.first_slot[activity],
            kind.first_slot[activity + 1],
        )
        b.seated[first:last] = -1
        for slot in range(first, last):
            _fill(b, kind, slot, len(b.pool), 0, stamp, -1e-9)
        for slot in range(first, last):
            b.crew[slot] = b.seated[slot]
