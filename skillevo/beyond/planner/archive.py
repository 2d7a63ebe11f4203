"""The best solutions so far, the nearest misses, and how a solution becomes a plan."""

import math
from threading import Lock

import numpy as np

from skillevo.beyond.planner.line import Line
from skillevo.beyond.planner.state import Solution
from skillevo.compiled.jit import Ints
from skillevo.model.learning import COST_DIGITS, Workforce
from skillevo.model.plan import Plan, Schedule, earliest_schedule, learn_from
from skillevo.model.training import Array

_MOST_NAMED = 10


class Archive:
    """``solutions`` holds the non-dominated on-time solutions, by f1.

    Of two that are equal in both objectives, it keeps the one with the steadier teams. The
    dictionary is replaced and never changed, so any thread may read it.
    """

    def __init__(self, line: Line) -> None:
        self.training, self.instance, self.networks = line.training, line.instance, line.networks
        self.never, self.improvements = line.never, 0
        self.solutions: dict[int, Solution] = {}
        self._least_late: Ints | None = None
        self._least_lack: Array | None = None
        self._lock = Lock()

    def gained(self, solution: Solution) -> Ints:
        """By projects done, skill and worker."""
        gained = np.vstack([np.zeros_like(solution.gain[:1]), solution.gain.cumsum(axis=0)])
        return gained.reshape(len(gained), -1, len(self.instance.workers))

    def offer(self, solution: Solution, need: Array | None = None) -> None:
        """Keep a copy of a solution, if it is on time and nothing here is as good."""
        with self._lock:
            self._offer(solution, need)

    def _offer(self, solution: Solution, need: Array | None) -> None:
        if solution.lateness.any():
            if self._least_late is None or solution.lateness.sum() < self._least_late.sum():
                self._least_late = solution.lateness.copy()
            return
        mine = _cost(solution), _unsteadiness(solution)
        cheaper = (f1 for f1, s in self.solutions.items() if (_cost(s), _unsteadiness(s)) <= mine)
        beaten = min(cheaper, default=math.inf)
        met = self.training.soonest(self.gained(solution), int(min(beaten, self.never)) - 1)
        f1, cost = met[0] if met else self.never, mine[0]
        if f1 < beaten and not any(f < f1 and _cost(s) <= cost for f, s in self.solutions.items()):
            self.improvements += f1 not in self.solutions or _cost(self.solutions[f1]) > cost
            kept = {f: s for f, s in self.solutions.items() if f < f1 or _cost(s) < cost}
            self.solutions = {**kept, f1: solution.copy()}
        if need is not None and min(self.solutions) == self.never:
            lack = np.maximum(need - solution.gain.sum(axis=0), 0)
            if self._least_lack is None or lack.sum() < self._least_lack.sum():
                self._least_lack = lack

    def lateness(self) -> str:
        """If no plan is on time, which projects are late in the nearest miss, and by how much."""
        if self.solutions:
            return ""
        if self._least_late is None:
            return "the search was stopped before it had built a first plan"
        span = self.instance.units.span
        late = [
            f"project {number} ({network.name}) ends {span(over)} after its deadline of "
            f"{span(network.deadline)}"
            for number, (network, over) in enumerate(
                zip(self.instance.projects, self._least_late, strict=True), 1
            )
            if over
        ]
        return f"no on-time plan was found; at best, {_some(late)}"

    def shortfall(self) -> str:
        """If no plan meets the targets, who lacks what in the nearest miss."""
        if self._least_lack is None or min(self.solutions) < self.never:
            return ""
        workers = self.instance.workers
        lack = self._least_lack.reshape(len(self.instance.skills), -1)
        short = [
            f"{workers[w].name} lacks {self.instance.units.practice(lack[s, w])} "
            f"in {self.instance.skills[s]}"
            for s, w in np.argwhere(lack).tolist()
        ]
        return f"In the nearest attempt that keeps the deadlines, {_some(short)}."

    def plan(self, solution: Solution) -> Plan:
        instance, workforce = self.instance, Workforce(self.instance)
        schedules: list[Schedule] = []
        for project, network, order, crew in zip(
            instance.projects, self.networks, solution.order, solution.crew, strict=True
        ):
            seats = zip(crew.tolist(), network.slot_skill.tolist(), strict=False)
            slots = [(instance.workers[w].name, instance.skills[s]) for w, s in seats]
            first = network.first_slot.tolist()
            steps = [
                (project.activities[a], dict(slots[first[a] : first[a + 1]]))
                for a in order[: len(network.duration)].tolist()
                if a < len(project.activities)
            ]
            schedules.append(earliest_schedule(workforce, steps))
            learn_from(workforce, project, schedules[-1])
        return self.training.plan(schedules)


def _cost(solution: Solution) -> float:
    return round(math.fsum(solution.cost), COST_DIGITS)


def _unsteadiness(solution: Solution) -> tuple[int, int]:
    """The handovers at which the team changes, and the workers who join or leave at them."""
    changes = solution.paid[1:] != solution.paid[:-1]
    return int(changes.any(axis=1).sum()), int(changes.sum())


def _some(items: list[str]) -> str:
    more = len(items) - _MOST_NAMED
    return "; ".join(items[:_MOST_NAMED]) + f"; and {more} more" * (more > 0)
