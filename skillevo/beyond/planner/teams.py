"""One visit to a large project: simulated annealing over teams, each of which gets a trial."""

import math
from typing import NamedTuple

import numpy as np

from skillevo.beyond.planner.costs import prepare, recount, seat_of, store
from skillevo.beyond.planner.dispatching import construct
from skillevo.beyond.planner.network import Network
from skillevo.beyond.planner.proposals import adopt, propose
from skillevo.beyond.planner.reassignment import longest_paths
from skillevo.beyond.planner.settings import Passes, Proposals, Teams
from skillevo.beyond.planner.starts import Starts
from skillevo.beyond.planner.state import (
    BEST_LATENESS,
    CEILING,
    HELD_COST,
    HELD_OVERRUN,
    PASSES,
    TEAM,
    Prices,
    Solution,
    Workspace,
)
from skillevo.beyond.planner.trials import Trial, energy_of, goes_on, try_team, weigh
from skillevo.compiled.jit import copy, inlined, kernel, uniform


class TeamEffort(NamedTuple):
    """How to search. The temperature and the penalty are in units of cost."""

    passes: int
    temperature: float
    lateness_penalty: float  # for each unit of lateness
    starts: Starts
    fresh: bool  # if the only start has no crews yet
    settings: Teams
    proposals: Proposals
    testing: Passes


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

    The first trials start from the schedules that are given, and each later one from the schedule
    that is *held*, which may be late. The result is the cheapest of the least late. If wages have
    no weight, the visit ends as soon as the project is on time.
    """
    prepare(work, network, solution, project, prices)
    _find_speeds(work, network)
    work.tally[BEST_LATENESS] = work.tally[HELD_COST] = np.inf
    work.counts[PASSES] = work.counts[HELD_OVERRUN] = 0
    starts, trials = len(effort.starts.order), 0
    while not trials or (work.counts[PASSES] < effort.passes and goes_on(work, prices.weight)):
        trial = _new_trial(work, prices.weight, effort)
        if trials < starts:
            copy(work.order, effort.starts.order[trials])
            copy(work.crew, effort.starts.crew[trials])
            if effort.fresh:
                construct(work, network)
            recount(work, network, prices.weight)
            weigh(work, network, longest_paths(work, network, False), trial)
        pool = _next_team(work, network, trials >= starts, trial, effort.proposals)
        if pool > 0:
            try_team(work, network, pool, trial)
        copy(work.order, work.old_order)
        copy(work.crew, work.old_crew)
        recount(work, network, prices.weight)
        trials += 1
        work.counts[PASSES] += 1
    copy(work.order, work.best_order)
    copy(work.crew, work.best_crew)
    store(work, network, solution, project)
    return work.counts[PASSES]


@inlined
def _find_speeds(work: Workspace, network: Network) -> None:
    work.speed[:] = 0
    for skill in range(len(network.skill_work)):
        for worker in range(len(work.speed) if network.skill_work[skill] else 0):
            speed = work.efficiency[seat_of(work, skill, worker)]
            work.speed[worker] = max(work.speed[worker], speed)


@inlined
def _new_trial(work: Workspace, weight: float, effort: TeamEffort) -> Trial:
    """Set the terms of a trial, and draw its ceiling by the Metropolis rule."""
    saving = work.counts[PASSES] < effort.settings.saving * effort.passes
    slack_value = effort.lateness_penalty * effort.settings.slack_value * saving
    trial = Trial(weight, effort.temperature, effort.lateness_penalty, slack_value, effort.testing)
    held = energy_of(work.tally[HELD_COST], work.counts[HELD_OVERRUN], trial)
    work.tally[CEILING] = held - effort.temperature * math.log(1 - uniform(work.stream))
    return trial


@inlined
def _next_team(
    work: Workspace, network: Network, may_change: bool, trial: Trial, settings: Proposals
) -> int:
    """Put the team to try in the pool. Returns its size, or 0 if no change is fit."""
    copy(work.pool, work.team)
    if not trial.weight:
        return len(work.pool)
    if not may_change or uniform(work.stream) < settings.same_team:
        return work.counts[TEAM]
    allowance = work.tally[CEILING] - work.tally[HELD_COST]
    if not propose(work, network, allowance, trial.slack_value * network.deadline, settings):
        return 0
    return adopt(work, network, trial.temperature)
