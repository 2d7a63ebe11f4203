"""The best solutions so far, the nearest misses, and how a solution becomes a plan."""

import math
from threading import Lock

import numpy as np

from skillevo.beyond.planner.line import Line
from skillevo.beyond.planner.solution import Solution
from skillevo.compiled.jit import Ints
from skillevo.model.learning import COST_DIGITS, Workforce
from skillevo.model.plan import Plan, Schedule, earliest_schedule, learn_from
from skillevo.model.training import Array

_MOST_NAMED = 10


class Archive:
    """``solutions`` holds the non-dominated on-time solutions, by f1.

    Of two that are equal in both objectives, it keeps the one with the steadier teams, or else the
    newer. The dictionary is replaced and never changed, so any thread may read it.
    """

    def __init__(self, line: Line) -> None:
        self.line = line
        self.solutions: dict[int, Solution] = {}
        self._least_lateness: Ints | None = None
        self._least_lack: Array | None = None
        self._lock = Lock()

    def offer(self, solution: Solution, need: Array | None = None) -> None:
        """Keep a copy of a solution, if it is on time and nothing here is better.

        ``need`` is the experience that it was meant to gain, by skill and worker.
        """
        with self._lock:
            if solution.lateness.any():
                least = self._least_lateness
                if least is None or solution.lateness.sum() < least.sum():
                    self._least_lateness = solution.lateness.copy()
                return
            self._add_to_front(solution)
            if need is not None and need.any() and min(self.solutions) == self.line.never:
                lack = np.maximum(need - solution.gain.sum(axis=0), 0)
                if self._least_lack is None or lack.sum() < self._least_lack.sum():
                    self._least_lack = lack

    def _add_to_front(self, solution: Solution) -> None:
        front, cost = self.solutions, _cost(solution)
        # The plan matters only if it trains no later than the plans that cost as little.
        rival = min((f1 for f1 in front if _cost(front[f1]) <= cost), default=None)
        latest = self.line.never if rival is None else rival
        met = self.line.training.soonest(solution.gained(), min(latest, self.line.never - 1))
        f1 = met[0] if met else self.line.never
        if f1 > latest or (f1 == rival and _shortcomings(front[f1]) < _shortcomings(solution)):
            return
        kept = {other: s for other, s in front.items() if other < f1 or _cost(s) < cost}
        self.solutions = {**kept, f1: solution.copy()}

    def lateness(self) -> str:
        """If no plan is on time, which projects are late in the nearest miss, and by how much."""
        if self.solutions:
            return ""
        if self._least_lateness is None:
            return "the search was stopped before it had built a first plan"
        projects, span = self.line.instance.projects, self.line.instance.units.span
        first = self.line.instance.units.first_project
        late = [
            f"project {first + number} ({projects[number].name}) ends {span(overrun)} after its "
            f"deadline of {span(projects[number].deadline)}"
            for number, overrun in enumerate(self._least_lateness)
            if overrun > 0
        ]
        return f"no on-time plan was found; at best, {_first_few(late)}"

    def shortfall(self) -> str:
        """If no plan meets the targets, who lacks what in the nearest miss."""
        instance, lack = self.line.instance, self._least_lack
        if lack is None or min(self.solutions) < self.line.never:
            return ""
        short = [
            f"{instance.workers[worker].name} lacks {instance.units.practice(lack[skill, worker])} "
            f"in {instance.skills[skill]}"
            for skill, worker in np.argwhere(lack).tolist()
        ]
        return f"In the nearest attempt that keeps the deadlines, {_first_few(short)}."

    def plan(self, solution: Solution) -> Plan:
        """A solution as a plan, timed by the model's own code and with its best direction."""
        instance = self.line.instance
        workforce = Workforce(instance)
        schedules: list[Schedule] = []
        for number, project_type in enumerate(instance.projects):
            project, activities = self.line.projects[number], project_type.activities
            crews: list[dict[str, str]] = [{} for _ in activities]
            workers = solution.crew[number].tolist()
            for slot, skill in enumerate(project.slot_skill.tolist()):
                name = instance.workers[workers[slot]].name
                crews[project.slot_activity[slot]][name] = instance.skills[skill]
            order = solution.order[number, : len(project.duration)].tolist()
            # Junctions are numbered after the activities, and are left out.
            steps = [(activities[a], crews[a]) for a in order if a < len(activities)]
            schedules.append(earliest_schedule(workforce, steps))
            learn_from(workforce, project_type, schedules[-1])
        return self.line.training.plan(schedules)


def _cost(solution: Solution) -> float:
    return round(math.fsum(solution.cost), COST_DIGITS)


def _shortcomings(solution: Solution) -> tuple[float, int, int]:
    """The cost, the handovers at which the team changes, and the workers who join or leave."""
    changes = solution.paid[1:] != solution.paid[:-1]
    return _cost(solution), int(changes.any(axis=1).sum()), int(changes.sum())


def _first_few(items: list[str]) -> str:
    named = "; ".join(items[:_MOST_NAMED])
    if len(items) > _MOST_NAMED:
        return f"{named}; and {len(items) - _MOST_NAMED} more"
    return named
