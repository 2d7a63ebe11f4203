"""One visit to a large project: annealing over teams, each of which is tested by passes."""

import math
from typing import NamedTuple

import numpy as np

from skillevo.beyond.planner.annealing import construct, remember
from skillevo.beyond.planner.costs import prepare, recount, seat_of, store
from skillevo.beyond.planner.dispatching import dispatch
from skillevo.beyond.planner.justification import LARGEST_POOL, Justification, justify
from skillevo.beyond.planner.orders import shake
from skillevo.beyond.planner.proposals import adopt, propose
from skillevo.beyond.planner.reassignment import Reassignment, longest_paths, reassign
from skillevo.beyond.planner.settings import Passes, Proposals
from skillevo.beyond.planner.state import (
    BEST_COST,
    BEST_LATENESS,
    CEILING,
    CHANGES,
    COST,
    HELD_COST,
    HELD_OVERRUN,
    PASSES,
    TEAM,
    Network,
    Prices,
    Solution,
    Workspace,
)
from skillevo.compiled.jit import between, copy, helper, inlined, kernel, signed, uniform


class TeamEffort(NamedTuple):
    """How to search. The temperature and the penalty are in units of cost."""

    passes: int
    temperature: float
    lateness_penalty: float
    model: int  # a project of the same type whose schedule to try first
    fresh: bool  # if the project has no crews yet
    proposals: Proposals
    testing: Passes


class Trial(NamedTuple):
    """The test of one team, which is ``pool[:pool]``."""

    pool: int
    weight: float  # of wages
    slack_value: float  # of a unit of time before the deadline
    effort: TeamEffort


@kernel
def search_teams(
    work: Workspace,
    network: Network,
    solution: Solution,
    project: int,
    prices: Prices,
    effort: TeamEffort,
) -> int:
    """Improve one project of the solution. Returns the number of passes made.

    The search may hold late schedules, but returns the cheapest of the least late. If wages have
    no weight, it ends as soon as the project is on time.
    """
    prepare(work, network, solution, project, prices)
    _find_speeds(work, network)
    work.tally[BEST_LATENESS] = work.tally[HELD_COST] = np.inf
    work.counts[PASSES] = work.counts[HELD_OVERRUN] = 0
    starts, trials = 1 + (effort.model != project and not effort.fresh), 0
    while trials < starts or (
        work.counts[PASSES] < effort.passes and _goes_on(work, prices.weight)
    ):
        # Spare time is worth having while it may let a worker go, and is spent at the end.
        saving = work.counts[PASSES] < effort.proposals.saving * effort.passes
        slack_value = effort.lateness_penalty * effort.proposals.slack_value * saving
        trial = Trial(signed(0), prices.weight, slack_value, effort)
        work.tally[CEILING] = _energy(work.tally[HELD_COST], work.counts[HELD_OVERRUN], trial)
        work.tally[CEILING] -= effort.temperature * math.log(1 - uniform(work.stream))
        if trials < starts:
            source = project if trials else effort.model
            copy(work.order, solution.order[source])
            copy(work.crew, solution.crew[source])
            if effort.fresh and source == project:
                construct(work, network)
            recount(work, network, prices.weight)
            _weigh(work, network, longest_paths(work, network, False), trial)
        pool = _next_team(work, network, trials >= starts, trial)
        trial, trials = Trial(pool, prices.weight, slack_value, effort), trials + 1
        work.counts[PASSES] += 1
        if pool:
            hopeful = True
            if uniform(work.stream) < effort.testing.justified:
                hopeful = _justify(work, network, trial)
            if hopeful:
                _reassign(work, network, trial)
        copy(work.order, work.old_order)
        copy(work.crew, work.old_crew)
        recount(work, network, prices.weight)
    copy(work.order, work.best_order)
    copy(work.crew, work.best_crew)
    store(work, network, solution, project)
    return work.counts[PASSES]


@inlined
def _goes_on(work: Workspace, weight: float) -> bool:
    return weight > 0 or work.tally[BEST_LATENESS] > 0


@inlined
def _find_speeds(work: Workspace, network: Network) -> None:
    work.speed[:] = 0
    for skill in range(len(network.skill_work)):
        for worker in range(len(work.speed) if network.skill_work[skill] else 0):
            speed = work.efficiency[seat_of(work, skill, worker)]
            work.speed[worker] = max(work.speed[worker], speed)


@inlined
def _next_team(work: Workspace, network: Network, may_change: bool, trial: Trial) -> int:
    """Put the team to test in the pool. Returns its size, or 0 if no change is fit."""
    copy(work.pool, work.team)
    if not trial.weight:
        return len(work.pool)
    if not may_change or uniform(work.stream) < trial.effort.proposals.same_team:
        return work.counts[TEAM]
    allowance = work.tally[CEILING] - work.tally[HELD_COST]
    speed_value = trial.slack_value * network.deadline
    if not propose(work, network, allowance, speed_value, trial.effort.proposals):
        return 0
    return adopt(work, network, trial.effort.temperature)


@inlined
def _energy(cost: float, overrun: int, trial: Trial) -> float:
    return cost + overrun * (trial.effort.lateness_penalty if overrun > 0 else trial.slack_value)


@helper
def _weigh(work: Workspace, network: Network, makespan: int, trial: Trial) -> float:
    """Hold a schedule that is under the ceiling, and note the best one. Returns its energy."""
    cost, overrun = work.tally[COST], makespan - network.deadline
    late, least = max(0, overrun), work.tally[BEST_LATENESS]
    if late < least or (late == least and cost < work.tally[BEST_COST]):
        work.tally[BEST_LATENESS], work.tally[BEST_COST] = late, cost
        remember(work)
    energy = _energy(cost, overrun, trial)
    if energy <= work.tally[CEILING]:
        work.tally[CEILING], work.tally[HELD_COST] = energy, cost
        work.counts[HELD_OVERRUN] = overrun
        copy(work.old_order, work.order)
        copy(work.old_crew, work.crew)
    return energy


@helper
def _justify(work: Workspace, network: Network, trial: Trial) -> bool:
    """Shake and justify the schedule while that gains. Says whether it came near the ceiling."""
    settings, penalty = trial.effort.testing, trial.effort.lateness_penalty
    near = settings.near * penalty * network.deadline
    speed_value = penalty / trial.pool * between(work.stream, settings.speed_value)
    loyalty = speed_value * between(work.stream, settings.loyalty)
    backward, least, idle = uniform(work.stream) < 0.5, np.inf, 0
    for made in range(settings.most):
        if not made or idle:
            shake(work, network, trial.pool * between(work.stream, settings.shaking))
        for i in range(trial.pool):
            work.rank[work.pool[i]] = settings.rank_noise * speed_value * uniform(work.stream)
        if trial.pool <= LARGEST_POOL:
            how = Justification(backward, speed_value, loyalty)
            makespan = justify(work, network, trial.pool, trial.weight, how)
        else:
            work.counts[CHANGES] = 0
            dispatch(work, network, trial.weight, trial.pool, signed(0), False, speed_value, np.inf)
            makespan = longest_paths(work, network, False)
        energy = _weigh(work, network, makespan, trial)
        work.counts[PASSES] += 1
        idle = 0 if energy < least - trial.effort.temperature / 20 else idle + 1
        least, backward = min(least, energy), not backward
        hopeless = made and least > work.tally[CEILING] + near * (1 + 2 / made)
        if hopeless or idle >= settings.patience[0] or not _goes_on(work, trial.weight):
            break
    return least <= work.tally[CEILING] + near * settings.handover


@helper
def _reassign(work: Workspace, network: Network, trial: Trial) -> None:
    """Reassign the slots while that promises to get under the ceiling."""
    settings, scale = trial.effort.testing, max(1, network.deadline)
    backward, least, idle, late = uniform(work.stream) < 0.5, np.inf, 0, True
    for made in range(settings.most):
        if idle >= settings.patience[1] or not _goes_on(work, trial.weight):
            break
        stuck = (late or trial.slack_value > 0) and (idle > 0 or not made)
        how = Reassignment(
            backward,
            0 if trial.slack_value else network.deadline,
            scale * between(work.stream, settings.width),
            trial.effort.lateness_penalty / trial.pool * between(work.stream, settings.price),
            settings.noise * uniform(work.stream),
            settings.stretch * scale * uniform(work.stream) ** 3 * stuck,
        )
        makespan = reassign(work, network, trial.pool, trial.weight, how)
        energy = _weigh(work, network, makespan, trial)
        work.counts[PASSES] += 1
        gain, late = least - energy, makespan > network.deadline
        promising = (
            gain > trial.effort.temperature / 20 and energy - 10 * gain <= work.tally[CEILING]
        )
        least, backward, idle = min(least, energy), not backward, 0 if promising else idle + 1
