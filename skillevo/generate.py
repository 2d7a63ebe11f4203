"""Instances built as in section 3.1. ``docs/replication.md`` gives the reason for each reading."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from skillevo.chromosome import Chromosome
from skillevo.decoding import decode
from skillevo.errors import InputError
from skillevo.files.atomic import PathLike
from skillevo.files.psplib import read_folder
from skillevo.instance import Activity, Instance, ProjectType, Target, Worker
from skillevo.learning import Workforce
from skillevo.networks import RESOURCES, Network, random_network
from skillevo.plan import makespan
from skillevo.schema import require_number
from skillevo.validation import MOST_PROJECTS, MOST_SKILLS, MOST_WORKERS

SKILLS = ("drilling", "riveting", "wiring")
THRESHOLDS = (0.7, 0.9)
WAGES = (20, 25, 30)
FLEXIBILITY = 0.6
WORKER_LEVELS = (6, 3, 1)
TARGET_LEVELS = (3, 5, 2)
SHORTEST_RUN = 4
LEAST_HOLDERS = 9  # the largest crew: three workers in each of three skills
TRAINING_SHARE = 0.4  # set once, on the tuning instances; see notebooks/10_readings.ipynb
DEADLINE_DRAWS = 101


def build_instance(
    projects: int = 20,
    activities: int = 20,
    seed: int = 1,
    psplib: PathLike | None = None,
    *,
    workers: int = 20,
    skills: int = 3,
    training_share: float = TRAINING_SHARE,
    deadline_percentile: float = 90,
) -> Instance:
    """Build a random line. The same arguments always give the same instance.

    Parameters
    ----------
    projects, activities
        The number of projects (N), and of activities in each.
    psplib
        A folder of PSPLIB ``.mm`` or ``.sm`` files to draw the networks from, in place of our
        generator. Each project type is then named after its file.
    workers, skills
        At least the paper's 20 and 3. There are half as many targets as workers.
    training_share
        The share of the portfolio's work that the closest direction needs as training, in its
        most loaded skill. It sets the starting experience.
    deadline_percentile
        Where a deadline lies among the makespans of random cost-mode decodings.
    """
    projects = require_number(projects, "projects", 1, MOST_PROJECTS)
    activities = require_number(activities, "activities", 1, 2_000)
    seed = require_number(seed, "seed", 0, 2**64)
    workers = require_number(workers, "workers", 20, MOST_WORKERS)
    skills = require_number(skills, "skills", RESOURCES, MOST_SKILLS)
    require_number(training_share, "training_share", 0, 100, whole=False, above=True)
    require_number(deadline_percentile, "deadline_percentile", 0, 100, whole=False)

    # A stream for each step, so that real networks meet the same workforce as generated ones.
    people, order, shapes, timing = np.random.default_rng(seed).spawn(4)
    names = [*SKILLS, *(f"skill {n + 1}" for n in range(len(SKILLS), skills))]
    workforce = _workforce(workers, names, people)
    runs = _runs(projects, order)
    networks = _networks(len(runs), activities, psplib, shapes)
    kinds = [_project_type(name, network, names, shapes) for name, network in networks.items()]
    instance = Instance(
        f"line-{projects}x{activities}-seed{seed}",
        names,
        THRESHOLDS,
        WAGES,
        workforce,
        _targets(workforce, people),
        kinds,
        [kind.name for kind, run in zip(kinds, runs, strict=True) for _ in range(run)],
    )
    experience = _starting_experience(instance, training_share)
    workforce = [replace(w, experience=dict.fromkeys(w.efficiency, experience)) for w in workforce]
    for index, kind in enumerate(kinds):
        spans = random_makespans(instance, kind, timing)
        deadline = int(np.percentile(spans, deadline_percentile, method="higher"))
        kinds[index] = replace(kind, deadline=deadline)
    return replace(instance, workers=workforce, project_types=kinds)


def random_makespans(instance: Instance, kind: ProjectType, rng: np.random.Generator) -> list[int]:
    """The makespans of random cost-mode decodings of one project, by the starting workforce."""
    alone = replace(instance, targets=(), project_types=[kind], sequence=[kind.name])
    plans = (decode(alone, Chromosome.random(alone, rng)) for _ in range(DEADLINE_DRAWS))
    return [makespan(plan.projects[0]) for plan in plans]


def training_load(instance: Instance) -> dict[str, float]:
    """By skill, the experience that the closest direction needs, over the portfolio's work."""
    work: Counter[str] = Counter()
    for kind in instance.projects:
        for activity in kind.activities:
            work.update({skill: n * activity.duration for skill, n in activity.demand.items()})
    workforce = Workforce(instance)
    needs = dict.fromkeys(instance.skills, 0.0)
    for name, target in workforce.closest_direction().items():
        for skill, wanted in workforce.targets[target].levels.items():
            needs[skill] += workforce.experience_needed(name, skill, wanted)
    return {skill: need / work[skill] for skill, need in needs.items() if work[skill]}


def _starting_experience(instance: Instance, share: float) -> int:
    """Eq. 23 is proportional to the starting experience, which ``instance`` has at 1."""
    load = max(training_load(instance).values(), default=0)
    return max(1, round(share / load)) if load else 1


def _levels(count: int, ratio: Sequence[int], rng: np.random.Generator) -> list[int]:
    """Shuffled levels, in a ratio that is as exact as ``count`` allows."""
    edges = np.round(np.cumsum([0, *ratio]) * count / sum(ratio)).astype(int)
    return rng.permutation(np.repeat([1, 2, 3], np.diff(edges))).tolist()


def _workforce(count: int, skills: Sequence[str], rng: np.random.Generator) -> list[Worker]:
    held = round(FLEXIBILITY * count * len(skills))
    while True:
        draws = rng.random((count, len(skills)))
        draws[np.arange(count), rng.integers(len(skills), size=count)] = -1  # everyone has a skill
        holds = draws <= np.sort(draws, axis=None)[held - 1]
        if holds.sum(axis=0).min() >= LEAST_HOLDERS:
            break
    bands = list(pairwise([50, *(round(100 * t) for t in THRESHOLDS), 100]))
    levels = iter(_levels(held, WORKER_LEVELS, rng))
    workers = []
    for number, flags in enumerate(holds, 1):
        own = [skill for skill, flag in zip(skills, flags, strict=True) if flag]
        efficiency = {skill: int(rng.integers(*bands[next(levels) - 1])) / 100 for skill in own}
        rate = round(rng.uniform(0.5, 0.9), 2)
        workers.append(Worker(f"W{number}", efficiency, dict.fromkeys(own, 1), rate))
    return workers


def _targets(workers: Sequence[Worker], rng: np.random.Generator) -> list[Target]:
    """The skill sets of half of the workers, chosen to have the workforce's flexibility."""
    sizes = np.array([len(worker.efficiency) for worker in workers])
    count = len(workers) // 2
    samples = (rng.permutation(len(workers))[:count] for _ in range(200))
    models = min(samples, key=lambda sample: abs(sizes[sample].mean() - sizes.mean()))
    levels = iter(_levels(sizes[models].sum(), TARGET_LEVELS, rng))
    return [
        Target(f"T{number}", {skill: next(levels) for skill in workers[model].efficiency})
        for number, model in enumerate(models, 1)
    ]


def _runs(projects: int, rng: np.random.Generator) -> list[int]:
    """The lengths of the runs of equal projects: 4 to 7, unless there are fewer than 4 in all."""
    runs = []
    while projects >= 2 * SHORTEST_RUN:
        longest = min(2 * SHORTEST_RUN - 1, projects - SHORTEST_RUN)
        runs.append(int(rng.integers(SHORTEST_RUN, longest + 1)))
        projects -= runs[-1]
    return [*runs, projects]


def _networks(
    count: int, activities: int, psplib: PathLike | None, rng: np.random.Generator
) -> Mapping[str, Network]:
    if psplib is None:
        names = [chr(ord("A") + n % 26) + str(n // 26 or "") for n in range(count)]
        return {name: random_network(activities, rng) for name in names}
    found = read_folder(psplib)
    fitting = [
        *{p.name: net for p, net in found.items() if len(net.durations) == activities}.items()
    ]
    if len(fitting) < count:
        sizes = sorted({len(network.durations) for network in found.values()})
        raise InputError(
            f"{psplib}: {count} networks of {activities} activities are needed, and there are "
            f"{len(fitting)}; the folder has the sizes {sizes}"
        )
    return dict(fitting[index] for index in rng.permutation(len(fitting))[:count])


def _project_type(
    name: str, network: Network, skills: Sequence[str], rng: np.random.Generator
) -> ProjectType:
    """With more than three skills, each activity draws the three that its resources stand for."""
    activities = []
    for index, crew in enumerate(network.crews()):
        used = [skills[s] for s in sorted(rng.permutation(len(skills))[:RESOURCES])]
        before = [str(other + 1) for other in network.predecessors[index]]
        demand = dict(zip(used, crew, strict=False))
        activities.append(Activity(str(index + 1), network.durations[index], before, demand))
    return ProjectType(name, 0, activities)
