"""Instances small enough to solve exactly. Section 3.1's crews need too many workers for that."""

import math
from dataclasses import replace

import numpy as np

from skillevo.model.instance import Activity, Instance, ProjectType, Target, Worker
from skillevo.model.learning import level
from skillevo.model.plan import makespan
from skillevo.paper.generator import SKILLS, THRESHOLDS, WAGES, random_schedules
from skillevo.paper.networks import random_network

# Each crew gives the workers in the first skill and in the second.
_CREWS = ((1, 0), (0, 1), (1, 1), (2, 0), (0, 2), (2, 1), (1, 2))


def small_instance(seed: int, workers: int = 5, projects: int = 4, activities: int = 4) -> Instance:
    """Two skills, crews of up to three, and a target one level up for every other worker.

    Deadlines are the median of random decodings, so they bind and can be met.
    """
    rng = np.random.default_rng([seed, workers, projects, activities])
    skills = SKILLS[:2]
    experience = math.ceil(4 * projects * activities * 5 / workers)
    staff = []
    for number in range(workers):
        # The first three workers hold one skill, the other, and both. The rest are drawn.
        held = [skills[:1], skills[1:], skills][number if number < 3 else rng.integers(3)]
        efficiency = {skill: int(rng.integers(50, 90)) / 100 for skill in held}
        rate = round(rng.uniform(0.5, 0.9), 2)
        staff.append(Worker(f"W{number + 1}", efficiency, dict.fromkeys(held, experience), rate))
    targets = [
        Target(f"T{n + 1}", {s: level(e, THRESHOLDS) + 1 for s, e in staff[w].efficiency.items()})
        for n, w in enumerate(rng.permutation(workers)[: workers // 2])
    ]
    network = random_network(activities, rng)
    jobs = []
    for index, before in enumerate(network.predecessors):
        demand = dict(zip(skills, _CREWS[rng.integers(len(_CREWS))], strict=True))
        names = [str(other + 1) for other in before]
        jobs.append(Activity(str(index + 1), network.durations[index], names, demand))
    project_type = ProjectType("A", 0, jobs)
    name = f"small-{workers}x{projects}x{activities}-seed{seed}"
    instance = Instance(
        name, skills, THRESHOLDS, WAGES, staff, targets, [project_type], ["A"] * projects
    )
    schedules = random_schedules(instance, project_type, rng)
    deadline = int(np.median([makespan(schedule) for schedule in schedules]))
    return replace(instance, project_types=[replace(project_type, deadline=deadline)])
