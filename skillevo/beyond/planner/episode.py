"""The temperature and the prices of one episode, and how they change from sweep to sweep."""

import math

import numpy as np
from numpy.typing import NDArray

from skillevo.beyond.planner.costs import Prices
from skillevo.beyond.planner.goals import AIMS, Goal
from skillevo.beyond.planner.line import Line
from skillevo.beyond.planner.settings import Range, Settings
from skillevo.beyond.planner.solution import Solution
from skillevo.beyond.planner.visits import Request
from skillevo.model.training import Array


def _draw(rng: np.random.Generator, ends: Range) -> float:
    """A number between two positive ones, evenly on a logarithmic scale."""
    return ends[0] * (ends[1] / ends[0]) ** rng.random()


def random_practice_prices(line: Line, settings: Settings, rng: np.random.Generator) -> Array:
    """A price on each held skill's practice, as likely to be a reward as a charge."""
    spread = _draw(rng, settings.price_noise) * line.mean_wage / line.workload
    return rng.normal(0, spread, line.staff.efficiency.shape)


class Episode:
    """Sweeps that cool a plan towards a goal, with rising penalties for what is untrained or late.

    In its first half, a *perturbed* episode has random prices on practice, which lead away from the
    plan that it starts from.
    """

    def __init__(
        self, line: Line, settings: Settings, rng: np.random.Generator, goal: Goal, number: int
    ) -> None:
        self.line, self.settings, self.goal, self.number = line, settings, goal, number
        fewest, most = settings.sweeps
        self.sweeps = int(rng.integers(fewest, min(most, fewest + number // AIMS) + 1))
        self.sweep = 0
        self.ramp = rng.uniform(0, settings.pay_rise_ramp) * line.workload
        shortfall = _draw(rng, settings.shortfall_penalty) * line.mean_wage / line.mean_duration
        lateness = _draw(rng, settings.lateness_penalty)
        self.shortfall_penalty = np.full(goal.need.shape, shortfall / self.sweeps)
        self.lateness_penalty = np.full(len(line.projects), lateness / self.sweeps)
        self.foresight = _draw(rng, settings.foresight)
        self.practice_prices = np.zeros(goal.need.shape)
        self.no_surcharge = np.zeros_like(line.wages)
        if rng.random() < settings.perturbed_share:
            self.practice_prices = random_practice_prices(line, settings, rng)

    @property
    def progress(self) -> float:
        """From 0 in the first sweep to 1 in the last that cools, and in the repairs after it."""
        return min(1.0, self.sweep / (self.sweeps - 1))

    @property
    def repairing(self) -> bool:
        """Whether the cooling is over, and the sweeps go on to mend what is untrained or late."""
        return self.sweep >= self.sweeps

    def request(self, number: int) -> Request:
        """What the visit to a project seeks in this sweep."""
        prices = Prices(
            within=self.goal.within,
            need=self.goal.need,
            shortfall_penalty=self.shortfall_penalty,
            experience_price=self.practice_prices,
            surcharge=self.no_surcharge,
            ramp=1 + self.ramp * (1 - self.progress) ** 2,
        )
        first, last = self.settings.temperatures
        return Request(
            prices,
            temperature=first * (last / first) ** self.progress,
            lateness_penalty=self.lateness_penalty[number],
            foresight=self.foresight * (1 - self.progress / 2),
            effort=math.sqrt(1 + self.number / AIMS),
        )

    def shortfalls(self, solution: Solution) -> NDArray[np.bool_]:
        """By skill and worker: whether the solution gains less in time than the goal needs."""
        return solution.gain[: self.goal.within].sum(axis=0) < self.goal.need

    def advance(self, solution: Solution) -> bool:
        """End a sweep, and raise the penalties of its faults. Says whether another follows."""
        short = self.shortfalls(solution)
        late = solution.lateness > 0
        growth = self.settings.penalty_growth
        if self.progress == 1:
            if not short.any() and not late.any():
                return False
            # All penalties rise in a repair, so that one fault is not traded for another.
            self.shortfall_penalty *= growth
            self.lateness_penalty *= growth
        self.shortfall_penalty[short] *= growth
        self.lateness_penalty[late] *= growth
        self.sweep += 1
        if self.progress >= 1 / 2:
            self.practice_prices[:] = 0
        return self.sweep < self.sweeps + self.settings.repair_sweeps
