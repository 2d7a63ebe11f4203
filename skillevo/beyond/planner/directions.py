"""Proposing who should train for what, by assignment at randomised prices."""

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import linear_sum_assignment

from skillevo.beyond.planner.settings import Trainees
from skillevo.model.training import Array, Training

_IMPOSSIBLE = 100  # the factor on the price of a trainee who would need more time than there is
_BUSIEST = 3  # the share of their time beyond which that price stops rising
_LEAST_FEE, _LEAST_PRACTICE = 0.01, 0.05  # so that no price is 0, and the other factors still count


class Directions:
    """Draws directions that look cheap, and that fit the work on offer."""

    def __init__(
        self, training: Training, fees: Array, settings: Trainees, rng: np.random.Generator
    ) -> None:
        self.eligible, self.settings, self.rng = training.eligible, settings, rng
        self.fees = fees / (fees.mean() or 1) + _LEAST_FEE
        self.work = training.work() + 1e-9
        self.in_skill = training.personal_work(np.eye(self.work.shape[1], dtype=bool)) + 1e-9
        self.in_target = training.personal_work(training.wanted > 0) + 1e-9
        self.needs = np.minimum(training.needs(), 10 * self.work.max() + 1)

    def propose(self, within: int, gained: NDArray[np.int64]) -> NDArray[np.int64]:
        """A worker for each target. It leans towards those who have ``gained`` the most already."""
        rng, needs, settings = self.rng, self.needs, self.settings
        busy = np.maximum(  # the share of their possible time that a trainee must spend on training
            (needs / self.in_skill[within][:, None]).max(axis=1),
            needs.sum(axis=1) / self.in_target[within][:, None],
        )
        noise, lean = settings.noise * rng.random(), rng.random()
        rate = np.exp(noise * rng.standard_normal(busy.shape))
        rate *= self.fees ** rng.uniform(0, settings.thrift)
        strain = rng.uniform(0, settings.caution) * np.minimum(busy, _BUSIEST) ** 2
        rate *= 1 + strain + _IMPOSSIBLE * (busy > 1)
        amount = lean * np.maximum(needs - gained, 0) + (1 - lean) * needs
        scarcity = np.exp(noise * rng.standard_normal(needs.shape[1]))
        tried = []
        for _ in range(settings.attempts):
            price = rate * ((amount * scarcity[:, None]).sum(axis=1) + _LEAST_PRACTICE)
            targets, workers = linear_sum_assignment(np.where(self.eligible, price, np.inf))
            load = needs[targets, :, workers].sum(axis=0) / self.work[within]
            tried.append((load.max(), workers))
            if load.max() <= settings.comfortable:
                break
            scarcity *= np.where(load > settings.comfortable, settings.repricing, 1)
            amount = (amount + needs) / 2
        return min(tried, key=lambda attempt: attempt[0])[1]

    def by_seat(self, workers: NDArray[np.int64]) -> Array:
        """The experience that a direction needs."""
        need = np.zeros(self.needs.shape[1:])
        need[:, workers] = self.needs[np.arange(len(workers)), :, workers].T
        return need.ravel()
