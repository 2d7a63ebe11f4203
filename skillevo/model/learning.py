"""How workers improve and what they cost: Eqs. 1-4, levels, wages, and the gap of Eq. 23."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import linear_sum_assignment

from skillevo.model.instance import Activity, Instance, Target, Worker, require_paper_rules
from skillevo.model.rules import ask

TOLERANCE = 1e-9
COST_DIGITS = 6  # Costs are rounded before they are compared, so a sum's order cannot matter.


def duration(base: int, crew_size: int, total_efficiency: float) -> int:
    """Eq. 1: the base duration over the crew's mean efficiency, rounded up."""
    if crew_size == 0:
        return base
    return math.ceil(base * crew_size / total_efficiency - TOLERANCE)


def efficiency_after(start: float, experience: float, rate: float, gained: float) -> float:
    """Eqs. 3-4: the efficiency after ``gained`` more time units of work, capped at 1."""
    return min(1.0, start * ((experience + gained) / experience) ** rate)


def practice_for(start: float, experience: float, rate: float, wanted: float) -> float:
    """The inverse of ``efficiency_after``: the work that raises an efficiency to ``wanted``."""
    return experience * ((wanted / start) ** (1 / rate) - 1)


def level(efficiency: float, thresholds: Sequence[float]) -> int:
    """The level of a held skill, from 1. A threshold belongs to the upper level."""
    reached = 1
    for threshold in thresholds:
        if efficiency >= threshold - TOLERANCE:
            reached += 1
    return reached


def wage(base_wage: float, levels: Sequence[int], wages: Sequence[float]) -> float:
    """The fee c_ir for a project: the base wage, plus a wage for the level of each skill held."""
    by_level: float = 0
    for held in levels:
        if held > 0:
            by_level += wages[held - 1]
    return base_wage + by_level


def least_efficiency(wanted: int, thresholds: Sequence[float]) -> float:
    """The efficiency at which a level begins (eta min)."""
    return thresholds[wanted - 2] if wanted > 1 else 0.0


class Workforce:
    """The workers of an instance, as they stand between two projects.

    It follows the instance's own rules where there are any, and otherwise the formulas above.

    Attributes
    ----------
    efficiency
        By worker and held skill.
    gained
        The experience added since the start, by worker and held skill.
    """

    def __init__(self, instance: Instance) -> None:
        self.instance, self.rules = instance, instance.rules
        self.workers = {worker.name: worker for worker in instance.workers}
        self.targets = {target.name: target for target in instance.targets}
        self.efficiency = {w.name: dict(w.efficiency) for w in instance.workers}
        self.gained = {w.name: dict.fromkeys(w.efficiency, 0) for w in instance.workers}

    def duration(self, activity: Activity, crew: Mapping[str, str]) -> int:
        """Eq. 1: how long an activity takes a crew, which is given as skills by worker."""
        efficiencies = [self.efficiency[name][skill] for name, skill in crew.items()]
        if self.rules.duration is None or not crew:
            return duration(activity.duration, len(crew), sum(efficiencies))
        return math.ceil(ask(self.rules, "duration", activity, efficiencies) - TOLERANCE)

    def practise(self, practice: Mapping[tuple[str, str], int]) -> None:
        """Eq. 4: learn from a project's work, by (worker, skill). Call it once that is over."""
        if self.rules.learning is not None:
            for worker in self.as_workers():
                for skill in worker.efficiency:
                    time = practice.get((worker.name, skill), 0)
                    learnt = ask(self.rules, "learning", worker, skill, time)
                    self.efficiency[worker.name][skill] = learnt
        for (name, skill), time in practice.items():
            self.gained[name][skill] += time
            if self.rules.learning is None:
                start = self.workers[name]
                curve = start.efficiency[skill], start.experience[skill], start.learning_rate
                self.efficiency[name][skill] = efficiency_after(*curve, self.gained[name][skill])

    def experience(self, name: str, skill: str) -> float:
        """All the time that a worker has spent on a held skill (Delta T)."""
        return self.workers[name].experience[skill] + self.gained[name][skill]

    def as_worker(self, name: str) -> Worker:
        """One worker as they stand."""
        worker = self.workers[name]
        experience = {skill: self.experience(name, skill) for skill in worker.experience}
        return replace(worker, efficiency=self.efficiency[name], experience=experience)

    def as_workers(self) -> list[Worker]:
        """The workers as they stand, ready to start another instance."""
        return [self.as_worker(name) for name in self.workers]

    def level(self, name: str, skill: str) -> int:
        """A worker's level in a skill, which is 0 if it is not held."""
        held = self.efficiency[name]
        return level(held[skill], self.instance.level_thresholds) if skill in held else 0

    def wage(self, name: str) -> float:
        """The fee c_ir for taking any part in the next project."""
        levels = [self.level(name, skill) for skill in self.efficiency[name]]
        return wage(self.workers[name].base_wage, levels, self.instance.wages)

    def gaps(self, direction: Mapping[str, str]) -> dict[tuple[str, str], float]:
        """The efficiency that trainees still lack, by (worker, skill). Eq. 8 holds when empty."""
        return {
            (name, skill): self._threshold(wanted) - self.efficiency[name][skill]
            for name, target in direction.items()
            for skill, wanted in self.targets[target].levels.items()
            if self.level(name, skill) < wanted
        }

    def experience_needed(self, name: str, skill: str, wanted: int) -> float:
        """A term of Eq. 23: the further experience that brings a worker to a level."""
        require_paper_rules(self.instance, "the resource gap (Eq. 23)", only="learning")
        if self.level(name, skill) >= wanted:
            return 0.0
        try:
            now = self.efficiency[name][skill], self.experience(name, skill)
            return practice_for(*now, self.workers[name].learning_rate, self._threshold(wanted))
        except (KeyError, ZeroDivisionError, OverflowError):  # It is not held, or is never learnt.
            return math.inf

    def resource_gap(self) -> float:
        """Eq. 23 (RD): the least further experience that meets the targets, in any direction."""
        direction = self.closest_direction()
        return float(sum(self._need(name, self.targets[t]) for name, t in direction.items()))

    def closest_direction(self) -> dict[str, str]:
        """The direction that attains the resource gap, as targets by worker."""
        targets, workers = self.instance.targets, self.instance.workers
        if not targets:
            return {}
        needs = np.array([[self._need(w.name, target) for w in workers] for target in targets])
        # An unreachable target gets a huge price, so that a valid direction is still returned.
        costs = np.where(eligibility(self.instance), np.minimum(needs, 1e15), np.inf)
        _, trainees = linear_sum_assignment(costs)
        return direction_of(self.instance, trainees)

    def _threshold(self, wanted: int) -> float:
        return least_efficiency(wanted, self.instance.level_thresholds)

    def _need(self, name: str, target: Target) -> float:
        return sum(self.experience_needed(name, s, wanted) for s, wanted in target.levels.items())


def direction_of(instance: Instance, trainees: NDArray[np.int64]) -> dict[str, str]:
    """Targets by worker, in the workers' order, given the index of each target's worker."""
    workers, targets = instance.workers, instance.targets
    return {workers[trainees[t]].name: targets[t].name for t in trainees.argsort()}


def eligibility(instance: Instance) -> NDArray[np.bool_]:
    """Whether each worker (column) holds every skill that each target (row) lists."""
    flags = [
        [target.levels.keys() <= worker.efficiency.keys() for worker in instance.workers]
        for target in instance.targets
    ]
    return np.array(flags, dtype=bool).reshape(len(instance.targets), len(instance.workers))
