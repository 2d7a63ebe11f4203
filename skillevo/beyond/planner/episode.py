"""The temperature and the prices of one episode, and how they change from sweep to sweep."""

from abc import ABC, abstractmethod

import numpy as np
from numpy.typing import NDArray

from skillevo.beyond.planner.goals import Goal
from skillevo.beyond.planner.line import Line
from skillevo.beyond.planner.settings import Range, Settings
from skillevo.beyond.planner.state import Prices, Solution
from skillevo.model.training import Array

HIGHEST_PENALTY = 1e4
Flags = NDArray[np.bool_]


def draw(rng: np.random.Generator, ends: Range) -> float:
    return ends[0] * (ends[1] / ends[0]) ** rng.random()


class Episode(ABC):
    """Sweeps towards a goal, with penalties for what is untrained or late."""

    def __init__(
        self, line: Line, settings: Settings, rng: np.random.Generator, goal: Goal
    ) -> None:
        self.line, self.rng, self.goal, self.settings = line, rng, goal, settings.episodes
        self.temperature = draw(rng, self.settings.first_temperature) * line.wage
        self.is_cold = False
        shortfall = draw(rng, self.settings.shortfall_penalty)
        lateness = draw(rng, self.settings.lateness_penalty)
        self.shortfall_penalty = np.full(len(goal.need), shortfall * line.rate)
        self.lateness_penalty = np.full(len(line.networks), lateness * line.rate)

    @abstractmethod
    def projects(self, solution: Solution) -> range:
        """Those of the next sweep."""

    @abstractmethod
    def prices(self, solution: Solution, project: int) -> Prices:
        """Those of the next visit."""

    @abstractmethod
    def advance(self, solution: Solution, whole: bool) -> bool:
        """End a sweep, which is whole if it reached the last project. Says whether to go on."""

    def _prices(self, surcharge: Array) -> Prices:
        goal, nothing = self.goal, np.zeros(len(self.goal.need))
        return Prices(goal.within, goal.need, self.shortfall_penalty, nothing, surcharge)


class Exploration(Episode):
    """Begins under prices that lead away from the plan that it starts from, and then cools."""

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
        super().__init__(line, settings, rng, goal)
        self.large, own = large, self.settings
        fewest, most = settings.teams.sweeps if large else own.sweeps
        self.sweeps = int(rng.uniform(fewest, min(most, fewest + 2 + number / 2) + large))
        self.sweep, self.fewest_faults, self.repairs_left = 0, np.inf, own.repairs
        self.ramp, self.lead = rng.uniform(0, own.ramp) * line.span, rng.uniform(0, own.lead)
        self.random_prices, self.surcharge = np.zeros(len(goal.need)), np.zeros(len(line.fees))
        if large:
            self.shortfall_penalty *= settings.teams.shortfall_penalty
            if number == 0 or rng.random() < settings.teams.varied:
                self.surcharge = self._surcharges(rng.uniform(0, settings.teams.surcharge))
        elif rng.random() < min(own.perturbed, idle / own.stall):
            self.temperature *= own.reheating
            self.random_prices = line.rate * rng.standard_normal(len(goal.need))
        foresighted = large or rng.random() < own.foresighted
        self.foresight = draw(rng, own.foresight) * foresighted
        fall = own.last_temperature * line.wage / self.temperature
        self.cooling = fall ** (1 / (self.sweeps - 1))

    def _surcharges(self, spread: float) -> Array:
        """Random ones, and a discount for the slow, who are good value once they have learnt."""
        speeds = self.line.speeds
        noise = spread * self.rng.standard_normal(len(speeds))
        return self.line.fees * (speeds ** self.rng.random() * np.exp(noise) - 1)

    @property
    def progress(self) -> float:
        return self.sweep / (self.sweeps - 1)

    def projects(self, solution: Solution) -> range:
        """On a large line, the training is settled before the projects that follow it."""
        training = self.large and self._short(solution).any()
        return range(self.goal.within if training else len(solution.cost))

    def prices(self, solution: Solution, project: int) -> Prices:
        exploring = self.progress < self.settings.exploring
        surcharge = self.surcharge * exploring * (1 - project / len(solution.cost))
        return self._prices(surcharge)._replace(
            experience_price=self.random_prices * exploring,
            foresight=self.foresight * (1 if exploring else self.settings.lasting),
            ramp=1 + self.ramp * max(0, 1 - self.progress / self.settings.sharp),
            lead=self.lead,
        )

    def advance(self, solution: Solution, whole: bool) -> bool:
        """Cool, and raise the price of whatever is untrained or late."""
        short, late, settings = self._short(solution), solution.lateness > 0, self.settings
        if self.progress == 1 or not whole:
            return self._repair(short, late, whole)
        relief = settings.relief if self.progress < settings.exploring else 1
        self.shortfall_penalty *= np.where(short, settings.growth[0], relief)
        self.lateness_penalty *= np.where(late, settings.growth[1], 1)
        self.sweep += 1
        self.temperature *= self.cooling
        self.is_cold = self.progress > settings.cold
        return True

    def _repair(self, short: Flags, late: Flags, whole: bool) -> bool:
        """Double all penalties, so that no fault is traded for another, and treble the faults'."""
        faults = short.sum() + late.sum()
        self.repairs_left -= (faults >= self.fewest_faults) * (1 + self.large)
        self.fewest_faults = min(faults, self.fewest_faults)
        highest = HIGHEST_PENALTY * self.line.rate
        self.shortfall_penalty = np.minimum(self.shortfall_penalty * (2 + short), highest)
        self.lateness_penalty = np.minimum(self.lateness_penalty * (2 + late), highest)
        return bool(self.repairs_left > 0 and (faults or not whole))

    def _short(self, solution: Solution) -> Flags:
        return solution.gain[: self.goal.within].sum(axis=0) < self.goal.need


class Finish(Episode):
    """One cold sweep that stays near its plan, with a small price on each change of team."""

    def __init__(
        self, line: Line, settings: Settings, rng: np.random.Generator, goal: Goal
    ) -> None:
        super().__init__(line, settings, rng, goal)
        self.is_cold, self.surcharge = True, draw(rng, settings.finishing.surcharge) * line.wage
        self.shortfall_penalty *= settings.finishing.firmness
        self.lateness_penalty *= settings.finishing.firmness

    def projects(self, solution: Solution) -> range:
        return range(self.goal.first, len(solution.cost))

    def prices(self, solution: Solution, project: int) -> Prices:
        neighbours = [n for n in (project - 1, project + 1) if 0 <= n < len(solution.cost)]
        return self._prices(self.surcharge * (1 - 2 * solution.paid[neighbours]).sum(axis=0))

    def advance(self, solution: Solution, whole: bool) -> bool:
        return False
