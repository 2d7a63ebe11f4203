"""HMOTLBO, the paper's algorithm, and MOTLBO, which is the same without its hybrid parts."""

from collections.abc import Callable, Iterator, Sequence

import numpy as np

from skillevo.compiled.generation import Tlbo, advance
from skillevo.compiled.jit import precompile
from skillevo.compiled.space import Encoding, Population, SearchSpace, evaluate_all
from skillevo.model.budget import Budget
from skillevo.model.errors import InputError
from skillevo.model.instance import Instance
from skillevo.model.result import Result
from skillevo.model.schema import require_choice, require_number
from skillevo.paper.hmotlbo import POPULATION, same_skills

_KEYS_PER_CALL = 10**6

# It ends the run by returning True.
Watcher = Callable[[int, SearchSpace, Population], bool | None]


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
    start_direction: str = "random",
    rand: str = "key",
    _watch: Watcher | None = None,
) -> Result:
    """Hybrid multi-objective teaching-learning-based optimisation (section 2).

    ``docs/library.md`` lists the options. ``_watch`` lets the experiments see each generation.
    """
    space = SearchSpace(
        instance, budget, seed, Encoding(roulette, key_offset, shared_keys, start_direction)
    )
    tlbo = new_tlbo(space, population, adaptive_teaching, self_learning, neighbourhoods, wrap, rand)
    for done in evolve(space, tlbo, budget, generations, watched=bool(_watch)):
        if _watch and _watch(done, space, tlbo.population):
            break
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
    start_direction: str = "random",
    rand: str = "key",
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
        start_direction=start_direction,
        rand=rand,
        _watch=_watch,
    )


def evolve(
    space: SearchSpace,
    tlbo: Tlbo,
    budget: Budget,
    generations: int | None = None,
    watched: bool = False,
) -> Iterator[int]:
    """Run generations until the budget is spent, yielding how many are done, from 0.

    A call into compiled code costs as much as a small generation, so several are run in one,
    unless each is ``watched`` or the clock must be read.
    """
    if generations is not None:
        generations = require_number(generations, "generations", 1, 10**9)
    stride = 1 if watched or budget.seconds else 1 + _KEYS_PER_CALL // tlbo.population.keys.size
    planned, done = float(generations or np.inf), 0
    if budget.seconds:
        precompile(evaluate_all, space.search, tlbo.population, np.inf)
        precompile(advance, space.search, tlbo, done, stride, planned, 0.0)
    clock = budget.start()
    evaluate_all(space.search, tlbo.population, np.inf)
    yield done
    while clock.used(space.evaluations) < 1 and done < planned:
        stop = int(min(done + stride, planned))
        done = advance(space.search, tlbo, done, stop, planned, clock.used(0))
        yield done


def new_tlbo(
    space: SearchSpace,
    population: int = POPULATION,
    adaptive_teaching: bool = True,
    self_learning: bool = True,
    neighbourhoods: Sequence[int] = (1, 2, 3),
    wrap: bool = False,
    rand: str = "key",
) -> Tlbo:
    """A random population that has not been scored yet."""
    population = require_number(population, "population", 2, 10**5)
    if not isinstance(neighbourhoods, list | tuple) or any(
        n not in (1, 2, 3) for n in neighbourhoods
    ):
        raise InputError(f"neighbourhoods must list some of 1, 2 and 3, not {neighbourhoods!r}")
    require_choice(rand, "rand", "key", "student")
    members = space.random_population(population)
    return Tlbo(
        members,
        bool(adaptive_teaching),
        bool(self_learning),
        np.array(neighbourhoods, dtype=np.int64),
        bool(wrap),
        rand == "key",
        np.array(same_skills(space.instance), dtype=np.int64).reshape(-1, 2),
        previous=np.zeros_like(members.keys),
        moved=np.zeros(population, dtype=bool),
        teachers=np.zeros(population, np.int64),
        students=np.zeros(population, np.int64),
        mean=np.zeros_like(members.keys[0]),
        child=members.rows([0]),
        incumbent=space.new_checkpoints(),
    )
