"""One generation of teaching-learning optimisation (sections 2.3 and 2.4), compiled."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from skillevo.search.evaluator import LATENESS, Keys, Trail, decode_projects
from skillevo.search.jit import Ints, below, copy, helper, inlined, kernel, signed
from skillevo.search.operators import change_pick, step, swap_directions
from skillevo.search.space import Population, Search, dominates, evaluate, no_worse, spent

TRIES = 10  # failed tries after which a neighbourhood is given up


class Classroom(NamedTuple):
    """A population, the switches of the hybrid parts, and room to work."""

    group: Population
    adaptive: bool  # Eq. 19
    self_learning: bool  # Eq. 20
    neighbourhoods: Ints  # some of 1, 2, 3
    wrap: bool
    peers: Ints  # the pairs of workers with the same skills
    previous: Keys  # X(t - 1), for those who have moved since they last learnt
    moved: NDArray[np.bool_]
    teachers: Ints
    students: Ints
    mean: Keys
    child: Population  # of one
    kept: Trail  # of the chromosome whose neighbourhoods are being searched


@kernel
def generation(search: Search, room: Classroom, progress: float) -> None:
    """Teach, learn, and search around the front. ``progress`` is the paper's t / T_max."""
    teachers, students = _take_register(room)
    _average(room.group.keys, room.mean)
    for student in students:
        _teach(search, room, student, teachers[below(search.stream, len(teachers))], progress)
    for index in range(len(students)):
        other = (index + 1 + below(search.stream, len(students) - 1)) % len(students)
        _learn(search, room, students[index], students[other])
    if len(room.neighbourhoods):
        for teacher in _take_register(room)[0]:
            _search_neighbourhoods(search, room, teacher)


@helper
def _take_register(room: Classroom) -> tuple[Ints, Ints]:
    """The teachers are the front, one for each of its points. Everyone else is a student."""
    score, teachers, students = room.group.score, 0, 0
    for i in range(len(score)):
        beaten = False
        for j in range(len(score)):
            if no_worse(score[j], score[i]) and (j < i or not no_worse(score[i], score[j])):
                beaten = True
                break
        if beaten:
            room.students[students] = i
            students += 1
        else:
            room.teachers[teachers] = i
            teachers += 1
    # A class with no students would never move again, so then the teachers study too.
    return room.teachers[:teachers], room.students[:students] if students else room.teachers[:]


@inlined
def _average(keys: Keys, mean: Keys) -> None:
    mean[:] = 0
    for row in keys:
        for i in range(len(mean)):
            mean[i] += row[i]
    for i in range(len(mean)):
        mean[i] /= np.float32(len(keys))


@inlined
def _teach(search: Search, room: Classroom, student: int, teacher: int, progress: float) -> None:
    """Eq. 19, or the original teaching step."""
    keys, child = room.group.keys, room.child.keys[0]
    keep, reach = (progress, 1 - progress) if room.adaptive else (1.0, 1.0)
    factor = 1.0 + below(search.stream, 2)
    step(
        child,
        keys[student],
        keys[teacher],
        room.mean,
        keep,
        reach,
        factor,
        room.wrap,
        search.stream,
    )
    _examine(search, room, student)


@inlined
def _learn(search: Search, room: Classroom, student: int, other: int) -> None:
    """Eq. 20 for a student who has moved, and otherwise Eq. 21."""
    keys, score = room.group.keys, room.group.score
    if room.self_learning and room.moved[student]:
        toward, away = keys[student], room.previous[student]
    elif dominates(score[student], score[other]):
        toward, away = keys[student], keys[other]
    else:
        toward, away = keys[other], keys[student]
    step(room.child.keys[0], keys[student], toward, away, 1.0, 1.0, 1.0, room.wrap, search.stream)
    room.moved[student] = False
    _examine(search, room, student)


@inlined
def _examine(search: Search, room: Classroom, parent: int) -> None:
    """Score the child's keys under its parent's direction."""
    if not spent(search):
        copy(room.child.direction[0], room.group.direction[parent])
        _try_child(search, room, parent, signed(0))


@inlined
def _try_child(search: Search, room: Classroom, parent: int, first: int) -> bool:
    """The child replaces its parent if it dominates or equals it."""
    group, keys = room.group, room.child.keys[0]
    direction, score = room.child.direction[0], room.child.score[0]
    evaluate(search, keys, direction, score, first, group.score[parent, LATENESS])
    if not no_worse(score, group.score[parent]):
        return False
    if room.self_learning and not room.moved[parent]:
        copy(room.previous[parent], group.keys[parent])
        for i in range(len(keys)):
            if keys[i] != room.previous[parent, i]:
                room.moved[parent] = True
                break
    copy(group.keys[parent], keys)
    copy(group.direction[parent], direction)
    copy(group.score[parent], score)
    return True


@inlined
def _search_neighbourhoods(search: Search, room: Classroom, parent: int) -> None:
    """Try N1, N2 and N3 in turn, returning to N1 after each gain."""
    decoder, stream, projects = search.decoder, search.stream, len(search.decoder.work.kind)
    keys, direction, score = room.child.keys[0], room.child.direction[0], room.child.score[0]
    copy(keys, room.group.keys[parent])
    copy(direction, room.group.direction[parent])
    zero = signed(0)
    decode_projects(decoder, room.kept, keys, direction, zero, projects, np.inf, zero, score)
    turn = failures = 0
    while turn < len(room.neighbourhoods) and not spent(search):
        kind, first = room.neighbourhoods[turn], zero
        if kind == 1:
            changed = swap_directions(direction, room.peers, stream)
        else:  # look up the picks of one project, which leaves the kept trail as it is
            p = below(stream, projects)
            decode_projects(decoder, room.kept, keys, direction, p, p + 1, -1.0, kind - 1, score)
            changed, first = change_pick(keys, decoder, stream), decoder.first_use[p]
        failures += 1
        if changed:
            old = room.group.score[parent]
            before = old[0], old[1], old[2]
            _copy_rows(search.trail, room.kept, first, first + 1)
            if _try_child(search, room, parent, first):
                _copy_rows(room.kept, search.trail, first + 1, projects + 1)
                if (score[0], score[1], score[2]) != before:
                    turn = failures = 0
            else:
                copy(keys, room.group.keys[parent])
                copy(direction, room.group.direction[parent])
        if failures == TRIES:
            turn, failures = turn + 1, 0


@inlined
def _copy_rows(target: Trail, source: Trail, start: int, stop: int) -> None:
    for row in range(start, stop):
        copy(target.gained[row], source.gained[row])
        copy(target.score[row], source.score[row])
