"""Proposing a change to a large project's team, from a rough estimate of what it would bring."""

import math

import numpy as np

from skillevo.beyond.planner.crews import NOBODY
from skillevo.beyond.planner.draft import Draft
from skillevo.beyond.planner.moves import (
    NO_CHANGE,
    TeamChange,
    draw_team_change,
    future_change,
    team_wages,
)
from skillevo.beyond.planner.settings import Settings
from skillevo.compiled.jit import Bits, between, helper, inlined, uniform

_ANY_SKILL = -1


@helper
def propose(draft: Draft, allowance: float, settings: Settings, rng: Bits) -> TeamChange:
    """Draw changes of team, and return the affordable one with the best gain in speed for its pay.

    A change is affordable if it costs at most ``allowance`` more, and does not slow the team too
    much. A team that is 1% faster is taken to be worth 1% more. With none, it returns NO_CHANGE.
    """
    wages, time = team_wages(draft, NO_CHANGE), _rough_time(draft, NO_CHANGE)
    most_slowdown = -settings.slowdown_allowed * math.log(1 - uniform(rng))
    wanted = int(between(rng, settings.team_candidates))
    best, least = NO_CHANGE, np.inf
    for _ in range(wanted * len(draft.team)):
        change = draw_team_change(draft, rng)
        dearer = team_wages(draft, change) - wages + future_change(draft, change)
        if dearer > allowance:
            continue
        new_time = _rough_time(draft, change)
        faster = time / new_time - 1
        if new_time == np.inf or -faster * draft.totals.team_size > most_slowdown:
            continue
        if dearer - wages * faster < least:
            best, least = change, dearer - wages * faster
        wanted -= 1
        if wanted == 0:
            break
    return best


@inlined
def _rough_time(draft: Draft, change: TeamChange) -> float:
    """The norm of the times that the whole team, and the holders of each skill, need for the work.

    It is infinite if leavers make the deadline impossible even with nobody ever waiting.
    """
    work = draft.project.skill_work
    longest = work.sum() / _capacity(draft, change, _ANY_SKILL)
    squares = longest**2
    for skill in range(len(work)):
        time = work[skill] / _capacity(draft, change, skill)
        longest = max(longest, time)
        squares += time**2
    if longest > draft.project.deadline and max(change.leavers) != NOBODY:
        return np.inf
    return math.sqrt(squares)


@inlined
def _capacity(draft: Draft, change: TeamChange, skill: int) -> float:
    """The team's total efficiency in a skill after a change. It is above 0, to divide by."""
    total = 0.0
    for place in range(draft.totals.team_size):
        total += _efficiency(draft, skill, draft.team[place])
    for worker in change.joiners:
        total += _efficiency(draft, skill, worker)
    for worker in change.leavers:
        total -= _efficiency(draft, skill, worker)
    return max(total, 1e-9)


@inlined
def _efficiency(draft: Draft, skill: int, worker: int) -> float:
    """A worker's efficiency in a skill, or for _ANY_SKILL their best one that the project needs."""
    if worker == NOBODY:
        return 0.0
    if skill != _ANY_SKILL:
        return draft.costs.efficiency[skill, worker]
    best = 0.0
    for other in range(len(draft.gain)):
        if draft.project.skill_work[other] > 0:
            best = max(best, draft.costs.efficiency[other, worker])
    return best
