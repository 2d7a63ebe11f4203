"""Proposing who should train for what, by an assignment at random prices."""

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import linear_sum_assignment

from skillevo.beyond.planner.line import Line
from skillevo.beyond.planner.settings import Settings
from skillevo.model.training import Array

_TINY = 1e-9  # It keeps a divisor above 0.


class Directions:
    """Draws directions that look cheap."""

    def __init__(self, line: Line, settings: Settings, rng: np.random.Generator) -> None:
        self.settings, self.rng = settings, rng
        training = line.training
        self.eligible, self.work = training.eligible, training.work()
        each_skill = np.eye(len(line.instance.skills), dtype=bool)
        self.most_in_skill = training.personal_work(each_skill) + _TINY
        self.most_in_target = training.personal_work(training.wanted > 0) + _TINY
        # A level that can never be reached needs infinite experience, which no sum could compare.
        self.needs = np.minimum(training.needs(), 2 * self.work.max() + 1)

    def propose(self, within: int, gained: NDArray[np.int64]) -> NDArray[np.int64]:
        """A worker for each target. It leans towards those who have ``gained`` the most already.

        A trainee's price is the practice that they need, with a random weight on each skill. If
        the trainees would need more practice in a skill than there is work, its weight doubles and
        they are chosen again.
        """
        rng, needs, settings = self.rng, self.needs, self.settings
        busy = self._busy(within)
        noise = rng.uniform(0, settings.direction_noise)
        factor = rng.lognormal(0, noise, busy.shape)
        practice = needs - rng.random() * np.minimum(gained, needs)
        skill_weights = rng.lognormal(0, noise, len(gained))
        for _ in range(len(skill_weights)):
            price = factor * (practice * skill_weights[:, None] + _TINY).sum(axis=1)
            # Whoever cannot finish in time is dearer than all the others together.
            price[busy > 1] += price[busy <= 1].sum()
            workers = linear_sum_assignment(np.where(self.eligible, price, np.inf))[1]
            overloaded = self.need_of(workers).sum(axis=1) > self.work[within]
            if not overloaded.any():
                break
            skill_weights[overloaded] *= 2
        return workers

    def need_of(self, workers: NDArray[np.int64]) -> Array:
        """The experience that a direction needs, by skill and worker."""
        need = np.zeros(self.needs.shape[1:])
        need[:, workers] = self.needs[np.arange(len(workers)), :, workers].T
        return need

    def _busy(self, within: int) -> Array:
        """By target and worker: the share of the work open to them that the training would take."""
        in_one_skill = (self.needs / self.most_in_skill[within][:, None]).max(axis=1)
        in_all = self.needs.sum(axis=1) / self.most_in_target[within][:, None]
        return np.maximum(in_one_skill, in_all)
