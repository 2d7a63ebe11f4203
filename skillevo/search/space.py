"""The paper's search space: flat chromosomes, their scores, and the archive of the best seen."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from skillevo.chromosome import Chromosome, block_shape, random_direction
from skillevo.decoding import Mode, decode
from skillevo.instance import Instance
from skillevo.learning import eligibility
from skillevo.search.evaluator import (
    F1,
    F2,
    LATENESS,
    NO_PICKS,
    Decoder,
    Keys,
    Trail,
    decode_projects,
)
from skillevo.search.jit import Bits, Floats, Ints, copy, inlined, kernel, new_stream, signed
from skillevo.search.line import flatten_staff, flatten_work
from skillevo.search.operators import change_pick
from skillevo.search.result import Budget, Result

EVALUATIONS = 50_000  # the budget at which the paper's algorithms are compared
USED, ALLOWED = 0, 1


class Search(NamedTuple):
    """What a run of any of the paper's algorithms carries through its kernels."""

    decoder: Decoder
    trail: Trail
    stream: Bits
    evaluations: Ints  # USED and ALLOWED
    best_cost: Floats  # the archive: the cheapest on-time chromosome, by f1
    best_keys: Keys
    best_direction: Ints


class Population(NamedTuple):
    """One chromosome and its score to a row."""

    keys: Keys
    direction: Ints
    score: Floats

    def rows(self, which: slice | list[int] | Ints) -> "Population":
        """Some members: a view for a slice, and otherwise a copy."""
        return Population(self.keys[which], self.direction[which], self.score[which])


@inlined
def spent(search: Search) -> bool:
    return search.evaluations[USED] >= search.evaluations[ALLOWED]


@inlined
def no_worse(a: Floats, b: Floats) -> bool:
    """Whether score ``a`` dominates or equals ``b``. Lateness is compared first."""
    if a[LATENESS] != b[LATENESS]:
        return a[LATENESS] < b[LATENESS]
    return a[F1] <= b[F1] and a[F2] <= b[F2]


@inlined
def dominates(a: Floats, b: Floats) -> bool:
    return no_worse(a, b) and not no_worse(b, a)


@inlined
def evaluate(
    search: Search, keys: Keys, direction: Ints, score: Floats, first: int, patience: float
) -> None:
    """Score a chromosome from project ``first`` on, count it, and offer it to the archive."""
    last = len(search.decoder.work.kind)
    picks = signed(NO_PICKS)
    decode_projects(
        search.decoder, search.trail, keys, direction, first, last, patience, picks, score
    )
    search.evaluations[USED] += 1
    if score[LATENESS] == 0:
        f1 = int(score[F1])
        for sooner in range(f1 + 1):
            if search.best_cost[sooner] <= score[F2]:
                return
        search.best_cost[f1] = score[F2]
        copy(search.best_keys[f1], keys)
        copy(search.best_direction[f1], direction)


@kernel
def evaluate_all(search: Search, group: Population, patience: float) -> None:
    """Score a population, as far as the budget goes."""
    for i in range(len(group.keys)):
        if not spent(search):
            evaluate(search, group.keys[i], group.direction[i], group.score[i], signed(0), patience)


@kernel
def _note_picks(search: Search, one: Population, project: int, picks: int) -> None:
    decoder, trail, zero = search.decoder, search.trail, signed(0)
    keys, direction, score = one.keys[0], one.direction[0], one.score[0]
    decode_projects(decoder, trail, keys, direction, zero, project, np.inf, zero, score)
    decode_projects(decoder, trail, keys, direction, project, project + 1, np.inf, picks, score)


def with_default(budget: Budget) -> Budget:
    """The budget, or the standard one if none is given."""
    return Budget(EVALUATIONS) if budget == Budget() else budget


@dataclass(frozen=True)
class Encoding:
    """How keys are read. The defaults are the paper's scheme; the rest are controls.

    Attributes
    ----------
    roulette
        Whether trainees are preferred until the targets are met.
    key_offset
        Add a fixed random offset to every key, modulo 1, so that key 0 is not special.
    shared_keys
        Use one block of keys for each project type, instead of one for each project.
    """

    roulette: bool = True
    key_offset: bool = False
    shared_keys: bool = False


class Space:
    """Builds a ``Search`` for an instance, and turns its flat keys back into plans."""

    def __init__(
        self, instance: Instance, budget: Budget, seed: int, encoding: Encoding | None = None
    ) -> None:
        encoding = encoding or Encoding()
        self.instance = instance
        self.rng = np.random.default_rng(seed)
        self.mode: Mode = "training" if encoding.roulette else "cost"
        shapes = {kind.name: block_shape(kind) for kind in instance.project_types}
        self.shapes = [shapes[name] for name in instance.sequence]
        projects = range(len(self.shapes))
        first_use = [
            instance.sequence.index(instance.sequence[p]) if encoding.shared_keys else p
            for p in projects
        ]
        sizes = [r * c * (first_use[p] == p) for p, (r, c) in enumerate(self.shapes)]
        self.length = sum(sizes)
        offsets = self.rng.spawn(1)[0].random(self.length * encoding.key_offset, dtype=np.float32)
        first_key = np.cumsum([0, *sizes], dtype=np.int64)[first_use]
        decoder = _new_decoder(
            instance, first_key, np.array(first_use, np.int64), offsets, encoding
        )
        points = len(projects) + 2
        self.search = Search(
            decoder,
            self.new_trail(),
            new_stream(self.rng),
            np.array([0, budget.evaluations or 2**62], dtype=np.int64),
            np.full(points, np.inf),
            np.zeros((points, self.length), np.float32),
            np.zeros((points, len(instance.workers)), np.int64),
        )

    @property
    def evaluations(self) -> int:
        return int(self.search.evaluations[USED])

    def new_trail(self) -> Trail:
        rows, seats = len(self.shapes) + 1, len(self.instance.skills) * len(self.instance.workers)
        return Trail(np.zeros((rows, seats), np.int64), np.zeros((rows, 3)))

    def random_population(self, size: int) -> Population:
        """Uniform keys and valid directions, not yet scored."""
        eligible = eligibility(self.instance)
        return Population(
            self.rng.random((size, self.length), dtype=np.float32),
            np.array([random_direction(eligible, self.rng) for _ in range(size)]),
            np.full((size, 3), np.inf),
        )

    def chromosome(self, keys: Keys, direction: Ints) -> Chromosome:
        """Flat keys as the blocks that the readable decoder takes."""
        decoder = self.search.decoder
        if len(decoder.offsets):
            keys = (keys + decoder.offsets) % 1
        blocks = zip(decoder.first_key, self.shapes, strict=True)
        return Chromosome(direction, [keys[i : i + r * c].reshape(r, c) for i, (r, c) in blocks])

    def neighbour(self, keys: Keys, direction: Ints, number: int) -> Population:
        """A copy of a chromosome after one move of N2 or N3, in a population of one."""
        child = Population(keys[None].copy(), direction[None].copy(), np.zeros((1, 3)))
        project = int(self.rng.integers(len(self.shapes)))
        _note_picks(self.search, child, project, number - 1)
        change_pick(child.keys[0], self.search.decoder, self.search.stream)
        return child

    def front(self) -> dict[int, float]:
        """The archive's non-dominated costs, by f1."""
        costs = self.search.best_cost
        cheaper = costs < np.minimum.accumulate(np.append(np.inf, costs[:-1]))
        return {int(f1): float(costs[f1]) for f1 in np.flatnonzero(cheaper)}

    def best(self, f1: int) -> Chromosome:
        """The archive's chromosome for a value of f1."""
        return self.chromosome(self.search.best_keys[f1], self.search.best_direction[f1])

    def result(self) -> Result:
        """The archive, decoded afresh by the readable decoder."""
        plans = [decode(self.instance, self.best(f1), self.mode) for f1 in self.front()]
        reason = "" if plans else f"no on-time plan was found in {self.evaluations:,} evaluations"
        return Result(plans, self.evaluations, reason)


def _new_decoder(
    instance: Instance, first_key: Ints, first_use: Ints, offsets: Keys, encoding: Encoding
) -> Decoder:
    staff = flatten_staff(instance)
    workers, skills = len(instance.workers), len(instance.skills)
    activities = max(len(kind.activities) for kind in instance.project_types)
    shapes = [block_shape(kind) for kind in instance.project_types]
    picks = 1 + max(rows * columns for rows, columns in shapes)
    words = (max(workers, skills, activities) + 63) // 64
    holders = np.zeros((skills, words), np.uint64)
    for skill, worker in zip(*np.divmod(staff.held_seat.astype(int), workers), strict=True):
        holders[skill, worker // 64] |= np.uint64(1 << int(worker % 64))
    return Decoder(
        staff,
        flatten_work(instance),
        wide=(True,) * (words > 1),
        holders=holders,
        columns=np.array([columns for _, columns in shapes], np.int64),
        first_key=first_key,
        first_use=first_use,
        offsets=offsets,
        roulette=bool(encoding.roulette),
        seek_gain=False,
        shifted=np.zeros_like(offsets),
        required=np.zeros(skills * workers),
        efficiency=np.zeros(skills * workers),
        gap=np.zeros(skills * workers),
        wage=np.zeros(workers),
        free_at=np.zeros(workers, np.int64),
        trainees=np.zeros_like(holders),
        pool=np.zeros(words, np.uint64),
        left=np.zeros(words, np.uint64),
        in_crew=np.zeros(words, np.uint64),
        paid=np.zeros(words, np.uint64),
        waiting=np.zeros(activities, np.uint32),
        order=np.zeros(activities, np.uint32),
        earliest=np.zeros(activities, np.int64),
        member=np.zeros(workers, np.uint32),
        member_skill=np.zeros(workers, np.uint32),
        queue=np.zeros(skills, np.uint32),
        mover=np.zeros(skills, np.int64),
        moves_to=np.zeros(skills, np.uint32),
        noted=np.zeros(picks, np.int64),
        noted_span=np.zeros((picks, 2)),
    )
