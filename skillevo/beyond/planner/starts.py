"""The schedules from which a visit to a large project starts.

A small team that is on time is slow to find, and often suits other projects of its type as well.
"""

from typing import NamedTuple

import numpy as np

from skillevo.beyond.planner.line import Line
from skillevo.beyond.planner.settings import Teams
from skillevo.beyond.planner.state import Solution
from skillevo.compiled.jit import Indices


class Starts(NamedTuple):
    """A row for each schedule, in the order in which to try them."""

    order: Indices
    crew: Indices


def only(solution: Solution, project: int) -> Starts:
    return _distinct([(solution, project)])


def nearby(
    line: Line,
    solution: Solution,
    project: int,
    front: list[Solution],
    settings: Teams,
    rng: np.random.Generator,
) -> Starts:
    """The project's own, its neighbours' of the same type, and some from plans of the front."""
    sources = [(solution, n) for n in (project, line.twin(project, -1), line.twin(project, 1))]
    for _ in range(settings.borrowed if front else 0):
        other, step = project, -1 if rng.random() < 0.5 else 1
        for _ in range(rng.geometric(settings.nearness) - 1):
            other = line.twin(other, step)
        sources.append((front[rng.integers(len(front))], other))
    return _distinct(sources)


def _distinct(sources: list[tuple[Solution, int]]) -> Starts:
    """The first schedule with each set of crews."""
    first: dict[bytes, tuple[Indices, Indices]] = {}
    for solution, project in sources:
        crew = solution.crew[project]
        first.setdefault(crew.tobytes(), (solution.order[project], crew))
    return Starts._make(map(np.array, zip(*first.values(), strict=True)))
