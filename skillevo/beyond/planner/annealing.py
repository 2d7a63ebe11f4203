"""One visit to one project: simulated annealing on its order and crews."""

import math
from typing import NamedTuple

import numpy as np

from skillevo.beyond.planner.ledger import open_books, overrun, recount, seat_of, undo
from skillevo.beyond.planner.moves import (
    change_team,
    dispatch,
    exchange_workers,
    first_crews,
    replace_member,
    shift_activity,
    sort_by_start,
)
from skillevo.beyond.planner.state import CHANGES, COST, SERIAL, TEAM, Bench, Draft, Kind, Prices
from skillevo.compiled.jit import below, copy, helper, inlined, kernel, signed, uniform


class Visit(NamedTuple):
    """How to anneal. Temperatures and the fine are in units of cost."""

    moves: int
    hot: float
    cold: float
    fine: float  # for each unit of lateness
    keep_start: bool = False  # never end worse than at the start
    fresh: bool = False  # start by staffing the project from nothing


@kernel
def visit(b: Bench, kind: Kind, draft: Draft, project: int, prices: Prices, how: Visit) -> int:
    """Improve one project of the draft, and bring its totals up to date. Returns the moves made.

    If wages have no weight, the visit ends as soon as the project is on time.
    """
    open_books(b, kind, draft, project, prices)
    copy(b.order, draft.order[project])
    copy(b.crew, draft.crew[project])
    if how.fresh:
        _construct(b, kind)
    recount(b, kind, prices.weight)
    moves = _anneal(b, kind, prices.weight, how) if len(kind.slot_skill) else how.moves
    recount(b, kind, prices.weight)
    copy(draft.order[project], b.order)
    copy(draft.crew[project], b.crew)
    copy(draft.gain[project], b.gain)
    draft.cost[project] = 0
    for worker in range(len(b.wage)):
        draft.paid[project, worker] = b.load[worker] > 0
        draft.cost[project] += b.wage[worker] * (b.load[worker] > 0)
    draft.lateness[project] = overrun(b, kind, np.inf)[0]
    return moves


@inlined
def _construct(b: Bench, kind: Kind) -> None:
    """Staff a project from nothing, with more and more of the best-value workers until on time."""
    for rank in range(len(b.taste)):
        b.taste[b.by_value[rank]] = rank / len(b.taste)
    first_crews(b, kind)
    recount(b, kind, 0.0)
    copy(b.pool, b.by_value)
    size = b.counts[TEAM] // 2
    while size < len(b.pool) and overrun(b, kind, 0.0)[0]:
        size = min(len(b.pool), size + 1 + size // 8)
        dispatch(b, kind, 0.0, size, signed(0), False, 2.0, np.inf)
        b.counts[CHANGES] = 0


@inlined
def _remember(b: Bench) -> None:
    copy(b.best_order, b.order)
    copy(b.best_crew, b.crew)


@helper
def _anneal(b: Bench, kind: Kind, weight: float, how: Visit) -> int:
    strain = overrun(b, kind, np.inf)[1]
    energy = b.tally[COST] + how.fine * strain
    best = energy if how.keep_start else np.inf
    _remember(b)
    copy(b.old_order, b.order)
    temperature, cooling = how.hot, (how.cold / how.hot) ** (1 / max(1, how.moves))
    made = 0
    while made < how.moves and (weight or strain):
        made += 1
        temperature *= cooling
        ceiling = energy - temperature * math.log(1 - uniform(b.stream))
        if weight:
            moved, reordered = _economise(b, kind, how, ceiling, strain > 0)
        else:
            moved, reordered = _hurry(b, kind, how, ceiling)
        if moved and b.tally[COST] <= ceiling:
            limit = (ceiling - b.tally[COST]) / how.fine
            new_strain = overrun(b, kind, limit)[1]
            if new_strain <= limit:
                strain, energy = new_strain, b.tally[COST] + how.fine * new_strain
                b.counts[CHANGES] = 0
                if reordered:
                    sort_by_start(b, kind)
                    copy(b.old_order, b.order)
                if energy <= best and (how.keep_start or 4 * made > 3 * how.moves):
                    best = energy
                    _remember(b)
                continue
        undo(b, kind, weight)
        if reordered:
            copy(b.order, b.old_order)
    if energy > best:
        copy(b.order, b.best_order)
        copy(b.crew, b.best_crew)
    return made


@inlined
def _economise(b: Bench, kind: Kind, how: Visit, ceiling: float, late: bool) -> tuple[bool, bool]:
    """Draw a move that looks for a cheaper project. Returns (moved, order touched)."""
    draw, tight = uniform(b.stream), b.counts[SERIAL] > kind.deadline
    if draw < 0.35:
        wages = 0.0
        for i in range(b.counts[TEAM]):
            wages += b.wage[b.team[i]]
        # Outlooks and lateness can at best fall to about nothing, so dearer teams are not built.
        moved = change_team(b, kind, 1.0, ceiling - wages + how.hot, how.hot)
        if not (moved and b.counts[SERIAL] > kind.deadline and b.tally[COST] <= ceiling):
            return moved, False
        limit = (ceiling - b.tally[COST]) / how.fine
        # Mending a large project is dear, so there it is tried less often.
        if overrun(b, kind, limit)[1] <= limit or uniform(b.stream) * len(kind.slot_skill) > 120:
            return True, False
        first = 0
    elif draw < 0.38:
        return exchange_workers(b, kind, 1.0, uniform(b.stream) < 0.5, 0), False
    elif tight and draw > 0.85:
        first = shift_activity(b, kind)
        if first < 0 or not late or uniform(b.stream) > 0.2:
            return first >= 0, first >= 0
    else:
        return replace_member(
            b, kind, 1.0, uniform(b.stream) < 0.05, uniform(b.stream) < 0.3
        ), False
    for i in range(b.counts[TEAM]):
        b.pool[i], b.taste[b.team[i]] = b.team[i], how.hot * uniform(b.stream)
    limit = (ceiling - b.tally[COST] + how.hot) / how.fine
    return dispatch(b, kind, 1.0, b.counts[TEAM], first, True, how.fine, limit), True


@inlined
def _hurry(b: Bench, kind: Kind, how: Visit, ceiling: float) -> tuple[bool, bool]:
    """Draw a move that looks for a shorter project, with the whole workforce at hand."""
    draw = uniform(b.stream)
    if draw < 0.5:
        return replace_member(b, kind, 0.0, True, uniform(b.stream) < 0.3), False
    if draw < 0.6:
        return exchange_workers(b, kind, 0.0, True, below(b.stream, len(kind.duration))), False
    first = shift_activity(b, kind)
    if first < 0:
        return False, False
    if uniform(b.stream) < 0.5:
        return True, True
    for worker in range(len(b.pool)):  # versatile workers are saved for the activities to come
        b.pool[worker], b.taste[worker] = worker, 2 * uniform(b.stream)
        for skill in range(len(b.reached)):
            b.taste[worker] += b.efficiency[seat_of(b, skill, worker)] > 0
    keep = uniform(b.stream) < 0.7
    return dispatch(b, kind, 0.0, len(b.pool), first, keep, 10.0, ceiling / how.fine), True
