"""The readable HMOTLBO on the readable decoder: slow, but it follows a reader's own rules."""

import math

import numpy as np
from numpy.typing import NDArray

from skillevo.model.budget import Budget
from skillevo.model.instance import Instance
from skillevo.model.learning import eligibility
from skillevo.model.plan import Plan, makespan
from skillevo.model.result import Result, non_dominated, search_result
from skillevo.model.schema import require_number
from skillevo.paper.chromosome import Chromosome, as_blocks, block_shape, random_members
from skillevo.paper.decoder import decode, key_range, trace
from skillevo.paper.hmotlbo import POPULATION, Direction, Keys, hmotlbo


def readable_hmotlbo(
    instance: Instance, budget: Budget, seed: int, *, population: int = POPULATION
) -> Result:
    """Run ``paper/hmotlbo.py`` with nothing compiled."""
    size = require_number(population, "population", 2, 10**5)
    return hmotlbo(ReadableProblem(instance, budget), np.random.default_rng(seed), size)


class ReadableProblem:
    """What ``hmotlbo`` needs of a ``skillevo.Problem``, done by ``decode`` and ``trace``."""

    def __init__(self, instance: Instance, budget: Budget) -> None:
        self.instance, self.used = instance, 0
        self._shapes = [block_shape(project) for project in instance.projects]
        *self._starts, self.length = np.cumsum([0, *map(math.prod, self._shapes)]).tolist()
        self._front: list[Plan] = []
        self._clock = budget.start()

    @property
    def remaining(self) -> bool:
        """Whether any of the budget is left. The first evaluation is made whatever the time."""
        return self.used == 0 or self._clock.used(self.used) < 1

    @property
    def budget(self) -> float:
        """The evaluations that the run will make, at its pace so far if time is the limit."""
        return self.used / self._clock.used(self.used)

    def random(self, count: int, rng: np.random.Generator) -> tuple[Keys, Direction]:
        """Uniform keys and valid directions, with one row for each member."""
        return random_members(count, self.length, eligibility(self.instance), rng)

    def evaluate(self, keys: Keys, directions: Direction) -> NDArray[np.float64]:
        """Lateness, f1 and cost for each member, or infinity once the budget is spent."""
        scores = np.full((len(keys), 3), np.inf)
        for row in range(len(keys)):
            if not self.remaining:
                break
            plan = decode(self.instance, self.chromosome(keys[row], directions[row]))
            projects = zip(self.instance.projects, plan.projects, strict=True)
            lateness = sum(max(0, makespan(s) - project.deadline) for project, s in projects)
            if lateness == 0:
                self._front = non_dominated([*self._front, plan])
            scores[row] = lateness, plan.projects_to_target, plan.cost
            self.used += 1
        return scores

    def choices(
        self, keys: Keys, direction: Direction, project: int, kind: str
    ) -> list[tuple[int, float, float]]:
        """The index and the range of each key of a project, from 1, that could pick otherwise."""
        start, (_, columns) = self._starts[project - 1], self._shapes[project - 1]
        found = []
        for pick in trace(self.instance, self.chromosome(keys, direction))[1]:
            if (pick.project, pick.kind) == (project - 1, kind) and pick.candidates:
                low, high = key_range(pick, pick.chosen)
                if high - low < 1:
                    found.append((start + pick.row * columns + pick.column, low, high))
        return found

    def result(self) -> Result:
        """The front of all the on-time members that have been evaluated."""
        return search_result(self._front, self.used)

    def chromosome(self, keys: Keys, direction: Direction) -> Chromosome:
        """One member's row of keys, cut into blocks."""
        return Chromosome(direction, as_blocks(keys, self._starts, self._shapes))
