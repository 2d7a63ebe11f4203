"""Proposing a change to a large project's team: up to two who leave, and up to two who join."""

import math
from typing import Any

import numpy as np

from skillevo.beyond.planner.costs import future_cost, seat_of
from skillevo.beyond.planner.dispatching import NEVER, replace_leavers
from skillevo.beyond.planner.network import Network
from skillevo.beyond.planner.settings import Proposals
from skillevo.beyond.planner.state import CHANGES, TEAM, Workspace
from skillevo.compiled.jit import below, between, copy, helper, inlined, signed, uniform

_HEAD_START = 100  # of a joiner over the members, in the noise on their ranks


@helper
def propose(
    work: Workspace, network: Network, allowance: float, speed_value: float, settings: Proposals
) -> bool:
    """Draw changes of team, and note the one that looks best, if any is fit.

    A change is fit if it leaves enough efficiency, and costs no more than the allowance plus
    ``speed_value`` times the share by which it should speed the project up.
    """
    size, total, wages = work.counts[TEAM], 1e-9, 0.0
    work.capacity[:] = 1e-9
    for i in range(size):
        total, wages = total + work.speed[work.team[i]], wages + work.wage[work.team[i]]
        for skill in range(len(work.capacity)):
            work.capacity[skill] += work.efficiency[seat_of(work, skill, work.team[i])]
    drawn, least, amount = work.proposal[0], np.inf, network.skill_work.sum()
    drawn[:] = -1
    now = _strain(work, network, drawn, amount / total)
    value = wages * between(work.stream, settings.speed_value)
    most_lost = -settings.risk * math.log(1 - uniform(work.stream)) / total
    wanted = int(between(work.stream, settings.candidates))
    for _ in range(settings.draws * wanted):
        dearer, speed = 0.0, total
        for i in range(4):
            low, high, sign = (0, size, -1) if i < 2 else (size, len(work.team), 1)
            drawn[i] = -1
            if low < high and uniform(work.stream) < settings.chances[i % 2]:
                worker = signed(work.team[low + below(work.stream, high - low)])
                if not (i % 2 and worker == drawn[i - 1]):
                    drawn[i] = worker
                    speed += sign * work.speed[worker]
                    dearer += sign * work.wage[worker] + _future_change(work, network, worker)
        if max(drawn[0], drawn[1], drawn[2], drawn[3]) < 0 or speed * network.deadline < amount:
            continue
        faster = now / _strain(work, network, drawn, amount / speed) - 1
        if dearer <= allowance + speed_value * max(0.0, faster) and -faster <= most_lost:
            if dearer - value * faster < least:
                least = dearer - value * faster
                copy(work.proposal[1], drawn)
            if not (wanted := wanted - 1):
                break
    return least < np.inf


@inlined
def _strain(work: Workspace, network: Network, change: Any, overall: float) -> float:
    """A rough makespan: the norm of the times that the team and each skill's holders need."""
    squares = overall**2
    for skill in range(len(work.capacity)):
        capacity = work.capacity[skill]
        for i in range(4):
            if change[i] >= 0:
                capacity += (-1 if i < 2 else 1) * work.efficiency[seat_of(work, skill, change[i])]
        squares += (network.skill_work[skill] / max(1e-9, capacity)) ** 2
    return math.sqrt(squares)


@inlined
def _future_change(work: Workspace, network: Network, worker: Any) -> float:
    """A guess at the change in future cost if a member leaves the team, or somebody joins it."""
    change = 0.0
    for skill in range(len(network.skill_work)):
        seat = seat_of(work, skill, worker)
        if work.efficiency[seat] and work.load[worker]:
            change += future_cost(work, seat, signed(0)) - work.future_cost[seat]
        elif work.efficiency[seat]:
            share = 2 * network.skill_work[skill] / max(1, work.counts[TEAM])
            gain = signed(min(network.deadline * work.efficiency[seat], share))
            change += min(0.0, future_cost(work, seat, gain) - work.future_cost[seat])
    return change


@inlined
def adopt(work: Workspace, network: Network, noise: float) -> int:
    """Hand the leavers' work to the others, the joiners first. Returns the pool's size, or 0."""
    size, change, pool = work.counts[TEAM], work.proposal[1], signed(0)
    work.free_at[:] = 0
    for i in range(size + 2):
        worker = signed(work.team[i]) if i < size else change[2 + i - size]
        if worker >= 0 and (worker == change[0] or worker == change[1]):
            work.free_at[worker] = NEVER
        elif worker >= 0:
            work.rank[worker] = noise * (uniform(work.stream) - _HEAD_START * (i >= size))
            work.pool[pool] = worker
            pool += 1
    work.counts[CHANGES] = 0
    return pool * replace_leavers(work, network, pool, noise, 1.0)
