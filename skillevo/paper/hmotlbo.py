"""HMOTLBO (sections 2.3 and 2.4) in plain NumPy, on a ``Problem`` or a ``ReadableProblem``.

This one is for reading. The experiments run ``compiled/generation.py``, which makes the same moves.
"""

from dataclasses import dataclass
from itertools import combinations
from typing import Any, NamedTuple

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

from skillevo.model.instance import Instance
from skillevo.model.result import Result

Keys = NDArray[np.floating]
Direction = NDArray[np.int64]
Problem = Any  # It is readable or compiled, and this room cannot import the compiled kind.

POPULATION = 50
TRIES = 10  # A neighbourhood is given up after this many failed tries.


class Score(NamedTuple):
    """The total time over the deadlines, and the two objectives."""

    lateness: float
    f1: float
    cost: float


@dataclass(eq=False)
class Member:
    """One chromosome of the population, with its score."""

    keys: Keys
    direction: Direction
    score: Score
    before: Keys | None = None  # X(t - 1), if the keys have changed since the member last learnt


def hmotlbo(problem: Problem, rng: Generator, size: int = POPULATION) -> Result:
    """Hybrid multi-objective teaching-learning-based optimisation."""
    population = random_population(problem, rng, size)
    while problem.remaining:
        generation(problem, population, rng)
    return problem.result()


def random_population(problem: Problem, rng: Generator, size: int) -> list[Member]:
    """Draw members at random, and score them."""
    keys, directions = problem.random(size, rng)
    scores = map(Score._make, problem.evaluate(keys, directions).tolist())
    return list(map(Member, keys, directions, scores))


def generation(problem: Problem, population: list[Member], rng: Generator) -> None:
    """Teach every student, let every student learn, and improve every teacher."""
    progress = problem.used / problem.budget
    teachers = front(population)
    students = [member for member in population if member not in teachers] or teachers
    mean = np.mean([member.keys for member in population], axis=0)
    for student in students:
        teacher, factor = teachers[rng.integers(len(teachers))], 1 + int(rng.integers(2))
        keys = teach(student.keys, teacher.keys, mean, progress, factor, rng.random(len(mean)))
        offer(problem, student, keys, student.direction)
    for index, student in enumerate(students):
        others = students[index + 1 :] + students[:index] or students
        keys = learn(student, others[rng.integers(len(others))], rng.random(len(mean)))
        student.before = None
        offer(problem, student, keys, student.direction)
    for teacher in front(population):
        search_neighbourhoods(problem, teacher, rng)


def no_worse(a: Score, b: Score) -> bool:
    """The less late is better. If both are as late, ``a`` must match ``b`` in f1 and in cost."""
    if a.lateness != b.lateness:
        return a.lateness < b.lateness
    return a.f1 <= b.f1 and a.cost <= b.cost


def dominates(a: Score, b: Score) -> bool:
    """Whether ``a`` is no worse than ``b``, and differs from it."""
    return no_worse(a, b) and a != b


def front(population: list[Member]) -> list[Member]:
    """The members whom nobody dominates. Of several with one score, only the first counts."""
    best: dict[Score, Member] = {}
    for member in population:
        if not any(dominates(other.score, member.score) for other in population):
            best.setdefault(member.score, member)
    return list(best.values())


def offer(problem: Problem, parent: Member, keys: Keys, direction: Direction) -> bool:
    """A child replaces its parent if it is no worse. Returns whether it is strictly better."""
    if not problem.remaining:
        return False
    keys, old = keys.clip(0, 1), parent.score
    score = Score(*problem.evaluate([keys], [direction])[0].tolist())
    if no_worse(score, old):
        if parent.before is None and (keys != parent.keys).any():
            parent.before = parent.keys
        parent.keys, parent.direction, parent.score = keys, direction, score
    return dominates(score, old)


def teach(
    student: Keys, teacher: Keys, mean: Keys, progress: float, factor: int, rand: Keys
) -> Keys:
    """Eq. 19, where ``progress`` is t / T_max and ``factor`` is TF."""
    return progress * student + rand * (1 - progress) * (teacher - factor * mean)


def learn(student: Member, classmate: Member, rand: Keys) -> Keys:
    """Carry on as before (Eq. 20), or else move by comparison with a classmate (Eq. 21)."""
    if student.before is not None:
        return student.keys + rand * (student.keys - student.before)
    if dominates(student.score, classmate.score):
        return student.keys + rand * (student.keys - classmate.keys)
    return student.keys + rand * (classmate.keys - student.keys)


def search_neighbourhoods(problem: Problem, member: Member, rng: Generator) -> None:
    """Try N1, N2 and N3 in turn, and go back to N1 after each gain."""
    number, failures = 1, 0
    while number <= 3 and problem.remaining:
        if number == 1:
            child = swap_directions(problem, member, rng)
        else:
            child = change_pick(problem, member, "activity" if number == 2 else "worker", rng)
        failures += 1
        if child and offer(problem, member, *child):
            number, failures = 1, 0
        elif failures == TRIES:
            number, failures = number + 1, 0


def swap_directions(
    problem: Problem, member: Member, rng: Generator
) -> tuple[Keys, Direction] | None:
    """N1: two workers who hold the same skills exchange their directions."""
    new = member.direction.copy()
    pairs = [(a, b) for a, b in same_skills(problem.instance) if new[a] != new[b]]
    if not pairs:
        return None
    a, b = pairs[rng.integers(len(pairs))]
    new[a], new[b] = new[b], new[a]
    return member.keys, new


def same_skills(instance: Instance) -> list[tuple[int, int]]:
    """Every pair of workers who hold the same skills, by index."""
    alike: dict[frozenset[str], list[int]] = {}
    for index, worker in enumerate(instance.workers):
        alike.setdefault(frozenset(worker.efficiency), []).append(index)
    return [pair for workers in alike.values() for pair in combinations(workers, 2)]


def change_pick(
    problem: Problem, member: Member, kind: str, rng: Generator
) -> tuple[Keys, Direction] | None:
    """N2 and N3: redraw one key, from among those that pick another activity or worker."""
    project = 1 + rng.integers(len(problem.instance.projects))
    choices = problem.choices(member.keys, member.direction, project, kind)
    if not choices:
        return None
    index, low, high = choices[rng.integers(len(choices))]
    keys, key = member.keys.copy(), rng.random() * (1 - (high - low))
    keys[index] = key if key < low else key + (high - low)  # It skips the old pick's range.
    return keys, member.direction
