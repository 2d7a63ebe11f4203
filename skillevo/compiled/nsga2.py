"""NSGA-II: pymoo's selection and survival, around compiled crossover and mutation."""

from typing import Any, NamedTuple

import numpy as np
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.core.population import Population as Members
from pymoo.core.problem import Problem

from skillevo.compiled.evaluator import F1, LATENESS, Keys
from skillevo.compiled.jit import (
    Bits,
    Ints,
    below,
    copy,
    kernel,
    noise,
    precompile,
    random_bits,
    signed,
    uniform,
)
from skillevo.compiled.operators import bounded, redirect
from skillevo.compiled.space import (
    Encoding,
    Population,
    Search,
    SearchSpace,
    evaluate,
    evaluate_all,
    spent,
)
from skillevo.compiled.tlbo import Watcher
from skillevo.model.budget import Budget
from skillevo.model.errors import InputError
from skillevo.model.instance import Instance
from skillevo.model.result import Result
from skillevo.model.schema import quote, require_number

CROSSOVER = 0.8
MUTATION = 0.1
MUTATION_READING = "gene"  # the stronger on the tuning instances; see notebooks/03_tuning.ipynb


class _Rates(NamedTuple):
    child: float  # the chance that a child is mutated at all
    gene: float  # and then that each of its keys is
    direction: float
    wrap: bool


class _Member:
    """What pymoo's selection and survival read of an individual, at a fraction of its cost."""

    __slots__ = ("CV", "F", "FEAS", "crowding", "rank", "row")

    def __init__(self, row: int, score: np.ndarray) -> None:
        self.row, self.F, self.CV = row, score[F1:], score[:F1]
        self.FEAS = score[LATENESS] == 0
        self.rank = self.crowding = None

    def get(self, *names: str) -> Any:
        return getattr(self, names[0]) if len(names) == 1 else [getattr(self, n) for n in names]

    def set(self, name: str, value: Any) -> None:
        setattr(self, name, value)


def nsga2(
    instance: Instance,
    budget: Budget,
    seed: int,
    *,
    population: int = 100,
    mutation: str = MUTATION_READING,
    wrap: bool = False,
    key_offset: bool = False,
    shared_keys: bool = False,
    _watch: Watcher | None = None,
) -> Result:
    """The paper's rival. ``mutation`` says whether its rate of 0.1 is per "child" or "gene"."""
    size = require_number(population, "population", 2, 10**5)
    if mutation not in ("child", "gene"):
        raise InputError(f"mutation must be 'child' or 'gene', not {quote(mutation)}")
    space = SearchSpace(instance, budget, seed, Encoding(True, key_offset, shared_keys))
    if mutation == "gene":
        rates = _Rates(1.0, MUTATION, MUTATION, bool(wrap))
    else:  # pymoo's default of one key in a mutated child, on average
        rates = _Rates(MUTATION, min(0.5, 1 / space.length), 0.5, bool(wrap))
    pool = space.random_population(2 * size)  # the parents, and rows for their children
    first = pool.rows(slice(size))
    rows = np.arange(2 * size)
    precompile(evaluate_all, space.search, first, np.inf)
    precompile(_breed, space.search, pool, rows.reshape(-1, 2), rows, rates, 0.0)

    pymoo, problem = NSGA2(pop_size=size), Problem(n_obj=2, n_ieq_constr=1)
    pymoo.random_state = rng = space.rng
    clock = budget.start()
    evaluate_all(space.search, first, np.inf)
    members, born, done = [], rows[:size], 0
    while clock.used(space.evaluations) < 1:
        members += [_Member(row, pool.score[row]) for row in born.tolist()]
        parents = pymoo.survival.do(problem, Members(members), n_survive=size, random_state=rng)
        members = list(parents)
        alive = np.array([member.row for member in members])
        if _watch:
            _watch(done, space, pool.rows(alive))
        # Children later than every parent cannot survive, so their decoding may stop early.
        lateness_limit = pool.score[alive, LATENESS].max()
        born = free = np.setdiff1d(rows, alive)
        while len(free) and clock.used(space.evaluations) < 1:
            pairs = pymoo.mating.selection.do(
                problem, parents, (len(free) + 1) // 2, 2, False, algorithm=pymoo, random_state=rng
            )
            free = free[_breed(space.search, pool, alive[pairs], free, rates, lateness_limit) :]
        done += 1
    return space.result()


@kernel
def _breed(
    search: Search, pool: Population, pairs: Ints, free: Ints, rates: _Rates, lateness_limit: float
) -> int:
    """Put scored children into the ``free`` rows, and count them.

    As in pymoo, a copy of a parent is discarded before it costs an evaluation.
    """
    rng, count = search.rng, 0
    for pair in range(len(pairs)):
        crossed, salt = uniform(rng) < CROSSOVER, random_bits(rng)
        for side in range(2):
            if count == len(free) or spent(search):
                return count
            parent, mate = pairs[pair, side], pairs[pair, 1 - side]
            keys, direction = pool.keys[free[count]], pool.direction[free[count]]
            copy(direction, pool.direction[parent])
            if crossed and parent != mate:
                cross(keys, pool.keys[parent], pool.keys[mate], salt, rates.wrap)
            else:
                copy(keys, pool.keys[parent])
            mutated = uniform(rng) < rates.child
            if mutated:
                mutate(keys, rates.gene, rates.wrap, rng)
                if uniform(rng) < rates.direction:
                    redirect(direction, search.decoder, rng)
            if mutated or (crossed and parent != mate):
                evaluate(
                    search, keys, direction, pool.score[free[count]], signed(0), lateness_limit
                )
                count += 1
    return count


@kernel
def cross(child: Keys, own: Keys, other: Keys, salt: np.uint64, wrap: bool) -> None:
    """Simulated binary crossover with pymoo's settings: index 15, half of the keys, half swapped.

    The same salt with the parents exchanged gives the sibling.
    """
    half, one, coin_salt = np.float32(0.5), np.float32(1), salt >> np.uint64(32)
    for i in range(len(child)):
        u, coin = noise(salt, i), noise(coin_salt, i)
        spread = u + u if u <= half else half / (one - u)
        spread = np.sqrt(np.sqrt(np.sqrt(np.sqrt(spread))))  # to the power 1 / (15 + 1)
        spread = -spread if coin < half * half else spread
        key = half * (own[i] + other[i] + spread * (own[i] - other[i]))
        child[i] = bounded(key, wrap) if coin < half else own[i]


@kernel
def mutate(keys: Keys, rate: float, wrap: bool, rng: Bits) -> None:
    """Polynomial mutation with pymoo's index of 20, of each key with the chance ``rate``."""
    position = -1
    while True:
        position += 1 + int(np.log1p(-uniform(rng)) / np.log1p(-rate))  # a geometric skip
        if position >= len(keys):
            return
        shift = 1 - uniform(rng) ** (1 / 21)
        keys[position] = bounded(np.float32(keys[position] + shift * (2 * below(rng, 2) - 1)), wrap)
