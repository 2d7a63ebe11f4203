"""The compiled twin of ``paper/decoder.py``: from keys to (lateness, f1, f2), allocating nothing.

Sets of workers, activities and skills are bit sets of as many 64-bit words as the instance needs.
*Checkpoints* keep the state at every project's start, so decoding can resume at a changed project.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from skillevo.compiled.arrays import ProjectArrays, WorkerArrays, curve
from skillevo.compiled.formulas import duration, level, wage
from skillevo.compiled.jit import (
    ONE,
    Bits,
    Floats,
    Indices,
    Ints,
    at,
    copy,
    count_ones,
    drop_lowest,
    inlined,
    kernel,
    signed,
    trailing_zeros,
)
from skillevo.model.learning import COST_DIGITS

Keys = NDArray[np.float32]

LATENESS, F1, F2 = 0, 1, 2  # the entries of a score
NO_PICKS, ORDER_PICKS, WORKER_PICKS = 0, 1, 2  # which picks to note, for the neighbourhoods
_ROUNDING = 10.0**COST_DIGITS


class Checkpoints(NamedTuple):
    """Row p is the state after p projects."""

    gained: Ints  # experience by held skill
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
    wanted: Indices  # the level, by held skill
    efficiency: Floats
    gap: Floats
    levels: Indices  # by worker and skill; 0 if it is not held
    free_at: Ints  # by worker
    trainees: Bits  # by skill
    pool: Bits  # the candidates of the current pick
    left: Bits  # the ready activities, and then an activity's skills that have no column yet
    in_crew: Bits
    paid: Bits
    waiting: Indices  # by activity, the predecessors not yet placed
    order: Indices
    earliest: Ints
    crew: Bits  # by skill, the members of the activity's crew who use it
    running: Floats  # the roulette's running totals of the gaps
    queue: Indices  # of skills, for the repair
    mover: Ints  # by skill, the member who leaves it, for the repair
    moves_to: Indices
    noted: Ints  # how many picks were noted, and then the position of each one's key
    noted_span: Floats  # the range of keys that would make the same pick


@inlined
def _words(decoder: Decoder) -> int:
    return len(decoder.pool) if len(decoder.wide) else 1


@inlined
def _flip(decoder: Decoder, bits: Bits, item: Any, flag: Any) -> None:
    """If ``flag`` is set, add an item to a bit set that lacks it, or take it out."""
    word = at(item) >> at(6) if len(decoder.wide) else at(0)
    bits[word] ^= at(flag) << (at(item) & at(63))


@inlined
def _size(decoder: Decoder, bits: Bits) -> int:
    count = 0
    for word in range(_words(decoder)):
        count += count_ones(bits[word])
    return count


@inlined
def _note(decoder: Decoder, position: int, low: float, high: float) -> None:
    decoder.noted[0] += 1
    decoder.noted[decoder.noted[0]] = position
    decoder.noted_span[decoder.noted[0], 0], decoder.noted_span[decoder.noted[0], 1] = low, high


@inlined
def _take(decoder: Decoder, bits: Bits, rank: int) -> Any:
    """Take an item out of a bit set, and return it. ``rank`` counts from the lowest, from 0."""
    word = 0
    while word < _words(decoder) - 1 and rank >= count_ones(bits[word]):
        rank -= count_ones(bits[word])
        word += 1
    higher = drop_lowest(bits[at(word)], rank)
    bits[at(word)] ^= higher & ~(higher - ONE)  # This is the lowest bit of those.
    return at(64 * word) + trailing_zeros(higher)


@inlined
def _plain_pick(
    decoder: Decoder, bits: Bits, count: int, keys: Keys, position: int, note: bool
) -> Any:
    """Take out of a set of ``count`` items the one that a key picks, and return it."""
    # This is max(1, ceil(key * count)) - 1 in fixed point: quick, and exact for 32-bit keys.
    rank = (max(1, signed(float(keys[at(position)]) * 2.0**40)) * count - 1) >> 40
    if note and count > 1:
        _note(decoder, position, rank / count, (rank + 1) / count)
    return _take(decoder, bits, rank)


@inlined
def _roulette(decoder: Decoder, skill: Any, keys: Keys, position: int, note: bool) -> None:
    """Take out of the pool the trainee whom a key picks."""
    row, running, total, count = at(skill * len(decoder.free_at)), decoder.running, 0.0, 0
    for word in range(_words(decoder)):
        bits = decoder.pool[word]
        while bits:
            total += decoder.gap[row + at(64 * word) + trailing_zeros(bits)]
            running[at(count)] = total
            count += 1
            bits &= bits - ONE
    pointer, rank = float(keys[at(position)]) * total, 0
    while running[at(rank)] < pointer:
        rank += 1
    before = running[at(rank - 1)] if note and rank else 0.0
    if note and running[at(rank)] - before < total:
        _note(decoder, position, before / total, running[at(rank)] / total)
    _take(decoder, decoder.pool, rank)


@inlined
def _pick_workers(
    decoder: Decoder,
    skill: Any,
    by_roulette: bool,
    wanted: int,
    keys: Keys,
    position: int,
    columns: int,
    note: bool,
) -> int:
    """Add up to ``wanted`` of a skill's trainees, or else of its holders, to the crew.

    Their keys run down a column from ``position``. Returns how many were added.
    """
    group, pool = decoder.trainees if by_roulette else decoder.holders, decoder.pool
    for word in range(_words(decoder)):
        pool[word] = group[skill, word] & ~decoder.in_crew[word]
    count = _size(decoder, pool)
    if count <= wanted and not note:  # All of them will be picked, whatever the keys say.
        for word in range(_words(decoder)):
            pool[word] = 0
    else:
        for done in range(min(count, wanted)):
            if by_roulette:
                _roulette(decoder, skill, keys, position + done * columns, note)
            else:
                _plain_pick(decoder, pool, count - done, keys, position + done * columns, note)
    for word in range(_words(decoder)):
        picked = group[skill, word] & ~decoder.in_crew[word] & ~pool[word]
        decoder.crew[skill, word] |= picked
        decoder.in_crew[word] |= picked
    return min(count, wanted)


@inlined
def _skill_used_by(decoder: Decoder, member: Any) -> int:
    word, skill = member >> at(6), 0
    while not (decoder.crew[skill, word] >> (member & at(63))) & ONE:
        skill += 1
    return skill


@inlined
def _repair(decoder: Decoder, skill: int) -> None:
    """Add a worker in a skill to the crew, along the readable decoder's augmenting path."""
    pool, crew = decoder.pool, decoder.crew
    for other in range(len(decoder.mover)):
        decoder.mover[other] = -1
    decoder.mover[skill], decoder.queue[0] = 0, skill
    head, tail = 0, 1
    while True:  # A valid instance can staff every activity, so a newcomer will be found.
        vacant = signed(decoder.queue[head])
        head += 1
        for word in range(_words(decoder)):
            pool[word] = decoder.holders[vacant, word] & ~decoder.in_crew[word]
        if _size(decoder, pool):
            break
        for word in range(_words(decoder)):
            pool[word] = decoder.holders[vacant, word] & ~crew[vacant, word]
        while _size(decoder, pool):
            member = _take(decoder, pool, 0)
            vacated = _skill_used_by(decoder, member)
            if decoder.mover[vacated] < 0:
                decoder.mover[vacated], decoder.moves_to[vacated] = member, vacant
                decoder.queue[tail] = vacated
                tail += 1
            for word in range(_words(decoder)):  # One member from each skill is enough.
                pool[word] &= ~crew[vacated, word]
    newcomer = _take(decoder, pool, 0)
    _flip(decoder, decoder.in_crew, newcomer, True)
    _flip(decoder, crew[vacant], newcomer, True)
    while vacant != skill:
        _flip(decoder, crew[vacant], decoder.mover[vacant], True)
        _flip(decoder, crew[decoder.moves_to[vacant]], decoder.mover[vacant], True)
        vacant = signed(decoder.moves_to[vacant])


@inlined
def _update_workforce(decoder: Decoder, gained: Ints) -> bool:
    """Set efficiencies, levels and gaps from the experience gained. Is any gap left?"""
    workers, untrained = decoder.workers, False
    for skill in range(len(decoder.trainees)):
        trainees = decoder.trainees[skill]
        for word in range(_words(decoder)):
            trainees[word] = 0
        for entry in range(workers.first_holder[skill], workers.first_holder[skill + 1]):
            held_skill, worker = workers.held_skills[entry], workers.holder[entry]
            if gained[held_skill] < workers.table.shape[1]:
                efficiency = workers.table[entry, at(gained[held_skill])]
            else:
                efficiency = curve(workers, held_skill, gained[held_skill])
            reached, wanted = level(efficiency, workers.thresholds), decoder.wanted[held_skill]
            decoder.efficiency[held_skill], decoder.levels[worker, skill] = efficiency, reached
            decoder.gap[held_skill] = workers.least_efficiency[wanted] - efficiency
            short = reached < wanted
            _flip(decoder, trainees, worker, short)
            untrained |= short
    return untrained


@inlined
def _order_activities(
    decoder: Decoder, first: Any, count: int, keys: Keys, base: int, note: bool
) -> None:
    projects = decoder.projects
    for word in range(_words(decoder)):
        decoder.left[word] = 0
    for activity in range(count):
        decoder.waiting[activity] = projects.predecessor_count[at(first + activity)]
        decoder.earliest[activity] = 0
        _flip(decoder, decoder.left, activity, decoder.waiting[activity] == 0)
    for column in range(count):
        ready = _size(decoder, decoder.left)
        activity = _plain_pick(decoder, decoder.left, ready, keys, base + column, note)
        decoder.order[column] = activity
        number = at(first + activity)
        for arc in range(projects.first_successor[number], projects.first_successor[number + ONE]):
            after = projects.successor[arc]
            decoder.waiting[after] -= 1
            _flip(decoder, decoder.left, after, decoder.waiting[after] == 0)


@inlined
def _skill_count(projects: ProjectArrays, number: Any) -> int:
    return signed(projects.first_demand[number + ONE]) - signed(projects.first_demand[number])


@inlined
def _pick_crew(
    decoder: Decoder,
    number: Any,
    keys: Keys,
    position: int,
    columns: int,
    training: bool,
    note: bool,
) -> None:
    """Staff one activity, whose first skill key is at ``position``."""
    projects = decoder.projects
    first, skills = projects.first_demand[number], _skill_count(projects, number)
    for word in range(_words(decoder)):
        span = min(64, max(0, skills - 64 * word))
        decoder.left[word] = (~at(0) >> at(64 - span)) if span else at(0)  # the lowest span bits
        decoder.in_crew[word] = 0
    for step in range(skills):
        choice = _plain_pick(decoder, decoder.left, skills - step, keys, position + step, False)
        skill = projects.demand_skill[first + choice]
        wanted, key = signed(projects.demand_count[first + choice]), position + step + columns
        if training:
            added = _pick_workers(decoder, skill, True, wanted, keys, key, columns, note)
            wanted, key = wanted - added, key + added * columns
        wanted -= _pick_workers(decoder, skill, False, wanted, keys, key, columns, note)
        for _ in range(wanted):
            _repair(decoder, signed(skill))


@inlined
def _work(decoder: Decoder, number: Any, earliest: int, gained: Ints) -> int:
    """Let the crew do an activity, and then dissolve it. Returns the finish."""
    projects, head_count = decoder.projects, at(len(decoder.free_at))
    time, start, total = projects.duration[number], earliest, 0.0
    for demand in range(projects.first_demand[number], projects.first_demand[number + ONE]):
        skill = at(projects.demand_skill[demand])
        for word in range(_words(decoder)):
            bits, decoder.crew[skill, word] = decoder.crew[skill, word], 0
            while bits:
                worker = at(64 * word) + trailing_zeros(bits)
                total += decoder.efficiency[skill * head_count + worker]
                gained[skill * head_count + worker] += time
                start = max(start, decoder.free_at[worker])
                bits &= bits - ONE
    finish = start + duration(time, _size(decoder, decoder.in_crew), total)
    for word in range(_words(decoder)):
        bits = decoder.in_crew[word]
        decoder.paid[word] |= bits
        while bits:
            decoder.free_at[at(64 * word) + trailing_zeros(bits)] = finish
            bits &= bits - ONE
    return finish


@inlined
def _decode_project(
    decoder: Decoder, checkpoints: Checkpoints, keys: Keys, project: int, picks: int
) -> None:
    """Fill row ``project + 1`` of the checkpoints from the row before it."""
    workers, projects = decoder.workers, decoder.projects
    before, gained = checkpoints.gained[project], checkpoints.gained[project + 1]
    untrained = _update_workforce(decoder, before)
    copy(gained, before)
    decoder.free_at[:] = 0
    for word in range(_words(decoder)):
        decoder.paid[word] = 0

    project_type = projects.project_type[project]
    first = at(projects.first_activity[project_type])
    columns, base = decoder.columns[project_type], decoder.first_key[project]
    count = signed(projects.first_activity[project_type + 1]) - signed(first)
    _order_activities(decoder, first, count, keys, base, picks == ORDER_PICKS)
    position, makespan, training = base + columns, 0, untrained and decoder.roulette
    for step in range(count):
        activity = decoder.order[step]
        number = first + at(activity)
        _pick_crew(decoder, number, keys, position, columns, training, picks == WORKER_PICKS)
        position += _skill_count(projects, number)
        finish = _work(decoder, number, decoder.earliest[activity], gained)
        for arc in range(projects.first_successor[number], projects.first_successor[number + ONE]):
            after = projects.successor[arc]
            decoder.earliest[after] = max(decoder.earliest[after], finish)
        makespan = max(makespan, finish)

    cost = 0.0
    for word in range(_words(decoder)):
        bits = decoder.paid[word]
        while bits:
            worker = at(64 * word) + trailing_zeros(bits)
            cost += wage(workers.base_wage[worker], decoder.levels[worker], workers.wages)
            bits &= bits - ONE
    old, new = checkpoints.score[project], checkpoints.score[project + 1]
    new[LATENESS] = old[LATENESS] + max(0, makespan - projects.deadline[project_type])
    new[F1], new[F2] = old[F1] + untrained, old[F2] + cost


@kernel
def decode_projects(
    decoder: Decoder,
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
    workers, wanted = len(direction), decoder.workers.wanted
    for skill in range(len(decoder.trainees)):
        for worker in range(workers):
            decoder.wanted[at(skill * workers + worker)] = wanted[at(direction[worker]), skill]
    if len(decoder.offsets):
        for i in range(len(keys)):
            key = keys[i] + decoder.offsets[i]
            decoder.shifted[i] = key - np.floor(key)
        keys = decoder.shifted
    decoder.noted[0] = 0
    for project in range(first, last):
        _decode_project(decoder, checkpoints, keys, project, picks)
        score[LATENESS] = checkpoints.score[project + 1, LATENESS]
        if score[LATENESS] > lateness_limit:
            return
    score[F1] = checkpoints.score[last, F1]
    if score[F1] == last or decoder.maximise_gain:  # Otherwise the targets were met earlier.
        score[F1] += _update_workforce(decoder, checkpoints.gained[last])
    goal = checkpoints.score[last, F2]
    if decoder.maximise_gain:
        goal = 0.0
        for held_skill in decoder.workers.held_skills:
            goal -= decoder.efficiency[held_skill]
    score[F2] = np.rint(goal * _ROUNDING) / _ROUNDING
