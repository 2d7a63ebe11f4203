"""Replaying a plan with other learning rates and durations than those it was made for.

A replay keeps every crew, and the order of each worker's activities. Nobody reacts to a delay.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from skillevo.model.graphs import earliest_finishes
from skillevo.model.instance import Instance, ProjectType
from skillevo.model.learning import TOLERANCE, Workforce, least_efficiency
from skillevo.model.plan import Plan, Schedule, workforces

Array = NDArray[np.float64]

DRAWS = 1_000
SLOWER, FASTER = 2 / 3, 4 / 3  # times the exponent: a curve of 80% becomes 86% or 74%
NOISE = 0.1


class Scenario(NamedTuple):
    """Each worker's exponent is multiplied by a factor drawn between ``low`` and ``high``.

    Each duration is multiplied by a log-normal factor, with mean 1 and the spread ``noise``.
    """

    low: float = 1
    high: float = 1
    noise: float = 0


VARYING, UNCERTAIN = "durations vary", "durations and learning vary"
SCENARIOS = {
    "as planned": Scenario(),
    "slower learning": Scenario(SLOWER, SLOWER),
    "faster learning": Scenario(FASTER, FASTER),
    VARYING: Scenario(noise=NOISE),
    UNCERTAIN: Scenario(SLOWER, FASTER, NOISE),
}


@dataclass(frozen=True)
class Replays:
    """With a row for each draw: by how much each project is late, and when the targets are met."""

    overrun: Array
    trained: NDArray[np.int64]

    @property
    def on_time(self) -> Array:
        """By project, the share of the draws in which it keeps its deadline."""
        return (self.overrun <= 0).mean(axis=0)

    @property
    def all_on_time(self) -> float:
        return float((self.overrun <= 0).all(axis=1).mean())


def replay(instance: Instance, plan: Plan, scenario: Scenario, seed: int = 1) -> Replays:
    rng, draws = np.random.default_rng(seed), DRAWS if scenario.noise else 1
    rates = {
        w.name: w.learning_rate * rng.uniform(scenario.low, scenario.high, draws)
        for w in instance.workers
    }
    wanted = {
        (name, skill): least_efficiency(level, instance.level_thresholds) - TOLERANCE
        for name, target in plan.direction.items()
        for skill, level in Workforce(instance).targets[target].levels.items()
    }
    overruns, trained = [], np.zeros(draws, np.int64)
    for done, now in enumerate(workforces(instance, plan.projects)):
        efficiency = {
            (w.name, skill): np.minimum(
                1, start * (now.experience(w.name, skill) / w.experience[skill]) ** rates[w.name]
            )
            for w in instance.workers
            for skill, start in w.efficiency.items()
        }
        trained += np.any([efficiency[seat] < least for seat, least in wanted.items()], axis=0)
        if done < len(plan.projects):
            project, schedule = instance.projects[done], plan.projects[done]
            factors = rng.lognormal(
                -(scenario.noise**2) / 2, scenario.noise, (len(schedule), draws)
            )
            overruns.append(_finish(project, schedule, efficiency, factors) - project.deadline)
    return Replays(np.array(overruns).T, trained)


def _finish(
    project: ProjectType,
    schedule: Schedule,
    efficiency: dict[tuple[str, str], Array],
    factors: Array,
) -> Array:
    """When the project ends in each draw, with durations rounded up as in Eq. 1."""
    activities = {activity.name: activity for activity in project.activities}
    depth = earliest_finishes(
        dict.fromkeys(activities, 1), {a.name: a.predecessors for a in project.activities}
    )
    finish: dict[str, Array] = {}
    free_at: dict[str, Array] = {}
    in_order = sorted(schedule, key=lambda item: (item.start, item.finish, depth[item.activity]))
    for item, factor in zip(in_order, factors, strict=True):
        activity = activities[item.activity]
        busy = item.crew if activity.duration else {}
        waits = [finish[name] for name in activity.predecessors]
        waits += [free_at[name] for name in busy if name in free_at]
        speed = np.mean([efficiency[seat] for seat in busy.items()] or [np.ones(1)], axis=0)
        length = np.ceil(activity.duration * factor / speed - TOLERANCE)
        finish[item.activity] = np.max(waits or [np.zeros(1)], axis=0) + length
        free_at.update(dict.fromkeys(busy, finish[item.activity]))
    return np.max(list(finish.values()), axis=0)
