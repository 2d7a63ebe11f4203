"""The paper's search space: flat chromosomes, their scores, and the archive of the best seen."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from skillevo.compiled.arrays import project_arrays, worker_arrays
from skillevo.compiled.evaluator import (
    F1,
    F2,
    LATENESS,
    NO_PICKS,
    Checkpoints,
    Decoder,
    Keys,
    decode_projects,
)
from skillevo.compiled.jit import (
    Bits,
    Floats,
    Ints,
    copy,
    expanded,
    inlined,
    kernel,
    new_rng,
    signed,
)
from skillevo.model.budget import Budget
from skillevo.model.instance import Instance, require_paper_rules
from skillevo.model.learning import eligibility
from skillevo.model.result import Result, search_result
from skillevo.model.schema import require_choice
from skillevo.paper.chromosome import (
    Chromosome,
    as_blocks,
    block_shape,
    closest_direction,
    random_members,
)
from skillevo.paper.decoder import Mode, decode

USED, ALLOWED = 0, 1


class SearchState(NamedTuple):
    """What a run of any of the paper's algorithms carries through its kernels."""

    decoder: Decoder
    checkpoints: Checkpoints
    rng: Bits  # the state of the compiled random number generator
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
def spent(search: SearchState) -> bool:
    """Whether no evaluation is left."""
    return search.evaluations[USED] >= search.evaluations[ALLOWED]


@kernel
def no_worse(a: Floats, b: Floats) -> bool:
    """Whether score ``a`` dominates or equals ``b``. Lateness is compared first."""
    if a[LATENESS] != b[LATENESS]:
        return a[LATENESS] < b[LATENESS]
    return a[F1] <= b[F1] and a[F2] <= b[F2]


@inlined
def dominates(a: Floats, b: Floats) -> bool:
    """Whether score ``a`` is no worse than ``b``, and differs from it."""
    return no_worse(a, b) and not no_worse(b, a)


@expanded
def evaluate(
    search: SearchState,
    keys: Keys,
    direction: Ints,
    score: Floats,
    first: int,
    lateness_limit: float,
) -> None:
    """Score a chromosome from project ``first`` on, count it, and offer it to the archive."""
    decoder, checkpoints = search.decoder, search.checkpoints
    last, picks = len(decoder.projects.project_type), signed(NO_PICKS)
    decode_projects(
        decoder, checkpoints, keys, direction, first, last, lateness_limit, picks, score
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
def evaluate_all(search: SearchState, population: Population, lateness_limit: float) -> None:
    """Score a population, as far as the budget goes."""
    for i in range(len(population.keys)):
        if not spent(search):
            keys, direction = population.keys[i], population.direction[i]
            evaluate(search, keys, direction, population.score[i], signed(0), lateness_limit)


@dataclass(frozen=True)
class Encoding:
    """How chromosomes start, and are read and scored. The defaults are our reading of the paper.

    Attributes
    ----------
    roulette
        Whether trainees are preferred until the targets are met.
    key_offset
        Add a fixed random offset to every key, modulo 1, so that key 0 is not special.
    shared_keys
        Use one block of keys for each project type, instead of one for each project.
    start_direction
        Whether each member starts from a "random" direction, or from Eq. 23's "closest" one.
        With "mixed", half of the members start in each way.
    maximise_gain
        Score the total efficiency after the last project (MASG) in place of the cost.
    """

    roulette: bool = True
    key_offset: bool = False
    shared_keys: bool = False
    start_direction: str = "random"
    maximise_gain: bool = False

    def __post_init__(self) -> None:
        require_choice(self.start_direction, "start_direction", "random", "closest", "mixed")


class SearchSpace:
    """Builds a ``SearchState`` for an instance, and turns its flat keys back into plans."""

    def __init__(
        self, instance: Instance, budget: Budget, seed: int, encoding: Encoding | None = None
    ) -> None:
        require_paper_rules(instance, "The compiled searches")
        self.encoding = encoding = encoding or Encoding()
        self.instance = instance
        self.rng = np.random.default_rng(seed)
        self.mode: Mode = "training" if encoding.roulette else "cost"
        shapes = {t.name: block_shape(t) for t in instance.project_types}
        self.shapes = [shapes[name] for name in instance.sequence]
        first_use, sizes = [], []
        for project, (rows, columns) in enumerate(self.shapes):
            name = instance.sequence[project]
            first_use.append(instance.sequence.index(name) if encoding.shared_keys else project)
            sizes.append(rows * columns if first_use[-1] == project else 0)
        self.length = sum(sizes)
        offset_count = self.length if encoding.key_offset else 0
        offsets = self.rng.spawn(1)[0].random(offset_count, dtype=np.float32)
        first_key = np.cumsum([0, *sizes], dtype=np.int64)[first_use]
        decoder = _new_decoder(instance, first_key, np.array(first_use), offsets, encoding)
        points = len(self.shapes) + 2  # f1 runs from 0 to N + 1
        self.search = SearchState(
            decoder,
            self.new_checkpoints(),
            new_rng(self.rng),
            np.array([0, budget.evaluations or 2**62], dtype=np.int64),
            np.full(points, np.inf),
            np.zeros((points, self.length), np.float32),
            np.zeros((points, len(instance.workers)), np.int64),
        )

    @property
    def evaluations(self) -> int:
        """How many have been made."""
        return int(self.search.evaluations[USED])

    def new_checkpoints(self) -> Checkpoints:
        """Empty checkpoints for this instance."""
        rows = len(self.shapes) + 1
        held_skills = len(self.instance.skills) * len(self.instance.workers)
        return Checkpoints(np.zeros((rows, held_skills), np.int64), np.zeros((rows, 3)))

    def random_population(self, size: int) -> Population:
        """Uniform keys and valid directions, not yet scored."""
        if self.encoding.start_direction == "closest":
            keys = self.rng.random((size, self.length), dtype=np.float32)
            directions = np.tile(closest_direction(self.instance), (size, 1))
        else:
            eligible = eligibility(self.instance)
            keys, directions = random_members(size, self.length, eligible, self.rng)
        if self.encoding.start_direction == "mixed":
            directions[::2] = closest_direction(self.instance)
        return Population(keys, directions, np.full((size, 3), np.inf))

    def chromosome(self, keys: Keys, direction: Ints) -> Chromosome:
        """Flat keys as the blocks that the readable decoder takes."""
        decoder = self.search.decoder
        if len(decoder.offsets):
            keys = (keys + decoder.offsets) % 1
        return Chromosome(direction, as_blocks(keys, decoder.first_key, self.shapes))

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
        return search_result(plans, self.evaluations)


def _new_decoder(
    instance: Instance, first_key: Ints, first_use: Ints, offsets: Keys, encoding: Encoding
) -> Decoder:
    arrays = worker_arrays(instance)
    workers, skills = len(instance.workers), len(instance.skills)
    activities = max(len(t.activities) for t in instance.project_types)
    shapes = [block_shape(t) for t in instance.project_types]
    picks = 1 + max(rows * columns for rows, columns in shapes)
    words = (max(workers, skills, activities) + 63) // 64
    holders = np.zeros((skills, words), np.uint64)
    for skill, worker in zip(*np.divmod(arrays.held_skills.astype(int), workers), strict=True):
        holders[skill, worker // 64] |= np.uint64(1 << int(worker % 64))
    return Decoder(
        arrays,
        project_arrays(instance),
        wide=(True,) if words > 1 else (),
        holders=holders,
        columns=np.array([columns for _, columns in shapes], np.int64),
        first_key=first_key,
        first_use=first_use,
        offsets=offsets,
        roulette=bool(encoding.roulette),
        maximise_gain=encoding.maximise_gain,
        shifted=np.zeros_like(offsets),
        wanted=np.zeros(skills * workers, np.uint32),
        efficiency=np.zeros(skills * workers),
        gap=np.zeros(skills * workers),
        levels=np.zeros((workers, skills), np.uint32),
        free_at=np.zeros(workers, np.int64),
        trainees=np.zeros_like(holders),
        pool=np.zeros(words, np.uint64),
        left=np.zeros(words, np.uint64),
        in_crew=np.zeros(words, np.uint64),
        paid=np.zeros(words, np.uint64),
        waiting=np.zeros(activities, np.uint32),
        order=np.zeros(activities, np.uint32),
        earliest=np.zeros(activities, np.int64),
        crew=np.zeros_like(holders),
        running=np.zeros(workers),
        queue=np.zeros(skills, np.uint32),
        mover=np.zeros(skills, np.int64),
        moves_to=np.zeros(skills, np.uint32),
        noted=np.zeros(picks, np.int64),
        noted_span=np.zeros((picks, 2)),
    )
