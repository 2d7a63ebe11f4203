"""NSGA-II, the paper's rival, with pymoo's default operators at the paper's rates."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from skillevo.compiled.evaluator import LATENESS, Keys
from skillevo.compiled.jit import (
    Bits,
    Indices,
    Ints,
    copy,
    kernel,
    noise,
    precompile,
    random_bits,
    signed,
    uniform,
)
from skillevo.compiled.operators import bounded, redirect
from skillevo.compiled.selection import survivors, tournaments
from skillevo.compiled.space import (
    Encoding,
    Population,
    SearchSpace,
    SearchState,
    evaluate,
    evaluate_all,
    spent,
)
from skillevo.compiled.tlbo import Watcher
from skillevo.model.budget import Budget
from skillevo.model.instance import Instance
from skillevo.model.result import Result
from skillevo.model.schema import require_choice, require_number

CROSSOVER = 0.8
MUTATION = 0.1
MUTATION_READING = "gene"  # It is stronger than "child" on the tuning instances.
_MUTATION_INDEX = 20
_QUANTILES = 2**14  # of each distribution that a mutation draws from


class Mutation(NamedTuple):
    """One reading of the paper's mutation rate. Tables of quantiles spare a power for each key."""

    child: float  # the chance that a child is mutated at all
    direction: float  # and then that its direction is
    skips: Indices  # from one mutated key to the next
    shifts: Keys  # of a mutated key; empty if it is drawn afresh instead


@lru_cache(8)
def new_mutation(reading: str, keys: int) -> Mutation:
    """The operator for a reading. "child" shifts one key of a mutated child, on average."""
    rate = min(0.5, 1 / keys) if reading == "child" else MUTATION
    shares = (np.arange(_QUANTILES) + 0.5) / _QUANTILES
    skips = 1 + (np.log(shares) / np.log1p(-rate)).astype(np.uint32)  # geometric
    sizes = 1 - (2 * shares[: _QUANTILES // 2]) ** (1 / (_MUTATION_INDEX + 1))  # polynomial
    shifts = np.concatenate([-sizes, sizes]).astype(np.float32)
    if reading == "child":
        return Mutation(MUTATION, 0.5, skips, shifts)
    return Mutation(1.0, MUTATION, skips, shifts if reading == "gene" else shifts[:0])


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
    start_direction: str = "random",
    generations: int | None = None,
    _watch: Watcher | None = None,
) -> Result:
    """The non-dominated sorting genetic algorithm.

    ``mutation`` reads the paper's rate of 0.1: "gene" shifts that share of the keys, "redraw" draws
    them afresh, and "child" mutates that share of the children.
    """
    size = require_number(population, "population", 2, 10**5)
    require_choice(mutation, "mutation", "child", "gene", "redraw")
    if generations is not None:
        generations = require_number(generations, "generations", 1, 10**9)
    encoding = Encoding(True, key_offset, shared_keys, start_direction)
    space = SearchSpace(instance, budget, seed, encoding)
    operator, wrap = new_mutation(mutation, space.length), bool(wrap)
    pool = space.random_population(2 * size)  # the parents, and rows for their children
    first, rows = pool.rows(slice(size)), np.arange(2 * size)
    precompile(evaluate_all, space.search, first, np.inf)
    precompile(_breed, space.search, pool, rows.reshape(-1, 2), rows, operator, wrap, 0.0)

    clock = budget.start()
    evaluate_all(space.search, first, np.inf)
    done = 0
    while clock.used(space.evaluations) < 1 and done != generations:
        alive, crowding = survivors(pool.score[: 2 * size if done else size], size, space.rng)
        if _watch:
            _watch(done, space, pool.rows(alive))
        score, free = pool.score[alive], np.delete(rows, alive)
        # Children later than every parent cannot survive, so their decoding may stop early.
        limit = score[:, LATENESS].max()
        while len(free) and clock.used(space.evaluations) < 1:
            parents = alive[tournaments(score, crowding, len(free) + len(free) % 2, space.rng)]
            born = _breed(space.search, pool, parents.reshape(-1, 2), free, operator, wrap, limit)
            free = free[born:]
        done += 1
    return space.result()


@kernel
def _breed(
    search: SearchState,
    pool: Population,
    pairs: Ints,
    free: Ints,
    mutation: Mutation,
    wrap: bool,
    lateness_limit: float,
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
                cross(keys, pool.keys[parent], pool.keys[mate], salt, wrap)
            else:
                copy(keys, pool.keys[parent])
            mutated = uniform(rng) < mutation.child
            if mutated:
                mutate(keys, mutation, wrap, rng)
                if uniform(rng) < mutation.direction:
                    redirect(direction, search.decoder, rng)
            if mutated or (crossed and parent != mate):
                score = pool.score[free[count]]
                evaluate(search, keys, direction, score, signed(0), lateness_limit)
                count += 1
    return count


@kernel
def cross(child: Keys, own: Keys, other: Keys, salt: np.uint64, wrap: bool) -> None:
    """Simulated binary crossover with pymoo's settings: index 15, half of the keys, half swapped.

    The same salt with the parents exchanged gives the sibling.
    """
    half, one, coin_salt = np.float32(0.5), np.float32(1), salt >> np.uint64(32)
    for i in range(len(child)):
        draw, coin = noise(salt, i), noise(coin_salt, i)
        spread = draw + draw if draw <= half else half / (one - draw)
        spread = np.sqrt(np.sqrt(np.sqrt(np.sqrt(spread))))  # to the power 1 / (15 + 1)
        spread = -spread if coin < half * half else spread
        key = half * (own[i] + other[i] + spread * (own[i] - other[i]))
        child[i] = bounded(key, wrap) if coin < half else own[i]


@kernel
def mutate(keys: Keys, mutation: Mutation, wrap: bool, rng: Bits) -> None:
    """Shift, or draw afresh, each key that the skips land on."""
    position, mask = -1, np.uint64(_QUANTILES - 1)
    while True:
        bits = random_bits(rng)
        position += signed(mutation.skips[bits & mask])
        if position >= len(keys):
            return
        if len(mutation.shifts):
            shift = mutation.shifts[(bits >> np.uint64(32)) & mask]
            keys[position] = bounded(keys[position] + shift, wrap)
        else:
            keys[position] = uniform(rng)
