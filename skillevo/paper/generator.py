"""Instances built as in section 3.1. ``docs/replication.md`` gives the reason for each reading."""

from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import chain, combinations, pairwise
from typing import Any

import numpy as np
from scipy.optimize import linear_sum_assignment

from skillevo.model.instance import Activity, Instance, ProjectType, Target, Worker
from skillevo.model.learning import Workforce, eligibility
from skillevo.model.plan import Schedule, makespan
from skillevo.model.schema import require_choice, require_number
from skillevo.paper.chromosome import Chromosome
from skillevo.paper.decoder import decode
from skillevo.paper.networks import (
    LARGEST_REQUEST,
    RESOURCES,
    Network,
    NetworkLibrary,
    random_networks,
)

SKILLS = ("drilling", "riveting", "wiring")
THRESHOLDS = (0.7, 0.9)
WAGES = (20, 25, 30)
FLEXIBILITY = 0.6
WORKER_LEVELS = (6, 3, 1)
TARGET_LEVELS = (3, 5, 2)
SHORTEST_RUN = 4
LEAST_HOLDERS = 9  # With this many, even four workers in each of three skills can be found.
TRAINING_SHARE = 0.4  # Training then often ends between N/2 and N, as in Table 9.
DEADLINE_DRAWS = 101


@dataclass(frozen=True)
class Recipe:
    """The size of a line, and the readings of section 3.1. ``build_instance`` explains each."""

    projects: int
    activities: int
    workers: int = 20
    skills: int = len(SKILLS)
    training_share: float = TRAINING_SHARE
    deadline_percentile: float = 90
    deadline_slack: float = 1
    wage_premium: float = WAGES[-1] / WAGES[0]
    largest_demand: int = 3
    training_basis: str = "closest direction"
    level_2_share: float = 0.5


# These fields of a recipe are among the readings of a world.
READINGS = (
    "wage_premium",
    "level_2_share",
    "training_share",
    "training_basis",
    "deadline_slack",
    "largest_demand",
)


def checked_readings(**readings: Any) -> dict[str, Any]:
    """The values of the ``READINGS`` in their proper types, or an ``InputError``."""

    def number(name: str, low: float, high: float, above: bool = False) -> float:
        return require_number(readings[name], name, low, high, whole=False, above=above)

    basis, crew = readings["training_basis"], readings["largest_demand"]
    require_choice(basis, "training_basis", "closest direction", "random crews")
    return {
        "wage_premium": number("wage_premium", 0, 1_000),
        "level_2_share": number("level_2_share", 0, 1),
        "training_share": number("training_share", 0, 100, above=True),
        "training_basis": basis,
        "deadline_slack": number("deadline_slack", 0, 100, above=True),
        "largest_demand": require_number(crew, "largest_demand", 1, LARGEST_REQUEST),
    }


def generate_instance(recipe: Recipe, seed: int, library: NetworkLibrary | None = None) -> Instance:
    """Draw a line, on networks from ``library`` or else from our own generator."""
    people, order, shapes, timing = _streams(seed)
    workforce = _workforce(recipe, people)
    runs = _runs(recipe.projects, order)
    project_types = [
        replace(asked, activities=[_trimmed(activity, workforce) for activity in asked.activities])
        for asked in _project_types(recipe, len(runs), library, shapes)
    ]
    instance = Instance(
        f"line-{recipe.projects}x{recipe.activities}-seed{seed}",
        _skill_names(recipe.skills),
        THRESHOLDS,
        _wages(recipe.wage_premium, recipe.level_2_share),
        workforce,
        _targets(workforce, people),
        project_types,
        [t.name for t, run in zip(project_types, runs, strict=True) for _ in range(run)],
    )
    samples = {t.name: random_schedules(instance, t, timing) for t in project_types}
    # Eq. 23 is proportional to the starting experience, which ``instance`` has at 1.
    if recipe.training_basis == "random crews":
        load = share_until_trained(instance, samples)
    else:
        load = max(training_load(instance).values(), default=0)
    experience = max(1, round(recipe.training_share / load)) if load else 1
    workforce = [replace(w, experience=dict.fromkeys(w.efficiency, experience)) for w in workforce]
    for index, project_type in enumerate(project_types):
        spans = list(map(makespan, samples[project_type.name]))
        deadline = np.percentile(spans, recipe.deadline_percentile, method="higher")
        project_types[index] = replace(
            project_type, deadline=round(deadline * recipe.deadline_slack)
        )
    return replace(instance, workers=workforce, project_types=project_types)


def crews_asked_and_kept(
    recipe: Recipe, seed: int, library: NetworkLibrary | None = None
) -> list[tuple[int, int]]:
    """For each activity of that line's project types, its crew's size before and after trimming."""
    people, order, shapes, _ = _streams(seed)
    workforce = _workforce(recipe, people)
    asked = _project_types(recipe, len(_runs(recipe.projects, order)), library, shapes)
    return [
        (sum(activity.demand.values()), sum(_trimmed(activity, workforce).demand.values()))
        for project_type in asked
        for activity in project_type.activities
    ]


def random_schedules(
    instance: Instance, project_type: ProjectType, rng: np.random.Generator
) -> list[Schedule]:
    """Random cost-mode decodings of one project, by the starting workforce."""
    alone = replace(
        instance, targets=(), project_types=[project_type], sequence=[project_type.name]
    )
    plans = (decode(alone, Chromosome.random(alone, rng)) for _ in range(DEADLINE_DRAWS))
    return [plan.projects[0] for plan in plans]


def training_load(instance: Instance) -> dict[str, float]:
    """By skill, the experience that the closest direction needs, over the portfolio's work."""
    work: Counter[str] = Counter()
    for project_type in instance.projects:
        for activity in project_type.activities:
            work.update({skill: n * activity.duration for skill, n in activity.demand.items()})
    workforce = Workforce(instance)
    needs = dict.fromkeys(instance.skills, 0.0)
    for name, target in workforce.closest_direction().items():
        for skill, wanted in workforce.targets[target].levels.items():
            needs[skill] += workforce.experience_needed(name, skill, wanted)
    return {skill: need / work[skill] for skill, need in needs.items() if work[skill]}


def share_until_trained(instance: Instance, samples: Mapping[str, Sequence[Schedule]]) -> float:
    """The share of the portfolio after which random crews meet the targets, at their mean pace.

    ``samples`` has the random schedules of each project type. The targets are met when the slowest
    trainee is done, in the direction whose slowest trainee is the quickest.
    """
    practice: dict[tuple[str, str], float] = defaultdict(float)  # by worker and skill
    for project_type in instance.project_types:
        schedules = samples[project_type.name]
        weight = instance.sequence.count(project_type.name) / len(schedules)
        durations = {activity.name: activity.duration for activity in project_type.activities}
        for item in chain(*schedules):
            for name, skill in item.crew.items():
                practice[name, skill] += weight * durations[item.activity]
    workforce = Workforce(instance)
    loads = np.where(eligibility(instance), 0, np.inf)  # by target and worker
    for row, column in np.argwhere(loads == 0):
        name = instance.workers[column].name
        for skill, wanted in instance.targets[row].levels.items():
            if practice[name, skill]:
                load = workforce.experience_needed(name, skill, wanted) / practice[name, skill]
                loads[row, column] = max(loads[row, column], load)

    def has_direction(limit: float) -> bool:
        too_slow = loads > limit
        return not too_slow[linear_sum_assignment(too_slow)].any()

    limits = np.unique(loads).tolist()
    return limits[bisect_left(limits, True, key=has_direction)]


def _streams(seed: int) -> list[np.random.Generator]:
    """One for each step, so that real networks meet the same workforce as generated ones."""
    return np.random.default_rng(seed).spawn(4)


def _skill_names(count: int) -> list[str]:
    return [*SKILLS, *(f"skill {n + 1}" for n in range(len(SKILLS), count))]


def _wages(premium: float, level_2_share: float) -> list[float]:
    """The wages of the three levels. Whole ones stay integers, as files show them."""
    lowest, highest = WAGES[0], WAGES[0] * premium
    middle = lowest + level_2_share * (highest - lowest)
    wages = np.array([lowest, middle, highest], float).round(2).tolist()
    return [int(wage) if wage.is_integer() else wage for wage in wages]


def _levels(count: int, ratio: Sequence[int], rng: np.random.Generator) -> list[int]:
    """Shuffled levels, in a ratio that is as exact as ``count`` allows."""
    edges = np.round(np.cumsum([0, *ratio]) * count / sum(ratio)).astype(int)
    return rng.permutation(np.repeat([1, 2, 3], np.diff(edges))).tolist()


def _workforce(recipe: Recipe, rng: np.random.Generator) -> list[Worker]:
    count, skills = recipe.workers, _skill_names(recipe.skills)
    held = round(FLEXIBILITY * count * len(skills))
    while True:
        draws = rng.random((count, len(skills)))
        # Everyone gets a skill.
        draws[np.arange(count), rng.integers(len(skills), size=count)] = -1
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


def _project_types(
    recipe: Recipe, count: int, library: NetworkLibrary | None, rng: np.random.Generator
) -> list[ProjectType]:
    """Project types with the crews that their networks ask for, and no deadline yet."""
    draw = library.draw if library else random_networks
    return [
        _project_type(name, network, _skill_names(recipe.skills), recipe.largest_demand, rng)
        for name, network in draw(count, recipe.activities, rng).items()
    ]


def _project_type(
    name: str,
    network: Network,
    skills: Sequence[str],
    largest_demand: int,
    rng: np.random.Generator,
) -> ProjectType:
    """With more than three skills, each activity draws the three that its resources stand for."""
    activities = []
    for index, crew in enumerate(network.crews(largest_demand)):
        used = [skills[s] for s in sorted(rng.permutation(len(skills))[:RESOURCES])]
        before = [str(other + 1) for other in network.predecessors[index]]
        demand = dict(zip(used, crew, strict=False))
        activities.append(Activity(str(index + 1), network.durations[index], before, demand))
    return ProjectType(name, 0, activities)


def _trimmed(activity: Activity, workers: Sequence[Worker]) -> Activity:
    """The activity with a crew that the workers can staff, which is its own if they can.

    While some of its skills need more workers than hold any of them, the largest of those demands
    loses one worker. Once no set of skills is so short, a crew exists, by Hall's theorem.
    """
    demand = dict(activity.demand)
    while short := _skills_short_of_workers(demand, workers):
        demand[max(short, key=demand.__getitem__)] -= 1
    return replace(activity, demand=demand)


def _skills_short_of_workers(
    demand: Mapping[str, int], workers: Sequence[Worker]
) -> tuple[str, ...]:
    """A smallest set of skills that together need more workers than hold any of them, if any."""
    for size in range(1, len(demand) + 1):
        for skills in combinations(demand, size):
            holders = sum(any(skill in worker.efficiency for skill in skills) for worker in workers)
            if sum(demand[skill] for skill in skills) > holders:
                return skills
    return ()
