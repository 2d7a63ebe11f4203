"""The trial of one team: passes over the project, forwards and backwards in time by turns.

A schedule's *energy* is its cost, plus a penalty for lateness or less a reward for spare time. The
trial succeeds if any pass brings the energy under the *ceiling*. It ends when that is unlikely.
"""

from typing import NamedTuple

import numpy as np

from skillevo.beyond.planner.costs import remember
from skillevo.beyond.planner.dispatching import dispatch
from skillevo.beyond.planner.justification import LARGEST_POOL, Justification, justify
from skillevo.beyond.planner.network import Network
from skillevo.beyond.planner.orders import shake
from skillevo.beyond.planner.reassignment import Reassignment, longest_paths, reassign
from skillevo.beyond.planner.settings import Passes
from skillevo.beyond.planner.state import (
    BEST_COST,
    BEST_LATENESS,
    CEILING,
    CHANGES,
    COST,
    HELD_COST,
    HELD_OVERRUN,
    PASSES,
    Workspace,
)
from skillevo.compiled.jit import between, copy, helper, inlined, signed, uniform


class Trial(NamedTuple):
    """The terms of a trial, in units of cost."""

    weight: float  # of wages
    temperature: float
    lateness_penalty: float  # for a unit of time after the deadline
    slack_value: float  # of a unit of time before it
    settings: Passes


@helper
def try_team(work: Workspace, network: Network, pool: int, trial: Trial) -> None:
    """Schedule the project with the workers of ``pool[:pool]``, among whom are its crews."""
    # Gaps arise where a crew waits for its last member, so lone workers leave few to close.
    size = network.skill_work.sum() / max(1, network.staffed_time)
    crowding = min(1.0, (size - 1) / (trial.settings.crowded - 1))
    justified = uniform(work.stream) < trial.settings.justified * crowding
    if not justified or _justify(work, network, pool, trial):
        _reassign(work, network, pool, trial)


@inlined
def goes_on(work: Workspace, weight: float) -> bool:
    return weight > 0 or work.tally[BEST_LATENESS] > 0


@inlined
def energy_of(cost: float, overrun: int, trial: Trial) -> float:
    return cost + overrun * (trial.lateness_penalty if overrun > 0 else trial.slack_value)


@helper
def weigh(work: Workspace, network: Network, makespan: int, trial: Trial) -> float:
    """Hold a schedule that is under the ceiling, and note the best one. Returns its energy."""
    cost, overrun = work.tally[COST], makespan - network.deadline
    late, least = max(0, overrun), work.tally[BEST_LATENESS]
    if late < least or (late == least and cost < work.tally[BEST_COST]):
        work.tally[BEST_LATENESS], work.tally[BEST_COST] = late, cost
        remember(work)
    energy = energy_of(cost, overrun, trial)
    if energy <= work.tally[CEILING]:
        work.tally[CEILING], work.tally[HELD_COST] = energy, cost
        work.counts[HELD_OVERRUN] = overrun
        copy(work.old_order, work.order)
        copy(work.old_crew, work.crew)
    return energy


@helper
def _justify(work: Workspace, network: Network, pool: int, trial: Trial) -> bool:
    """Shake and justify the schedule while that gains. Says whether it came near the ceiling."""
    settings, least_gain = trial.settings, trial.settings.least_gain * trial.temperature
    hope = settings.hope * trial.lateness_penalty * network.deadline
    speed_value = trial.lateness_penalty / pool * between(work.stream, settings.speed_value)
    loyalty = speed_value * between(work.stream, settings.loyalty)
    backward, least, idle = uniform(work.stream) < 0.5, np.inf, 0
    for made in range(settings.most):
        if not made or idle:
            shake(work, network, pool * between(work.stream, settings.shaking))
        if pool <= LARGEST_POOL:
            how = Justification(backward, speed_value, loyalty)
            makespan = justify(work, network, pool, trial.weight, how)
        else:
            work.rank[:], work.counts[CHANGES] = 0, 0
            dispatch(work, network, trial.weight, pool, signed(0), False, speed_value, np.inf)
            makespan = longest_paths(work, network, False)
        energy = weigh(work, network, makespan, trial)
        work.counts[PASSES] += 1
        idle = 0 if energy < least - least_gain else idle + 1
        least, backward = min(least, energy), not backward
        # The first passes gain the most, so the hope shrinks as they are made.
        hopeless = made and least > work.tally[CEILING] + hope * (1 + 2 / made)
        if hopeless or idle >= settings.patience[0] or not goes_on(work, trial.weight):
            break
    return least <= work.tally[CEILING] + 2 * hope


@helper
def _reassign(work: Workspace, network: Network, pool: int, trial: Trial) -> None:
    """Reassign the slots while that promises to get under the ceiling."""
    settings, least_gain = trial.settings, trial.settings.least_gain * trial.temperature
    backward, least, idle, late = uniform(work.stream) < 0.5, np.inf, 0, True
    deadline = max(1, network.deadline)
    for made in range(settings.most):
        if idle >= settings.patience[1] or not goes_on(work, trial.weight):
            break
        stuck = (late or trial.slack_value > 0) and (idle > 0 or not made)
        how = Reassignment(
            backward,
            0 if trial.slack_value else network.deadline,
            deadline * between(work.stream, settings.width),
            trial.lateness_penalty / pool * between(work.stream, settings.price),
            settings.noise * uniform(work.stream),
            settings.stretch * deadline * uniform(work.stream) ** 3 * stuck,  # mostly far less
        )
        makespan = reassign(work, network, pool, trial.weight, how)
        energy = weigh(work, network, makespan, trial)
        work.counts[PASSES] += 1
        gain, late = least - energy, makespan > network.deadline
        promising = gain > least_gain and energy - settings.horizon * gain <= work.tally[CEILING]
        least, backward, idle = min(least, energy), not backward, 0 if promising else idle + 1
