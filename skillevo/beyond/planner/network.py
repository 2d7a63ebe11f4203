"""A project type as arrays. A *slot* is a place in an activity's crew."""

from collections import Counter
from graphlib import TopologicalSorter
from typing import NamedTuple

import numpy as np

from skillevo.compiled.arrays import indices, starts
from skillevo.compiled.jit import Floats, Indices, Ints
from skillevo.model.instance import Instance, ProjectType


class Network(NamedTuple):
    """One project type. Its own activities come first, and any junctions after them."""

    deadline: int
    duration: Ints
    tail: Ints  # the least time that must follow each activity
    first_predecessor: Indices
    predecessor: Indices
    first_successor: Indices
    successor: Indices
    first_slot: Indices
    slot_skill: Indices
    slot_activity: Indices
    by_size: Indices  # the activities, largest crew first
    skill_work: Floats  # by skill: the durations times the workers needed
    staffed_time: int  # the total duration of the activities that need anybody


def new_network(instance: Instance, project_type: ProjectType) -> tuple[Network, list[int]]:
    """A project type's arrays, and an order of its activities that respects precedence."""
    jobs = project_type.activities
    number = {activity.name: index for index, activity in enumerate(jobs)}
    skills = {skill: index for index, skill in enumerate(instance.skills)}
    before = _with_few_arcs([{number[name] for name in a.predecessors} for a in jobs])
    junctions = len(before) - len(jobs)
    durations = [activity.duration for activity in jobs] + [0] * junctions
    slots = [sorted(skills[s] for s, n in a.demand.items() for _ in range(n)) for a in jobs]
    slots += [[]] * junctions
    after: list[list[int]] = [[] for _ in before]
    for activity, predecessors in enumerate(before):
        for other in predecessors:
            after[other].append(activity)
    tails: dict[int, int] = {}
    for activity in TopologicalSorter(dict(enumerate(after))).static_order():
        tails[activity] = max((tails[s] + durations[s] for s in after[activity]), default=0)
    arrays = Network(
        project_type.deadline,
        np.array(durations, np.int64),
        np.array([tails[activity] for activity in range(len(before))], np.int64),
        starts(map(len, before)),
        indices(other for others in before for other in others),
        starts(map(len, after)),
        indices(other for others in after for other in others),
        starts(map(len, slots)),
        indices(skill for crew in slots for skill in crew),
        indices(index for index, crew in enumerate(slots) for _ in crew),
        indices(sorted(range(len(slots)), key=lambda index: -len(slots[index]))),
        np.array([sum(a.duration * a.demand.get(s, 0) for a in jobs) for s in skills], float),
        sum(activity.duration for activity in jobs if any(activity.demand.values())),
    )
    by_urgency = sorted(tails, key=lambda a: tails[a] + durations[a])
    return arrays, by_urgency[::-1]  # reversed as a whole, so that ties keep their precedence


def mirrored(network: Network, order: list[int]) -> Network:
    """The network with time running backwards, given an order that respects its precedences."""
    heads = np.zeros_like(network.tail)
    for activity in order:
        arcs = slice(*network.first_predecessor[activity : activity + 2])
        before = network.predecessor[arcs]
        heads[activity] = (heads[before] + network.duration[before]).max(initial=0)
    return network._replace(
        tail=heads,
        first_predecessor=network.first_successor,
        predecessor=network.successor,
        first_successor=network.first_predecessor,
        successor=network.predecessor,
    )


def _with_few_arcs(before: list[set[int]]) -> list[list[int]]:
    """The same precedences, without the arcs that others imply.

    Activities that share many predecessors wait for one *junction* instead, which takes no time.
    """
    ancestors: dict[int, int] = {}  # as bit sets
    needed: dict[int, tuple[int, ...]] = {}
    for activity in TopologicalSorter(dict(enumerate(map(sorted, before)))).static_order():
        implied = 0
        for other in before[activity]:
            implied |= ancestors[other]
        needed[activity] = tuple(sorted(a for a in before[activity] if not implied >> a & 1))
        ancestors[activity] = implied | sum(1 << a for a in needed[activity])
    shared = [
        arcs
        for arcs, n in Counter(needed.values()).items()
        if (n - 1) * (len(arcs) - 1) > 8 and arcs
    ]
    junction = {arcs: [len(before) + index] for index, arcs in enumerate(shared)}
    own = [junction.get(needed[a], list(needed[a])) for a in range(len(before))]
    return own + list(map(list, shared))
