"""One visit to a large project: simulated annealing over teams, each of which gets a trial.

A trial schedules the project with one team, in passes that run forward and backward in time by
turns. It succeeds if any pass brings the energy, which is the cost plus a penalty for lateness,
under a ceiling that is drawn by the Metropolis rule.
"""

import math
from typing import Any

import numpy as np

from skillevo.beyond.planner.crews import NEW_CREW, Preferences
from skillevo.beyond.planner.dispatching import dispatch
from skillevo.beyond.planner.draft import Snapshot, commit, restore, save, store
from skillevo.beyond.planner.moves import NO_CHANGE, change_team, fill_pool
from skillevo.beyond.planner.orders import FORWARD, shake, sort_by_finish
from skillevo.beyond.planner.proposals import propose
from skillevo.beyond.planner.reassignment import TimePrice, longest_paths, reassign
from skillevo.beyond.planner.settings import Settings
from skillevo.beyond.planner.solution import Solution
from skillevo.beyond.planner.workspace import Terms, Workspace, load
from skillevo.compiled.jit import between, helper, inlined, kernel, uniform


def new_progress() -> Any:
    """A record of where a visit stands, which its compiled functions can change."""
    fields = ["passes", "ceiling", "accepted_energy", "best_lateness", "best_cost"]
    return np.rec.array(np.zeros(1, [(name, float) for name in fields]))[0]


@kernel
def search_teams(
    work: Workspace,
    solution: Solution,
    number: int,
    starts: Snapshot,
    progress: Any,
    terms: Terms,
    settings: Settings,
) -> int:
    """Improve one project of the solution. Returns the number of passes made.

    The first trials go to the rows of ``starts``, and each later one to a change of the accepted
    team, which may be late. The result is the cheapest of the least late.
    """
    draft = work.draft
    load(work, solution, number)
    progress.passes = trials = 0
    progress.accepted_energy = progress.best_lateness = np.inf
    while trials == 0 or progress.passes < terms.effort:
        leeway = -terms.temperature * math.log(1 - uniform(work.rng))
        progress.ceiling = progress.accepted_energy + leeway
        if trials < len(starts.order):
            restore(draft, Snapshot(starts.order[trials], starts.crew[trials]))
            makespan = longest_paths(draft, work.paths, draft.finish, FORWARD)
            _weigh(work, makespan, progress, terms)
            change = NO_CHANGE
        else:
            restore(draft, work.accepted)
            change = propose(draft, progress.ceiling - draft.totals.cost, settings, work.rng)
        trials += 1
        progress.passes += 1
        time_price = terms.lateness_penalty / draft.totals.team_size
        fill_pool(draft, work.pool, draft.totals.team_size)
        if change_team(draft, work.pool, change, time_price):
            work.pool.rank[:] = 0
            _try_team(work, progress, terms, settings)
    restore(draft, work.best)
    store(draft, solution, number)
    return int(progress.passes)


@helper
def _weigh(work: Workspace, makespan: int, progress: Any, terms: Terms) -> float:
    """Accept the draft if it is under the ceiling, and keep the best. Returns its energy."""
    cost, late = work.draft.totals.cost, max(0, makespan - work.draft.project.deadline)
    if (late, cost) <= (progress.best_lateness, progress.best_cost):
        progress.best_lateness, progress.best_cost = late, cost
        save(work.draft, work.best)
    energy = cost + terms.lateness_penalty * late
    if energy <= progress.ceiling:
        progress.ceiling = progress.accepted_energy = energy
        save(work.draft, work.accepted)
    return energy


@inlined
def _try_team(work: Workspace, progress: Any, terms: Terms, settings: Settings) -> None:
    """Dispatch, in some trials, and then reassign, unless the team looks hopeless."""
    # Dispatching fills the gaps in which a crew waits for its last member, so it does little
    # for activities that need one worker.
    dispatching = uniform(work.rng) < settings.dispatch_share * work.draft.project.shared_work
    if _make_passes(work, dispatching, progress, terms, settings) and dispatching:
        _make_passes(work, not dispatching, progress, terms, settings)


@helper
def _make_passes(
    work: Workspace, dispatching: bool, progress: Any, terms: Terms, settings: Settings
) -> bool:
    """Make passes of one kind for as long as they gain. Says whether the team has a chance."""
    draft, rng = work.draft, work.rng
    deadline = max(1, draft.project.deadline)
    margin = settings.give_up_margin * deadline * terms.lateness_penalty
    time_price = terms.lateness_penalty / draft.totals.team_size
    backward = uniform(rng) < 0.5
    least, made, without_gain = np.inf, 0, 0
    while without_gain < settings.patience and progress.passes < terms.effort:
        commit(draft)
        if dispatching:
            if made == 0 or without_gain > 0:
                running_at_once = draft.totals.serial_time / deadline
                shake(draft, work.sorter, running_at_once, rng)
            preferences = Preferences(time_price, NEW_CREW, 0)
            makespan = dispatch(draft, work.pool, work.timetable, backward, preferences, np.inf)
            sort_by_finish(draft, work.sorter, backward)
        else:
            how = TimePrice(
                margin=deadline * between(rng, settings.critical_margin),
                price=time_price * between(rng, settings.time_price),
            )
            makespan = reassign(draft, work.pool, work.sorter, work.paths, backward, how, rng)
        energy = _weigh(work, makespan, progress, terms)
        progress.passes += 1
        made += 1
        gained = energy < least - settings.least_gain * terms.temperature
        without_gain = 0 if gained else without_gain + 1
        least = min(least, energy)
        backward = not backward
        if made >= 2 and least > progress.ceiling + margin:  # It has had a pass each way.
            return False
    return True
