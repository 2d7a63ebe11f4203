"""One visit to a small project: simulated annealing on its order and crews."""

import math
from typing import NamedTuple

import numpy as np

from skillevo.beyond.planner.costs import overrun, prepare, recount, remember, store, undo
from skillevo.beyond.planner.dispatching import construct, dispatch, holds
from skillevo.beyond.planner.moves import (
    change_team,
    replace_member,
    shift_activity,
    sort_by_start,
)
from skillevo.beyond.planner.network import Network
from skillevo.beyond.planner.settings import Annealing, Hurrying
from skillevo.beyond.planner.state import CHANGES, COST, SERIAL, TEAM, Prices, Solution, Workspace
from skillevo.compiled.jit import copy, helper, inlined, kernel, uniform


class Effort(NamedTuple):
    """How to anneal. Temperatures and the penalty are in units of cost."""

    moves: int
    hot: float
    cold: float
    lateness_penalty: float  # for each unit of lateness
    keep_start: bool  # never end worse than at the start
    fresh: bool  # start by staffing the project from nothing
    settings: Annealing
    hurrying: Hurrying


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
    staffed = len(network.slot_skill) > 0
    moves = _anneal(work, network, prices.weight, effort) if staffed else effort.moves
    store(work, network, solution, project)
    return moves


@helper
def _anneal(work: Workspace, network: Network, weight: float, effort: Effort) -> int:
    tardiness = overrun(work, network, np.inf)[1]
    energy = work.tally[COST] + effort.lateness_penalty * tardiness
    best = energy if effort.keep_start else np.inf
    remember(work)
    copy(work.old_order, work.order)
    temperature, cooling = effort.hot, (effort.cold / effort.hot) ** (1 / max(1, effort.moves))
    made, settled = 0, 0.0 if effort.keep_start else (1 - effort.settings.settling) * effort.moves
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
                tardiness, work.counts[CHANGES] = new_tardiness, 0
                energy = work.tally[COST] + effort.lateness_penalty * tardiness
                if reordered:
                    sort_by_start(work, network)
                    copy(work.old_order, work.order)
                if energy <= best and made > settled:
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
    settings, draw = effort.settings, uniform(work.stream)
    if draw < settings.team_changes:
        wages = 0.0
        for i in range(work.counts[TEAM]):
            wages += work.wage[work.team[i]]
        # Future costs and lateness can at best fall to about 0, so dearer teams are not built.
        # A reward for practice makes this stricter than it need be, at no measurable cost.
        allowance = ceiling - wages + effort.hot
        moved = change_team(work, network, settings.chances, allowance, effort.hot)
        if not (moved and work.counts[SERIAL] > network.deadline and work.tally[COST] <= ceiling):
            return moved, False
        limit = (ceiling - work.tally[COST]) / effort.lateness_penalty
        if overrun(work, network, limit)[1] <= limit:
            return True, False
        if uniform(work.stream) * len(network.slot_skill) > settings.mended_slots:
            return True, False
        first = 0
    elif work.counts[SERIAL] > network.deadline and draw > 1 - settings.shifts:
        first = shift_activity(work, network)
        if first < 0 or not late or uniform(work.stream) > settings.dispatched:
            return first >= 0, first >= 0
    else:
        outsiders = uniform(work.stream) < settings.outsiders
        trade = uniform(work.stream) < settings.trades
        return replace_member(work, network, 1.0, outsiders, trade), False
    # The move has left the project late, so the team is dispatched anew from where it changed.
    pool, penalty = work.counts[TEAM], effort.lateness_penalty
    for i in range(pool):
        work.pool[i], work.rank[work.team[i]] = work.team[i], effort.hot * uniform(work.stream)
    limit = (ceiling - work.tally[COST] + effort.hot) / penalty
    return dispatch(work, network, 1.0, pool, first, True, penalty, limit), True


@inlined
def _hurry(work: Workspace, network: Network, effort: Effort, ceiling: float) -> tuple[bool, bool]:
    """Draw a move that looks for a shorter project, with the whole workforce at hand."""
    settings = effort.hurrying
    if uniform(work.stream) < settings.replacements:
        return replace_member(work, network, 0.0, True, False), False
    first = shift_activity(work, network)
    if first < 0 or uniform(work.stream) > settings.dispatched:
        return first >= 0, first >= 0
    pool, limit = len(work.pool), ceiling / effort.lateness_penalty
    for worker in range(pool):  # versatile workers are saved for the activities to come
        work.pool[worker], work.rank[worker] = worker, settings.noise * uniform(work.stream)
        for skill in range(len(network.skill_work)):
            work.rank[worker] += holds(work, skill, worker)
    return dispatch(work, network, 0.0, pool, first, True, settings.speed_value, limit), True
