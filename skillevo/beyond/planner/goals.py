"""What an episode aims at: a value of f1, a plan of the front to start from, and trainees."""

from typing import NamedTuple

import numpy as np

from skillevo.beyond.planner.archive import Archive
from skillevo.beyond.planner.directions import Directions
from skillevo.beyond.planner.line import Line
from skillevo.beyond.planner.settings import Settings
from skillevo.beyond.planner.state import Solution
from skillevo.model.training import Array


class Goal(NamedTuple):
    """To gain the experience ``need``, by seat, ``within`` so many projects."""

    start: Solution
    within: int
    need: Array
    first: int = 0  # the first project to visit


class GoalSetter:
    def __init__(
        self,
        line: Line,
        archive: Archive,
        settings: Settings,
        large: bool,
        rng: np.random.Generator,
    ) -> None:
        self.line, self.archive, self.large, self.rng = line, archive, large, rng
        self.shares = settings.goals
        self.directions = Directions(line.training, line.fees, settings.trainees, rng)

    def explore(self, episode: int) -> Goal:
        """Some f1, from a neighbouring plan of the front, with a direction that is drawn afresh."""
        solutions = self.archive.solutions
        within = self._within(episode, min(solutions))
        sooner = [f1 for f1 in solutions if f1 <= within]
        later = [f1 for f1 in solutions if f1 > within]
        from_sooner = sooner and (not later or self.rng.random() < self.shares.from_sooner_plan)
        return self._goal(solutions[max(sooner) if from_sooner else min(later)], within)

    def steady(self, episode: int) -> Goal:
        """The plans of the front in turn, each with one project staffed like its neighbour."""
        solutions = self.archive.solutions
        within = sorted(solutions)[episode % len(solutions)]
        goal = self._goal(solutions[within], within, same_trainees=True)
        project = int(self.rng.integers(self.line.never - 1))
        twin = self.line.twin(project, -1 if self.rng.random() < 0.5 else 1)
        for rows in (goal.start.order, goal.start.crew, goal.start.paid):
            rows[project] = rows[twin]
        return goal._replace(first=project)

    def _within(self, episode: int, fastest: int) -> int:
        line, shares, draw = self.line, self.shares, self.rng.random()
        opening = episode < shares.opening
        if episode == 0 or line.soonest == line.never or (draw < shares.cheapest and not opening):
            return line.never
        if self.large and episode > 1 and self.rng.random() < shares.cheapest_if_large:
            return line.never
        if opening and fastest > line.soonest + shares.opening:
            # The bound is usually tight on a small line, so leap for it.
            step = (fastest - line.soonest) * episode // shares.opening
            return line.soonest + (step if self.large else episode - 1)
        if fastest > line.soonest and (opening or draw < shares.cheapest + shares.sooner):
            anywhere = int(self.rng.integers(line.soonest, fastest))
            return anywhere if self.rng.random() < shares.leaps else fastest - 1
        if draw < shares.cheapest + shares.sooner + shares.soonest:
            return fastest
        return int(fastest + (line.never - fastest) * self.rng.random() ** shares.skew)

    def _goal(self, start: Solution, within: int, same_trainees: bool = False) -> Goal:
        if within == self.line.never or not self.line.instance.targets:
            return Goal(start.copy(), 0, np.zeros(start.gain.shape[1]))
        gained = self.archive.gained(start)
        met = self.line.training.soonest(gained, within) if same_trainees else None
        trainees = met[1] if met else self.directions.propose(within, gained[within])
        return Goal(start.copy(), within, self.directions.by_seat(trainees))
