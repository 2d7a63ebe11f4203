"""HMOTLBO, the paper's algorithm, and MOTLBO, which is the same without its hybrid parts."""

from collections.abc import Callable, Iterator, Sequence
from itertools import combinations, count

import numpy as np

from skillevo.errors import InputError
from skillevo.instance import Instance
from skillevo.schema import require_number
from skillevo.search.classroom import Classroom, generation
from skillevo.search.jit import warm
from skillevo.search.result import Budget, Result
from skillevo.search.space import Encoding, Population, Space, evaluate_all, with_default

POPULATION = 50

Watcher = Callable[[int, Space, Population], None]


def hmotlbo(
    instance: Instance,
    budget: Budget,
    seed: int,
    *,
    population: int = POPULATION,
    generations: int | None = None,
    adaptive_teaching: bool = True,
    self_learning: bool = True,
    neighbourhoods: Sequence[int] = (1, 2, 3),
    roulette: bool = True,
    wrap: bool = False,
    key_offset: bool = False,
    shared_keys: bool = False,
    _watch: Watcher | None = None,
) -> Result:
    """Hybrid multi-objective teaching-learning-based optimisation (section 2).

    ``docs/library.md`` lists the options. ``_watch`` lets the experiments see each generation.
    """
    if generations is None:
        budget = with_default(budget)
    else:
        require_number(generations, "generations", 1, 10**9)
    space = Space(instance, budget, seed, Encoding(roulette, key_offset, shared_keys))
    room = new_classroom(space, population, adaptive_teaching, self_learning, neighbourhoods, wrap)
    for done in lessons(space, room, budget, generations):
        if _watch:
            _watch(done, space, room.group)
    return space.result()


def motlbo(
    instance: Instance,
    budget: Budget,
    seed: int,
    *,
    population: int = POPULATION,
    generations: int | None = None,
    wrap: bool = False,
    key_offset: bool = False,
    shared_keys: bool = False,
    _watch: Watcher | None = None,
) -> Result:
    """The original teaching step, Eq. 21 alone, and no neighbourhoods."""
    return hmotlbo(
        instance,
        budget,
        seed,
        population=population,
        generations=generations,
        adaptive_teaching=False,
        self_learning=False,
        neighbourhoods=(),
        wrap=wrap,
        key_offset=key_offset,
        shared_keys=shared_keys,
        _watch=_watch,
    )


def lessons(
    space: Space, room: Classroom, budget: Budget, generations: int | None = None
) -> Iterator[int]:
    """Run generations until the budget is spent, yielding how many are done, from 0.

    Eq. 19's t / T_max is the share of the generations, evaluations or seconds that is gone,
    whichever is the largest.
    """
    warm(evaluate_all, space.search, room.group, np.inf)
    warm(generation, space.search, room, 0.0)
    clock = budget.start()
    evaluate_all(space.search, room.group, np.inf)
    for done in count():
        yield done
        used = clock.used(space.evaluations)
        if used >= 1 or done == generations:
            return
        generation(space.search, room, max(used, (done + 1) / (generations or np.inf)))


def new_classroom(
    space: Space,
    population: int = POPULATION,
    adaptive_teaching: bool = True,
    self_learning: bool = True,
    neighbourhoods: Sequence[int] = (1, 2, 3),
    wrap: bool = False,
) -> Classroom:
    """A random class that has not been scored yet."""
    population = require_number(population, "population", 2, 10**5)
    if not isinstance(neighbourhoods, list | tuple) or any(
        n not in (1, 2, 3) for n in neighbourhoods
    ):
        raise InputError(f"neighbourhoods must list some of 1, 2 and 3, not {neighbourhoods!r}")
    alike: dict[frozenset[str], list[int]] = {}
    for index, worker in enumerate(space.instance.workers):
        alike.setdefault(frozenset(worker.efficiency), []).append(index)
    peers = [pair for workers in alike.values() for pair in combinations(workers, 2)]
    group = space.random_population(population)
    return Classroom(
        group,
        bool(adaptive_teaching),
        bool(self_learning),
        np.array(neighbourhoods, dtype=np.int64),
        bool(wrap),
        np.array(peers, dtype=np.int64).reshape(-1, 2),
        previous=np.zeros_like(group.keys),
        moved=np.zeros(population, dtype=bool),
        teachers=np.zeros(population, np.int64),
        students=np.zeros(population, np.int64),
        mean=np.zeros_like(group.keys[0]),
        child=group.rows([0]),
        kept=space.new_trail(),
    )
