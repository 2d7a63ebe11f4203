"""One visit to a small project: simulated annealing on its order and crews.

A draft's *energy* is its cost, plus a penalty if it is late. Before each move, a *ceiling* is drawn
by the Metropolis rule, and the move stands if its energy is not above that.
"""

import math

import numpy as np

from skillevo.beyond.planner.crews import KEEP_CREW, NOBODY, Preferences
from skillevo.beyond.planner.dispatching import NEVER, dispatch
from skillevo.beyond.planner.draft import commit, lateness, restore, save, store, undo
from skillevo.beyond.planner.moves import (
    NO_CHANGE,
    change_team,
    draw_team_change,
    fill_pool,
    future_change,
    rank_by_versatility,
    replace_worker,
    take_over,
    team_wages,
)
from skillevo.beyond.planner.orders import FORWARD, shift_activity, sort_by_start
from skillevo.beyond.planner.settings import Settings
from skillevo.beyond.planner.solution import Solution
from skillevo.beyond.planner.workspace import Terms, Workspace, load
from skillevo.compiled.jit import copy, inlined, kernel, signed, uniform


@kernel
def anneal(
    work: Workspace, solution: Solution, number: int, terms: Terms, settings: Settings
) -> int:
    """Improve one project of the solution, which must need somebody. Returns the moves tried.

    The result is the best draft that was seen, or in a hurry the last, from which to go on.
    """
    draft = work.draft
    load(work, solution, number)
    late = lateness(draft, np.inf)
    energy = least = draft.totals.cost + terms.lateness_penalty * late
    save(draft, work.best)
    save(draft, work.accepted)
    moves = 0
    while moves < terms.effort and (late > 0 or not terms.hurrying):
        moves += 1
        ceiling = energy - terms.temperature * math.log(1 - uniform(work.rng))
        new_late = np.inf
        if _move(work, terms, settings, ceiling):
            new_late = _lateness_within(work, terms, ceiling)
        if new_late == np.inf:
            undo(draft)
            copy(draft.order, work.accepted.order)
            continue
        late = new_late
        energy = draft.totals.cost + terms.lateness_penalty * late
        commit(draft)
        copy(work.accepted.order, draft.order)
        if energy <= least or terms.hurrying:
            least = energy
            save(draft, work.best)
    restore(draft, work.best)
    store(draft, solution, number)
    return moves


@inlined
def _affordable_lateness(work: Workspace, terms: Terms, ceiling: float) -> float:
    return (ceiling - work.draft.totals.cost) / terms.lateness_penalty


@inlined
def _lateness_within(work: Workspace, terms: Terms, ceiling: float) -> float:
    """The draft's lateness, or infinity if its energy is above the ceiling."""
    limit = _affordable_lateness(work, terms, ceiling)
    if limit < 0:
        return np.inf
    late = lateness(work.draft, limit)
    return late if late <= limit else np.inf


@inlined
def _move(work: Workspace, terms: Terms, settings: Settings, ceiling: float) -> bool:
    """Make a random move. Says whether it changed anything that may stand."""
    draft, kind = work.draft, uniform(work.rng)
    if kind < settings.team_change_share and terms.hurrying:
        return _dispatch_anew(work, terms, settings, ceiling, shift_activity(draft, work.rng))
    if kind < settings.team_change_share:
        if not _change_team(work, terms, ceiling):
            return False
        if _lateness_within(work, terms, ceiling) < np.inf:
            return True
        return _dispatch_anew(work, terms, settings, ceiling, signed(0))
    # The order does not matter to a project that is on time with one activity at a time.
    if kind > 1 - settings.shift_share and draft.totals.serial_time > draft.project.deadline:
        shift_activity(draft, work.rng)
        return True
    return replace_worker(draft, _available(work, terms), work.rng)


@inlined
def _available(work: Workspace, terms: Terms) -> int:
    """How many workers, from the front of ``team``, a move may use."""
    return len(work.draft.team) if terms.hurrying else work.draft.totals.team_size


@inlined
def _change_team(work: Workspace, terms: Terms, ceiling: float) -> bool:
    """Drop and hire up to two workers each. Says whether the new team can be afforded."""
    draft = work.draft
    change = draw_team_change(draft, work.rng)
    dearer = team_wages(draft, change) - team_wages(draft, NO_CHANGE) + future_change(draft, change)
    if draft.totals.cost + dearer > ceiling + terms.temperature:
        return False  # The new team is not worth building.
    fill_pool(draft, work.pool, draft.totals.team_size)
    if not change_team(draft, work.pool, change, terms.lateness_penalty / draft.totals.team_size):
        return False
    for joiner in change.joiners:
        if joiner != NOBODY:
            take_over(draft, joiner)
    return draft.totals.cost <= ceiling


@inlined
def _dispatch_anew(
    work: Workspace, terms: Terms, settings: Settings, ceiling: float, position: int
) -> bool:
    """From a position of the order on, replace whoever keeps an activity waiting.

    Says whether the project may end soon enough.
    """
    draft, available = work.draft, _available(work, terms)
    fill_pool(draft, work.pool, available)
    if terms.hurrying:
        rank_by_versatility(draft, work.pool, settings.rank_noise, work.rng)
    preferences = Preferences(terms.lateness_penalty / available, KEEP_CREW, position)
    latest = draft.project.deadline + _affordable_lateness(work, terms, ceiling)
    if dispatch(draft, work.pool, work.timetable, FORWARD, preferences, latest) == NEVER:
        return False
    sort_by_start(draft, work.sorter)
    return True
