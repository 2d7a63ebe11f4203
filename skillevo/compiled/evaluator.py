"""The compiled twin of ``paper/decoder.py``: from keys to (lateness, f1, f2), allocating nothing.

Sets of workers, activities and skills are bit sets of as many 64-bit words as the instance needs.
*Checkpoints* keep the state at every project's start, so decoding can resume at a changed project.
"""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from skillevo.compiled.arrays import ProjectArrays, WorkerArrays, curve
from skillevo.compiled.jit import (
    ONE,
    Bits,
    Floats,
    Indices,
    Ints,
    at,
    count_ones,
    drop_lowest,
    helper,
    inlined,
    kernel,
    signed,
    trailing_zeros,
)
from skillevo.model.learning import COST_DIGITS, TOLERANCE

Keys = NDArray[np.float32]

LATENESS, F1, F2 = 0, 1, 2  # the entries of a score
NO_PICKS, ORDER_PICKS, WORKER_PICKS = 0, 1, 2  # which picks to note, for the neighbourhoods
_ROUNDING = 10.0**COST_DIGITS


class Checkpoints(NamedTuple):
    """Row p is the state after p projects."""

    gained: Ints  # experience by pair
    score: Floats  # lateness and cost so far, and the earlier rows that missed the targets


class Decoder(NamedTuple):
    """An instance, where its keys lie, and the workspace for decoding them."""

    workers: WorkerArrays
    projects: ProjectArrays
    wide: tuple  # empty if one word holds every set; the compiler then drops the loops over words
    holders: Bits  # by skill
    columns: Ints  # by type
    first_key: Ints  # by project
    first_use: Ints  # by project, the first project that reads the same block of keys
    offsets: Keys  # added to the keys modulo 1; empty for none
    roulette: bool  # whether training mode is used
    maximise_gain: bool  # whether f2 is minus the total efficiency (MASG) instead of the cost
    # The workspace, from here on.
    shifted: Keys
    required: Floats  # by pair
    efficiency: Floats
    gap: Floats
    wage: Floats  # by worker
    free_at: Ints
    trainees: Bits  # by skill
    pool: Bits  # the candidates of the current pick
    left: Bits  # the ready activities, and then an activity's skills that have no column yet
    in_crew: Bits
    paid: Bits
    waiting: Indices  # by activity, the predecessors not yet placed
    order: Indices
    earliest: Ints
    member: Indices  # by place in the crew
    member_skill: Indices
    queue: Indices  # of skills, for the repair
    mover: Ints  # by skill, the place in the crew of the member who leaves it, for the repair
    moves_to: Indices
    noted: Ints  # how many picks were noted, and then the position of each one's key
    noted_span: Floats  # the range of keys that would make the same pick


@inlined
def _words(d: Decoder) -> int:
    return len(d.pool) if len(d.wide) else 1


@inlined
def _flip(d: Decoder, bits: Bits, item: Any, flag: Any) -> None:
    word = at(item) >> at(6) if len(d.wide) else at(0)
    bits[word] ^= at(flag) << (at(item) & at(63))


@inlined
def _size(d: Decoder, bits: Bits) -> int:
    count = 0
    for word in range(_words(d)):
        count += count_ones(bits[word])
    return count


@inlined
def _note(d: Decoder, position: int, low: float, high: float) -> None:
    d.noted[0] += 1
    d.noted[d.noted[0]] = position
    d.noted_span[d.noted[0], 0], d.noted_span[d.noted[0], 1] = low, high


@inlined
def _plain_pick(d: Decoder, bits: Bits, count: int, keys: Keys, position: int, note: bool) -> Any:
    # max(1, ceil(key * count)) - 1 in fixed point, which is quicker and exact for 32-bit keys.
    rank = (max(1, signed(float(keys[at(position)]) * 2.0**40)) * count - 1) >> 40
    if note and count > 1:
        _note(d, position, rank / count, (rank + 1) / count)
    word = 0
    while word < _words(d) - 1 and rank >= count_ones(bits[word]):
        rank -= count_ones(bits[word])
        word += 1
    return at(64 * word) + trailing_zeros(drop_lowest(bits[at(word)], rank))


@inlined
def _roulette(d: Decoder, skill: Any, keys: Keys, position: int, note: bool) -> Any:
    first_pair, total = at(skill * len(d.wage)), 0.0
    for word in range(_words(d)):
        bits = d.pool[word]
        while bits:
            total += d.gap[first_pair + at(64 * word) + trailing_zeros(bits)]
            bits &= bits - ONE
    pointer, running = float(keys[at(position)]) * total, 0.0
    for word in range(_words(d)):
        bits = d.pool[word]
        while bits:
            worker = at(64 * word) + trailing_zeros(bits)
            before, running = running, running + d.gap[first_pair + worker]
            if running >= pointer:
                if note and running - before < total:
                    _note(d, position, before / total, running / total)
                return worker
            bits &= bits - ONE
    return at(0)  # not reached: the last running total is the total itself


@helper
def _repair(d: Decoder, size: int, skill: int) -> None:
    """Fill place ``size`` of the crew along the same path as ``decoder._augmenting_path``."""
    d.mover[:] = -1
    d.mover[skill], d.queue[0] = size, skill
    head, tail = 0, 1
    while head < tail:
        vacant = d.queue[head]
        head += 1
        for held in range(d.workers.first_held[vacant], d.workers.first_held[vacant + 1]):
            worker, place = d.workers.held_worker[held], 0
            while place < size and d.member[place] != worker:
                place += 1
            if place == size:
                d.member[size], d.member_skill[size] = worker, vacant
                _flip(d, d.in_crew, worker, True)
                while vacant != skill:
                    d.member_skill[d.mover[vacant]] = d.moves_to[vacant]
                    vacant = d.moves_to[vacant]
                return
            if d.mover[d.member_skill[place]] < 0:
                vacated = d.member_skill[place]
                d.mover[vacated], d.moves_to[vacated], d.queue[tail] = place, vacant, vacated
                tail += 1


@inlined
def _update_workforce(d: Decoder, gained: Ints) -> bool:
    """Set efficiencies, wages and gaps from the experience gained. Is any gap left?"""
    workers, untrained = d.workers, False
    for worker in range(len(d.wage)):
        d.wage[worker], d.free_at[worker] = workers.base_wage[worker], 0
    for skill in range(len(d.trainees)):
        trainees = d.trainees[skill]
        for word in range(_words(d)):
            trainees[word] = 0
        for held in range(workers.first_held[skill], workers.first_held[skill + 1]):
            pair, worker = workers.held_pair[held], workers.held_worker[held]
            if gained[pair] < workers.table.shape[1]:
                efficiency = workers.table[held, at(gained[pair])]
            else:
                efficiency = curve(workers, pair, gained[pair])
            level = 0
            for threshold in workers.thresholds:
                level += efficiency >= threshold - TOLERANCE
            short = efficiency < d.required[pair] - TOLERANCE
            d.efficiency[pair], d.gap[pair] = efficiency, d.required[pair] - efficiency
            d.wage[worker] += workers.wages[at(level)]
            _flip(d, trainees, worker, short)
            untrained |= short
    return untrained


@inlined
def _order_activities(
    d: Decoder, first: Any, count: int, keys: Keys, base: int, note: bool
) -> None:
    projects = d.projects
    for word in range(_words(d)):
        d.left[word] = 0
    for activity in range(count):
        d.waiting[activity], d.earliest[activity] = (
            projects.predecessor_count[at(first + activity)],
            0,
        )
        _flip(d, d.left, activity, d.waiting[activity] == 0)
    for column in range(count):
        activity = _plain_pick(d, d.left, _size(d, d.left), keys, base + column, note)
        d.order[column] = activity
        _flip(d, d.left, activity, True)
        number = at(first + activity)
        for arc in range(projects.first_successor[number], projects.first_successor[number + ONE]):
            after = projects.successor[arc]
            d.waiting[after] -= 1
            _flip(d, d.left, after, d.waiting[after] == 0)


@inlined
def _pick_crew(
    d: Decoder, number: Any, keys: Keys, position: int, columns: int, training: bool, note: bool
) -> int:
    """Staff one activity, whose first skill key is at ``position``. Returns the crew's size."""
    projects, size = d.projects, 0
    first = projects.first_demand[number]
    skills = signed(projects.first_demand[number + ONE]) - signed(first)
    for word in range(_words(d)):
        span = min(64, max(0, skills - 64 * word))
        d.in_crew[word], d.left[word] = 0, (~at(0) >> at(64 - span)) if span else at(0)
    for step in range(skills):
        choice = _plain_pick(d, d.left, skills - step, keys, position + step, False)
        _flip(d, d.left, choice, True)
        skill = projects.demand_skill[first + choice]
        key = position + step
        for _ in range(projects.demand_count[first + choice]):
            key += columns
            trainees = at(0)
            if training:
                for word in range(_words(d)):
                    d.pool[word] = d.trainees[skill, word] & ~d.in_crew[word]
                    trainees |= d.pool[word]
            if trainees:
                worker = _roulette(d, skill, keys, key, note)
            else:
                for word in range(_words(d)):
                    d.pool[word] = d.holders[skill, word] & ~d.in_crew[word]
                count = _size(d, d.pool)
                if count == 0:
                    _repair(d, size, signed(skill))
                    size += 1
                    continue
                worker = _plain_pick(d, d.pool, count, keys, key, note)
            _flip(d, d.in_crew, worker, True)
            d.member[at(size)], d.member_skill[at(size)] = worker, skill
            size += 1
    return size


@inlined
def _decode_project(
    d: Decoder, checkpoints: Checkpoints, keys: Keys, project: int, picks: int
) -> None:
    """Fill row ``project + 1`` of the checkpoints from the row before it."""
    projects, head_count = d.projects, at(len(d.wage))
    before, gained = checkpoints.gained[project], checkpoints.gained[project + 1]
    untrained = _update_workforce(d, before)
    for pair in range(len(gained)):
        gained[pair] = before[pair]
    for word in range(_words(d)):
        d.paid[word] = 0

    project_type = projects.project_type[project]
    first, columns, base = (
        at(projects.first_activity[project_type]),
        d.columns[project_type],
        d.first_key[project],
    )
    count = signed(projects.first_activity[project_type + 1]) - signed(first)
    _order_activities(d, first, count, keys, base, picks == ORDER_PICKS)
    position, makespan, training = base + columns, 0, untrained and d.roulette
    for step in range(count):
        activity = d.order[step]
        number = first + at(activity)
        size = _pick_crew(d, number, keys, position, columns, training, picks == WORKER_PICKS)
        position += signed(projects.first_demand[number + ONE]) - signed(
            projects.first_demand[number]
        )
        time, start, total = projects.duration[number], d.earliest[activity], 0.0
        for place in range(size):
            pair = at(d.member_skill[place]) * head_count + at(d.member[place])
            total += d.efficiency[pair]
            gained[pair] += time
            start = max(start, d.free_at[d.member[place]])
        finish = start + (math.ceil(time * size / total - TOLERANCE) if size else time)
        for place in range(size):
            d.free_at[d.member[place]] = finish
        for arc in range(projects.first_successor[number], projects.first_successor[number + ONE]):
            d.earliest[projects.successor[arc]] = max(d.earliest[projects.successor[arc]], finish)
        for word in range(_words(d)):
            d.paid[word] |= d.in_crew[word]
        makespan = max(makespan, finish)

    cost = 0.0
    for word in range(_words(d)):
        bits = d.paid[word]
        while bits:
            cost += d.wage[at(64 * word) + trailing_zeros(bits)]
            bits &= bits - ONE
    old, new = checkpoints.score[project], checkpoints.score[project + 1]
    new[LATENESS] = old[LATENESS] + max(0, makespan - projects.deadline[project_type])
    new[F1], new[F2] = old[F1] + untrained, old[F2] + cost


@kernel
def decode_projects(
    d: Decoder,
    checkpoints: Checkpoints,
    keys: Keys,
    direction: Ints,
    first: int,
    last: int,
    lateness_limit: float,
    picks: int,
    score: Floats,
) -> None:
    """Decode projects ``first`` to ``last - 1`` into the checkpoints, and write their ``score``.

    Decoding stops once the lateness exceeds ``lateness_limit``: such a child is rejected whatever
    follows. Its score is then only good for that comparison.
    """
    workers = len(direction)
    for skill in range(len(d.trainees)):
        for worker in range(workers):
            d.required[at(skill * workers + worker)] = d.workers.required[
                at(direction[worker]), skill
            ]
    if len(d.offsets):
        for i in range(len(keys)):
            d.shifted[i] = keys[i] + d.offsets[i] - np.floor(keys[i] + d.offsets[i])
        keys = d.shifted
    d.noted[0] = 0
    for project in range(first, last):
        _decode_project(d, checkpoints, keys, project, picks)
        score[LATENESS] = checkpoints.score[project + 1, LATENESS]
        if score[LATENESS] > lateness_limit:
            return
    score[F1] = checkpoints.score[last, F1]
    if score[F1] == last or d.maximise_gain:  # otherwise the targets were met earlier
        score[F1] += _update_workforce(d, checkpoints.gained[last])
    goal = checkpoints.score[last, F2]
    if d.maximise_gain:
        goal = 0.0
        for pair in d.workers.held_pair:
            goal -= d.efficiency[pair]
    score[F2] = np.rint(goal * _ROUNDING) / _ROUNDING
