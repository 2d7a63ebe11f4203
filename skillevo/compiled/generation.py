"""One generation of teaching-learning optimisation (sections 2.3 and 2.4), compiled.

``paper/hmotlbo.py`` is the readable twin. This one allocates nothing, resumes decoding at the first
changed project, and has the switches that the studies need.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from skillevo.compiled.evaluator import (
    LATENESS,
    NO_PICKS,
    ORDER_PICKS,
    WORKER_PICKS,
    Checkpoints,
    Keys,
    decode_projects,
)
from skillevo.compiled.jit import Ints, below, copy, expanded, helper, inlined, kernel, signed
from skillevo.compiled.operators import change_pick, step, swap_directions
from skillevo.compiled.space import (
    ALLOWED,
    USED,
    Population,
    SearchState,
    dominates,
    evaluate,
    no_worse,
    spent,
)
from skillevo.paper.hmotlbo import TRIES


class Tlbo(NamedTuple):
    """A population, the switches of the hybrid parts, and a workspace."""

    population: Population
    adaptive: bool  # Eq. 19
    self_learning: bool  # Eq. 20
    neighbourhoods: Ints  # some of 1, 2, 3
    wrap: bool
    rand_per_key: bool
    same_skills: Ints  # the pairs of workers with the same skills
    previous: Keys  # X(t - 1), for those who have moved since they last learnt
    moved: NDArray[np.bool_]
    teachers: Ints
    students: Ints
    mean: Keys
    child: Population  # of one
    incumbent: Checkpoints  # of the chromosome whose neighbourhoods are being searched


@kernel
def advance(
    search: SearchState, tlbo: Tlbo, done: int, stop: int, planned: float, elapsed: float
) -> int:
    """Run generations up to number ``stop``, or as the budget allows, and return how many are done.

    Eq. 19's t / T_max is the share of the ``planned`` generations, of the evaluations or of the
    seconds (``elapsed``) that is gone, whichever is the largest.
    """
    while done < stop and not spent(search):
        done += 1
        used = search.evaluations[USED] / search.evaluations[ALLOWED]
        _generation(search, tlbo, max(used, elapsed, done / planned))
    return done


@expanded
def _generation(search: SearchState, tlbo: Tlbo, progress: float) -> None:
    """Teach, learn, and search around the front. ``progress`` is the paper's t / T_max."""
    teachers, students = _split_population(tlbo)
    _average(tlbo.population.keys, tlbo.mean)
    for student in students:
        _teach(search, tlbo, student, teachers[below(search.rng, len(teachers))], progress)
    for index in range(len(students)):
        other = (index + 1 + below(search.rng, len(students) - 1)) % len(students)
        _learn(search, tlbo, students[index], students[other])
    if len(tlbo.neighbourhoods):
        for teacher in _split_population(tlbo)[0]:
            _search_neighbourhoods(search, tlbo, teacher)


@helper
def _split_population(tlbo: Tlbo) -> tuple[Ints, Ints]:
    """The teachers are the front, one for each of its points. Everyone else is a student."""
    score, teachers, students = tlbo.population.score, 0, 0
    for i in range(len(score)):
        beaten = False
        for j in range(len(score)):
            if no_worse(score[j], score[i]) and (j < i or not no_worse(score[i], score[j])):
                beaten = True
                break
        if beaten:
            tlbo.students[students] = i
            students += 1
        else:
            tlbo.teachers[teachers] = i
            teachers += 1
    # A population with no students would never move again, so then the teachers study too.
    return tlbo.teachers[:teachers], tlbo.students[:students] if students else tlbo.teachers[:]


@inlined
def _average(keys: Keys, mean: Keys) -> None:
    mean[:] = 0
    for row in keys:
        for i in range(len(mean)):
            mean[i] += row[i]
    for i in range(len(mean)):
        mean[i] /= np.float32(len(keys))


@expanded
def _teach(search: SearchState, tlbo: Tlbo, student: int, teacher: int, progress: float) -> None:
    """Eq. 19, or the original teaching step."""
    keys, child = tlbo.population.keys, tlbo.child.keys[0]
    own, best = keys[student], keys[teacher]
    keep, reach = (progress, 1 - progress) if tlbo.adaptive else (1.0, 1.0)
    factor = 1.0 + below(search.rng, 2)
    step(child, own, best, tlbo.mean, keep, reach, factor, tlbo.wrap, tlbo.rand_per_key, search.rng)
    _try_keys(search, tlbo, student)


@expanded
def _learn(search: SearchState, tlbo: Tlbo, student: int, other: int) -> None:
    """Eq. 20 for a student whose keys changed since they last learnt, and otherwise Eq. 21."""
    keys, score = tlbo.population.keys, tlbo.population.score
    if tlbo.self_learning and tlbo.moved[student]:
        toward, away = keys[student], tlbo.previous[student]
    elif dominates(score[student], score[other]):
        toward, away = keys[student], keys[other]
    else:
        toward, away = keys[other], keys[student]
    child, own = tlbo.child.keys[0], keys[student]
    step(child, own, toward, away, 1.0, 1.0, 1.0, tlbo.wrap, tlbo.rand_per_key, search.rng)
    tlbo.moved[student] = False
    _try_keys(search, tlbo, student)


@expanded
def _try_keys(search: SearchState, tlbo: Tlbo, parent: int) -> None:
    """Score the child's keys under its parent's direction."""
    if not spent(search):
        copy(tlbo.child.direction[0], tlbo.population.direction[parent])
        _try_child(search, tlbo, parent, signed(0))


@inlined
def _try_child(search: SearchState, tlbo: Tlbo, parent: int, first: int) -> bool:
    """The child replaces its parent if it dominates or equals it."""
    population, keys = tlbo.population, tlbo.child.keys[0]
    direction, score = tlbo.child.direction[0], tlbo.child.score[0]
    evaluate(search, keys, direction, score, first, population.score[parent, LATENESS])
    if not no_worse(score, population.score[parent]):
        return False
    if tlbo.self_learning and not tlbo.moved[parent]:
        copy(tlbo.previous[parent], population.keys[parent])
        for i in range(len(keys)):
            if keys[i] != tlbo.previous[parent, i]:
                tlbo.moved[parent] = True
                break
    copy(population.keys[parent], keys)
    copy(population.direction[parent], direction)
    copy(population.score[parent], score)
    return True


@expanded
def _search_neighbourhoods(search: SearchState, tlbo: Tlbo, parent: int) -> None:
    """Try N1, N2 and N3 in turn, returning to N1 after each gain."""
    projects, score = len(search.decoder.projects.project_type), tlbo.child.score[0]
    _start_from(search, tlbo, parent)
    turn = failures = 0
    while turn < len(tlbo.neighbourhoods) and not spent(search):
        first = _move(search, tlbo, tlbo.neighbourhoods[turn])
        failures += 1
        if first >= 0:
            old = tlbo.population.score[parent]
            before = old[0], old[1], old[2]
            _copy_rows(search.checkpoints, tlbo.incumbent, first, first + 1)
            if _try_child(search, tlbo, parent, first):
                _copy_rows(tlbo.incumbent, search.checkpoints, first + 1, projects + 1)
                if (score[0], score[1], score[2]) != before:
                    turn = failures = 0
            else:
                _copy_parent(tlbo, parent)
        if failures == TRIES:
            turn, failures = turn + 1, 0


@expanded
def _start_from(search: SearchState, tlbo: Tlbo, parent: int) -> None:
    """Make the child a copy of its parent, and keep the parent's checkpoints."""
    _copy_parent(tlbo, parent)
    projects = len(search.decoder.projects.project_type)
    _decode_child(search, tlbo, signed(0), projects, signed(NO_PICKS))


@expanded
def _move(search: SearchState, tlbo: Tlbo, number: int) -> int:
    """One move of N1, N2 or N3 on the child. Returns the first project it affects, or -1."""
    decoder, child = search.decoder, tlbo.child
    if number == 1:
        return 0 if swap_directions(child.direction[0], tlbo.same_skills, search.rng) else -1
    # Decoding one project again notes its picks, and leaves the checkpoints as they are.
    project = below(search.rng, len(decoder.first_use))
    picks = signed(ORDER_PICKS if number == 2 else WORKER_PICKS)
    _decode_child(search, tlbo, project, project + 1, picks)
    return decoder.first_use[project] if change_pick(child.keys[0], decoder, search.rng) else -1


@expanded
def _decode_child(search: SearchState, tlbo: Tlbo, first: int, last: int, picks: int) -> None:
    keys, direction, score = tlbo.child.keys[0], tlbo.child.direction[0], tlbo.child.score[0]
    limit = np.inf if picks == NO_PICKS else -1.0  # noting picks needs no score
    decode_projects(
        search.decoder, tlbo.incumbent, keys, direction, first, last, limit, picks, score
    )


@inlined
def _copy_parent(tlbo: Tlbo, parent: int) -> None:
    copy(tlbo.child.keys[0], tlbo.population.keys[parent])
    copy(tlbo.child.direction[0], tlbo.population.direction[parent])


@inlined
def _copy_rows(target: Checkpoints, source: Checkpoints, start: int, stop: int) -> None:
    for row in range(start, stop):
        copy(target.gained[row], source.gained[row])
        copy(target.score[row], source.score[row])
