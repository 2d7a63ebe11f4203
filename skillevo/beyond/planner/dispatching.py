"""List scheduling: each activity in turn goes into the first gap in which the pool has a crew."""

from typing import NamedTuple

import numpy as np

from skillevo.beyond.planner import sets
from skillevo.beyond.planner.crews import Pool, Preferences, adopt_crew, choose_crew
from skillevo.beyond.planner.draft import Draft, time_with
from skillevo.beyond.planner.network import crew_size, greatest, slots_of
from skillevo.beyond.planner.orders import arcs_before, in_turn
from skillevo.compiled.jit import Bits, Indices, Ints, copy, helper, inlined

NEVER = 2**62


class Timetable(NamedTuple):
    """Who is idle when. An *event* is a time at which any activity starts or finishes."""

    time: Ints  # Of each event. NEVER follows the last.
    idle: Bits  # By event: the members of the pool who are idle until the next.
    events: Ints  # Their number, as an array so that a kernel can change it.


def new_timetable(draft: Draft) -> Timetable:
    """Room for any project that the draft can hold."""
    most = 2 * len(draft.order) + 2
    idle = sets.new_sets(most, len(draft.team))
    return Timetable(np.zeros(most, np.int64), idle, np.zeros(1, np.int64))


@helper
def dispatch(
    draft: Draft,
    pool: Pool,
    timetable: Timetable,
    backward: bool,
    preferences: Preferences,
    latest: float,
) -> int:
    """Staff and place every activity anew, and return the makespan.

    It returns NEVER if the pool lacks a crew. A forward pass also does so as soon as it is sure to
    end after ``latest``, which for a backward pass must be infinite.

    The caller must then sort the order by the new times, since activities have moved into gaps.
    """
    project, arcs = draft.project, arcs_before(draft, backward)
    timetable.time[0], timetable.time[1], timetable.events[0] = 0, NEVER, 1
    copy(timetable.idle[0], pool.members)
    makespan = 0
    for position in range(len(project.duration)):
        activity = in_turn(draft, position, backward)
        start = greatest(draft.finish, arcs, activity)
        if crew_size(project, activity) > 0:
            settled = position < preferences.settled
            start = _insert(draft, pool, timetable, activity, start, preferences, settled)
        finish = start + draft.time[activity]
        if start == NEVER or finish + project.time_after[activity] > latest:
            return NEVER
        draft.finish[activity] = finish
        makespan = max(makespan, finish)
    return makespan


@inlined
def _insert(
    draft: Draft,
    pool: Pool,
    timetable: Timetable,
    activity: int,
    ready: int,
    preferences: Preferences,
    settled: bool,
) -> int:
    """Staff and book an activity in the first gap that is long enough. Returns its start."""
    project, events = draft.project, timetable.events[0]
    base, size = project.duration[activity], crew_size(project, activity)
    event = events - 1
    while timetable.time[event] > ready and base > 0:
        event -= 1
    length = base  # Nobody is faster than this.
    while event < events:
        if sets.count_common(timetable.idle[event], pool.members) >= size:
            # An activity of zero duration occupies nobody, so it has the idle of the last event.
            start = max(ready, timetable.time[event]) if base > 0 else ready
            _find_free(pool, timetable, event, start + length)
            waits = settled and not _all_free(draft, pool, activity, draft.crew)
            if not waits and choose_crew(draft, pool, activity, preferences):
                needed = _time_of_chosen(draft, pool, activity)
                if needed > length:
                    _find_free(pool, timetable, event, start + needed)
                if needed <= length or _all_free(draft, pool, activity, pool.chosen):
                    adopt_crew(draft, pool, activity)
                    if base > 0:
                        _book(draft, timetable, activity, event, start)
                    return start
                length = needed  # Choose again, among those who are idle for that long.
                continue
        event += 1
        length = base
    return NEVER


@inlined
def _find_free(pool: Pool, timetable: Timetable, event: int, until: int) -> None:
    """Set ``pool.free`` to those who are idle from an event until a time."""
    copy(pool.free, timetable.idle[event])
    while timetable.time[event + 1] < until:
        event += 1
        sets.intersect(pool.free, timetable.idle[event])


@inlined
def _all_free(draft: Draft, pool: Pool, activity: int, workers: Ints | Indices) -> bool:
    """Whether ``pool.free`` has everybody whom ``workers`` puts in the activity's slots."""
    for slot in slots_of(draft.project, activity):
        if not sets.contains(pool.free, workers[slot]):
            return False
    return True


@inlined
def _time_of_chosen(draft: Draft, pool: Pool, activity: int) -> int:
    total_efficiency = 0.0
    for slot in slots_of(draft.project, activity):
        total_efficiency += draft.costs.efficiency[
            draft.project.slot_skill[slot], pool.chosen[slot]
        ]
    return time_with(draft.project, activity, total_efficiency)


@inlined
def _book(draft: Draft, timetable: Timetable, activity: int, event: int, start: int) -> None:
    """Mark an activity's crew as busy. ``event`` is the last one up to its start."""
    opens = _event_at(timetable, event, start)
    closes = _event_at(timetable, opens, start + draft.time[activity])
    for booked in range(opens, closes):
        for slot in slots_of(draft.project, activity):
            sets.discard(timetable.idle[booked], draft.crew[slot])


@inlined
def _event_at(timetable: Timetable, event: int, time: int) -> int:
    """The event at a time, sought from an earlier one on. It is added if there is none."""
    while timetable.time[event + 1] <= time:
        event += 1
    if timetable.time[event] == time:
        return event
    for later in range(timetable.events[0], event - 1, -1):
        timetable.time[later + 1] = timetable.time[later]
        copy(timetable.idle[later + 1], timetable.idle[later])
    timetable.time[event + 1] = time
    timetable.events[0] += 1
    return event + 1
