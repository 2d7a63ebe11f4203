"""The books of the project on the bench, kept up to date one slot at a time.

A change of crew alters the experience that later projects start from. Its effect on their wages
and on the training is priced exactly, as each seat's *outlook*. Its effect on their timing is
not: the sweep puts that right when it gets there.
"""

import math
from typing import Any

from skillevo.beyond.planner.state import (
    CHANGES,
    COST,
    NEEDY,
    SERIAL,
    TEAM,
    Bench,
    Draft,
    Kind,
    Prices,
)
from skillevo.compiled.jit import at, helper, inlined, signed
from skillevo.model.learning import TOLERANCE, efficiency_after

_LAST_UNIT = 2.0  # any shortfall at all is priced as this many extra units
_CROWDING = 0.1  # the weight of every activity's overrun, beside the worst one's
_curve = inlined(efficiency_after)


@inlined
def seat_of(b: Bench, skill: Any, worker: Any) -> Any:
    return at(skill) * at(len(b.wage)) + at(worker)


@inlined
def outlook(b: Bench, seat: Any, gain: int) -> float:
    """What gaining this much in a seat costs elsewhere: missed training, and later pay rises."""
    price = b.nudge[seat] * gain
    if gain < b.missing[seat]:
        price += b.penalty[seat] * (b.missing[seat] - gain + _LAST_UNIT)
    for i in range(b.first_rise[seat], b.first_rise[at(seat) + at(1)]):
        price += b.rise[i, 2] * min(1.0, max(0.0, (gain - b.rise[i, 0]) * b.rise[i, 1]))
    return price


@helper
def open_books(b: Bench, kind: Kind, draft: Draft, project: int, prices: Prices) -> None:
    """Work out efficiencies, wages and outlooks from the other projects of the draft."""
    workers, most, rises = len(b.wage), 0, 0
    for time in kind.duration:
        most += time
    b.counts[NEEDY] = 0
    lead = prices.lead * (prices.softness - 1)
    for worker in range(workers):
        b.wage[worker] = b.base_wage[worker]
    for seat in range(len(b.gain)):
        worker, gained = seat % workers, 0
        b.missing[seat], b.penalty[seat] = prices.need[seat], prices.penalty[seat]
        b.nudge[seat] = prices.nudge[seat]
        for other in range(len(draft.cost) if b.start_efficiency[seat] else 0):
            if other == project:
                start, experience = b.start_efficiency[seat], b.start_experience[seat]
                b.efficiency[seat] = _curve(start, experience, b.learning_rate[worker], gained)
                level = 0
                for needed in b.to_level[seat]:
                    level += needed <= gained
                b.wage[worker] += b.wages[level]
                continue
            if other > project and draft.paid[other, worker]:
                for level in range(b.to_level.shape[1]):
                    start = b.to_level[seat, level] - gained - 1 - lead
                    height = prices.weight * (b.wages[level + 1] - b.wages[level])
                    if height and b.to_level[seat, level] and -prices.softness < start < most:
                        b.rise[rises, 0] = start
                        b.rise[rises, 1], b.rise[rises, 2] = 1 / prices.softness, height
                        rises += 1
            gained += draft.gain[other, seat]
            if other < prices.within:
                b.missing[seat] -= draft.gain[other, seat]
        if project >= prices.within:
            b.missing[seat] = 0
        if b.missing[seat] > draft.gain[project, seat]:
            b.needy[b.counts[NEEDY]] = seat
            b.counts[NEEDY] += 1
        b.first_rise[seat + 1] = rises


@helper
def recount(b: Bench, kind: Kind, weight: float) -> None:
    """Derive every total from the crews."""
    b.gain[:], b.load[:], b.strength[:] = 0, 0, 0
    b.tally[COST], b.counts[SERIAL], b.counts[TEAM], b.counts[CHANGES] = 0, 0, 0, 0
    for slot in range(len(kind.slot_skill)):
        activity, seat = kind.slot_activity[slot], seat_of(b, kind.slot_skill[slot], b.crew[slot])
        b.gain[seat] += kind.duration[activity]
        b.strength[activity] += b.efficiency[seat]
        _add_load(b, b.crew[slot], 1, weight)
    for activity in range(len(kind.duration)):
        b.time[activity] = _duration(b, kind, activity)
        b.counts[SERIAL] += b.time[activity]
    for seat in range(len(b.gain)):
        b.outlook[seat] = outlook(b, seat, b.gain[seat])
        b.tally[COST] += b.outlook[seat]


@inlined
def _duration(b: Bench, kind: Kind, activity: Any) -> int:
    size = signed(kind.first_slot[activity + 1]) - signed(kind.first_slot[activity])
    base = kind.duration[activity]
    return math.ceil(base * size / b.strength[activity] - TOLERANCE) if size else base


@inlined
def _add_load(b: Bench, worker: Any, change: int, weight: float) -> None:
    b.load[worker] += change
    if b.load[worker] == max(change, 0):  # the worker joins or leaves the team
        b.tally[COST] += change * weight * b.wage[worker]
        edge = b.counts[TEAM] + min(change, 0)
        b.counts[TEAM] += change
        other, place = b.team[edge], b.team_place[worker]
        b.team[edge], b.team_place[worker] = worker, edge
        b.team[place], b.team_place[other] = other, place


@inlined
def _add_gain(b: Bench, seat: Any, time: int) -> None:
    b.gain[seat] += time
    price = outlook(b, seat, b.gain[seat])
    b.tally[COST] += price - b.outlook[seat]
    b.outlook[seat] = price


@inlined
def _put(b: Bench, kind: Kind, slot: Any, worker: Any, weight: float) -> None:
    activity, skill, former = kind.slot_activity[slot], kind.slot_skill[slot], b.crew[slot]
    old, new = seat_of(b, skill, former), seat_of(b, skill, worker)
    b.crew[slot] = worker
    _add_gain(b, old, -kind.duration[activity])
    _add_gain(b, new, kind.duration[activity])
    _add_load(b, former, -1, weight)
    _add_load(b, worker, 1, weight)
    b.strength[activity] += b.efficiency[new] - b.efficiency[old]
    time = _duration(b, kind, activity)
    b.counts[SERIAL] += time - b.time[activity]
    b.time[activity] = time


@inlined
def assign(b: Bench, kind: Kind, slot: Any, worker: Any, weight: float) -> None:
    """Put a worker in a slot, so that ``undo`` can take it back."""
    entry = at(b.counts[CHANGES])
    b.changes[entry, 0], b.changes[entry, 1] = slot, b.crew[slot]
    b.counts[CHANGES] += 1
    _put(b, kind, at(slot), at(worker), weight)


@inlined
def undo(b: Bench, kind: Kind, weight: float) -> None:
    while b.counts[CHANGES]:
        b.counts[CHANGES] -= 1
        entry = at(b.counts[CHANGES])
        _put(b, kind, b.changes[entry, 0], b.changes[entry, 1], weight)


@inlined
def released(b: Bench, kind: Kind, activity: Any) -> int:
    """When an activity's predecessors have all finished."""
    start = 0
    for arc in range(kind.first_predecessor[activity], kind.first_predecessor[activity + 1]):
        start = max(start, b.finish[kind.predecessor[arc]])
    return start


@inlined
def place(b: Bench, kind: Kind, activity: Any) -> int:
    """Start an activity as early as possible. Returns by how much it makes the project late."""
    start = released(b, kind, activity)
    if b.time[activity]:  # an activity of zero duration occupies nobody
        first, last = kind.first_slot[activity], kind.first_slot[activity + 1]
        for slot in range(first, last):
            start = max(start, b.free_at[b.crew[slot]])
        for slot in range(first, last):
            b.free_at[b.crew[slot]] = start + b.time[activity]
    b.finish[activity] = start + b.time[activity]
    return max(0, b.finish[activity] + kind.tail[activity] - kind.deadline)


@inlined
def strain(worst: int, total: int) -> float:
    """Lateness, made smoother by counting every activity that is behind."""
    return worst + _CROWDING * total


@inlined
def overrun(b: Bench, kind: Kind, limit: float) -> tuple[int, float]:
    """The project's lateness and its strain. It stops early once the strain is over the limit."""
    worst = total = 0
    if b.counts[SERIAL] > kind.deadline:  # otherwise it is on time even one activity at a time
        b.free_at[:] = 0
        for position in range(len(kind.duration)):
            behind = place(b, kind, b.order[position])
            worst, total = max(worst, behind), total + behind
            if behind and strain(worst, total) > limit:
                break
    return worst, strain(worst, total)
