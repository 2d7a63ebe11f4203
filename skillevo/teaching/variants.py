"""Fresh problems in the style of the worked example, which can be decoded with a pencil."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from skillevo.model.instance import Activity, Instance, ProjectType
from skillevo.paper.chromosome import Chromosome, block_shape
from skillevo.paper.decoder import Pick, trace
from skillevo.paper.example import example_instance
from skillevo.teaching.explain import key_range


def variant(number: int) -> tuple[Instance, Chromosome]:
    """The problem of a sheet's number. It has a roulette with more than one trainee."""
    rng = np.random.default_rng(number)
    while True:
        instance = _varied_example(rng)
        keys = rng.integers(1, 100, block_shape(instance.projects[0])) / 100
        chromosome = Chromosome([0, 1, 2, 0, 0], [keys])
        picks = trace(instance, chromosome)[1] + trace(instance, chromosome, "cost")[1]
        if all(map(_is_clear, picks)) and any(np.count_nonzero(p.gaps) > 1 for p in picks):
            return instance, chromosome


def _is_clear(pick: Pick) -> bool:
    """No repair, and no key so near an edge that rounding on paper could change the pick."""
    return not pick.moves and all(
        abs(pick.key - edge) > 0.005 for edge in key_range(pick, pick.chosen)
    )


def _varied_example(rng: np.random.Generator) -> Instance:
    """The worked example's skills and targets, with new efficiencies and four new activities."""
    example = example_instance()
    pick: Callable[..., Any] = rng.choice
    workers = [
        replace(
            w,
            efficiency={
                s: float(pick([0.5, 0.6] if n in (1, 2) else [0.5, 0.6, 0.8, 0.9]))
                for s in w.efficiency
            },
        )
        for n, w in enumerate(example.workers)
    ]
    crews = pick(
        [(1, 1, 0), (0, 1, 2), (1, 0, 2), (2, 0, 0), (1, 0, 1), (0, 0, 1), (0, 2, 0)], 4, False
    )
    before = [(), (), (str(pick([1, 2])),), (str(pick([1, 2, 3])),)]
    activities = [
        Activity(
            str(n + 1),
            int(rng.integers(2, 6)),
            before[n],
            dict(zip(example.skills, crew, strict=True)),
        )
        for n, crew in enumerate(crews.tolist())
    ]
    project_type = ProjectType(
        "A", 2 * sum(activity.duration for activity in activities), activities
    )
    return replace(example, name="homework", workers=workers, project_types=[project_type])
