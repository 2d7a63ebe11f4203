"""One visit to a small project: simulated annealing on its order and crews."""

import math
from typing import NamedTuple

import numpy as np

from skillevo.beyond.planner.costs import overrun, prepare, recount, seat_of, store, undo
from skillevo.beyond.planner.dispatching import dispatch, first_crews
from skillevo.beyond.planner.moves import (
    change_team,
    exchange_workers,
    replace_member,
    shift_activity,
    sort_by_start,
)
from skillevo.beyond.planner.settings import Annealing
from skillevo.beyond.planner.state import (
    CHANGES,
    COST,
    SERIAL,
    TEAM,
    Network,
    Prices,
    Solution,
    Workspace,
)
from skillevo.compiled.jit import below, copy, helper, inlined, kernel, signed, uniform


class Effort(NamedTuple):
    """How to anneal. Temperatures and the penalty are in units of cost."""

    moves: int
    hot: float
    cold: float
    lateness_penalty: float  # for each unit of lateness
    keep_start: bool = False  # never end worse than at the start
    fresh: bool = False  # start by staffing the project from nothing
    shares: Annealing = Annealing()


@kernel
def anneal(
    work: Workspace,
    network: Network,
    solution: Solution,
    project: int,
    prices: Prices,
    effort: Effort,
) -> int:
    """Improve one project of the solution, and bring its totals up to date. Returns the moves made.

    If wages have no weight, the visit ends as soon as the project is on time.
    """
    prepare(work, network, solution, project, prices)
    copy(work.order, solution.order[project])
    copy(work.crew, solution.crew[project])
    if effort.fresh:
        construct(work, network)
    recount(work, network, prices.weight)
    moves = (
        _anneal(work, network, prices.weight, effort) if len(network.slot_skill) else effort.moves
    )
    store(work, network, solution, project)
    return moves


@helper
def construct(work: Workspace, network: Network) -> None:
    """Staff a project from nothing, with more and more of the best-value workers until on time."""
    for place in range(len(work.rank)):
        work.rank[work.by_value[place]] = place / len(work.rank)
    first_crews(work, network)
    recount(work, network, 0.0)
    copy(work.pool, work.by_value)
    size = work.counts[TEAM] // 2
    while size < len(work.pool) and overrun(work, network, 0.0)[0]:
        size = min(len(work.pool), size + 1 + size // 8)
        dispatch(work, network, 0.0, size, signed(0), False, 2.0, np.inf)
        work.counts[CHANGES] = 0


@inlined
def remember(work: Workspace) -> None:
    copy(work.best_order, work.order)
    copy(work.best_crew, work.crew)


@helper
def _anneal(work: Workspace, network: Network, weight: float, effort: Effort) -> int:
    tardiness = overrun(work, network, np.inf)[1]
    energy = work.tally[COST] + effort.lateness_penalty * tardiness
    best = energy if effort.keep_start else np.inf
    remember(work)
    copy(work.old_order, work.order)
    temperature, cooling = effort.hot, (effort.cold / effort.hot) ** (1 / max(1, effort.moves))
    made = 0
    while made < effort.moves and (weight or tardiness):
        made += 1
        temperature *= cooling
        ceiling = energy - temperature * math.log(1 - uniform(work.stream))
        if weight:
            moved, reordered = _economise(work, network, effort, ceiling, tardiness > 0)
        else:
            moved, reordered = _hurry(work, network, effort, ceiling)
        if moved and work.tally[COST] <= ceiling:
            limit = (ceiling - work.tally[COST]) / effort.lateness_penalty
            new_tardiness = overrun(work, network, limit)[1]
            if new_tardiness <= limit:
                tardiness, energy = (
                    new_tardiness,
                    work.tally[COST] + effort.lateness_penalty * new_tardiness,
                )
                work.counts[CHANGES] = 0
                if reordered:
                    sort_by_start(work, network)
                    copy(work.old_order, work.order)
                if energy <= best and (effort.keep_start or 4 * made > 3 * effort.moves):
                    best = energy
                    remember(work)
                continue
        undo(work, network, weight)
        if reordered:
            copy(work.order, work.old_order)
    if energy > best:
        copy(work.order, work.best_order)
        copy(work.crew, work.best_crew)
    return made


@inlined
def _economise(
    work: Workspace, network: Network, effort: Effort, ceiling: float, late: bool
) -> tuple[bool, bool]:
    """Draw a move that looks for a cheaper project. Returns (moved, order touched)."""
    draw, tight = uniform(work.stream), work.counts[SERIAL] > network.deadline
    if draw < effort.shares.team_changes:
        wages = 0.0
        for i in range(work.counts[TEAM]):
            wages += work.wage[work.team[i]]
        # Future costs and lateness can at best fall to about 0, so dearer teams are not built.
        moved = change_team(work, network, 1.0, ceiling - wages + effort.hot, effort.hot)
        if not (moved and work.counts[SERIAL] > network.deadline and work.tally[COST] <= ceiling):
            return moved, False
        limit = (ceiling - work.tally[COST]) / effort.lateness_penalty
        # Mending a large project is dear, so there it is tried less often.
        if (
            overrun(work, network, limit)[1] <= limit
            or uniform(work.stream) * len(network.slot_skill) > 120
        ):
            return True, False
        first = 0
    elif tight and draw > 1 - effort.shares.shifts:
        first = shift_activity(work, network)
        if first < 0 or not late or uniform(work.stream) > 0.2:
            return first >= 0, first >= 0
    else:
        outsiders = uniform(work.stream) < effort.shares.outsiders
        trade = uniform(work.stream) < effort.shares.trades
        return replace_member(work, network, 1.0, outsiders, trade), False
    for i in range(work.counts[TEAM]):
        work.pool[i], work.rank[work.team[i]] = work.team[i], effort.hot * uniform(work.stream)
    limit = (ceiling - work.tally[COST] + effort.hot) / effort.lateness_penalty
    return dispatch(
        work, network, 1.0, work.counts[TEAM], first, True, effort.lateness_penalty, limit
    ), True


@inlined
def _hurry(work: Workspace, network: Network, effort: Effort, ceiling: float) -> tuple[bool, bool]:
    """Draw a move that looks for a shorter project, with the whole workforce at hand."""
    draw = uniform(work.stream)
    if draw < 0.5:
        trade = uniform(work.stream) < effort.shares.trades
        return replace_member(work, network, 0.0, True, trade), False
    if draw < 0.6:
        return exchange_workers(work, network, below(work.stream, len(network.duration))), False
    first = shift_activity(work, network)
    if first < 0:
        return False, False
    if uniform(work.stream) < 0.5:
        return True, True
    for worker in range(len(work.pool)):  # versatile workers are saved for the activities to come
        work.pool[worker], work.rank[worker] = worker, 2 * uniform(work.stream)
        for skill in range(len(work.reached)):
            work.rank[worker] += work.efficiency[seat_of(work, skill, worker)] > 0
    keep = uniform(work.stream) < 0.7
    return dispatch(
        work, network, 0.0, len(work.pool), first, keep, 10.0, ceiling / effort.lateness_penalty
    ), True
