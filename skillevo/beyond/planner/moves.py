"""The planner's moves on one project. Each says whether it changed anything that can stand."""

from typing import Any

from skillevo.beyond.planner.costs import assign, future_cost, place, seat_of
from skillevo.beyond.planner.dispatching import NEVER, holds, replace_leavers
from skillevo.beyond.planner.network import Network
from skillevo.beyond.planner.state import CHANGES, TEAM, Workspace
from skillevo.compiled.jit import at, below, helper, inlined, signed, uniform

_DRAWS = 6  # of a random worker, to find one who holds a skill


@inlined
def _slot_in(work: Workspace, network: Network, activity: Any, worker: Any) -> int:
    """The worker's slot in an activity, or -1."""
    found = -1
    for slot in range(network.first_slot[activity], network.first_slot[activity + 1]):
        found = signed(slot) if work.crew[slot] == worker else found
    return found


@inlined
def _holder(work: Workspace, skill: Any, former: Any, start: int, stop: int) -> int:
    """A holder of the skill other than ``former``, drawn from ``team[start:stop]``, or -1."""
    for _ in range(_DRAWS if stop > start else 0):
        worker = work.team[at(start + below(work.stream, stop - start))]
        if worker != former and holds(work, skill, worker):
            return signed(worker)
    return -1


@inlined
def replace_member(
    work: Workspace, network: Network, weight: float, outsiders: bool, trade: bool
) -> bool:
    """Give one slot to another worker, who hands back a slot if ``trade`` or if in that crew."""
    slot = at(below(work.stream, len(network.slot_skill)))
    former, skill = work.crew[slot], network.slot_skill[slot]
    worker = _holder(work, skill, former, 0, len(work.team) if outsiders else work.counts[TEAM])
    if worker < 0:
        return False
    other = _slot_in(work, network, network.slot_activity[slot], worker)
    if other < 0 and trade:
        activity = below(work.stream, len(network.duration))
        other = _slot_in(work, network, activity, worker)
        if other < 0 or _slot_in(work, network, activity, former) >= 0:
            return False
    if other >= 0 and not holds(work, network.slot_skill[other], former):
        return False
    for side in range(1 + (other >= 0)):
        changed, newcomer = (other, signed(former)) if side else (signed(slot), worker)
        assign(work, network, changed, newcomer, weight)
    return True


@inlined
def _follows(network: Network, activity: Any, other: Any) -> bool:
    found = False
    for arc in range(network.first_predecessor[activity], network.first_predecessor[activity + 1]):
        found |= network.predecessor[arc] == other
    return found


@inlined
def shift_activity(work: Workspace, network: Network) -> int:
    """Move an activity within its precedence window. Returns the first changed position, or -1."""
    count = len(network.duration)
    position = low = high = below(work.stream, count)
    activity = work.order[position]
    while low > 0 and not _follows(network, activity, work.order[low - 1]):
        low -= 1
    while high < count - 1 and not _follows(network, work.order[high + 1], activity):
        high += 1
    if low == high:
        return -1
    goal = low + below(work.stream, high - low)
    goal += goal >= position
    way = 1 if goal > position else -1
    for i in range(position, goal, way):
        work.order[i] = work.order[i + way]
    work.order[goal] = activity
    return min(position, goal)


@inlined
def _start(work: Workspace, activity: Any) -> int:
    return work.finish[activity] - work.time[activity]


@helper
def sort_by_start(work: Workspace, network: Network) -> None:
    """List the activities by start time. The schedule stays, and later moves become local."""
    work.free_at[:] = 0
    for position in range(len(network.duration)):
        activity = work.order[position]
        place(work, network, activity)
        start = _start(work, activity)
        while position and _start(work, work.order[position - 1]) > start:
            work.order[position] = work.order[position - 1]
            position -= 1
        work.order[position] = activity


@inlined
def _how_many(work: Workspace, chances: tuple[float, float]) -> int:
    return (uniform(work.stream) < chances[0]) + (uniform(work.stream) < chances[1])


@helper
def change_team(
    work: Workspace, network: Network, chances: tuple[float, float], allowance: float, noise: float
) -> bool:
    """Drop up to two workers and take on up to two, if wages then rise by at most ``allowance``."""
    size = work.counts[TEAM]
    drops = min(size, _how_many(work, chances))
    hires = max(signed(drops == 0), _how_many(work, chances))
    pool, change = size, 0.0
    for i in range(size):
        work.pool[i] = work.team[i]
    work.free_at[:] = 0
    skill = network.slot_skill[below(work.stream, len(network.slot_skill))]
    for _ in range(drops):
        i = below(work.stream, pool)
        pool -= 1
        work.free_at[work.pool[i]] = NEVER
        change -= work.wage[work.pool[i]]
        work.pool[i] = work.pool[pool]
    kept = pool
    for _ in range(hires):
        worker = _holder(
            work, skill, signed(work.pool[pool - 1]) if pool else -1, size, len(work.team)
        )
        if worker >= 0:
            work.pool[pool] = worker
            pool += 1
            change += work.wage[worker]
        skill = network.slot_skill[below(work.stream, len(network.slot_skill))]
    if change > allowance:
        return False
    for i in range(pool):
        work.rank[work.pool[i]] = noise * (uniform(work.stream) - (i >= kept))
    if not replace_leavers(work, network, pool, noise, 1.0):
        return False
    for i in range(kept, pool):
        _take_over(work, network, work.pool[i])
    return work.counts[CHANGES] > 0


@inlined
def _take_over(work: Workspace, network: Network, worker: Any) -> None:
    """Give a newcomer, in each activity, the slot whose experience is better spent on them."""
    for activity in network.by_size:
        best, least, time = -1, -1e-9, network.duration[activity]
        for slot in range(network.first_slot[activity], network.first_slot[activity + 1]):
            if work.crew[slot] == worker:
                best = -1
                break
            new = seat_of(work, network.slot_skill[slot], worker)
            if work.efficiency[new] > 0:
                old = seat_of(work, network.slot_skill[slot], work.crew[slot])
                price = future_cost(work, new, work.gain[new] + time) - work.future_cost[new]
                price += future_cost(work, old, work.gain[old] - time) - work.future_cost[old]
                if price < least:
                    best, least = signed(slot), price
        if best >= 0:
            assign(work, network, best, worker, 1.0)
