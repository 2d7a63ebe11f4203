"""What all the searches of one run know about the line."""

import numpy as np

from skillevo.beyond.bounds.training import training_bound
from skillevo.beyond.planner.network import Network, mirrored, new_network
from skillevo.beyond.planner.state import Solution, new_solution
from skillevo.model.instance import Instance
from skillevo.model.learning import Workforce
from skillevo.model.training import Training


class Line:
    """An instance as arrays, with the scales in which the settings are given.

    Attributes
    ----------
    soonest, never
        A lower bound on f1, and N + 1.
    fees, wage
        Each worker's starting wage, and their mean.
    speeds
        Each worker's highest starting efficiency.
    span
        The total duration of the average project.
    rate
        The unit of the penalties.
    """

    def __init__(self, instance: Instance) -> None:
        self.instance, self.training = instance, Training(instance)
        self.soonest, self.never = training_bound(self.training)[0], len(instance.sequence) + 1
        self._types = {t.name: new_network(instance, t) for t in instance.project_types}
        self._mirrored: dict[str, Network] = {}
        self.networks = [self._types[name][0] for name in instance.sequence]
        self.slots = sum(len(network.slot_skill) for network in self.networks)
        workforce = Workforce(instance)
        self.fees = np.array([workforce.wage(worker.name) for worker in instance.workers], float)
        self.speeds = np.array([max(w.efficiency.values(), default=0) for w in instance.workers])
        self.wage = float(self.fees.mean() or max(instance.wages) or 1)
        self.span = max(1.0, float(np.mean([network.duration.sum() for network in self.networks])))
        activities = np.mean([len(network.duration) for network in self.networks])
        self.rate = self.wage / self.span * max(1.0, float(activities) / 20)

    def empty_solution(self) -> Solution:
        """Activities in order of urgency, and no crews."""
        solution = new_solution(self.instance, self.networks)
        for row, name in zip(solution.order, self.instance.sequence, strict=True):
            row[: len(self._types[name][1])] = self._types[name][1]
        return solution

    def mirrored(self, project: int) -> Network:
        """A project's network with time running backwards."""
        if (name := self.instance.sequence[project]) not in self._mirrored:
            self._mirrored[name] = mirrored(*self._types[name])
        return self._mirrored[name]

    def twin(self, project: int, step: int) -> int:
        """The nearest earlier (-1) or later (1) project of the same type, or else this one."""
        names = self.instance.sequence
        others = range(project + step, len(names) if step > 0 else -1, step)
        return next((other for other in others if names[other] == names[project]), project)
