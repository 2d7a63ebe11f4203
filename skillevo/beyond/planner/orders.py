"""The order of a project's activities: reading it from either end, sorting it, and shaking it."""

from typing import Any

from skillevo.beyond.planner.network import Network
from skillevo.beyond.planner.state import Workspace
from skillevo.compiled.jit import at, helper, inlined, uniform


@inlined
def arcs(network: Network, backward: bool) -> Any:
    """What must come before each activity, in the direction of travel."""
    if backward:
        return network.first_successor, network.successor
    return network.first_predecessor, network.predecessor


@inlined
def in_turn(work: Workspace, network: Network, position: int, backward: bool) -> Any:
    """The activity at a position of the order, counted in the direction of travel."""
    return work.order[at(len(network.duration) - 1 - position if backward else position)]


@inlined
def latest(first: Any, other: Any, lengths: Any, activity: Any) -> Any:
    """The greatest length among the activities that ``arcs`` puts before this one."""
    most = 0
    for arc in range(first[activity], first[at(activity) + at(1)]):
        most = max(most, lengths[other[arc]])
    return most


@helper
def shake(work: Workspace, network: Network, reach: float) -> None:
    """Move every activity by up to ``reach`` positions at random, keeping the precedences."""
    for position in range(len(network.duration)):
        activity = work.order[position]
        key = latest(network.first_predecessor, network.predecessor, work.keys, activity)
        work.keys[activity] = max(key, position + reach * uniform(work.stream))
    sort_by_keys(work, len(network.duration))


@helper
def sort_by_keys(work: Workspace, count: int) -> None:
    """A stable merge sort, which is quick on an order that is nearly sorted."""
    run = 1
    while run < count:
        for low in range(0, count - run, 2 * run):
            left, right, end = low, low + run, min(count, low + 2 * run)
            if work.keys[work.order[right - 1]] <= work.keys[work.order[right]]:
                continue
            for place in range(low, low + run):
                work.merged[at(place)] = work.order[at(place)]
            while left < low + run:
                one = work.merged[at(left)]
                two = work.order[at(min(right, end - 1))]
                overtakes = (right < end) & (work.keys[two] < work.keys[one])
                work.order[at(left + right - low - run)] = two if overtakes else one
                left, right = left + 1 - overtakes, right + overtakes
        run *= 2
