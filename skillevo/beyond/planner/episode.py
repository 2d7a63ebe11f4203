"""The temperature and the prices of one episode, and how they change from sweep to sweep."""

import numpy as np

from skillevo.beyond.planner.goals import Goal
from skillevo.beyond.planner.line import Line
from skillevo.beyond.planner.settings import Range, Settings
from skillevo.beyond.planner.state import Prices, Solution
from skillevo.model.training import Array

_HIGHEST_PENALTY = 1e4  # in rates


class Episode:
    """The first half explores, under prices that lead away from the plan that it starts from."""

    def __init__(
        self,
        line: Line,
        settings: Settings,
        rng: np.random.Generator,
        goal: Goal,
        large: bool,
        number: int,
        idle: int,
    ) -> None:
        self.line, self.rng, self.goal, self.large = line, rng, goal, large
        self.settings = s = settings.episodes
        seats, projects = len(goal.need), len(line.networks)
        fewest, most = settings.teams.sweeps if large else s.sweeps
        self.sweeps = int(rng.uniform(fewest, min(most, fewest + 2 + number / 2) + large))
        self.sweep, self.fewest_faults, self.repairs_left = 0, np.inf, s.repairs
        self.first_temperature = self._draw(s.first_temperature)
        self.shortfall_penalty = np.full(seats, self._draw(s.shortfall_penalty) * line.rate)
        self.lateness_penalty = np.full(projects, self._draw(s.lateness_penalty) * line.rate)
        self.smoothing, self.lead = s.smoothing * line.span * rng.random(), 0.5 * rng.random()
        self.random_prices, self.surcharge = np.zeros(seats), np.zeros(len(line.fees))
        self.steadiness = self._draw(s.steadiness) * line.wage * goal.steady
        if goal.steady:
            self.sweep, self.smoothing, self.repairs_left = self.sweeps, 0.0, 0
            self.shortfall_penalty *= s.firmness
            self.lateness_penalty *= s.firmness
        elif large:
            self.shortfall_penalty *= settings.teams.shortfall_penalty
            if number == 0 or rng.random() < settings.teams.varied:
                self.surcharge = self._surcharges(settings.teams.surcharge)
        elif rng.random() < min(s.perturbed, idle / s.stall):
            self.first_temperature *= s.reheating
            self.random_prices = line.rate * rng.standard_normal(seats)

    def _draw(self, ends: Range) -> float:
        return ends[0] * (ends[1] / ends[0]) ** self.rng.random()

    def _surcharges(self, spread: float) -> Array:
        """Random ones, and a discount for the slow, who are good value once they have learnt."""
        speeds = self.line.speeds
        noise = spread * self.rng.random() * self.rng.standard_normal(len(speeds))
        return self.line.fees * (speeds ** self.rng.random() * np.exp(noise) - 1)

    @property
    def progress(self) -> float:
        return min(1, self.sweep / (self.sweeps - 1))

    @property
    def is_cold(self) -> bool:
        return self.progress > 0.7

    @property
    def temperature(self) -> float:
        fall = self.settings.last_temperature / self.first_temperature
        return (
            self.line.wage
            * self.first_temperature
            * fall ** (0 if self.goal.steady else self.progress)
        )

    def projects(self, solution: Solution) -> range:
        """Those of the next sweep. On a large line, the training is settled before what follows."""
        training = self.large and not self.goal.steady and self._short(solution).any()
        return range(self.goal.first, self.goal.within if training else len(solution.cost))

    def prices(self, solution: Solution, project: int) -> Prices:
        exploring = self.progress < 0.5
        surcharge = self.surcharge * exploring * (1 - project / len(solution.cost))
        for other in (project - 1, project + 1) if self.steadiness else ():
            if 0 <= other < len(solution.cost):
                surcharge = surcharge + self.steadiness * (1 - 2 * solution.paid[other])
        return Prices(
            self.goal.within,
            self.goal.need,
            self.shortfall_penalty,
            self.random_prices * exploring,
            surcharge,
            1 + self.smoothing * max(0, 1 - 1.3 * self.progress),
            self.lead,
            1.0,
        )

    def advance(self, solution: Solution, whole: bool) -> bool:
        """Raise the price of whatever is untrained or late. Says whether to sweep again."""
        short, late, growth = self._short(solution), solution.lateness > 0, self.settings.growth
        if self.progress < 1 and whole:
            relief = self.settings.relief if self.progress < 0.5 else 1
            self.shortfall_penalty *= np.where(short, growth[0], relief)
            self.lateness_penalty *= np.where(late, growth[1], 1)
            self.sweep += 1
            return True
        # All prices rise now, so that no fault is traded for another.
        faults = short.sum() + late.sum()
        self.repairs_left -= (faults >= self.fewest_faults) * (1 + self.large)
        self.fewest_faults = min(faults, self.fewest_faults)
        highest = _HIGHEST_PENALTY * self.line.rate
        self.shortfall_penalty = np.minimum(self.shortfall_penalty * (2 + short), highest)
        self.lateness_penalty = np.minimum(self.lateness_penalty * (2 + late), highest)
        return bool(self.repairs_left > 0 and (faults or not whole))

    def _short(self, solution: Solution) -> Array:
        return solution.gain[: self.goal.within].sum(axis=0) < self.goal.need
