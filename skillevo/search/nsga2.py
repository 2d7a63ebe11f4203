"""NSGA-II: pymoo's selection and survival, around compiled crossover and mutation."""

from typing import Any, NamedTuple

import numpy as np
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.core.population import Population as Members
from pymoo.core.problem import Problem

from skillevo.errors import InputError
from skillevo.instance import Instance
from skillevo.schema import quote, require_number
from skillevo.search.evaluator import F1, LATENESS, Keys
from skillevo.search.jit import (
    Bits,
    Ints,
    below,
    copy,
    inlined,
    kernel,
    noise,
    random_bits,
    signed,
    uniform,
    warm,
)
from skillevo.search.operators import clip, redirect
from skillevo.search.result import Budget, Result
from skillevo.search.space import (
    Encoding,
    Population,
    Search,
    Space,
    evaluate,
    evaluate_all,
    spent,
    with_default,
)
from skillevo.search.tlbo import Watcher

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
    budget = with_default(budget)
    space = Space(instance, budget, seed, Encoding(True, key_offset, shared_keys))
    if mutation == "gene":
        rates = _Rates(1.0, MUTATION, MUTATION, bool(wrap))
    else:  # pymoo's default of one key in a mutated child, on average
        rates = _Rates(MUTATION, min(0.5, 1 / space.length), 0.5, bool(wrap))
    pool = space.random_population(2 * size)  # the parents, and rows for their children
    first = pool.rows(slice(size))
    rows = np.arange(2 * size)
    warm(evaluate_all, space.search, first, np.inf)
    warm(_breed, space.search, pool, rows.reshape(-1, 2), rows, rates, 0.0)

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
        patience = pool.score[alive, LATENESS].max()
        born = free = np.setdiff1d(rows, alive)
        while len(free) and clock.used(space.evaluations) < 1:
            pairs = pymoo.mating.selection.do(
                problem, parents, (len(free) + 1) // 2, 2, False, algorithm=pymoo, random_state=rng
            )
            free = free[_breed(space.search, pool, alive[pairs], free, rates, patience) :]
        done += 1
    return space.result()


@kernel
def _breed(
    search: Search, pool: Population, pairs: Ints, free: Ints, rates: _Rates, patience: float
) -> int:
    """Put scored children into the ``free`` rows, and count them.

    As in pymoo, a copy of a parent is discarded before it costs an evaluation.
    """
    stream, count = search.stream, 0
    for pair in range(len(pairs)):
        crossed, salt = uniform(stream) < CROSSOVER, random_bits(stream)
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
            mutated = uniform(stream) < rates.child
            if mutated:
                mutate(keys, rates.gene, rates.wrap, stream)
                if uniform(stream) < rates.direction:
                    redirect(direction, search.decoder, stream)
            if mutated or (crossed and parent != mate):
                evaluate(search, keys, direction, pool.score[free[count]], signed(0), patience)
                count += 1
    return count


@inlined
def _bounded(key: np.float32, wrap: bool) -> np.float32:
    return clip(key - np.floor(key) if wrap else key)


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
        child[i] = _bounded(key, wrap) if coin < half else own[i]


@kernel
def mutate(keys: Keys, rate: float, wrap: bool, stream: Bits) -> None:
    """Polynomial mutation with pymoo's index of 20, of each key with the chance ``rate``."""
    position = -1
    while True:
        position += 1 + int(np.log1p(-uniform(stream)) / np.log1p(-rate))  # a geometric skip
        if position >= len(keys):
            return
        shift = 1 - uniform(stream) ** (1 / 21)
        keys[position] = _bounded(
            np.float32(keys[position] + shift * (2 * below(stream, 2) - 1)), wrap
        )
